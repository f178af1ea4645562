//! Enveloped DPNSS, and the messages that the services put in it.

use ringback_protocols::iup::dpnss::{
    self, ClearingCause, Crm, GeneralString, Identifier, InformationString, LineControl, Parameter,
    Selection, Service, ServiceIndicator, ServiceRequest,
};
use ringback_protocols::iup::enveloped_dpnss::{
    EnvelopedDpnss, EnvelopedDpnssAction as Action, EnvelopedDpnssGuard as Guard,
    EnvelopedDpnssMessage as Sent,
};
use ringback_protocols::iup::messages::{
    Aci, CallPath, CallType, CalledLineAndCategory, ContentQualifier, Information, InformationKind,
    Message, Need, Reason, ServiceHandlingProtocol,
};
use ringback_protocols::iup::release_reasons;
use ringback_protocols::iup::signals::Signal;
use ringback_runtime::layout::{Carried, Digits, List};

use super::circuit::{CallData, Circuit, Input, Protocol, Rules, User};
use super::messages::national;
use super::node::Task;
use super::{Call, Caller, DpnssMessage, Notice, Offer, Turn, signal};
use crate::Number;
use crate::engine::{Effect, Instance};

const TELE: ServiceIndicator =
    ServiceIndicator { service: Service::Speech, detail: 0, data_format: None };

/// What an ISRM asks of the node's own services.
pub(super) enum Requested {
    RingBack(Identifier),
    Control(LineControl),
}

pub(super) fn requested(isrm: &dpnss::Message) -> Option<Requested> {
    use Identifier::*;

    strings(isrm).find(|string| match string {
        InformationString::VoiceMessaging(it) => Some(Requested::Control(it.control)),
        InformationString::General(it)
            if matches!(it.identifier, CbwfR | CbwfFn | CbwfCsui | CbwfCsud | CbwfC) =>
        {
            Some(Requested::RingBack(it.identifier))
        }
        _ => None,
    })
}

fn strings<'m>(message: &dpnss::Message<'m>) -> List<'m, InformationString<'m>> {
    match message {
        dpnss::Message::IsrmC(it) => it.selection.strings,
        dpnss::Message::Crm(it) => it.strings,
        dpnss::Message::EemC(it) => it.strings,
        _ => List::default(),
    }
}

fn find<'m>(message: &dpnss::Message<'m>, wanted: Identifier) -> Option<GeneralString<'m>> {
    strings(message).find(|it| it.as_general().filter(|it| it.identifier == wanted))
}

pub(super) fn has(message: &dpnss::Message, identifier: Identifier) -> bool {
    find(message, identifier).is_some()
}

/// The OLI or CLI, if it is a number that can be called.
pub(super) fn line(message: &dpnss::Message) -> Option<Number> {
    let number = find(message, Identifier::OliCli)?.parameters.iter().next()?.value.parse().ok();
    number.filter(|it| national(*it).is_ok())
}

pub(super) fn string(identifier: Identifier) -> InformationString<'static> {
    GeneralString { identifier, suffix: "", parameters: List::default() }.into()
}

/// Gives `build` these strings, and after them the OLI or CLI.
pub(super) fn with_strings<T>(
    identifiers: &[Identifier],
    line: Option<Number>,
    build: impl for<'s> FnOnce(List<'s, InformationString<'s>>) -> T,
) -> T {
    let parameters: Vec<_> = line.iter().map(|it| Parameter { value: it.digits() }).collect();
    let parameters = List::new(&parameters);
    let identity = GeneralString { identifier: Identifier::OliCli, suffix: "", parameters };
    let strings = identifiers.iter().map(|it| string(*it)).chain(line.map(|_| identity.into()));
    build(List::new(&strings.collect::<Vec<_>>()))
}

pub(super) fn isrm<'m>(strings: List<'m, InformationString<'m>>) -> dpnss::Message<'m> {
    let selection = Selection { strings, destination_address: Digits::default() };
    dpnss::Message::IsrmC(ServiceRequest { service_indicator: TELE, selection })
}

pub(super) fn need<'m>(message: &'m dpnss::Message<'m>) -> Message<'m> {
    Message::Need(Need { qualifier: ContentQualifier::NoInformation, data: Carried::new(message) })
}

impl CallData {
    /// Makes an outgoing call a bearer for `isrm` (5.2.1.1).
    pub(super) fn carry(&mut self, isrm: Option<DpnssMessage>, is_real: bool) {
        self.indicators.service_handling = ServiceHandlingProtocol::NodalEndToEndData;
        self.indicators.call_type = CallType::PublicNetworkDpnssCall;
        self.indicators.call_path = CallPath::DigitalPathEssential;
        self.protocol = Protocol::Dpnss { machine: Instance::new(self.id.owner()), isrm, is_real };
    }
}

impl Turn<'_> {
    /// Makes a bearer call for a service. If there is no circuit, `user` hears so in its turn.
    pub(super) fn send_isrm(
        &mut self,
        user: User,
        called: Option<Number>,
        caller: Option<Caller>,
        isrm: &dpnss::Message,
    ) -> Option<Call> {
        let seized =
            called.ok_or(Reason::NumberUnobtainable).and_then(|it| self.seize(it.digits()));
        match seized {
            Ok(mut data) => {
                data.address(caller);
                data.carry(DpnssMessage::new(isrm).ok(), is_real(isrm));
                data.user = user;
                let call = data.id;
                self.run_call(data, Input::None, |circuit| circuit.signal(Signal::Setup));
                Some(call)
            }
            Err(reason) => {
                self.node.tasks.push_back(Task::Reply { user, call: None, heard: Err(reason) });
                None
            }
        }
    }

    pub(super) fn send_dpnss(&mut self, call: Call, message: &dpnss::Message, reason: Reason) {
        self.with_call(call, Input::Iup(need(message)), |circuit| {
            circuit.reason = reason;
            circuit.signal(signal::to_carry(message));
        });
    }
}

/// Whether the call is for a user to talk on, and not for signalling alone (5.3.1).
fn is_real(isrm: &dpnss::Message) -> bool {
    match requested(isrm) {
        Some(Requested::RingBack(step)) => {
            matches!(step, Identifier::CbwfCsui | Identifier::CbwfCsud)
        }
        Some(Requested::Control(_)) => false,
        None => true,
    }
}

impl Rules for EnvelopedDpnss {
    fn holds(on: &Circuit, guard: Guard) -> bool {
        match guard {
            Guard::WantsIdentity => {
                on.turn.node.options.ask_calling_line && on.call.calling_line.is_none()
            }
            Guard::NeedAvailable => (on.message().and_then(|it| it.as_aci()))
                .and_then(|it| it.contained.as_called_line_and_category())
                .is_some_and(|it| it.need_available),
            Guard::KnownService => on.carried().is_some_and(|it| requested(&it).is_some()),
            Guard::HostService => on.line().is_some_and(|line| on.turn.host.takes_dpnss(line)),
            Guard::VirtualCall => {
                matches!(on.call.protocol, Protocol::Dpnss { is_real: false, .. })
            }
            Guard::Blocked => on.is_blocked(),
        }
    }

    fn apply(on: &mut Circuit, effect: Effect<Self>) {
        let (call, user) = (on.call.id, on.call.user);
        let crm =
            |clearing_cause| dpnss::Message::Crm(Crm { clearing_cause, strings: List::default() });
        match effect {
            Effect::Tell(word) => on.tell(word),
            Effect::Send(Sent::Aci7) => on.ask(InformationKind::CallingLine),
            Effect::Send(Sent::Aci8) => {
                // The called line is left out, as its user may not want it known.
                let body = CalledLineAndCategory { need_available: true, ..Default::default() };
                let contained = Information::CalledLineAndCategory(body);
                on.send(Message::Aci(Aci { requested: InformationKind::None, contained }));
            }
            Effect::Send(Sent::NeedIsrm) => {
                if let Protocol::Dpnss { isrm, .. } = &mut on.call.protocol
                    && let Some(isrm) = isrm.take()
                {
                    on.send_need(&isrm.get());
                }
            }
            Effect::Send(Sent::Need) => on.carried().iter().for_each(|it| on.send_need(it)),
            Effect::Send(Sent::NeedCrmSu) => on.send_need(&crm(ClearingCause::Su)),
            Effect::Send(Sent::NeedCrmCt) => on.send_need(&crm(ClearingCause::Ct)),
            Effect::Send(Sent::NeedCrmBy) => on.send_need(&crm(ClearingCause::By)),
            Effect::Send(Sent::ClearServiceUnavailable) => on.clear(Reason::ServiceUnavailable),
            Effect::Send(Sent::ClearNetworkTermination) => on.clear(Reason::NetworkTermination),
            Effect::Send(Sent::ClearSubscriberEngaged) => on.clear(Reason::SubscriberEngaged),
            Effect::Do(Action::Refuse) => on.is_refused = true,
            Effect::Do(Action::KeepIdentity) => {
                on.call.calling_line = on.answered_identity();
                on.call.asked = None;
            }
            Effect::Do(Action::Offer) => {
                on.take_isrm();
                on.offer(Offer::Dpnss);
            }
            Effect::Do(Action::HandToService) => {
                let to = on.call.destination;
                let task = on.take_isrm().map(|isrm| Task::Request { call, to, isrm });
                on.turn.node.tasks.extend(task);
            }
            Effect::Do(Action::Deliver) => on.deliver_dpnss(),
            Effect::Do(Action::ReportClearing) => {
                let heard = DpnssMessage::new(&crm(ClearingCause::Ct)).map_err(|_| on.reason);
                on.turn.node.tasks.push_back(Task::Reply { user, call: Some(call), heard });
            }
            Effect::Do(Action::ReportFailure) => {
                let heard = Err(on.reason);
                on.turn.node.tasks.push_back(Task::Reply { user, call: Some(call), heard });
            }
        }
    }
}

impl<'c> Circuit<'c> {
    fn carried(&self) -> Option<dpnss::Message<'c>> {
        self.message()?.as_need()?.data.get().ok()
    }

    fn take_isrm(&mut self) -> Option<DpnssMessage> {
        let message = self.carried()?;
        if let Protocol::Dpnss { is_real: flag, .. } = &mut self.call.protocol {
            *flag = is_real(&message);
        }
        DpnssMessage::new(&message).ok()
    }

    fn send_need(&mut self, message: &dpnss::Message) {
        let qualifier = match self.call.protocol {
            Protocol::Dpnss { is_real: true, .. } => ContentQualifier::DpnssRealCall,
            _ => ContentQualifier::DpnssVirtualCall,
        };
        self.send(Message::Need(Need { qualifier, data: Carried::new(message) }));
    }

    fn deliver_dpnss(&mut self) {
        let Some(Ok(message)) = self.carried().as_ref().map(DpnssMessage::new) else { return };
        if let dpnss::Message::Crm(crm) = message.get() {
            self.reason = match self.call.user {
                User::Control(_) => release_reasons::voice_messaging(crm.clearing_cause),
                _ => release_reasons::ring_back_when_free(crm.clearing_cause),
            };
        }
        let call = self.call.id;
        match self.call.user {
            User::Nobody => self.report(Notice::Dpnss { call, message }),
            user => {
                let task = Task::Reply { user, call: Some(call), heard: Ok(message) };
                self.turn.node.tasks.push_back(task);
            }
        }
    }
}
