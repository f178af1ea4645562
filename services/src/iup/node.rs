//! A node's data, and its output.

use std::collections::{BTreeMap, HashMap, VecDeque};
use std::time::Instant;

use ringback_protocols::iup::messages::{Frame, Message, Reason};
use ringback_runtime::driver::Owner;
use ringback_runtime::machine::Record;
use serde::{Deserialize, Serialize};

use super::circuit::{CallData, User};
use super::internal_route::InternalRoute;
use super::messages::octets_of;
use super::ring_back::{Line, LineKey};
use super::{Destination, DpnssMessage, Host, Notice, Options, Route, Turn};
use crate::counting::{Serials, Stopwatch};
use crate::{Clock, Counters, Error, Number, SendError};

/// An exchange on IUP routes.
///
/// After each input through [`at`](Self::at), drain [`poll_transmit`](Self::poll_transmit) and
/// [`poll_notice`](Self::poll_notice), and set a timer for [`poll_timeout`](Self::poll_timeout).
#[derive(Debug)]
pub struct Node {
    pub(super) options: Options,
    pub(super) clock: Clock,
    pub(super) trunks: Vec<Trunk>,
    pub(super) internal_route: Option<InternalRoute>,
    /// The lines that have a ring back request, in either role.
    pub(super) lines: HashMap<LineKey, Line>,
    /// The lines that the host has yet to hear that it is to ring.
    pub(super) rung: Vec<LineKey>,
    pub(super) tasks: VecDeque<Task>,
    pub(super) held: Usage,
    pub(super) counters: Counters,
    pub(super) stopwatch: Stopwatch,
    pub(super) call_serials: Serials,
    pub(super) request_serials: Serials,
    pub(super) transmits: VecDeque<Transmit>,
    pub(super) notices: VecDeque<Notice>,
}

/// A route and its circuits.
#[derive(Debug)]
pub(super) struct Trunk {
    pub(super) route: Route,
    pub(super) busy: BTreeMap<u16, Box<CallData>>,
    /// The outgoing circuit that has been free longest is first, so late messages find it idle.
    pub(super) free: VecDeque<u16>,
}

/// What a call has for a service. It waits until the call's own machines have run.
#[derive(Debug)]
pub(super) enum Task {
    /// An ISRM has come.
    Request { call: Call, to: Destination, isrm: DpnssMessage },
    /// A later message has come, or the call has ended without a CRM, or never had a circuit.
    Reply { user: User, call: Option<Call>, heard: Result<DpnssMessage, Reason> },
}

/// One of a node's routes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct RouteId(pub(super) u32);

impl RouteId {
    /// How many routes were added before it.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// One call. A later call on the same circuit is another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Call {
    pub(super) serial: u64,
    pub(super) route: RouteId,
    pub(super) circuit: u16,
}

impl Call {
    /// The route that it takes.
    pub fn route(self) -> RouteId {
        self.route
    }

    /// Its circuit identification code, for the speech path.
    pub fn circuit(self) -> u16 {
        self.circuit
    }

    pub(super) fn owner(self) -> Owner {
        Owner { place: self.route.0.into(), key: self.circuit.into() }
    }
}

/// A message to give to MTP3.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Transmit {
    /// Where it goes.
    pub route: RouteId,
    /// The message from its label on.
    pub octets: Vec<u8>,
}

/// What a node holds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Usage {
    /// Circuits that are not free.
    pub calls: usize,
    /// Ring back requests, in either role.
    pub requests: usize,
    /// Claims that keep a line from other calls.
    pub blocks: usize,
    /// Unfinished EISM sequences.
    pub reassemblies: usize,
    /// Running timers.
    pub timers: usize,
}

impl Usage {
    /// Whether the node is at rest.
    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }
}

impl Node {
    /// A node without routes. Fails if an option is out of its range.
    pub fn new(options: Options) -> Result<Self, Error> {
        options.check()?;
        Ok(Self {
            clock: Clock::new(options.timers.clone()),
            options,
            trunks: Vec::new(),
            internal_route: None,
            lines: HashMap::new(),
            rung: Vec::new(),
            tasks: VecDeque::new(),
            held: Usage::default(),
            counters: Counters::default(),
            stopwatch: Stopwatch::default(),
            call_serials: Serials::default(),
            request_serials: Serials::default(),
            transmits: VecDeque::new(),
            notices: VecDeque::new(),
        })
    }

    /// Adds a route, all of whose circuits are free.
    pub fn add_route(&mut self, route: Route) -> Result<RouteId, Error> {
        route.check()?;
        let free = route.outgoing.clone().collect();
        self.trunks.push(Trunk { route, busy: BTreeMap::new(), free });
        Ok(RouteId(self.trunks.len() as u32 - 1))
    }

    /// The way to give the node one input, at the time `now`.
    pub fn at<'t>(&'t mut self, now: Instant, host: &'t dyn Host) -> Turn<'t> {
        self.clock.advance(now);
        self.rung.clear();
        Turn { node: self, host }
    }

    /// Whether Ring Back When Free keeps `line` from other calls. The node refuses those that come
    /// over IUP, and the host is to refuse the rest as busy.
    pub fn is_blocked(&self, line: Number) -> bool {
        LineKey::of(line).ok().and_then(|key| self.lines.get(&key)).is_some_and(Line::is_blocked)
    }

    /// The next message to send.
    pub fn poll_transmit(&mut self) -> Option<Transmit> {
        self.transmits.pop_front()
    }

    /// The next thing for the host to act on.
    pub fn poll_notice(&mut self) -> Option<Notice> {
        self.notices.pop_front().or_else(|| self.clock.poll_send_error().map(Notice::Unsent))
    }

    /// When to call [`Turn::handle_timeout`].
    pub fn poll_timeout(&self) -> Option<Instant> {
        self.clock.next_deadline()
    }

    /// Whether to keep each transition for [`poll_transition`](Self::poll_transition).
    pub fn set_observed(&mut self, is_observed: bool) {
        self.clock.set_observed(is_observed);
    }

    /// The next row that a table took, or trigger that one refused.
    ///
    /// Its place and instance are the [index](RouteId::index) of a route and a circuit. For Ring Back
    /// When Free they are a line's digits with a 1 before them, and a serial number.
    pub fn poll_transition(&mut self) -> Option<Record> {
        self.clock.poll_transition()
    }

    /// What it holds.
    pub fn usage(&self) -> Usage {
        Usage { timers: self.clock.running_timers(), ..self.held }
    }

    pub(super) fn route(&self, id: RouteId) -> &Route {
        &self.trunks[id.index()].route
    }

    pub(super) fn has_free_circuit(&self, route: RouteId) -> bool {
        self.held.calls < self.options.max_calls
            && self.trunks.get(route.index()).is_some_and(|trunk| !trunk.free.is_empty())
    }

    pub(super) fn frame<'m>(&self, call: Call, message: Message<'m>) -> Frame<'m> {
        Frame { label: self.route(call.route).label(call.circuit), message }
    }

    /// Sends a message that no table has built.
    pub(super) fn send(&mut self, call: Call, message: Message) {
        match octets_of(&message) {
            Ok(octets) => self.transmit(call, &octets),
            Err(error) => self.report_unsent("a message", error),
        }
    }

    /// Puts the label of `call` before an encoded message.
    pub(super) fn transmit(&mut self, call: Call, message: &[u8]) {
        if let Some(route) = self.internal_route.as_mut().filter(|route| route.id == call.route) {
            return route.send(call.circuit, message);
        }
        match octets_of(&self.route(call.route).label(call.circuit)) {
            Ok(mut octets) => {
                octets.extend(message);
                self.transmits.push_back(Transmit { route: call.route, octets });
            }
            Err(error) => self.report_unsent("a label", error),
        }
    }

    fn report_unsent(&mut self, what: &'static str, error: ringback_runtime::Error) {
        self.clock.report_send_error(SendError::new("IUP", what, error.into()));
    }

    pub(super) fn notify(&mut self, notice: Notice) {
        self.notices.push_back(notice);
    }

    pub(super) fn is_rung(&self, line: Number) -> bool {
        LineKey::of(line).is_ok_and(|key| self.rung.contains(&key))
    }
}
