//! The requests of one link, and what both of their roles do alike.

use std::collections::{BTreeMap, HashMap};

use arrayvec::ArrayString;
use ringback_protocols::dss1::q931::CauseValue;
use ringback_protocols::qsig::originating::{
    Cancellation, CancellationEvent, CancellationGuard, CancellationMessage, OriginatingPinx,
    OriginatingPinxEvent,
};
use ringback_protocols::qsig::qsig_components::Operation;
use ringback_protocols::qsig::terminating::{TerminatingPinx, TerminatingPinxEvent};
use ringback_runtime::machine::Trigger;

use super::connection::{User, farewell};
use super::{QsigPort, apdu, arguments};
use crate::call::MAX_DIGITS;
use crate::dss1::components::InvokeId;
use crate::dss1::connections::Reference;
use crate::engine::{Clock, Effect, Instance, Procedure};
use crate::exchange::Core;
use crate::exchange::port::{Beyond, Side};
use crate::{Additions, CallId, CallInfo, Party, PathOrder, RequestId};

#[derive(Clone, Copy)]
pub(super) struct Leg {
    pub(super) role: Role,
    pub(super) request: RequestId,
    pub(super) connection: Option<Reference>,
    pub(super) path: Option<Path>,
    /// The request's invoke, until it is answered.
    pub(super) asked: Option<InvokeId>,
    /// The last ccPathReserve or ccRingout.
    pub(super) call_invoke: Option<InvokeId>,
    /// What the request says about retaining its connection.
    pub(super) wish: Option<bool>,
    /// Both ends can reserve a path.
    pub(super) reserves: bool,
}

#[derive(Clone, Copy)]
pub(super) enum Role {
    Originating(Instance<OriginatingPinx>),
    Terminating(Instance<TerminatingPinx>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Path {
    Outgoing,
    Held(CallId),
}

impl Leg {
    pub(super) fn new(request: RequestId, role: Role) -> Self {
        let (connection, path, asked, call_invoke, wish) = Default::default();
        Self { role, request, connection, path, asked, call_invoke, wish, reserves: false }
    }

    /// The user that it faces.
    pub(super) fn side(&self) -> Side {
        match self.role {
            Role::Originating(_) => Side::B,
            Role::Terminating(_) => Side::A,
        }
    }
}

#[derive(Default)]
pub(super) struct Legs {
    all: HashMap<RequestId, Leg>,
    by_called: BTreeMap<(ArrayString<MAX_DIGITS>, u64), RequestId>,
}

impl Legs {
    pub(super) fn get(&self, request: RequestId) -> Option<Leg> {
        self.all.get(&request).copied()
    }

    pub(super) fn update(&mut self, request: RequestId, change: impl FnOnce(&mut Leg)) {
        self.all.entry(request).and_modify(change);
    }

    /// Oldest first.
    pub(super) fn requests(&self) -> Vec<RequestId> {
        let mut requests: Vec<_> = self.all.keys().copied().collect();
        requests.sort_unstable();
        requests
    }

    pub(super) fn paths(&self) -> usize {
        self.all.values().filter(|it| it.path.is_some()).count()
    }

    /// Keeps a leg after a transition, unless that was its last.
    pub(super) fn store(&mut self, core: &mut Core, leg: Leg) {
        let is_idle = match leg.role {
            Role::Originating(machine) => machine.is_idle(),
            Role::Terminating(machine) => machine.is_idle(),
        };
        let called = core.requests[leg.request].call.called.number;
        let key = (called.map(|it| it.key()).unwrap_or_default(), leg.request.into());
        if is_idle {
            self.all.remove(&leg.request);
            self.by_called.remove(&key);
            core.requests.close(leg.request, leg.side());
        } else if self.all.insert(leg.request, leg).is_none() {
            self.by_called.insert(key, leg.request);
        }
    }

    /// Those with the addresses and service of `call`, oldest first. A gateway may have withheld
    /// user A's address from the request or from the call.
    pub(super) fn matching(&self, core: &Core, call: &CallInfo) -> impl Iterator<Item = Leg> {
        let key = call.called.number.map(|it| it.key()).unwrap_or_default();
        let is_match = |leg: &Leg| {
            let asked = &core.requests[leg.request].call;
            let lacks_caller = asked.calling.number.is_none() || call.calling.number.is_none();
            asked.is_identical(call) || lacks_caller && asked.has_same_destination(call)
        };
        let requests = self.by_called.range((key, 0)..=(key, u64::MAX));
        requests.filter_map(|it| self.get(*it.1)).filter(is_match)
    }
}

impl QsigPort {
    /// Gives a leg whichever of two events its role has, if its state has a use for it.
    pub(super) fn offer(
        &mut self,
        core: &mut Core,
        request: RequestId,
        events: (OriginatingPinxEvent, TerminatingPinxEvent),
    ) {
        let triggers = (Trigger::Event(events.0), Trigger::Event(events.1));
        match self.legs.get(request).map(|it| it.role) {
            Some(Role::Originating(machine)) if machine.expects(triggers.0) => {
                self.run_originating(core, request, triggers.0);
            }
            Some(Role::Terminating(machine)) if machine.expects(triggers.1) => {
                self.run_terminating(core, request, triggers.1);
            }
            _ => {}
        }
    }
}

/// One leg, for the length of one transition.
pub(super) struct Turn<'p> {
    pub(super) port: &'p mut QsigPort,
    pub(super) core: &'p mut Core,
    pub(super) leg: Leg,
}

impl Turn<'_> {
    pub(super) fn call(&self) -> &CallInfo {
        &self.core.requests[self.leg.request].call
    }

    pub(super) fn is_addressable(&self) -> bool {
        self.call().calling.number.is_some()
    }

    pub(super) fn is_reachable(&self) -> bool {
        self.is_addressable() && self.port.connections.has_free_reference()
    }

    /// Whether the request's other leg leads into another network.
    pub(super) fn is_gateway(&self) -> bool {
        let other = self.core.requests.open_port(self.leg.request, self.leg.side().other());
        other.is_some_and(|it| self.core.profile(it).beyond != Beyond::Terminals)
    }

    pub(super) fn invoke(&mut self, operation: Operation) -> Additions {
        apdu::invoke(self.port.invoker.next(), operation)
    }

    /// Opens a connection from this leg's user to the one at the far end.
    pub(super) fn open(&mut self, user: User, facility: &Additions) -> Option<Reference> {
        let call = self.call();
        let [a, b] = [&call.calling, &call.called].map(|it| Party { subaddress: None, ..*it });
        let ends = match self.leg.role {
            Role::Originating(_) => {
                CallInfo { calling: a, called: b, restricted: call.restricted, ..<_>::default() }
            }
            Role::Terminating(_) => CallInfo { calling: b, called: a, ..<_>::default() },
        };
        let contents = Additions::of(facility.elements().chain(ends.elements()));
        self.port.open(self.core, user, &contents)
    }

    pub(super) fn release_connection(&mut self, facility: &Additions) {
        if let on @ Some(_) = self.leg.connection.take() {
            self.port.release(self.core, on, farewell(CauseValue::NormalCallClearing, facility));
        }
    }

    pub(super) fn release_path(&mut self, cause: CauseValue, additions: Additions) {
        if self.leg.path.take().is_some() {
            let request = self.leg.request;
            self.core.path_orders.push_back(PathOrder::Release { request, cause, additions });
        }
    }

    pub(super) fn cancel_request(&mut self) {
        self.decide(Trigger::Event(CancellationEvent::Cancel));
    }
}

impl Procedure for Turn<'_> {
    type Machine = Cancellation;

    fn clock(&mut self) -> &mut Clock {
        &mut self.core.clock
    }

    fn holds(&self, guard: CancellationGuard) -> bool {
        match guard {
            CancellationGuard::Connected => self.leg.connection.is_some(),
            CancellationGuard::HasPath => self.leg.path.is_some(),
            CancellationGuard::Reachable => self.is_reachable(),
        }
    }

    fn apply(&mut self, Effect::Send(message): Effect<Cancellation>) {
        let call = self.call().clone();
        let named =
            arguments::named(&call).filter(|_| message == CancellationMessage::SetupCcCancel);
        let cancel = self.invoke(Operation::CcCancel(named.unwrap_or(arguments::UNNAMED)));
        match message {
            CancellationMessage::ReleaseCcCancel => self.release_connection(&cancel),
            CancellationMessage::DisconnectCcCancel => {
                self.release_path(CauseValue::NormalCallClearing, cancel);
            }
            CancellationMessage::SetupCcCancel => _ = self.open(User::Nobody, &cancel),
        }
    }
}
