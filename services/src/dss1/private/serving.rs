//! A request that has come over the T reference point.

use ringback_protocols::dss1::ccbs_private_networks_operations_and_errors::CcbsTRequestArgument;
use ringback_protocols::dss1::dss1_components::{Operation, OperationError, OperationResult};
use ringback_protocols::dss1::private_network::{
    Serving, ServingAction as Action, ServingEvent as Event, ServingGuard as Guard,
    ServingMessage as Message,
};
use ringback_protocols::dss1::q931::CauseValue;
use ringback_runtime::machine::Trigger;

use super::super::addresses;
use super::super::components::{self, Incoming};
use super::super::connections::Reference;
use super::{Leg, Role, TPort, TSide};
use crate::engine::{Clock, Effect, Instance, Procedure};
use crate::exchange::Core;
use crate::exchange::port::Side;
use crate::{CallInfo, Capacity, RequestId, Service};

impl TPort {
    /// The peer has opened a connection, with this as its first component.
    pub(super) fn registered(
        &mut self,
        core: &mut Core,
        connection: Reference,
        first: Option<Incoming>,
    ) {
        let (event, service, asked) = match first {
            Some(Incoming::Invoke(id, Operation::CcbsTRequest(it))) => {
                (Event::CcbsTRequest, Service::Ccbs, Some((id, it)))
            }
            Some(Incoming::Invoke(id, Operation::CcnrTRequest(it))) => {
                (Event::CcnrTRequest, Service::Ccnr, Some((id, it)))
            }
            _ => (Event::RegisterOther, Service::Ccbs, None),
        };
        if let Some(Incoming::Stray(stray)) = first
            && let Some(reject) = stray.answer(&mut core.clock, false)
        {
            self.send(core, Some(connection), reject);
        }
        let retention = core.options.retention && asked.is_some_and(|it| it.1.retention_supported);
        let mut call = asked.map(|it| call_info(it.1)).unwrap_or_default();
        call.restricted |= self.config.restricted;
        let request = core.requests.open(self.id, service, call, retention);
        let role = Role::Serving(Instance::new(self.id.owner(request)));
        self.legs.insert(
            request,
            Leg { role, request, connection: Some(connection), pending: asked.map(|it| it.0) },
        );
        self.attach(connection, request);
        self.run_serving(core, request, Trigger::Event(event));
    }

    /// Does nothing unless the request has this role here.
    pub(super) fn run_serving(
        &mut self,
        core: &mut Core,
        request: RequestId,
        trigger: Trigger<Serving>,
    ) {
        let Some(&leg @ Leg { role: Role::Serving(machine), .. }) = self.legs.get(&request) else {
            return;
        };
        let role = Role::Serving(machine.run(trigger, &mut Answering { port: self, core, leg }));
        self.store(core, Leg { role, ..leg });
    }
}

fn call_info(argument: CcbsTRequestArgument) -> CallInfo {
    CallInfo {
        called: addresses::read_address(argument.destination_address),
        calling: argument.originating_address.map(addresses::read_address).unwrap_or_default(),
        restricted: argument.presentation_allowed_indicator != Some(true),
        service: addresses::read_service(argument.q931_info_element),
    }
}

struct Answering<'p> {
    port: &'p mut TPort,
    core: &'p mut Core,
    leg: Leg,
}

impl Procedure for Answering<'_> {
    type Machine = Serving;

    fn clock(&mut self) -> &mut Clock {
        &mut self.core.clock
    }

    fn holds(&self, guard: Guard) -> bool {
        match guard {
            Guard::Public => self.port.config.side == TSide::Public,
            Guard::Ccnr => self.core.requests[self.leg.request].is_ccnr(),
            Guard::Subscribed => self.port.config.subscribed,
            Guard::Overloaded => self.core.is_overloaded(),
        }
    }

    fn apply(&mut self, effect: Effect<Serving>) {
        let Leg { request, connection, pending, .. } = self.leg;
        let (normal, rejected) = (CauseValue::NormalCallClearing, CauseValue::FacilityRejected);
        let (cause, error) = match effect {
            Effect::Tell(word) => return self.core.requests.tell(request, Side::A, word),
            Effect::Do(Action::ReportOverload) => {
                return self.core.report_overload(Capacity::Requests);
            }
            Effect::Send(Message::CcbsTRemoteUserFree) => {
                return self.port.invoke(self.core, connection, Operation::CcbsTRemoteUserFree);
            }
            Effect::Send(Message::Result) => {
                let request = &self.core.requests[request];
                let result = match request.service {
                    Service::Ccbs => OperationResult::CcbsTRequest(request.retention),
                    Service::Ccnr => OperationResult::CcnrTRequest(request.retention),
                };
                let Some(id) = pending else { return };
                return self.port.send(self.core, connection, components::result(id, Some(result)));
            }
            Effect::Send(Message::Release) => (normal, None),
            Effect::Send(Message::ReleaseFacilityRejected) => (rejected, None),
            Effect::Send(Message::ReleaseNotSubscribed) => {
                (rejected, Some(OperationError::NotSubscribed))
            }
            Effect::Send(Message::ReleaseShortTermDenial) => {
                (rejected, Some(OperationError::PrivateNetworksShortTermDenial))
            }
            Effect::Send(Message::ReleaseLongTermDenial) => {
                (rejected, Some(OperationError::PrivateNetworksLongTermDenial))
            }
        };
        self.port.release(self.core, connection, cause, pending.zip(error));
    }
}
