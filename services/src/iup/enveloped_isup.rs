//! Enveloped ISUP, at the nodes where it begins and ends.

use ringback_protocols::iup::enveloped_isup::EnvelopedIsupHandler;
use ringback_protocols::iup::messages::{
    Aci, Information, InformationKind, Message, ProtocolRequest, Reason,
};
use ringback_protocols::iup::signals::{Heard, Signal};
use ringback_protocols::ss7::isup::{self, Inr, WithCause};
use ringback_runtime::layout::List;

use super::circuit::{Circuit, Protocol};
use super::{Destination, IsupMessage, Notice, rewriting};

impl EnvelopedIsupHandler for Circuit<'_> {
    fn essential(&self) -> bool {
        self.is_essential()
    }

    fn route_envelopes(&self) -> bool {
        self.turn.node.route(self.call.id.route).enveloped_isup
    }

    fn asked_enough(&self) -> bool {
        let most = self.turn.node.options.max_negotiations;
        matches!(self.call.protocol, Protocol::Isup { negotiations, .. } if negotiations >= most)
    }

    fn complete(&self) -> bool {
        self.call.destination != Destination::Incomplete || self.call.is_final
    }

    fn declined(&self) -> bool {
        self.accepts_enveloping() == Some(false)
    }

    fn blocked(&self) -> bool {
        self.is_blocked()
    }

    fn asui(&self) -> bool {
        matches!(self.message(), Some(Message::Asui(_)))
    }

    fn maps_to_inr(&self) -> bool {
        self.mapped_request().is_some()
    }

    fn maps_to_aci(&self) -> bool {
        !self.mapped_information().is_empty()
    }

    fn maps_to_several(&self) -> bool {
        self.mapped_information().len() > 1
    }

    fn sgm(&self) -> bool {
        matches!(self.enveloped(), Some(isup::Message::Sgm(_)))
    }

    fn sim_a(&self) -> bool {
        self.message().as_ref().and_then(Heard::recognise) == Some(Signal::SimA)
    }

    fn information(&self) -> bool {
        matches!(self.message(), Some(Message::Aci(_) | Message::Confusion(_)))
    }

    fn aci_awaited(&self) -> bool {
        self.call.asked.is_some()
    }

    fn refuse(&mut self) {
        self.is_refused = true;
    }

    fn request_enveloping(&mut self) {
        let address = &mut self.call.indicators.called_address;
        address.protocol_request = ProtocolRequest::EnvelopedIsupPreferred;
    }

    fn report_reversion(&mut self) {
        self.report(Notice::Reverted { call: self.call.id });
    }

    fn analyse_anew(&mut self) {
        self.deferred.push(Signal::Address);
    }

    fn keep_iam(&mut self) {
        let message = self.filtered();
        if let Protocol::Isup { iam, .. } = &mut self.call.protocol {
            *iam = message;
        }
    }

    fn keep_sgm(&mut self) {
        let message = self.filtered();
        if let Protocol::Isup { sgm, .. } = &mut self.call.protocol {
            *sgm = message;
        }
    }

    fn deliver_iam(&mut self) {
        let restored = (self.kept_iam().zip(self.turn.host.mappings()))
            .and_then(|(iam, mappings)| rewriting::restored(iam, self.call, mappings));
        self.call.is_hosted = restored.is_some();
        self.deliver_isup(restored);
        if let Protocol::Isup { sgm, .. } = &mut self.call.protocol {
            let sgm = sgm.take();
            self.deliver_isup(sgm);
        }
    }

    fn deliver(&mut self) {
        self.deliver_isup(self.filtered());
    }

    fn deliver_inr(&mut self) {
        self.deliver_isup(self.mapped_request());
    }

    fn deliver_release(&mut self) {
        self.deliver_isup(self.mapped_release(self.reason));
    }

    fn deliver_unavailable(&mut self) {
        self.deliver_isup(self.mapped_release(Reason::ServiceUnavailable));
    }

    fn send_eim(&mut self) {
        self.pass_input_to(self.call.id);
    }

    fn send_eim_iam(&mut self) {
        if let Protocol::Isup { iam: Some(iam), sgm, negotiations, .. } = &mut self.call.protocol {
            *negotiations = negotiations.saturating_add(1);
            for message in [Some(&*iam), sgm.as_ref()].into_iter().flatten() {
                self.turn.node.envelop(self.call.id, message.octets());
            }
        }
    }

    fn send_eim_rel(&mut self) {
        if let Some(release) = self.mapped_release(self.reason) {
            self.turn.node.envelop(self.call.id, release.octets());
        }
    }

    fn send_aci(&mut self) {
        for contained in self.mapped_information() {
            self.send(Message::Aci(Aci { requested: InformationKind::None, contained }));
        }
    }
}

impl<'c> Circuit<'c> {
    /// The ISUP message at hand, without the parameters that are not used.
    fn filtered(&self) -> Option<IsupMessage> {
        rewriting::filtered(self.enveloped()?).ok()
    }

    fn enveloped(&self) -> Option<isup::Message<'c>> {
        self.message()?.as_eim()?.message.get().ok()
    }

    fn kept_iam(&self) -> Option<isup::Iam<'_>> {
        let Protocol::Isup { iam, .. } = &self.call.protocol else { return None };
        iam.as_ref()?.get().as_iam()
    }

    fn deliver_isup(&mut self, message: Option<IsupMessage>) {
        if let Some(message) = message {
            self.report(Notice::Isup { call: self.call.id, message });
        }
    }

    fn mapped_release(&self, reason: Reason) -> Option<IsupMessage> {
        let cause_indicators = self.turn.host.mappings()?.cause(reason);
        let release = WithCause { cause_indicators, parameters: List::default() };
        IsupMessage::new(&isup::Message::Rel(release)).ok()
    }

    fn mapped_request(&self) -> Option<IsupMessage> {
        let indicators = self.turn.host.mappings()?.information_request(self.requested()?)?;
        let request =
            Inr { information_request_indicators: indicators, parameters: List::default() };
        IsupMessage::new(&isup::Message::Inr(request)).ok()
    }

    fn mapped_information(&self) -> Vec<Information<'c>> {
        let inf = self.enveloped().and_then(|message| message.as_inf());
        let Some((inf, mappings)) = inf.zip(self.turn.host.mappings()) else { return Vec::new() };
        inf.parameters.iter().filter_map(|parameter| mappings.information(parameter)).collect()
    }
}
