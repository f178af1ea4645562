//! Counts that an operator chooses within a range.

use core::fmt;
use core::ops::RangeInclusive;

use super::Citation;

/// What a spec says about a count, such as the length of a queue.
#[derive(Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limit {
    /// Its name in the spec.
    pub name: &'static str,
    /// The least it may be.
    pub min: u64,
    /// The most it may be.
    pub max: u64,
    /// Its value unless another is chosen.
    pub default: u64,
    /// Where it comes from.
    pub citation: Citation,
}

impl Limit {
    #[doc(hidden)]
    pub const fn new(
        name: &'static str,
        range: RangeInclusive<u64>,
        default: u64,
        citation: Citation,
    ) -> Self {
        Self { name, min: *range.start(), max: *range.end(), default, citation }
    }

    /// Refuses a value outside the range.
    pub fn check(&'static self, value: u64) -> Result<(), LimitError> {
        let is_permitted = (self.min..=self.max).contains(&value);
        if is_permitted { Ok(()) } else { Err(LimitError { limit: self, value }) }
    }
}

/// A value outside the range of its [`Limit`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LimitError {
    limit: &'static Limit,
    value: u64,
}

impl LimitError {
    /// The limit that is broken. Its citation names the clause.
    pub fn limit(&self) -> &'static Limit {
        self.limit
    }
}

impl fmt::Display for LimitError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Limit { name, min, max, citation, .. } = *self.limit;
        write!(f, "{name} is {}, but must be from {min} to {max}", self.value)?;
        if citation == Citation::NONE { Ok(()) } else { write!(f, " ({citation})") }
    }
}

impl core::error::Error for LimitError {}
