//! The signalling connections under the requests.

use std::collections::BTreeMap;

use ringback_protocols::dss1::dss1_components::{Component, Operation, OperationError};
use ringback_protocols::dss1::private_network::{RequestingEvent, ServingEvent};
use ringback_protocols::dss1::q931::{
    self, CallReference, CauseValue, Element, Location, LongReference, MessageType, ShortReference,
};
use ringback_protocols::dss1::transport::{
    Connection, ConnectionAction as Action, ConnectionEvent as Event, ConnectionMessage as Message,
};
use ringback_runtime::machine::{Nothing, Trigger};

use super::super::components::{self, InvokeId};
use super::{TPort, TSide};
use crate::engine::{Clock, Effect, Instance, Owner, Procedure};
use crate::exchange::Core;
use crate::{Error, RequestId};

/// A connection's call reference.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Reference {
    is_ours: bool,
    value: u16,
}

impl Reference {
    pub(super) fn owning(Owner { key, .. }: Owner) -> Self {
        Self { is_ours: key & 1 == 1, value: (key >> 1) as u16 }
    }

    fn key(self) -> u64 {
        u64::from(self.value) << 1 | u64::from(self.is_ours)
    }
}

#[derive(Default)]
pub(super) struct Connections {
    open: BTreeMap<Reference, Entry>,
    /// How many of them have a call reference of ours.
    ours: usize,
    last: u16,
}

#[derive(Clone, Copy)]
struct Entry {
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

impl Connections {
    pub(super) fn len(&self) -> usize {
        self.open.len()
    }
}

impl TPort {
    pub(super) fn free_reference(&mut self) -> Option<Reference> {
        let (range, connections) = (&self.config.call_references, &mut self.connections);
        (connections.ours < range.len()).then_some(())?;
        let after = connections.last.saturating_add(1).clamp(range.start, range.end);
        let values = (after..range.end).chain(range.start..after);
        let free = values
            .map(|value| Reference { is_ours: true, value })
            .find(|it| !connections.open.contains_key(it))?;
        connections.last = free.value;
        Some(free)
    }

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
        self.connections.open.entry(reference).and_modify(|it| it.request = Some(request));
    }

    /// Does nothing on a connection that has gone.
    pub(super) fn send(&self, core: &mut Core, on: Option<Reference>, component: Component) {
        if let Some(on) = on.filter(|it| self.connections.open.contains_key(it)) {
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
        if let Some((on, entry)) = on.and_then(|it| Some((it, self.connections.open.get_mut(&it)?)))
        {
            *entry = Entry { request: None, cause, error, ..*entry };
            self.run_connection(core, on, Trigger::Event(Event::Close), None);
        }
    }

    pub(super) fn receive_on_connection(
        &mut self,
        core: &mut Core,
        message: &q931::Message,
    ) -> Result<(), Error> {
        let reference = match message.call_reference {
            CallReference::Short(it) => {
                Reference { is_ours: it.to_originator, value: it.value.into() }
            }
            CallReference::Long(it) => Reference { is_ours: it.to_originator, value: it.value },
            CallReference::Dummy => return Err(Error::UnexpectedMessage),
        };
        let event = match message.message_type {
            MessageType::Register if !reference.is_ours => Event::Register,
            MessageType::Facility => Event::Facility,
            MessageType::Release => Event::Release,
            MessageType::ReleaseComplete => Event::ReleaseComplete,
            _ => return Err(Error::UnexpectedMessage),
        };
        let is_new = !self.connections.open.contains_key(&reference);
        let aftermath = self.run_connection(core, reference, Trigger::Event(event), None);
        if is_new && self.connections.open.contains_key(&reference) {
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
        for reference in self.connections.open.keys().copied().collect::<Vec<_>>() {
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
        let known = self.connections.open.get(&reference).copied();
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
        let connections = &mut self.connections;
        connections.ours -= usize::from(reference.is_ours && known.is_some());
        if machine.is_idle() {
            connections.open.remove(&reference);
        } else {
            connections.ours += usize::from(reference.is_ours);
            connections.open.insert(reference, Entry { machine, ..entry });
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
        let to_originator = !on.is_ours;
        let reference = match u8::try_from(on.value) {
            Ok(value) if !self.config.primary_rate => {
                CallReference::Short(ShortReference { to_originator, value })
            }
            _ => CallReference::Long(LongReference { to_originator, value: on.value }),
        };
        let cause = cause.map(|value| q931::Cause {
            coding_standard: q931::CodingStandard::Itu,
            location: match self.config.side {
                TSide::Public => Location::LocalPublicNetwork,
                TSide::Private => Location::LocalPrivateNetwork,
            },
            recommendation: None,
            value,
            ccbs_indicator: None,
            diagnostics: &[],
        });
        let elements = [cause.map(Element::Cause), component.as_ref().map(components::facility)];
        core.transmit(self.id.into(), components::message(reference, kind, elements));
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
