//! What a node has done, in numbers.

use crate::Word;

/// What an [`Exchange`](crate::Exchange) or an [`iup::Node`](crate::iup::Node) has done since it
/// was made. They are not saved, so after a restart they begin at zero.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counters {
    /// Requests that have come in.
    pub requests: u64,
    /// Requests that ended without being accepted.
    pub denials: u64,
    /// How often user A's side was told that user B can take the call.
    pub recalls: u64,
    /// Requests whose call got through.
    pub completions: u64,
    /// Requests that grew too old, or whose recall was not answered.
    pub expiries: u64,
    /// Components that it has rejected. IUP has no components.
    pub rejects: u64,
    /// Messages that it could not take, and signals that came in a state without a row for them.
    pub discards: u64,
}

impl Counters {
    /// Counts the end of an accepted request.
    pub(crate) fn count_end(&mut self, reason: Word) {
        self.completions += u64::from(reason == Word::Completed);
        self.expiries += u64::from(matches!(reason, Word::DurationExpired | Word::RecallExpired));
    }
}
