//! The character string types (X.680 41).

use core::hint::cold_path;

use crate::value::text::{Coding, Text};

/// The characters of a string type, and how they become octets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Charset {
    /// Digits and space.
    Numeric,
    /// Letters, digits, space and `'()+,-./:=?`.
    Printable,
    /// ASCII without control characters.
    Visible,
    /// ASCII.
    Ia5,
    /// Any octet, shown as the Latin-1 character. Escape sequences are not interpreted.
    Latin1,
    /// Unicode as UTF-8.
    Utf8,
    /// The basic multilingual plane, in two octets each.
    Bmp,
    /// Unicode, in four octets each.
    Universal,
}

impl Charset {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn coding(self) -> Coding {
        match self {
            Self::Latin1 => Coding::Latin1,
            Self::Bmp => Coding::Ucs2,
            Self::Universal => Coding::Ucs4,
            _ => Coding::Utf8,
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn is_ascii(self) -> bool {
        matches!(self, Self::Numeric | Self::Printable | Self::Visible | Self::Ia5)
    }

    /// Whether `character` is one of this set.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn contains(self, character: char) -> bool {
        match self {
            Self::Numeric => matches!(character, '0'..='9' | ' '),
            Self::Printable => {
                matches!(character, 'A'..='Z' | 'a'..='z' | '+'..=':' | '\''..=')' | ' ' | '=' | '?')
            }
            Self::Visible => matches!(character, ' '..='~'),
            Self::Ia5 => character.is_ascii(),
            Self::Latin1 => character <= '\u{ff}',
            Self::Bmp => character <= '\u{ffff}',
            Self::Utf8 | Self::Universal => true,
        }
    }

    /// The octets of `text`, if a quick look shows that each is one character of this set.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn plain<'a>(self, text: &Text<'a>) -> Option<&'a [u8]> {
        let octets = match self {
            Self::Latin1 => {
                text.whole_as(Coding::Latin1).or_else(|| text.whole_as(Coding::Utf8))?
            }
            _ => text.whole_as(Coding::Utf8)?,
        };
        let is_plain = match self {
            Self::Numeric => are_digits(octets),
            Self::Ia5 | Self::Latin1 | Self::Utf8 => octets.is_ascii(),
            Self::Printable | Self::Visible => octets.iter().all(|&it| self.contains(it.into())),
            Self::Bmp | Self::Universal => false,
        };
        is_plain.then_some(octets)
    }

    /// How many characters `text` has, if all are well formed, of this set and `permitted`.
    #[cold]
    #[inline(never)]
    pub(super) fn count(self, text: Text, permitted: &dyn Fn(char) -> bool) -> Option<usize> {
        text.decoded().try_fold(0, |count, character| {
            character.filter(|&it| self.contains(it) && permitted(it)).map(|_| count + 1)
        })
    }
}

const EACH_OCTET: u64 = u64::MAX / 0xff;

/// Tests eight octets at a time. The words may overlap, or repeat an octet.
#[cfg_attr(not(debug_assertions), inline(always))]
fn are_digits(octets: &[u8]) -> bool {
    // Neither result has a top bit set just if every octet is from 0x30 to 0x39.
    let strays =
        |word: u64| word.wrapping_sub(EACH_OCTET * 0x30) | word.wrapping_add(EACH_OCTET * 0x46);
    let word = |octets: &[u8; 8]| strays(u64::from_ne_bytes(*octets));
    let found = if let (Some(first), Some(last)) = (octets.first_chunk(), octets.last_chunk()) {
        let mut found = word(first) | word(last);
        if octets.len() > 16 {
            cold_path();
            found = octets.as_chunks().0.iter().map(word).fold(found, |found, more| found | more);
        }
        found
    } else if let (Some(first), Some(last)) = (octets.first_chunk(), octets.last_chunk()) {
        strays(u64::from(u32::from_ne_bytes(*first)) << 32 | u64::from(u32::from_ne_bytes(*last)))
    } else {
        return octets.iter().all(u8::is_ascii_digit);
    };
    found & (EACH_OCTET * 0x80) == 0
}

#[cfg(test)]
mod tests {
    use super::are_digits;

    #[test]
    fn every_octet_is_tested_at_every_place() {
        for len in 1..=25 {
            for (place, octet) in (0..len).flat_map(|place| (0..=255).map(move |it| (place, it))) {
                let mut digits = [b'9'; 25];
                digits[place] = octet;
                assert_eq!(are_digits(&digits[..len]), octet.is_ascii_digit());
            }
        }
    }
}
