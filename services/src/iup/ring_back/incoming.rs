//! The requests at user B's network, and their queue.

use std::time::Instant;

use ringback_protocols::iup::dpnss::{ClearingCause, Message};
use ringback_protocols::iup::ring_back::{
    RingBackIncoming, RingBackIncomingEvent as Event, RingBackIncomingHandler,
    RingBackIncomingState as State, RingBackOutgoingState, RingBackQueue, RingBackQueueEvent,
    RingBackQueueHandler,
};
use ringback_runtime::Decode;
use ringback_runtime::driver::{Context, Instance};
use ringback_runtime::machine::{Input, Symbol};
use ringback_runtime::signal::{Received, Role};
use serde::{Deserialize, Serialize};

use super::{ActiveLine, RequestId};
use crate::counting::Reading;
use crate::iup::circuit::{self, User};
use crate::iup::messages::national;
use crate::iup::{self, Call, LiveRequest, Node, Offer, RouteId};
use crate::{Clock, Number, Word};

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(super) struct Request {
    pub(super) id: RequestId,
    pub(super) machine: Instance<RingBackIncoming>,
    /// The OLI. It addresses the notification, and user B is never told it.
    user_a: Option<Number>,
    call: Option<Call>,
    /// That of its last bearer call.
    route: Option<RouteId>,
    made: Reading,
}

impl Request {
    /// As the operator sees it, if it is one of this `line`.
    pub(super) fn listed(&self, line: Option<Number>, node: &Node, now: Instant) -> LiveRequest {
        let next_timer = self.machine.next_timer(&node.clock);
        LiveRequest {
            id: self.id,
            role: iup::Role::Incoming,
            user_a: self.user_a,
            user_b: line,
            route: self.route,
            is_accepted: self.machine.state().is_stored(),
            age: node.stopwatch.since(self.made, now),
            state: self.machine.state().name(),
            next_timer: next_timer.map(|(timer, deadline)| (timer.name(), deadline)),
        }
    }
}

impl ActiveLine<'_> {
    pub(super) fn take_from_a(&mut self, input: Input<RingBackIncoming>, user_a: Option<Number>) {
        let is_meant = |own: &&Request| own.user_a == user_a && own.machine.expects(input.trigger);
        let stored = self.line.waiting.iter().find(is_meant).map(|waiting| waiting.id);
        let id = stored.unwrap_or_else(|| {
            let id = self.new_request();
            let (machine, made) = (Instance::new(id.owner()), self.mark_time());
            self.line.waiting.push(Request { id, machine, user_a, call: None, route: None, made });
            id
        });
        self.run_waiting(id, input);
    }

    pub(super) fn hear_as_b(&mut self, id: RequestId, call: Option<Call>, message: &Message) {
        let is_meant = |own: &&mut Request| own.id == id && own.call == call;
        let Some(request) = self.line.waiting.iter_mut().find(is_meant) else { return };
        if let Message::Crm(_) = message {
            request.call = None;
        }
        if let Some(input) = request.machine.recognise(Received::content(message)) {
            self.run_waiting(id, input);
        }
    }

    pub(super) fn run_waiting(&mut self, id: RequestId, input: Input<RingBackIncoming>) {
        let Some(at) = self.line.waiting.iter().position(|waiting| waiting.id == id) else {
            return;
        };
        let mut request = self.line.waiting[at];
        let (before, asking_call) = (request.machine, self.asking_call);
        let mut transition =
            Transition { active: self, request: &mut request, reason: Word::Cancel };
        let after = before.run(input, &mut transition);
        let reason = transition.reason;
        request.machine = after;
        request.route = request.call.or(asking_call).map(Call::route).or(request.route);
        if before.state().is_stored() && !after.state().is_stored() {
            self.turn.node.report_end(id, reason);
        }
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
            self.run_queue(Input::event(RingBackQueueEvent::Changed));
        }
    }

    pub(super) fn run_queue(&mut self, input: Input<RingBackQueue>) {
        self.line.queue = self.line.queue.run(input, self);
    }

    /// Whether another network has been told that it may have the line.
    pub(super) fn is_promised(&self) -> bool {
        let mut states = self.line.waiting.iter().map(|request| request.machine.state());
        states.any(|state| state.is_promised() || state == State::Unregistered)
    }

    fn waiting_in(&self, state: State) -> Option<RequestId> {
        self.line
            .waiting
            .iter()
            .find(|waiting| waiting.machine.state() == state)
            .map(|waiting| waiting.id)
    }

    fn is_free_for_b(&self) -> bool {
        self.is_on_hook() && !self.line.made.iter().any(|own| own.machine.state().is_holding())
    }
}

impl Context<RingBackQueue> for ActiveLine<'_> {
    type Time = Instant;

    fn clock(&mut self) -> &mut Clock {
        &mut self.turn.node.clock
    }
}

impl RingBackQueueHandler for ActiveLine<'_> {
    fn b_is_free(&self) -> bool {
        self.is_free_for_b()
    }

    fn claimed(&self) -> bool {
        self.line.claimed_by.is_some()
    }

    fn waiting(&self) -> bool {
        self.waiting_in(State::Queued).is_some()
    }

    fn congested(&self) -> bool {
        self.waiting_in(State::Congested).is_some()
    }

    fn block_b(&mut self) {
        self.block();
    }

    fn unblock_b(&mut self) {
        self.unblock();
    }

    fn begin_round(&mut self) {
        while let Some(request) = self.waiting_in(State::Congested) {
            self.run_waiting(request, Input::event(Event::NewRound));
        }
    }

    fn notify_next(&mut self) {
        if let Some(request) = self.waiting_in(State::Queued) {
            self.run_waiting(request, Input::event(Event::Turn));
        }
    }
}

struct Transition<'t, 'a> {
    active: &'t mut ActiveLine<'a>,
    request: &'t mut Request,
    /// Why the request is over, if it ends now.
    reason: Word,
}

impl Transition<'_, '_> {
    fn report_denial(&mut self, reason: Word) {
        let node = &mut *self.active.turn.node;
        node.counters.requests += 1;
        node.report_denial(iup::Role::Incoming, self.active.line.number, reason);
    }

    /// Two users who wait for each other can be called back at the same moment. Each would find the
    /// other busy, time after time, so the call from the lower number goes through.
    fn wins_crossing(&self) -> bool {
        let Some(own) = self.active.made_in(RingBackOutgoingState::Calling) else { return false };
        let Some((user_a, user_b)) = self.request.user_a.zip(self.active.line.number) else {
            return false;
        };
        own.user_b == Some(user_a) && user_a.digits() < user_b.digits() && self.active.is_on_hook()
    }
}

impl Context<RingBackIncoming> for Transition<'_, '_> {
    type Time = Instant;

    fn clock(&mut self) -> &mut Clock {
        &mut self.active.turn.node.clock
    }

    fn send(&mut self, message: Vec<u8>, _: Role) {
        match Message::decode(&message) {
            Ok(isrm @ Message::IsrmC(_)) => {
                let called = self.request.user_a.and_then(|line| national(line).ok());
                let user = User::RingBack(self.request.id);
                self.request.call = self.active.turn.send_isrm(user, called, None, &isrm);
            }
            Ok(message) => self.active.send(&mut self.request.call, &message),
            Err(_) => {}
        }
    }
}

impl RingBackIncomingHandler for Transition<'_, '_> {
    fn has_origin(&self) -> bool {
        self.request.user_a.is_some()
    }

    fn same_line(&self) -> bool {
        self.request.user_a.is_some_and(|user_a| Some(user_a.digits()) == self.active.digits())
    }

    fn b_in_service(&self) -> bool {
        self.active.fault().is_none()
    }

    fn allowed(&self) -> bool {
        self.active.line.number.is_some_and(|line| self.active.turn.host.allows_ring_back(line))
    }

    fn overloaded(&self) -> bool {
        self.active.is_overloaded()
    }

    fn full(&self) -> bool {
        self.active.line.waiting.len() > self.active.turn.node.options.queue_b.into()
    }

    fn b_is_free(&self) -> bool {
        self.active.line.claimed_by.is_none_or(|claimant| claimant == self.request.id)
            && (self.active.is_free_for_b() || self.wins_crossing())
    }

    fn first(&self) -> bool {
        let mut ahead = self.active.line.waiting.iter().take_while(|own| own.id != self.request.id);
        !ahead.any(|other| other.machine.state() == State::Queued)
    }

    fn report_overload(&mut self) {
        self.active.report_overload();
    }

    fn report_accepted(&mut self) {
        self.active.turn.node.counters.requests += 1;
    }

    fn report_short_term_denial(&mut self) {
        self.report_denial(Word::ShortTermDenial);
    }

    fn report_long_term_denial(&mut self) {
        self.report_denial(Word::LongTermDenial);
    }

    fn report_expired(&mut self) {
        self.reason = Word::DurationExpired;
    }

    fn report_unanswered(&mut self) {
        self.reason = Word::RecallExpired;
    }

    fn claim_b(&mut self) {
        self.active.line.claimed_by = Some(self.request.id);
    }

    fn yield_b(&mut self) {
        self.active.line.claimed_by = None;
    }

    fn drop_bearer(&mut self) {
        self.active.drop_bearer(&mut self.request.call);
    }

    fn take_bearer(&mut self) {
        self.drop_bearer();
        self.active.turn.node.counters.recalls += 1;
        self.request.call = self.active.asking_call.take();
        let Some(call) = self.request.call else { return };
        let user = User::RingBack(self.request.id);
        self.active.turn.with_call(call, circuit::Input::None, |circuit| circuit.call.user = user);
    }

    fn ring_b(&mut self) {
        let Some(call) = self.request.call else { return };
        self.active.turn.with_call(call, circuit::Input::None, |circuit| {
            circuit.offer_to_host(Offer::RingBack)
        });
        self.active.turn.node.rung.push(self.request.id.line);
    }

    fn complete(&mut self) {
        self.reason = Word::Completed;
        self.active.hand_over(self.request.call.take());
    }

    fn line(&self) -> Option<&str> {
        self.active.digits()
    }

    fn line_state(&self) -> Option<ClearingCause> {
        self.active.fault()
    }
}
