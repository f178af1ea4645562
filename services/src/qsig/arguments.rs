//! The details of a call, as the operations carry them.

use ringback_protocols::dss1::addressing_data_elements as dss1;
use ringback_protocols::qsig::addressing_data_elements_asn1_97::{
    PartyNumber, PresentedNumberUnscreened as Presented, PrivatePartyNumber, PrivateTypeOfNumber,
};
use ringback_protocols::qsig::pss1_generic_parameters_definition_asn1_97::Pss1InformationElement;
use ringback_protocols::qsig::ss_cc_operations_asn1_97::{
    CcExtension, CcOptionalArg, CcOptionalArgFullArg, CcRequestArg,
};

use crate::dss1::addresses;
use crate::{BasicService, CallInfo, Number, Party, joined};

/// The argument where the connection or the path says which request is meant.
pub(super) const UNNAMED: CcOptionalArg = CcOptionalArg::ExtArg(CcExtension::None);

/// A request without options. The private network is trusted with a restricted number.
pub(super) fn request(call: &CallInfo) -> Option<CcRequestArg<'_>> {
    let number_a = match (call.calling.number.as_ref().map(number), call.restricted) {
        (Some(it), false) => Presented::PresentationAllowedAddressNu(it),
        (Some(it), true) => Presented::PresentationRestrictedAddressNu(it),
        (None, true) => Presented::PresentationRestricted,
        (None, false) => Presented::NumberNotAvailableDueToInterworking,
    };
    Some(CcRequestArg {
        number_a,
        number_b: number(call.called.number.as_ref()?),
        service: Pss1InformationElement(call.service.octets().into()),
        subaddr_a: call.calling.subaddress.as_ref().map(addresses::subaddress),
        subaddr_b: call.called.subaddress.as_ref().map(addresses::subaddress),
        can_retain_service: false,
        retain_sig_connection: None,
        extension: None,
    })
}

/// Names a request that has no connection. `None` if user A has no number.
pub(super) fn named(call: &CallInfo) -> Option<CcOptionalArg<'_>> {
    let CcRequestArg { number_b, service, subaddr_a, subaddr_b, extension, .. } = request(call)?;
    let number_a = number(call.calling.number.as_ref()?);
    let full =
        CcOptionalArgFullArg { number_a, number_b, service, subaddr_a, subaddr_b, extension };
    Some(CcOptionalArg::FullArg(full))
}

pub(super) fn read_request(argument: CcRequestArg) -> CallInfo {
    let (number_a, restricted) = match argument.number_a {
        Presented::PresentationAllowedAddressNu(it) => (Some(it), false),
        Presented::PresentationRestrictedAddressNu(it) => (Some(it), true),
        Presented::PresentationRestricted => (None, true),
        Presented::NumberNotAvailableDueToInterworking => (None, false),
    };
    CallInfo {
        called: read_party(Some(argument.number_b), argument.subaddr_b),
        calling: read_party(number_a, argument.subaddr_a),
        restricted,
        service: BasicService::read(&joined(argument.service.0)),
    }
}

pub(super) fn read_named(argument: CcOptionalArg) -> Option<CallInfo> {
    let CcOptionalArg::FullArg(it) = argument else { return None };
    Some(CallInfo {
        called: read_party(Some(it.number_b), it.subaddr_b),
        calling: read_party(Some(it.number_a), it.subaddr_a),
        restricted: true,
        service: BasicService::read(&joined(it.service.0)),
    })
}

fn read_party(number: Option<PartyNumber>, subaddress: Option<dss1::PartySubaddress>) -> Party {
    let subaddress = subaddress.and_then(addresses::read_subaddress);
    Party { number: number.and_then(read_number), subaddress }
}

/// The alternatives are those of DSS1, in a type of QSIG's own.
fn number(number: &Number) -> PartyNumber<'_> {
    match addresses::number(number) {
        dss1::PartyNumber::PublicPartyNumber(it) => PartyNumber::PublicPartyNumber(it),
        dss1::PartyNumber::DataPartyNumber(it) => PartyNumber::DataPartyNumber(it),
        dss1::PartyNumber::TelexPartyNumber(it) => PartyNumber::TelexPartyNumber(it),
        dss1::PartyNumber::NationalStandardPartyNumber(it) => {
            PartyNumber::NationalStandardPartyNumber(it)
        }
        dss1::PartyNumber::PrivatePartyNumber(it) => {
            let kind = PrivateTypeOfNumber::from_number(it.private_type_of_number.number());
            PartyNumber::PrivatePartyNumber(PrivatePartyNumber {
                private_type_of_number: kind.unwrap_or(PrivateTypeOfNumber::Unknown),
                private_number_digits: it.private_number_digits,
            })
        }
        _ => PartyNumber::UnknownPartyNumber(dss1::NumberDigits(number.digits().into())),
    }
}

fn read_number(number: PartyNumber) -> Option<Number> {
    addresses::read_number(match number {
        PartyNumber::UnknownPartyNumber(it) => dss1::PartyNumber::UnknownPartyNumber(it),
        PartyNumber::PublicPartyNumber(it) => dss1::PartyNumber::PublicPartyNumber(it),
        PartyNumber::DataPartyNumber(it) => dss1::PartyNumber::DataPartyNumber(it),
        PartyNumber::TelexPartyNumber(it) => dss1::PartyNumber::TelexPartyNumber(it),
        PartyNumber::NationalStandardPartyNumber(it) => {
            dss1::PartyNumber::NationalStandardPartyNumber(it)
        }
        PartyNumber::PrivatePartyNumber(it) => {
            let kind = dss1::PrivateTypeOfNumber::from_number(it.private_type_of_number.number());
            dss1::PartyNumber::PrivatePartyNumber(dss1::PrivatePartyNumber {
                private_type_of_number: kind?,
                private_number_digits: it.private_number_digits,
            })
        }
    })
}
