//! Each message of `vectors.tsv` has the values that tshark 4.0 shows for it, and encodes back.

use example_protocols::{diameter, gtpv2, nas, smpp, sms};
use ringback_runtime::{Decode, Encode};
use serde::Serialize;
use serde_json::Value;

fn round_trip<'a, T: Decode<'a> + Encode + Serialize>(octets: &'a [u8]) -> Value {
    let message = T::decode(octets).unwrap();
    let mut written = vec![0; message.encoded_len()];
    message.encode(&mut written).unwrap();
    assert_eq!(written, octets);
    serde_json::to_value(message).unwrap()
}

fn leaves(value: &Value) -> Vec<String> {
    match value {
        Value::Object(entries) => {
            assert!(
                !entries.contains_key("malformed") && !entries.contains_key("unknown"),
                "{value}"
            );
            entries.values().flat_map(leaves).collect()
        }
        Value::Array(items) => items.iter().flat_map(leaves).collect(),
        Value::String(text) => vec![text.clone()],
        other => vec![other.to_string()],
    }
}

#[test]
fn each_vector_has_its_values_and_encodes_back() {
    let rows: Vec<_> = include_str!("../vectors.tsv").lines().skip(1).collect();
    assert_eq!(rows.len(), 12);
    for row in rows {
        let [protocol, _, octets, expected] = row.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{row}")
        };
        let octets = hex::decode(octets).unwrap();
        let value = match protocol {
            "diameter" => round_trip::<diameter::Message>(&octets),
            "gtpv2" => round_trip::<gtpv2::Message>(&octets),
            "nas" => round_trip::<nas::Message>(&octets),
            "smpp" => round_trip::<smpp::Message>(&octets),
            "sms" => round_trip::<sms::Message>(&octets),
            _ => panic!("{row}"),
        };
        let found = leaves(&value);
        for leaf in expected.split('|') {
            assert!(found.iter().any(|known| known == leaf), "{leaf} is not in {value}");
        }
    }
}
