//! Cutting ISUP messages into EISMs, and putting them together again.

use std::mem;

use ringback_protocols::iup::messages::{Eim, Eism, Message, SegmentationInformation, Treatment};
use ringback_protocols::iup::segmentation::{
    EismReassembly, EismReassemblyAction as Action, EismReassemblyEvent as Event,
    EismReassemblyGuard as Guard, SEGMENT_LENGTH, SEGMENTS, Segmentation, SegmentationAction,
    SegmentationEvent, SegmentationGuard, SegmentationMessage,
};
use ringback_runtime::layout::Carried;
use ringback_runtime::machine::Trigger;
use ringback_runtime::{Error, ErrorKind};

use super::circuit::{Circuit, Input, Rules};
use super::{Call, Node, Notice};
use crate::engine::{Clock, Effect, Instance, Procedure};
use crate::{Capacity, encoded};

const LENGTH: usize = SEGMENT_LENGTH.max as usize;
const LONGEST: usize = LENGTH * SEGMENTS.max as usize;

pub(super) fn eim(isup: &[u8]) -> Message<'_> {
    Message::Eim(Eim { message: Carried::from_octets(isup) })
}

impl Node {
    /// Sends an ISUP message in an EIM, or in as many EISMs as the link needs.
    pub(super) fn envelop(&mut self, call: Call, isup: &[u8]) {
        Sending { node: self, call, isup }.decide(Trigger::Event(SegmentationEvent::Message));
    }
}

struct Sending<'s> {
    node: &'s mut Node,
    call: Call,
    isup: &'s [u8],
}

impl Procedure for Sending<'_> {
    type Machine = Segmentation;

    fn clock(&mut self) -> &mut Clock {
        &mut self.node.clock
    }

    fn holds(&self, guard: SegmentationGuard) -> bool {
        match guard {
            SegmentationGuard::Fits => encoded(&self.node.frame(self.call, eim(self.isup)))
                .is_some_and(|it| {
                    it.len() <= self.node.route(self.call.route).link_size.longest_field()
                }),
            SegmentationGuard::TooLong => self.isup.len() > LONGEST,
        }
    }

    fn apply(&mut self, effect: Effect<Segmentation>) {
        let call = self.call;
        match effect {
            Effect::Send(SegmentationMessage::Eim) => self.node.send(call, eim(self.isup)),
            Effect::Send(SegmentationMessage::EismSequence) => {
                let segments = self.isup.chunks(LENGTH);
                let last = segments.len() - 1;
                for (at, segment) in segments.enumerate() {
                    let segmentation =
                        SegmentationInformation { first: at == 0, remaining: (last - at) as u8 };
                    self.node.send(call, Message::Eism(Eism { segmentation, segment }));
                }
            }
            Effect::Do(SegmentationAction::ReportFault) => {
                let error = Error::new(ErrorKind::BadSize, LONGEST);
                self.node.notify(Notice::Fault { call, error });
            }
        }
    }
}

/// The segments that have come on one circuit.
#[derive(Debug)]
pub(super) struct Partial {
    machine: Instance<EismReassembly>,
    octets: Vec<u8>,
    remaining: u8,
}

impl Partial {
    pub(super) fn new(call: Call) -> Self {
        Self { machine: Instance::new(call.owner()), octets: Vec::new(), remaining: 0 }
    }
}

impl<'c> Circuit<'c> {
    /// Shows the input to the reassembly, and says whether it is for that alone.
    pub(super) fn takes_as_segment(&mut self) -> bool {
        let event = match self.input {
            Input::Iup(Message::Eism(it)) if it.segmentation.first => Event::FirstSegment,
            Input::Iup(Message::Eism(_)) => Event::NextSegment,
            Input::Faulty(it) if Treatment::of(&it) == Some(Treatment::DiscardSequence) => {
                Event::InvalidSegment
            }
            _ => Event::OtherMessage,
        };
        let is_segment = event != Event::OtherMessage;
        if is_segment || !self.call.partial.machine.is_idle() {
            self.reassemble(Trigger::Event(event));
        }
        is_segment
    }

    pub(super) fn abandon_segments(&mut self) {
        if !self.call.partial.machine.is_idle() {
            self.reassemble(Trigger::Event(Event::CircuitFreed));
        }
    }

    pub(super) fn reassemble(&mut self, trigger: Trigger<EismReassembly>) {
        let before = self.call.partial.machine;
        let after = self.run(before, trigger);
        self.call.partial.machine = after;
        self.turn.node.held.reassemblies += usize::from(!after.is_idle());
        self.turn.node.held.reassemblies -= usize::from(!before.is_idle());
    }

    fn segment(&self) -> Option<Eism<'c>> {
        self.message()?.as_eism()
    }
}

impl Rules for EismReassembly {
    fn holds(on: &Circuit, guard: Guard) -> bool {
        let Some(Eism { segmentation, segment }) = on.segment() else { return false };
        match guard {
            Guard::Full => segment.len() == LENGTH,
            Guard::Last => segmentation.remaining == 0,
            Guard::InSequence => segmentation.remaining + 1 == on.call.partial.remaining,
            Guard::Overloaded => {
                on.turn.node.held.reassemblies >= on.turn.node.options.max_reassemblies
            }
        }
    }

    fn apply(on: &mut Circuit, effect: Effect<Self>) {
        match effect {
            Effect::Do(Action::Keep) => {
                if let Some(Eism { segmentation, segment }) = on.segment() {
                    on.call.partial.octets.extend(segment);
                    on.call.partial.remaining = segmentation.remaining;
                }
            }
            Effect::Do(Action::ReportOverload) => {
                on.turn.node.notify(Notice::Overloaded(Capacity::Reassemblies))
            }
            Effect::Do(Action::Discard) => on.call.partial.octets = Vec::new(),
            Effect::Do(Action::Deliver) => {
                let isup = mem::take(&mut on.call.partial.octets);
                let mut whole = Circuit::new(on.turn.reborrow(), on.call, Input::Iup(eim(&isup)));
                whole.hear();
                (on.deferred, on.reason) = (whole.deferred, whole.reason);
            }
        }
    }
}
