//! Writing the fields of a layout.

use core::ops::RangeInclusive;

use super::framing::Codesets;
use super::{Alphabet, Coded, Order, Size, Word, Write, check_characters, ensure};
use crate::layout::carried::Load;
use crate::layout::list::Held;
use crate::layout::{Carried, CarriedList, Digits, List, digits};
use crate::{Encode, Error, ErrorKind};

/// Goes on counting when the buffer is full, so that one pass serves to write and to measure.
#[derive(Debug)]
pub struct Writer<'b> {
    buffer: &'b mut [u8],
    position: usize,
    /// Where the last decimal number ends. A digit there would be read as a part of it.
    decimal_end: Option<usize>,
    pub(super) codesets: Codesets,
}

/// All that a [`Writer`] knows, apart from its buffer.
#[derive(Clone, Copy, Debug, Default)]
pub struct Progress {
    pub position: usize,
    decimal_end: Option<usize>,
    pub codesets: Codesets,
}

impl<'b> Writer<'b> {
    /// Goes on in a buffer that holds what was written so far, and that may have grown since.
    pub fn resume(buffer: &'b mut [u8], progress: Progress) -> Self {
        let Progress { position, decimal_end, codesets } = progress;
        Self { buffer, position, decimal_end, codesets }
    }

    pub fn progress(&self) -> Progress {
        Progress { position: self.position, decimal_end: self.decimal_end, codesets: self.codesets }
    }

    #[inline]
    pub(super) fn new(buffer: &'b mut [u8]) -> Self {
        Self { buffer, position: 0, decimal_end: None, codesets: Codesets::default() }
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
        let start = self.position;
        self.position += octets.len();
        if let Some(place) = self.buffer.get_mut(start..self.position) {
            place.copy_from_slice(octets);
        }
    }

    #[inline]
    pub fn write(&mut self, value: &impl Write) -> Result<(), Error> {
        value.write(self)
    }

    /// Leaves room for a word, which `store` fills in.
    #[inline]
    pub fn word(&mut self, octets: usize, order: Order) -> Word {
        self.position += octets;
        Word { value: 0, offset: self.position - octets, octets, order }
    }

    #[inline]
    pub fn store(&mut self, word: Word) {
        if let Some(place) = self.buffer.get_mut(word.offset..word.offset + word.octets) {
            place.copy_from_slice(&word.value.to_le_bytes()[..word.octets]);
            if word.order == Order::HighFirst {
                place.reverse();
            }
        }
    }

    #[inline]
    pub fn spare(&mut self, octets: usize) {
        (0..octets).for_each(|_| self.put(&[0]));
    }

    #[inline]
    pub fn number(
        &mut self,
        value: impl Into<u64>,
        bits: u32,
        order: Order,
        range: RangeInclusive<u64>,
    ) -> Result<(), Error> {
        let mut word = self.word(bits as usize / 8, order);
        word.set_number(1, value, range).map(|()| self.store(word))
    }

    #[inline]
    pub fn code(&mut self, value: impl Coded, bits: u32) -> Result<(), Error> {
        let mut word = self.word(bits as usize / 8, Order::HighFirst);
        word.set_code(1, value).map(|()| self.store(word))
    }

    pub fn decimal(&mut self, value: impl Coded) -> Result<(), Error> {
        let value = value.checked_bits(self.position)?;
        for power in (0..=value.checked_ilog10().unwrap_or(0)).rev() {
            self.put(&[b'0' + (value / 10_u64.pow(power) % 10) as u8]);
        }
        self.decimal_end = Some(self.position);
        Ok(())
    }

    fn check_after_decimal(&self, first: Option<u8>) -> Result<(), Error> {
        let runs_on =
            self.decimal_end == Some(self.position) && first.is_some_and(|it| it.is_ascii_digit());
        ensure(!runs_on, ErrorKind::BadCharacter, self.position)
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

    /// The place of an optional field, if it is `absent`.
    #[inline]
    pub fn gap(&self, absent: bool) -> Option<usize> {
        absent.then_some(self.position)
    }

    /// Refuses what was written at `gap`, if it would be read as the field that has this `start`.
    pub fn check_gap(&self, gap: Option<usize>, (mask, bits): (u8, u8)) -> Result<(), Error> {
        let Some(gap) = gap.filter(|gap| *gap < self.position) else { return Ok(()) };
        ensure(self.buffer.get(gap).is_none_or(|it| it & mask != bits), ErrorKind::Missing, gap)
    }

    #[inline]
    pub fn octets(&mut self, octets: &[u8], size: Size) -> Result<(), Error> {
        ensure(size.contains(&octets.len()), ErrorKind::BadSize, self.position)?;
        self.put(octets);
        Ok(())
    }

    pub fn extension(&mut self, octets: &[u8], bit: u32, last: bool) -> Result<(), Error> {
        let end = octets.iter().position(|octet| ((octet >> (bit - 1)) & 1 == 1) == last);
        let ends_there = end.is_some_and(|end| end + 1 == octets.len());
        ensure(ends_there, ErrorKind::BadContents, self.position).map(|()| self.put(octets))
    }

    pub fn text(&mut self, text: &str, stops: &str, size: Size) -> Result<(), Error> {
        let permitted = |it: u8| it.is_ascii() && !stops.as_bytes().contains(&it);
        check_characters(text.bytes(), permitted, self.position, 1)?;
        self.check_after_decimal(text.bytes().next())?;
        self.octets(text.as_bytes(), size)
    }

    pub fn ia5(&mut self, digits: Digits, alphabet: Alphabet, size: Size) -> Result<(), Error> {
        ensure(size.contains(&digits.len()), ErrorKind::BadSize, self.position)?;
        check_characters(digits.ascii(), |it| alphabet.has_ia5(it), self.position, 1)?;
        self.check_after_decimal(digits.ascii().next())?;
        digits.ascii().for_each(|digit| self.put(&[digit]));
        Ok(())
    }

    pub fn bcd(&mut self, digits: Digits, alphabet: Alphabet, size: Size) -> Result<(), Error> {
        ensure(size.contains(&digits.len()), ErrorKind::BadSize, self.position)?;
        let radix = if alphabet == Alphabet::Decimal { 10 } else { 16 };
        let value = |digit: u8| char::from(digit).to_digit(radix);
        check_characters(digits.ascii(), |it| value(it).is_some(), self.position, 2)?;
        match digits.0 {
            digits::Coded::Packed { octets, .. } => self.put(octets),
            digits::Coded::Text(text) => {
                for pair in text.chunks(2) {
                    let halves = pair.iter().filter_map(|digit| value(*digit));
                    self.put(&[halves.rfold(0, |octet, half| (octet << 4) | half as u8)]);
                }
            }
        }
        Ok(())
    }

    pub fn list<T: Write>(&mut self, list: &List<T>, end: Option<u8>) -> Result<(), Error> {
        match list.0 {
            Held::Octets(octets) => self.put(octets),
            Held::Values(values) => {
                let outer = core::mem::take(&mut self.codesets);
                for value in values {
                    let start = self.position;
                    value.write(self)?;
                    self.check_item(start, end)?;
                }
                self.codesets = outer;
            }
        }
        self.put(end.as_slice());
        Ok(())
    }

    /// Refuses the item that was written from `start`, if it would be read as its list's `end`.
    #[inline]
    pub fn check_item(&self, start: usize, end: Option<u8>) -> Result<(), Error> {
        let written = self.buffer.get(start..self.position);
        let ends_early = end.is_some() && written.and_then(<[_]>::first) == end.as_ref();
        ensure(!ends_early, ErrorKind::Unexpected, start)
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
