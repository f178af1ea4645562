//! Either side of a T reference point.

mod calls;
mod connection;
mod leg;

use std::collections::HashMap;
use std::ops::Range;

use ringback_protocols::dss1::q931::{Location, Message};
use ringback_protocols::interworking::legs::T;
use ringback_protocols::interworking::words::{Occurrence, Word};
use ringback_runtime::Decode;
use ringback_runtime::driver::{Expiry, saved};
use ringback_runtime::machine::Input;
use ringback_runtime::signal::InvokeId;

use super::connections::{Connections, Reference, UPPER_REFERENCES};
use crate::components::Invoker;
use crate::exchange::Core;
use crate::exchange::legs::Cause;
use crate::exchange::port::{Call, NameLeg, Neighbour, Port, Profile, Reply, Side};
use crate::exchange::requests::Requests;
use crate::{
    Additions, CallId, CallInfo, Clock, Error, Exchange, LegStatus, PortId, Progress, RequestId,
    SaveError, Tei, Usage,
};
use leg::Leg;

/// Which network this exchange is, at a T reference point.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TSide {
    /// It is the public network, and a private one is attached to it.
    Public,
    /// It is the private network.
    Private,
}

/// A T reference point, between a public and a private network.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TInterface {
    /// Which of the two this exchange is.
    pub side: TSide,
    /// The private network has subscribed to call completion.
    pub subscribed: bool,
    /// The numbers of callers that come from there are restricted, whatever a SETUP or a request
    /// says (permanent CLIR).
    pub restricted: bool,
    /// It is a primary rate access, whose call references have two octets.
    pub primary_rate: bool,
    /// The call references that the services may take for their signalling connections. The host
    /// must not give them to its calls. They end below 128 on a basic access.
    pub call_references: Range<u16>,
}

impl TInterface {
    /// A subscribed primary rate access, with the upper half of the call references.
    pub fn new(side: TSide) -> Self {
        Self {
            side,
            subscribed: true,
            restricted: false,
            primary_rate: true,
            call_references: UPPER_REFERENCES,
        }
    }
}

impl Exchange {
    /// Adds a T reference point.
    pub fn add_t_interface(&mut self, interface: TInterface) -> Result<PortId, Error> {
        let connections =
            Connections::new(interface.call_references.clone(), interface.primary_rate)?;
        Ok(self.add_port(|id| TPort {
            id,
            config: interface,
            invoker: Invoker::default(),
            connections,
            legs: HashMap::new(),
            marks: HashMap::new(),
        }))
    }
}

struct TPort {
    id: PortId,
    config: TInterface,
    invoker: Invoker,
    connections: Connections<connection::Entry>,
    legs: HashMap<RequestId, Leg>,
    /// The CCBS-T-Call of each call that has left with one.
    marks: HashMap<CallId, InvokeId>,
}

impl TPort {
    /// Where its causes say that they come from.
    fn location(&self) -> Location {
        match self.config.side {
            TSide::Public => Location::LocalPublicNetwork,
            TSide::Private => Location::LocalPrivateNetwork,
        }
    }
}

impl Port for TPort {
    fn profile(&self) -> Profile {
        let neighbour = match self.config.side {
            TSide::Public => Neighbour::PrivateNetwork,
            TSide::Private => Neighbour::PublicNetwork,
        };
        Profile { leg: &T, neighbour }
    }

    fn receive(&mut self, core: &mut Core, _: Tei, message: &[u8]) -> Result<(), Error> {
        self.receive_on_connection(core, &Message::decode(message)?)
    }

    fn hear(&mut self, core: &mut Core, request: RequestId, side: Side, word: Word) {
        if side == Side::B && !self.legs.contains_key(&request) {
            self.open_requesting(request);
        }
        self.run(core, request, Cause::Word(word));
    }

    fn notify(&mut self, core: &mut Core, request: RequestId, _: Side, news: Occurrence) {
        self.run(core, request, Cause::Occurrence(news));
    }

    fn expire(&mut self, core: &mut Core, expiry: Expiry) {
        if let Some(timer) = expiry.of() {
            self.run_connection(core, Reference::owning(expiry.owner), timer.into());
        } else {
            self.run(core, RequestId::owning(expiry.owner), Cause::Expiry(expiry));
        }
    }

    fn call_arrived(
        &mut self,
        core: &mut Core,
        call: &mut Call,
        setup: &[u8],
    ) -> Result<Reply, Error> {
        let setup = super::read_setup(setup)?;
        call.info = CallInfo::from_elements(setup.elements);
        call.info.restricted |= self.config.restricted;
        Ok(Reply { said: self.take_from_call(core, call, None, &setup), ..Reply::default() })
    }

    fn call_routed(&mut self, core: &mut Core, call: &Call, word: Option<Word>) -> Reply {
        word.map(|word| self.decide(core, call, None, Input::word(word))).unwrap_or_default()
    }

    fn read_progress(
        &self,
        call: &mut Call,
        message: &[u8],
    ) -> Result<Option<Progress<'static>>, Error> {
        super::read_progress(call, message)
    }

    fn call_progressed(
        &mut self,
        core: &mut Core,
        call: &Call,
        progress: Option<Progress>,
        message: Option<&[u8]>,
    ) -> Option<Word> {
        let message = Message::decode(message?).ok()?;
        self.take_from_call(core, call, progress, &message).filter(|word| *word != Word::Call)
    }

    fn call_heard(&mut self, core: &mut Core, call: &Call, word: Word) -> Additions {
        self.decide(core, call, None, Input::word(word)).additions
    }

    fn call_left(&mut self, _: &mut Core, call: &Call, _: Side) {
        self.marks.remove(&call.id);
    }

    fn link_lost(&mut self, core: &mut Core) {
        self.lose_connections(core);
    }

    fn withdraw(&mut self, core: &mut Core) {
        let mut requests: Vec<_> = self.legs.keys().copied().collect();
        requests.sort_unstable();
        for request in requests {
            self.run(core, request, Cause::Occurrence(Occurrence::Withdrawn));
        }
    }

    fn count(&self, usage: &mut Usage) {
        usage.dialogues += self.connections.len();
    }

    fn status(&self, clock: &Clock, request: RequestId, _: Side) -> Option<LegStatus> {
        Some(self.legs.get(&request)?.role.status(self.id, clock))
    }

    fn save(&self) -> Result<Vec<u8>, SaveError> {
        saved::to_octets(&(&self.invoker, self.connections.saved(), &self.legs, &self.marks))
    }

    fn restored(&self, state: &[u8], _: &Requests) -> Result<Box<dyn Port>, SaveError> {
        let (invoker, connections, legs, marks) = saved::from_octets(state)?;
        let connections = self.connections.restored(connections, self.id)?;
        let (id, config) = (self.id, self.config.clone());
        Ok(Box::new(Self { id, config, invoker, connections, legs, marks }))
    }

    fn check_restored(&self, name_leg: &mut NameLeg) -> Result<(), SaveError> {
        for (request, leg) in &self.legs {
            name_leg(*request, leg.role.restored_side()?);
        }
        Ok(())
    }
}
