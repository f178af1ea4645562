//! Components in and out of Q.931 messages.

use ringback_protocols::dss1::dss1_components::{
    Component, Invoke, Operation, OperationError, OperationResult, Reject, RejectInvokeId,
    ReturnError, ReturnResult,
};
pub(crate) use ringback_protocols::dss1::facility_information_element_components::InvokeId;
use ringback_protocols::dss1::q931::{CallReference, Element, Facility, Message, MessageType};
use ringback_protocols::dss1::transport::{
    StrayComponent, StrayComponentEvent, StrayComponentGuard, StrayComponentMessage,
};
use ringback_runtime::Coded;
use ringback_runtime::layout::{CarriedList, List};
use ringback_runtime::machine::Trigger;
use ringback_runtime::rose::{self, Definition, Problem};

use crate::engine::{Clock, Effect, Procedure};
use crate::{Additions, Number, encoded};

/// A component as it was received.
#[derive(Clone, Copy)]
#[expect(clippy::large_enum_variant, reason = "it lives on the stack, for one message")]
pub(super) enum Incoming<'a> {
    Invoke(InvokeId, Operation<'a>),
    Answer(InvokeId, Answer<'a>),
    Stray(Stray),
}

/// What may come back for an invoke, with the results and errors of one signalling system.
#[derive(Clone, Copy)]
pub(crate) enum AnswerOf<R, E> {
    Result(Option<R>),
    Error(E),
    Reject,
}

pub(super) type Answer<'a> = AnswerOf<OperationResult<'a>, OperationError<'a>>;

/// A component that no procedure takes.
#[derive(Clone, Copy)]
pub(crate) enum Stray {
    Faulty(Option<InvokeId>, Problem),
    Reject,
}

pub(super) fn read<'a>(message: &Message<'a>) -> impl Iterator<Item = Incoming<'a>> + use<'a> {
    let runs =
        message.elements.iter().filter_map(|it| it.as_facility()?.as_remote_operations()?.octets());
    runs.flat_map(rose::receive).map(|component| match component {
        Ok(Component::Invoke(it)) if it.linked_id.is_some() => {
            Incoming::Stray(Stray::Faulty(Some(it.invoke_id), Problem::UnrecognizedLinkedId))
        }
        Ok(Component::Invoke(it)) => Incoming::Invoke(it.invoke_id, it.operation),
        Ok(Component::ReturnResult(it)) => {
            Incoming::Answer(it.invoke_id, Answer::Result(it.result))
        }
        Ok(Component::ReturnError(it)) => Incoming::Answer(it.invoke_id, Answer::Error(it.error)),
        Ok(Component::Reject(Reject { invoke_id: RejectInvokeId::Present(id), .. })) => {
            Incoming::Answer(id, Answer::Reject)
        }
        Ok(Component::Reject(_)) => Incoming::Stray(Stray::Reject),
        Err(fault) => Incoming::Stray(fault.into()),
    })
}

/// The invokes in a message of a basic call. Its other components may be other services'.
pub(super) fn invokes<'a>(
    message: &Message<'a>,
) -> impl Iterator<Item = (InvokeId, Operation<'a>)> + use<'a> {
    read(message)
        .filter_map(|it| if let Incoming::Invoke(id, it) = it { Some((id, it)) } else { None })
}

impl<'a, R: Coded<'a>, E: Coded<'a>> AnswerOf<R, E> {
    /// Checks it against the operation that is `pending` under its identifier.
    pub(crate) fn check(self, id: InvokeId, pending: &Definition) -> Result<Self, Stray> {
        let checked = match self {
            Self::Result(it) => pending.read_result(it).map(|it| Self::Result(Some(it))),
            Self::Error(it) => pending.read_error(it).map(Self::Error),
            Self::Reject => Ok(self),
        };
        checked.map_err(|problem| Stray::Faulty(Some(id), problem))
    }

    /// What it is when nothing is pending under its identifier.
    pub(crate) fn unasked(self, id: InvokeId) -> Stray {
        match self {
            Self::Result(_) => Stray::Faulty(Some(id), Problem::UnrecognizedResultInvocation),
            Self::Error(_) => Stray::Faulty(Some(id), Problem::UnrecognizedErrorInvocation),
            Self::Reject => Stray::Reject,
        }
    }
}

impl From<rose::Rejection> for Stray {
    fn from(fault: rose::Rejection) -> Self {
        let id = fault.invoke_id.and_then(|id| id.try_into().ok()).map(InvokeId);
        if fault.was_reject { Self::Reject } else { Self::Faulty(id, fault.problem) }
    }
}

impl Stray {
    pub(crate) fn unrecognized(id: InvokeId) -> Self {
        Self::Faulty(Some(id), Problem::UnrecognizedOperation)
    }

    /// The reject to send for it, if any.
    pub(super) fn answer(
        self,
        clock: &mut Clock,
        was_broadcast: bool,
    ) -> Option<Component<'static>> {
        self.judge(clock, was_broadcast).map(|(id, problem)| reject(id, problem))
    }

    /// What to reject, if anything.
    pub(crate) fn judge(
        self,
        clock: &mut Clock,
        was_broadcast: bool,
    ) -> Option<(Option<InvokeId>, Problem)> {
        let event = match self {
            Self::Faulty(..) => StrayComponentEvent::Faulty,
            Self::Reject => StrayComponentEvent::Reject,
        };
        let mut procedure = Straying { clock, was_broadcast, rejects: false };
        procedure.decide(Trigger::Event(event));
        let Self::Faulty(id, problem) = self else { return None };
        procedure.rejects.then_some((id, problem))
    }
}

struct Straying<'p> {
    clock: &'p mut Clock,
    was_broadcast: bool,
    rejects: bool,
}

impl Procedure for Straying<'_> {
    type Machine = StrayComponent;

    fn clock(&mut self) -> &mut Clock {
        self.clock
    }

    fn holds(&self, StrayComponentGuard::Broadcast: StrayComponentGuard) -> bool {
        self.was_broadcast
    }

    fn apply(&mut self, Effect::Send(StrayComponentMessage::Reject): Effect<StrayComponent>) {
        self.rejects = true;
    }
}

/// Hands out invoke identifiers.
#[derive(Debug, Default)]
pub(crate) struct Invoker(i16);

impl Invoker {
    pub(crate) fn next(&mut self) -> InvokeId {
        self.0 = self.0.checked_add(1).unwrap_or(1);
        InvokeId(self.0)
    }
}

pub(super) fn invoke(invoke_id: InvokeId, operation: Operation) -> Component {
    Component::Invoke(Invoke { invoke_id, linked_id: None, operation })
}

pub(super) fn result(invoke_id: InvokeId, result: Option<OperationResult>) -> Component {
    Component::ReturnResult(ReturnResult { invoke_id, result })
}

pub(super) fn error(invoke_id: InvokeId, error: OperationError) -> Component {
    Component::ReturnError(ReturnError { invoke_id, error })
}

pub(super) fn reject(id: Option<InvokeId>, problem: Problem) -> Component<'static> {
    let invoke_id = id.map_or(RejectInvokeId::Absent, RejectInvokeId::Present);
    Component::Reject(Reject { invoke_id, problem: problem.into() })
}

pub(super) fn facility<'a>(component: &'a Component<'a>) -> Element<'a> {
    Element::Facility(Facility::RemoteOperations(CarriedList::new(std::slice::from_ref(component))))
}

pub(super) fn add(additions: &mut Additions, component: Component) {
    additions.add_element(facility(&component));
}

/// A FACILITY message with the dummy call reference, for the terminals with the number `called`.
pub(super) fn connectionless(component: Component, called: Option<&Number>) -> Option<Vec<u8>> {
    let called = called.map(|it| Element::CalledPartyNumber(it.as_called()));
    let elements: arrayvec::ArrayVec<_, 2> =
        [facility(&component)].into_iter().chain(called).collect();
    let (call_reference, message_type) = (CallReference::Dummy, MessageType::Facility);
    encoded(&Message { call_reference, message_type, elements: List::new(&elements) })
}
