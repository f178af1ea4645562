//! Keeping a value beyond its buffer.

use alloc::sync::Arc;
use alloc::vec;
use core::fmt;
use core::marker::PhantomData;

use crate::{Borrowing, Decode, Encode, Error};

/// A value of the type `T` that owns its octets. It can be stored, cloned cheaply, and sent to
/// another thread. Name `T` with the lifetime `'static`.
///
/// It holds the checked encoding and nothing else, so [`get`](Self::get) decodes that again.
pub struct Owned<T> {
    octets: Arc<[u8]>,
    value: PhantomData<fn() -> T>,
}

impl<T: Borrowing> Owned<T>
where
    for<'a> T::From<'a>: Decode<'a>,
{
    /// Keeps `octets`, if they are one value.
    pub fn decode(octets: impl Into<Arc<[u8]>>) -> Result<Self, Error> {
        let octets = octets.into();
        T::From::decode(&octets)?;
        Ok(Self { octets, value: PhantomData })
    }

    /// Keeps a copy of `value`, which was decoded or built. Fails if that does not encode.
    pub fn new<V>(value: &V) -> Result<Self, Error>
    where
        V: Encode + Borrowing<From<'static> = T>,
    {
        let mut octets = vec![0; value.encoded_len()];
        value.encode(&mut octets)?;
        Self::decode(octets)
    }

    /// The value, which borrows from `self`.
    pub fn get(&self) -> T::From<'_> {
        T::From::decode(&self.octets).expect("the same decoder accepted these octets before")
    }
}

impl<T> Owned<T> {
    /// Its encoding.
    pub fn octets(&self) -> &[u8] {
        &self.octets
    }
}

impl<T> Clone for Owned<T> {
    fn clone(&self) -> Self {
        Self { octets: Arc::clone(&self.octets), value: PhantomData }
    }
}

impl<T: Borrowing> fmt::Debug for Owned<T>
where
    for<'a> T::From<'a>: Decode<'a> + fmt::Debug,
{
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.get().fmt(f)
    }
}
