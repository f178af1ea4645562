//! Messages and identities that outlive the octets they came in.

use std::fmt;

use arrayvec::ArrayString;
use ringback_protocols::iup::digit_plans::NationalNumber;
use ringback_protocols::iup::dpnss;
use ringback_protocols::iup::messages::{self as iup, LineIdentity, NatureOfAddress};
use ringback_protocols::ss7::isup;
use ringback_runtime::layout::Digits;
use ringback_runtime::{Decode, Encode};
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use super::Caller;
use crate::call::MAX_DIGITS;
use crate::saved::plain;
use crate::{Error, Number};

macro_rules! owned {
    ($(#[$doc:meta])* $name:ident: $module:ident) => {
        $(#[$doc])*
        #[derive(Clone, PartialEq, Eq)]
        pub struct $name(Vec<u8>);

        impl $name {
            pub(super) fn new(message: &$module::Message) -> Result<Self, Error> {
                let octets = octets_of(message)?;
                $module::Message::decode(&octets)?;
                Ok(Self(octets))
            }

            /// Its fields.
            pub fn get(&self) -> $module::Message<'_> {
                Decode::decode(&self.0).expect("it has been decoded before")
            }

            /// Its encoding.
            pub fn octets(&self) -> &[u8] {
                &self.0
            }
        }

        impl Serialize for $name {
            fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
                self.0.serialize(to)
            }
        }

        impl<'de> Deserialize<'de> for $name {
            fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
                let octets = Vec::deserialize(from)?;
                $module::Message::decode(&octets).map_err(de::Error::custom)?;
                Ok(Self(octets))
            }
        }

        impl fmt::Debug for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                self.get().fmt(f)
            }
        }
    };
}

owned! {
    /// An ISUP message, from its type code on.
    IsupMessage: isup
}
owned! {
    /// A DPNSS message.
    DpnssMessage: dpnss
}
owned! {
    /// An IUP message, from its header on.
    IupMessage: iup
}

pub(super) fn octets_of(value: &impl Encode) -> Result<Vec<u8>, ringback_runtime::Error> {
    let mut octets = vec![0; value.encoded_len()];
    value.encode(&mut octets).map(|_| octets)
}

pub(super) type DigitString = ArrayString<MAX_DIGITS>;

/// Appends as many of `digits` as there is room for.
pub(super) fn append(string: &mut DigitString, digits: Digits) {
    digits.chars().for_each(|digit| _ = string.try_push(digit));
}

/// The digits that a layout of `digit_plans` spells.
pub(super) fn spelled(plan: &impl Encode) -> Result<Number, Error> {
    String::from_utf8_lossy(&octets_of(plan)?).parse()
}

/// The called address of a line.
pub(super) fn national(line: Number) -> Result<Number, Error> {
    spelled(&NationalNumber { significant: Digits::new(line.digits()) })
}

/// A line identity. The default is one that is absent.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub(super) struct Identity {
    #[serde(with = "plain")]
    marks: LineIdentity<'static>,
    digits: DigitString,
}

impl Identity {
    pub(super) fn new(line: LineIdentity) -> Self {
        let mut digits = DigitString::new();
        append(&mut digits, line.digits);
        Self { marks: LineIdentity { digits: Digits::default(), ..line }, digits }
    }

    pub(super) fn of(caller: Caller) -> Self {
        Self::new(LineIdentity {
            withheld: caller.withheld,
            incomplete: false,
            nature_of_address: NatureOfAddress::National,
            digits: Digits::new(caller.number.digits()),
        })
    }

    pub(super) fn get(&self) -> LineIdentity<'_> {
        LineIdentity { digits: Digits::new(&self.digits), ..self.marks }
    }

    /// For the network's own use, whether or not it is withheld.
    pub(super) fn number(&self) -> Option<Number> {
        self.digits.parse().ok().filter(|_| !self.marks.incomplete)
    }
}
