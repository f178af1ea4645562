//! Digit strings, whichever way they are coded.

use core::fmt::{self, Write};
use core::hash::{Hash, Hasher};
use core::ops::Range;

use crate::{Error, ErrorKind};

/// The character for each value of half an octet.
#[inline]
pub(super) fn symbols(is_telephony: bool) -> &'static [u8; 16] {
    if is_telephony { b"0123456789*#abcf" } else { b"0123456789ABCDEF" }
}

/// A string of digits, held as text or as decoded BCD.
///
/// Either form may go into a field of either coding. The BCD values 10 to 15 are `A` to `F`, and
/// the TBCD values 10 to 14 are `*`, `#`, `a`, `b` and `c`.
///
/// ```
/// use ringback_runtime::layout::Digits;
///
/// let number = Digits::new("02079460002");
/// assert_eq!(number.len(), 11);
/// assert_eq!(number.copy_to(&mut [0; 20]), Ok("02079460002"));
/// ```
#[derive(Clone, Copy)]
pub struct Digits<'a>(pub(super) Coded<'a>);

#[derive(Clone, Copy)]
pub(super) enum Coded<'a> {
    Text(&'a [u8]),
    /// Two to an octet, the first in the low half. If `odd`, the last half is filler.
    Packed {
        octets: &'a [u8],
        odd: bool,
        /// A digit before those, from an earlier octet.
        first: Option<u8>,
        is_telephony: bool,
    },
    /// Gathered from several places, the first in the lowest four bits.
    Gathered {
        halves: u64,
        count: u8,
    },
}

impl<'a> Digits<'a> {
    /// The digits of `text`. A character that the field cannot hold is refused on encoding.
    pub const fn new(text: &'a str) -> Self {
        Self(Coded::Text(text.as_bytes()))
    }

    /// How many digits there are.
    #[inline]
    pub const fn len(&self) -> usize {
        match self.0 {
            Coded::Text(text) => text.len(),
            Coded::Packed { octets, odd, first, .. } => {
                (octets.len() * 2).saturating_sub(odd as usize) + first.is_some() as usize
            }
            Coded::Gathered { count, .. } => count as usize,
        }
    }

    /// Whether there is no digit.
    #[inline]
    pub const fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The digits, first to last.
    #[inline]
    pub fn chars(&self) -> impl ExactSizeIterator<Item = char> + Clone + use<'a> {
        self.ascii().map(char::from)
    }

    /// Writes the digits as text at the start of `buffer`.
    pub fn copy_to<'b>(&self, buffer: &'b mut [u8]) -> Result<&'b str, Error> {
        let room = buffer.len();
        let text =
            buffer.get_mut(..self.len()).ok_or_else(|| Error::new(ErrorKind::BufferFull, room))?;
        text.iter_mut().zip(self.ascii()).for_each(|(place, digit)| *place = digit);
        str::from_utf8(text).map_err(|it| Error::new(ErrorKind::BadCharacter, it.valid_up_to()))
    }

    #[inline]
    pub(super) fn ascii(&self) -> Ascii<'a> {
        Ascii { coded: self.0, places: 0..self.len() }
    }
}

/// The characters of some [`Digits`].
#[derive(Clone)]
pub(super) struct Ascii<'a> {
    coded: Coded<'a>,
    places: Range<usize>,
}

impl Iterator for Ascii<'_> {
    type Item = u8;

    #[inline]
    fn next(&mut self) -> Option<u8> {
        self.places.next().map(|at| self.coded.character(at))
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        self.places.size_hint()
    }

    /// Each common form gets a loop of its own, which does not ask for the form again.
    #[inline]
    fn fold<B, F: FnMut(B, u8) -> B>(self, start: B, step: F) -> B {
        match self.coded {
            Coded::Text(text) => text[self.places].iter().copied().fold(start, step),
            Coded::Packed { octets, first: None, is_telephony, .. } => {
                self.places.map(|at| symbols(is_telephony)[half(octets, at)]).fold(start, step)
            }
            coded => self.places.map(|at| coded.character(at)).fold(start, step),
        }
    }
}

impl ExactSizeIterator for Ascii<'_> {}

impl Coded<'_> {
    #[inline]
    fn character(self, at: usize) -> u8 {
        match self {
            Self::Text(text) => text[at],
            Self::Packed { first: Some(first), is_telephony, .. } if at == 0 => {
                symbols(is_telephony)[usize::from(first & 0xF)]
            }
            Self::Packed { octets, first, is_telephony, .. } => {
                symbols(is_telephony)[half(octets, at - usize::from(first.is_some()))]
            }
            Self::Gathered { halves, .. } => symbols(false)[(halves >> (at * 4)) as usize & 0xF],
        }
    }
}

#[inline]
fn half(octets: &[u8], at: usize) -> usize {
    usize::from(octets[at / 2] >> (at % 2 * 4) & 0xF)
}

impl Default for Digits<'_> {
    fn default() -> Self {
        Self::new("")
    }
}

impl<'a> From<&'a str> for Digits<'a> {
    fn from(text: &'a str) -> Self {
        Self::new(text)
    }
}

impl PartialEq for Digits<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.ascii().eq(other.ascii())
    }
}

impl Eq for Digits<'_> {}

impl Hash for Digits<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.len().hash(state);
        self.ascii().for_each(|digit| state.write_u8(digit));
    }
}

impl PartialEq<&str> for Digits<'_> {
    fn eq(&self, text: &&str) -> bool {
        self.ascii().eq(text.bytes())
    }
}

impl fmt::Display for Digits<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.copy_to(&mut [0; 32]) {
            Ok(text) => f.pad(text),
            Err(_) => self.chars().try_for_each(|digit| f.write_char(digit)),
        }
    }
}

impl fmt::Debug for Digits<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_char('"')?;
        self.chars().try_for_each(|digit| write!(f, "{}", digit.escape_debug()))?;
        f.write_char('"')
    }
}
