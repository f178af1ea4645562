//! Formats, transports, variants and pasted hex.

mod common;

use std::io::Write;

use common::{parts, pcap, samples};
use ringback_trace::{Formats, Input, Protocol, Reader, Variant};
use serde_json::{Value, json};

const RELEASE: &str = "85 02400050 0700 0c0200028491";

/// The records of `input`, and the notes.
fn read(formats: &Formats, protocol: Option<Protocol>, input: &[u8]) -> (Vec<Value>, Vec<String>) {
    let reader = Reader::new(Input::new(input).unwrap(), formats);
    let mut reader = protocol.into_iter().fold(reader, Reader::protocol);
    let records = reader.by_ref().map(|record| json!(record.unwrap())).collect();
    (records, reader.notes())
}

fn leaves(value: &Value, key: &str) -> Vec<String> {
    match value {
        Value::Object(map) => {
            let own =
                map.get(key).map(|leaf| leaf.as_str().map_or(leaf.to_string(), str::to_owned));
            own.into_iter().chain(map.values().flat_map(|inner| leaves(inner, key))).collect()
        }
        Value::Array(items) => items.iter().flat_map(|item| leaves(item, key)).collect(),
        _ => Vec::new(),
    }
}

#[test]
fn each_sample_gives_its_message_once() {
    let mut failures = Vec::new();
    for variant in Variant::ALL {
        let formats = Formats::default().variant(*variant);
        for sample in samples().filter(|sample| sample.variant == variant.name()) {
            let reader = Reader::new(Input::new(sample.capture.as_slice()).unwrap(), &formats);
            let records: Vec<_> = reader
                .map(Result::unwrap)
                .filter(|record| record.summary().text == sample.summary)
                .collect();
            let has = |(_, key, value): (_, Option<&str>, &str)| {
                key.is_none_or(|key| leaves(&json!(records), key).contains(&value.to_owned()))
            };
            if records.len() != 1 || !sample.checks.iter().filter_map(|check| parts(check)).all(has)
            {
                failures.push(format!(
                    "{}: {:?}",
                    sample.name,
                    json!(read(&formats, None, &sample.capture)).to_string()
                ));
            }
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn without_a_variant_each_sample_is_read_as_with_it_or_names_it() {
    let unsaid = Formats::default();
    for variant in Variant::ALL {
        let said = Formats::default().variant(*variant);
        for sample in samples().filter(|sample| sample.variant == variant.name()) {
            let (records, _) = read(&unsaid, None, &sample.capture);
            match variant {
                Variant::Itu => {
                    assert_eq!(records, read(&said, None, &sample.capture).0, "{}", sample.name)
                }
                _ => {
                    let fault = records[0]["fault"].as_str().unwrap_or_default();
                    assert!(
                        fault.contains("--variant") && fault.contains(variant.name()),
                        "{}: {}",
                        sample.name,
                        records[0]
                    );
                    assert_eq!(records[0].get("mtp3"), None, "{}", sample.name);
                }
            }
        }
    }
}

#[test]
fn amended_specs_read_each_sample_as_generated_code_does() {
    let (generated, interpreted) =
        (Formats::default(), Formats::default().amended(Default::default()));
    for sample in samples().filter(|sample| sample.variant == "itu") {
        assert_eq!(
            read(&interpreted, None, &sample.capture),
            read(&generated, None, &sample.capture),
            "{}",
            sample.name
        );
    }
}

#[test]
fn ansi_isup_is_not_taken_for_itus_where_the_label_does_not_tell() {
    let data = |circuit: &str, message: &str| {
        let length = 18 + message.len() / 2;
        let padding = "00".repeat(length.next_multiple_of(4) - length);
        let total = 8 + length + padding.len() / 2;
        format!(
            "01000101{total:08x} 0210{length:04x} 00010203 00040506 05020005 {circuit}{message}{padding}\n"
        )
    };
    let input = [
        data("8813", "06161400"),
        data("0700", "010060010a030600038090a203031021"),
        data("0700", "0900"),
    ]
    .concat();
    let (records, _) = read(&Formats::default(), Some(Protocol::M3ua), input.as_bytes());
    let advice = "this is not ITU's SS7; it reads with --variant ansi";
    assert_eq!(
        records.iter().map(|record| record["fault"].as_str()).collect::<Vec<_>>(),
        [Some(advice), Some(advice), None]
    );
}

#[test]
fn hex_that_fits_another_protocol_says_so_and_shows_nothing() {
    let unit = format!("81 82 0d {RELEASE}");
    for (given, hex, meant) in [
        (Protocol::Mtp3, unit.as_str(), "mtp2"),
        (Protocol::Mtp2, RELEASE, "mtp3"),
        (Protocol::Isup, RELEASE, "mtp3"),
        (Protocol::Q931, "02 01 00 00 08 01 81 45 08 02 82 91", "lapd"),
    ] {
        let (records, _) = read(&Formats::default(), Some(given), hex.as_bytes());
        assert!(
            records[0]["fault"].as_str().unwrap().ends_with(&format!("it reads with --as {meant}")),
            "{}",
            records[0]
        );
        assert_eq!(records[0].as_object().unwrap().len(), 2, "{}", records[0]);
    }
}

#[test]
fn a_cut_parameter_is_not_taken_for_a_missing_end_octet() {
    let record =
        |hex: &str| read(&Formats::default(), Some(Protocol::Isup), hex.as_bytes()).0.remove(0);
    assert_eq!(
        record("0700 09 01 27 01 02")["warning"],
        "the optional part lacks the octet that ends it"
    );
    for cut in ["0700 09 01 27 01", "0700 09 01 27", "0700 09", "0700 0c 02 00 02 84"] {
        assert!(record(cut)["fault"].is_string() && record(cut)["warning"].is_null(), "{cut}");
    }
}

#[test]
fn dumps_and_logs_are_read_as_their_programs_print_them() {
    let setup = "08 02 00 11 05 04 03 80 90 a3 18 03 a9 83 81 70";
    let end = "03 a1 31 32";
    let blanks = " ".repeat(36);
    for (pasted, skipped) in [
        (format!("0000   {setup}   ..............#p\n0010   {end}{blanks}   ..12\n\n"), 0),
        (
            format!(
                "00000000  08 02 00 11 05 04 03 80  90 a3 18 03 a9 83 81 70  |...............p|\n00000010  {end}{blanks}  |..12|\n"
            ),
            0,
        ),
        (
            format!(
                "\t0x0000:  0802 0011 0504 0380 90a3 1803 a983 8170  ...............p\n\t0x0010:  03a1 3132{blanks}..12\n"
            ),
            0,
        ),
        (
            format!(
                "-- Making new call\n[Dec 19 10:00:00] PRI Span: 1 > [ {setup} {end} ]\nPRI Span: 1 > [04 03 80 90 a3]\n"
            ),
            2,
        ),
    ] {
        let (records, notes) =
            read(&Formats::default(), Some(Protocol::Q931), pasted.repeat(2).as_bytes());
        assert_eq!(
            (leaves(&json!(records), "digits"), records.len()),
            (vec!["12".to_owned(); 2], 2),
            "{pasted}"
        );
        assert_eq!(notes.len(), usize::from(skipped > 0));
    }
    let gap = format!("0000  {setup}\n0020  {end}\n0030  {end}\n");
    let (records, _) = read(&Formats::default(), Some(Protocol::Q931), gap.as_bytes());
    assert_eq!(
        records,
        [json!({"line": 2, "fault": "the dump goes on at offset 0x20, after 0x10 octets"})]
    );
}

#[test]
fn gzip_is_taken_off_and_its_damage_is_an_error() {
    let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::default());
    packer.write_all(&pcap(141, [RELEASE; 3])).unwrap();
    let (packed, formats) = (packer.finish().unwrap(), Formats::default());
    assert_eq!(read(&formats, None, &packed).0.len(), 3);
    let cut = Reader::new(Input::new(&packed[..packed.len() - 6]).unwrap(), &formats);
    assert!(cut.last().unwrap().is_err());
}

#[test]
fn a_frame_that_comes_again_after_its_numbers_went_round_is_no_retransmission() {
    let units = (0..300).map(|number| format!("80 {:02x} 0d {RELEASE}", number % 128));
    assert_eq!(read(&Formats::default(), None, &pcap(140, units)).0.len(), 300);
    let (frame, reset) = ("0201 0000 08018145 08028291", "0201 7f");
    assert_eq!(read(&Formats::default(), None, &pcap(203, [frame, reset, frame])).0.len(), 2);
}

#[test]
fn the_segments_of_a_connection_are_joined_and_a_repeated_segment_breaks_nothing() {
    let input = "06 010203 01 01 02 aabb\n06 010204 00 01 01 ee\n06 010203 00 01 01 cc\n";
    let (records, _) = read(&Formats::default(), Some(Protocol::Sccp), input.as_bytes());
    assert_eq!(
        (records[1].get("reassembled"), &records[2]["reassembled"]),
        (None, &json!({"data": "aabbcc"}))
    );

    let segments = ["82 02 0c02", "01 02 0002", "01 02 0002", "00 02 8491"]
        .map(|rest| format!("0180001002 0882 {rest}\n"));
    let (records, notes) =
        read(&Formats::default(), Some(Protocol::Iup), segments.concat().as_bytes());
    assert_eq!((leaves(&records[3], "value"), notes), (vec!["user_busy".to_owned()], vec![]));
}

#[test]
fn a_sip_message_that_tcp_leaves_unfinished_is_counted() {
    let row = include_str!("samples.tsv").lines().find(|row| row.starts_with("SIP-I over TCP"));
    let frames: Vec<_> = row.unwrap().split('\t').nth(3).unwrap().split(' ').collect();
    let (records, notes) = read(&Formats::default(), None, &pcap(1, &frames[..1]));
    assert_eq!((records.len(), notes), (0, vec!["fragments of no complete message: 1".to_owned()]));
    let (records, notes) = read(&Formats::default(), None, &pcap(1, &frames));
    assert_eq!((records.len(), notes), (1, vec!["skipped retransmissions: 1".to_owned()]));
}
