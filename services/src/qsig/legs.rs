//! The requests of one link.

use std::collections::HashMap;

use ringback_protocols::qsig::originating::OriginatingPinx;
use ringback_protocols::qsig::terminating::{TerminatingPinx, TerminatingPinxEvent};
use ringback_runtime::machine::Trigger;
use ringback_runtime::signal::Invoke;
use serde::{Deserialize, Serialize};

use super::directory::{Directory, Fingerprint, Purpose};
use crate::dss1::connections::Reference;
use crate::exchange::Core;
use crate::exchange::legs::Role;
use crate::exchange::port::NameLeg;
use crate::exchange::requests::Requests;
use crate::saved::{ensure, plain, sorted};
use crate::{CallId, CallInfo, RequestId, SaveError};

#[derive(Clone, Copy, Serialize, Deserialize)]
pub(super) struct Leg {
    pub(super) role: Role<TerminatingPinx, OriginatingPinx>,
    pub(super) request: RequestId,
    pub(super) connection: Option<Reference>,
    pub(super) path: Option<Path>,
    /// The request's invoke, until it is answered.
    #[serde(with = "plain")]
    pub(super) asked: Option<Invoke>,
    /// The last ccPathReserve or ccRingout.
    #[serde(with = "plain")]
    pub(super) call_invoke: Option<Invoke>,
    /// What the request says about retaining its connection.
    pub(super) wish: Option<bool>,
    /// Both ends can reserve a path.
    pub(super) reserves: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub(super) enum Path {
    Outgoing,
    Held(CallId),
}

impl Leg {
    pub(super) fn new(request: RequestId, role: Role<TerminatingPinx, OriginatingPinx>) -> Self {
        Self {
            role,
            request,
            connection: None,
            path: None,
            asked: None,
            call_invoke: None,
            wish: None,
            reserves: false,
        }
    }

    /// What it can be looked up for, in its present state.
    fn purposes(&self) -> impl Iterator<Item = Purpose> {
        let awaits =
            |event| matches!(self.role, Role::FacingA(own) if own.expects(Trigger::Event(event)));
        let ringout = awaits(TerminatingPinxEvent::SetupCcRingout).then_some(Purpose::Ringout);
        let path = awaits(TerminatingPinxEvent::CcPathReserve).then_some(Purpose::Path);
        [Purpose::Named(self.role.side())].into_iter().chain(ringout).chain(path)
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
        self.all.get(&request).map(|(leg, _)| *leg)
    }

    pub(super) fn update(&mut self, request: RequestId, change: impl FnOnce(&mut Leg)) {
        self.all.entry(request).and_modify(|(leg, _)| change(leg));
    }

    /// Oldest first.
    pub(super) fn requests(&self) -> Vec<RequestId> {
        let mut requests: Vec<_> = self.all.keys().copied().collect();
        requests.sort_unstable();
        requests
    }

    pub(super) fn paths(&self) -> usize {
        self.all.values().filter(|(leg, _)| leg.path.is_some()).count()
    }

    /// Keeps a leg after a transition, unless that was its last.
    pub(super) fn store(&mut self, core: &mut Core, leg: Leg) {
        let Leg { request, .. } = leg;
        let before = self.all.remove(&request);
        let call = before.map_or_else(
            || self.directory.fingerprint(&core.requests[request].call),
            |(_, call)| call,
        );
        for purpose in before.iter().flat_map(|(leg, _)| leg.purposes()) {
            self.directory.remove(purpose, call, request);
        }
        if leg.role.is_idle() {
            core.requests.close(request, leg.role.side());
        } else {
            self.insert(leg, call);
        }
    }

    pub(super) fn saved(&self) -> Vec<&Leg> {
        sorted::entries(&self.all).into_iter().map(|(_, (leg, _))| leg).collect()
    }

    /// The directory's key is not saved, so each call is hashed anew.
    pub(super) fn restored(legs: Vec<Leg>, requests: &Requests) -> Result<Self, SaveError> {
        let mut this = Self { all: HashMap::with_capacity(legs.len()), ..Self::default() };
        for leg in legs {
            let request = requests.get(leg.request).ok_or(SaveError::Inconsistent)?;
            ensure(!this.all.contains_key(&leg.request))?;
            this.insert(leg, this.directory.fingerprint(&request.call));
        }
        Ok(this)
    }

    pub(super) fn check_restored(&self, name_leg: &mut NameLeg) -> Result<(), SaveError> {
        for (leg, _) in self.all.values() {
            name_leg(leg.request, leg.role.restored_side()?);
        }
        Ok(())
    }

    fn insert(&mut self, leg: Leg, call: Fingerprint) {
        for purpose in leg.purposes() {
            self.directory.insert(purpose, call, leg.request);
        }
        self.all.insert(leg.request, (leg, call));
    }

    pub(super) fn find(&self, purpose: Purpose, call: &CallInfo) -> Option<Leg> {
        self.get(self.directory.find(purpose, call)?)
    }
}
