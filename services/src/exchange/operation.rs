//! What an operator can see of a running exchange, and do to it.

use std::time::{Duration, Instant};

use ringback_protocols::interworking::words::Occurrence;
use ringback_runtime::driver::Instance;
use ringback_runtime::machine::{Strict, Symbol};

use super::port::Side;
use super::requests::Request;
use super::{Exchange, PortId, RequestId};
use crate::{CallInfo, Clock, Counters, Error, Number, Service};

/// Which requests to list.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Filter {
    /// All of them.
    All,
    /// Those whose user A or user B has these digits.
    Number(Number),
    /// Those with a leg at this port.
    Port(PortId),
}

impl Filter {
    fn admits(self, request: &Request) -> bool {
        let CallInfo { called, calling, .. } = &request.call;
        match self {
            Self::All => true,
            Self::Number(number) => {
                [called.digits(), calling.digits()].contains(&Some(number.digits()))
            }
            Self::Port(port) => request.ports.contains(&Some(port)),
        }
    }
}

/// A request that an exchange holds.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LiveRequest<'e> {
    /// Its identity at this exchange.
    pub id: RequestId,
    /// What it is for.
    pub service: Service,
    /// The call to complete. User A's number is here even if it is restricted.
    pub call: &'e CallInfo,
    /// User B's side has queued it.
    pub is_accepted: bool,
    /// How long ago it came in, in whole seconds. The time away at a restart counts.
    pub age: Duration,
    /// The leg that faces user A, unless that is over.
    pub towards_a: Option<LegStatus>,
    /// The leg that faces user B, likewise.
    pub towards_b: Option<LegStatus>,
}

/// How one leg of a request stands. The names are those of the specs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LegStatus {
    /// Where it is.
    pub port: PortId,
    /// The table that it runs.
    pub machine: &'static str,
    /// Its state there.
    pub state: &'static str,
    /// The first of its timers to run out, and when.
    pub next_timer: Option<(&'static str, Instant)>,
}

impl LegStatus {
    pub(crate) fn of<M: Strict>(machine: &Instance<M>, port: PortId, clock: &Clock) -> Self {
        let next_timer = machine.next_timer(clock).map(|(timer, at)| (timer.name(), at));
        Self { port, machine: M::NAME, state: machine.state().name(), next_timer }
    }
}

impl Exchange {
    /// The requests that `filter` admits, oldest first. This visits every request.
    pub fn requests(&self, now: Instant, filter: Filter) -> Vec<LiveRequest<'_>> {
        let (requests, clock) = (&self.core.requests, &self.core.clock);
        let describe = |id: RequestId, request| {
            let &Request { service, ref call, is_accepted, made, .. } = request;
            let [towards_a, towards_b] = [Side::A, Side::B].map(|side| {
                self.ports[requests.open_port(id, side)?.index()].status(clock, id, side)
            });
            let age = requests.stopwatch.since(made, now);
            LiveRequest { id, service, call, is_accepted, age, towards_a, towards_b }
        };
        let admitted = requests.all.iter().filter(|(_, request)| filter.admits(request));
        let mut listed: Vec<_> = admitted.map(|(id, request)| describe(*id, &**request)).collect();
        listed.sort_unstable_by_key(|request| request.id);
        listed
    }

    /// Ends one request, and tells both of its ends. [`Error::WrongState`] if there is no such
    /// request.
    pub fn cancel(&mut self, now: Instant, request: RequestId) -> Result<(), Error> {
        self.core.requests.get(request).ok_or(Error::WrongState)?;
        for side in [Side::A, Side::B] {
            if let Some(port) = self.core.requests.open_port(request, side) {
                self.at_port(now, port, |port, core| {
                    port.notify(core, request, side, Occurrence::Withdrawn);
                })?;
            }
        }
        Ok(())
    }

    /// What it has done so far.
    pub fn counters(&self) -> Counters {
        let (counters, refusals) = (self.core.counters, self.core.clock.refusals());
        Counters {
            rejects: refusals.rejects,
            discards: counters.discards + refusals.unexpected,
            ..counters
        }
    }
}
