//! What the code generated for layouts calls. It is no stable interface.

mod framing;
mod pointers;
mod reader;
#[cfg(feature = "serde")]
mod serialize;
mod word;
mod writer;

use core::ops::RangeInclusive;

pub use framing::{Codesets, Framing, OpenElement};
pub use pointers::{PointerReader, PointerWriter};
pub use reader::Reader;
#[cfg(feature = "serde")]
pub use serialize::{Hex, Malformed, Unknown, tagged};
pub use word::{Order, Word};
pub use writer::{Progress, Writer};

use crate::{Error, ErrorKind};

/// How many octets, characters or digits a field may have.
pub type Size = RangeInclusive<usize>;

pub const ANY_SIZE: Size = 0..=usize::MAX;

/// The digits that a field may hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Alphabet {
    /// All that its coding has.
    Any,
    Decimal,
}

pub trait Read<'a>: Copy {
    /// The bits that are constant in the first octet, and their values.
    const START: (u8, u8) = (0, 0);

    fn read(input: &mut Reader<'a>) -> Result<Self, Error>;

    /// Passes over a value that `read` would accept.
    fn skip(input: &mut Reader<'a>) -> Result<(), Error> {
        Self::read(input).map(drop)
    }

    #[inline]
    fn read_prefix(octets: &'a [u8]) -> Result<(Self, &'a [u8]), Error> {
        let mut input = Reader::new(octets);
        Ok((Self::read(&mut input)?, input.rest()))
    }
}

pub trait Write {
    fn write(&self, output: &mut Writer) -> Result<(), Error>;

    #[inline]
    fn write_into(&self, buffer: &mut [u8]) -> Result<usize, Error> {
        let mut output = Writer::new(buffer);
        self.write(&mut output)?;
        output.finish()
    }

    fn measure(&self) -> usize {
        let mut output = Writer::new(&mut []);
        // A value that is refused has no length to get right.
        let _ = self.write(&mut output);
        output.position()
    }
}

/// An enum with codes.
pub trait Coded: Copy {
    /// An error has the offset 0.
    fn from_bits(bits: u64) -> Result<Self, Error>;

    fn to_bits(self) -> u64;

    /// The code, unless a reader would refuse it. One that has a name may be given by its number,
    /// so that a program still runs when a later spec names a code that it sends.
    #[inline]
    fn checked_bits(self, offset: usize) -> Result<u64, Error> {
        let bits = self.to_bits();
        ensure(Self::from_bits(bits).is_ok(), ErrorKind::OutOfRange, offset).map(|()| bits)
    }
}

/// Alternatives that a code tells apart.
pub trait Choice<'a>: Copy {
    type Kind: Coded;

    fn read_contents(kind: Self::Kind, input: &mut Reader<'a>) -> Result<Self, Error>;

    fn write_contents(&self, output: &mut Writer) -> Result<(), Error>;
}

pub trait Context: Sized {
    /// Names the field in an error.
    fn field(self, name: &'static &'static str) -> Self;

    /// Notes in an error what the spec says to do about it.
    fn treated(self, treatment: u32) -> Self;
}

impl<T> Context for Result<T, Error> {
    #[inline]
    fn field(self, name: &'static &'static str) -> Self {
        self.map_err(|error| error.in_field(name))
    }

    #[inline]
    fn treated(self, treatment: u32) -> Self {
        self.map_err(|error| error.treated(treatment))
    }
}

/// The error for a code that its enum does not accept.
pub fn refused<T>() -> Result<T, Error> {
    Err(Error::new(ErrorKind::OutOfRange, 0))
}

#[inline]
fn ensure(holds: bool, kind: ErrorKind, offset: usize) -> Result<(), Error> {
    if holds { Ok(()) } else { Err(Error::new(kind, offset)) }
}

/// Refuses the first of `characters` that is not `permitted`. There are `per_octet` in an octet.
fn check_characters(
    mut characters: impl Iterator<Item = u8>,
    permitted: impl Fn(u8) -> bool,
    offset: usize,
    per_octet: usize,
) -> Result<(), Error> {
    match characters.position(|character| !permitted(character)) {
        Some(at) => Err(Error::new(ErrorKind::BadCharacter, offset + at / per_octet)),
        None => Ok(()),
    }
}
