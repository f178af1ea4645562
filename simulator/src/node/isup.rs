//! The messages of a basic call in ISUP.

use ringback_protocols::dss1::q931::{
    Element, Location, Presentation, Screening, TransferCapability,
};
use ringback_protocols::ss7::isup::{
    BackwardCall, BackwardCallIndicators, CalledPartyNumber, CalledPartyStatus,
    CallingPartyCategory, CallingPartyNumber, Circuit, CircuitMessage, Event,
    ForwardCallIndicators, Iam, Message, NatureOfAddress, NumberingPlan, Parameter,
    TransmissionMedium, WithCause,
};
use ringback_runtime::Decode;
use ringback_runtime::layout::{Digits, List};
use ringback_services::{CallInfo, Number};

use super::basic_call::Primitive;
use super::q931;
use crate::encoded;

/// `None` for a primitive that ISUP has no message for.
pub(super) fn encode(cic: u16, primitive: &Primitive, has_alerted: bool) -> Option<Vec<u8>> {
    let backward = BackwardCall {
        backward_call_indicators: BackwardCallIndicators {
            called_party_status: CalledPartyStatus::SubscriberFree,
            isup_all_the_way: true,
            isdn_access: true,
            ..BackwardCallIndicators::default()
        },
        parameters: List::default(),
    };
    let message = match primitive {
        Primitive::Setup(info) => return initial_address(cic, info),
        Primitive::Alerting => Message::Acm(backward),
        Primitive::Connect if has_alerted => Message::Anm(Default::default()),
        Primitive::Connect => Message::Con(backward),
        Primitive::Disconnect(value) | Primitive::Refuse(value) => {
            let cause_indicators = q931::cause(*value, Location::RemotePublicNetwork);
            Message::Rel(WithCause { cause_indicators, parameters: List::default() })
        }
        Primitive::Release => Message::Rlc(Default::default()),
        _ => return None,
    };
    Some(encoded(&CircuitMessage { circuit: Circuit { cic }, message }))
}

fn initial_address(cic: u16, info: &CallInfo) -> Option<Vec<u8>> {
    let (nature_of_address, numbering_plan) = (NatureOfAddress::Unknown, NumberingPlan::E164);
    let calling = info.calling.number.as_ref().map(|number| CallingPartyNumber {
        nature_of_address,
        incomplete: false,
        numbering_plan,
        presentation: if info.restricted {
            Presentation::Restricted
        } else {
            Presentation::Allowed
        },
        screening: Screening::NetworkProvided,
        digits: Digits::new(number.digits()),
    });
    let mut transported = info.elements();
    let bearers: Vec<_> = transported.iter().filter_map(|it| it.as_bearer_capability()).collect();
    transported.retain(|it| {
        !matches!(
            it,
            Element::CalledPartyNumber(_)
                | Element::CallingPartyNumber(_)
                | Element::BearerCapability(_)
        )
    });
    let parameters = [
        calling.map(Parameter::CallingPartyNumber),
        bearers.first().copied().map(Parameter::UserServiceInformation),
        bearers.get(1).copied().map(Parameter::UserServiceInformationPrime),
        (!transported.is_empty()).then(|| Parameter::AccessTransport(List::new(&transported))),
    ];
    let parameters: Vec<_> = parameters.into_iter().flatten().collect();
    let iam = Iam {
        nature_of_connection: Default::default(),
        forward_call_indicators: ForwardCallIndicators {
            isup_all_the_way: true,
            isdn_access: true,
            ..ForwardCallIndicators::default()
        },
        calling_party_category: CallingPartyCategory::OrdinarySubscriber,
        transmission_medium_requirement: match bearers.first()?.transfer_capability {
            _ if bearers.len() > 1 => TransmissionMedium::Preferred64Kbit,
            TransferCapability::Speech => TransmissionMedium::Speech,
            TransferCapability::Audio3_1Khz => TransmissionMedium::Audio3_1Khz,
            _ => TransmissionMedium::Unrestricted64Kbit,
        },
        called_party_number: CalledPartyNumber {
            nature_of_address,
            internal_number_barred: false,
            numbering_plan,
            digits: Digits::new(info.called.number.as_ref().map(Number::digits)?),
        },
        parameters: List::new(&parameters),
    };
    Some(encoded(&CircuitMessage { circuit: Circuit { cic }, message: Message::Iam(iam) }))
}

/// The circuit and the primitive. The services read an IAM's details.
pub(super) fn decode(octets: &[u8]) -> Option<(u16, Primitive)> {
    let CircuitMessage { circuit, message } = CircuitMessage::decode(octets).ok()?;
    let primitive = match message {
        Message::Iam(_) => Primitive::Setup(Box::default()),
        Message::Acm(acm)
            if acm.backward_call_indicators.called_party_status
                == CalledPartyStatus::SubscriberFree =>
        {
            Primitive::Alerting
        }
        Message::Cpg(cpg) if cpg.event_information.event == Event::Alerting => Primitive::Alerting,
        Message::Acm(_) | Message::Cpg(_) => Primitive::Proceeding,
        Message::Anm(_) | Message::Con(_) => Primitive::Connect,
        Message::Rel(it) => Primitive::Disconnect(it.cause_indicators.value),
        Message::Rlc(_) => Primitive::Released,
        _ => return None,
    };
    Some((circuit.cic, primitive))
}
