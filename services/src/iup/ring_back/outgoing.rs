//! A request at user A's network.

use ringback_protocols::iup::dpnss::{ClearingCause, Identifier};
use ringback_protocols::iup::ring_back::{
    RingBackOutgoing, RingBackOutgoingAction as Action, RingBackOutgoingEvent as Event,
    RingBackOutgoingGuard as Guard, RingBackOutgoingMessage as Sent,
    RingBackOutgoingState as State,
};
use ringback_runtime::machine::Trigger;

use super::{Desk, Reply, RequestId};
use crate::engine::{Clock, Effect, Instance, Procedure};
use crate::iup::circuit::Input;
use crate::iup::messages::national;
use crate::iup::{Call, Caller, Notice, RingBack};
use crate::{Error, Number};

#[derive(Clone, Copy, Debug)]
pub(super) struct Request {
    pub(super) id: RequestId,
    pub(super) machine: Instance<RingBackOutgoing>,
    /// User A, and the digits dialled. A notification that finds no request has neither.
    parties: Option<(Caller, Number)>,
    /// The line that those led to, as its network has named it. User A is never told.
    pub(super) user_b: Option<Number>,
    call: Option<Call>,
    ending: Ending,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Ending {
    Cancelled,
    CancelledWithAll,
    Expired,
}

impl Request {
    fn is_stored(&self) -> bool {
        self.machine.expects(Trigger::Event(Event::RenewedSodB))
    }

    fn was_dialled(&self, digits: Number) -> bool {
        self.parties.is_some_and(|(_, called)| called.digits() == digits.digits())
    }

    pub(super) fn holds_line(&self) -> bool {
        use State::*;
        matches!(self.machine.state(), Reserved | Calling | Ringing | RingingOut)
    }

    fn is_for(&self, line: Option<Number>) -> bool {
        self.is_stored() && line.is_some() && self.user_b == line
    }
}

impl Desk<'_> {
    fn add_made(&mut self, parties: Option<(Caller, Number)>) -> RequestId {
        let id = self.new_request();
        let (machine, ending) = (Instance::new(id.owner()), Ending::Cancelled);
        self.line.made.push(Request { id, machine, parties, user_b: None, call: None, ending });
        id
    }

    pub(super) fn request(&mut self, caller: Caller, called: Number) -> Result<(), Error> {
        if self.made_in(State::Requesting).is_some() {
            return Err(Error::WrongState);
        }
        let request = self.add_made(Some((caller, called)));
        self.run_made(request, Trigger::Event(Event::Request));
        Ok(())
    }

    pub(super) fn answer(&mut self) -> Option<Call> {
        let Request { id, call, .. } = *self.made_in(State::Ringing)?;
        self.turn.with_call(call?, Input::None, |circuit| circuit.call.is_hosted = true)?;
        self.run_made(id, Trigger::Event(Event::AAnswers));
        call
    }

    /// Says whether there was anything to cancel.
    pub(super) fn cancel(&mut self, called: Option<Number>) -> bool {
        let trigger =
            Trigger::Event(if called.is_some() { Event::Cancel } else { Event::CancelAll });
        let is_meant = |it: &&Request| {
            it.machine.expects(trigger) && called.is_none_or(|called| it.was_dialled(called))
        };
        let meant: Vec<_> = self.line.made.iter().filter(is_meant).map(|it| it.id).collect();
        meant.iter().for_each(|request| self.run_made(*request, trigger));
        !meant.is_empty()
    }

    pub(super) fn take_notification(&mut self, origin: Option<Number>) {
        let stored = self.line.made.iter().find(|it| it.is_for(origin)).map(|it| it.id);
        let request = stored.unwrap_or_else(|| self.add_made(None));
        self.run_made(request, Trigger::Event(Event::IsrmCbwfFn));
    }

    pub(super) fn hear_as_a(
        &mut self,
        id: RequestId,
        call: Option<Call>,
        reply: Reply,
        named: Option<Number>,
    ) {
        let is_meant = |it: &&mut Request| it.id == id && it.call == call;
        let Some(request) = self.line.made.iter_mut().find(is_meant) else { return };
        if matches!(reply, Reply::Accepted { .. } | Reply::Cleared(_)) {
            request.call = None;
        }
        let state = request.machine.state();
        if state == State::Requesting {
            request.user_b = named;
        }
        let event = match reply {
            Reply::Nam => Event::Nam,
            Reply::Complete => Event::EemCbc,
            Reply::RingOut => return,
            _ if state == State::Cancelling => Event::Crm,
            // Without the CLI, no notification could be matched with the request.
            Reply::Accepted { .. } if request.user_b.is_none() => Event::CrmOther,
            Reply::Accepted { is_free: true } => Event::CrmAckSodF,
            Reply::Accepted { is_free: false } => Event::CrmAckSodB,
            Reply::Cleared(ClearingCause::Stu) => Event::CrmStu,
            Reply::Cleared(ClearingCause::Con) => Event::CrmCon,
            Reply::Cleared(ClearingCause::By) => Event::CrmBy,
            Reply::Cleared(_) => Event::CrmOther,
        };
        self.run_made(id, Trigger::Event(event));
    }

    /// Gives the line to the first request that can use it, and starts the next cancellation.
    pub(super) fn serve_made(&mut self) {
        let next = self.made_in(State::Reserved).or(self.made_in(State::Suspended)).map(|it| it.id);
        if let Some(request) = next.filter(|it| self.is_free_for_a(*it)) {
            self.run_made(request, Trigger::Event(Event::AFree));
        }
        if self.made_in(State::Cancelling).is_none()
            && let Some(request) = self.made_in(State::Withdrawn).map(|it| it.id)
        {
            self.run_made(request, Trigger::Event(Event::Turn));
        }
    }

    fn is_free_for_a(&self, request: RequestId) -> bool {
        let is_rival = |it: &Request| {
            it.id != request
                && matches!(it.machine.state(), State::Calling | State::Ringing | State::RingingOut)
        };
        self.is_on_hook() && !self.line.made.iter().any(is_rival) && !self.is_promised()
    }

    pub(super) fn run_made(&mut self, id: RequestId, trigger: Trigger<RingBackOutgoing>) {
        let Some(at) = self.line.made.iter().position(|it| it.id == id) else { return };
        let mut request = self.line.made[at];
        request.machine =
            request.machine.run(trigger, &mut Outgoing { desk: self, request: &mut request });
        if request.machine.is_idle() {
            self.line.made.remove(at);
            self.turn.node.held.requests -= 1;
        } else {
            self.line.made[at] = request;
        }
    }
}

struct Outgoing<'p, 'd> {
    desk: &'p mut Desk<'d>,
    request: &'p mut Request,
}

impl Outgoing<'_, '_> {
    fn others(&self) -> impl Iterator<Item = &Request> {
        self.desk.line.made.iter().filter(|it| it.id != self.request.id)
    }

    fn original(&self) -> Option<RequestId> {
        self.others().find(|it| it.is_for(self.request.user_b)).map(|it| it.id)
    }

    /// A request for digits that have been dialled before may be a duplicate, which takes no room.
    fn is_queue_full(&self) -> bool {
        let limit = usize::from(self.desk.turn.node.options.queue_a);
        let is_repeated = |it: &Request| {
            it.is_stored() && self.request.parties.is_some_and(|(_, called)| it.was_dialled(called))
        };
        self.others().count() >= limit + usize::from(self.others().any(is_repeated))
    }

    fn report(&mut self, event: RingBack) {
        let Some((caller, called)) = self.request.parties else { return };
        self.desk.turn.node.notify(Notice::RingBack { line: caller.number, called, event });
    }

    fn renew(&mut self, event: Event) {
        if let Some(original) = self.original() {
            let is_withheld = self.request.parties.is_some_and(|(caller, _)| caller.withheld);
            let stored = self.desk.line.made.iter_mut().find(|it| it.id == original);
            if let Some((caller, _)) = stored.and_then(|it| it.parties.as_mut()) {
                caller.withheld |= is_withheld;
            }
            self.desk.run_made(original, Trigger::Event(event));
        }
    }

    fn send_isrm(&mut self, step: Identifier) {
        let Some((caller, dialled)) = self.request.parties else { return };
        let called = self.request.user_b.map_or(Some(dialled), |it| national(it).ok());
        let strings = [Identifier::ClcOrd, step];
        self.request.call = self.desk.send_isrm(self.request.id, called, Some(caller), strings);
    }

    /// Answers the ISRM at hand, or else clears the request's own call.
    fn send_crm(&mut self, cause: ClearingCause, strings: &[Identifier]) {
        let call = self.desk.asker.take().or_else(|| self.request.call.take());
        self.desk.send_crm_with(call, cause, strings, None);
    }

    fn send(&mut self, message: Sent) {
        match message {
            Sent::IsrmCbwfR => self.send_isrm(Identifier::CbwfR),
            Sent::IsrmCbwfCsui => self.send_isrm(Identifier::CbwfCsui),
            Sent::IsrmCbwfCsud => self.send_isrm(Identifier::CbwfCsud),
            Sent::IsrmCbwfC => self.send_isrm(Identifier::CbwfC),
            Sent::EemRo => self.desk.send_eem(self.request.call, Identifier::Ro),
            Sent::CrmAckSodB => self.send_crm(ClearingCause::Ack, &[Identifier::SodB]),
            Sent::CrmAckSodF => self.send_crm(ClearingCause::Ack, &[Identifier::SodF]),
            Sent::CrmFnr => self.send_crm(ClearingCause::Fnr, &[]),
            Sent::CrmCt => self.send_crm(ClearingCause::Ct, &[]),
            Sent::CrmBy => self.send_crm(ClearingCause::By, &[]),
            Sent::CrmRej => self.send_crm(ClearingCause::Rej, &[]),
            Sent::CrmCon => self.send_crm(ClearingCause::Con, &[]),
            Sent::CrmLineState => {
                self.send_crm(self.desk.fault().unwrap_or(ClearingCause::Nt), &[])
            }
        }
    }

    fn perform(&mut self, action: Action) {
        match action {
            Action::ReportOverload => self.desk.report_overload(),
            Action::BlockA => self.desk.block(),
            Action::UnblockA => self.desk.unblock(),
            Action::RenewAsBusy => self.renew(Event::RenewedSodB),
            Action::RenewAsFree => self.renew(Event::RenewedSodF),
            Action::DropBearer => self.desk.send_crm(self.request.call.take(), ClearingCause::Ct),
            Action::CountAmongAll => self.request.ending = Ending::CancelledWithAll,
            Action::RingA => self.report(RingBack::StartRinging),
            Action::StopRinging => self.report(RingBack::StopRinging),
            Action::ReportAccepted => self.report(RingBack::Accepted),
            Action::ReportShortTermDenial => self.report(RingBack::ShortTermDenial),
            Action::ReportLongTermDenial => self.report(RingBack::LongTermDenial),
            Action::ReportCancelled => self.report(RingBack::Cancelled),
            Action::ReportBBusy => self.report(RingBack::Busy),
            Action::ReportFailed => self.report(RingBack::Failed),
            Action::ReportExpired => {
                self.request.ending = Ending::Expired;
                self.report(RingBack::Expired);
            }
            Action::ReportAllCancelled => {
                let Some((caller, _)) = self.request.parties else { return };
                self.desk.turn.node.notify(Notice::AllCancelled { line: caller.number });
            }
            Action::Complete => {
                self.desk.hand_over(self.request.call.take());
                self.report(RingBack::Completed);
            }
        }
    }
}

impl Procedure for Outgoing<'_, '_> {
    type Machine = RingBackOutgoing;

    fn clock(&mut self) -> &mut Clock {
        &mut self.desk.turn.node.clock
    }

    fn holds(&self, guard: Guard) -> bool {
        match guard {
            Guard::Overloaded => self.desk.is_overloaded(),
            Guard::Full => self.is_queue_full(),
            Guard::Duplicate => self.original().is_some(),
            Guard::AIsFree => self.desk.is_free_for_a(self.request.id),
            Guard::AInService => self.desk.fault().is_none(),
            Guard::Expired => self.request.ending == Ending::Expired,
            Guard::OneOfAll => self.request.ending == Ending::CancelledWithAll,
            Guard::MoreToCancel => self.others().any(|it| it.ending == Ending::CancelledWithAll),
        }
    }

    fn apply(&mut self, effect: Effect<RingBackOutgoing>) {
        match effect {
            Effect::Send(message) => self.send(message),
            Effect::Do(action) => self.perform(action),
        }
    }
}
