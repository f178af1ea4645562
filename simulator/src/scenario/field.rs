//! What an expectation says about one field of a message.

use ringback_protocols::dss1::q931;
use ringback_protocols::ss7::mtp3;
use ringback_runtime::Decode;
use serde_json::Value;

use super::table::Text;
use crate::error::{Fault, Span};
use crate::link::Framing;

/// `PATH=VALUE`. The path is the last keys that lead to a value, with dots between them.
pub(super) struct Field {
    pub(super) path: Vec<String>,
    value: String,
    pub(super) span: Span,
}

impl Field {
    pub(super) fn parse(word: &Text) -> Result<Self, Fault> {
        let (path, value) = word.text.split_once('=').unwrap_or_default();
        let path: Vec<_> = path.split('.').map(str::to_owned).collect();
        if path.iter().any(String::is_empty) {
            return Err(Fault::new(&word.span, "expected `FIELD=VALUE`")
                .help("write it without spaces, as `called_party_number.digits=2001`"));
        }
        Ok(Self { path, value: value.to_owned(), span: word.span.clone() })
    }

    pub(super) fn holds_in(&self, message: &Values) -> bool {
        self.values_in(message).any(|value| value.eq_ignore_ascii_case(&self.value))
    }

    /// What the `message` has in place of this, in words.
    pub(super) fn found_in(&self, message: &Values) -> String {
        let (path, values) = (self.path.join("."), Vec::from_iter(self.values_in(message)));
        if values.is_empty() {
            let paths =
                message.0.iter().map(|(path, _)| path[path.len().saturating_sub(2)..].join("."));
            format!("no `{path}`, but these: {}", Vec::from_iter(paths).join(", "))
        } else {
            format!("`{path}={}`", values.join("`, `"))
        }
    }

    fn values_in<'m>(&self, message: &'m Values) -> impl Iterator<Item = &'m str> {
        let named = message.0.iter().filter(|(path, _)| path.ends_with(&self.path));
        named.map(|(_, value)| value.as_str())
    }
}

/// Every value of a message, with the keys that lead to it in the message's JSON.
#[derive(Default)]
pub(super) struct Values(pub(super) Vec<(Vec<String>, String)>);

impl Values {
    /// A frame that does not decode has none.
    pub(super) fn of(framing: Framing, octets: &[u8]) -> Self {
        let json = match framing {
            Framing::Lapd => q931::Message::decode(octets).map(serde_json::to_value),
            Framing::Mtp3 => mtp3::Message::decode(octets).map(serde_json::to_value),
        };
        let mut values = Self::default();
        if let Ok(Ok(json)) = json {
            values.add(json, &mut Vec::new());
        }
        values
    }

    /// The items of a list have no keys of their own.
    fn add(&mut self, json: Value, path: &mut Vec<String>) {
        match json {
            Value::Object(members) => {
                for (key, member) in members {
                    path.push(key);
                    self.add(member, path);
                    path.pop();
                }
            }
            Value::Array(items) => items.into_iter().for_each(|item| self.add(item, path)),
            Value::String(text) => self.0.push((path.clone(), text)),
            other => self.0.push((path.clone(), other.to_string())),
        }
    }
}
