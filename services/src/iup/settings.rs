//! The options of a node and of its routes.

use std::ops::Range;

use ringback_protocols::iup::enveloped_isup::NEGOTIATIONS;
use ringback_protocols::iup::messages::Label;
use ringback_protocols::iup::ring_back::{REQUESTS_FOR_B, REQUESTS_OF_A};
use ringback_protocols::iup::segmentation::{LONG_FIELD, SHORT_FIELD};

use crate::{Error, Timers, encoded};

/// The network options and limits of a node. What a limit refuses evicts nothing.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// The node uses `iup` and `rbwf`.
    pub timers: Timers,
    /// Beyond this many busy circuits, a call meets congestion. 100,000 by default.
    pub max_calls: usize,
    /// Beyond this many ring back requests, one gets short term denial. 1,000,000 by default.
    pub max_requests: usize,
    /// Beyond this many unfinished EISM sequences, one is discarded. 1000 by default.
    pub max_reassemblies: usize,
    /// How many ring back requests one user may have made. 5 by default.
    pub queue_a: u8,
    /// How many may wait for one user. 5 by default.
    pub queue_b: u8,
    /// How many PNMs are answered on one call. 5 by default.
    pub max_negotiations: u8,
    /// Whether incoming calls may use Enveloped DPNSS. On by default.
    pub enveloped_dpnss: bool,
    /// Whether to ask for the calling line of such a call if it has none. Off by default.
    pub ask_calling_line: bool,
    /// Whether the platform asks with code 12 where it may (7.3.2.20.2). Off by default.
    pub ask_caller_identity: bool,
    /// Whether the platform refuses a call by ACM and REL, and not by CNA. Off by default.
    pub refuse_after_acm: bool,
    /// Whether the host gets [`Ended`](super::Notice::Ended) and [`Denied`](super::Notice::Denied).
    /// Off by default.
    pub give_reasons: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            timers: Timers::default(),
            max_calls: 100_000,
            max_requests: 1_000_000,
            max_reassemblies: 1000,
            queue_a: REQUESTS_OF_A.default as u8,
            queue_b: REQUESTS_FOR_B.default as u8,
            max_negotiations: NEGOTIATIONS.default as u8,
            enveloped_dpnss: true,
            ask_calling_line: false,
            ask_caller_identity: false,
            refuse_after_acm: false,
            give_reasons: false,
        }
    }
}

impl Options {
    pub(super) fn check(&self) -> Result<(), Error> {
        REQUESTS_OF_A.check(self.queue_a.into())?;
        REQUESTS_FOR_B.check(self.queue_b.into())?;
        Ok(NEGOTIATIONS.check(self.max_negotiations.into())?)
    }
}

/// The circuits to one neighbour. Each carries calls in one direction.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Route {
    /// This node's point code.
    pub own_point: u16,
    /// The neighbour's.
    pub far_point: u16,
    /// The circuits that this node seizes.
    pub outgoing: Range<u16>,
    /// The circuits that the neighbour seizes.
    pub incoming: Range<u16>,
    /// 272 octets by default.
    pub link_size: LinkSize,
    /// Whether the neighbour's network has Enveloped ISUP. On by default.
    pub enveloped_isup: bool,
}

/// How long a message the signalling links of a route can carry.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LinkSize {
    /// 62 octets, of which 61 are used.
    Octets62,
    /// 272 octets.
    Octets272,
}

impl LinkSize {
    pub(super) fn longest_field(self) -> usize {
        match self {
            Self::Octets62 => SHORT_FIELD.max as usize,
            Self::Octets272 => LONG_FIELD.max as usize,
        }
    }
}

impl Route {
    /// A route between two point codes, with the circuits of each direction.
    pub fn new(own_point: u16, far_point: u16, outgoing: Range<u16>, incoming: Range<u16>) -> Self {
        let link_size = LinkSize::Octets272;
        Self { own_point, far_point, outgoing, incoming, link_size, enveloped_isup: true }
    }

    pub(super) fn label(&self, cic: u16) -> Label {
        Label { cic, opc: self.own_point, dpc: self.far_point }
    }

    pub(super) fn check(&self) -> Result<(), Error> {
        let highest = self.outgoing.end.max(self.incoming.end).saturating_sub(1);
        if encoded(&self.label(highest)).is_none() {
            Err(Error::BadSetting("a point code has 14 bits, and a circuit's code 12"))
        } else if self.outgoing.clone().any(|cic| self.incoming.contains(&cic)) {
            Err(Error::BadSetting("a circuit cannot be both outgoing and incoming"))
        } else {
            Ok(())
        }
    }
}
