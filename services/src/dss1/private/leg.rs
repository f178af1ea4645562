//! The leg of a request at the T reference point, on the requesting or the serving side.

use std::time::Instant;

use ringback_protocols::dss1::addressing_data_elements::Address;
use ringback_protocols::dss1::ccbs_private_networks_operations_and_errors::CcbsTRequestArgument;
use ringback_protocols::dss1::dss1_signals::Private as Signals;
use ringback_protocols::dss1::private_network::{
    Requesting, RequestingHandler, Serving, ServingHandler,
};
use ringback_protocols::dss1::q931::{Location, Message};
use ringback_protocols::interworking::legs::{TReader, TWriter};
use ringback_protocols::interworking::words::{Occurrence, Word};
use ringback_runtime::Octets;
use ringback_runtime::driver::{Context, Instance};
use ringback_runtime::rose::Definition;
use ringback_runtime::signal::{self, Component, Invoke, InvokeId, Received, Stray};
use serde::{Deserialize, Serialize};

use super::super::addresses;
use super::super::connections::Reference;
use super::{TPort, TSide};
use crate::components::{self, Incoming};
use crate::exchange::Core;
use crate::exchange::legs::{Cause, LegMachine, Role};
use crate::exchange::port::Side;
use crate::exchange::requests::Request;
use crate::saved::plain;
use crate::{BasicService, CallInfo, Capacity, Clock, RequestId, Service, joined};

#[derive(Clone, Copy, Serialize, Deserialize)]
pub(super) struct Leg {
    pub(super) role: Role<Serving, Requesting>,
    /// `None` if there was no call reference to be had.
    connection: Option<Reference>,
    /// The request's invoke, until it is answered.
    #[serde(with = "plain")]
    pending: Option<Invoke>,
}

impl TPort {
    /// Opens the leg that faces user B.
    pub(super) fn open_requesting(&mut self, request: RequestId) {
        let role = Role::FacingB(Instance::new(self.id.owner(request)));
        let connection = self.connections.free_reference();
        self.legs.insert(request, Leg { role, connection, pending: None });
    }

    /// The peer has opened a connection with this message.
    pub(super) fn registered(&mut self, core: &mut Core, on: Reference, message: &Message) {
        let first = components::find_map::<Signals, _>(message, Some);
        if let Some(Err(stray)) = first {
            self.reject(core, on, stray);
        }
        let asked = first.and_then(Result::ok).and_then(|first| Some((first, read(&first)?)));
        let (first, details) = asked.unzip();
        let (service, details) = details.unzip();
        let mut details = details.unwrap_or_default();
        details.call.restricted |= self.config.restricted;
        let retention = core.options.retention && details.retention;
        let request = core.open_request(self.id, service, details.call, retention);
        let role = Role::FacingA(Instance::new(self.id.owner(request)));
        let pending = first.as_ref().and_then(Component::invoke);
        self.legs.insert(request, Leg { role, connection: Some(on), pending });
        self.attach(on, request);
        let received = first.as_ref().map_or(Received::carrier(message), Component::received);
        self.run(core, request, Cause::Signal(received));
    }

    /// A component on the connection of a request.
    pub(super) fn take(
        &mut self,
        core: &mut Core,
        request: RequestId,
        component: Incoming<Signals>,
    ) -> Result<(), Stray> {
        let Some(leg) = self.legs.get_mut(&request) else { return Ok(()) };
        let asked = leg.pending.filter(|_| leg.role.side() == Side::B);
        let paired = component.and_then(|mut component| {
            if components::pair(&mut component, asked)? {
                leg.pending = None;
            }
            Ok(component)
        });
        if matches!(paired, Err(Stray::Reject)) {
            self.run(core, request, Cause::Occurrence(Occurrence::Reject));
            return Ok(());
        }
        let component = paired?;
        // Only a REGISTER may hold a request.
        let is_taken = read(&component).is_none()
            && self.run(core, request, Cause::Signal(component.received()));
        if is_taken { Ok(()) } else { Err(component.unexpected()) }
    }

    /// Says whether the request has a leg here, to whose machine `cause` means something.
    pub(super) fn run(
        &mut self,
        core: &mut Core,
        request: RequestId,
        cause: Cause<Signals>,
    ) -> bool {
        let Some(&leg) = self.legs.get(&request) else { return false };
        let mut transition = Transition { port: self, core, request, leg };
        let Some(role) = leg.role.run(cause, &mut transition) else { return false };
        let leg = Leg { role, ..transition.leg };
        if role.is_idle() {
            self.legs.remove(&request);
            core.requests.close(request, role.side());
        } else {
            self.legs.insert(request, leg);
        }
        true
    }
}

/// What a request that has come in says.
#[derive(Default)]
struct Details {
    call: CallInfo,
    retention: bool,
}

/// `None` for a component that is no request.
fn read(component: &Component<Signals>) -> Option<(Service, Details)> {
    let call = CallInfo { restricted: true, ..CallInfo::default() };
    let mut details = Details { call, retention: false };
    if let Some(argument) = Signals::ccbs_t_request(component.content()) {
        details.ccbs_t_request(argument);
        return Some((Service::Ccbs, details));
    }
    details.ccnr_t_request(Signals::ccnr_t_request(component.content())?);
    Some((Service::Ccnr, details))
}

impl TReader for Details {
    fn called_party(&mut self, value: Address) {
        self.call.called = addresses::read_address(value);
    }

    fn calling_party(&mut self, value: Address) {
        self.call.calling = addresses::read_address(value);
    }

    fn presentation(&mut self, is_allowed: bool) {
        self.call.restricted = !is_allowed;
    }

    fn basic_service(&mut self, value: Octets) {
        self.call.service = BasicService::read(&joined(value));
    }

    fn retention(&mut self, value: bool) {
        self.retention = value;
    }
}

/// One leg, for the length of one transition.
struct Transition<'t> {
    port: &'t mut TPort,
    core: &'t mut Core,
    request: RequestId,
    leg: Leg,
}

impl Transition<'_> {
    fn request(&self) -> &Request {
        &self.core.requests[self.request]
    }

    fn is_public(&self) -> bool {
        self.port.config.side == TSide::Public
    }
}

impl TWriter for Transition<'_> {
    fn called_party(&self) -> Option<Address<'_>> {
        addresses::address(&self.request().call.called)
    }

    /// The public network is trusted with a restricted number, and the private one is not.
    fn calling_party(&self) -> Option<Address<'_>> {
        let call = &self.request().call;
        addresses::address(&call.calling).filter(|_| !(call.restricted && self.is_public()))
    }

    fn presentation(&self) -> Option<bool> {
        self.calling_party().map(|_| !self.request().call.restricted)
    }

    fn basic_service(&self) -> Option<Octets<'_>> {
        Some(self.request().call.service.octets().into())
    }

    fn retention(&self) -> Option<bool> {
        Some(self.request().retention)
    }
}

impl<M: LegMachine> Context<M> for Transition<'_> {
    type Time = Instant;

    fn clock(&mut self) -> &mut Clock {
        &mut self.core.clock
    }

    fn invoke(&mut self, operation: &'static Definition) -> Option<InvokeId> {
        let id = self.port.invoker.next();
        if self.leg.role.is_idle() {
            self.leg.pending = Some(Invoke { id, operation });
        }
        Some(id)
    }

    fn answer(&mut self, _: &[&'static Definition]) -> Option<Invoke> {
        self.leg.pending.take()
    }

    fn send(&mut self, message: Vec<u8>, _: signal::Role) {
        let is_new = self.leg.role.is_idle();
        let Some(on) = self.leg.connection else { return };
        if is_new || self.port.connections.is_open(on) {
            self.port.submit(self.core, on, &message);
        }
        if is_new && self.leg.role.side() == Side::B {
            self.port.attach(on, self.request);
        }
    }

    fn tell(&mut self, word: Word) {
        self.core.requests.tell(self.request, self.leg.role.side(), word);
    }
}

impl RequestingHandler for Transition<'_> {
    fn public(&self) -> bool {
        self.is_public()
    }

    fn ccnr(&self) -> bool {
        self.request().is_ccnr()
    }

    fn subscribed(&self) -> bool {
        self.port.config.subscribed
    }

    fn call_reference_free(&self) -> bool {
        self.leg.connection.is_some()
    }

    fn agree_retention(&mut self, retention: bool) {
        self.core.requests[self.request].retention &= retention;
    }

    fn location(&self) -> Option<Location> {
        Some(self.port.location())
    }

    fn ccbs_t_request(&self) -> Option<CcbsTRequestArgument<'_>> {
        TWriter::ccbs_t_request(self)
    }

    fn ccnr_t_request(&self) -> Option<CcbsTRequestArgument<'_>> {
        TWriter::ccnr_t_request(self)
    }
}

impl ServingHandler for Transition<'_> {
    fn public(&self) -> bool {
        self.is_public()
    }

    fn ccnr(&self) -> bool {
        self.request().is_ccnr()
    }

    fn subscribed(&self) -> bool {
        self.port.config.subscribed
    }

    fn overloaded(&self) -> bool {
        self.core.is_overloaded()
    }

    fn report_overload(&mut self) {
        self.core.report_overload(Capacity::Requests);
    }

    fn location(&self) -> Option<Location> {
        Some(self.port.location())
    }

    fn retention(&self) -> Option<bool> {
        TWriter::retention(self)
    }
}
