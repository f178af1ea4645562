//! What basic call control adds for QSIG: reserved paths, and Facility elements in transit.

use std::time::Duration;

use ringback_protocols::dss1::q931::{Element, Location, Message, MessageType};
use ringback_runtime::Decode;
use ringback_runtime::layout::List;
use ringback_services::{Additions, CallId, PathOrder, Progress, Tei};

use super::super::basic_call::Primitive;
use super::super::{Io, q931};
use super::{Exchange, Half, Interface};
use crate::encoded;

/// How long a transit exchange keeps a call after PROGRESS has stopped T310.
const PROGRESSING: Duration = Duration::from_secs(180);

#[derive(Clone, Copy)]
pub(super) struct Path {
    pub(super) half: Half,
    /// The call that it is, at the terminating exchange.
    pub(super) held: Option<CallId>,
}

impl Exchange {
    pub(super) fn is_qsig(&self, port: usize) -> bool {
        matches!(self.ports[port].interface, Interface::Qsig(_))
    }

    pub(super) fn receive_qsig(&mut self, port: usize, octets: &[u8], io: &mut Io) {
        let message = Message::decode(octets).ok();
        let Some((message, tag)) = message.and_then(|it| Some((it, q931::tag(&it)?))) else {
            return self.hand_in(port, Tei::default(), octets, io);
        };
        let half = Half { port, tei: Tei::default(), tag };
        let primitive = q931::decode(octets).map(|it| it.1);
        if let Some((&request, _)) = self.paths.iter().find(|it| it.1.half == half) {
            _ = self.services.path_progressed(io.now, request, Progress::Message(octets));
            if primitive.as_ref().and_then(Primitive::clearing).is_none() {
                return;
            }
            self.paths.remove(&request);
        }
        match primitive {
            Some(primitive) => {
                self.arrival = Some((port, octets.to_vec()));
                self.switch(half, &primitive, octets, io);
                self.arrival = None;
            }
            None => self.pass_on(half, &message, io),
        }
    }

    /// A transit exchange passes on a FACILITY or PROGRESS message of a call.
    fn pass_on(&mut self, from: Half, message: &Message, io: &mut Io) {
        let Some((id, to)) = self.other_half(from).filter(|it| self.is_qsig(it.1.port)) else {
            return;
        };
        if message.message_type == MessageType::Progress {
            self.calls.entry(id).and_modify(|it| it.deadline = Some(io.now + PROGRESSING));
        }
        let call_reference = q931::call_reference(to.tag, true);
        io.send(
            &self.ports[to.port].attachment,
            0,
            encoded(&Message { call_reference, ..*message }),
        );
    }

    /// A message for a QSIG link, with the Facility elements of the one from another link
    /// that it passes on.
    pub(super) fn in_transit(&self, to: Half, primitive: &Primitive) -> Vec<u8> {
        let own = q931::encode(to.tag, true, primitive, Location::LocalPrivateNetwork);
        let arrival = self.arrival.as_ref().filter(|it| it.0 != to.port);
        let (Some(Ok(arrival)), Ok(message)) =
            (arrival.map(|it| Message::decode(&it.1)), Message::decode(&own))
        else {
            return own;
        };
        let facilities = arrival.elements.iter().filter(|it| matches!(it, Element::Facility(_)));
        let mut elements: Vec<_> = message.elements.iter().chain(facilities).collect();
        elements.sort_by_key(|it| it.kind().code());
        encoded(&Message { elements: List::new(&elements), ..message })
    }

    /// Sends a message that holds nothing but the `additions`.
    pub(super) fn send_bare(
        &self,
        to: Half,
        message_type: MessageType,
        additions: &Additions,
        io: &mut Io,
    ) {
        let call_reference = q931::call_reference(to.tag, true);
        let bare = encoded(&Message { call_reference, message_type, elements: List::default() });
        io.send(&self.ports[to.port].attachment, 0, additions.apply(&bare).unwrap_or(bare));
    }

    pub(super) fn obey(&mut self, order: PathOrder, io: &mut Io) -> Option<()> {
        match order {
            PathOrder::Reserve { request, port, call, additions } => {
                let half = self.new_half(port.index());
                self.paths.insert(request, Path { half, held: None });
                self.signal(half, &Primitive::Setup(call), &additions, false, io);
            }
            PathOrder::Confirm { request, additions } => {
                self.send_bare(
                    self.paths.get(&request)?.half,
                    MessageType::Progress,
                    &additions,
                    io,
                );
            }
            PathOrder::Offer { request } => {
                let id = self.paths.remove(&request)?.held?;
                let called = self.services.call_info(id)?.called.number?;
                self.offer(id, &called, io);
            }
            PathOrder::Release { request, cause, additions } => {
                let Path { half, held } = self.paths.remove(&request)?;
                self.signal(half, &Primitive::Disconnect(cause), &additions, false, io);
                self.calls.remove(&held?);
                self.services.call_ended(io.now, held?).ok()?;
            }
        }
        Some(())
    }
}
