//! Whatever decodes encodes, and decodes again to an equal value. Every kind of message is reached.

use std::collections::HashSet;
use std::fmt::Debug;

use ringback_protocols::dss1::q931;
use ringback_protocols::iup::{dpnss, messages as iup};
use ringback_protocols::ss7::{isup, m3ua, mtp3, sccp};
use ringback_runtime::{Decode, Encode, ErrorKind};

use crate::support::{encoded, octets};

fn mutated(rng: &mut fastrand::Rng, seed: &[u8]) -> Vec<u8> {
    let mut input = seed.to_vec();
    for _ in 0..rng.usize(0..3) {
        let at = rng.usize(..=input.len());
        match rng.u8(..6) {
            0 => input.truncate(at),
            1 => input.insert(at, rng.u8(..)),
            _ if at == input.len() => {}
            2 => input[at] = rng.u8(..),
            3 => input[at] = rng.u8(..12),
            _ => input[at] ^= 1 << rng.u8(..8),
        }
    }
    input
}

/// Tries mutations of each of `bodies` after each of `heads`. Each head must decode at least once.
fn round_trips<T>(heads: impl IntoIterator<Item = Vec<u8>>, bodies: &[&str], rounds: usize)
where
    T: Decode<'static> + Encode + PartialEq + Debug + serde::Serialize,
{
    let mut rng = fastrand::Rng::with_seed(1104);
    let bodies: Vec<_> = bodies.iter().map(|body| octets(body)).collect();
    for head in heads {
        let mut accepted = HashSet::new();
        for body in bodies.iter().cycle().take(rounds * bodies.len()) {
            let input: &[u8] = [head.clone(), mutated(&mut rng, body)].concat().leak();
            let value = match T::decode(input) {
                Ok(value) => value,
                Err(error) => {
                    assert!(error.offset() <= input.len(), "{input:02x?}: {error}");
                    continue;
                }
            };
            let output: &[u8] = encoded(&value).leak();
            assert_eq!(T::decode(output).as_ref(), Ok(&value), "{input:02x?}");
            if let Some(short) = rng.choice(0..output.len()) {
                assert_eq!(
                    value.encode(&mut vec![0; short]).unwrap_err().kind(),
                    ErrorKind::BufferFull
                );
            }
            serde_json::to_vec(&value).unwrap();
            accepted.insert(input);
        }
        assert!(!accepted.is_empty(), "nothing decodes after {head:02x?}");
    }
}

/// The encodings of all the values of a kind that have names.
macro_rules! named {
    ($kind:path, $codes:expr) => {{
        use $kind as Kind;
        let kinds = $codes.filter_map(|code| Kind::from_code(code).ok());
        kinds.filter(|kind| !matches!(kind, Kind::Other(_))).map(|kind| encoded(&kind))
    }};
}

const ELEMENT_CONTENTS: &[&str] = &[
    "80 90 a3",
    "88 18 82 21 8f c2",
    "04 81 91 01",
    "84 91 01",
    "0a",
    "e9 81 83 01 82",
    "82 88",
    "21 80 31 30",
    "80 50 31",
    "91 81",
    "91 a1 06 02 01 01 02 01 07",
    "03 10 02 10",
    "01 83 13 01 02",
    "7a 40 83 4b 90",
    "7d 02 91 81 a1",
    "01",
    "16 14",
    "01 31 c2",
    "81 82 83 84",
    "00 01 82",
    "01 12 34 00 00 05",
];

/// Contents are put together from their decoded fields, which a decoded list would not do.
fn elements_round_trip<T>(codes: impl Iterator<Item = u8>, is_malformed: fn(&T) -> bool)
where
    T: Decode<'static> + Encode + PartialEq + Debug,
{
    let mut rng = fastrand::Rng::with_seed(931);
    for code in codes {
        let mut typed = 0;
        for seed in ELEMENT_CONTENTS.iter().cycle().take(500) {
            let contents = mutated(&mut rng, octets(seed));
            let input: &[u8] = [&[code, contents.len() as u8], &contents[..]].concat().leak();
            let element = T::decode(input).unwrap();
            assert_eq!(T::decode(encoded(&element).leak()).as_ref(), Ok(&element), "{input:02x?}");
            typed += usize::from(!is_malformed(&element));
        }
        assert!(typed > 0, "no contents suit the code {code:#04x}");
    }
}

#[test]
fn q931_messages_and_elements() {
    let heads = ["08 00", "08 01 81", "08 02 00 01"].into_iter().flat_map(|reference| {
        named!(q931::MessageType, 0..=255).map(move |kind| [octets(reference), &kind].concat())
    });
    let body = "a1 04 03 80 90 a3 1c 09 91 a4 06 02 01 02 81 01 01 9d 32 01 81 70 03 81 32 30";
    round_trips::<q931::Message>(heads, &[body], 40);
    let codes = named!(q931::ElementKind, 0..0x80).map(|kind| kind[1]);
    elements_round_trip(codes, |it| matches!(it, q931::Element::Malformed { .. }));
}

#[test]
fn isup_messages_and_parameters() {
    let bodies = [
        "",
        "00",
        "01 4b 01 01 00",
        "00 a0 01 0a 00 02 06 04 03 10 02 10 0a 04 03 13 01 10 f4 01 02 00",
        "16 14 01 7a 01 01 00",
        "01 00",
        "02 00 03 84 91 01",
        "02 00 02 80 01",
        "01 02 07 ff",
        "01 01 02 07 ff",
        "02 02 00 02 84 91",
        "02 03 01 01 02 0c 0c",
    ];
    round_trips::<isup::Message>(named!(isup::MessageKind, 0..=255), &bodies, 60);
    let codes = named!(isup::ParameterKind, 0..=255).map(|kind| kind[0]);
    elements_round_trip(codes, |it| matches!(it, isup::Parameter::Malformed { .. }));
}

#[test]
fn sccp_messages() {
    let bodies = [
        "81 03 0a 0e 07 12 0b 11 12 04 21 43 04 43 64 00 c8 0b 67 09 49 04 00 00 00 01 4a 01 01",
        "01 0f 04 08 0d 0f 04 06 08 84 01 05 0e 08 00 11 01 02 aa bb 10 04 c1 01 02 03 00",
        "01 0f 07 00 08 00 09 00 00 00 02 42 0b 02 42 0b 02 00 aa bb",
        "01 02 03 02 02 00 02 42 0b",
        "01 02 03 0a 0b 0c 02 01 09 01 07 00",
        "01 02 03 0a 0b 0c 02 0a 0c 07",
        "01 02 03 0a 0b 0c 02",
        "01 02 03 0a 0b 0c",
        "01 02 03 00 01 01 aa",
        "01 02 03 0a 0c 01 01 aa",
        "01 02 03 01 01 aa",
        "01 02 03 0c 00",
        "01 02 03",
    ];
    round_trips::<sccp::Message>(named!(sccp::MessageKind, 0..=255), &bodies, 100);
}

#[test]
fn mtp3_and_m3ua_messages() {
    let bodies = ["02 40 00 50 01 00 10 00", "01 80 00 10 02 03 04 30 00"];
    round_trips::<mtp3::Message>((0..16).map(|service| vec![0x80 | service]), &bodies, 50);
    let body = "00 00 00 2c 00 06 00 08 00 00 00 01 02 10 00 19 00 00 00 01 00 00 00 02 05 00 00 05
                01 00 0c 02 00 03 84 91 01 00 00 00";
    let heads = named!(m3ua::MessageType, 0..=0x0FFF).map(|kind| [&[1, 0], &kind[..]].concat());
    round_trips::<m3ua::Message>(heads, &[body], 100);
}

#[test]
fn iup_messages() {
    let bodies = [
        "",
        "01",
        "01 00",
        "01 40 06",
        "00 03 21 03",
        "01 32 02 07",
        "02 21 43 65 87 01 02 03 04 05",
        "01 01 03 03 10 23 20 07 32 02 07",
        "02 01 01 35 01 32 02 07 04 10 32",
        "02 00 02 08 14",
        "00 02 01 02",
        "02 00 09 00",
        "85 01 09",
    ];
    round_trips::<iup::Message>(named!(iup::MessageKind, 0..=0x0FFF), &bodies, 30);
    let bodies = ["", "01 02", "01 02 03", "00 00 81 32 02 07", "21 43 65 87 01 02 03 04 05"];
    let heads = named!(iup::InformationKind, 0..=255).map(|kind| vec![7, 4, kind[0], 0]);
    round_trips::<iup::Message>(heads, &bodies, 30);
}

#[test]
fn dpnss_messages() {
    let texts = ["\x10*1#*50*207#2079", "\x14*65#", "*19*P#*58B*LA*2*12#", "\x10*7#*58B*LA*1*2#"];
    let bodies = texts.map(hex::encode);
    round_trips::<dpnss::Message>(
        named!(dpnss::MessageKind, 0..=255),
        &bodies.each_ref().map(String::as_str),
        150,
    );
}
