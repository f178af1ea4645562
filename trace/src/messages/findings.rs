//! What a message says about how to go on with it.
//!
//! Generated and interpreted values have their JSON keys in common, so one pass over those serves
//! both. It is also when the carried parts of a generated value are decoded and show their faults.

use std::fmt::Display;

use serde::ser::{self, Error as _, Impossible, Serialize};
use serde_json::Error;

use super::formats::Format;

#[derive(Default)]
pub(super) struct Findings {
    pub(super) fault: Option<String>,
    /// Whether that is a fault of the outermost value, which then has nothing to show.
    pub(super) is_unreadable: bool,
    /// Whether the specs have no name for a message's type or user part.
    pub(super) is_unknown: bool,
    /// Whether an SCCP address says that it has a national format.
    pub(super) is_national: bool,
    /// The point codes and the circuit, as far as the message has them.
    pub(super) route: [u64; 3],
    /// Octets that the message shows as hex, and their format.
    pub(super) management: Option<(Format, Vec<u8>)>,
    /// The called and the calling global title, where the translation type implies the encoding.
    pub(super) titles: [Option<Vec<u8>>; 2],
    /// The direct reference of a dialogue portion, and its PDU.
    pub(super) dialogue: (Option<String>, Option<Vec<u8>>),
    pub(super) abort_cause: Option<i64>,
    /// The format of the management message that comes next.
    expected: Option<Format>,
    is_calling: bool,
    last_key: Key,
}

impl Findings {
    pub(super) fn of(value: &impl Serialize) -> Self {
        let mut findings = Self::default();
        // Only a kind of value that no message has can fail.
        let _ =
            value.serialize(Scan { findings: &mut findings, key: Key::Root, parent: Key::Other });
        findings
    }
}

/// The keys that matter.
#[derive(Clone, Copy, Default, PartialEq)]
enum Key {
    Root,
    /// Stands for the key while it is itself being serialized.
    Pending,
    Fault,
    Unknown,
    Carrier,
    MessageType,
    Management(Format),
    Contents,
    Party {
        is_calling: bool,
    },
    NationalUse,
    Subsystem,
    ImpliedTitle,
    Address,
    Dialogue,
    DirectReference,
    Pdu,
    AbortCause,
    Route(u8),
    #[default]
    Other,
}

impl Key {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn named(name: &str) -> Self {
        match name {
            "fault" => Self::Fault,
            "unknown" => Self::Unknown,
            "message" | "user_part" => Self::Carrier,
            "message_type" => Self::MessageType,
            "network_management" => Self::Management(Format::Management),
            "network_maintenance" => Self::Management(Format::Maintenance),
            "contents" | "data" => Self::Contents,
            "called_party_address" => Self::Party { is_calling: false },
            "calling_party_address" => Self::Party { is_calling: true },
            "national_use" => Self::NationalUse,
            "subsystem" => Self::Subsystem,
            "with_translation_type" => Self::ImpliedTitle,
            "address" => Self::Address,
            "dialoguePortion" | "u-abortCause" => Self::Dialogue,
            "direct-reference" => Self::DirectReference,
            "single-ASN1-type" => Self::Pdu,
            "p-abortCause" => Self::AbortCause,
            "opc" => Self::Route(0),
            "dpc" => Self::Route(1),
            "cic" => Self::Route(2),
            _ => Self::Other,
        }
    }
}

/// Looks at the value of `key`, in the value of `parent`.
struct Scan<'f> {
    findings: &'f mut Findings,
    key: Key,
    parent: Key,
}

type Scanned = Result<(), Error>;

impl Scan<'_> {
    #[inline]
    fn number(self, number: i64) -> Scanned {
        match (self.key, self.parent) {
            (Key::Route(place), _) if self.findings.route[usize::from(place)] == 0 => {
                self.findings.route[usize::from(place)] = number.unsigned_abs();
            }
            (Key::MessageType, Key::Root) => self.findings.is_unknown = true,
            (Key::AbortCause, _) => self.findings.abort_cause = Some(number),
            _ => {}
        }
        Ok(())
    }

    #[inline]
    fn wants_text(&self) -> bool {
        match self.key {
            Key::Fault | Key::Subsystem | Key::Address | Key::DirectReference | Key::Pdu => true,
            Key::Contents => self.findings.expected.is_some(),
            _ => false,
        }
    }

    #[inline(never)]
    fn text(self, text: &str) {
        let (findings, octets) = (self.findings, || hex::decode(text).ok());
        match (self.key, self.parent) {
            (Key::Fault, parent) if findings.fault.is_none() => {
                (findings.fault, findings.is_unreadable) =
                    (Some(text.to_owned()), parent == Key::Root);
            }
            (Key::Subsystem, _) if !findings.is_calling && text == "sccp_management" => {
                findings.expected = Some(Format::SccpManagement);
            }
            (Key::Contents, _) if findings.fault.is_none() => {
                findings.management = findings.expected.take().zip(octets())
            }
            (Key::Address, Key::ImpliedTitle) => {
                findings.titles[usize::from(findings.is_calling)] = octets()
            }
            (Key::DirectReference, Key::Dialogue) => findings.dialogue.0 = Some(text.to_owned()),
            (Key::Pdu, _) if findings.dialogue.1.is_none() => findings.dialogue.1 = octets(),
            _ => {}
        }
    }
}

macro_rules! numbers {
    ($($method:ident($type:ty),)*) => {$(
        #[inline]
        fn $method(self, value: $type) -> Scanned {
            self.number(value as i64)
        }
    )*};
}

/// Messages are made of maps, sequences, scalars and text alone.
macro_rules! unused {
    ($($method:ident $(<$value:ident>)? ($($argument:ty),*) -> $output:ty,)*) => {$(
        fn $method $(<$value: ?Sized + Serialize>)? (self, $(_: $argument),*) -> Result<$output, Error> {
            Err(Error::custom(stringify!($method)))
        }
    )*};
}

type Name = &'static str;

impl ser::Serializer for Scan<'_> {
    type Ok = ();
    type Error = Error;
    type SerializeSeq = Self;
    type SerializeMap = Self;
    type SerializeTuple = Impossible<(), Error>;
    type SerializeTupleStruct = Impossible<(), Error>;
    type SerializeTupleVariant = Impossible<(), Error>;
    type SerializeStruct = Impossible<(), Error>;
    type SerializeStructVariant = Impossible<(), Error>;

    numbers! {
        serialize_i8(i8), serialize_i16(i16), serialize_i32(i32), serialize_i64(i64), serialize_i128(i128),
        serialize_u8(u8), serialize_u16(u16), serialize_u32(u32), serialize_u64(u64), serialize_u128(u128),
        serialize_f32(f32), serialize_f64(f64),
    }

    unused! {
        serialize_char(char) -> (),
        serialize_bytes(&[u8]) -> (),
        serialize_unit_struct(Name) -> (),
        serialize_unit_variant(Name, u32, Name) -> (),
        serialize_newtype_struct<T>(Name, &T) -> (),
        serialize_newtype_variant<T>(Name, u32, Name, &T) -> (),
        serialize_tuple(usize) -> Self::SerializeTuple,
        serialize_tuple_struct(Name, usize) -> Self::SerializeTupleStruct,
        serialize_tuple_variant(Name, u32, Name, usize) -> Self::SerializeTupleVariant,
        serialize_struct(Name, usize) -> Self::SerializeStruct,
        serialize_struct_variant(Name, u32, Name, usize) -> Self::SerializeStructVariant,
    }

    #[inline]
    fn serialize_bool(self, is_set: bool) -> Scanned {
        self.findings.is_national |=
            is_set && self.key == Key::NationalUse && matches!(self.parent, Key::Party { .. });
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn serialize_str(self, text: &str) -> Scanned {
        if self.key == Key::Pending {
            self.findings.last_key = Key::named(text);
        } else if self.wants_text() {
            self.text(text);
        }
        Ok(())
    }

    #[inline]
    fn collect_str<T: ?Sized + Display>(self, text: &T) -> Scanned {
        if self.wants_text() {
            self.text(&text.to_string());
        }
        Ok(())
    }

    fn serialize_unit(self) -> Scanned {
        Ok(())
    }

    fn serialize_none(self) -> Scanned {
        Ok(())
    }

    fn serialize_some<T: ?Sized + Serialize>(self, value: &T) -> Scanned {
        value.serialize(self)
    }

    fn serialize_seq(self, _: Option<usize>) -> Result<Self, Error> {
        Ok(self)
    }

    #[inline]
    fn serialize_map(self, _: Option<usize>) -> Result<Self, Error> {
        match (self.key, self.parent) {
            (Key::Unknown, Key::Root | Key::Carrier | Key::Management(_)) => {
                self.findings.is_unknown = true
            }
            (Key::Management(format), _) => self.findings.expected = Some(format),
            (Key::Party { is_calling }, _) => self.findings.is_calling = is_calling,
            _ => {}
        }
        Ok(self)
    }
}

impl ser::SerializeSeq for Scan<'_> {
    type Ok = ();
    type Error = Error;

    fn serialize_element<T: ?Sized + Serialize>(&mut self, item: &T) -> Scanned {
        item.serialize(Scan { findings: self.findings, key: Key::Other, parent: Key::Other })
    }

    fn end(self) -> Scanned {
        Ok(())
    }
}

impl ser::SerializeMap for Scan<'_> {
    type Ok = ();
    type Error = Error;

    /// Inlined, so that a key of generated code is looked up when it is compiled.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn serialize_entry<K: ?Sized + Serialize, V: ?Sized + Serialize>(
        &mut self,
        key: &K,
        value: &V,
    ) -> Scanned {
        self.serialize_key(key)?;
        self.serialize_value(value)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn serialize_key<T: ?Sized + Serialize>(&mut self, key: &T) -> Scanned {
        key.serialize(Scan { findings: self.findings, key: Key::Pending, parent: self.key })
    }

    #[inline]
    fn serialize_value<T: ?Sized + Serialize>(&mut self, value: &T) -> Scanned {
        let key = self.findings.last_key;
        value.serialize(Scan { findings: self.findings, key, parent: self.key })
    }

    fn end(self) -> Scanned {
        Ok(())
    }
}
