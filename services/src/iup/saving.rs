//! Saving a node's state, and restoring it after a restart.

use std::collections::{BTreeMap, HashMap, VecDeque};
use std::io::{Read, Write};
use std::ops::Range;
use std::time::{Duration, Instant};

use ringback_protocols::iup::bearer::Bearer;
use ringback_protocols::iup::enveloped_isup::{EnvelopedIsup, IntermediateNode};
use ringback_protocols::iup::ring_back::{RingBackIncoming, RingBackOutgoing, RingBackQueue};
use ringback_protocols::iup::segmentation::EismReassembly;
use ringback_runtime::driver::MachineId;
use ringback_runtime::driver::saved::{Format, Timers};

use super::circuit::CallData;
use super::node::Trunk;
use super::ring_back::{Line, LineKey};
use super::{Node, Route, Usage};
use crate::SaveError;

const FORMAT: Format = Format::new("iup", 1);

/// The machines of a node that have timers.
const MACHINES: &[&MachineId] = &[
    MachineId::of::<Bearer>(),
    MachineId::of::<EnvelopedIsup>(),
    MachineId::of::<IntermediateNode>(),
    MachineId::of::<EismReassembly>(),
    MachineId::of::<RingBackOutgoing>(),
    MachineId::of::<RingBackIncoming>(),
    MachineId::of::<RingBackQueue>(),
];

/// What makes a route the same one: its point codes and its circuits.
type Identity = ([u16; 2], [Range<u16>; 2]);

fn identity(route: &Route) -> Identity {
    ([route.own_point, route.far_point], [route.outgoing.clone(), route.incoming.clone()])
}

/// A route, its busy circuits and its free ones.
type SavedTrunk = (Identity, BTreeMap<u16, Box<CallData>>, VecDeque<u16>);

/// The two numbers count the calls and the requests that have been made.
type State = (Vec<SavedTrunk>, HashMap<LineKey, Line>, Usage, [u64; 2], Timers);

impl Node {
    /// Writes all its calls, ring back requests and timers, but not its options. The file holds
    /// withheld numbers. Drain the messages and the notices first.
    pub fn save(&self, now: Instant, to: impl Write) -> Result<(), SaveError> {
        if !(self.transmits.is_empty() && self.notices.is_empty()) {
            return Err(SaveError::Undrained);
        }
        let trunks = self.trunks.iter();
        let trunks: Vec<_> =
            trunks.map(|Trunk { route, busy, free }| (identity(route), busy, free)).collect();
        let made = [self.calls_made, self.requests_made];
        FORMAT.write(&(trunks, &self.lines, self.held, made, self.clock.save(now)), to)
    }

    /// Takes up what was [saved](Self::save), in a node that holds nothing. Each timer goes on with
    /// the time that it had left, less the time `away`. On an error, nothing changes.
    ///
    /// First add routes with the same point codes and circuits, in the same order. More routes may
    /// follow them.
    pub fn restore(
        &mut self,
        now: Instant,
        away: Duration,
        from: impl Read,
    ) -> Result<(), SaveError> {
        let (trunks, lines, held, [calls_made, requests_made], timers): State =
            FORMAT.read(from)?;
        for (index, (saved, ..)) in trunks.iter().enumerate() {
            if self.trunks.get(index).is_none_or(|own| identity(&own.route) != *saved) {
                return Err(SaveError::Misfit { index });
            }
        }
        if !self.usage().is_empty() {
            return Err(SaveError::InUse);
        }
        self.clock.restore(timers, now, away, MACHINES)?;
        for (trunk, (_, busy, free)) in self.trunks.iter_mut().zip(trunks) {
            trunk.busy = busy;
            trunk.free = free;
        }
        self.lines = lines;
        self.held = held;
        self.calls_made = calls_made;
        self.requests_made = requests_made;
        Ok(())
    }
}
