//! Following a number through the simulator's captures and made-up ones.

use ringback_simulator::Scenario;
use ringback_trace::{Follower, Formats, Input, Ladder, Protocol, Reader};

/// The summaries of the records of `number`.
fn follow(input: &[u8], protocol: Protocol, number: &str) -> Vec<String> {
    let (formats, mut follower) = (Formats::default(), Follower::new(number));
    let records = Reader::new(Input::new(input).unwrap(), &formats).protocol(protocol);
    records
        .flat_map(|record| follower.add(record.unwrap()))
        .map(|record| record.summary().to_string())
        .collect()
}

fn capture(text: &str) -> Vec<u8> {
    let run = Scenario::parse("test", text).unwrap().run();
    run.outcome().unwrap();
    run.pcapng()
}

fn built_in(name: &str) -> Vec<u8> {
    capture(Scenario::built_in().find(|(known, _)| *known == name).unwrap().1)
}

/// Two callers, who use the same call references, and two called users.
fn crossing(script: &[&str]) -> Vec<u8> {
    capture(&format!(
        r#"
        script = {script:?}
        node.A = {{ kind = "terminal", number = "1001" }}
        node.C = {{ kind = "terminal", number = "1002" }}
        node.OLE = {{ kind = "exchange", number = "4410" }}
        node.DLE = {{ kind = "exchange", number = "4420" }}
        node.B = {{ kind = "terminal", number = "2001" }}
        node.D = {{ kind = "terminal", number = "2002" }}
        link.a = {{ kind = "bus", ends = ["OLE", "A"] }}
        link.c = {{ kind = "bus", ends = ["OLE", "C"] }}
        link.trunk = {{ kind = "ss7", ends = ["OLE", "DLE"] }}
        link.b = {{ kind = "bus", ends = ["DLE", "B"] }}
        link.d = {{ kind = "bus", ends = ["DLE", "D"] }}
        "#
    ))
}

#[test]
fn among_overlapping_requests_only_the_numbers_own_is_shown() {
    let script = [
        "0s B off-hook",
        "0s D off-hook",
        "1s A call 2001",
        "1s C call 2002",
        "2s C request ccbs",
        "2s A request ccbs",
        "10s B hang-up",
        "10s D hang-up",
        "18s A accept",
        "18s C accept",
        "20s B answer",
        "20s D answer",
        "30s A hang-up",
    ];
    let own: Vec<_> = script.into_iter().filter(|deed| deed.contains(['A', 'B'])).collect();
    // Which circuits and references a call gets depends on the others.
    let types = |lines: Vec<String>| -> Vec<String> {
        lines.iter().map(|line| line.replace(|digit: char| digit.is_ascii_digit(), "")).collect()
    };
    let (alone, formats) = (crossing(&own), Formats::default());
    let all = Reader::new(Input::new(alone.as_slice()).unwrap(), &formats)
        .map(|record| record.unwrap().summary().to_string());
    let shown = follow(&crossing(&script), Protocol::Q931, "2001");
    assert!(shown.contains(&"A -> OLE  SETUP ref 2 from 1001 CCBSCall".to_owned()), "{shown:#?}");
    assert_eq!(types(shown), types(all.collect()));
    assert_eq!(follow(&alone, Protocol::Q931, "2002"), [""; 0]);
}

#[test]
fn each_kind_of_request_is_followed_from_the_busy_call_to_the_answer() {
    for (name, number) in [
        ("ccnr", "2001"),
        ("private-both", "2001"),
        ("qsig-gateway", "2001"),
        ("rbwf", "01614960001"),
    ] {
        let (capture, formats) = (built_in(name), Formats::default());
        let all = Reader::new(Input::new(capture.as_slice()).unwrap(), &formats)
            .map(|record| record.unwrap().summary().to_string());
        let shown = follow(&capture, Protocol::Q931, number);
        assert!(shown.len() > 20, "{name}");
        let others: Vec<_> = all.filter(|line| !shown.contains(line)).collect();
        // The caller's own call, which keeps it busy, is not the number's.
        assert!(
            others.iter().all(|line| name == "private-both"
                && line.contains(" ref ")
                && !line.contains("CC")),
            "{name}: {others:#?}"
        );
    }
}

#[test]
fn a_number_is_found_when_dialled_in_parts_or_with_a_prefix() {
    let iam =
        |circuit, number| format!("85 02400050 {circuit}00 01 00 2001 0a 00 02 00 {number}\n");
    let rest = |circuit, message| format!("85 02400050 {circuit}00 {message}\n");
    let input = [
        iam("01", "04 0310 6123"),
        iam("02", "04 0310 6123"),
        rest("02", "02 02 00 04 00 691042"),
        rest("01", "02 02 00 04 00 691032"),
        rest("01", "1000"),
        rest("01", "13"),
        iam("01", "09 8410 44 6123691032 0f"),
    ];
    let shown = follow(input.concat().as_bytes(), Protocol::Mtp3, "01632 960123");
    let texts: Vec<_> =
        shown.iter().map(|line| line.trim_start_matches("PC 1 -> PC 2  ").to_lowercase()).collect();
    assert_eq!(
        texts,
        ["iam cic 1 to 1632", "sam cic 1 to 960123", "rlc cic 1", "iam cic 1 to 441632960123f"]
    );
}

#[test]
fn a_ladder_has_the_nodes_in_the_order_of_their_links_and_ends_a_full_page() {
    let (capture, formats) = (built_in("ccbs"), Formats::default());
    let records: Vec<_> = Reader::new(Input::new(capture.as_slice()).unwrap(), &formats)
        .map(Result::unwrap)
        .collect();
    let mut ladder = Ladder::new(40, 4);
    let pages: Vec<_> = records.iter().filter_map(|record| ladder.add(record)).collect();
    assert_eq!(
        (pages.len(), &pages[0].columns),
        (1, &["A", "OLE", "DLE", "B"].map(String::from).to_vec())
    );
    assert_eq!(pages[0].rungs.len() + ladder.finish().unwrap().rungs.len(), records.len());
}
