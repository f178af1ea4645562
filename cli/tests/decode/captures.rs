//! Captures made here, octet by octet, from the formats' definitions.

use serde_json::json;

use crate::{CCBS_REQUEST, RELEASE, Run, all, octets, run};

fn pcap(link: u32, frames: &[Vec<u8>]) -> Vec<u8> {
    let mut file = [0xA1B2_C3D4, 0x0002_0004, 0, 0, 0xFFFF, link].map(u32::to_be_bytes).concat();
    for frame in frames {
        let length = frame.len() as u32;
        file.extend([7, 250_000, length, length].map(u32::to_be_bytes).concat());
        file.extend(frame);
    }
    file
}

fn block(kind: u32, words: &[u32], data: &[u8]) -> Vec<u8> {
    let mut body: Vec<_> =
        words.iter().flat_map(|it| it.to_le_bytes()).chain(data.to_vec()).collect();
    body.resize(body.len().next_multiple_of(4), 0);
    let length = (body.len() as u32 + 12).to_le_bytes();
    [&kind.to_le_bytes()[..], &length, &body, &length].concat()
}

/// A Linux LAPD interface that counts nanoseconds and an MTP3 one that counts microseconds.
fn pcapng() -> Vec<u8> {
    let packet = |interface, hex: &str| {
        let data = octets(hex);
        block(6, &[interface, 0, 1_500_000_000, data.len() as u32, data.len() as u32], &data)
    };
    [
        block(0x0A0D_0D0A, &[0x1A2B_3C4D, 1, u32::MAX, u32::MAX], &[]),
        block(1, &[177, 0, 0x0001_0009, 9, 0], &[]),
        block(1, &[141, 0], &[]),
        packet(0, "0004 20fd 0001 0100000000000000 0030  02 81 01 02"),
        packet(0, &format!("0000 20fd 0001 0100000000000000 0030  00 81 00 00 {CCBS_REQUEST}")),
        packet(1, RELEASE),
    ]
    .concat()
}

fn decode(file: &[u8]) -> Run {
    run(&["--json", "-"], file)
}

#[test]
fn each_interface_has_its_own_link_type_and_clock() {
    let run = decode(&pcapng());
    let [access, trunk] = run.records().try_into().unwrap();
    let place = ["frame", "time", "interface", "sender", "tei"].map(|key| access[key].clone());
    assert_eq!(json!(place), json!([2, 1.5, 0, "user", 64]));
    assert_eq!(all(&access, "operation"), ["CCBSRequest"]);
    assert_eq!((&trunk["time"], all(&trunk, "value")[0]), (&json!(1500.0), &json!("user_busy")));
    assert_eq!(
        (run.status, &*run.stderr),
        (0, "note: skipped LAPD frames without a Q.931 message: 1\n")
    );
}

#[test]
fn every_link_type_leads_to_its_message() {
    let m3ua = "00 03 003c 00000001 0000 0000 00000003  01000101 0000002c 00060008 00000001
        02100019 00000001 00000002 05000005 01000c020003849101 000000";
    let m2ua = format!(
        "00 03 002c 00000002 0000 0000 00000002  01000601 0000001c 03000012 {RELEASE} 0000"
    );
    let sctp =
        format!("0b59 0b59 00000000 00000000  03 00 0010 00000000 00000000 00000000 {m3ua} {m2ua}");
    let ip = format!("4500 0098 0000 0000 40 84 0000 c0000201 c0000202 {sctp}");
    for (link, frame, messages) in [
        (1, format!("000000000000 000000000000 8100 0001 0800 {ip}"), 2),
        (113, format!("0000 0001 0006 0000000000000000 0800 {ip}"), 2),
        (276, format!("0800 0000 00000001 0001 00 06 0000000000000000 {ip}"), 2),
        (0, format!("02000000 {ip}"), 2),
        (101, ip.clone(), 2),
        (248, sctp.clone(), 2),
        (140, format!("81 81 0e {RELEASE} abcd"), 1),
        (139, format!("00000000 81 81 0e {RELEASE}"), 1),
        (141, RELEASE.to_owned(), 1),
        (203, "02 ff 03 08 01 81 45 08 02 82 91".to_owned(), 1),
    ] {
        let run = decode(&pcap(link, &[octets(&frame)]));
        let causes =
            all(&run.records().into(), "value").into_iter().filter(|it| *it == "user_busy").count();
        assert_eq!((run.status, causes), (0, messages), "link type {link}: {}", run.stderr);
    }
}

#[test]
fn check_bits_after_a_long_signal_unit_are_recognized() {
    let unit = format!("81 81 3f 05 02400050 0100 09 01 fe 3c {} 00", "00".repeat(60));
    // By Python's binascii.crc_hqx, on the unit with its bits reversed.
    for frame in [octets(&unit), octets(&format!("{unit} 82a8"))] {
        let run = decode(&pcap(140, &[frame]));
        assert_eq!((run.status, all(&run.records().into(), "warning").len()), (0, 0));
        assert!(run.stdout.contains("ANM"), "{}", run.stderr);
    }
}

#[test]
fn a_private_link_type_needs_its_protocol() {
    let file = pcap(147, &[octets("08 14")]);
    let refused = decode(&file);
    assert!(
        refused.status == 1 && refused.stderr.contains("link type 147: 1"),
        "{}",
        refused.stderr
    );
    let read = run(&["--json", "--as", "dpnss", "-"], &file);
    assert_eq!(read.records()[0]["dpnss"]["CRM"]["clearing_cause"], "ACK");
}

#[test]
fn a_cut_off_file_keeps_its_earlier_messages() {
    for (file, last) in [(pcap(141, &[octets(RELEASE), octets(RELEASE)]), 1), (pcapng(), 2)] {
        let run = decode(&file[..file.len() - 3]);
        assert_eq!((run.status, run.records().len()), (1, 1));
        assert!(run.stderr.contains(&format!("is cut off after frame {last}")), "{}", run.stderr);
    }
}

#[test]
fn an_oversized_record_is_refused_by_name() {
    let run = decode(&pcap(141, &[octets(RELEASE), vec![0; 16 << 20]]));
    assert_eq!((run.status, run.records().len()), (1, 1));
    assert!(run.stderr.contains("a record after frame 1 larger than the limit"), "{}", run.stderr);
}

#[test]
fn no_damaged_octet_makes_it_panic() {
    let file = pcapng();
    for at in 0..file.len() {
        let mut damaged = file.clone();
        damaged[at] ^= if at % 2 == 0 { 0xFF } else { 0x0C };
        let run = run(&["--json", "--variant", "itu", "-"], &damaged);
        assert!(run.status <= 2 && !run.stderr.contains("panicked"), "octet {at}: {}", run.stderr);
    }
}
