//! What the code for each construct of `specs/figures.spec` reads, writes and refuses.

use std::collections::HashSet;
use std::fmt::Debug;

use ringback_language_tests::figures::*;
use ringback_runtime::ErrorKind::{self, *};
use ringback_runtime::layout::{Carried, CarriedList, Digits, List, Shift, Unreadable};
use ringback_runtime::{Decode, Encode, Error};
use serde_json::{json, to_value};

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

#[track_caller]
fn both_ways<'a, T: Decode<'a> + Encode + PartialEq + Debug>(value: T, wire: &'a [u8]) {
    assert_eq!(T::decode(wire).unwrap(), value);
    assert_eq!(encoded(&value).unwrap(), wire);
}

#[track_caller]
fn fails<T: Debug>(outcome: Result<T, Error>, kind: ErrorKind, offset: usize, field: &str) {
    let error = outcome.unwrap_err();
    assert_eq!((error.kind(), error.offset(), error.field()), (kind, offset, Some(field)));
}

#[test]
fn bits_are_placed_as_drawn_and_spare_ones_ignored() {
    let value = SegmentationInformation { first: true, remaining: 5 };
    both_ways(value, &[0x85]);
    assert_eq!(SegmentationInformation::decode(&[0xF5]), Ok(value));
    both_ways(Crossing { middle: 0xBC, wide: 0x234 }, octets("0bca 3402"));
    fails(Crossing::decode(octets("0bcb 3402")), Unexpected, 0, "marker");
    fails(Crossing::decode(octets("0bca 34")), Truncated, 3, "wide");
    fails(encoded(&Crossing { middle: 0, wide: 1024 }), OutOfRange, 2, "wide");
}

#[test]
fn reserved_codes_are_read_kept_or_refused() {
    assert_eq!(Qualifier::from_code(9), Ok(Qualifier::NoInformation));
    both_ways(Qualifier::Other(10), &[10]);
    let treatment = |code| Treatment::of(&Qualifier::from_code(code).unwrap_err());
    assert_eq!((treatment(20), treatment(30)), (Some(Treatment::ReturnConfusion), None));
    assert_eq!(encoded(&Qualifier::Other(20)).unwrap_err().kind(), OutOfRange);
    let error = SegmentationInformation::decode(&[0x06]).unwrap_err();
    assert_eq!(Treatment::of(&error), Some(Treatment::DiscardSequence));
}

#[test]
fn a_code_with_a_name_may_be_sent_by_its_number() {
    assert_eq!(encoded(&Qualifier::Other(1)).unwrap(), [1]);
    assert_eq!(encoded(&Element::Unknown { code: 1, contents: &[3] }).unwrap(), [1, 1, 3]);
}

#[test]
fn a_list_of_items_that_take_no_octets_is_refused() {
    #[derive(Clone, Copy, Debug)]
    struct Void;

    impl<'a> Decode<'a> for Void {
        fn decode_prefix(input: &'a [u8]) -> Result<(Self, &'a [u8]), Error> {
            Ok((Self, input))
        }
    }

    assert_eq!(
        List::<ringback_language_tests::awkward_figures::From>::decode(&[7]).unwrap_err().kind(),
        Unexpected
    );
    let carried: Vec<_> = CarriedList::<Void>::from_octets(&[7]).iter().take(2).collect();
    assert!(matches!(carried[..], [Err(Unreadable { octets: [7], .. })]), "{carried:?}");
}

#[test]
fn equal_values_hash_alike_however_they_are_held() {
    let built =
        Pointed { fixed: 9, name: "a", body: &[1, 2], elements: List::new(&[Element::Complete]) };
    let read = Pointed::decode(octets("09 030406 0161 020102 a100")).unwrap();
    assert_eq!(HashSet::from([built, read, Pointed { fixed: 8, ..read }]).len(), 2);
}

#[test]
fn a_treatment_is_not_taken_for_that_of_another_run() {
    use ringback_protocols::iup::messages::Treatment as Foreign;

    let errors =
        [Qualifier::from_code(20).unwrap_err(), SegmentationInformation::decode(&[6]).unwrap_err()];
    assert_eq!(errors.map(|error| Foreign::of(&error)), [None, None]);
}

#[test]
fn a_header_picks_the_message() {
    let need = Need { qualifier: Qualifier::VirtualCall, data: NodalData { data: &[8, 20] } };
    both_ways(Message::from(need), octets("070b 02 00 02 0814"));
    both_ways(Message::Idle, &[5, 0]);
    both_ways(Message::Unknown { code: 0x0901, contents: &[1, 2] }, &[9, 1, 1, 2]);
    fails(Message::decode(octets("070b 02 00 00")), OutOfRange, 4, "length of data");
    fails(Message::decode(octets("070b 02 00 02 08")), Truncated, 6, "data");
    fails(encoded(&NodalData { data: &[0; 46] }), BadSize, 0, "length of data");
    assert_eq!(
        to_value(Message::from(need)).unwrap(),
        json!({"Need": {"qualifier": "virtual_call", "data": {"data": "0814"}}})
    );
}

#[test]
fn a_fault_in_what_is_carried_stays_there() {
    let inner = Crossing { middle: 0, wide: 1 };
    both_ways(Message::Nested(Carried::new(&inner)), octets("0802 000a 0100"));
    let message = Message::decode(octets("0802 000a")).unwrap();
    fails(message.as_nested().unwrap().get(), Truncated, 2, "wide");
    assert_eq!(encoded(&message).unwrap(), octets("0802 000a"));
    assert_eq!(
        to_value(message).unwrap(),
        json!({"Nested": {"fault": "input ends too early at offset 2 in wide", "contents": "000a"}})
    );
}

#[test]
fn maps_take_named_and_kept_codes() {
    let inputs = [Qualifier::RealCall, Qualifier::Other(11), Qualifier::Other(12)];
    assert_eq!(inputs.map(urgency), [Urgency::High, Urgency::High, Urgency::Low]);
}

#[test]
fn digits_go_into_either_coding() {
    let number =
        |digits, spoken| Number { digits: Digits::new(digits), spoken: Digits::new(spoken) };
    both_ways(number("12F", "90"), octets("82 210f 02 3930"));
    both_ways(number("", ""), octets("00 00"));
    let read = Number::decode(octets("01 21 03 343536")).unwrap();
    let swapped = Number { digits: read.spoken, spoken: read.digits };
    assert_eq!(encoded(&swapped).unwrap(), octets("82 5406 02 3132"));
    assert_eq!(read.digits.copy_to(&mut [0; 1]).unwrap_err().kind(), BufferFull);
    fails(encoded(&number("12*", "")), BadCharacter, 2, "digits");
    fails(encoded(&number("", "12345")), BadSize, 1, "count of spoken");
    fails(Number::decode(octets("00 02 3141")), BadCharacter, 3, "spoken");
}

#[test]
fn extension_bits_announce_octets_and_unknown_ones_are_passed_over() {
    both_ways(Group { first: 1, second: None, tail: &[2] }, &[0x81, 2]);
    let extended = Group { first: 1, second: Some(Second { value: 2 }), tail: &[9] };
    both_ways(extended, &[0x01, 0x82, 9]);
    assert_eq!(Group::decode(&[0x01, 0x02, 0x03, 0x84, 9]), Ok(extended));
    fails(Group::decode(&[0x01, 0x02, 0x03]), Truncated, 3, "second");
}

#[test]
fn conditions_hold_in_both_directions() {
    let none = Conditions::default();
    both_ways(none, &[0]);
    let all = Conditions {
        on: true,
        mode: 2,
        announced: Some(1),
        flagged: Some(2),
        modal: Some(0x0304),
        marked: Some(Marked { value: 5 }),
        extra: Some(6),
        rest: &[7],
    };
    both_ways(all, octets("c2 01 02 0304 f5 06 07"));
    both_ways(Conditions { rest: &[0xE5], ..none }, &[0, 0xE5]);
    fails(encoded(&Conditions { on: true, ..none }), Missing, 1, "flagged");
    fails(encoded(&Conditions { modal: Some(1), ..none }), Unexpected, 1, "modal");
    fails(encoded(&Conditions { extra: Some(1), ..none }), Unexpected, 1, "extra");
    // These would be read back as the field that is absent.
    fails(encoded(&Conditions { rest: &[0xF5], ..none }), Missing, 1, "marked");
    fails(encoded(&Conditions { extra: None, ..all }), Missing, 6, "extra");
}

#[test]
fn shifts_change_the_codeset() {
    let shift = |locking| Element::Shift(Shift { codeset: 5, locking });
    let elements = [
        shift(false),
        Element::National("a"),
        Element::Small(3),
        Element::Complete,
        shift(true),
        Element::National("b"),
        Element::Unknown { code: 0x05A1, contents: &[] },
    ];
    both_ways(List::from(&elements), octets("9d 010161 010103 a1 95 010162 a1"));
    for misplaced in [&[Element::National("a")][..], &[shift(true), Element::Small(1)]] {
        assert_eq!(encoded(&List::new(misplaced)).unwrap_err().kind(), Unexpected);
    }
    assert!(encoded(&Element::Shift(Shift { codeset: 8, locking: true })).is_err());
}

#[test]
fn a_malformed_element_spoils_no_other() {
    let wire = octets("01010a 0202abcd 010109");
    let list = List::<Element>::decode(wire).unwrap();
    let items: Vec<_> = list.iter().collect();
    let Element::Malformed { kind: ElementKind::Small, contents: [10], error } = items[0] else {
        panic!("{items:?}");
    };
    assert_eq!((error.kind(), error.field()), (OutOfRange, Some("small")));
    assert_eq!(list.find(Element::as_small), Some(9));
    assert_eq!(encoded(&List::new(&items)).unwrap(), wire);
    assert_eq!(List::<Element>::decode(&wire[..9]).unwrap_err().kind(), Truncated);
}

#[test]
fn pointers_lead_to_their_parts_in_any_order() {
    let bare = Pointed { fixed: 9, name: "a", body: &[1, 2], elements: List::default() };
    both_ways(bare, octets("09 030400 0161 020102"));
    assert_eq!(Pointed::decode(octets("09 060200 020102 0161")), Ok(bare));
    let needless_end = octets("09 030406 0161 020102 00");
    assert_eq!(Pointed::decode(needless_end), Ok(bare));
    assert_eq!(encoded(&Pointed::decode(needless_end).unwrap()).unwrap(), needless_end);
    let full = Pointed { elements: List::new(&[Element::Complete]), ..bare };
    both_ways(full, octets("09 030406 0161 020102 a100"));
    fails(Pointed::decode(octets("09 030900 0161 020102")), BadPointer, 2, "body");
    fails(Pointed::decode(octets("09 010400 0161 020102")), BadPointer, 1, "name");
    fails(Pointed::decode(octets("09 030406 0161 020102 a1")), Truncated, 10, "elements");
    fails(encoded(&Pointed { body: &[0; 255], ..full }), BadPointer, 3, "elements");
    let long_name_last = [octets("09 060200 020102 ff"), &[b'a'; 255]].concat();
    fails(Pointed::decode(&long_name_last), BadPointer, 2, "body");
    let early_end = List::new(&[Element::Unknown { code: 0, contents: &[] }]);
    fails(encoded(&Pointed { elements: early_end, ..bare }), Unexpected, 9, "elements");
}

#[test]
fn lengths_may_count_their_own_header() {
    let envelope = Envelope { parts: List::new(&[Padded::Label("a"), Padded::Label("")]) };
    let wire = octets("0d 00070005 61000000 00070004 ff");
    both_ways(envelope, &wire[..13]);
    assert_eq!(Envelope::decode_prefix(wire), Ok((envelope, &[0xFF][..])));
    fails(Envelope::decode(&[0]), BadLength, 1, "total length");
    fails(Envelope::decode(octets("05 00070003")), BadLength, 3, "parts");
}

#[test]
fn a_kind_may_stand_apart_from_its_choice() {
    both_ways(Selected { colour: 3, shape: Shape::Line(7) }, &[0x13, 7]);
    both_ways(Selected { colour: 3, shape: Shape::Point }, &[0x03]);
    fails(Selected::decode(&[0x23]), OutOfRange, 0, "kind of shape");
}

#[test]
fn text_is_split_at_its_marks() {
    let line = Line { command: Command::HangUp, argument: " now" };
    let lines = [Greeting.into(), line.into()];
    both_ways(Script { lines: List::new(&lines), trailer: "bye" }, b"<hi><120 now>bye");
    fails(Script::decode(b"<7"), Truncated, 2, "close");
    fails(Script::decode(b"<x>"), BadCharacter, 1, "command");
    fails(Script::decode(b"<99999999999999999999999>"), OutOfRange, 1, "command");
    fails(encoded(&Line { argument: "a>", ..line }), BadCharacter, 5, "argument");
    // It would be read back as part of the command.
    fails(encoded(&Line { argument: "1", ..line }), BadCharacter, 4, "argument");
}
