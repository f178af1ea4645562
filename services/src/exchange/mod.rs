//! An exchange: its ports, and the requests and calls that each join two of them.

mod additions;
mod awaited;
mod calls;
mod interworking;
pub(crate) mod legs;
mod operation;
mod paths;
pub(crate) mod port;
pub(crate) mod requests;
mod routes;
mod routing;
mod saving;

use std::any::Any;
use std::collections::{HashMap, VecDeque};
use std::fmt;
use std::time::Instant;

use ringback_runtime::machine::Record;

pub use additions::Additions;
pub use calls::{CallId, Progress, Verdict};
pub use operation::{Filter, LegStatus, LiveRequest};
pub use paths::PathOrder;
pub use port::{Endpoint, PortId, Tei};
pub use requests::RequestId;

use crate::qsig::Relay;
use crate::{CallInfo, Capacity, Clock, Counters, Error, Number, SendError, Service, Timers, Word};
use port::{Call, Port, Profile};
use requests::Requests;
use routes::Routes;

/// Keeps the identifiers of dialogues from running out.
const MOST_REQUESTS: usize = 10_000_000;

/// The choices that hold for a whole exchange.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// Its timer values.
    pub timers: Timers,
    /// A request goes on if its call finds user B busy again, provided that the other end agrees.
    /// Off by default.
    pub retention: bool,
    /// A request for a call identical to one in queue A is refused. On by default.
    pub check_identical: bool,
    /// While it holds this many requests, another gets short term denial. 1,000,000 by default,
    /// and at most 10,000,000.
    pub max_requests: usize,
    /// The host gets [`Notice::Denied`] and [`Notice::EndReason`]. Off by default.
    pub give_reasons: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            timers: Timers::default(),
            retention: false,
            check_identical: true,
            max_requests: 1_000_000,
            give_reasons: false,
        }
    }
}

/// A message for the host to send.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Transmit {
    /// Where to.
    pub to: Endpoint,
    /// A whole Q.931 or SCCP message.
    pub octets: Vec<u8>,
}

/// Something that the host may want to log or charge for. Only [`CallRejected`](Self::CallRejected)
/// needs it to act.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Notice {
    /// User B's side has queued a request.
    Accepted {
        /// Its identity at this exchange.
        request: RequestId,
        /// What it is for.
        service: Service,
        /// The call to complete.
        call: Box<CallInfo>,
    },
    /// An accepted request is over.
    Ended {
        /// Its identity at this exchange.
        request: RequestId,
    },
    /// With [`Options::give_reasons`], just before [`Ended`](Self::Ended): why the request is over.
    EndReason {
        /// Its identity at this exchange.
        request: RequestId,
        /// `Completed`, `Cancel`, `DurationExpired` or `RecallExpired`.
        reason: Word,
    },
    /// With [`Options::give_reasons`]: a request is over without having been accepted.
    #[non_exhaustive]
    Denied {
        /// What it was for.
        service: Service,
        /// The call that it was to complete, as far as that is known.
        call: Box<CallInfo>,
        /// `ShortTermDenial` or `LongTermDenial` from user B's side, or `Cancel` if user A's side
        /// gave up. `None` if it failed the checks of the port where it came in.
        reason: Option<Word>,
    },
    /// Something new was refused, because the exchange holds as much as it may.
    Overloaded(Capacity),
    /// At the private side of a T reference point: the public network has rejected the CCBS-T-Call
    /// of this call. Clear the call, and report [`call_ended`](Exchange::call_ended).
    CallRejected {
        /// The host's name for it.
        call: CallId,
    },
    /// A message could not be built, and was not sent. Its request goes on as if it had been lost.
    Unsent(SendError),
}

/// How much is held for call completion. All is zero when no request or offer stands.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Usage {
    /// Requests, whether or not they are accepted yet.
    pub requests: usize,
    /// Call linkage identifiers and CCBS references.
    pub references: usize,
    /// Dialogues, signalling connections and unfinished reassemblies.
    pub dialogues: usize,
    /// Reserved channels and paths.
    pub reservations: usize,
    /// Running timers.
    pub timers: usize,
}

impl Usage {
    /// Whether nothing is held.
    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }
}

/// Call completion in one exchange, public or private.
///
/// Add its ports and routes. Then give it each message that belongs to no basic call, each stage of
/// each basic call, and the time when [`poll_timeout`](Self::poll_timeout) is due. After any of
/// those, send the call's own message first, and then drain [`poll_transmit`](Self::poll_transmit)
/// and [`poll_notice`](Self::poll_notice).
pub struct Exchange {
    ports: Vec<Box<dyn Port>>,
    calls: HashMap<CallId, Call>,
    core: Core,
}

/// What all ports share.
pub(crate) struct Core {
    pub(crate) clock: Clock,
    pub(crate) options: Options,
    pub(crate) requests: Requests,
    pub(crate) path_orders: VecDeque<PathOrder>,
    pub(crate) relays: VecDeque<Relay>,
    counters: Counters,
    routes: Routes,
    /// In the order of the ports.
    profiles: Vec<Profile>,
    transmits: VecDeque<Transmit>,
    notices: VecDeque<Notice>,
}

impl Core {
    pub(crate) fn transmit(&mut self, to: Endpoint, octets: Vec<u8>) {
        self.transmits.push_back(Transmit { to, octets });
    }

    pub(crate) fn route(&self, number: &Number) -> Option<PortId> {
        self.routes.find(number)
    }

    pub(crate) fn profile(&self, port: PortId) -> Profile {
        self.profiles[port.index()]
    }

    pub(crate) fn notify(&mut self, notice: Notice) {
        self.notices.push_back(notice);
    }

    pub(crate) fn report_overload(&mut self, capacity: Capacity) {
        self.notify(Notice::Overloaded(capacity));
    }

    /// Counts the request that is asking.
    pub(crate) fn is_overloaded(&self) -> bool {
        self.requests.len() > self.options.max_requests
    }
}

impl Exchange {
    /// An exchange without ports.
    pub fn new(options: Options) -> Result<Self, Error> {
        if options.max_requests > MOST_REQUESTS {
            return Err(Error::BadSetting("an exchange can hold at most 10,000,000 requests"));
        }
        let core = Core {
            clock: Clock::new(options.timers.clone()),
            options,
            requests: Requests::default(),
            path_orders: VecDeque::new(),
            relays: VecDeque::new(),
            counters: Counters::default(),
            routes: Routes::default(),
            profiles: Vec::new(),
            transmits: VecDeque::new(),
            notices: VecDeque::new(),
        };
        Ok(Self { ports: Vec::new(), calls: HashMap::new(), core })
    }

    /// Sends requests for the numbers that start with `prefix` to `port`. The longest prefix wins,
    /// and the empty one takes the rest. A request without a route gets long term denial.
    pub fn add_route(&mut self, prefix: &str, port: PortId) -> Result<(), Error> {
        self.check(port)?;
        self.core.routes.insert(prefix, port)
    }

    /// The port that requests for `number` go to.
    pub fn route(&self, number: &Number) -> Option<PortId> {
        self.core.route(number)
    }

    /// Takes a Q.931 message whose call reference is none of the host's calls', or an SCCP message
    /// for the subsystem of the ISDN supplementary services.
    ///
    /// A faulty component is rejected as its standard says, and is no error here.
    pub fn handle_message(
        &mut self,
        now: Instant,
        from: impl Into<Endpoint>,
        message: &[u8],
    ) -> Result<(), Error> {
        let from = from.into();
        let outcome =
            self.at_port(now, from.port, |port, core| port.receive(core, from.tei, message))?;
        self.core.counters.discards += u64::from(outcome.is_err());
        outcome
    }

    /// Acts on every timer that has run out by `now`.
    pub fn handle_timeout(&mut self, now: Instant) {
        self.core.clock.advance(now);
        while let Some(expiry) = self.core.clock.pop_expired() {
            // A restored timer may name any place.
            if let Some(port) = self.ports.get_mut(expiry.owner.place as usize) {
                port.expire(&mut self.core, expiry);
            }
            self.settle();
        }
    }

    /// Frees all that a port held, because nothing can be sent on it any more. The other leg of
    /// each request is cleared. The host ends the port's calls itself.
    ///
    /// Do not report a basic access whose layer 2 is merely released while it is idle.
    pub fn handle_link_loss(&mut self, now: Instant, port: PortId) -> Result<(), Error> {
        self.at_port(now, port, |port, core| port.link_lost(core))?;
        self.core.transmits.retain(|transmit| transmit.to.port != port);
        Ok(())
    }

    /// Ends every request at a port, and tells both of its ends.
    pub fn withdraw(&mut self, now: Instant, port: PortId) -> Result<(), Error> {
        self.at_port(now, port, |port, core| port.withdraw(core))
    }

    /// The next message to send.
    pub fn poll_transmit(&mut self) -> Option<Transmit> {
        self.core.transmits.pop_front()
    }

    /// The next notice.
    pub fn poll_notice(&mut self) -> Option<Notice> {
        let Core { notices, clock, .. } = &mut self.core;
        notices.pop_front().or_else(|| clock.poll_send_error().map(Notice::Unsent))
    }

    /// When to call [`handle_timeout`](Self::handle_timeout).
    pub fn poll_timeout(&self) -> Option<Instant> {
        self.core.clock.next_deadline()
    }

    /// Starts or stops keeping transitions for [`poll_transition`](Self::poll_transition).
    pub fn set_observed(&mut self, is_observed: bool) {
        self.core.clock.set_observed(is_observed);
    }

    /// The next row that a table took, or trigger that one refused.
    ///
    /// Its place is the [index](PortId::index) of a port. For a leg of a request, its instance is
    /// the [`RequestId`].
    pub fn poll_transition(&mut self) -> Option<Record> {
        self.core.clock.poll_transition()
    }

    /// What it holds. This visits every port.
    pub fn usage(&self) -> Usage {
        let (requests, timers) = (self.core.requests.len(), self.core.clock.running_timers());
        let mut usage = Usage { requests, timers, ..Usage::default() };
        self.ports.iter().for_each(|port| port.count(&mut usage));
        usage
    }

    pub(crate) fn add_port<P: Port>(&mut self, build: impl FnOnce(PortId) -> P) -> PortId {
        let id = PortId::new(self.ports.len());
        let port = build(id);
        self.core.profiles.push(port.profile());
        self.ports.push(Box::new(port));
        id
    }

    pub(crate) fn port_with_core<P: Port>(
        &mut self,
        id: PortId,
    ) -> Result<(&mut P, &mut Core), Error> {
        let port: &mut dyn Any = self.ports.get_mut(id.index()).ok_or(Error::UnknownPort)?.as_mut();
        Ok((port.downcast_mut().ok_or(Error::UnknownPort)?, &mut self.core))
    }

    fn check(&self, port: PortId) -> Result<(), Error> {
        self.ports.get(port.index()).map(|_| ()).ok_or(Error::UnknownPort)
    }

    fn at_port<T>(
        &mut self,
        now: Instant,
        port: PortId,
        input: impl FnOnce(&mut dyn Port, &mut Core) -> T,
    ) -> Result<T, Error> {
        self.check(port)?;
        self.core.clock.advance(now);
        let output = input(self.ports[port.index()].as_mut(), &mut self.core);
        self.settle();
        Ok(output)
    }
}

impl fmt::Debug for Exchange {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (f.debug_struct("Exchange"))
            .field("ports", &self.ports.len())
            .field("calls", &self.calls.len())
            .field("requests", &self.core.requests.len())
            .finish_non_exhaustive()
    }
}
