//! The serde form of ASN.1 values. Keys are the standard's names, a CHOICE is a map with one key,
//! octets are lower-case hex and bits are a string of `0` and `1`.

use serde::ser::{Serialize, SerializeMap, SerializeSeq, Serializer};

use super::Value;
use crate::{
    Any, Bits, Code, Coded, Error, ErrorKind, InlineList, Integer, ListOf, Nested, Octets, Oid,
    PackedDigits, RelativeOid, Text, WithOctets,
};

/// A map being written.
pub struct Object<S: Serializer>(S::SerializeMap);

impl<S: Serializer> Object<S> {
    /// Starts the map.
    pub fn new(serializer: S) -> Result<Self, S::Error> {
        serializer.serialize_map(None).map(Self)
    }

    /// Adds an entry.
    pub fn field(mut self, key: &str, value: &impl Serialize) -> Result<Self, S::Error> {
        self.0.serialize_entry(key, value).map(|()| self)
    }

    /// Adds an entry if there is a value.
    pub fn optional(self, key: &str, value: &Option<impl Serialize>) -> Result<Self, S::Error> {
        match value {
            Some(value) => self.field(key, value),
            None => Ok(self),
        }
    }

    /// Adds the entries for a code, its name and what it carries. An empty key leaves one out.
    pub fn coded<'a, T: Coded<'a> + Carried>(
        self,
        [code, name, value]: [&str; 3],
        coded: Option<&T>,
    ) -> Result<Self, S::Error> {
        let Some(coded) = coded else { return Ok(self) };
        (self.field(code, &coded.code())?)
            .optional(name, &coded.name().filter(|_| !name.is_empty()))?
            .optional(value, &coded.has_value().then_some(CarriedBy(coded)))
    }

    /// Ends the map.
    pub fn end(self) -> Result<S::Ok, S::Error> {
        self.0.end()
    }
}

/// Writes one alternative of a CHOICE.
pub fn choice<S: Serializer>(
    serializer: S,
    key: &str,
    value: &impl Serialize,
) -> Result<S::Ok, S::Error> {
    let mut map = serializer.serialize_map(Some(1))?;
    map.serialize_entry(key, value)?;
    map.end()
}

/// Writes the value that goes with a code.
pub trait Carried {
    /// Writes it alone.
    fn serialize_value<__S: Serializer>(&self, serializer: __S) -> Result<__S::Ok, __S::Error>;
}

struct CarriedBy<'v, T>(&'v T);

impl<T: Carried> Serialize for CarriedBy<'_, T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0.serialize_value(serializer)
    }
}

macro_rules! as_displayed {
    ($($name:ident),*) => {$(
        impl Serialize for $name<'_> {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.collect_str(self)
            }
        }
    )*};
}

as_displayed!(Any, Bits, Octets, Oid, PackedDigits, RelativeOid, Text);

/// A number if it fits in 64 bits, and otherwise a string.
impl Serialize for Integer<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match (self.get(), self.get()) {
            (Some(signed), _) => serializer.serialize_i64(signed),
            (_, Some(unsigned)) => serializer.serialize_u64(unsigned),
            _ => serializer.collect_str(self),
        }
    }
}

impl Serialize for Code<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Local(number) => number.serialize(serializer),
            Self::Global(oid) => oid.serialize(serializer),
        }
    }
}

impl<'a, T: Value<'a> + Serialize> Serialize for ListOf<'a, T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut items = serializer.serialize_seq(Some(self.len()))?;
        self.try_for_each(|item| items.serialize_element(item))?;
        items.end()
    }
}

impl<T: Copy + Serialize, const N: usize> Serialize for InlineList<T, N> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self)
    }
}

impl<'a, T: Value<'a> + Serialize> Serialize for Nested<'a, T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.get().serialize(serializer)
    }
}

impl<T: Serialize> Serialize for WithOctets<'_, T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        T::serialize(self, serializer)
    }
}

/// The octets of a string and what they hold. If that is faulty, both are shown.
pub struct Shown<'a, T>(pub Octets<'a>, pub Result<T, Error>);

impl<T: Serialize> Serialize for Shown<'_, T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match &self.1 {
            Ok(contents) => contents.serialize(serializer),
            Err(error) => Object::new(serializer)?
                .field("fault", &format_args!("{error}"))?
                .field("contents", &self.0)?
                .end(),
        }
    }
}

/// The same where a code selects the type among the rows of `T`. With no type it stays hex.
pub struct ShownCoded<'a, T>(Octets<'a>, Option<Result<T, Error>>);

impl<'a, T: Coded<'a>> ShownCoded<'a, T> {
    /// The `octets` that came with `code`.
    pub fn new(octets: Octets<'a>, code: Code<'a>) -> Self {
        // Only a row with a type reads what stands for a value, and so finds none in no octets.
        let is_listed = T::from_parts(code, None).map_or(true, |coded| coded.name().is_some());
        let has_type = is_listed
            && T::from_parts(code, Some(&[]))
                .is_err_and(|error| error.kind() == ErrorKind::Missing);
        Self(octets, has_type.then(|| octets.decode_coded(code)))
    }
}

impl<'a, T: Coded<'a> + Carried> Serialize for ShownCoded<'a, T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match &self.1 {
            Some(outcome) => Shown(self.0, outcome.as_ref().map(CarriedBy).map_err(|error| *error))
                .serialize(serializer),
            None => self.0.serialize(serializer),
        }
    }
}

/// A REAL. JSON has no infinity, so those are strings.
pub struct Number(pub f64);

impl Serialize for Number {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.0 {
            f64::INFINITY => serializer.serialize_str("INF"),
            f64::NEG_INFINITY => serializer.serialize_str("-INF"),
            number if number.is_nan() => serializer.serialize_str("NaN"),
            number => serializer.serialize_f64(number),
        }
    }
}
