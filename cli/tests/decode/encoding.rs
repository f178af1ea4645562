//! `ringback encode`.

use std::fs;

use serde_json::Value;

use crate::{CCBS_REQUEST, Run, corpus, encode, finish, octets, run, subcommand};

const SPEC: &str = "tests/specs/Billing.asn";

fn own(name: &str, input: &str) -> Run {
    encode(&["--spec", SPEC, "--type", name, "-"], input.as_bytes())
}

#[test]
fn records_and_bare_values_give_a_line_each() {
    let input = r#"{"line": 7, "value": {"imsi": "112233", "seconds": 5}}
        { "seconds": 300,
          "imsi": "AABBCC" }"#;
    assert_eq!(own("Call", input).stdout, "69088003112233810105\n69098003aabbcc8102012c\n");
    let by_name = r#"{"invoke": {"invokeId": 1, "operation": "charge", "argument": {"imsi": "112233", "seconds": 5}}}"#;
    assert_eq!(
        encode(&["--spec", SPEC, "--type", "Component", by_name], b"").stdout,
        "a11002010102013b69088003112233810105\n"
    );
    // These fields are named as the keys of a record are.
    assert_eq!(
        own("Alarm", r#"{"fault": "x"} {"fault": "x", "value": 1} {"value": {"fault": "x"}}"#)
            .stdout,
        "3003160178\n3006160178800101\n3003160178\n"
    );
}

#[test]
fn a_value_that_is_marked_as_broken_is_written_as_it_is() {
    let faulty = "690780021122810106";
    let record = run(&["--json", "--spec", SPEC, "--type", "Call", faulty], b"").stdout;
    assert_eq!(own("Call", &record).stdout.trim(), faulty);
}

#[test]
fn a_wrong_key_type_or_range_names_its_line_and_path() {
    for (call, fault) in [
        (
            r#"{"imis": "112233", "seconds": 5}"#,
            "calls[0]: unknown key `imis`; did you mean `imsi`?",
        ),
        (r#"{"imsi": "112233"}"#, "calls[0]: the key `seconds` is missing"),
        (r#"{"imsi": "112233", "imsi": "112233"}"#, "calls[0]: the key `imsi` stands twice"),
        (
            r#"{"imsi": "112233", "seconds": "5"}"#,
            "calls[0].seconds: expected a whole number, found the string `5`",
        ),
        (
            r#"{"imsi": "112233", "seconds": 1000}"#,
            "calls[0].seconds: 1000 is outside the range 0..999",
        ),
        (
            r#"{"imsi": "1122", "seconds": 5}"#,
            "calls[0].imsi: the number of octets is 2, but must be 3..8",
        ),
        (r#"{"\u001b[2J": 1}"#, "calls[0]: unknown key `\\u001b[2J`; expected `imsi` or `seconds`"),
    ] {
        let run =
            own("Batch", &format!("\n\n{{\"sender\": \"A\", \"calls\": [{call}], \"total\": 1}}"));
        assert_eq!(
            (run.status, run.stdout.as_str(), run.stderr),
            (1, "", format!("error: line 3: {fault}\n"))
        );
    }
    assert!(
        own("Call", "\n{\"imsi\":\n 112233,}")
            .stderr
            .starts_with("error: line 3: not JSON at column 9")
    );
    assert!(
        own("Tree", &"[".repeat(100_000)).stderr.contains("nesting deeper than the limit of 512")
    );
    assert!(
        own("Tree", &("[".repeat(65) + &"]".repeat(65))).stderr.contains("the limit is 64 levels")
    );
}

#[test]
fn a_file_is_replaced_only_when_all_of_it_is_made() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("calls.ber");
    let write = |input: &str| {
        encode(
            &["--spec", SPEC, "--type", "Tree", "--out", path.to_str().unwrap(), "-"],
            input.as_bytes(),
        )
    };
    assert_eq!((write("[] [[]]").status, fs::read(&path).unwrap()), (0, octets("3000 3002 3000")));
    assert_eq!((write("[[]] [7]").status, fs::read(&path).unwrap()), (1, octets("3000 3002 3000")));
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[test]
fn json_may_be_saved_in_utf16_or_with_a_byte_order_mark() {
    let text = "\u{feff}{\"fault\":\r\n\"x\"}\r\n";
    let utf16 = |order: fn(u16) -> [u8; 2], skip| {
        text.encode_utf16().skip(skip).flat_map(order).collect::<Vec<_>>()
    };
    for saved in [
        text.into(),
        utf16(u16::to_le_bytes, 0),
        utf16(u16::to_be_bytes, 0),
        utf16(u16::to_le_bytes, 1),
    ] {
        assert_eq!(
            encode(&["--spec", SPEC, "--type", "Alarm", "-"], &saved).stdout,
            "3003160178\n"
        );
    }
}

#[test]
fn a_record_of_another_protocol_is_refused() {
    let record = run(&["--json", "--as", "q931", CCBS_REQUEST], b"").stdout;
    assert_eq!(
        encode(&["--as", "q931", "-"], record.as_bytes()).stdout.trim(),
        CCBS_REQUEST.replace(' ', "")
    );
    assert!(
        encode(&["--as", "isup", "-"], record.as_bytes())
            .stderr
            .contains("is of `q931`, not `isup`")
    );
}

/// Encodes the `records` of `protocol`, and checks that they decode to the same messages.
fn survive_encoding(protocol: &str, records: &[Value]) -> usize {
    let records: Vec<_> = records.iter().filter(|record| record.get(protocol).is_some()).collect();
    let lines: String = records.iter().map(|record| format!("{record}\n")).collect();
    let encoded = encode(&["--as", protocol, "-"], lines.as_bytes());
    assert_eq!(encoded.status, 0, "{}", encoded.stderr);
    let again = run(&["--json", "--as", protocol, "-"], encoded.stdout.as_bytes()).records();
    assert_eq!(again.len(), records.len());
    for (first, second) in records.iter().zip(&again) {
        for key in [protocol, "reassembled", "fault", "treatment"] {
            assert_eq!(first.get(key), second.get(key));
        }
    }
    records.len()
}

#[test]
fn the_messages_of_every_scenario_survive_encoding() {
    let mut records = Vec::new();
    for (name, text) in ringback_simulator::Scenario::built_in() {
        let capture = ringback_simulator::Scenario::parse(name, text).unwrap().run().pcapng();
        records.extend(run(&["--json", "-"], &capture).records());
    }
    let count = survive_encoding("q931", &records) + survive_encoding("mtp3", &records);
    assert!(count == records.len() && count > 1000, "{count} of {}", records.len());
}

#[test]
#[ignore = "reads RINGBACK_CORPUS"]
fn every_vector_survives_encoding() {
    for table in ["dss1", "qsig", "ber-variants", "field", "disputed"] {
        let rows = fs::read_to_string(corpus(&format!("vectors/{table}.tsv"))).unwrap();
        let lines: Vec<_> =
            rows.lines().skip(1).map(|row| row.split('\t').nth(2).unwrap()).collect();
        let records = run(&["--json", "--as", "q931", "-"], lines.join("\n").as_bytes()).records();
        assert_eq!(survive_encoding("q931", &records), lines.len());
    }
}

/// Each command of the README's first screen prints what stands under it.
#[test]
fn the_readme_shows_what_the_commands_print() {
    let readme = fs::read_to_string("../README.md").unwrap();
    let (_, session) = readme.split_once("```console\n").unwrap();
    let commands: Vec<_> =
        session.split_once("```").unwrap().0.split("$ ringback ").skip(1).collect();
    assert_eq!(commands.len(), 2);
    for command in commands {
        let (line, expected) = command.split_once('\n').unwrap();
        let (words, quoted) = line
            .split_once(" '")
            .map_or((line, None), |(words, json)| (words, json.strip_suffix('\'')));
        let words: Vec<_> = words.split(' ').chain(quoted).collect();
        let mut command = subcommand(words[0], &words[1..]);
        command.current_dir("..");
        assert_eq!(finish(command, b"").stdout, expected);
    }
    assert!(readme.contains(&fs::read_to_string("../examples/alarm.asn").unwrap()));
}
