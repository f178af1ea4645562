//! Components in and out of Facility elements with the networking extensions profile.

use ringback_protocols::dss1::q931::{Element, Facility, Message};
use ringback_protocols::qsig::qsig_components::{
    Component, EntityType, FacilityItem, InterpretationApdu, Invoke, NetworkFacilityExtension,
    Operation, OperationError, OperationResult, Reject, RejectInvokeId, ReturnError, ReturnResult,
};
use ringback_protocols::qsig::transport::{Apdu, Interpretation, interpretation};
use ringback_runtime::layout::CarriedList;
use ringback_runtime::rose::{self, Problem};

use crate::Additions;
use crate::dss1::components::{AnswerOf, InvokeId, Stray};

/// Call completion is a matter between the two ends.
const END_TO_END: NetworkFacilityExtension = NetworkFacilityExtension {
    source_entity: EntityType::EndPinx,
    source_entity_address: None,
    destination_entity: EntityType::EndPinx,
    destination_entity_address: None,
};

pub(super) type Answer<'a> = AnswerOf<OperationResult<'a>, OperationError<'a>>;

/// A component as it was received.
#[derive(Clone, Copy)]
pub(super) enum Incoming<'a> {
    Invoke(InvokeId, Operation<'a>),
    /// An invoke of another service's operation, and what its sender wants done about that.
    Unknown(InvokeId, Option<InterpretationApdu>),
    Answer(InvokeId, Answer<'a>),
    Stray(Stray),
}

pub(super) fn read<'a>(message: &Message<'a>) -> impl Iterator<Item = Incoming<'a>> + use<'a> {
    let elements = message.elements.iter();
    let runs = elements.filter_map(|it| it.as_facility()?.as_networking_extensions()?.octets());
    runs.flat_map(|run| {
        let mut interpretation = None;
        let is_rose =
            |it: &Result<_, _>| !matches!(it, Ok(FacilityItem::NetworkProtocolProfile(_)));
        rose::receive(run).take_while(is_rose).filter_map(move |item| match item {
            Ok(FacilityItem::Component(it)) => Some(incoming(it, interpretation)),
            Ok(FacilityItem::Interpretation(it)) => {
                interpretation = Some(it);
                None
            }
            Ok(_) => None,
            Err(fault) => Some(Incoming::Stray(fault.into())),
        })
    })
}

fn incoming(component: Component, interpretation: Option<InterpretationApdu>) -> Incoming {
    match component {
        Component::Invoke(Invoke { invoke_id, operation: Operation::Unknown(..), .. }) => {
            Incoming::Unknown(invoke_id, interpretation)
        }
        Component::Invoke(it) if it.linked_id.is_some() => {
            Incoming::Stray(Stray::Faulty(Some(it.invoke_id), Problem::UnrecognizedLinkedId))
        }
        Component::Invoke(it) => Incoming::Invoke(it.invoke_id, it.operation),
        Component::ReturnResult(it) => Incoming::Answer(it.invoke_id, Answer::Result(it.result)),
        Component::ReturnError(it) => Incoming::Answer(it.invoke_id, Answer::Error(it.error)),
        Component::Reject(Reject { invoke_id: RejectInvokeId::Present(id), .. }) => {
            Incoming::Answer(id, Answer::Reject)
        }
        Component::Reject(_) => Incoming::Stray(Stray::Reject),
    }
}

pub(super) fn invoke(invoke_id: InvokeId, operation: Operation) -> Additions {
    let apdu = match operation {
        Operation::CcCancel(_) => Apdu::CcCancel,
        Operation::CcExecPossible(_) => Apdu::CcExecPossible,
        Operation::CcPathReserve(_) => Apdu::CcPathReserve,
        Operation::CcRingout(_) => Apdu::CcRingout,
        Operation::CcSuspend(_) => Apdu::CcSuspend,
        Operation::CcResume(_) => Apdu::CcResume,
        _ => Apdu::Request,
    };
    facility(apdu, Component::Invoke(Invoke { invoke_id, linked_id: None, operation }))
}

pub(super) fn result(invoke_id: InvokeId, result: OperationResult) -> Additions {
    facility(
        Apdu::Answer,
        Component::ReturnResult(ReturnResult { invoke_id, result: Some(result) }),
    )
}

pub(super) fn error(invoke_id: InvokeId, error: OperationError) -> Additions {
    facility(Apdu::Answer, Component::ReturnError(ReturnError { invoke_id, error }))
}

pub(super) fn reject(id: Option<InvokeId>, problem: Problem) -> Additions {
    let invoke_id = id.map_or(RejectInvokeId::Absent, RejectInvokeId::Present);
    facility(Apdu::Answer, Component::Reject(Reject { invoke_id, problem: problem.into() }))
}

fn facility(apdu: Apdu, component: Component) -> Additions {
    let interpretation = match interpretation(apdu) {
        Interpretation::Discard => Some(InterpretationApdu::DiscardAnyUnrecognisedInvokePdu),
        Interpretation::Clear => Some(InterpretationApdu::ClearCallIfAnyInvokePduNotRecognised),
        _ => None,
    };
    let items = [
        Some(FacilityItem::NetworkFacilityExtension(END_TO_END)),
        interpretation.map(FacilityItem::Interpretation),
        Some(FacilityItem::Component(component)),
    ];
    let items: arrayvec::ArrayVec<_, 3> = items.into_iter().flatten().collect();
    Additions::of([Element::Facility(Facility::NetworkingExtensions(CarriedList::new(&items)))])
}
