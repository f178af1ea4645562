//! The signalling connections under the requests.

use std::time::Instant;

use ringback_protocols::dss1::dss1_signals::Private as Signals;
use ringback_protocols::dss1::q931::{CallReference, Element, Location, Message, MessageType};
use ringback_protocols::dss1::transport::{Connection, ConnectionEvent, ConnectionHandler};
use ringback_protocols::interworking::words::Occurrence;
use ringback_runtime::driver::{Context, Instance};
use ringback_runtime::layout::List;
use ringback_runtime::machine::Input;
use ringback_runtime::signal::{Received, Role, Stray};
use serde::{Deserialize, Serialize};

use super::super::connections::Reference;
use super::super::{read_built, strays};
use super::TPort;
use crate::exchange::Core;
use crate::exchange::legs::Cause;
use crate::{Additions, Clock, Error, RequestId, components};

#[derive(Serialize, Deserialize)]
pub(super) struct Entry {
    machine: Instance<Connection>,
    request: Option<RequestId>,
    /// What its RELEASE says, each time.
    clearing: Additions,
}

/// What a transition leaves for the request on the connection.
#[derive(Default)]
pub(super) struct Outcome {
    request: Option<RequestId>,
    delivers: bool,
    is_cleared: bool,
}

impl TPort {
    pub(super) fn attach(&mut self, reference: Reference, request: RequestId) {
        if let Some(entry) = self.connections.get_mut(reference) {
            entry.request = Some(request);
        }
    }

    /// Has a connection send a message that was built with the dummy call reference.
    pub(super) fn submit(&mut self, core: &mut Core, on: Reference, message: &[u8]) {
        if let Some(input) = Input::signal(Received::content(&read_built(message))) {
            self.run_connection(core, on, input);
        }
    }

    pub(super) fn reject(&mut self, core: &mut Core, on: Reference, stray: Stray) {
        let reject = strays::reject(stray, &mut core.clock, false);
        if let Some(reject) = reject.filter(|_| self.connections.is_open(on)) {
            self.submit(core, on, &reject);
        }
    }

    pub(super) fn receive_on_connection(
        &mut self,
        core: &mut Core,
        message: &Message,
    ) -> Result<(), Error> {
        let reference = Reference::of(message)?;
        let opens_ours = reference.is_ours && message.message_type == MessageType::Register;
        let input = Input::signal(Received::content(message)).filter(|_| !opens_ours);
        let is_new = !self.connections.is_open(reference);
        let outcome = self.run_connection(core, reference, input.ok_or(Error::UnexpectedMessage)?);
        if is_new && self.connections.is_open(reference) {
            self.registered(core, reference, message);
        }
        if let Some(request) = outcome.request.filter(|_| outcome.delivers) {
            components::for_each::<Signals>(message, |component| {
                if let Err(stray) = self.take(core, request, component) {
                    self.reject(core, reference, stray);
                }
            });
        }
        self.report(core, outcome);
        Ok(())
    }

    pub(super) fn lose_connections(&mut self, core: &mut Core) {
        for reference in self.connections.references() {
            let lost = Input::event(ConnectionEvent::LinkLost);
            let outcome = self.run_connection(core, reference, lost);
            self.report(core, outcome);
        }
    }

    fn report(&mut self, core: &mut Core, outcome: Outcome) {
        if let Some(request) = outcome.request.filter(|_| outcome.is_cleared) {
            self.run(core, request, Cause::Occurrence(Occurrence::Cleared));
        }
    }

    pub(super) fn run_connection(
        &mut self,
        core: &mut Core,
        reference: Reference,
        input: Input<Connection>,
    ) -> Outcome {
        let entry = self.connections.remove(reference).unwrap_or_else(|| Entry {
            machine: Instance::new(self.id.owner(reference.key())),
            request: None,
            clearing: Additions::default(),
        });
        let contents = input.received.content.map(|message| message.elements).unwrap_or_default();
        let outcome = Outcome { request: entry.request, ..Outcome::default() };
        let mut transition = Transition { port: self, core, reference, entry, contents, outcome };
        let machine = transition.entry.machine.run(input, &mut transition);
        let Transition { entry, outcome, .. } = transition;
        if !machine.is_idle() {
            self.connections.insert(reference, Entry { machine, ..entry });
        }
        outcome
    }
}

struct Transition<'t, 'a> {
    port: &'t TPort,
    core: &'t mut Core,
    reference: Reference,
    entry: Entry,
    /// The elements of the message that is being handled.
    contents: List<'a, Element<'a>>,
    outcome: Outcome,
}

impl Context<Connection> for Transition<'_, '_> {
    type Time = Instant;

    fn clock(&mut self) -> &mut Clock {
        &mut self.core.clock
    }

    fn send(&mut self, message: Vec<u8>, _: Role) {
        self.core.transmit(self.port.id.into(), message);
    }
}

impl ConnectionHandler for Transition<'_, '_> {
    fn deliver(&mut self) {
        self.outcome.delivers = true;
    }

    fn report_cleared(&mut self) {
        self.outcome.is_cleared = true;
    }

    fn keep_clearing(&mut self) {
        self.entry.request = None;
        self.entry.clearing = Additions::of(self.contents);
    }

    fn reference(&self) -> Option<CallReference> {
        Some(self.port.connections.call_reference(self.reference))
    }

    fn location(&self) -> Option<Location> {
        Some(self.port.location())
    }

    fn contents(&self) -> Option<List<'_, Element<'_>>> {
        Some(self.contents)
    }

    fn clearing(&self) -> Option<List<'_, Element<'_>>> {
        Some(self.entry.clearing.elements())
    }
}
