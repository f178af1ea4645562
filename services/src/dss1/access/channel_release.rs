//! What the end of a basic call means to queue B.

use ringback_protocols::dss1::network_b::{
    ChannelRelease, ChannelReleaseAction as Action, ChannelReleaseEvent as Event,
    ChannelReleaseGuard as Guard, NetworkBEvent,
};
use ringback_protocols::interworking::basic_call::{Refusal, refusal};
use ringback_runtime::machine::Trigger;

use super::AccessPort;
use crate::engine::{Clock, Effect, Procedure};
use crate::exchange::Core;
use crate::exchange::port::{Call, Phase, Side};

impl AccessPort {
    /// The call is gone from this access, whose user was its `side`.
    pub(super) fn release_channel(&mut self, core: &mut Core, call: &Call, side: Side) {
        let event = match side {
            Side::A => Event::OutgoingCallEnded,
            Side::B => Event::IncomingCallEnded,
        };
        Releasing { port: self, core, call }.decide(Trigger::Event(event));
    }
}

struct Releasing<'p> {
    port: &'p mut AccessPort,
    core: &'p mut Core,
    call: &'p Call,
}

impl Procedure for Releasing<'_> {
    type Machine = ChannelRelease;

    fn clock(&mut self) -> &mut Clock {
        &mut self.core.clock
    }

    fn holds(&self, guard: Guard) -> bool {
        match guard {
            Guard::Answered => self.call.phase == Phase::Answered,
            Guard::StatusSubscribed => self.port.config.status_requests,
            Guard::RefusedOutright => self.call.was_refused_outright,
            Guard::TurnedAway => self.call.cause.map(refusal) == Some(Refusal::TurnedAway),
        }
    }

    fn apply(&mut self, Effect::Do(action): Effect<ChannelRelease>) {
        let event = match action {
            Action::ReportChannelFreed => NetworkBEvent::ChannelFreed,
            Action::ReportActivity => NetworkBEvent::ActivityEnded,
        };
        self.port.offer_to_queue_b(self.core, event);
    }
}
