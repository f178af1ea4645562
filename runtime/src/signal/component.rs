//! A ROSE component on its way to a row, and the reject for one that gets to none (X.880 9).

use core::fmt;

use super::{Received, Signals};
use crate::rose::{Definition, Problem, Rejection};

/// Pairs an answer with its invoke.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "save", derive(serde::Serialize, serde::Deserialize))]
pub struct InvokeId(pub i64);

impl fmt::Display for InvokeId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// An invoke that may still be answered.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Invoke {
    /// Its identifier.
    pub id: InvokeId,
    /// Its operation.
    pub operation: &'static Definition,
}

/// What a component says about itself, in any dialect of ROSE.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Header {
    /// Which of the four components it is.
    pub kind: Kind,
    /// A reject may have no identifier.
    pub id: Option<InvokeId>,
    /// It is an invoke that is linked to another.
    pub is_linked: bool,
}

impl Header {
    #[doc(hidden)]
    pub const fn new(kind: Kind, id: Option<InvokeId>, is_linked: bool) -> Self {
        Self { kind, id, is_linked }
    }
}

/// The kinds of component. X.880 closes the list.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// An invoke, with its operation if that is in the set.
    Invoke(Option<&'static Definition>),
    /// A return result.
    Result,
    /// A return error.
    Error,
    /// A reject.
    Reject,
}

/// What a reject is to say.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fault {
    /// The identifier of the faulty component, if that could be read.
    pub id: Option<InvokeId>,
    /// What is wrong with the component.
    pub problem: Problem,
}

/// A component that no row takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stray {
    /// It is malformed, unknown or unexpected.
    Faulty(Fault),
    /// It is a reject, which is never answered.
    Reject,
}

impl From<Rejection> for Stray {
    fn from(rejection: Rejection) -> Self {
        let fault = Fault { id: rejection.invoke_id.map(InvokeId), problem: rejection.problem };
        if rejection.was_reject { Self::Reject } else { Self::Faulty(fault) }
    }
}

/// A sound component.
pub struct Component<'a, S: Signals> {
    content: S::Content<'a>,
    header: Header,
    answers: Option<&'static Definition>,
}

impl<'a, S: Signals> Component<'a, S> {
    /// Takes one of the [contents](Signals::contents) of a message. No row takes a linked invoke,
    /// or a content that is no component.
    #[inline]
    pub fn new(content: Result<S::Content<'a>, Rejection>) -> Result<Self, Stray> {
        let content = content?;
        let unrecognized = Fault { id: None, problem: Problem::UnrecognizedComponent };
        let header = S::header(&content).ok_or(Stray::Faulty(unrecognized))?;
        let this = Self { content, header, answers: None };
        if header.is_linked { Err(this.faulty(Problem::UnrecognizedLinkedId)) } else { Ok(this) }
    }

    /// The component as its spec types it.
    pub fn content(&self) -> &S::Content<'a> {
        &self.content
    }

    /// Its kind and its identifier.
    pub fn header(&self) -> Header {
        self.header
    }

    /// Its identifier and its operation, if it invokes one of the set.
    pub fn invoke(&self) -> Option<Invoke> {
        let Kind::Invoke(operation) = self.header.kind else { return None };
        Some(Invoke { id: self.header.id?, operation: operation? })
    }

    /// Whether it is a result, an error or a reject for `invoke`.
    pub fn answers(&self, invoke: Invoke) -> bool {
        !matches!(self.header.kind, Kind::Invoke(_)) && self.header.id == Some(invoke.id)
    }

    /// Takes it as the answer to `invoke`, unless that operation cannot be answered so.
    pub fn accept_as_answer(&mut self, invoke: Invoke) -> Result<(), Stray> {
        S::check_answer(&self.content, invoke.operation).map_err(|problem| self.faulty(problem))?;
        self.answers = Some(invoke.operation);
        Ok(())
    }

    /// What a machine's signals are matched with.
    pub fn received(&self) -> Received<'_, 'a, S> {
        Received { answers: self.answers, ..Received::content(&self.content) }
    }

    /// What it is if nobody has a use for it.
    pub fn unexpected(&self) -> Stray {
        match self.header.kind {
            Kind::Invoke(_) => self.faulty(Problem::UnrecognizedOperation),
            Kind::Result => self.faulty(Problem::UnrecognizedResultInvocation),
            Kind::Error => self.faulty(Problem::UnrecognizedErrorInvocation),
            Kind::Reject => Stray::Reject,
        }
    }

    /// What it is if it has this problem.
    pub fn faulty(&self, problem: Problem) -> Stray {
        Stray::Faulty(Fault { id: self.header.id, problem })
    }
}

impl<S: Signals> Clone for Component<'_, S> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<S: Signals> Copy for Component<'_, S> {}
