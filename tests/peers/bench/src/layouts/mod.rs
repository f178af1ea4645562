//! Decoding and encoding whole ISUP and Q.931 messages, beside a parser written by hand.
//!
//! Decoding adds every field and every digit into a digest. Encoding starts from a ready value that
//! was built, not decoded, and must give the message.

mod hand;
mod hand_isup;
mod hand_q931;
mod ringback;

use std::hint::black_box;

use crate::report::Report;
use crate::timing::{self, Job, job};

const IAM: &str = "0100 01 10 2001 0a 00 02 09 0703106123690021 0a0703136123694065 080180 1d038090a3 \
                   3d011e 3102005a 39043dc031d0 00";
const ACM: &str = "0100 06 1614 01 290101 7a0101 00";
const REL: &str = "0100 0c 02 00 028490";
const SETUP: &str = "08 020011 05 a1 04038090a3 1803a98381 1e028183 6c0c218131363332393630343536 \
                     700ba131363332393630313233 7d029181";

/// How many messages are compared that differ from each of these in one octet or in length.
const CHANGES: usize = 20_000;

/// One codec at work on one message.
struct Entrant {
    codec: &'static str,
    digest: fn(&[u8]) -> Option<u64>,
    encoded: Vec<u8>,
    decode: Job,
    encode: Job,
}

/// Adds up what was decoded.
#[derive(Default)]
struct Digest(u64);

impl Digest {
    #[inline]
    fn add<const N: usize>(&mut self, fields: [u8; N]) {
        self.0 += fields.into_iter().map(u64::from).sum::<u64>();
    }

    #[inline]
    fn octets(&mut self, octets: &[u8]) {
        self.0 += octets.len() as u64;
    }
}

fn decoding(octets: &'static [u8], digest: impl Fn(&[u8]) -> Option<u64> + 'static) -> Job {
    job(move || _ = black_box(digest(black_box(octets))))
}

fn encoding<T: 'static>(
    value: T,
    encode: impl Fn(&T, &mut [u8]) -> Option<usize> + 'static,
) -> (Vec<u8>, Job) {
    let mut buffer = [0; 272];
    let length = encode(&value, &mut buffer).unwrap();
    let encoded = buffer[..length].to_vec();
    (encoded, job(move || _ = black_box(encode(black_box(&value), black_box(&mut buffer)))))
}

/// Both must give the message, and make the same of it and of messages near it. Neither has a
/// digest for one with a faulty element, or with an element or a type that these messages lack.
fn check(octets: &[u8], [ours, hand]: &[Entrant; 2]) {
    assert_eq!((&ours.encoded[..], &hand.encoded[..]), (octets, octets));
    assert!((ours.digest)(octets).is_some());
    let mut rng = fastrand::Rng::with_seed(20);
    for _ in 0..CHANGES {
        let mut changed = octets.to_vec();
        changed[rng.usize(..octets.len())] = rng.u8(..);
        changed.truncate(rng.usize(..8 * octets.len()));
        assert_eq!((ours.digest)(&changed), (hand.digest)(&changed), "{}", hex::encode(changed));
    }
}

pub fn measure(report: &mut Report) {
    for (name, hex) in [("iam", IAM), ("acm", ACM), ("rel", REL), ("setup", SETUP)] {
        let octets: &[u8] = hex::decode(hex.replace(' ', "")).unwrap().leak();
        let mut entrants = match name {
            "setup" => [ringback::q931_entrant(octets), hand_q931::entrant(octets)],
            _ => [ringback::isup_entrant(octets), hand_isup::entrant(octets)],
        };
        check(octets, &entrants);
        let [ours, hand] = &mut entrants;
        let returning = &mut ringback::returning(name, octets);
        compare(
            report,
            "decode",
            name,
            vec![
                (hand.codec, &mut hand.decode),
                (ours.codec, &mut ours.decode),
                ("ringback-decode", returning),
            ],
        );
        compare(
            report,
            "encode",
            name,
            vec![(hand.codec, &mut hand.encode), (ours.codec, &mut ours.encode)],
        );
    }
}

/// The hand-written codec comes first.
fn compare(report: &mut Report, work: &str, message: &str, jobs: Vec<(&str, &mut Job)>) {
    let (codecs, mut jobs): (Vec<_>, Vec<_>) = jobs.into_iter().unzip();
    for job in &mut jobs {
        assert_eq!(crate::heap::measure(|| job(1)).1.allocations, 0, "a codec allocates");
    }
    let times = timing::interleaved(&mut jobs);
    print!("{work} {message:5}");
    for (codec, ns) in codecs.iter().zip(&times) {
        report.time(work, message, codec, *ns);
        print!("  {codec} {ns:6.1} ns ({:3.1}x)", ns / times[0]);
    }
    println!();
}
