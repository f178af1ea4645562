//! A terminal at a coincident S and T reference point, as user A and as user B.

mod interrogation;
mod notice;
mod user_a;

use std::collections::VecDeque;
use std::fmt;
use std::io::{Read, Write};
use std::time::{Duration, Instant};

use ringback_protocols::dss1::dss1_signals::Access as Signals;
use ringback_protocols::dss1::embedded_q931_types::Q931InformationElement;
use ringback_protocols::dss1::q931::{CallReference, Message};
use ringback_protocols::dss1::user::{Interrogation, User, UserA, UserHandler};
use ringback_runtime::Decode;
use ringback_runtime::driver::saved::Format;
use ringback_runtime::driver::{Context, Instance, MachineId, Owner};
use ringback_runtime::machine::{Input, Record};
use ringback_runtime::rose::Definition;
use ringback_runtime::signal::{Component, Invoke, Role, Stray};

pub use notice::{Failure, Outstanding, TerminalNotice};

use super::{addresses, strays};
use crate::components::{self, Invoker};
use crate::counting::Serials;
use crate::{
    Additions, BasicService, CallLinkageId, Clock, Error, Party, SaveError, Service, Tei, Timers,
    Usage,
};

const FORMAT: Format = Format::new("terminal", 1);

/// Call completion in one terminal.
///
/// Give it every layer 3 message that the terminal receives, what its user asks for, and the time
/// when [`poll_timeout`](Self::poll_timeout) is due. After any of those, drain
/// [`poll_transmit`](Self::poll_transmit) and [`poll_notice`](Self::poll_notice).
pub struct Terminal {
    services: Vec<BasicService>,
    is_busy: bool,
    clock: Clock,
    invoker: Invoker,
    instances: Serials,
    requests: Vec<user_a::Entry>,
    questions: Vec<interrogation::Question>,
    transmits: VecDeque<Vec<u8>>,
    notices: VecDeque<TerminalNotice>,
}

/// What the SETUP message that accepts a recall is made from.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Recall {
    /// That of the original call. The message must have its bearer capability.
    pub service: BasicService,
    /// User B. The message need not say so.
    pub called: Party,
    /// For the message.
    pub additions: Additions,
}

impl Terminal {
    /// A terminal that can make and take calls for these `services`.
    pub fn new(services: impl IntoIterator<Item = BasicService>, timers: Timers) -> Self {
        Self {
            services: services.into_iter().collect(),
            is_busy: false,
            clock: Clock::new(timers),
            invoker: Invoker::default(),
            instances: Serials::default(),
            requests: Vec::new(),
            questions: Vec::new(),
            transmits: VecDeque::new(),
            notices: VecDeque::new(),
        }
    }

    /// Sets what it answers when the network asks for its status.
    pub fn set_busy(&mut self, is_busy: bool) {
        self.is_busy = is_busy;
    }

    /// Takes a Q.931 message that was sent `to` this terminal's TEI or the broadcast one.
    ///
    /// In a message of a call, it passes over what is not about call completion.
    pub fn handle_message(&mut self, now: Instant, to: Tei, message: &[u8]) -> Result<(), Error> {
        let message = Message::decode(message)?;
        self.clock.advance(now);
        components::for_each::<Signals>(&message, |component| {
            let stray = component.and_then(|component| self.take(component, &message)).err();
            if let Some(stray) = stray.filter(|_| message.call_reference == CallReference::Dummy) {
                self.transmits.extend(strays::reject(stray, &mut self.clock, to == Tei::BROADCAST));
            }
        });
        Ok(())
    }

    /// Acts on every timer that has run out by `now`.
    pub fn handle_timeout(&mut self, now: Instant) {
        self.clock.advance(now);
        while let Some(expiry) = self.clock.pop_expired() {
            self.expire_request(expiry);
            self.expire_question(expiry);
        }
    }

    /// The next Q.931 message to send.
    pub fn poll_transmit(&mut self) -> Option<Vec<u8>> {
        self.transmits.pop_front()
    }

    /// The next notice.
    pub fn poll_notice(&mut self) -> Option<TerminalNotice> {
        self.notices
            .pop_front()
            .or_else(|| self.clock.poll_send_error().map(TerminalNotice::Unsent))
    }

    /// When to call [`handle_timeout`](Self::handle_timeout).
    pub fn poll_timeout(&self) -> Option<Instant> {
        self.clock.next_deadline()
    }

    /// Starts or stops keeping transitions for [`poll_transition`](Self::poll_transition).
    pub fn set_observed(&mut self, is_observed: bool) {
        self.clock.set_observed(is_observed);
    }

    /// The next row that a table took, or trigger that one refused.
    pub fn poll_transition(&mut self) -> Option<Record> {
        self.clock.poll_transition()
    }

    /// What it holds.
    pub fn usage(&self) -> Usage {
        let references = self.requests.iter().filter(|entry| entry.reference.is_some()).count();
        Usage {
            requests: self.requests.len(),
            references,
            timers: self.clock.running_timers(),
            ..Usage::default()
        }
    }

    /// Writes its requests, its interrogations and their timers. Drain the messages and the notices
    /// first.
    pub fn save(&self, now: Instant, to: impl Write) -> Result<(), SaveError> {
        if !(self.transmits.is_empty() && self.notices.is_empty()) {
            return Err(SaveError::Undrained);
        }
        let Self { is_busy, invoker, instances, requests, questions, clock, .. } = self;
        FORMAT.write(&(is_busy, invoker, instances, requests, questions, clock.save(now)), to)
    }

    /// Takes up what was [saved](Self::save), in a terminal that holds nothing. Each timer goes on
    /// with the time that it had left, less the time `away`. On an error, nothing changes.
    pub fn restore(
        &mut self,
        now: Instant,
        away: Duration,
        from: impl Read,
    ) -> Result<(), SaveError> {
        let (is_busy, invoker, instances, requests, questions, timers) = FORMAT.read(from)?;
        if !self.usage().is_empty() {
            return Err(SaveError::InUse);
        }
        let machines = [MachineId::of::<UserA>(), MachineId::of::<Interrogation>()];
        self.clock.restore(timers, now, away, &machines)?;
        self.is_busy = is_busy;
        self.invoker = invoker;
        self.instances = instances;
        self.requests = requests;
        self.questions = questions;
        Ok(())
    }

    fn take<'a>(
        &mut self,
        component: Component<'a, Signals>,
        message: &Message<'a>,
    ) -> Result<(), Stray> {
        let Some(invoke) = component.invoke() else {
            return (self.request_answered(component))
                .or_else(|| self.question_answered(component))
                .unwrap_or(Err(component.unexpected()));
        };
        match Input::<User>::signal(component.received().within(message)) {
            Some(input) => Instance::decide(input, &mut Invoked { terminal: self, invoke }),
            None => self.request_invoked(&component).ok_or(component.unexpected())?,
        }
        Ok(())
    }

    fn offers(&self, service: &BasicService) -> bool {
        self.services.iter().any(|own| own.accepts(service))
    }

    fn new_owner(&mut self) -> Owner {
        Owner { key: self.instances.next(), ..Owner::default() }
    }
}

impl fmt::Debug for Terminal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Terminal").field("usage", &self.usage()).finish_non_exhaustive()
    }
}

/// An invoke that concerns none of the terminal's requests.
struct Invoked<'t> {
    terminal: &'t mut Terminal,
    invoke: Invoke,
}

impl Context<User> for Invoked<'_> {
    type Time = Instant;

    fn clock(&mut self) -> &mut Clock {
        &mut self.terminal.clock
    }

    fn answer(&mut self, _: &[&'static Definition]) -> Option<Invoke> {
        Some(self.invoke)
    }

    fn send(&mut self, message: Vec<u8>, _: Role) {
        self.terminal.transmits.push_back(message);
    }
}

impl UserHandler for Invoked<'_> {
    fn compatible(&self, service: Q931InformationElement) -> bool {
        self.terminal.offers(&addresses::read_service(service))
    }

    fn busy(&self) -> bool {
        self.terminal.is_busy
    }

    fn report_offer(&mut self, linkage: CallLinkageId) {
        self.terminal
            .notices
            .push_back(TerminalNotice::Offered { linkage, service: Service::Ccbs });
    }

    fn report_ccnr_offer(&mut self, linkage: CallLinkageId) {
        self.terminal
            .notices
            .push_back(TerminalNotice::Offered { linkage, service: Service::Ccnr });
    }

    fn report_offer_withdrawn(&mut self, linkage: CallLinkageId) {
        self.terminal.notices.push_back(TerminalNotice::OfferWithdrawn { linkage });
    }
}
