//! Call independent signalling connections.

use std::time::Instant;

use ringback_protocols::dss1::q931::{
    BearerCapability, CallReference, ChannelIdentification, Element, Message, MessageType,
};
use ringback_protocols::interworking::words::Occurrence;
use ringback_protocols::qsig::transport::{
    ConnectionBearer, ConnectionChannel, SignallingConnection, SignallingConnectionEvent as Event,
    SignallingConnectionHandler, SignallingConnectionState as State,
};
use ringback_runtime::Decode;
use ringback_runtime::driver::{Context, Instance};
use ringback_runtime::layout::List;
use ringback_runtime::machine::{Input, Trigger};
use ringback_runtime::signal::{Received, Role};
use serde::{Deserialize, Serialize};

use super::{QsigPort, apdu, opens_connection};
use crate::dss1::connections::Reference;
use crate::exchange::Core;
use crate::exchange::legs::Cause;
use crate::{Additions, Clock, Error, PortId, RequestId};

#[derive(Serialize, Deserialize)]
pub(super) struct Entry {
    machine: Instance<SignallingConnection>,
    user: User,
    /// What its RELEASE says, each time.
    clearing: Additions,
}

/// Whom a connection serves.
#[derive(Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(super) enum User {
    #[default]
    Nobody,
    Request(RequestId),
    /// It is joined to this connection of another port.
    Transit(PortId, Reference),
}

impl User {
    fn request(self) -> Option<RequestId> {
        if let Self::Request(request) = self { Some(request) } else { None }
    }
}

/// What a transition leaves for the connection's user.
#[derive(Default)]
pub(super) struct Outcome {
    user: User,
    delivers: bool,
    pub(super) is_cleared: bool,
}

/// The bearer capability and the channel identification of a link's connections.
pub(super) fn bearer_and_channel(primary_rate: bool) -> Result<Additions, Error> {
    let bearer = Additions::write(&ConnectionBearer)?;
    let channel = Additions::write(&ConnectionChannel { primary_rate })?;
    Ok(Additions::of([
        Element::BearerCapability(Decode::decode(&bearer)?),
        Element::ChannelIdentification(Decode::decode(&channel)?),
    ]))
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
        self.run_connection(core, reference, Input::event(event), contents);
        self.attach(reference, user);
        Some(reference)
    }

    pub(super) fn attach(&mut self, reference: Reference, user: User) {
        if let Some(entry) = self.connections.get_mut(reference) {
            entry.user = user;
        }
    }

    fn user_of(&mut self, reference: Reference) -> User {
        self.connections.get_mut(reference).map(|entry| entry.user).unwrap_or_default()
    }

    /// Whether the peer has opened it, and it has been neither accepted nor cleared.
    pub(super) fn awaits_answer(&mut self, reference: Reference) -> bool {
        self.connections.get_mut(reference).is_some_and(|own| own.machine.state() == State::Called)
    }

    /// Has a connection send `contents` in a CONNECT, a FACILITY or a RELEASE.
    pub(super) fn submit(
        &mut self,
        core: &mut Core,
        on: Reference,
        message_type: MessageType,
        contents: Additions,
    ) {
        let event = match message_type {
            MessageType::Release => return self.release(core, on, contents),
            MessageType::Connect => Event::Answer,
            _ => Event::Transfer,
        };
        self.run_connection(core, on, Input::event(event), &contents);
    }

    /// Does nothing on a connection that has gone.
    pub(super) fn release(&mut self, core: &mut Core, on: Reference, clearing: Additions) {
        let close = Trigger::Event(Event::Close);
        if let Some(entry) = self.connections.get_mut(on).filter(|own| own.machine.expects(close)) {
            entry.clearing = clearing;
            self.run_connection(core, on, close.into(), &Additions::default());
        }
    }

    pub(super) fn receive_on_connection(
        &mut self,
        core: &mut Core,
        message: &Message,
    ) -> Result<(), Error> {
        let reference = Reference::of(message)?;
        let may_open = !reference.is_ours && opens_connection(message);
        let is_ours = may_open || message.message_type != MessageType::Setup;
        let input = Input::signal(Received::content(message)).filter(|_| is_ours);
        let input = input.ok_or(Error::UnexpectedMessage)?;
        let outcome = self.run_connection(core, reference, input, &Additions::default());
        self.report(core, reference, &outcome, Some(message).filter(|_| outcome.delivers));
        Ok(())
    }

    /// Something other than a message has happened to a connection.
    pub(super) fn notify_connection(
        &mut self,
        core: &mut Core,
        reference: Reference,
        input: Input<SignallingConnection>,
    ) {
        let outcome = self.run_connection(core, reference, input, &Additions::default());
        self.report(core, reference, &outcome, None);
    }

    fn report(
        &mut self,
        core: &mut Core,
        on: Reference,
        &Outcome { user, is_cleared, .. }: &Outcome,
        message: Option<&Message>,
    ) {
        if self.pass_through(core, on, user, message, is_cleared) {
            return;
        }
        let cleared = user.request().filter(|_| is_cleared);
        if let Some(request) = cleared {
            self.legs.update(request, |leg| leg.connection = None);
        }
        for component in message.into_iter().flat_map(apdu::read) {
            // The first component of a SETUP may have given the connection its request.
            let request = self.user_of(on).request().or(user.request());
            self.take(core, on, request, component);
        }
        if let Some(request) = cleared {
            self.run(core, request, Cause::Occurrence(Occurrence::Cleared));
        } else if message.is_some_and(opens_connection) && self.user_of(on) == User::Nobody {
            self.release(core, on, Additions::default());
        }
    }

    /// The `contents` go at the end of the message that the row sends.
    pub(super) fn run_connection(
        &mut self,
        core: &mut Core,
        reference: Reference,
        input: Input<SignallingConnection>,
        contents: &Additions,
    ) -> Outcome {
        let entry = self.connections.remove(reference).unwrap_or_else(|| Entry {
            machine: Instance::new(self.id.owner(reference.key())),
            user: User::Nobody,
            clearing: Additions::default(),
        });
        let outcome = Outcome { user: entry.user, ..Outcome::default() };
        let clearing = &entry.clearing;
        let mut transition =
            Transition { port: self, core, reference, clearing, contents, outcome };
        let machine = entry.machine.run(input, &mut transition);
        let outcome = transition.outcome;
        if !machine.is_idle() {
            let user = if machine.state().is_closing() { User::Nobody } else { entry.user };
            self.connections.insert(reference, Entry { machine, user, ..entry });
        }
        outcome
    }
}

struct Transition<'t> {
    port: &'t QsigPort,
    core: &'t mut Core,
    reference: Reference,
    clearing: &'t Additions,
    contents: &'t Additions,
    outcome: Outcome,
}

impl Context<SignallingConnection> for Transition<'_> {
    type Time = Instant;

    fn clock(&mut self) -> &mut Clock {
        &mut self.core.clock
    }

    fn send(&mut self, mut message: Vec<u8>, _: Role) {
        message.extend(self.contents.q931_elements());
        self.core.transmit(self.port.id.into(), message);
    }
}

impl SignallingConnectionHandler for Transition<'_> {
    fn deliver(&mut self) {
        self.outcome.delivers = true;
    }

    fn report_cleared(&mut self) {
        self.outcome.is_cleared = true;
    }

    fn reference(&self) -> Option<CallReference> {
        Some(self.port.connections.call_reference(self.reference))
    }

    fn bearer(&self) -> Option<BearerCapability<'_>> {
        self.port.bearer_and_channel.elements().find(Element::as_bearer_capability)
    }

    fn channel(&self) -> Option<ChannelIdentification<'_>> {
        self.port.bearer_and_channel.elements().find(Element::as_channel_identification)
    }

    fn clearing(&self) -> Option<List<'_, Element<'_>>> {
        (!self.clearing.is_empty()).then(|| self.clearing.elements())
    }
}
