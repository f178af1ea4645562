//! Links, and the frames on them.

use std::time::Duration;

use crate::describe;
use crate::node::{iup, qsig};

/// Each kind of link that a scenario may name.
pub(crate) const KINDS: &[(&str, LinkKind)] = &[
    ("access", LinkKind { framing: Framing::Lapd, is_bus: false, describe: describe::dss1 }),
    ("bus", LinkKind { framing: Framing::Lapd, is_bus: true, describe: describe::dss1 }),
    ("t", LinkKind { framing: Framing::Lapd, is_bus: false, describe: describe::dss1 }),
    ("qsig", LinkKind { framing: Framing::Lapd, is_bus: false, describe: qsig::describe }),
    ("ss7", LinkKind { framing: Framing::Mtp3, is_bus: false, describe: describe::ss7 }),
    ("iup", LinkKind { framing: Framing::Mtp3, is_bus: false, describe: iup::describe }),
];

/// The first TEI that is assigned automatically (Q.921 3.3.4).
const FIRST_BUS_TEI: u8 = 64;
/// How many terminals a bus may have (I.430 4.2).
pub(crate) const MAX_TERMINALS: usize = 8;

#[derive(Clone, Copy, Debug)]
pub(crate) struct LinkKind {
    pub(crate) framing: Framing,
    pub(crate) is_bus: bool,
    /// A frame in words, for the ladder and for expectations.
    pub(crate) describe: fn(&[u8]) -> String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Framing {
    /// A frame is a layer 3 message. Captures add layer 2 to it.
    Lapd,
    /// A frame starts at the service information octet.
    Mtp3,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct LinkId(pub(crate) usize);

/// A node's place among the ends of a link.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct End(pub(crate) usize);

impl End {
    /// The network side of a DSS1 link. The other ends talk to it alone.
    pub(crate) const FIRST: Self = Self(0);
}

#[derive(Clone, Debug)]
pub(crate) struct Link {
    pub(crate) name: String,
    pub(crate) kind_name: String,
    pub(crate) kind: LinkKind,
    /// Nodes.
    pub(crate) ends: Vec<usize>,
    pub(crate) latency: Duration,
}

#[derive(Clone, Debug)]
pub(crate) struct Frame {
    pub(crate) link: LinkId,
    pub(crate) from: End,
    /// `None` is a broadcast.
    pub(crate) to: Option<End>,
    pub(crate) octets: Vec<u8>,
}

impl Link {
    pub(crate) fn end_of(&self, node: usize) -> Option<End> {
        self.ends.iter().position(|it| *it == node).map(End)
    }

    /// The ends of two nodes, if one can send to the other. Terminals do not hear each other.
    pub(crate) fn way(&self, from: usize, to: usize) -> Option<(End, End)> {
        let ends = self.end_of(from).zip(self.end_of(to));
        ends.filter(|(from, to)| (*from == End::FIRST) != (*to == End::FIRST))
    }

    pub(crate) fn receivers(&self, frame: &Frame) -> Vec<usize> {
        frame.to.map_or_else(|| self.ends[1..].to_vec(), |End(to)| vec![self.ends[to]])
    }

    /// The TEI of the user side's `end`.
    pub(crate) fn tei(&self, End(end): End) -> u8 {
        if self.kind.is_bus { FIRST_BUS_TEI + end as u8 - 1 } else { 0 }
    }

    /// The end that `own` reaches with `tei`; `None` for a broadcast.
    pub(crate) fn addressee(&self, own: End, tei: u8) -> Option<End> {
        match own {
            End::FIRST => (1..self.ends.len()).map(End).find(|&end| self.tei(end) == tei),
            _ => Some(End::FIRST),
        }
    }
}
