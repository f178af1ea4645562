//! What the end of a basic call means to queue B.

use std::time::Instant;

use ringback_protocols::dss1::network_b::{
    ChannelRelease, ChannelReleaseEvent as Event, ChannelReleaseHandler, NetworkBEvent,
};
use ringback_protocols::interworking::basic_call::{Refusal, refusal};
use ringback_runtime::driver::{Context, Instance};
use ringback_runtime::machine::Input;

use super::AccessPort;
use crate::Clock;
use crate::exchange::Core;
use crate::exchange::port::{Call, Phase, Side};

impl AccessPort {
    /// The call is gone from this access, whose user was its `side`.
    pub(super) fn release_channel(&mut self, core: &mut Core, call: &Call, side: Side) {
        let event = match side {
            Side::A => Event::OutgoingCallEnded,
            Side::B => Event::IncomingCallEnded,
        };
        let mut ended = EndedCall { port: self, core, call };
        Instance::<ChannelRelease>::decide(Input::event(event), &mut ended);
    }
}

struct EndedCall<'c> {
    port: &'c mut AccessPort,
    core: &'c mut Core,
    call: &'c Call,
}

impl Context<ChannelRelease> for EndedCall<'_> {
    type Time = Instant;

    fn clock(&mut self) -> &mut Clock {
        &mut self.core.clock
    }
}

impl ChannelReleaseHandler for EndedCall<'_> {
    fn answered(&self) -> bool {
        self.call.phase == Phase::Answered
    }

    fn status_subscribed(&self) -> bool {
        self.port.config.status_requests
    }

    fn refused_outright(&self) -> bool {
        self.call.was_refused_outright
    }

    fn turned_away(&self) -> bool {
        self.call.cause.map(refusal) == Some(Refusal::TurnedAway)
    }

    fn report_channel_freed(&mut self) {
        self.port.offer_to_queue_b(self.core, NetworkBEvent::ChannelFreed);
    }

    fn report_activity(&mut self) {
        self.port.offer_to_queue_b(self.core, NetworkBEvent::ActivityEnded);
    }
}
