//! What encoding ASN.1 and encoding layouts share: the path, and taking a value apart with errors
//! that say what was expected.

use std::borrow::Cow;
use std::fmt::Display;
use std::mem;

use ringback_model::diagnostic::nearest;

use crate::codec::{Scope, TypeId};
use crate::path::{Path, Step};
use crate::value::quoted;
use crate::{EncodeError, MAX_NESTING, Spec, Value, asn1, layout};

/// How many names a message lists as the choices.
const MAX_LISTED: usize = 12;

pub(crate) type Encoded<T = ()> = Result<T, EncodeError>;

pub(crate) struct Encoder<'t, 's> {
    pub(crate) scope: &'t Scope<'s>,
    pub(crate) path: Path<'s>,
    /// How many named types lie around the value that is being written.
    nesting: usize,
}

impl<'t, 's> Encoder<'t, 's> {
    pub(crate) fn new(scope: &'t Scope<'s>) -> Self {
        Self { scope, path: Path::default(), nesting: 0 }
    }

    pub(crate) fn spec(&self) -> &'s Spec {
        self.scope.spec
    }

    pub(crate) fn octets_of(&mut self, id: TypeId, value: &Value) -> Encoded<Vec<u8>> {
        match id {
            TypeId::Asn1(id) => asn1::encode(self, id, value),
            TypeId::Layout(id) => layout::encode(self, id, value),
        }
    }

    /// The octets of a value of the carried type `declared`, or of the type that replaces it.
    pub(crate) fn in_layer(&mut self, declared: TypeId, value: &Value) -> Encoded<Vec<u8>> {
        let Some(instead) = self.scope.layer(declared) else {
            return self.octets_of(declared, value);
        };
        let outside = mem::replace(&mut self.scope, &instead.scope);
        let octets = self.octets_of(instead.id, value);
        self.scope = outside;
        // An alternative that the replacement lacks was decoded as the declared type.
        match octets {
            Err(error) if error.path == self.path.to_string() => {
                self.octets_of(declared, value).or(Err(error))
            }
            _ => octets,
        }
    }

    /// Runs `write` one step further down the path.
    pub(crate) fn within<T>(&mut self, step: Step<'s>, write: impl FnOnce(&mut Self) -> T) -> T {
        self.path.push(step);
        let outcome = write(self);
        self.path.pop();
        outcome
    }

    /// Notes that a named type begins. Call [`leave_type`](Self::leave_type) after it.
    pub(crate) fn enter_type(&mut self) -> Encoded {
        if self.nesting == MAX_NESTING {
            return self.refuse(format!("the limit is {MAX_NESTING} types inside each other"));
        }
        self.nesting += 1;
        Ok(())
    }

    pub(crate) fn leave_type(&mut self) {
        self.nesting -= 1;
    }

    /// Refuses the value at the end of the path.
    #[cold]
    pub(crate) fn refuse<T>(&self, message: impl Display) -> Encoded<T> {
        Err(EncodeError { path: self.path.to_string(), message: message.to_string() })
    }

    pub(crate) fn expected<T>(&self, wanted: &str, found: &Value) -> Encoded<T> {
        self.refuse(format!("expected {wanted}, found {}", found.describe()))
    }

    /// Refuses `name` as a `noun`, and suggests one of the `known` or else lists them.
    pub(crate) fn unknown<'k, T>(
        &self,
        noun: &str,
        name: &str,
        known: impl Iterator<Item = &'k str> + Clone,
    ) -> Encoded<T> {
        let hint = match nearest(name, known.clone()) {
            Some(meant) => format!("did you mean `{meant}`?"),
            None => format!("expected {}", listed(known)),
        };
        self.refuse(format!("unknown {noun} {}; {hint}", quoted(name)))
    }

    pub(crate) fn missing<T>(&self, key: &str) -> Encoded<T> {
        self.refuse(format!("the key `{key}` is missing"))
    }

    pub(crate) fn null(&self, value: &Value) -> Encoded {
        if *value == Value::Null { Ok(()) } else { self.expected("`null`", value) }
    }

    pub(crate) fn flag(&self, value: &Value) -> Encoded<bool> {
        match value {
            Value::Bool(flag) => Ok(*flag),
            _ => self.expected("`true` or `false`", value),
        }
    }

    pub(crate) fn integer(&self, value: &Value) -> Encoded<i128> {
        match value {
            Value::Integer(number) => Ok(*number),
            _ => self.expected("a whole number", value),
        }
    }

    /// `wanted` says what the text stands for, as in "a string of digits".
    pub(crate) fn text<'v>(&self, value: &'v Value, wanted: &str) -> Encoded<&'v str> {
        match value {
            Value::Text(text) => Ok(text),
            _ => self.expected(wanted, value),
        }
    }

    pub(crate) fn octets<'v>(&self, value: &'v Value) -> Encoded<Cow<'v, [u8]>> {
        const WANTED: &str = "a string of hex, with two digits for each octet";
        if let Value::Octets(octets) = value {
            return Ok(octets.into());
        }
        hex::decode(self.text(value, WANTED)?)
            .map(Cow::Owned)
            .or_else(|_| self.expected(WANTED, value))
    }

    pub(crate) fn items<'v, 'n>(&self, value: &'v Value<'n>) -> Encoded<&'v [Value<'n>]> {
        match value {
            Value::List(items) => Ok(items),
            _ => self.expected("an array", value),
        }
    }

    /// Checks that `value` is a map in which each key is one of the `known`, and stands once.
    pub(crate) fn check_keys<'k>(
        &self,
        value: &Value,
        known: impl Iterator<Item = &'k str> + Clone,
    ) -> Encoded {
        let Value::Map(entries) = value else { return self.expected("an object", value) };
        for (at, (key, _)) in entries.iter().enumerate() {
            if !known.clone().any(|name| name == key) {
                return self.unknown("key", key, known);
            }
            if entries[..at].iter().any(|(earlier, _)| earlier == key) {
                return self.refuse(format!("the key `{key}` stands twice"));
            }
        }
        Ok(())
    }

    /// The place among the `known` alternatives of the one key that `value` has, and its contents.
    pub(crate) fn alternative<'k, 'v, 'n>(
        &self,
        value: &'v Value<'n>,
        known: impl Iterator<Item = &'k str> + Clone,
    ) -> Encoded<(usize, &'v Value<'n>)> {
        let wanted = || format!("an object with one key, {}", listed(known.clone()));
        let Value::Map(entries) = value else { return self.expected(&wanted(), value) };
        let [(key, contents)] = entries.as_slice() else {
            return self.refuse(format!("expected {}, found {} keys", wanted(), entries.len()));
        };
        match known.clone().position(|name| name == key) {
            Some(place) => Ok((place, contents)),
            None => self.unknown("key", key, known),
        }
    }
}

fn listed<'k>(names: impl Iterator<Item = &'k str>) -> String {
    let mut names: Vec<_> = names.take(MAX_LISTED + 1).map(|name| format!("`{name}`")).collect();
    if let Some(beyond) = names.get_mut(MAX_LISTED) {
        *beyond = "another of the spec's".to_owned();
    }
    match names.split_last() {
        None => "none".to_owned(),
        Some((only, [])) => only.clone(),
        Some((last, others)) => format!("{} or {last}", others.join(", ")),
    }
}
