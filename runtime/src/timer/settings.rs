//! Timer values that keep to their spec.

use core::marker::PhantomData;
use core::time::Duration;
use core::{array, fmt, ptr};

use super::{Spec, Spelled, Timer};
use crate::machine::Citation;

/// A value for each of the `N` timers of one spec file. Every range and relation holds.
///
/// Name it by the generated alias `Timers`, since `N` grows with the spec.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Settings<T, const N: usize> {
    values: [Duration; N],
    timers: PhantomData<T>,
}

impl<T: Timer, const N: usize> Default for Settings<T, N> {
    fn default() -> Self {
        const { assert!(N == T::ALL.len()) };
        Self { values: array::from_fn(|index| T::SPECS[index].default), timers: PhantomData }
    }
}

impl<T: Timer, const N: usize> Settings<T, N> {
    /// The value of `timer`.
    pub fn get(&self, timer: T) -> Duration {
        self.values[timer.index()]
    }

    /// The value for `spec`, if that is the very [`Spec`] of one of this file's timers.
    pub fn find(&self, spec: &Spec) -> Option<Duration> {
        T::SPECS.iter().position(|it| ptr::eq(it, spec)).map(|index| self.values[index])
    }

    /// Changes one value, unless that breaks its range or a relation.
    pub fn set(&mut self, timer: T, value: Duration) -> Result<(), Error> {
        self.set_all([(timer, value)])
    }

    /// Changes all of the values or none. Relations are checked after the last, so related timers
    /// can move past each other.
    pub fn set_all(
        &mut self,
        changes: impl IntoIterator<Item = (T, Duration)>,
    ) -> Result<(), Error> {
        let mut values = self.values;
        for (timer, value) in changes {
            let spec = &T::SPECS[timer.index()];
            if !spec.permits(value) {
                return Err(Error { spec, value, rival: None });
            }
            values[timer.index()] = value;
        }
        for (spec, value) in T::SPECS.iter().zip(values) {
            if let Some(&other) = spec.longer_than.iter().find(|&&other| values[other] >= value) {
                return Err(Error { spec, value, rival: Some((&T::SPECS[other], values[other])) });
            }
        }
        self.values = values;
        Ok(())
    }
}

impl<T: Timer, const N: usize> fmt::Debug for Settings<T, N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(T::NAMES.iter().zip(self.values)).finish()
    }
}

/// A value outside its timer's range, or one that breaks a relation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Error {
    spec: &'static Spec,
    value: Duration,
    rival: Option<(&'static Spec, Duration)>,
}

impl Error {
    /// The timer whose rule is broken. Its citation names the clause.
    pub fn timer(&self) -> &'static Spec {
        self.spec
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Spec { name, min, max, citation, .. } = *self.spec;
        write!(f, "{name} is {}, but must be ", Spelled(self.value))?;
        match (self.rival, max) {
            (Some((other, value)), _) => {
                write!(f, "longer than {}, which is {}", other.name, Spelled(value))
            }
            (None, None) => write!(f, "at least {}", Spelled(min)),
            (None, Some(max)) if max == min => write!(f, "{}", Spelled(min)),
            (None, Some(max)) => write!(f, "from {} to {}", Spelled(min), Spelled(max)),
        }?;
        if citation == Citation::NONE { Ok(()) } else { write!(f, " ({citation})") }
    }
}

impl core::error::Error for Error {}
