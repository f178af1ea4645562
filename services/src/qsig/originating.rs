//! A request that this exchange sends over the link.

use ringback_protocols::interworking::legs::QsigWriter;
use ringback_protocols::qsig::originating::{NegotiationEvent, OriginatingPinxHandler};
use ringback_protocols::qsig::ss_cc_operations_asn1_97::CcRequestArg;
use ringback_protocols::qsig::transport::SignallingConnectionEvent;
use ringback_runtime::machine::Input;

use super::transition::Transition;
use crate::Additions;

impl OriginatingPinxHandler for Transition<'_> {
    fn ccnr(&self) -> bool {
        self.request().is_ccnr()
    }

    fn retained(&self) -> bool {
        self.request().retention
    }

    fn call_reference_free(&self) -> bool {
        self.port.connections.has_free_reference()
    }

    fn connected(&self) -> bool {
        self.leg.connection.is_some()
    }

    fn demands_connection(&self) -> bool {
        self.leg.wish == Some(true)
    }

    fn addressable(&self) -> bool {
        self.is_addressable()
    }

    fn reserves(&self) -> bool {
        self.leg.reserves
    }

    fn choose_method(&mut self) {
        self.negotiate(NegotiationEvent::Request);
    }

    fn agree_options(&mut self, retention: Option<bool>, no_path: Option<bool>) {
        self.core.requests[self.leg.request].retention &= retention == Some(true);
        if no_path == Some(false) {
            self.negotiate(NegotiationEvent::PathOffered);
        }
    }

    fn forgo_paths(&mut self) {
        self.leg.reserves = false;
    }

    fn dismiss_connection(&mut self) {
        let Some(on) = self.leg.connection else { return };
        let dismiss = Input::event(SignallingConnectionEvent::Dismiss);
        if self.port.run_connection(self.core, on, dismiss, &Additions::default()).is_cleared {
            self.leg.connection = None;
        }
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

    fn ccbs_request(&self) -> Option<CcRequestArg<'_>> {
        let details = self.request().ccbs_request()?;
        Some(CcRequestArg { retain_sig_connection: self.leg.wish, ..details })
    }

    fn ccnr_request(&self) -> Option<CcRequestArg<'_>> {
        let details = self.request().ccnr_request()?;
        Some(CcRequestArg { retain_sig_connection: self.leg.wish, ..details })
    }
}
