//! What a script can have an IUP exchange, or one of its lines, do.

use ringback_protocols::iup::dpnss::{self, DialTone, LineControl, NoReplyTimeout};
use ringback_protocols::iup::messages::{
    ConditionQualifier, Label, Message, Ocm, OperatorCondition, Reason,
};
use ringback_protocols::ss7::isup::{self, WithCause};
use ringback_runtime::Decode;
use ringback_services::iup::{Command, Filter, LineState, Mappings, Setup};
use ringback_services::{Error, Number};

use super::super::Io;
use super::Exchange;
use super::mappings::{self, StandIn};
use super::switch::{Connection, line_number};
use crate::encoded;
use crate::error::Fault;
use crate::scenario::words::{self, Words};

#[derive(Clone)]
pub(super) enum Deed {
    Restart,
    /// The operator cancels the requests of one number, or all.
    Withdraw(Filter),
    Control(Number, LineControl),
    /// Sends these octets on a trunk's circuit, without the node knowing.
    Forge {
        trunk: usize,
        cic: u16,
        octets: Vec<u8>,
    },
    OfLine(usize, LineDeed),
}

#[derive(Clone)]
pub(super) enum LineDeed {
    OffHook,
    HangUp,
    Withhold,
    Answer,
    Fault(Option<LineState>),
    Call(Number),
    CallIsup { called: Number, is_essential: bool, overlap: bool, data: u8 },
    CallOperator(Number, u8),
    CallDpnss(Number, Vec<u8>),
    Retrieve,
    Dial { digits: Number, last: bool },
    RingBack(Number),
    Cancel(Option<Number>),
    Command(Command<'static>),
    Dpnss(Vec<u8>),
    Isup(Vec<u8>),
    Iup(Vec<u8>),
}

type Parser<T> = fn(&mut Words) -> Result<T, Fault>;

const OF_LINES: &[(&str, Parser<LineDeed>)] = &[
    ("off-hook", |_| Ok(LineDeed::OffHook)),
    ("hang-up", |_| Ok(LineDeed::HangUp)),
    ("answer", |_| Ok(LineDeed::Answer)),
    ("withhold", |_| Ok(LineDeed::Withhold)),
    ("out-of-service", |_| Ok(LineDeed::Fault(Some(LineState::OutOfService)))),
    ("bar", |_| Ok(LineDeed::Fault(Some(LineState::Barred)))),
    ("repair", |_| Ok(LineDeed::Fault(None))),
    ("call", |words| words.parse("number").map(LineDeed::Call)),
    ("call-isup", call_isup),
    ("call-operator", |words| {
        Ok(LineDeed::CallOperator(words.parse("number")?, words.parse("service code")?))
    }),
    ("call-dpnss", |words| Ok(LineDeed::CallDpnss(words.parse("number")?, words.octets()?))),
    ("retrieve", |_| Ok(LineDeed::Retrieve)),
    ("dial", |words| Ok(LineDeed::Dial { digits: words.parse("number")?, last: false })),
    ("dial-last", |words| Ok(LineDeed::Dial { digits: words.parse("number")?, last: true })),
    ("ring-back", |words| words.parse("number").map(LineDeed::RingBack)),
    ("cancel", |words| words.parse_optional("number").map(LineDeed::Cancel)),
    ("condition", condition),
    ("iup-alert", |_| Ok(LineDeed::Command(Command::Alert))),
    ("iup-answer", |_| Ok(LineDeed::Command(Command::Answer))),
    ("iup-release", |_| Ok(LineDeed::Command(Command::Release(Reason::SubscriberCallTermination)))),
    ("dpnss", |words| words.octets().map(LineDeed::Dpnss)),
    ("isup", |words| words.octets().map(LineDeed::Isup)),
    ("iup", |words| words.octets().map(LineDeed::Iup)),
];

fn call_isup(words: &mut Words) -> Result<LineDeed, Fault> {
    let called = words.parse("number")?;
    let (mut is_essential, mut overlap, mut data) = (false, false, 0);
    while let Some(word) = words.optional() {
        match word.text.as_str() {
            "essential" => is_essential = true,
            "overlap" => overlap = true,
            "data" => data = words.parse("number of octets up to 255")?,
            other => {
                let known = ["essential", "overlap", "data"];
                return Err(Fault::unknown(&word.span, "option", other, known));
            }
        }
    }
    Ok(LineDeed::CallIsup { called, is_essential, overlap, data })
}

fn condition(words: &mut Words) -> Result<LineDeed, Fault> {
    use OperatorCondition::*;

    let conditions = [
        ("answer", OperatorAnswer),
        ("in-circuit", OperatorInCircuit),
        ("out-of-circuit", OperatorOutOfCircuit),
        ("recall", OperatorRecall),
        ("relinquish", OperatorRelinquish),
        ("subscriber-clear", SubscriberClear),
    ];
    let paths =
        [("split", ConditionQualifier::PathSplit), ("not-split", ConditionQualifier::PathNotSplit)];
    let condition = words.choose("condition", &conditions)?;
    let qualifier = words.optional().map(|it| it.choose("qualifier", &paths)).transpose()?;
    let qualifier = qualifier.unwrap_or(ConditionQualifier::NoInformation);
    Ok(LineDeed::Command(Command::Operator(Ocm { condition, qualifier })))
}

fn control(words: &mut Words) -> Result<Deed, Fault> {
    use NoReplyTimeout::*;

    let customer = line_number(&words.next("number")?)?;
    let settings = [
        ("standard-tone", LineControl::DialTone(DialTone::Standard)),
        ("variant-tone", LineControl::DialTone(DialTone::Variant)),
        ("0s", LineControl::NoReplyTimeout(Seconds0)),
        ("12s", LineControl::NoReplyTimeout(Seconds12)),
        ("21s", LineControl::NoReplyTimeout(Seconds21)),
        ("30s", LineControl::NoReplyTimeout(Seconds30)),
    ];
    Ok(Deed::Control(customer, words.choose("setting", &settings)?))
}

impl Exchange {
    pub(super) fn read_deed(&self, words: &mut Words) -> Result<Deed, Fault> {
        let subject = words.next("line or deed")?;
        let lines = self.switch.lines.iter().map(|it| it.name.as_str());
        if let Some(line) = lines.clone().position(|it| it == subject.text) {
            return Ok(Deed::OfLine(line, words.choose("deed of a line", OF_LINES)?(words)?));
        }
        match subject.text.as_str() {
            "restart" => Ok(Deed::Restart),
            "withdraw" => {
                let number = words.optional().as_ref().map(line_number).transpose()?;
                Ok(Deed::Withdraw(number.map_or(Filter::All, Filter::Number)))
            }
            "control" => control(words),
            "forge" => {
                let peers = self.switch.trunks.iter().map(|it| it.0.peers[0].as_str()).zip(0..);
                let trunk = words.choose("neighbour", &peers.collect::<Vec<_>>())?;
                let word = words.next("circuit")?;
                let cic = words::parse(&word, "circuit")?;
                if encoded(&Label { cic, opc: 0, dpc: 0 }).is_empty() {
                    return Err(Fault::new(&word.span, "a circuit's code has 12 bits"));
                }
                Ok(Deed::Forge { trunk, cic, octets: words.octets()? })
            }
            other => {
                let known = lines.chain(["restart", "withdraw", "control", "forge"]);
                Err(Fault::unknown(&subject.span, "line or deed", other, known))
            }
        }
    }

    pub(super) fn perform(&mut self, deed: Deed, io: &mut Io) -> Result<(), Error> {
        match deed {
            Deed::Restart => {
                self.calls.clear();
                self.node = self.switch.start()?;
            }
            Deed::Withdraw(filter) => {
                for request in self.node.requests(io.now, filter) {
                    // Cancelling one may have ended another.
                    _ = self.turn(io).cancel_request(request.id);
                    self.drain(io);
                }
            }
            Deed::Control(customer, control) => self.turn(io).control_line(customer, control)?,
            Deed::Forge { trunk, cic, octets } => {
                let route = &self.switch.trunks[trunk].1;
                let label = Label { cic, opc: route.own_point, dpc: route.far_point };
                self.transmit(trunk, &[encoded(&label), octets].concat(), io);
            }
            Deed::OfLine(line, deed) => self.perform_on(line, deed, io)?,
        }
        Ok(())
    }

    fn perform_on(&mut self, at: usize, deed: LineDeed, io: &mut Io) -> Result<(), Error> {
        let line = &mut self.switch.lines[at];
        let caller = line.caller;
        match deed {
            LineDeed::OffHook => line.is_off_hook = true,
            LineDeed::Withhold => line.caller.withheld = true,
            LineDeed::Fault(None) => line.fault = None,
            // Nobody notices until the line is needed.
            LineDeed::Fault(fault) => {
                line.fault = fault;
                return Ok(());
            }
            LineDeed::HangUp => {
                line.is_off_hook = false;
                if let Some(connection) = line.call {
                    self.clear(connection, Reason::SubscriberCallTermination, io)?;
                }
            }
            LineDeed::Answer => self.answer(at, io)?,
            LineDeed::Call(called) => self.dial(at, Setup::Basic { caller, called }, io)?,
            LineDeed::CallOperator(called, service) => {
                self.dial(at, Setup::Operator { called, service }, io)?
            }
            LineDeed::CallDpnss(called, octets) => {
                let request = dpnss::Message::decode(&octets)?.as_isrm_c();
                let request = request.ok_or(Error::UnexpectedMessage)?;
                self.dial(at, Setup::Dpnss { caller, called, request }, io)?
            }
            LineDeed::CallIsup { called, is_essential, overlap, data } => {
                let data = vec![0; data.into()];
                let parameters = mappings::parameters(&caller, &data);
                let iam = mappings::iam(called.digits(), is_essential, &parameters);
                self.dial(at, Setup::EnvelopedIsup { iam, overlap }, io)?
            }
            LineDeed::Retrieve => {
                let platform =
                    self.switch.platform.ok_or(Error::BadSetting("it has no `platform`"))?;
                self.dial(at, Setup::Retrieval { platform, customer: caller }, io)?
            }
            LineDeed::RingBack(called) => return self.turn(io).request_ring_back(caller, called),
            LineDeed::Cancel(called) => {
                return self.turn(io).cancel_ring_back(caller.number, called);
            }
            LineDeed::Dial { digits, last } => {
                return self.command(at, Command::Digits { digits: digits.digits(), last }, io);
            }
            LineDeed::Command(command) => return self.command(at, command, io),
            LineDeed::Dpnss(octets) => {
                return self.command(at, Command::Dpnss(Decode::decode(&octets)?), io);
            }
            LineDeed::Isup(octets) => {
                return self.command(at, Command::Isup(Decode::decode(&octets)?), io);
            }
            LineDeed::Iup(octets) => {
                return self.command(at, Command::Message(Message::decode(&octets)?), io);
            }
        }
        self.drain(io);
        self.turn(io).line_changed(caller.number);
        Ok(())
    }

    fn command(&mut self, line: usize, command: Command, io: &Io) -> Result<(), Error> {
        let call = self.switch.lines[line].call.ok_or(Error::UnknownCall)?.call;
        self.turn(io).command(call, command)
    }

    fn dial(&mut self, line: usize, setup: Setup, io: &Io) -> Result<(), Error> {
        if self.switch.lines[line].call.is_some() {
            return Err(Error::DuplicateCall);
        }
        let call = self.turn(io).call(setup)?;
        let line = &mut self.switch.lines[line];
        line.is_off_hook = true;
        line.call = Some(Connection::new(call, matches!(setup, Setup::EnvelopedIsup { .. })));
        self.hold(call, None, io);
        Ok(())
    }

    fn answer(&mut self, at: usize, io: &Io) -> Result<(), Error> {
        let line = &mut self.switch.lines[at];
        if line.is_rung_back && line.call.is_none() {
            line.is_off_hook = true;
            let number = line.caller.number;
            let call = self.turn(io).answer_ring_back(number)?;
            self.switch.lines[at].call = Some(Connection::new(call, false));
            self.hold(call, None, io);
            return Ok(());
        }
        let connection = line.call.as_mut().ok_or(Error::UnknownCall)?;
        (line.is_off_hook, connection.diverts_at) = (true, None);
        let command = match (connection.is_enveloped, connection.has_alerted) {
            (false, _) => Command::Answer,
            (true, true) => Command::Isup(isup::Message::Anm(Default::default())),
            (true, false) => Command::Isup(isup::Message::Con(Default::default())),
        };
        self.command(at, command, io)
    }

    pub(super) fn clear(
        &mut self,
        connection: Connection,
        reason: Reason,
        io: &Io,
    ) -> Result<(), Error> {
        let cause =
            WithCause { cause_indicators: StandIn.cause(reason), parameters: Default::default() };
        let command = match connection.is_enveloped {
            true => Command::Isup(isup::Message::Rel(cause)),
            false => Command::Release(reason),
        };
        self.turn(io).command(connection.call, command)
    }
}
