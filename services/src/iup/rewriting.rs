//! What Enveloped ISUP changes in the messages that it carries.

use ringback_protocols::iup::enveloped_isup::{
    NationalForwardCallIndicators, NationalParameter, UnusedCalledNumber,
};
use ringback_protocols::iup::exclusions::{Handling, parameter_handling};
use ringback_protocols::iup::messages::InitialAddress;
use ringback_protocols::ss7::isup::{
    CalledPartyNumber, Iam, Message, Parameter, TransmissionMedium,
};
use ringback_runtime::Decode;
use ringback_runtime::layout::{Digits, List};

use super::circuit::CallData;
use super::messages::octets_of;
use super::{IsupMessage, Mappings};
use crate::Error;

/// The message without the parameters that Enveloped ISUP does not use (6.3.3.2).
pub(super) fn filtered(message: Message) -> Result<IsupMessage, Error> {
    let is_used = |parameter: &Parameter| parameter_handling(parameter.kind()) == Handling::Used;
    let kept: Vec<_>;
    let mut message = message;
    if let Some(parameters) = parameters_of(&mut message)
        && !parameters.iter().all(|parameter| is_used(&parameter))
    {
        kept = parameters.iter().filter(is_used).collect();
        *parameters = List::new(&kept);
    }
    IsupMessage::new(&message)
}

/// The optional part of each message that Enveloped ISUP uses.
fn parameters_of<'r, 'm>(message: &'r mut Message<'m>) -> Option<&'r mut List<'m, Parameter<'m>>> {
    Some(match message {
        Message::Iam(body) => &mut body.parameters,
        Message::Inr(body) => &mut body.parameters,
        Message::Inf(body) => &mut body.parameters,
        Message::Cpg(body) => &mut body.parameters,
        Message::Acm(body) | Message::Con(body) => &mut body.parameters,
        Message::Usr(body) => &mut body.parameters,
        Message::Frj(body) => &mut body.parameters,
        Message::Far(body) | Message::Faa(body) => &mut body.parameters,
        Message::Anm(body)
        | Message::Sgm(body)
        | Message::Fot(body)
        | Message::Nrm(body)
        | Message::Fac(body)
        | Message::Idr(body)
        | Message::Irs(body)
        | Message::Lop(body)
        | Message::Apm(body)
        | Message::Pri(body)
        | Message::Sdm(body) => &mut body.parameters,
        Message::Rel(body) | Message::Cfn(body) => &mut body.parameters,
        Message::Sus(body) | Message::Res(body) => &mut body.parameters,
        _ => return None,
    })
}

/// The IAM as it is enveloped, without its digits (6.2.2).
pub(super) fn stripped(iam: Iam) -> Result<IsupMessage, Error> {
    let unused = octets_of(&UnusedCalledNumber)?;
    filtered(Message::Iam(Iam { called_party_number: CalledPartyNumber::decode(&unused)?, ..iam }))
}

/// The medium from which the CPI is derived (6.3.1.10).
pub(super) fn medium(iam: &Iam) -> TransmissionMedium {
    match iam.transmission_medium_requirement {
        preferred @ TransmissionMedium::Preferred64Kbit => {
            iam.parameters.find(Parameter::as_transmission_medium_prime).unwrap_or(preferred)
        }
        medium => medium,
    }
}

/// The IAM with its digits, and with what the IUP network has done to the call (6.3.1.40.1).
pub(super) fn restored(iam: Iam, call: &CallData, mappings: &dyn Mappings) -> Option<IsupMessage> {
    let (mut iam, iup) = (iam, &call.indicators);
    iam.called_party_number = mappings.called_party_number(Digits::new(&call.called));
    let connection = &mut iam.nature_of_connection;
    connection.satellite = connection.satellite.max(iup.long_propagation_delay.into());
    connection.echo_control_device |= iup.echo_control;
    iam.forward_call_indicators.international |= iup.international;

    let code = NationalParameter::NationalForwardCallIndicators.code();
    let (national, mut parameters): (Vec<_>, Vec<_>) =
        iam.parameters.iter().partition(|parameter| parameter.kind().code() == code);
    let received = national.first().map(|parameter| match parameter {
        // One that cannot be read allows no disclosure.
        Parameter::Unknown { contents, .. } => Decode::decode(contents).unwrap_or_default(),
        _ => NationalForwardCallIndicators::default(),
    });
    let contents = octets_of(&merged(received, iup)).ok()?;
    parameters.push(Parameter::Unknown { code, contents: &contents });
    IsupMessage::new(&Message::Iam(Iam { parameters: List::new(&parameters), ..iam })).ok()
}

fn merged(
    received: Option<NationalForwardCallIndicators>,
    iup: &InitialAddress,
) -> NationalForwardCallIndicators {
    let mut indicators = received.unwrap_or_default();
    indicators.cli_blocking =
        iup.cli_blocking && received.is_none_or(|received| received.cli_blocking);
    indicators.network_translated_address |= iup.network_translated_address;
    indicators.priority_access |= iup.priority_access;
    indicators.protection |= iup.protection;
    indicators
}
