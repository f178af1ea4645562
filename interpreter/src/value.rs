//! A value of any type.

use std::borrow::Cow;

use crate::Fault;

/// A value in the shape of its JSON. Names are borrowed from the [`Spec`](crate::Spec).
///
/// It displays and serializes as that JSON.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Value<'s> {
    /// A NULL, or an alternative without contents.
    Null,
    /// A BOOLEAN or a flag.
    Bool(bool),
    /// A whole number. In JSON it is a string if it needs more than 64 bits.
    Integer(i128),
    /// A number with a fraction or an exponent.
    Real(f64),
    /// Characters, digits, bits, an object identifier, or the name of an enumerated value.
    Text(Cow<'s, str>),
    /// Octets. In JSON they are hex, and encoding takes such text for them too.
    Octets(Vec<u8>),
    /// The items of a list.
    List(Vec<Value<'s>>),
    /// The members or fields that are present, or the one alternative that is chosen.
    Map(Vec<(Cow<'s, str>, Value<'s>)>),
    /// A value that breaks a constraint: `{"fault": ..., "value": ...}`. It encodes as it is.
    Broken(Fault, Box<Value<'s>>),
    /// Carried octets that do not decode, with the fault in words: `{"fault": ..., "contents": ...}`.
    /// They encode as they are.
    Unreadable(Box<str>, Box<[u8]>),
}

impl<'s> Value<'s> {
    /// The member, field or alternative called `key`, if this is a map that has it.
    pub fn get(&self, key: &str) -> Option<&Self> {
        let Self::Map(entries) = self else { return None };
        entries.iter().find(|(name, _)| name == key).map(|(_, value)| value)
    }

    /// A map with one entry.
    pub(crate) fn tagged(key: &'s str, value: Self) -> Self {
        Self::Map(vec![(key.into(), value)])
    }

    /// The value inside, if this is [`Broken`](Self::Broken) or its JSON. Only a type whose values
    /// are no maps may ask, since a map may have fields with these names.
    pub(crate) fn as_broken(&self) -> Option<&Self> {
        match self {
            Self::Broken(_, value) => Some(value),
            _ => self.beside_fault("value"),
        }
    }

    /// The entry called `key`, if this is a map of that and a text called `fault`.
    pub(crate) fn beside_fault(&self, key: &str) -> Option<&Self> {
        let is_pair = matches!(self, Self::Map(entries) if entries.len() == 2);
        self.get(key).filter(|_| is_pair && matches!(self.get("fault"), Some(Self::Text(_))))
    }

    /// What it is, for a message.
    pub(crate) fn describe(&self) -> String {
        match self {
            Self::Null | Self::Bool(_) | Self::Integer(_) | Self::Real(_) => format!("`{self}`"),
            Self::Text(text) => format!("the string {}", quoted(text)),
            Self::Octets(_) => "octets".to_owned(),
            Self::List(_) => "an array".to_owned(),
            Self::Map(_) | Self::Broken(..) | Self::Unreadable(..) => "an object".to_owned(),
        }
    }
}

/// The start of `text` in backquotes.
pub(crate) fn quoted(text: &str) -> String {
    const SHOWN_CHARACTERS: usize = 60;
    match text.char_indices().nth(SHOWN_CHARACTERS) {
        Some((end, _)) => format!("`{}…`", &text[..end]),
        None => format!("`{text}`"),
    }
}
