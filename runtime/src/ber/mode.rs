//! The two ways in which a generated `read` is run.

use core::cell::Cell;

use super::{Reader, Step, Stop};
use crate::{Error, ErrorKind};

/// What a [`Reader`] accepts, and what it remembers.
pub trait Mode: Copy {
    /// Whether it reads indefinite lengths and segmented strings.
    const ALL_OF_BER: bool;

    /// Notes why reading stops at the start of `at`.
    #[inline(always)]
    fn fail(&self, _kind: ErrorKind, _at: &[u8]) -> Stop {
        Stop
    }

    /// Notes the field that is read next.
    #[inline(always)]
    fn set_field(&mut self, _name: &'static &'static str) {}

    /// Notes that the failure lay in this part of a ROSE component.
    #[inline(always)]
    fn blame(&self, _part: Part) {}

    /// Whether end-of-contents octets close the value being read.
    #[inline(always)]
    fn is_indefinite(&self) -> bool {
        false
    }

    /// The mode for the inside of a constructed value.
    #[inline(always)]
    fn inside(self, _indefinite: bool) -> Self {
        self
    }
}

/// The open types of a ROSE component.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    /// Of an invoke.
    Argument,
    /// Of a return result.
    Result,
    /// Of a return error.
    Parameter,
}

/// Reads the forms that senders commonly use, and has no state.
#[derive(Clone, Copy)]
pub(crate) struct Quick;

impl Mode for Quick {
    const ALL_OF_BER: bool = false;
}

/// Reads all of BER, and says what is wrong with the rest.
#[derive(Clone, Copy)]
pub(crate) struct Full<'f> {
    failure: &'f Cell<Failure>,
    origin: usize,
    field: &'static &'static str,
    indefinite: bool,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Failure {
    pub(crate) error: Error,
    /// The outermost open type around it.
    pub(crate) part: Option<Part>,
}

impl Full<'_> {
    pub(crate) fn run<'a, T>(
        input: &'a [u8],
        field: &'static &'static str,
        read: impl FnOnce(&mut Reader<'a, Full>) -> Step<T>,
    ) -> Result<T, Failure> {
        let error = Error::new(ErrorKind::BadContents, 0);
        let failure = Cell::new(Failure { error, part: None });
        let mode =
            Full { failure: &failure, origin: input.as_ptr().addr(), field, indefinite: false };
        read(&mut Reader::new(input, mode)).map_err(|Stop| failure.get())
    }
}

impl Mode for Full<'_> {
    const ALL_OF_BER: bool = true;

    #[cold]
    fn fail(&self, kind: ErrorKind, at: &[u8]) -> Stop {
        let offset = at.as_ptr().addr().wrapping_sub(self.origin);
        self.failure
            .set(Failure { error: Error::new(kind, offset).in_field(self.field), part: None });
        Stop
    }

    #[inline]
    fn set_field(&mut self, name: &'static &'static str) {
        self.field = name;
    }

    fn blame(&self, part: Part) {
        self.failure.update(|failure| Failure { part: Some(part), ..failure });
    }

    #[inline]
    fn is_indefinite(&self) -> bool {
        self.indefinite
    }

    #[inline]
    fn inside(self, indefinite: bool) -> Self {
        Self { indefinite, ..self }
    }
}
