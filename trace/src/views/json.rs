//! Finding things in a record's JSON.

use serde_json::Value;

/// Visits every entry at any depth, outermost first.
pub(super) fn each_entry<'v>(value: &'v Value, visit: &mut impl FnMut(&'v str, &'v Value)) {
    match value {
        Value::Object(map) => {
            for (key, inner) in map {
                visit(key, inner);
                each_entry(inner, visit);
            }
        }
        Value::Array(items) => items.iter().for_each(|item| each_entry(item, visit)),
        _ => {}
    }
}

/// The first value under any of `keys`, at any depth, with its key.
pub(super) fn find_entry<'v>(value: &'v Value, keys: &[&str]) -> Option<(&'v str, &'v Value)> {
    match value {
        Value::Object(map) => map.iter().find_map(|(key, inner)| {
            keys.contains(&key.as_str())
                .then_some((key.as_str(), inner))
                .or_else(|| find_entry(inner, keys))
        }),
        Value::Array(items) => items.iter().find_map(|item| find_entry(item, keys)),
        _ => None,
    }
}

pub(super) fn find<'v>(value: &'v Value, key: &str) -> Option<&'v Value> {
    find_entry(value, &[key]).map(|(_, found)| found)
}

/// The alternative that a choice holds.
pub(super) fn chosen(choice: &Value) -> Option<(&str, &Value)> {
    choice.as_object()?.iter().next().map(|(name, contents)| (name.as_str(), contents))
}

/// A name or number without quotation marks.
pub(super) fn plain(value: &Value) -> String {
    value.as_str().map_or_else(|| value.to_string(), str::to_owned)
}

/// The ROSE components of a message, each with its kind.
pub(super) fn components(message: &Value) -> Vec<(&str, &Value)> {
    let mut found = Vec::new();
    each_entry(message, &mut |key, value| {
        let is_kind = matches!(
            key,
            "invoke"
                | "returnResult"
                | "returnResultLast"
                | "returnResultNotLast"
                | "returnError"
                | "reject"
        );
        found.extend((is_kind && value.is_object()).then_some((key, value)));
    });
    found
}

/// The digits of the called number, or of what is dialled after it.
pub(super) fn called_digits(message: &Value) -> Option<&str> {
    let (_, number) =
        find_entry(message, &["called_party_number", "subsequent_number", "called_address"])?;
    find(number, "digits")?.as_str()
}

/// A record, with its outermost and innermost layers picked out.
pub(super) struct Layers<'v> {
    pub(super) record: &'v Value,
    /// A Q.931 message, or else a segment of one.
    pub(super) q931: Option<&'v Value>,
    /// An ISUP, BICC, IUP, SCCP or DPNSS message: its protocol, its type and its body.
    pub(super) message: Option<(&'v str, &'v str, &'v Value)>,
    /// A TCAP message: its type and its body.
    pub(super) transaction: Option<(&'v str, &'v Value)>,
}

impl<'v> Layers<'v> {
    pub(super) fn of(record: &'v Value) -> Self {
        let message = find_entry(record, &["isup", "bicc", "iup", "sccp", "dpnss"]).and_then(
            |(protocol, mut part)| {
                while let Some(inner) = part.get("message") {
                    part = inner;
                }
                chosen(part).map(|(name, body)| (protocol, name, body))
            },
        );
        let transaction =
            find_entry(record, &["begin", "continue", "end", "abort", "unidirectional"]);
        Self {
            record,
            q931: find(record, "q931").or_else(|| record.get("q931_segment")),
            message,
            transaction: transaction
                .filter(|(_, body)| body.is_object() && record.get("q931").is_none()),
        }
    }

    /// The originating and the destination point code.
    pub(super) fn point_codes(&self) -> Option<[u64; 2]> {
        let [opc, dpc] = ["opc", "dpc"].map(|key| find(self.record, key).and_then(Value::as_u64));
        Some([opc?, dpc?])
    }

    /// The value of a Q.931 message's call reference, and whether it goes to the side that chose it.
    pub(super) fn call_reference(&self) -> Option<(u64, bool)> {
        let (_, reference) = chosen(self.q931?.get("call_reference")?)?;
        Some((reference["value"].as_u64()?, reference["to_originator"] == true))
    }

    pub(super) fn circuit(&self) -> Option<u64> {
        find_entry(self.record, &["cic", "call_instance_code"])?.1.as_u64()
    }
}
