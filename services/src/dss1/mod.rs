//! DSS1: the network at an access, either side of a T reference point, and the terminal.

pub(crate) mod access;
pub(crate) mod private;
pub(crate) mod terminal;

mod addresses;
mod components;

use ringback_protocols::dss1::q931::{CauseValue, Element, Message, MessageType};
use ringback_runtime::Decode;

use crate::exchange::port::{Call, Phase};
use crate::{Error, Progress};

fn read_setup(octets: &[u8]) -> Result<Message<'_>, Error> {
    let is_setup = |it: &Message| it.message_type == MessageType::Setup;
    Some(Message::decode(octets)?).filter(is_setup).ok_or(Error::UnexpectedMessage)
}

fn read_progress(call: &mut Call, octets: &[u8]) -> Result<Option<Progress<'static>>, Error> {
    let message = Message::decode(octets)?;
    Ok(match message.message_type {
        MessageType::Alerting => Some(Progress::Alerting),
        MessageType::Connect => Some(Progress::Answered),
        kind @ (MessageType::Disconnect | MessageType::Release | MessageType::ReleaseComplete) => {
            call.was_refused_outright =
                kind == MessageType::ReleaseComplete && call.phase == Phase::SettingUp;
            let cause = message.elements.find(Element::as_cause);
            Some(Progress::Cleared(cause.map_or(CauseValue::NormalUnspecified, |it| it.value)))
        }
        _ => None,
    })
}
