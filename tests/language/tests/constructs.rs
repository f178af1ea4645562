//! What the samples in `digits`, `contents`, `measures`, `conditions` and `elements` read, write
//! and refuse.

use std::fmt::Debug;

use ringback_language_tests::{conditions, contents, digits, elements, figures, measures};
use ringback_runtime::ErrorKind::{self, *};
use ringback_runtime::layout::{Carried, List, MAX_LIST_DEPTH};
use ringback_runtime::{Decode, Encode, Error};
use serde::Serialize;
use serde_json::{Value, json, to_value};

trait Sample: Decode<'static> + Encode + Serialize + PartialEq + Debug {}

impl<T: Decode<'static> + Encode + Serialize + PartialEq + Debug> Sample for T {}

fn octets(hex: &str) -> &'static [u8] {
    hex::decode(hex.replace(' ', "")).unwrap().leak()
}

fn encoded(value: &impl Encode) -> Result<Vec<u8>, Error> {
    let mut buffer = vec![0xEE; 1024];
    let length = value.encode(&mut buffer)?;
    assert_eq!(length, value.encoded_len());
    for short in 0..length {
        assert_eq!(value.encode(&mut vec![0; short]).unwrap_err().kind(), BufferFull);
    }
    Ok(buffer[..length].to_vec())
}

/// Checks that `value` is `hex` both ways. Of all that differ from it in one bit, each that
/// decodes must come back as itself, and each that is equal to `value` must encode alike.
#[track_caller]
fn both_ways<T: Sample>(value: T, hex: &str) {
    for (equal, _) in equal_neighbours(&value, hex) {
        assert_eq!(encoded(&equal).unwrap(), octets(hex), "{equal:?}");
    }
}

/// The same for a value with spare bits in a list or a carrier, which pass them on as they came.
#[track_caller]
fn both_ways_passing_on<T: Sample>(value: T, hex: &str) {
    for (equal, wire) in equal_neighbours(&value, hex) {
        assert!([wire, octets(hex)].contains(&&encoded(&equal).unwrap()[..]), "{equal:?}");
    }
}

#[track_caller]
fn equal_neighbours<T: Sample>(value: &T, hex: &str) -> Vec<(T, &'static [u8])> {
    let wire = octets(hex);
    assert_eq!(T::decode(wire).unwrap(), *value);
    assert_eq!(encoded(value).unwrap(), wire);
    let mut equal = vec![(T::decode(wire).unwrap(), wire)];
    for bit in 0..8 * wire.len() {
        let changed = wire.to_vec().leak();
        changed[bit / 8] ^= 1 << (bit % 8);
        let changed: &[u8] = changed;
        let Ok(other) = T::decode(changed) else { continue };
        assert_eq!(T::decode(encoded(&other).unwrap().leak()).as_ref(), Ok(&other));
        equal.extend((other == *value).then_some((other, changed)));
    }
    equal
}

#[track_caller]
fn shown<T: Sample>(hex: &str) -> Value {
    let value = T::decode(octets(hex)).unwrap();
    assert_eq!(encoded(&value).unwrap(), octets(hex));
    to_value(value).unwrap()
}

#[track_caller]
fn fails<T: Debug>(outcome: Result<T, Error>, kind: ErrorKind, offset: usize, field: &str) {
    let error = outcome.unwrap_err();
    assert_eq!((error.kind(), error.offset(), error.field()), (kind, offset, Some(field)));
}

fn list<T>(items: impl Into<Vec<T>>) -> List<'static, T> {
    List::new(items.into().leak())
}

#[test]
fn the_filler_is_the_specs_whatever_a_value_came_with() {
    use digits::*;
    both_ways(Filled { digits: "123".into() }, "03 21 f3");
    both_ways(Unfilled { digits: "123".into() }, "03 21 03");
    assert_eq!(
        encoded(&Unfilled::decode(octets("03 21 f3")).unwrap()).unwrap(),
        octets("03 21 03")
    );
}

#[test]
fn a_filler_ends_digits_that_nothing_counts() {
    use digits::*;
    both_ways(Dialled { value: "*21#".into() }, "2a b1");
    both_ways(Dialled { value: "1abc0".into() }, "c1 ed f0");
    assert_eq!(Dialled::decode(octets("21 ff ff")).unwrap().value, "12");
    fails(Dialled::decode(octets("f1 32")), BadCharacter, 0, "value");
    fails(Dialled::decode(octets("ff")), BadSize, 0, "value");
    both_ways(ToTheEnd { digits: "1F2".into() }, "f1 f2");
    fails(encoded(&ToTheEnd { digits: "1F".into() }), BadCharacter, 0, "digits");
    assert_eq!(shown::<Dialled>("2a b1"), json!("*21#"));
}

#[test]
fn digits_may_stand_among_other_bits() {
    use digits::*;
    both_ways(Identity { kind: 1, digits: "12345".into() }, "19 32 54");
    both_ways(Identity { kind: 1, digits: "1234".into() }, "11 32 f4");
    fails(encoded(&Identity { kind: 1, digits: "".into() }), BadSize, 0, "digit 1 of digits");
    both_ways(Counted { number: "#12".into(), after: 7 }, "3b 21 07");
    both_ways(Network { country: "234".into(), operator: "15".into() }, "32 f4 51");
    both_ways(Network { country: "310".into(), operator: "410".into() }, "13 00 14");
    fails(encoded(&Network { country: "31".into(), operator: "41".into() }), BadSize, 0, "country");
    fails(
        encoded(&Network { country: "310".into(), operator: "41F".into() }),
        BadCharacter,
        0,
        "operator",
    );
}

#[test]
fn text_ends_where_the_spec_says() {
    use contents::*;
    both_ways(Login { name: "a0", greeting: "é" }, "6130 00 c3a9 0d0a");
    fails(Login::decode(octets("6130")), Truncated, 2, "name");
    fails(Login::decode(octets("00 61c3 0d0a")), BadCharacter, 2, "greeting");
    fails(encoded(&Login { name: "a\0", greeting: "" }), BadCharacter, 1, "name");
    both_ways(Stopped { word: "a", rest: b"*b" }, "61 2a62");
    both_ways(Stopped { word: "a", rest: b"" }, "61");
    fails(encoded(&Stopped { word: "a", rest: b"b" }), BadCharacter, 1, "word");
}

#[test]
fn septets_are_packed_as_the_standard_draws_them() {
    use contents::*;
    both_ways(Short { text: "hellohello".into() }, "0a e8329bfd4697d9ec37");
    both_ways(Short { text: "1234567".into() }, "07 31d98c56b3dd00");
    both_ways(Short { text: "1234567@".into() }, "08 31d98c56b3dd00");
    both_ways(Short { text: "€".into() }, "02 9b32");
    both_ways(Sender { name: "Ringback".into() }, "0e d2b4fb2c0e8fd7");
    both_ways(Unstructured { value: "1234567".into() }, "31d98c56b3dd1a");
    fails(encoded(&Short { text: "ab✓".into() }), BadCharacter, 2, "text");
    fails(encoded(&Sender { name: "123456789012".into() }), BadSize, 1, "name");
}

#[test]
fn numbers_may_be_signed_or_split() {
    use contents::*;
    both_ways(Position { tilt: -16, height: -2, offset: -0x7F_FFFF }, "80 fffe 010080");
    both_ways(Position { tilt: 15, height: 0x7FFF, offset: 1 }, "78 7fff 010000");
    fails(encoded(&Position { tilt: 16, height: 0, offset: 0 }), OutOfRange, 0, "tilt");
    fails(encoded(&Position { tilt: 0, height: 0, offset: 1 << 23 }), OutOfRange, 3, "offset");
    both_ways(Link { dlci: 1007, response: false }, "f8 f1");
    fails(encoded(&Link { dlci: 1024, response: false }), OutOfRange, 0, "dlci");
}

#[test]
fn a_layout_may_have_less_than_an_octet() {
    use contents::*;
    let (old, new) = (Key { mapped: false, sequence: 6 }, Key { mapped: true, sequence: 1 });
    both_ways(Keys { old, new, n5gs_tmsi: Some(7), access: N3gppAccess::N5g }, "69 00000007 05");
    assert_eq!(shown::<Keys>("09 00000007 05")["5gs_tmsi"], 7);
    assert_eq!(shown::<Keys>("00 04")["access"], "4g");
    fails(Keys::decode(octets("70 04")), OutOfRange, 0, "sequence");
}

#[test]
fn aliases_and_arguments_name_other_types() {
    use contents::*;
    let from = LvPosition { value: Place { tilt: 0, height: 1, offset: 2 } };
    let first = LvPorts { value: list([Port { value: 80 }]) };
    both_ways(Trip { from, by: Route { first, second: 5 } }, "06 000001020000 02 0050 0005");
    assert_eq!(shown::<Route>("02 0050 0005"), json!({"first": {"value": [80]}, "second": 5}));
    fails(Route::decode(octets("00 0000")), OutOfRange, 1, "second");
}

#[test]
fn a_length_may_be_scaled() {
    use measures::*;
    both_ways(Words { data: &[1; 7] }, "01 01010101010101");
    fails(encoded(&Words { data: &[1; 4] }), BadSize, 0, "total length");
    both_ways(Offset { data: &[9], end: 1 }, "03 09 01");
    fails(Offset::decode(octets("01 01")), BadLength, 0, "length of data");
}

#[test]
fn a_length_may_cover_several_fields() {
    use measures::*;
    both_ways(Covered { first: 1, note: Some("a"), rest: &[2, 3], after: 4 }, "41 01 61 0203 04");
    both_ways(Covered { first: 1, note: None, rest: &[2], after: 4 }, "20 01 02 04");
    fails(Covered::decode(octets("12 01 6161 04")), Truncated, 2, "length of note..note");
}

#[test]
fn padding_counts_from_the_start_of_its_layout() {
    use measures::*;
    both_ways(Aligned { name: "a", after: 1 }, "6100 0000 01");
    both_ways(Aligned { name: "abc", after: 1 }, "61626300 01");
    both_ways(Unit { data: &[7] }, "02 07 0000");
    assert_eq!(Unit::decode(octets("02 07")), Ok(Unit { data: &[7] }));
}

#[test]
fn a_list_may_have_a_number_of_items() {
    use measures::*;
    let words =
        |values: &[u16]| list(values.iter().map(|&value| Word { value }).collect::<Vec<_>>());
    let lists = Lists {
        counted: words(&[1]),
        fixed: words(&[2, 3]),
        rest: list([Unit { data: &[4, 5, 6] }]),
    };
    both_ways_passing_on(lists, "01 0001 0002 0003 04040506");
    fails(encoded(&Lists { fixed: words(&[2]), ..lists }), BadSize, 3, "fixed");
    fails(encoded(&Lists { counted: words(&[0; 4]), ..lists }), BadSize, 0, "count of counted");
    fails(Lists::decode(octets("00 0002 0003")), BadSize, 5, "rest");
}

#[test]
fn a_condition_may_be_negated_have_ranges_and_look_inside() {
    use conditions::*;
    let header = Header { short: false, class: Class::Plain, version: 4, port: Some(1) };
    both_ways(Tested { header, long: Some(1), recent: Some(2), routed: Some(3) }, "84 01 01 02 03");
    let header = Header { short: true, class: Class::Urgent, version: 5, ..header };
    let bare = Tested { header, long: None, recent: None, routed: None };
    both_ways(bare, "d5 01");
    both_ways(
        Tested { header: Header { class: Class::Plain, port: None, ..header }, ..bare },
        "45",
    );
    let by_code = Header { class: Class::Other(1), ..header };
    assert_eq!(encoded(&Tested { header: by_code, ..bare }).unwrap(), octets("d5 01"));
    fails(encoded(&Tested { long: Some(1), ..bare }), Unexpected, 2, "long");
}

#[test]
fn a_condition_may_test_an_outer_layout() {
    use conditions::*;
    let record = |high, early| list([Record { key: 1, high, early }; 2]);
    both_ways(Packet { wide: true, version: 2, records: record(Some(2), None) }, "82 0102 0102");
    both_ways(Packet { wide: false, version: 1, records: record(None, Some(3)) }, "01 0103 0103");
    fails(
        encoded(&Packet { wide: true, version: 2, records: record(None, None) }),
        Missing,
        2,
        "high",
    );
    let decoded = Packet::decode(octets("82 0102")).unwrap();
    fails(encoded(&Packet { wide: false, ..decoded }), Unexpected, 1, "records");
}

#[test]
fn what_a_field_carries_may_depend_on_another() {
    use conditions::*;
    assert_eq!(shown::<Ported>("80 01 f5")["payload"], json!({"value": 5}));
    assert_eq!(
        shown::<Ported>("80 02 0bca3402")["payload"],
        json!({"middle": 0xBC, "wide": 0x234})
    );
    assert_eq!(shown::<Ported>("80 03 f5")["payload"], "f5");
    let header = Header { port: Some(1), ..Header::default() };
    let ported = Ported { header, payload: &[0xF5] };
    both_ways(ported, "80 01 f5");
    assert_eq!(ported.payload_as_mark().unwrap().get(), Ok(figures::Marked { value: 5 }));
    assert_eq!(ported.payload_as_cross(), None);
    assert_eq!(shown::<Datagram>("00 02 00 01 ff")["data"], "ff");
}

#[test]
fn a_field_may_hold_a_segment() {
    use conditions::*;
    let first = Datagram::decode(octets("05 02 04 02 0bca 01028107 00")).unwrap();
    let segment = first.segment().unwrap();
    assert_eq!((segment.key, segment.is_first, segment.remaining), ((5, 7), Some(true), Some(1)));
    assert_eq!((segment.is_last, segment.octets), (false, octets("0bca")));
    assert_eq!(to_value(first).unwrap()["data"], "0bca");
    let crossing = figures::Crossing { middle: 0xBC, wide: 0x234 };
    assert_eq!(Datagram::whole(octets("0bca 3402")).get(), Ok(crossing));

    let options = list([Part { first: true, remaining: 0, reference: 7 }.into()]);
    let whole = Datagram { port: 5, data: Carried::from_octets(octets("0bca3402")), options };
    both_ways_passing_on(whole, "05 02 06 04 0bca3402 01028007 00");
    assert_eq!((whole.segment(), &to_value(whole).unwrap()["data"]["wide"]), (None, &json!(0x234)));

    let last = Chunk { more: false, data: &[1] };
    both_ways(last, "00 01");
    assert_eq!(
        last.segment().map(|segment| (segment.is_first, segment.is_last)),
        Some((None, true))
    );
}

#[test]
fn nothing_may_follow_that_would_be_read_as_more_of_a_field() {
    use conditions::*;
    let (mark, command) = (figures::Marked { value: 1 }, figures::Command::Dial);
    let followed = Followed {
        marks: Marks { marks: list([mark]) },
        maybe: MaybeMark { mark: None },
        command,
        rest: b"x",
    };
    both_ways(followed, "f1 37 78");
    fails(
        encoded(&Followed { maybe: MaybeMark { mark: Some(mark) }, ..followed }),
        Unexpected,
        1,
        "marks",
    );
    fails(encoded(&Followed { rest: b"1", ..followed }), BadCharacter, 2, "command");
}

#[test]
fn each_element_has_the_format_of_its_row() {
    use elements::*;
    let items = [
        Repeat::Sequential.into(),
        Item::Level(9),
        Item::Bearer(&[0xA0]),
        Item::Signal(1),
        Area { code: "1234".into(), cell: 5 }.into(),
        Item::Restart,
        Item::Container(&[1]),
        Item::Unknown { code: 0x70, contents: &[2] },
        Item::Unknown { code: 0xB5, contents: &[] },
    ];
    both_ways(Setup { items: list(items) }, "d3 c9 0401a0 3401 1321430005 21 7b000101 70000102 b5");
    both_ways(Item::Priority(Priority { level: 5 }), "85");
    assert_eq!(encoded(&Item::Unknown { code: 0xD3, contents: &[] }).unwrap(), [0xD3]);
    assert_eq!(shown::<Item>("d2")["malformed"]["contents"], "02");
    fails(encoded(&Item::Level(10)), OutOfRange, 0, "level");
}

#[test]
fn a_mandatory_element_must_be_there() {
    use elements::*;
    fails(Setup::decode(octets("3401")), Missing, 0, "bearer");
    fails(encoded(&Setup { items: list([Item::Complete]) }), Missing, 0, "bearer");
    both_ways(Call { items: list([Item::Bearer(&[]), Item::Signal(1)]) }, "01 0400 3401 00");
    fails(Call::decode(octets("01 0400 00")), Missing, 1, "signal");
    fails(Call::decode(octets("00")), Missing, 0, "bearer");
    fails(encoded(&Call::default()), Missing, 0, "bearer");
}

#[test]
fn an_element_may_have_a_header_of_its_own() {
    use elements::*;
    let name = Attribute { critical: true, data: Data::Name("a") };
    let number = Attribute { critical: false, data: Data::Number(7) };
    both_ways(name, "01 43 61");
    both_ways(number, "01 85 0009 07");
    both_ways(
        Attribute { data: Data::Group(list([name, number])), ..name },
        "02 4a 014361 0185000907",
    );
    assert_eq!(
        shown::<Attribute>("01 85 0008 07")["data"],
        json!({"unknown": {"code": 0x801, "contents": "07"}})
    );
    let fault = &shown::<Attribute>("02 07 0185000907")["data"]["malformed"]["fault"];
    assert_eq!(fault, "mandatory field missing at offset 0 in name");
}

#[test]
fn elements_nest_up_to_a_limit() {
    use elements::Nested;
    let built = |depth| (0..depth).fold(Nested::Leaf(1), |inner, _| Nested::Branch(list([inner])));
    let deepest = encoded(&built(MAX_LIST_DEPTH)).unwrap();
    both_ways(built(MAX_LIST_DEPTH), &hex::encode(&deepest));
    fails(encoded(&built(MAX_LIST_DEPTH + 1)), TooDeep, 66, "branch");
    let beyond =
        shown::<Nested>(&format!("02{:02x}{}", deepest.len(), hex::encode(deepest))).to_string();
    assert!(beyond.contains("nesting too deep") && !beyond.contains("leaf"), "{beyond}");
}

/// The differential test finds its first inputs among the octets here.
#[test]
fn the_awkward_samples_decode() {
    use ringback_language_tests::awkward_figures::{Mixed, Ruled, Self_};
    let long = "00000000000000000000 00 0000000000000000 00 00000000000000000000000000000000000000000000000000000000000000000000000000000000 000000 030505 020000 00 020000";
    assert_eq!(shown::<Self_>(long)["array"], "0000");
    let mixed = shown::<Mixed>("ff f9 0000000000000003 07 01020304 21 ffffffffffffffff");
    assert_eq!(
        (&mixed["told"], &mixed["odd"]["signed"], &mixed["size"]),
        (&json!(7), &json!(-1), &json!(-1))
    );
    assert_eq!(shown::<Ruled>("01 40 00")["items"][0]["body"]["malformed"]["kind"], "one");
    assert_eq!(shown::<elements::Nested>("02 23 0221 021f 021d 021b 0219 0217 0215 0213 0211 020f 020d 020b 0209 0207 0205 0203 010101").to_string().matches("branch").count(), 17);
}
