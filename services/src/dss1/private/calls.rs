//! What basic calls carry across the T reference point.

use ringback_protocols::dss1::dss1_components::Operation;
use ringback_protocols::dss1::private_network::{
    CallAtT, CallAtTAction as Action, CallAtTEvent as Event, CallAtTGuard as Guard,
    CallAtTMessage as Sent, RequestingEvent,
};
use ringback_protocols::dss1::q931::Message;
use ringback_protocols::interworking::words::Word;
use ringback_runtime::machine::Trigger;

use super::super::components::{self, Answer, Incoming};
use super::{TPort, TSide};
use crate::engine::{Clock, Effect, Procedure};
use crate::exchange::Core;
use crate::exchange::port::{Call, Reply};
use crate::{Notice, Progress};

impl TPort {
    /// A message from the called side. Its other components may be other services'.
    pub(super) fn take_from_call(
        &mut self,
        core: &mut Core,
        call: &Call,
        progress: Option<Progress>,
        message: &Message,
    ) -> Option<Word> {
        let mark = self.marks.get(&call.id).copied();
        let rejects_mark =
            |it| matches!(it, Incoming::Answer(id, Answer::Reject) if Some(id) == mark);
        if components::read(message).any(rejects_mark) {
            self.marks.remove(&call.id);
            let event = match progress {
                Some(Progress::Cleared(_)) => Event::ClearingReject,
                _ => Event::Reject,
            };
            self.decide(core, call, Trigger::Event(event));
        }
        components::invokes(message).find(|it| it.1 == Operation::CcbsTAvailable)?;
        let event = match progress? {
            Progress::Alerting => Event::AlertingCcbsTAvailable,
            other if other.is_busy() => Event::ClearingCcbsTAvailable,
            _ => return None,
        };
        self.decide(core, call, Trigger::Event(event)).said
    }

    pub(super) fn decide(
        &mut self,
        core: &mut Core,
        call: &Call,
        trigger: Trigger<CallAtT>,
    ) -> Reply {
        let mut procedure = Marking { port: self, core, call, reply: Reply::default() };
        procedure.decide(trigger);
        procedure.reply
    }
}

struct Marking<'p> {
    port: &'p mut TPort,
    core: &'p mut Core,
    call: &'p Call,
    reply: Reply,
}

impl Procedure for Marking<'_> {
    type Machine = CallAtT;

    fn clock(&mut self) -> &mut Clock {
        &mut self.core.clock
    }

    fn holds(&self, guard: Guard) -> bool {
        match guard {
            Guard::Subscribed => self.port.config.subscribed,
            Guard::Public => self.port.config.side == TSide::Public,
        }
    }

    fn apply(&mut self, effect: Effect<CallAtT>) {
        match effect {
            Effect::Tell(word) => self.reply.said = Some(word),
            Effect::Send(message) => {
                let id = self.port.invoker.next();
                let operation = match message {
                    Sent::CcbsTAvailable => Operation::CcbsTAvailable,
                    Sent::CcbsTCall => {
                        self.port.marks.insert(self.call.id, id);
                        Operation::CcbsTCall
                    }
                };
                components::add(&mut self.reply.additions, components::invoke(id, operation));
            }
            Effect::Do(Action::ClearCall) => {
                self.core.notify(Notice::CallRejected { call: self.call.id });
            }
            Effect::Do(Action::RejectRequest) => {
                if let Some(request) = self.call.request {
                    let reject = Trigger::Event(RequestingEvent::Reject);
                    self.port.run_requesting(self.core, request, reject, false);
                }
            }
        }
    }
}
