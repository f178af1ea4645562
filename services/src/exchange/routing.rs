//! The port that a new request goes on to.

use ringback_protocols::interworking::routing::{Routing, RoutingAction, RoutingGuard};
use ringback_protocols::interworking::words::Word;
use ringback_runtime::machine::Trigger;

use super::port::{Beyond, Side};
use super::{Core, PortId, RequestId};
use crate::engine::{Clock, Effect, Procedure};

impl Core {
    /// Opens the leg that faces user B, or else answers in its place.
    pub(super) fn route_request(&mut self, request: RequestId, word: Word) {
        let ports = self.ports_of(request);
        Onward { core: self, request, ports }.decide(Trigger::Word(word));
    }

    /// Whether one of the request's legs faces a private network, or will once it is routed.
    pub(crate) fn is_private(&self, request: RequestId) -> bool {
        let mut ports = self.ports_of(request).into_iter().flatten();
        ports.any(|port| self.profile(port).beyond == Beyond::PrivateNetwork)
    }

    fn ports_of(&self, request: RequestId) -> [Option<PortId>; 2] {
        let request = &self.requests[request];
        let [a, b] = request.ports;
        [a, b.or_else(|| self.route(request.call.called.number.as_ref()?))]
    }
}

struct Onward<'p> {
    core: &'p mut Core,
    request: RequestId,
    ports: [Option<PortId>; 2],
}

impl Procedure for Onward<'_> {
    type Machine = Routing;

    fn clock(&mut self) -> &mut Clock {
        &mut self.core.clock
    }

    fn holds(&self, guard: RoutingGuard) -> bool {
        let [from, to] = self.ports;
        match guard {
            RoutingGuard::Routed => to.is_some(),
            RoutingGuard::LoopsBack => {
                from == to && to.is_some_and(|it| self.core.profile(it).beyond != Beyond::Terminals)
            }
        }
    }

    fn apply(&mut self, effect: Effect<Routing>) {
        match effect {
            Effect::Tell(word) => self.core.requests.tell(self.request, Side::B, word),
            Effect::Do(RoutingAction::PassOn) => {
                self.core.requests.join(self.request, self.ports[1])
            }
        }
    }
}
