//! The stages of a basic call, as the host reports them.

use std::time::Instant;

use ringback_protocols::dss1::q931::CauseValue;
use ringback_protocols::interworking::basic_call::{self, Failure};
use ringback_protocols::interworking::completion::{CallCompletion, CallCompletionHandler};
use ringback_protocols::interworking::words::{Occurrence, Word};
use ringback_runtime::driver::{Context, Instance};
use ringback_runtime::machine::Input;
use serde::{Deserialize, Serialize};

use super::port::{Call, Phase, Side};
use super::{Additions, Exchange, PortId, RequestId};
use crate::{CallInfo, Clock, Error};

/// The host's own name for a call through the exchange, from its arrival to its end.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct CallId(pub u64);

/// Whether a call may go on.
///
/// A verdict that a later version adds is given only at a port whose options ask for it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[must_use]
pub enum Verdict {
    /// It may. The additions are for the message that sets it up onwards.
    Proceed(Additions),
    /// Clear it towards the caller. The services have forgotten it.
    Refuse {
        /// The cause to give.
        cause: CauseValue,
        /// For the clearing message.
        additions: Additions,
    },
    /// On arrival, at a port with path reservation: the call is the path of this request. Do not
    /// route it until a [`PathOrder`](super::PathOrder) says so.
    Hold(RequestId),
    /// On routing, at a port with path reservation: send no SETUP, but connect the call to the path
    /// that is reserved for it. From now on, that is the call's called side.
    Join {
        /// Whose path it is.
        request: RequestId,
        /// For a FACILITY message on the path.
        additions: Additions,
    },
}

/// News from the called side of a call.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Progress<'a> {
    /// A whole Q.931 message, or an ISUP message from its circuit code on.
    Message(&'a [u8]),
    /// The user is being alerted, on a line that sends no such message.
    Alerting,
    /// The user has answered, likewise.
    Answered,
    /// The call has failed or been cleared there, without a message.
    Cleared(CauseValue),
}

impl Progress<'_> {
    /// Whether user B was found busy (EN 300 359-1 8.1.1).
    pub(crate) fn is_busy(self) -> bool {
        matches!(self, Self::Cleared(cause) if basic_call::failure(cause) == Failure::Busy)
    }
}

impl Exchange {
    /// A SETUP or IAM has come in. Report every call, also those without a called number yet: the
    /// services count an access's busy channels from them.
    ///
    /// Then route the call by [`call_info`](Self::call_info), which for a recall holds the details
    /// of the original call.
    pub fn call_arrived(
        &mut self,
        now: Instant,
        id: CallId,
        from: PortId,
        setup: &[u8],
    ) -> Result<Verdict, Error> {
        if self.calls.contains_key(&id) {
            return Err(Error::DuplicateCall);
        }
        let mut call = Call {
            id,
            info: CallInfo::default(),
            from,
            to: None,
            phase: Phase::SettingUp,
            is_completion: false,
            request: None,
            has_response: false,
            was_refused_outright: false,
            cause: None,
        };
        let reply =
            self.at_port(now, from, |port, core| port.call_arrived(core, &mut call, setup))??;
        if let Some(cause) = reply.refusal {
            return Ok(Verdict::Refuse { cause, additions: reply.additions });
        }
        if reply.said == Some(Word::Call) {
            call.is_completion = true;
            call.request =
                call.request.or_else(|| self.core.requests.completed_by(&call.info, from));
            self.notify_request(call.request, Occurrence::CallMade);
        }
        self.calls.insert(id, call);
        Ok(reply.path.map_or(Verdict::Proceed(Additions::default()), Verdict::Hold))
    }

    /// The details of a call in progress.
    pub fn call_info(&self, id: CallId) -> Option<&CallInfo> {
        self.calls.get(&id).map(|call| &call.info)
    }

    /// The same, to put in what the host knows better: digits that came later, or the calling
    /// number after screening, and whether it is restricted. This is what is retained if the call fails.
    pub fn call_info_mut(&mut self, id: CallId) -> Option<&mut CallInfo> {
        self.calls.get_mut(&id).map(|call| &mut call.info)
    }

    /// Whether the call is marked as the completion of a request. A CCNR call may not be deflected
    /// before it alerts (EN 300 356-20 8.10.2.2).
    pub fn is_completion(&self, id: CallId) -> bool {
        self.calls.get(&id).is_some_and(|call| call.is_completion)
    }

    /// The host is about to offer the call at the port `to`.
    pub fn call_routed(&mut self, now: Instant, id: CallId, to: PortId) -> Result<Verdict, Error> {
        self.check(to)?;
        let mut call = self.take_call(now, id, |call| call.to.is_none())?;
        if call.is_completion && call.request.is_none() {
            // The host may have amended the called number since the call arrived.
            call.request = self.core.requests.completed_by(&call.info, call.from);
            self.notify_request(call.request, Occurrence::CallMade);
        }
        let ports = [call.from, to];
        let word = call.is_completion.then(|| self.interwork(ports, Side::A, Word::Call).0);
        let reply = self.ports[to.index()].call_routed(&mut self.core, &call, word);
        if let Some(cause) = reply.refusal {
            let additions = self.advance(call, to, Some(Progress::Cleared(cause)), reply.said);
            return Ok(Verdict::Refuse { cause, additions });
        }
        call.to = Some(to);
        self.calls.insert(id, call);
        self.settle();
        Ok(match reply.path {
            Some(request) => Verdict::Join { request, additions: reply.additions },
            None => Verdict::Proceed(reply.additions),
        })
    }

    /// The called side has sent a message, or got further without one. On a bus, report only what
    /// decides the call. The additions are for the message that passes this on to the caller.
    ///
    /// A clearing ends the call. If the host ends it on any other message, or after an error here,
    /// it must report [`call_ended`](Self::call_ended), or the channels stay busy.
    pub fn call_progressed(
        &mut self,
        now: Instant,
        id: CallId,
        progress: Progress,
    ) -> Result<Additions, Error> {
        let call = self.calls.get_mut(&id).ok_or(Error::UnknownCall)?;
        let to = call.to.ok_or(Error::UnknownCall)?;
        let (progress, message) = match progress {
            Progress::Message(octets) => {
                (self.ports[to.index()].read_progress(call, octets)?, Some(octets))
            }
            other => (Some(other), None),
        };
        let call = self.take_call(now, id, |_| true)?;
        let said = self.ports[to.index()].call_progressed(&mut self.core, &call, progress, message);
        Ok(self.advance(call, to, progress, said))
    }

    /// The host is diverting the call from user B, before or after routing it there. It goes on as
    /// an ordinary call, to be routed anew, and a request that it was to complete ends.
    pub fn call_forwarded(&mut self, now: Instant, id: CallId) -> Result<(), Error> {
        let mut call = self.take_call(now, id, |call| call.phase != Phase::Answered)?;
        self.notify_request(call.request.take(), Occurrence::CallForwarded);
        if let Some(to) = call.to.take() {
            self.ports[to.index()].call_left(&mut self.core, &call, Side::B);
        }
        self.calls.insert(
            id,
            Call { is_completion: false, has_response: false, phase: Phase::SettingUp, ..call },
        );
        self.settle();
        Ok(())
    }

    /// The caller has cleared the call, or the host has given it up.
    pub fn call_ended(&mut self, now: Instant, id: CallId) -> Result<(), Error> {
        let call = self.take_call(now, id, |_| true)?;
        self.notify_request(call.request, failure(&call, false));
        self.release(&call);
        Ok(())
    }

    fn take_call(
        &mut self,
        now: Instant,
        id: CallId,
        is_due: fn(&Call) -> bool,
    ) -> Result<Call, Error> {
        self.core.clock.advance(now);
        let is_due = self.calls.get(&id).is_some_and(is_due);
        is_due.then(|| self.calls.remove(&id)).flatten().ok_or(Error::UnknownCall)
    }

    /// The request learns of the progress first, so that user A is offered a new one only if the
    /// old one is over.
    fn advance(
        &mut self,
        mut call: Call,
        to: PortId,
        progress: Option<Progress>,
        said: Option<Word>,
    ) -> Additions {
        let occasion = progress.and_then(|progress| call.occasion(progress));
        match (progress, call.phase) {
            (Some(Progress::Alerting), Phase::SettingUp) => {
                call.phase = Phase::Alerting;
                self.notify_request(call.request, Occurrence::CallAlerting);
            }
            (Some(Progress::Answered), Phase::SettingUp | Phase::Alerting) => {
                call.phase = Phase::Answered;
                self.notify_request(call.request.take(), Occurrence::CallAnswered);
                self.ports[call.from.index()].call_answered(&mut self.core, &call);
            }
            (Some(cleared @ Progress::Cleared(cause)), _) => {
                call.cause = Some(cause);
                self.notify_request(call.request, failure(&call, cleared.is_busy()));
            }
            _ => {}
        }
        let mut conclusion = Conclusion { clock: &mut self.core.clock, call: &call, said: None };
        if let Some(input) = occasion.and_then(Input::<CallCompletion>::shared) {
            Instance::decide(input, &mut conclusion);
        }
        let said = said.filter(|_| call.phase != Phase::Answered);
        let words = said.into_iter().chain(conclusion.said);
        let mut replies = words.map(|said| {
            let (heard, _) = self.interwork([call.from, to], Side::B, said);
            self.ports[call.from.index()].call_heard(&mut self.core, &call, heard)
        });
        let additions = replies.find(|additions| !additions.is_empty());
        if call.cause.is_some() {
            self.release(&call);
        } else {
            self.calls.insert(call.id, call);
            self.settle();
        }
        additions.unwrap_or_default()
    }

    fn release(&mut self, call: &Call) {
        for (port, side) in [(Some(call.from), Side::A), (call.to, Side::B)] {
            if let Some(port) = port {
                self.ports[port.index()].call_left(&mut self.core, call, side);
            }
        }
        self.settle();
    }
}

fn failure(call: &Call, is_busy: bool) -> Occurrence {
    match call.phase {
        Phase::Alerting => Occurrence::CallUnanswered,
        _ if is_busy => Occurrence::CallBusy,
        _ => Occurrence::CallFailed,
    }
}

/// What the exchange itself has to tell user A's side about a call.
struct Conclusion<'c> {
    clock: &'c mut Clock,
    call: &'c Call,
    said: Option<Word>,
}

impl Context<CallCompletion> for Conclusion<'_> {
    type Time = Instant;

    fn clock(&mut self) -> &mut Clock {
        self.clock
    }

    fn tell(&mut self, word: Word) {
        self.said = Some(word);
    }
}

impl CallCompletionHandler for Conclusion<'_> {
    fn completion(&self) -> bool {
        self.call.is_completion
    }

    fn alerted(&self) -> bool {
        self.call.phase != Phase::SettingUp
    }
}
