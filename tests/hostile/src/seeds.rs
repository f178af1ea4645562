//! Inputs to start from: the traffic of the built-in scenarios, and the specs of this repository.

use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use pcap_file::pcapng::{Block, PcapNgReader};
use ringback_differential::{LANGUAGE, written_octets};
use ringback_simulator::Scenario;

use crate::grammars::imports_bundled;
use crate::services::{self, Kind, PORTS};
use crate::{Property, codecs, interpreter, saved};

// The service indicators of MTP3.
const SCCP: u8 = 3;
const IUP: u8 = 4;
const ISUP: u8 = 5;

/// A longer spec makes every run of the fuzzer slow.
const MAX_SPEC: usize = 6000;

/// The frames of each built-in scenario.
pub struct Traffic(Vec<Vec<Vec<u8>>>);

impl Traffic {
    /// Runs the scenarios.
    pub fn record() -> Self {
        let frames = |(name, text)| {
            let capture = Scenario::parse(name, text).unwrap().run().pcapng();
            let (mut reader, mut frames) =
                (PcapNgReader::new(capture.as_slice()).unwrap(), Vec::new());
            while let Some(block) = reader.next_block() {
                if let Block::EnhancedPacket(packet) = block.unwrap() {
                    frames.push(packet.data.into_owned());
                }
            }
            frames
        };
        Self(Scenario::built_in().map(frames).collect())
    }

    /// The seeds for one of the [`TARGETS`](crate::TARGETS).
    pub fn seeds(&self, (name, property): (&str, Property)) -> BTreeSet<Vec<u8>> {
        let frames = self.0.iter().flatten();
        let after = |user: u8, start: usize| -> BTreeSet<_> {
            frames
                .clone()
                .filter(|it| it[0] & 0x0f == user)
                .filter_map(|it| Some(it.get(start..)?.to_vec()))
                .collect()
        };
        match name {
            "asn1" => specs("asn").into_iter().filter(|text| !imports_bundled(text)).collect(),
            "spec" => specs("spec").into_iter().filter(|text| !imports_bundled(text)).collect(),
            "emitter" => specs("asn").into_iter().chain(specs("spec")).collect(),
            "constructs" => constructs(),
            "amendment" => specs("amend"),
            "interpreter" => self.messages().collect(),
            "json" => {
                let messages =
                    self.messages().filter_map(|message| interpreter::json_of_message(&message));
                let samples = constructs().into_iter();
                messages
                    .chain(samples.filter_map(|input| interpreter::json_of_construct(&input)))
                    .collect()
            }
            "capture" => captures(),
            "pasted" => self
                .messages()
                .enumerate()
                .map(|(number, message)| pasted(number, &message))
                .collect(),
            "services" => self.scripts(),
            "saved" => saved::seeds(&self.scripts()),
            "q931" | "tcap" => frames
                .flat_map(|it| tails(it))
                .filter(|it| property(it))
                .map(<[u8]>::to_vec)
                .collect(),
            // These take any message type, so only its place tells where a message starts.
            "sccp" => after(SCCP, 5),
            "isup" => after(ISUP, 5),
            "iup" => after(IUP, 1),
            "dpnss" => after(IUP, 11),
            _ => [SCCP, ISUP, IUP].into_iter().flat_map(|user| after(user, 0)).collect(),
        }
    }
}

impl Traffic {
    /// Each scenario at each port. User B's port changes from one scenario to the next.
    fn scripts(&self) -> BTreeSet<Vec<u8>> {
        let scenarios = self.0.iter().zip((0..PORTS).cycle());
        let scripts = scenarios
            .flat_map(|(frames, onward)| (0..PORTS).map(move |port| script(frames, port, onward)));
        scripts.chain(services::scripts_of_lines()).collect()
    }

    /// The Q.931 and MTP3 messages.
    fn messages(&self) -> impl Iterator<Item = Vec<u8>> {
        self.seeds(("q931", codecs::q931))
            .into_iter()
            .filter(|message| message[0] == 8)
            .chain(self.seeds(("mtp3", codecs::mtp3)))
    }
}

/// For each sample of the spec languages, the longest values of it that its tests write out.
fn constructs() -> BTreeSet<Vec<u8>> {
    const VALUES: usize = 3;
    let samples = Path::new(env!("CARGO_MANIFEST_DIR")).join("../language");
    let mut pool: Vec<_> = written_octets(samples.join("tests")).into_iter().collect();
    pool.sort_by_key(|octets| Reverse(octets.len()));
    let mut seeds = BTreeSet::new();
    for (place, subject) in (0_u16..).zip(LANGUAGE) {
        let values = pool.iter().filter(|octets| (subject.measure)(octets) == Some(octets.len()));
        seeds.extend(values.take(VALUES).map(|value| [&place.to_be_bytes()[..], value].concat()));
        seeds.insert(place.to_be_bytes().to_vec());
    }
    seeds
}

/// A pcap file for each sample of `ringback-trace`, and a pcapng file.
fn captures() -> BTreeSet<Vec<u8>> {
    let rows = include_str!("../../../trace/tests/samples.tsv")
        .lines()
        .filter(|line| !line.starts_with('#'));
    let pcap = |row: &str| {
        let cells: Vec<_> = row.split('\t').collect();
        let frames = cells[3]
            .split(' ')
            .map(|frame| format!("{:016x}{1:08x}{1:08x}{frame}", 0, frame.len() / 2));
        let header =
            format!("a1b2c3d400020004{:024x}{:08x}", 0xFFFF, cells[2].parse::<u32>().unwrap());
        hex::decode(header + &frames.collect::<String>()).unwrap()
    };
    let (name, text) = Scenario::built_in().find(|(name, _)| *name == "ccbs").unwrap();
    rows.map(pcap).chain([Scenario::parse(name, text).unwrap().run().pcapng()]).collect()
}

/// `message` in one of the forms of pasted hex, after the octet that picks its protocol.
fn pasted(number: usize, message: &[u8]) -> Vec<u8> {
    let spaced =
        |octets: &[u8]| octets.iter().map(|octet| format!(" {octet:02x}")).collect::<String>();
    let text = match number % 3 {
        0 => hex::encode(message),
        1 => format!("> [{} ]", spaced(message)),
        _ => message
            .chunks(16)
            .enumerate()
            .map(|(row, octets)| format!("{:04x} {}\n", row * 16, spaced(octets)))
            .collect(),
    };
    [&[if message[0] == 8 { 0 } else { 4 }], text.as_bytes()].concat()
}

/// Each layer's message is one of these.
fn tails(frame: &[u8]) -> impl Iterator<Item = &[u8]> {
    (0..frame.len()).map(|start| &frame[start..])
}

/// Each message of a scenario as an input at `port`, and as a stage of a call. Requests go on to the
/// port `onward`.
fn script(frames: &[Vec<u8>], port: u8, onward: u8) -> Vec<u8> {
    use Kind::*;

    let mut script = vec![Reroute as u8, onward, 0, TerminalUser as u8, 0, 0];
    for frame in frames {
        let (kinds, message): (&[Kind], _) = match frame[0] & 0x0f {
            SCCP => (&[Message], frame.get(5..)),
            IUP => (&[IupMessage], frame.get(1..)),
            ISUP => (&[CallArrived, CallRouted, CallProgressed], frame.get(5..)),
            _ => (
                &[Message, CallArrived, CallRouted, CallProgressed, TerminalMessage],
                tails(frame).skip(19).find(|tail| codecs::q931(tail)),
            ),
        };
        let Some((len, message)) = message.and_then(|it| Some((u8::try_from(it.len()).ok()?, it)))
        else {
            continue;
        };
        for &kind in kinds {
            match kind {
                CallRouted => script.extend([kind as u8, 1, 0]),
                _ => script.extend([kind as u8, port, len].iter().chain(message)),
            }
        }
    }
    script
}

fn specs(extension: &str) -> BTreeSet<Vec<u8>> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let folders =
        ["specs", "tests/language/specs", "tests/hostile/amended", "codegen/tests/diagnostics"];
    (folders.iter().flat_map(|folder| walkdir::WalkDir::new(root.join(folder))))
        .map(|entry| entry.unwrap().into_path())
        .filter(|path| path.extension().is_some_and(|it| it == extension))
        .map(|path| fs::read(path).unwrap())
        .filter(|text| text.len() <= MAX_SPEC)
        .collect()
}
