//! Call independent signalling connections.

use ringback_protocols::dss1::q931::{self, CauseValue, Element, Location, MessageType};
use ringback_protocols::qsig::originating::OriginatingPinxEvent;
use ringback_protocols::qsig::terminating::TerminatingPinxEvent;
use ringback_protocols::qsig::transport::{
    ConnectionBearer, ConnectionChannel, SignallingConnection,
    SignallingConnectionAction as Action, SignallingConnectionEvent as Event,
    SignallingConnectionMessage as Message, SignallingConnectionState as State,
};
use ringback_runtime::Decode;
use ringback_runtime::machine::{Nothing, Trigger};

use super::{QsigPort, apdu, opens_connection};
use crate::dss1::connections::{self, Reference};
use crate::engine::{Clock, Effect, Instance, Procedure};
use crate::exchange::Core;
use crate::{Additions, Error, PortId, RequestId, encoded};

pub(super) struct Entry {
    machine: Instance<SignallingConnection>,
    user: User,
    /// What its RELEASE says, each time.
    farewell: Additions,
}

/// Whom a connection serves.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum User {
    #[default]
    Nobody,
    Request(RequestId),
    /// It is joined to this connection of another port.
    Transit(PortId, Reference),
}

/// What a transition leaves for the connection's user.
#[derive(Default)]
pub(super) struct Aftermath {
    user: User,
    delivers: bool,
    pub(super) is_cleared: bool,
}

/// The elements of a RELEASE message.
pub(super) fn farewell(cause: CauseValue, facility: &Additions) -> Additions {
    let cause = connections::cause(Location::LocalPrivateNetwork, cause);
    Additions::of([cause].into_iter().chain(facility.elements()))
}

impl QsigPort {
    /// Sends a SETUP with `contents` after its bearer and channel, unless no reference is free.
    pub(super) fn open(
        &mut self,
        core: &mut Core,
        user: User,
        contents: &Additions,
    ) -> Option<Reference> {
        let reference = self.connections.free_reference()?;
        let event = if user == User::Nobody { Event::Notify } else { Event::Open };
        self.signal(core, Some(reference), event, contents);
        self.attach(reference, user);
        Some(reference)
    }

    pub(super) fn attach(&mut self, reference: Reference, user: User) {
        if let Some(entry) = self.connections.get_mut(reference) {
            entry.user = user;
        }
    }

    pub(super) fn user_of(&mut self, reference: Reference) -> User {
        self.connections.get_mut(reference).map(|it| it.user).unwrap_or_default()
    }

    /// Whether the peer has opened it, and it has been neither accepted nor cleared.
    pub(super) fn awaits_answer(&mut self, reference: Reference) -> bool {
        self.connections.get_mut(reference).is_some_and(|it| it.machine.state() == State::Called)
    }

    /// Does nothing without a connection.
    pub(super) fn signal(
        &mut self,
        core: &mut Core,
        on: Option<Reference>,
        event: Event,
        contents: &Additions,
    ) -> Aftermath {
        let run = |on| self.run_connection(core, on, Trigger::Event(event), contents);
        on.map(run).unwrap_or_default()
    }

    /// Does nothing on a connection that has gone.
    pub(super) fn release(&mut self, core: &mut Core, on: Option<Reference>, farewell: Additions) {
        let close = Trigger::Event(Event::Close);
        let entry = on.and_then(|it| self.connections.get_mut(it));
        if let Some(entry) = entry.filter(|it| it.machine.expects(close)) {
            entry.farewell = farewell;
            self.signal(core, on, Event::Close, &Additions::default());
        }
    }

    pub(super) fn receive_on_connection(
        &mut self,
        core: &mut Core,
        message: &q931::Message,
    ) -> Result<(), Error> {
        let reference = Reference::of(message)?;
        let event = match message.message_type {
            MessageType::Setup if !reference.is_ours && opens_connection(message) => Event::Setup,
            MessageType::CallProceeding => Event::CallProceeding,
            MessageType::Connect => Event::Connect,
            MessageType::ConnectAcknowledge => Event::ConnectAcknowledge,
            MessageType::Facility => Event::Facility,
            MessageType::Release => Event::Release,
            MessageType::ReleaseComplete => Event::ReleaseComplete,
            MessageType::Status => Event::Status,
            _ => return Err(Error::UnexpectedMessage),
        };
        let aftermath = self.signal(core, Some(reference), event, &Additions::default());
        self.report(core, reference, &aftermath, Some(message).filter(|_| aftermath.delivers));
        Ok(())
    }

    /// Something other than a message has happened to a connection.
    pub(super) fn disturb_connection(
        &mut self,
        core: &mut Core,
        reference: Reference,
        trigger: Trigger<SignallingConnection>,
    ) {
        let aftermath = self.run_connection(core, reference, trigger, &Additions::default());
        self.report(core, reference, &aftermath, None);
    }

    fn report(
        &mut self,
        core: &mut Core,
        on: Reference,
        &Aftermath { user, is_cleared, .. }: &Aftermath,
        message: Option<&q931::Message>,
    ) {
        if self.pass_through(core, on, user, message, is_cleared) {
            return;
        }
        let owner = if let User::Request(request) = user { Some(request) } else { None };
        if let Some(request) = owner.filter(|_| is_cleared) {
            self.legs.update(request, |it| it.connection = None);
        }
        for component in message.into_iter().flat_map(apdu::read) {
            // The first component of a SETUP may have given the connection its request.
            let now = if let User::Request(it) = self.user_of(on) { Some(it) } else { None };
            self.take(core, on, now.or(owner), component);
        }
        if let Some(request) = owner.filter(|_| is_cleared) {
            let events = (OriginatingPinxEvent::Cleared, TerminatingPinxEvent::Cleared);
            self.offer(core, request, events);
        } else if message.is_some_and(opens_connection) && self.user_of(on) == User::Nobody {
            let normal = farewell(CauseValue::NormalCallClearing, &Additions::default());
            self.release(core, Some(on), normal);
        }
    }

    fn run_connection(
        &mut self,
        core: &mut Core,
        reference: Reference,
        trigger: Trigger<SignallingConnection>,
        contents: &Additions,
    ) -> Aftermath {
        let mut entry = self.connections.remove(reference).unwrap_or_else(|| Entry {
            machine: Instance::new(self.id.owner(reference.key())),
            user: User::Nobody,
            farewell: Additions::default(),
        });
        let (machine, aftermath) =
            (entry.machine, Aftermath { user: entry.user, ..<_>::default() });
        let mut procedure =
            Connecting { port: self, core, reference, entry: &mut entry, contents, aftermath };
        let machine = machine.run(trigger, &mut procedure);
        let aftermath = procedure.aftermath;
        if !machine.is_idle() {
            self.connections.insert(reference, Entry { machine, ..entry });
        }
        aftermath
    }
}

struct Connecting<'p> {
    port: &'p QsigPort,
    core: &'p mut Core,
    reference: Reference,
    entry: &'p mut Entry,
    /// For a SETUP, CONNECT or FACILITY message.
    contents: &'p Additions,
    aftermath: Aftermath,
}

impl Connecting<'_> {
    fn channel(&self) -> Option<Additions> {
        let channel = encoded(&ConnectionChannel { primary_rate: self.port.config.primary_rate })?;
        Some(Additions::of([Element::ChannelIdentification(Decode::decode(&channel).ok()?)]))
    }

    fn setup(&self) -> Option<Additions> {
        let (bearer, channel) = (encoded(&ConnectionBearer)?, self.channel()?);
        let bearer = [Element::BearerCapability(Decode::decode(&bearer).ok()?)];
        Some(Additions::of(
            bearer.into_iter().chain(channel.elements()).chain(self.contents.elements()),
        ))
    }
}

impl Procedure for Connecting<'_> {
    type Machine = SignallingConnection;

    fn clock(&mut self) -> &mut Clock {
        &mut self.core.clock
    }

    fn holds(&self, guard: Nothing) -> bool {
        match guard {}
    }

    fn apply(&mut self, effect: Effect<SignallingConnection>) {
        let none = Additions::default();
        let (kind, elements) = match effect {
            Effect::Do(Action::Deliver) => return self.aftermath.delivers = true,
            Effect::Do(Action::ReportCleared) => return self.aftermath.is_cleared = true,
            Effect::Send(Message::Setup) => (MessageType::Setup, &self.setup().unwrap_or_default()),
            Effect::Send(Message::CallProceeding) => {
                (MessageType::CallProceeding, &self.channel().unwrap_or_default())
            }
            Effect::Send(Message::Connect) => (MessageType::Connect, self.contents),
            Effect::Send(Message::ConnectAcknowledge) => (MessageType::ConnectAcknowledge, &none),
            Effect::Send(Message::Facility) => (MessageType::Facility, self.contents),
            Effect::Send(Message::Release) => {
                self.entry.user = User::Nobody;
                if self.entry.farewell.is_empty() {
                    self.entry.farewell = farewell(CauseValue::NormalCallClearing, &none);
                }
                (MessageType::Release, &self.entry.farewell)
            }
            Effect::Send(Message::ReleaseComplete) => (MessageType::ReleaseComplete, &none),
            Effect::Send(Message::ReleaseCompleteInvalidCallReference) => {
                (MessageType::ReleaseComplete, &farewell(CauseValue::InvalidCallReference, &none))
            }
        };
        let on = (self.port.id, self.reference);
        self.port.connections.transmit(self.core, on, kind, elements.elements());
    }
}
