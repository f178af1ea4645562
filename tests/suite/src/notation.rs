//! Our JSON for a Facility item, in the `key=value` notation of the corpus. The corpus gives
//! enumerations as numbers, so the lists here are a second, independent copy of those numbers.

use std::collections::BTreeMap;

use serde_json::Value;

/// Values by key.
pub type Fields = BTreeMap<String, String>;

const NUMBERED: &[&[&str]] = &[
    &["globalRecall", "specificRecall"],
    &["normal-unspecified", "t-CCBS2-timeout", "t-CCBS3-timeout", "basic-call-failed"],
    &["allBasicServices", "oneOrMoreBasicServices"],
    &["compatibleAndFree", "compatibleAndBusy", "incompatible"],
    &["endPINX", "anyTypeOfPINX"],
    &[
        "discardAnyUnrecognisedInvokePdu",
        "clearCallIfAnyInvokePduNotRecognised",
        "rejectAnyUnrecognisedInvokePdu",
    ],
    &[
        "unknown",
        "internationalNumber",
        "nationalNumber",
        "networkSpecificNumber",
        "subscriberNumber",
        "",
        "abbreviatedNumber",
    ],
    &["", "level2RegionalNumber", "level1RegionalNumber", "pTNSpecificNumber", "localNumber"],
    &["", "", "", "pISNSpecificNumber"],
    &[
        "presentationAllowedAddressNU",
        "presentationRestricted",
        "numberNotAvailableDueToInterworking",
        "presentationRestrictedAddressNU",
    ],
];

/// Reads the `fields` column of a corpus table.
pub fn parse_fields(text: &str) -> Fields {
    let pairs = text.split_whitespace().filter_map(|pair| pair.split_once('='));
    pairs.map(|(key, value)| (key.to_owned(), value.to_owned())).collect()
}

/// The fields of one component or other Facility item, given as its JSON.
///
/// # Panics
///
/// If the JSON is not of such an item.
pub fn fields(item: &Value) -> Fields {
    let mut out = Fields::new();
    match alternative(item) {
        ("component", component) => return fields(component),
        ("interpretation", value) => put(&mut out, "interpretation", value),
        ("networkFacilityExtension", members) => {
            for (key, value) in members.as_object().unwrap() {
                put(&mut out, &format!("nfe.{}", key.replace("Entity", "")), value);
            }
        }
        (kind, component) => {
            out.insert("component".into(), kind.trim_start_matches("return").to_lowercase());
            put_component(&mut out, component);
        }
    }
    out
}

fn put_component(out: &mut Fields, component: &Value) {
    let operation = component["operation"].as_str().unwrap_or_default();
    for (key, value) in component.as_object().unwrap() {
        match key.as_str() {
            "invokeId" if value.is_null() => {}
            "problem" => {
                let (class, number) = alternative(value);
                out.insert(key.clone(), format!("{class}:{number}"));
            }
            "argument" | "result" => put_carried(out, operation, value),
            // The corpus lists no manufacturer's extension.
            "parameter" => {}
            _ => put(out, key, value),
        }
    }
    if operation.ends_with("Interrogate") && component.get("result").is_some() {
        out.entry("callDetails.count".into()).or_insert("0".into());
    }
}

fn put_carried(out: &mut Fields, operation: &str, value: &Value) {
    let Some(members) = value.as_object() else {
        let key = match operation {
            "CCBSStatusRequest" => "free",
            "StatusRequest" => "status",
            "CCBS-T-Request" | "CCNR-T-Request" => "retentionSupported",
            "CCBSDeactivate" | "CCBSCall" | "CCBSStopAlerting" => "cCBSReference",
            _ => "callLinkageID",
        };
        return put(out, key, value);
    };
    for (key, value) in members {
        match key.as_str() {
            "extension" | "none" | "single" | "multiple" => {}
            "fullArg" | "extArg" => {
                out.insert("fullArg".into(), (key == "fullArg").to_string());
                put_carried(out, operation, value);
            }
            "q931InformationElement" => put(out, "q931InfoElement", value),
            _ => put(out, key, value),
        }
    }
}

fn put(out: &mut Fields, key: &str, value: &Value) {
    let text = match value {
        Value::Array(items) => {
            for (index, item) in items.iter().enumerate() {
                for (member, value) in item.as_object().unwrap() {
                    put(out, &format!("{key}.{index}.{member}"), value);
                }
            }
            return put(out, &format!("{key}.count"), &items.len().into());
        }
        Value::Object(address) if address.contains_key("partyNumber") => {
            if let Some(subaddress) = address.get("partySubaddress") {
                put(out, &format!("{key}.subaddress"), subaddress);
            }
            return put(out, key, &address["partyNumber"]);
        }
        Value::Object(_) => match alternative(value) {
            (presentation, number) if number_of(presentation).is_some() => {
                put(out, &format!("{key}.presentation"), &presentation.into());
                if number.is_null() {
                    return;
                }
                return put(out, key, number);
            }
            (name, inner) => number_or_subaddress(name, inner),
        },
        _ => scalar(value),
    };
    out.insert(key.to_owned(), text);
}

fn number_or_subaddress(name: &str, inner: &Value) -> String {
    let plan = match name {
        "nSAPSubaddress" | "nsapEncodedNumber" => "nsap",
        "userSpecifiedSubaddress" => "user",
        "nationalStandardPartyNumber" => "national",
        _ => name.trim_end_matches("PartyNumber"),
    };
    let part = |value: &Value| match value {
        Value::Bool(is_odd) => if *is_odd { "odd" } else { "even" }.to_owned(),
        _ => scalar(value),
    };
    let parts = inner
        .as_object()
        .map_or_else(|| vec![part(inner)], |members| members.values().map(part).collect());
    format!("{plan}:{}", parts.join(":"))
}

fn scalar(value: &Value) -> String {
    match value.as_str() {
        Some(text) => number_of(text).map_or_else(|| text.to_owned(), |number| number.to_string()),
        None => value.to_string(),
    }
}

fn number_of(identifier: &str) -> Option<usize> {
    NUMBERED.iter().find_map(|list| list.iter().position(|it| *it == identifier && !it.is_empty()))
}

fn alternative(choice: &Value) -> (&str, &Value) {
    match choice.as_object().map(|members| members.iter().collect::<Vec<_>>()).as_deref() {
        Some(&[(name, value)]) => (name, value),
        _ => panic!("{choice} is no CHOICE"),
    }
}
