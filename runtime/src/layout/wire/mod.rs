//! What the code generated for layouts calls. It is no stable interface.
//!
//! Optimized builds always inline the functions that pass a value on, or that a constant of the
//! spec decides most of. Left to the compiler, each costs a copy or a search for each field.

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
pub use framing::{Codesets, Contents, Element, Format, Framing, OpenElement};
pub use lists::{ListRules, OpenList};
pub use pointers::{PointerReader, PointerWriter};
pub use reader::Reader;
#[cfg(feature = "serde")]
pub use serialize::{Hex, Malformed, OrOctets, Unknown, tagged};
pub use text::SeptetCount;
pub use word::{Order, Scale, Word};
pub use writer::{Progress, Writer};

use super::{MAX_LIST_DEPTH, Segment};
use crate::{Error, ErrorKind};

/// How many octets, characters or digits a field may have.
pub type Size = RangeInclusive<usize>;

pub const ANY_SIZE: Size = 0..=usize::MAX;

/// What a value's reader or writer knows of the values around it.
///
/// The low bits are one for each test that a layout makes of the fields of one around it. The high
/// ones count the lists around it. As one number, it stays in a register.
#[derive(Clone, Copy, Debug, Default)]
pub struct Surroundings(u32);

impl Surroundings {
    const TEST_BITS: u32 = 24;

    #[inline]
    pub fn holds(self, test: u32) -> bool {
        self.0 >> test & 1 == 1
    }

    /// The same, with these tests and their outcomes.
    #[inline]
    pub fn with(self, outcomes: &[(u32, bool)]) -> Self {
        let set = |bits: u32, &(test, holds): &(u32, bool)| {
            bits & !(1 << test) | u32::from(holds) << test
        };
        Self(outcomes.iter().fold(self.0, set))
    }

    /// Whether the `tests`, which have a bit each, have the same outcomes in both.
    #[inline]
    fn agree(self, other: Self, tests: u32) -> bool {
        (self.0 ^ other.0) & tests == 0
    }

    /// The same, inside a list that starts at `offset`.
    #[inline]
    fn in_list(self, offset: usize) -> Result<Self, Error> {
        ensure(self.0 >> Self::TEST_BITS < MAX_LIST_DEPTH.into(), ErrorKind::TooDeep, offset)?;
        Ok(Self(self.0 + (1 << Self::TEST_BITS)))
    }
}

pub trait Read<'a>: Copy {
    /// The bits that are constant in the first octet, and their values.
    const START: (u8, u8) = (0, 0);

    fn read(input: &mut Reader<'a>) -> Result<Self, Error>;

    /// Passes over a value that `read` would accept.
    #[inline]
    fn skip(input: &mut Reader<'a>) -> Result<(), Error> {
        Self::read(input).map(drop)
    }

    /// Reads an item of a list that has been checked.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn read_item(input: &mut Reader<'a>) -> Option<Self> {
        Self::read(input).ok()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn read_whole(octets: &'a [u8]) -> Result<Self, Error> {
        let mut input = Reader::new(octets);
        let value = Self::read(&mut input)?;
        input.finish().map(|()| value)
    }

    /// With this inlined, the value need never stand in memory as a whole.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn read_with<T>(octets: &'a [u8], consume: impl FnOnce(&Self) -> T) -> Result<T, Error> {
        let mut input = Reader::new(octets);
        let value = Self::read(&mut input)?;
        input.finish()?;
        Ok(consume(&value))
    }

    #[inline]
    fn read_prefix(octets: &'a [u8]) -> Result<(Self, &'a [u8]), Error> {
        let mut input = Reader::new(octets);
        Ok((Self::read(&mut input)?, input.rest()))
    }
}

pub trait Write {
    /// A bit for each test of outer layouts that its encoding depends on.
    const TESTS: u32 = 0;

    /// Whether only the octet after it may tell that it has ended.
    const HAS_OPEN_BOUNDARY: bool = false;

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

    /// Whether `from_bits` gives a value for `bits`.
    fn accepts(bits: u64) -> bool {
        Self::from_bits(bits).is_ok()
    }

    /// The code, unless a reader would refuse it. One that has a name may be given by its number,
    /// so that a program still runs when a later spec names a code that it sends.
    #[inline]
    fn checked_bits(self, offset: usize) -> Result<u64, Error> {
        let bits = self.to_bits();
        ensure(Self::accepts(bits), ErrorKind::OutOfRange, offset).map(|()| bits)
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
#[inline]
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
