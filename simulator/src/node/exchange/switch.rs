//! Just enough basic call control: en-bloc set-up, alerting, answer, clearing and forwarding.

use std::time::{Duration, Instant};

use ringback_protocols::dss1::q931::{CauseValue, Message, MessageType};
use ringback_runtime::Decode;
use ringback_services::{Additions, CallId, Number, Party, Progress, Tei, Verdict};

use super::super::basic_call::{Primitive, Tag};
use super::super::{Io, q931};
use super::pinx::Path;
use super::{Exchange, Forwarding, Half, Interface};

/// How long a call may go without any answer on an access: twice T303.
const ACCESS_RESPONSE: Duration = Duration::from_secs(8);
/// The same on a trunk.
const TRUNK_RESPONSE: Duration = Duration::from_secs(20);
/// How long a call rings before it is forwarded on no reply.
const NO_REPLY: Duration = Duration::from_secs(15);
/// How long a call rings before it is cleared.
const RINGING: Duration = Duration::from_secs(180);
/// Fits a short call reference.
const TAGS: u64 = 126;

pub(super) struct Call {
    from: Half,
    /// On a bus, its TEI is the broadcast one.
    to: Option<Half>,
    /// The terminals that are alerting or have answered.
    responders: Vec<Tei>,
    /// How many on the called side have yet to respond.
    silent: usize,
    /// The first refusal for being busy, which counts if no terminal takes the call.
    busy: Option<(CauseValue, Vec<u8>)>,
    has_alerted: bool,
    is_answered: bool,
    is_forwarded: bool,
    pub(super) deadline: Option<Instant>,
}

impl Exchange {
    /// One message of a basic call has come.
    pub(super) fn switch(
        &mut self,
        half: Half,
        primitive: &Primitive,
        message: &[u8],
        io: &mut Io,
    ) {
        let is_at = |call: &Call| {
            call.from == half
                || call.to.is_some_and(|to| (to.port, to.tag) == (half.port, half.tag))
        };
        let found = self.calls.iter().find(|it| is_at(it.1)).map(|(id, it)| (*id, it.from == half));
        if let Some(next) = primitive.acknowledgement() {
            self.tell(half, &next, io);
        }
        match (found, primitive) {
            (None, Primitive::Setup(_)) if !half.tag.is_ours => self.arrive(half, message, io),
            (Some((id, true)), _) => {
                if let Some(cause) = primitive.clearing() {
                    self.clear_onwards(id, cause, io);
                    self.calls.remove(&id);
                    _ = self.services.call_ended(io.now, id);
                }
            }
            (Some((id, false)), _) => self.respond(id, half, primitive, message, io),
            (None, Primitive::Alerting | Primitive::Connect) => {
                self.tell(half, &Primitive::Disconnect(CauseValue::InvalidCallReference), io);
            }
            (None, _) => {}
        }
    }

    /// The call that has this half, and its other one.
    pub(super) fn other_half(&self, half: Half) -> Option<(CallId, Half)> {
        self.calls.iter().find_map(|(&id, call)| match (call.from, call.to?) {
            (own, other) | (other, own) if own == half => Some((id, other)),
            _ => None,
        })
    }

    /// Says whether it is a FACILITY message from the called side of a call, at a T reference point.
    pub(super) fn take_facility(&mut self, port: usize, octets: &[u8], io: &mut Io) -> bool {
        let is_at_t = matches!(self.ports[port].interface, Interface::T(_));
        let message = Message::decode(octets).ok();
        let message = message.filter(|it| is_at_t && it.message_type == MessageType::Facility);
        let Some(tag) = message.as_ref().and_then(q931::tag) else { return false };
        let half = Half { port, tei: Tei::default(), tag };
        let Some((&id, _)) = self.calls.iter().find(|it| it.1.to == Some(half)) else {
            return false;
        };
        self.services.call_progressed(io.now, id, Progress::Message(octets)).is_ok()
    }

    fn tell(&self, to: Half, primitive: &Primitive, io: &mut Io) {
        self.signal(to, primitive, &Additions::default(), false, io);
    }

    fn arrive(&mut self, from: Half, setup: &[u8], io: &mut Io) {
        self.made += 1;
        let id = CallId(self.made);
        match self.services.call_arrived(io.now, id, self.ids[from.port], setup) {
            Ok(Verdict::Hold(request)) => {
                _ = self.paths.insert(request, Path { half: from, held: Some(id) })
            }
            Ok(Verdict::Refuse { cause, additions }) => {
                return self.signal(from, &Primitive::Refuse(cause), &additions, false, io);
            }
            Ok(_) => {}
            Err(_) => return self.tell(from, &Primitive::Refuse(CauseValue::InvalidMessage), io),
        }
        let call = Call {
            from,
            to: None,
            responders: Vec::new(),
            silent: 0,
            busy: None,
            has_alerted: false,
            is_answered: false,
            is_forwarded: false,
            deadline: None,
        };
        self.calls.insert(id, call);
        let called = self.services.call_info(id).and_then(|it| it.called.number);
        match (&self.ports[from.port].interface, called) {
            (Interface::Access(_), None) => self.tell(from, &Primitive::DialTone, io),
            (Interface::Access(it), _) if it.barred => {
                self.give_up(id, CauseValue::CallRejected, io)
            }
            (_, None) => self.give_up(id, CauseValue::InvalidNumberFormat, io),
            (_, Some(called)) => {
                self.tell(from, &Primitive::Proceeding, io);
                if self.paths.values().all(|it| it.held != Some(id)) {
                    self.offer(id, &called, io);
                }
            }
        }
    }

    pub(super) fn offer(&mut self, id: CallId, called: &Number, io: &mut Io) {
        let from = self.calls[&id].from.port;
        let is_access = |port: usize| matches!(self.ports[port].interface, Interface::Access(_));
        let route = self.services.route(called).map(|it| it.index());
        let Some(port) = route.filter(|&port| port != from || is_access(port)) else {
            return self.give_up(id, CauseValue::UnallocatedNumber, io);
        };
        let is_access = is_access(port);
        if self.forward(id, port, Forwarding::Unconditional, io) {
            return;
        }
        let (path, additions) = match self.services.call_routed(io.now, id, self.ids[port]) {
            Ok(Verdict::Proceed(additions)) => (None, additions),
            Ok(Verdict::Join { request, additions }) => (self.paths.remove(&request), additions),
            Ok(Verdict::Refuse { cause, additions }) => {
                return self.clear_backwards(id, cause, &additions, io);
            }
            Ok(_) | Err(_) => {
                return self.give_up(id, CauseValue::TemporaryFailure, io);
            }
        };
        let mut info = self.services.call_info(id).cloned().unwrap_or_default();
        let is_within_network =
            matches!(self.ports[port].interface, Interface::Ss7(_) | Interface::Qsig(_))
                || self.ports[port].attachment.end != crate::link::End::FIRST;
        if info.restricted && !is_within_network {
            info.calling = Party::default();
        }
        let to = path.map_or_else(|| self.new_half(port), |it| it.half);
        match path {
            Some(_) => self.send_bare(to, MessageType::Facility, &additions, io),
            None => self.signal(to, &Primitive::Setup(Box::new(info)), &additions, false, io),
        }
        let Some(call) = self.calls.get_mut(&id) else { return };
        (call.to, call.busy, call.responders) = (Some(to), None, Vec::new());
        call.silent = self.ports[port].attachment.peers.len();
        call.deadline = Some(io.now + if is_access { ACCESS_RESPONSE } else { TRUNK_RESPONSE });
    }

    /// On a trunk, each end has the circuits of its own parity.
    pub(super) fn new_half(&mut self, port: usize) -> Half {
        self.made += 1;
        let attachment = &self.ports[port].attachment;
        let mut value = (self.made % TAGS) as u16 + 1;
        if matches!(self.ports[port].interface, Interface::Ss7(_)) {
            value = 2 * value + attachment.end.0 as u16;
        }
        let tei = if attachment.link.kind.is_bus { Tei::BROADCAST } else { Tei::default() };
        Half { port, tei, tag: Tag { value, is_ours: true } }
    }

    /// Diverts the call if the user at `port` has this kind of forwarding. Once is the limit.
    fn forward(&mut self, id: CallId, port: usize, when: Forwarding, io: &mut Io) -> bool {
        let forwarding = self.ports[port].forwarding.filter(|it| it.0 == when);
        let Some((_, number)) = forwarding.filter(|_| !self.calls[&id].is_forwarded) else {
            return false;
        };
        self.clear_onwards(id, CauseValue::NormalUnspecified, io);
        self.calls.entry(id).and_modify(|it| (it.to, it.is_forwarded) = (None, true));
        _ = self.services.call_forwarded(io.now, id);
        if let Some(info) = self.services.call_info_mut(id) {
            info.called = Party { number: Some(number), subaddress: None };
        }
        self.offer(id, &number, io);
        true
    }

    /// A message from the called side, where each terminal of a bus answers for itself.
    fn respond(
        &mut self,
        id: CallId,
        half: Half,
        primitive: &Primitive,
        message: &[u8],
        io: &mut Io,
    ) {
        let Some(call) = self.calls.get_mut(&id) else { return };
        let is_known = call.responders.contains(&half.tei);
        if call.is_answered && !is_known {
            return;
        } else if let Some(cause) = primitive.clearing() {
            call.responders.retain(|it| *it != half.tei);
            call.silent -= usize::from(!is_known && call.silent > 0);
            if cause == CauseValue::UserBusy {
                call.busy.get_or_insert((cause, message.to_vec()));
            }
            if call.responders.is_empty() && (call.silent == 0 || is_known) {
                let busy = call.busy.take().filter(|_| !is_known);
                let (cause, message) = busy.unwrap_or((cause, message.to_vec()));
                self.fail(id, cause, Progress::Message(&message), io);
            }
            return;
        } else if call.is_answered || !matches!(primitive, Primitive::Alerting | Primitive::Connect)
        {
            return;
        }
        let is_news = *primitive == Primitive::Connect || call.responders.is_empty();
        if !is_known {
            call.responders.push(half.tei);
        }
        if !is_news {
            return;
        }
        let (from, has_alerted) = (call.from, call.has_alerted);
        call.is_answered = *primitive == Primitive::Connect;
        call.has_alerted = true;
        let forwards =
            self.ports[half.port].forwarding.is_some_and(|it| it.0 == Forwarding::NoReply);
        let patience = if forwards && !call.is_forwarded { NO_REPLY } else { RINGING };
        call.deadline = (!call.is_answered).then(|| io.now + patience);
        if call.is_answered {
            let others = std::mem::replace(&mut call.responders, vec![half.tei]);
            for tei in others.into_iter().filter(|it| *it != half.tei) {
                self.tell(Half { tei, ..half }, &Primitive::Release, io);
            }
            self.tell(half, &Primitive::Connected, io);
        }
        let additions = self.services.call_progressed(io.now, id, Progress::Message(message));
        if !has_alerted || *primitive == Primitive::Connect {
            self.signal(from, primitive, &additions.unwrap_or_default(), has_alerted, io);
        }
    }

    /// The called side is out of the call.
    fn fail(&mut self, id: CallId, cause: CauseValue, progress: Progress, io: &mut Io) {
        let port = self.calls[&id].to.map(|to| to.port).filter(|_| cause == CauseValue::UserBusy);
        if !port.is_some_and(|port| self.forward(id, port, Forwarding::Busy, io)) {
            let additions = self.services.call_progressed(io.now, id, progress);
            self.clear_backwards(id, cause, &additions.unwrap_or_default(), io);
        }
    }

    pub(super) fn give_up(&mut self, id: CallId, cause: CauseValue, io: &mut Io) {
        self.clear_onwards(id, cause, io);
        self.clear_backwards(id, cause, &Additions::default(), io);
        _ = self.services.call_ended(io.now, id);
    }

    fn clear_backwards(
        &mut self,
        id: CallId,
        cause: CauseValue,
        additions: &Additions,
        io: &mut Io,
    ) {
        if let Some(call) = self.calls.remove(&id) {
            self.signal(call.from, &Primitive::Disconnect(cause), additions, false, io);
        }
    }

    fn clear_onwards(&self, id: CallId, cause: CauseValue, io: &mut Io) {
        let Call { to: Some(to), responders, silent, .. } = &self.calls[&id] else { return };
        if to.tei == Tei::BROADCAST {
            responders
                .iter()
                .for_each(|&tei| self.tell(Half { tei, ..*to }, &Primitive::Disconnect(cause), io));
        } else if *silent > 0 {
            self.tell(*to, &Primitive::Disconnect(cause), io);
        }
    }

    pub(super) fn give_up_calls_at(&mut self, port: usize, cause: CauseValue, io: &mut Io) {
        let is_at = |it: &Call| it.from.port == port || it.to.is_some_and(|to| to.port == port);
        let ids: Vec<_> = self.calls.iter().filter(|it| is_at(it.1)).map(|it| *it.0).collect();
        ids.into_iter().for_each(|id| self.give_up(id, cause, io));
    }

    pub(super) fn time_out_calls(&mut self, io: &mut Io) {
        let now = io.now;
        let is_due = |it: &Call| it.deadline.is_some_and(|deadline| deadline <= now);
        while let Some((&id, call)) = self.calls.iter_mut().find(|it| is_due(it.1)) {
            call.deadline = None;
            match (call.to, call.busy.take()) {
                (Some(to), _) if !call.responders.is_empty() => {
                    if !self.forward(id, to.port, Forwarding::NoReply, io) {
                        self.give_up(id, CauseValue::NoAnswer, io);
                    }
                }
                (_, Some((cause, message))) => {
                    self.fail(id, cause, Progress::Message(&message), io)
                }
                _ => {
                    let cause = CauseValue::NoUserResponding;
                    self.clear_onwards(id, cause, io);
                    self.fail(id, cause, Progress::Cleared(cause), io);
                }
            }
        }
    }
}
