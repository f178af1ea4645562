//! The character string types (X.680 41).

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
    #[inline(always)]
    pub(super) fn coding(self) -> Coding {
        match self {
            Self::Latin1 => Coding::Latin1,
            Self::Bmp => Coding::Ucs2,
            Self::Universal => Coding::Ucs4,
            _ => Coding::Utf8,
        }
    }

    #[inline(always)]
    pub(super) fn contains(self, character: char) -> bool {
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
    #[inline(always)]
    pub(super) fn plain<'a>(self, text: &Text<'a>) -> Option<&'a [u8]> {
        let octets = text.single_octet_characters()?;
        let is_plain = match self {
            Self::Numeric => all_words(octets, are_digits),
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

#[inline(always)]
fn are_digits(word: u64) -> bool {
    // A digit becomes 0 to 9, the only values that stay below 16 when 6 is added.
    let values = word ^ (EACH_OCTET * 0x30);
    (values | values.wrapping_add(EACH_OCTET * 6)) & (EACH_OCTET * 0xf0) == 0
}

/// Tests eight octets at a time. Words may overlap or repeat an octet.
#[inline(always)]
fn all_words(octets: &[u8], test: impl Fn(u64) -> bool) -> bool {
    if let (Some(first), Some(last)) = (octets.first_chunk(), octets.last_chunk()) {
        let test = |word: &[u8; 8]| test(u64::from_ne_bytes(*word));
        test(first) & test(last) && (octets.len() <= 16 || octets.as_chunks().0.iter().all(test))
    } else if let (Some(first), Some(last)) = (octets.first_chunk(), octets.last_chunk()) {
        test(u64::from(u32::from_ne_bytes(*first)) << 32 | u64::from(u32::from_ne_bytes(*last)))
    } else {
        octets.iter().all(|&octet| test(EACH_OCTET * u64::from(octet)))
    }
}

#[cfg(test)]
mod tests {
    use super::{all_words, are_digits};

    #[test]
    fn every_octet_is_tested_at_every_place() {
        for len in 1..=25 {
            for (place, octet) in (0..len).flat_map(|place| (0..=255).map(move |it| (place, it))) {
                let mut digits = [b'9'; 25];
                digits[place] = octet;
                assert_eq!(all_words(&digits[..len], are_digits), octet.is_ascii_digit());
            }
        }
    }
}
