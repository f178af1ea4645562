//! The interpreter agrees with generated code, and what it writes for some JSON can be read.

use std::sync::LazyLock;

use ringback_differential::{LANGUAGE, agree, subject};
use ringback_interpreter::{Spec, Type, Value};
use ringback_protocols::{dss1, ss7};

static SPEC: LazyLock<Spec> = LazyLock::new(|| Spec::builder().bundled_specs().load().unwrap());
static TYPES: LazyLock<[Type; 2]> = LazyLock::new(|| {
    ["dss1/q931.Message", "ss7/mtp3.Message"].map(|name| SPEC.find(name).unwrap())
});

static SAMPLES: LazyLock<Spec> = LazyLock::new(|| {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/../language/specs");
    Spec::builder().spec(folder).keep_going(true).load().unwrap()
});
static SAMPLE_TYPES: LazyLock<Vec<Type>> =
    LazyLock::new(|| LANGUAGE.iter().map(|subject| SAMPLES.find(subject.name).unwrap()).collect());

/// A Q.931 or MTP3 message.
pub fn octets(input: &[u8]) -> bool {
    agree(&TYPES[0], &subject!("q931", dss1::q931::Message), input)
        | agree(&TYPES[1], &subject!("mtp3", ss7::mtp3::Message), input)
}

/// The place in [`LANGUAGE`] that the first two octets of `input` pick, and the rest.
fn picked(input: &[u8]) -> Option<(usize, &[u8])> {
    let (pick, rest) = input.split_first_chunk()?;
    Some((usize::from(u16::from_be_bytes(*pick)) % LANGUAGE.len(), rest))
}

/// Two octets that pick a sample of a construct of the spec languages, and a value of it.
pub fn constructs(input: &[u8]) -> bool {
    picked(input)
        .is_some_and(|(place, octets)| agree(&SAMPLE_TYPES[place], &LANGUAGE[place], octets))
}

/// Two such octets, and the JSON of a value of that sample or of a Q.931 or MTP3 message.
pub fn json(input: &[u8]) -> bool {
    let Some((place, text)) = picked(input) else { return false };
    let Some(value) = str::from_utf8(text).ok().and_then(|text| Value::from_json(text).ok()) else {
        return false;
    };
    let is_read_back =
        |ty: &Type| ty.encode(&value).is_ok_and(|octets| ty.decode_leniently(&octets).is_ok());
    TYPES.iter().chain([&SAMPLE_TYPES[place]]).any(is_read_back)
}

/// The input of [`json`] for `message`, if it is a Q.931 or MTP3 message.
#[cfg(feature = "seeds")]
pub(crate) fn json_of_message(message: &[u8]) -> Option<Vec<u8>> {
    TYPES.iter().find_map(|ty| Some(format!("\0\0{}", ty.decode(message).ok()?).into_bytes()))
}

/// The same for an input of [`constructs`].
#[cfg(feature = "seeds")]
pub(crate) fn json_of_construct(input: &[u8]) -> Option<Vec<u8>> {
    let (place, octets) = picked(input)?;
    Some([&input[..2], SAMPLE_TYPES[place].decode(octets).ok()?.to_string().as_bytes()].concat())
}
