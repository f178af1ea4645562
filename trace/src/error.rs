//! Why the rest of an input cannot be read.

use std::{fmt, io};

/// Why the rest of an input cannot be read. A faulty message is no error, but a record with a fault.
#[derive(Debug)]
#[non_exhaustive]
pub enum Error {
    /// The source failed, or its compression is damaged.
    Io(io::Error),
    /// The input is damaged, of another kind, or beyond a limit. The words follow its name.
    Input(String),
    /// The input is hex, and nothing says of which protocol.
    NoProtocol,
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Io(error) => write!(f, "cannot read the input: {error}"),
            Self::Input(problem) => write!(f, "the input {problem}"),
            Self::NoProtocol => f.write_str("hex needs its protocol or type"),
        }
    }
}

impl std::error::Error for Error {}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        Self::Io(error)
    }
}
