//! Why a run failed.

use std::path::{Path, PathBuf};
use std::{fmt, io};

use crate::Report;
use crate::text::printable;

/// Faults in the specs, or a file that could not be read or written.
///
/// `{}` shows it as plain text, `{:#}` with terminal colours. `{:?}` is plain text too, so a
/// `main` that returns it prints the diagnostics.
pub struct Error(Cause);

enum Cause {
    Faults(Report),
    File { verb: &'static str, path: PathBuf, source: io::Error },
    Usage(String),
}

impl Error {
    pub(crate) fn faults(report: Report) -> Self {
        Self(Cause::Faults(report))
    }

    pub(crate) fn read(path: &Path, source: io::Error) -> Self {
        Self(Cause::File { verb: "read", path: path.to_owned(), source })
    }

    #[doc(hidden)]
    pub fn write(path: &Path, source: io::Error) -> Self {
        Self(Cause::File { verb: "write", path: path.to_owned(), source })
    }

    /// The faults in the specs, if those are the cause.
    #[doc(hidden)]
    pub fn report(&self) -> Option<&Report> {
        if let Cause::Faults(report) = &self.0 { Some(report) } else { None }
    }

    #[doc(hidden)]
    pub fn usage(message: impl Into<String>) -> Self {
        Self(Cause::Usage(message.into()))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Cause::Faults(report) => report.fmt(f),
            Cause::File { verb, path, source } => {
                write!(f, "error: cannot {verb} {}: {source}", printable(&path.to_string_lossy()))
            }
            Cause::Usage(message) => write!(f, "error: {}", printable(message)),
        }
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\n{self}")
    }
}

impl std::error::Error for Error {}
