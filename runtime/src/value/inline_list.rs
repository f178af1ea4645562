//! Lists short enough to store in place.

use core::iter::{Flatten, MapWhile};
use core::{array, fmt, slice};

/// A SEQUENCE OF or SET OF with room for its greatest size, `N`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct InlineList<T, const N: usize> {
    /// The first `len` are filled.
    slots: [Option<T>; N],
    len: usize,
}

impl<T: Copy, const N: usize> InlineList<T, N> {
    /// An empty list.
    #[inline(always)]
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
    #[inline(always)]
    pub(crate) fn slots_mut(&mut self) -> &mut [Option<T>; N] {
        &mut self.slots
    }

    #[inline(always)]
    pub(crate) fn set_len(&mut self, len: usize) {
        self.len = len;
    }

    #[inline(always)]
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
    pub fn iter(&self) -> <&Self as IntoIterator>::IntoIter {
        self.into_iter()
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
    type IntoIter = Flatten<array::IntoIter<Option<T>, N>>;

    #[inline]
    fn into_iter(self) -> Self::IntoIter {
        self.slots.into_iter().flatten()
    }
}

impl<'l, T: Copy, const N: usize> IntoIterator for &'l InlineList<T, N> {
    type Item = &'l T;
    type IntoIter = MapWhile<slice::Iter<'l, Option<T>>, fn(&Option<T>) -> Option<&T>>;

    #[inline]
    fn into_iter(self) -> Self::IntoIter {
        self.slots.iter().map_while(Option::as_ref)
    }
}

impl<T: Copy + fmt::Debug, const N: usize> fmt::Debug for InlineList<T, N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self).finish()
    }
}
