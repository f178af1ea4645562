//! Addresses and basic services as operations carry them.

use ringback_protocols::dss1::addressing_data_elements::{
    Address, NsapSubaddress, NumberDigits, PartyNumber, PartySubaddress, PrivatePartyNumber,
    PrivateTypeOfNumber, PublicPartyNumber, PublicTypeOfNumber, SubaddressInformation,
    UserSpecifiedSubaddress,
};
use ringback_protocols::dss1::embedded_q931_types::Q931InformationElement;
use ringback_protocols::dss1::q931::{self, NumberingPlan, TypeOfNumber, TypeOfSubaddress};

use crate::{BasicService, Number, Party, Subaddress, joined};

/// `None` for a party without a number.
pub(super) fn address(party: &Party) -> Option<Address<'_>> {
    let party_subaddress = party.subaddress.as_ref().map(subaddress);
    Some(Address { party_number: number(party.number.as_ref()?), party_subaddress })
}

/// The types of number have the same values here as in Q.931.
pub(crate) fn number(number: &Number) -> PartyNumber<'_> {
    let (digits, kind) = (NumberDigits(number.digits().into()), number.kind.code().into());
    match number.plan {
        NumberingPlan::E164 => PartyNumber::PublicPartyNumber(PublicPartyNumber {
            public_type_of_number: PublicTypeOfNumber::from_number(kind)
                .unwrap_or(PublicTypeOfNumber::Unknown),
            public_number_digits: digits,
        }),
        NumberingPlan::Private => PartyNumber::PrivatePartyNumber(PrivatePartyNumber {
            private_type_of_number: PrivateTypeOfNumber::from_number(kind)
                .unwrap_or(PrivateTypeOfNumber::Unknown),
            private_number_digits: digits,
        }),
        NumberingPlan::X121 => PartyNumber::DataPartyNumber(digits),
        NumberingPlan::Telex => PartyNumber::TelexPartyNumber(digits),
        NumberingPlan::NationalStandard => PartyNumber::NationalStandardPartyNumber(digits),
        _ => PartyNumber::UnknownPartyNumber(digits),
    }
}

pub(crate) fn subaddress(subaddress: &Subaddress) -> PartySubaddress<'_> {
    let q931::Subaddress { type_of_subaddress, odd, information } = subaddress.as_element();
    match type_of_subaddress {
        TypeOfSubaddress::Nsap => {
            PartySubaddress::NsapSubaddress(NsapSubaddress(information.into()))
        }
        _ => PartySubaddress::UserSpecifiedSubaddress(UserSpecifiedSubaddress {
            subaddress_information: SubaddressInformation(information.into()),
            odd_count_indicator: odd.then_some(true),
        }),
    }
}

pub(super) fn service(service: &BasicService) -> Q931InformationElement<'_> {
    Q931InformationElement(service.octets().into())
}

pub(super) fn read_address(address: Address) -> Party {
    let subaddress = address.party_subaddress.and_then(read_subaddress);
    Party { number: read_number(address.party_number), subaddress }
}

pub(crate) fn read_number(number: PartyNumber) -> Option<Number> {
    let (plan, kind, NumberDigits(digits)) = match number {
        PartyNumber::PublicPartyNumber(number) => (
            NumberingPlan::E164,
            Some(number.public_type_of_number.number()),
            number.public_number_digits,
        ),
        PartyNumber::PrivatePartyNumber(number) => (
            NumberingPlan::Private,
            Some(number.private_type_of_number.number()),
            number.private_number_digits,
        ),
        PartyNumber::UnknownPartyNumber(digits) => (NumberingPlan::Unknown, None, digits),
        PartyNumber::DataPartyNumber(digits) => (NumberingPlan::X121, None, digits),
        PartyNumber::TelexPartyNumber(digits) => (NumberingPlan::Telex, None, digits),
        PartyNumber::NationalStandardPartyNumber(digits) => {
            (NumberingPlan::NationalStandard, None, digits)
        }
        PartyNumber::NsapEncodedNumber(_) => return None,
    };
    let kind = kind.and_then(|code| TypeOfNumber::from_code(code.try_into().ok()?).ok());
    Number::new(kind.unwrap_or_default(), plan, digits.chars())
}

pub(crate) fn read_subaddress(subaddress: PartySubaddress) -> Option<Subaddress> {
    let (type_of_subaddress, odd, octets) = match subaddress {
        PartySubaddress::NsapSubaddress(nsap) => (TypeOfSubaddress::Nsap, false, nsap.0),
        PartySubaddress::UserSpecifiedSubaddress(specified) => (
            TypeOfSubaddress::UserSpecified,
            specified.odd_count_indicator == Some(true),
            specified.subaddress_information.0,
        ),
    };
    Subaddress::new(q931::Subaddress { type_of_subaddress, odd, information: &joined(octets) })
}

pub(super) fn read_service(elements: Q931InformationElement) -> BasicService {
    BasicService::read(&joined(elements.0))
}
