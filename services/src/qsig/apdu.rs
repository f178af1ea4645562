//! Components in and out of Facility elements with the networking extensions profile.

use arrayvec::ArrayVec;
use ringback_protocols::dss1::q931::{Element, Facility, Message, MessageType};
use ringback_protocols::qsig::qsig_components::{self, FacilityItem, Invoke, Operation};
use ringback_protocols::qsig::qsig_signals::{Extensions, Qsig as Signals};
use ringback_protocols::qsig::transport::{
    Apdu, Apdus, Interpretation, Interpretations, interpretation,
};
use ringback_runtime::Encode;
use ringback_runtime::layout::CarriedList;
use ringback_runtime::rose::{self, Problem};
use ringback_runtime::signal::{Component, Fault, InvokeId, SendError};

use crate::dss1::read_built;
use crate::{Additions, Clock, components};

/// A component as it was received.
#[derive(Clone, Copy)]
#[expect(clippy::large_enum_variant, reason = "it lives on the stack, for one message")]
pub(super) enum Incoming<'a> {
    /// An invoke of another service's operation, and what its sender wants done about that.
    Unknown(Fault, Option<Interpretation>),
    Other(components::Incoming<'a, Signals>),
}

pub(super) fn read<'a>(message: &Message<'a>) -> impl Iterator<Item = Incoming<'a>> + use<'a> {
    let runs = message
        .elements
        .iter()
        .filter_map(|element| element.as_facility()?.as_networking_extensions()?.octets());
    runs.flat_map(|run| {
        let mut interpretation = None;
        let is_rose =
            |item: &Result<_, _>| !matches!(item, Ok(FacilityItem::NetworkProtocolProfile(_)));
        rose::receive(run).take_while(is_rose).filter_map(move |item| match item {
            Ok(FacilityItem::Component(component)) => Some(incoming(component, interpretation)),
            Ok(item @ FacilityItem::Interpretation(_)) => {
                interpretation = Interpretations::recognise(&item);
                None
            }
            Ok(_) => None,
            Err(fault) => Some(Incoming::Other(Err(fault.into()))),
        })
    })
}

/// The sound components of call completion in a message of a basic call.
pub(super) fn sound<'a>(
    message: &Message<'a>,
) -> impl Iterator<Item = Component<'a, Signals>> + use<'a> {
    read(message).filter_map(|own| if let Incoming::Other(own) = own { own.ok() } else { None })
}

fn incoming(
    component: qsig_components::Component,
    interpretation: Option<Interpretation>,
) -> Incoming {
    match component {
        qsig_components::Component::Invoke(Invoke {
            invoke_id,
            operation: Operation::Unknown(..),
            ..
        }) => {
            let id = Some(InvokeId(invoke_id.0.into()));
            Incoming::Unknown(Fault { id, problem: Problem::UnrecognizedOperation }, interpretation)
        }
        _ => Incoming::Other(Component::new(Ok(component))),
    }
}

pub(super) fn kind(component: &qsig_components::Component) -> Apdu {
    Apdus::recognise(component).unwrap_or(Apdu::Answer)
}

/// A message that a machine has built, for a connection or for the host to send.
pub(super) struct Outgoing {
    pub(super) message_type: MessageType,
    /// What its component is.
    pub(super) apdu: Apdu,
    pub(super) elements: Additions,
}

impl Outgoing {
    /// Puts the items before the component that each Facility element needs. `None` once it is
    /// reported that the element has no room for them.
    pub(super) fn new(built: &[u8], clock: &mut Clock) -> Option<Self> {
        let message = read_built(built);
        let component = components::find_map::<Signals, _>(&message, Result::ok)?;
        let apdu = kind(component.content());
        let items = [
            Some(Extensions::end_to_end()),
            Interpretations::value(interpretation(apdu)),
            Some(FacilityItem::Component(*component.content())),
        ];
        let items: ArrayVec<_, 3> = items.into_iter().flatten().collect();
        let facility = Element::Facility(Facility::NetworkingExtensions(CarriedList::new(&items)));
        if let Err(error) = facility.encode(&mut vec![0; facility.encoded_len()]) {
            clock.report_send_error(SendError::new("QSIG", "a Facility element", error.into()));
            return None;
        }
        let others = message.elements.iter().filter(|element| element.as_facility().is_none());
        let elements = Additions::of(others.chain([facility]));
        Some(Self { message_type: message.message_type, apdu, elements })
    }
}
