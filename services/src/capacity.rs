//! The limits on what one node holds.

use std::fmt;

/// A limit on what one node holds. `{}` gives the name of its option.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Capacity {
    /// `max_requests`. A request has got short term denial.
    Requests,
    /// `max_reassemblies`. A segmented message has been discarded.
    Reassemblies,
    /// `max_calls`. An incoming IUP call has met congestion.
    Calls,
}

impl fmt::Display for Capacity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Requests => "max_requests",
            Self::Reassemblies => "max_reassemblies",
            Self::Calls => "max_calls",
        })
    }
}
