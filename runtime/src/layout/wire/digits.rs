//! Reading and writing strings of digits.

use super::{Reader, Size, Word, Writer, check_characters, ensure};
use crate::layout::Digits;
use crate::layout::digits::{Coded, symbols};
use crate::{Error, ErrorKind};

/// The digits that a field may hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Alphabet {
    /// All that its coding has.
    Any,
    Decimal,
}

impl Alphabet {
    /// Refuses the first of the characters at `offset` that it lacks.
    #[inline]
    fn check_ia5(self, characters: &[u8], offset: usize) -> Result<(), Error> {
        match self {
            Self::Any if characters.is_ascii() => Ok(()),
            Self::Any => {
                check_characters(characters.iter().copied(), |octet| octet.is_ascii(), offset, 1)
            }
            Self::Decimal => check_characters(
                characters.iter().copied(),
                |octet| octet.is_ascii_digit(),
                offset,
                1,
            ),
        }
    }
}

/// How digits stand in half octets, the first in the low half.
#[derive(Clone, Copy, Debug)]
pub struct Packing {
    /// Whether the values from 10 up are those of TBCD.
    pub is_telephony: bool,
    /// The highest value that is a digit.
    pub highest: u8,
    /// What fills the last octet up.
    pub filler: u8,
    /// Whether only the filler tells where the digits end.
    pub ends_at_filler: bool,
    /// Whether the first digit stands in an earlier octet.
    pub has_first_apart: bool,
}

/// What earlier bits say of how many digits a field has, with any that stands apart.
#[derive(Clone, Copy, Debug)]
pub enum DigitCount {
    Exactly(usize),
    /// They fill the rest of the input, and their number is odd if this is true.
    Odd(bool),
    /// They and any filler fill the rest of the input.
    Unknown,
}

impl Packing {
    #[inline]
    const fn plain(alphabet: Alphabet) -> Self {
        let highest = if matches!(alphabet, Alphabet::Decimal) { 9 } else { 15 };
        Self {
            is_telephony: false,
            highest,
            filler: 0,
            ends_at_filler: false,
            has_first_apart: false,
        }
    }

    #[inline]
    fn value(self, digit: u8) -> Option<u8> {
        let value = match digit {
            b'0'..=b'9' => digit - b'0',
            _ if self.is_telephony => {
                symbols(true).iter().position(|symbol| *symbol == digit)? as u8
            }
            _ => char::from(digit).to_digit(16)? as u8,
        };
        (value <= self.highest).then_some(value)
    }
}

impl Word {
    /// Sets four bits to the first of `digits`.
    pub fn set_first_digit(
        &mut self,
        low: u32,
        digits: Digits,
        packing: Packing,
    ) -> Result<(), Error> {
        let first =
            digits.ascii().next().ok_or_else(|| Error::new(ErrorKind::BadSize, self.offset))?;
        let value =
            packing.value(first).ok_or_else(|| Error::new(ErrorKind::BadCharacter, self.offset))?;
        self.set(low, value.into());
        Ok(())
    }
}

impl<'a> Reader<'a> {
    /// How many BCD digits the rest holds.
    #[inline]
    pub fn half_octets(&self, odd: bool) -> usize {
        (self.len() * 2).saturating_sub(odd.into())
    }

    #[inline]
    pub fn ia5(
        &mut self,
        count: usize,
        alphabet: Alphabet,
        size: Size,
    ) -> Result<Digits<'a>, Error> {
        let offset = self.position();
        ensure(size.contains(&count), ErrorKind::BadSize, offset)?;
        let text = self.take(count)?;
        alphabet.check_ia5(text, offset).map(|()| Digits(Coded::Text(text)))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn bcd(
        &mut self,
        count: usize,
        alphabet: Alphabet,
        size: Size,
    ) -> Result<Digits<'a>, Error> {
        self.packed(None, DigitCount::Exactly(count), Packing::plain(alphabet), size)
    }

    /// How many digits there are, with any that stands apart.
    #[inline]
    pub fn digit_count(&self, count: DigitCount, packing: Packing) -> usize {
        let apart = usize::from(packing.has_first_apart);
        match count {
            DigitCount::Exactly(count) => count,
            DigitCount::Odd(is_odd) => apart + self.half_octets(is_odd != packing.has_first_apart),
            DigitCount::Unknown => {
                let halves =
                    self.ahead().rest().iter().rev().flat_map(|octet| [octet >> 4, octet & 0xF]);
                apart + self.len() * 2 - halves.take_while(|half| *half == packing.filler).count()
            }
        }
    }

    /// Digits in half octets, after any `first` from an earlier octet.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn packed(
        &mut self,
        first: Option<u8>,
        count: DigitCount,
        packing: Packing,
        size: Size,
    ) -> Result<Digits<'a>, Error> {
        let (offset, total) = (self.position(), self.digit_count(count, packing));
        ensure(size.contains(&total), ErrorKind::BadSize, offset)?;
        let here = total.checked_sub(first.is_some().into());
        let here = here.ok_or_else(|| Error::new(ErrorKind::BadSize, offset))?;
        let octets = self.take(here.div_ceil(2))?;
        if let DigitCount::Unknown = count {
            self.rest();
        }
        let is_telephony = packing.is_telephony;
        let digits = Digits(Coded::Packed { octets, odd: here % 2 == 1, first, is_telephony });
        if packing.highest < 15 {
            check_characters(digits.ascii(), |digit| packing.value(digit).is_some(), offset, 2)?;
        }
        Ok(digits)
    }

    /// The `count` digits in `halves`, the first in the lowest bits. The last is none if it is the
    /// `filler`.
    #[inline]
    pub fn gathered(halves: u64, count: u8, filler: Option<u8>) -> Digits<'a> {
        let is_short = filler == Some((halves >> (4 * (count - 1))) as u8);
        Digits(Coded::Gathered { halves, count: count - u8::from(is_short) })
    }
}

impl Writer<'_> {
    #[inline]
    pub fn ia5(&mut self, digits: Digits, alphabet: Alphabet, size: Size) -> Result<(), Error> {
        ensure(size.contains(&digits.len()), ErrorKind::BadSize, self.position)?;
        let Coded::Text(text) = digits.0 else {
            let start = self.position;
            self.check_first_character(digits.ascii().next())?;
            for (at, digit) in digits.ascii().enumerate() {
                alphabet.check_ia5(&[digit], start + at)?;
                self.put(&[digit]);
            }
            return Ok(());
        };
        alphabet.check_ia5(text, self.position)?;
        self.check_first_character(text.first().copied()).map(|()| self.put(text))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn bcd(&mut self, digits: Digits, alphabet: Alphabet, size: Size) -> Result<(), Error> {
        self.packed(digits, Packing::plain(alphabet), size)
    }

    /// The filler is always the spec's, whatever a decoded value came with.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn packed(&mut self, digits: Digits, packing: Packing, size: Size) -> Result<(), Error> {
        ensure(size.contains(&digits.len()), ErrorKind::BadSize, self.position)?;
        let apart = packing.has_first_apart.into();
        match digits.0 {
            Coded::Text(text) => self.pack(text.iter().copied().skip(apart), packing),
            _ => self.pack(digits.ascii().skip(apart), packing),
        }
    }

    #[inline]
    fn pack(
        &mut self,
        mut digits: impl Iterator<Item = u8>,
        packing: Packing,
    ) -> Result<(), Error> {
        let mut last = None;
        while let Some(first) = digits.next() {
            let value = |digit| {
                packing
                    .value(digit)
                    .ok_or_else(|| Error::new(ErrorKind::BadCharacter, self.position))
            };
            let (low, high) = (value(first)?, digits.next().map(value).transpose()?);
            self.put(&[high.unwrap_or(packing.filler) << 4 | low]);
            last = high.or(Some(low));
        }
        let is_lost = packing.ends_at_filler && last == Some(packing.filler);
        ensure(!is_lost, ErrorKind::BadCharacter, self.position.saturating_sub(1))
    }

    /// The reverse of [`Reader::gathered`].
    pub fn scattered(&self, digits: Digits, count: u8, filler: Option<u8>) -> Result<u64, Error> {
        let count = usize::from(count);
        let is_short = filler.is_some() && digits.len() + 1 == count;
        ensure(is_short || digits.len() == count, ErrorKind::BadSize, self.position)?;
        let mut halves =
            filler.filter(|_| is_short).map_or(0, |filler| u64::from(filler) << (4 * (count - 1)));
        for (at, digit) in digits.ascii().enumerate() {
            let half = Packing::plain(Alphabet::Any).value(digit);
            let half = half.filter(|half| at + 1 < count || Some(*half) != filler);
            let half = half.ok_or_else(|| Error::new(ErrorKind::BadCharacter, self.position))?;
            halves |= u64::from(half) << (4 * at);
        }
        Ok(halves)
    }
}
