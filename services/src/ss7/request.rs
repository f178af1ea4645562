//! The argument of a request, whose fields hold ISUP parameters.

use std::time::Instant;

use ringback_protocols::dss1::q931::{BearerCapability, Element};
use ringback_protocols::interworking::legs::{Ss7Reader, Ss7Writer};
use ringback_protocols::ss7::procedures::{
    CallerInRequest, CallerInRequestEvent, CallerInRequestHandler,
};
use ringback_protocols::ss7::ss7_signals::Dialogue;
use ringback_protocols::ss7::tcap_call_completion::Component;
use ringback_runtime::driver::{Context, Instance};
use ringback_runtime::layout::List;
use ringback_runtime::machine::Input;
use ringback_runtime::{Decode, Octets};

use super::{Ss7, isup};
use crate::exchange::requests::Request;
use crate::{CallInfo, Clock, Service, encoded, joined};

/// The contents of the fields that both services' requests have.
#[derive(Default)]
pub(super) struct Argument {
    called: Vec<u8>,
    calling: Option<Vec<u8>>,
    bearers: [Option<Vec<u8>>; 2],
    access_transport: Option<Vec<u8>>,
    retention: bool,
}

impl Argument {
    /// `None` if the operation cannot carry the call.
    pub(super) fn new(request: &Request, config: &Ss7, clock: &mut Clock) -> Option<Self> {
        let call = &request.call;
        let calling = call.calling.number.as_ref();
        let argument = Self {
            called: encoded(&isup::called_number(call.called.number.as_ref()?))?,
            calling: calling.and_then(|number| encoded(&isup::calling_number(number))),
            bearers: [0, 1].map(|at| encoded(&call.service.bearers().nth(at)?)),
            access_transport: access_transport(call.subaddresses(), call),
            retention: request.retention,
        };
        let fits = argument.fits(request.service);
        let mut draft = Draft { clock, config, request, argument, fits };
        Instance::<CallerInRequest>::decide(
            Input::event(CallerInRequestEvent::Request),
            &mut draft,
        );
        (fits || draft.argument.fits(request.service)).then_some(draft.argument)
    }

    fn fits(&self, service: Service) -> bool {
        match service {
            Service::Ccbs => self.ccbs_request().as_ref().and_then(encoded).is_some(),
            Service::Ccnr => self.ccnr_request().as_ref().and_then(encoded).is_some(),
        }
    }

    /// `None` for a component that is no request.
    pub(super) fn read(component: &Component) -> Option<(Service, Self)> {
        let mut this = Self::default();
        if let Some(argument) = Dialogue::ccbs_request(component) {
            Ss7Reader::ccbs_request(&mut this, argument);
            return Some((Service::Ccbs, this));
        }
        Ss7Reader::ccnr_request(&mut this, Dialogue::ccnr_request(component)?);
        Some((Service::Ccnr, this))
    }

    pub(super) fn offers_retention(&self) -> bool {
        self.retention
    }

    /// `None` if a field does not hold its parameter.
    pub(super) fn call_info(&self) -> Option<CallInfo> {
        let [first, second] = self
            .bearers
            .each_ref()
            .map(|bearer| bearer.as_deref().map(BearerCapability::decode).transpose());
        Some(isup::call_info(
            Decode::decode(&self.called).ok()?,
            self.calling.as_deref().map(Decode::decode).transpose().ok()?,
            [first.ok()?, second.ok()?],
            List::<Element>::decode(self.access_transport.as_deref().unwrap_or_default()).ok()?,
        ))
    }
}

fn access_transport<'a>(
    subaddresses: impl Iterator<Item = Element<'a>>,
    call: &'a CallInfo,
) -> Option<Vec<u8>> {
    let elements: Vec<_> = subaddresses.chain(call.service.compatibility()).collect();
    encoded(&List::new(&elements)).filter(|octets| !octets.is_empty())
}

impl Ss7Writer for Argument {
    fn called_number(&self) -> Option<Octets<'_>> {
        Some(Octets::new(&self.called))
    }

    fn calling_party(&self) -> Option<Octets<'_>> {
        self.calling.as_deref().map(Octets::new)
    }

    fn bearer(&self) -> Option<Octets<'_>> {
        self.bearers[0].as_deref().map(Octets::new)
    }

    fn preferred_bearer(&self) -> Option<Octets<'_>> {
        self.bearers[1].as_deref().map(Octets::new)
    }

    fn access_transport(&self) -> Option<Octets<'_>> {
        self.access_transport.as_deref().map(Octets::new)
    }

    fn retention(&self) -> Option<bool> {
        Some(self.retention)
    }
}

impl Ss7Reader for Argument {
    fn called_number(&mut self, value: Octets) {
        self.called = joined(value).into_owned();
    }

    fn calling_party(&mut self, value: Octets) {
        self.calling = Some(joined(value).into_owned());
    }

    fn bearer(&mut self, value: Octets) {
        self.bearers[0] = Some(joined(value).into_owned());
    }

    fn preferred_bearer(&mut self, value: Octets) {
        self.bearers[1] = Some(joined(value).into_owned());
    }

    fn access_transport(&mut self, value: Octets) {
        self.access_transport = Some(joined(value).into_owned());
    }

    fn retention(&mut self, value: bool) {
        self.retention = value;
    }
}

/// An argument that still has all the details of its request.
struct Draft<'d> {
    clock: &'d mut Clock,
    config: &'d Ss7,
    request: &'d Request,
    argument: Argument,
    fits: bool,
}

impl Context<CallerInRequest> for Draft<'_> {
    type Time = Instant;

    fn clock(&mut self) -> &mut Clock {
        self.clock
    }
}

impl CallerInRequestHandler for Draft<'_> {
    fn restricted(&self) -> bool {
        self.request.call.restricted
    }

    fn sends_number(&self) -> bool {
        self.config.send_calling_number
    }

    fn fits(&self) -> bool {
        self.fits
    }

    fn omit_number(&mut self) {
        self.argument.calling = None;
    }

    fn omit_subaddress(&mut self) {
        let call = &self.request.call;
        let others = call.subaddresses().filter(|own| own.as_calling_party_subaddress().is_none());
        self.argument.access_transport = access_transport(others, call);
    }
}
