//! The details of a call, as the operations carry them.

use ringback_protocols::dss1::addressing_data_elements::{self as dss1, PartySubaddress};
use ringback_protocols::interworking::legs::{QsigReader, QsigWriter};
use ringback_protocols::qsig::addressing_data_elements_asn1_97::{
    PartyNumber, PresentedNumberUnscreened as Presented, PrivatePartyNumber, PrivateTypeOfNumber,
};
use ringback_protocols::qsig::qsig_components::Component;
use ringback_protocols::qsig::qsig_signals::Qsig as Signals;
use ringback_protocols::qsig::ss_cc_operations_asn1_97::{
    CcExtension, CcOptionalArg, CcOptionalArgFullArg, CcRequestArg,
};
use ringback_runtime::Octets;

use crate::dss1::addresses;
use crate::exchange::requests::Request;
use crate::{BasicService, CallInfo, Number, Party, Service, joined};

/// The argument where the connection or the path says which request is meant.
pub(super) const UNNAMED: CcOptionalArg = CcOptionalArg::ExtArg(CcExtension::None);

impl QsigWriter for Request {
    /// The private network is trusted with a restricted number.
    fn calling_party(&self) -> Option<Presented<'_>> {
        Some(match (self.call.calling.number.as_ref().map(number), self.call.restricted) {
            (Some(number), false) => Presented::PresentationAllowedAddressNu(number),
            (Some(number), true) => Presented::PresentationRestrictedAddressNu(number),
            (None, true) => Presented::PresentationRestricted,
            (None, false) => Presented::NumberNotAvailableDueToInterworking,
        })
    }

    fn called_number(&self) -> Option<PartyNumber<'_>> {
        self.call.called.number.as_ref().map(number)
    }

    fn basic_service(&self) -> Option<Octets<'_>> {
        Some(self.call.service.octets().into())
    }

    fn calling_subaddress(&self) -> Option<PartySubaddress<'_>> {
        self.call.calling.subaddress.as_ref().map(addresses::subaddress)
    }

    fn called_subaddress(&self) -> Option<PartySubaddress<'_>> {
        self.call.called.subaddress.as_ref().map(addresses::subaddress)
    }

    fn retention(&self) -> Option<bool> {
        Some(self.retention)
    }
}

/// Names a request that has no connection. `None` if user A has no number.
pub(super) fn named(request: &Request) -> Option<CcOptionalArg<'_>> {
    let CcRequestArg { number_b, service, subaddr_a, subaddr_b, extension, .. } =
        request.ccbs_request()?;
    let number_a = number(request.call.calling.number.as_ref()?);
    let full =
        CcOptionalArgFullArg { number_a, number_b, service, subaddr_a, subaddr_b, extension };
    Some(CcOptionalArg::FullArg(full))
}

/// What a request that has come in says.
pub(super) struct Details {
    pub(super) service: Service,
    pub(super) call: CallInfo,
    pub(super) retention: bool,
    /// Whether its connection is to be retained, unless it leaves that open.
    pub(super) wish: Option<bool>,
}

impl Details {
    /// `None` for a component that is no request.
    pub(super) fn read(component: &Component) -> Option<Self> {
        let (service, argument) = match Signals::ccbs_request(component) {
            Some(argument) => (Service::Ccbs, argument),
            None => (Service::Ccnr, Signals::ccnr_request(component)?),
        };
        let wish = argument.retain_sig_connection;
        let mut this = Self { service, call: CallInfo::default(), retention: false, wish };
        // Both services have one type of argument.
        this.ccbs_request(argument);
        Some(this)
    }
}

impl QsigReader for Details {
    fn calling_party(&mut self, value: Presented) {
        let (number, is_restricted) = match value {
            Presented::PresentationAllowedAddressNu(number) => (Some(number), false),
            Presented::PresentationRestrictedAddressNu(number) => (Some(number), true),
            Presented::PresentationRestricted => (None, true),
            Presented::NumberNotAvailableDueToInterworking => (None, false),
        };
        self.call.calling.number = number.and_then(read_number);
        self.call.restricted = is_restricted;
    }

    fn called_number(&mut self, value: PartyNumber) {
        self.call.called.number = read_number(value);
    }

    fn basic_service(&mut self, value: Octets) {
        self.call.service = BasicService::read(&joined(value));
    }

    fn calling_subaddress(&mut self, value: PartySubaddress) {
        self.call.calling.subaddress = addresses::read_subaddress(value);
    }

    fn called_subaddress(&mut self, value: PartySubaddress) {
        self.call.called.subaddress = addresses::read_subaddress(value);
    }

    fn retention(&mut self, value: bool) {
        self.retention = value;
    }
}

pub(super) fn read_named(argument: CcOptionalArg) -> Option<CallInfo> {
    let CcOptionalArg::FullArg(full) = argument else { return None };
    let party = |number, subaddress: Option<_>| Party {
        number: read_number(number),
        subaddress: subaddress.and_then(addresses::read_subaddress),
    };
    Some(CallInfo {
        called: party(full.number_b, full.subaddr_b),
        calling: party(full.number_a, full.subaddr_a),
        restricted: true,
        service: BasicService::read(&joined(full.service.0)),
    })
}

/// The alternatives are those of DSS1, in a type of QSIG's own.
fn number(number: &Number) -> PartyNumber<'_> {
    match addresses::number(number) {
        dss1::PartyNumber::PublicPartyNumber(number) => PartyNumber::PublicPartyNumber(number),
        dss1::PartyNumber::DataPartyNumber(number) => PartyNumber::DataPartyNumber(number),
        dss1::PartyNumber::TelexPartyNumber(number) => PartyNumber::TelexPartyNumber(number),
        dss1::PartyNumber::NationalStandardPartyNumber(number) => {
            PartyNumber::NationalStandardPartyNumber(number)
        }
        dss1::PartyNumber::PrivatePartyNumber(number) => {
            let kind = PrivateTypeOfNumber::from_number(number.private_type_of_number.number());
            PartyNumber::PrivatePartyNumber(PrivatePartyNumber {
                private_type_of_number: kind.unwrap_or(PrivateTypeOfNumber::Unknown),
                private_number_digits: number.private_number_digits,
            })
        }
        _ => PartyNumber::UnknownPartyNumber(dss1::NumberDigits(number.digits().into())),
    }
}

fn read_number(number: PartyNumber) -> Option<Number> {
    addresses::read_number(match number {
        PartyNumber::UnknownPartyNumber(number) => dss1::PartyNumber::UnknownPartyNumber(number),
        PartyNumber::PublicPartyNumber(number) => dss1::PartyNumber::PublicPartyNumber(number),
        PartyNumber::DataPartyNumber(number) => dss1::PartyNumber::DataPartyNumber(number),
        PartyNumber::TelexPartyNumber(number) => dss1::PartyNumber::TelexPartyNumber(number),
        PartyNumber::NationalStandardPartyNumber(number) => {
            dss1::PartyNumber::NationalStandardPartyNumber(number)
        }
        PartyNumber::PrivatePartyNumber(number) => {
            let kind =
                dss1::PrivateTypeOfNumber::from_number(number.private_type_of_number.number());
            dss1::PartyNumber::PrivatePartyNumber(dss1::PrivatePartyNumber {
                private_type_of_number: kind?,
                private_number_digits: number.private_number_digits,
            })
        }
    })
}
