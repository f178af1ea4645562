//! The requests at user B's network, and their queue.

use ringback_protocols::iup::dpnss::{ClearingCause, Identifier, Indication, Message};
use ringback_protocols::iup::messages::Reason;
use ringback_protocols::iup::ring_back::{
    RingBackIncoming, RingBackIncomingAction as Action, RingBackIncomingEvent as Event,
    RingBackIncomingGuard as Guard, RingBackIncomingMessage as Sent,
    RingBackIncomingState as State, RingBackOutgoingState, RingBackQueue, RingBackQueueAction,
    RingBackQueueEvent, RingBackQueueGuard,
};
use ringback_runtime::machine::Trigger;

use super::{Desk, Reply, RequestId};
use crate::Number;
use crate::engine::{Clock, Effect, Instance, Procedure};
use crate::iup::circuit::{Input, User};
use crate::iup::messages::national;
use crate::iup::{Call, Offer, dpnss};

#[derive(Clone, Copy, Debug)]
pub(super) struct Request {
    id: RequestId,
    machine: Instance<RingBackIncoming>,
    /// The OLI. It addresses the notification, and user B is never told it.
    user_a: Option<Number>,
    call: Option<Call>,
}

impl Desk<'_> {
    pub(super) fn take_from_a(&mut self, step: Identifier, user_a: Option<Number>) {
        let event = match step {
            Identifier::CbwfR => Event::IsrmCbwfR,
            Identifier::CbwfC => Event::IsrmCbwfC,
            _ => Event::IsrmCbwfCsu,
        };
        let trigger = Trigger::Event(event);
        let is_meant = |it: &&Request| it.user_a == user_a && it.machine.expects(trigger);
        let stored = self.line.waiting.iter().find(is_meant).map(|it| it.id);
        let id = stored.unwrap_or_else(|| {
            let id = self.new_request();
            let machine = Instance::new(id.owner());
            self.line.waiting.push(Request { id, machine, user_a, call: None });
            id
        });
        self.run_waiting(id, trigger);
    }

    pub(super) fn hear_as_b(&mut self, id: RequestId, call: Option<Call>, reply: Reply) {
        let is_meant = |it: &&mut Request| it.id == id && it.call == call;
        let Some(request) = self.line.waiting.iter_mut().find(is_meant) else { return };
        if matches!(reply, Reply::Accepted { .. } | Reply::Cleared(_)) {
            request.call = None;
        }
        let event = match reply {
            Reply::Nam | Reply::Complete => return,
            Reply::RingOut => Event::EemRo,
            Reply::Accepted { is_free: true } => Event::CrmAckSodF,
            Reply::Accepted { is_free: false } => Event::CrmAckSodB,
            Reply::Cleared(ClearingCause::Con) => Event::CrmCon,
            Reply::Cleared(ClearingCause::By) => Event::CrmBy,
            Reply::Cleared(_) => Event::CrmOther,
        };
        self.run_waiting(id, Trigger::Event(event));
    }

    pub(super) fn run_waiting(&mut self, id: RequestId, trigger: Trigger<RingBackIncoming>) {
        let Some(at) = self.line.waiting.iter().position(|it| it.id == id) else { return };
        let mut request = self.line.waiting[at];
        request.machine =
            request.machine.run(trigger, &mut Incoming { desk: self, request: &mut request });
        if request.machine.is_idle() {
            self.line.waiting.remove(at);
            self.turn.node.held.requests -= 1;
        } else {
            self.line.waiting[at] = request;
        }
    }

    /// Runs the queue until it stands still.
    pub(super) fn serve_waiting(&mut self) {
        let mut before = None;
        while before != Some(self.line.queue.state())
            && !(self.line.waiting.is_empty() && self.line.queue.is_idle())
        {
            before = Some(self.line.queue.state());
            self.run_queue(Trigger::Event(RingBackQueueEvent::Changed));
        }
    }

    pub(super) fn run_queue(&mut self, trigger: Trigger<RingBackQueue>) {
        self.line.queue = self.line.queue.run(trigger, self);
    }

    /// Whether another network has been told that it may have the line.
    pub(super) fn is_promised(&self) -> bool {
        [State::AwaitingCall, State::AwaitingRingOut, State::Unregistered]
            .into_iter()
            .any(|state| self.waiting_in(state).is_some())
    }

    fn waiting_in(&self, state: State) -> Option<RequestId> {
        self.line.waiting.iter().find(|it| it.machine.state() == state).map(|it| it.id)
    }

    fn is_free_for_b(&self) -> bool {
        self.is_on_hook() && !self.line.made.iter().any(|it| it.holds_line())
    }
}

impl Procedure for Desk<'_> {
    type Machine = RingBackQueue;

    fn clock(&mut self) -> &mut Clock {
        &mut self.turn.node.clock
    }

    fn holds(&self, guard: RingBackQueueGuard) -> bool {
        match guard {
            RingBackQueueGuard::BIsFree => self.is_free_for_b(),
            RingBackQueueGuard::Claimed => self.line.claimed_by.is_some(),
            RingBackQueueGuard::Waiting => self.waiting_in(State::Queued).is_some(),
            RingBackQueueGuard::Congested => self.waiting_in(State::Congested).is_some(),
        }
    }

    fn apply(&mut self, effect: Effect<RingBackQueue>) {
        match effect {
            Effect::Do(RingBackQueueAction::BlockB) => self.block(),
            Effect::Do(RingBackQueueAction::UnblockB) => self.unblock(),
            Effect::Do(RingBackQueueAction::BeginRound) => {
                while let Some(request) = self.waiting_in(State::Congested) {
                    self.run_waiting(request, Trigger::Event(Event::NewRound));
                }
            }
            Effect::Do(RingBackQueueAction::NotifyNext) => {
                if let Some(request) = self.waiting_in(State::Queued) {
                    self.run_waiting(request, Trigger::Event(Event::Turn));
                }
            }
        }
    }
}

struct Incoming<'p, 'd> {
    desk: &'p mut Desk<'d>,
    request: &'p mut Request,
}

impl Incoming<'_, '_> {
    /// Two users who wait for each other can be called back at the same moment. Each would find the
    /// other busy, time after time, so the call from the lower number goes through.
    fn wins_crossing(&self) -> bool {
        let Some(own) = self.desk.made_in(RingBackOutgoingState::Calling) else { return false };
        let Some((user_a, user_b)) = self.request.user_a.zip(self.desk.line.number) else {
            return false;
        };
        own.user_b == Some(user_a) && user_a.digits() < user_b.digits() && self.desk.is_on_hook()
    }

    /// Answers the ISRM at hand, or else clears the request's own call.
    fn send_crm(&mut self, cause: ClearingCause) {
        let call = self.desk.asker.take().or_else(|| self.request.call.take());
        self.desk.send_crm(call, cause);
    }

    fn accept(&mut self, state: Identifier) {
        let (call, line) = (self.desk.asker.take(), self.desk.line.number);
        self.desk.send_crm_with(call, ClearingCause::Ack, &[state], line);
    }

    fn send(&mut self, message: Sent) {
        match message {
            Sent::IsrmCbwfFn => {
                let called = self.request.user_a.and_then(|it| national(it).ok());
                let strings = [Identifier::ClcNet, Identifier::CbwfFn];
                self.request.call = self.desk.send_isrm(self.request.id, called, None, strings);
            }
            Sent::Nam => dpnss::with_strings(&[Identifier::ClcOrd], None, |strings| {
                let Some(call) = self.request.call else { return };
                let nam = Message::Nam(Indication { strings });
                self.desk.turn.send_dpnss(call, &nam, Reason::NetworkTermination);
            }),
            Sent::EemCbc => self.desk.send_eem(self.request.call, Identifier::Cbc),
            Sent::CrmAckCliSodB => self.accept(Identifier::SodB),
            Sent::CrmAckCliSodF => self.accept(Identifier::SodF),
            Sent::CrmAck => self.send_crm(ClearingCause::Ack),
            Sent::CrmSu => self.send_crm(ClearingCause::Su),
            Sent::CrmStu => self.send_crm(ClearingCause::Stu),
            Sent::CrmBy => self.send_crm(ClearingCause::By),
            Sent::CrmFnr => self.send_crm(ClearingCause::Fnr),
            Sent::CrmLineState => self.send_crm(self.desk.fault().unwrap_or(ClearingCause::Nt)),
        }
    }

    fn perform(&mut self, action: Action) {
        let id = self.request.id;
        match action {
            Action::ReportOverload => self.desk.report_overload(),
            Action::ClaimB => self.desk.line.claimed_by = Some(id),
            Action::YieldB => self.desk.line.claimed_by = None,
            Action::DropBearer => self.desk.send_crm(self.request.call.take(), ClearingCause::Ct),
            Action::TakeBearer => {
                self.perform(Action::DropBearer);
                self.request.call = self.desk.asker.take();
                let Some(call) = self.request.call else { return };
                self.desk.turn.with_call(call, Input::None, |it| it.call.user = User::RingBack(id));
            }
            Action::RingB => {
                let Some(call) = self.request.call else { return };
                self.desk.turn.with_call(call, Input::None, |it| it.offer(Offer::RingBack));
                self.desk.turn.node.rung.push(id.line);
            }
            Action::Complete => self.desk.hand_over(self.request.call.take()),
        }
    }
}

impl Procedure for Incoming<'_, '_> {
    type Machine = RingBackIncoming;

    fn clock(&mut self) -> &mut Clock {
        &mut self.desk.turn.node.clock
    }

    fn holds(&self, guard: Guard) -> bool {
        let (desk, line, id) = (&*self.desk, &*self.desk.line, self.request.id);
        match guard {
            Guard::HasOrigin => self.request.user_a.is_some(),
            Guard::BInService => desk.fault().is_none(),
            Guard::Allowed => line.number.is_some_and(|it| desk.turn.host.allows_ring_back(it)),
            Guard::Overloaded => desk.is_overloaded(),
            Guard::Full => line.waiting.len() > desk.turn.node.options.queue_b.into(),
            Guard::BIsFree => {
                line.claimed_by.is_none_or(|it| it == id)
                    && (desk.is_free_for_b() || self.wins_crossing())
            }
            Guard::First => {
                let mut ahead = line.waiting.iter().take_while(|it| it.id != id);
                !ahead.any(|it| it.machine.state() == State::Queued)
            }
        }
    }

    fn apply(&mut self, effect: Effect<RingBackIncoming>) {
        match effect {
            Effect::Send(message) => self.send(message),
            Effect::Do(action) => self.perform(action),
        }
    }
}
