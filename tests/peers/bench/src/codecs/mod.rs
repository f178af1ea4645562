//! Decoding and encoding single components.
//!
//! Decoding dispatches on the operation code, and adds every integer and each string's length,
//! first and last octet into a digest. Encoding starts from a ready value and must give the message.

mod asn1c;
mod libpri;
mod rasn;
mod ringback;

use std::process::ExitCode;

use crate::report::Report;
use crate::timing::{self, Job};

#[derive(Clone, Copy, PartialEq)]
enum Protocol {
    Dss1,
    Qsig,
}

struct Message {
    name: &'static str,
    protocol: Protocol,
    hex: &'static str,
}

const MESSAGES: [Message; 4] = [
    // CCBSRequest
    Message { name: "a", protocol: Protocol::Dss1, hex: "a10e020101060604008267010202012a" },
    // CCBSRemoteUserFree
    Message {
        name: "b",
        protocol: Protocol::Dss1,
        hex: "a12d020102060604008267010630200a01010201073011a10f0a0102120a33303132333435363738400504038090a3",
    },
    // The result of CCBSInterrogate, with five requests
    Message {
        name: "c",
        protocol: Protocol::Dss1,
        hex: "a281b90201033081b306060400826701043081a80a01013081a2301d3011a10f0a0102120a33303132333435363731\
              400504038090a302010130233017a10f0a0102120a33303132333435363732040450313233400504038090a3020102\
              3018300c800a33303132333435363733400504038090a302010330233011a10f0a0102120a33303132333435363734\
              400504038090a3020104040450343536301d3011a10f0a0102120a33303132333435363735400504038090a3020105",
    },
    // ccbsRequest. It has no BOOLEAN that is TRUE, which libpri and we write differently.
    Message {
        name: "qsig",
        protocol: Protocol::Qsig,
        hex: "a12a0201010201283022a00ba5090a0104120431303031a5090a0104120432303031400504038090a38d0100",
    },
];

/// One codec at work on one message.
struct Entrant {
    codec: &'static str,
    /// `None` if it does not read the fields.
    digest: Option<u64>,
    encoded: Vec<u8>,
    decode: Job,
    encode: Job,
}

fn string_digest(octets: &[u8]) -> u64 {
    let ends = octets.first().zip(octets.last());
    octets.len() as u64 + ends.map_or(0, |(first, last)| u64::from(*first) + u64::from(*last))
}

/// Ringback comes first.
fn entrants(message: &Message) -> Vec<Entrant> {
    let octets: &'static [u8] = hex::decode(message.hex).unwrap().leak();
    let mut entrants = vec![
        ringback::entrant(message.protocol, octets),
        libpri::entrant(message.protocol, octets),
    ];
    entrants.extend(
        rasn::entrant(message.name, octets).into_iter().chain(asn1c::entrant(message.name, octets)),
    );
    for entrant in &entrants {
        assert_eq!(
            hex::encode(&entrant.encoded),
            message.hex,
            "{} encodes otherwise",
            entrant.codec
        );
        assert!(
            entrant.digest.is_none() || entrant.digest == entrants[0].digest,
            "{} decodes otherwise",
            entrant.codec
        );
    }
    entrants
}

pub fn measure(report: &mut Report) {
    for work in ["decode", "encode"] {
        for message in &MESSAGES {
            let mut entrants = entrants(message);
            let mut codecs: Vec<_> = entrants.iter().map(|entrant| entrant.codec).collect();
            let mut jobs: Vec<_> = entrants.iter_mut().map(|entrant| entrant.job(work)).collect();
            let mut returning =
                ringback::returning(message.protocol, hex::decode(message.hex).unwrap().leak());
            if work == "decode" {
                codecs.extend(["ringback-decode", "ringback-decode-ref"]);
                jobs.extend(&mut returning);
            }
            assert_eq!(crate::heap::measure(|| jobs[0](1)).1.allocations, 0, "Ringback allocates");
            let times = timing::interleaved(&mut jobs);
            print!("{work} {:4}", message.name);
            for (codec, ns) in codecs.iter().zip(&times) {
                report.time(work, message.name, codec, *ns);
                print!("  {codec} {ns:6.1} ns ({:4.1}x)", ns / times[0]);
            }
            println!();
        }
    }
}

impl Entrant {
    fn job(&mut self, work: &str) -> &mut Job {
        if work == "decode" { &mut self.decode } else { &mut self.encode }
    }
}

/// `repeat WORK MESSAGE CODEC COUNT` does one job and nothing else, for a profiler.
pub fn repeat(arguments: &[String]) -> ExitCode {
    let run = || {
        let [work, message, codec, count] = arguments else { return None };
        let mut entrants = entrants(MESSAGES.iter().find(|it| it.name == message)?);
        entrants.iter_mut().find(|it| it.codec == codec)?.job(work)(count.parse().ok()?);
        Some(ExitCode::SUCCESS)
    };
    run().unwrap_or_else(|| {
        eprintln!("usage: repeat decode|encode MESSAGE CODEC COUNT");
        ExitCode::from(2)
    })
}
