//! No reference is given out while its last use stands, going by the messages alone.

use std::collections::HashSet;

use ringback_protocols::dss1::dss1_components::{Component, Operation, OperationResult};
use ringback_protocols::dss1::q931::{self, CallReference, MessageType};
use ringback_protocols::iup::messages::{Frame, Message as Iup};
use ringback_protocols::ss7::mtp3::{self, UserPart};
use ringback_protocols::ss7::sccp;
use ringback_protocols::ss7::tcap_messages::Transaction;
use ringback_runtime::{Decode, rose};
use ringback_simulator::{Event, EventKind};

use super::{broken, is_restart};

/// The simulator's calls have the call references below this.
const FIRST_CONNECTION: u16 = 0x4000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Reference {
    Linkage(u8),
    Request(u8),
    Connection(u16),
    Dialogue([u8; 4]),
    Circuit(u16),
}

pub(super) enum Use {
    Begins(Reference),
    Ends(Reference),
}

pub(super) fn check(events: &[Event]) -> Result<(), String> {
    let mut standing = HashSet::<(&str, &str, Reference)>::new();
    for event in events {
        if is_restart(event) || event.kind == EventKind::Note("link failed") {
            // A peer may keep a dialogue through either, so its identifier is never used again.
            standing.retain(|it| it.0 != event.node || matches!(it.2, Reference::Dialogue(_)));
        }
        match read(event) {
            Some((link, Use::Begins(it))) if !standing.insert((event.node, link, it)) => {
                return broken(event, format!("gives out {it:?} twice on {link}"));
            }
            Some((link, Use::Ends(it))) => _ = standing.remove(&(event.node, link, it)),
            _ => {}
        }
    }
    Ok(())
}

/// What a message does to one of the node's own references, and on which link.
pub(super) fn read<'r>(event: &Event<'r>) -> Option<(&'r str, Use)> {
    let (link, octets, is_sent) = match event.kind {
        EventKind::Sent { link, octets, .. } => (link, octets, true),
        EventKind::Received { link, octets, .. } => (link, octets, false),
        _ => return None,
    };
    let found = match link.split('-').next()? {
        "bus" | "access" if is_sent => at_access(q931::Message::decode(octets).ok()?),
        "t" | "qsig" => of_connection(q931::Message::decode(octets).ok()?, is_sent),
        "ss7" | "iup" => match mtp3::Message::decode(octets).ok()?.user_part {
            UserPart::Sccp(it) if is_sent => of_dialogue(it.message.get().ok()?, event.node),
            UserPart::Iup(it) => of_circuit(it.get().ok()?, is_sent),
            _ => None,
        },
        _ => None,
    };
    Some((link, found?))
}

fn at_access(message: q931::Message) -> Option<Use> {
    let run = message.elements.find(|it| it.as_facility()?.as_remote_operations()?.octets())?;
    Some(match rose::receive(run).next()?.ok()? {
        Component::Invoke(invoke) => match invoke.operation {
            Operation::CallInfoRetain(it) => Use::Begins(Reference::Linkage(it.0)),
            Operation::EraseCallLinkageId(it) => Use::Ends(Reference::Linkage(it.0)),
            Operation::CcbsErase(it) => Use::Ends(Reference::Request(it.ccbs_reference.0)),
            _ => return None,
        },
        Component::ReturnResult(answer) => match answer.result? {
            OperationResult::CcbsRequest(it) | OperationResult::CcnrRequest(it) => {
                Use::Begins(Reference::Request(it.ccbs_reference.0))
            }
            _ => return None,
        },
        _ => return None,
    })
}

fn of_connection(message: q931::Message, is_sent: bool) -> Option<Use> {
    let CallReference::Long(reference) = message.call_reference else { return None };
    let is_own = reference.to_originator != is_sent && reference.value >= FIRST_CONNECTION;
    let connection = is_own.then_some(Reference::Connection(reference.value))?;
    match message.message_type {
        MessageType::Register | MessageType::Setup if is_sent => Some(Use::Begins(connection)),
        MessageType::Release | MessageType::ReleaseComplete => Some(Use::Ends(connection)),
        _ => None,
    }
}

/// Exchange `Xn` has the title 441n. What it relays is another's.
fn of_dialogue(message: sccp::Message, node: &str) -> Option<Use> {
    let sccp::Message::Udt(message) = message else { return None };
    let Transaction::Begin(begin) = Transaction::decode(message.data.octets()?).ok()? else {
        return None;
    };
    let title = message.calling_party_address.global_title.as_full()?.digits.to_string();
    let id = begin.otid.0.as_slice()?.try_into().ok()?;
    (title == node.replace('X', "441")).then_some(Use::Begins(Reference::Dialogue(id)))
}

fn of_circuit(frame: Frame, is_sent: bool) -> Option<Use> {
    let circuit = Reference::Circuit(frame.label.cic);
    match frame.message {
        Iup::Iam(_) | Iup::Ifam(_) if is_sent => Some(Use::Begins(circuit)),
        Iup::Rel(_) | Iup::Ccf => Some(Use::Ends(circuit)),
        _ => None,
    }
}
