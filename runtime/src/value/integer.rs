//! INTEGER without bounds.

use core::fmt;

use crate::Octets;

/// An integer of any size.
///
/// It displays in decimal if it fits in 128 bits, and otherwise as `0x` and its two's complement.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Integer<'a>(Size<'a>);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Size<'a> {
    /// Big-endian; an array, as `i128` would double the alignment of every type around it.
    Small([u8; 16]),
    /// More than 16 octets, none of them redundant.
    Large(&'a [u8]),
}

impl<'a> Integer<'a> {
    /// The integer `value`.
    #[inline]
    pub const fn new(value: i128) -> Self {
        Self(Size::Small(value.to_be_bytes()))
    }

    /// Reads two's complement, most significant octet first. Gives `None` for no octets.
    #[inline]
    pub fn from_be_bytes(octets: &'a [u8]) -> Option<Self> {
        let (first, rest) = octets.split_first()?;
        if rest.len() >= size_of::<i64>() {
            return Some(Self::from_many(octets));
        }
        let append = |sum: i64, octet: &u8| sum << 8 | i64::from(*octet);
        Some(Self::new(rest.iter().fold(first.cast_signed().into(), append).into()))
    }

    #[inline(never)]
    fn from_many(octets: &'a [u8]) -> Self {
        let octets = shortest(octets);
        let mut small = [if matches!(octets, [0x80..=0xff, ..]) { 0xff } else { 0 }; 16];
        let Some(start) = small.len().checked_sub(octets.len()) else {
            return Self(Size::Large(octets));
        };
        small[start..].copy_from_slice(octets);
        Self(Size::Small(small))
    }

    /// The value as a Rust integer, if it fits.
    #[inline]
    pub fn get<T: TryFrom<i128>>(&self) -> Option<T> {
        match self.0 {
            Size::Small(octets) => T::try_from(i128::from_be_bytes(octets)).ok(),
            Size::Large(_) => None,
        }
    }

    /// Hands its shortest two's complement to `consume`, most significant octet first.
    #[inline]
    pub fn with_be_bytes<T>(&self, consume: impl FnOnce(&[u8]) -> T) -> T {
        consume(match &self.0 {
            Size::Small(octets) => {
                let value = i128::from_be_bytes(*octets);
                // One bit more than its magnitude has is the sign.
                &octets[((value ^ value >> 127).leading_zeros() as usize - 1) / 8..]
            }
            Size::Large(octets) => octets,
        })
    }

    /// The nearest number of 128 bits.
    #[doc(hidden)]
    #[inline]
    pub fn saturated(&self) -> i128 {
        match self.0 {
            Size::Small(octets) => i128::from_be_bytes(octets),
            Size::Large([0x80..=0xff, ..]) => i128::MIN,
            Size::Large(_) => i128::MAX,
        }
    }
}

/// Two's complement without the leading octets that only repeat the sign.
#[inline]
pub(crate) fn shortest(mut octets: &[u8]) -> &[u8] {
    while let [0x00, ..0x80, ..] | [0xff, 0x80..=0xff, ..] = octets {
        octets = &octets[1..];
    }
    octets
}

/// The value of two's complement `octets`, if it fits.
#[inline]
pub(crate) fn fold(octets: &[u8]) -> Option<i128> {
    let (first, rest) = shortest(octets).split_first().filter(|(_, rest)| rest.len() < 16)?;
    Some(rest.iter().fold(first.cast_signed().into(), |sum, &octet| sum << 8 | i128::from(octet)))
}

macro_rules! from_primitives {
    ($($primitive:ty),*) => {$(
        impl From<$primitive> for Integer<'_> {
            #[inline]
            fn from(value: $primitive) -> Self {
                Self::new(value.into())
            }
        }
    )*};
}

from_primitives!(u8, u16, u32, u64, i8, i16, i32, i64, i128);

impl fmt::Display for Integer<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Size::Small(octets) => i128::from_be_bytes(octets).fmt(f),
            Size::Large(octets) => write!(f, "0x{}", Octets::new(octets)),
        }
    }
}

impl fmt::Debug for Integer<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
