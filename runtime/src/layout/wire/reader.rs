//! Reading the fields of a layout.

use super::framing::Codesets;
use super::{Choice, Coded, Order, Read, Size, Surroundings, Word, ensure};
use crate::layout::{Carried, CarriedList};
use crate::{Decode, Error, ErrorKind};

#[derive(Clone, Copy, Debug)]
pub struct Reader<'a> {
    rest: &'a [u8],
    offset: usize,
    pub(super) codesets: Codesets,
    pub surroundings: Surroundings,
}

impl<'a> Reader<'a> {
    #[inline]
    pub fn new(octets: &'a [u8]) -> Self {
        Self::at(octets, 0, Surroundings::default())
    }

    #[inline]
    pub(in crate::layout) fn at(rest: &'a [u8], offset: usize, surroundings: Surroundings) -> Self {
        Self { rest, offset, codesets: Codesets::default(), surroundings }
    }

    #[inline]
    pub fn position(&self) -> usize {
        self.offset
    }

    /// How many octets are left.
    #[inline]
    pub fn len(&self) -> usize {
        self.rest.len()
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.rest.is_empty()
    }

    /// Whether a `T` could start here.
    #[inline]
    pub fn is_at<T: Read<'a>>(&self) -> bool {
        self.starts_with(T::START)
    }

    /// Whether there is a next octet, and it has these `bits` under the `mask`.
    #[inline]
    pub fn starts_with(&self, (mask, bits): (u8, u8)) -> bool {
        self.rest.first().is_some_and(|first| first & mask == bits)
    }

    /// A reader of the same octets, in the initial codeset.
    #[inline]
    pub fn ahead(&self) -> Self {
        Self::at(self.rest, self.offset, self.surroundings)
    }

    /// Splits off the next `length` octets.
    #[inline]
    pub fn split(&mut self, length: usize) -> Result<Self, Error> {
        let offset = self.offset;
        Ok(Self::at(self.take(length)?, offset, self.surroundings))
    }

    #[inline]
    pub fn take(&mut self, count: usize) -> Result<&'a [u8], Error> {
        let (taken, rest) = (self.rest.split_at_checked(count))
            .ok_or_else(|| Error::new(ErrorKind::Truncated, self.offset + self.len()))?;
        (self.rest, self.offset) = (rest, self.offset + count);
        Ok(taken)
    }

    #[inline]
    pub fn rest(&mut self) -> &'a [u8] {
        self.offset += self.len();
        core::mem::take(&mut self.rest)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn read<T: Read<'a>>(&mut self) -> Result<T, Error> {
        T::read(self)
    }

    /// Stays in place if `read` fails.
    pub fn attempt<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<T, Error>) -> Option<T> {
        let mut ahead = *self;
        let value = read(&mut ahead).ok()?;
        *self = ahead;
        Some(value)
    }

    /// Lets `read` have the next `length` octets, which it must use up.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn within<T>(
        &mut self,
        length: usize,
        read: impl FnOnce(&mut Self) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let mut inner = self.split(length)?;
        let value = read(&mut inner)?;
        inner.finish().map(|()| value)
    }

    /// Lets `read` know the outcomes of the tests that it makes of the layout around it.
    #[inline]
    pub fn knowing<T>(&mut self, outcomes: &[(u32, bool)], read: impl FnOnce(&mut Self) -> T) -> T {
        let outside = self.surroundings;
        self.surroundings = outside.with(outcomes);
        let value = read(self);
        self.surroundings = outside;
        value
    }

    /// The contents of a choice whose `code` was gathered from several places.
    #[inline]
    pub fn selected<T: Choice<'a>>(&mut self, code: u64) -> Result<T, Error> {
        let kind = T::Kind::from_bits(code).map_err(|error| error.shifted(self.offset))?;
        T::read_contents(kind, self)
    }

    /// Passes the padding to a multiple of `octets` from `start`. Some senders leave out the last.
    #[inline]
    pub fn pad(&mut self, start: usize, octets: usize) -> Result<(), Error> {
        let length = self.offset - start;
        self.take((length.next_multiple_of(octets) - length).min(self.len())).map(drop)
    }

    /// Splits off what is left of the `total` octets that began at `start`.
    #[inline]
    pub fn confine(&mut self, start: usize, total: usize) -> Result<Self, Error> {
        let offset = self.offset;
        let left = total.checked_sub(offset - start);
        let left = left.ok_or_else(|| Error::new(ErrorKind::BadLength, offset))?;
        self.split(left)
    }

    #[inline]
    pub fn finish(&self) -> Result<(), Error> {
        ensure(self.is_empty(), ErrorKind::TrailingOctets, self.offset)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn word(&mut self, octets: usize, order: Order) -> Result<Word, Error> {
        let offset = self.offset;
        let taken = self.take(octets)?.iter();
        let append = |value: u64, octet: &u8| (value << 8) | u64::from(*octet);
        let value = match order {
            Order::HighFirst => taken.fold(0, append),
            Order::LowFirst => taken.rfold(0, append),
        };
        Ok(Word { value, offset, octets, order })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn number<T: TryFrom<u64>>(
        &mut self,
        bits: u32,
        order: Order,
        range: core::ops::RangeInclusive<u64>,
    ) -> Result<T, Error> {
        self.word(bits.div_ceil(8) as usize, order)?.number(bits, 1, range)
    }

    #[inline]
    pub fn signed<T: TryFrom<i64>>(&mut self, bits: u32, order: Order) -> Result<T, Error> {
        self.word(bits as usize / 8, order)?.signed(bits, 1)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn code<T: Coded>(&mut self, bits: u32) -> Result<T, Error> {
        self.word(bits.div_ceil(8) as usize, Order::HighFirst)?.code(bits, 1)
    }

    /// A code written out in decimal characters.
    pub fn decimal<T: Coded>(&mut self) -> Result<T, Error> {
        let offset = self.offset;
        let count = self.rest.iter().take_while(|it| it.is_ascii_digit()).count();
        let kind = if self.is_empty() { ErrorKind::Truncated } else { ErrorKind::BadCharacter };
        ensure(count > 0, kind, offset)?;
        let append =
            |value: u64, digit: &u8| value.checked_mul(10)?.checked_add(u64::from(digit - b'0'));
        let value = self.take(count)?.iter().try_fold(0, append);
        let value = value.ok_or_else(|| Error::new(ErrorKind::OutOfRange, offset))?;
        T::from_bits(value).map_err(|error| error.shifted(offset))
    }

    pub fn literal(&mut self, text: &str) -> Result<(), Error> {
        let same = text.bytes().zip(self.rest).take_while(|(a, b)| a == *b).count();
        ensure(same == text.len().min(self.len()), ErrorKind::Unexpected, self.offset + same)?;
        self.take(text.len()).map(drop)
    }

    #[inline]
    pub fn array<const N: usize>(&mut self) -> Result<[u8; N], Error> {
        let mut array = [0; N];
        array.copy_from_slice(self.take(N)?);
        Ok(array)
    }

    #[inline]
    pub fn octets(&mut self, size: Size) -> Result<&'a [u8], Error> {
        ensure(size.contains(&self.len()), ErrorKind::BadSize, self.offset)?;
        Ok(self.rest())
    }

    /// Octets up to the first whose `bit` is as in `last`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn extension(&mut self, bit: u32, last: bool) -> Result<&'a [u8], Error> {
        let goes_on = |octet: &&u8| ((**octet >> (bit - 1)) & 1 == 1) != last;
        self.take(self.rest.iter().take_while(goes_on).count() + 1)
    }

    pub fn embedded<T: Decode<'a>>(&mut self) -> Result<T, Error> {
        let (value, rest) = T::decode_prefix(self.rest).map_err(|it| it.shifted(self.offset))?;
        self.take(self.len() - rest.len()).map(|_| value)
    }

    #[inline]
    pub fn carried<T>(&mut self) -> Result<Carried<'a, T>, Error> {
        Ok(Carried::from_octets(self.rest()))
    }

    #[inline]
    pub fn carried_list<T>(&mut self) -> Result<CarriedList<'a, T>, Error> {
        Ok(CarriedList::from_octets(self.rest()))
    }
}
