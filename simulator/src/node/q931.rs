//! The messages of a basic call in Q.931.

use ringback_protocols::dss1::q931::{
    CallReference, Cause, CauseValue, ChannelIdentification, ChannelSelection, Element, Location,
    LongReference, Message, MessageType, ShortReference,
};
use ringback_runtime::Decode;
use ringback_runtime::layout::List;
use ringback_services::CallInfo;

use super::basic_call::{Primitive, Tag};
use crate::encoded;

/// Call references below this are for calls, and the rest for the services.
pub(super) const FIRST_CONNECTION: u16 = 0x4000;

pub(super) fn encode(
    tag: Tag,
    is_primary: bool,
    primitive: &Primitive,
    location: Location,
) -> Vec<u8> {
    let clearing = |value| vec![Element::Cause(cause(value, location))];
    let (message_type, elements) = match primitive {
        Primitive::Setup(info) => (MessageType::Setup, setup(info, is_primary)),
        Primitive::DialTone => (MessageType::SetupAcknowledge, Vec::new()),
        Primitive::Proceeding => (MessageType::CallProceeding, Vec::new()),
        Primitive::Alerting => (MessageType::Alerting, Vec::new()),
        Primitive::Connect => (MessageType::Connect, Vec::new()),
        Primitive::Connected => (MessageType::ConnectAcknowledge, Vec::new()),
        Primitive::Disconnect(value) => (MessageType::Disconnect, clearing(*value)),
        Primitive::Release => (MessageType::Release, Vec::new()),
        Primitive::Refuse(value) => (MessageType::ReleaseComplete, clearing(*value)),
        Primitive::Released => (MessageType::ReleaseComplete, Vec::new()),
    };
    let call_reference = call_reference(tag, is_primary);
    encoded(&Message { call_reference, message_type, elements: List::new(&elements) })
}

pub(super) fn call_reference(tag: Tag, is_primary: bool) -> CallReference {
    let to_originator = !tag.is_ours;
    match u8::try_from(tag.value) {
        Ok(value) if !is_primary => CallReference::Short(ShortReference { to_originator, value }),
        _ => CallReference::Long(LongReference { to_originator, value: tag.value }),
    }
}

/// `None` for a message that belongs to no call.
pub(super) fn tag(message: &Message) -> Option<Tag> {
    let tag = match message.call_reference {
        CallReference::Short(it) => Tag { value: it.value.into(), is_ours: it.to_originator },
        CallReference::Long(it) => Tag { value: it.value, is_ours: it.to_originator },
        _ => return None,
    };
    (tag.value < FIRST_CONNECTION).then_some(tag)
}

fn setup(info: &CallInfo, primary_rate: bool) -> Vec<Element<'_>> {
    let selection = ChannelSelection::AnyChannel;
    let mut elements = info.elements();
    elements.push(Element::ChannelIdentification(ChannelIdentification {
        primary_rate,
        selection,
        ..ChannelIdentification::default()
    }));
    elements.sort_by_key(|it| it.kind().code());
    elements
}

pub(super) fn cause(value: CauseValue, location: Location) -> Cause<'static> {
    Cause {
        coding_standard: Default::default(),
        location,
        recommendation: None,
        value,
        ccbs_indicator: None,
        diagnostics: &[],
    }
}

/// `None` for a message that is not one of a basic call.
pub(super) fn decode(octets: &[u8]) -> Option<(Tag, Primitive)> {
    let message = Message::decode(octets).ok()?;
    let tag = tag(&message)?;
    let cause = message.elements.find(Element::as_cause).map(|it| it.value);
    let primitive = match message.message_type {
        MessageType::Setup => Primitive::Setup(Box::new(CallInfo::from_elements(message.elements))),
        MessageType::SetupAcknowledge => Primitive::DialTone,
        MessageType::CallProceeding => Primitive::Proceeding,
        MessageType::Alerting => Primitive::Alerting,
        MessageType::Connect => Primitive::Connect,
        MessageType::ConnectAcknowledge => Primitive::Connected,
        MessageType::Disconnect => {
            Primitive::Disconnect(cause.unwrap_or(CauseValue::NormalUnspecified))
        }
        MessageType::Release => Primitive::Release,
        MessageType::ReleaseComplete => cause.map_or(Primitive::Released, Primitive::Refuse),
        _ => return None,
    };
    Some((tag, primitive))
}
