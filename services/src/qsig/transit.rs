//! The transit exchange, which joins a signalling connection of one link to one of another.

use ringback_protocols::dss1::q931::{self, CauseValue, Element, MessageType};
use ringback_protocols::qsig::transport::{
    SignallingConnectionEvent as Signal, TransitPinx, TransitPinxAction as Action,
    TransitPinxEvent as Event, TransitPinxGuard as Guard, TransitPinxMessage as Message,
};
use ringback_runtime::machine::Trigger;

use super::connection::{User, farewell};
use super::{LEG, QsigPort};
use crate::dss1::connections::Reference;
use crate::engine::{Clock, Effect, Procedure};
use crate::exchange::Core;
use crate::{Additions, CallInfo, Exchange, PortId};

/// A message on its way from one port to another.
pub(crate) struct Relay {
    from: (PortId, Reference),
    /// A SETUP has no connection there yet.
    to: (PortId, Option<Reference>),
    event: Event,
    contents: Additions,
}

impl QsigPort {
    /// The other QSIG link that a call or connection with these details goes on to.
    pub(super) fn onward_link(&self, core: &Core, setup: &CallInfo) -> Option<PortId> {
        let port = core.route(setup.called.number.as_ref()?)?;
        (port != self.id && core.profile(port).leg == LEG).then_some(port)
    }

    /// Whether the connection is in transit here. If so, what happened to it is passed on.
    pub(super) fn pass_through(
        &self,
        core: &mut Core,
        on: Reference,
        user: User,
        message: Option<&q931::Message>,
        is_cleared: bool,
    ) -> bool {
        let (to, event) = match (user, message.map(|it| (it.message_type, it.elements))) {
            (User::Transit(port, reference), kind) => {
                let event = match kind {
                    _ if is_cleared => Event::Cleared,
                    Some((MessageType::Connect, _)) => Event::Connect,
                    Some(_) => Event::Facility,
                    None => return true,
                };
                ((port, Some(reference)), event)
            }
            (User::Nobody, Some((MessageType::Setup, elements))) => {
                let Some(port) = self.onward_link(core, &CallInfo::from_elements(elements)) else {
                    return false;
                };
                ((port, None), Event::Setup)
            }
            _ => return false,
        };
        let is_end_to_end = |it: &Element| {
            !matches!(it, Element::BearerCapability(_) | Element::ChannelIdentification(_))
        };
        let contents =
            Additions::of(message.into_iter().flat_map(|it| it.elements).filter(is_end_to_end));
        core.relays.push_back(Relay { from: (self.id, on), to, event, contents });
        true
    }
}

impl Exchange {
    pub(crate) fn relay(&mut self, relay: Relay) {
        let Relay { from: (port, reference), to, event, .. } = relay;
        let Ok((onward, core)) = self.port_with_core::<QsigPort>(to.0) else { return };
        let mut procedure = Relaying { port: onward, core, relay, opened: None, refuses: false };
        procedure.decide(Trigger::Event(event));
        let Relaying { opened, refuses, .. } = procedure;
        let Ok((port, core)) = self.port_with_core::<QsigPort>(port) else { return };
        if let Some(opened) = opened {
            port.attach(reference, User::Transit(to.0, opened));
        } else if refuses {
            let congestion = farewell(CauseValue::ResourceUnavailable, &Additions::default());
            port.release(core, Some(reference), congestion);
        }
    }
}

struct Relaying<'p> {
    /// Where the message goes out.
    port: &'p mut QsigPort,
    core: &'p mut Core,
    relay: Relay,
    opened: Option<Reference>,
    refuses: bool,
}

impl Procedure for Relaying<'_> {
    type Machine = TransitPinx;

    fn clock(&mut self) -> &mut Clock {
        &mut self.core.clock
    }

    fn holds(&self, Guard::CallReferenceFree: Guard) -> bool {
        self.port.connections.has_free_reference()
    }

    fn apply(&mut self, effect: Effect<TransitPinx>) {
        let Relay { from, to: (_, on), ref contents, .. } = self.relay;
        match effect {
            Effect::Do(Action::Refuse) => self.refuses = true,
            Effect::Send(Message::Setup) => {
                self.opened = self.port.open(self.core, User::Transit(from.0, from.1), contents);
            }
            Effect::Send(Message::Connect) => {
                self.port.signal(self.core, on, Signal::Answer, contents);
            }
            Effect::Send(Message::Facility) => {
                self.port.signal(self.core, on, Signal::Transfer, contents);
            }
            Effect::Send(Message::Release) => {
                let cause = contents.elements().find_map(Element::as_cause);
                let elements = match cause {
                    Some(_) => contents.clone(),
                    None => farewell(CauseValue::NormalUnspecified, contents),
                };
                self.port.release(self.core, on, elements);
            }
        }
    }
}
