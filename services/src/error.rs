//! Why the services refused what the host gave them.

use std::fmt;

use ringback_protocols::iup::messages::Reason;
use ringback_runtime::machine::LimitError;

/// An input or setting that the services did not take. Nothing has changed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// A message could not be decoded, or had no room for its additions.
    Codec(ringback_runtime::Error),
    /// The message is well formed, but is not of a kind that this method takes at this port.
    UnexpectedMessage,
    /// The port is not this exchange's, or is of another kind.
    UnknownPort,
    /// The route is not this IUP node's.
    UnknownRoute,
    /// The call has not arrived, is over, or is not at the stage that this method is for.
    UnknownCall,
    /// A call with this identity has arrived and is not over.
    DuplicateCall,
    /// The request or the IUP call is in no state for this, or there is no such request.
    WrongState,
    /// An IUP call cannot be made, for this reason.
    Refused(Reason),
    /// A number is not 1 to 20 decimal digits.
    BadNumber,
    /// A setting is outside the range that its standard permits.
    Limit(LimitError),
    /// The named setting has a value that cannot work.
    BadSetting(&'static str),
}

impl From<ringback_runtime::Error> for Error {
    fn from(error: ringback_runtime::Error) -> Self {
        Self::Codec(error)
    }
}

impl From<LimitError> for Error {
    fn from(error: LimitError) -> Self {
        Self::Limit(error)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Codec(error) => error.fmt(f),
            Self::UnexpectedMessage => {
                f.write_str("the services have no use for this message here")
            }
            Self::UnknownPort => f.write_str("the exchange has no such port"),
            Self::UnknownRoute => f.write_str("the node has no such route"),
            Self::UnknownCall => f.write_str("no such call is at this stage"),
            Self::DuplicateCall => f.write_str("a call with this identity is in progress"),
            Self::WrongState => f.write_str("no request or call is in a state that allows this"),
            Self::Refused(reason) => write!(f, "the call cannot be made: {reason:?}"),
            Self::BadNumber => f.write_str("a number must be 1 to 20 decimal digits"),
            Self::Limit(error) => error.fmt(f),
            Self::BadSetting(rule) => f.write_str(rule),
        }
    }
}

impl std::error::Error for Error {}
