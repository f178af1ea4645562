//! The route that leads back to its own node, for the calls between two of the node's lines.
//!
//! ND1104 has procedures only between networks. Over this route a node is both of them, so its own
//! lines get the same service from the same tables.

use std::collections::VecDeque;

use ringback_protocols::iup::messages::Message;
use ringback_runtime::Decode;

use super::circuit::Input;
use super::{Node, Route, RouteId, Turn};
use crate::Error;

/// Each call takes two of the 4096 circuit identification codes.
const MOST_CALLS: u16 = 2048;

#[derive(Debug)]
pub(super) struct InternalRoute {
    pub(super) id: RouteId,
    calls: u16,
    /// The messages that are on their way, each with the circuit that it arrives on.
    messages: VecDeque<(u16, Vec<u8>)>,
}

impl InternalRoute {
    pub(super) fn send(&mut self, circuit: u16, message: &[u8]) {
        self.messages.push_back(((circuit + self.calls) % (2 * self.calls), message.to_vec()));
    }
}

impl Node {
    /// Lets the node's lines use Ring Back When Free among themselves, and call each other through
    /// the node, with up to this many `calls` at once: 1 to 2048. A node has one such route at most.
    ///
    /// Nothing is transmitted on it. The host sees each call as two: the one that it makes, on a
    /// [circuit](super::Call::circuit) `c` below `calls`, and the one that it is offered, on
    /// `c + calls`. It joins their speech paths.
    pub fn add_internal_route(&mut self, calls: u16) -> Result<RouteId, Error> {
        if self.internal_route.is_some() {
            return Err(Error::BadSetting("a node has at most one internal route"));
        }
        if !(1..=MOST_CALLS).contains(&calls) {
            return Err(Error::BadSetting("an internal route carries 1 to 2048 calls"));
        }
        let id = self.add_route(Route::new(0, 0, 0..calls, calls..2 * calls))?;
        self.internal_route = Some(InternalRoute { id, calls, messages: VecDeque::new() });
        Ok(id)
    }

    pub(super) fn internal_route_id(&self) -> Option<RouteId> {
        self.internal_route.as_ref().map(|route| route.id)
    }
}

impl Turn<'_> {
    /// Receives the next message that the node has sent to itself, and says whether there was one.
    pub(super) fn receive_internal(&mut self) -> bool {
        let Some(route) = &mut self.node.internal_route else { return false };
        let Some((circuit, octets)) = route.messages.pop_front() else { return false };
        let route = route.id;
        self.receive(
            route,
            circuit,
            Message::decode(&octets).map_or_else(Input::Faulty, Input::Iup),
        );
        true
    }
}
