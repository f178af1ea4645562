//! The answer to an interrogation.

use ringback_protocols::dss1::ccbs_operations_and_errors::{
    CallDetails, CallInformation, CcbsInterrogateResult,
};
use ringback_protocols::dss1::dss1_components::{OperationError, OperationResult};
use ringback_protocols::dss1::network_a::{
    Interrogated, InterrogatedEvent, InterrogatedGuard as Guard, InterrogatedMessage as Message,
};
use ringback_runtime::InlineList;
use ringback_runtime::machine::Trigger;

use super::super::{addresses, components};
use super::{AccessPort, Asker};
use crate::engine::{Clock, Effect, Procedure};
use crate::exchange::Core;
use crate::{CallInfo, CcbsReference, Service};

impl AccessPort {
    pub(super) fn interrogate(
        &self,
        core: &mut Core,
        asker: Asker,
        service: Service,
        reference: Option<CcbsReference>,
    ) {
        Answering { port: self, core, asker, service, reference }
            .decide(Trigger::Event(InterrogatedEvent::Interrogate));
    }
}

struct Answering<'p> {
    port: &'p AccessPort,
    core: &'p mut Core,
    asker: Asker,
    service: Service,
    reference: Option<CcbsReference>,
}

impl Answering<'_> {
    /// Those of the service that was asked about, oldest first: all, or `only` one.
    fn requests(
        &self,
        only: Option<CcbsReference>,
    ) -> impl Iterator<Item = (CcbsReference, &CallInfo)> {
        let all = self
            .port
            .queue_a
            .activated()
            .map(|(reference, id)| (reference, &self.core.requests[id]));
        all.filter(move |it| it.1.service == self.service && only.is_none_or(|only| only == it.0))
            .map(|(reference, request)| (reference, &request.call))
    }

    /// Lists as many of the requests as one Facility element has room for.
    fn list(&mut self, only: Option<CcbsReference>) {
        let all: Vec<_> = self.requests(only).filter_map(describe).collect();
        let message = (0..=all.len()).rev().find_map(|count| {
            let mut list = InlineList::new();
            all[..count].iter().try_for_each(|it| list.push(*it).ok())?;
            let call_details = (count > 0).then_some(CallDetails(list));
            let result =
                CcbsInterrogateResult { recall_mode: self.port.config.recall_mode, call_details };
            let result = match self.service {
                Service::Ccbs => OperationResult::CcbsInterrogate(result),
                Service::Ccnr => OperationResult::CcnrInterrogate(result),
            };
            components::connectionless(components::result(self.asker.id, Some(result)), None)
        });
        self.core.transmit(self.port.id.terminal(self.asker.tei), message);
    }

    fn deny(&mut self, error: OperationError) {
        self.port.send(self.core, self.asker.tei, components::error(self.asker.id, error));
    }
}

fn describe((ccbs_reference, call): (CcbsReference, &CallInfo)) -> Option<CallInformation<'_>> {
    Some(CallInformation {
        address_of_b: addresses::address(&call.called)?,
        q931_info_element: addresses::service(&call.service),
        ccbs_reference,
        sub_address_of_a: call.calling.subaddress.as_ref().map(addresses::subaddress),
    })
}

impl Procedure for Answering<'_> {
    type Machine = Interrogated;

    fn clock(&mut self) -> &mut Clock {
        &mut self.core.clock
    }

    fn holds(&self, guard: Guard) -> bool {
        match guard {
            Guard::Subscribed => self.port.config.subscribed,
            Guard::Specific => self.reference.is_some(),
            Guard::ReferenceKnown => self.requests(self.reference).next().is_some(),
        }
    }

    fn apply(&mut self, Effect::Send(message): Effect<Interrogated>) {
        match message {
            Message::NotSubscribed => self.deny(OperationError::NotSubscribed),
            Message::InvalidCcbsReference => self.deny(OperationError::InvalidCcbsReference),
            Message::ResultAllRequests => self.list(None),
            Message::ResultOneRequest => self.list(self.reference),
        }
    }
}
