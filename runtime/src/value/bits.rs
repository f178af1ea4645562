//! BIT STRING.

use core::fmt::{self, Write};
use core::hash::{Hash, Hasher};

use super::octets::Form;
use crate::ber::Segments;

/// Borrowed bits. Bit 0 is the most significant of the first octet.
///
/// They compare by value, and display as `0` and `1`.
#[derive(Clone, Copy)]
pub struct Bits<'a> {
    /// Each piece of a segmented string still starts with its count of unused bits.
    contents: &'a [u8],
    form: Form,
    /// How many of the last bits are zeros that were not sent.
    padding: u16,
    len: usize,
}

impl<'a> Bits<'a> {
    /// The first `len` bits of `octets`, or all of them if there are fewer.
    pub const fn new(octets: &'a [u8], len: usize) -> Self {
        let len = if len.div_ceil(8) > octets.len() { octets.len() * 8 } else { len };
        Self { contents: octets.split_at(len.div_ceil(8)).0, form: Form::Whole, padding: 0, len }
    }

    #[inline]
    pub(crate) fn from_contents(contents: &'a [u8], form: Form) -> Option<Self> {
        let mut len = 0_usize;
        for piece in Segments::new(contents, form) {
            let (&unused, octets) = piece.split_first()?;
            // Only the last piece may leave bits unused (X.690 8.6.4).
            (unused < 8 && len.is_multiple_of(8)).then_some(())?;
            len = len.checked_add(octets.len().checked_mul(8)?.checked_sub(unused.into())?)?;
        }
        let contents = if form == Form::Whole { contents.get(1..)? } else { contents };
        Some(Self { contents, form, padding: 0, len })
    }

    /// The same named bits with `len` of them, if only zeros at the end differ (X.680 22.7).
    #[doc(hidden)]
    pub fn resized(self, len: usize) -> Option<Self> {
        let padding = len.saturating_sub(self.len).try_into().ok()?;
        (len >= self.significant()).then_some(Self { padding, len, ..self })
    }

    /// How many bits there are up to the last 1.
    #[doc(hidden)]
    pub fn significant(&self) -> usize {
        self.iter().enumerate().filter(|(_, bit)| *bit).last().map_or(0, |(at, _)| at + 1)
    }

    /// The octets that the bits fill, and the last bits with zeros after them, if all lie side by side.
    #[inline]
    pub(crate) fn whole(&self) -> Option<(&'a [u8], Option<u8>)> {
        let (full, rest) = self.contents.split_at_checked(self.len / 8)?;
        let last = rest.first().filter(|_| !self.len.is_multiple_of(8));
        let last = last.map(|octet| octet & !(0xff >> (self.len % 8)));
        (self.form == Form::Whole && self.padding == 0).then_some((full, last))
    }

    /// How many bits there are.
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// Whether the bit at `index` is there and is 1.
    pub fn is_set(&self, index: usize) -> bool {
        let octet = match self.whole() {
            Some((full, last)) => {
                full.get(index / 8).copied().or(last.filter(|_| index / 8 == full.len()))
            }
            None => self.octets().nth(index / 8),
        };
        octet.is_some_and(|octet| octet << (index % 8) >= 0x80)
    }

    /// Each bit in turn.
    pub fn iter(&self) -> impl Iterator<Item = bool> + Clone + use<'a> {
        self.octets()
            .flat_map(|octet| (0..8).map(move |shift| octet << shift >= 0x80))
            .take(self.len)
    }

    /// The bits eight at a time, the last ones followed by zeros.
    pub fn octets(&self) -> impl Iterator<Item = u8> + Clone + use<'a> {
        let (skipped, sent) =
            (usize::from(self.form == Form::Segmented), self.len - usize::from(self.padding));
        (Segments::new(self.contents, self.form).flat_map(move |piece| piece.iter().skip(skipped)))
            .take(sent.div_ceil(8))
            .enumerate()
            .map(
                move |(at, octet)| {
                    if at < sent / 8 { *octet } else { octet & !(0xff >> (sent % 8)) }
                },
            )
            .chain(core::iter::repeat(0))
            .take(self.len.div_ceil(8))
    }
}

impl<'a> From<&'a [u8]> for Bits<'a> {
    fn from(octets: &'a [u8]) -> Self {
        Self::new(octets, usize::MAX)
    }
}

impl PartialEq for Bits<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.len == other.len && self.octets().eq(other.octets())
    }
}

impl Eq for Bits<'_> {}

impl Hash for Bits<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.len.hash(state);
        self.octets().for_each(|octet| octet.hash(state));
    }
}

impl fmt::Display for Bits<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.iter().try_for_each(|bit| f.write_char(if bit { '1' } else { '0' }))
    }
}

impl fmt::Debug for Bits<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "'{self}'B")
    }
}
