//! tshark has no dissector for IUP. It reads what the built-in scenarios carry in it, unwrapped.

use std::collections::{BTreeSet, HashMap};
use std::sync::LazyLock;

use ringback_peers::tshark::{self, Layer, Reading};
use ringback_protocols::iup::dpnss::{self, InformationString};
use ringback_protocols::iup::messages::Message;
use ringback_protocols::ss7::isup::{self, Parameter};
use ringback_runtime::{Decode, Encode};
use ringback_simulator::Scenario;

/// The service information octet and label of ISUP, and a circuit.
const ISUP_HEAD: [u8; 7] = [0x85, 0x01, 0x80, 0x00, 0x00, 0x01, 0x00];

#[derive(Default)]
struct Payloads {
    dpnss: BTreeSet<Vec<u8>>,
    isup: BTreeSet<Vec<u8>>,
    reassembled: usize,
}

static PAYLOADS: LazyLock<Payloads> = LazyLock::new(payloads);

fn payloads() -> Payloads {
    let mut found = Payloads::default();
    let whole = Scenario::built_in().filter(|it| !it.0.contains("lost"));
    for (name, text) in whole {
        let run = Scenario::parse(name, text).unwrap().run();
        if !run.transitions().any(|it| it.table == "Bearer") {
            continue;
        }
        let capture = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&capture, run.pcapng()).unwrap();
        let mut partial = HashMap::<_, Vec<u8>>::new();
        for frame in tshark::read_capture(capture.path(), &["mtp3.opc", "data.data"], &[]) {
            // MTP3 has taken four of the five octets of the label.
            let octets = hex::decode(&frame["data.data"]).unwrap();
            let message = Message::decode(&octets[1..]).unwrap();
            match message {
                Message::Need(it) => _ = found.dpnss.insert(it.data.octets().unwrap().to_vec()),
                Message::Eim(it) => _ = found.isup.insert(it.message.octets().unwrap().to_vec()),
                Message::Eism(it) => {
                    let key = frame["mtp3.opc"].clone();
                    partial.entry(key.clone()).or_default().extend(it.segment);
                    if it.segmentation.remaining == 0 {
                        found.isup.extend(partial.remove(&key));
                        found.reassembled += 1;
                    }
                }
                _ => {}
            }
        }
    }
    found
}

/// Fails unless tshark has found just the fields of `ours`, with their values.
fn compare(layer: Layer, messages: &[Vec<u8>], ours: Vec<Reading>) {
    let fields: BTreeSet<_> = ours.iter().flat_map(|it| it.keys()).map(String::as_str).collect();
    let theirs = tshark::read(layer, messages, &Vec::from_iter(fields), &[]);
    for ((message, ours), theirs) in messages.iter().zip(&ours).zip(&theirs) {
        assert_eq!(ours, theirs, "{}", hex::encode(message));
    }
    println!("{layer:?}: {} different messages", messages.len());
}

fn add(reading: &mut Reading, field: &str, value: impl ToString) {
    let value = value.to_string();
    if !value.is_empty() {
        reading
            .entry(field.to_owned())
            .and_modify(|it| *it += &format!(",{value}"))
            .or_insert(value);
    }
}

fn dpnss_fields(octets: &[u8]) -> Reading {
    let (message, mut fields) = (dpnss::Message::decode(octets).unwrap(), Reading::new());
    let (group, kind) = (message.kind().code() >> 4, message.kind().code() & 0xF);
    add(&mut fields, "dpnss.msg_grp_id", group);
    add(&mut fields, if group == 0 { "dpnss.cc_msg_type" } else { "dpnss.e2e_msg_type" }, kind);
    let (field, strings) = match message {
        dpnss::Message::IsrmC(it) => {
            add(&mut fields, "dpnss.sic_type", it.service_indicator.service.code());
            ("dpnss.selection_field", it.selection.strings)
        }
        dpnss::Message::Crm(it) => {
            add(&mut fields, "dpnss.clearing_cause", it.clearing_cause.code());
            ("dpnss.indication_field", it.strings)
        }
        dpnss::Message::Nam(it) | dpnss::Message::Ccm(it) | dpnss::Message::EemC(it) => {
            ("dpnss.indication_field", it.strings)
        }
        other => panic!("{other:?}"),
    };
    let mut text = vec![0; strings.encoded_len()];
    strings.encode(&mut text).unwrap();
    add(&mut fields, field, String::from_utf8(text).unwrap());
    // tshark passes over a string with a suffix, such as that of voice messaging.
    for string in strings.iter().filter_map(InformationString::as_general) {
        let name = serde_json::to_value(string.identifier).unwrap();
        add(
            &mut fields,
            "dpnss.sup_str",
            name.as_str().unwrap_or_default().replace("OLI-CLI", "OLI/CLI"),
        );
        string.parameters.iter().for_each(|it| add(&mut fields, "dpnss.a_b_party_addr", it.value));
    }
    fields
}

fn isup_fields(octets: &[u8]) -> Reading {
    let (message, mut fields) = (isup::Message::decode(octets).unwrap(), Reading::new());
    add(&mut fields, "isup.message_type", message.kind().code());
    let parameters = match message {
        isup::Message::Iam(it) => {
            let called = it.called_party_number;
            add(&mut fields, "isup.called", called.digits);
            add(
                &mut fields,
                "isup.called_party_nature_of_address_indicator",
                called.nature_of_address.code(),
            );
            add(&mut fields, "isup.inn_indicator", u8::from(called.internal_number_barred));
            add(
                &mut fields,
                "isup.transmission_medium_requirement",
                it.transmission_medium_requirement.code(),
            );
            it.parameters
        }
        isup::Message::Rel(it) => {
            add(&mut fields, "isup.cause_indicator", it.cause_indicators.value.code());
            it.parameters
        }
        isup::Message::Inr(it) => {
            let asks = it.information_request_indicators.calling_party_address;
            add(&mut fields, "isup.calling_party_address_request_indicator", u8::from(asks));
            it.parameters
        }
        isup::Message::Sus(it) | isup::Message::Res(it) => {
            let by_network = it.suspend_resume_indicators.network_initiated;
            add(&mut fields, "isup.suspend_resume_indicator", u8::from(by_network));
            it.parameters
        }
        isup::Message::Inf(it) => it.parameters,
        _ => Default::default(),
    };
    for parameter in parameters {
        match parameter {
            Parameter::CallingPartyNumber(it) => {
                add(&mut fields, "isup.calling", it.digits);
                add(
                    &mut fields,
                    "isup.address_presentation_restricted_indicator",
                    it.presentation.code(),
                );
            }
            Parameter::UserToUserInformation(contents) => {
                add(&mut fields, "isup.user_to_user_info", hex::encode(contents))
            }
            other => panic!("{other:?}"),
        }
    }
    fields
}

#[test]
fn enveloped_dpnss_has_equal_values() {
    let messages = Vec::from_iter(PAYLOADS.dpnss.clone());
    assert!(messages.len() > 20);
    compare(Layer::Dpnss, &messages, messages.iter().map(|it| dpnss_fields(it)).collect());
}

#[test]
fn enveloped_isup_has_equal_values() {
    let Payloads { isup, reassembled, .. } = &*PAYLOADS;
    assert!(isup.len() > 8 && *reassembled > 0);
    let framed: Vec<_> = isup.iter().map(|it| [&ISUP_HEAD, &it[..]].concat()).collect();
    compare(Layer::Mtp3, &framed, isup.iter().map(|it| isup_fields(it)).collect());
}
