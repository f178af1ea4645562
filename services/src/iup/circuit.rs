//! One call on one circuit, and the way a word travels among its machines.

use std::time::Instant;

use ringback_protocols::iup::bearer::{Admission, Bearer};
use ringback_protocols::iup::enveloped_dpnss::{EnvelopedDpnss, OperatorCall};
use ringback_protocols::iup::enveloped_isup::{EnvelopedIsup, IntermediateNode};
use ringback_protocols::iup::messages::{
    ContentQualifier, InformationKind, InitialAddress, Message, Reason,
};
use ringback_protocols::iup::signals::Signal;
use ringback_protocols::iup::voice_messaging::PlatformCall;
use ringback_runtime::Decode;
use ringback_runtime::driver::{Context, Expiry, Instance};
use ringback_runtime::machine::{Strict, Trigger};
use ringback_runtime::signal::Role;
use serde::{Deserialize, Serialize};

use super::messages::{DigitString, Identity};
use super::ring_back::RequestId;
use super::segments::Partial;
use super::{Call, Destination, DpnssMessage, IsupMessage, Notice, Offer, Turn};
use crate::saved::plain;
use crate::{Clock, Number};

#[derive(Debug, Serialize, Deserialize)]
pub(super) struct CallData {
    pub(super) id: Call,
    pub(super) is_outgoing: bool,
    pub(super) bearer: Instance<Bearer>,
    pub(super) protocol: Protocol,
    pub(super) partial: Partial,
    /// The service that hears its DPNSS messages.
    pub(super) user: User,
    /// The host knows of the call, and has not been told of its end.
    pub(super) is_hosted: bool,
    /// The IAM or IFAM, without its numbers.
    #[serde(with = "plain")]
    pub(super) indicators: InitialAddress<'static>,
    pub(super) called: DigitString,
    /// No digit will follow.
    pub(super) is_final: bool,
    pub(super) digits_sent: usize,
    /// How many more the other side waits for, once one has asked.
    pub(super) digits_wanted: Option<usize>,
    pub(super) destination: Destination,
    pub(super) calling_line: Option<Identity>,
    pub(super) diverting_line: Option<Identity>,
    /// What this node's last ACI asked for, until the answer comes.
    #[serde(with = "plain")]
    pub(super) asked: Option<InformationKind>,
    /// Why it has ended, for a REL that is sent later.
    #[serde(with = "plain")]
    pub(super) ended_for: Option<Reason>,
}

/// The machine on top of the bearer, with the data that it alone needs.
#[derive(Debug, Serialize, Deserialize)]
pub(super) enum Protocol {
    None,
    Dpnss {
        machine: Instance<EnvelopedDpnss>,
        isrm: Option<DpnssMessage>,
        #[serde(with = "plain")]
        qualifier: ContentQualifier,
    },
    Isup {
        machine: Instance<EnvelopedIsup>,
        iam: Option<IsupMessage>,
        sgm: Option<IsupMessage>,
        negotiations: u8,
    },
    Operator {
        machine: Instance<OperatorCall>,
        service: u8,
    },
    Platform {
        machine: Instance<PlatformCall>,
    },
    Transit {
        machine: Instance<IntermediateNode>,
        other: Option<Call>,
        at_boundary: bool,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(super) enum User {
    Nobody,
    RingBack(RequestId),
    /// The platform, which awaits an answer about this customer.
    Control(Number),
}

/// The message that has come, or that is to be sent.
#[derive(Clone, Copy)]
pub(super) enum Input<'a> {
    None,
    Iup(Message<'a>),
    Faulty(ringback_runtime::Error),
}

/// A call while it handles one input.
pub(super) struct Circuit<'c> {
    pub(super) turn: Turn<'c>,
    pub(super) call: &'c mut CallData,
    pub(super) input: Input<'c>,
    /// Why the call ends, if it ends now.
    pub(super) reason: Reason,
    /// No row has taken the word, or one has refused it.
    pub(super) is_refused: bool,
    /// What must wait until the machines that are running have finished.
    pub(super) deferred: Vec<Signal>,
}

/// A machine whose words go to the Bearer, and which has the Bearer release the call.
trait OnBearer: Strict<Word = Signal> {}

impl OnBearer for Admission {}
impl OnBearer for EnvelopedDpnss {}
impl OnBearer for EnvelopedIsup {}
impl OnBearer for IntermediateNode {}
impl OnBearer for OperatorCall {}
impl OnBearer for PlatformCall {}

impl<M: OnBearer> Context<M> for Circuit<'_> {
    type Time = Instant;

    fn clock(&mut self) -> &mut Clock {
        &mut self.turn.node.clock
    }

    fn send(&mut self, message: Vec<u8>, _: Role) {
        match Message::decode(&message) {
            Ok(Message::Cna(cna)) => self.clear(cna.reason),
            Ok(message @ Message::Aci(_)) => self.send(message),
            _ => self.turn.node.transmit(self.call.id, &message),
        }
    }

    fn tell(&mut self, word: Signal) {
        self.tell(word);
    }
}

impl Context<Bearer> for Circuit<'_> {
    type Time = Instant;

    fn clock(&mut self) -> &mut Clock {
        &mut self.turn.node.clock
    }

    fn send(&mut self, message: Vec<u8>, _: Role) {
        self.turn.node.transmit(self.call.id, &message);
    }

    fn tell(&mut self, word: Signal) {
        self.deferred.push(word);
    }
}

impl CallData {
    pub(super) fn new(id: Call) -> Self {
        Self {
            id,
            is_outgoing: false,
            bearer: Instance::new(id.owner()),
            protocol: Protocol::None,
            partial: Partial::new(id),
            user: User::Nobody,
            is_hosted: false,
            indicators: InitialAddress::default(),
            called: DigitString::new(),
            is_final: false,
            digits_sent: 0,
            digits_wanted: None,
            destination: Destination::Incomplete,
            calling_line: None,
            diverting_line: None,
            asked: None,
            ended_for: None,
        }
    }

    /// Keeps all of an IAM or IFAM but the called digits.
    pub(super) fn keep(&mut self, address: InitialAddress) {
        self.calling_line = address.calling_line.map(Identity::new);
        let called_address = Default::default();
        self.indicators = InitialAddress { called_address, calling_line: None, ..address };
        self.indicators.called_address.protocol_request = address.called_address.protocol_request;
    }

    /// The called digits that have not been sent yet.
    pub(super) fn unsent_digits(&self) -> &str {
        self.called.get(self.digits_sent..).unwrap_or_default()
    }

    /// The calling number, if both the identity qualifier and the blocking indicator allow it.
    pub(super) fn shown_caller(&self) -> Option<Number> {
        self.calling_line
            .filter(|line| self.indicators.cli_blocking && !line.get().withheld)?
            .number()
    }
}

/// Runs the protocol's machine if it has a row for the trigger, and says whether it had.
macro_rules! run_protocol {
    ($circuit:expr, $trigger:expr, $($variant:ident),*) => {
        match $circuit.call.protocol {
            Protocol::None => false,
            $(Protocol::$variant { machine, .. } => {
                let trigger = $trigger.filter(|trigger| machine.expects(*trigger));
                let after = trigger.map(|trigger| machine.run(trigger.into(), $circuit));
                if let Protocol::$variant { machine, .. } = &mut $circuit.call.protocol {
                    *machine = after.unwrap_or(*machine);
                }
                after.is_some()
            })*
        }
    };
}

impl<'c> Circuit<'c> {
    pub(super) fn new(turn: Turn<'c>, call: &'c mut CallData, input: Input<'c>) -> Self {
        let reason = Reason::NetworkTermination;
        Self { turn, call, input, reason, is_refused: false, deferred: Vec::new() }
    }

    /// Gives a word to the protocol, or else to the bearer.
    pub(super) fn signal(&mut self, word: Signal) {
        self.try_signal(word);
    }

    /// The same, and says whether either had a row for the word.
    pub(super) fn try_signal(&mut self, word: Signal) -> bool {
        if self.tell_protocol(word) {
            return true;
        }
        let is_expected = self.call.bearer.expects(Trigger::Word(word));
        self.tell(word);
        is_expected
    }

    fn tell_protocol(&mut self, word: Signal) -> bool {
        run_protocol!(self, Some(Trigger::Word(word)), Dpnss, Isup, Operator, Platform, Transit)
    }

    /// Gives a word to the bearer.
    pub(super) fn tell(&mut self, word: Signal) {
        let trigger = Trigger::Word(word);
        self.is_refused |= !self.call.bearer.expects(trigger);
        self.call.bearer = self.call.bearer.run(trigger.into(), self);
    }

    pub(super) fn expire(&mut self, expiry: Expiry) {
        if let Some(trigger) = expiry.of() {
            self.call.bearer = self.call.bearer.run(trigger.into(), self);
        } else if let Some(trigger) = expiry.of() {
            self.reassemble(trigger.into());
        } else {
            _ = run_protocol!(self, expiry.of(), Dpnss, Isup, Operator, Platform, Transit);
        }
    }

    /// Does what was put off.
    pub(super) fn finish(&mut self) {
        while let Some(word) = self.deferred.pop() {
            if word == Signal::Address {
                self.analyse();
                continue;
            }
            self.call.ended_for = Some(self.reason);
            self.tell_protocol(word);
            self.report(Notice::Released { call: self.call.id, reason: self.reason });
            self.call.is_hosted = false;
        }
        if self.call.bearer.is_idle() {
            self.abandon_segments();
        }
    }

    /// Puts a protocol on an incoming call.
    pub(super) fn admit(&mut self, protocol: Protocol) {
        self.call.protocol = protocol;
        self.signal(Signal::Admitted);
    }

    pub(super) fn message(&self) -> Option<Message<'c>> {
        if let Input::Iup(message) = self.input { Some(message) } else { None }
    }

    pub(super) fn send(&mut self, message: Message) {
        let requested = message.as_aci().map(|aci| aci.requested);
        self.call.asked = requested.filter(|own| *own != InformationKind::None).or(self.call.asked);
        self.turn.node.send(self.call.id, message);
    }

    fn clear(&mut self, reason: Reason) {
        self.reason = reason;
        self.tell(Signal::Release);
    }

    /// Tells the host, if it knows of the call.
    pub(super) fn report(&mut self, notice: Notice) {
        if self.call.is_hosted {
            self.turn.node.notify(notice);
        }
    }

    pub(super) fn line(&self) -> Option<Number> {
        if let Destination::Line(line) = self.call.destination { Some(line) } else { None }
    }

    pub(super) fn is_blocked(&self) -> bool {
        self.line().is_some_and(|line| self.turn.node.is_blocked(line))
    }

    pub(super) fn offer_to_host(&mut self, kind: Offer) {
        let Some(line) = self.line() else { return };
        self.call.is_hosted = true;
        let (call, caller) = (self.call.id, self.call.shown_caller());
        self.report(Notice::Offered { call, line, caller, kind });
    }
}
