//! A file of values of the user's type, one after another. Each is printed as it is read.

use std::cell::RefCell;
use std::{io, mem};

use ringback_interpreter::{Piece, Type, Value};
use ringback_trace::Input;

use super::output::Output;
use super::report::Report;
use super::{Step, Stop, json, tree};

pub(super) fn read(ty: &Type, input: Input, name: &str, report: &mut Report) -> Step {
    let unreadable = |error| Stop::Input(format!("cannot read {name}: {error}"));
    let mut records = ty.records(input);
    while let Some(offset) = records.next_offset().map_err(unreadable)? {
        let mut record = OpenRecord::new(report, offset).map_err(Stop::Output)?;
        let outcome = records.read(|piece| record.add(piece));
        let fault = match &outcome {
            Ok(read) => read.as_ref().and_then(|read| Some(read.fault.as_ref()?.to_string())),
            Err(error) => Some(error.to_string()),
        };
        record.close(fault.as_deref()).map_err(Stop::Output)?;
        report.count(&"", fault.as_deref())?;
        if outcome.map_err(unreadable)?.is_some_and(|read| read.is_rest_unreadable) {
            let why = "is not read further, since the end of that value cannot be found";
            return Err(Stop::Input(format!("{name} {why}")));
        }
    }
    Ok(())
}

struct OpenRecord<'o> {
    output: &'o RefCell<Output>,
    format: Format,
    has_value: bool,
    /// Why writing failed.
    failure: Option<io::Error>,
}

enum Format {
    Json(json::Position),
    Tree(tree::Position),
}

impl<'o> OpenRecord<'o> {
    fn new(report: &Report<'o, '_>, offset: u64) -> io::Result<Self> {
        report.separate(&mut report.output.borrow_mut().pending);
        let format = if report.options.json {
            Format::Json(<_>::default())
        } else {
            Format::Tree(<_>::default())
        };
        let mut record = Self { output: report.output, format, has_value: false, failure: None };
        record.put([
            Piece::OpenMap,
            Piece::Key("offset"),
            Piece::Value(&Value::Integer(offset.into())),
        ])?;
        Ok(record)
    }

    /// Fails if reading should stop. [`close`](Self::close) then says why.
    fn add(&mut self, piece: Piece) -> io::Result<()> {
        let key = (!mem::replace(&mut self.has_value, true)).then_some(Piece::Key("value"));
        self.failure = self.put(key.into_iter().chain([piece])).err();
        if self.failure.is_none() { Ok(()) } else { Err(io::ErrorKind::Other.into()) }
    }

    fn close(mut self, fault: Option<&str>) -> io::Result<()> {
        self.failure.take().map_or(Ok(()), Err)?;
        if let Some(fault) = fault {
            self.put([Piece::Key("fault"), Piece::Value(&Value::Text(fault.into()))])?;
        }
        self.put([Piece::CloseMap])?;
        self.output.borrow_mut().pending.push(b'\n');
        Ok(())
    }

    fn put<'p>(&mut self, pieces: impl IntoIterator<Item = Piece<'p, 'p>>) -> io::Result<()> {
        let mut output = self.output.borrow_mut();
        for piece in pieces {
            match &mut self.format {
                Format::Json(position) => position.write(&mut output.pending, piece)?,
                Format::Tree(position) => position.write(&mut output.pending, piece)?,
            }
        }
        output.check()
    }
}
