//! The character string types (X.680 41).

use crate::value::scan::{are_digits, are_visible};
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
            Self::Visible => are_visible(octets),
            Self::Printable => octets.iter().all(|&octet| self.contains(octet.into())),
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
