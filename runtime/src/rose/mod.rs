//! Remote operations (X.219, X.880).
//!
//! Each operation and error of a spec is a type that implements [`Operation`] or [`Error`]. Each
//! set of operations gives three [`Coded`] enums: invocations, results and errors. [`receive`] reads
//! components one at a time, and says how to reject a faulty one.

mod problem;
mod receive;

pub use problem::Problem;
pub use receive::{Received, Rejection, receive};

use crate::{Code, Coded};

/// An operation of a spec.
pub trait Operation {
    /// What the spec says about it.
    const DEFINITION: &'static Definition;

    /// Its code.
    const CODE: Code<'static> = Self::DEFINITION.code;

    /// What an invoke carries: `()` for nothing, an `Option` if it may be left out.
    type Argument<'a>;

    /// What a return result carries, likewise.
    type Result<'a>;
}

/// An error that an operation may fail with: a part of the protocol, and no Rust error.
pub trait Error {
    /// Its name in the spec.
    const NAME: &'static str;

    /// Its code.
    const CODE: Code<'static>;

    /// What a return error carries: `()` for nothing, an `Option` if it may be left out.
    type Parameter<'a>;
}

/// The enum of a set's operations, each with its argument.
pub trait Invocation<'a>: Coded<'a> {
    /// What the spec says about the operation, if it is in the set. Keep it while the invoke is
    /// pending, to read the answer against.
    fn definition(&self) -> Option<&'static Definition>;
}

/// What a spec says about an operation, apart from its types.
#[derive(Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Definition {
    /// Its name in the spec.
    pub name: &'static str,
    /// Its code.
    pub code: Code<'static>,
    /// Whether success is reported.
    pub returns_result: bool,
    /// The errors that it may fail with.
    pub errors: &'static [Code<'static>],
    /// The operations that may be linked to it.
    pub linked: &'static [Code<'static>],
}

impl Definition {
    #[doc(hidden)]
    pub const fn new(
        name: &'static str,
        code: Code<'static>,
        returns_result: bool,
        errors: &'static [Code<'static>],
        linked: &'static [Code<'static>],
    ) -> Self {
        Self { name, code, returns_result, errors, linked }
    }

    /// Reads a return result as the answer to this operation. One without a code is an empty
    /// result of it. It fails with the problem to reject the result with.
    pub fn read_result<'a, R: Coded<'a>>(&self, result: Option<R>) -> Result<R, Problem> {
        match result {
            _ if !self.returns_result => Err(Problem::ResultUnexpected),
            Some(result) if result.code() == self.code => Ok(result),
            Some(_) => Err(Problem::MistypedResult),
            None => R::from_parts(self.code, None).map_err(|_| Problem::MistypedResult),
        }
    }

    /// Reads a return error as the answer to this operation, or gives the problem to reject it with.
    pub fn read_error<'a, E: Coded<'a>>(&self, error: E) -> Result<E, Problem> {
        if self.errors.is_empty() {
            Err(Problem::ErrorUnexpected)
        } else if error.name().is_none() {
            Err(Problem::UnrecognizedError)
        } else if self.errors.iter().all(|code| *code != error.code()) {
            Err(Problem::UnexpectedError)
        } else {
            Ok(error)
        }
    }

    /// Checks an invoke that is linked to this operation.
    pub fn check_linked<'a>(&self, operation: &impl Coded<'a>) -> Result<(), Problem> {
        if self.linked.is_empty() {
            Err(Problem::LinkedResponseUnexpected)
        } else if self.linked.iter().all(|code| *code != operation.code()) {
            Err(Problem::UnexpectedLinkedOperation)
        } else {
            Ok(())
        }
    }
}
