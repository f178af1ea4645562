//! The bearer call, and the admission of an incoming one.

use ringback_protocols::iup::bearer::{Admission, AdmissionEvent, AdmissionHandler, BearerHandler};
use ringback_protocols::iup::messages::{
    self as iup, Aci, CallPath, ContentQualifier, Information, InformationKind, InitialAddress,
    LineIdentity, LineInformation, LineWithMarks, Message, ProtocolRequest, Reason,
    RequestHandling, ServiceHandlingProtocol as Shp, SetUpInformation,
};
use ringback_protocols::iup::signals::Signal;
use ringback_runtime::driver::Instance;
use ringback_runtime::layout::Digits;
use ringback_runtime::machine;

use super::circuit::{Circuit, Input, Protocol};
use super::messages::Identity;
use super::{Destination, IupMessage, Notice, Offer};
use crate::Capacity;

impl BearerHandler for Circuit<'_> {
    fn overloaded(&self) -> bool {
        self.turn.node.held.calls > self.turn.node.options.max_calls
    }

    fn r#final(&self) -> bool {
        self.call.is_final
    }

    fn digits_due(&self) -> bool {
        let at_hand = self.call.unsent_digits().len();
        self.call.digits_wanted.is_some_and(|wanted| self.call.is_final || at_hand >= wanted.max(1))
    }

    fn digits_asked(&self) -> bool {
        self.call.digits_wanted.is_some()
    }

    fn collecting(&self) -> bool {
        !self.call.is_hosted && matches!(self.call.protocol, Protocol::None)
    }

    fn has_information(&self) -> bool {
        self.calling_line().or(self.caller_identity()).or(self.diverting_line()).is_some()
    }

    fn translated(&self) -> bool {
        self.translated_address().is_some_and(|digits| !digits.is_empty())
    }

    fn count_sent(&mut self) {
        let call = &mut *self.call;
        call.digits_sent = call.called.len();
        call.digits_wanted.take_if(|wanted| *wanted > 0 || call.is_final);
    }

    fn note_asked(&mut self) {
        self.call.digits_wanted = Some(0);
    }

    fn report_overload(&mut self) {
        self.turn.node.notify(Notice::Overloaded(Capacity::Calls));
    }

    fn report_alerting(&mut self) {
        self.report(Notice::Alerting { call: self.call.id });
    }

    fn report_answer(&mut self) {
        self.report(Notice::Answered { call: self.call.id });
    }

    fn suggest_new_attempt(&mut self) {
        let called = self.translated_address().and_then(|digits| digits.to_string().parse().ok());
        self.report(Notice::TryAgain { call: self.call.id, called });
    }

    fn report_message(&mut self) {
        let marked = self.message().map(|message| self.with_blocking_indicator(message));
        if let Some(Ok(message)) = marked.as_ref().map(IupMessage::new) {
            if matches!(message.get(), Message::Aci(_) | Message::Confusion(_)) {
                self.call.asked = None;
            }
            self.report(Notice::Message { call: self.call.id, message });
        }
    }

    fn report_fault(&mut self) {
        if let Input::Faulty(error) = self.input {
            self.turn.node.notify(Notice::Fault { call: self.call.id, error });
        }
    }

    fn send_other(&mut self) {
        if let Some(message) = self.message() {
            self.send(message);
        }
    }

    fn initial_address(&self) -> Option<InitialAddress<'_>> {
        let calling_line = self.call.calling_line.as_ref().map(Identity::get);
        let mut address = InitialAddress { calling_line, ..self.call.indicators };
        address.called_address.digits = Digits::new(&self.call.called);
        Some(address)
    }

    fn unsent_digits(&self) -> Option<Digits<'_>> {
        Some(Digits::new(self.call.unsent_digits()))
    }

    fn identity(&self) -> Option<LineIdentity<'_>> {
        Some(self.asked_identity())
    }

    fn calling_line(&self) -> Option<LineIdentity<'_>> {
        self.identity_asked_as(InformationKind::CallingLine)
    }

    fn caller_identity(&self) -> Option<LineIdentity<'_>> {
        self.identity_asked_as(InformationKind::CallerIdentity)
    }

    fn diverting_line(&self) -> Option<LineIdentity<'_>> {
        self.identity_asked_as(InformationKind::LastDivertingLine)
    }

    fn reason(&self) -> Option<Reason> {
        Some(self.reason)
    }

    fn final_reason(&self) -> Option<Reason> {
        Some(self.call.ended_for.unwrap_or(self.reason))
    }
}

impl Circuit<'_> {
    /// The host does not see the IFAM, so a calling line that its CLI blocking indicator keeps back
    /// is marked as withheld.
    fn with_blocking_indicator<'m>(&self, mut message: Message<'m>) -> Message<'m> {
        if let Message::Asui(SetUpInformation::LineIdentity(line))
        | Message::Aci(Aci {
            contained:
                Information::CallingLine(LineInformation { line, .. })
                | Information::CallerIdentity(LineInformation { line, .. })
                | Information::CallingLineWithMarks(LineWithMarks { line, .. }),
            ..
        }) = &mut message
        {
            line.withheld |= !self.call.is_outgoing && !self.call.indicators.cli_blocking;
        }
        message
    }

    /// What the ACI at hand asks for.
    pub(super) fn requested(&self) -> Option<InformationKind> {
        Some(self.message()?.as_aci()?.requested).filter(|kind| *kind != InformationKind::None)
    }

    /// The identity in the ACI at hand, if it is the one that was asked for.
    pub(super) fn answered_identity(&self) -> Option<Identity> {
        use InformationKind::{CallerIdentity, CallingLine};
        let contained = self.message()?.as_aci()?.contained;
        let kinds = [contained.kind(), self.call.asked?];
        // Either of these answers a request for the other (7.3.2.40).
        let are_alike = kinds.iter().all(|kind| matches!(kind, CallingLine | CallerIdentity));
        match contained {
            _ if kinds[0] != kinds[1] && !are_alike => None,
            Information::CallingLine(information)
            | Information::CallerIdentity(information)
            | Information::LastDivertingLine(information) => Some(Identity::new(information.line)),
            _ => None,
        }
    }

    /// The calling side's identity, if the ACI at hand asks for this `kind`.
    fn identity_asked_as(&self, kind: InformationKind) -> Option<LineIdentity<'_>> {
        (self.call.is_outgoing && self.requested() == Some(kind)).then(|| self.asked_identity())
    }

    /// An identity that the call lacks has no digits.
    fn asked_identity(&self) -> LineIdentity<'_> {
        let identity = match self.requested() {
            Some(InformationKind::LastDivertingLine) => &self.call.diverting_line,
            _ => &self.call.calling_line,
        };
        identity.as_ref().map(Identity::get).unwrap_or_default()
    }

    fn translated_address(&self) -> Option<Digits<'_>> {
        Some(self.message()?.as_cdb()?.translated_address.digits)
    }

    /// Asks the host where the digits lead. Those that end here are all that are needed.
    pub(super) fn look_up(&mut self) {
        let destination = self.turn.host.destination(&self.call.called);
        self.call.is_final |=
            !matches!(destination, Destination::Incomplete | Destination::Route(_));
        self.call.destination = destination;
    }

    pub(super) fn analyse(&mut self) {
        self.call.protocol = Protocol::None;
        self.look_up();
        Instance::<Admission>::decide(machine::Input::word(Signal::Address), self);
    }

    pub(super) fn is_essential(&self) -> bool {
        self.call.indicators.service_handling == Shp::EnvelopedIsupEssential
    }

    /// Whether this node terminates Enveloped ISUP for the call; `None` if more digits must tell.
    pub(super) fn accepts_enveloping(&self) -> Option<bool> {
        let (host, request) =
            (self.turn.host, self.call.indicators.called_address.protocol_request);
        match host.terminates_enveloped_isup(&self.call.called) {
            None if self.call.destination == Destination::Incomplete => None,
            answer => Some(
                answer == Some(true)
                    && self.line().is_some() == (self.call.destination != Destination::Incomplete)
                    && host.mappings().is_some()
                    && iup::request_at_terminating_node(request)
                        == RequestHandling::EnvelopedIsupPreferred,
            ),
        }
    }

    fn is_at_boundary(&self) -> bool {
        let Destination::Route(route) = self.call.destination else { return false };
        self.turn.node.trunks.get(route.index()).is_some_and(|trunk| !trunk.route.enveloped_isup)
    }
}

impl AdmissionHandler for Circuit<'_> {
    fn essential(&self) -> bool {
        self.is_essential()
    }

    fn no_request(&self) -> bool {
        self.call.indicators.called_address.protocol_request == ProtocolRequest::NotRequested
    }

    fn transit(&self) -> bool {
        matches!(self.call.destination, Destination::Route(_))
    }

    fn at_boundary(&self) -> bool {
        self.is_at_boundary()
    }

    fn fatal_request(&self) -> bool {
        let request = self.call.indicators.called_address.protocol_request;
        let handling = if self.is_at_boundary() {
            iup::request_at_boundary_node(request)
        } else {
            iup::request_at_intermediate_node(request)
        };
        handling == RequestHandling::FailCall
    }

    fn incomplete(&self) -> bool {
        self.call.destination == Destination::Incomplete
    }

    fn r#final(&self) -> bool {
        self.call.is_final
    }

    fn blocked(&self) -> bool {
        self.is_blocked()
    }

    fn dpnss(&self) -> bool {
        self.call.indicators.service_handling == Shp::NodalEndToEndData
    }

    fn accepted(&self) -> bool {
        self.accepts_enveloping() == Some(true)
    }

    fn undecided(&self) -> bool {
        self.accepts_enveloping().is_none()
    }

    fn dpnss_usable(&self) -> bool {
        self.turn.node.options.enveloped_dpnss
            && self.call.indicators.call_path == CallPath::DigitalPathEssential
    }

    fn spare(&self) -> bool {
        self.call.destination == Destination::Spare
    }

    fn platform(&self) -> bool {
        self.call.destination == Destination::Platform
    }

    fn operator(&self) -> bool {
        self.call.indicators.service_handling == Shp::RequestService
    }

    fn basic(&self) -> bool {
        matches!(self.call.indicators.service_handling, Shp::BasicTelephony | Shp::Isdn)
    }

    fn withdraw_request(&mut self) {
        self.call.indicators.called_address.protocol_request = ProtocolRequest::NotRequested;
    }

    fn go_on_plain(&mut self) {
        Instance::<Admission>::decide(machine::Input::event(AdmissionEvent::Plain), self);
    }

    fn offer(&mut self) {
        self.offer_to_host(Offer::Basic);
    }

    fn pass_through(&mut self) {
        let machine = Instance::new(self.call.id.owner());
        self.admit(Protocol::Transit { machine, other: None, at_boundary: self.is_at_boundary() });
    }

    fn use_isup(&mut self) {
        let machine = Instance::new(self.call.id.owner());
        self.admit(Protocol::Isup { machine, iam: None, sgm: None, negotiations: 0 });
    }

    fn use_dpnss(&mut self) {
        let machine = Instance::new(self.call.id.owner());
        let qualifier = ContentQualifier::DpnssVirtualCall;
        self.admit(Protocol::Dpnss { machine, isrm: None, qualifier });
    }

    fn use_platform(&mut self) {
        self.admit(Protocol::Platform { machine: Instance::new(self.call.id.owner()) });
    }

    fn use_operator(&mut self) {
        self.admit(Protocol::Operator { machine: Instance::new(self.call.id.owner()), service: 0 });
    }
}
