//! A request that this exchange sends into the SS7 network.

use ringback_protocols::interworking::words::Word;
use ringback_protocols::ss7::ccbs_protocol::{CauseCode, CcbsRequest};
use ringback_protocols::ss7::ccnr_protocol::CcnrRequest;
use ringback_protocols::ss7::procedures::{
    OriginatingExchange, OriginatingExchangeAction as Action, OriginatingExchangeEvent as Event,
    OriginatingExchangeGuard as Guard, OriginatingExchangeMessage as Message,
};
use ringback_protocols::ss7::tcap_call_completion::{
    Component, Operation, OperationError, OperationResult, Reject,
};
use ringback_runtime::machine::Trigger;
use ringback_runtime::rose::Operation as _;

use super::request::Argument;
use super::sccp::Peer;
use super::tc::{self, Sender};
use super::{Leg, Role, Ss7Port};
use crate::engine::{Clock, Effect, Instance, Procedure};
use crate::exchange::Core;
use crate::exchange::port::Side;
use crate::{RequestId, Service};

impl Ss7Port {
    pub(super) fn hear_as_originating(&mut self, core: &mut Core, request: RequestId, word: Word) {
        if !self.legs.contains_key(&request) {
            let called = core.requests[request].call.called.number;
            let dialogue =
                self.new_dialogue(called.as_ref().map(Peer::serving).unwrap_or_default());
            self.insert(
                request,
                Role::Originating(Instance::new(self.id.owner(request))),
                dialogue,
            );
        }
        self.run_originating(core, request, Trigger::Word(word), false);
    }

    pub(super) fn take_as_originating(
        &mut self,
        core: &mut Core,
        request: RequestId,
        component: Component,
    ) -> Result<(), Reject> {
        let asked = if core.requests[request].is_ccnr() {
            CcnrRequest::DEFINITION
        } else {
            CcbsRequest::DEFINITION
        };
        let Some(pending) = self.legs.get_mut(&request).map(|it| &mut it.dialogue.pending) else {
            return Ok(());
        };
        let (event, offers_retention) = match component {
            Component::Invoke(it) if it.operation == Operation::RemoteUserFree => {
                (Event::RemoteUserFree, false)
            }
            Component::Invoke(it) if matches!(it.operation, Operation::CcbsCancel(_)) => {
                (Event::CcbsCancel, false)
            }
            Component::ReturnResult(it) if *pending == Some(it.invoke_id) => {
                *pending = None;
                match asked
                    .read_result(it.result)
                    .map_err(|problem| tc::fault(Some(it.invoke_id), problem))?
                {
                    OperationResult::CcbsRequest(it) => (Event::Result, it.retain_supported),
                    OperationResult::CcnrRequest(it) => (Event::Result, it.retain_supported),
                    _ => (Event::Result, false),
                }
            }
            Component::ReturnError(it) if *pending == Some(it.invoke_id) => {
                match asked
                    .read_error(it.error)
                    .map_err(|problem| tc::fault(Some(it.invoke_id), problem))?
                {
                    OperationError::LongTermDenial => (Event::LongTermDenial, false),
                    _ => (Event::ShortTermDenial, false),
                }
            }
            _ => return tc::unwanted(component).map_or(Ok(()), Err),
        };
        self.run_originating(core, request, Trigger::Event(event), offers_retention);
        Ok(())
    }

    /// Does nothing unless the request has this role here.
    pub(super) fn run_originating(
        &mut self,
        core: &mut Core,
        request: RequestId,
        trigger: Trigger<OriginatingExchange>,
        offers_retention: bool,
    ) {
        let Some(Leg { role: Role::Originating(machine), dialogue }) =
            self.legs.get_mut(&request).map(Box::as_mut)
        else {
            return;
        };
        let sender = Sender { port: self.id, config: &self.config, core, dialogue };
        *machine = machine.run(trigger, &mut Originating { sender, request, offers_retention });
        self.tidy(core, request);
    }
}

struct Originating<'p> {
    sender: Sender<'p>,
    request: RequestId,
    /// What the result that is being handled says.
    offers_retention: bool,
}

impl Originating<'_> {
    fn argument(&self) -> Option<Argument> {
        Argument::new(&self.sender.core.requests[self.request], self.sender.config)
    }

    fn begin(&mut self, service: Service) {
        if let Some(argument) = self.argument() {
            self.sender.begin(argument.operation(service));
        }
    }
}

impl Procedure for Originating<'_> {
    type Machine = OriginatingExchange;

    fn clock(&mut self) -> &mut Clock {
        &mut self.sender.core.clock
    }

    fn holds(&self, guard: Guard) -> bool {
        let request = &self.sender.core.requests[self.request];
        match guard {
            Guard::Ccnr => request.is_ccnr(),
            Guard::Private => self.sender.core.is_private(self.request),
            Guard::Expressible => self.argument().is_some(),
        }
    }

    fn apply(&mut self, effect: Effect<OriginatingExchange>) {
        let (sender, cancel) = (&mut self.sender, Operation::CcbsCancel);
        match effect {
            Effect::Tell(word) => sender.core.requests.tell(self.request, Side::B, word),
            Effect::Do(Action::AgreeRetention) => {
                sender.core.requests[self.request].retention &= self.offers_retention
            }
            Effect::Send(Message::TcBeginCcbsRequest) => self.begin(Service::Ccbs),
            Effect::Send(Message::TcBeginCcnrRequest) => self.begin(Service::Ccnr),
            Effect::Send(Message::TcContinueCcbsSuspend) => {
                sender.proceed_with(Operation::CcbsSuspend)
            }
            Effect::Send(Message::TcContinueCcbsResume) => {
                sender.proceed_with(Operation::CcbsResume)
            }
            Effect::Send(Message::TcEndCcbsCancel) => sender.end_with(cancel(None)),
            Effect::Send(Message::TcEndCcbsCancelT3Timeout) => {
                sender.end_with(cancel(Some(CauseCode::CcbsT3Timeout)))
            }
            Effect::Send(Message::TcEndCcbsCancelT4Timeout) => {
                sender.end_with(cancel(Some(CauseCode::CcbsT4Timeout)))
            }
            Effect::Send(Message::TcEndReject) => sender.reject(),
            Effect::Send(Message::TcUAbort) => sender.abort(None),
        }
    }
}
