//! Values one after another in a file or stream.

use std::io::{self, Read};

use ringback_runtime::ErrorKind;
use ringback_runtime::ber::{Cursor, Window};

use crate::codec::TypeId;
use crate::decoder::{Decoder, Tolerance};
use crate::{Fault, Type, Value, asn1};

/// How many octets a layout is first tried on. It is tried on more only if it needs them.
const FIRST_TRY: usize = 128 << 10;

/// The values of a file or stream. Filler of `00` or `ff` between ASN.1 values is passed over.
///
/// An ASN.1 value may have any size, but no single string in it more than 16 MiB. That is also the
/// limit for a value of a layout.
#[derive(Debug)]
pub struct Records<'s, R> {
    root: Type<'s>,
    cursor: Cursor<Window<R>>,
    has_ended: bool,
}

/// A part of a value, in the order of its JSON.
///
/// A small value comes as one [`Value`](Self::Value). A large one is opened, has its contents sent
/// in the same way, and is closed.
#[derive(Clone, Debug, PartialEq)]
pub enum Piece<'p, 's> {
    /// A whole value.
    Value(&'p Value<'s>),
    /// The start of a map.
    OpenMap,
    /// The key of the map's next value.
    Key(&'p str),
    /// The end of a map.
    CloseMap,
    /// The start of a list.
    OpenList,
    /// The end of a list.
    CloseList,
}

/// How the reading of one value went.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Outcome {
    /// The fault that stopped it, or else the first that it went on after.
    pub fault: Option<Fault>,
    /// Whether the input goes on but cannot be read, as the end of this faulty value is unknown.
    pub is_rest_unreadable: bool,
}

pub(crate) type Sink<'k, 's> = &'k mut dyn FnMut(Piece<'_, 's>) -> io::Result<()>;

impl<'s, R: Read> Records<'s, R> {
    pub(crate) fn new(root: Type<'s>, source: R) -> Self {
        Self { root, cursor: Cursor::new(Window::new(source), 0), has_ended: false }
    }

    /// The offset of the next value, or `None` at the end of the input.
    pub fn next_offset(&mut self) -> io::Result<Option<u64>> {
        let has_more = !self.has_ended
            && match self.root.id {
                TypeId::Asn1(id) => {
                    self.cursor.skip_filler(|tag| self.root.scope.spec.asn1.may_start_with(id, tag))
                }
                TypeId::Layout(_) => !self.cursor.is_empty(),
            };
        self.cursor.supply().check()?;
        Ok(has_more.then(|| self.cursor.position()))
    }

    /// Reads the next value and gives its pieces to `sink`. Returns `None` at the end of the input.
    ///
    /// If a fault stops it, a small value gives no piece, and a large one is closed where it is.
    /// The error is that of the source or of `sink`.
    pub fn read(
        &mut self,
        mut sink: impl FnMut(Piece<'_, 's>) -> io::Result<()>,
    ) -> io::Result<Option<Outcome>> {
        if self.next_offset()?.is_none() {
            return Ok(None);
        }
        let mut decoder = Decoder::new(&self.root.scope, Tolerance::Lenient);
        let (outcome, end) = match self.root.id {
            TypeId::Asn1(id) => {
                let end = self.cursor.end_of_next();
                (asn1::decode_streaming(&mut decoder, id, &mut self.cursor, &mut sink)?, end)
            }
            TypeId::Layout(_) => match read_layout(&mut decoder, self.root.id, &mut self.cursor) {
                Ok(value) => (Ok(sink(Piece::Value(&value))?), None),
                Err(fault) => (Err(fault), None),
            },
        };
        let mut is_rest_unreadable = false;
        if outcome.is_err() {
            self.cursor.resume_at(end.unwrap_or(0));
            self.has_ended = end.is_none();
            let is_cut = outcome.as_ref().is_err_and(|fault| fault.kind() == ErrorKind::Truncated);
            is_rest_unreadable = self.has_ended && !is_cut && !self.cursor.is_empty();
        }
        self.cursor.supply().check()?;
        Ok(Some(Outcome {
            fault: outcome.err().or(decoder.faults.into_iter().next()),
            is_rest_unreadable,
        }))
    }
}

/// A layout has no length around it. It is whole if it ends before the octets at hand do, or if
/// the input ends there.
fn read_layout<'s, R: Read>(
    decoder: &mut Decoder<'_, 's>,
    id: TypeId,
    cursor: &mut Cursor<Window<R>>,
) -> Result<Value<'s>, Fault> {
    let (start, mut wanted) = (cursor.position(), FIRST_TRY);
    loop {
        let octets = cursor.peek(wanted);
        let (is_all, is_full) = (octets.len() < wanted, octets.len() >= Window::<R>::CAPACITY);
        decoder.faults.clear();
        match decoder.prefix(id, octets, start) {
            Ok((_, 0)) => {
                let why = "a value of this type takes no octets here";
                return Err(decoder.fault(ErrorKind::Unexpected, start).explained(why));
            }
            Ok((value, size)) if is_all || size < octets.len() => {
                cursor.consume(size);
                return Ok(value);
            }
            Err(fault) if is_all || is_full => return Err(fault),
            Ok(_) if is_full => return Err(decoder.fault(ErrorKind::TooLarge, start)),
            _ => wanted = (2 * octets.len()).min(Window::<R>::CAPACITY),
        }
    }
}
