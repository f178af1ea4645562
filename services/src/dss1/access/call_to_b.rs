//! A basic call to this access's user.

use ringback_protocols::dss1::network_b::{
    CallToB, CallToBAction as Action, CallToBEvent as Event, CallToBGuard as Guard,
};
use ringback_protocols::dss1::q931::CauseValue;
use ringback_protocols::interworking::words::Word;
use ringback_runtime::machine::Trigger;

use super::AccessPort;
use crate::engine::{Clock, Effect, Procedure};
use crate::exchange::Core;
use crate::exchange::port::{Call, Occasion, Reply};

impl AccessPort {
    pub(super) fn admit(&self, core: &mut Core, call: &Call, word: Option<Word>) -> Reply {
        self.decide(core, call, word.map_or(Trigger::Event(Event::OrdinaryCall), Trigger::Word))
    }

    /// Whether the call may be completed later.
    pub(super) fn availability(
        &self,
        core: &mut Core,
        call: &Call,
        occasion: Occasion,
    ) -> Option<Word> {
        let event = match occasion {
            Occasion::UserBusy => Event::UserBusy,
            Occasion::Alerting => Event::Alerting,
        };
        self.decide(core, call, Trigger::Event(event)).said
    }

    fn decide(&self, core: &mut Core, call: &Call, trigger: Trigger<CallToB>) -> Reply {
        let mut procedure = Offering { port: self, core, call, reply: Reply::default() };
        procedure.decide(trigger);
        procedure.reply
    }
}

struct Offering<'p> {
    port: &'p AccessPort,
    core: &'p mut Core,
    call: &'p Call,
    reply: Reply,
}

impl Procedure for Offering<'_> {
    type Machine = CallToB;

    fn clock(&mut self) -> &mut Clock {
        &mut self.core.clock
    }

    fn holds(&self, guard: Guard) -> bool {
        let (port, reserved) = (self.port, self.port.queue_b.reserved_for());
        match guard {
            Guard::HasQueue => port.config.queue_b > 0,
            Guard::ChannelFree => port.free_channels() > 0,
            // Apart from the one that this call has.
            Guard::AllChannelsFree => port.calls <= 1,
            Guard::Awaited => self.call.request.is_some_and(|it| port.queue_b.holds(it)),
            Guard::LastChannelReserved => reserved.is_some() && port.free_channels() == 1,
            Guard::IdenticalToWaitingCcnr => {
                let mut waiting = port.queue_b.unsuspended().map(|it| &self.core.requests[it]);
                reserved.is_some()
                    && waiting
                        .any(|it| it.is_ccnr() && it.call.has_same_destination(&self.call.info))
            }
            Guard::IdenticalToReserved => reserved.is_some_and(|it| {
                self.core.requests[it].call.has_same_destination(&self.call.info)
            }),
        }
    }

    fn apply(&mut self, effect: Effect<CallToB>) {
        match effect {
            Effect::Tell(word) => self.reply.said = Some(word),
            Effect::Do(Action::RefuseUserBusy) => self.reply.refusal = Some(CauseValue::UserBusy),
            Effect::Do(Action::RefuseNoChannel) => {
                self.reply.refusal = Some(CauseValue::NoCircuitAvailable)
            }
        }
    }
}
