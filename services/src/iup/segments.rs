//! Cutting ISUP messages into EISMs, and putting them together again.

use std::mem;
use std::time::Instant;

use ringback_protocols::iup::messages::{Eim, Message, Treatment};
use ringback_protocols::iup::segmentation::{
    EismReassembly, EismReassemblyEvent as Event, EismReassemblyHandler, SEGMENT_LENGTH, SEGMENTS,
    Segmentation, SegmentationEvent, SegmentationHandler,
};
use ringback_protocols::iup::signals::Segments;
use ringback_runtime::driver::{Context, Instance};
use ringback_runtime::layout::Carried;
use ringback_runtime::signal::Received;
use ringback_runtime::{Error, ErrorKind, machine};
use serde::{Deserialize, Serialize};

use super::circuit::{Circuit, Input};
use super::{Call, Node, Notice};
use crate::{Capacity, Clock, encoded};

const LENGTH: usize = SEGMENT_LENGTH.max as usize;
const LONGEST: usize = LENGTH * SEGMENTS.max as usize;

pub(super) fn eim(isup: &[u8]) -> Message<'_> {
    Message::Eim(Eim { message: Carried::from_octets(isup) })
}

impl Node {
    /// Sends an ISUP message in an EIM, or in as many EISMs as the link needs.
    pub(super) fn envelop(&mut self, call: Call, isup: &[u8]) {
        let input = machine::Input::event(SegmentationEvent::Message);
        Instance::<Segmentation>::decide(input, &mut Sending { node: self, call, isup });
    }
}

struct Sending<'s> {
    node: &'s mut Node,
    call: Call,
    isup: &'s [u8],
}

impl Context<Segmentation> for Sending<'_> {
    type Time = Instant;

    fn clock(&mut self) -> &mut Clock {
        &mut self.node.clock
    }
}

impl SegmentationHandler for Sending<'_> {
    fn fits(&self) -> bool {
        let longest = self.node.route(self.call.route).link_size.longest_field();
        encoded(&self.node.frame(self.call, eim(self.isup)))
            .is_some_and(|frame| frame.len() <= longest)
    }

    fn too_long(&self) -> bool {
        self.isup.len() > LONGEST
    }

    fn report_fault(&mut self) {
        let error = Error::new(ErrorKind::BadSize, LONGEST);
        self.node.notify(Notice::Fault { call: self.call, error });
    }

    fn send_eim(&mut self) {
        self.node.send(self.call, eim(self.isup));
    }

    fn send_eism_sequence(&mut self) {
        let segments = self.isup.chunks(LENGTH);
        let last = segments.len() - 1;
        for (at, segment) in segments.enumerate() {
            let build = if at == 0 { Segments::first_segment } else { Segments::next_segment };
            self.node.send(self.call, build(segment, (last - at) as u8));
        }
    }
}

/// The segments that have come on one circuit.
#[derive(Debug, Serialize, Deserialize)]
pub(super) struct Partial {
    machine: Instance<EismReassembly>,
    octets: Vec<u8>,
    remaining: u8,
}

impl Partial {
    pub(super) fn new(call: Call) -> Self {
        Self { machine: Instance::new(call.owner()), octets: Vec::new(), remaining: 0 }
    }

    pub(super) fn is_unfinished(&self) -> bool {
        !self.machine.is_idle()
    }
}

impl Circuit<'_> {
    /// Shows the input to the reassembly, and says whether it is for that alone.
    pub(super) fn takes_as_segment(&mut self) -> bool {
        let input = self.input;
        let segment = match &input {
            Input::Iup(message) => machine::Input::signal(Received::content(message)),
            Input::Faulty(error) if Treatment::of(error) == Some(Treatment::DiscardSequence) => {
                Some(machine::Input::event(Event::InvalidSegment))
            }
            _ => None,
        };
        if segment.is_some() || !self.call.partial.machine.is_idle() {
            self.reassemble(segment.unwrap_or(machine::Input::event(Event::OtherMessage)));
        }
        segment.is_some()
    }

    pub(super) fn abandon_segments(&mut self) {
        if !self.call.partial.machine.is_idle() {
            self.reassemble(machine::Input::event(Event::CircuitFreed));
        }
    }

    pub(super) fn reassemble(&mut self, input: machine::Input<EismReassembly>) {
        let before = self.call.partial.machine;
        let after = before.run(input, self);
        self.call.partial.machine = after;
        self.turn.node.held.reassemblies += usize::from(!after.is_idle());
        self.turn.node.held.reassemblies -= usize::from(!before.is_idle());
    }
}

impl Context<EismReassembly> for Circuit<'_> {
    type Time = Instant;

    fn clock(&mut self) -> &mut Clock {
        &mut self.turn.node.clock
    }
}

impl EismReassemblyHandler for Circuit<'_> {
    fn full(&self, segment: &[u8]) -> bool {
        segment.len() == LENGTH
    }

    fn last(&self, remaining: u8) -> bool {
        remaining == 0
    }

    fn in_sequence(&self, remaining: u8) -> bool {
        remaining + 1 == self.call.partial.remaining
    }

    fn overloaded(&self) -> bool {
        self.turn.node.held.reassemblies >= self.turn.node.options.max_reassemblies
    }

    fn keep(&mut self, segment: &[u8], remaining: u8) {
        self.call.partial.octets.extend(segment);
        self.call.partial.remaining = remaining;
    }

    fn report_overload(&mut self) {
        self.turn.node.notify(Notice::Overloaded(Capacity::Reassemblies));
    }

    fn discard(&mut self) {
        self.call.partial.octets = Vec::new();
    }

    fn deliver(&mut self) {
        let isup = mem::take(&mut self.call.partial.octets);
        let mut whole = Circuit::new(self.turn.reborrow(), self.call, Input::Iup(eim(&isup)));
        whole.hear();
        self.deferred = whole.deferred;
        self.reason = whole.reason;
    }
}
