//! What a generated `emit` writes to, and the writer that only counts.

use super::tag::CONSTRUCTED;
use super::{Step, Stop, Tag, Value};
use crate::{Error, ErrorKind};

/// Takes an encoding, in the shortest definite form.
pub trait Writer: Sized {
    /// Whether speed matters more than the size of the code.
    const IS_HOT: bool;

    /// Remembers where the contents of a value begin.
    type Start;

    /// Appends `octets`.
    fn put(&mut self, octets: &[u8]) -> Step;

    /// Appends a few octets.
    fn put_array<const N: usize>(&mut self, octets: [u8; N]) -> Step;

    /// Appends the last identifier octet, and leaves room for one length octet.
    fn open(&mut self, last_of_tag: u8) -> Step<Self::Start>;

    /// Gives the value whose contents began at `start` its length.
    fn end(&mut self, start: Self::Start) -> Step;

    /// Refuses the value being written, unless it `holds` to its constraint.
    fn require(&mut self, holds: bool, kind: ErrorKind) -> Step;

    /// Runs `write` in a function of its own.
    fn apart(&mut self, write: impl FnOnce(&mut Self) -> Step) -> Step;

    /// Names the field that is written next, for errors.
    #[inline(always)]
    fn field(&mut self, _name: &'static &'static str) -> &mut Self {
        self
    }

    /// As [`end`](Self::end), where the spec lets the contents have at most 127 octets.
    #[inline(always)]
    fn end_short(&mut self, start: Self::Start) -> Step {
        self.end(start)
    }

    /// Appends a primitive value from a string that is not in the form it is sent in.
    #[inline(always)]
    fn converted(&mut self, tag: Tag, write: impl FnOnce(&mut Self) -> Step) -> Step {
        self.piecewise(tag, write)
    }

    /// Starts a constructed value. Hand the result to [`end`](Self::end) afterwards.
    #[inline(always)]
    fn begin(&mut self, tag: Tag) -> Step<Self::Start> {
        header(self, tag, CONSTRUCTED)
    }

    /// Appends a primitive value, whose contents `write` gives piece by piece.
    #[inline(always)]
    fn piecewise(&mut self, tag: Tag, write: impl FnOnce(&mut Self) -> Step) -> Step {
        self.apart(move |w| {
            let start = header(w, tag, 0)?;
            write(w)?;
            w.end(start)
        })
    }

    /// Appends a primitive value.
    #[inline(always)]
    fn primitive(&mut self, tag: Tag, contents: &[u8]) -> Step {
        let start = header(self, tag, 0)?;
        self.put(contents)?;
        self.end(start)
    }
}

#[inline(always)]
fn header<W: Writer>(w: &mut W, tag: Tag, form: u8) -> Step<W::Start> {
    if tag.is_short() {
        return w.open(tag.lead | form);
    }
    w.put_array([tag.lead | form])?;
    for shift in [28, 21, 14, 7].into_iter().filter(|shift| tag.number >> shift != 0) {
        w.put_array([0x80 | (tag.number >> shift) as u8])?;
    }
    w.open(tag.number as u8 & 0x7f)
}

/// How many length octets follow the first.
#[inline(always)]
pub(super) fn extra_length_octets(len: usize) -> usize {
    if len < 0x80 { 0 } else { len.ilog2() as usize / 8 + 1 }
}

/// Counts octets, and notes the first broken constraint. It never stops.
pub(super) struct Tally {
    len: usize,
    field: &'static &'static str,
    violation: Option<Error>,
}

impl Tally {
    #[inline]
    pub(super) fn of<'a, T: Value<'a>>(value: &T) -> Self {
        let mut tally = Self { len: 0, field: T::NAME, violation: None };
        let (Ok(()) | Err(Stop)) = value.write(&mut tally);
        tally
    }

    #[inline]
    pub(super) fn len(&self) -> usize {
        self.len
    }

    pub(super) fn violation(&self) -> Option<Error> {
        self.violation
    }
}

impl Writer for Tally {
    const IS_HOT: bool = false;

    type Start = usize;

    #[inline(always)]
    fn put(&mut self, octets: &[u8]) -> Step {
        self.len += octets.len();
        Ok(())
    }

    #[inline(always)]
    fn put_array<const N: usize>(&mut self, octets: [u8; N]) -> Step {
        self.put(&octets)
    }

    #[inline(always)]
    fn open(&mut self, _: u8) -> Step<usize> {
        self.len += 2;
        Ok(self.len)
    }

    #[inline(never)]
    fn apart(&mut self, write: impl FnOnce(&mut Self) -> Step) -> Step {
        write(self)
    }

    #[inline(always)]
    fn end(&mut self, contents: usize) -> Step {
        self.len += extra_length_octets(self.len - contents);
        Ok(())
    }

    #[inline(always)]
    fn require(&mut self, holds: bool, kind: ErrorKind) -> Step {
        if !holds && self.violation.is_none() {
            self.violation = Some(Error::new(kind, self.len).in_field(self.field));
        }
        Ok(())
    }

    #[inline(always)]
    fn field(&mut self, name: &'static &'static str) -> &mut Self {
        self.field = name;
        self
    }
}
