//! What an exchange asks of each signalling system.

use std::any::Any;

use ringback_protocols::dss1::q931::{CauseValue, Element};
use ringback_protocols::interworking::words::{Detail, Occasion, Occurrence, Word};
use ringback_runtime::driver::{Expiry, Owner};
use ringback_runtime::layout::List;
use ringback_runtime::machine::Leg;
use serde::{Deserialize, Serialize};

use super::requests::Requests;
use super::{Additions, CallId, Core, Progress, RequestId, Usage};
use crate::saved::plain;
use crate::{CallInfo, Clock, Error, LegStatus, SaveError};

/// An access, a T reference point, a QSIG link or a way into an SS7 network, within one exchange.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct PortId(u32);

impl PortId {
    /// One terminal on this access.
    pub fn terminal(self, tei: Tei) -> Endpoint {
        Endpoint { port: self, tei }
    }

    /// Ports are numbered from 0, in the order they were added.
    pub fn index(self) -> usize {
        self.0 as usize
    }

    pub(super) fn new(index: usize) -> Self {
        Self(u32::try_from(index).expect("an exchange has fewer than 2^32 ports"))
    }

    pub(crate) fn owner(self, key: impl Into<u64>) -> Owner {
        Owner { place: self.0.into(), key: key.into() }
    }
}

/// A terminal endpoint identifier. It is 0 wherever there is no bus.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize,
)]
pub struct Tei(pub u8);

impl Tei {
    /// Every terminal on a bus.
    pub const BROADCAST: Self = Self(127);
}

/// Where a message comes from or goes to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Endpoint {
    /// The port.
    pub port: PortId,
    /// The terminal there.
    pub tei: Tei,
}

impl From<PortId> for Endpoint {
    fn from(port: PortId) -> Self {
        port.terminal(Tei::default())
    }
}

/// The user that one leg of a request or call faces.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Side {
    A,
    B,
}

impl Side {
    pub(crate) fn other(self) -> Self {
        if self == Self::A { Self::B } else { Self::A }
    }
}

/// What the rest of the exchange knows about a port.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Profile {
    pub(crate) leg: &'static Leg<Word, Detail>,
    pub(crate) neighbour: Neighbour,
}

/// What is at the other end of a port.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Neighbour {
    Terminals,
    PrivateNetwork,
    PublicNetwork,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Phase {
    SettingUp,
    Alerting,
    Answered,
}

/// One of the host's basic calls.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Call {
    pub(crate) id: CallId,
    pub(crate) info: CallInfo,
    pub(crate) from: PortId,
    pub(crate) to: Option<PortId>,
    pub(crate) phase: Phase,
    /// It is marked as the completion of a request, here or elsewhere.
    pub(crate) is_completion: bool,
    /// That request, if it is here.
    pub(crate) request: Option<RequestId>,
    /// The called side has sent a message.
    pub(crate) has_response: bool,
    /// The called side refused it with its very first message.
    pub(crate) was_refused_outright: bool,
    /// Why the called side cleared it.
    #[serde(with = "plain")]
    pub(crate) cause: Option<CauseValue>,
}

impl Call {
    /// A call that has alerted can still be cleared as busy (EN 300 359-1 8.5.1.1).
    pub(crate) fn occasion(&self, progress: Progress) -> Option<Occasion> {
        match (progress, self.phase) {
            (Progress::Alerting, Phase::SettingUp) => Some(Occasion::Alerting),
            (_, Phase::SettingUp | Phase::Alerting) if progress.is_busy() => {
                Some(Occasion::UserBusy)
            }
            _ => None,
        }
    }
}

/// What a port makes of one stage of a call.
#[derive(Debug, Default)]
pub(crate) struct Reply {
    /// For the call's other port.
    pub(crate) said: Option<Word>,
    /// For the host's next message at this port.
    pub(crate) additions: Additions,
    pub(crate) refusal: Option<CauseValue>,
    /// The call is on the path of this request.
    pub(crate) path: Option<RequestId>,
}

impl Reply {
    /// Refuses the call with the cause and the other elements of a clearing message.
    pub(crate) fn refuse(&mut self, clearing: List<Element>) {
        let (cause, additions) = Additions::beside_cause(clearing);
        self.refusal = cause;
        self.additions = additions;
    }
}

/// Takes the request that a leg is of, and the user that the leg faces.
pub(crate) type NameLeg<'n> = dyn FnMut(RequestId, Side) + 'n;

/// One signalling system at one place. It keeps the legs of the requests that pass through it.
pub(crate) trait Port: Any + Send + Sync {
    fn profile(&self) -> Profile;

    /// A message that belongs to no basic call.
    fn receive(&mut self, core: &mut Core, from: Tei, message: &[u8]) -> Result<(), Error>;

    /// A word from a request's other leg. The first one opens the leg that faces user B.
    fn hear(&mut self, core: &mut Core, request: RequestId, side: Side, word: Word);

    /// News of the call that completes a request.
    fn notify(&mut self, core: &mut Core, request: RequestId, side: Side, news: Occurrence);

    fn expire(&mut self, core: &mut Core, expiry: Expiry);

    /// Fills in `call` from the message that sets it up.
    fn call_arrived(
        &mut self,
        core: &mut Core,
        call: &mut Call,
        setup: &[u8],
    ) -> Result<Reply, Error>;

    /// The call is to leave here. It has brought `word` from its other port.
    fn call_routed(&mut self, core: &mut Core, call: &Call, word: Option<Word>) -> Reply;

    /// What a message from the called side means, if it changes the call's phase.
    fn read_progress(
        &self,
        call: &mut Call,
        message: &[u8],
    ) -> Result<Option<Progress<'static>>, Error>;

    /// The called side has got this far, by `message` if there was one. Gives a word for user A.
    fn call_progressed(
        &mut self,
        core: &mut Core,
        call: &Call,
        progress: Option<Progress>,
        message: Option<&[u8]>,
    ) -> Option<Word>;

    /// A word for the calling side.
    fn call_heard(&mut self, core: &mut Core, call: &Call, word: Word) -> Additions;

    fn call_answered(&mut self, _: &mut Core, _: &Call) {}

    /// The call is gone from this port, where it faced `side`.
    fn call_left(&mut self, _: &mut Core, _: &Call, _: Side) {}

    fn has_path(&self, _: RequestId) -> bool {
        false
    }

    /// News from the other end of a request's path. Gives the held call, if it is to be offered now.
    fn path_progressed(
        &mut self,
        _: &mut Core,
        _: RequestId,
        _: Progress,
    ) -> Result<Option<CallId>, Error> {
        Err(Error::UnknownCall)
    }

    fn link_lost(&mut self, core: &mut Core);

    fn withdraw(&mut self, core: &mut Core);

    fn count(&self, usage: &mut Usage);

    /// How the leg of a request stands that faces this `side`.
    fn status(&self, clock: &Clock, request: RequestId, side: Side) -> Option<LegStatus>;

    /// All that it holds, without its settings.
    fn save(&self) -> Result<Vec<u8>, SaveError>;

    /// A port with its settings, which holds what was `saved` along with these `requests`.
    fn restored(&self, saved: &[u8], requests: &Requests) -> Result<Box<dyn Port>, SaveError>;

    /// Checks what it has restored, and names each leg of a request that it holds.
    fn check_restored(&self, name_leg: &mut NameLeg) -> Result<(), SaveError>;
}
