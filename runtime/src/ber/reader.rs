//! Walking the structure of an encoding.

use super::header::{self, END_OF_CONTENTS, Fault, Header, before};
use super::tag::CONSTRUCTED;
use super::{Bounds, MAX_DEPTH, Mode, Part, Step, Stop, Tag, UNTAGGED, Value};
use crate::{Any, ErrorKind, InlineList, List, Nested};

/// A cursor over the values inside one constructed value, or over a whole input.
#[derive(Clone, Copy)]
pub struct Reader<'a, M> {
    pub(super) rest: &'a [u8],
    pub(super) mode: M,
    depth: u8,
}

impl<'a, M: Mode> Reader<'a, M> {
    #[inline(always)]
    pub(crate) fn new(input: &'a [u8], mode: M) -> Self {
        Self { rest: input, mode, depth: 0 }
    }

    #[inline(always)]
    pub(crate) fn rest(&self) -> &'a [u8] {
        self.rest
    }

    /// Names the field that is read next, for errors.
    #[inline(always)]
    pub fn field(&mut self, name: &'static &'static str) -> &mut Self {
        self.mode.set_field(name);
        self
    }

    /// Whether no value is left.
    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.rest.is_empty()
            || (self.mode.is_indefinite() && self.rest.starts_with(&END_OF_CONTENTS))
    }

    /// Whether the next value has `tag`.
    #[inline(always)]
    pub fn at(&self, tag: Tag) -> bool {
        self.rest.first().is_some_and(|lead| lead & !CONSTRUCTED == tag.lead)
            && (tag.is_short() || first_tag(self.rest) == tag)
    }

    /// Fails because the next value, or the lack of one, fits nothing that may stand here.
    #[inline(always)]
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

    #[inline(always)]
    pub(super) fn fault(&self, (kind, at): Fault) -> Stop {
        self.mode.fail(kind, at)
    }

    /// Fails with `kind` at the start of `at`, unless `holds`.
    #[inline(always)]
    pub(super) fn require(&self, holds: bool, kind: ErrorKind, at: &[u8]) -> Step {
        if holds { Ok(()) } else { Err(self.mode.fail(kind, at)) }
    }

    /// The contents of the next value, which has `tag`, the given `form` and a definite length.
    #[inline(always)]
    pub(super) fn definite(&mut self, tag: Tag, form: u8) -> Step<&'a [u8]> {
        let short = match *self.rest {
            _ if M::ALL_OF_BER || !tag.is_short() => None,
            [lead, length @ ..=0x7f, ref rest @ ..] if lead == tag.lead | form => {
                Some((length, rest))
            }
            [lead, 0x81, length, ref rest @ ..]
                if form == CONSTRUCTED && lead == tag.lead | form =>
            {
                Some((length, rest))
            }
            _ => None,
        };
        let (contents, after) = match short {
            Some((length, rest)) => rest.split_at_checked(usize::from(length)).ok_or(Stop)?,
            None => self.definite_in_any_form(tag, form)?,
        };
        self.rest = after;
        Ok(contents)
    }

    // By value, so that the caller's reader can stay in registers.
    #[cold]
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

    /// Reads a constructed value, whose contents `read` must use up.
    #[inline(always)]
    pub fn constructed<T>(&mut self, tag: Tag, read: impl FnOnce(&mut Self) -> Step<T>) -> Step<T> {
        let mut inner = self.open(tag)?;
        let value = read(&mut inner)?;
        self.close(inner)?;
        Ok(value)
    }

    /// A reader for the contents of the next value. Hand it to [`close`](Self::close) afterwards.
    #[inline(always)]
    pub fn open(&mut self, tag: Tag) -> Step<Self> {
        if M::ALL_OF_BER {
            return self.open_in_any_form(tag);
        }
        Ok(Self { rest: self.definite(tag, CONSTRUCTED)?, ..*self })
    }

    #[inline(never)]
    fn open_in_any_form(&mut self, tag: Tag) -> Step<Self> {
        let Header { constructed, contents, after, .. } = self.header(tag)?;
        self.require(constructed, ErrorKind::BadTag, self.rest)?;
        self.rest = after.unwrap_or(self.rest);
        Ok(Self { rest: contents, mode: self.mode.inside(after.is_none()), ..*self })
    }

    /// Checks that the contents are used up, and moves past them.
    #[inline(always)]
    pub fn close(&mut self, inner: Self) -> Step {
        if inner.mode.is_indefinite() {
            match inner.rest.strip_prefix(&END_OF_CONTENTS) {
                Some(after) => self.rest = after,
                None => return Self { mode: self.mode.inside(true), ..inner }.unexpected(),
            }
        } else if !inner.rest.is_empty() {
            return Self { mode: self.mode.inside(false), ..inner }.unexpected();
        }
        Ok(())
    }

    pub(crate) fn finish(&self) -> Step {
        self.require(self.rest.is_empty(), ErrorKind::TrailingOctets, self.rest)
    }

    /// Reads the next value, whatever it is.
    #[inline]
    pub fn any(&mut self) -> Step<Any<'a>> {
        if self.is_empty() {
            return self.unexpected();
        }
        let whole = self.rest;
        self.rest = header::skip(whole).map_err(|fault| self.fault(fault))?;
        Ok(Any::checked(before(whole, self.rest)))
    }

    /// Skips the additions of a later version, up to the end or one of the `known` tags.
    #[inline]
    pub fn skip_extensions(&mut self, known: &[Tag]) -> Step {
        while !self.is_empty() && !known.iter().any(|&tag| self.at(tag)) {
            self.any()?;
        }
        Ok(())
    }

    /// Reads a member of a SET into `slot`, which must still be empty.
    #[inline(always)]
    pub fn once<T>(
        &mut self,
        slot: &mut Option<T>,
        read: impl FnOnce(&mut Self) -> Step<T>,
    ) -> Step {
        self.require(slot.is_none(), ErrorKind::Duplicate, self.rest)?;
        *slot = Some(read(self)?);
        Ok(())
    }

    /// The mandatory member of a SET that `slot` should hold by now.
    #[inline(always)]
    pub fn mandatory<T>(&self, slot: Option<T>) -> Step<T> {
        slot.ok_or_else(|| self.mode.fail(ErrorKind::Missing, self.rest))
    }

    /// Reads an open type of a ROSE component, so that a failure gets the right reject problem.
    #[inline(always)]
    pub fn part<T>(&mut self, part: Part, read: impl FnOnce(&mut Self) -> Step<T>) -> Step<T> {
        if M::ALL_OF_BER { read(self).inspect_err(|_| self.mode.blame(part)) } else { read(self) }
    }

    /// Only lists and recursive values count: the spec bounds all other nesting.
    #[inline(always)]
    pub(super) fn deeper(self) -> Step<Self> {
        self.require(self.depth < MAX_DEPTH, ErrorKind::TooDeep, self.rest)?;
        Ok(Self { depth: self.depth + 1, ..self })
    }

    /// Checks a list and returns a view of it.
    #[inline]
    pub fn list<T: Value<'a>>(&mut self, tag: Tag, size: impl Bounds<usize>) -> Step<List<'a, T>> {
        let start = self.rest;
        let mut inner = self.open(tag)?.deeper()?;
        let (contents, mut len) = (inner.rest, 0);
        while !inner.is_empty() {
            T::read(&mut inner)?;
            len += 1;
        }
        let list = List::checked(before(contents, inner.rest), len);
        self.close(inner)?;
        self.require(size.admits(&len), ErrorKind::BadSize, start)?;
        Ok(list)
    }

    /// Reads a short list.
    #[inline(always)]
    pub fn inline_list<T: Value<'a>, const N: usize>(
        &mut self,
        tag: Tag,
        size: impl Bounds<usize>,
    ) -> Step<InlineList<T, N>> {
        let start = self.rest;
        let mut inner = self.open(tag)?;
        let mut list = InlineList::new();
        while !inner.is_empty() {
            let slot = list.grow().ok_or_else(|| self.mode.fail(ErrorKind::BadSize, start))?;
            *slot = Some(T::read(&mut inner)?);
        }
        self.close(inner)?;
        self.require(size.admits(&list.len()), ErrorKind::BadSize, start)?;
        Ok(list)
    }

    /// Checks a value that may contain its own type, and returns a view of it.
    pub fn nested<T: Value<'a>>(&mut self, tag: Tag) -> Step<Nested<'a, T>> {
        let (whole, mut inner) = (self.rest, self.deeper()?);
        T::read_as(&mut inner, tag)?;
        self.rest = inner.rest;
        Ok(Nested::checked(before(whole, self.rest)))
    }
}

/// The tag that `input` starts with, or [`UNTAGGED`] if there is none.
pub(crate) fn first_tag(input: &[u8]) -> Tag {
    header::identifier(input).map_or(UNTAGGED, |(tag, ..)| tag)
}
