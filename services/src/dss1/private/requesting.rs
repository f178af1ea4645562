//! A request that this exchange passes over the T reference point.

use ringback_protocols::dss1::ccbs_private_networks_operations_and_errors::{
    CcbsTRequest, CcbsTRequestArgument,
};
use ringback_protocols::dss1::ccnr_private_networks_operations_and_errors::CcnrTRequest;
use ringback_protocols::dss1::dss1_components::{Operation, OperationError, OperationResult};
use ringback_protocols::dss1::private_network::{
    Requesting, RequestingAction as Action, RequestingEvent as Event, RequestingGuard as Guard,
    RequestingMessage as Message,
};
use ringback_protocols::dss1::q931::CauseValue;
use ringback_protocols::interworking::words::Word;
use ringback_runtime::machine::Trigger;
use ringback_runtime::rose::Operation as _;

use super::super::addresses;
use super::super::components::{self, Answer, InvokeId, Stray};
use super::{Leg, Role, TPort, TSide};
use crate::engine::{Clock, Effect, Instance, Procedure};
use crate::exchange::Core;
use crate::exchange::port::Side;
use crate::{RequestId, Service};

impl TPort {
    pub(super) fn hear_as_requesting(&mut self, core: &mut Core, request: RequestId, word: Word) {
        if !self.legs.contains_key(&request) {
            let role = Role::Requesting(Instance::new(self.id.owner(request)));
            let connection = self.connections.free_reference();
            self.legs.insert(request, Leg { role, request, connection, pending: None });
        }
        self.run_requesting(core, request, Trigger::Word(word), false);
    }

    pub(super) fn answered(
        &mut self,
        core: &mut Core,
        request: RequestId,
        id: InvokeId,
        answer: Answer,
    ) -> Result<(), Stray> {
        let asked = if core.requests[request].is_ccnr() {
            CcnrTRequest::DEFINITION
        } else {
            CcbsTRequest::DEFINITION
        };
        let (event, offers_retention) = match answer.check(id, asked)? {
            Answer::Result(Some(
                OperationResult::CcbsTRequest(it) | OperationResult::CcnrTRequest(it),
            )) => (Event::Result, it),
            Answer::Error(OperationError::NotSubscribed) => (Event::NotSubscribed, false),
            Answer::Error(OperationError::PrivateNetworksLongTermDenial) => {
                (Event::LongTermDenial, false)
            }
            _ => (Event::ShortTermDenial, false),
        };
        self.legs.entry(request).and_modify(|it| it.pending = None);
        self.run_requesting(core, request, Trigger::Event(event), offers_retention);
        Ok(())
    }

    /// Does nothing unless the request has this role here.
    pub(super) fn run_requesting(
        &mut self,
        core: &mut Core,
        request: RequestId,
        trigger: Trigger<Requesting>,
        offers_retention: bool,
    ) {
        let Some(&leg @ Leg { role: Role::Requesting(machine), .. }) = self.legs.get(&request)
        else {
            return;
        };
        let mut procedure = Asking { port: self, core, leg, offers_retention };
        let role = Role::Requesting(machine.run(trigger, &mut procedure));
        let leg = Leg { role, ..procedure.leg };
        self.store(core, leg);
    }
}

struct Asking<'p> {
    port: &'p mut TPort,
    core: &'p mut Core,
    leg: Leg,
    /// What the result that is being handled says.
    offers_retention: bool,
}

impl Asking<'_> {
    fn register(&mut self, service: Service) -> Option<()> {
        let request = &self.core.requests[self.leg.request];
        // The public network is trusted with a restricted number, and the private one is not.
        let call = if self.port.config.side == TSide::Public {
            request.call.disclosed()
        } else {
            request.call.clone()
        };
        let originating_address = addresses::address(&call.calling);
        let argument = CcbsTRequestArgument {
            destination_address: addresses::address(&call.called)?,
            q931_info_element: addresses::service(&call.service),
            retention_supported: request.retention,
            presentation_allowed_indicator: originating_address.map(|_| !call.restricted),
            originating_address,
        };
        let operation = match service {
            Service::Ccbs => Operation::CcbsTRequest(argument),
            Service::Ccnr => Operation::CcnrTRequest(argument),
        };
        let id = *self.leg.pending.insert(self.port.invoker.next());
        self.port.open(
            self.core,
            self.leg.connection?,
            self.leg.request,
            components::invoke(id, operation),
        );
        Some(())
    }
}

impl Procedure for Asking<'_> {
    type Machine = Requesting;

    fn clock(&mut self) -> &mut Clock {
        &mut self.core.clock
    }

    fn holds(&self, guard: Guard) -> bool {
        match guard {
            Guard::Public => self.port.config.side == TSide::Public,
            Guard::Ccnr => self.core.requests[self.leg.request].is_ccnr(),
            Guard::Subscribed => self.port.config.subscribed,
            Guard::CallReferenceFree => self.leg.connection.is_some(),
        }
    }

    fn apply(&mut self, effect: Effect<Requesting>) {
        let Leg { request, connection, .. } = self.leg;
        match effect {
            Effect::Tell(word) => self.core.requests.tell(request, Side::B, word),
            Effect::Do(Action::AgreeRetention) => {
                self.core.requests[request].retention &= self.offers_retention
            }
            Effect::Send(Message::RegisterCcbsTRequest) => _ = self.register(Service::Ccbs),
            Effect::Send(Message::RegisterCcnrTRequest) => _ = self.register(Service::Ccnr),
            Effect::Send(Message::CcbsTSuspend) => {
                self.port.invoke(self.core, connection, Operation::CcbsTSuspend)
            }
            Effect::Send(Message::CcbsTResume) => {
                self.port.invoke(self.core, connection, Operation::CcbsTResume)
            }
            Effect::Send(Message::Release) => {
                self.port.release(self.core, connection, CauseValue::NormalCallClearing, None)
            }
        }
    }
}
