//! Which request a component on a signalling connection is for, and what to do if it is for none.

use ringback_protocols::dss1::q931::CauseValue;
use ringback_protocols::qsig::originating::OriginatingPinxEvent as AtA;
use ringback_protocols::qsig::qsig_components::{InterpretationApdu, Operation, OperationError};
use ringback_protocols::qsig::ss_cc_operations_asn1_97::CcOptionalArg;
use ringback_protocols::qsig::terminating::{
    TerminatingPinxEvent as AtB, Unmatched, UnmatchedEvent, UnmatchedMessage,
};
use ringback_protocols::qsig::transport::{
    SignallingConnectionEvent as Signal, UnknownOperation, UnknownOperationEvent,
    UnknownOperationGuard, UnknownOperationMessage,
};
use ringback_runtime::machine::{Nothing, Trigger};
use ringback_runtime::rose::Problem;

use super::apdu::{self, Answer, Incoming};
use super::connection::{User, farewell};
use super::directory::Purpose;
use super::legs::{Leg, Role};
use super::{QsigPort, arguments};
use crate::dss1::components::{InvokeId, Stray};
use crate::dss1::connections::Reference;
use crate::engine::{Clock, Effect, Procedure};
use crate::exchange::Core;
use crate::exchange::port::{Reply, Side};
use crate::{Additions, RequestId, Service};

impl QsigPort {
    /// `owner` is the request that the connection serves.
    pub(super) fn take(
        &mut self,
        core: &mut Core,
        on: Reference,
        owner: Option<RequestId>,
        component: Incoming,
    ) {
        let leg = owner.and_then(|it| self.legs.get(it));
        let outcome = match (component, leg) {
            (Incoming::Invoke(id, operation), _) => self.invoked(core, (on, id), leg, operation),
            (Incoming::Unknown(id, interpretation), _) => {
                let mut procedure = Interpreting { port: self, core, on, leg, id, interpretation };
                return procedure.decide(Trigger::Event(UnknownOperationEvent::Invoke));
            }
            (Incoming::Answer(_, Answer::Reject) | Incoming::Stray(Stray::Reject), Some(leg)) => {
                return self.offer(core, leg.request, (AtA::Reject, AtB::Reject));
            }
            (Incoming::Answer(id, answer), Some(leg))
                if leg.side() == Side::B && leg.asked == Some(id) =>
            {
                self.answered(core, leg, id, answer)
            }
            (Incoming::Answer(id, answer), _) => Err(answer.unasked(id)),
            (Incoming::Stray(stray), _) => Err(stray),
        };
        if let Some((id, problem)) = outcome.err().and_then(|it| it.judge(&mut core.clock, false)) {
            self.signal(core, Some(on), Signal::Transfer, &apdu::reject(id, problem));
        }
    }

    fn invoked(
        &mut self,
        core: &mut Core,
        (on, id): (Reference, InvokeId),
        leg: Option<Leg>,
        operation: Operation,
    ) -> Result<(), Stray> {
        let is_vacant = leg.is_none() && self.awaits_answer(on);
        let unmatched = match operation {
            Operation::CcbsRequest(it) if is_vacant => {
                self.requested(core, (on, id), Service::Ccbs, it);
                None
            }
            Operation::CcnrRequest(it) if is_vacant => {
                self.requested(core, (on, id), Service::Ccnr, it);
                None
            }
            Operation::CcExecPossible(it) => {
                let leg = leg.or_else(|| self.named(it, &[Side::B]));
                let taken = leg.map(|leg| self.exec_possible(core, leg, is_vacant.then_some(on)));
                taken.is_none().then_some(UnmatchedEvent::CcExecPossible)
            }
            Operation::CcCancel(it) => {
                let leg = leg.or_else(|| self.named(it, &[Side::A, Side::B]));
                let events = (AtA::CcCancel, AtB::CcCancel);
                let taken = leg.map(|leg| self.offer(core, leg.request, events));
                taken.is_none().then_some(UnmatchedEvent::CcCancel)
            }
            Operation::CcSuspend(_) | Operation::CcResume(_) => {
                let (event, unmatched) = match operation {
                    Operation::CcSuspend(_) => (AtB::CcSuspend, UnmatchedEvent::CcSuspend),
                    _ => (AtB::CcResume, UnmatchedEvent::CcResume),
                };
                let run = |it: Leg| self.run_terminating(core, it.request, Trigger::Event(event));
                leg.map(run).is_none().then_some(unmatched)
            }
            _ => return Err(Stray::unrecognized(id)),
        };
        if let Some(event) = unmatched {
            self.unmatched(core, Some(on), id, event);
        }
        Ok(())
    }

    /// The oldest request that a full argument names, among the legs that face these `sides`.
    fn named(&self, argument: CcOptionalArg, sides: &[Side]) -> Option<Leg> {
        let call = arguments::read_named(argument)?;
        let legs = sides.iter().filter_map(|side| self.legs.find(Purpose::Named(*side), &call));
        legs.min_by_key(|it| it.request)
    }

    /// A `new` connection becomes the request's, if the request is waiting for this.
    fn exec_possible(&mut self, core: &mut Core, leg: Leg, new: Option<Reference>) {
        let trigger = Trigger::Event(AtA::CcExecPossible);
        let is_awaited = matches!(leg.role, Role::Originating(it) if it.expects(trigger));
        if let Some(new) = new.filter(|_| is_awaited) {
            self.release(core, leg.connection, Additions::default());
            self.attach(new, User::Request(leg.request));
            self.legs.update(leg.request, |it| it.connection = Some(new));
        }
        self.run_originating(core, leg.request, trigger);
    }

    /// The invoke `id` came `on` a connection, or else in the SETUP of a call.
    pub(super) fn unmatched(
        &mut self,
        core: &mut Core,
        on: Option<Reference>,
        id: InvokeId,
        event: UnmatchedEvent,
    ) -> Reply {
        let mut procedure = Refusing { port: self, core, on, id, reply: Reply::default() };
        procedure.decide(Trigger::Event(event));
        procedure.reply
    }
}

struct Refusing<'p> {
    port: &'p mut QsigPort,
    core: &'p mut Core,
    on: Option<Reference>,
    id: InvokeId,
    reply: Reply,
}

impl Procedure for Refusing<'_> {
    type Machine = Unmatched;

    fn clock(&mut self) -> &mut Clock {
        &mut self.core.clock
    }

    fn holds(&self, guard: Nothing) -> bool {
        match guard {}
    }

    fn apply(&mut self, Effect::Send(message): Effect<Unmatched>) {
        match message {
            UnmatchedMessage::ReleaseCcCancel => {
                let cancel =
                    apdu::invoke(self.port.invoker.next(), Operation::CcCancel(arguments::UNNAMED));
                let farewell = farewell(CauseValue::NormalCallClearing, &cancel);
                self.port.release(self.core, self.on, farewell);
            }
            UnmatchedMessage::ClearingFailureToMatch => {
                self.reply.refusal = Some(CauseValue::FacilityRejected);
                self.reply.additions = apdu::error(self.id, OperationError::FailureToMatch);
            }
        }
    }
}

struct Interpreting<'p> {
    port: &'p mut QsigPort,
    core: &'p mut Core,
    on: Reference,
    leg: Option<Leg>,
    id: InvokeId,
    interpretation: Option<InterpretationApdu>,
}

impl Procedure for Interpreting<'_> {
    type Machine = UnknownOperation;

    fn clock(&mut self) -> &mut Clock {
        &mut self.core.clock
    }

    fn holds(&self, guard: UnknownOperationGuard) -> bool {
        let asked = match guard {
            UnknownOperationGuard::AsksToDiscard => {
                InterpretationApdu::DiscardAnyUnrecognisedInvokePdu
            }
            UnknownOperationGuard::AsksToClear => {
                InterpretationApdu::ClearCallIfAnyInvokePduNotRecognised
            }
        };
        self.interpretation == Some(asked)
    }

    fn apply(&mut self, Effect::Send(message): Effect<UnknownOperation>) {
        let (on, reject) =
            (Some(self.on), apdu::reject(Some(self.id), Problem::UnrecognizedOperation));
        match message {
            UnknownOperationMessage::FacilityReject => {
                self.port.signal(self.core, on, Signal::Transfer, &reject);
            }
            UnknownOperationMessage::ReleaseReject => {
                self.port.release(self.core, on, farewell(CauseValue::FacilityRejected, &reject));
                if let Some(Leg { request, .. }) = self.leg.filter(|it| it.connection == on) {
                    self.port.legs.update(request, |it| it.connection = None);
                    self.port.offer(self.core, request, (AtA::Cleared, AtB::Cleared));
                }
            }
        }
    }
}
