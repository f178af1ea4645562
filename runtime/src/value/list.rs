//! Views of values that are too many or too deep to store: lists and recursive types.

use core::hash::{Hash, Hasher};
use core::iter::FusedIterator;
use core::{fmt, slice};

use crate::{Asn1, ber};

/// A SEQUENCE OF or SET OF: the caller's slice, or a checked encoding that is read as it is walked.
/// A `.spec` file has [`layout::List`](crate::layout::List) instead.
#[doc(alias("SEQUENCE OF", "SET OF"))]
#[derive(Clone, Copy)]
pub struct ListOf<'a, T>(Items<'a, T>);

#[derive(Clone, Copy)]
enum Items<'a, T> {
    Given(&'a [T]),
    Encoded { contents: &'a [u8], len: usize },
}

impl<'a, T> ListOf<'a, T> {
    /// Borrows `items`.
    pub const fn new(items: &'a [T]) -> Self {
        Self(Items::Given(items))
    }

    #[inline]
    pub(crate) fn checked(contents: &'a [u8], len: usize) -> Self {
        Self(Items::Encoded { contents, len })
    }

    /// How many items there are.
    pub fn len(&self) -> usize {
        match self.0 {
            Items::Given(items) => items.len(),
            Items::Encoded { len, .. } => len,
        }
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }
}

impl<'a, T: Asn1<'a>> ListOf<'a, T> {
    /// Each item in turn.
    pub fn iter(&self) -> ListOfIter<'a, T> {
        ListOfIter(*self)
    }

    /// Lends each item where it is, since one may be large.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn try_for_each<E>(
        &self,
        mut visit: impl FnMut(&T) -> Result<(), E>,
    ) -> Result<(), E> {
        let (mut given, mut contents) = match self.0 {
            Items::Given(items) => (items, &[][..]),
            Items::Encoded { contents, .. } => (&[][..], contents),
        };
        // One call of `visit` serves both kinds, so that its code stands once.
        loop {
            let mut read;
            visit(match given.split_off_first() {
                Some(item) => item,
                None if contents.is_empty() => return Ok(()),
                None => {
                    read = T::blank();
                    contents = ber::read_checked_item(&mut read, contents).unwrap_or_default();
                    &read
                }
            })?;
        }
    }
}

/// The items of a [`ListOf`].
#[derive(Clone)]
pub struct ListOfIter<'a, T>(ListOf<'a, T>);

impl<'a, T: Asn1<'a>> Iterator for ListOfIter<'a, T> {
    type Item = T;

    #[inline]
    fn next(&mut self) -> Option<T> {
        match &mut self.0.0 {
            Items::Given(items) => items.split_off_first().copied(),
            Items::Encoded { contents, len } => {
                *len = len.checked_sub(1)?;
                let mut item = T::blank();
                *contents = ber::read_checked_item(&mut item, contents)?;
                Some(item)
            }
        }
    }

    #[inline]
    fn fold<B, F: FnMut(B, T) -> B>(self, mut sum: B, mut add: F) -> B {
        let mut contents = match self.0.0 {
            Items::Given(items) => return items.iter().copied().fold(sum, add),
            Items::Encoded { contents, .. } => contents,
        };
        while !contents.is_empty() {
            let mut item = T::blank();
            contents = ber::read_checked_item(&mut item, contents).unwrap_or_default();
            sum = add(sum, item);
        }
        sum
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.0.len(), Some(self.0.len()))
    }
}

impl<'a, T: Asn1<'a> + fmt::Debug> fmt::Debug for ListOfIter<'a, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("ListOfIter").field(&self.0).finish()
    }
}

impl<'a, T: Asn1<'a>> ExactSizeIterator for ListOfIter<'a, T> {}

impl<'a, T: Asn1<'a>> FusedIterator for ListOfIter<'a, T> {}

impl<'a, T: Asn1<'a>> IntoIterator for ListOf<'a, T> {
    type Item = T;
    type IntoIter = ListOfIter<'a, T>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl<'a, T: Asn1<'a>> IntoIterator for &ListOf<'a, T> {
    type Item = T;
    type IntoIter = ListOfIter<'a, T>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl<T> Default for ListOf<'_, T> {
    fn default() -> Self {
        Self::new(&[])
    }
}

impl<'a, T> From<&'a [T]> for ListOf<'a, T> {
    fn from(items: &'a [T]) -> Self {
        Self::new(items)
    }
}

impl<'a, T, const N: usize> From<&'a [T; N]> for ListOf<'a, T> {
    fn from(items: &'a [T; N]) -> Self {
        Self::new(items)
    }
}

impl<'a, T: Asn1<'a> + PartialEq> PartialEq for ListOf<'a, T> {
    fn eq(&self, other: &Self) -> bool {
        self.len() == other.len() && self.iter().eq(other)
    }
}

impl<'a, T: Asn1<'a> + Eq> Eq for ListOf<'a, T> {}

impl<'a, T: Asn1<'a> + Hash> Hash for ListOf<'a, T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.len().hash(state);
        self.iter().for_each(|item| item.hash(state));
    }
}

impl<'a, T: Asn1<'a> + fmt::Debug> fmt::Debug for ListOf<'a, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self).finish()
    }
}

/// A value inside a value of its own type: the caller's, or a checked encoding that is read on
/// demand.
#[derive(Clone, Copy)]
pub struct Nested<'a, T>(Items<'a, T>);

impl<'a, T> Nested<'a, T> {
    /// Borrows `value`.
    pub const fn new(value: &'a T) -> Self {
        Self(Items::Given(slice::from_ref(value)))
    }

    pub(crate) fn checked(encoding: &'a [u8]) -> Self {
        Self(Items::Encoded { contents: encoding, len: 1 })
    }
}

impl<'a, T: Asn1<'a>> Nested<'a, T> {
    /// The value.
    pub fn get(&self) -> T {
        match self.0 {
            Items::Given(value) => value[0],
            Items::Encoded { contents, .. } => {
                let mut value = T::blank();
                // Its own tag may have been replaced by an implicit one.
                let outcome = ber::read_checked(&mut value, contents, ber::first_tag(contents));
                debug_assert!(outcome.is_some(), "the same reader accepted these octets before");
                value
            }
        }
    }
}

impl<'a, T> From<&'a T> for Nested<'a, T> {
    fn from(value: &'a T) -> Self {
        Self::new(value)
    }
}

impl<'a, T: Asn1<'a> + PartialEq> PartialEq for Nested<'a, T> {
    fn eq(&self, other: &Self) -> bool {
        self.get() == other.get()
    }
}

impl<'a, T: Asn1<'a> + Eq> Eq for Nested<'a, T> {}

impl<'a, T: Asn1<'a> + Hash> Hash for Nested<'a, T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.get().hash(state);
    }
}

impl<'a, T: Asn1<'a> + fmt::Debug> fmt::Debug for Nested<'a, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.get().fmt(f)
    }
}
