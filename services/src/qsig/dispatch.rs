//! Which request a component on a signalling connection is for, and what to do if it is for none.

use std::time::Instant;

use ringback_protocols::dss1::q931::MessageType;
use ringback_protocols::interworking::words::Occurrence;
use ringback_protocols::qsig::qsig_signals::Qsig as Signals;
use ringback_protocols::qsig::ss_cc_operations_asn1_97::CcOptionalArg;
use ringback_protocols::qsig::terminating::{Unmatched, UnmatchedHandler};
use ringback_protocols::qsig::transport::{
    Apdu, Interpretation, UnknownOperation, UnknownOperationEvent, UnknownOperationHandler,
};
use ringback_runtime::driver::{Context, Instance};
use ringback_runtime::machine::Input;
use ringback_runtime::rose::Definition;
use ringback_runtime::signal::{self, Component, Fault, Invoke, InvokeId, Stray};

use super::QsigPort;
use super::apdu::{self, Incoming, Outgoing};
use super::arguments::{self, Details};
use super::connection::User;
use super::directory::Purpose;
use super::legs::Leg;
use crate::dss1::connections::Reference;
use crate::exchange::Core;
use crate::exchange::legs::{Cause, Role};
use crate::exchange::port::{Reply, Side};
use crate::{Additions, Clock, RequestId, components};

impl QsigPort {
    /// `owner` is the request that the connection serves.
    pub(super) fn take(
        &mut self,
        core: &mut Core,
        on: Reference,
        owner: Option<RequestId>,
        component: Incoming,
    ) {
        let leg = owner.and_then(|request| self.legs.get(request));
        let (event, fault, interpretation) = match component {
            Incoming::Unknown(fault, wish) => (UnknownOperationEvent::Invoke, fault, wish),
            Incoming::Other(component) => {
                match (component.and_then(|own| self.take_sound(core, on, leg, own)), leg) {
                    (Err(Stray::Faulty(fault)), _) => (UnknownOperationEvent::Faulty, fault, None),
                    (Err(Stray::Reject), Some(leg)) => {
                        self.run(core, leg.request, Cause::Occurrence(Occurrence::Reject));
                        return;
                    }
                    _ => return,
                }
            }
        };
        let mut rejection = Rejection { port: self, core, on, leg, fault, interpretation };
        Instance::<UnknownOperation>::decide(Input::event(event), &mut rejection);
    }

    fn take_sound(
        &mut self,
        core: &mut Core,
        on: Reference,
        leg: Option<Leg>,
        mut component: Component<Signals>,
    ) -> Result<(), Stray> {
        let asked = leg.filter(|leg| leg.role.side() == Side::B).and_then(|leg| leg.asked);
        let is_answer = components::pair(&mut component, asked)?;
        let is_vacant = leg.is_none() && self.awaits_answer(on);
        let named = |sides| self.named(Signals::naming(component.content())?, sides);
        let addressee = match apdu::kind(component.content()) {
            Apdu::Answer if is_answer => leg.map(|leg| Leg { asked: None, ..leg }),
            Apdu::Request if is_vacant => self.requested(core, on, &component),
            Apdu::CcExecPossible => match leg.or_else(|| named(&[Side::B][..])) {
                Some(leg) if is_vacant => Some(self.adopt(core, leg, on, &component)),
                leg => leg,
            },
            Apdu::CcCancel => leg.or_else(|| named(&[Side::A, Side::B])),
            Apdu::CcSuspend | Apdu::CcResume => leg,
            _ => return Err(component.unexpected()),
        };
        match addressee {
            Some(leg) => _ = self.step(core, leg, Cause::Signal(component.received()), None),
            None => _ = self.unmatched(core, Some(on), &component),
        }
        Ok(())
    }

    /// The leg for a request that has come on a connection that has none.
    fn requested(
        &mut self,
        core: &mut Core,
        on: Reference,
        component: &Component<Signals>,
    ) -> Option<Leg> {
        let Details { service, call, retention, wish } = Details::read(component.content())?;
        let retention = retention && core.options.retention;
        let request = core.open_request(self.id, Some(service), call, retention);
        self.attach(on, User::Request(request));
        let leg = Leg::new(request, Role::FacingA(Instance::new(self.id.owner(request))));
        Some(Leg { connection: Some(on), asked: component.invoke(), wish, ..leg })
    }

    /// The oldest request that a full argument names, among the legs that face these `sides`.
    fn named(&self, argument: CcOptionalArg, sides: &[Side]) -> Option<Leg> {
        let call = arguments::read_named(argument)?;
        let legs = sides.iter().filter_map(|side| self.legs.find(Purpose::Named(*side), &call));
        legs.min_by_key(|leg| leg.request)
    }

    /// A `new` connection becomes the request's, if the request is waiting for its component.
    fn adopt(
        &mut self,
        core: &mut Core,
        leg: Leg,
        new: Reference,
        component: &Component<Signals>,
    ) -> Leg {
        let Role::FacingB(machine) = leg.role else { return leg };
        let input = machine.recognise(component.received());
        if !input.is_some_and(|input| machine.expects(input.trigger)) {
            return leg;
        }
        if let Some(old) = leg.connection {
            self.release(core, old, Additions::default());
        }
        self.attach(new, User::Request(leg.request));
        Leg { connection: Some(new), ..leg }
    }

    /// The invoke came `on` a connection, or else in the SETUP of a call.
    pub(super) fn unmatched(
        &mut self,
        core: &mut Core,
        on: Option<Reference>,
        component: &Component<Signals>,
    ) -> Reply {
        let invoke = component.invoke();
        let mut refusal = Refusal { port: self, core, on, invoke, reply: Reply::default() };
        if let Some(input) = Input::<Unmatched>::signal(component.received()) {
            Instance::decide(input, &mut refusal);
        }
        refusal.reply
    }
}

/// An invoke that matches no request.
struct Refusal<'r> {
    port: &'r mut QsigPort,
    core: &'r mut Core,
    on: Option<Reference>,
    invoke: Option<Invoke>,
    reply: Reply,
}

impl Context<Unmatched> for Refusal<'_> {
    type Time = Instant;

    fn clock(&mut self) -> &mut Clock {
        &mut self.core.clock
    }

    fn invoke(&mut self, _: &'static Definition) -> Option<InvokeId> {
        Some(self.port.invoker.next())
    }

    fn answer(&mut self, _: &[&'static Definition]) -> Option<Invoke> {
        self.invoke
    }

    fn send(&mut self, message: Vec<u8>, _: signal::Role) {
        let Some(message) = Outgoing::new(&message, &mut self.core.clock) else { return };
        match self.on {
            Some(on) => self.port.submit(self.core, on, message.message_type, message.elements),
            None => self.reply.refuse(message.elements.elements()),
        }
    }
}

impl UnmatchedHandler for Refusal<'_> {
    fn naming(&self) -> Option<CcOptionalArg<'_>> {
        Some(arguments::UNNAMED)
    }
}

/// A component that no procedure takes.
struct Rejection<'r> {
    port: &'r mut QsigPort,
    core: &'r mut Core,
    on: Reference,
    leg: Option<Leg>,
    fault: Fault,
    interpretation: Option<Interpretation>,
}

impl Context<UnknownOperation> for Rejection<'_> {
    type Time = Instant;

    fn clock(&mut self) -> &mut Clock {
        &mut self.core.clock
    }

    fn reject(&mut self) -> Option<Fault> {
        Some(self.fault)
    }

    fn send(&mut self, message: Vec<u8>, _: signal::Role) {
        let Some(message) = Outgoing::new(&message, &mut self.core.clock) else { return };
        let is_release = message.message_type == MessageType::Release;
        self.port.submit(self.core, self.on, message.message_type, message.elements);
        if let Some(leg) = self.leg.filter(|leg| is_release && leg.connection == Some(self.on)) {
            self.port.legs.update(leg.request, |leg| leg.connection = None);
            self.port.run(self.core, leg.request, Cause::Occurrence(Occurrence::Cleared));
        }
    }
}

impl UnknownOperationHandler for Rejection<'_> {
    fn asks_to_discard(&self) -> bool {
        self.interpretation == Some(Interpretation::Discard)
    }

    fn asks_to_clear(&self) -> bool {
        self.interpretation == Some(Interpretation::Clear)
    }
}
