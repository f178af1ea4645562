//! The character string and time types.

use core::fmt::{self, Write};
use core::hash::{Hash, Hasher};
use core::hint::cold_path;
use core::iter;

use super::octets::{Form, Octets};

/// How characters become octets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Coding {
    Utf8,
    Latin1,
    Ucs2,
    Ucs4,
}

impl Coding {
    pub(crate) fn encode(self, character: char, scratch: &mut [u8; 4]) -> &[u8] {
        *scratch = u32::from(character).to_be_bytes();
        match self {
            Self::Utf8 => character.encode_utf8(scratch).as_bytes(),
            Self::Latin1 => &scratch[3..],
            Self::Ucs2 => &scratch[2..],
            Self::Ucs4 => scratch,
        }
    }

    fn decode(self, first: u8, rest: &mut impl Iterator<Item = u8>) -> Option<char> {
        let len = match self {
            Self::Utf8 => first.leading_ones().max(1) as usize,
            Self::Latin1 => 1,
            Self::Ucs2 => 2,
            Self::Ucs4 => 4,
        };
        let mut scratch = [first; 4];
        let octets = scratch.get_mut(..len)?;
        for octet in &mut octets[1..] {
            *octet = rest.next()?;
        }
        match self {
            Self::Utf8 => str::from_utf8(octets).ok()?.chars().next(),
            _ => char::from_u32(octets.iter().fold(0, |sum, &octet| sum << 8 | u32::from(octet))),
        }
    }
}

/// Borrowed characters, in whatever form they were sent.
///
/// They compare and display as text. Encoding converts them to the form of the field's type.
#[derive(Clone, Copy)]
pub struct Text<'a> {
    contents: &'a [u8],
    form: Form,
    coding: Coding,
}

impl<'a> Text<'a> {
    /// Borrows `text`.
    #[inline]
    pub const fn new(text: &'a str) -> Self {
        Self::checked(text.as_bytes(), Form::Whole, Coding::Utf8)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) const fn checked(contents: &'a [u8], form: Form, coding: Coding) -> Self {
        Self { contents, form, coding }
    }

    /// The text, unless it was sent in segments or in a form that is not also UTF-8.
    #[inline]
    pub fn as_str(&self) -> Option<&'a str> {
        let ascii = self.whole_as(Coding::Latin1).filter(|octets| octets.is_ascii());
        str::from_utf8(self.whole_as(Coding::Utf8).or(ascii)?).ok()
    }

    /// The octets as they were sent or given.
    #[inline]
    pub fn octets(&self) -> Octets<'a> {
        Octets::checked(self.contents, self.form)
    }

    /// Each character in turn.
    pub fn chars(&self) -> impl Iterator<Item = char> + Clone + use<'a> {
        self.decoded().flatten()
    }

    /// Whether there is no character.
    pub fn is_empty(&self) -> bool {
        self.octets().is_empty()
    }

    /// The octets, if they lie side by side in this `coding`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn whole_as(&self, coding: Coding) -> Option<&'a [u8]> {
        if [self.form as u8, self.coding as u8] != [Form::Whole as u8, coding as u8] {
            cold_path();
            return None;
        }
        Some(self.contents)
    }

    /// Each character, or `None` for a malformed one.
    pub(crate) fn decoded(&self) -> impl Iterator<Item = Option<char>> + Clone + use<'a> {
        let (mut octets, coding) = (self.octets().iter(), self.coding);
        iter::from_fn(move || Some(coding.decode(octets.next()?, &mut octets)))
    }
}

impl Default for Text<'_> {
    fn default() -> Self {
        Self::new("")
    }
}

impl<'a> From<&'a str> for Text<'a> {
    #[inline]
    fn from(text: &'a str) -> Self {
        Self::new(text)
    }
}

impl PartialEq for Text<'_> {
    fn eq(&self, other: &Self) -> bool {
        if self.coding == other.coding {
            self.octets() == other.octets()
        } else {
            self.chars().eq(other.chars())
        }
    }
}

impl Eq for Text<'_> {}

impl PartialEq<&str> for Text<'_> {
    fn eq(&self, other: &&str) -> bool {
        *self == Text::new(other)
    }
}

impl Hash for Text<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.chars().for_each(|character| character.hash(state));
        u32::MAX.hash(state);
    }
}

impl fmt::Display for Text<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.as_str() {
            Some(text) => f.pad(text),
            None => self.chars().try_for_each(|character| f.write_char(character)),
        }
    }
}

impl fmt::Debug for Text<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_char('"')?;
        self.chars().flat_map(char::escape_debug).try_for_each(|it| f.write_char(it))?;
        f.write_char('"')
    }
}
