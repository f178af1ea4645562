//! Enveloped DPNSS.

use ringback_protocols::iup::dpnss;
use ringback_protocols::iup::dpnss_signals::{Calls, Dpnss};
use ringback_protocols::iup::enveloped_dpnss::EnvelopedDpnssHandler;
use ringback_protocols::iup::messages::{
    CallPath, CallType, ContentQualifier, Message, Need, Reason, ServiceHandlingProtocol,
};
use ringback_protocols::iup::release_reasons;
use ringback_protocols::iup::signals::{Signal, ToCarry};
use ringback_runtime::driver::Instance;
use ringback_runtime::layout::Carried;

use super::circuit::{CallData, Circuit, Input, Protocol, User};
use super::messages::national;
use super::node::Task;
use super::{Call, Caller, DpnssMessage, Notice, Offer, Turn};
use crate::Number;

/// The OLI or CLI, if it is a number that can be called.
pub(super) fn line(message: &dpnss::Message) -> Option<Number> {
    Dpnss::line(message)?.parse().ok().filter(|number| national(*number).is_ok())
}

pub(super) fn need<'m>(message: &'m dpnss::Message<'m>) -> Message<'m> {
    Message::Need(Need { qualifier: ContentQualifier::NoInformation, data: Carried::new(message) })
}

pub(super) fn word_for(message: &dpnss::Message) -> Signal {
    ToCarry::recognise(message).unwrap_or(Signal::SendNeed)
}

/// A call for a service of the host's is a real one.
fn kind_of_call(isrm: &dpnss::Message) -> ContentQualifier {
    Calls::recognise(isrm).unwrap_or(ContentQualifier::DpnssRealCall)
}

impl CallData {
    /// Makes an outgoing call a bearer for `isrm` (5.2.1.1).
    pub(super) fn carry(&mut self, isrm: Option<DpnssMessage>, qualifier: ContentQualifier) {
        self.indicators.service_handling = ServiceHandlingProtocol::NodalEndToEndData;
        self.indicators.call_type = CallType::PublicNetworkDpnssCall;
        self.indicators.call_path = CallPath::DigitalPathEssential;
        self.protocol =
            Protocol::Dpnss { machine: Instance::new(self.id.owner()), isrm, qualifier };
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
        let called = called.ok_or(Reason::NumberUnobtainable);
        match called.and_then(|called| self.seize(called.digits())) {
            Ok(mut data) => {
                data.address(caller);
                data.carry(DpnssMessage::new(isrm).ok(), kind_of_call(isrm));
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

    /// Sends a service's message. A CRM also releases the call, for the reason that `map` gives.
    pub(super) fn send_dpnss(
        &mut self,
        call: Call,
        message: &dpnss::Message,
        map: fn(dpnss::ClearingCause) -> Reason,
    ) {
        self.with_call(call, Input::Iup(need(message)), |circuit| {
            circuit.reason = Dpnss::cause(message).map_or(circuit.reason, map);
            circuit.signal(word_for(message));
        });
    }
}

impl EnvelopedDpnssHandler for Circuit<'_> {
    fn wants_identity(&self) -> bool {
        self.turn.node.options.ask_calling_line && self.call.calling_line.is_none()
    }

    fn need_available(&self) -> bool {
        let aci = self.message().and_then(|message| message.as_aci());
        aci.and_then(|aci| aci.contained.as_called_line_and_category())
            .is_some_and(|called| called.need_available)
    }

    fn known_service(&self) -> bool {
        self.dpnss_message().is_some_and(|isrm| Calls::recognise(&isrm).is_some())
    }

    fn host_service(&self) -> bool {
        self.line().is_some_and(|line| self.turn.host.takes_dpnss(line))
    }

    fn virtual_call(&self) -> bool {
        self.qualifier() == Some(ContentQualifier::DpnssVirtualCall)
    }

    fn blocked(&self) -> bool {
        self.is_blocked()
    }

    fn refuse(&mut self) {
        self.is_refused = true;
    }

    fn keep_identity(&mut self) {
        self.call.calling_line = self.answered_identity();
        self.call.asked = None;
    }

    fn offer(&mut self) {
        self.take_isrm();
        self.offer_to_host(Offer::Dpnss);
    }

    fn hand_to_service(&mut self) {
        let (call, to) = (self.call.id, self.call.destination);
        let task = self.take_isrm().map(|isrm| Task::Request { call, to, isrm });
        self.turn.node.tasks.extend(task);
    }

    fn deliver(&mut self) {
        let Some(Ok(message)) = self.dpnss_message().as_ref().map(DpnssMessage::new) else {
            return;
        };
        if let Some(cause) = Dpnss::cause(&message.get()) {
            self.reason = match self.call.user {
                User::Control(_) => release_reasons::voice_messaging(cause),
                _ => release_reasons::ring_back_when_free(cause),
            };
        }
        match self.call.user {
            User::Nobody => self.report(Notice::Dpnss { call: self.call.id, message }),
            _ => self.tell_service(Ok(message)),
        }
    }

    fn report_clearing(&mut self) {
        self.tell_service(DpnssMessage::new(&Dpnss::crm_ct()).map_err(|_| self.reason));
    }

    fn report_failure(&mut self) {
        self.tell_service(Err(self.reason));
    }

    fn qualifier(&self) -> Option<ContentQualifier> {
        let Protocol::Dpnss { qualifier, .. } = self.call.protocol else { return None };
        Some(qualifier)
    }

    fn carried(&self) -> Option<Carried<'_, dpnss::Message<'_>>> {
        Some(self.message()?.as_need()?.data)
    }

    fn isrm(&self) -> Option<Carried<'_, dpnss::Message<'_>>> {
        let Protocol::Dpnss { isrm, .. } = &self.call.protocol else { return None };
        isrm.as_ref().map(|isrm| Carried::from_octets(isrm.octets()))
    }
}

impl Circuit<'_> {
    fn dpnss_message(&self) -> Option<dpnss::Message<'_>> {
        self.carried()?.get().ok()
    }

    fn take_isrm(&mut self) -> Option<DpnssMessage> {
        let isrm = DpnssMessage::new(&self.dpnss_message()?).ok()?;
        if let Protocol::Dpnss { qualifier, .. } = &mut self.call.protocol {
            *qualifier = kind_of_call(&isrm.get());
        }
        Some(isrm)
    }

    fn tell_service(&mut self, heard: Result<DpnssMessage, Reason>) {
        let (user, call) = (self.call.user, Some(self.call.id));
        self.turn.node.tasks.push_back(Task::Reply { user, call, heard });
    }
}
