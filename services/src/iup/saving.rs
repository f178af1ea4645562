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

use super::circuit::{CallData, Protocol};
use super::node::Trunk;
use super::ring_back::Line;
use super::{Call, Node, Route, Usage};
use crate::SaveError;
use crate::counting::{Reading, Serials, Stopwatch};
use crate::saved::{ensure, sorted};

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

/// The serial numbers are those of calls and of requests.
type State = (Vec<SavedTrunk>, Vec<Line>, [Serials; 2], Reading, Timers);

fn has_circuit(trunks: &[SavedTrunk], call: Call) -> bool {
    let Some(((_, ranges), ..)) = trunks.get(call.route.index()) else { return false };
    ranges.iter().any(|circuits| circuits.contains(&call.circuit))
}

/// Checks that the calls of the trunk at `index` name only circuits that exist, and that each of its
/// outgoing circuits is either busy or free.
fn check_circuits(trunks: &[SavedTrunk], index: usize) -> Result<(), SaveError> {
    let ((_, [outgoing, incoming]), busy, free) = &trunks[index];
    for (circuit, call) in busy {
        ensure(call.id.route.index() == index && call.id.circuit == *circuit)?;
        ensure(!call.bearer.is_idle())?;
        ensure(if call.is_outgoing { outgoing } else { incoming }.contains(circuit))?;
        if let Protocol::Transit { other: Some(other), .. } = call.protocol {
            ensure(has_circuit(trunks, other))?;
        }
    }
    let seized = busy.keys().filter(|circuit| outgoing.contains(circuit));
    let mut circuits: Vec<_> = seized.chain(free).copied().collect();
    circuits.sort_unstable();
    ensure(circuits.into_iter().eq(outgoing.clone()))
}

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
        let lines: Vec<_> =
            sorted::entries(&self.lines).into_iter().map(|(_, line)| line).collect();
        let serials = [self.call_serials, self.request_serials];
        FORMAT.write(&(trunks, lines, serials, self.stopwatch.read(now), self.clock.save(now)), to)
    }

    /// Takes up what was [saved](Self::save), in a node that holds nothing. Each timer goes on with
    /// the time that it had left, less the time `away`. On an error, nothing changes.
    ///
    /// First add routes with the same point codes and circuits, in the same order. The internal
    /// route counts as one of them. More routes may follow.
    pub fn restore(
        &mut self,
        now: Instant,
        away: Duration,
        from: impl Read,
    ) -> Result<(), SaveError> {
        let (trunks, saved_lines, [call_serials, request_serials], reading, timers): State =
            FORMAT.read(from)?;
        let mut held = Usage::default();
        for (index, (saved, busy, _)) in trunks.iter().enumerate() {
            if self.trunks.get(index).is_none_or(|own| identity(&own.route) != *saved) {
                return Err(SaveError::OtherPorts { index });
            }
            check_circuits(&trunks, index)?;
            ensure(busy.values().all(|call| call_serials.has_given(call.id.serial)))?;
            held.calls += busy.len();
            held.reassemblies += busy.values().filter(|call| call.partial.is_unfinished()).count();
        }
        let mut lines = HashMap::with_capacity(saved_lines.len());
        for mut line in saved_lines {
            let key = line.restore(request_serials, &mut held)?;
            ensure(lines.insert(key, line).is_none())?;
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
        self.call_serials = call_serials;
        self.request_serials = request_serials;
        self.stopwatch = Stopwatch::restored(reading, now, away);
        Ok(())
    }
}
