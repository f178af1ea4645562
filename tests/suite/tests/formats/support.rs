//! Shared with the tests against tshark, which read the same examples.

use std::fmt::Debug;

use ringback_runtime::{Decode, Encode};

pub(crate) fn octets(hex: &str) -> &'static [u8] {
    hex::decode(hex.replace([' ', '\n'], "")).unwrap().leak()
}

#[track_caller]
pub(crate) fn encoded(value: &impl Encode) -> Vec<u8> {
    let mut buffer = vec![0; value.encoded_len()];
    assert_eq!(value.encode(&mut buffer), Ok(buffer.len()));
    buffer
}

/// `value` is what `wire` decodes to, and encodes to it. Gives that encoding.
#[track_caller]
pub(crate) fn both_ways<'a, T: Decode<'a> + Encode + PartialEq + Debug>(
    value: T,
    wire: &'a [u8],
) -> Vec<u8> {
    assert_eq!(T::decode(wire).unwrap(), value);
    assert_eq!(hex::encode(encoded(&value)), hex::encode(wire));
    encoded(&value)
}
