//! What the code generated for layouts calls. It is no stable interface.

mod boundary;
mod digits;
mod framing;
mod lists;
mod pointers;
mod reader;
#[cfg(feature = "serde")]
mod serialize;
mod text;
mod word;
mod writer;

use core::ops::RangeInclusive;

pub use boundary::{Boundary, OctetSet};
pub use digits::{Alphabet, DigitCount, Packing};
pub use framing::{Codesets, Format, Framing, OpenElement};
pub use lists::{ListRules, OpenList};
pub use pointers::{PointerReader, PointerWriter};
pub use reader::Reader;
#[cfg(feature = "serde")]
pub use serialize::{Hex, Malformed, OrOctets, Unknown, tagged};
pub use text::SeptetCount;
pub use word::{Order, Scale, Word};
pub use writer::{Progress, Writer};

use super::Segment;
use crate::{Error, ErrorKind};

/// How many octets, characters or digits a field may have.
pub type Size = RangeInclusive<usize>;

pub const ANY_SIZE: Size = 0..=usize::MAX;

/// What a value's reader or writer knows of the values around it.
#[derive(Clone, Copy, Debug, Default)]
pub struct Surroundings {
    /// A bit for each test that a layout makes of the fields of one around it: 1 if it holds.
    pub tests: u32,
    /// How many lists lie around it.
    pub depth: u8,
}

impl Surroundings {
    #[inline]
    pub fn holds(self, test: u32) -> bool {
        self.tests >> test & 1 == 1
    }

    /// The same, with these tests and their outcomes.
    #[inline]
    pub fn with(self, outcomes: &[(u32, bool)]) -> Self {
        let set = |tests: u32, &(test, holds): &(u32, bool)| {
            tests & !(1 << test) | u32::from(holds) << test
        };
        Self { tests: outcomes.iter().fold(self.tests, set), ..self }
    }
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
    /// The bits of [`Surroundings::tests`] that its encoding depends on.
    const TESTS: u32 = 0;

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

/// The segment that a message holds, unless it is both first and last, and so the whole value.
pub fn segment<Key>(
    key: Key,
    is_first: Option<bool>,
    remaining: Option<u64>,
    is_last: bool,
    octets: &[u8],
) -> Option<Segment<'_, Key>> {
    let is_whole = is_first == Some(true) && is_last;
    (!is_whole).then_some(Segment { key, is_first, remaining, is_last, octets })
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
