//! Writing the fields of a layout.

use core::ops::RangeInclusive;

use super::framing::Codesets;
use super::{Boundary, Coded, OctetSet, Order, Size, Surroundings, Word, Write, ensure};
use crate::layout::carried::{Held, Load};
use crate::layout::{Carried, CarriedList};
use crate::{Encode, Error, ErrorKind};

/// Goes on counting when the buffer is full, so that one pass serves to write and to measure.
#[derive(Debug)]
pub struct Writer<'b> {
    pub(super) buffer: &'b mut [u8],
    pub(super) position: usize,
    pub(super) boundary: Option<Boundary>,
    pub surroundings: Surroundings,
    pub(super) codesets: Codesets,
}

/// All that a [`Writer`] knows, apart from its buffer.
#[derive(Clone, Copy, Debug, Default)]
pub struct Progress {
    pub position: usize,
    boundary: Option<Boundary>,
    pub surroundings: Surroundings,
    codesets: Codesets,
}

impl<'b> Writer<'b> {
    /// Goes on in a buffer that holds what was written so far, and that may have grown since.
    #[inline]
    pub fn resume(buffer: &'b mut [u8], progress: Progress) -> Self {
        let Progress { position, boundary, surroundings, codesets } = progress;
        Self { buffer, position, boundary, surroundings, codesets }
    }

    pub fn progress(&self) -> Progress {
        let &Self { position, boundary, surroundings, codesets, .. } = self;
        Progress { position, boundary, surroundings, codesets }
    }

    #[inline]
    pub(super) fn new(buffer: &'b mut [u8]) -> Self {
        Self::resume(buffer, Progress::default())
    }

    #[inline]
    pub(super) fn finish(self) -> Result<usize, Error> {
        let room = self.buffer.len();
        ensure(self.position <= room, ErrorKind::BufferFull, room).map(|()| self.position)
    }

    #[inline]
    pub fn position(&self) -> usize {
        self.position
    }

    #[inline]
    pub fn put(&mut self, octets: &[u8]) {
        // Copying nothing is common, and would still be a call.
        if !octets.is_empty()
            && let Some(place) = self.room(octets.len())
        {
            place.copy_from_slice(octets);
        }
    }

    /// Takes the next `count` octets, and gives them if the buffer has them.
    #[inline]
    pub(super) fn room(&mut self, count: usize) -> Option<&mut [u8]> {
        self.position += count;
        self.buffer.get_mut(self.position - count..self.position)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn write(&mut self, value: &impl Write) -> Result<(), Error> {
        value.write(self)
    }

    /// Leaves room for a word, which `store` fills in.
    #[inline]
    pub fn word(&mut self, octets: usize, order: Order) -> Word {
        self.position += octets;
        Word { value: 0, offset: self.position - octets, octets, order }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn store(&mut self, word: Word) {
        if let Some(place) = self.buffer.get_mut(word.offset..word.offset + word.octets) {
            for (at, octet) in place.iter_mut().enumerate() {
                let below = if word.order == Order::HighFirst { word.octets - 1 - at } else { at };
                *octet = (word.value >> (8 * below)) as u8;
            }
        }
    }

    #[inline]
    pub fn spare(&mut self, octets: usize) {
        (0..octets).for_each(|_| self.put(&[0]));
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn number(
        &mut self,
        value: impl Into<u64>,
        bits: u32,
        order: Order,
        range: RangeInclusive<u64>,
    ) -> Result<(), Error> {
        let mut word = self.word(bits.div_ceil(8) as usize, order);
        word.set_number(1, value, range).map(|()| self.store(word))
    }

    #[inline]
    pub fn signed(&mut self, value: impl Into<i64>, bits: u32, order: Order) -> Result<(), Error> {
        let mut word = self.word(bits as usize / 8, order);
        word.set_signed(bits, 1, value).map(|()| self.store(word))
    }

    /// The `bits` bits of a number that goes into several places.
    #[inline]
    pub fn split(&self, value: impl Into<u64>, bits: u32) -> Result<u64, Error> {
        let value = value.into();
        ensure(value.unbounded_shr(bits) == 0, ErrorKind::OutOfRange, self.position).map(|()| value)
    }

    /// The bits of a code that goes into several places.
    #[inline]
    pub fn split_code(&self, value: impl Coded) -> Result<u64, Error> {
        value.checked_bits(self.position)
    }

    /// Pads what was written from `start` to a multiple of `octets`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn pad(&mut self, start: usize, octets: usize) {
        let length = self.position - start;
        self.spare(length.next_multiple_of(octets) - length);
    }

    /// Lets `write` know the outcomes of the tests that it makes of the layout around it.
    #[inline]
    pub fn knowing<T>(
        &mut self,
        outcomes: &[(u32, bool)],
        write: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let outside = self.surroundings;
        self.surroundings = outside.with(outcomes);
        let outcome = write(self);
        self.surroundings = outside;
        outcome
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn code(&mut self, value: impl Coded, bits: u32) -> Result<(), Error> {
        let mut word = self.word(bits.div_ceil(8) as usize, Order::HighFirst);
        word.set_code(1, value).map(|()| self.store(word))
    }

    pub fn decimal(&mut self, value: impl Coded) -> Result<(), Error> {
        let value = value.checked_bits(self.position)?;
        for power in (0..=value.checked_ilog10().unwrap_or(0)).rev() {
            self.put(&[b'0' + (value / 10_u64.pow(power) % 10) as u8]);
        }
        self.forbid(OctetSet::DIGITS, ErrorKind::BadCharacter);
        Ok(())
    }

    /// Refuses a conditional field that is there when it should not be, or the reverse.
    #[inline]
    pub fn expect_presence(&self, present: bool, due: bool) -> Result<(), Error> {
        let kind = if due { ErrorKind::Missing } else { ErrorKind::Unexpected };
        ensure(present == due, kind, self.position)
    }

    #[inline]
    pub fn allow_presence(&self, present: bool, allowed: bool) -> Result<(), Error> {
        ensure(allowed || !present, ErrorKind::Unexpected, self.position)
    }

    #[inline]
    pub fn octets(&mut self, octets: &[u8], size: Size) -> Result<(), Error> {
        ensure(size.contains(&octets.len()), ErrorKind::BadSize, self.position)?;
        self.put(octets);
        Ok(())
    }

    #[inline]
    pub fn extension(&mut self, octets: &[u8], bit: u32, last: bool) -> Result<(), Error> {
        let end = octets.iter().position(|octet| ((octet >> (bit - 1)) & 1 == 1) == last);
        let ends_there = end.is_some_and(|end| end + 1 == octets.len());
        ensure(ends_there, ErrorKind::BadContents, self.position).map(|()| self.put(octets))
    }

    pub fn embedded(&mut self, value: &impl Encode) -> Result<(), Error> {
        let room = self.buffer.get_mut(self.position..).unwrap_or_default();
        self.position += match value.encode(room) {
            Ok(length) => length,
            Err(error) if error.kind() == ErrorKind::BufferFull => value.encoded_len(),
            Err(error) => return Err(error.shifted(self.position)),
        };
        Ok(())
    }

    pub fn carried<T: Encode>(&mut self, carried: &Carried<T>) -> Result<(), Error> {
        match carried.0 {
            Load::Octets(octets) | Load::Opaque(octets) => self.octets(octets, super::ANY_SIZE),
            Load::Value(value) => self.embedded(value),
        }
    }

    pub fn carried_list<T: Encode>(&mut self, list: &CarriedList<T>) -> Result<(), Error> {
        match list.0 {
            Held::Octets(octets) => self.octets(octets, super::ANY_SIZE),
            Held::Values(values) => values.iter().try_for_each(|value| self.embedded(value)),
        }
    }
}
