//! The interpreter agrees with generated code, and what it writes for some JSON can be read.

use std::sync::LazyLock;

use ringback_differential::{agree, subject};
use ringback_interpreter::{Spec, Type, Value};
use ringback_protocols::{dss1, ss7};

static SPEC: LazyLock<Spec> = LazyLock::new(|| Spec::builder().bundled().load().unwrap());
static TYPES: LazyLock<[Type; 2]> = LazyLock::new(|| {
    ["dss1/q931.Message", "ss7/mtp3.Message"].map(|name| SPEC.find(name).unwrap())
});

/// A Q.931 or MTP3 message.
pub fn octets(input: &[u8]) -> bool {
    agree(&TYPES[0], &subject!("q931", dss1::q931::Message), input)
        | agree(&TYPES[1], &subject!("mtp3", ss7::mtp3::Message), input)
}

/// The JSON of one.
pub fn json(input: &[u8]) -> bool {
    let Some(value) = str::from_utf8(input).ok().and_then(|text| Value::from_json(text).ok())
    else {
        return false;
    };
    TYPES
        .iter()
        .any(|ty| ty.encode(&value).is_ok_and(|octets| ty.decode_leniently(&octets).is_ok()))
}

/// The JSON of `message`, if it is one.
#[cfg(feature = "seeds")]
pub(crate) fn json_of(message: &[u8]) -> Option<Vec<u8>> {
    TYPES.iter().find_map(|ty| Some(ty.decode(message).ok()?.to_string().into_bytes()))
}
