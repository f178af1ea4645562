//! What an IUP exchange does about the notices of its node.

use std::time::Duration;

use ringback_protocols::dss1::q931::Presentation;
use ringback_protocols::iup::dpnss::{LineControl, NoReplyTimeout};
use ringback_protocols::iup::messages::Reason;
use ringback_protocols::ss7::isup::{self, Iam, Parameter};
use ringback_runtime::machine::Symbol;
use ringback_services::Number;
use ringback_services::iup::{
    Call, Caller, Command, ControlOutcome, Destination, Diversion, Host, LineState, Notice, Offer,
    RingBack, Setup,
};

use super::super::Io;
use super::switch::Connection;
use super::{Exchange, describe};
use crate::describe::{isup, spelled};

/// The words of an exchange's notes.
pub(super) const WORDS: &str = "\
    gets deposit for on busy no reply retrieval by hears ringing connected may try again reverts to \
    plain IUP sees has cancelled all control of applied not registered congestion spare number rings \
    from unknown released is rung back ring accepted short long term denial completed expired ended \
    denied cancel duration_expired recall_expired short_term_denial long_term_denial max_calls call \
    calls blocked line lines unfinished message messages";

impl Exchange {
    pub(super) fn take_notice(&mut self, notice: Notice, io: &mut Io) {
        match notice {
            Notice::Offered { call, line, caller, kind } => {
                let connection = Connection { caller, ..Connection::new(call, false) };
                self.ring(self.switch.line_with(line), connection, kind, io);
            }
            Notice::Isup { call, message } => match message.get() {
                isup::Message::Iam(iam) => self.take_iam(call, iam, io),
                other => self.say(call, &format!("gets {}", isup(other)), io),
            },
            Notice::Mailbox { call, customer, diversion, caller } => {
                self.hold(call, None, io);
                io.note(match diversion {
                    Some(Diversion::Busy) => {
                        format!("deposit for {customer} on busy, {}", from(caller))
                    }
                    Some(Diversion::NoReply) => {
                        format!("deposit for {customer} on no reply, {}", from(caller))
                    }
                    None => format!("retrieval by {customer}"),
                });
            }
            Notice::Alerting { call } => self.say(call, "hears ringing", io),
            Notice::Answered { call } => {
                self.say(call, "connected", io);
                if let Some(other) = self.calls.get(&call).and_then(|it| it.joined_to) {
                    _ = self.turn(io).command(other, Command::Answer);
                }
            }
            Notice::Released { call, reason } => self.take_release(call, reason, io),
            Notice::TryAgain { call, called: None } => self.say(call, "may try again", io),
            Notice::TryAgain { call, called: Some(called) } => {
                self.say(call, &format!("may try {called}"), io)
            }
            Notice::Reverted { call } => {
                self.say(call, "reverts to plain IUP", io);
                let line = self.switch.line_on(call).map(|at| &mut self.switch.lines[at]);
                line.and_then(|it| it.call.as_mut())
                    .into_iter()
                    .for_each(|it| it.is_enveloped = false);
            }
            Notice::Dpnss { call, message } => {
                self.say(call, &format!("gets {}", describe::dpnss(message.get())), io)
            }
            Notice::Message { call, message } => {
                self.say(call, &format!("gets {}", describe::iup(message.get())), io)
            }
            Notice::Operator { call, condition } => {
                self.say(call, &format!("sees {}", spelled(&condition.condition)), io)
            }
            Notice::Overloaded(limit) => io.note(format!("overloaded, {limit}")),
            Notice::Unsent(error) => io.note(error.to_string()),
            Notice::Fault { error, .. } => io.note(format!("fault report: {error}")),
            Notice::RingBack { line, called, event } => {
                self.take_ring_back(line, called, event, io)
            }
            Notice::Ended { reason, .. } => io.note(format!("request ended, {}", reason.name())),
            Notice::Denied { reason, .. } => io.note(format!("request denied, {}", reason.name())),
            Notice::AllCancelled { line } => {
                self.say_to(self.switch.line_with(line), "has cancelled all", io)
            }
            Notice::ControlLine { line, control } => self.control(line, control, io),
            Notice::ControlAnswered { customer, outcome } => {
                let words = match outcome {
                    ControlOutcome::Applied => "applied",
                    ControlOutcome::NotRegistered => "not registered",
                    ControlOutcome::Congestion => "congestion",
                    ControlOutcome::SpareNumber => "spare number",
                    ControlOutcome::Fault => "fault",
                    _ => "failed",
                };
                io.note(format!("control of {customer}, {words}"));
            }
            _ => {}
        }
    }

    fn say(&self, call: Call, words: &str, io: &mut Io) {
        self.say_to(self.switch.line_on(call), words, io);
    }

    fn say_to(&self, line: Option<usize>, words: &str, io: &mut Io) {
        line.into_iter().for_each(|at| io.note(format!("{} {words}", self.switch.lines[at].name)));
    }

    fn take_iam(&mut self, call: Call, iam: Iam, io: &mut Io) {
        let line = match self.switch.destination(&iam.called_party_number.digits.to_string()) {
            Destination::Line(line) => self.switch.line_with(line),
            _ => None,
        };
        let caller = (iam.parameters.find(Parameter::as_calling_party_number))
            .filter(|it| it.presentation == Presentation::Allowed)
            .and_then(|it| it.digits.to_string().parse().ok());
        self.ring(line, Connection { caller, ..Connection::new(call, true) }, Offer::Basic, io);
    }

    fn ring(&mut self, line: Option<usize>, mut connection: Connection, kind: Offer, io: &mut Io) {
        self.hold(connection.call, None, io);
        let Some(at) = line else {
            _ = self.clear(connection, Reason::NumberUnobtainable, io);
            return;
        };
        let line = &mut self.switch.lines[at];
        let diverts =
            line.voice_messaging.is_some() && kind == Offer::Basic && !connection.is_enveloped;
        let refusal = match line.state() {
            LineState::Free => None,
            LineState::Busy if diverts => return self.divert(at, connection, Diversion::Busy, io),
            LineState::Busy => Some(Reason::SubscriberEngaged),
            LineState::Barred => Some(Reason::IncomingCallsBarred),
            _ => Some(Reason::SubscriberOutOfService),
        };
        if let Some(reason) = refusal {
            _ = self.clear(connection, reason, io);
            return;
        }
        connection.has_alerted = line.alerts && kind != Offer::Dpnss;
        connection.diverts_at = diverts.then(|| io.now + line.no_reply);
        line.call = Some(connection);
        let number = line.caller.number;
        self.say_to(Some(at), &format!("rings, {}", from(connection.caller)), io);
        if connection.has_alerted {
            let acm = Command::Isup(isup::Message::Acm(Default::default()));
            _ = self.turn(io).command(
                connection.call,
                if connection.is_enveloped { acm } else { Command::Alert },
            );
        }
        self.turn(io).line_changed(number);
    }

    /// Joins the call to a new one, to the platform.
    pub(super) fn divert(
        &mut self,
        at: usize,
        from: Connection,
        diversion: Diversion,
        io: &mut Io,
    ) {
        let line = &self.switch.lines[at];
        let (customer, caller) =
            (line.caller.number, from.caller.map(|number| Caller { number, withheld: false }));
        let deposit =
            (self.switch.platform.zip(line.voice_messaging)).map(|(platform, identification)| {
                Setup::Deposit { platform, customer, caller, diversion, identification }
            });
        match deposit.and_then(|it| self.turn(io).call(it).ok()) {
            Some(call) => {
                self.hold(call, Some(from.call), io);
                self.hold(from.call, Some(call), io);
            }
            None => _ = self.clear(from, Reason::SubscriberEngaged, io),
        }
    }

    fn take_release(&mut self, call: Call, reason: Reason, io: &mut Io) {
        self.say(call, &format!("released, {}", spelled(&reason)), io);
        if let Some(other) = self.calls.remove(&call).and_then(|it| it.joined_to) {
            _ = self.turn(io).command(other, Command::Release(reason));
        }
        if let Some(at) = self.switch.line_on(call) {
            self.switch.lines[at].call = None;
            let number = self.switch.lines[at].caller.number;
            self.turn(io).line_changed(number);
        }
    }

    fn take_ring_back(&mut self, line: Number, called: Number, event: RingBack, io: &mut Io) {
        let Some(at) = self.switch.line_with(line) else { return };
        let words = match event {
            RingBack::StopRinging => return self.switch.lines[at].is_rung_back = false,
            RingBack::StartRinging => {
                self.switch.lines[at].is_rung_back = true;
                return self.say_to(Some(at), &format!("is rung back for {called}"), io);
            }
            RingBack::Accepted => "accepted",
            RingBack::ShortTermDenial => "short term denial",
            RingBack::LongTermDenial => "long term denial",
            RingBack::Busy => "busy again",
            RingBack::Completed => "completed",
            RingBack::Cancelled => "cancelled",
            RingBack::Expired => "expired",
            _ => "failed",
        };
        self.say_to(Some(at), &format!("ring back to {called}, {words}"), io);
    }

    fn control(&mut self, line: Number, control: LineControl, io: &mut Io) {
        let Some(at) = self.switch.line_with(line) else { return };
        self.say_to(Some(at), &format!("has {}", describe::control(control)), io);
        if let LineControl::NoReplyTimeout(timeout) = control {
            self.switch.lines[at].no_reply = Duration::from_secs(match timeout {
                NoReplyTimeout::Seconds0 => 0,
                NoReplyTimeout::Seconds12 => 12,
                NoReplyTimeout::Seconds21 => 21,
                NoReplyTimeout::Seconds30 => 30,
                _ => return,
            });
        }
    }
}

fn from(caller: Option<Number>) -> String {
    caller.map_or("number unknown".to_owned(), |it| format!("from {it}"))
}
