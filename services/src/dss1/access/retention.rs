//! Call information retention.

use std::time::Instant;

use ringback_protocols::dss1::network_a::{Retention, RetentionHandler, RetentionState};
use ringback_protocols::dss1::q931::CalledPartyNumber;
use ringback_protocols::interworking::words::Word;
use ringback_runtime::driver::{Context, Instance};
use ringback_runtime::machine::Input;
use ringback_runtime::rose::Definition;
use ringback_runtime::signal::{InvokeId, Role};
use serde::{Deserialize, Serialize};

use super::{AccessPort, next_identifier};
use crate::exchange::Core;
use crate::exchange::port::Call;
use crate::saved::plain;
use crate::{Additions, CallId, CallInfo, CallLinkageId, Clock};

#[derive(Default, Serialize, Deserialize)]
pub(super) struct Store {
    calls: Vec<Retained>,
    last_linkage: u8,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Retained {
    machine: Instance<Retention>,
    #[serde(with = "plain")]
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
        self.calls.iter().find(|retained| retained.linkage == linkage)
    }
}

impl AccessPort {
    /// The called side has said whether the call may be completed later.
    pub(super) fn retain(&mut self, core: &mut Core, call: &Call, word: Word) -> Additions {
        let Store { calls, last_linkage } = &mut self.retained;
        // Each offer has a linkage of its own (8.6.1), so CCBS may follow CCNR for one call.
        let met_busy = word != Word::CcnrAvailable;
        let is_repeat = |retained: &Retained| retained.ringing == Some(call.id) && !met_busy;
        let at = calls.iter().position(is_repeat).unwrap_or_else(|| {
            let linkage = next_identifier(last_linkage, |id| {
                calls.iter().any(|retained| retained.linkage.0 == id)
            });
            calls.push(Retained {
                machine: Instance::new(self.id.owner(linkage)),
                linkage: CallLinkageId(linkage),
                info: call.info.clone(),
                met_busy,
                ringing: Some(call.id),
            });
            calls.len() - 1
        });
        self.step_retained(core, at, Input::word(word), Some(call))
    }

    pub(super) fn run_retained(
        &mut self,
        core: &mut Core,
        concerns: impl Fn(&Retained) -> bool,
        input: Input<Retention>,
    ) {
        for at in (0..self.retained.len()).rev() {
            if concerns(&self.retained.calls[at]) {
                self.step_retained(core, at, input, None);
            }
        }
    }

    fn step_retained(
        &mut self,
        core: &mut Core,
        at: usize,
        input: Input<Retention>,
        call: Option<&Call>,
    ) -> Additions {
        let machine = self.retained.calls[at].machine;
        let mut transition =
            Transition { port: self, core, at, call, additions: Additions::default() };
        let machine = machine.run(input, &mut transition);
        let additions = transition.additions;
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

struct Transition<'t> {
    port: &'t mut AccessPort,
    core: &'t mut Core,
    at: usize,
    /// The call whose alerting or clearing is being passed on. What is sent goes in that message.
    call: Option<&'t Call>,
    additions: Additions,
}

impl Transition<'_> {
    fn retained(&self) -> &Retained {
        &self.port.retained.calls[self.at]
    }
}

impl Context<Retention> for Transition<'_> {
    type Time = Instant;

    fn clock(&mut self) -> &mut Clock {
        &mut self.core.clock
    }

    fn invoke(&mut self, _: &'static Definition) -> Option<InvokeId> {
        Some(self.port.invoker.next())
    }

    fn send(&mut self, message: Vec<u8>, _: Role) {
        if self.call.is_some() {
            self.additions = Additions::from_built(&message);
        } else {
            self.port.announce(self.core, message);
        }
    }
}

impl RetentionHandler for Transition<'_> {
    fn ccnr(&self) -> bool {
        !self.retained().met_busy
    }

    fn subscribed(&self) -> bool {
        self.port.config.subscribed
    }

    fn still_requested(&self) -> bool {
        let request = self.call.and_then(|call| call.request);
        request.is_some_and(|request| self.port.queue_a.holds(request))
    }

    fn linkage_free(&self) -> bool {
        self.port.retained.len() <= self.port.config.retained_calls.into()
    }

    fn addressee(&self) -> Option<CalledPartyNumber<'_>> {
        self.port.addressee(&self.retained().info.calling).filter(|_| self.call.is_none())
    }

    fn linkage(&self) -> Option<CallLinkageId> {
        Some(self.retained().linkage)
    }
}
