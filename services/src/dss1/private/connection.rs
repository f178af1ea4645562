//! The signalling connections under the requests.

use ringback_protocols::dss1::dss1_components::{Component, Operation, OperationError};
use ringback_protocols::dss1::private_network::{RequestingEvent, ServingEvent};
use ringback_protocols::dss1::q931::{self, CauseValue, Location, MessageType};
use ringback_protocols::dss1::transport::{
    Connection, ConnectionAction as Action, ConnectionEvent as Event, ConnectionMessage as Message,
};
use ringback_runtime::machine::{Nothing, Trigger};

use super::super::components::{self, InvokeId};
use super::super::connections::{self, Reference};
use super::{TPort, TSide};
use crate::engine::{Clock, Effect, Instance, Procedure};
use crate::exchange::Core;
use crate::{Error, RequestId};

#[derive(Clone, Copy)]
pub(super) struct Entry {
    machine: Instance<Connection>,
    request: Option<RequestId>,
    /// What its RELEASE says, each time.
    cause: CauseValue,
    error: Option<(InvokeId, OperationError<'static>)>,
}

/// What a transition leaves for the request on the connection.
#[derive(Default)]
pub(super) struct Aftermath {
    request: Option<RequestId>,
    delivers: bool,
    is_cleared: bool,
}

impl TPort {
    pub(super) fn open(
        &mut self,
        core: &mut Core,
        reference: Reference,
        request: RequestId,
        first: Component,
    ) {
        self.run_connection(core, reference, Trigger::Event(Event::Open), Some(first));
        self.attach(reference, request);
    }

    pub(super) fn attach(&mut self, reference: Reference, request: RequestId) {
        if let Some(entry) = self.connections.get_mut(reference) {
            entry.request = Some(request);
        }
    }

    /// Does nothing on a connection that has gone.
    pub(super) fn send(&self, core: &mut Core, on: Option<Reference>, component: Component) {
        if let Some(on) = on.filter(|it| self.connections.is_open(*it)) {
            self.transmit(core, on, MessageType::Facility, None, Some(component));
        }
    }

    pub(super) fn invoke(&mut self, core: &mut Core, on: Option<Reference>, operation: Operation) {
        let id = self.invoker.next();
        self.send(core, on, components::invoke(id, operation));
    }

    /// Does nothing on a connection that has gone.
    pub(super) fn release(
        &mut self,
        core: &mut Core,
        on: Option<Reference>,
        cause: CauseValue,
        error: Option<(InvokeId, OperationError<'static>)>,
    ) {
        if let Some((on, entry)) = on.and_then(|it| Some((it, self.connections.get_mut(it)?))) {
            *entry = Entry { request: None, cause, error, ..*entry };
            self.run_connection(core, on, Trigger::Event(Event::Close), None);
        }
    }

    pub(super) fn receive_on_connection(
        &mut self,
        core: &mut Core,
        message: &q931::Message,
    ) -> Result<(), Error> {
        let reference = Reference::of(message)?;
        let event = match message.message_type {
            MessageType::Register if !reference.is_ours => Event::Register,
            MessageType::Facility => Event::Facility,
            MessageType::Release => Event::Release,
            MessageType::ReleaseComplete => Event::ReleaseComplete,
            _ => return Err(Error::UnexpectedMessage),
        };
        let is_new = !self.connections.is_open(reference);
        let aftermath = self.run_connection(core, reference, Trigger::Event(event), None);
        if is_new && self.connections.is_open(reference) {
            self.registered(core, reference, components::read(message).next());
        }
        if let Some(request) = aftermath.request.filter(|_| aftermath.delivers) {
            for component in components::read(message) {
                let stray = self.take(core, request, component).err();
                if let Some(reject) = stray.and_then(|it| it.answer(&mut core.clock, false)) {
                    self.send(core, Some(reference), reject);
                }
            }
        }
        self.report(core, aftermath);
        Ok(())
    }

    pub(super) fn lose_connections(&mut self, core: &mut Core) {
        for reference in self.connections.references() {
            let aftermath =
                self.run_connection(core, reference, Trigger::Event(Event::LinkLost), None);
            self.report(core, aftermath);
        }
    }

    fn report(&mut self, core: &mut Core, aftermath: Aftermath) {
        if let Some(request) = aftermath.request.filter(|_| aftermath.is_cleared) {
            self.notify(core, request, (RequestingEvent::Cleared, ServingEvent::Cleared));
        }
    }

    /// `first` is the component for a REGISTER message.
    pub(super) fn run_connection(
        &mut self,
        core: &mut Core,
        reference: Reference,
        trigger: Trigger<Connection>,
        first: Option<Component>,
    ) -> Aftermath {
        let known = self.connections.get_mut(reference).copied();
        let machine = Instance::new(self.id.owner(reference.key()));
        let entry = known.unwrap_or(Entry {
            machine,
            request: None,
            cause: CauseValue::NormalCallClearing,
            error: None,
        });
        let aftermath = Aftermath { request: entry.request, ..Aftermath::default() };
        let mut procedure = Connecting { port: self, core, reference, entry, first, aftermath };
        let machine = entry.machine.run(trigger, &mut procedure);
        let aftermath = procedure.aftermath;
        if machine.is_idle() {
            self.connections.remove(reference);
        } else {
            self.connections.insert(reference, Entry { machine, ..entry });
        }
        aftermath
    }

    fn transmit(
        &self,
        core: &mut Core,
        on: Reference,
        kind: MessageType,
        cause: Option<CauseValue>,
        component: Option<Component>,
    ) {
        let location = match self.config.side {
            TSide::Public => Location::LocalPublicNetwork,
            TSide::Private => Location::LocalPrivateNetwork,
        };
        let cause = cause.map(|value| connections::cause(location, value));
        let elements = cause.into_iter().chain(component.as_ref().map(components::facility));
        self.connections.transmit(core, (self.id, on), kind, elements);
    }
}

struct Connecting<'p> {
    port: &'p TPort,
    core: &'p mut Core,
    reference: Reference,
    entry: Entry,
    first: Option<Component<'p>>,
    aftermath: Aftermath,
}

impl Procedure for Connecting<'_> {
    type Machine = Connection;

    fn clock(&mut self) -> &mut Clock {
        &mut self.core.clock
    }

    fn holds(&self, guard: Nothing) -> bool {
        match guard {}
    }

    fn apply(&mut self, effect: Effect<Connection>) {
        let (kind, cause, component) = match effect {
            Effect::Do(Action::Deliver) => return self.aftermath.delivers = true,
            Effect::Do(Action::ReportCleared) => return self.aftermath.is_cleared = true,
            Effect::Send(Message::Register) => (MessageType::Register, None, self.first),
            Effect::Send(Message::Release) => {
                let error = self.entry.error.map(|(id, error)| components::error(id, error));
                (MessageType::Release, Some(self.entry.cause), error)
            }
            Effect::Send(Message::ReleaseComplete) => (MessageType::ReleaseComplete, None, None),
            Effect::Send(Message::ReleaseCompleteInvalidCallReference) => {
                (MessageType::ReleaseComplete, Some(CauseValue::InvalidCallReference), None)
            }
        };
        self.port.transmit(self.core, self.reference, kind, cause, component);
    }
}
