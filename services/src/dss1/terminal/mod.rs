//! A terminal at a coincident S and T reference point, as user A and as user B.

mod interrogation;
mod notice;
mod user_a;

use std::collections::VecDeque;
use std::fmt;
use std::time::Instant;

use ringback_protocols::dss1::dss1_components::{Component, Operation, OperationResult};
use ringback_protocols::dss1::q931::{CallReference, Message, MessageType};
use ringback_protocols::dss1::status_request_procedure::StatusResult;
use ringback_protocols::dss1::user::{User, UserAction, UserEvent, UserGuard, UserMessage};
use ringback_runtime::Decode;
use ringback_runtime::machine::{Record, Trigger};

pub use notice::{Failure, Outstanding, TerminalNotice};

use super::addresses;
use super::components::{self, Incoming, InvokeId, Invoker, Stray};
use crate::engine::{Clock, Effect, Owner, Procedure};
use crate::{Additions, BasicService, CallLinkageId, Error, Party, Service, Tei, Timers, Usage};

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
    instances: u64,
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
            instances: 0,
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
        for component in components::read(&message) {
            let stray = self.take(component, &message).err();
            let stray = stray.filter(|_| message.call_reference == CallReference::Dummy);
            if let Some(reject) =
                stray.and_then(|it| it.answer(&mut self.clock, to == Tei::BROADCAST))
            {
                self.send(reject);
            }
        }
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
        self.notices.pop_front()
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
        self.clock.poll_record()
    }

    /// What it holds.
    pub fn usage(&self) -> Usage {
        let references = self.requests.iter().filter(|it| it.reference.is_some()).count();
        Usage {
            requests: self.requests.len(),
            references,
            timers: self.clock.running(),
            ..Usage::default()
        }
    }

    fn take(&mut self, component: Incoming, message: &Message) -> Result<(), Stray> {
        let (id, operation) = match component {
            Incoming::Invoke(id, operation) => (id, operation),
            Incoming::Answer(id, answer) => {
                return (self.request_answered(id, answer))
                    .or_else(|| self.question_answered(id, answer))
                    .unwrap_or(Err(answer.unasked(id)));
            }
            Incoming::Stray(stray) => return Err(stray),
        };
        let (event, linkage, is_compatible) = match operation {
            Operation::CallInfoRetain(linkage) => (UserEvent::CallInfoRetain, linkage, true),
            Operation::EraseCallLinkageId(linkage) => {
                (UserEvent::EraseCallLinkageId, linkage, true)
            }
            Operation::StatusRequest(it) => {
                let service = addresses::read_service(it.q931_information_element);
                (UserEvent::StatusRequest, CallLinkageId(0), self.offers(&service))
            }
            _ => return self.request_invoked(id, operation),
        };
        let is_alerting = message.message_type == MessageType::Alerting;
        let service = if is_alerting { Service::Ccnr } else { Service::Ccbs };
        Responding { terminal: self, id, linkage, service, is_compatible }
            .decide(Trigger::Event(event));
        Ok(())
    }

    fn offers(&self, service: &BasicService) -> bool {
        self.services.iter().any(|own| own.accepts(service))
    }

    fn send(&mut self, component: Component) {
        self.transmits.extend(components::connectionless(component, None));
    }

    fn new_owner(&mut self) -> Owner {
        self.instances += 1;
        Owner { key: self.instances, ..Owner::default() }
    }
}

impl fmt::Debug for Terminal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Terminal").field("usage", &self.usage()).finish_non_exhaustive()
    }
}

/// An invoke that concerns none of the terminal's requests.
struct Responding<'p> {
    terminal: &'p mut Terminal,
    id: InvokeId,
    linkage: CallLinkageId,
    service: Service,
    is_compatible: bool,
}

impl Procedure for Responding<'_> {
    type Machine = User;

    fn clock(&mut self) -> &mut Clock {
        &mut self.terminal.clock
    }

    fn holds(&self, guard: UserGuard) -> bool {
        match guard {
            UserGuard::Compatible => self.is_compatible,
            UserGuard::Busy => self.terminal.is_busy,
        }
    }

    fn apply(&mut self, effect: Effect<User>) {
        let Self { linkage, service, .. } = *self;
        match effect {
            Effect::Do(action) => self.terminal.notices.push_back(match action {
                UserAction::ReportOffer => TerminalNotice::Offered { linkage, service },
                UserAction::ReportOfferWithdrawn => TerminalNotice::OfferWithdrawn { linkage },
            }),
            Effect::Send(message) => {
                let status = OperationResult::StatusRequest(match message {
                    UserMessage::ResultIncompatible => StatusResult::Incompatible,
                    UserMessage::ResultCompatibleAndBusy => StatusResult::CompatibleAndBusy,
                    UserMessage::ResultCompatibleAndFree => StatusResult::CompatibleAndFree,
                });
                self.terminal.send(components::result(self.id, Some(status)));
            }
        }
    }
}
