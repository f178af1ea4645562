//! A request at user A's network.

use std::time::Instant;

use ringback_protocols::iup::dpnss::{ClearingCause, Message};
use ringback_protocols::iup::ring_back::{
    RingBackOutgoing, RingBackOutgoingEvent as Event, RingBackOutgoingHandler,
    RingBackOutgoingState as State,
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
use crate::iup::{self, Call, Caller, LiveRequest, Node, Notice, RingBack, RouteId, dpnss};
use crate::{Clock, Error, Number, Word};

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(super) struct Request {
    pub(super) id: RequestId,
    pub(super) machine: Instance<RingBackOutgoing>,
    /// User A, and the digits dialled. A notification that finds no request has neither.
    parties: Option<(Caller, Number)>,
    /// The line that those led to, as its network has named it. User A is never told.
    pub(super) user_b: Option<Number>,
    call: Option<Call>,
    /// That of its last bearer call.
    route: Option<RouteId>,
    made: Reading,
    ending: Ending,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
enum Ending {
    Cancelled,
    CancelledWithAll,
    Expired,
}

impl Request {
    /// As the operator sees it, if it is one of this `line`.
    pub(super) fn listed(&self, line: Option<Number>, node: &Node, now: Instant) -> LiveRequest {
        let next_timer = self.machine.next_timer(&node.clock);
        LiveRequest {
            id: self.id,
            role: iup::Role::Outgoing,
            user_a: line,
            user_b: self.user_b,
            route: self.route,
            is_accepted: self.machine.state().is_stored(),
            age: node.stopwatch.since(self.made, now),
            state: self.machine.state().name(),
            next_timer: next_timer.map(|(timer, deadline)| (timer.name(), deadline)),
        }
    }

    fn is_stored(&self) -> bool {
        self.machine.state().is_stored()
    }

    fn was_dialled(&self, digits: Number) -> bool {
        self.parties.is_some_and(|(_, called)| called.digits() == digits.digits())
    }

    fn is_for(&self, line: Option<Number>) -> bool {
        self.is_stored() && line.is_some() && self.user_b == line
    }
}

impl ActiveLine<'_> {
    fn add_made(&mut self, parties: Option<(Caller, Number)>) -> RequestId {
        let id = self.new_request();
        let made = self.mark_time();
        self.line.made.push(Request {
            id,
            machine: Instance::new(id.owner()),
            parties,
            user_b: None,
            call: None,
            route: None,
            made,
            ending: Ending::Cancelled,
        });
        id
    }

    pub(super) fn request(&mut self, caller: Caller, called: Number) -> Result<(), Error> {
        if self.made_in(State::Requesting).is_some() {
            return Err(Error::WrongState);
        }
        self.turn.node.counters.requests += 1;
        let request = self.add_made(Some((caller, called)));
        self.run_made(request, Input::event(Event::Request));
        Ok(())
    }

    pub(super) fn answer(&mut self) -> Option<Call> {
        let Request { id, call, .. } = *self.made_in(State::Ringing)?;
        self.turn
            .with_call(call?, circuit::Input::None, |circuit| circuit.call.is_hosted = true)?;
        self.run_made(id, Input::event(Event::AAnswers));
        call
    }

    /// Says whether there was anything to cancel.
    pub(super) fn cancel(&mut self, called: Option<Number>) -> bool {
        let input = Input::event(if called.is_some() { Event::Cancel } else { Event::CancelAll });
        let is_meant = |made: &&Request| {
            made.machine.expects(input.trigger)
                && called.is_none_or(|called| made.was_dialled(called))
        };
        let meant: Vec<_> = self.line.made.iter().filter(is_meant).map(|made| made.id).collect();
        for request in &meant {
            self.run_made(*request, input);
        }
        !meant.is_empty()
    }

    pub(super) fn take_notification(
        &mut self,
        input: Input<RingBackOutgoing>,
        origin: Option<Number>,
    ) {
        let stored = self.line.made.iter().find(|own| own.is_for(origin)).map(|own| own.id);
        let request = stored.unwrap_or_else(|| self.add_made(None));
        self.run_made(request, input);
    }

    pub(super) fn hear_as_a(&mut self, id: RequestId, call: Option<Call>, message: &Message) {
        let is_meant = |own: &&mut Request| own.id == id && own.call == call;
        let Some(request) = self.line.made.iter_mut().find(is_meant) else { return };
        if let Message::Crm(_) = message {
            request.call = None;
        }
        if request.machine.state() == State::Requesting {
            request.user_b = dpnss::line(message);
        }
        if let Some(input) = request.machine.recognise(Received::content(message)) {
            self.run_made(id, input);
        }
    }

    /// Gives the line to the first request that can use it, and starts the next cancellation.
    pub(super) fn serve_made(&mut self) {
        let next =
            self.made_in(State::Reserved).or(self.made_in(State::Suspended)).map(|made| made.id);
        if let Some(request) = next.filter(|made| self.is_free_for_a(*made)) {
            self.run_made(request, Input::event(Event::AFree));
        }
        if self.made_in(State::Cancelling).is_none()
            && let Some(request) = self.made_in(State::Withdrawn).map(|made| made.id)
        {
            self.run_made(request, Input::event(Event::Turn));
        }
    }

    fn is_free_for_a(&self, request: RequestId) -> bool {
        let is_rival = |other: &Request| other.id != request && other.machine.state().is_in_call();
        self.is_on_hook() && !self.line.made.iter().any(is_rival) && !self.is_promised()
    }

    pub(super) fn run_made(&mut self, id: RequestId, input: Input<RingBackOutgoing>) {
        let Some(at) = self.line.made.iter().position(|made| made.id == id) else { return };
        let mut request = self.line.made[at];
        let before = request.machine;
        let mut transition =
            Transition { active: self, request: &mut request, reason: Word::Cancel };
        let after = before.run(input, &mut transition);
        let reason = transition.reason;
        request.machine = after;
        if before.state().is_stored() && !after.state().is_stored() {
            self.turn.node.report_end(id, reason);
        }
        if request.machine.is_idle() {
            self.line.made.remove(at);
            self.turn.node.held.requests -= 1;
        } else {
            self.line.made[at] = request;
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
    fn others(&self) -> impl Iterator<Item = &Request> {
        self.active.line.made.iter().filter(|other| other.id != self.request.id)
    }

    fn original(&self) -> Option<RequestId> {
        self.others().find(|other| other.is_for(self.request.user_b)).map(|other| other.id)
    }

    /// A request for digits that have been dialled before may be a duplicate, which takes no room.
    fn is_queue_full(&self) -> bool {
        let limit = usize::from(self.active.turn.node.options.queue_a);
        let is_repeated = |other: &Request| {
            other.is_stored()
                && self.request.parties.is_some_and(|(_, called)| other.was_dialled(called))
        };
        self.others().count() >= limit + usize::from(self.others().any(is_repeated))
    }

    fn report(&mut self, event: RingBack) {
        let Some((caller, called)) = self.request.parties else { return };
        self.active.turn.node.notify(Notice::RingBack { line: caller.number, called, event });
    }

    fn report_denial(&mut self, reason: Word) {
        self.active.turn.node.report_denial(iup::Role::Outgoing, self.active.line.number, reason);
    }

    fn renew(&mut self, event: Event) {
        if let Some(original) = self.original() {
            let is_withheld = self.request.parties.is_some_and(|(caller, _)| caller.withheld);
            let stored = self.active.line.made.iter_mut().find(|made| made.id == original);
            if let Some((caller, _)) = stored.and_then(|made| made.parties.as_mut()) {
                caller.withheld |= is_withheld;
            }
            self.active.run_made(original, Input::event(event));
        }
    }
}

impl Context<RingBackOutgoing> for Transition<'_, '_> {
    type Time = Instant;

    fn clock(&mut self) -> &mut Clock {
        &mut self.active.turn.node.clock
    }

    fn send(&mut self, message: Vec<u8>, _: Role) {
        match (Message::decode(&message), self.request.parties) {
            (Ok(isrm @ Message::IsrmC(_)), Some((caller, dialled))) => {
                let called = self.request.user_b.map_or(Some(dialled), |line| national(line).ok());
                let user = User::RingBack(self.request.id);
                self.request.call = self.active.turn.send_isrm(user, called, Some(caller), &isrm);
                self.request.route = self.request.call.map(Call::route).or(self.request.route);
            }
            (Ok(message), _) => self.active.send(&mut self.request.call, &message),
            (Err(_), _) => {}
        }
    }
}

impl RingBackOutgoingHandler for Transition<'_, '_> {
    fn overloaded(&self) -> bool {
        self.active.is_overloaded()
    }

    fn full(&self) -> bool {
        self.is_queue_full()
    }

    fn named(&self) -> bool {
        self.request.user_b.is_some()
    }

    fn duplicate(&self) -> bool {
        self.original().is_some()
    }

    fn a_is_free(&self) -> bool {
        self.active.is_free_for_a(self.request.id)
    }

    fn a_in_service(&self) -> bool {
        self.active.fault().is_none()
    }

    fn expired(&self) -> bool {
        self.request.ending == Ending::Expired
    }

    fn one_of_all(&self) -> bool {
        self.request.ending == Ending::CancelledWithAll
    }

    fn more_to_cancel(&self) -> bool {
        self.others().any(|other| other.ending == Ending::CancelledWithAll)
    }

    fn report_overload(&mut self) {
        self.active.report_overload();
    }

    fn block_a(&mut self) {
        self.active.block();
    }

    fn unblock_a(&mut self) {
        self.active.unblock();
    }

    fn renew_as_busy(&mut self) {
        self.renew(Event::RenewedSodB);
    }

    fn renew_as_free(&mut self) {
        self.renew(Event::RenewedSodF);
    }

    fn drop_bearer(&mut self) {
        self.active.drop_bearer(&mut self.request.call);
    }

    fn count_among_all(&mut self) {
        self.request.ending = Ending::CancelledWithAll;
    }

    fn ring_a(&mut self) {
        self.active.turn.node.counters.recalls += 1;
        self.report(RingBack::StartRinging);
    }

    fn stop_ringing(&mut self) {
        self.report(RingBack::StopRinging);
    }

    fn report_accepted(&mut self) {
        self.report(RingBack::Accepted);
    }

    fn report_short_term_denial(&mut self) {
        self.report(RingBack::ShortTermDenial);
        self.report_denial(Word::ShortTermDenial);
    }

    fn report_long_term_denial(&mut self) {
        self.report(RingBack::LongTermDenial);
        self.report_denial(Word::LongTermDenial);
    }

    fn report_cancelled(&mut self) {
        self.report(RingBack::Cancelled);
    }

    fn report_abandoned(&mut self) {
        self.report(RingBack::Cancelled);
        self.report_denial(Word::Cancel);
    }

    fn report_b_busy(&mut self) {
        self.report(RingBack::Busy);
    }

    fn report_failed(&mut self) {
        self.report(RingBack::Failed);
    }

    fn report_expired(&mut self) {
        self.request.ending = Ending::Expired;
        self.reason = Word::DurationExpired;
        self.report(RingBack::Expired);
    }

    fn report_unanswered(&mut self) {
        self.reason = Word::RecallExpired;
        self.report(RingBack::Expired);
    }

    fn report_all_cancelled(&mut self) {
        let Some((caller, _)) = self.request.parties else { return };
        self.active.turn.node.notify(Notice::AllCancelled { line: caller.number });
    }

    fn complete(&mut self) {
        self.active.hand_over(self.request.call.take());
        self.reason = Word::Completed;
        self.report(RingBack::Completed);
    }

    fn line(&self) -> Option<&str> {
        self.active.digits()
    }

    fn line_state(&self) -> Option<ClearingCause> {
        self.active.fault()
    }
}
