//! Enveloped ISUP, at the nodes where it begins and ends.

use ringback_protocols::iup::enveloped_isup::{
    EnvelopedIsup, EnvelopedIsupAction as Action, EnvelopedIsupGuard as Guard,
    EnvelopedIsupMessage as Sent,
};
use ringback_protocols::iup::messages::{
    Aci, Information, InformationKind, Message, Pnm, ProtocolRequest, Reason,
};
use ringback_protocols::iup::signals::Signal;
use ringback_protocols::ss7::isup::{self, Inr, WithCause};
use ringback_runtime::layout::List;

use super::bearer::CONFUSION;
use super::circuit::{Circuit, Protocol, Rules};
use super::{Destination, IsupMessage, Notice, rewriting, signal};
use crate::engine::Effect;

impl Rules for EnvelopedIsup {
    fn holds(on: &Circuit, guard: Guard) -> bool {
        match guard {
            Guard::Essential => on.is_essential(),
            Guard::RouteEnvelopes => on.turn.node.route(on.call.id.route).enveloped_isup,
            Guard::AskedEnough => matches!(
                on.call.protocol,
                Protocol::Isup { negotiations, .. }
                    if negotiations >= on.turn.node.options.max_negotiations
            ),
            Guard::Complete => on.call.destination != Destination::Incomplete || on.call.is_final,
            Guard::Declined => on.accepts_enveloping() == Some(false),
            Guard::Blocked => on.is_blocked(),
            Guard::Asui => matches!(on.message(), Some(Message::Asui(_))),
            Guard::MapsToInr => on.mapped_request().is_some(),
            Guard::MapsToAci => !on.mapped_information().is_empty(),
            Guard::MapsToSeveral => on.mapped_information().len() > 1,
            Guard::Sgm => matches!(on.enveloped(), Some(isup::Message::Sgm(_))),
            Guard::SimA => on.message().as_ref().and_then(signal::received) == Some(Signal::SimA),
            Guard::Information => {
                matches!(on.message(), Some(Message::Aci(_) | Message::Confusion(_)))
            }
            Guard::AciAwaited => on.call.asked.is_some(),
        }
    }

    fn apply(on: &mut Circuit, effect: Effect<Self>) {
        match effect {
            Effect::Tell(word) => on.tell(word),
            Effect::Send(message) => on.send_for_isup(message),
            Effect::Do(Action::Refuse) => on.is_refused = true,
            Effect::Do(Action::RequestEnveloping) => {
                let address = &mut on.call.indicators.called_address;
                address.protocol_request = ProtocolRequest::EnvelopedIsupPreferred;
            }
            Effect::Do(Action::ReportReversion) => on.report(Notice::Reverted { call: on.call.id }),
            Effect::Do(Action::AnalyseAnew) => on.deferred.push(Signal::Address),
            Effect::Do(action @ (Action::KeepIam | Action::KeepSgm)) => {
                let message = on.enveloped().and_then(|it| rewriting::filtered(it).ok());
                if let Protocol::Isup { iam, sgm, .. } = &mut on.call.protocol {
                    *if action == Action::KeepIam { iam } else { sgm } = message;
                }
            }
            Effect::Do(Action::DeliverIam) => {
                let restored = (on.kept_iam().zip(on.turn.host.mappings()))
                    .and_then(|(iam, mappings)| rewriting::restored(iam, on.call, mappings));
                on.call.is_hosted = restored.is_some();
                on.deliver_isup(restored);
                if let Protocol::Isup { sgm, .. } = &mut on.call.protocol {
                    let sgm = sgm.take();
                    on.deliver_isup(sgm);
                }
            }
            Effect::Do(Action::Deliver) => {
                on.deliver_isup(on.enveloped().and_then(|it| rewriting::filtered(it).ok()))
            }
            Effect::Do(Action::DeliverInr) => on.deliver_isup(on.mapped_request()),
            Effect::Do(Action::DeliverRelease) => on.deliver_isup(on.mapped_release(on.reason)),
            Effect::Do(Action::DeliverUnavailable) => {
                on.deliver_isup(on.mapped_release(Reason::ServiceUnavailable))
            }
        }
    }
}

impl<'c> Circuit<'c> {
    fn send_for_isup(&mut self, message: Sent) {
        let call = self.call.id;
        match message {
            Sent::Pnm => self.send(Message::Pnm(Pnm { send_isup_iam: true })),
            Sent::Eim => self.pass_input_to(call),
            Sent::EimIam => {
                if let Protocol::Isup { iam: Some(iam), sgm, negotiations, .. } =
                    &mut self.call.protocol
                {
                    *negotiations += 1;
                    self.turn.node.envelop(call, iam.octets());
                    sgm.iter().for_each(|it| self.turn.node.envelop(call, it.octets()));
                }
            }
            Sent::EimRel => {
                if let Some(release) = self.mapped_release(self.reason) {
                    self.turn.node.envelop(call, release.octets());
                }
            }
            Sent::Aci => {
                for contained in self.mapped_information() {
                    self.send(Message::Aci(Aci { requested: InformationKind::None, contained }));
                }
            }
            Sent::Confusion => self.send(CONFUSION),
            Sent::ClearNetworkTermination => self.clear(Reason::NetworkTermination),
            Sent::ClearSubscriberEngaged => self.clear(Reason::SubscriberEngaged),
        }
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
        let inf = self.enveloped().and_then(|it| it.as_inf());
        let Some((inf, mappings)) = inf.zip(self.turn.host.mappings()) else { return Vec::new() };
        inf.parameters.iter().filter_map(|it| mappings.information(it)).collect()
    }
}
