//! The wire formats of the bundled protocols: Q.931, ISUP, SCCP, MTP3, M3UA, IUP and DPNSS.

mod captures;
mod iup;
mod properties;
mod q931;
mod ss7;

use std::fmt::Debug;

use ringback_runtime::{Decode, Encode};

fn octets(hex: &str) -> &'static [u8] {
    hex::decode(hex.replace(' ', "")).unwrap().leak()
}

#[track_caller]
fn encoded(value: &impl Encode) -> Vec<u8> {
    let mut buffer = vec![0; value.encoded_len()];
    assert_eq!(value.encode(&mut buffer), Ok(buffer.len()));
    buffer
}

/// `value` is what `wire` decodes to, and encodes to it.
#[track_caller]
fn both_ways<'a, T: Decode<'a> + Encode + PartialEq + Debug>(value: T, wire: &'a [u8]) {
    assert_eq!(T::decode(wire).unwrap(), value);
    assert_eq!(hex::encode(encoded(&value)), hex::encode(wire));
}
