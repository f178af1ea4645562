//! DSS1: the network at an access, either side of a T reference point, and the terminal.

pub(crate) mod access;
pub(crate) mod private;
pub(crate) mod terminal;

pub(crate) mod addresses;
pub(crate) mod connections;
mod strays;

use ringback_protocols::dss1::q931::{CallReference, CauseValue, Element, Message, MessageType};
use ringback_runtime::Decode;
use ringback_runtime::layout::List;

use crate::exchange::port::Call;
use crate::{Error, Progress};

/// Reads a message that a machine has built, and so cannot be faulty.
pub(crate) fn read_built(octets: &[u8]) -> Message<'_> {
    Message::decode(octets).unwrap_or(Message {
        call_reference: CallReference::Dummy,
        message_type: MessageType::Facility,
        elements: List::default(),
    })
}

pub(crate) fn read_setup(octets: &[u8]) -> Result<Message<'_>, Error> {
    let is_setup = |message: &Message| message.message_type == MessageType::Setup;
    Some(Message::decode(octets)?).filter(is_setup).ok_or(Error::UnexpectedMessage)
}

pub(crate) fn read_progress(
    call: &mut Call,
    octets: &[u8],
) -> Result<Option<Progress<'static>>, Error> {
    let message = Message::decode(octets)?;
    call.was_refused_outright =
        message.message_type == MessageType::ReleaseComplete && !call.has_response;
    call.has_response = true;
    Ok(progress(&message))
}

pub(crate) fn progress(message: &Message) -> Option<Progress<'static>> {
    match message.message_type {
        MessageType::Alerting => Some(Progress::Alerting),
        MessageType::Connect => Some(Progress::Answered),
        MessageType::Disconnect | MessageType::Release | MessageType::ReleaseComplete => {
            let cause = message.elements.find(Element::as_cause);
            Some(Progress::Cleared(
                cause.map_or(CauseValue::NormalUnspecified, |cause| cause.value),
            ))
        }
        _ => None,
    }
}
