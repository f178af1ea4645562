//! The transit exchange, which joins a signalling connection of one link to one of another.

use std::time::Instant;

use ringback_protocols::dss1::q931::{Element, Message, MessageType};
use ringback_protocols::interworking::legs::QSIG;
use ringback_protocols::qsig::transport::{TransitPinx, TransitPinxEvent, TransitPinxHandler};
use ringback_runtime::driver::{Context, Instance};
use ringback_runtime::machine::{Input, Trigger};
use ringback_runtime::signal::{Received, Role};

use super::QsigPort;
use super::connection::User;
use crate::dss1::connections::Reference;
use crate::dss1::read_built;
use crate::exchange::Core;
use crate::{Additions, CallInfo, Clock, Exchange, PortId};

/// A message on its way from one port to another.
pub(crate) struct Relay {
    from: (PortId, Reference),
    /// A SETUP has no connection there yet.
    to: (PortId, Option<Reference>),
    trigger: Trigger<TransitPinx>,
    contents: Additions,
}

impl QsigPort {
    /// The other QSIG link that a call or connection with these details goes on to.
    pub(super) fn onward_link(&self, core: &Core, setup: &CallInfo) -> Option<PortId> {
        let port = core.route(setup.called.number.as_ref()?)?;
        (port != self.id && core.profile(port).leg == &QSIG).then_some(port)
    }

    /// Whether the connection is in transit here. If so, what happened to it is passed on.
    pub(super) fn pass_through(
        &self,
        core: &mut Core,
        on: Reference,
        user: User,
        message: Option<&Message>,
        is_cleared: bool,
    ) -> bool {
        let to = match (user, message) {
            (User::Transit(port, reference), _) => Some((port, Some(reference))),
            (User::Nobody, Some(setup)) if setup.message_type == MessageType::Setup => {
                let port = self.onward_link(core, &CallInfo::from_elements(setup.elements));
                port.map(|port| (port, None))
            }
            _ => None,
        };
        let Some(to) = to else { return false };
        let input = if is_cleared {
            Some(Input::event(TransitPinxEvent::Cleared))
        } else {
            message.and_then(|message| Input::signal(Received::content(message)))
        };
        if let Some(Input { trigger, .. }) = input {
            let is_end_to_end = |element: &Element| {
                !matches!(element, Element::BearerCapability(_) | Element::ChannelIdentification(_))
            };
            let elements = message.into_iter().flat_map(|message| message.elements);
            let contents = Additions::of(elements.filter(is_end_to_end));
            core.relays.push_back(Relay { from: (self.id, on), to, trigger, contents });
        }
        true
    }
}

impl Exchange {
    pub(crate) fn relay(&mut self, relay: Relay) {
        let (from, to) = (relay.from, relay.to.0);
        let Ok((onward, core)) = self.port_with_core::<QsigPort>(to) else { return };
        let mut transit = Transit { port: onward, core, relay, opened: None, refusal: None };
        Instance::decide(transit.relay.trigger.into(), &mut transit);
        let Transit { opened, refusal, .. } = transit;
        let Ok((port, core)) = self.port_with_core::<QsigPort>(from.0) else { return };
        if let Some(opened) = opened {
            port.attach(from.1, User::Transit(to, opened));
        } else if let Some(clearing) = refusal {
            port.release(core, from.1, clearing);
        }
    }
}

struct Transit<'t> {
    /// Where the message goes out.
    port: &'t mut QsigPort,
    core: &'t mut Core,
    relay: Relay,
    opened: Option<Reference>,
    /// The elements of the RELEASE that goes back.
    refusal: Option<Additions>,
}

impl Context<TransitPinx> for Transit<'_> {
    type Time = Instant;

    fn clock(&mut self) -> &mut Clock {
        &mut self.core.clock
    }

    fn send(&mut self, message: Vec<u8>, _: Role) {
        let Message { message_type, elements, .. } = read_built(&message);
        if let Some(refusal) = &mut self.refusal {
            *refusal = Additions::of(elements);
            return;
        }
        let Relay { from: (port, reference), to: (_, on), ref contents, .. } = self.relay;
        let contents = Additions::of(elements.iter().chain(contents.elements()));
        match on {
            Some(on) => self.port.submit(self.core, on, message_type, contents),
            None => {
                self.opened = self.port.open(self.core, User::Transit(port, reference), &contents)
            }
        }
    }
}

impl TransitPinxHandler for Transit<'_> {
    fn call_reference_free(&self) -> bool {
        self.port.connections.has_free_reference()
    }

    fn has_cause(&self) -> bool {
        self.relay.contents.elements().find(Element::as_cause).is_some()
    }

    fn refuse(&mut self) {
        self.refusal = Some(Additions::default());
    }
}
