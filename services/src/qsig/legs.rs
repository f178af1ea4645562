//! The requests of one link, and what both of their roles do alike.

use std::collections::HashMap;

use ringback_protocols::dss1::q931::CauseValue;
use ringback_protocols::qsig::originating::{
    Cancellation, CancellationEvent, CancellationGuard, CancellationMessage, OriginatingPinx,
    OriginatingPinxEvent,
};
use ringback_protocols::qsig::qsig_components::Operation;
use ringback_protocols::qsig::terminating::{TerminatingPinx, TerminatingPinxEvent};
use ringback_runtime::machine::Trigger;

use super::connection::{User, farewell};
use super::directory::{Directory, Fingerprint, Purpose};
use super::{QsigPort, apdu, arguments};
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

    /// What it can be looked up for, in its present state.
    fn purposes(&self) -> impl Iterator<Item = Purpose> {
        let awaits =
            |event| matches!(self.role, Role::Terminating(it) if it.expects(Trigger::Event(event)));
        let ringout = awaits(TerminatingPinxEvent::SetupCcRingout).then_some(Purpose::Ringout);
        let path = awaits(TerminatingPinxEvent::CcPathReserve).then_some(Purpose::Path);
        [Purpose::Named(self.side())].into_iter().chain(ringout).chain(path)
    }
}

#[derive(Default)]
pub(super) struct Legs {
    /// Each with its call as it crossed the link.
    all: HashMap<RequestId, (Leg, Fingerprint)>,
    directory: Directory,
}

impl Legs {
    pub(super) fn get(&self, request: RequestId) -> Option<Leg> {
        self.all.get(&request).map(|it| it.0)
    }

    pub(super) fn update(&mut self, request: RequestId, change: impl FnOnce(&mut Leg)) {
        self.all.entry(request).and_modify(|it| change(&mut it.0));
    }

    /// Oldest first.
    pub(super) fn requests(&self) -> Vec<RequestId> {
        let mut requests: Vec<_> = self.all.keys().copied().collect();
        requests.sort_unstable();
        requests
    }

    pub(super) fn paths(&self) -> usize {
        self.all.values().filter(|it| it.0.path.is_some()).count()
    }

    /// Keeps a leg after a transition, unless that was its last.
    pub(super) fn store(&mut self, core: &mut Core, leg: Leg) {
        let is_idle = match leg.role {
            Role::Originating(machine) => machine.is_idle(),
            Role::Terminating(machine) => machine.is_idle(),
        };
        let Leg { request, .. } = leg;
        let before = self.all.remove(&request);
        let call = before
            .map_or_else(|| self.directory.fingerprint(&core.requests[request].call), |it| it.1);
        for purpose in before.iter().flat_map(|it| it.0.purposes()) {
            self.directory.remove(purpose, call, request);
        }
        if is_idle {
            core.requests.close(request, leg.side());
        } else {
            leg.purposes().for_each(|purpose| self.directory.insert(purpose, call, request));
            self.all.insert(request, (leg, call));
        }
    }

    pub(super) fn find(&self, purpose: Purpose, call: &CallInfo) -> Option<Leg> {
        self.get(self.directory.find(purpose, call)?)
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
