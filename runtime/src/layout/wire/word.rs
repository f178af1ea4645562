//! One or more octets, taken as a number whose bits count from 1.

use core::ops::RangeInclusive;

use super::{Coded, Read, Reader, Surroundings, Write, ensure};
use crate::{Error, ErrorKind};

/// Which octet holds the highest bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    HighFirst,
    LowFirst,
}

/// How a length stands for octets: it is their number divided by `unit`, plus `offset`.
#[derive(Clone, Copy, Debug)]
pub struct Scale {
    pub unit: u64,
    pub offset: i64,
}

impl Scale {
    /// The octets that `length` stands for, if it stands for any.
    #[inline]
    pub fn octets(self, length: u64) -> Option<usize> {
        let units = length.checked_add_signed(-self.offset)?;
        usize::try_from(units.checked_mul(self.unit)?).ok()
    }

    /// The length that stands for `octets`, if any does.
    #[inline]
    pub fn length(self, octets: usize) -> Option<u64> {
        let octets = Some(octets as u64).filter(|octets| octets.is_multiple_of(self.unit))?;
        (octets / self.unit).checked_add_signed(self.offset)
    }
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

    /// A number in two's complement.
    #[inline]
    pub fn signed<T: TryFrom<i64>>(&self, high: u32, low: u32) -> Result<T, Error> {
        let spare = 63 - (high - low);
        let value = (self.bits(high, low) << spare).cast_signed() >> spare;
        T::try_from(value).map_err(|_| Error::new(ErrorKind::OutOfRange, self.offset))
    }

    /// The octets that a length stands for.
    #[inline]
    pub fn length(
        &self,
        high: u32,
        low: u32,
        range: RangeInclusive<u64>,
        scale: Scale,
    ) -> Result<usize, Error> {
        let length = self.number(high, low, range)?;
        scale.octets(length).ok_or_else(|| Error::new(ErrorKind::BadLength, self.offset))
    }

    /// A layout that stands in these bits.
    #[inline]
    pub fn layout<T: for<'a> Read<'a>>(&self, high: u32, low: u32) -> Result<T, Error> {
        self.as_octets(high, low, |input| input.read())
    }

    /// Lets `read` have these bits as the lowest of as few octets as hold them.
    #[inline]
    pub fn as_octets<T>(&self, high: u32, low: u32, read: impl FnOnce(&mut Reader) -> T) -> T {
        let octets = self.bits(high, low).to_be_bytes();
        let used = &octets[7 - (high - low) as usize / 8..];
        read(&mut Reader::at(used, self.offset, Surroundings::default()))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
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
    pub fn set_length(
        &mut self,
        low: u32,
        octets: usize,
        range: RangeInclusive<u64>,
        scale: Scale,
    ) -> Result<(), Error> {
        let length = scale.length(octets).filter(|length| range.contains(length));
        self.set(low, length.ok_or_else(|| Error::new(ErrorKind::BadSize, self.offset))?);
        Ok(())
    }

    /// Sets these bits to the lowest of `value`.
    #[inline]
    pub fn set_piece(&mut self, high: u32, low: u32, value: u64) {
        self.set(low, value & mask(high, low));
    }

    #[inline]
    pub fn set_signed(&mut self, high: u32, low: u32, value: impl Into<i64>) -> Result<(), Error> {
        let value = value.into();
        ensure(matches!(value >> (high - low), -1 | 0), ErrorKind::OutOfRange, self.offset)?;
        self.set_piece(high, low, value.cast_unsigned());
        Ok(())
    }

    #[inline]
    pub fn set_layout(&mut self, low: u32, value: &impl Write) -> Result<(), Error> {
        let mut octets = [0; 8];
        let length = value.write_into(&mut octets).map_err(|error| error.shifted(self.offset))?;
        self.set(low, u64::from_be_bytes(octets) >> (64 - 8 * length));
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
