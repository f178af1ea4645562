//! OCTET STRING.

use core::fmt;
use core::hash::{Hash, Hasher};

use crate::ber::Segments;
use crate::{Code, Coded, Decode, Error, ErrorKind};

/// Whether a string's contents are its octets, or the encodings of its pieces.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Form {
    Whole,
    Segmented,
}

/// Borrowed octets. BER lets a sender split them, so they need not lie side by side.
///
/// They compare by value, and display as lower-case hex.
#[derive(Clone, Copy)]
pub struct Octets<'a> {
    contents: &'a [u8],
    form: Form,
}

impl<'a> Octets<'a> {
    /// Borrows `octets`.
    #[inline]
    pub const fn new(octets: &'a [u8]) -> Self {
        Self::checked(octets, Form::Whole)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) const fn checked(contents: &'a [u8], form: Form) -> Self {
        Self { contents, form }
    }

    /// The octets, unless they were sent in segments.
    #[inline]
    pub fn as_slice(&self) -> Option<&'a [u8]> {
        (self.form == Form::Whole).then_some(self.contents)
    }

    /// The octets as one slice, joined in `scratch` if they were sent in segments.
    ///
    /// Gives `None` if that is needed and `scratch` is too small.
    pub fn joined<'s>(&self, scratch: &'s mut [u8]) -> Option<&'s [u8]>
    where
        'a: 's,
    {
        self.as_slice().or_else(|| {
            let joined = scratch.get_mut(..self.len())?;
            joined.iter_mut().zip(self.iter()).for_each(|(slot, octet)| *slot = octet);
            Some(&*joined)
        })
    }

    /// The value that the octets hold. An error's offset counts from the first of them.
    ///
    /// If they were sent in segments, decode what [`joined`](Self::joined) gives instead.
    pub fn decode<T: Decode<'a>>(&self) -> Result<T, Error> {
        T::decode(self.whole()?)
    }

    /// The octets as UTF-8.
    #[doc(hidden)]
    pub fn text(&self) -> Result<&'a str, Error> {
        str::from_utf8(self.whole()?)
            .map_err(|error| Error::new(ErrorKind::BadCharacter, error.valid_up_to()))
    }

    /// The octets as what goes with `code`.
    #[doc(hidden)]
    pub fn decode_coded<T: Coded<'a>>(&self, code: Code<'a>) -> Result<T, Error> {
        T::from_parts(code, Some(self.whole()?))
    }

    fn whole(&self) -> Result<&'a [u8], Error> {
        self.as_slice().ok_or_else(|| Error::new(ErrorKind::Segmented, 0))
    }

    /// How many octets there are.
    #[inline]
    pub fn len(&self) -> usize {
        self.as_slice().map_or_else(|| self.segments().map(<[u8]>::len).sum(), <[u8]>::len)
    }

    /// Whether there are none.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Each octet in turn.
    #[inline]
    pub fn iter(&self) -> impl Iterator<Item = u8> + Clone + use<'a> {
        self.segments().flatten().copied()
    }

    #[inline]
    pub(crate) fn segments(&self) -> Segments<'a> {
        Segments::new(self.contents, self.form)
    }
}

impl Default for Octets<'_> {
    fn default() -> Self {
        Self::new(&[])
    }
}

impl<'a> From<&'a [u8]> for Octets<'a> {
    #[inline]
    fn from(octets: &'a [u8]) -> Self {
        Self::new(octets)
    }
}

impl<'a, const N: usize> From<&'a [u8; N]> for Octets<'a> {
    #[inline]
    fn from(octets: &'a [u8; N]) -> Self {
        Self::new(octets)
    }
}

impl PartialEq for Octets<'_> {
    fn eq(&self, other: &Self) -> bool {
        match (self.as_slice(), other.as_slice()) {
            (Some(ours), Some(theirs)) => ours == theirs,
            _ => self.iter().eq(other.iter()),
        }
    }
}

impl Eq for Octets<'_> {}

impl<const N: usize> PartialEq<[u8; N]> for Octets<'_> {
    fn eq(&self, other: &[u8; N]) -> bool {
        *self == Octets::new(other)
    }
}

impl Hash for Octets<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.len().hash(state);
        self.iter().for_each(|octet| octet.hash(state));
    }
}

impl fmt::Display for Octets<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.iter().try_for_each(|octet| write!(f, "{octet:02x}"))
    }
}

impl fmt::Debug for Octets<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "'{self}'H")
    }
}
