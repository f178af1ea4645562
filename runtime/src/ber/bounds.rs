//! The permitted values of a number, a size or a character.

use core::ops::{RangeFrom, RangeFull, RangeInclusive};

/// A range, or an array of ranges.
pub trait Bounds<T> {
    /// Whether `value` is permitted.
    fn admits(&self, value: &T) -> bool;

    /// Whether every value is permitted.
    const ADMITS_ALL: bool = false;

    /// Whether a reader takes a value that is not permitted, and only notes it.
    const IS_LENIENT: bool = false;
}

/// The same bounds, for a reader that notes what breaks them and goes on.
pub struct Lenient<B>(pub B);

impl<T, B: Bounds<T>> Bounds<T> for Lenient<B> {
    const ADMITS_ALL: bool = B::ADMITS_ALL;
    const IS_LENIENT: bool = true;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn admits(&self, value: &T) -> bool {
        self.0.admits(value)
    }
}

impl<T> Bounds<T> for RangeFull {
    const ADMITS_ALL: bool = true;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn admits(&self, _: &T) -> bool {
        true
    }
}

impl<T: PartialOrd> Bounds<T> for RangeFrom<T> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn admits(&self, value: &T) -> bool {
        self.contains(value)
    }
}

impl<T: PartialOrd> Bounds<T> for RangeInclusive<T> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn admits(&self, value: &T) -> bool {
        self.start() <= value && value <= self.end()
    }
}

impl<T: PartialOrd, const N: usize> Bounds<T> for [RangeInclusive<T>; N] {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn admits(&self, value: &T) -> bool {
        self.iter().any(|range| range.admits(value))
    }
}

/// A Rust integer that stands for an INTEGER.
pub trait Int:
    Copy
    + PartialOrd
    + Into<i128>
    + TryFrom<i128>
    + TryFrom<i8>
    + TryFrom<i16>
    + TryInto<i8>
    + TryInto<i16>
{
    /// Whether the shortest encoding of each of its values has at most two octets of contents.
    const FITS_TWO_OCTETS: bool;
}

macro_rules! ints {
    ($($ty:ty),*) => {$(
        impl Int for $ty {
            const FITS_TWO_OCTETS: bool = Self::MAX as u64 <= i16::MAX as u64;
        }
    )*};
}

ints!(u8, u16, u32, u64, i8, i16, i32, i64);
