//! MTP3 labels, and the relaying of SCCP messages by their global title.

use ringback_protocols::ss7::mtp3::{self, IsupPart, Label, SccpPart, UserPart};
use ringback_protocols::ss7::sccp::{self, Message, ReturnCause};
use ringback_runtime::Decode;
use ringback_runtime::layout::Carried;
use ringback_services::{Number, Tei};

use super::super::basic_call::Tag;
use super::super::{Attachment, Io, isup};
use super::{Exchange, Half, Interface};
use crate::encoded;

pub(super) fn send_isup(over: &Attachment, message: &[u8], io: &mut Io) {
    let part = IsupPart { label: label(over), message: Carried::from_octets(message) };
    send(over, UserPart::Isup(part), io);
}

pub(super) fn send_sccp(over: &Attachment, message: &[u8], io: &mut Io) {
    let part = SccpPart { label: label(over), message: Carried::from_octets(message) };
    send(over, UserPart::Sccp(part), io);
}

fn send(over: &Attachment, user_part: UserPart, io: &mut Io) {
    io.send(
        over,
        0,
        encoded(&mtp3::Message { network: mtp3::Network::National, priority: 0, user_part }),
    );
}

/// A node's point code is its place in the scenario, counted from 1.
fn label(over: &Attachment) -> Label {
    let point_code = |end: usize| over.link.ends[end] as u16 + 1;
    Label { sls: 0, opc: point_code(over.end.0), dpc: point_code(1 - over.end.0) }
}

impl Exchange {
    pub(super) fn receive_mtp(&mut self, port: usize, octets: &[u8], io: &mut Io) {
        match mtp3::Message::decode(octets).map(|it| it.user_part) {
            Ok(UserPart::Sccp(part)) => {
                self.receive_sccp(port, part.message.octets().unwrap_or_default(), io)
            }
            Ok(UserPart::Isup(part)) => {
                let octets = part.message.octets().unwrap_or_default();
                let Some((value, primitive)) = isup::decode(octets) else { return };
                let is_ours = usize::from(value % 2) == self.ports[port].attachment.end.0;
                let half = Half { port, tei: Tei::default(), tag: Tag { value, is_ours } };
                self.switch(half, &primitive, octets, io);
            }
            _ => {}
        }
    }

    fn receive_sccp(&mut self, port: usize, octets: &[u8], io: &mut Io) {
        let (message, called) = match Message::decode(octets) {
            Ok(Message::Xudt(_) | Message::Xudts(_)) if !self.config.xudt => return,
            Ok(message @ Message::Udt(it)) => (message, it.called_party_address),
            Ok(message @ Message::Udts(it)) => (message, it.called_party_address),
            Ok(message @ Message::Xudt(it)) => (message, it.called_party_address),
            Ok(message @ Message::Xudts(it)) => (message, it.called_party_address),
            _ => return self.hand_in(port, Tei::default(), octets, io),
        };
        let title = called
            .global_title
            .as_full()
            .and_then(|it| it.digits.to_string().parse::<Number>().ok());
        let onward = title.and_then(|it| self.services.route(&it)).map(|it| it.index());
        let cause = match onward.map(|it| (it, &self.ports[it].interface)) {
            Some((next, Interface::Ss7(_))) if next != port => {
                return send_sccp(&self.ports[next].attachment, octets, io);
            }
            Some((_, Interface::Ss7(_))) => ReturnCause::NoTranslationForAddress,
            None if title != self.config.number => ReturnCause::NoTranslationForAddress,
            _ if !self.config.call_completion => ReturnCause::UnequippedUser,
            _ => return self.hand_in(port, Tei::default(), octets, io),
        };
        if let Some(returned) = returned(message, cause) {
            send_sccp(&self.ports[port].attachment, &encoded(&returned), io);
        }
    }
}

/// The message that takes an undeliverable one back, if its sender asked for that.
fn returned(message: Message, return_cause: ReturnCause) -> Option<Message> {
    match message {
        Message::Udt(it) if it.protocol_class.return_on_error => Some(Message::Udts(sccp::Udts {
            return_cause,
            called_party_address: it.calling_party_address,
            calling_party_address: it.called_party_address,
            data: it.data,
        })),
        Message::Xudt(it) if it.protocol_class.return_on_error => {
            Some(Message::Xudts(sccp::Xudts {
                return_cause,
                hop_counter: it.hop_counter,
                called_party_address: it.calling_party_address,
                calling_party_address: it.called_party_address,
                data: it.data,
                parameters: it.parameters,
            }))
        }
        _ => None,
    }
}
