//! The bearer call, and the admission of an incoming one.

use ringback_protocols::iup::bearer::{
    Admission, AdmissionAction, AdmissionEvent, AdmissionGuard, AdmissionMessage, Bearer,
    BearerAction as Action, BearerGuard as Guard, BearerMessage as Sent,
};
use ringback_protocols::iup::messages::{
    self as iup, Aci, Acm, Ans, CallPath, Cna, Confusion, Information, InformationKind,
    InitialAddress, LineInformation, LineWithMarks, Message, ProtocolRequest, Reason, Rel,
    RequestHandling, Sad, ServiceHandlingProtocol as Shp, SetUpInformation, SubsequentAddress,
    TypeOfAnswer,
};
use ringback_protocols::iup::signals::Signal;
use ringback_runtime::layout::Digits;
use ringback_runtime::machine::Trigger;

use super::circuit::{Circuit, Input, Protocol, Rules};
use super::messages::Identity;
use super::{Destination, IupMessage, Notice, Offer};
use crate::Capacity;
use crate::engine::{Effect, Instance};

pub(super) const CONFUSION: Message = Message::Confusion(Confusion { qualifier: 0 });

impl Rules for Bearer {
    fn holds(on: &Circuit, guard: Guard) -> bool {
        let (call, node) = (&*on.call, &*on.turn.node);
        match guard {
            Guard::Overloaded => node.held.calls > node.options.max_calls,
            Guard::Final => call.is_final,
            Guard::DigitsDue => call.digits_wanted.is_some_and(|wanted| {
                call.is_final || call.called.len() - call.digits_sent >= wanted.max(1)
            }),
            Guard::DigitsAsked => call.digits_wanted.is_some(),
            Guard::Collecting => !call.is_hosted && matches!(call.protocol, Protocol::None),
            Guard::HasInformation => on.information(&Identity::default()).is_some(),
            Guard::Translated => on.translated_address().is_some_and(|it| !it.is_empty()),
        }
    }

    fn apply(on: &mut Circuit, effect: Effect<Self>) {
        let call = on.call.id;
        match effect {
            Effect::Tell(word) => on.deferred.push(word),
            Effect::Send(message) => on.send_for_bearer(message),
            Effect::Do(Action::ReportOverload) => {
                on.turn.node.notify(Notice::Overloaded(Capacity::Calls))
            }
            Effect::Do(Action::ReportAlerting) => on.report(Notice::Alerting { call }),
            Effect::Do(Action::ReportAnswer) => on.report(Notice::Answered { call }),
            Effect::Do(Action::SuggestNewAttempt) => {
                let called = on.translated_address().and_then(|it| it.to_string().parse().ok());
                on.report(Notice::TryAgain { call, called });
            }
            Effect::Do(Action::ReportMessage) => {
                let marked = on.message().map(|it| on.with_blocking_indicator(it));
                if let Some(Ok(message)) = marked.as_ref().map(IupMessage::new) {
                    if matches!(message.get(), Message::Aci(_) | Message::Confusion(_)) {
                        on.call.asked = None;
                    }
                    on.report(Notice::Message { call, message });
                }
            }
            Effect::Do(Action::ReportFault) => {
                if let Input::Faulty(error) = on.input {
                    on.turn.node.notify(Notice::Fault { call, error });
                }
            }
        }
    }
}

impl Circuit<'_> {
    fn send_for_bearer(&mut self, message: Sent) {
        let (called, caller) = (self.call.called, self.call.calling_line);
        let cna = |reason| Message::Cna(Cna { reason });
        let rel = |reason| Message::Rel(Rel { reason: Some(reason) });
        let identity = self.asked_identity().unwrap_or_default();
        let message = match message {
            Sent::Iam | Sent::Ifam => {
                self.call.digits_sent = called.len();
                let mut address = InitialAddress {
                    calling_line: caller.as_ref().map(Identity::get),
                    ..self.call.indicators
                };
                address.called_address.digits = Digits::new(&called);
                if message == Sent::Iam { Message::Iam(address) } else { Message::Ifam(address) }
            }
            Sent::Sam | Sent::Fam => {
                let digits = Digits::new(&called[self.call.digits_sent..]);
                self.call.digits_sent = called.len();
                // Only SAD stands for more than one message.
                self.call.digits_wanted.take_if(|wanted| *wanted > 0 || message == Sent::Fam);
                let address = SubsequentAddress { digits };
                if message == Sent::Sam { Message::Sam(address) } else { Message::Fam(address) }
            }
            Sent::Sad => {
                self.call.digits_wanted = Some(0);
                Message::Sad(Sad)
            }
            Sent::Asui => Message::Asui(SetUpInformation::LineIdentity(identity.get())),
            Sent::Aci1 => Message::Aci(Aci {
                requested: InformationKind::None,
                contained: self.information(&identity).unwrap_or(Information::None),
            }),
            Sent::Acm => Message::Acm(Acm { charge: true, ..Acm::default() }),
            Sent::Ans => Message::Ans(Ans { type_of_answer: TypeOfAnswer::Chargeable }),
            Sent::Cna => cna(self.reason),
            Sent::CnaCongestion => cna(Reason::Congestion),
            Sent::CnaNetworkTermination => cna(Reason::NetworkTermination),
            Sent::Rel => rel(self.call.ended_for.unwrap_or(self.reason)),
            Sent::RelNetworkTermination => rel(Reason::NetworkTermination),
            Sent::Ccf => Message::Ccf,
            Sent::Confusion => CONFUSION,
            Sent::Other => {
                self.call.asked = self.requested().or(self.call.asked);
                return self.send_input();
            }
        };
        self.send(message);
    }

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

    /// Sends an ACI of type 7.
    pub(super) fn ask(&mut self, requested: InformationKind) {
        self.call.asked = Some(requested);
        self.send(Message::Aci(Aci { requested, contained: Information::None }));
    }

    /// What the ACI at hand asks for.
    pub(super) fn requested(&self) -> Option<InformationKind> {
        Some(self.message()?.as_aci()?.requested).filter(|it| *it != InformationKind::None)
    }

    /// The identity in the ACI at hand, if it is the one that was asked for.
    pub(super) fn answered_identity(&self) -> Option<Identity> {
        use InformationKind::{CallerIdentity, CallingLine};
        let contained = self.message()?.as_aci()?.contained;
        let kinds = [contained.kind(), self.call.asked?];
        // Either of these answers a request for the other (7.3.2.40).
        let are_alike = kinds.iter().all(|it| matches!(it, CallingLine | CallerIdentity));
        match contained {
            _ if kinds[0] != kinds[1] && !are_alike => None,
            Information::CallingLine(it)
            | Information::CallerIdentity(it)
            | Information::LastDivertingLine(it) => Some(Identity::new(it.line)),
            _ => None,
        }
    }

    fn asked_identity(&self) -> Option<Identity> {
        match self.requested() {
            Some(InformationKind::LastDivertingLine) => self.call.diverting_line,
            _ => self.call.calling_line,
        }
    }

    fn information<'i>(&self, identity: &'i Identity) -> Option<Information<'i>> {
        let line = LineInformation { operator_involved: false, line: identity.get() };
        match self.requested().filter(|_| self.call.is_outgoing)? {
            InformationKind::CallingLine => Some(Information::CallingLine(line)),
            InformationKind::CallerIdentity => Some(Information::CallerIdentity(line)),
            InformationKind::LastDivertingLine => Some(Information::LastDivertingLine(line)),
            _ => None,
        }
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
        self.decide::<Admission>(Trigger::Word(Signal::Address));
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
        self.turn.node.trunks.get(route.index()).is_some_and(|it| !it.route.enveloped_isup)
    }
}

impl Rules for Admission {
    fn holds(on: &Circuit, guard: AdmissionGuard) -> bool {
        use AdmissionGuard::*;

        let (destination, indicators) = (on.call.destination, &on.call.indicators);
        let (request, shp) =
            (indicators.called_address.protocol_request, indicators.service_handling);
        match guard {
            Essential => on.is_essential(),
            NoRequest => request == ProtocolRequest::NotRequested,
            Transit => matches!(destination, Destination::Route(_)),
            AtBoundary => on.is_at_boundary(),
            FatalRequest if on.is_at_boundary() => {
                iup::request_at_boundary_node(request) == RequestHandling::FailCall
            }
            FatalRequest => iup::request_at_intermediate_node(request) == RequestHandling::FailCall,
            Incomplete => destination == Destination::Incomplete,
            Final => on.call.is_final,
            Blocked => on.is_blocked(),
            Dpnss => shp == Shp::NodalEndToEndData,
            Accepted => on.accepts_enveloping() == Some(true),
            Undecided => on.accepts_enveloping().is_none(),
            DpnssUsable => {
                on.turn.node.options.enveloped_dpnss
                    && indicators.call_path == CallPath::DigitalPathEssential
            }
            Spare => destination == Destination::Spare,
            Platform => destination == Destination::Platform,
            Operator => shp == Shp::RequestService,
            Basic => matches!(shp, Shp::BasicTelephony | Shp::Isdn),
        }
    }

    fn apply(on: &mut Circuit, effect: Effect<Self>) {
        use {AdmissionAction as Action, AdmissionMessage as Sent};

        let owner = on.call.id.owner();
        match effect {
            Effect::Tell(word) => on.tell(word),
            Effect::Send(Sent::ClearServiceUnavailable) => on.clear(Reason::ServiceUnavailable),
            Effect::Send(Sent::ClearAddressIncomplete) => on.clear(Reason::AddressIncomplete),
            Effect::Send(Sent::ClearSubscriberEngaged) => on.clear(Reason::SubscriberEngaged),
            Effect::Send(Sent::ClearNumberUnobtainable) => on.clear(Reason::NumberUnobtainable),
            Effect::Do(Action::WithdrawRequest) => {
                on.call.indicators.called_address.protocol_request = ProtocolRequest::NotRequested
            }
            Effect::Do(Action::GoOnPlain) => {
                on.decide::<Self>(Trigger::Event(AdmissionEvent::Plain))
            }
            Effect::Do(Action::Offer) => on.offer(Offer::Basic),
            Effect::Do(Action::PassThrough) => {
                let (machine, at_boundary) = (Instance::new(owner), on.is_at_boundary());
                on.admit(Protocol::Transit { machine, other: None, at_boundary });
            }
            Effect::Do(Action::UseIsup) => on.admit(Protocol::Isup {
                machine: Instance::new(owner),
                iam: None,
                sgm: None,
                negotiations: 0,
            }),
            Effect::Do(Action::UseDpnss) => on.admit(Protocol::Dpnss {
                machine: Instance::new(owner),
                isrm: None,
                is_real: false,
            }),
            Effect::Do(Action::UsePlatform) => {
                on.admit(Protocol::Platform { machine: Instance::new(owner) })
            }
            Effect::Do(Action::UseOperator) => {
                on.admit(Protocol::Operator { machine: Instance::new(owner), service: 0 })
            }
        }
    }
}
