//! SS7: ISUP for the calls, and a TC dialogue over SCCP for each request.

mod association;
mod isup;
mod leg;
mod request;
mod sccp;
mod tc;

use std::collections::HashMap;

use ringback_protocols::interworking::legs::SS7;
use ringback_protocols::interworking::words::{Occurrence, Word};
use ringback_protocols::ss7::isup::CircuitMessage;
use ringback_runtime::Decode;
use ringback_runtime::driver::{Expiry, saved};
use ringback_runtime::machine::Input;
use ringback_runtime::signal::Received;

pub(crate) use isup::add_indicators;

use crate::exchange::Core;
use crate::exchange::legs::Cause;
use crate::exchange::port::{Call, NameLeg, Neighbour, Port, Profile, Reply, Side};
use crate::exchange::requests::Requests;
use crate::saved::sorted;
use crate::{
    Additions, Clock, Error, Exchange, LegStatus, Number, PortId, Progress, RequestId, SaveError,
    Tei, Usage,
};
use leg::Leg;
use tc::DialogueId;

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

impl Ss7Port {
    fn all_requests(&self) -> Vec<RequestId> {
        let mut requests: Vec<_> = self.legs.keys().copied().collect();
        requests.sort_unstable();
        requests
    }
}

impl Port for Ss7Port {
    fn profile(&self) -> Profile {
        Profile { leg: &SS7, neighbour: Neighbour::PublicNetwork }
    }

    fn receive(&mut self, core: &mut Core, _: Tei, message: &[u8]) -> Result<(), Error> {
        let delivery = self.reassembler.receive((self.id, &self.config), core, message)?;
        delivery.map_or(Ok(()), |delivery| self.deliver(core, delivery))
    }

    fn hear(&mut self, core: &mut Core, request: RequestId, side: Side, word: Word) {
        if side == Side::B && !self.legs.contains_key(&request) {
            self.originate(core, request, word);
        } else {
            self.run(core, request, Cause::Word(word));
        }
    }

    fn notify(&mut self, core: &mut Core, request: RequestId, _: Side, news: Occurrence) {
        self.run(core, request, Cause::Occurrence(news));
    }

    fn expire(&mut self, core: &mut Core, expiry: Expiry) {
        if let Some(trigger) = expiry.of() {
            self.reassembler.expire(core, expiry.owner.key, trigger);
        } else {
            self.run(core, RequestId::owning(expiry.owner), Cause::Expiry(expiry));
        }
    }

    fn call_arrived(
        &mut self,
        core: &mut Core,
        call: &mut Call,
        setup: &[u8],
    ) -> Result<Reply, Error> {
        let setup = CircuitMessage::decode(setup)?.message;
        call.info = isup::read_setup(&setup)?;
        let mark = Input::signal(Received::content(&setup));
        Ok(mark.map(|mark| isup::decide(&self.config, core, call, mark)).unwrap_or_default())
    }

    fn call_routed(&mut self, core: &mut Core, call: &Call, word: Option<Word>) -> Reply {
        let decide = |word| isup::decide(&self.config, core, call, Input::word(word));
        word.map(decide).unwrap_or_default()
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
        let message = message.and_then(|octets| Some(CircuitMessage::decode(octets).ok()?.message));
        let indicator = isup::read_indicator(progress?, message.as_ref())?;
        isup::decide(&self.config, core, call, indicator).said
    }

    fn call_heard(&mut self, core: &mut Core, call: &Call, word: Word) -> Additions {
        isup::decide(&self.config, core, call, Input::word(word)).additions
    }

    fn link_lost(&mut self, core: &mut Core) {
        self.reassembler.link_lost(core);
        for request in self.all_requests() {
            self.close(core, request, Cause::Occurrence(Occurrence::LinkLost));
        }
    }

    fn withdraw(&mut self, core: &mut Core) {
        for request in self.all_requests() {
            self.run(core, request, Cause::Occurrence(Occurrence::Withdrawn));
        }
    }

    fn count(&self, usage: &mut Usage) {
        usage.dialogues += self.legs.len().max(self.requests.len()) + self.reassembler.len();
    }

    fn status(&self, clock: &Clock, request: RequestId, _: Side) -> Option<LegStatus> {
        Some(self.legs.get(&request)?.role.status(self.id, clock))
    }

    fn save(&self) -> Result<Vec<u8>, SaveError> {
        saved::to_octets(&(sorted::entries(&self.legs), self.next_dialogue, &self.reassembler))
    }

    fn restored(&self, state: &[u8], _: &Requests) -> Result<Box<dyn Port>, SaveError> {
        let (legs, next_dialogue, reassembler): (Vec<(_, Box<Leg>)>, _, _) =
            saved::from_octets(state)?;
        let requests = legs.iter().map(|(request, leg)| (leg.dialogue.id, *request)).collect();
        let (id, config, legs) = (self.id, self.config.clone(), HashMap::from_iter(legs));
        Ok(Box::new(Self { id, config, legs, requests, next_dialogue, reassembler }))
    }

    fn check_restored(&self, name_leg: &mut NameLeg) -> Result<(), SaveError> {
        for (request, leg) in &self.legs {
            name_leg(*request, leg.role.restored_side()?);
        }
        Ok(())
    }
}
