//! What building a signal needs, and how it can fail.

use core::fmt;

use super::{Fault, Invoke, InvokeId};
use crate::rose::{Definition, Problem};
use crate::{Encode, Error, Integer};

/// What a signal is to ROSE.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// It holds no component.
    Plain,
    /// It invokes this operation.
    Invoke(&'static Definition),
    /// It is a result or an error for one of these operations.
    Answer(&'static [&'static Definition]),
    /// It rejects a component.
    Reject,
}

/// Why a signal was not sent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SendErrorKind {
    /// The handler gave no value for the open part of this name.
    MissingPart(&'static str),
    /// There is no invoke to answer, no fault to reject, or no identifier for a new invoke.
    NoInvoke,
    /// The message does not encode.
    Encoding(Error),
}

impl From<Error> for SendErrorKind {
    fn from(error: Error) -> Self {
        Self::Encoding(error)
    }
}

/// A `send` step that sent nothing. The rest of its row was carried out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SendError {
    /// The name of the machine.
    pub machine: &'static str,
    /// The signal, as the machine's rows spell it.
    pub signal: &'static str,
    /// Why it was not sent.
    pub kind: SendErrorKind,
}

impl SendError {
    /// For a message that a machine's user has failed to pass on.
    pub const fn new(machine: &'static str, signal: &'static str, kind: SendErrorKind) -> Self {
        Self { machine, signal, kind }
    }
}

impl fmt::Display for SendError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} could not send {}: ", self.machine, self.signal)?;
        match self.kind {
            SendErrorKind::MissingPart(part) => write!(f, "it has no value for `{part}`"),
            SendErrorKind::NoInvoke => f.write_str("it has no invoke identifier for it"),
            SendErrorKind::Encoding(error) => error.fmt(f),
        }
    }
}

impl core::error::Error for SendError {}

/// The invoke that a component is about.
#[derive(Clone, Copy, Debug, Default)]
pub struct Reference {
    id: Option<InvokeId>,
    operation: Option<&'static Definition>,
    problem: Option<Problem>,
}

impl From<Invoke> for Reference {
    fn from(Invoke { id, operation }: Invoke) -> Self {
        Self { id: Some(id), operation: Some(operation), problem: None }
    }
}

impl From<Fault> for Reference {
    fn from(Fault { id, problem }: Fault) -> Self {
        Self { id, operation: None, problem: Some(problem) }
    }
}

impl Reference {
    /// Its identifier, as the dialect types it.
    pub fn id<T: Identifier>(&self) -> Result<T, SendErrorKind> {
        self.id.and_then(T::from_id).ok_or(SendErrorKind::NoInvoke)
    }

    /// The problem of a reject, as the dialect types it.
    pub fn problem<T: From<Problem>>(&self) -> Result<T, SendErrorKind> {
        self.problem.map(T::from).ok_or(SendErrorKind::NoInvoke)
    }

    /// Whether the identifier is known.
    pub fn has_id(&self) -> bool {
        self.id.is_some()
    }

    /// Whether the invoke is of this operation.
    pub fn is_about(&self, operation: &Definition) -> bool {
        self.operation.is_some_and(|own| own.code == operation.code)
    }
}

/// The integer type of a dialect's invoke identifiers.
pub trait Identifier: Sized {
    /// `None` if the type cannot hold it.
    fn from_id(id: InvokeId) -> Option<Self>;

    /// `None` if it takes more than 64 bits.
    fn to_id(self) -> Option<InvokeId>;
}

macro_rules! identifiers {
    ($($integer:ty),*) => {$(
        impl Identifier for $integer {
            fn from_id(id: InvokeId) -> Option<Self> {
                i128::from(id.0).try_into().ok()
            }

            fn to_id(self) -> Option<InvokeId> {
                i128::from(self).try_into().ok().map(InvokeId)
            }
        }
    )*};
}

identifiers!(u8, i8, u16, i16, u32, i32, u64, i64);

impl Identifier for Integer<'_> {
    fn from_id(id: InvokeId) -> Option<Self> {
        Some(Self::new(id.0.into()))
    }

    fn to_id(self) -> Option<InvokeId> {
        self.get().map(InvokeId)
    }
}

/// The encoding of `value`, at the start of `buffer`.
pub fn encode<'b>(value: &dyn Encode, buffer: &'b mut [u8]) -> Result<&'b [u8], Error> {
    let length = value.encode(buffer)?;
    Ok(&buffer[..length])
}

/// Room for a carrier, and room for its contents.
pub fn halves(buffer: &mut [u8]) -> (&mut [u8], &mut [u8]) {
    buffer.split_at_mut(buffer.len() / 2)
}
