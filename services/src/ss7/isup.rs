//! What a basic call carries in ISUP.

use std::time::Instant;

use ringback_protocols::dss1::q931::{self, Element, Presentation};
use ringback_protocols::interworking::basic_call::{self, PassOnOrDiscard};
use ringback_protocols::interworking::legs::SS7;
use ringback_protocols::interworking::words::Word;
use ringback_protocols::ss7::isup::{
    self, CalledPartyStatus, CircuitMessage, CompatibilityInstruction, IsupPreference, Message,
    NatureOfAddress, NumberingPlan, Parameter, ParameterKind,
};
use ringback_protocols::ss7::procedures::{IsupCall, IsupCallEvent as Event, IsupCallHandler};
use ringback_runtime::Decode;
use ringback_runtime::driver::{Context, Instance};
use ringback_runtime::layout::{Digits, List};
use ringback_runtime::machine::Input;
use ringback_runtime::signal::{Received, Role};

use super::Ss7;
use crate::exchange::Core;
use crate::exchange::port::{Call, Reply};
use crate::{Additions, BasicService, CallInfo, Clock, Error, Number, Progress, encoded};

pub(super) fn decide(config: &Ss7, core: &mut Core, call: &Call, input: Input<IsupCall>) -> Reply {
    let is_transit = core.profile(call.from).leg == &SS7;
    let mut stage =
        CallStage { config, clock: &mut core.clock, is_transit, reply: Reply::default() };
    Instance::decide(input, &mut stage);
    stage.reply
}

struct CallStage<'c> {
    config: &'c Ss7,
    clock: &'c mut Clock,
    is_transit: bool,
    reply: Reply,
}

impl Context<IsupCall> for CallStage<'_> {
    type Time = Instant;

    fn clock(&mut self) -> &mut Clock {
        self.clock
    }

    fn send(&mut self, indicator: Vec<u8>, _: Role) {
        self.reply.additions.add_indicator(indicator);
    }

    fn tell(&mut self, word: Word) {
        self.reply.said = Some(word);
    }
}

impl IsupCallHandler for CallStage<'_> {
    fn assumes_possible(&self) -> bool {
        self.config.assume_possible
    }

    fn transit(&self) -> bool {
        self.is_transit
    }
}

/// The details in an IAM.
pub(super) fn read_setup(message: &Message) -> Result<CallInfo, Error> {
    let iam = message.as_iam().ok_or(Error::UnexpectedMessage)?;
    let parameters = iam.parameters;
    Ok(call_info(
        iam.called_party_number,
        parameters.find(Parameter::as_calling_party_number),
        [Parameter::as_user_service_information, Parameter::as_user_service_information_prime]
            .map(|pick| parameters.find(pick)),
        parameters.find(Parameter::as_access_transport).unwrap_or_default(),
    ))
}

/// From the parameters that an IAM and a request have in common.
pub(super) fn call_info(
    called: isup::CalledPartyNumber,
    calling: Option<isup::CallingPartyNumber>,
    bearers: [Option<q931::BearerCapability>; 2],
    access_transport: List<Element>,
) -> CallInfo {
    let mut info = CallInfo::from_elements(access_transport);
    let bearers = bearers.into_iter().flatten().map(Element::BearerCapability);
    info.service = BasicService::new(bearers.chain(info.service.compatibility()));
    info.called.number = number(called.nature_of_address, called.numbering_plan, called.digits);
    info.calling.number = calling.and_then(|calling| {
        number(calling.nature_of_address, calling.numbering_plan, calling.digits)
    });
    info.restricted = calling.is_some_and(|calling| calling.presentation != Presentation::Allowed);
    info
}

fn number(nature: NatureOfAddress, plan: NumberingPlan, digits: Digits) -> Option<Number> {
    let (kind, plan) = (basic_call::type_of_number(nature), basic_call::dss1_plan(plan));
    // The end of pulsing signal may close the digits.
    Number::new(kind, plan, digits.chars().take_while(|digit| !digit.eq_ignore_ascii_case(&'f')))
}

pub(super) fn called_number(number: &Number) -> isup::CalledPartyNumber<'_> {
    isup::CalledPartyNumber {
        nature_of_address: basic_call::nature_of_address(number.kind),
        internal_number_barred: false,
        numbering_plan: basic_call::isup_plan(number.plan),
        digits: Digits::new(number.digits()),
    }
}

/// For a number that may be shown.
pub(super) fn calling_number(number: &Number) -> isup::CallingPartyNumber<'_> {
    let isup::CalledPartyNumber { nature_of_address, numbering_plan, digits, .. } =
        called_number(number);
    isup::CallingPartyNumber {
        nature_of_address,
        incomplete: false,
        numbering_plan,
        presentation: Presentation::Allowed,
        screening: q931::Screening::NetworkProvided,
        digits,
    }
}

pub(super) fn read_progress(octets: &[u8]) -> Result<Option<Progress<'static>>, Error> {
    Ok(match CircuitMessage::decode(octets)?.message {
        Message::Acm(acm) => {
            let status = acm.backward_call_indicators.called_party_status;
            (status == CalledPartyStatus::SubscriberFree).then_some(Progress::Alerting)
        }
        Message::Cpg(cpg) => {
            (cpg.event_information.event == isup::Event::Alerting).then_some(Progress::Alerting)
        }
        Message::Anm(_) | Message::Con(_) => Some(Progress::Answered),
        Message::Rel(rel) => Some(Progress::Cleared(rel.cause_indicators.value)),
        // Without a REL before it, it frees the circuit all the same.
        Message::Rlc(_) => Some(Progress::Cleared(q931::CauseValue::NormalUnspecified)),
        _ => None,
    })
}

/// What the called side says about call completion, by `message` if it has sent one.
pub(super) fn read_indicator<'r, 'a>(
    progress: Progress,
    message: Option<&'r Message<'a>>,
) -> Option<Input<'r, 'a, IsupCall>> {
    let without_indicator = match progress {
        Progress::Alerting => Event::Alerting,
        _ if progress.is_busy() => Event::Busy,
        _ => return None,
    };
    let indicator = message.and_then(|message| Input::signal(Received::content(message)));
    Some(indicator.unwrap_or(Input::event(without_indicator)))
}

fn parameters<'m, 'a>(message: &'m mut Message<'a>) -> Option<&'m mut List<'a, Parameter<'a>>> {
    match message {
        Message::Iam(body) => Some(&mut body.parameters),
        Message::Acm(body) => Some(&mut body.parameters),
        Message::Cpg(body) => Some(&mut body.parameters),
        Message::Rel(body) => Some(&mut body.parameters),
        _ => None,
    }
}

/// The host's message with what the `indicators` hold, in place of any that it had.
pub(crate) fn add_indicators(octets: &[u8], indicators: &[Vec<u8>]) -> Result<Vec<u8>, Error> {
    let CircuitMessage { circuit, mut message } = CircuitMessage::decode(octets)?;
    let mut added: Vec<Parameter> = Vec::new();
    for indicator in indicators {
        match (Message::decode(indicator)?, &mut message) {
            (Message::Iam(indicator), Message::Iam(own)) => {
                let preference = indicator.forward_call_indicators.isup_preference;
                if preference != IsupPreference::default() {
                    own.forward_call_indicators.isup_preference = preference;
                }
                added.extend(indicator.parameters);
            }
            (Message::Acm(indicator), Message::Acm(_) | Message::Cpg(_)) => {
                added.extend(indicator.parameters);
            }
            (Message::Rel(indicator), Message::Rel(own)) => {
                own.cause_indicators.ccbs_indicator = indicator.cause_indicators.ccbs_indicator;
            }
            _ => return Err(Error::UnexpectedMessage),
        }
    }
    let list = parameters(&mut message).ok_or(Error::UnexpectedMessage)?;
    let is_replaced = |kind| added.iter().any(|parameter| parameter.kind() == kind);
    let own = list.find(Parameter::as_parameter_compatibility_information).unwrap_or_default();
    let new: Vec<_> = added
        .iter()
        .filter_map(|parameter| encoded(&PassOnOrDiscard { parameter: parameter.kind() }))
        .collect();
    let instructions: Vec<_> =
        (own.into_iter().filter(|instruction| !is_replaced(instruction.parameter)))
            .chain(new.iter().filter_map(|octets| CompatibilityInstruction::decode(octets).ok()))
            .collect();
    let stays =
        |kind| !is_replaced(kind) && kind != ParameterKind::ParameterCompatibilityInformation;
    let compatibility = Parameter::ParameterCompatibilityInformation(List::new(&instructions));
    let all: Vec<_> = (list.iter().filter(|parameter| stays(parameter.kind())))
        .chain(added.iter().copied())
        .chain((!instructions.is_empty()).then_some(compatibility))
        .collect();
    *list = List::new(&all);
    Additions::write(&CircuitMessage { circuit, message })
}
