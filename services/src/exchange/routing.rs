//! The port that a new request goes on to.

use std::time::Instant;

use ringback_protocols::interworking::routing::{Routing, RoutingHandler};
use ringback_protocols::interworking::words::Word;
use ringback_runtime::driver::{Context, Instance};
use ringback_runtime::machine::Input;

use super::port::{Neighbour, Side};
use super::{Core, PortId, RequestId};
use crate::Clock;

impl Core {
    /// Opens the leg that faces user B, or else answers in its place.
    pub(super) fn route_request(&mut self, request: RequestId, word: Word) {
        let [from, to] = self.ports_of(request);
        let mut new = NewRequest { core: self, request, from, to };
        Instance::<Routing>::decide(Input::word(word), &mut new);
    }

    /// Whether one of the request's legs faces a private network, or will once it is routed.
    pub(crate) fn is_private(&self, request: RequestId) -> bool {
        let mut ports = self.ports_of(request).into_iter().flatten();
        ports.any(|port| self.profile(port).neighbour == Neighbour::PrivateNetwork)
    }

    fn ports_of(&self, request: RequestId) -> [Option<PortId>; 2] {
        let request = &self.requests[request];
        let [a, b] = request.ports;
        [a, b.or_else(|| self.route(request.call.called.number.as_ref()?))]
    }
}

struct NewRequest<'c> {
    core: &'c mut Core,
    request: RequestId,
    from: Option<PortId>,
    to: Option<PortId>,
}

impl Context<Routing> for NewRequest<'_> {
    type Time = Instant;

    fn clock(&mut self) -> &mut Clock {
        &mut self.core.clock
    }

    fn tell(&mut self, word: Word) {
        self.core.requests.tell(self.request, Side::B, word);
    }
}

impl RoutingHandler for NewRequest<'_> {
    fn routed(&self) -> bool {
        self.to.is_some()
    }

    fn loops_back(&self) -> bool {
        let is_network = |port| self.core.profile(port).neighbour != Neighbour::Terminals;
        self.from == self.to && self.to.is_some_and(is_network)
    }

    fn pass_on(&mut self) {
        self.core.requests.join(self.request, self.to);
    }
}
