//! Lists of any length, without allocation.

use core::hash::{Hash, Hasher};
use core::iter::FusedIterator;
use core::{fmt, slice};

use super::Layout;
use super::wire::{Read, Reader, Surroundings, Write, Writer};
use crate::{Decode, Encode, Error};

/// Values that follow one another: a checked view of decoded octets, or a slice. ASN.1 has
/// [`ListOf`](crate::ListOf) instead.
///
/// A decoded list encodes to the very octets that it came from. To build one, convert a reference
/// to an array or a slice: `List::from(&[first, second])`.
#[derive(Clone, Copy)]
pub struct List<'a, T>(pub(super) Items<'a, T>);

#[derive(Clone, Copy)]
pub(super) enum Items<'a, T> {
    /// With what was known of the layouts around them.
    Octets(&'a [u8], Surroundings),
    Values(&'a [T]),
}

impl<'a, T> List<'a, T> {
    /// A list of `items`.
    pub const fn new(items: &'a [T]) -> Self {
        Self(Items::Values(items))
    }

    /// Whether it has no item.
    pub const fn is_empty(&self) -> bool {
        matches!(self.0, Items::Octets([], _) | Items::Values([]))
    }

    /// The items, in order.
    #[inline]
    pub fn iter(&self) -> ListIter<'a, T> {
        match self.0 {
            Items::Octets(octets, surroundings) => {
                let input = Reader::at(octets, 0, surroundings);
                ListIter { input, values: [].iter() }
            }
            Items::Values(values) => ListIter { input: Reader::new(&[]), values: values.iter() },
        }
    }
}

impl<'a, T: Layout<'a>> List<'a, T> {
    /// How many items it has. A decoded list is read to count them.
    pub fn len(&self) -> usize {
        self.iter().count()
    }

    /// What `pick` gives for the first item that it accepts: `elements.find(Element::as_cause)`.
    pub fn find<U>(&self, pick: impl FnMut(T) -> Option<U>) -> Option<U> {
        self.iter().find_map(pick)
    }
}

/// The items of a [`List`].
#[derive(Clone, Debug)]
pub struct ListIter<'a, T> {
    input: Reader<'a>,
    values: slice::Iter<'a, T>,
}

impl<'a, T: Layout<'a>> Iterator for ListIter<'a, T> {
    type Item = T;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self) -> Option<T> {
        if self.input.is_empty() {
            self.values.next().copied()
        } else {
            T::read_item(&mut self.input)
        }
    }
}

impl<'a, T: Layout<'a>> FusedIterator for ListIter<'a, T> {}

impl<'a, T: Layout<'a>> IntoIterator for List<'a, T> {
    type Item = T;
    type IntoIter = ListIter<'a, T>;

    #[inline]
    fn into_iter(self) -> ListIter<'a, T> {
        self.iter()
    }
}

impl<'a, T: Layout<'a>> IntoIterator for &List<'a, T> {
    type Item = T;
    type IntoIter = ListIter<'a, T>;

    #[inline]
    fn into_iter(self) -> ListIter<'a, T> {
        self.iter()
    }
}

impl<T> Default for List<'_, T> {
    fn default() -> Self {
        Self::new(&[])
    }
}

impl<'a, T> From<&'a [T]> for List<'a, T> {
    fn from(items: &'a [T]) -> Self {
        Self::new(items)
    }
}

impl<'a, T, const N: usize> From<&'a [T; N]> for List<'a, T> {
    fn from(items: &'a [T; N]) -> Self {
        Self::new(items)
    }
}

impl<'a, T: Layout<'a> + PartialEq> PartialEq for List<'a, T> {
    fn eq(&self, other: &Self) -> bool {
        self.iter().eq(other.iter())
    }
}

impl<'a, T: Layout<'a> + Eq> Eq for List<'a, T> {}

impl<'a, T: Layout<'a> + Hash> Hash for List<'a, T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.iter().inspect(|item| item.hash(state)).count().hash(state);
    }
}

impl<'a, T: Layout<'a> + fmt::Debug> fmt::Debug for List<'a, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter()).finish()
    }
}

impl<'a, T: Layout<'a>> Read<'a> for List<'a, T> {
    fn read(input: &mut Reader<'a>) -> Result<Self, Error> {
        input.list(None)
    }
}

impl<'a, T: Layout<'a> + Write> Write for List<'a, T> {
    const HAS_OPEN_BOUNDARY: bool = true;

    fn write(&self, output: &mut Writer) -> Result<(), Error> {
        output.list(self, None)
    }
}

impl<'a, T: Layout<'a>> Decode<'a> for List<'a, T> {
    fn decode_prefix(input: &'a [u8]) -> Result<(Self, &'a [u8]), Error> {
        Read::read_prefix(input)
    }
}

impl<'a, T: Layout<'a> + Write> Encode for List<'a, T> {
    fn encode(&self, buffer: &mut [u8]) -> Result<usize, Error> {
        self.write_into(buffer)
    }

    fn encoded_len(&self) -> usize {
        self.measure()
    }
}
