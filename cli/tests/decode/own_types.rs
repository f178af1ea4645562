//! The user's own types, on hex, binary files and the layers of messages.

use std::io::{self, Read, Write};
use std::process::{Command, Stdio};

use serde_json::json;

use crate::{Run, all, corpus, octets, run};

const SPEC: &str = "tests/specs/Billing.asn";
const CALL: &str = "6908 8003 112233 8101 05";

fn decode(name: &str, input: &[u8]) -> Run {
    run(&["--json", "--spec", SPEC, "--type", name, "-"], input)
}

fn call() -> serde_json::Value {
    json!({"imsi": "112233", "seconds": 5})
}

#[test]
fn hex_and_lines_of_hex_are_read() {
    let shown = run(&["--spec", SPEC, "--type", "Billing.Call", CALL], b"").stdout;
    assert_eq!(shown, "value:\n  imsi: 112233\n  seconds: 5\n");
    let lines = decode("Call", format!("# Two calls.\r\n{CALL}\r\n6900\r\n").as_bytes());
    let fault = "mandatory field missing at offset 2 in imsi";
    assert_eq!(
        lines.records(),
        [json!({"line": 2, "value": call()}), json!({"line": 3, "fault": fault})]
    );
    assert_eq!(lines.status, 1);
}

#[test]
fn a_broken_constraint_stands_in_its_place_and_the_rest_is_read() {
    let run =
        decode("Batch", &octets(&format!("611b 160141 3013 {CALL} 6907 8002 1122 8101 06 020102")));
    let fault = "size out of range at offset 19 in calls[1].imsi: the number of octets is 2, but must be 3..8";
    let calls = json!([call(), {"imsi": {"fault": fault, "value": "1122"}, "seconds": 6}]);
    let value = json!({"sender": "A", "calls": calls, "total": 2});
    assert_eq!(
        (run.status, run.records()),
        (1, vec![json!({"offset": 0, "value": value, "fault": fault})])
    );
}

#[test]
fn a_field_called_fault_is_no_fault() {
    for input in [b"3003160178".to_vec(), octets("3003160178")] {
        let run = decode("Alarm", &input);
        assert_eq!((run.status, run.stderr.as_str()), (0, ""));
        assert_eq!(
            (&run.records()[0]["value"], run.records()[0].get("fault")),
            (&json!({"fault": "x"}), None)
        );
    }
}

#[test]
fn a_binary_file_has_values_with_filler_and_goes_on_after_a_faulty_one() {
    let run =
        decode("Call", &octets(&format!("{CALL} 0000 6902 0500 ffffff {CALL} ff00 6908 8003")));
    let expected = [
        json!({"offset": 0, "value": call()}),
        json!({"offset": 12, "fault": "unexpected tag or code at offset 14 in imsi: found [UNIVERSAL 5]"}),
        json!({"offset": 19, "value": call()}),
        json!({"offset": 31, "fault": "input ends too early at offset 34 in imsi"}),
    ];
    assert_eq!((run.status, run.records()), (1, expected.into()));

    let lost = decode("Call", &octets(&format!("6980 0500 0000 {CALL}")));
    assert!(
        lost.records().len() == 1 && lost.stderr.contains("is not read further"),
        "{}",
        lost.stderr
    );
}

/// A batch of `count` calls, with indefinite lengths.
fn batch(count: usize) -> Vec<u8> {
    [octets("6180 160141 3080"), octets(CALL).repeat(count), octets("0000 020102 0000")].concat()
}

#[test]
fn a_huge_list_is_sent_in_pieces_that_make_the_same_record() {
    const COUNT: usize = 40_000;
    let value = json!({"sender": "A", "calls": vec![call(); COUNT], "total": 2});
    assert_eq!(decode("Batch", &batch(COUNT)).records(), [json!({"offset": 0, "value": value})]);

    let tree = run(&["--spec", SPEC, "--type", "Batch", "-"], &batch(COUNT)).stdout;
    let items = "    - imsi: 112233\n      seconds: 5\n".repeat(COUNT);
    assert!(tree == format!("offset: 0\nvalue:\n  sender: A\n  calls:\n{items}  total: 2\n"));

    // What was sent before a fault is closed, so that the record is still JSON.
    let cut = decode("Batch", &batch(COUNT)[..10 * COUNT]);
    let [record] = &cut.records()[..] else { panic!("{}", cut.stderr) };
    assert_eq!(record["value"]["calls"].as_array().unwrap().len(), COUNT - 1);
    assert_eq!(record["fault"], "input ends too early at offset 400000 in calls[39999].imsi");
}

#[test]
#[cfg(target_os = "linux")]
fn memory_does_not_grow_with_a_list() {
    let script =
        r#"ulimit -v 500000 && exec "$0" decode --json --spec "$1" --type Tree - >/dev/null"#;
    let mut command = Command::new("sh");
    let mut child = command
        .args(["-c", script, env!("CARGO_BIN_EXE_ringback"), SPEC])
        .stdin(Stdio::piped())
        .spawn()
        .unwrap();
    let mut stdin = child.stdin.take().unwrap();
    let status = format!("/proc/{}/status", child.id());
    let mut peak_after = |count: usize, start: &str| {
        stdin.write_all(&[octets(start), octets("3000").repeat(count)].concat()).unwrap();
        let text = std::fs::read_to_string(&status).unwrap();
        let line = text.lines().find_map(|line| line.strip_prefix("VmHWM:")).unwrap();
        line.trim().trim_end_matches(" kB").parse::<u64>().unwrap()
    };
    let (early, late) = (peak_after(300_000, "3080"), peak_after(1_000_000, ""));
    assert!(late < early + 4096, "{early} kB, then {late} kB");
    stdin.write_all(&[0, 0]).unwrap();
    drop(stdin);
    assert!(child.wait().unwrap().success());
}

#[test]
fn each_limit_is_refused_by_name() {
    let nested = |depth| format!("{}{}", "3080".repeat(depth), "0000".repeat(depth));
    assert_eq!(decode("Tree", nested(64).as_bytes()).status, 0);
    assert!(decode("Tree", nested(65).as_bytes()).stderr.contains("the limit is 64 levels"));
    let mut huge = Vec::new();
    octets("3080 1684 01000001").chain(io::repeat(b'x').take(100)).read_to_end(&mut huge).unwrap();
    assert!(
        decode("Alarm", &huge)
            .stderr
            .contains("larger than the limit of 16 MiB at offset 2 in fault")
    );
}

#[test]
fn a_wrong_name_or_input_is_wrong_usage() {
    let misspelt = decode("Cal", b"");
    assert!(
        misspelt.status == 2 && misspelt.stderr.contains("did you mean `Call`?"),
        "{}",
        misspelt.stderr
    );
    let capture = decode("Call", &octets("d4c3b2a1 02000400"));
    assert!(
        capture.status == 2 && capture.stderr.contains("--layer tcap=TYPE"),
        "{}",
        capture.stderr
    );
}

#[test]
fn a_layer_is_read_with_the_users_type() {
    let invoke = format!("a110 020101 02013b {CALL}");
    let layered = |layer, protocol, hex: &str| {
        let run = run(&["--json", "--spec", SPEC, "--layer", layer, "--as", protocol, hex], b"");
        assert_eq!(run.status, 0, "{}", run.stderr);
        let [record] = &run.records()[..] else { panic!() };
        assert_eq!(
            (all(record, "operation"), all(record, "argument")),
            (vec![&json!("charge")], vec![&call()])
        );
        record.clone()
    };
    layered("facility=Component", "q931", &format!("080062 1c13 91 {invoke}"));
    // What comes before the component of a QSIG Facility element keeps its bundled type.
    let qsig = layered(
        "facility=Component",
        "q931",
        &format!("080062 1c1b 9f aa06 800100 820100 {invoke}"),
    );
    assert_eq!(all(&qsig, "sourceEntity"), ["endPINX"]);
    let unitdata = format!("0900 030507 02420b 02420b 19 6217 480101 6c12 {invoke}");
    layered("tcap=Dialogue", "sccp", &unitdata);
    layered("sccp=Dialogue", "mtp3", &format!("03 02400050 {unitdata}"));
}

#[test]
#[ignore = "reads RINGBACK_CORPUS"]
fn the_camel_captures_decode_down_to_their_arguments() {
    for name in ["tcap-camel-call", "tcap-camel-rejected"] {
        let path = corpus(&format!("captures/samples/{name}"));
        let (specs, capture) = (corpus("asn1-large/camel-tcap"), format!("{path}.pcap"));
        let run =
            run(&["--json", "--spec", &specs, "--layer", "tcap=TCAP-CAP-Message", &capture], b"");
        assert_eq!(run.status, 0, "{}", run.stderr);
        let table = std::fs::read_to_string(format!("{path}.tsv")).unwrap();
        let (records, rows): (_, Vec<_>) = (run.records(), table.lines().skip(1).collect());
        assert_eq!(records.len(), rows.len());
        for (record, row) in records.iter().zip(rows) {
            // The last column is tshark's summary.
            let names =
                row.rsplit('\t').next().unwrap().split(' ').filter(|word| *word != "invoke");
            assert_eq!(all(record, "operation"), names.collect::<Vec<_>>(), "{row}");
        }
        assert!(all(&records[0], "argument")[0]["serviceKey"].is_number());
    }
}
