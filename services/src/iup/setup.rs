//! The host's own calls, and what it may do with a call.

use ringback_protocols::iup::digit_plans::{PlatformAddress, Purpose};
use ringback_protocols::iup::dpnss::{self, ServiceRequest};
use ringback_protocols::iup::messages::{
    CallType, CallingPartyCategory, ContentQualifier, Message, MessageKind, Ocm, ProtocolRequest,
    Reason, ServiceHandlingProtocol as Shp, SubsequentAddress,
};
use ringback_protocols::iup::release_reasons::{implied_reason, ring_back_when_free};
use ringback_protocols::iup::signals::{Signal, ToEnvelop, ToSend};
use ringback_protocols::ss7::isup::{self, Iam};
use ringback_runtime::driver::Instance;
use ringback_runtime::layout::Digits;
use serde::{Deserialize, Serialize};

use super::circuit::{CallData, Circuit, Input, Protocol, User};
use super::dpnss::{need, word_for};
use super::messages::{Identity, octets_of, spelled};
use super::{Call, DpnssMessage, Turn, rewriting, segments};
use crate::{Error, Number};

/// The ten digits that a deposit must have though they mean nothing (7.3.1.10.1).
const FILLER: Digits = Digits::new("0000000000");

/// A calling line.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Caller {
    /// Its national significant number.
    pub number: Number,
    /// Whether that may not be shown to the called user.
    pub withheld: bool,
}

/// Why a call went to voice messaging.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Diversion {
    /// The customer's line was busy.
    Busy,
    /// The customer did not answer.
    NoReply,
}

/// How a platform learns whose mailbox a deposit is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Identification {
    /// It asks for the last diverting line (7.3.1.10.1).
    LastDivertingLine,
    /// From the called address (7.3.1.10.2).
    CalledAddress,
}

/// A call to make. `called` is the digits as dialled, and `platform` the three digits of one.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the fields are described with their variants")]
pub enum Setup<'a> {
    /// An ordinary call.
    Basic { caller: Caller, called: Number },
    /// From operator to operator, for the `service` with that code in ND1006.
    Operator { called: Number, service: u8 },
    /// For a DPNSS service of the host's own, with its ISRM.
    Dpnss { caller: Caller, called: Number, request: ServiceRequest<'a> },
    /// With Enveloped ISUP. With `overlap`, more digits follow by [`Command::Digits`].
    EnvelopedIsup { iam: Iam<'a>, overlap: bool },
    /// A call for `customer` that is diverted to voice messaging.
    Deposit {
        platform: Number,
        customer: Number,
        caller: Option<Caller>,
        diversion: Diversion,
        identification: Identification,
    },
    /// The `customer` calls voice messaging from the line itself.
    Retrieval { platform: Number, customer: Caller },
}

/// What the host may do with a call that it has made or been offered.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Command<'a> {
    /// Dials more, after an overlap set-up.
    Digits {
        /// Up to 18 of them.
        digits: &'a str,
        /// Whether the number is now complete.
        last: bool,
    },
    /// Sends an IUP ACM. An Enveloped ISUP call thereby reverts, unless ISUP is essential.
    Alert,
    /// Sends an IUP ANS, after an ACM if there has been none.
    Answer,
    /// Clears the call.
    Release(Reason),
    /// Tells the other operator of a condition.
    Operator(Ocm),
    /// Sends a DPNSS message. A NAM, CCM or CRM takes the bearer call along.
    Dpnss(dpnss::Message<'a>),
    /// Envelops an ISUP message. An ACM, CON, ANM or REL takes the bearer call along. Give the
    /// SGM of an IAM at once, and it follows that IAM.
    Isup(isup::Message<'a>),
    /// Sends a message whose procedure is in ND1006, such as CLR, RAN, SIM, UUD or ACI.
    Message(Message<'a>),
}

impl CallData {
    /// Fills in an IFAM from an ordinary line.
    pub(super) fn address(&mut self, caller: Option<Caller>) {
        self.is_final = true;
        self.calling_line = caller.map(Identity::of);
        self.indicators.cli_blocking = caller.is_some_and(|caller| !caller.withheld);
        if caller.is_some() {
            self.indicators.calling_party_category = CallingPartyCategory::OrdinaryResidential;
        }
    }
}

impl Turn<'_> {
    /// Makes a call. [`Error::Refused`] says why there is no circuit for it.
    pub fn call(mut self, setup: Setup) -> Result<Call, Error> {
        let mut data = match setup {
            Setup::Basic { caller, called } => self.dial(called, Some(caller))?,
            Setup::Operator { called, service } => {
                let mut data = self.dial(called, None)?;
                data.indicators.service_handling = Shp::RequestService;
                data.indicators.calling_party_category =
                    CallingPartyCategory::OperatorServicesOperator;
                data.protocol =
                    Protocol::Operator { machine: Instance::new(data.id.owner()), service };
                data
            }
            Setup::Dpnss { caller, called, request } => {
                let isrm = dpnss::Message::IsrmC(request);
                octets_of(&need(&isrm))?;
                let isrm = DpnssMessage::new(&isrm)?;
                let mut data = self.dial(called, Some(caller))?;
                data.carry(Some(isrm), ContentQualifier::DpnssRealCall);
                data
            }
            Setup::EnvelopedIsup { iam, overlap } => self.dial_enveloped(iam, overlap)?,
            Setup::Deposit { platform, customer, caller, diversion, identification } => {
                let number = Digits::new(customer.digits());
                let purpose = match (identification, diversion) {
                    (Identification::LastDivertingLine, Diversion::Busy) => {
                        Purpose::DepositOnBusy(FILLER)
                    }
                    (Identification::LastDivertingLine, _) => Purpose::DepositOnNoReply(FILLER),
                    (_, Diversion::Busy) => Purpose::DepositForNumberOnBusy(number),
                    _ => Purpose::DepositForNumberOnNoReply(number),
                };
                // It is for the platform alone.
                let diverting_line = Identity::of(Caller { number: customer, withheld: true });
                octets_of(&diverting_line.get())?;
                let mut data = self.dial(platform_address(platform, purpose)?, caller)?;
                data.indicators.call_type = CallType::Diverted;
                data.diverting_line = Some(diverting_line);
                data
            }
            Setup::Retrieval { platform, customer } => {
                self.dial(platform_address(platform, Purpose::LocalRetrieval)?, Some(customer))?
            }
        };
        data.is_hosted = true;
        let call = data.id;
        let is_refused = self.run_call(data, Input::None, |circuit| {
            circuit.signal(Signal::Setup);
            circuit.is_refused
        });
        self.settle();
        if is_refused { Err(Error::Refused(Reason::ServiceUnavailable)) } else { Ok(call) }
    }

    fn dial(&mut self, called: Number, caller: Option<Caller>) -> Result<Box<CallData>, Error> {
        octets_of(&caller.map(Identity::of).unwrap_or_default().get())?;
        let mut data = self.seize(called.digits()).map_err(Error::Refused)?;
        data.address(caller);
        Ok(data)
    }

    fn dial_enveloped(&mut self, iam: Iam, overlap: bool) -> Result<Box<CallData>, Error> {
        let lacking = Error::BadSetting("Enveloped ISUP needs the host's mappings");
        let mappings = self.host.mappings().ok_or(lacking)?;
        let mut address = mappings.initial_address(&iam);
        address.called_address.protocol_request = ProtocolRequest::NotRequested;
        address.call_path = mappings.call_path(rewriting::medium(&iam));
        if mappings.is_isup_essential(&iam) {
            address.service_handling = Shp::EnvelopedIsupEssential;
        }
        octets_of(&address)?;
        let iam = Some(rewriting::stripped(iam)?);
        let called = address.called_address.digits.to_string();
        let mut data = self.seize(&called).map_err(Error::Refused)?;
        data.keep(address);
        data.is_final = !overlap;
        data.protocol = Protocol::Isup {
            machine: Instance::new(data.id.owner()),
            iam,
            sgm: None,
            negotiations: 0,
        };
        Ok(data)
    }

    /// Does something with a call. [`Error::UnknownCall`] if it is over, and
    /// [`Error::WrongState`] if it is in no state for this.
    pub fn command(mut self, call: Call, command: Command) -> Result<(), Error> {
        let (isup, dpnss);
        let (word, message) = match command {
            Command::Digits { .. } => (Signal::Digits, None),
            Command::Alert => (Signal::Alert, None),
            Command::Answer => (Signal::Answer, None),
            Command::Release(_) => (Signal::Release, None),
            Command::Operator(condition) => (Signal::SendOcm, Some(Message::Ocm(condition))),
            Command::Dpnss(message) => {
                dpnss = message;
                (word_for(&dpnss), Some(need(&dpnss)))
            }
            Command::Isup(message) => {
                isup = rewriting::filtered(message)?;
                let word = ToEnvelop::recognise(&message).filter(|word| *word != Signal::EimUnused);
                (word.ok_or(Error::UnexpectedMessage)?, Some(segments::eim(isup.octets())))
            }
            Command::Message(message) => {
                let word = ToSend::recognise(&message).filter(|word| *word == Signal::SendOther);
                (word.ok_or(Error::UnexpectedMessage)?, Some(message))
            }
        };
        if let Some(message) = message.filter(|message| !matches!(message, Message::Eim(_))) {
            octets_of(&message)?;
        }
        let input = message.map_or(Input::None, Input::Iup);
        let outcome = self.with_call(call, input, |circuit| circuit.obey(word, command));
        self.settle();
        outcome.unwrap_or(Err(Error::UnknownCall))
    }
}

impl Circuit<'_> {
    fn obey(&mut self, word: Signal, command: Command) -> Result<(), Error> {
        match command {
            _ if !self.call.is_hosted => return Err(Error::UnknownCall),
            Command::Digits { .. } if self.call.is_final => return Err(Error::WrongState),
            Command::Dpnss(_) if self.call.user != User::Nobody => return Err(Error::WrongState),
            Command::Digits { digits, last } => {
                let called: Number = format!("{}{digits}", self.call.called).parse()?;
                let unsent = format!("{}{digits}", self.call.unsent_digits());
                octets_of(&SubsequentAddress { digits: Digits::new(&unsent) })?;
                self.call.called = called.key();
                self.call.is_final = last;
            }
            Command::Release(reason) => self.reason = reason,
            Command::Isup(_) => self.reason = implied_reason(MessageKind::Eim),
            Command::Dpnss(dpnss::Message::Crm(crm)) => {
                self.reason = ring_back_when_free(crm.clearing_cause)
            }
            _ => {}
        }
        self.signal(word);
        if self.is_refused { Err(Error::WrongState) } else { Ok(()) }
    }
}

fn platform_address(platform: Number, purpose: Purpose) -> Result<Number, Error> {
    spelled(&PlatformAddress { platform: Digits::new(platform.digits()), purpose })
}
