//! Reading values from a file or stream.

use core::fmt;
use std::io::{self, Read};
use std::vec::Vec;

use crate::ber::{self, Cursor, Extent, Refusal, Tag, Window};
use crate::layout::Layout;
use crate::{Asn1, Decode, Error, ErrorKind};

/// How many octets a record of a layout may have.
const MAX_LAYOUT: usize = 1 << 20;

/// The values of a file, one after another, in bounded memory. It needs the feature `std`.
///
/// Filler of `00` or `ff` between the outermost ASN.1 values is passed over. Where the records are
/// the items of one huge list, [`enter`](Self::enter) the values around them first. One record may
/// have up to 16 MiB if it is of ASN.1, and 1 MiB if it is of a layout.
#[derive(Debug)]
pub struct Records<R> {
    cursor: Cursor<Window<R>>,
    /// The size of the record that was last lent out.
    lent: usize,
    /// How each value that is entered ends, outermost first.
    entered: Vec<Extent>,
    /// Whether a fault hides where the next record starts.
    is_lost: bool,
}

/// Why a record could not be read.
#[derive(Debug)]
#[non_exhaustive]
pub enum ReadError {
    /// Reading the source failed.
    Io(io::Error),
    /// The octets are faulty. The next record can still be read if this one's end could be found.
    #[non_exhaustive]
    Faulty {
        /// In the file, what the offset of `error` counts from.
        start: u64,
        /// The fault.
        error: Error,
    },
}

impl<R: Read> Records<R> {
    /// Reads `source` in large pieces, so it needs no buffer around it.
    pub fn new(source: R) -> Self {
        let cursor = Cursor::new(Window::new(source), 0);
        Self { cursor, lent: 0, entered: Vec::new(), is_lost: false }
    }

    /// The next value, or `None` at the end of the file or of the value that is entered.
    pub fn read<'r, T: Asn1<'r>>(&'r mut self) -> Result<Option<T>, ReadError> {
        let is_wanted =
            |tag| (T::TAG == tag && tag != ber::UNTAGGED) || T::LONG_PRIVATE_TAGS.contains(&tag);
        if !self.has_next(is_wanted)? {
            return Ok(None);
        }
        let start = self.cursor.position();
        let size = self.cursor.measure();
        self.lent = self.settle(size)?;
        let octets = &self.cursor.peek(self.lent)[..self.lent];
        T::decode(octets).map(Some).map_err(|error| ReadError::Faulty { start, error })
    }

    /// The next value of a layout, or `None` at the end of the file. It may have up to 1 MiB. A
    /// layout does not say where it ends, so nothing is read after a faulty one.
    pub fn read_layout<'r, T: Layout<'r> + Decode<'r>>(
        &'r mut self,
    ) -> Result<Option<T>, ReadError> {
        self.cursor.consume(core::mem::take(&mut self.lent));
        let (start, is_over) =
            (self.cursor.position(), self.cursor.peek(MAX_LAYOUT + 1).is_empty());
        self.cursor.supply().check()?;
        if is_over || self.is_lost {
            return Ok(None);
        }
        let octets = self.cursor.peek(0);
        let outcome =
            T::decode_prefix(octets).and_then(|(value, rest)| match octets.len() - rest.len() {
                0 => Err(Error::new(ErrorKind::Unexpected, 0)),
                size @ ..=MAX_LAYOUT => Ok((value, size)),
                _ => Err(Error::new(ErrorKind::BadSize, 0)),
            });
        self.is_lost = outcome.is_err();
        let value;
        (value, self.lent) = outcome.map_err(|error| ReadError::Faulty { start, error })?;
        Ok(Some(value))
    }

    /// Passes over values up to one with the tag of `T`, and steps into it. Tells whether there is one.
    pub fn enter<'a, T: Asn1<'a>>(&mut self) -> Result<bool, ReadError> {
        self.enter_tagged(T::TAG)
    }

    /// The same for a member or alternative with the tag `[number]`.
    pub fn enter_context(&mut self, number: u32) -> Result<bool, ReadError> {
        self.enter_tagged(ber::context(number))
    }

    /// Passes over the rest of the value that was last entered, and steps out of it.
    pub fn leave(&mut self) -> Result<(), ReadError> {
        let Some(&outside) = self.entered.last() else { return Ok(()) };
        while self.has_next(|_| true)? {
            let skipped = self.cursor.skip();
            self.settle(skipped)?;
        }
        self.entered.pop();
        let left = self.cursor.leave(outside);
        self.settle(left)
    }

    fn enter_tagged(&mut self, tag: Tag) -> Result<bool, ReadError> {
        while self.has_next(|next| next == tag)? {
            if self.cursor.tag() == tag {
                let outside = self.cursor.enter(tag);
                let outside = self.settle(outside)?;
                self.entered.push(outside);
                return Ok(true);
            }
            let skipped = self.cursor.skip();
            self.settle(skipped)?;
        }
        Ok(false)
    }

    /// A file that ends inside a value that is entered is a fault, not the end of its records.
    fn has_next(&mut self, is_wanted: impl Fn(Tag) -> bool) -> Result<bool, ReadError> {
        self.cursor.consume(core::mem::take(&mut self.lent));
        let has_next = match self.entered.as_slice() {
            _ if self.is_lost => return Ok(false),
            [] => Ok(self.cursor.skip_filler(is_wanted)),
            _ if !self.cursor.is_empty() => Ok(true),
            _ => match self.cursor.unexpected() {
                Refusal { kind: ErrorKind::Missing, .. } => Ok(false),
                cut => Err(cut),
            },
        };
        self.settle(has_next)
    }

    /// A failure to read comes first, since it looks like the end of the input.
    fn settle<T>(&mut self, outcome: Result<T, Refusal>) -> Result<T, ReadError> {
        self.is_lost |= outcome.is_err();
        self.cursor.supply().check()?;
        outcome.map_err(|refusal| ReadError::Faulty {
            start: refusal.offset,
            error: Error::new(refusal.kind, 0),
        })
    }
}

impl From<io::Error> for ReadError {
    fn from(error: io::Error) -> Self {
        Self::Io(error)
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Io(error) => error.fmt(f),
            Self::Faulty { start, error } => error.describe(*start, f),
        }
    }
}

impl core::error::Error for ReadError {}
