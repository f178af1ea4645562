//! A value together with the octets that it was decoded from.

use core::cmp::Ordering;
use core::fmt;
use core::hash::{Hash, Hasher};
use core::ops::Deref;

use crate::ber::{self, Blank, Mode, Reader, Step, Tag, Value, Writer};

/// A `T` that remembers its encoding, for a signature over it or to relay it unchanged.
///
/// It derefs to the value, and compares and displays as the value does. While it has its octets,
/// encoding writes them as they came, unless another tag is due.
#[derive(Clone, Copy)]
pub struct WithOctets<'a, T> {
    value: T,
    /// Empty for a value that was built.
    octets: &'a [u8],
}

impl<'a, T> WithOctets<'a, T> {
    /// A value that has no octets yet.
    pub const fn new(value: T) -> Self {
        Self { value, octets: &[] }
    }

    /// The whole encoding with its tag and length, if the value was decoded.
    pub fn octets(&self) -> Option<&'a [u8]> {
        Some(self.octets).filter(|octets| !octets.is_empty())
    }

    /// The value alone, which may then be changed.
    pub fn into_inner(self) -> T {
        self.value
    }
}

impl<T> Deref for WithOctets<'_, T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.value
    }
}

impl<T> From<T> for WithOctets<'_, T> {
    fn from(value: T) -> Self {
        Self::new(value)
    }
}

impl<T: Blank> Blank for WithOctets<'_, T> {
    #[inline]
    fn blank() -> Self {
        Self::new(T::blank())
    }
}

impl<'a, T: Value<'a>> Value<'a> for WithOctets<'a, T> {
    const NAME: &'static &'static str = T::NAME;
    const TAG: Tag = T::TAG;
    const LONG_PRIVATE_TAGS: &'static [Tag] = T::LONG_PRIVATE_TAGS;

    #[inline]
    fn is_next(r: &Reader<'a, impl Mode>) -> bool {
        T::is_next(r)
    }

    #[inline]
    fn fill(&mut self, r: &mut Reader<'a, impl Mode>, tag: Tag) -> Step {
        let whole = r.rest();
        self.value.read_as(r, tag)?;
        self.octets = &whole[..whole.len() - r.rest().len()];
        Ok(())
    }

    #[inline]
    fn emit(&self, w: &mut impl Writer, tag: Tag) -> Step {
        match self.octets() {
            Some(octets) if T::TAG == ber::UNTAGGED || ber::first_tag(octets) == tag => {
                w.put(octets)
            }
            _ => self.value.write_as(w, tag),
        }
    }
}

impl<T: PartialEq> PartialEq for WithOctets<'_, T> {
    fn eq(&self, other: &Self) -> bool {
        self.value == other.value
    }
}

impl<T: Eq> Eq for WithOctets<'_, T> {}

impl<T: PartialOrd> PartialOrd for WithOctets<'_, T> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        self.value.partial_cmp(&other.value)
    }
}

impl<T: Ord> Ord for WithOctets<'_, T> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.value.cmp(&other.value)
    }
}

impl<T: Hash> Hash for WithOctets<'_, T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.value.hash(state);
    }
}

impl<T: fmt::Debug> fmt::Debug for WithOctets<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.value.fmt(f)
    }
}

impl<T: crate::Borrowing> crate::Borrowing for WithOctets<'_, T> {
    type From<'a> = WithOctets<'a, T::From<'a>>;
}
