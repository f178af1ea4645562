//! Either side of a T reference point.

mod calls;
mod connection;
mod requesting;
mod serving;

use std::collections::HashMap;
use std::ops::Range;

use ringback_protocols::dss1::dss1_components::Operation;
use ringback_protocols::dss1::private_network::{
    CallAtTEvent, Requesting, RequestingEvent, Serving, ServingEvent,
};
use ringback_protocols::dss1::q931::Message;
use ringback_protocols::interworking::words::Word;
use ringback_runtime::Decode;
use ringback_runtime::machine::Trigger;

use super::components::{self, Answer, Incoming, InvokeId, Invoker, Stray};
use super::connections::{Connections, Reference, UPPER_REFERENCES};
use crate::engine::{Expiry, Instance};
use crate::exchange::Core;
use crate::exchange::port::{Beyond, Call, CallEvent, Port, Profile, Reply, Side};
use crate::{
    Additions, CallId, CallInfo, Error, Exchange, PortId, Progress, RequestId, Tei, Usage,
};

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

#[derive(Clone, Copy)]
struct Leg {
    role: Role,
    request: RequestId,
    /// `None` if there was no call reference to be had.
    connection: Option<Reference>,
    /// The request's invoke, until it is answered.
    pending: Option<InvokeId>,
}

#[derive(Clone, Copy)]
enum Role {
    Requesting(Instance<Requesting>),
    Serving(Instance<Serving>),
}

impl TPort {
    /// Keeps a leg after a transition, unless that was its last.
    fn store(&mut self, core: &mut Core, leg: Leg) {
        let (is_idle, side) = match leg.role {
            Role::Requesting(machine) => (machine.is_idle(), Side::B),
            Role::Serving(machine) => (machine.is_idle(), Side::A),
        };
        if is_idle {
            self.legs.remove(&leg.request);
            core.requests.close(leg.request, side);
        } else {
            self.legs.insert(leg.request, leg);
        }
    }

    /// Gives a leg whichever of two events its role has.
    fn notify(
        &mut self,
        core: &mut Core,
        request: RequestId,
        events: (RequestingEvent, ServingEvent),
    ) {
        self.run_requesting(core, request, Trigger::Event(events.0), false);
        self.run_serving(core, request, Trigger::Event(events.1));
    }

    /// A component on the connection of a request.
    fn take(
        &mut self,
        core: &mut Core,
        request: RequestId,
        component: Incoming,
    ) -> Result<(), Stray> {
        let Some(&leg) = self.legs.get(&request) else { return Ok(()) };
        match (component, leg.role) {
            (Incoming::Answer(_, Answer::Reject) | Incoming::Stray(Stray::Reject), _) => {
                self.notify(core, request, (RequestingEvent::Reject, ServingEvent::Reject));
            }
            (Incoming::Answer(id, answer), Role::Requesting(_)) if leg.pending == Some(id) => {
                self.answered(core, request, id, answer)?;
            }
            (Incoming::Invoke(_, Operation::CcbsTRemoteUserFree), Role::Requesting(_)) => {
                self.run_requesting(
                    core,
                    request,
                    Trigger::Event(RequestingEvent::CcbsTRemoteUserFree),
                    false,
                );
            }
            (Incoming::Invoke(_, Operation::CcbsTSuspend), Role::Serving(_)) => {
                self.run_serving(core, request, Trigger::Event(ServingEvent::CcbsTSuspend));
            }
            (Incoming::Invoke(_, Operation::CcbsTResume), Role::Serving(_)) => {
                self.run_serving(core, request, Trigger::Event(ServingEvent::CcbsTResume));
            }
            (Incoming::Invoke(id, _), _) => return Err(Stray::unrecognized(id)),
            (Incoming::Answer(id, answer), _) => return Err(answer.unasked(id)),
            (Incoming::Stray(stray), _) => return Err(stray),
        }
        Ok(())
    }
}

impl Port for TPort {
    fn profile(&self) -> Profile {
        let is_public = self.config.side == TSide::Public;
        Profile {
            leg: "T",
            beyond: if is_public { Beyond::PrivateNetwork } else { Beyond::PublicNetwork },
        }
    }

    fn receive(&mut self, core: &mut Core, _: Tei, message: &[u8]) -> Result<(), Error> {
        self.receive_on_connection(core, &Message::decode(message)?)
    }

    fn hear(&mut self, core: &mut Core, request: RequestId, side: Side, word: Word) {
        match side {
            Side::A => self.run_serving(core, request, Trigger::Word(word)),
            Side::B => self.hear_as_requesting(core, request, word),
        }
    }

    fn completion_fared(&mut self, core: &mut Core, request: RequestId, _: Side, event: CallEvent) {
        let event = match event {
            CallEvent::Made => RequestingEvent::CallMade,
            CallEvent::Failed => RequestingEvent::CallFailed,
            CallEvent::Forwarded => RequestingEvent::CallForwarded,
            _ => return,
        };
        self.run_requesting(core, request, Trigger::Event(event), false);
    }

    fn expire(&mut self, core: &mut Core, expiry: Expiry) {
        if let Some(trigger) = expiry.of() {
            self.run_requesting(core, RequestId::owning(expiry.owner), trigger, false);
        } else if let Some(trigger) = expiry.of() {
            self.run_serving(core, RequestId::owning(expiry.owner), trigger);
        } else if let Some(trigger) = expiry.of() {
            self.run_connection(core, Reference::owning(expiry.owner), trigger, None);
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
        let is_marked = components::invokes(&setup).any(|it| it.1 == Operation::CcbsTCall);
        let marked = Trigger::Event(CallAtTEvent::SetupCcbsTCall);
        Ok(if is_marked { self.decide(core, call, marked) } else { Reply::default() })
    }

    fn call_routed(&mut self, core: &mut Core, call: &Call, word: Option<Word>) -> Reply {
        word.map(|word| self.decide(core, call, Trigger::Word(word))).unwrap_or_default()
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
        self.take_from_call(core, call, progress, &Message::decode(message?).ok()?)
    }

    fn call_heard(&mut self, core: &mut Core, call: &Call, word: Word) -> Additions {
        self.decide(core, call, Trigger::Word(word)).additions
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
            self.notify(core, request, (RequestingEvent::Withdrawn, ServingEvent::Withdrawn));
        }
    }

    fn count(&self, usage: &mut Usage) {
        usage.dialogues += self.connections.len();
    }
}
