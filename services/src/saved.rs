//! What all saved states share: how the generated types are stored, and how a state is refused.

use ringback_protocols::dss1::dss1_signals::Access;
use ringback_protocols::dss1::q931::{CauseValue, NumberingPlan, TypeOfNumber, TypeOfSubaddress};
use ringback_protocols::interworking::words::Word;
use ringback_protocols::iup::messages::{
    CalledAddress, ContentQualifier, InformationKind, InitialAddress, LineIdentity, Reason,
};
use ringback_protocols::qsig::qsig_signals::Qsig;
use ringback_protocols::ss7::ss7_signals::Dialogue;
use ringback_runtime::Decode;
use ringback_runtime::driver::saved::NamedInvoke;
use ringback_runtime::layout::Digits;
use ringback_runtime::layout::wire::Coded;
use ringback_runtime::machine::Symbol;
use ringback_runtime::signal::{Invoke, Signals};
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::{CallLinkageId, CcbsReference, SaveError, encoded};

/// Refuses a saved state that breaks a rule which the running services rely on.
pub(crate) fn ensure(holds: bool) -> Result<(), SaveError> {
    if holds { Ok(()) } else { Err(SaveError::Inconsistent) }
}

/// A type that is stored in a form which does not depend on the generator: its name, its code or its
/// octets.
pub(crate) trait Plain: Sized {
    type Form: Serialize + DeserializeOwned;

    fn form(&self) -> Self::Form;

    fn from_form(form: Self::Form) -> Option<Self>;
}

/// For `#[serde(with = "plain")]`.
pub(crate) mod plain {
    use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

    use super::Plain;

    pub(crate) fn serialize<S: Serializer>(value: &impl Plain, to: S) -> Result<S::Ok, S::Error> {
        value.form().serialize(to)
    }

    pub(crate) fn deserialize<'de, T: Plain, D: Deserializer<'de>>(from: D) -> Result<T, D::Error> {
        T::from_form(T::Form::deserialize(from)?).ok_or_else(|| de::Error::custom("unknown value"))
    }
}

/// A large map, for `#[serde(with = "sorted")]`.
///
/// Its entries are written in the order of their keys. That is the order in which requests are
/// allocated, so saving and restoring go through memory from end to end and not at random.
pub(crate) mod sorted {
    use std::collections::HashMap;
    use std::hash::Hash;

    use serde::{Deserialize, Deserializer, Serialize, Serializer};

    pub(crate) fn entries<K: Copy + Ord, V>(map: &HashMap<K, V>) -> Vec<(K, &V)> {
        let mut entries: Vec<_> = map.iter().map(|(key, value)| (*key, value)).collect();
        entries.sort_unstable_by_key(|(key, _)| *key);
        entries
    }

    pub(crate) fn serialize<K: Copy + Ord + Serialize, V: Serialize, S: Serializer>(
        map: &HashMap<K, V>,
        to: S,
    ) -> Result<S::Ok, S::Error> {
        entries(map).serialize(to)
    }

    /// The map is built once its size is known, so that it never has to grow.
    pub(crate) fn deserialize<'de, K, V, D>(from: D) -> Result<HashMap<K, V>, D::Error>
    where
        K: Eq + Hash + Deserialize<'de>,
        V: Deserialize<'de>,
        D: Deserializer<'de>,
    {
        Vec::<(K, V)>::deserialize(from).map(HashMap::from_iter)
    }
}

impl<T: Plain> Plain for Option<T> {
    type Form = Option<T::Form>;

    fn form(&self) -> Self::Form {
        self.as_ref().map(T::form)
    }

    fn from_form(form: Self::Form) -> Option<Self> {
        form.map_or(Some(None), |form| T::from_form(form).map(Some))
    }
}

/// No two of the services' operations have one name.
impl Plain for Invoke {
    type Form = NamedInvoke;

    fn form(&self) -> NamedInvoke {
        self.into()
    }

    fn from_form(form: NamedInvoke) -> Option<Self> {
        let sets = [Access::OPERATIONS, Dialogue::OPERATIONS, Qsig::OPERATIONS];
        sets.into_iter().find_map(|operations| form.among(operations))
    }
}

impl Plain for Word {
    type Form = String;

    fn form(&self) -> String {
        self.name().to_owned()
    }

    fn from_form(name: String) -> Option<Self> {
        Self::named(&name)
    }
}

macro_rules! by_number {
    ($($name:ident),*) => {$(
        impl Plain for $name {
            type Form = u8;

            fn form(&self) -> u8 {
                self.0
            }

            fn from_form(number: u8) -> Option<Self> {
                Some(Self(number))
            }
        }
    )*};
}

by_number!(CallLinkageId, CcbsReference);

macro_rules! by_code {
    ($($name:ident),*) => {$(
        impl Plain for $name {
            type Form = u64;

            fn form(&self) -> u64 {
                self.to_bits()
            }

            fn from_form(code: u64) -> Option<Self> {
                Self::from_bits(code).ok()
            }
        }
    )*};
}

by_code!(CauseValue, NumberingPlan, TypeOfNumber, TypeOfSubaddress);
by_code!(ContentQualifier, InformationKind, Reason);

/// It is kept without its numbers.
impl Plain for InitialAddress<'static> {
    type Form = Vec<u8>;

    fn form(&self) -> Vec<u8> {
        encoded(self).unwrap_or_default()
    }

    fn from_form(octets: Vec<u8>) -> Option<Self> {
        let address = InitialAddress::decode(&octets).ok()?;
        let called_address = CalledAddress { digits: Digits::default(), ..address.called_address };
        Some(InitialAddress { called_address, calling_line: None, ..address })
    }
}

/// It is kept without its digits.
impl Plain for LineIdentity<'static> {
    type Form = Vec<u8>;

    fn form(&self) -> Vec<u8> {
        encoded(self).unwrap_or_default()
    }

    fn from_form(octets: Vec<u8>) -> Option<Self> {
        Some(LineIdentity { digits: Digits::default(), ..LineIdentity::decode(&octets).ok()? })
    }
}
