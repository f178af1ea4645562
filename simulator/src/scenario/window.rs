//! When an expectation must be met.

use std::ops::RangeInclusive;
use std::time::Duration;

use super::table::Text;
use super::words::{self, Words};
use crate::error::Fault;

/// A single time covers all that follows it by less than a second.
const LEEWAY: Duration = Duration::from_nanos(999_999_999);

/// A stretch of the run.
pub(super) struct Window(RangeInclusive<Duration>);

impl Window {
    /// Takes `TIME`, `FROM..TO`, `FROM..` or `..TO`. Without any of them, it is the whole run.
    pub(super) fn take(words: &mut Words) -> Result<Self, Fault> {
        if let Some(at) = words.optional_duration() {
            return Ok(Self(at..=at + LEEWAY));
        }
        let Some(word) = words.optional_if(|word| word.contains("..")) else {
            return Ok(Self(Duration::ZERO..=Duration::MAX));
        };
        let bound = |text: &str, unbounded| match text {
            "" => Ok(unbounded),
            _ => words::duration(&Text { text: text.to_owned(), span: word.span.clone() }),
        };
        let (start, end) = word.text.split_once("..").unwrap_or_default();
        let window = bound(start, Duration::ZERO)?..=bound(end, Duration::MAX)?;
        if window.is_empty() {
            return Err(Fault::new(&word.span, "this window ends before it begins"));
        }
        Ok(Self(window))
    }

    pub(super) fn contains(&self, time: Duration) -> bool {
        self.0.contains(&time)
    }

    pub(super) fn start(&self) -> Duration {
        *self.0.start()
    }
}
