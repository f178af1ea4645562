//! The argument of a request, whose fields hold ISUP parameters.

use ringback_protocols::dss1::q931::{BearerCapability, Element};
use ringback_protocols::ss7::ccbs_protocol::{self as ccbs, AccessTransport, UsiCode};
use ringback_protocols::ss7::ccnr_protocol as ccnr;
use ringback_protocols::ss7::tcap_call_completion::Operation;
use ringback_runtime::layout::List;
use ringback_runtime::{Decode, Octets};

use super::{Ss7, isup};
use crate::exchange::requests::Request;
use crate::{CallInfo, Party, Service, encoded, joined};

/// The contents of the fields that both services' requests have.
pub(super) struct Argument {
    called: Vec<u8>,
    calling: Option<Vec<u8>>,
    bearers: [Option<Vec<u8>>; 2],
    access_transport: Option<Vec<u8>>,
    retention: bool,
}

impl Argument {
    /// `None` if the operation cannot carry the call. User A's number is left out where it alone is
    /// too long.
    pub(super) fn new(request: &Request, config: &Ss7) -> Option<Self> {
        let mut call = request.call.disclosed();
        if !config.send_calling_number {
            call.calling = Party { number: None, ..call.calling };
        }
        let transported: Vec<_> = call.subaddresses().chain(call.service.compatibility()).collect();
        let mut this = Self {
            called: encoded(&isup::called_number(call.called.number.as_ref()?))?,
            calling: call.calling.number.as_ref().and_then(|it| encoded(&isup::calling_number(it))),
            bearers: [0, 1].map(|at| encoded(&call.service.bearers().nth(at)?)),
            access_transport: encoded(&List::new(&transported)).filter(|it| !it.is_empty()),
            retention: request.retention,
        };
        if !this.fits(request.service) {
            this.calling = None;
        }
        this.fits(request.service).then_some(this)
    }

    fn fits(&self, service: Service) -> bool {
        match self.operation(service) {
            Operation::CcbsRequest(it) => encoded(&it).is_some(),
            Operation::CcnrRequest(it) => encoded(&it).is_some(),
            _ => false,
        }
    }

    pub(super) fn operation(&self, service: Service) -> Operation<'_> {
        let (called, calling) =
            (Octets::new(&self.called), self.calling.as_deref().map(Octets::new));
        let [user_service_inf, user_service_inf_prime] =
            self.bearers.each_ref().map(|it| it.as_deref().map(|it| UsiCode(it.into())));
        let access_transport_parameter =
            self.access_transport.as_deref().map(|it| AccessTransport(it.into()));
        match service {
            Service::Ccbs => Operation::CcbsRequest(ccbs::CcbsRequestArgument {
                called_party_number: ccbs::CalledPartyNumber(called),
                retain_supported: self.retention,
                user_service_inf,
                calling_party_number: calling.map(ccbs::CallingPartyNumber),
                user_service_inf_prime,
                access_transport_parameter,
                additional_called_party_number: None,
            }),
            Service::Ccnr => Operation::CcnrRequest(ccnr::CcnrRequestArgument {
                called_party_number: ccnr::CalledPartyNumber(called),
                retain_supported: self.retention,
                user_service_inf,
                calling_party_number: calling.map(ccnr::CallingPartyNumber),
                user_service_inf_prime,
                access_transport_parameter,
                additional_called_number: None,
            }),
        }
    }

    /// `None` for another operation.
    pub(super) fn read(operation: Operation) -> Option<(Service, Self)> {
        let owned = |octets: Octets| joined(octets).into_owned();
        let (service, retention, called, calling, bearers, transported) = match operation {
            Operation::CcbsRequest(it) => (
                Service::Ccbs,
                it.retain_supported,
                it.called_party_number.0,
                it.calling_party_number.map(|it| it.0),
                [it.user_service_inf, it.user_service_inf_prime],
                it.access_transport_parameter,
            ),
            Operation::CcnrRequest(it) => (
                Service::Ccnr,
                it.retain_supported,
                it.called_party_number.0,
                it.calling_party_number.map(|it| it.0),
                [it.user_service_inf, it.user_service_inf_prime],
                it.access_transport_parameter,
            ),
            _ => return None,
        };
        let (called, calling) = (owned(called), calling.map(owned));
        let bearers = bearers.map(|it| it.map(|it| owned(it.0)));
        let access_transport = transported.map(|it| owned(it.0));
        Some((service, Self { called, calling, bearers, access_transport, retention }))
    }

    pub(super) fn offers_retention(&self) -> bool {
        self.retention
    }

    /// `None` if a field does not hold its parameter.
    pub(super) fn call_info(&self) -> Option<CallInfo> {
        let [first, second] = self
            .bearers
            .each_ref()
            .map(|it| it.as_deref().map(BearerCapability::decode).transpose());
        Some(isup::call_info(
            Decode::decode(&self.called).ok()?,
            self.calling.as_deref().map(Decode::decode).transpose().ok()?,
            [first.ok()?, second.ok()?],
            List::<Element>::decode(self.access_transport.as_deref().unwrap_or_default()).ok()?,
        ))
    }
}
