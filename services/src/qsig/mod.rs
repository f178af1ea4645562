//! QSIG: the originating, transit and terminating exchange of a private network.

mod apdu;
mod arguments;
mod calls;
mod connection;
mod directory;
mod dispatch;
mod legs;
mod originating;
mod terminating;
mod transit;
mod transition;

use std::collections::HashMap;
use std::ops::Range;

use ringback_protocols::dss1::q931::{Element, Message, MessageType};
use ringback_protocols::interworking::legs::QSIG;
use ringback_protocols::interworking::words::{Occurrence, Word};
use ringback_protocols::qsig::transport::SignallingConnectionEvent;
use ringback_runtime::Decode;
use ringback_runtime::driver::{Expiry, Instance, saved};
use ringback_runtime::machine::Input;

pub(crate) use transit::Relay;

use crate::components::Invoker;
use crate::dss1::connections::{Connections, Reference, UPPER_REFERENCES};
use crate::exchange::Core;
use crate::exchange::legs::{Cause, Role};
use crate::exchange::port::{Call, NameLeg, Neighbour, Port, Profile, Reply, Side};
use crate::exchange::requests::Requests;
use crate::{
    Additions, CallId, Clock, Error, Exchange, LegStatus, PortId, Progress, RequestId, SaveError,
    Tei, Usage, dss1,
};
use legs::{Leg, Legs};

/// What becomes of a request's signalling connection once the request is accepted.
///
/// It is always retained if user A has no number, or if either user is in another network.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum ConnectionMethod {
    /// Ask for it to be retained, and retain it if the choice is left to this exchange.
    #[default]
    Retain,
    /// Ask for it to be released, and release it if the choice is left to this exchange.
    Release,
    /// Leave the choice to the other exchange, and retain it if that does the same.
    NoPreference,
}

/// A link to another exchange of a private network.
///
/// The default is a primary rate link with the upper half of the call references, which retains its
/// signalling connections and reserves no paths.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Qsig {
    /// It is a primary rate link, whose call references have two octets.
    pub primary_rate: bool,
    /// The call references that the services may take for their signalling connections. The host
    /// must not give them to its calls. They end below 128 on a basic rate link.
    pub call_references: Range<u16>,
    /// Whether signalling connections are retained or released.
    pub connection: ConnectionMethod,
    /// A path is reserved before user A is recalled, provided that the other end agrees. The host
    /// must then carry out each [`PathOrder`](crate::PathOrder).
    pub path_reservation: bool,
}

impl Default for Qsig {
    fn default() -> Self {
        Self {
            primary_rate: true,
            call_references: UPPER_REFERENCES,
            connection: ConnectionMethod::default(),
            path_reservation: false,
        }
    }
}

impl Qsig {
    /// Whether `message` is the SETUP of a signalling connection, and not of a call. If so, it is
    /// for [`Exchange::handle_message`], as are the later messages with its call reference.
    pub fn opens_connection(message: &[u8]) -> bool {
        Message::decode(message).is_ok_and(|message| opens_connection(&message))
    }
}

fn opens_connection(message: &Message) -> bool {
    let channel = message.elements.find(Element::as_channel_identification);
    message.message_type == MessageType::Setup && channel.is_some_and(|channel| channel.d_channel)
}

impl Exchange {
    /// Adds a QSIG link.
    pub fn add_qsig(&mut self, link: Qsig) -> Result<PortId, Error> {
        let connections = Connections::new(link.call_references.clone(), link.primary_rate)?;
        let bearer_and_channel = connection::bearer_and_channel(link.primary_rate)?;
        Ok(self.add_port(|id| QsigPort {
            id,
            config: link,
            bearer_and_channel,
            invoker: Invoker::default(),
            connections,
            legs: Legs::default(),
            marked: HashMap::new(),
        }))
    }
}

struct QsigPort {
    id: PortId,
    config: Qsig,
    bearer_and_channel: Additions,
    invoker: Invoker,
    connections: Connections<connection::Entry>,
    legs: Legs,
    /// The calls that have come in for a request.
    marked: HashMap<CallId, calls::Marked>,
}

impl Port for QsigPort {
    fn profile(&self) -> Profile {
        Profile { leg: &QSIG, neighbour: Neighbour::PrivateNetwork }
    }

    fn receive(&mut self, core: &mut Core, _: Tei, message: &[u8]) -> Result<(), Error> {
        self.receive_on_connection(core, &Message::decode(message)?)
    }

    fn hear(&mut self, core: &mut Core, request: RequestId, side: Side, word: Word) {
        let new = || Leg::new(request, Role::FacingB(Instance::new(self.id.owner(request))));
        if let Some(leg) = self.legs.get(request).or_else(|| (side == Side::B).then(new)) {
            self.step(core, leg, Cause::Word(word), None);
        }
    }

    fn notify(&mut self, core: &mut Core, request: RequestId, _: Side, news: Occurrence) {
        self.run(core, request, Cause::Occurrence(news));
    }

    fn expire(&mut self, core: &mut Core, expiry: Expiry) {
        if let Some(timer) = expiry.of() {
            self.notify_connection(core, Reference::owning(expiry.owner), timer.into());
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
        let setup = Some(dss1::read_setup(setup)?).filter(|setup| !opens_connection(setup));
        Ok(self.admit(core, call, &setup.ok_or(Error::UnexpectedMessage)?))
    }

    fn call_routed(&mut self, core: &mut Core, call: &Call, word: Option<Word>) -> Reply {
        let routed = Cause::Occurrence(Occurrence::CallRouted);
        let completed = call.request.filter(|_| word == Some(Word::Call));
        completed.and_then(|request| self.run(core, request, routed)).unwrap_or_default()
    }

    fn read_progress(
        &self,
        call: &mut Call,
        message: &[u8],
    ) -> Result<Option<Progress<'static>>, Error> {
        dss1::read_progress(call, message)
    }

    fn call_progressed(
        &mut self,
        core: &mut Core,
        call: &Call,
        progress: Option<Progress>,
        message: Option<&[u8]>,
    ) -> Option<Word> {
        if let Some((request, Ok(message))) = call.request.zip(message.map(Message::decode)) {
            self.take_from_call(core, request, &message);
        }
        self.decide(core, call, Input::shared(call.occasion(progress?)?)?).said
    }

    fn call_heard(&mut self, core: &mut Core, call: &Call, word: Word) -> Additions {
        self.decide(core, call, Input::word(word)).additions
    }

    fn call_left(&mut self, core: &mut Core, call: &Call, side: Side) {
        if side == Side::A {
            self.forget_call(core, call.id);
        }
    }

    fn has_path(&self, request: RequestId) -> bool {
        self.legs.get(request).is_some_and(|leg| leg.path.is_some())
    }

    fn path_progressed(
        &mut self,
        core: &mut Core,
        request: RequestId,
        progress: Progress,
    ) -> Result<Option<CallId>, Error> {
        self.follow_path(core, request, progress)
    }

    fn link_lost(&mut self, core: &mut Core) {
        for request in self.legs.requests() {
            self.legs.update(request, |leg| leg.connection = None);
            self.run(core, request, Cause::Occurrence(Occurrence::LinkLost));
        }
        for reference in self.connections.references() {
            let lost = Input::event(SignallingConnectionEvent::LinkLost);
            self.notify_connection(core, reference, lost);
        }
    }

    fn withdraw(&mut self, core: &mut Core) {
        for request in self.legs.requests() {
            self.run(core, request, Cause::Occurrence(Occurrence::Withdrawn));
        }
    }

    fn count(&self, usage: &mut Usage) {
        usage.dialogues += self.connections.len();
        usage.reservations += self.legs.paths();
    }

    fn status(&self, clock: &Clock, request: RequestId, _: Side) -> Option<LegStatus> {
        Some(self.legs.get(request)?.role.status(self.id, clock))
    }

    fn save(&self) -> Result<Vec<u8>, SaveError> {
        saved::to_octets(&(
            &self.invoker,
            self.connections.saved(),
            self.legs.saved(),
            &self.marked,
        ))
    }

    fn restored(&self, state: &[u8], requests: &Requests) -> Result<Box<dyn Port>, SaveError> {
        let (invoker, connections, legs, marked) = saved::from_octets(state)?;
        Ok(Box::new(Self {
            id: self.id,
            config: self.config.clone(),
            bearer_and_channel: self.bearer_and_channel.clone(),
            invoker,
            connections: self.connections.restored(connections, self.id)?,
            legs: Legs::restored(legs, requests)?,
            marked,
        }))
    }

    fn check_restored(&self, name_leg: &mut NameLeg) -> Result<(), SaveError> {
        self.legs.check_restored(name_leg)
    }
}
