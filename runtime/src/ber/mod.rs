//! The Basic Encoding Rules (X.690), as generated code calls them.
//!
//! Each generated type has one `read` and one `write`, generic over how they are run. Decoding
//! first runs `read` in a mode that knows only definite lengths and unsegmented strings, and keeps
//! no record of why it stops. Only if that fails does it run again, out of line, with all of BER
//! and exact errors. Encoding works the same way.

mod bounds;
mod charset;
mod header;
mod mode;
mod read_values;
mod reader;
mod segments;
#[cfg(feature = "serde")]
mod serialize;
mod tag;
mod write_values;
mod writer;

pub use bounds::{Bounds, Int};
pub use charset::Charset;
pub use mode::{Mode, Part};
pub use read_values::Key;
pub use reader::Reader;
#[cfg(feature = "serde")]
pub use serialize::{Carried, Object, choice};
pub use tag::*;
pub use write_values::WriteValues;
pub use writer::Writer;

pub(crate) use mode::{Failure, Full, Quick};
pub(crate) use reader::first_tag;
pub(crate) use segments::Segments;

use crate::{Decode, Encode, Error};

/// How many lists, recursive values, string segments or skipped values may lie inside each other.
pub const MAX_DEPTH: u8 = 64;

/// Ends a read or a write. The reader or writer knows why.
#[derive(Clone, Copy, Debug)]
pub struct Stop;

/// The outcome of a read or a write.
pub type Step<T = ()> = Result<T, Stop>;

/// An ASN.1 type.
pub trait Value<'a>: Copy + 'a {
    /// Its name in its module.
    #[doc(hidden)]
    const NAME: &'static &'static str;

    /// Its outermost tag. An untagged CHOICE or open type ignores the tag it is given.
    #[doc(hidden)]
    const TAG: Tag = UNTAGGED;

    #[doc(hidden)]
    fn read_as(r: &mut Reader<'a, impl Mode>, tag: Tag) -> Step<Self>;

    #[doc(hidden)]
    fn write_as(&self, w: &mut impl Writer, tag: Tag) -> Step;

    /// Whether a value of this type comes next.
    #[doc(hidden)]
    #[inline(always)]
    fn is_next(r: &Reader<'a, impl Mode>) -> bool {
        if Self::TAG == UNTAGGED { !r.is_empty() } else { r.at(Self::TAG) }
    }

    #[doc(hidden)]
    #[inline(always)]
    fn read(r: &mut Reader<'a, impl Mode>) -> Step<Self> {
        Self::read_as(r, Self::TAG)
    }

    #[doc(hidden)]
    #[inline(always)]
    fn write(&self, w: &mut impl Writer) -> Step {
        self.write_as(w, Self::TAG)
    }
}

impl<'a, T: Value<'a>> Decode<'a> for T {
    #[inline]
    fn decode_prefix(input: &'a [u8]) -> Result<(Self, &'a [u8]), Error> {
        read_prefix(input, T::TAG).map_err(|failure| failure.error)
    }

    #[inline]
    fn decode(input: &'a [u8]) -> Result<Self, Error> {
        let mut r = Reader::new(input, Quick);
        match T::read(&mut r) {
            Ok(value) if r.is_empty() => Ok(value),
            _ => decode_in_full(input),
        }
    }
}

#[cold]
#[inline(never)]
fn decode_in_full<'a, T: Value<'a>>(input: &'a [u8]) -> Result<T, Error> {
    let whole = |r: &mut Reader<'a, Full>| T::read(r).and_then(|value| r.finish().map(|()| value));
    Full::run(input, T::NAME, whole).map_err(|failure| failure.error)
}

#[inline]
pub(crate) fn read_prefix<'a, T: Value<'a>>(
    input: &'a [u8],
    tag: Tag,
) -> Result<(T, &'a [u8]), Failure> {
    let mut r = Reader::new(input, Quick);
    match T::read_as(&mut r, tag) {
        Ok(value) => Ok((value, r.rest())),
        Err(Stop) => read_prefix_in_full(input, tag),
    }
}

#[cold]
#[inline(never)]
fn read_prefix_in_full<'a, T: Value<'a>>(
    input: &'a [u8],
    tag: Tag,
) -> Result<(T, &'a [u8]), Failure> {
    Full::run(input, T::NAME, |r| Ok((T::read_as(r, tag)?, r.rest())))
}

impl<'a, T: Value<'a>> Encode for T {
    #[inline]
    fn encode(&self, buffer: &mut [u8]) -> Result<usize, Error> {
        let mut w = writer::Buffer::new(buffer);
        match self.write(&mut w) {
            Ok(()) => Ok(w.len()),
            Err(Stop) => Err(why_not_encoded(self, buffer.len())),
        }
    }

    #[inline]
    fn encoded_len(&self) -> usize {
        writer::Tally::of(self).len()
    }
}

#[cold]
#[inline(never)]
fn why_not_encoded<'a, T: Value<'a>>(value: &T, capacity: usize) -> Error {
    let full = || Error::new(crate::ErrorKind::BufferFull, capacity);
    writer::Tally::of(value).violation().unwrap_or_else(full)
}
