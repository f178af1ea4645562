//! Contents that belong to another layer, and are decoded only on request.

use core::hash::{Hash, Hasher};
use core::iter::FusedIterator;
use core::{fmt, slice};

use crate::{Any, Decode, Error, ErrorKind};

/// A value of another layer. A fault in it does not fail the message that carries it.
///
/// To build one, convert a reference: `Carried::from(&value)`.
#[derive(Clone, Copy)]
pub struct Carried<'a, T>(pub(super) Load<'a, T>);

#[derive(Clone, Copy)]
pub(super) enum Load<'a, T> {
    Octets(&'a [u8]),
    Opaque(&'a [u8]),
    Value(&'a T),
}

impl<'a, T> Carried<'a, T> {
    /// Carries `value`.
    pub const fn new(value: &'a T) -> Self {
        Self(Load::Value(value))
    }

    /// Carries a value that is already encoded.
    pub const fn from_octets(octets: &'a [u8]) -> Self {
        Self(Load::Octets(octets))
    }

    /// Carries octets that are not meant as a whole `T`, such as one segment of it. They are
    /// serialized as they are, where others would be decoded.
    pub const fn opaque(octets: &'a [u8]) -> Self {
        Self(Load::Opaque(octets))
    }

    /// The octets, unless this was built from a value. One that was decoded always has them.
    pub const fn octets(&self) -> Option<&'a [u8]> {
        match self.0 {
            Load::Octets(octets) | Load::Opaque(octets) => Some(octets),
            Load::Value(_) => None,
        }
    }
}

impl<'a, T: Decode<'a> + Copy> Carried<'a, T> {
    /// Decodes the value. An error's offset counts from the first carried octet.
    pub fn get(&self) -> Result<T, Error> {
        match self.0 {
            Load::Octets(octets) | Load::Opaque(octets) => T::decode(octets),
            Load::Value(value) => Ok(*value),
        }
    }
}

impl<'a, T> From<&'a T> for Carried<'a, T> {
    fn from(value: &'a T) -> Self {
        Self::new(value)
    }
}

impl<'a, T: Decode<'a> + Copy + PartialEq> PartialEq for Carried<'a, T> {
    fn eq(&self, other: &Self) -> bool {
        match (self.get(), other.get()) {
            (Ok(this), Ok(other)) => this == other,
            _ => self.octets() == other.octets(),
        }
    }
}

impl<'a, T: Decode<'a> + Copy + Eq> Eq for Carried<'a, T> {}

impl<'a, T: Decode<'a> + Copy + Hash> Hash for Carried<'a, T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.get().ok().hash(state);
    }
}

impl<'a, T: Decode<'a> + Copy + fmt::Debug> fmt::Debug for Carried<'a, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.get() {
            Ok(value) => value.fmt(f),
            Err(error) => Unreadable { error, octets: self.octets().unwrap_or_default() }.fmt(f),
        }
    }
}

/// ASN.1 values of another layer, one after another. Each is decoded, and may fail, on its own.
///
/// To build one, convert a reference to an array or a slice: `CarriedList::from(&[value])`.
/// To answer faulty ROSE components, give its [`octets`](Self::octets) to
/// [`rose::receive`](crate::rose::receive).
#[derive(Clone, Copy)]
pub struct CarriedList<'a, T>(pub(super) Held<'a, T>);

#[derive(Clone, Copy)]
pub(super) enum Held<'a, T> {
    Octets(&'a [u8]),
    Values(&'a [T]),
}

impl<'a, T> CarriedList<'a, T> {
    /// Carries `values`.
    pub const fn new(values: &'a [T]) -> Self {
        Self(Held::Values(values))
    }

    /// Carries values that are already encoded.
    pub const fn from_octets(octets: &'a [u8]) -> Self {
        Self(Held::Octets(octets))
    }

    /// The octets, unless this was built from values. One that was decoded always has them.
    pub const fn octets(&self) -> Option<&'a [u8]> {
        match self.0 {
            Held::Octets(octets) => Some(octets),
            Held::Values(_) => None,
        }
    }

    /// Decodes the values in order. It goes on after a faulty one whose length can be read.
    pub fn iter(&self) -> CarriedListIter<'a, T> {
        match self.0 {
            Held::Octets(rest) => CarriedListIter { rest, values: [].iter() },
            Held::Values(values) => CarriedListIter { rest: &[], values: values.iter() },
        }
    }
}

/// One value of a [`CarriedList`] that did not decode.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Unreadable<'a> {
    /// Why, with an offset into `octets`.
    pub error: Error,
    /// The value's octets. If its end cannot be found, all that were left.
    pub octets: &'a [u8],
}

impl fmt::Display for Unreadable<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.error.fmt(f)
    }
}

impl core::error::Error for Unreadable<'_> {}

/// The values of a [`CarriedList`].
#[derive(Clone, Debug)]
pub struct CarriedListIter<'a, T> {
    rest: &'a [u8],
    values: slice::Iter<'a, T>,
}

impl<'a, T: Decode<'a> + Copy> Iterator for CarriedListIter<'a, T> {
    type Item = Result<T, Unreadable<'a>>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.rest.is_empty() {
            return self.values.next().copied().map(Ok);
        }
        let advanced = T::decode_prefix(self.rest).and_then(|(value, rest)| {
            let stuck = || Error::new(ErrorKind::Unexpected, 0);
            (rest.len() < self.rest.len()).then_some((value, rest)).ok_or_else(stuck)
        });
        Some(match advanced {
            Ok((value, rest)) => {
                self.rest = rest;
                Ok(value)
            }
            Err(error) => {
                let length = Any::decode_prefix(self.rest).map(|(value, _)| value.as_bytes().len());
                let octets;
                (octets, self.rest) = self.rest.split_at(length.unwrap_or(self.rest.len()));
                Err(Unreadable { error, octets })
            }
        })
    }
}

impl<'a, T: Decode<'a> + Copy> FusedIterator for CarriedListIter<'a, T> {}

impl<'a, T: Decode<'a> + Copy> IntoIterator for CarriedList<'a, T> {
    type Item = Result<T, Unreadable<'a>>;
    type IntoIter = CarriedListIter<'a, T>;

    fn into_iter(self) -> CarriedListIter<'a, T> {
        self.iter()
    }
}

impl<'a, T: Decode<'a> + Copy> IntoIterator for &CarriedList<'a, T> {
    type Item = Result<T, Unreadable<'a>>;
    type IntoIter = CarriedListIter<'a, T>;

    fn into_iter(self) -> CarriedListIter<'a, T> {
        self.iter()
    }
}

impl<T> Default for CarriedList<'_, T> {
    fn default() -> Self {
        Self::new(&[])
    }
}

impl<'a, T> From<&'a [T]> for CarriedList<'a, T> {
    fn from(values: &'a [T]) -> Self {
        Self::new(values)
    }
}

impl<'a, T, const N: usize> From<&'a [T; N]> for CarriedList<'a, T> {
    fn from(values: &'a [T; N]) -> Self {
        Self::new(values)
    }
}

impl<'a, T: Decode<'a> + Copy + PartialEq> PartialEq for CarriedList<'a, T> {
    fn eq(&self, other: &Self) -> bool {
        self.iter().eq(other.iter())
    }
}

impl<'a, T: Decode<'a> + Copy + Eq> Eq for CarriedList<'a, T> {}

impl<'a, T: Decode<'a> + Copy + Hash> Hash for CarriedList<'a, T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.iter().inspect(|item| item.hash(state)).count().hash(state);
    }
}

impl<'a, T: Decode<'a> + Copy + fmt::Debug> fmt::Debug for CarriedList<'a, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter()).finish()
    }
}
