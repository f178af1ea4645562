//! A message in one line.

use std::fmt;

use ringback_runtime::printable;
use serde_json::Value;

use super::json::{Layers, called_digits, chosen, components, find, find_entry, plain};
use super::nodes;
use crate::Record;

/// The most characters in a summary's text.
const MAX_TEXT: usize = 240;

/// A message in one line. Nothing in it can steer a terminal.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Summary {
    /// The sender: a point code, an address, a terminal or the network.
    pub from: String,
    /// The receivers. Only a broadcast has several.
    pub to: Vec<String>,
    /// The message's type, its call, and the numbers, causes and operations in it.
    pub text: String,
    pub(super) dials: bool,
}

impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} -> {}  {}", self.from, self.to.join(", "), self.text)
    }
}

impl Record<'_> {
    /// The message in one line.
    pub fn summary(&self) -> Summary {
        let json = self.json();
        let layers = Layers::of(&json);
        let mut words = names(&layers);
        words.extend(details(&layers));
        words.extend(self.warning.as_ref().map(|warning| format!("(warning: {warning})")));
        let mut text = words.join(" ");
        if let Some((end, _)) = text.char_indices().nth(MAX_TEXT) {
            text.replace_range(end.., "...");
        }
        if let Some(fault) = &self.fault {
            text = format!("{text} (fault: {fault:.MAX_TEXT$})").trim_start().to_owned();
        }
        let (from, to) = nodes::ends(self, &layers);
        let dials = called_digits(&json).is_some();
        let safe = |text: &String| printable(text).to_string();
        Summary { from: safe(&from), to: to.iter().map(safe).collect(), text: safe(&text), dials }
    }
}

/// The types of the message and of those that it carries, and what ties it to its call.
fn names(layers: &Layers) -> Vec<String> {
    let record = layers.record;
    let mut words = Vec::from_iter(record.get("sip").map(|sip| plain(&sip["message"])));
    if let Some(message) = layers.q931 {
        words.extend(message.get("remaining").map(|_| "SEGMENT of".to_owned()));
        words.push(match &message["message_type"] {
            Value::String(name) => name.replace('_', " "),
            code => format!("message type {code}"),
        });
        words.extend(layers.call_reference().map(|(value, _)| format!("ref {value}")));
    } else if let Some((name, body)) = layers.transaction {
        words.push(format!("TC-{}", name.to_uppercase()));
        words.extend(
            ["otid", "dtid"]
                .iter()
                .filter_map(|key| Some(format!("{key} {}", plain(body.get(key)?)))),
        );
        words.extend(
            find(record, "application-context-name").map(|name| format!("context {}", plain(name))),
        );
        words.extend(record.get("abort_cause").map(plain));
    } else if let Some((_, management)) = find_entry(record, &["management"])
        .or_else(|| find_entry(record, &["network_management", "network_maintenance"]))
    {
        let (name, body) = chosen(management).unwrap_or(("management", management));
        words.push(type_name(name, body));
        words.extend(
            find_entry(body, &["destination", "affected_subsystem"])
                .map(|(_, subject)| plain(subject)),
        );
    } else if let Some((protocol, name, body)) = layers.message {
        words.push(type_name(name, body));
        let enveloped = record["reassembled"]
            .get("isup")
            .or_else(|| body.get("message"))
            .or_else(|| body.get("data"));
        words.extend(
            enveloped
                .filter(|_| protocol == "iup")
                .and_then(chosen)
                .map(|(name, body)| type_name(name, body)),
        );
        words.extend(layers.circuit().map(|circuit| format!("cic {circuit}")));
    } else if let Some(sua) = record.get("sua") {
        words.push(plain(&sua["message_type"]));
    } else if let Some(value) = record.get("value") {
        words.push(value.to_string());
    } else if let Some(code) = find(record, "unknown").and_then(|part| part.get("code")) {
        words.push(format!("user part {code}"));
    }
    words
}

fn type_name(name: &str, body: &Value) -> String {
    match name {
        "unknown" => format!("message type {}", body["code"]),
        "fault" => "malformed".to_owned(),
        _ => name.to_owned(),
    }
}

fn details(layers: &Layers) -> Vec<String> {
    let record = layers.record;
    let calling = find_entry(record, &["calling_party_number", "calling_line"])
        .and_then(|(_, number)| find(number, "digits")?.as_str());
    let numbers = [("to", called_digits(record)), ("from", calling)];
    let mut words: Vec<_> = (numbers.into_iter())
        .filter_map(|(word, digits)| {
            Some(format!("{word} {}", digits.filter(|digits| !digits.is_empty())?))
        })
        .collect();
    let cause = find_entry(record, &["cause", "cause_indicators"])
        .and_then(|(_, cause)| cause.get("value"));
    words.extend(cause.map(|value| format!("cause {}", plain(value))));
    words.extend(find(record, "ccbs_indicator").map(plain));
    words.extend(
        find(record, "ccss_call").filter(|flag| **flag == true).map(|_| "CCSS-call".to_owned()),
    );
    words.extend(components(record).into_iter().map(|(kind, component)| {
        let name = find_entry(component, &["operation", "error"]).map(|(_, name)| plain(name));
        let code =
            || find_entry(component, &["code", "opcode", "errcode"]).map(|(_, code)| plain(code));
        match (kind, name.clone().or_else(code)) {
            ("invoke", _) if let Some(name) = name => name,
            ("invoke", code) => format!("invoke {}", code.unwrap_or_default()),
            ("returnError", name) => format!("error {}", name.unwrap_or_default()),
            ("reject", _) => "reject".to_owned(),
            (_, name) => name.map_or("result".to_owned(), |name| format!("result {name}")),
        }
    }));
    words
}
