//! The leg of a request in the SS7 network, at the originating or the destination exchange.

use std::time::Instant;

use ringback_protocols::dss1::q931::TransferCapability;
use ringback_protocols::interworking::legs::Ss7Writer;
use ringback_protocols::interworking::words::{Occurrence, Word};
use ringback_protocols::ss7::ccbs_protocol::CcbsRequestArgument;
use ringback_protocols::ss7::ccnr_protocol::CcnrRequestArgument;
use ringback_protocols::ss7::procedures::{
    DestinationExchange, DestinationExchangeHandler, OriginatingExchange,
    OriginatingExchangeHandler,
};
use ringback_protocols::ss7::ss7_signals::Dialogue as Signals;
use ringback_protocols::ss7::tcap_messages::{DestTransactionId, OrigTransactionId};
use ringback_runtime::driver::{Context, Instance};
use ringback_runtime::rose::{Definition, Problem};
use ringback_runtime::signal::{self, Component, Fault, Invoke, InvokeId, Stray};
use serde::{Deserialize, Serialize};

use super::Ss7Port;
use super::request::Argument;
use super::sccp::Peer;
use super::tc::{Dialogue, Sender};
use crate::components::{self, Incoming};
use crate::exchange::Core;
use crate::exchange::legs::{Cause, LegMachine, Role};
use crate::exchange::port::Side;
use crate::saved::plain;
use crate::{BasicService, CallInfo, Capacity, Clock, RequestId, Service};

#[derive(Serialize, Deserialize)]
pub(super) struct Leg {
    pub(super) role: Role<DestinationExchange, OriginatingExchange>,
    pub(super) dialogue: Dialogue,
    /// The request's invoke, until it is answered.
    #[serde(with = "plain")]
    pending: Option<Invoke>,
}

/// What only some transitions have at hand.
#[derive(Clone, Copy, Default)]
struct Material<'m> {
    /// The argument of the request that is to be sent.
    argument: Option<&'m Argument>,
    /// What is wrong with the component that is being handled.
    fault: Option<Fault>,
}

impl Ss7Port {
    /// Opens the leg that faces user B.
    pub(super) fn originate(&mut self, core: &mut Core, request: RequestId, word: Word) {
        let called = core.requests[request].call.called.number;
        let dialogue = self.new_dialogue(called.as_ref().map(Peer::serving).unwrap_or_default());
        let role = Role::FacingB(Instance::new(self.id.owner(request)));
        self.insert(request, Leg { role, dialogue, pending: None });
        let argument = Argument::new(&core.requests[request], &self.config, &mut core.clock);
        let material = Material { argument: argument.as_ref(), fault: None };
        self.step(core, request, Cause::Word(word), material);
    }

    /// The peer has begun a dialogue, with this as its first component.
    pub(super) fn requested(
        &mut self,
        core: &mut Core,
        mut dialogue: Dialogue,
        first: Option<Incoming<Signals>>,
    ) {
        let read = first.map(|first| first.and_then(|first| Ok((first, read_request(&first)?))));
        let (first, (service, call, retention)) = match read {
            Some(Ok((component, asked))) => (Ok(component), asked),
            Some(Err(Stray::Faulty(fault))) => {
                (Err(Stray::Faulty(fault)), (Service::Ccbs, CallInfo::default(), false))
            }
            Some(Err(Stray::Reject)) | None => return self.abandon(core, &mut dialogue),
        };
        let retention = retention && core.options.retention;
        let request = core.open_request(self.id, first.is_ok().then_some(service), call, retention);
        let role = Role::FacingA(Instance::new(self.id.owner(request)));
        let pending = first.as_ref().ok().and_then(Component::invoke);
        self.insert(request, Leg { role, dialogue, pending });
        self.take(core, request, first);
    }

    /// A component in the dialogue of a request.
    pub(super) fn take(
        &mut self,
        core: &mut Core,
        request: RequestId,
        component: Incoming<Signals>,
    ) {
        let Some(leg) = self.legs.get_mut(&request) else { return };
        let asked = leg.pending.filter(|_| leg.role.side() == Side::B);
        let paired = component.and_then(|mut component| {
            if components::pair(&mut component, asked)? {
                leg.pending = None;
            }
            Ok(component)
        });
        let (news, fault) = match paired.and_then(|component| {
            let is_taken = self.run(core, request, Cause::Signal(component.received()));
            if is_taken { Ok(()) } else { Err(component.unexpected()) }
        }) {
            Ok(()) => return,
            Err(Stray::Reject) => (Occurrence::Reject, None),
            Err(Stray::Faulty(fault)) => (Occurrence::FaultyComponent, Some(fault)),
        };
        self.step(core, request, Cause::Occurrence(news), Material { argument: None, fault });
    }

    /// Says whether the request has a leg here, to whose machine `cause` means something.
    pub(super) fn run(
        &mut self,
        core: &mut Core,
        request: RequestId,
        cause: Cause<Signals>,
    ) -> bool {
        self.step(core, request, cause, Material::default())
    }

    fn step(
        &mut self,
        core: &mut Core,
        request: RequestId,
        cause: Cause<Signals>,
        material: Material,
    ) -> bool {
        let Some(Leg { role, dialogue, pending }) = self.legs.get_mut(&request).map(Box::as_mut)
        else {
            return false;
        };
        let sender = Sender { port: self.id, config: &self.config, core, dialogue };
        let (side, is_new) = (role.side(), role.is_idle());
        let mut transition = Transition { sender, request, side, is_new, pending, material };
        let moved = role.run(cause, &mut transition);
        *role = moved.unwrap_or(*role);
        if moved.is_some_and(Role::is_idle) {
            self.remove(core, request);
        }
        moved.is_some()
    }

    fn insert(&mut self, request: RequestId, leg: Leg) {
        self.requests.insert(leg.dialogue.id, request);
        self.legs.insert(request, Box::new(leg));
    }

    /// Frees a leg whose last transition is over, and aborts its dialogue if the peer still has it.
    fn remove(&mut self, core: &mut Core, request: RequestId) {
        let Some(mut leg) = self.legs.remove(&request) else { return };
        self.requests.remove(&leg.dialogue.id);
        core.requests.close(request, leg.role.side());
        self.abandon(core, &mut leg.dialogue);
    }
}

/// The service, the call, and whether retention is offered.
fn read_request(component: &Component<Signals>) -> Result<(Service, CallInfo, bool), Stray> {
    let (service, argument) = Argument::read(component.content()).ok_or(component.unexpected())?;
    let call = argument.call_info().ok_or(component.faulty(Problem::MistypedArgument))?;
    Ok((service, call, argument.offers_retention()))
}

/// One leg, for the length of one transition.
struct Transition<'t> {
    sender: Sender<'t>,
    request: RequestId,
    side: Side,
    /// This is the leg's first transition.
    is_new: bool,
    pending: &'t mut Option<Invoke>,
    material: Material<'t>,
}

impl<M: LegMachine> Context<M> for Transition<'_> {
    type Time = Instant;

    fn clock(&mut self) -> &mut Clock {
        &mut self.sender.core.clock
    }

    fn invoke(&mut self, operation: &'static Definition) -> Option<InvokeId> {
        let id = self.sender.dialogue.next_invoke_id();
        if self.is_new {
            *self.pending = Some(Invoke { id, operation });
        }
        Some(id)
    }

    fn answer(&mut self, _: &[&'static Definition]) -> Option<Invoke> {
        self.pending.take()
    }

    fn reject(&mut self) -> Option<Fault> {
        self.material.fault
    }

    fn can_send(&self) -> bool {
        self.is_new || self.sender.dialogue.peer_id().is_some()
    }

    fn send(&mut self, message: Vec<u8>, _: signal::Role) {
        self.sender.send(&message);
    }

    fn tell(&mut self, word: Word) {
        self.sender.core.requests.tell(self.request, self.side, word);
    }
}

impl OriginatingExchangeHandler for Transition<'_> {
    fn private(&self) -> bool {
        self.sender.core.is_private(self.request)
    }

    fn ccnr(&self) -> bool {
        self.sender.core.requests[self.request].is_ccnr()
    }

    fn expressible(&self) -> bool {
        self.material.argument.is_some()
    }

    fn agree_retention(&mut self, retention: bool) {
        self.sender.core.requests[self.request].retention &= retention;
    }

    fn own_id(&self) -> Option<OrigTransactionId<'_>> {
        Some(self.sender.dialogue.own_id())
    }

    fn peer_id(&self) -> Option<DestTransactionId<'_>> {
        self.sender.dialogue.peer_id()
    }

    fn ccbs_request(&self) -> Option<CcbsRequestArgument<'_>> {
        self.material.argument?.ccbs_request()
    }

    fn ccnr_request(&self) -> Option<CcnrRequestArgument<'_>> {
        self.material.argument?.ccnr_request()
    }
}

impl DestinationExchangeHandler for Transition<'_> {
    fn private(&self) -> bool {
        self.sender.core.is_private(self.request)
    }

    fn ccnr(&self) -> bool {
        self.sender.core.requests[self.request].is_ccnr()
    }

    fn overloaded(&self) -> bool {
        self.sender.core.is_overloaded()
    }

    fn default_bearer(&mut self) {
        let service = &mut self.sender.core.requests[self.request].call.service;
        if service.bearers().next().is_none() {
            let audio = BasicService::circuit(TransferCapability::Audio3_1Khz);
            *service = BasicService::new(audio.elements().chain(service.elements()));
        }
    }

    fn report_overload(&mut self) {
        self.sender.core.report_overload(Capacity::Requests);
    }

    fn own_id(&self) -> Option<OrigTransactionId<'_>> {
        Some(self.sender.dialogue.own_id())
    }

    fn peer_id(&self) -> Option<DestTransactionId<'_>> {
        self.sender.dialogue.peer_id()
    }

    fn retention(&self) -> Option<bool> {
        Some(self.sender.core.requests[self.request].retention)
    }
}
