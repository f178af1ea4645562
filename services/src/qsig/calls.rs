//! What basic calls and reserved paths carry. Their other components may be other services'.

use ringback_protocols::dss1::q931::Message;
use ringback_protocols::interworking::words::Word;
use ringback_protocols::qsig::originating::OriginatingPinxEvent as AtA;
use ringback_protocols::qsig::qsig_components::{Operation, OperationError};
use ringback_protocols::qsig::terminating::{
    CallAtQ, CallAtQEvent, CallAtQGuard, CallAtQMessage, TerminatingPinxEvent as AtB,
    UnmatchedEvent,
};
use ringback_runtime::Decode;
use ringback_runtime::machine::Trigger;

use super::QsigPort;
use super::apdu::{self, Answer, Incoming};
use super::directory::Purpose;
use super::legs::{Leg, Path};
use crate::dss1::components::InvokeId;
use crate::engine::{Clock, Effect, Procedure};
use crate::exchange::Core;
use crate::exchange::port::{Call, Occasion, Reply, Side};
use crate::{Additions, CallId, CallInfo, Error, Progress, RequestId, dss1};

/// A call that has come in for a request.
#[derive(Clone, Copy)]
pub(super) struct Marked {
    request: RequestId,
    /// Its ccRingout, which the request may not outlive.
    ringout: Option<InvokeId>,
}

impl QsigPort {
    /// A SETUP has come. In transit, its Facility elements are the host's to pass on.
    pub(super) fn admit(&mut self, core: &mut Core, call: &mut Call, setup: &Message) -> Reply {
        call.info = CallInfo::from_elements(setup.elements);
        let mark = apdu::read(setup).find_map(|it| match it {
            Incoming::Invoke(id, Operation::CcRingout(_)) => {
                Some((id, Purpose::Ringout, AtB::SetupCcRingout, UnmatchedEvent::CcRingout))
            }
            Incoming::Invoke(id, Operation::CcPathReserve(_)) => {
                Some((id, Purpose::Path, AtB::CcPathReserve, UnmatchedEvent::CcPathReserve))
            }
            _ => None,
        });
        let mark = mark.filter(|_| self.onward_link(core, &call.info).is_none());
        let Some((id, purpose, event, unmatched)) = mark else { return Reply::default() };
        let Some(leg) = self.legs.find(purpose, &call.info) else {
            return self.unmatched(core, None, id, unmatched);
        };
        let leg = Leg { call_invoke: Some(id), ..leg };
        let reply = self.step_terminating(core, leg, Trigger::Event(event), Some(call.id));
        if reply.refusal.is_none() {
            call.request = reply.said.map(|_| leg.request);
            let marked = Marked { request: leg.request, ringout: reply.said.map(|_| id) };
            self.marked.insert(call.id, marked);
        }
        reply
    }

    pub(super) fn forget_call(&mut self, core: &mut Core, call: CallId) {
        let leg = self.marked.remove(&call).and_then(|it| self.legs.get(it.request));
        if let Some(leg) = leg.filter(|it| it.path == Some(Path::Held(call))) {
            self.legs.update(leg.request, |it| it.path = None);
            self.offer(core, leg.request, (AtA::PathCleared, AtB::PathCleared));
        }
    }

    /// Gives the held call, if it is now to be offered.
    pub(super) fn follow_path(
        &mut self,
        core: &mut Core,
        request: RequestId,
        progress: Progress,
    ) -> Result<Option<CallId>, Error> {
        let (progress, message) = match progress {
            Progress::Message(it) => {
                Message::decode(it).map(|it| (dss1::progress(&it), Some(it)))?
            }
            other => (Some(other), None),
        };
        let is_cleared = matches!(progress, Some(Progress::Cleared(_)));
        if is_cleared {
            self.legs.update(request, |it| it.path = None);
        }
        let offered = message.and_then(|it| self.take_from_call(core, request, &it));
        if is_cleared {
            self.offer(core, request, (AtA::PathCleared, AtB::PathCleared));
        }
        Ok(offered)
    }

    /// The components in a message of a request's path or call. Gives a held call that is rung out.
    pub(super) fn take_from_call(
        &mut self,
        core: &mut Core,
        request: RequestId,
        message: &Message,
    ) -> Option<CallId> {
        let mut offered = None;
        for component in apdu::read(message) {
            let leg = self.legs.get(request)?;
            match (component, leg.path) {
                (Incoming::Invoke(_, Operation::CcCancel(_)), _) => {
                    self.offer(core, request, (AtA::CcCancel, AtB::CcCancel));
                }
                (Incoming::Invoke(_, Operation::CcSuspend(_)), _) => {
                    self.run_terminating(core, request, Trigger::Event(AtB::CcSuspend));
                }
                (Incoming::Invoke(id, Operation::CcRingout(_)), Some(Path::Held(call))) => {
                    let trigger = Trigger::Event(AtB::FacilityCcRingout);
                    offered = self.run_terminating(core, request, trigger).said.map(|_| call);
                    self.marked.entry(call).and_modify(|it| it.ringout = offered.map(|_| id));
                }
                (Incoming::Answer(id, answer), _)
                    if leg.side() == Side::B && leg.call_invoke == Some(id) =>
                {
                    self.run_originating(core, request, Trigger::Event(call_answer(answer)));
                }
                _ => {}
            }
        }
        offered
    }

    /// Whether the call may be completed later.
    pub(super) fn availability(
        &self,
        core: &mut Core,
        call: &Call,
        occasion: Occasion,
    ) -> Option<Word> {
        let event = match occasion {
            Occasion::UserBusy => CallAtQEvent::UserBusy,
            Occasion::Alerting => CallAtQEvent::Alerting,
        };
        self.decide(core, call, Trigger::Event(event)).said
    }

    pub(super) fn explain_failure(&self, core: &mut Core, call: &Call, word: Word) -> Additions {
        self.decide(core, call, Trigger::Word(word)).additions
    }

    fn decide(&self, core: &mut Core, call: &Call, trigger: Trigger<CallAtQ>) -> Reply {
        let ringout = self.marked.get(&call.id).and_then(|it| it.ringout);
        let mut procedure = Outcome { clock: &mut core.clock, ringout, reply: Reply::default() };
        procedure.decide(trigger);
        procedure.reply
    }
}

/// What has come back for ccPathReserve or ccRingout.
fn call_answer(answer: Answer) -> AtA {
    match answer {
        Answer::Result(_) => AtA::ResultCcPathReserve,
        Answer::Error(OperationError::RemoteUserBusyAgain) => AtA::RemoteUserBusyAgain,
        Answer::Error(OperationError::FailedDueToInterworking) => AtA::FailedDueToInterworking,
        Answer::Error(_) | Answer::Reject => AtA::CallError,
    }
}

struct Outcome<'p> {
    clock: &'p mut Clock,
    ringout: Option<InvokeId>,
    reply: Reply,
}

impl Procedure for Outcome<'_> {
    type Machine = CallAtQ;

    fn clock(&mut self) -> &mut Clock {
        self.clock
    }

    fn holds(&self, CallAtQGuard::RangOut: CallAtQGuard) -> bool {
        self.ringout.is_some()
    }

    fn apply(&mut self, effect: Effect<CallAtQ>) {
        match effect {
            Effect::Tell(word) => self.reply.said = Some(word),
            Effect::Send(CallAtQMessage::RemoteUserBusyAgain) => {
                let error = |id| apdu::error(id, OperationError::RemoteUserBusyAgain);
                self.reply.additions = self.ringout.map(error).unwrap_or_default();
            }
        }
    }
}
