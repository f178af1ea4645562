//! What the interpreter adds for layouts: tolerance, paths, messages and examples. That it agrees
//! with generated code is tested in `tests/differential`.

use ringback_interpreter::{Spec, Value};

const SPEC: &str = r#"
layout Call {
    octet 1 { bits 8..5 hops 0..=5; bits 4..1 length of name 1..=3 }
    name text
    elements list of Element
}
elements Element: 8 bits {
    length 8 bits
    locking shift 0x90..=0x97
    1 number: bcd_number
    2 inner: carries Report
    3 unknown: 8 bits
    4 either: Either
}
layout bcd_number { digits 2 bcd decimal digits }
layout Report { octet 1 { bits 8..1 count of fault }; fault ia5 digits; contents 1 octet }
layout Small { value 8 bits in 0..=9 }
layout Large { value 8 bits }
choice Either { small: Small; large: Large }
choice Clash: 8 bits { 1 unknown: Lookalike; _ reserved }
layout Lookalike { code 8 bits; contents octets }
"#;

fn spec() -> Spec {
    Spec::builder().spec_text("sample.spec", SPEC).load().unwrap()
}

fn octets(hex: &str) -> Vec<u8> {
    hex::decode(hex.replace(' ', "")).unwrap()
}

/// Checks the JSON and the faults of `hex`, and that both the value and its JSON encode to it.
#[track_caller]
fn shows(name: &str, hex: &str, json: &str, faults: &[(&str, u64)]) {
    let (spec, octets) = (spec(), octets(hex));
    let codec = spec.find(name).unwrap();
    let decoded = codec.decode_leniently(&octets).unwrap();
    assert_eq!(decoded.value.to_string(), json);
    let found: Vec<_> = decoded.faults.iter().map(|fault| (fault.path(), fault.offset())).collect();
    assert_eq!(found, faults);
    assert_eq!(codec.encode(&decoded.value).unwrap(), octets);
    assert_eq!(codec.encode(&Value::from_json(json).unwrap()).unwrap(), octets);
}

#[test]
fn a_broken_constraint_is_shown_in_its_place_and_encodes_as_it_is() {
    let json = concat!(
        r#"{"hops":{"fault":"value out of range at offset 0 in hops: the number is 7, but must be from 0 to 5","value":7},"#,
        r#""name":{"fault":"character not permitted at offset 2 in name","value":"aÿ"},"#,
        r#""elements":[{"number":{"digits":{"fault":"character not permitted at offset 5 in elements[0].number.digits","value":"1A"}}}]}"#,
    );
    let faults = [("hops", 0), ("name", 2), ("elements[0].number.digits", 5)];
    shows("Call", "72 61ff 0101a1", json, &faults);
    assert!(spec().find("Call").unwrap().decode(&octets("72 6162")).is_err());
}

#[test]
fn a_trial_tolerates_nothing() {
    shows("Element", "04010a", r#"{"either":{"large":{"value":10}}}"#, &[]);
}

#[test]
fn what_does_not_decode_is_kept_with_its_fault() {
    let json = concat!(
        r#"{"hops":0,"name":"a","elements":["#,
        r#"{"malformed":{"kind":"number","fault":"octets left over at offset 1","contents":"2143"}},"#,
        r#"{"inner":{"fault":"input ends too early at offset 1 in fault","contents":"05"}},"#,
        r#"{"shift":{"codeset":6,"locking":true}},{"unknown":{"code":1537,"contents":""}}]}"#,
    );
    let faults = [("elements[0]", 5), ("elements[1].inner.fault", 9)];
    shows("Call", "01 61 01022143 020105 96 0100", json, &faults);
}

#[test]
fn a_users_names_are_not_taken_for_those_of_faults() {
    shows("Element", "0203013107", r#"{"inner":{"fault":"1","contents":"07"}}"#, &[]);
    shows("Element", "030107", r#"{"unknown":7}"#, &[]);
    shows("Element", "090107", r#"{"unknown":{"code":9,"contents":"07"}}"#, &[]);
    shows("Clash", "010907", r#"{"unknown":{"code":9,"contents":"07"}}"#, &[]);
    shows("Clash", "0907", r#"{"_unknown":{"code":9,"contents":"07"}}"#, &[]);
}

#[test]
fn a_carried_value_may_be_given_in_hex() {
    let value = Value::from_json(r#"{"inner":"abcd"}"#).unwrap();
    assert_eq!(spec().find("Element").unwrap().encode(&value).unwrap(), octets("0202abcd"));
}

#[test]
fn a_refused_value_is_named_with_its_path() {
    let spec = spec();
    for (json, message) in [
        (r#"{"hop":1}"#, "unknown key `hop`; did you mean `hops`?"),
        (r#"{"hops":1,"name":"a"}"#, "the key `elements` is missing"),
        (
            r#"{"hops":6,"name":"a","elements":[]}"#,
            "hops: the number is 6, but must be from 0 to 5",
        ),
        (
            r#"{"hops":1,"name":"abcd","elements":[]}"#,
            "name: the length in octets is 4, but must be from 1 to 3",
        ),
        (
            r#"{"hops":1,"name":"a","elements":[{"number":{"digits":"123"}}]}"#,
            "elements[0].number.digits: the number of digits is 3, but must be 2",
        ),
    ] {
        let error = spec.find("Call").unwrap().encode(&Value::from_json(json).unwrap());
        assert_eq!(error.unwrap_err().to_string(), message);
    }
}

#[test]
fn each_example_is_decoded() {
    let check = |text: String| Spec::builder().spec_text("sample.spec", text).check();
    for (text, fitting, other) in [
        ("layout A example \"?\" { a 16 bits }", "01 02", "01"),
        ("layout A { a 8 bits in 1..=2 example \"?\" }", "02", "03"),
        ("layout A { octet 1 { bits 8..1 a 1..=2 example \"?\" } }", "02", "03"),
        ("enum A: 4 bits { 1 one example \"?\"; _ reserved }", "01", "02"),
        ("choice A: 8 bits { 1 one: 2 octets example \"?\"; _ invalid }", "01 02", "01"),
        ("messages M = h(t: 8 bits) message A = h(t: 1) example \"?\" { a 8 bits }", "01", ""),
    ] {
        check(text.replace('?', fitting)).unwrap();
        let error = check(text.replace('?', other)).unwrap_err().to_string();
        assert!(error.contains("does not fit"), "{text}: {error}");
    }
}

#[test]
fn the_examples_of_the_bundled_and_sample_specs_fit() {
    for folder in ["../specs", "../tests/language/specs"] {
        Spec::builder().spec(folder).check().unwrap();
    }
}
