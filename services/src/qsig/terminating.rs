//! A request that has come over the link.

use ringback_protocols::interworking::words::Word;
use ringback_protocols::qsig::originating::NegotiationEvent;
use ringback_protocols::qsig::ss_cc_operations_asn1_97::CcOptionalArg;
use ringback_protocols::qsig::terminating::TerminatingPinxHandler;

use super::ConnectionMethod;
use super::directory::Purpose;
use super::legs::Path;
use super::transition::Transition;
use crate::exchange::port::Side;
use crate::{Additions, Capacity, PathOrder};

impl TerminatingPinxHandler for Transition<'_> {
    fn ccnr(&self) -> bool {
        self.request().is_ccnr()
    }

    fn retained(&self) -> bool {
        self.request().retention
    }

    fn overloaded(&self) -> bool {
        self.core.is_overloaded()
    }

    fn duplicate(&self) -> bool {
        let standing = || self.port.legs.find(Purpose::Named(Side::A), &self.request().call);
        self.is_addressable() && standing().is_some()
    }

    fn connected(&self) -> bool {
        self.leg.connection.is_some()
    }

    fn addressable(&self) -> bool {
        self.is_addressable()
    }

    fn reachable(&self) -> bool {
        self.is_reachable()
    }

    fn gateway(&self) -> bool {
        self.is_gateway()
    }

    fn prefers_connection(&self) -> bool {
        self.leg.wish.unwrap_or(self.port.config.connection != ConnectionMethod::Release)
    }

    fn reserves(&self) -> bool {
        self.leg.reserves
    }

    fn offer_paths(&mut self) {
        self.negotiate(NegotiationEvent::Acceptance);
    }

    fn hold_call(&mut self) {
        self.leg.path = self.arrival.map(Path::Held);
        self.reply.path = Some(self.leg.request);
    }

    fn offer_call(&mut self) {
        self.leg.path = None;
        self.reply.said = Some(Word::Call);
        self.core.path_orders.push_back(PathOrder::Offer { request: self.leg.request });
    }

    fn report_overload(&mut self) {
        self.core.report_overload(Capacity::Requests);
    }

    fn cancel_request(&mut self) {
        self.cancel();
    }

    fn release_connection(&mut self) {
        self.clear_connection(Additions::default());
    }

    fn release_path(&mut self) {
        self.clear_path(&Additions::default());
    }

    fn naming(&self) -> Option<CcOptionalArg<'_>> {
        self.argument_naming_request()
    }

    fn retention(&self) -> Option<bool> {
        Some(self.request().retention)
    }

    fn no_path(&self) -> Option<bool> {
        Some(!self.leg.reserves)
    }
}
