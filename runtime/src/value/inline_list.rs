//! Lists short enough to store in place.

use core::iter::FusedIterator;
use core::ops::Range;
use core::{fmt, slice};

/// A SEQUENCE OF or SET OF with room for its greatest size, `N`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct InlineList<T, const N: usize> {
    /// The first `len` are filled.
    slots: [Option<T>; N],
    len: usize,
}

impl<T: Copy, const N: usize> InlineList<T, N> {
    /// An empty list.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn new() -> Self {
        Self { slots: [None; N], len: 0 }
    }

    /// A list of `items`. More than `N` do not compile.
    #[inline]
    pub const fn of<const LEN: usize>(items: [T; LEN]) -> Self {
        const { assert!(LEN <= N, "more items than the list's greatest size") };
        let mut list = Self::new();
        while list.len < LEN {
            list.slots[list.len] = Some(items[list.len]);
            list.len += 1;
        }
        list
    }

    /// Appends `item`, or hands it back if the list is full.
    #[inline]
    pub fn push(&mut self, item: T) -> Result<(), T> {
        *self.slots.get_mut(self.len).ok_or(item)? = Some(item);
        self.len += 1;
        Ok(())
    }

    /// Fill them from the front, then call [`set_len`](Self::set_len).
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn slots_mut(&mut self) -> &mut [Option<T>; N] {
        &mut self.slots
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn set_len(&mut self, len: usize) {
        self.len = len;
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn slots(&self) -> &[Option<T>; N] {
        &self.slots
    }

    /// How many items there are.
    #[inline]
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether there are none.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The item at `index`.
    #[inline]
    pub fn get(&self, index: usize) -> Option<&T> {
        self.slots.get(index)?.as_ref()
    }

    /// Each item in turn.
    #[inline]
    pub fn iter(&self) -> InlineListIter<'_, T> {
        InlineListIter(self.slots.get(..self.len).unwrap_or_default().iter())
    }
}

impl<T: Copy, const N: usize> Default for InlineList<T, N> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T: Copy, const N: usize, const LEN: usize> From<[T; LEN]> for InlineList<T, N> {
    #[inline]
    fn from(items: [T; LEN]) -> Self {
        Self::of(items)
    }
}

impl<T: Copy, const N: usize> IntoIterator for InlineList<T, N> {
    type Item = T;
    type IntoIter = InlineListIntoIter<T, N>;

    #[inline]
    fn into_iter(self) -> Self::IntoIter {
        InlineListIntoIter { left: 0..self.len, slots: self.slots }
    }
}

impl<'l, T: Copy, const N: usize> IntoIterator for &'l InlineList<T, N> {
    type Item = &'l T;
    type IntoIter = InlineListIter<'l, T>;

    #[inline]
    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl<T: Copy + fmt::Debug, const N: usize> fmt::Debug for InlineList<T, N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self).finish()
    }
}

/// The items of a borrowed [`InlineList`].
#[derive(Clone, Debug)]
pub struct InlineListIter<'l, T>(slice::Iter<'l, Option<T>>);

impl<'l, T> Iterator for InlineListIter<'l, T> {
    type Item = &'l T;

    #[inline]
    fn next(&mut self) -> Option<&'l T> {
        self.0.next()?.as_ref()
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.0.size_hint()
    }
}

impl<T> ExactSizeIterator for InlineListIter<'_, T> {}

impl<T> FusedIterator for InlineListIter<'_, T> {}

/// The items of an [`InlineList`].
#[derive(Clone, Debug)]
pub struct InlineListIntoIter<T, const N: usize> {
    slots: [Option<T>; N],
    left: Range<usize>,
}

impl<T: Copy, const N: usize> Iterator for InlineListIntoIter<T, N> {
    type Item = T;

    #[inline]
    fn next(&mut self) -> Option<T> {
        *self.slots.get(self.left.next()?)?
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.left.size_hint()
    }
}

impl<T: Copy, const N: usize> ExactSizeIterator for InlineListIntoIter<T, N> {}

impl<T: Copy, const N: usize> FusedIterator for InlineListIntoIter<T, N> {}
