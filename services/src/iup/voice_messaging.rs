//! Voice messaging: calls to the platform, and its control of a customer's line.

use std::time::Instant;

use ringback_protocols::iup::digit_plans::{PlatformAddress, Purpose};
use ringback_protocols::iup::dpnss::{LineControl, Message};
use ringback_protocols::iup::messages::Reason;
use ringback_protocols::iup::release_reasons;
use ringback_protocols::iup::voice_messaging::{
    LineControlCall, LineControlCallEvent as Event, LineControlCallHandler, PlatformCallHandler,
};
use ringback_runtime::Decode;
use ringback_runtime::driver::{Context, Instance};
use ringback_runtime::machine::Input;
use ringback_runtime::signal::{Received, Role};

use super::circuit::{Circuit, User};
use super::messages::national;
use super::{Call, ControlOutcome, Destination, Diversion, DpnssMessage, Notice, Turn};
use crate::{Clock, Error, Number};

impl PlatformCallHandler for Circuit<'_> {
    fn planned(&self) -> bool {
        self.purpose().is_some()
    }

    fn by_digits(&self) -> bool {
        self.dialled_customer().is_some()
    }

    fn retrieval(&self) -> bool {
        self.purpose() == Some(Purpose::LocalRetrieval)
    }

    fn asks_caller_identity(&self) -> bool {
        self.turn.node.options.ask_caller_identity && self.call.indicators.cli_blocking
    }

    fn answers(&self) -> bool {
        self.answered_identity().is_some()
    }

    fn has_mailbox(&self) -> bool {
        self.customer().is_some_and(|customer| self.turn.host.has_mailbox(customer))
    }

    fn refuses_late(&self) -> bool {
        self.turn.node.options.refuse_after_acm
    }

    fn connect(&mut self) {
        let Some(customer) = self.customer() else { return };
        let diversion = match self.purpose() {
            Some(Purpose::LocalRetrieval) => None,
            Some(Purpose::DepositOnBusy(_) | Purpose::DepositForNumberOnBusy(_)) => {
                Some(Diversion::Busy)
            }
            _ => Some(Diversion::NoReply),
        };
        self.call.is_hosted = true;
        let (call, caller) = (self.call.id, self.call.shown_caller());
        self.report(Notice::Mailbox { call, customer, diversion, caller });
    }
}

impl Circuit<'_> {
    fn purpose(&self) -> Option<Purpose<'_>> {
        PlatformAddress::decode(self.call.called.as_bytes()).ok().map(|address| address.purpose)
    }

    fn dialled_customer(&self) -> Option<Number> {
        match self.purpose()? {
            Purpose::DepositForNumberOnBusy(digits)
            | Purpose::DepositForNumberOnNoReply(digits) => digits.to_string().parse().ok(),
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
        let mut asked = Control::new(self.reborrow(), Some(customer));
        asked.control = Some(control);
        Instance::<LineControlCall>::decide(Input::event(Event::Control), &mut asked);
        self.settle();
        Ok(())
    }

    /// Says whether the ISRM is for the control of a line.
    pub(super) fn take_control(&mut self, call: Call, to: Destination, isrm: &Message) -> bool {
        let Some(input) = Input::<LineControlCall>::signal(Received::content(isrm)) else {
            return false;
        };
        let line = if let Destination::Line(line) = to { Some(line) } else { None };
        Instance::decide(
            input,
            &mut Control { call: Some(call), ..Control::new(self.reborrow(), line) },
        );
        true
    }

    pub(super) fn hear_control(&mut self, customer: Number, heard: Result<DpnssMessage, Reason>) {
        let message = heard.as_ref().map(DpnssMessage::get);
        let input = match &message {
            Ok(message) => Input::<LineControlCall>::signal(Received::content(message)),
            Err(_) => Some(Input::event(Event::Failure)),
        };
        if let Some(input) = input {
            Instance::decide(input, &mut Control::new(self.reborrow(), Some(customer)));
        }
    }
}

struct Control<'c> {
    turn: Turn<'c>,
    line: Option<Number>,
    /// The bearer call that has brought the ISRM.
    call: Option<Call>,
    /// What the platform here asks for.
    control: Option<LineControl>,
}

impl<'c> Control<'c> {
    fn new(turn: Turn<'c>, line: Option<Number>) -> Self {
        Self { turn, line, call: None, control: None }
    }

    /// What the host would answer.
    fn outcome(&self) -> ControlOutcome {
        self.line.map_or(ControlOutcome::SpareNumber, |line| self.turn.host.line_control(line))
    }

    fn report(&mut self, outcome: ControlOutcome) {
        let Some(customer) = self.line else { return };
        self.turn.node.notify(Notice::ControlAnswered { customer, outcome });
    }
}

impl Context<LineControlCall> for Control<'_> {
    type Time = Instant;

    fn clock(&mut self) -> &mut Clock {
        &mut self.turn.node.clock
    }

    fn send(&mut self, message: Vec<u8>, _: Role) {
        let Ok(message) = Message::decode(&message) else { return };
        if let Some(call) = self.call {
            self.turn.send_dpnss(call, &message, release_reasons::voice_messaging);
        } else if let Some(customer) = self.line {
            self.turn.send_isrm(User::Control(customer), national(customer).ok(), None, &message);
        }
    }
}

impl LineControlCallHandler for Control<'_> {
    fn spare(&self) -> bool {
        self.outcome() == ControlOutcome::SpareNumber
    }

    fn registered(&self) -> bool {
        self.outcome() != ControlOutcome::NotRegistered
    }

    fn congested(&self) -> bool {
        self.outcome() == ControlOutcome::Congestion
    }

    fn faulty(&self) -> bool {
        matches!(self.outcome(), ControlOutcome::Fault | ControlOutcome::Failed)
    }

    fn apply(&mut self, control: LineControl) {
        let Some(line) = self.line else { return };
        self.turn.node.notify(Notice::ControlLine { line, control });
    }

    fn report_applied(&mut self) {
        self.report(ControlOutcome::Applied);
    }

    fn report_not_registered(&mut self) {
        self.report(ControlOutcome::NotRegistered);
    }

    fn report_congestion(&mut self) {
        self.report(ControlOutcome::Congestion);
    }

    fn report_fault(&mut self) {
        self.report(ControlOutcome::Fault);
    }

    fn report_spare(&mut self) {
        self.report(ControlOutcome::SpareNumber);
    }

    fn report_failure(&mut self) {
        self.report(ControlOutcome::Failed);
    }

    fn control(&self) -> Option<LineControl> {
        self.control
    }
}
