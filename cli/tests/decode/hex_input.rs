//! Hex on the command line, in files and on standard input.

use std::io::{BufRead, BufReader, Write};

use serde_json::{Value, json};

use crate::{CCBS_REQUEST, RELEASE, TCAP_CANCEL, all, command, run};

fn one(protocol: &str, hex: &str) -> Value {
    let run = run(&["--as", protocol, "--json", hex], b"");
    assert_eq!((run.status, run.stderr.as_str()), (0, ""));
    let [record] = run.records().try_into().unwrap();
    record
}

#[test]
fn the_manual_shows_the_real_tree() {
    let manual = std::fs::read_to_string("../docs/decode.md").unwrap();
    let example = manual.split("$ ringback decode ").nth(1).unwrap().split("```").next().unwrap();
    let (arguments, tree) = example.split_once('\n').unwrap();
    assert_eq!(run(&arguments.split(' ').collect::<Vec<_>>(), b"").stdout, tree);
}

#[test]
fn lists_and_variants_without_contents_in_a_tree() {
    let tree = "q931:\n  call_reference:\n    dummy\n  message_type: SETUP\n  elements:\n    \
        - sending_complete\n    - unknown:\n        code: 53\n        contents: 01\n";
    assert_eq!(run(&["--as", "q931", "080005a1350101"], b"").stdout, tree);
}

#[test]
fn nesting_is_followed() {
    let invoke =
        json!({"invokeId": 2, "code": "0.4.0.359.1.2", "operation": "CCBSRequest", "argument": 5});
    assert_eq!(all(&one("q931", CCBS_REQUEST), "invoke"), [&invoke]);
    let qsig =
        "08 02 80 01 62 1c 16 9f aa 06 80 01 00 82 01 00 8b 01 01 a1 08 02 01 02 02 01 1d 05 00";
    assert_eq!(all(&one("q931", qsig), "operation"), ["ccExecPossible"]);
    let unitdata = format!("09 81 03 05 07 02 42 0b 02 42 0b 1b {TCAP_CANCEL}");
    let labelled = format!("03 02 40 00 50 {unitdata}");
    for (protocol, hex) in [("tcap", TCAP_CANCEL), ("sccp", &unitdata), ("mtp3", &labelled)] {
        assert_eq!(all(&one(protocol, hex), "code"), ["0.0.17.733.3.1.2"]);
    }
    let need = "07 0b 02 00 06 08 14 2a 36 35 23";
    let frame = format!("01 80 00 10 02 {need}");
    let unit = format!("84 {frame}");
    for (protocol, hex) in [("dpnss", &need[15..]), ("iup", need), ("iup", &frame), ("mtp3", &unit)]
    {
        assert_eq!(all(&one(protocol, hex), "identifier"), ["SOD-B"]);
    }
    assert_eq!(all(&one("iup", "08 02 07 00 0c 02 00 03 84 91 01"), "value"), ["user_busy"]);
}

#[test]
fn hex_is_taken_as_people_paste_it() {
    let plain = one("isup", "01000c020003849101");
    for pasted in [
        "01:00:0C:02:00:03:84:91:01",
        "0x01000c020003849101",
        "0x1, 0x0, 0xC, 0x02, 0X00, 0x03, 0x84, 0x91, 0x01",
        " 0100\u{a0}0c02-0003\n8491\t01 ",
    ] {
        assert_eq!(one("isup", pasted), plain, "{pasted}");
    }
}

#[test]
fn a_text_file_is_read_however_it_was_saved() {
    let text = format!("# two releases\r\n\r\n{RELEASE}\r{RELEASE} # é");
    let utf16 = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let marked = format!("\u{feff}{text}");
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("messages");
    for saved in [text.clone().into_bytes(), utf16(&text), utf16(&marked), marked.into_bytes()] {
        std::fs::write(&path, saved).unwrap();
        let run = run(&["--as", "mtp3", "--json", path.to_str().unwrap()], b"");
        assert_eq!(all(&run.records().into(), "line"), [3, 4], "{}", run.stderr);
    }
}

#[test]
fn a_faulty_line_is_reported_and_decoding_goes_on() {
    let run = run(
        &["--as", "q931", "--json", "-"],
        format!("08 01\n0g\n080\n{CCBS_REQUEST}\n").as_bytes(),
    );
    let records = run.records();
    assert_eq!(
        records[0],
        json!({"line": 1, "fault": "input ends too early at offset 2 in to_originator"})
    );
    assert_eq!(records[1]["fault"], "`g` in `0g` is no hex digit");
    assert_eq!(records[2]["fault"], "`080` is not whole octets of hex");
    assert_eq!(records[3]["q931"]["message_type"], "FACILITY");
    assert_eq!(run.status, 1);
    assert!(
        run.stderr.starts_with("error: 3 of 4 messages are faulty, first line 1"),
        "{}",
        run.stderr
    );
}

#[test]
fn a_faulty_component_hides_no_other() {
    let hex = "08 00 62 1c 1a 91 a1 0f 02 01 02 06 06 04 00 82 67 01 02 02 02 00 c8 a4 06 02 01 02 81 01 01";
    let run = run(&["--as", "q931", "--json", hex], b"");
    let record = &run.records()[0];
    let components = &all(record, "remote_operations")[0];
    assert!(components[0]["fault"].as_str().unwrap().starts_with("value out of range"), "{record}");
    assert!(components[1]["reject"].is_object(), "{record}");
    assert_eq!((run.status, &record["fault"]), (1, &components[0]["fault"]));
}

#[test]
fn a_reserved_value_shows_its_treatment() {
    for (protocol, hex) in [("iup", "07 05 06 00"), ("mtp3", "84 01 80 00 10 02 07 05 06 00")] {
        let run = run(&["--as", protocol, "--json", hex], b"");
        assert_eq!((run.status, &run.records()[0]["treatment"]), (1, &json!("return_confusion")));
    }
}

#[test]
fn segments_are_put_together() {
    let cancel = TCAP_CANCEL.replace(' ', "");
    let segment = |data: &str, segmentation: &str| {
        let length = data.len() / 2;
        format!(
            "11 81 0f 04 06 08 {:02x} 02 42 0b 02 42 0b {length:02x} {data} 10 04 {segmentation} 00\n",
            8 + length
        )
    };
    let input = [
        segment(&cancel[..20], "c2 010203"),
        segment(&cancel[40..], "40 010204"),
        segment(&cancel[20..40], "41 010203"),
        segment(&cancel[40..], "40 010203"),
    ];
    let outcome = run(&["--as", "sccp", "--json", "-"], input.concat().as_bytes());
    let records = outcome.records();
    assert_eq!(records[0]["sccp"]["XUDT"]["data"], cancel[..20]);
    assert!(records[..3].iter().all(|record| record.get("reassembled").is_none()));
    assert_eq!(all(&records[3]["reassembled"], "code"), ["0.0.17.733.3.1.2"]);
    assert_eq!(
        (outcome.status, &*outcome.stderr),
        (0, "note: segments of no complete message: 1\n")
    );

    let input = "0180001002 0882 81 03 0c0200\n0180001002 0882 00 04 03849101\n";
    let records = run(&["--as", "iup", "--json", "-"], input.as_bytes()).records();
    assert_eq!(all(&records[1]["reassembled"], "value"), ["user_busy"]);
}

#[test]
fn control_characters_do_not_reach_the_terminal() {
    let input = "08 00 05 70 06 81 1b 5b 7f 0a 07\n08\u{9b}\u{1b}[2J\u{202e}\n";
    for format in [&["--as", "q931", "-"][..], &["--as", "q931", "--json", "-"]] {
        let run = run(format, input.as_bytes());
        assert!(run.stdout.contains(r"\u001b[\u007f\n\u0007"), "{}", run.stdout);
        assert!(
            (run.stdout + &run.stderr).chars().all(|it| it == '\n' || (' '..='~').contains(&it))
        );
    }
}

#[test]
fn wrong_usage_and_unreadable_input_have_their_statuses() {
    for (arguments, input, status, message) in [
        (&["080062"][..], &b""[..], 2, "--as q931"),
        (&["--as", "x25", "00"], b"", 2, "invalid value"),
        (&["a.pcap", "b.pcap"], b"", 2, "one file at a time"),
        (&["missing.pcap"], b"", 1, "cannot read missing.pcap"),
        (&["-"], b"\xfd7zXZ\x00", 1, "is compressed with xz"),
        (&["-"], b"\x7fELF\x02\x01", 1, "neither a pcap or pcapng capture nor text"),
        (
            &["--as", "isup", "-"],
            &vec![b'0'; 17 << 20],
            1,
            "a line larger than the limit of 16 MiB",
        ),
    ] {
        let run = run(arguments, input);
        assert_eq!((run.status, run.stdout.as_str()), (status, ""), "{arguments:?}");
        assert!(run.stderr.contains(message), "{}", run.stderr);
    }
}

#[test]
fn each_line_is_answered_at_once_and_a_closed_pipe_ends_it_quietly() {
    let mut child = command(&["--as", "mtp3", "--json", "-"]).spawn().unwrap();
    let mut stdin = child.stdin.take().unwrap();
    writeln!(stdin, "{RELEASE}").unwrap();
    let mut line = String::new();
    BufReader::new(child.stdout.take().unwrap()).read_line(&mut line).unwrap();
    assert!(line.contains("user_busy"));
    while writeln!(stdin, "{RELEASE}").is_ok() {}
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr.as_slice()), (Some(0), &b""[..]));
}

#[test]
fn the_oldest_incomplete_messages_are_given_up() {
    let segment =
        |opc: u32, rest: &str| format!("{:08x}00 0882 {rest}\n", (opc << 14).swap_bytes());
    let firsts = (0..4097).map(|opc| segment(opc, "81 01 09"));
    let input: String = firsts.chain([0, 4096].map(|opc| segment(opc, "00 01 00"))).collect();
    let run = run(&["--as", "iup", "--json", "-"], input.as_bytes());
    let completed = run.records().into_iter().filter(|record| record.get("reassembled").is_some());
    assert_eq!(completed.map(|record| record["line"].clone()).collect::<Vec<_>>(), [4099]);
    assert_eq!(run.stderr, "note: segments of no complete message: 4097\n");
}

#[test]
fn an_amendment_may_be_to_any_bundled_module_and_go_with_a_variant() {
    let amendment = "../examples/national-variant/protocols/national.amend";
    for (variant, label) in [("itu", "02400050"), ("ansi", "0a0b0c01020305")] {
        let hex = format!("85 {label} 0100 0c 02 00 02 84 91");
        let run = run(&["--amend", amendment, "--variant", variant, "--as", "mtp3", &hex], b"");
        assert!(run.status == 0 && run.stdout.contains("user_busy"), "{}", run.stderr);
    }
}
