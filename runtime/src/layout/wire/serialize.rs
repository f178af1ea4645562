//! The serialized forms of layout values.

use core::fmt;

use serde::ser::{Serialize, SerializeMap, Serializer};

use super::Read;
use crate::layout::carried::Load;
use crate::layout::{Carried, CarriedList, Digits, List, Septets, Shift, Unreadable};
use crate::{Decode, Error};

/// Octets as lower-case hex.
#[derive(Debug)]
pub struct Hex<'a>(pub &'a [u8]);

impl fmt::Display for Hex<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let digit = |half: u8| b"0123456789abcdef"[usize::from(half)];
        self.0.chunks(32).try_for_each(|chunk| {
            let mut text = [[0; 2]; 32];
            for (pair, octet) in text.iter_mut().zip(chunk) {
                *pair = [digit(octet >> 4), digit(octet & 0xF)];
            }
            let text = text[..chunk.len()].as_flattened();
            f.write_str(str::from_utf8(text).map_err(|_| fmt::Error)?)
        })
    }
}

impl Serialize for Hex<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

/// An object with one key.
pub fn tagged<S: Serializer>(
    serializer: S,
    key: &'static str,
    value: &(impl Serialize + ?Sized),
) -> Result<S::Ok, S::Error> {
    let mut map = serializer.serialize_map(Some(1))?;
    map.serialize_entry(key, value)?;
    map.end()
}

fn pair<S: Serializer>(
    serializer: S,
    first: (&'static str, impl Serialize),
    second: (&'static str, impl Serialize),
) -> Result<S::Ok, S::Error> {
    let mut map = serializer.serialize_map(Some(2))?;
    map.serialize_entry(first.0, &first.1)?;
    map.serialize_entry(second.0, &second.1)?;
    map.end()
}

/// A code that the spec does not name, and its contents.
#[derive(Debug)]
pub struct Unknown<'a, Code>(pub Code, pub &'a [u8]);

impl<Code: Serialize> Serialize for Unknown<'_, Code> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        pair(serializer, ("code", &self.0), ("contents", Hex(self.1)))
    }
}

/// An element's kind, its contents, and why they do not decode.
#[derive(Debug)]
pub struct Malformed<'a, Kind>(pub Kind, pub &'a [u8], pub Error);

impl<Kind: Serialize> Serialize for Malformed<'_, Kind> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(Some(3))?;
        map.serialize_entry("kind", &self.0)?;
        map.serialize_entry("fault", &format_args!("{}", self.2))?;
        map.serialize_entry("contents", &Hex(self.1))?;
        map.end()
    }
}

impl Serialize for Unreadable<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        pair(serializer, ("fault", format_args!("{}", self.error)), ("contents", Hex(self.octets)))
    }
}

impl Serialize for Shift {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        pair(serializer, ("codeset", self.codeset), ("locking", self.locking))
    }
}

impl Serialize for Digits<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl Serialize for Septets<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl<'a, T: Read<'a> + Serialize> Serialize for List<'a, T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.iter())
    }
}

/// A value, or what stands in its place.
struct Outcome<'a, T>(Result<T, Unreadable<'a>>);

impl<T: Serialize> Serialize for Outcome<'_, T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match &self.0 {
            Ok(value) => value.serialize(serializer),
            Err(unreadable) => unreadable.serialize(serializer),
        }
    }
}

impl<'a, T: Decode<'a> + Copy + Serialize> Serialize for Carried<'a, T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.0 {
            Load::Opaque(octets) => Hex(octets).serialize(serializer),
            Load::Value(value) => value.serialize(serializer),
            Load::Octets(octets) => {
                let outcome = T::decode(octets).map_err(|error| Unreadable { error, octets });
                Outcome(outcome).serialize(serializer)
            }
        }
    }
}

/// A carried value, or hex if the octets have no tag of its type.
#[derive(Debug)]
pub struct OrOctets<'c, T>(pub &'c T);

impl<'a, T: crate::ber::Value<'a> + Decode<'a> + Serialize> Serialize
    for OrOctets<'_, Carried<'a, T>>
{
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.0.octets().filter(|octets| !crate::ber::has_tag_of::<T>(octets)) {
            Some(octets) => Hex(octets).serialize(serializer),
            None => self.0.serialize(serializer),
        }
    }
}

impl<'a, T: Decode<'a> + Copy + Serialize> Serialize for CarriedList<'a, T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.iter().map(Outcome))
    }
}
