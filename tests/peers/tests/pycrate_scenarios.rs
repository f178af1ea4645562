//! pycrate reads the TC messages of every SS7 scenario, by the published Q.773 and Q.733 modules.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;

use ringback_peers::{corpus, python};
use ringback_protocols::ss7::{mtp3, sccp, tcap_call_completion};
use ringback_runtime::Decode;
use ringback_simulator::{EventKind, Scenario};
use serde_json::Value;

/// The built-in scenarios, and the cases in which the services alone make the messages.
fn scenarios() -> Vec<String> {
    let files = fs::read_dir("../../simulator/tests/cases").unwrap();
    let files: Vec<_> =
        files.map(|file| fs::read_to_string(file.unwrap().path()).unwrap()).collect();
    let cases = files.iter().flat_map(|file| file.split("# ---"));
    let cases = cases.filter(|case| !case.contains(" inject ") && !case.contains(" corrupt "));
    Scenario::built_in().map(|(_, text)| text).chain(cases).map(str::to_owned).collect()
}

/// Each TC message that a scenario sends, with its segments joined.
fn tc_messages(scenario: &str) -> Vec<Vec<u8>> {
    let run = Scenario::parse("scenario", scenario).unwrap().run();
    let (mut messages, mut unfinished) = (Vec::new(), BTreeMap::<_, Vec<u8>>::new());
    for event in run.events() {
        let EventKind::Sent { link, octets, .. } = event.kind else { continue };
        let Ok(mtp3::Message { user_part: mtp3::UserPart::Sccp(part), .. }) =
            Decode::decode(octets)
        else {
            continue;
        };
        match part.message.get().unwrap() {
            sccp::Message::Udt(whole) => messages.push(whole.data.octets().unwrap().to_vec()),
            sccp::Message::Xudt(part) => {
                let segment = part.parameters.find(sccp::Parameter::as_segmentation).unwrap();
                let key = (event.node, link, segment.local_reference);
                if segment.first {
                    unfinished.insert(key, Vec::new());
                }
                let Some(data) = unfinished.get_mut(&key) else { continue };
                data.extend(part.data.octets().unwrap());
                if segment.remaining == 0 {
                    messages.extend(unfinished.remove(&key));
                }
            }
            _ => {}
        }
    }
    messages
}

/// Every simple value with the name of its field, without what only one of the two sides shows.
fn leaves<'v>(field: &'v str, value: &'v Value, found: &mut Vec<(&'v str, &'v Value)>) {
    match value {
        Value::Array(items) => items.iter().for_each(|item| leaves(field, item, found)),
        Value::Object(members) => {
            for (name, member) in members {
                match name.as_str() {
                    "operation" | "error" => {}
                    "retainSupported" if member == false => {}
                    "opcode" | "errcode" => leaves("code", member, found),
                    "present" | "global" | "CauseCode" => leaves(field, member, found),
                    name => leaves(name, member, found),
                }
            }
        }
        _ => found.push((field, value)),
    }
}

#[test]
fn pycrate_reads_the_same_values_and_writes_the_same_octets() {
    let sent: Vec<_> = scenarios().iter().flat_map(|scenario| tc_messages(scenario)).collect();
    let distinct: BTreeSet<_> = sent.iter().collect();
    let lines: Vec<_> = distinct.iter().map(hex::encode).collect();
    let modules = corpus("asn1");
    let answers = python::ask("pycrate_call_completion.py", &[modules.to_str().unwrap()], &lines);

    let mut codes = BTreeSet::new();
    for ((octets, line), answer) in distinct.iter().zip(&lines).zip(&answers) {
        assert_eq!(answer["octets"], *line, "{answer}");
        let ours = tcap_call_completion::Message::decode(octets).unwrap();
        let ours = serde_json::to_value(ours).unwrap();
        let (mut own, mut theirs) = (Vec::new(), Vec::new());
        leaves("", &ours, &mut own);
        leaves("", &answer["value"], &mut theirs);
        assert_eq!(own, theirs, "{line}");
        let coded = theirs.iter().filter(|(field, _)| *field == "code");
        codes.extend(coded.map(|(_, code)| code.to_string()));
    }
    println!("pycrate read {} TC messages, {} of them distinct", sent.len(), distinct.len());
    assert_eq!(codes.len(), 8, "six operations and two errors, but {codes:?}");
}
