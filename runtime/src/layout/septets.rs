//! Text in the GSM 7-bit default alphabet (3GPP TS 23.038, 6.1.2 and 6.2.1).

use core::fmt::{self, Write};
use core::hash::{Hash, Hasher};
use core::iter;

use crate::{Error, ErrorKind};

/// Selects the extension table for the next septet.
const ESCAPE: u8 = 0x1B;

/// By code. An escape that leads to nothing is shown as a space.
#[rustfmt::skip]
const CHARACTERS: [char; 128] = [
    '@', '£', '$', '¥', 'è', 'é', 'ù', 'ì', 'ò', 'Ç', '\n', 'Ø', 'ø', '\r', 'Å', 'å',
    'Δ', '_', 'Φ', 'Γ', 'Λ', 'Ω', 'Π', 'Ψ', 'Σ', 'Θ', 'Ξ', ' ', 'Æ', 'æ', 'ß', 'É',
    ' ', '!', '"', '#', '¤', '%', '&', '\'', '(', ')', '*', '+', ',', '-', '.', '/',
    '0', '1', '2', '3', '4', '5', '6', '7', '8', '9', ':', ';', '<', '=', '>', '?',
    '¡', 'A', 'B', 'C', 'D', 'E', 'F', 'G', 'H', 'I', 'J', 'K', 'L', 'M', 'N', 'O',
    'P', 'Q', 'R', 'S', 'T', 'U', 'V', 'W', 'X', 'Y', 'Z', 'Ä', 'Ö', 'Ñ', 'Ü', '§',
    '¿', 'a', 'b', 'c', 'd', 'e', 'f', 'g', 'h', 'i', 'j', 'k', 'l', 'm', 'n', 'o',
    'p', 'q', 'r', 's', 't', 'u', 'v', 'w', 'x', 'y', 'z', 'ä', 'ö', 'ñ', 'ü', 'à',
];

#[rustfmt::skip]
const EXTENSION: [(u8, char); 10] = [
    (0x0A, '\x0C'), (0x14, '^'), (0x28, '{'), (0x29, '}'), (0x2F, '\\'),
    (0x3C, '['), (0x3D, '~'), (0x3E, ']'), (0x40, '|'), (0x65, '€'),
];

/// Text in the GSM 7-bit default alphabet, held as a string or as decoded septets.
///
/// ```
/// use ringback_runtime::layout::Septets;
///
/// let price = Septets::new("5 €");
/// assert_eq!((price.chars().count(), price.len()), (3, 4));
/// ```
#[derive(Clone, Copy)]
pub struct Septets<'a>(pub(super) Held<'a>);

#[derive(Clone, Copy)]
pub(super) enum Held<'a> {
    Text(&'a str),
    /// From the lowest bit of the first octet up. The last `unused` that would fit are not text.
    Packed {
        octets: &'a [u8],
        unused: u8,
    },
}

impl<'a> Septets<'a> {
    /// The characters of `text`. One that the alphabet lacks is refused on encoding.
    pub const fn new(text: &'a str) -> Self {
        Self(Held::Text(text))
    }

    /// How many septets it takes. A character of the extension table takes two.
    pub fn len(&self) -> usize {
        self.chars().map(|character| codes(character).map_or(1, Iterator::count)).sum()
    }

    /// Whether there is no character.
    pub fn is_empty(&self) -> bool {
        self.chars().next().is_none()
    }

    /// The characters, first to last.
    pub fn chars(&self) -> impl Iterator<Item = char> + Clone + use<'a> {
        let (text, octets, unused) = match self.0 {
            Held::Text(text) => (text, &[][..], 0),
            Held::Packed { octets, unused } => ("", octets, unused),
        };
        let count = (octets.len() * 8 / 7).saturating_sub(unused.into());
        let mut septets = (0..count).map(move |index| septet(octets, index));
        text.chars().chain(iter::from_fn(move || {
            let code = septets.next()?;
            let extended = if code == ESCAPE { septets.next() } else { None };
            let found = EXTENSION.iter().find(|(code, _)| Some(*code) == extended);
            // A code that the extension table lacks stands for that of the main table.
            Some(found.map_or(CHARACTERS[usize::from(extended.unwrap_or(code))], |entry| entry.1))
        }))
    }

    /// Writes the text in UTF-8 at the start of `buffer`.
    pub fn copy_to<'b>(&self, buffer: &'b mut [u8]) -> Result<&'b str, Error> {
        let (room, mut length) = (buffer.len(), 0);
        for character in self.chars() {
            let place = buffer.get_mut(length..length + character.len_utf8());
            let place = place.ok_or_else(|| Error::new(ErrorKind::BufferFull, room))?;
            length += character.encode_utf8(place).len();
        }
        str::from_utf8(&buffer[..length]).map_err(|_| Error::new(ErrorKind::BadCharacter, 0))
    }
}

/// The septet at `index`, which the caller knows `octets` to hold.
pub(super) fn septet(octets: &[u8], index: usize) -> u8 {
    let (at, shift) = (index * 7 / 8, index * 7 % 8);
    let pair = [octets[at], octets.get(at + 1).copied().unwrap_or(0)];
    (u16::from_le_bytes(pair) >> shift) as u8 & 0x7F
}

/// The one or two septets of `character`, if the alphabet has it.
pub(super) fn codes(character: char) -> Option<impl Iterator<Item = u8>> {
    // The search is from the end, so that a space is not taken for the escape.
    let (escape, code) = match CHARACTERS.iter().rposition(|known| *known == character) {
        Some(code) => (None, code as u8),
        None => (Some(ESCAPE), EXTENSION.iter().find(|(_, known)| *known == character)?.0),
    };
    Some(escape.into_iter().chain([code]))
}

impl Default for Septets<'_> {
    fn default() -> Self {
        Self::new("")
    }
}

impl<'a> From<&'a str> for Septets<'a> {
    fn from(text: &'a str) -> Self {
        Self::new(text)
    }
}

impl PartialEq for Septets<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.chars().eq(other.chars())
    }
}

impl Eq for Septets<'_> {}

impl Hash for Septets<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.chars().count().hash(state);
        self.chars().for_each(|character| character.hash(state));
    }
}

impl PartialEq<&str> for Septets<'_> {
    fn eq(&self, text: &&str) -> bool {
        self.chars().eq(text.chars())
    }
}

impl fmt::Display for Septets<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.chars().try_for_each(|character| f.write_char(character))
    }
}

impl fmt::Debug for Septets<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_char('"')?;
        self.chars().try_for_each(|character| write!(f, "{}", character.escape_debug()))?;
        f.write_char('"')
    }
}
