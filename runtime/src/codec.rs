//! The traits of what can be read and written.

use crate::{Error, ErrorKind, ber};

/// A value that can be read from octets, borrowing from them.
pub trait Decode<'a>: Sized {
    /// Reads one value from the start of `input`, and returns it with the octets after it.
    fn decode_prefix(input: &'a [u8]) -> Result<(Self, &'a [u8]), Error>;

    /// Reads one value that fills `input`.
    #[inline]
    fn decode(input: &'a [u8]) -> Result<Self, Error> {
        match Self::decode_prefix(input)? {
            (value, []) => Ok(value),
            (_, rest) => Err(Error::new(ErrorKind::TrailingOctets, input.len() - rest.len())),
        }
    }

    /// Reads one value that fills `input`, and lends it to `consume`.
    ///
    /// This saves the copy that moving it out of a `Result` takes, which for a short message of a
    /// large type can cost as much as the decoding.
    #[inline]
    fn decode_with<T>(input: &'a [u8], consume: impl FnOnce(&Self) -> T) -> Result<T, Error> {
        Self::decode(input).map(|value| consume(&value))
    }
}

/// A value that can be written as octets.
pub trait Encode {
    /// Writes the value at the start of `buffer`, and returns how many octets that took.
    ///
    /// Fails if the buffer is too small or a field breaks its constraint. The buffer's contents
    /// are then unspecified.
    fn encode(&self, buffer: &mut [u8]) -> Result<usize, Error>;

    /// How many octets a successful [`encode`](Self::encode) takes.
    fn encoded_len(&self) -> usize;
}

/// A type that an ASN.1 module defines. Each has [`Decode`] and [`Encode`].
pub trait Asn1<'a>: ber::Value<'a> {
    /// Decodes one value that fills `input`, and tells `note` of each broken constraint and unknown
    /// member that lenient decoding lets pass, in the order in which they are found.
    ///
    /// Only code generated with `Builder::lenient` lets any pass.
    fn deviations(input: &'a [u8], note: impl FnMut(Error)) -> Result<(), Error> {
        ber::list_deviations::<Self>(input, note)
    }
}

impl<'a, T: ber::Value<'a>> Asn1<'a> for T {}

/// A type that borrows from its input. With the feature `alloc`, `Owned` keeps a value of it for
/// longer. A type without a lifetime needs no such help.
pub trait Borrowing {
    /// The same type, borrowing from octets that live for `'a`.
    type From<'a>;
}
