//! One transition of a leg, and what both of its roles do alike.

use std::time::Instant;

use ringback_protocols::dss1::q931::{CauseValue, Element, MessageType};
use ringback_protocols::interworking::words::Word;
use ringback_protocols::qsig::originating::{
    Cancellation, CancellationEvent, CancellationHandler, Negotiation, NegotiationEvent,
    NegotiationHandler,
};
use ringback_protocols::qsig::qsig_signals::Qsig as Signals;
use ringback_protocols::qsig::ss_cc_operations_asn1_97::CcOptionalArg;
use ringback_protocols::qsig::transport::{Apdu, PathProgress};
use ringback_runtime::Decode;
use ringback_runtime::driver::{Context, Instance};
use ringback_runtime::machine::{Input, Nothing, Strict};
use ringback_runtime::rose::Definition;
use ringback_runtime::signal::{self, Invoke, InvokeId};

use super::apdu::Outgoing;
use super::connection::User;
use super::legs::{Leg, Path};
use super::{ConnectionMethod, QsigPort, arguments};
use crate::dss1::connections::Reference;
use crate::exchange::Core;
use crate::exchange::legs::Cause;
use crate::exchange::port::{Neighbour, Reply, Side};
use crate::exchange::requests::Request;
use crate::{Additions, CallId, CallInfo, Clock, Party, PathOrder, RequestId, encoded};

impl QsigPort {
    /// `None` unless the request has a leg here, to whose machine `cause` means something.
    pub(super) fn run(
        &mut self,
        core: &mut Core,
        request: RequestId,
        cause: Cause<Signals>,
    ) -> Option<Reply> {
        self.step(core, self.legs.get(request)?, cause, None)
    }

    /// `arrival` is the call whose SETUP is being handled.
    pub(super) fn step(
        &mut self,
        core: &mut Core,
        leg: Leg,
        cause: Cause<Signals>,
        arrival: Option<CallId>,
    ) -> Option<Reply> {
        let reply = Reply::default();
        let mut transition = Transition { port: self, core, leg, arrival, invoked: None, reply };
        let role = leg.role.run(cause, &mut transition)?;
        let Transition { leg, reply, .. } = transition;
        self.legs.store(core, Leg { role, ..leg });
        Some(reply)
    }
}

pub(super) struct Transition<'t> {
    pub(super) port: &'t mut QsigPort,
    pub(super) core: &'t mut Core,
    pub(super) leg: Leg,
    pub(super) arrival: Option<CallId>,
    /// The invoke in the message that is being built.
    invoked: Option<Invoke>,
    pub(super) reply: Reply,
}

impl Transition<'_> {
    pub(super) fn request(&self) -> &Request {
        &self.core.requests[self.leg.request]
    }

    pub(super) fn is_addressable(&self) -> bool {
        self.request().call.calling.number.is_some()
    }

    pub(super) fn is_reachable(&self) -> bool {
        self.is_addressable() && self.port.connections.has_free_reference()
    }

    /// Whether the request's other leg leads into another network.
    pub(super) fn is_gateway(&self) -> bool {
        let other = self.core.requests.open_port(self.leg.request, self.leg.role.side().other());
        other.is_some_and(|port| self.core.profile(port).neighbour != Neighbour::Terminals)
    }

    /// The argument of a ccCancel or a ccExecPossible.
    pub(super) fn argument_naming_request(&self) -> Option<CcOptionalArg<'_>> {
        let is_implied = self.leg.connection.is_some() || self.leg.path.is_some();
        if is_implied { Some(arguments::UNNAMED) } else { arguments::named(self.request()) }
    }

    pub(super) fn negotiate(&mut self, event: NegotiationEvent) {
        Instance::<Negotiation>::decide(Input::event(event), self);
    }

    pub(super) fn cancel(&mut self) {
        Instance::<Cancellation>::decide(Input::event(CancellationEvent::Cancel), self);
    }

    pub(super) fn clear_connection(&mut self, clearing: Additions) {
        if let Some(on) = self.leg.connection.take() {
            self.port.release(self.core, on, clearing);
        }
    }

    /// Without a cause among the elements of `clearing`, the clearing is normal.
    pub(super) fn clear_path(&mut self, clearing: &Additions) {
        if self.leg.path.take().is_some() {
            let (cause, additions) = Additions::beside_cause(clearing.elements());
            let (request, cause) =
                (self.leg.request, cause.unwrap_or(CauseValue::NormalCallClearing));
            self.core.path_orders.push_back(PathOrder::Release { request, cause, additions });
        }
    }

    /// Gives a message to the connection, the path or the call that it belongs to.
    fn dispatch(&mut self, Outgoing { message_type, apdu, mut elements }: Outgoing) {
        let (request, invoked) = (self.leg.request, self.invoked.take());
        match (message_type, apdu) {
            (_, Apdu::CcRingout) => {
                self.leg.call_invoke = invoked;
                self.reply.path = self.leg.path.take().map(|_| request);
                self.reply.additions = elements;
            }
            (_, Apdu::CcPathReserve) => {
                self.leg.call_invoke = invoked;
                self.leg.path = Some(Path::Outgoing);
                let (port, call) = (self.port.id, Box::new(self.request().call.clone()));
                let order = PathOrder::Reserve { request, port, call, additions: elements };
                self.core.path_orders.push_back(order);
            }
            (MessageType::Progress, _) => {
                let indicator = encoded(&PathProgress).unwrap_or_default();
                if let Ok(indicator) = Decode::decode(&indicator) {
                    elements.add_element(Element::ProgressIndicator(indicator));
                }
                self.core
                    .path_orders
                    .push_back(PathOrder::Confirm { request, additions: elements });
            }
            (MessageType::Disconnect, _) => self.clear_path(&elements),
            (MessageType::ReleaseComplete, _) => self.reply.refuse(elements.elements()),
            (MessageType::Release, _) => self.clear_connection(elements),
            (MessageType::Setup, Apdu::CcCancel) => _ = self.open(User::Nobody, &elements),
            (MessageType::Setup, _) => {
                if apdu == Apdu::Request {
                    self.leg.asked = invoked;
                }
                self.leg.connection = self.open(User::Request(request), &elements);
            }
            _ => {
                if let Some(on) = self.leg.connection {
                    self.port.submit(self.core, on, message_type, elements);
                }
            }
        }
    }

    /// Opens a connection from this leg's user to the one at the far end.
    fn open(&mut self, user: User, facility: &Additions) -> Option<Reference> {
        let call = &self.request().call;
        let [a, b] = [&call.calling, &call.called].map(|own| Party { subaddress: None, ..*own });
        let ends = match self.leg.role.side() {
            Side::B => {
                CallInfo { calling: a, called: b, restricted: call.restricted, ..<_>::default() }
            }
            Side::A => CallInfo { calling: b, called: a, ..<_>::default() },
        };
        let contents = Additions::of(facility.elements().iter().chain(ends.elements()));
        self.port.open(self.core, user, &contents)
    }
}

/// What the machine of a leg tells. The machines that it calls on tell nothing.
pub(super) trait Told {
    fn word(self) -> Word;
}

impl Told for Word {
    fn word(self) -> Word {
        self
    }
}

impl Told for Nothing {
    fn word(self) -> Word {
        match self {}
    }
}

impl<M: Strict<Word: Told>> Context<M> for Transition<'_> {
    type Time = Instant;

    fn clock(&mut self) -> &mut Clock {
        &mut self.core.clock
    }

    fn invoke(&mut self, operation: &'static Definition) -> Option<InvokeId> {
        Some(self.invoked.insert(Invoke { id: self.port.invoker.next(), operation }).id)
    }

    fn answer(&mut self, operations: &[&'static Definition]) -> Option<Invoke> {
        let is_answered = |invoke: &Invoke| operations.contains(&invoke.operation);
        let request = self.leg.asked.take_if(|invoke| is_answered(invoke));
        request.or(self.leg.call_invoke.filter(is_answered))
    }

    fn send(&mut self, message: Vec<u8>, _: signal::Role) {
        if let Some(message) = Outgoing::new(&message, &mut self.core.clock) {
            self.dispatch(message);
        }
    }

    fn tell(&mut self, word: M::Word) {
        match word.word() {
            Word::Call => self.reply.said = Some(Word::Call),
            word => self.core.requests.tell(self.leg.request, self.leg.role.side(), word),
        }
    }
}

impl CancellationHandler for Transition<'_> {
    fn connected(&self) -> bool {
        self.leg.connection.is_some()
    }

    fn has_path(&self) -> bool {
        self.leg.path.is_some()
    }

    fn reachable(&self) -> bool {
        self.is_reachable()
    }

    fn naming(&self) -> Option<CcOptionalArg<'_>> {
        self.argument_naming_request()
    }
}

impl NegotiationHandler for Transition<'_> {
    fn addressable(&self) -> bool {
        self.is_addressable()
    }

    fn gateway(&self) -> bool {
        self.is_gateway()
    }

    fn prefers_retention(&self) -> bool {
        self.port.config.connection == ConnectionMethod::Retain
    }

    fn prefers_release(&self) -> bool {
        self.port.config.connection == ConnectionMethod::Release
    }

    fn prefers_paths(&self) -> bool {
        self.port.config.path_reservation
    }

    fn ask_to_retain(&mut self) {
        self.leg.wish = Some(true);
    }

    fn ask_to_release(&mut self) {
        self.leg.wish = Some(false);
    }

    fn reserve_paths(&mut self) {
        self.leg.reserves = true;
    }
}
