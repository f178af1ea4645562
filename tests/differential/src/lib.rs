//! What holds the interpreter to generated code, for the tests here and for the fuzzers.

mod mutation;
mod samples;

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use ringback_interpreter::{Piece, Type, Value};
use ringback_runtime::{Encode, Error, ErrorKind};
use serde::Serialize;

pub use mutation::mutate;
pub use samples::{Fullness, Samples, with_samples};

/// What generated code makes of some octets.
#[derive(Debug)]
pub struct Outcome {
    /// The value.
    pub json: String,
    /// Its encoding.
    pub octets: Result<Vec<u8>, Error>,
}

impl Outcome {
    /// Serializes and encodes `value`.
    pub fn of(value: &(impl Serialize + Encode)) -> Self {
        let mut octets = vec![0; value.encoded_len()];
        let json = serde_json::to_string(value).expect("a value has JSON");
        Self { json, octets: value.encode(&mut octets).map(|_| octets) }
    }
}

/// A generated type.
#[derive(Clone, Copy, Debug)]
pub struct Subject {
    /// How the interpreter finds it.
    pub name: &'static str,
    /// Its decoder.
    pub decode: fn(&[u8]) -> Result<Outcome, Error>,
    /// How many of the octets its value takes, if they start with one.
    pub measure: fn(&[u8]) -> Option<usize>,
}

/// The [`Subject`] for a generated type.
#[macro_export]
macro_rules! subject {
    ($name:literal, $ty:ty) => {
        $crate::Subject {
            name: $name,
            decode: |octets| {
                <$ty as ringback_runtime::Decode>::decode(octets)
                    .map(|value| $crate::Outcome::of(&value))
            },
            measure: |octets| {
                let (_, rest) = <$ty as ringback_runtime::Decode>::decode_prefix(octets).ok()?;
                Some(octets.len() - rest.len())
            },
        }
    };
}

/// Every type of the samples in `tests/language`.
pub static LANGUAGE: &[Subject] = include!(concat!(env!("OUT_DIR"), "/language.rs"));

/// The hex in the string literals of the files in `folder`, and in the examples of its specs.
pub fn written_octets(folder: impl AsRef<Path>) -> BTreeSet<Vec<u8>> {
    let mut found = BTreeSet::new();
    for entry in fs::read_dir(folder).unwrap() {
        let text = fs::read_to_string(entry.unwrap().path()).unwrap_or_default();
        let pieces = text.split(['"', '\t', '\n']);
        found.extend(pieces.clone().filter_map(|piece| hex::decode(piece.replace(' ', "")).ok()));
        found.extend(pieces.filter(|piece| piece.len() < 40).map(Vec::from));
    }
    found
}

/// Tells whether `octets` are accepted.
///
/// # Panics
///
/// If `ty` and `subject` differ in verdict, fault, JSON or octets.
pub fn agree(ty: &Type, subject: &Subject, octets: &[u8]) -> bool {
    let context = || format!("{} {}", subject.name, hex::encode(octets));
    let lenient = ty.decode_leniently(octets);
    let (ours, theirs) = match (ty.decode(octets), (subject.decode)(octets)) {
        (Ok(ours), Ok(theirs)) => (ours, theirs),
        (Err(ours), Err(theirs)) => {
            let expected = (theirs.kind(), theirs.offset() as u64);
            assert_eq!((ours.kind(), ours.offset()), expected, "{}", context());
            assert!(
                lenient.is_err() || lenient.is_ok_and(|read| !read.faults.is_empty()),
                "{}",
                context()
            );
            return false;
        }
        (ours, theirs) => panic!("{}: {ours:?}, but generated code gives {theirs:?}", context()),
    };
    assert_eq!(ours.to_string(), theirs.json, "{}", context());
    // Only the interpreter can join segments to read what they hold.
    if theirs.json.contains(&ErrorKind::Segmented.to_string()) {
        return true;
    }
    let lenient = lenient.unwrap_or_else(|fault| panic!("{}: {fault}", context()));
    assert!(!lenient.faults.is_empty() || lenient.value == ours, "{}", context());

    let from_json = Value::from_json(&theirs.json).expect("that is JSON");
    let written = ty.encode(&from_json);
    assert_eq!(written.as_ref().ok(), ty.encode(&ours).as_ref().ok(), "{}", context());
    // Generated code writes a carried value as it came, and JSON does not say how that was. So
    // the two are compared on the interpreter's octets too, where each has one form.
    match (written, theirs.octets) {
        (Ok(written), Ok(expected)) if written == expected => {}
        (Ok(written), Ok(_)) => {
            let again =
                (subject.decode)(&written).unwrap_or_else(|error| panic!("{}: {error}", context()));
            assert_eq!((again.json, again.octets), (theirs.json, Ok(written)), "{}", context());
        }
        (Err(_), Err(_)) => {}
        (ours, theirs) => panic!("{}: wrote {ours:?}, but generated code {theirs:?}", context()),
    }
    true
}

/// For an ASN.1 type.
///
/// # Panics
///
/// If `octets` are one value, but reading them as a stream gives something else.
pub fn streams_alike(ty: &Type, octets: &[u8]) {
    let Ok(whole) = ty.decode_leniently(octets) else { return };
    let mut values = Vec::new();
    let record = ty.records(octets).read(|piece| {
        values.extend(if let Piece::Value(value) = piece { Some(value.clone()) } else { None });
        Ok(())
    });
    let fault = record.expect("a slice can be read").and_then(|record| record.fault);
    assert_eq!(
        (values, fault),
        (vec![whole.value], whole.faults.into_iter().next()),
        "{}",
        hex::encode(octets)
    );
}
