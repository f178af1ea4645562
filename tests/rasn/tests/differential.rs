//! Our codec and rasn's read each other's BER, for every type of the bundled modules.

mod random;

use ringback_rasn_tests::{dss1, owned, packed};
use ringback_runtime::{Decode, Encode};

const VALUES_PER_TYPE: usize = 60;

/// Takes octets through rasn's decoder and encoder, then ours, then rasn's again.
type Check = fn(&[u8]) -> Result<(), Box<dyn std::error::Error>>;

macro_rules! pairs {
    ($($name:ident),*) => {
        [$((stringify!($name), (|octets| {
            let (theirs, mut buffer) = (rasn::ber::decode::<owned::$name>(octets)?, Vec::new());
            let ours = theirs.to_borrowed(&mut buffer)?;
            let mut encoded = vec![0; ours.encoded_len()];
            ours.encode(&mut encoded)?;
            let is_same = encoded == octets && owned::$name::try_from(&ours)? == theirs && buffer == octets;
            is_same.then_some(()).ok_or_else(|| format!("ours is {}", hex::encode(encoded)).into())
        }) as Check)),*]
    };
}

#[test]
fn both_codecs_agree_on_every_type() {
    let pairs = include!(concat!(env!("OUT_DIR"), "/pairs.rs"));
    assert!(pairs.len() > 100, "{}", pairs.len());
    let mut values =
        random::Values::new(include_str!(concat!(env!("OUT_DIR"), "/ringback/owned.asn")), 359);
    let mut failures = Vec::new();
    for (name, check) in pairs {
        let failed = (0..VALUES_PER_TYPE)
            .map(|_| values.of(name))
            .find_map(|it| Some((check(&it).err()?, it)));
        failures.extend(
            failed.map(|(error, octets)| format!("{name} {}: {error}", hex::encode(octets))),
        );
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn a_decoded_argument_goes_to_rasn_s_other_encodings_and_back() {
    use dss1::ccbs_operations_and_errors::CcbsRequestResult;

    let ours = CcbsRequestResult::decode(&[0x30, 6, 0x0a, 1, 1, 2, 1, 3]).unwrap();
    let theirs = owned::CcbsOperationsAndErrorsCcbsRequestResult::try_from(&ours).unwrap();
    // One bit for the mode, seven for the reference.
    assert_eq!(rasn::uper::encode(&theirs).unwrap(), [0b1000_0011]);
    assert_eq!(rasn::oer::encode(&theirs).unwrap(), [1, 3]);
    assert_eq!(
        rasn::jer::encode(&theirs).unwrap(),
        r#"{"cCBSReference":3,"recallMode":"specificRecall"}"#
    );
    let back: owned::CcbsOperationsAndErrorsCcbsRequestResult =
        rasn::uper::decode(&[0b1000_0011]).unwrap();
    assert_eq!(back.to_borrowed(&mut Vec::new()).unwrap(), ours);
}

/// The expected bits follow X.691: an extension bit, then the value in the root's width.
#[test]
fn extension_markers_reach_per() {
    let growing = owned::Growing::try_from(&packed::Growing(5)).unwrap();
    assert_eq!(rasn::uper::encode(&growing).unwrap(), [0b0101_0000]);
    let short = owned::Short::try_from(&packed::Short((&[0xff]).into())).unwrap();
    assert_eq!(rasn::uper::encode(&short).unwrap(), [0b0011_1111, 0b1100_0000]);
    let added = owned::Colour::try_from(&packed::Colour::Blue).unwrap();
    assert_eq!(rasn::uper::encode(&added).unwrap(), [0b1000_0000]);
    let record = owned::Record::try_from(&packed::Record { level: 3, colour: None }).unwrap();
    assert_eq!(rasn::uper::encode(&record).unwrap(), [0b0110_0000]);
}

#[test]
fn an_unknown_extension_which_rasn_refuses_is_dropped_on_the_way() {
    let octets = hex::decode("30080403031002890101").unwrap();
    assert!(rasn::ber::decode::<owned::CcnrRequestArgument>(&octets).is_err());
    let ours =
        ringback_rasn_tests::ss7::ccnr_protocol::CcnrRequestArgument::decode(&octets).unwrap();
    assert!(owned::CcnrRequestArgument::try_from(&ours).is_ok());
}

#[test]
fn the_key_of_a_table_keeps_its_range() {
    let port = |number: &[u8]| [&[0x30, 9, 0x80, 3], number, &[0xa1, 2, 5, 0]].concat();
    assert_eq!(
        rasn::ber::decode::<owned::Port>(&port(&[0, 0xff, 0xff])).unwrap().number,
        65535_u16
    );
    assert!(rasn::ber::decode::<owned::Port>(&port(&[1, 0, 0])).is_err());
}
