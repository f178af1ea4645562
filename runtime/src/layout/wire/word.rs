//! One or more octets, taken as a number whose bits count from 1.

use core::ops::RangeInclusive;

use super::{Coded, ensure};
use crate::{Error, ErrorKind};

/// Which octet holds the highest bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    HighFirst,
    LowFirst,
}

/// At most eight octets, and their place in the input or output.
#[derive(Clone, Copy, Debug)]
pub struct Word {
    pub(super) value: u64,
    pub(super) offset: usize,
    pub(super) octets: usize,
    pub(super) order: Order,
}

#[inline]
fn mask(high: u32, low: u32) -> u64 {
    u64::MAX >> (63 - (high - low))
}

impl Word {
    #[inline]
    pub fn offset(&self) -> usize {
        self.offset
    }

    #[inline]
    pub fn bits(&self, high: u32, low: u32) -> u64 {
        (self.value >> (low - 1)) & mask(high, low)
    }

    #[inline]
    pub fn flag(&self, bit: u32) -> bool {
        self.bits(bit, bit) == 1
    }

    #[inline]
    pub fn number<T: TryFrom<u64>>(
        &self,
        high: u32,
        low: u32,
        range: RangeInclusive<u64>,
    ) -> Result<T, Error> {
        let bits = Some(self.bits(high, low)).filter(|bits| range.contains(bits));
        (bits.and_then(|bits| T::try_from(bits).ok()))
            .ok_or_else(|| Error::new(ErrorKind::OutOfRange, self.offset))
    }

    #[inline]
    pub fn code<T: Coded>(&self, high: u32, low: u32) -> Result<T, Error> {
        T::from_bits(self.bits(high, low)).map_err(|error| error.shifted(self.offset))
    }

    #[inline]
    pub fn expect(&self, high: u32, low: u32, constant: u64) -> Result<(), Error> {
        ensure(self.bits(high, low) == constant, ErrorKind::Unexpected, self.offset)
    }

    /// Whether the bits hold the code for `odd`, rather than that for `even`.
    #[inline]
    pub fn is_odd(&self, high: u32, low: u32, odd: u64, even: u64) -> Result<bool, Error> {
        let bits = self.bits(high, low);
        ensure(bits == odd || bits == even, ErrorKind::OutOfRange, self.offset)?;
        Ok(bits == odd)
    }

    /// Sets the bits from `low` up, which the caller knows `value` to fit.
    #[inline]
    pub fn set(&mut self, low: u32, value: u64) {
        self.value |= value << (low - 1);
    }

    #[inline]
    pub fn set_flag(&mut self, bit: u32, value: bool) {
        self.set(bit, value.into());
    }

    #[inline]
    pub fn set_number(
        &mut self,
        low: u32,
        value: impl Into<u64>,
        range: RangeInclusive<u64>,
    ) -> Result<(), Error> {
        let value = value.into();
        ensure(range.contains(&value), ErrorKind::OutOfRange, self.offset)?;
        self.set(low, value);
        Ok(())
    }

    #[inline]
    pub fn set_size(
        &mut self,
        low: u32,
        size: usize,
        range: RangeInclusive<u64>,
    ) -> Result<(), Error> {
        ensure(range.contains(&(size as u64)), ErrorKind::BadSize, self.offset)?;
        self.set(low, size as u64);
        Ok(())
    }

    #[inline]
    pub fn set_parity(&mut self, low: u32, count: usize, odd: u64, even: u64) {
        self.set(low, if count % 2 == 1 { odd } else { even });
    }

    #[inline]
    pub fn set_code(&mut self, low: u32, value: impl Coded) -> Result<(), Error> {
        self.set(low, value.checked_bits(self.offset)?);
        Ok(())
    }
}
