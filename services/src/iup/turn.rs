//! The inputs of a node.

use std::fmt;

use ringback_protocols::iup::messages::{Label, Message, MessageKind, Reason};
use ringback_protocols::iup::signals::Signal;
use ringback_runtime::Decode;
use ringback_runtime::driver::Expiry;

use super::circuit::{CallData, Circuit, Input, User};
use super::node::Task;
use super::{Call, Destination, Host, Node, RouteId};
use crate::{Error, Number};

/// A node, its host and the time: all that one input needs. [`Node::at`] gives it.
#[must_use = "a turn does nothing until it is given an input"]
pub struct Turn<'t> {
    pub(super) node: &'t mut Node,
    pub(super) host: &'t dyn Host,
}

impl fmt::Debug for Turn<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Turn").finish_non_exhaustive()
    }
}

impl Turn<'_> {
    /// Takes a message from its label on. One that is faulty or out of place is treated as ND1104
    /// says, and is no error.
    ///
    /// Fails if the label is not that of a circuit of `route`, and for the messages of blocking and
    /// overload, which stay with the host.
    pub fn handle_message(mut self, route: RouteId, octets: &[u8]) -> Result<(), Error> {
        let outcome = self.take_message(route, octets);
        self.node.counters.discards += u64::from(outcome.is_err());
        outcome
    }

    fn take_message(&mut self, route: RouteId, octets: &[u8]) -> Result<(), Error> {
        use MessageKind::*;

        if self.node.internal_route_id() == Some(route) {
            return Err(Error::UnexpectedMessage);
        }
        let trunk = self.node.trunks.get(route.index()).ok_or(Error::UnknownRoute)?;
        let (Label { cic, opc, dpc }, rest) = Label::decode_prefix(octets)?;
        let message = Message::decode(rest);
        let kind = message.as_ref().ok().map(Message::kind);
        let is_known = trunk.route.incoming.contains(&cic)
            || trunk.route.outgoing.contains(&cic) && !matches!(kind, Some(Iam | Ifam));
        if !is_known || trunk.route.label(cic) != (Label { cic, opc: dpc, dpc: opc }) {
            return Err(Error::UnexpectedMessage);
        }
        self.receive(route, cic, message.map_or_else(Input::Faulty, Input::Iup));
        self.settle();
        match kind {
            Some(Blocking | Unblocking | BlockingAcknowledgement | UnblockingAcknowledgement)
            | Some(Overload) => Err(Error::UnexpectedMessage),
            _ => Ok(()),
        }
    }

    /// Acts on every timer that has run out.
    pub fn handle_timeout(mut self) {
        while let Some(expiry) = self.node.clock.pop_expired() {
            if !self.expire_ring_back(expiry) {
                self.expire_call(expiry);
            }
            self.settle();
        }
    }

    /// Ends every call on a route that can send nothing any more. Ring back requests stay.
    pub fn handle_link_loss(mut self, route: RouteId) -> Result<(), Error> {
        let trunk = self.node.trunks.get(route.index()).ok_or(Error::UnknownRoute)?;
        for call in trunk.busy.values().map(|data| data.id).collect::<Vec<_>>() {
            self.signal(call, Signal::LinkLost);
        }
        self.settle();
        Ok(())
    }

    pub(super) fn reborrow(&mut self) -> Turn<'_> {
        Turn { node: self.node, host: self.host }
    }

    pub(super) fn receive(&mut self, route: RouteId, cic: u16, input: Input) {
        let data = self.take(route, cic).unwrap_or_else(|| self.new_call(route, cic));
        self.run_call(data, input, |circuit| circuit.receive());
    }

    fn expire_call(&mut self, expiry: Expiry) {
        if let Some(data) = self.take(RouteId(expiry.owner.place as u32), expiry.owner.key as u16) {
            self.run_call(data, Input::None, |circuit| circuit.expire(expiry));
        }
    }

    /// Finishes an input. Each message on the internal route is handled whole before the next, as
    /// one from another node would be.
    pub(super) fn settle(&mut self) {
        self.run_tasks();
        while self.receive_internal() {
            self.run_tasks();
        }
    }

    /// Lets the services hear what the calls have for them.
    fn run_tasks(&mut self) {
        while let Some(task) = self.node.tasks.pop_front() {
            match task {
                Task::Request { call, to, isrm } => {
                    let isrm = isrm.get();
                    if !self.take_control(call, to, &isrm) {
                        self.take_ring_back(call, to, &isrm);
                    }
                }
                Task::Reply { user: User::Control(customer), heard, .. } => {
                    self.hear_control(customer, heard)
                }
                Task::Reply { user: User::RingBack(request), call, heard } => {
                    self.hear_ring_back(request, call, heard)
                }
                Task::Reply { user: User::Nobody, .. } => {}
            }
        }
    }

    /// A call that is not made yet, on a free circuit towards `called`.
    pub(super) fn seize(&mut self, called: &str) -> Result<Box<CallData>, Reason> {
        let digits = called.parse().map_err(|_| Reason::NumberUnobtainable)?;
        let route = match self.host.destination(called) {
            Destination::Route(route) => route,
            Destination::Incomplete => return Err(Reason::AddressIncomplete),
            Destination::Spare => return Err(Reason::NumberUnobtainable),
            Destination::Line(_) => {
                self.node.internal_route_id().ok_or(Reason::ServiceUnavailable)?
            }
            Destination::Platform => return Err(Reason::ServiceUnavailable),
        };
        if !self.node.has_free_circuit(route) {
            return Err(Reason::Congestion);
        }
        let cic = self.node.trunks[route.index()].free.pop_front().ok_or(Reason::Congestion)?;
        let mut data = self.new_call(route, cic);
        data.is_outgoing = true;
        data.called = digits;
        Ok(data)
    }

    fn new_call(&mut self, route: RouteId, circuit: u16) -> Box<CallData> {
        self.node.held.calls += 1;
        Box::new(CallData::new(Call { serial: self.node.call_serials.next(), route, circuit }))
    }

    fn take(&mut self, route: RouteId, cic: u16) -> Option<Box<CallData>> {
        self.node.trunks.get_mut(route.index())?.busy.remove(&cic)
    }

    /// Does `work` on a call, and then keeps the call or frees its circuit.
    pub(super) fn run_call<T>(
        &mut self,
        mut data: Box<CallData>,
        input: Input,
        work: impl FnOnce(&mut Circuit) -> T,
    ) -> T {
        let mut circuit = Circuit::new(self.reborrow(), &mut data, input);
        let outcome = work(&mut circuit);
        circuit.finish();
        let trunk = &mut self.node.trunks[data.id.route.index()];
        if data.bearer.is_idle() {
            self.node.held.calls -= 1;
            trunk.free.extend(data.is_outgoing.then_some(data.id.circuit));
        } else {
            trunk.busy.insert(data.id.circuit, data);
        }
        outcome
    }

    /// `None` if the call is gone.
    pub(super) fn with_call<T>(
        &mut self,
        call: Call,
        input: Input,
        work: impl FnOnce(&mut Circuit) -> T,
    ) -> Option<T> {
        let trunk = self.node.trunks.get(call.route.index())?;
        trunk.busy.get(&call.circuit).filter(|data| data.id == call)?;
        let data = self.take(call.route, call.circuit)?;
        Some(self.run_call(data, input, work))
    }

    pub(super) fn signal(&mut self, call: Call, word: Signal) {
        self.with_call(call, Input::None, |circuit| circuit.signal(word));
    }

    pub(super) fn is_free(&self, line: Number) -> bool {
        self.host.line_state(line) == super::LineState::Free && !self.node.is_rung(line)
    }
}
