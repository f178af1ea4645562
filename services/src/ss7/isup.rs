//! What a basic call carries in ISUP.

use ringback_protocols::dss1::q931::{self, CcbsIndicator, Element, Presentation};
use ringback_protocols::interworking::basic_call::{self, PassOnOrDiscard};
use ringback_protocols::ss7::isup::{
    self, CalledPartyStatus, CircuitMessage, CompatibilityInstruction, Message, NatureOfAddress,
    NumberingPlan, Parameter, ParameterKind,
};
use ringback_protocols::ss7::procedures::{
    IsupCall, IsupCallEvent as Event, IsupCallGuard as Guard, IsupCallMessage as Indicator,
};
use ringback_runtime::Decode;
use ringback_runtime::layout::{Digits, List};
use ringback_runtime::machine::Trigger;

use super::{LEG, Ss7};
use crate::engine::{Clock, Effect, Procedure};
use crate::exchange::Core;
use crate::exchange::port::{Call, Reply};
use crate::{Additions, BasicService, CallInfo, Error, Number, Progress, encoded};

/// Runs [`IsupCall`] for one trigger.
pub(super) fn decide(
    config: &Ss7,
    core: &mut Core,
    call: &Call,
    trigger: Trigger<IsupCall>,
) -> Reply {
    let is_transit = core.profile(call.from).leg == LEG;
    let mut procedure =
        CallProcedure { config, clock: &mut core.clock, is_transit, reply: Reply::default() };
    procedure.decide(trigger);
    procedure.reply
}

struct CallProcedure<'p> {
    config: &'p Ss7,
    clock: &'p mut Clock,
    is_transit: bool,
    reply: Reply,
}

impl Procedure for CallProcedure<'_> {
    type Machine = IsupCall;

    fn clock(&mut self) -> &mut Clock {
        self.clock
    }

    fn holds(&self, guard: Guard) -> bool {
        match guard {
            Guard::Transit => self.is_transit,
            Guard::AssumesPossible => self.config.assume_possible,
        }
    }

    fn apply(&mut self, effect: Effect<IsupCall>) {
        match effect {
            Effect::Send(indicator) => self.reply.additions.add_indicator(indicator),
            Effect::Tell(word) => self.reply.said = Some(word),
        }
    }
}

/// The details in an IAM, and the event if it is marked.
pub(super) fn read_setup(octets: &[u8]) -> Result<(CallInfo, Option<Event>), Error> {
    let iam = CircuitMessage::decode(octets)?.message.as_iam().ok_or(Error::UnexpectedMessage)?;
    let parameters = iam.parameters;
    let info = call_info(
        iam.called_party_number,
        parameters.find(Parameter::as_calling_party_number),
        [Parameter::as_user_service_information, Parameter::as_user_service_information_prime]
            .map(|pick| parameters.find(pick)),
        parameters.find(Parameter::as_access_transport).unwrap_or_default(),
    );
    let is_marked = parameters.find(Parameter::as_ccss).is_some_and(|it| it.ccss_call);
    Ok((info, is_marked.then_some(Event::IamCcssCall)))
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
    info.calling.number =
        calling.and_then(|it| number(it.nature_of_address, it.numbering_plan, it.digits));
    info.restricted = calling.is_some_and(|it| it.presentation != Presentation::Allowed);
    info
}

fn number(nature: NatureOfAddress, plan: NumberingPlan, digits: Digits) -> Option<Number> {
    let (kind, plan) = (basic_call::type_of_number(nature), basic_call::dss1_plan(plan));
    // The end of pulsing signal may close the digits.
    Number::new(kind, plan, digits.chars().take_while(|it| !it.eq_ignore_ascii_case(&'f')))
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
        Message::Acm(it) => {
            let status = it.backward_call_indicators.called_party_status;
            (status == CalledPartyStatus::SubscriberFree).then_some(Progress::Alerting)
        }
        Message::Cpg(it) => {
            (it.event_information.event == isup::Event::Alerting).then_some(Progress::Alerting)
        }
        Message::Anm(_) | Message::Con(_) => Some(Progress::Answered),
        Message::Rel(it) => Some(Progress::Cleared(it.cause_indicators.value)),
        // Without a REL before it, it frees the circuit all the same.
        Message::Rlc(_) => Some(Progress::Cleared(q931::CauseValue::NormalUnspecified)),
        _ => None,
    })
}

/// What a backward message says about call completion.
pub(super) fn read_indicator(progress: Progress, octets: Option<&[u8]>) -> Option<Event> {
    let message = octets.and_then(|it| CircuitMessage::decode(it).ok()).map(|it| it.message);
    if progress.is_busy() {
        let indicator = message.and_then(|it| it.as_rel()?.cause_indicators.ccbs_indicator);
        return Some(match indicator {
            Some(CcbsIndicator::CcbsPossible) => Event::BusyCcbsPossible,
            Some(CcbsIndicator::CcbsNotPossible) => Event::BusyCcbsNotPossible,
            _ => Event::Busy,
        });
    }
    let indicator =
        message.and_then(|mut it| parameters(&mut it)?.find(Parameter::as_ccnr_possible_indicator));
    (progress == Progress::Alerting).then_some(match indicator {
        Some(it) if it.ccnr_possible => Event::AlertingCcnrPossible,
        Some(_) => Event::AlertingCcnrNotPossible,
        None => Event::Alerting,
    })
}

fn parameters<'m, 'a>(message: &'m mut Message<'a>) -> Option<&'m mut List<'a, Parameter<'a>>> {
    match message {
        Message::Iam(it) => Some(&mut it.parameters),
        Message::Acm(it) => Some(&mut it.parameters),
        Message::Cpg(it) => Some(&mut it.parameters),
        Message::Rel(it) => Some(&mut it.parameters),
        _ => None,
    }
}

/// The host's message with the `indicators` in it, in place of any that it had.
pub(crate) fn add_indicators(octets: &[u8], indicators: &[Indicator]) -> Result<Vec<u8>, Error> {
    let CircuitMessage { circuit, mut message } = CircuitMessage::decode(octets)?;
    let mut added = Vec::new();
    for &indicator in indicators {
        let possible = |ccnr_possible| {
            Parameter::CcnrPossibleIndicator(isup::CcnrPossibleIndicator { ccnr_possible })
        };
        match (indicator, &mut message) {
            (Indicator::CcssCall, Message::Iam(_)) => {
                added.push(Parameter::Ccss(isup::Ccss { ccss_call: true }))
            }
            (Indicator::IsupRequired, Message::Iam(it)) => {
                it.forward_call_indicators.isup_preference = isup::IsupPreference::Required;
            }
            (Indicator::CcnrPossible, Message::Acm(_) | Message::Cpg(_)) => {
                added.push(possible(true))
            }
            (Indicator::CcnrNotPossible, Message::Acm(_) | Message::Cpg(_)) => {
                added.push(possible(false))
            }
            (Indicator::CcbsPossible, Message::Rel(it)) => {
                it.cause_indicators.ccbs_indicator = Some(CcbsIndicator::CcbsPossible);
            }
            (Indicator::CcbsNotPossible, Message::Rel(it)) => {
                it.cause_indicators.ccbs_indicator = Some(CcbsIndicator::CcbsNotPossible);
            }
            _ => return Err(Error::UnexpectedMessage),
        }
    }
    let list = parameters(&mut message).ok_or(Error::UnexpectedMessage)?;
    let is_replaced = |kind| added.iter().any(|it| it.kind() == kind);
    let own = list.find(Parameter::as_parameter_compatibility_information).unwrap_or_default();
    let new: Vec<_> =
        added.iter().filter_map(|it| encoded(&PassOnOrDiscard { parameter: it.kind() })).collect();
    let instructions: Vec<_> = (own.into_iter().filter(|it| !is_replaced(it.parameter)))
        .chain(new.iter().filter_map(|it| CompatibilityInstruction::decode(it).ok()))
        .collect();
    let stays =
        |kind| !is_replaced(kind) && kind != ParameterKind::ParameterCompatibilityInformation;
    let compatibility = Parameter::ParameterCompatibilityInformation(List::new(&instructions));
    let all: Vec<_> = (list.iter().filter(|it| stays(it.kind())))
        .chain(added.iter().copied())
        .chain((!instructions.is_empty()).then_some(compatibility))
        .collect();
    *list = List::new(&all);
    Additions::write(&CircuitMessage { circuit, message })
}
