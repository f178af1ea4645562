//! The ways in which a generated `fill` is run.

use core::cell::Cell;

use super::{Reader, Step, Stop, UNTAGGED, first_tag};
use crate::{Error, ErrorKind};

/// What a [`Reader`] accepts, and what it remembers.
pub trait Mode: Copy {
    /// Whether it reads segmented strings and all else that is rare, and says what is wrong.
    const ALL_OF_BER: bool;

    /// Whether it reads indefinite lengths.
    const READS_INDEFINITE: bool = true;

    /// Whether anyone hears of the faults that reading goes on after.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn takes_notes(&self) -> bool {
        false
    }

    /// Notes why reading stops at the start of `at`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn fail(&self, _kind: ErrorKind, _at: &[u8]) -> Stop {
        Stop
    }

    /// Notes a fault at the start of `at` that reading goes on after.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn note(&self, _kind: ErrorKind, _at: &[u8]) {}

    /// Notes the field that is read next.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn set_field(&mut self, _name: &'static &'static str) {}

    /// Notes the part of a ROSE component that is read next, unless one is noted already.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn set_part(&mut self, _part: Part) {}

    /// Whether end-of-contents octets close the value being read.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn is_indefinite(&self) -> bool {
        false
    }

    /// Notes how the value being read is closed.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn set_indefinite(&mut self, _indefinite: bool) {}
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

/// Reads the forms that senders commonly use, with definite lengths. It has no state.
#[derive(Clone, Copy)]
pub(crate) struct Quick;

impl Mode for Quick {
    const ALL_OF_BER: bool = false;
    const READS_INDEFINITE: bool = false;
}

/// As [`Quick`], for the items of a long list. Files of records often have indefinite lengths, so it
/// reads those too, which would slow a short message down.
#[derive(Clone, Copy)]
pub(crate) struct QuickItem;

impl Mode for QuickItem {
    const ALL_OF_BER: bool = false;
}

/// Reads all of BER, and says what is wrong with the rest.
#[derive(Clone, Copy)]
pub struct Full<'f> {
    run: &'f Run<'f>,
    field: &'static &'static str,
    part: Option<Part>,
    indefinite: bool,
}

/// What all the readers of one input share.
struct Run<'f> {
    failure: Cell<Failure>,
    /// The address of the input.
    origin: usize,
    listener: Option<&'f dyn Fn(Error)>,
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
        Self::run_noting(input, field, None, read)
    }

    /// The same, telling `listener` of each fault that reading goes on after.
    pub(super) fn run_noting<'a, T>(
        input: &'a [u8],
        field: &'static &'static str,
        listener: Option<&dyn Fn(Error)>,
        read: impl FnOnce(&mut Reader<'a, Full>) -> Step<T>,
    ) -> Result<T, Failure> {
        let failure =
            Cell::new(Failure { error: Error::new(ErrorKind::BadContents, 0), part: None });
        let run = Run { failure, origin: input.as_ptr().addr(), listener };
        let mode = Full { run: &run, field, part: None, indefinite: false };
        read(&mut Reader::new(input, mode)).map_err(|Stop| run.failure.get())
    }

    fn error(&self, kind: ErrorKind, at: &[u8]) -> Error {
        let offset = at.as_ptr().addr().wrapping_sub(self.run.origin);
        let error = Error::new(kind, offset).in_field(self.field);
        match first_tag(at) {
            tag if kind == ErrorKind::Unexpected && tag != UNTAGGED => error.with_tag(tag),
            _ => error,
        }
    }
}

impl Mode for Full<'_> {
    const ALL_OF_BER: bool = true;

    #[cold]
    fn fail(&self, kind: ErrorKind, at: &[u8]) -> Stop {
        self.run.failure.set(Failure { error: self.error(kind, at), part: self.part });
        Stop
    }

    #[cold]
    fn note(&self, kind: ErrorKind, at: &[u8]) {
        if let Some(listener) = self.run.listener {
            listener(self.error(kind, at));
        }
    }

    #[inline]
    fn takes_notes(&self) -> bool {
        self.run.listener.is_some()
    }

    #[inline]
    fn set_field(&mut self, name: &'static &'static str) {
        self.field = name;
    }

    #[inline]
    fn set_part(&mut self, part: Part) {
        self.part.get_or_insert(part);
    }

    #[inline]
    fn is_indefinite(&self) -> bool {
        self.indefinite
    }

    #[inline]
    fn set_indefinite(&mut self, indefinite: bool) {
        self.indefinite = indefinite;
    }
}
