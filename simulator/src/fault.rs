//! What can befall a link and the frames on it.

use std::time::Duration;

use crate::error::Fault;
use crate::link::{End, Frame, LinkId};
use crate::network::Network;
use crate::scenario::pattern::Pattern;
use crate::scenario::table::{Table, Text};
use crate::scenario::words::Words;

/// A line of the script that is about a link.
pub(crate) enum Disturbance {
    Trap(Trap),
    Inject(Frame),
    /// Both ends are told, and nothing passes.
    Fail(LinkId),
    /// Nothing passes, and nobody is told.
    Cut(LinkId),
    Restore(LinkId),
}

/// Waits for the next matching frame from one end to another.
pub(crate) struct Trap {
    route: (LinkId, End, End),
    pattern: Pattern,
    pub(crate) mishap: Mishap,
}

pub(crate) enum Mishap {
    Loss,
    Duplication,
    Delay(Duration),
    /// The first run of `old` octets becomes `new`.
    Replacement {
        old: Vec<u8>,
        new: Vec<u8>,
    },
    Flip {
        octet: usize,
        bit: u8,
    },
}

type Parser = fn((LinkId, End, End), &mut Words) -> Result<Disturbance, Fault>;

const PARSERS: &[(&str, Parser)] = &[
    ("drop", |route, words| trap(route, Mishap::Loss, words)),
    ("duplicate", |route, words| trap(route, Mishap::Duplication, words)),
    ("delay", |route, words| trap(route, Mishap::Delay(words.duration()?), words)),
    ("corrupt", |route, words| {
        trap(route, Mishap::Replacement { old: words.octets()?, new: words.octets()? }, words)
    }),
    ("inject", |(link, from, to), words| {
        Ok(Disturbance::Inject(Frame { link, from, to: Some(to), octets: words.octets()? }))
    }),
    ("fail", |(link, ..), _| Ok(Disturbance::Fail(link))),
    ("cut", |(link, ..), _| Ok(Disturbance::Cut(link))),
    ("restore", |(link, ..), _| Ok(Disturbance::Restore(link))),
];

fn trap(
    route: (LinkId, End, End),
    mishap: Mishap,
    words: &mut Words,
) -> Result<Disturbance, Fault> {
    Ok(Disturbance::Trap(Trap { route, pattern: Pattern::loose(&words.rest()), mishap }))
}

impl Disturbance {
    pub(crate) fn parse(verb: &Text, words: &mut Words, network: &Network) -> Result<Self, Fault> {
        let Some((_, parser)) = PARSERS.iter().find(|it| it.0 == verb.text) else {
            let known =
                network.names.iter().map(String::as_str).chain(PARSERS.iter().map(|it| it.0));
            return Err(Fault::unknown(&verb.span, "node or fault", &verb.text, known));
        };
        parser(network.link_between(&words.next("sender")?, &words.next("receiver")?)?, words)
    }
}

impl Trap {
    pub(crate) fn catches(&self, frame: &Frame, label: &str) -> bool {
        let (link, from, to) = self.route;
        let has_target = match &self.mishap {
            Mishap::Replacement { old, .. } => find(&frame.octets, old).is_some(),
            _ => true,
        };
        (frame.link, frame.from, frame.to.unwrap_or(to)) == (link, from, to)
            && self.pattern.matches(label)
            && has_target
    }
}

impl Mishap {
    /// Changes the octets, if that is what it does.
    pub(crate) fn damage(&self, octets: &mut Vec<u8>) {
        match self {
            Self::Replacement { old, new } => {
                if let Some(at) = find(octets, old) {
                    octets.splice(at..at + old.len(), new.iter().copied());
                }
            }
            Self::Flip { octet, bit } => {
                octets.get_mut(*octet).into_iter().for_each(|it| *it ^= 1 << bit)
            }
            Self::Loss | Self::Duplication | Self::Delay(_) => {}
        }
    }

    /// The extra delay of each copy that arrives, and what the ladder says of it.
    pub(crate) fn outcome(&self) -> (Vec<Duration>, &'static str) {
        match self {
            Self::Loss => (Vec::new(), "lost"),
            Self::Duplication => (vec![Duration::ZERO; 2], "duplicated"),
            Self::Delay(delay) => (vec![*delay], "delayed"),
            Self::Replacement { .. } | Self::Flip { .. } => (vec![Duration::ZERO], "corrupted"),
        }
    }
}

fn find(octets: &[u8], part: &[u8]) -> Option<usize> {
    octets.windows(part.len()).position(|it| it == part)
}

/// Mishaps at random, on every link.
pub(crate) struct Noise {
    random: fastrand::Rng,
    loss: f64,
    duplication: f64,
    delay: f64,
    corruption: f64,
    longest_delay: Duration,
    until: Duration,
}

impl Noise {
    pub(crate) fn read(mut table: Table) -> Result<Self, Fault> {
        let mut chance = |key| table.take(key).map(Option::unwrap_or_default);
        let noise = Self {
            loss: chance("loss")?,
            duplication: chance("duplication")?,
            delay: chance("delay")?,
            corruption: chance("corruption")?,
            longest_delay: table.take("longest-delay")?.unwrap_or(Duration::from_secs(5)),
            until: table.take("until")?.unwrap_or(Duration::MAX),
            random: fastrand::Rng::with_seed(table.take("seed")?.unwrap_or(0)),
        };
        table.finish().map(|()| noise)
    }

    pub(crate) fn strike(&mut self, now: Duration, frame: &Frame) -> Option<Mishap> {
        let random = &mut self.random;
        if now >= self.until {
            None
        } else if random.f64() < self.loss {
            Some(Mishap::Loss)
        } else if random.f64() < self.duplication {
            Some(Mishap::Duplication)
        } else if random.f64() < self.delay {
            Some(Mishap::Delay(self.longest_delay.mul_f64(random.f64())))
        } else if random.f64() < self.corruption {
            let octet = random.u32(..frame.octets.len().max(1) as u32) as usize;
            Some(Mishap::Flip { octet, bit: random.u8(..8) })
        } else {
            None
        }
    }
}
