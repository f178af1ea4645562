//! A stand-in for ND1008, which was not available, and the ISUP messages that a line sends.
//!
//! None of this is taken from that standard. It is just enough to make calls.

use ringback_protocols::dss1::q931::{Cause, CauseValue, Location, Presentation, Screening};
use ringback_protocols::iup::messages::{
    self as iup, CallPath, CalledAddress, Information, InformationKind, InitialAddress,
    LineIdentity, LineInformation, Reason,
};
use ringback_protocols::ss7::isup::{
    CalledPartyNumber, CallingPartyCategory, CallingPartyNumber, ForwardCallIndicators, Iam,
    InformationRequestIndicators, IsupPreference, NatureOfAddress, NumberingPlan, Parameter,
    TransmissionMedium,
};
use ringback_runtime::layout::{Digits, List};
use ringback_services::iup::{Caller, Mappings};

use super::super::q931;

/// User-to-user information (Q.763 3.61), which makes a message as long as a scenario likes.
const MAX_USER_TO_USER: usize = 129;

pub(super) struct StandIn;

impl Mappings for StandIn {
    fn initial_address<'a>(&self, iam: &Iam<'a>) -> InitialAddress<'a> {
        let calling_line = iam.parameters.find(Parameter::as_calling_party_number).map(identity);
        let digits = iam.called_party_number.digits;
        InitialAddress {
            calling_party_category: iup::CallingPartyCategory::IsdnResidential,
            cli_blocking: calling_line.is_some_and(|it| !it.withheld),
            called_address: CalledAddress { digits, ..CalledAddress::default() },
            calling_line,
            ..InitialAddress::default()
        }
    }

    fn is_isup_essential(&self, iam: &Iam) -> bool {
        iam.forward_call_indicators.isup_preference == IsupPreference::Required
    }

    fn call_path(&self, medium: TransmissionMedium) -> CallPath {
        match medium {
            TransmissionMedium::Speech => CallPath::AnyRoute,
            TransmissionMedium::Audio3_1Khz => CallPath::Audio3_1Khz,
            _ => CallPath::DigitalPathEssential,
        }
    }

    fn called_party_number<'a>(&self, digits: Digits<'a>) -> CalledPartyNumber<'a> {
        CalledPartyNumber {
            nature_of_address: NatureOfAddress::Unknown,
            internal_number_barred: false,
            numbering_plan: NumberingPlan::E164,
            digits,
        }
    }

    fn cause(&self, reason: Reason) -> Cause<'static> {
        let value = match reason {
            Reason::SubscriberCallTermination => CauseValue::NormalCallClearing,
            Reason::SubscriberEngaged => CauseValue::UserBusy,
            Reason::NumberUnobtainable => CauseValue::UnallocatedNumber,
            Reason::Congestion => CauseValue::NoCircuitAvailable,
            Reason::ServiceUnavailable => CauseValue::ServiceNotAvailable,
            _ => CauseValue::TemporaryFailure,
        };
        q931::cause(value, Location::RemotePublicNetwork)
    }

    fn information<'a>(&self, parameter: Parameter<'a>) -> Option<Information<'a>> {
        let line = identity(parameter.as_calling_party_number()?);
        Some(Information::CallingLine(LineInformation { operator_involved: false, line }))
    }

    fn information_request(&self, asked: InformationKind) -> Option<InformationRequestIndicators> {
        let request =
            InformationRequestIndicators { calling_party_address: true, ..Default::default() };
        (asked == InformationKind::CallingLine).then_some(request)
    }
}

fn identity(number: CallingPartyNumber) -> LineIdentity {
    LineIdentity {
        withheld: number.presentation != Presentation::Allowed,
        incomplete: number.incomplete,
        nature_of_address: iup::NatureOfAddress::National,
        digits: number.digits,
    }
}

/// The calling party number, and then `data` as user-to-user information.
pub(super) fn parameters<'a>(caller: &'a Caller, data: &'a [u8]) -> Vec<Parameter<'a>> {
    let number = CallingPartyNumber {
        nature_of_address: NatureOfAddress::National,
        incomplete: false,
        numbering_plan: NumberingPlan::E164,
        presentation: if caller.withheld {
            Presentation::Restricted
        } else {
            Presentation::Allowed
        },
        screening: Screening::NetworkProvided,
        digits: Digits::new(caller.number.digits()),
    };
    let data = data.chunks(MAX_USER_TO_USER);
    let data = data.map(Parameter::UserToUserInformation);
    [Parameter::CallingPartyNumber(number)].into_iter().chain(data).collect()
}

pub(super) fn iam<'a>(
    called: &'a str,
    is_essential: bool,
    parameters: &'a [Parameter<'a>],
) -> Iam<'a> {
    Iam {
        nature_of_connection: Default::default(),
        forward_call_indicators: ForwardCallIndicators {
            isup_preference: if is_essential {
                IsupPreference::Required
            } else {
                IsupPreference::Preferred
            },
            isup_all_the_way: true,
            isdn_access: true,
            ..ForwardCallIndicators::default()
        },
        calling_party_category: CallingPartyCategory::OrdinarySubscriber,
        transmission_medium_requirement: TransmissionMedium::Speech,
        called_party_number: StandIn.called_party_number(Digits::new(called)),
        parameters: List::new(parameters),
    }
}
