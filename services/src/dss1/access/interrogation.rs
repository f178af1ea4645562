//! The answer to an interrogation.

use std::time::Instant;

use ringback_protocols::dss1::ccbs_operations_and_errors::{
    CallDetails, CallInformation, CcbsInterrogateResult,
};
use ringback_protocols::dss1::dss1_components::{Component, OperationResult, ReturnResult};
use ringback_protocols::dss1::dss1_signals::Access;
use ringback_protocols::dss1::facility_information_element_components::InvokeId;
use ringback_protocols::dss1::network_a::{Interrogated, InterrogatedEvent, InterrogatedHandler};
use ringback_runtime::driver::{Context, Instance};
use ringback_runtime::machine::{Input, Trigger};
use ringback_runtime::rose::Definition;
use ringback_runtime::signal::{Invoke, Role};
use ringback_runtime::{Encode, InlineList};

use super::super::addresses;
use super::{AccessPort, TerminalInvoke};
use crate::exchange::Core;
use crate::{CallInfo, CcbsReference, Clock, RecallMode, Service};

/// What a Facility element holds after its protocol profile.
const LONGEST_COMPONENT: usize = 254;

impl AccessPort {
    pub(super) fn interrogate(
        &self,
        core: &mut Core,
        asked: TerminalInvoke,
        input: Input<Interrogated>,
    ) {
        let is_ccnr = input.trigger == Trigger::Event(InterrogatedEvent::CcnrInterrogate);
        let service = if is_ccnr { Service::Ccnr } else { Service::Ccbs };
        let reference = input.received.content.and_then(Access::reference);
        Instance::decide(input, &mut Question { port: self, core, asked, service, reference });
    }
}

struct Question<'q> {
    port: &'q AccessPort,
    core: &'q mut Core,
    asked: TerminalInvoke,
    service: Service,
    reference: Option<CcbsReference>,
}

impl Question<'_> {
    /// Those of the service that was asked about, oldest first: all, or `only` one.
    fn requests(
        &self,
        only: Option<CcbsReference>,
    ) -> impl Iterator<Item = (CcbsReference, &CallInfo)> {
        self.port.queue_a.activated().filter_map(move |(reference, id)| {
            let request = &self.core.requests[id];
            let is_meant =
                request.service == self.service && only.is_none_or(|own| own == reference);
            is_meant.then_some((reference, &request.call))
        })
    }

    /// As many of the requests as one Facility element has room for.
    fn list(&self, only: Option<CcbsReference>) -> Option<CallDetails<'_>> {
        let mut listed = None;
        let mut list = InlineList::new();
        for call in self.requests(only).filter_map(describe) {
            if list.push(call).is_err() || !self.has_room_for(CallDetails(list)) {
                break;
            }
            listed = Some(CallDetails(list));
        }
        listed
    }

    /// The results of both services are equally long.
    fn has_room_for(&self, details: CallDetails) -> bool {
        let recall_mode = self.port.config.recall_mode;
        let result = CcbsInterrogateResult { recall_mode, call_details: Some(details) };
        let invoke_id = InvokeId(self.asked.invoke.id.0.try_into().unwrap_or(i16::MAX));
        let result = Some(OperationResult::CcbsInterrogate(result));
        Component::ReturnResult(ReturnResult { invoke_id, result }).encoded_len()
            <= LONGEST_COMPONENT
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

impl Context<Interrogated> for Question<'_> {
    type Time = Instant;

    fn clock(&mut self) -> &mut Clock {
        &mut self.core.clock
    }

    fn answer(&mut self, _: &[&'static Definition]) -> Option<Invoke> {
        Some(self.asked.invoke)
    }

    fn send(&mut self, message: Vec<u8>, _: Role) {
        self.core.transmit(self.port.id.terminal(self.asked.tei), message);
    }
}

impl InterrogatedHandler for Question<'_> {
    fn subscribed(&self) -> bool {
        self.port.config.subscribed
    }

    fn specific(&self) -> bool {
        self.reference.is_some()
    }

    fn reference_known(&self) -> bool {
        self.requests(self.reference).next().is_some()
    }

    fn recall_mode(&self) -> Option<RecallMode> {
        Some(self.port.config.recall_mode)
    }

    fn all_requests(&self) -> Option<CallDetails<'_>> {
        self.list(None)
    }

    fn one_request(&self) -> Option<CallDetails<'_>> {
        self.list(self.reference)
    }
}
