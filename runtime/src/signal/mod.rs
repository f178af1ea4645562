//! Signals: the typed patterns by which a machine's rows recognise and build messages.
//!
//! A `signals` item of a spec is a type that implements [`Signals`]. Its *messages* are what goes
//! on the wire. Its *contents* are what its carriers hold, such as ROSE components. In a set
//! without carriers the two are the same.

mod component;
mod sending;

pub use component::{Component, Fault, Header, Invoke, InvokeId, Kind, Stray};
#[doc(hidden)]
pub use sending::{Identifier, Reference, encode, halves};
pub use sending::{Role, SendError, SendErrorKind};

use crate::Error;
use crate::machine::Nothing;
use crate::rose::{Definition, Problem, Rejection};

/// A set of signals.
pub trait Signals: 'static {
    /// What goes on the wire.
    type Message<'a>: Copy;
    /// What a carrier holds.
    type Content<'a>: Copy;

    /// The greatest invoke identifier that a component can hold.
    const LAST_INVOKE_ID: InvokeId = InvokeId(0);
    /// The operations that a component can invoke.
    const OPERATIONS: &'static [&'static Definition] = &[];

    /// Gives `each` the contents of `message`, in their order. A faulty component spoils no other.
    /// It fails if contents of another kind do not decode.
    fn contents<'a>(
        message: &Self::Message<'a>,
        each: &mut dyn FnMut(Result<Self::Content<'a>, Rejection>),
    ) -> Result<(), Error>;

    /// What a ROSE component says about itself. Other contents have no header.
    fn header(_content: &Self::Content<'_>) -> Option<Header> {
        None
    }

    /// Checks a result or an error against the operation that it answers.
    fn check_answer(_content: &Self::Content<'_>, _to: &Definition) -> Result<(), Problem> {
        Ok(())
    }
}

/// The signals of a machine that has none.
impl Signals for Nothing {
    type Message<'a> = Self;
    type Content<'a> = Self;

    fn contents<'a>(
        message: &Self::Message<'a>,
        _: &mut dyn FnMut(Result<Self::Content<'a>, Rejection>),
    ) -> Result<(), Error> {
        match *message {}
    }
}

/// What has come in: one of a message's contents, or a message as a carrier alone.
#[non_exhaustive]
pub struct Received<'r, 'a, S: Signals> {
    /// The message. Without it, only the signals that name no carrier are recognised.
    pub message: Option<&'r S::Message<'a>>,
    /// One of its contents.
    pub content: Option<&'r S::Content<'a>>,
    /// The operation that the content answers, if it is a result, an error or a reject.
    pub answers: Option<&'static Definition>,
}

impl<'r, 'a, S: Signals> Received<'r, 'a, S> {
    /// Nothing has come. The trigger is a timer, a word or a local event.
    pub const NOTHING: Self = Self { message: None, content: None, answers: None };

    /// A message as a carrier alone.
    pub const fn carrier(message: &'r S::Message<'a>) -> Self {
        Self { message: Some(message), ..Self::NOTHING }
    }

    /// A content that is no ROSE component, or a message of a set without carriers.
    pub const fn content(content: &'r S::Content<'a>) -> Self {
        Self { content: Some(content), ..Self::NOTHING }
    }

    /// The same, with the message that it came in.
    #[must_use]
    pub const fn within(self, message: &'r S::Message<'a>) -> Self {
        Self { message: Some(message), ..self }
    }

    #[doc(hidden)]
    pub fn is_answer_to(&self, operation: &Definition) -> bool {
        self.answers.is_some_and(|answered| answered.code == operation.code)
    }
}

impl<S: Signals> Clone for Received<'_, '_, S> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<S: Signals> Copy for Received<'_, '_, S> {}
