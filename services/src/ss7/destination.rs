//! A request that has come from the SS7 network.

use ringback_protocols::dss1::q931::TransferCapability;
use ringback_protocols::ss7::ccbs_protocol::{CauseCode, CcbsRequestResult};
use ringback_protocols::ss7::ccnr_protocol::CcnrRequestResult;
use ringback_protocols::ss7::procedures::{
    DestinationExchange, DestinationExchangeAction as Action, DestinationExchangeEvent as Event,
    DestinationExchangeGuard as Guard, DestinationExchangeMessage as Message,
};
use ringback_protocols::ss7::tcap_call_completion::{
    Component, Invoke, Operation, OperationError, OperationResult, Reject, ReturnError,
    ReturnResult,
};
use ringback_runtime::machine::Trigger;
use ringback_runtime::rose::Problem;

use super::request::Argument;
use super::tc::{self, Dialogue, Sender};
use super::{Leg, Role, Ss7Port};
use crate::engine::{Clock, Effect, Instance, Procedure};
use crate::exchange::Core;
use crate::exchange::port::Side;
use crate::{BasicService, CallInfo, Capacity, RequestId, Service};

impl Ss7Port {
    /// The peer has begun a dialogue, with this as its first component.
    pub(super) fn requested(
        &mut self,
        core: &mut Core,
        mut dialogue: Dialogue,
        first: Option<Result<Component, Reject>>,
    ) {
        let (event, service, call, retention) =
            match first.map(|it| read_request(it, &mut dialogue)) {
                Some(Ok((Service::Ccbs, call, retention))) => {
                    (Event::CcbsRequest, Service::Ccbs, call, retention)
                }
                Some(Ok((Service::Ccnr, call, retention))) => {
                    (Event::CcnrRequest, Service::Ccnr, call, retention)
                }
                Some(Err(reject @ Some(_))) => {
                    dialogue.reject = reject;
                    (Event::FaultyComponent, Service::Ccbs, CallInfo::default(), false)
                }
                Some(Err(None)) | None => return self.abandon(core, &mut dialogue),
            };
        let request =
            core.requests.open(self.id, service, call, retention && core.options.retention);
        self.insert(request, Role::Destination(Instance::new(self.id.owner(request))), dialogue);
        self.run_destination(core, request, Trigger::Event(event));
    }

    pub(super) fn take_as_destination(
        &mut self,
        core: &mut Core,
        request: RequestId,
        component: Component,
    ) -> Result<(), Reject> {
        let event = match component {
            Component::Invoke(Invoke { operation: Operation::CcbsSuspend, .. }) => {
                Event::CcbsSuspend
            }
            Component::Invoke(Invoke { operation: Operation::CcbsResume, .. }) => Event::CcbsResume,
            Component::Invoke(Invoke { operation: Operation::CcbsCancel(_), .. }) => {
                Event::CcbsCancel
            }
            _ => return tc::unwanted(component).map_or(Ok(()), Err),
        };
        self.run_destination(core, request, Trigger::Event(event));
        Ok(())
    }

    /// Does nothing unless the request has this role here.
    pub(super) fn run_destination(
        &mut self,
        core: &mut Core,
        request: RequestId,
        trigger: Trigger<DestinationExchange>,
    ) {
        let Some(Leg { role: Role::Destination(machine), dialogue }) =
            self.legs.get_mut(&request).map(Box::as_mut)
        else {
            return;
        };
        let sender = Sender { port: self.id, config: &self.config, core, dialogue };
        *machine = machine.run(trigger, &mut Destination { sender, request });
        self.tidy(core, request);
    }
}

/// The service, the call, and whether retention is offered; or else the reject, if one is due.
fn read_request(
    component: Result<Component, Reject>,
    dialogue: &mut Dialogue,
) -> Result<(Service, CallInfo, bool), Option<Reject>> {
    let component = component?;
    let Component::Invoke(Invoke { invoke_id, operation, .. }) = component else {
        return Err(tc::unwanted(component));
    };
    let (service, argument) = Argument::read(operation).ok_or_else(|| tc::unwanted(component))?;
    let call = argument
        .call_info()
        .ok_or_else(|| tc::fault(Some(invoke_id), Problem::MistypedArgument))?;
    dialogue.pending = Some(invoke_id);
    Ok((service, call, argument.offers_retention()))
}

struct Destination<'p> {
    sender: Sender<'p>,
    request: RequestId,
}

impl Destination<'_> {
    fn accept(&mut self) {
        let request = &self.sender.core.requests[self.request];
        let retain_supported = request.retention;
        let result = Some(match request.service {
            Service::Ccbs => OperationResult::CcbsRequest(CcbsRequestResult { retain_supported }),
            Service::Ccnr => OperationResult::CcnrRequest(CcnrRequestResult { retain_supported }),
        });
        if let Some(invoke_id) = self.sender.dialogue.pending.take() {
            self.sender.proceed(Component::ReturnResult(ReturnResult { invoke_id, result }));
        }
    }

    fn deny(&mut self, error: OperationError) {
        let pending = self.sender.dialogue.pending.take();
        self.sender
            .end(pending.map(|invoke_id| Component::ReturnError(ReturnError { invoke_id, error })));
    }
}

impl Procedure for Destination<'_> {
    type Machine = DestinationExchange;

    fn clock(&mut self) -> &mut Clock {
        &mut self.sender.core.clock
    }

    fn holds(&self, guard: Guard) -> bool {
        let request = &self.sender.core.requests[self.request];
        match guard {
            Guard::Ccnr => request.is_ccnr(),
            Guard::Private => self.sender.core.is_private(self.request),
            Guard::Overloaded => self.sender.core.is_overloaded(),
        }
    }

    fn apply(&mut self, effect: Effect<DestinationExchange>) {
        let (sender, cancel) = (&mut self.sender, Operation::CcbsCancel);
        match effect {
            Effect::Tell(word) => sender.core.requests.tell(self.request, Side::A, word),
            Effect::Do(Action::DefaultBearer) => {
                let service = &mut sender.core.requests[self.request].call.service;
                if service.bearers().next().is_none() {
                    let audio = BasicService::circuit(TransferCapability::Audio3_1Khz);
                    *service = BasicService::new(audio.elements().chain(service.elements()));
                }
            }
            Effect::Do(Action::ReportOverload) => sender.core.report_overload(Capacity::Requests),
            Effect::Send(Message::TcContinueResult) => self.accept(),
            Effect::Send(Message::TcEndShortTermDenial) => {
                self.deny(OperationError::ShortTermDenial)
            }
            Effect::Send(Message::TcEndLongTermDenial) => self.deny(OperationError::LongTermDenial),
            Effect::Send(Message::TcContinueRemoteUserFree) => {
                sender.proceed_with(Operation::RemoteUserFree)
            }
            Effect::Send(Message::TcEnd) => sender.end(None),
            Effect::Send(Message::TcEndCcbsCancel) => sender.end_with(cancel(None)),
            Effect::Send(Message::TcEndCcbsCancelT7Timeout) => {
                sender.end_with(cancel(Some(CauseCode::CcbsT7Timeout)))
            }
            Effect::Send(Message::TcEndCcbsCancelT9Timeout) => {
                sender.end_with(cancel(Some(CauseCode::CcbsT9Timeout)))
            }
            Effect::Send(Message::TcEndReject) => sender.reject(),
            Effect::Send(Message::TcUAbort) => sender.abort(None),
        }
    }
}
