//! A line, and the requests that it holds in either role.

use std::time::Instant;

use ringback_protocols::iup::ring_back::{REQUESTS_FOR_B, REQUESTS_OF_A, RingBackQueue};
use ringback_runtime::driver::{Instance, Owner};
use serde::{Deserialize, Serialize};

use super::{incoming, outgoing};
use crate::counting::Serials;
use crate::iup::messages::national;
use crate::iup::{LiveRequest, Node, Usage};
use crate::saved::ensure;
use crate::{Error, Number, SaveError};

/// A line's digits as one number, so that a timer can lead back to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub(in crate::iup) struct LineKey(pub(super) u64);

impl LineKey {
    pub(in crate::iup) fn of(line: Number) -> Result<Self, Error> {
        national(line)?;
        // The 1 keeps leading zeros apart.
        format!("1{line}").parse().map(Self).map_err(|_| Error::BadNumber)
    }
}

/// A ring back request's identity within one node. A later request has a greater one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct RequestId {
    pub(super) serial: u64,
    pub(super) line: LineKey,
}

/// The request's serial number, which is the instance of its transitions.
impl From<RequestId> for u64 {
    fn from(id: RequestId) -> Self {
        id.serial
    }
}

impl RequestId {
    pub(super) fn owner(self) -> Owner {
        Owner { place: self.line.0, key: self.serial }
    }
}

/// A line's requests, each list in the order they were made.
#[derive(Debug, Serialize, Deserialize)]
pub(in crate::iup) struct Line {
    pub(super) key: LineKey,
    /// `None` stands for a number that is no line's, which gets refusals and is never kept.
    pub(super) number: Option<Number>,
    /// Those that it has made as user A.
    pub(super) made: Vec<outgoing::Request>,
    /// Those that wait for it as user B.
    pub(super) waiting: Vec<incoming::Request>,
    pub(super) queue: Instance<RingBackQueue>,
    /// The waiting request whose turn it is.
    pub(super) claimed_by: Option<RequestId>,
    /// How many of its machines keep other calls from it.
    #[serde(skip)]
    pub(super) blocks: usize,
}

impl Line {
    pub(super) fn new(key: LineKey, number: Option<Number>) -> Self {
        Self {
            key,
            number,
            made: Vec::new(),
            waiting: Vec::new(),
            queue: Instance::new(Owner { place: key.0, key: 0 }),
            claimed_by: None,
            blocks: 0,
        }
    }

    pub(in crate::iup) fn is_blocked(&self) -> bool {
        self.blocks > 0
    }

    pub(in crate::iup) fn requests(
        &self,
        node: &Node,
        now: Instant,
    ) -> impl Iterator<Item = LiveRequest> {
        let made = self.made.iter().map(move |request| request.listed(self.number, node, now));
        made.chain(self.waiting.iter().map(move |request| request.listed(self.number, node, now)))
    }

    /// Checks a line that was saved, and adds what it holds to `held`. Gives its key.
    pub(in crate::iup) fn restore(
        &mut self,
        serials: Serials,
        held: &mut Usage,
    ) -> Result<LineKey, SaveError> {
        let made = self.made.iter().map(|request| (request.id, request.machine.is_idle()));
        let waiting = self.waiting.iter().map(|request| (request.id, request.machine.is_idle()));
        // A duplicate may be on its way beside a full list.
        ensure(made.len() <= REQUESTS_OF_A.max as usize + 1)?;
        ensure(waiting.len() <= REQUESTS_FOR_B.max as usize + 1)?;
        ensure(made.clone().is_sorted_by(|earlier, later| earlier.0 < later.0))?;
        ensure(waiting.clone().is_sorted_by(|earlier, later| earlier.0 < later.0))?;
        for (id, is_idle) in made.chain(waiting) {
            ensure(id.line == self.key && serials.has_given(id.serial) && !is_idle)?;
        }
        ensure(self.number.and_then(|number| LineKey::of(number).ok()) == Some(self.key))?;

        let holding = self.made.iter().filter(|request| request.machine.state().is_holding());
        self.blocks = holding.count() + usize::from(self.queue.state().is_blocking());
        held.blocks += self.blocks;
        held.requests += self.made.len() + self.waiting.len();
        Ok(self.key)
    }
}
