//! SS7: ISUP for the calls, and a TC dialogue over SCCP for each request.

mod destination;
mod isup;
mod originating;
mod request;
mod sccp;
mod tc;

use std::collections::HashMap;

use ringback_protocols::interworking::words::Word;
use ringback_protocols::ss7::procedures::{
    DestinationExchange, DestinationExchangeEvent, OriginatingExchange, OriginatingExchangeEvent,
};
use ringback_runtime::machine::Trigger;

pub(crate) use isup::add_indicators;

use crate::engine::{Expiry, Instance};
use crate::exchange::Core;
use crate::exchange::port::{Beyond, Call, CallEvent, Port, Profile, Reply, Side};
use crate::{Additions, Error, Exchange, Number, PortId, Progress, RequestId, Tei, Usage};
use tc::{Dialogue, DialogueId};

/// Its `leg` in the interworking specs.
const LEG: &str = "SS7";

/// Sixteen segments of this size hold the longest request.
const LEAST_SEGMENT: u8 = 16;

/// A way into an SS7 network. One can serve for all the links to it, as long as the host's SCCP
/// routes by global title.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Ss7 {
    /// The exchange's own global title.
    pub title: Number,
    /// Call completion is offered even if the destination sends no indicator (EN 300 356-20 9.1).
    /// Off by default.
    pub assume_possible: bool,
    /// A request carries user A's number, unless that is restricted. On by default.
    pub send_calling_number: bool,
    /// A TC message longer than this is sent in XUDT segments. 224 by default, and at least 16.
    pub segment_size: u8,
    /// How many segmented messages may be unfinished at once. 1,000 by default.
    pub max_reassemblies: usize,
    /// Transaction identifiers count up from this, modulo 2²⁴. Choose another after a restart, so
    /// that a peer's old dialogue is not taken for a new one.
    pub first_dialogue: u32,
}

impl Ss7 {
    /// The defaults, for an exchange with this global title.
    pub fn new(title: Number) -> Self {
        Self {
            title,
            assume_possible: false,
            send_calling_number: true,
            segment_size: 224,
            max_reassemblies: 1000,
            first_dialogue: 1,
        }
    }
}

impl Exchange {
    /// Adds a way into an SS7 network.
    pub fn add_ss7(&mut self, ss7: Ss7) -> Result<PortId, Error> {
        if ss7.segment_size < LEAST_SEGMENT {
            return Err(Error::BadSetting("a segment must hold at least 16 octets"));
        }
        Ok(self.add_port(|id| Ss7Port {
            id,
            next_dialogue: ss7.first_dialogue,
            config: ss7,
            legs: HashMap::new(),
            requests: HashMap::new(),
            reassembler: sccp::Reassembler::default(),
        }))
    }
}

struct Ss7Port {
    id: PortId,
    config: Ss7,
    legs: HashMap<RequestId, Box<Leg>>,
    requests: HashMap<DialogueId, RequestId>,
    next_dialogue: u32,
    reassembler: sccp::Reassembler,
}

struct Leg {
    role: Role,
    dialogue: Dialogue,
}

#[derive(Clone, Copy)]
enum Role {
    Originating(Instance<OriginatingExchange>),
    Destination(Instance<DestinationExchange>),
}

/// One event, as each role names it.
type Either = (OriginatingExchangeEvent, DestinationExchangeEvent);

impl Ss7Port {
    fn insert(&mut self, request: RequestId, role: Role, dialogue: Dialogue) {
        self.requests.insert(dialogue.id, request);
        self.legs.insert(request, Box::new(Leg { role, dialogue }));
    }

    /// Frees a leg whose last transition is over, and aborts its dialogue if the peer still has it.
    fn tidy(&mut self, core: &mut Core, request: RequestId) {
        let side = match self.legs.get(&request).map(|it| it.role) {
            Some(Role::Originating(machine)) if machine.is_idle() => Side::B,
            Some(Role::Destination(machine)) if machine.is_idle() => Side::A,
            _ => return,
        };
        let Some(mut leg) = self.legs.remove(&request) else { return };
        self.requests.remove(&leg.dialogue.id);
        core.requests.close(request, side);
        self.abandon(core, &mut leg.dialogue);
    }

    fn notify(&mut self, core: &mut Core, request: RequestId, (originating, destination): Either) {
        self.run_originating(core, request, Trigger::Event(originating), false);
        self.run_destination(core, request, Trigger::Event(destination));
    }

    fn all_requests(&self) -> Vec<RequestId> {
        let mut requests: Vec<_> = self.legs.keys().copied().collect();
        requests.sort_unstable();
        requests
    }
}

impl Port for Ss7Port {
    fn profile(&self) -> Profile {
        Profile { leg: LEG, beyond: Beyond::PublicNetwork }
    }

    fn receive(&mut self, core: &mut Core, _: Tei, message: &[u8]) -> Result<(), Error> {
        let delivery = self.reassembler.receive((self.id, &self.config), core, message)?;
        delivery.map_or(Ok(()), |delivery| self.deliver(core, delivery))
    }

    fn hear(&mut self, core: &mut Core, request: RequestId, side: Side, word: Word) {
        match side {
            Side::A => self.run_destination(core, request, Trigger::Word(word)),
            Side::B => self.hear_as_originating(core, request, word),
        }
    }

    fn completion_fared(&mut self, core: &mut Core, request: RequestId, _: Side, event: CallEvent) {
        match event {
            CallEvent::Made => self.notify(
                core,
                request,
                (OriginatingExchangeEvent::CallMade, DestinationExchangeEvent::CallMade),
            ),
            CallEvent::Forwarded => self.run_destination(
                core,
                request,
                Trigger::Event(DestinationExchangeEvent::CallForwarded),
            ),
            _ => {}
        }
    }

    fn expire(&mut self, core: &mut Core, expiry: Expiry) {
        if let Some(trigger) = expiry.of() {
            self.run_originating(core, RequestId::owning(expiry.owner), trigger, false);
        } else if let Some(trigger) = expiry.of() {
            self.run_destination(core, RequestId::owning(expiry.owner), trigger);
        } else {
            self.reassembler.expire(core, expiry);
        }
    }

    fn call_arrived(
        &mut self,
        core: &mut Core,
        call: &mut Call,
        setup: &[u8],
    ) -> Result<Reply, Error> {
        let marked;
        (call.info, marked) = isup::read_setup(setup)?;
        Ok(marked
            .map(|it| isup::decide(&self.config, core, call, Trigger::Event(it)))
            .unwrap_or_default())
    }

    fn call_routed(&mut self, core: &mut Core, call: &Call, word: Option<Word>) -> Reply {
        word.map(|it| isup::decide(&self.config, core, call, Trigger::Word(it))).unwrap_or_default()
    }

    fn read_progress(
        &self,
        _: &mut Call,
        message: &[u8],
    ) -> Result<Option<Progress<'static>>, Error> {
        isup::read_progress(message)
    }

    fn call_progressed(
        &mut self,
        core: &mut Core,
        call: &Call,
        progress: Option<Progress>,
        message: Option<&[u8]>,
    ) -> Option<Word> {
        let event = isup::read_indicator(progress?, message)?;
        isup::decide(&self.config, core, call, Trigger::Event(event)).said
    }

    fn call_heard(&mut self, core: &mut Core, call: &Call, word: Word) -> Additions {
        isup::decide(&self.config, core, call, Trigger::Word(word)).additions
    }

    fn link_lost(&mut self, core: &mut Core) {
        self.reassembler.link_lost(core);
        for request in self.all_requests() {
            self.close(
                core,
                request,
                (OriginatingExchangeEvent::LinkLost, DestinationExchangeEvent::LinkLost),
            );
        }
    }

    fn withdraw(&mut self, core: &mut Core) {
        for request in self.all_requests() {
            self.notify(
                core,
                request,
                (OriginatingExchangeEvent::Withdrawn, DestinationExchangeEvent::Withdrawn),
            );
        }
    }

    fn count(&self, usage: &mut Usage) {
        usage.dialogues += self.legs.len().max(self.requests.len()) + self.reassembler.len();
    }
}
