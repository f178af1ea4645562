//! Each construct of ASN.1, with octets worked out from X.690.

use ringback_language_tests::{mixed, objects, simple_types as simple, structures};
use ringback_runtime::ErrorKind::*;
use ringback_runtime::{Bits, Decode, Encode, Integer, Nested, Text};
use serde_json::{Value, json};

fn octets(hex: &str) -> &'static [u8] {
    hex::decode(hex.replace(' ', "")).unwrap().leak()
}

fn encoded(value: &impl Encode) -> Vec<u8> {
    let mut buffer = vec![0; value.encoded_len()];
    assert_eq!(value.encode(&mut buffer), Ok(buffer.len()));
    buffer
}

/// Each of `forms` decodes to `expected`, and encodes as the first of them.
#[track_caller]
fn reads<T>(forms: &[&str], expected: Value)
where
    T: Decode<'static> + Encode + serde::Serialize + PartialEq + std::fmt::Debug,
{
    for form in forms {
        let value = T::decode(octets(form)).unwrap_or_else(|error| panic!("{form}: {error}"));
        assert_eq!(serde_json::to_value(&value).unwrap(), expected, "{form}");
        assert_eq!(encoded(&value), octets(forms[0]), "{form}");
        assert_eq!(T::decode_with(octets(forms[0]), |first| *first == value), Ok(true), "{form}");
    }
}

#[track_caller]
fn refuses<T: Decode<'static> + std::fmt::Debug>(hex: &str, kind: ringback_runtime::ErrorKind) {
    assert_eq!(T::decode(octets(hex)).unwrap_err().kind(), kind, "{hex}");
}

#[test]
fn integers() {
    reads::<simple::Huge>(&["0201 80", "0203 ffff80", "028101 80"], json!(-128));
    reads::<simple::Huge>(&["020a 01000000000000000000"], json!("4722366482869645213696"));
    let large = format!("0211 7f{}", "00".repeat(16));
    reads::<simple::Natural>(&[&large], json!(format!("0x7f{}", "00".repeat(16))));
    refuses::<simple::Natural>(&large.replace("7f", "80"), OutOfRange);
    refuses::<simple::Huge>("0200", BadContents);
    reads::<simple::Wide>(&["0209 00ffffffffffffffff"], json!(u64::MAX));
    refuses::<simple::Wide>("0209 010000000000000000", OutOfRange);
    let admitted = (0..=301).filter(|&it| simple::Sparse(it).encode(&mut [0; 4]).is_ok());
    assert_eq!(admitted.collect::<Vec<_>>(), [1, 6, 8, 300]);
    reads::<simple::Growing>(&["0203 010000"], json!(65536));
    assert_eq!((simple::Level::LOW.0, simple::Level::HIGH.0, simple::LIMIT), (-1, 300, 300));
    refuses::<simple::Narrowed>("0201 ff", OutOfRange);
    assert_eq!(encoded(&simple::Huge(Integer::from(128))), octets("0202 0080"));
}

#[test]
fn enumerations() {
    for (number, name) in [(1, "red"), (0, "green"), (2, "blue"), (3, "violet"), (9, "unknown")] {
        reads::<simple::Colour>(&[&format!("0a01 {number:02x}")], json!(name));
    }
    assert_eq!(simple::Colour::decode(octets("0a0104")), Ok(simple::Colour::Unrecognized(4)));
    reads::<simple::Sign>(&["df8148 03 ff63c0"], json!("minus"));
    refuses::<simple::Sign>("df8148 01 02", OutOfRange);
    refuses::<simple::Sign>("df808148 01 01", BadTag);
}

#[test]
fn bit_strings() {
    // X.690 8.6.4.2
    let bits = "00001010001110110101111100101001000111001101";
    reads::<simple::Flags>(
        &["0307 04 0a3b5f291cd0", "2380 0303 000a3b 0305 045f291cd0 0000", "0307 04 0a3b5f291cdf"],
        json!(bits),
    );
    refuses::<simple::Flags>("2308 0302 040a 0302 000b", BadContents);
    refuses::<simple::Flags>("0301 03", BadContents);
    refuses::<simple::Nibble>("0302 03f8", BadSize);
    let flags = simple::Flags(Bits::new(&[0x00, 0x80], 9));
    assert!(flags.0.is_set(simple::Flags::NINTH) && !flags.0.is_set(simple::Flags::FIRST));
    assert_eq!(encoded(&flags), octets("0303 07 0080"));
}

#[test]
fn strings() {
    // X.690 8.23.5
    reads::<simple::Name>(
        &[
            "1a05 4a6f6e6573",
            "3a09 04034a6f6e 04026573",
            "3a80 2480 04034a6f6e 0000 0400 04026573 0000",
        ],
        json!("Jones"),
    );
    refuses::<simple::Name>("3a04 1a024a6f", Unexpected);
    refuses::<simple::Name>("1a01 0a", BadCharacter);
    refuses::<simple::Label>("1301 2a", BadCharacter);
    reads::<simple::Dialled>(&["1603 2a3723"], json!("*7#"));
    refuses::<simple::Dialled>("1601 41", BadCharacter);
    reads::<simple::Greeting>(&["0c06 c3a9e282ac61", "2c0a 0403c3a9e2 040382ac61"], json!("é€a"));
    refuses::<simple::Greeting>("0c02 c080", BadCharacter);
    refuses::<simple::Greeting>("0c04 61616161", BadSize);
    reads::<simple::World>(&["1c04 0001f514"], json!("🔔"));
    reads::<simple::Telex>(&["1402 e961"], json!("éa"));
    assert_eq!(encoded(&simple::Plane(Text::new("a€"))), octets("1e04 006120ac"));
    assert_eq!(
        simple::Plane(Text::new("🔔")).encode(&mut [0; 9]).unwrap_err().kind(),
        BadCharacter
    );
    refuses::<simple::Plane>("1e03 006100", BadCharacter);
    reads::<simple::Day>(&["1f1f08 3230323631323138"], json!("20261218"));
    reads::<simple::Key>(&["0402 cafe", "2406 0401ca 0401fe"], json!("cafe"));
    refuses::<simple::Key>("0403 000000", BadSize);
}

#[test]
fn lengths_take_their_shortest_form() {
    for len in (0..300).chain([65_535, 65_536]) {
        let contents: Vec<_> = (0..len).map(|at| (at % 251) as u8).collect();
        let length = match len {
            ..128 => vec![len as u8],
            128..256 => vec![0x81, len as u8],
            256..65_536 => vec![0x82, (len >> 8) as u8, len as u8],
            _ => vec![0x83, 1, 0, 0],
        };
        let (blob, expected) =
            (simple::Blob(contents[..].into()), [&[4], &length[..], &contents].concat());
        assert_eq!(encoded(&blob), expected);
        assert_eq!(simple::Blob::decode(&expected), Ok(blob));
        assert_eq!(blob.encode(&mut vec![0; expected.len() - 1]).unwrap_err().kind(), BufferFull);
    }
    refuses::<simple::Blob>("0480 0000", BadLength);
    refuses::<simple::Blob>("04ff", BadLength);
    refuses::<simple::Blob>("0489 ffffffffffffffffff", BadLength);
    refuses::<simple::Blob>("0400 00", TrailingOctets);
}

#[test]
fn identifiers_and_the_rest() {
    // X.690 8.19.5 and 8.20.5
    reads::<simple::Identifier>(&["0603 883703"], json!("2.999.3"));
    reads::<simple::Relative>(&["0d04 c27b0302"], json!("8571.3.2"));
    for malformed in ["0600", "0601 88", "0602 8001"] {
        refuses::<simple::Identifier>(malformed, BadContents);
    }
    reads::<simple::Measure>(&["0901 40"], json!("INF"));
    refuses::<simple::Nothing>("0501 00", BadContents);
}

#[test]
fn tags() {
    reads::<simple::Type2>(&["4305 4a6f6e6573"], json!("Jones"));
    reads::<simple::Type3>(&["a207 4305 4a6f6e6573"], json!("Jones"));
    reads::<simple::Type4>(&["6707 4305 4a6f6e6573"], json!("Jones"));
    reads::<simple::Type5>(&["8205 4a6f6e6573"], json!("Jones"));
    reads::<simple::Twice>(&["a005 a103 0101ff", "a080 a180 010101 0000 0000"], json!(true));
}

#[test]
fn sets_come_in_any_order() {
    let forms = ["310b 800107 810100 a203800101", "310b a203800101 810100 800107"];
    reads::<structures::Bag>(&forms, json!({"size": 7, "full": false, "point": {"x": 1}}));
    reads::<structures::Bag>(
        &["3103 800107", "3106 8101ff 800107"],
        json!({"size": 7, "full": true}),
    );
    refuses::<structures::Bag>("3106 800107 800107", Duplicate);
    refuses::<structures::Bag>("3103 810100", Missing);
    refuses::<structures::Bag>("3105 800107 8900", Unexpected);
    reads::<structures::Open>(&["3100", "3102 8900"], json!({}));
    refuses::<structures::Empty>("3002 8900", Unexpected);
}

#[test]
fn extensions() {
    // The root members are numbered first: `last` is [1], and the additions are [2] and [3].
    reads::<structures::Versioned>(
        &["3006 8001ff 810100", "3008 8001ff 8900 810100"],
        json!({"first": true, "last": false}),
    );
    let all = json!({"first": true, "second": null, "third": 4, "last": false});
    reads::<structures::Versioned>(&["300b 8001ff 8200 830104 810100"], all);
    refuses::<structures::Versioned>("300a 8001ff 8900 8200 810100", Unexpected);
    reads::<structures::Shape>(&["8701aa"], json!({"...": "8701aa"}));
}

#[test]
fn components_of_and_selections() {
    reads::<structures::Spot>(&["3009 800141 810101 820102"], json!({"name": "A", "x": 1, "y": 2}));
    reads::<structures::Dot>(&["a003 800101"], json!({"x": 1}));
    reads::<structures::Holder>(
        &["3004 a002 8100", "3006 a002 8100 8100"],
        json!({"shape": {"none": null}, "nothing": null}),
    );
    let external =
        json!({"external": {"direct-reference": "1.2", "encoding": {"single-ASN1-type": "0500"}}});
    reads::<structures::Wrapped>(&["3009 a007 06012a a0020500"], external);
}

#[test]
fn defaults() {
    let mut expected = json!({
        "colour": "blue", "flags": "000000001", "level": 300, "key": "cafe", "text": "say \"hi\"",
        "oid": "1.2.840", "point": {"x": 1, "y": 2}, "shape": {"dot": {"x": 3}}, "few": [true], "many": [{"x": 0}],
    });
    reads::<structures::Defaults>(&["3000", "3003 800102"], expected.clone());
    (expected["point"], expected["few"]) = (json!({"x": 5}), json!([]));
    reads::<structures::Defaults>(&["3007 a603800105 a800"], expected);
}

#[test]
fn lists() {
    let point = "3003800101";
    reads::<structures::Few>(&[&format!("300a {point} {point}")], json!([{"x": 1}, {"x": 1}]));
    refuses::<structures::Few>(&format!("300f {point} {point} {point}"), BadSize);
    refuses::<structures::Few>("3000", BadSize);
    reads::<structures::Many>(&["3106 020109 020100", "3180 02810109 020100 0000"], json!([9, 0]));
    refuses::<structures::Many>("3106 020109 02010a", OutOfRange);
    reads::<structures::Grid>(&[&format!("3007 3005 {point}")], json!([[{"x": 1}]]));
}

#[test]
fn recursion_is_bounded() {
    let inner = structures::Chain { next: None };
    assert_eq!(
        encoded(&structures::Chain { next: Some(Nested::new(&inner)) }),
        octets("3002 a000")
    );
    reads::<structures::Chain>(
        &["3004 a002 a000", "3080 a080 a000 0000 0000"],
        json!({"next": {"next": {}}}),
    );
    let nest = |depth: usize| "3080".repeat(depth) + &"0000".repeat(depth);
    assert!(structures::Tree::decode(octets(&nest(64))).is_ok());
    refuses::<structures::Tree>(&nest(65), TooDeep);
    refuses::<structures::Tree>(&nest(200_000), TooDeep);
    refuses::<ringback_runtime::Any>(&nest(200_000), TooDeep);
    refuses::<simple::Blob>(&nest(200_000).replace("30", "24"), TooDeep);
}

#[test]
fn table_constraints() {
    reads::<objects::Attribute>(
        &["300b 020101 0101ff a00302012a"],
        json!({"critical": true, "id": 1, "value": 42}),
    );
    reads::<objects::Attribute>(&["3003 020102"], json!({"id": 2}));
    reads::<objects::Attribute>(
        &["300a 020103 a005 3003020102"],
        json!({"id": 3, "value": {"id": 2}}),
    );
    reads::<objects::Attribute>(&["3007 020109 a0020500"], json!({"id": 9, "value": "0500"}));
    refuses::<objects::Attribute>("3008 020101 a003020179", OutOfRange);
    reads::<objects::Attribute>(&["3003 020101"], json!({"id": 1}));
    let content = objects::Content { body: objects::Typed::Word(objects::Word("A".into())) };
    assert_eq!(encoded(&content), octets("3007 06022a03 160141"));
    reads::<objects::Content>(&["3006 06022a04 0500"], json!({"type": "1.2.4", "body": null}));
}

#[test]
fn parameters_and_older_notation() {
    reads::<objects::Votes>(
        &["300a 3003 0101ff a103 010100"],
        json!({"items": [true], "best": false}),
    );
    refuses::<objects::Votes>("300b 3009 0101ff 0101ff 0101ff", BadSize);
    refuses::<objects::Age>("020179", OutOfRange);
    reads::<objects::Bits>(
        &["3008 0101ff 3003 010100"],
        json!({"item": true, "next": {"item": false}}),
    );
    reads::<objects::Old>(&["3005 020107 0500"], json!({"code": 7, "parameter": "0500"}));
    reads::<objects::Unnamed>(&["3006 0101ff 800141"], json!({"boolean": true, "word-0": "A"}));
}

#[test]
fn both_operation_notations() {
    use ringback_runtime::rose::Operation;

    let invoke =
        |code: u8, name: &str| json!({"invoke": {"invokeId": 1, "code": code, "operation": name}});
    let with = |mut invoke: Value, argument| {
        invoke["invoke"]["argument"] = argument;
        invoke
    };
    reads::<mixed::Component>(&["a106 020101 020101"], invoke(1, "Ping"));
    reads::<mixed::Component>(&["a109 020101 020102 020109"], with(invoke(2, "Ring"), json!(9)));
    reads::<mixed::Component>(&["a108 020101 020103 0500"], with(invoke(3, "stop"), json!(null)));
    reads::<mixed::Component>(&["a106 020101 020104"], invoke(4, "wait"));
    reads::<mixed::Component>(
        &["a109 020101 020104 0a0105"],
        with(invoke(4, "wait"), json!("asleep")),
    );
    let busy = json!({"returnError": {"invokeId": 1, "code": 7, "error": "busy", "parameter": ["asleep"]}});
    reads::<mixed::Component>(&["a30b 020101 020107 30030a0105"], busy);
    reads::<mixed::Component>(
        &["a405 0500 800101"],
        json!({"reject": {"invokeId": null, "problem": {"general": 1}}}),
    );
    reads::<mixed::Component>(
        &["a406 020102 810101"],
        json!({"reject": {"invokeId": 2, "problem": {"invoke": 1}}}),
    );

    let ring = mixed::Ring::DEFINITION;
    assert_eq!(ring.errors.iter().map(ToString::to_string).collect::<Vec<_>>(), ["7", "1.2.3"]);
    assert_eq!(ring.linked, [ring.code]);
    let reports = [mixed::Ping::DEFINITION, mixed::Stop::DEFINITION, mixed::Wait::DEFINITION]
        .map(|it| it.returns_result);
    assert_eq!(reports, [true, false, false]);
}
