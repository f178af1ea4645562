//! tshark reads the capture of every built-in scenario.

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
    (run.ladder(), read_capture(&capture, FIELDS, OPTIONS))
}

#[test]
fn every_frame_is_read_and_none_is_malformed() {
    for (name, text) in Scenario::built_in() {
        let (ladder, frames) = read(name, text);
        assert_eq!(frames.len(), ladder.lines().filter(|it| it.contains("---")).count(), "{name}");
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
