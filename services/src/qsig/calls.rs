//! What basic calls and reserved paths carry. Their other components may be other services'.

use std::time::Instant;

use ringback_protocols::dss1::q931::Message;
use ringback_protocols::interworking::words::{Occurrence, Word};
use ringback_protocols::qsig::qsig_signals::Qsig as Signals;
use ringback_protocols::qsig::terminating::{CallAtQ, CallAtQHandler};
use ringback_protocols::qsig::transport::Apdu;
use ringback_runtime::Decode;
use ringback_runtime::driver::{Context, Instance};
use ringback_runtime::machine::Input;
use ringback_runtime::rose::Definition;
use ringback_runtime::signal::{Component, Invoke, Kind, Role};
use serde::{Deserialize, Serialize};

use super::QsigPort;
use super::apdu::{self, Outgoing};
use super::directory::Purpose;
use super::legs::{Leg, Path};
use crate::exchange::Core;
use crate::exchange::legs::Cause;
use crate::exchange::port::{Call, Reply, Side};
use crate::saved::plain;
use crate::{CallId, CallInfo, Clock, Error, Progress, RequestId, dss1};

/// A call that has come in for a request.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub(super) struct Marked {
    request: RequestId,
    /// Its ccRingout, which the request may not outlive.
    #[serde(with = "plain")]
    ringout: Option<Invoke>,
}

impl QsigPort {
    /// A SETUP has come. In transit, its Facility elements are the host's to pass on.
    pub(super) fn admit(&mut self, core: &mut Core, call: &mut Call, setup: &Message) -> Reply {
        call.info = CallInfo::from_elements(setup.elements);
        let mark = apdu::sound(setup).find_map(|component| match apdu::kind(component.content()) {
            Apdu::CcRingout => Some((component, Purpose::Ringout)),
            Apdu::CcPathReserve => Some((component, Purpose::Path)),
            _ => None,
        });
        let mark = mark.filter(|_| self.onward_link(core, &call.info).is_none());
        let Some((component, purpose)) = mark else { return Reply::default() };
        let Some(leg) = self.legs.find(purpose, &call.info) else {
            return self.unmatched(core, None, &component);
        };
        let leg = Leg { call_invoke: component.invoke(), ..leg };
        let cause = Cause::Signal(component.received().within(setup));
        let reply = self.step(core, leg, cause, Some(call.id)).unwrap_or_default();
        if reply.refusal.is_none() {
            call.request = reply.said.map(|_| leg.request);
            let marked = Marked { request: leg.request, ringout: reply.said.and(leg.call_invoke) };
            self.marked.insert(call.id, marked);
        }
        reply
    }

    pub(super) fn forget_call(&mut self, core: &mut Core, call: CallId) {
        let leg = self.marked.remove(&call).and_then(|marked| self.legs.get(marked.request));
        if let Some(leg) = leg.filter(|leg| leg.path == Some(Path::Held(call))) {
            self.legs.update(leg.request, |leg| leg.path = None);
            self.run(core, leg.request, Cause::Occurrence(Occurrence::PathCleared));
        }
    }

    /// Gives the held call, if it is now to be offered.
    pub(super) fn follow_path(
        &mut self,
        core: &mut Core,
        request: RequestId,
        progress: Progress,
    ) -> Result<Option<CallId>, Error> {
        let (progress, message) = match progress {
            Progress::Message(octets) => {
                Message::decode(octets).map(|message| (dss1::progress(&message), Some(message)))?
            }
            other => (Some(other), None),
        };
        let is_cleared = matches!(progress, Some(Progress::Cleared(_)));
        if is_cleared {
            self.legs.update(request, |leg| leg.path = None);
        }
        let offered = message.and_then(|message| self.take_from_call(core, request, &message));
        if is_cleared {
            self.run(core, request, Cause::Occurrence(Occurrence::PathCleared));
        }
        Ok(offered)
    }

    /// The components in a message of a request's path or call. Gives a held call that is rung out.
    pub(super) fn take_from_call(
        &mut self,
        core: &mut Core,
        request: RequestId,
        message: &Message,
    ) -> Option<CallId> {
        let mut offered = None;
        for component in apdu::sound(message) {
            let leg = self.legs.get(request)?;
            let signal = Cause::Signal(component.received().within(message));
            match (apdu::kind(component.content()), leg.path) {
                (Apdu::CcCancel | Apdu::CcSuspend, _) => _ = self.run(core, request, signal),
                (Apdu::CcRingout, Some(Path::Held(call))) => {
                    offered =
                        self.run(core, request, signal).and_then(|own| own.said).map(|_| call);
                    let ringout = offered.and(component.invoke());
                    self.marked.entry(call).and_modify(|marked| marked.ringout = ringout);
                }
                (Apdu::Answer, _) if leg.role.side() == Side::B => {
                    self.take_call_answer(core, leg, component);
                }
                _ => {}
            }
        }
        offered
    }

    /// Takes what has come back for the leg's ccPathReserve or ccRingout, and no other answer.
    fn take_call_answer(&mut self, core: &mut Core, leg: Leg, mut component: Component<Signals>) {
        let Some(invoke) = leg.call_invoke.filter(|own| component.answers(*own)) else { return };
        let is_taken = component.accept_as_answer(invoke).is_ok()
            && self.run(core, leg.request, Cause::Signal(component.received())).is_some();
        if !is_taken && component.header().kind != Kind::Result {
            self.run(core, leg.request, Cause::Occurrence(Occurrence::CallError));
        }
    }

    pub(super) fn decide(&self, core: &mut Core, call: &Call, input: Input<CallAtQ>) -> Reply {
        let ringout = self.marked.get(&call.id).and_then(|marked| marked.ringout);
        let mut stage = CallStage { clock: &mut core.clock, ringout, reply: Reply::default() };
        Instance::decide(input, &mut stage);
        stage.reply
    }
}

struct CallStage<'c> {
    clock: &'c mut Clock,
    ringout: Option<Invoke>,
    reply: Reply,
}

impl Context<CallAtQ> for CallStage<'_> {
    type Time = Instant;

    fn clock(&mut self) -> &mut Clock {
        self.clock
    }

    fn answer(&mut self, _: &[&'static Definition]) -> Option<Invoke> {
        self.ringout
    }

    fn send(&mut self, message: Vec<u8>, _: Role) {
        let message = Outgoing::new(&message, self.clock);
        self.reply.additions = message.map(|message| message.elements).unwrap_or_default();
    }

    fn tell(&mut self, word: Word) {
        self.reply.said = Some(word);
    }
}

impl CallAtQHandler for CallStage<'_> {
    fn rang_out(&self) -> bool {
        self.ringout.is_some()
    }
}
