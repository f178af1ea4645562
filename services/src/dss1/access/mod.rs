//! The network at a coincident S and T reference point, for user A and user B alike.

mod call_to_b;
mod channel_release;
mod interrogation;
mod network_a;
mod network_b;
mod retention;

use ringback_protocols::dss1::dss1_signals::Access as Signals;
use ringback_protocols::dss1::network_a::{NetworkAEvent, QUEUE_A, RetentionEvent};
use ringback_protocols::dss1::network_b::{NetworkBEvent, QUEUE_B};
use ringback_protocols::dss1::q931::{
    CallReference, CalledPartyNumber, Message, MessageType, TransferCapability,
};
use ringback_protocols::interworking::legs::COINCIDENT;
use ringback_protocols::interworking::words::{Occurrence, Word};
use ringback_runtime::Decode;
use ringback_runtime::driver::{Expiry, saved};
use ringback_runtime::machine::Input;
use ringback_runtime::signal::{Component, Invoke, Stray};
use serde::{Deserialize, Serialize};

use super::strays;
use crate::components::{self, Invoker};
use crate::exchange::Core;
use crate::exchange::port::{Call, NameLeg, Neighbour, Port, Profile, Reply, Side};
use crate::exchange::requests::Requests;
use crate::saved::{ensure, plain};
use crate::{
    Additions, CallInfo, Clock, Error, Exchange, LegStatus, Number, Party, PortId, Progress,
    RecallMode, RequestId, SaveError, Tei, Usage,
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
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
struct TerminalInvoke {
    tei: Tei,
    #[serde(with = "plain")]
    invoke: Invoke,
}

/// The first identifier after `last` that is not `taken`.
fn next_identifier(last: &mut u8, taken: impl Fn(u8) -> bool) -> u8 {
    let mut candidates = (1..=IDENTIFIERS).map(|step| last.wrapping_add(step) % IDENTIFIERS);
    *last = candidates.find(|candidate| !taken(*candidate)).unwrap_or(*last);
    *last
}

/// Whether a queue whose requests have these `numbers` is full for `own` (EN 300 359-1 3.1).
/// However many numbers an access has, its queue never outgrows the CCBS references.
fn is_full<'n>(
    numbers: impl ExactSizeIterator<Item = Option<&'n str>>,
    own: Option<&str>,
    limit: u8,
) -> bool {
    numbers.len() >= IDENTIFIERS.into()
        || numbers.filter(|number| *number == own).count() >= limit.into()
}

impl AccessPort {
    fn free_channels(&self) -> u32 {
        u32::from(self.config.channels).saturating_sub(self.calls)
    }

    /// Sends an invoke to every terminal.
    fn announce(&self, core: &mut Core, message: Vec<u8>) {
        let tei = if self.config.bus { Tei::BROADCAST } else { Tei::default() };
        core.transmit(self.id.terminal(tei), message);
    }

    /// The number that tells the terminals of a bus whom such an invoke is for.
    fn addressee<'p>(&self, user: &'p Party) -> Option<CalledPartyNumber<'p>> {
        user.number.as_ref().filter(|_| self.config.bus).map(Number::as_called)
    }

    fn take(
        &mut self,
        core: &mut Core,
        tei: Tei,
        component: Component<Signals>,
    ) -> Result<(), Stray> {
        let Some(invoke) = component.invoke() else {
            return (self.status_of_a(core, component))
                .or_else(|| self.status_of_b(core, component))
                .unwrap_or(Err(component.unexpected()));
        };
        let asked = TerminalInvoke { tei, invoke };
        if self.take_for_a(core, asked, &component).is_none() {
            let input = Input::signal(component.received()).ok_or(component.unexpected())?;
            self.interrogate(core, asked, input);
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
        Profile { leg: &COINCIDENT, neighbour: Neighbour::Terminals }
    }

    fn receive(&mut self, core: &mut Core, from: Tei, message: &[u8]) -> Result<(), Error> {
        let message = Message::decode(message)?;
        if (message.call_reference, message.message_type)
            != (CallReference::Dummy, MessageType::Facility)
        {
            return Err(Error::UnexpectedMessage);
        }
        components::for_each::<Signals>(&message, |component| {
            let stray = component.and_then(|component| self.take(core, from, component)).err();
            if let Some(reject) = stray.and_then(|own| strays::reject(own, &mut core.clock, false))
            {
                core.transmit(self.id.terminal(from), reject);
            }
        });
        self.follow_up(core);
        Ok(())
    }

    fn hear(&mut self, core: &mut Core, request: RequestId, side: Side, word: Word) {
        match side {
            Side::A => self.run_a(core, request, Input::word(word)),
            Side::B => self.hear_b(core, request, word),
        }
        self.follow_up(core);
    }

    fn notify(&mut self, core: &mut Core, request: RequestId, side: Side, news: Occurrence) {
        if let (Side::A, Some(input)) = (side, Input::shared(news)) {
            self.run_a(core, request, input);
        } else if let (Side::B, Some(input)) = (side, Input::shared(news)) {
            self.run_b(core, request, input);
        }
        self.follow_up(core);
    }

    fn expire(&mut self, core: &mut Core, expiry: Expiry) {
        if let Some(timer) = expiry.of() {
            self.run_a(core, RequestId::owning(expiry.owner), timer.into());
        } else if let Some(timer) = expiry.of() {
            self.run_b(core, RequestId::owning(expiry.owner), timer.into());
        } else if let Some(timer) = expiry.of() {
            let key = expiry.owner.key;
            self.run_retained(core, |own| u64::from(own.linkage.0) == key, timer.into());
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
        let recall = |component: Result<_, _>| self.accept_recall(core, call, &component.ok()?);
        let reply = components::find_map::<Signals, _>(&setup, recall).unwrap_or_default();
        self.calls = self.calls.saturating_add(reply.refusal.is_none().into());
        self.follow_up(core);
        Ok(reply)
    }

    fn call_routed(&mut self, core: &mut Core, call: &Call, word: Option<Word>) -> Reply {
        let reply = self.admit(core, call, word);
        if reply.refusal.is_none() {
            self.calls = self.calls.saturating_add(1);
            if let Some(request) = call.request {
                self.queue_b.note_offered(request);
            }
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
            |own| own.ringing == Some(call.id),
            Input::event(RetentionEvent::CallAnswered),
        );
    }

    fn call_left(&mut self, core: &mut Core, call: &Call, side: Side) {
        self.calls = self.calls.saturating_sub(1);
        if side == Side::A {
            self.run_retained(
                core,
                |own| own.ringing == Some(call.id),
                Input::event(RetentionEvent::CallCleared),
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
        self.run_retained(core, |_| true, Input::event(RetentionEvent::Withdrawn));
        self.offer_to_queue_a(core, NetworkAEvent::Withdrawn);
        self.offer_to_queue_b(core, NetworkBEvent::Withdrawn);
    }

    fn count(&self, usage: &mut Usage) {
        usage.references += self.retained.len() + self.queue_a.len();
        usage.reservations += usize::from(self.queue_b.reserved_for().is_some());
    }

    fn status(&self, clock: &Clock, request: RequestId, side: Side) -> Option<LegStatus> {
        Some(match side {
            Side::A => LegStatus::of(self.queue_a.machine(request)?, self.id, clock),
            Side::B => LegStatus::of(self.queue_b.machine(request)?, self.id, clock),
        })
    }

    fn save(&self) -> Result<Vec<u8>, SaveError> {
        saved::to_octets(&(self.calls, &self.invoker, &self.retained, &self.queue_a, &self.queue_b))
    }

    fn restored(&self, state: &[u8], _: &Requests) -> Result<Box<dyn Port>, SaveError> {
        let (calls, invoker, retained, queue_a, queue_b) = saved::from_octets(state)?;
        let (id, config) = (self.id, self.config.clone());
        Ok(Box::new(Self { id, config, calls, invoker, retained, queue_a, queue_b }))
    }

    fn check_restored(&self, name_leg: &mut NameLeg) -> Result<(), SaveError> {
        ensure(self.retained.len() <= IDENTIFIERS.into())?;
        self.queue_a.check_restored(name_leg)?;
        self.queue_b.check_restored(name_leg)
    }
}
