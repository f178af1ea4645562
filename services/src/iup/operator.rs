//! Calls between operators.

use ringback_protocols::iup::enveloped_dpnss::OperatorCallHandler;
use ringback_protocols::iup::messages::Ocm;

use super::circuit::{Circuit, Protocol};
use super::{Notice, Offer};

impl OperatorCallHandler for Circuit<'_> {
    fn known_service(&self) -> bool {
        self.named_service().is_some_and(|code| self.turn.host.has_operator_service(code))
    }

    fn offer(&mut self) {
        if let Some(code) = self.named_service() {
            self.offer_to_host(Offer::Operator(code));
        }
    }

    fn report_condition(&mut self) {
        if let Some(condition) = self.condition() {
            self.report(Notice::Operator { call: self.call.id, condition });
        }
    }

    fn service_code(&self) -> Option<u8> {
        let Protocol::Operator { service, .. } = self.call.protocol else { return None };
        Some(service)
    }

    fn condition(&self) -> Option<Ocm> {
        self.message()?.as_ocm()
    }
}

impl Circuit<'_> {
    fn named_service(&self) -> Option<u8> {
        Some(self.message()?.as_service()?.service_code)
    }
}
