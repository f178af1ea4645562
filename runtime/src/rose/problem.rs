//! The reasons for a reject.

use core::fmt;

/// Why a component is rejected. The problem type of a spec's reject component converts from it.
///
/// X.880 closes the list, so it is exhaustive.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Problem {
    /// Its tag is no component's.
    UnrecognizedComponent,
    /// Its elements are not those of its kind of component.
    MistypedComponent,
    /// It breaks the encoding rules.
    BadlyStructuredComponent,
    /// An invoke whose identifier is in use.
    DuplicateInvocation,
    /// An invoke of an operation that the receiver does not have.
    UnrecognizedOperation,
    /// An invoke whose argument is not of the operation's type.
    MistypedArgument,
    /// An invoke that the receiver lacks the resources for.
    ResourceLimitation,
    /// An invoke while the association is being released.
    ReleaseInProgress,
    /// An invoke linked to no pending one.
    UnrecognizedLinkedId,
    /// An invoke linked to an operation that has no linked operations.
    LinkedResponseUnexpected,
    /// An invoke that is not among the linked operations of its parent.
    UnexpectedLinkedOperation,
    /// A result for no pending invoke.
    UnrecognizedResultInvocation,
    /// A result for an operation that reports no success.
    ResultUnexpected,
    /// A result that is not of the operation's type.
    MistypedResult,
    /// An error for no pending invoke.
    UnrecognizedErrorInvocation,
    /// An error for an operation that reports no failure. Compare
    /// [`UnexpectedError`](Self::UnexpectedError).
    ErrorUnexpected,
    /// An error that the receiver does not know.
    UnrecognizedError,
    /// An error that is not among the operation's.
    UnexpectedError,
    /// An error whose parameter is not of its type.
    MistypedParameter,
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::UnrecognizedComponent => "unrecognized component",
            Self::MistypedComponent => "mistyped component",
            Self::BadlyStructuredComponent => "badly structured component",
            Self::DuplicateInvocation => "duplicate invocation",
            Self::UnrecognizedOperation => "unrecognized operation",
            Self::MistypedArgument => "mistyped argument",
            Self::ResourceLimitation => "resource limitation",
            Self::ReleaseInProgress => "release in progress",
            Self::UnrecognizedLinkedId => "unrecognized linked identifier",
            Self::LinkedResponseUnexpected => "linked response unexpected",
            Self::UnexpectedLinkedOperation => "unexpected linked operation",
            Self::UnrecognizedResultInvocation => "result for an unrecognized invocation",
            Self::ResultUnexpected => "result response unexpected",
            Self::MistypedResult => "mistyped result",
            Self::UnrecognizedErrorInvocation => "error for an unrecognized invocation",
            Self::ErrorUnexpected => "error response unexpected",
            Self::UnrecognizedError => "unrecognized error",
            Self::UnexpectedError => "unexpected error",
            Self::MistypedParameter => "mistyped parameter",
        })
    }
}

impl core::error::Error for Problem {}
