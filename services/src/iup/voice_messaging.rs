//! Voice messaging: calls to the platform, and its control of a customer's line.

use ringback_protocols::iup::digit_plans::{PlatformAddress, Purpose};
use ringback_protocols::iup::dpnss::{
    ClearingCause, Crm, Identifier, LineControl, Message, VoiceMessagingString,
};
use ringback_protocols::iup::messages::{InformationKind, Reason};
use ringback_protocols::iup::release_reasons;
use ringback_protocols::iup::voice_messaging::{
    LineControlCall, LineControlCallAction as Action, LineControlCallEvent as Event,
    LineControlCallGuard as Guard, LineControlCallMessage as Sent, PlatformCall,
    PlatformCallAction, PlatformCallGuard, PlatformCallMessage,
};
use ringback_runtime::Decode;
use ringback_runtime::layout::List;
use ringback_runtime::machine::Trigger;

use super::circuit::{Circuit, Rules, User};
use super::messages::national;
use super::{Call, ControlOutcome, Destination, Diversion, DpnssMessage, Notice, Turn, dpnss};
use crate::engine::{Clock, Effect, Procedure};
use crate::{Error, Number};

impl Rules for PlatformCall {
    fn holds(on: &Circuit, guard: PlatformCallGuard) -> bool {
        use PlatformCallGuard::*;

        let options = &on.turn.node.options;
        match guard {
            Planned => on.purpose().is_some(),
            ByDigits => on.dialled_customer().is_some(),
            Retrieval => on.purpose() == Some(Purpose::LocalRetrieval),
            AsksCallerIdentity => options.ask_caller_identity && on.call.indicators.cli_blocking,
            Answers => on.answered_identity().is_some(),
            HasMailbox => on.customer().is_some_and(|it| on.turn.host.has_mailbox(it)),
            RefusesLate => options.refuse_after_acm,
        }
    }

    fn apply(on: &mut Circuit, effect: Effect<Self>) {
        use PlatformCallMessage::*;

        match effect {
            Effect::Tell(word) => on.tell(word),
            Effect::Send(Aci7LastDivertingLine) => on.ask(InformationKind::LastDivertingLine),
            Effect::Send(Aci7CallerIdentity) => on.ask(InformationKind::CallerIdentity),
            Effect::Send(Aci7CallingLine) => on.ask(InformationKind::CallingLine),
            Effect::Send(ClearNumberUnobtainable) => on.clear(Reason::NumberUnobtainable),
            Effect::Send(ClearServiceUnavailable) => on.clear(Reason::ServiceUnavailable),
            Effect::Send(ClearServiceTermination) => on.clear(Reason::ServiceTermination),
            Effect::Do(PlatformCallAction::Connect) => {
                let Some(customer) = on.customer() else { return };
                let diversion = match on.purpose() {
                    Some(Purpose::LocalRetrieval) => None,
                    Some(Purpose::DepositOnBusy(_) | Purpose::DepositForNumberOnBusy(_)) => {
                        Some(Diversion::Busy)
                    }
                    _ => Some(Diversion::NoReply),
                };
                on.call.is_hosted = true;
                let (call, caller) = (on.call.id, on.call.shown_caller());
                on.report(Notice::Mailbox { call, customer, diversion, caller });
            }
        }
    }
}

impl Circuit<'_> {
    fn purpose(&self) -> Option<Purpose<'_>> {
        PlatformAddress::decode(self.call.called.as_bytes()).ok().map(|it| it.purpose)
    }

    fn dialled_customer(&self) -> Option<Number> {
        match self.purpose()? {
            Purpose::DepositForNumberOnBusy(it) | Purpose::DepositForNumberOnNoReply(it) => {
                it.to_string().parse().ok()
            }
            _ => None,
        }
    }

    fn customer(&self) -> Option<Number> {
        self.dialled_customer().or_else(|| self.answered_identity()?.number())
    }
}

impl Turn<'_> {
    /// For a platform: asks the network of `customer` to change the line's dial tone or no-reply
    /// timeout. One [`Notice::ControlAnswered`] follows.
    pub fn control_line(mut self, customer: Number, control: LineControl) -> Result<(), Error> {
        national(customer)?;
        self.run_control(Event::Control, None, Some(customer), Some(control));
        self.settle();
        Ok(())
    }

    pub(super) fn take_control(&mut self, call: Call, to: Destination, control: LineControl) {
        let line = if let Destination::Line(line) = to { Some(line) } else { None };
        self.run_control(Event::IsrmNsi, Some(call), line, Some(control));
    }

    pub(super) fn hear_control(&mut self, customer: Number, heard: Result<DpnssMessage, Reason>) {
        let event = match heard.as_ref().map(DpnssMessage::get) {
            Ok(Message::Crm(crm)) => match crm.clearing_cause {
                ClearingCause::Ack => Event::CrmAck,
                ClearingCause::Fnr => Event::CrmFnr,
                ClearingCause::Su => Event::CrmSu,
                ClearingCause::Stu => Event::CrmStu,
                ClearingCause::Nt => Event::CrmNt,
                ClearingCause::Nu => Event::CrmNu,
                _ => Event::CrmOther,
            },
            Ok(_) => return,
            Err(_) => Event::Failure,
        };
        self.run_control(event, None, Some(customer), None);
    }

    fn run_control(
        &mut self,
        event: Event,
        call: Option<Call>,
        line: Option<Number>,
        control: Option<LineControl>,
    ) {
        Control { turn: self.reborrow(), call, line, control }.decide(Trigger::Event(event));
    }
}

struct Control<'p> {
    turn: Turn<'p>,
    /// The bearer call that has brought the ISRM.
    call: Option<Call>,
    line: Option<Number>,
    control: Option<LineControl>,
}

impl Control<'_> {
    fn reply(&mut self, clearing_cause: ClearingCause) {
        let Some(call) = self.call else { return };
        let crm = Message::Crm(Crm { clearing_cause, strings: List::default() });
        self.turn.send_dpnss(call, &crm, release_reasons::voice_messaging(clearing_cause));
    }

    fn report(&mut self, outcome: ControlOutcome) {
        let Some(customer) = self.line else { return };
        self.turn.node.notify(Notice::ControlAnswered { customer, outcome });
    }
}

impl Procedure for Control<'_> {
    type Machine = LineControlCall;

    fn clock(&mut self) -> &mut Clock {
        &mut self.turn.node.clock
    }

    fn holds(&self, guard: Guard) -> bool {
        let outcome =
            self.line.map_or(ControlOutcome::SpareNumber, |it| self.turn.host.line_control(it));
        match guard {
            Guard::Spare => outcome == ControlOutcome::SpareNumber,
            Guard::Registered => outcome != ControlOutcome::NotRegistered,
            Guard::Congested => outcome == ControlOutcome::Congestion,
            Guard::Faulty => matches!(outcome, ControlOutcome::Fault | ControlOutcome::Failed),
        }
    }

    fn apply(&mut self, effect: Effect<LineControlCall>) {
        match effect {
            Effect::Send(Sent::IsrmNsi) => {
                let Some((customer, control)) = self.line.zip(self.control) else { return };
                let strings =
                    [dpnss::string(Identifier::ClcNet), VoiceMessagingString { control }.into()];
                let isrm = dpnss::isrm(List::new(&strings));
                self.turn.send_isrm(User::Control(customer), national(customer).ok(), None, &isrm);
            }
            Effect::Send(Sent::CrmAck) => self.reply(ClearingCause::Ack),
            Effect::Send(Sent::CrmNu) => self.reply(ClearingCause::Nu),
            Effect::Send(Sent::CrmFnr) => self.reply(ClearingCause::Fnr),
            Effect::Send(Sent::CrmStu) => self.reply(ClearingCause::Stu),
            Effect::Send(Sent::CrmNt) => self.reply(ClearingCause::Nt),
            Effect::Do(Action::Apply) => {
                let Some((line, control)) = self.line.zip(self.control) else { return };
                self.turn.node.notify(Notice::ControlLine { line, control });
            }
            Effect::Do(Action::ReportApplied) => self.report(ControlOutcome::Applied),
            Effect::Do(Action::ReportNotRegistered) => self.report(ControlOutcome::NotRegistered),
            Effect::Do(Action::ReportCongestion) => self.report(ControlOutcome::Congestion),
            Effect::Do(Action::ReportFault) => self.report(ControlOutcome::Fault),
            Effect::Do(Action::ReportSpare) => self.report(ControlOutcome::SpareNumber),
            Effect::Do(Action::ReportFailure) => self.report(ControlOutcome::Failed),
        }
    }
}
