//! One record for each message, and an account of what was skipped or faulty.

use std::collections::BTreeMap;
use std::fmt::{self, Display};
use std::io::{self, Write};
use std::mem;

use ringback_interpreter::{Decoded, Fault, Piece, Value};
use ringback_protocols::iup::messages::Treatment;
use ringback_runtime::Error;
use serde::ser::{Serialize, SerializeMap, Serializer};

use super::fault::{self, FirstFault};
use super::messages::Whole;
use super::{Step, Stop, json, tree};

/// Where a message was found.
#[derive(Clone, Copy, Default)]
pub(super) struct Place {
    pub(super) line: Option<u64>,
    /// In a binary file.
    pub(super) offset: Option<u64>,
    pub(super) frame: Option<u64>,
    /// In seconds since 1970.
    pub(super) time: Option<f64>,
    pub(super) interface: Option<u32>,
    pub(super) sender: Option<Sender>,
    pub(super) tei: Option<u8>,
}

#[derive(Clone, Copy)]
pub(super) enum Sender {
    Network,
    User,
}

/// What a record may have besides its message.
#[derive(Default)]
pub(super) struct Extras<'s> {
    pub(super) reassembled: Option<Whole<'s>>,
    pub(super) treatment: Option<Treatment>,
}

pub(super) struct Report {
    json: bool,
    /// Records that are not yet sent. It is flushed whenever more input is read.
    output: Vec<u8>,
    messages: u64,
    faults: u64,
    first_fault: Option<String>,
    skipped: BTreeMap<&'static str, u64>,
    skipped_links: BTreeMap<u32, u64>,
}

/// Past this, records are sent without waiting for the next read.
const FULL: usize = 256 << 10;

impl Report {
    pub(super) fn new(json: bool) -> Self {
        let (output, first_fault, skipped, skipped_links) = Default::default();
        Self { json, output, messages: 0, faults: 0, first_fault, skipped, skipped_links }
    }

    pub(super) fn message(
        &mut self,
        place: Place,
        key: &str,
        message: Result<impl Serialize, Error>,
        extras: Extras,
    ) -> Step {
        let fault = match &extras.reassembled {
            Some(Whole::Interpreted(_, fault)) => FirstFault::settled(fault.clone()),
            _ => FirstFault::new(message.as_ref().err().map(Error::to_string)),
        };
        self.write(&Record { place, message: message.ok().map(|it| (key, it)), extras, fault })
    }

    pub(super) fn interpreted(
        &mut self,
        place: Place,
        key: &str,
        outcome: Result<Decoded, Fault>,
    ) -> Step {
        let (message, fault) = match outcome {
            Ok(decoded) => (Some((key, decoded.value)), decoded.faults.into_iter().next()),
            Err(fault) => (None, Some(fault)),
        };
        let fault = FirstFault::settled(fault.as_ref().map(Fault::to_string));
        self.write(&Record { place, message, extras: Extras::default(), fault })
    }

    /// Starts the record of a value that comes in pieces.
    pub(super) fn open(&mut self, place: Place) -> Step<OpenRecord<'_>> {
        self.separate();
        let format =
            if self.json { Format::Json(<_>::default()) } else { Format::Tree(<_>::default()) };
        let mut record =
            OpenRecord { report: self, place, format, has_value: false, failure: None };
        record.put(Piece::OpenMap)?;
        if let Some(offset) = place.offset {
            record.put(Piece::Key("offset"))?;
            record.put(Piece::Value(&Value::Integer(offset.into())))?;
        }
        Ok(record)
    }

    /// For octets that could not be offered to a decoder.
    pub(super) fn fault(&mut self, place: Place, fault: &dyn Display) -> Step {
        let fault = FirstFault::new(Some(fault.to_string()));
        self.write(&Record::<()> { place, message: None, extras: Extras::default(), fault })
    }

    pub(super) fn skip(&mut self, what: &'static str) -> Step {
        *self.skipped.entry(what).or_default() += 1;
        Ok(())
    }

    pub(super) fn skip_link(&mut self, link_type: u32) -> Step {
        *self.skipped_links.entry(link_type).or_default() += 1;
        Ok(())
    }

    fn write(&mut self, record: &Record<impl Serialize>) -> Step {
        self.separate();
        let write = if self.json { json::write } else { tree::write };
        write(&mut self.output, record, &record.fault)
            .map_err(|error| Stop::Output(error.into()))?;
        self.count(record.place, record.fault.get())
    }

    fn separate(&mut self) {
        if !self.json && self.messages > 0 {
            self.output.push(b'\n');
        }
    }

    /// Ends a record.
    fn count(&mut self, place: Place, fault: Option<String>) -> Step {
        self.output.push(b'\n');
        self.messages += 1;
        if let Some(fault) = fault {
            self.faults += 1;
            self.first_fault.get_or_insert_with(|| format!("{place}{fault}"));
        }
        self.flush_if_full()
    }

    fn flush_if_full(&mut self) -> Step {
        if self.output.len() < FULL { Ok(()) } else { self.flush() }
    }

    pub(super) fn flush(&mut self) -> Step {
        let mut stdout = io::stdout().lock();
        let sent = stdout.write_all(&self.output).and_then(|()| stdout.flush());
        self.output.clear();
        sent.map_err(Stop::Output)
    }

    /// The notes for standard error, and a summary of the faults if there were any.
    pub(super) fn finish(self) -> (Vec<String>, Option<String>) {
        let links = (self.skipped_links.iter())
            .map(|(link, count)| format!("skipped frames of link type {link}: {count}"));
        let others = self.skipped.iter().map(|(what, count)| format!("skipped {what}: {count}"));
        let faults = match self.first_fault {
            Some(fault) if self.messages == 1 => Some(fault),
            Some(fault) if self.faults == 1 => {
                Some(format!("1 of {} messages is faulty: {fault}", self.messages))
            }
            Some(fault) => Some(format!(
                "{} of {} messages are faulty, first {fault}",
                self.faults, self.messages
            )),
            None if self.messages == 0 && !self.skipped_links.is_empty() => {
                Some("the capture has no link type that can be read".to_owned())
            }
            None => None,
        };
        (links.chain(others).collect(), faults)
    }
}

/// A record that is written as its value is read.
pub(super) struct OpenRecord<'r> {
    report: &'r mut Report,
    place: Place,
    format: Format,
    has_value: bool,
    /// Why writing failed.
    failure: Option<Stop>,
}

enum Format {
    Json(json::Position),
    Tree(tree::Position),
}

impl OpenRecord<'_> {
    /// Fails if reading should stop. [`close`](Self::close) then says why.
    pub(super) fn add(&mut self, piece: Piece) -> io::Result<()> {
        let key = (!mem::replace(&mut self.has_value, true)).then_some(Piece::Key("value"));
        self.failure = key.into_iter().chain([piece]).try_for_each(|piece| self.put(piece)).err();
        if self.failure.is_none() { Ok(()) } else { Err(io::ErrorKind::Other.into()) }
    }

    pub(super) fn close(mut self, fault: Option<String>) -> Step {
        self.failure.take().map_or(Ok(()), Err)?;
        if let Some(fault) = &fault {
            self.put(Piece::Key(fault::KEY))?;
            self.put(Piece::Value(&Value::Text(fault.into())))?;
        }
        self.put(Piece::CloseMap)?;
        self.report.count(self.place, fault)
    }

    fn put(&mut self, piece: Piece) -> Step {
        let output = &mut self.report.output;
        let written = match &mut self.format {
            Format::Json(position) => position.write(output, piece),
            Format::Tree(position) => position.write(output, piece),
        };
        written.map_err(|error| Stop::Output(error.into()))?;
        self.report.flush_if_full()
    }
}

impl Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.line.map_or(Ok(()), |line| write!(f, "line {line}: "))?;
        self.frame.map_or(Ok(()), |frame| write!(f, "frame {frame}: "))
    }
}

struct Record<'k, 's, T> {
    place: Place,
    message: Option<(&'k str, T)>,
    extras: Extras<'s>,
    /// Why there is no message, or else the first fault that the format meets inside it.
    fault: FirstFault,
}

impl<T: Serialize> Serialize for Record<'_, '_, T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        fn entry<M: SerializeMap>(
            map: &mut M,
            key: &str,
            value: Option<impl Serialize>,
        ) -> Result<(), M::Error> {
            value.map_or(Ok(()), |value| map.serialize_entry(key, &value))
        }
        let Place { line, offset, frame, time, interface, sender, tei } = self.place;
        let sender = sender.map(|sender| match sender {
            Sender::Network => "network",
            Sender::User => "user",
        });
        let mut map = serializer.serialize_map(None)?;
        entry(&mut map, "line", line)?;
        entry(&mut map, "offset", offset)?;
        entry(&mut map, "frame", frame)?;
        entry(&mut map, "time", time)?;
        entry(&mut map, "interface", interface)?;
        entry(&mut map, "sender", sender)?;
        entry(&mut map, "tei", tei)?;
        if let Some((key, message)) = &self.message {
            map.serialize_entry(key, message)?;
        }
        entry(&mut map, "reassembled", self.extras.reassembled.as_ref())?;
        entry(&mut map, fault::KEY, self.fault.get())?;
        entry(&mut map, "treatment", self.extras.treatment)?;
        map.end()
    }
}
