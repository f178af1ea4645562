//! What real data needs: held contents, lenient decoding, kept octets, owned values and files.
//! The octets are worked out from X.690, TS 29.002 and Q.763.

use std::io::{self, Read};

use ringback_language_tests::real_data::*;
use ringback_runtime::ErrorKind::*;
use ringback_runtime::{
    Asn1, Coded, Decode, Encode, ErrorKind, Octets, Owned, Packing, ReadError, Real, Records,
};
use serde_json::{json, to_value};

#[allow(unreachable_pub)]
mod strict {
    include!(concat!(env!("OUT_DIR"), "/strict/mod.rs"));
}

#[allow(unreachable_pub)]
mod lenient {
    include!(concat!(env!("OUT_DIR"), "/lenient/mod.rs"));
}

fn octets(hex: &str) -> &'static [u8] {
    hex::decode(hex.replace(' ', "")).unwrap().leak()
}

/// A SEQUENCE with these contents.
fn sequence(contents: &str) -> &'static [u8] {
    octets(&format!("30{:02x} {contents}", octets(contents).len()))
}

fn encoded(value: &impl Encode) -> Result<Vec<u8>, ErrorKind> {
    let mut buffer = vec![0; value.encoded_len()];
    value.encode(&mut buffer).map(|_| buffer).map_err(|error| error.kind())
}

#[test]
fn strings_give_what_they_hold() {
    let input = sequence("0403 2143f5  8002 123f  8204 8310 2103  8303 020107  8403 80ff03");
    let subscriber = Subscriber::decode(input).unwrap();
    assert_eq!(subscriber.imsi.contents().unwrap(), "12345");
    assert_eq!(subscriber.serving_contents().unwrap().unwrap(), "123");
    assert_eq!(subscriber.name_contents(), Ok("NN"));
    assert_eq!(subscriber.sealed_contents(), Some(Ok(Hour(7))));
    assert_eq!(subscriber.credit_contents(), Some(Ok(1.5)));
    let mut json = to_value(subscriber).unwrap();
    assert_eq!(json.as_object_mut().unwrap().remove("called").unwrap()["digits"], "123");
    assert_eq!(
        json,
        json!({"imsi": "12345", "serving": "123", "name": "NN", "sealed": 7, "credit": 1.5})
    );
    assert_eq!(encoded(&subscriber).unwrap(), input);
    assert_eq!(Remark::decode(octets("8002 6869")).unwrap().words_contents(), Some(Ok("hi")));
    assert_eq!(Packing::Tbcd.pack("*1#", &mut [0; 2]).unwrap(), [0x1a, 0xfb]);
}

#[test]
fn faulty_contents_do_not_fail_the_value_that_holds_them() {
    let imsi = Imsi::decode(octets("0403 21f365")).unwrap();
    let fault = json!({"fault": "character not permitted at offset 2", "contents": "21f365"});
    assert_eq!(to_value(imsi).unwrap(), fault);
    let segmented = Subscriber::decode(sequence("0403 2143f5 a307 040102 04020107")).unwrap();
    assert_eq!(segmented.sealed_contents().unwrap().unwrap_err().kind(), Segmented);
}

#[test]
fn a_sibling_selects_the_contained_type() {
    let value = |contents| {
        to_value(Extension::decode(sequence(contents)).unwrap()).unwrap()["value"].clone()
    };
    assert_eq!(value("06022a03 0403 020107"), 7);
    assert_eq!(value("06022a04 0403 020107"), "020107");
    assert_eq!(value("06022a05 0403 020107"), "020107");
    let extension = Extension::decode(sequence("06022a03 0403 020107")).unwrap();
    assert_eq!(extension.value_contents(), Ok(Extensions::Hour(Hour(7))));

    let onion = Onion::decode(sequence("0402 3000")).unwrap();
    assert_eq!(onion.inner_contents(), Some(Ok(Onion { inner: None })));
    assert_eq!(to_value(onion).unwrap(), json!({"inner": "3000"}));
}

#[test]
fn a_real_is_read_in_each_form_and_written_as_der_has_it() {
    let parse = |contents| Real::parse(Octets::new(contents)).map_err(|error| error.kind());
    for (contents, number) in [
        ("", 0.0),
        ("80 fb 05", 0.15625),
        ("c0 00 01", -1.0),
        ("81 03cb 1fffffffffffff", f64::MAX),
        ("81 fbce 01", 5e-324),
        ("40", f64::INFINITY),
    ] {
        assert_eq!(parse(octets(contents)), Ok(number), "{contents}");
        assert_eq!(Real::new(number).octets(), Octets::new(octets(contents)), "{contents}");
    }
    // Bases 8 and 16, a scaling factor, a counted exponent, and the three decimal forms.
    for contents in ["90 fe 0a", "a0 fe 28", "ac fe 05", "83 02 fffb 0005"] {
        assert_eq!(parse(octets(contents)), Ok(0.15625), "{contents}");
    }
    assert_eq!(
        [&b"\x01  -12"[..], b"\x021,5", b"\x0315.E-1"].map(parse),
        [Ok(-12.0), Ok(1.5), Ok(1.5)]
    );
    assert!(
        parse(octets("42")).unwrap().is_nan() && parse(octets("43")).unwrap().is_sign_negative()
    );
    for contents in ["80", "80 00", "b0 00 01", "44", "03 696e66", "04 31"] {
        assert_eq!(parse(octets(contents)), Err(BadContents), "{contents}");
    }
    assert_eq!(
        [octets("81 0400 01"), octets("81 f000 01"), b"\x031E999"].map(parse),
        [Err(OutOfRange); 3]
    );
}

#[test]
fn zeros_after_named_bits_may_be_left_out_or_added() {
    let read = |hex| {
        Lamps::decode(octets(hex)).map(|lamps| lamps.0.to_string()).map_err(|error| error.kind())
    };
    assert_eq!(read("0302 07ff").unwrap(), "100");
    assert_eq!(read("0301 00").unwrap(), "000");
    assert_eq!(read("0303 00 2100").unwrap(), "00100001");
    assert_eq!(read("0303 00 0001"), Err(BadSize));
    assert_eq!(encoded(&Lamps::decode(octets("0302 07ff")).unwrap()).unwrap(), octets("0302 0580"));
}

#[test]
fn a_table_key_keeps_its_range() {
    assert!(Port::decode(sequence("020300ffff 0500")).is_ok());
    let error = Port::decode(sequence("0203010000 0500")).unwrap_err();
    assert_eq!((error.kind(), error.field()), (OutOfRange, Some("number")));
    let setting = Ports::from_parts(ringback_runtime::Code::Local(-1), Some(&[5, 0])).unwrap();
    assert_eq!(encoded(&Port { setting }), Err(OutOfRange));
}

#[test]
fn a_comment_makes_a_value_optional_and_an_instance_has_its_operations_name() {
    let input =
        octets("621f 480101 6c1a a106 020101 020101 a208 020101 3003 020101 a306 020101 020109");
    let dialogue = Dialogue::decode(input).unwrap();
    let components = json!([
        {"invoke": {"invokeId": 1, "code": 1, "operation": "open"}},
        {"returnResult": {"invokeId": 1, "code": 1, "operation": "open"}},
        {"returnError": {"invokeId": 1, "code": 9, "error": "jammed"}},
    ]);
    assert_eq!(to_value(dialogue).unwrap()["begin"]["components"], components);
    assert_eq!(encoded(&dialogue).unwrap(), input);
    assert_eq!(Gates::OpenWithoutArgument.name(), Some("open"));
}

const CALL: &str = "8003 112233 8101 05";

#[test]
fn strict_decoding_names_the_tag_of_an_unknown_member() {
    let refusal = |rest| {
        strict::calls::Call::decode(sequence(&format!("{CALL} {rest}"))).unwrap_err().to_string()
    };
    assert_eq!(refusal("9f2a00"), "unexpected tag or code at offset 10 in Call: found [42]");
    assert_eq!(
        refusal("a605 8001ff 4900"),
        "unexpected tag or code at offset 15 in Flags: found [APPLICATION 9]"
    );
}

#[test]
fn lenient_decoding_reads_and_lists_what_breaks_a_constraint() {
    use lenient::calls::Call;

    let input = sequence(
        "8009 112233445566778899  8900  8104 80000000  8202 012c  830107  8402 41e9 \
         a509 020101 02010a 020103  a609 8001ff 4900 810200ff  8708 ff00000000000000  8a00",
    );
    let call = Call::decode(input).unwrap();
    let expected = json!({
        "imsi": "112233445566778899", "volume": 0x8000_0000_u32, "retries": 300, "kind": 7, "name": "Aé",
        "cells": [1, 10, 3], "flags": {"roaming": true, "lamps": "11111111"}, "total": 0xff_u64 << 56,
    });
    assert_eq!(to_value(call).unwrap(), expected);
    let mut listed = Vec::new();
    Call::deviations(input, |error| {
        listed.push((error.kind(), error.offset(), error.field().unwrap()))
    })
    .unwrap();
    let expected = [
        (BadSize, 2, "imsi"),
        (Unexpected, 13, "Call"),
        (OutOfRange, 15, "volume"),
        (OutOfRange, 21, "retries"),
        (OutOfRange, 25, "kind"),
        (BadCharacter, 28, "name"),
        (OutOfRange, 37, "cells"),
        (BadSize, 32, "cells"),
        (Unexpected, 48, "Flags"),
        (BadSize, 50, "lamps"),
        (OutOfRange, 54, "total"),
        (Unexpected, 64, "Call"),
    ];
    assert_eq!(listed, expected);
    assert_eq!(encoded(&call), Err(BadSize));
    assert_eq!(strict::calls::Call::decode(input).unwrap_err().kind(), BadSize);

    Call::deviations(sequence(CALL), |error| panic!("{error}")).unwrap();
    assert_eq!(Call::decode(sequence("8003 112233")).unwrap_err().kind(), Missing);
}

#[test]
fn a_chosen_type_keeps_its_octets_and_is_relayed_unchanged() {
    use strict::calls::{Bodies, Body, Signed};

    let (body, input) = (octets("3080 02020007 0000"), sequence("3080 02020007 0000  0401 5a"));
    let signed = Signed::decode(input).unwrap();
    assert_eq!(
        (signed.body.octets(), signed.body.serial, signed.copy.octets()),
        (Some(body), 7, None)
    );
    assert_eq!(encoded(&signed).unwrap(), input);
    // Under another tag the octets cannot be those that came.
    let moved = Signed { body: Body { serial: 8 }.into(), copy: signed.body, ..signed };
    assert_eq!(encoded(&moved).unwrap(), sequence("3003 020108  0401 5a  a003 020107"));
    let bodies = Bodies::decode(sequence("3080 02020007 0000")).unwrap();
    assert_eq!(bodies.0.iter().next().unwrap().octets(), Some(body));
}

#[test]
fn an_owned_value_outlives_its_buffer_and_crosses_threads() {
    use ringback_language_tests::figures::Line;

    let (buffer, text) = (sequence("0403 2143f5").to_vec(), b"<120 now>".to_vec());
    let subscriber = Owned::new(&Subscriber::decode(&buffer).unwrap()).unwrap();
    let line = Owned::<Line>::decode(text).unwrap();
    drop(buffer);
    let read =
        move || format!("{}{}", subscriber.get().imsi.contents().unwrap(), line.get().argument);
    assert_eq!(std::thread::spawn(read).join().unwrap(), "12345 now");
    assert_eq!(Owned::<Subscriber>::decode(vec![0x30]).unwrap_err().kind(), Truncated);
}

/// Gives one octet at a time.
struct Trickle<'a>(&'a [u8]);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(&mut buffer[..1])
    }
}

fn tickets(records: &mut Records<impl Read>) -> Vec<Result<Ticket, String>> {
    std::iter::from_fn(|| records.read().map_err(|error| error.to_string()).transpose()).collect()
}

#[test]
fn records_are_read_past_filler_and_past_a_faulty_one() {
    let file = octets("0000 800101 ffffff ff2880 020102 0000 800118 ff 800103 00ff");
    let fault = Err("value out of range at offset 16 in short".to_owned());
    let long = Ticket::Long(TicketLong { hour: Hour(2) });
    let expected = [Ok(Ticket::Short(Hour(1))), Ok(long), fault, Ok(Ticket::Short(Hour(3)))];
    assert_eq!(tickets(&mut Records::new(file)), expected);
    assert_eq!(tickets(&mut Records::new(Trickle(file))), expected);
}

#[test]
fn the_items_of_one_huge_list_are_records() {
    const COUNT: usize = 6_000_000;
    let items = [0x80, 1, 7].repeat(COUNT);
    let mut records = Records::new(
        octets("6180 160141 6280").chain(&items[..]).chain(octets("0000 0000 800109")),
    );
    assert!(records.enter::<Batch>().unwrap() && records.enter::<Tickets>().unwrap());
    assert_eq!(records.read().unwrap(), Some(Ticket::Short(Hour(7))));
    assert_eq!([records.leave(), records.leave()].map(|left| left.is_ok()), [true; 2]);
    assert_eq!(tickets(&mut records), [Ok(Ticket::Short(Hour(9)))]);
}

#[test]
fn a_cut_or_oversized_file_is_a_fault_and_no_end() {
    for cut in ["6206 800101", "6280 800101"] {
        let mut records = Records::new(octets(cut));
        assert!(records.enter::<Tickets>().unwrap());
        let fault = Err("input ends too early at offset 5".to_owned());
        assert_eq!(tickets(&mut records), [Ok(Ticket::Short(Hour(1))), fault]);
    }
    let mut records = Records::new(octets("0484 01000001").chain(io::repeat(0)));
    assert!(
        matches!(records.read::<Tbcd>(), Err(ReadError::Faulty { error, .. }) if error.kind() == TooLarge)
    );
}

#[test]
fn layouts_are_read_from_a_file_too() {
    use ringback_language_tests::figures::Line;

    let mut records = Records::new(Trickle(b"<120 a><120 b><1"));
    for argument in [" a", " b"] {
        assert_eq!(records.read_layout::<Line>().unwrap().unwrap().argument, argument);
    }
    assert!(
        records.read_layout::<Line>().is_err() && records.read_layout::<Line>().unwrap().is_none()
    );
}
