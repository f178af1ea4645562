//! Debian's CA certificates. No codec looks inside an extension or a key.

use std::fs;
use std::hint::black_box;

use ringback_runtime::{Decode, Encode};
use x509_parser::nom::Parser;
use x509_parser::prelude::{X509CertificateParser, parse_x509_pem};

use crate::pkix1_explicit88::Certificate;
use crate::race;
use crate::timing::{Job, job};
use crate::visit::Visit;

/// RFC 5280 4.1 for rust-asn1, which has no types of its own for it.
#[allow(dead_code)]
mod rust_asn1 {
    use asn1::{Asn1Read, BigInt, BitString, ObjectIdentifier, SequenceOf, SetOf, Tlv};

    #[derive(Asn1Read)]
    pub(super) struct Certificate<'a>(ToBeSigned<'a>, Algorithm<'a>, BitString<'a>);

    #[derive(Asn1Read)]
    struct ToBeSigned<'a> {
        #[explicit(0)]
        #[default(0)]
        version: u8,
        serial_number: BigInt<'a>,
        signature: Algorithm<'a>,
        issuer: Name<'a>,
        validity: Validity,
        subject: Name<'a>,
        key: Key<'a>,
        #[implicit(1)]
        issuer_unique_id: Option<BitString<'a>>,
        #[implicit(2)]
        subject_unique_id: Option<BitString<'a>>,
        #[explicit(3)]
        extensions: Option<SequenceOf<'a, Extension<'a>>>,
    }

    type Name<'a> = SequenceOf<'a, SetOf<'a, Attribute<'a>>>;

    #[derive(Asn1Read)]
    struct Attribute<'a>(ObjectIdentifier, Tlv<'a>);

    #[derive(Asn1Read)]
    struct Algorithm<'a>(ObjectIdentifier, Option<Tlv<'a>>);

    #[derive(Asn1Read)]
    struct Key<'a>(Algorithm<'a>, BitString<'a>);

    #[derive(Asn1Read)]
    struct Validity(Time, Time);

    #[derive(Asn1Read)]
    enum Time {
        Utc(asn1::UtcTime),
        General(asn1::X509GeneralizedTime),
    }

    #[derive(Asn1Read)]
    struct Extension<'a> {
        id: ObjectIdentifier,
        #[default(false)]
        critical: bool,
        value: &'a [u8],
    }
}

fn for_each<T, U>(all: &'static [T], mut work: impl FnMut(&'static T) -> U + 'static) -> Job {
    job(move || all.iter().for_each(|one| _ = black_box(work(black_box(one)))))
}

pub(crate) fn measure() {
    let read = |path| parse_x509_pem(&fs::read(path).unwrap()).unwrap().1.contents;
    let files = fs::read_dir("/usr/share/ca-certificates/mozilla").unwrap();
    let all: &[Vec<u8>] = files.map(|entry| read(entry.unwrap().path())).collect::<Vec<_>>().leak();
    assert!(all.len() > 100);
    let with_rasn = |octets: &Vec<u8>| rasn::der::decode::<rasn_pkix::Certificate>(octets).unwrap();
    let jobs = vec![
        (
            "ringback",
            for_each(all, |octets| Certificate::decode_with(octets, Visit::visit).unwrap()),
        ),
        ("rasn", for_each(all, with_rasn)),
        (
            "x509-parser",
            for_each(all, |octets| {
                X509CertificateParser::new()
                    .with_deep_parse_extensions(false)
                    .parse(octets)
                    .unwrap()
            }),
        ),
        (
            "x509-cert",
            for_each(all, |octets| {
                <x509_cert::Certificate as x509_cert::der::Decode>::from_der(octets).unwrap()
            }),
        ),
        (
            "rust-asn1",
            for_each(all, |octets| asn1::parse_single::<rust_asn1::Certificate>(octets).unwrap()),
        ),
    ];
    race("decode", "certificates", jobs);

    let ours =
        all.iter().map(|octets| Certificate::decode(octets).unwrap()).collect::<Vec<_>>().leak();
    let (theirs, mut buffer) =
        (all.iter().map(with_rasn).collect::<Vec<_>>().leak(), vec![0; 1 << 16]);
    for (ours, octets) in ours.iter().zip(all) {
        assert!(ours.encode(&mut buffer) == Ok(octets.len()) && buffer.starts_with(octets));
    }
    let jobs = vec![
        (
            "ringback",
            for_each(ours, move |certificate| certificate.encode(black_box(&mut buffer)).unwrap()),
        ),
        ("rasn", for_each(theirs, |certificate| rasn::der::encode(certificate).unwrap())),
    ];
    race("encode", "certificates", jobs);
}
