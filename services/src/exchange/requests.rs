//! The requests of an exchange, and the words that pass between their legs.

use std::cmp::Reverse;
use std::collections::{HashMap, VecDeque};
use std::ops::{Index, IndexMut};

use ringback_protocols::interworking::words::{Detail, Occurrence, Word};
use ringback_runtime::driver::Owner;

use super::awaited::Awaited;
use super::port::Side;
use super::{Exchange, Notice, PortId};
use crate::{CallInfo, Service};

/// A request's identity within one exchange. A later request has a greater one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct RequestId(u64);

impl From<RequestId> for u64 {
    fn from(id: RequestId) -> Self {
        id.0
    }
}

impl RequestId {
    /// The request whose leg owns a timer.
    pub(crate) fn owning(owner: Owner) -> Self {
        Self(owner.key)
    }
}

/// What the two legs of a request share.
pub(crate) struct Request {
    pub(crate) service: Service,
    pub(crate) call: CallInfo,
    /// Every network that has been asked so far supports request retention.
    pub(crate) retention: bool,
    pub(super) ports: [Option<PortId>; 2],
    is_open: [bool; 2],
    is_accepted: bool,
}

impl Request {
    pub(crate) fn is_ccnr(&self) -> bool {
        self.service == Service::Ccnr
    }
}

#[derive(Default)]
pub(crate) struct Requests {
    all: HashMap<RequestId, Box<Request>>,
    opened: u64,
    awaited: Awaited,
    words: VecDeque<(RequestId, Side, Word)>,
    /// Those with a leg that has closed since the last input.
    closing: Vec<RequestId>,
}

impl Requests {
    pub(crate) fn len(&self) -> usize {
        self.all.len()
    }

    /// A new request, whose leg at `port` faces user A.
    pub(crate) fn open(
        &mut self,
        port: PortId,
        service: Service,
        call: CallInfo,
        retention: bool,
    ) -> RequestId {
        self.opened += 1;
        let (ports, is_open) = ([Some(port), None], [true, false]);
        let request = Request { service, call, retention, ports, is_open, is_accepted: false };
        self.all.insert(RequestId(self.opened), Box::new(request));
        RequestId(self.opened)
    }

    /// Opens the leg that faces user B.
    pub(super) fn join(&mut self, id: RequestId, port: Option<PortId>) {
        let request = &mut self[id];
        request.ports[Side::B as usize] = port;
        request.is_open[Side::B as usize] = port.is_some();
    }

    /// The other leg hears it when the speaker's transition is over.
    pub(crate) fn tell(&mut self, id: RequestId, speaker: Side, word: Word) {
        self.words.push_back((id, speaker, word));
    }

    /// The leg's machine is idle again. The request goes when both are.
    pub(crate) fn close(&mut self, id: RequestId, side: Side) {
        self[id].is_open[side as usize] = false;
        self.closing.push(id);
    }

    pub(crate) fn open_port(&self, id: RequestId, side: Side) -> Option<PortId> {
        let request = self.all.get(&id)?;
        request.ports[side as usize].filter(|_| request.is_open[side as usize])
    }

    fn set_awaited(&mut self, id: RequestId, is_awaited: bool) {
        if is_awaited {
            self.awaited.insert(id, &self.all[&id].call);
        } else {
            self.awaited.remove(id);
        }
    }

    /// The request that a marked call completes. Neither ISUP nor the T reference point names it.
    ///
    /// Among those with its called digits, one whose caller does not differ comes first, then one
    /// with its service and subaddress, then one from its port. The longest awaited breaks a tie.
    pub(super) fn completed_by(&self, call: &CallInfo, from: PortId) -> Option<RequestId> {
        let likeness = |id: RequestId| {
            let request = &self[id];
            let callers = request.call.calling.digits().zip(call.calling.digits());
            let is_same_caller = callers.map(|(a, b)| a == b);
            let is_same_port = request.ports[Side::A as usize] == Some(from);
            (is_same_caller != Some(false), request.call.has_same_destination(call), is_same_port)
        };
        let candidates = self.awaited.candidates(call);
        candidates.max_by_key(|&(place, id)| (likeness(id), Reverse(place))).map(|(_, id)| id)
    }
}

impl Index<RequestId> for Requests {
    type Output = Request;

    fn index(&self, id: RequestId) -> &Request {
        &self.all[&id]
    }
}

impl IndexMut<RequestId> for Requests {
    fn index_mut(&mut self, id: RequestId) -> &mut Request {
        self.all.get_mut(&id).expect("a request outlives its legs")
    }
}

impl Exchange {
    /// Passes on every word that has been said, and then frees the requests that are over.
    pub(super) fn settle(&mut self) {
        while let Some(relay) = self.core.relays.pop_front() {
            self.relay(relay);
        }
        while let Some((id, speaker, word)) = self.core.requests.words.pop_front() {
            self.pass(id, speaker, word);
        }
        let requests = &mut self.core.requests;
        while let Some(id) = requests.closing.pop() {
            if requests.all.get(&id).is_some_and(|request| request.is_open == [false; 2]) {
                requests.set_awaited(id, false);
                if requests.all.remove(&id).is_some_and(|request| request.is_accepted) {
                    self.core.notices.push_back(Notice::Ended { request: id });
                }
            }
        }
    }

    fn pass(&mut self, id: RequestId, speaker: Side, said: Word) {
        if Service::requested_by(said).is_some() {
            self.core.route_request(id, said);
        }
        let Some(listener) = self.core.requests.open_port(id, speaker.other()) else { return };
        let (heard, details) = match self.core.requests[id].ports {
            [Some(a), Some(b)] => self.interwork([a, b], speaker, said),
            _ => (said, None),
        };
        let request = &mut self.core.requests[id];
        if let Some(details) = details {
            request.call.keep_only(details);
            request.retention &= details.contains(&Detail::Retention);
        }
        request.service = Service::requested_by(heard).unwrap_or(request.service);
        match heard {
            Word::Accepted => {
                request.is_accepted = true;
                let (service, call) = (request.service, Box::new(request.call.clone()));
                self.core.notices.push_back(Notice::Accepted { request: id, service, call });
            }
            Word::RemoteUserFree => self.core.requests.set_awaited(id, true),
            Word::Suspend | Word::BusyAgain => self.core.requests.set_awaited(id, false),
            _ => {}
        }
        self.ports[listener.index()].hear(&mut self.core, id, speaker.other(), heard);
    }

    /// Tells both legs of a request what has become of its call.
    pub(super) fn notify_request(&mut self, request: Option<RequestId>, news: Occurrence) {
        let Some(id) = request.filter(|id| self.core.requests.all.contains_key(id)) else { return };
        if news == Occurrence::CallMade {
            self.core.requests.set_awaited(id, false);
        }
        for side in [Side::A, Side::B] {
            if let Some(port) = self.core.requests.open_port(id, side) {
                self.ports[port.index()].notify(&mut self.core, id, side, news);
            }
        }
        self.settle();
    }
}
