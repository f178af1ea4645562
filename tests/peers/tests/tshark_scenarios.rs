//! tshark reads the capture of every built-in scenario.

use std::collections::BTreeMap;

use ringback_peers::tshark::{Reading, read_capture};
use ringback_simulator::Scenario;

const FIELDS: &[&str] = &[
    "q931.message_type",
    "isup.message_type",
    "tcap.otid",
    "tcap.dtid",
    "lapd.direction",
    "lapd.tei",
    "q932.ros.global",
    "mtp3.service_indicator",
];
const OPTIONS: &[&str] = &["q932.facility_encoding:Dissect facility as ETSI"];

fn read(name: &str, text: &str) -> (String, Vec<Reading>) {
    let (run, folder) = (Scenario::parse(name, text).unwrap().run(), tempfile::tempdir().unwrap());
    let capture = folder.path().join("run.pcapng");
    std::fs::write(&capture, run.pcapng()).unwrap();
    // tshark takes every Facility element for ETSI's or every one for QSIG's, which is its default.
    let options = if name.starts_with("qsig") { &[] } else { OPTIONS };
    (run.ladder(), read_capture(&capture, FIELDS, options))
}

/// The lines of a ladder that stand for a frame.
fn arrows(ladder: &str) -> impl Iterator<Item = &str> {
    ladder.lines().filter(|it| it.contains("---"))
}

#[test]
fn every_frame_is_read_and_none_is_malformed() {
    for (name, text) in Scenario::built_in() {
        let (ladder, frames) = read(name, text);
        assert_eq!(frames.len(), arrows(&ladder).count(), "{name}");
        for (number, frame) in (1..).zip(&frames) {
            // tshark has no dissector for IUP, so `tshark_iup` unwraps what that carries.
            let is_iup = frame.get("mtp3.service_indicator").is_some_and(|it| it == "0x04");
            let is_understood =
                is_iup || FIELDS[..4].iter().any(|field| frame.contains_key(*field));
            assert!(
                is_understood && !frame.contains_key("_ws.malformed"),
                "{name}, frame {number}: {frame:?}"
            );
        }
    }
}

#[test]
fn the_operations_of_ccbs_have_their_codes_directions_and_addresses() {
    let (name, text) = Scenario::built_in().find(|it| it.0 == "ccbs").unwrap();
    let described = |it: &Reading| {
        Some(format!("{} {} {}", it.get("q932.ros.global")?, it["lapd.direction"], it["lapd.tei"]))
    };
    let operations: Vec<_> = read(name, text).1.iter().filter_map(described).collect();
    // Direction 0 is from the user.
    let expected = [
        "1 1 64", "2 0 64", "10 1 127", "2 1 64", "8 1 127", "8 0 64", "6 1 127", "7 0 64",
        "1 1 64", "5 1 127", "10 1 127",
    ];
    assert_eq!(operations, expected.map(|it| format!("0.4.0.359.1.{it}")));
}

#[test]
fn every_qsig_argument_is_decoded() {
    const QSIG: &[&str] = &[
        "qsig.operation",
        "qsig.error",
        "qsig.cc.numberB",
        "qsig.cc.fullArg_element",
        "qsig.cc.none_element",
        "qsig.publicNumberDigits",
        "qsig.cc.CcRequestRes_element",
        "_ws.expert.message",
    ];
    // Injected messages are not the services' own.
    let cases = ["requests", "recall", "connections", "gateway"].map(|name| {
        std::fs::read_to_string(format!("../../simulator/tests/cases/qsig-{name}.toml")).unwrap()
    });
    let cases = cases.iter().flat_map(|it| it.split("# ---"));
    let built_in = Scenario::built_in().filter(|it| it.0.starts_with("qsig")).map(|it| it.1);
    let texts = built_in.chain(cases.filter(|it| !it.contains(" inject ")));
    let runs: Vec<_> = texts.map(|it| Scenario::parse("qsig", it).unwrap().run()).collect();
    let folder = tempfile::tempdir().unwrap();
    let capture = folder.path().join("runs.pcapng");
    std::fs::write(&capture, runs.iter().flat_map(|it| it.pcapng()).collect::<Vec<_>>()).unwrap();

    let mut seen = BTreeMap::<String, usize>::new();
    for frame in read_capture(&capture, QSIG, &[]) {
        assert!(!frame.contains_key("_ws.malformed"), "{frame:?}");
        let Some(code) = frame.get("qsig.operation").or(frame.get("qsig.error")) else { continue };
        assert!(!frame.contains_key("_ws.expert.message"), "{frame:?}");
        let has = |field: &str| frame.keys().any(|it| it.ends_with(field));
        let is_decoded = match code.as_str() {
            "40" | "27" if has("CcRequestRes_element") => true,
            _ if has("numberB") => frame["qsig.publicNumberDigits"].ends_with("2001"),
            _ => has("none_element") || has("error"),
        };
        assert!(is_decoded, "{frame:?}");
        *seen.entry(code.clone()).or_default() += 1;
    }
    println!("tshark decoded these QSIG operations and errors in {} runs: {seen:?}", runs.len());
    let codes =
        ["1010", "1011", "1012", "1013", "1014", "27", "28", "29", "30", "31", "32", "33", "40"];
    assert!(seen.keys().eq(codes), "{seen:?}");
    let ladders: String = runs.iter().map(|it| it.ladder()).collect();
    let sent = arrows(&ladders).filter(|it| it.contains("ccExecPossible")).count();
    assert_eq!(seen["29"], sent);
}
