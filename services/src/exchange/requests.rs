//! The requests of an exchange, and the words that pass between their legs.

use std::cmp::Reverse;
use std::collections::{HashMap, VecDeque};
use std::mem;
use std::ops::{Index, IndexMut};

use ringback_protocols::interworking::words::{Detail, Occurrence, Word};
use ringback_runtime::driver::Owner;
use serde::{Deserialize, Serialize};

use super::awaited::Awaited;
use super::port::{Port, Side};
use super::{Core, Exchange, MOST_REQUESTS, Notice, PortId};
use crate::counting::{Reading, Serials, Stopwatch};
use crate::saved::{ensure, plain, sorted};
use crate::{CallInfo, SaveError, Service};

/// A request's identity within one exchange. A later request has a greater one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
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
#[derive(Serialize, Deserialize)]
pub(crate) struct Request {
    pub(crate) service: Service,
    pub(crate) call: CallInfo,
    /// Every network that has been asked so far supports request retention.
    pub(crate) retention: bool,
    pub(super) ports: [Option<PortId>; 2],
    /// It is not saved, but [taken](Requests::reopen) from the restored ports.
    #[serde(skip)]
    is_open: [bool; 2],
    pub(super) is_accepted: bool,
    /// It stands for a request, and not only for a leg that is to refuse something else.
    is_genuine: bool,
    pub(super) made: Reading,
    /// The first word that has ended it.
    #[serde(with = "plain")]
    ending: Option<Word>,
}

impl Request {
    pub(crate) fn is_ccnr(&self) -> bool {
        self.service == Service::Ccnr
    }
}

#[derive(Default, Serialize, Deserialize)]
pub(crate) struct Requests {
    #[serde(with = "sorted")]
    pub(super) all: HashMap<RequestId, Box<Request>>,
    serials: Serials,
    #[serde(skip)]
    pub(super) stopwatch: Stopwatch,
    awaited: Awaited,
    #[serde(skip)]
    words: VecDeque<(RequestId, Side, Word)>,
    /// Those with a leg that has closed since the last input.
    #[serde(skip)]
    closing: Vec<RequestId>,
}

impl Requests {
    pub(crate) fn len(&self) -> usize {
        self.all.len()
    }

    pub(crate) fn get(&self, id: RequestId) -> Option<&Request> {
        self.all.get(&id).map(Box::as_ref)
    }

    /// Checks the restored requests against the legs that the restored `ports` hold, and marks
    /// those as open. Each leg has a request, and each request has one or two legs.
    pub(super) fn reopen(&mut self, ports: &[Box<dyn Port>]) -> Result<(), SaveError> {
        let mut legs = Vec::new();
        for (index, port) in ports.iter().enumerate() {
            port.check_restored(&mut |id, side| legs.push((id, side, PortId::new(index))))?;
        }
        legs.sort_unstable_by_key(|(id, ..)| *id);

        let mut with_legs = 0;
        for own_legs in legs.chunk_by(|first, second| first.0 == second.0) {
            let id = own_legs[0].0;
            let request = self.all.get_mut(&id).ok_or(SaveError::Inconsistent)?;
            ensure(self.serials.has_given(id.0))?;
            ensure(request.ports.iter().flatten().all(|port| port.index() < ports.len()))?;
            for &(_, side, port) in own_legs {
                ensure(request.ports[side as usize] == Some(port))?;
                ensure(!mem::replace(&mut request.is_open[side as usize], true))?;
            }
            with_legs += 1;
        }
        ensure(with_legs == self.len() && with_legs <= MOST_REQUESTS)?;
        ensure(self.awaited.requests().all(|id| self.all.contains_key(&id)))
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

impl Core {
    /// A new request, whose leg at `port` faces user A. Without a `service`, the leg is only there
    /// to refuse something that is no request.
    pub(crate) fn open_request(
        &mut self,
        port: PortId,
        service: Option<Service>,
        call: CallInfo,
        retention: bool,
    ) -> RequestId {
        let requests = &mut self.requests;
        let id = RequestId(requests.serials.next());
        self.counters.requests += u64::from(service.is_some());
        let request = Request {
            service: service.unwrap_or(Service::Ccbs),
            call,
            retention,
            ports: [Some(port), None],
            is_open: [true, false],
            is_accepted: false,
            is_genuine: service.is_some(),
            made: requests.stopwatch.mark(self.clock.now()),
            ending: None,
        };
        requests.all.insert(id, Box::new(request));
        id
    }

    /// Counts a request that is over, and tells the host.
    fn report_end(&mut self, id: RequestId, request: Request) {
        let Request { service, call, is_accepted, is_genuine, ending, .. } = request;
        let gives_reasons = self.options.give_reasons;
        if is_accepted {
            let reason = ending.unwrap_or(Word::Cancel);
            self.counters.count_end(reason);
            self.notices.extend(gives_reasons.then_some(Notice::EndReason { request: id, reason }));
            self.notify(Notice::Ended { request: id });
        } else if is_genuine {
            self.counters.denials += 1;
            let denied = || Notice::Denied { service, call: Box::new(call), reason: ending };
            self.notices.extend(gives_reasons.then(denied));
        }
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
        while let Some(id) = self.core.requests.closing.pop() {
            let requests = &mut self.core.requests;
            if requests.all.get(&id).is_some_and(|request| request.is_open == [false; 2]) {
                requests.set_awaited(id, false);
                if let Some(request) = requests.all.remove(&id) {
                    self.core.report_end(id, *request);
                }
            }
        }
    }

    fn pass(&mut self, id: RequestId, speaker: Side, said: Word) {
        if Service::requested_by(said).is_some() {
            self.core.route_request(id, said);
        }
        if let Word::ShortTermDenial
        | Word::LongTermDenial
        | Word::Completed
        | Word::Cancel
        | Word::DurationExpired
        | Word::RecallExpired = said
        {
            self.core.requests[id].ending.get_or_insert(said);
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
            Word::RemoteUserFree => {
                self.core.counters.recalls += 1;
                self.core.requests.set_awaited(id, true);
            }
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
