//! What a generated `emit` writes to.

use super::tag::CONSTRUCTED;
use super::{Step, Tag};
use crate::ErrorKind;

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

    /// Runs `write` for a simple type. Only a hot writer has its code for each use.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn simple(&mut self, write: impl FnOnce(&mut Self) -> Step) -> Step {
        if const { Self::IS_HOT } { write(self) } else { self.apart(write) }
    }

    /// Names the field that is written next, for errors.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn field(&mut self, _name: &'static &'static str) -> &mut Self {
        self
    }

    /// As [`end`](Self::end), where the spec lets the contents have at most 127 octets.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn end_short(&mut self, start: Self::Start) -> Step {
        self.end(start)
    }

    /// Appends a primitive value from a string that is not in the form it is sent in.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn converted(&mut self, tag: Tag, write: impl FnOnce(&mut Self) -> Step) -> Step {
        self.piecewise(tag, write)
    }

    /// Starts a constructed value. Hand the result to [`end`](Self::end) afterwards.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn begin(&mut self, tag: Tag) -> Step<Self::Start> {
        header(self, tag, CONSTRUCTED)
    }

    /// Starts a primitive value with `len` octets of contents. Hand any result to [`end`](Self::end)
    /// afterwards.
    #[inline]
    fn begin_primitive(&mut self, tag: Tag, _len: usize) -> Step<Option<Self::Start>> {
        header(self, tag, 0).map(Some)
    }

    /// Appends a primitive value, whose contents `write` gives piece by piece.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn piecewise(&mut self, tag: Tag, write: impl FnOnce(&mut Self) -> Step) -> Step {
        self.apart(move |w| {
            let start = header(w, tag, 0)?;
            write(w)?;
            w.end(start)
        })
    }

    /// Appends a primitive value.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn primitive(&mut self, tag: Tag, contents: &[u8]) -> Step {
        let start = header(self, tag, 0)?;
        self.put(contents)?;
        self.end(start)
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn header<W: Writer>(w: &mut W, tag: Tag, form: u8) -> Step<W::Start> {
    if tag.is_short() {
        return w.open(tag.lead | form);
    }
    match tag.number {
        ..0x80 => w.put_array([tag.lead | form])?,
        0x80..0x4000 => w.put_array([tag.lead | form, tag.two_number_octets()[0]])?,
        _ => w.apart(move |w| {
            w.put_array([tag.lead | form])?;
            let mut shifts = [28, 21, 14, 7].into_iter().filter(|shift| tag.number >> shift != 0);
            shifts.try_for_each(|shift| w.put_array([0x80 | (tag.number >> shift) as u8]))
        })?,
    }
    w.open(tag.number as u8 & 0x7f)
}

/// How many length octets follow the first.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn extra_length_octets(len: usize) -> usize {
    if len < 0x80 { 0 } else { len.ilog2() as usize / 8 + 1 }
}
