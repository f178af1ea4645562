//! Call information retention.

use ringback_protocols::dss1::dss1_components::Operation;
use ringback_protocols::dss1::network_a::{
    Retention, RetentionGuard as Guard, RetentionMessage as Message, RetentionState,
};
use ringback_protocols::interworking::words::Word;
use ringback_runtime::machine::Trigger;

use super::{AccessPort, components, next_identifier};
use crate::engine::{Clock, Effect, Instance, Procedure};
use crate::exchange::Core;
use crate::exchange::port::Call;
use crate::{Additions, CallId, CallInfo, CallLinkageId, RequestId};

#[derive(Default)]
pub(super) struct Store {
    calls: Vec<Retained>,
    last_linkage: u8,
}

pub(super) struct Retained {
    machine: Instance<Retention>,
    pub(super) linkage: CallLinkageId,
    pub(super) info: CallInfo,
    pub(super) met_busy: bool,
    /// The call, while it is alerting.
    pub(super) ringing: Option<CallId>,
}

impl Store {
    pub(super) fn len(&self) -> usize {
        self.calls.len()
    }

    pub(super) fn get(&self, linkage: CallLinkageId) -> Option<&Retained> {
        self.calls.iter().find(|it| it.linkage == linkage)
    }
}

impl AccessPort {
    /// The called side has said whether the call may be completed later.
    pub(super) fn retain(&mut self, core: &mut Core, call: &Call, word: Word) -> Additions {
        let Store { calls, last_linkage } = &mut self.retained;
        // Each offer has a linkage of its own (8.6.1), so CCBS may follow CCNR for one call.
        let met_busy = word != Word::CcnrAvailable;
        let is_repeat = |it: &Retained| it.ringing == Some(call.id) && !met_busy;
        let at = calls.iter().position(is_repeat).unwrap_or_else(|| {
            let linkage =
                next_identifier(last_linkage, |id| calls.iter().any(|it| it.linkage.0 == id));
            calls.push(Retained {
                machine: Instance::new(self.id.owner(linkage)),
                linkage: CallLinkageId(linkage),
                info: call.info.clone(),
                met_busy,
                ringing: Some(call.id),
            });
            calls.len() - 1
        });
        self.step_retained(core, at, Trigger::Word(word), call.request)
    }

    pub(super) fn run_retained(
        &mut self,
        core: &mut Core,
        concerns: impl Fn(&Retained) -> bool,
        trigger: Trigger<Retention>,
    ) {
        for at in (0..self.retained.len()).rev() {
            if concerns(&self.retained.calls[at]) {
                self.step_retained(core, at, trigger, None);
            }
        }
    }

    fn step_retained(
        &mut self,
        core: &mut Core,
        at: usize,
        trigger: Trigger<Retention>,
        request: Option<RequestId>,
    ) -> Additions {
        let machine = self.retained.calls[at].machine;
        let mut procedure =
            Retaining { port: self, core, at, request, additions: Additions::default() };
        let machine = machine.run(trigger, &mut procedure);
        let additions = procedure.additions;
        let calls = &mut self.retained.calls;
        calls[at].machine = machine;
        calls[at].ringing.take_if(|_| machine.state() != RetentionState::Alerting);
        if machine.is_idle() {
            calls.remove(at);
            calls.shrink_to(2 * calls.len());
        }
        additions
    }
}

struct Retaining<'p> {
    port: &'p mut AccessPort,
    core: &'p mut Core,
    at: usize,
    /// The one that the call was to complete.
    request: Option<RequestId>,
    additions: Additions,
}

impl Procedure for Retaining<'_> {
    type Machine = Retention;

    fn clock(&mut self) -> &mut Clock {
        &mut self.core.clock
    }

    fn holds(&self, guard: Guard) -> bool {
        let port = &self.port;
        match guard {
            Guard::Ccnr => !port.retained.calls[self.at].met_busy,
            Guard::Subscribed => port.config.subscribed,
            Guard::StillRequested => self.request.is_some_and(|it| port.queue_a.holds(it)),
            Guard::LinkageFree => port.retained.len() <= port.config.retained_calls.into(),
        }
    }

    fn apply(&mut self, effect: Effect<Retention>) {
        let Retained { linkage, ref info, .. } = self.port.retained.calls[self.at];
        match effect {
            Effect::Send(Message::CallInfoRetain) => {
                let invoke = components::invoke(
                    self.port.invoker.next(),
                    Operation::CallInfoRetain(linkage),
                );
                components::add(&mut self.additions, invoke);
            }
            Effect::Send(Message::EraseCallLinkageId) => {
                self.port.announce(
                    self.core,
                    Operation::EraseCallLinkageId(linkage),
                    info.calling.number,
                );
            }
            Effect::Tell(_) => {}
        }
    }
}
