//! The network at a coincident S and T reference point, for user A and user B alike.

mod call_to_b;
mod channel_release;
mod interrogation;
mod network_a;
mod network_b;
mod retention;

use ringback_protocols::dss1::dss1_components::{Component, Operation};
use ringback_protocols::dss1::network_a::{NetworkAEvent, QUEUE_A, RetentionEvent};
use ringback_protocols::dss1::network_b::{NetworkBEvent, QUEUE_B};
use ringback_protocols::dss1::q931::{CallReference, Message, MessageType, TransferCapability};
use ringback_protocols::interworking::words::Word;
use ringback_runtime::Decode;
use ringback_runtime::machine::Trigger;

use super::components::{self, Incoming, InvokeId, Invoker, Stray};
use crate::engine::Expiry;
use crate::exchange::Core;
use crate::exchange::port::{Beyond, Call, CallEvent, Port, Profile, Reply, Side};
use crate::{
    Additions, CallInfo, Error, Exchange, Number, PortId, Progress, RecallMode, RequestId, Service,
    Tei, Usage,
};

/// How many values a call linkage identifier or CCBS reference has.
const IDENTIFIERS: u8 = 128;

/// A subscriber's access, at a coincident S and T reference point.
///
/// The default is a basic access with a bus, subscribed to both services with specific recall.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Access {
    /// It may have several terminals. If not, its one terminal has TEI 0.
    pub bus: bool,
    /// How many B-channels it has.
    pub channels: u8,
    /// Its user may make requests.
    pub subscribed: bool,
    /// Whether a recall goes to every compatible terminal, or to the one that asked.
    pub recall_mode: RecallMode,
    /// How many requests each of its numbers may have outstanding: 1 to 5.
    pub queue_a: u8,
    /// How many requests may wait for each of its numbers: 0 to 5.
    pub queue_b: u8,
    /// How many failed calls are retained at once, for a request to follow: up to 128.
    pub retained_calls: u8,
    /// Its terminals are asked for their status for speech, 3.1 kHz audio and unrestricted
    /// 64 kbit/s too, and not only for other bearers (EN 300 359-1 annex B).
    pub status_requests: bool,
    /// The bearers that its user has subscribed to; `None` for all.
    pub bearers: Option<Vec<TransferCapability>>,
    /// Its user's number is restricted, whatever a SETUP says (permanent CLIR).
    pub restricted: bool,
    /// Its outgoing calls are barred, so it may make no request.
    pub barred: bool,
    /// Calls to it are forwarded unconditionally or on busy, so it takes no request.
    pub forwarding: bool,
}

impl Default for Access {
    fn default() -> Self {
        Self {
            bus: true,
            channels: 2,
            subscribed: true,
            recall_mode: RecallMode::SpecificRecall,
            queue_a: QUEUE_A.default as u8,
            queue_b: QUEUE_B.default as u8,
            retained_calls: 32,
            status_requests: false,
            bearers: None,
            restricted: false,
            barred: false,
            forwarding: false,
        }
    }
}

impl Access {
    fn check(&self) -> Result<(), Error> {
        QUEUE_A.check(self.queue_a.into())?;
        QUEUE_B.check(self.queue_b.into())?;
        if self.channels == 0 {
            Err(Error::BadSetting("an access needs at least one channel"))
        } else if self.retained_calls > IDENTIFIERS {
            Err(Error::BadSetting("an access can retain at most 128 calls"))
        } else {
            Ok(())
        }
    }
}

impl Exchange {
    /// Adds a subscriber's access.
    pub fn add_access(&mut self, access: Access) -> Result<PortId, Error> {
        access.check()?;
        Ok(self.add_port(|id| AccessPort {
            id,
            config: access,
            calls: 0,
            invoker: Invoker::default(),
            retained: retention::Store::default(),
            queue_a: network_a::Queue::default(),
            queue_b: network_b::Queue::default(),
        }))
    }

    /// Changes the settings of an access. The requests that it holds go on.
    pub fn update_access(&mut self, port: PortId, access: Access) -> Result<(), Error> {
        access.check()?;
        self.port_with_core::<AccessPort>(port).map(|(port, _)| port.config = access)
    }
}

struct AccessPort {
    id: PortId,
    config: Access,
    /// Each takes a channel.
    calls: u32,
    invoker: Invoker,
    retained: retention::Store,
    queue_a: network_a::Queue,
    queue_b: network_b::Queue,
}

/// The invoke that a terminal awaits an answer to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Asker {
    tei: Tei,
    id: InvokeId,
}

/// The first identifier after `last` that is not `taken`.
fn next_identifier(last: &mut u8, taken: impl Fn(u8) -> bool) -> u8 {
    let mut candidates = (1..=IDENTIFIERS).map(|step| (*last + step) % IDENTIFIERS);
    *last = candidates.find(|it| !taken(*it)).unwrap_or(*last);
    *last
}

/// Whether a queue whose requests have these `numbers` is full for `own` (EN 300 359-1 3.1).
/// However many numbers an access has, its queue never outgrows the CCBS references.
fn is_full<'n>(
    numbers: impl ExactSizeIterator<Item = Option<&'n str>>,
    own: Option<&str>,
    limit: u8,
) -> bool {
    numbers.len() >= IDENTIFIERS.into() || numbers.filter(|it| *it == own).count() >= limit.into()
}

impl AccessPort {
    fn free_channels(&self) -> u32 {
        u32::from(self.config.channels).saturating_sub(self.calls)
    }

    /// Invokes an operation at every terminal that has the `number`.
    fn announce(
        &mut self,
        core: &mut Core,
        operation: Operation,
        number: Option<Number>,
    ) -> InvokeId {
        let id = self.invoker.next();
        let (tei, number) =
            if self.config.bus { (Tei::BROADCAST, number) } else { (Tei::default(), None) };
        let message =
            components::connectionless(components::invoke(id, operation), number.as_ref());
        core.transmit(self.id.terminal(tei), message);
        id
    }

    fn send(&self, core: &mut Core, to: Tei, component: Component) {
        core.transmit(self.id.terminal(to), components::connectionless(component, None));
    }

    fn take(&mut self, core: &mut Core, tei: Tei, component: Incoming) -> Result<(), Stray> {
        let (id, operation) = match component {
            Incoming::Invoke(id, operation) => (id, operation),
            Incoming::Answer(id, answer) => {
                return (self.status_of_a(core, id, answer))
                    .or_else(|| self.status_of_b(core, id, answer))
                    .unwrap_or(Err(answer.unasked(id)));
            }
            Incoming::Stray(stray) => return Err(stray),
        };
        let asker = Asker { tei, id };
        match operation {
            Operation::CcbsRequest(it) => self.request(core, asker, Service::Ccbs, it),
            Operation::CcnrRequest(it) => self.request(core, asker, Service::Ccnr, it),
            Operation::CcbsDeactivate(it) => self.deactivate(core, asker, it),
            Operation::CcbsInterrogate(it) => {
                self.interrogate(core, asker, Service::Ccbs, it.ccbs_reference)
            }
            Operation::CcnrInterrogate(it) => {
                self.interrogate(core, asker, Service::Ccnr, it.ccbs_reference)
            }
            _ => return Err(Stray::unrecognized(id)),
        }
        Ok(())
    }

    /// Lets the requests that were waiting on the last event have their turn.
    fn follow_up(&mut self, core: &mut Core) {
        self.review_queue_a(core);
        self.serve_queue_b(core);
    }
}

impl Port for AccessPort {
    fn profile(&self) -> Profile {
        Profile { leg: "Coincident", beyond: Beyond::Terminals }
    }

    fn receive(&mut self, core: &mut Core, from: Tei, message: &[u8]) -> Result<(), Error> {
        let message = Message::decode(message)?;
        if (message.call_reference, message.message_type)
            != (CallReference::Dummy, MessageType::Facility)
        {
            return Err(Error::UnexpectedMessage);
        }
        for component in components::read(&message) {
            let stray = self.take(core, from, component).err();
            if let Some(reject) = stray.and_then(|it| it.answer(&mut core.clock, false)) {
                self.send(core, from, reject);
            }
        }
        self.follow_up(core);
        Ok(())
    }

    fn hear(&mut self, core: &mut Core, request: RequestId, side: Side, word: Word) {
        match side {
            Side::A => self.run_a(core, request, Trigger::Word(word)),
            Side::B => self.hear_b(core, request, word),
        }
        self.follow_up(core);
    }

    fn completion_fared(
        &mut self,
        core: &mut Core,
        request: RequestId,
        side: Side,
        event: CallEvent,
    ) {
        match side {
            Side::A => self.call_of_a_fared(core, request, event),
            Side::B => self.call_to_b_fared(core, request, event),
        }
        self.follow_up(core);
    }

    fn expire(&mut self, core: &mut Core, expiry: Expiry) {
        if let Some(trigger) = expiry.of() {
            self.run_a(core, RequestId::owning(expiry.owner), trigger);
        } else if let Some(trigger) = expiry.of() {
            self.run_b(core, RequestId::owning(expiry.owner), trigger);
        } else if let Some(trigger) = expiry.of() {
            self.run_retained(core, |it| u64::from(it.linkage.0) == expiry.owner.key, trigger);
        }
        self.follow_up(core);
    }

    fn call_arrived(
        &mut self,
        core: &mut Core,
        call: &mut Call,
        setup: &[u8],
    ) -> Result<Reply, Error> {
        let setup = super::read_setup(setup)?;
        call.info = CallInfo::from_elements(setup.elements);
        call.info.restricted |= self.config.restricted;
        let recall = components::invokes(&setup).find_map(|(id, operation)| match operation {
            Operation::CcbsCall(reference) => Some((id, reference)),
            _ => None,
        });
        let reply = recall.map(|(id, reference)| self.accept_recall(core, call, id, reference));
        let reply = reply.unwrap_or_default();
        self.calls += u32::from(reply.refusal.is_none());
        self.follow_up(core);
        Ok(reply)
    }

    fn call_routed(&mut self, core: &mut Core, call: &Call, word: Option<Word>) -> Reply {
        let reply = self.admit(core, call, word);
        if reply.refusal.is_none() {
            self.calls += 1;
            call.request.into_iter().for_each(|it| self.queue_b.note_offered(it));
        }
        reply
    }

    fn read_progress(
        &self,
        call: &mut Call,
        message: &[u8],
    ) -> Result<Option<Progress<'static>>, Error> {
        super::read_progress(call, message)
    }

    fn call_progressed(
        &mut self,
        core: &mut Core,
        call: &Call,
        progress: Option<Progress>,
        _: Option<&[u8]>,
    ) -> Option<Word> {
        self.availability(core, call, call.occasion(progress?)?)
    }

    fn call_heard(&mut self, core: &mut Core, call: &Call, word: Word) -> Additions {
        self.retain(core, call, word)
    }

    fn call_answered(&mut self, core: &mut Core, call: &Call) {
        self.run_retained(
            core,
            |it| it.ringing == Some(call.id),
            Trigger::Event(RetentionEvent::CallAnswered),
        );
    }

    fn call_left(&mut self, core: &mut Core, call: &Call, side: Side) {
        self.calls = self.calls.saturating_sub(1);
        if side == Side::A {
            self.run_retained(
                core,
                |it| it.ringing == Some(call.id),
                Trigger::Event(RetentionEvent::CallCleared),
            );
        }
        self.release_channel(core, call, side);
        self.offer_to_queue_a(core, NetworkAEvent::AMayBeFree);
        self.follow_up(core);
    }

    fn link_lost(&mut self, core: &mut Core) {
        self.withdraw(core);
    }

    fn withdraw(&mut self, core: &mut Core) {
        self.run_retained(core, |_| true, Trigger::Event(RetentionEvent::Withdrawn));
        self.offer_to_queue_a(core, NetworkAEvent::Withdrawn);
        self.offer_to_queue_b(core, NetworkBEvent::Withdrawn);
    }

    fn count(&self, usage: &mut Usage) {
        usage.references += self.retained.len() + self.queue_a.len();
        usage.reservations += usize::from(self.queue_b.reserved_for().is_some());
    }
}
