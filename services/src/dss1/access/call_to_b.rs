//! A basic call to this access's user.

use std::time::Instant;

use ringback_protocols::dss1::network_b::{CallToB, CallToBEvent, CallToBHandler};
use ringback_protocols::dss1::q931::CauseValue;
use ringback_protocols::interworking::words::{Occasion, Word};
use ringback_runtime::driver::{Context, Instance};
use ringback_runtime::machine::Input;

use super::AccessPort;
use crate::exchange::Core;
use crate::exchange::port::{Call, Reply};
use crate::{Clock, RequestId};

impl AccessPort {
    pub(super) fn admit(&self, core: &mut Core, call: &Call, word: Option<Word>) -> Reply {
        self.decide(core, call, word.map_or(Input::event(CallToBEvent::OrdinaryCall), Input::word))
    }

    /// Whether the call may be completed later.
    pub(super) fn availability(
        &self,
        core: &mut Core,
        call: &Call,
        occasion: Occasion,
    ) -> Option<Word> {
        self.decide(core, call, Input::shared(occasion)?).said
    }

    fn decide(&self, core: &mut Core, call: &Call, input: Input<CallToB>) -> Reply {
        let mut stage = CallStage { port: self, core, call, reply: Reply::default() };
        Instance::decide(input, &mut stage);
        stage.reply
    }
}

struct CallStage<'c> {
    port: &'c AccessPort,
    core: &'c mut Core,
    call: &'c Call,
    reply: Reply,
}

impl CallStage<'_> {
    fn is_identical_to(&self, request: RequestId) -> bool {
        let request = self.core.requests.get(request);
        request.is_some_and(|request| request.call.has_same_destination(&self.call.info))
    }
}

impl Context<CallToB> for CallStage<'_> {
    type Time = Instant;

    fn clock(&mut self) -> &mut Clock {
        &mut self.core.clock
    }

    fn tell(&mut self, word: Word) {
        self.reply.said = Some(word);
    }
}

impl CallToBHandler for CallStage<'_> {
    fn has_queue(&self) -> bool {
        self.port.config.queue_b > 0
    }

    fn channel_free(&self) -> bool {
        self.port.free_channels() > 0
    }

    fn all_channels_free(&self) -> bool {
        self.port.calls <= 1
    }

    fn awaited(&self) -> bool {
        self.call.request.is_some_and(|request| self.port.queue_b.holds(request))
    }

    fn last_channel_reserved(&self) -> bool {
        self.port.queue_b.reserved_for().is_some() && self.port.free_channels() == 1
    }

    fn identical_to_reserved(&self) -> bool {
        self.port.queue_b.reserved_for().is_some_and(|request| self.is_identical_to(request))
    }

    fn identical_to_waiting_ccnr(&self) -> bool {
        let queue = &self.port.queue_b;
        let matches =
            |request| self.core.requests[request].is_ccnr() && self.is_identical_to(request);
        queue.reserved_for().is_some() && queue.unsuspended().any(matches)
    }

    fn refuse_user_busy(&mut self) {
        self.reply.refusal = Some(CauseValue::UserBusy);
    }

    fn refuse_no_channel(&mut self) {
        self.reply.refusal = Some(CauseValue::NoCircuitAvailable);
    }
}
