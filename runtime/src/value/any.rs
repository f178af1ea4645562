//! A value of a type that the spec leaves open.

use core::fmt;

use crate::Octets;
use crate::ber::{Mode, Reader, Step, Tag, Value, WriteValues, Writer};

/// One whole BER value, kept as it was sent and written out unchanged.
///
/// Make one with [`Decode::decode`](crate::Decode::decode). It displays as lower-case hex.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Any<'a>(&'a [u8]);

impl<'a> Any<'a> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn checked(encoding: &'a [u8]) -> Self {
        Self(encoding)
    }

    /// Its encoding, with tag and length.
    #[inline]
    pub fn as_bytes(&self) -> &'a [u8] {
        self.0
    }
}

impl<'a> Value<'a> for Any<'a> {
    const NAME: &'static &'static str = &"ANY";

    #[inline]
    fn fill(&mut self, r: &mut Reader<'a, impl Mode>, _: Tag) -> Step {
        r.any().map(|any| *self = any)
    }

    #[inline]
    fn emit(&self, w: &mut impl Writer, _: Tag) -> Step {
        w.any(self)
    }
}

impl fmt::Display for Any<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&Octets::new(self.0), f)
    }
}

impl fmt::Debug for Any<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Any({self})")
    }
}
