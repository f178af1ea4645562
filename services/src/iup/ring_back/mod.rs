//! Ring Back When Free: the requests of each line, and what sets them going.

mod incoming;
mod line;
mod outgoing;

use ringback_protocols::iup::dpnss::{ClearingCause, Message};
use ringback_protocols::iup::dpnss_signals::Dpnss;
use ringback_protocols::iup::messages::Reason;
use ringback_protocols::iup::release_reasons::{implied_cause, ring_back_when_free};
use ringback_protocols::iup::ring_back::{
    RingBackIncoming, RingBackIncomingEvent as BEvent, RingBackOutgoing,
    RingBackOutgoingEvent as AEvent, RingBackOutgoingState as AState, RingBackQueue,
};
use ringback_protocols::iup::signals::Signal;
use ringback_runtime::driver::Expiry;
use ringback_runtime::machine::Input;
use ringback_runtime::signal::Received;

pub use line::RequestId;
pub(super) use line::{Line, LineKey};

use super::circuit::{self, User};
use super::{Call, Caller, Destination, DpnssMessage, LineState, Notice, Turn, dpnss};
use crate::counting::Reading;
use crate::{Capacity, Error, Number};

/// A line while it handles one input.
struct ActiveLine<'a> {
    turn: Turn<'a>,
    line: &'a mut Line,
    /// The bearer call whose ISRM is being answered.
    asking_call: Option<Call>,
}

impl Turn<'_> {
    /// User A asks to be rung back when the line that `called` was dialled for is free. A
    /// [`Notice::RingBack`](super::Notice::RingBack) tells the outcome.
    ///
    /// [`Error::WrongState`] while an earlier request of the line awaits its answer.
    pub fn request_ring_back(mut self, caller: Caller, called: Number) -> Result<(), Error> {
        self.for_host(caller.number, |active| active.request(caller, called))
    }

    /// User A answers the ring back. Gives the call, on which user B is about to be rung.
    pub fn answer_ring_back(mut self, line: Number) -> Result<Call, Error> {
        self.for_host(line, |active| active.answer().ok_or(Error::WrongState))
    }

    /// User A cancels the request for the digits `called`, or all if there are none.
    ///
    /// [`Error::WrongState`] if there is nothing to cancel.
    pub fn cancel_ring_back(mut self, line: Number, called: Option<Number>) -> Result<(), Error> {
        self.for_host(line, |active| active.cancel(called).then_some(()).ok_or(Error::WrongState))
    }

    /// Ends one of the [listed](super::Node::requests) requests, for the operator.
    ///
    /// At user A's node it is cancelled as if by user A. At user B's node it is only deleted, since
    /// ND1104 has no message for that: user A's node keeps it until TO-02 runs out.
    ///
    /// [`Error::WrongState`] if there is no such request, or if it is already being cancelled.
    pub fn cancel_request(mut self, request: RequestId) -> Result<(), Error> {
        let is_cancelled = self.with_line(request.line, None, |active| active.withdraw(request));
        self.settle();
        is_cancelled.then_some(()).ok_or(Error::WrongState)
    }

    /// The line's [state](super::Host::line_state) may have changed. Report the end of each call
    /// that was offered to it too, even if it never rang.
    pub fn line_changed(mut self, line: Number) {
        let is_free = self.host.line_state(line) == LineState::Free;
        _ = self.for_host(line, |active| {
            active.offer_to_all(if is_free { AEvent::AClears } else { AEvent::ABusy });
            Ok(())
        });
    }

    fn for_host<T>(
        &mut self,
        line: Number,
        work: impl FnOnce(&mut ActiveLine) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let outcome = self.with_line(LineKey::of(line)?, Some(line), work);
        self.settle();
        outcome
    }

    /// Does `work` on a line, and then has the line's requests take up what has changed.
    fn with_line<T>(
        &mut self,
        key: LineKey,
        number: Option<Number>,
        work: impl FnOnce(&mut ActiveLine) -> T,
    ) -> T {
        let mut line = self.node.lines.remove(&key).unwrap_or_else(|| Line::new(key, number));
        let mut active = ActiveLine { turn: self.reborrow(), line: &mut line, asking_call: None };
        let outcome = work(&mut active);
        active.asking_call = None;
        // The user's own requests go first (5.3.5, note).
        active.serve_made();
        active.serve_waiting();
        if !(line.made.is_empty() && line.waiting.is_empty() && line.queue.is_idle()) {
            self.node.lines.insert(key, line);
        }
        outcome
    }

    pub(super) fn take_ring_back(&mut self, call: Call, to: Destination, isrm: &Message) {
        let line = match to {
            Destination::Line(number) => LineKey::of(number).ok().zip(Some(number)),
            _ => None,
        };
        let (key, number) = line.unzip();
        let (received, origin) = (Received::content(isrm), dpnss::line(isrm));
        self.with_line(key.unwrap_or(LineKey(0)), number, |active| {
            active.asking_call = Some(call);
            if let Some(input) = Input::signal(received) {
                active.take_notification(input, origin);
            } else if let Some(input) = Input::signal(received) {
                active.take_from_a(input, origin);
            }
        });
    }

    pub(super) fn hear_ring_back(
        &mut self,
        request: RequestId,
        call: Option<Call>,
        heard: Result<DpnssMessage, Reason>,
    ) {
        let implied = |reason: &Reason| Dpnss::crm(implied_cause(*reason));
        let message = heard.as_ref().map_or_else(implied, DpnssMessage::get);
        self.with_line(request.line, None, |active| {
            active.hear_as_a(request, call, &message);
            active.hear_as_b(request, call, &message);
        });
    }

    /// `false` if the timer is another service's.
    pub(super) fn expire_ring_back(&mut self, expiry: Expiry) -> bool {
        let line = LineKey(expiry.owner.place);
        let request = RequestId { line, serial: expiry.owner.key };
        if let Some(trigger) = expiry.of::<RingBackOutgoing>() {
            self.with_line(line, None, |active| active.run_made(request, trigger.into()));
        } else if let Some(trigger) = expiry.of::<RingBackIncoming>() {
            self.with_line(line, None, |active| active.run_waiting(request, trigger.into()));
        } else if let Some(trigger) = expiry.of::<RingBackQueue>() {
            self.with_line(line, None, |active| active.run_queue(trigger.into()));
        } else {
            return false;
        }
        true
    }
}

impl ActiveLine<'_> {
    fn new_request(&mut self) -> RequestId {
        let node = &mut *self.turn.node;
        node.held.requests += 1;
        RequestId { line: self.line.key, serial: node.request_serials.next() }
    }

    /// The reading to keep with a new request, for its age.
    fn mark_time(&mut self) -> Reading {
        let node = &mut *self.turn.node;
        node.stopwatch.mark(node.clock.now())
    }

    /// Says whether the request is here, in a state that allows this.
    fn withdraw(&mut self, id: RequestId) -> bool {
        let (cancel, withdrawn) = (Input::event(AEvent::Cancel), Input::event(BEvent::Withdrawn));
        let Line { made, waiting, .. } = &*self.line;
        if made.iter().any(|own| own.id == id && own.machine.expects(cancel.trigger)) {
            self.run_made(id, cancel);
        } else if waiting.iter().any(|own| own.id == id && own.machine.expects(withdrawn.trigger)) {
            self.run_waiting(id, withdrawn);
        } else {
            return false;
        }
        true
    }

    /// With the request that is being judged counted in.
    fn is_overloaded(&self) -> bool {
        self.turn.node.held.requests > self.turn.node.options.max_requests
    }

    fn report_overload(&mut self) {
        self.turn.node.notify(Notice::Overloaded(Capacity::Requests));
    }

    fn is_on_hook(&self) -> bool {
        self.line.number.is_some_and(|line| self.turn.is_free(line))
    }

    /// Why the line can have no call at all, if that is so.
    fn fault(&self) -> Option<ClearingCause> {
        match self.line.number.map(|line| self.turn.host.line_state(line)) {
            None => Some(ClearingCause::Nu),
            Some(LineState::OutOfService) => Some(ClearingCause::SubscriberOutOfService),
            Some(LineState::Barred) => Some(ClearingCause::IncomingCallsBarred),
            Some(LineState::Free | LineState::Busy) => None,
        }
    }

    fn block(&mut self) {
        self.line.blocks += 1;
        self.turn.node.held.blocks += 1;
    }

    fn unblock(&mut self) {
        self.line.blocks -= 1;
        self.turn.node.held.blocks -= 1;
    }

    /// Sends a request's message on its `own` call. A CRM answers the ISRM at hand, if there is one.
    fn send(&mut self, own: &mut Option<Call>, message: &Message) {
        let call = match message {
            Message::Crm(_) => self.asking_call.take().or_else(|| own.take()),
            _ => *own,
        };
        if let Some(call) = call {
            self.turn.send_dpnss(call, message, ring_back_when_free);
        }
    }

    fn drop_bearer(&mut self, own: &mut Option<Call>) {
        if let Some(call) = own.take() {
            self.turn.send_dpnss(call, &Dpnss::crm_ct(), ring_back_when_free);
        }
    }

    fn digits(&self) -> Option<&str> {
        self.line.number.as_ref().map(Number::digits)
    }

    /// Leaves the call to the host, as a simple one.
    fn hand_over(&mut self, call: Option<Call>) {
        let Some(call) = call else { return };
        self.turn.with_call(call, circuit::Input::None, |circuit| {
            circuit.call.user = User::Nobody;
            circuit.signal(Signal::SimpleCall);
        });
    }

    fn offer_to_all(&mut self, event: AEvent) {
        let input = Input::event(event);
        let concerned =
            self.line.made.iter().filter(|request| request.machine.expects(input.trigger));
        for request in concerned.map(|request| request.id).collect::<Vec<_>>() {
            self.run_made(request, input);
        }
    }

    fn made_in(&self, state: AState) -> Option<&outgoing::Request> {
        self.line.made.iter().find(|request| request.machine.state() == state)
    }
}
