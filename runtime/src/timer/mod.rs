//! Timers: what a spec says about them, their configured values, and, with the feature `alloc`, a queue
//! of running ones.

#[cfg(feature = "alloc")]
mod queue;
mod settings;

use core::fmt;
use core::num::NonZeroU32;
use core::time::Duration;

#[cfg(feature = "alloc")]
pub use queue::Queue;
#[cfg(feature = "save")]
pub(crate) use queue::SavedSlot;
pub use settings::{Error, Settings};

use crate::machine::{Citation, Symbol};

/// The timers that one spec file declares.
pub trait Timer: Symbol {
    /// What the spec says about each, in the order of [`Symbol::ALL`].
    #[doc(hidden)]
    const SPECS: &'static [Spec];
}

/// What a spec says about one timer. Only generated code builds one, and it may gain fields.
#[derive(Debug, PartialEq, Eq)]
pub struct Spec {
    /// Its name in the spec.
    pub name: &'static str,
    /// Its value unless another is set.
    pub default: Duration,
    /// The least it may be.
    pub min: Duration,
    /// The most it may be, if there is a limit.
    pub max: Option<Duration>,
    /// The timers of its file that it must outlast, by their index.
    #[doc(hidden)]
    pub longer_than: &'static [usize],
    /// Where it comes from.
    pub citation: Citation,
}

impl Spec {
    /// Whether `value` is in its range.
    pub fn permits(&self, value: Duration) -> bool {
        value >= self.min && self.max.is_none_or(|max| value <= max)
    }
}

/// Gives each timer its value: the generated `Timers` of a spec, a tuple of those, or `()`.
pub trait Values {
    /// The value that is set for `spec`, if it is one of these timers.
    fn find(&self, spec: &Spec) -> Option<Duration>;

    /// That value, or else the default.
    fn value(&self, spec: &Spec) -> Duration {
        self.find(spec).unwrap_or(spec.default)
    }
}

impl Values for () {
    fn find(&self, _: &Spec) -> Option<Duration> {
        None
    }
}

impl<T: Timer, const N: usize> Values for Settings<T, N> {
    fn find(&self, spec: &Spec) -> Option<Duration> {
        self.find(spec)
    }
}

impl<A: Values, B: Values> Values for (A, B) {
    fn find(&self, spec: &Spec) -> Option<Duration> {
        self.0.find(spec).or_else(|| self.1.find(spec))
    }
}

/// One start of one timer. It stops nothing once that timer has expired or been stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "save", derive(serde::Serialize, serde::Deserialize))]
pub struct Handle {
    slot: u32,
    generation: NonZeroU32,
}

/// A duration as a spec would write it.
struct Spelled(Duration);

impl fmt::Display for Spelled {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.0.as_secs(), self.0.subsec_nanos()) {
            (seconds @ 60.., 0) if seconds % 60 == 0 => write!(f, "{}min", seconds / 60),
            (0, 0) => f.write_str("0s"),
            _ => write!(f, "{:?}", self.0),
        }
    }
}
