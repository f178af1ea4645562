//! Walking the structure of an encoding.

use core::hint::cold_path;
use core::mem;

use super::header::{
    self, END_OF_CONTENTS, Fault, Header, INDEFINITE, before, common_length, is_short_identifier,
    long_length, short_length,
};
use super::tag::CONSTRUCTED;
use super::{Bounds, Full, MAX_DEPTH, Mode, Part, Step, Stop, Tag, UNTAGGED, Value};
use crate::{Any, ErrorKind};

/// A cursor over the values inside one constructed value, or over a whole input.
#[derive(Clone, Copy)]
pub struct Reader<'a, M> {
    pub(super) rest: &'a [u8],
    pub(super) mode: M,
    pub(super) depth: u8,
}

/// The depth of a reader whose input was accepted before. It passes over what it only makes a view of.
pub(super) const CHECKED: u8 = u8::MAX;

/// Where a [`Reader`] goes on after a constructed value.
#[must_use]
pub struct Outside<'a, M> {
    /// What follows the value, if its length is definite.
    rest: &'a [u8],
    is_indefinite: bool,
    mode: M,
}

impl<'a, M: Mode> Reader<'a, M> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn new(input: &'a [u8], mode: M) -> Self {
        Self { rest: input, mode, depth: 0 }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn rest(&self) -> &'a [u8] {
        self.rest
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn set_depth(&mut self, depth: u8) {
        self.depth = depth;
    }

    /// Whether its input was accepted before.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn is_checked(&self) -> bool {
        self.depth == CHECKED
    }

    /// Names the field that is read next, for errors.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn field(&mut self, name: &'static &'static str) -> &mut Self {
        self.mode.set_field(name);
        self
    }

    /// Whether no value is left.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn is_empty(&self) -> bool {
        if !M::READS_INDEFINITE {
            return self.rest.is_empty();
        }
        if !M::ALL_OF_BER {
            // No value starts with a zero, and `leave` tells whether it may stand here.
            return matches!(self.rest, [] | [0, ..]);
        }
        self.rest.is_empty()
            || (self.mode.is_indefinite() && self.rest.starts_with(&END_OF_CONTENTS))
    }

    /// Whether the next value has `tag`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn at(&self, tag: Tag) -> bool {
        #[inline(never)]
        fn starts_with(input: &[u8], tag: Tag) -> bool {
            tag.strip(input, 0, 0).is_some()
        }
        if const { M::ALL_OF_BER } {
            return starts_with(self.rest, tag);
        }
        // Reading the value makes the same test of the input's size, which is then made once.
        tag.strip_with_length(self.rest, 0, 0).is_some()
    }

    /// Fails because the next value, or the lack of one, fits nothing that may stand here.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn unexpected<T>(&self) -> Step<T> {
        Err(if M::ALL_OF_BER { self.explain_unexpected() } else { Stop })
    }

    #[cold]
    fn explain_unexpected(&self) -> Stop {
        let kind = match header::identifier(self.rest) {
            _ if self.rest.is_empty() && self.mode.is_indefinite() => ErrorKind::Truncated,
            _ if self.is_empty() => ErrorKind::Missing,
            Err((kind, _)) => kind,
            Ok(_) => ErrorKind::Unexpected,
        };
        self.mode.fail(kind, self.rest)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn fault(&self, (kind, at): Fault) -> Stop {
        self.mode.fail(kind, at)
    }

    /// Fails with `kind` at the start of `at`, unless `holds`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn require(&self, holds: bool, kind: ErrorKind, at: &[u8]) -> Step {
        if holds { Ok(()) } else { Err(self.mode.fail(kind, at)) }
    }

    /// As [`require`](Self::require) for the bounds `B`, but lenient ones only have the fault noted.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn constrain<B: Bounds<T>, T>(
        &self,
        holds: bool,
        kind: ErrorKind,
        at: &[u8],
    ) -> Step {
        if B::IS_LENIENT && !holds {
            self.mode.note(kind, at);
            return Ok(());
        }
        self.require(holds, kind, at)
    }

    /// The contents of the next value, which has `tag`, the given `form` and a definite length.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn definite(&mut self, tag: Tag, form: u8) -> Step<&'a [u8]> {
        let (contents, after) = if M::ALL_OF_BER {
            self.definite_in_any_form(tag, form)?
        } else {
            let (first, rest) = tag.strip_with_length(self.rest, form, CONSTRUCTED).ok_or(Stop)?;
            common_length(first, rest).ok_or(Stop)?
        };
        self.rest = after;
        Ok(contents)
    }

    // By value, so that the caller's reader can stay in registers.
    #[inline(never)]
    fn definite_in_any_form(self, tag: Tag, form: u8) -> Step<(&'a [u8], &'a [u8])> {
        match self.header(tag)? {
            Header { constructed, contents, after: Some(after), .. }
                if constructed == (form == CONSTRUCTED) =>
            {
                Ok((contents, after))
            }
            _ => Err(self.mode.fail(ErrorKind::BadTag, self.rest)),
        }
    }

    pub(super) fn header(&self, tag: Tag) -> Step<Header<'a>> {
        if !self.at(tag) {
            return self.unexpected();
        }
        Header::parse(self.rest).map_err(|fault| self.fault(fault))
    }

    /// Steps into a constructed value. Hand the result to [`leave`](Self::leave) afterwards.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn enter(&mut self, tag: Tag) -> Step<Outside<'a, M>> {
        if M::ALL_OF_BER {
            return self.enter_in_any_form(tag);
        }
        let (first, inside) =
            tag.strip_with_length(self.rest, CONSTRUCTED, CONSTRUCTED).ok_or(Stop)?;
        let (rest, is_indefinite);
        (self.rest, rest, is_indefinite) = match short_length(first, inside) {
            Some((contents, after)) => (contents, after, false),
            None if M::READS_INDEFINITE && first == INDEFINITE => {
                cold_path();
                (inside, inside, true)
            }
            None => {
                cold_path();
                let (contents, after) = long_length(first, inside).ok_or(Stop)?;
                (contents, after, false)
            }
        };
        Ok(Outside { rest, is_indefinite, mode: self.mode })
    }

    #[inline(never)]
    fn enter_in_any_form(&mut self, tag: Tag) -> Step<Outside<'a, M>> {
        let Header { constructed, contents, after } = self.header(tag)?;
        self.require(constructed, ErrorKind::BadTag, self.rest)?;
        let (rest, is_indefinite) = (after.unwrap_or_default(), after.is_none());
        let outside = Outside { rest, is_indefinite, mode: self.mode };
        self.rest = contents;
        self.mode.set_indefinite(is_indefinite);
        Ok(outside)
    }

    /// Checks that the contents are used up, and steps out of them.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn leave(&mut self, outside: Outside<'a, M>) -> Step {
        self.simple(
            #[cfg_attr(not(debug_assertions), inline(always))]
            move |r| r.step_out(outside),
        )
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn step_out(&mut self, Outside { rest, is_indefinite, mode }: Outside<'a, M>) -> Step {
        if is_indefinite {
            cold_path();
        }
        let is_used_up = match is_indefinite {
            true => self.rest.starts_with(&END_OF_CONTENTS),
            false => self.rest.is_empty(),
        };
        self.mode = mode;
        if !is_used_up {
            self.mode.set_indefinite(is_indefinite);
            return self.unexpected();
        }
        self.rest = if is_indefinite { &self.rest[END_OF_CONTENTS.len()..] } else { rest };
        Ok(())
    }

    pub(crate) fn finish(&self) -> Step {
        self.require(self.rest.is_empty(), ErrorKind::TrailingOctets, self.rest)
    }

    /// Reads the next value, whatever it is.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn any(&mut self) -> Step<Any<'a>> {
        if self.is_empty() {
            return self.unexpected();
        }
        let whole = self.rest;
        self.rest = match whole {
            [lead, first, rest @ ..]
                if !M::ALL_OF_BER
                    && is_short_identifier(*lead)
                    && let Some((_, after)) = common_length(*first, rest) =>
            {
                after
            }
            _ => self.after_any()?,
        };
        Ok(Any::checked(before(whole, self.rest)))
    }

    #[inline(never)]
    fn after_any(self) -> Step<&'a [u8]> {
        header::skip(self.rest).map_err(|fault| self.fault(fault))
    }

    /// Skips the additions of a later version, up to the end or one of the `known` tags.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn skip_extensions(&mut self, known: &[Tag]) -> Step {
        if !self.is_empty() {
            self.rest = self.after_extensions(known)?;
        }
        Ok(())
    }

    #[inline(never)]
    fn after_extensions(mut self, known: &[Tag]) -> Step<&'a [u8]> {
        while !self.is_empty() && !known.iter().any(|&tag| self.at(tag)) {
            self.rest = self.after_any()?;
        }
        Ok(self.rest)
    }

    /// Notes that a member of a SET is read next, for the first time.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn once(&self, seen: &mut bool) -> Step {
        self.require(!mem::replace(seen, true), ErrorKind::Duplicate, self.rest)
    }

    /// Checks that a mandatory member of a SET was `seen`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn mandatory(&self, seen: bool) -> Step {
        self.require(seen, ErrorKind::Missing, self.rest)
    }

    /// Says that a failure from here to the end of the enclosing value lies in this `part`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn part(&mut self, part: Part) {
        self.mode.set_part(part);
    }

    /// Reads into `value` in a function of its own.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn fill_apart<T: Value<'a>>(&mut self, value: &mut T, tag: Tag) -> Step {
        // Each part by itself, so that the reader stays in registers on both sides.
        #[inline(never)]
        fn call<'a, T: Value<'a>>(
            value: &mut T,
            rest: &'a [u8],
            depth: u8,
            mode: impl Mode,
            tag: Tag,
        ) -> Step<&'a [u8]> {
            let mut r = Reader { rest, mode, depth };
            value.fill(&mut r, tag).map(|()| r.rest)
        }
        call(value, self.rest, self.depth, self.mode, tag).map(|rest| self.rest = rest)
    }

    /// The same with the type's own tag, which is then a constant in that function.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn fill_apart_with_own_tag<T: Value<'a>>(&mut self, value: &mut T) -> Step {
        #[inline(never)]
        fn call<'a, T: Value<'a>>(
            value: &mut T,
            rest: &'a [u8],
            depth: u8,
            mode: impl Mode,
        ) -> Step<&'a [u8]> {
            let mut r = Reader { rest, mode, depth };
            value.fill(&mut r, T::TAG).map(|()| r.rest)
        }
        call(value, self.rest, self.depth, self.mode).map(|rest| self.rest = rest)
    }

    /// Runs `read` for a simple type. The full reader has its code once, and not for each use.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn simple<T>(&mut self, read: impl FnOnce(&mut Self) -> Step<T>) -> Step<T> {
        #[inline(never)]
        fn call<R, T>(r: &mut R, read: impl FnOnce(&mut R) -> Step<T>) -> Step<T> {
            read(r)
        }
        if const { M::ALL_OF_BER } { call(self, read) } else { read(self) }
    }

    /// Runs `read` one level deeper. Only lists, recursive values and segments count: the spec
    /// bounds all other nesting.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn deeper<T>(&mut self, read: impl FnOnce(&mut Self) -> Step<T>) -> Step<T> {
        self.require(self.depth < MAX_DEPTH || self.is_checked(), ErrorKind::TooDeep, self.rest)?;
        let mut inner = Self { depth: self.depth.saturating_add(1), ..*self };
        let value = read(&mut inner)?;
        self.rest = inner.rest;
        Ok(value)
    }

    /// Reads a value of a small type.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn value<T: Value<'a>>(&mut self) -> Step<T> {
        self.value_as(T::TAG)
    }

    /// Reads a value of a small type, whose tag is replaced by `tag`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn value_as<T: Value<'a>>(&mut self, tag: Tag) -> Step<T> {
        let mut value = T::blank();
        value.read_as(self, tag).map(|()| value)
    }
}

/// The tag that `input` starts with, or [`UNTAGGED`] if there is none.
pub fn first_tag(input: &[u8]) -> Tag {
    header::identifier(input).map_or(UNTAGGED, |(tag, ..)| tag)
}

/// Whether `input` starts with a tag that a `T` may have.
pub fn has_tag_of<'a, T: Value<'a>>(input: &'a [u8]) -> bool {
    Full::run(input, T::NAME, |r| Ok(T::is_next(r))).unwrap_or(false)
}
