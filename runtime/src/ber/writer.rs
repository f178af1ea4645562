//! The two places that a generated `write` writes to: a buffer, or a count.

use super::tag::CONSTRUCTED;
use super::{Step, Stop, Tag, Value};
use crate::{Error, ErrorKind};

/// Takes an encoding, in the shortest definite form.
pub trait Writer: Sized {
    /// Appends `octets`.
    fn put(&mut self, octets: &[u8]) -> Step;

    /// Appends a few octets.
    fn put_array<const N: usize>(&mut self, octets: [u8; N]) -> Step;

    /// Appends a value with `tag`, whose length is known only once `write` has given its contents.
    fn enclose(&mut self, tag: Tag, form: u8, write: impl FnOnce(&mut Self) -> Step) -> Step;

    /// Refuses the value being written, unless it `holds` to its constraint.
    fn require(&mut self, holds: bool, kind: ErrorKind) -> Step;

    /// Names the field that is written next, for errors.
    #[inline(always)]
    fn field(&mut self, _name: &'static &'static str) -> &mut Self {
        self
    }

    /// Appends a constructed value.
    #[inline(always)]
    fn constructed(&mut self, tag: Tag, write: impl FnOnce(&mut Self) -> Step) -> Step {
        self.enclose(tag, CONSTRUCTED, write)
    }

    /// Appends a primitive value.
    #[inline(always)]
    fn primitive(&mut self, tag: Tag, contents: &[u8]) -> Step {
        self.enclose(tag, 0, |w| w.put(contents))
    }
}

/// Appends the identifier octets and one length octet, to be filled in.
#[inline(always)]
fn start(w: &mut impl Writer, tag: Tag, form: u8) -> Step {
    if tag.is_short() {
        return w.put_array([tag.lead | form, 0]);
    }
    w.put_array([tag.lead | form])?;
    for shift in [28, 21, 14, 7] {
        if tag.number >> shift != 0 {
            w.put_array([0x80 | (tag.number >> shift) as u8])?;
        }
    }
    w.put_array([tag.number as u8 & 0x7f, 0])
}

/// How many length octets follow the first.
#[inline(always)]
fn extra_length_octets(len: usize) -> usize {
    if len < 0x80 { 0 } else { len.ilog2() as usize / 8 + 1 }
}

/// Writes into the caller's buffer, and keeps no record of why it stops.
pub(super) struct Buffer<'b> {
    octets: &'b mut [u8],
    len: usize,
}

impl<'b> Buffer<'b> {
    #[inline(always)]
    pub(super) fn new(octets: &'b mut [u8]) -> Self {
        Self { octets, len: 0 }
    }

    #[inline(always)]
    pub(super) fn len(&self) -> usize {
        self.len
    }

    #[inline(always)]
    fn take(&mut self, count: usize) -> Step<&mut [u8]> {
        let start = self.len;
        self.len = start.wrapping_add(count);
        self.octets.get_mut(start..self.len).ok_or(Stop)
    }
}

impl Writer for Buffer<'_> {
    #[inline(always)]
    fn put(&mut self, octets: &[u8]) -> Step {
        copy(self.take(octets.len())?, octets);
        Ok(())
    }

    #[inline(always)]
    fn put_array<const N: usize>(&mut self, octets: [u8; N]) -> Step {
        self.take(N)?.copy_from_slice(&octets);
        Ok(())
    }

    #[inline(always)]
    fn enclose(&mut self, tag: Tag, form: u8, write: impl FnOnce(&mut Self) -> Step) -> Step {
        start(self, tag, form)?;
        let contents = self.len;
        write(self)?;
        let len = self.len - contents;
        if len < 0x80 {
            *self.octets.get_mut(contents - 1).ok_or(Stop)? = len as u8;
        } else {
            self.len += widen(self.octets.get_mut(contents - 1..).ok_or(Stop)?, len)?;
        }
        Ok(())
    }

    #[inline(always)]
    fn primitive(&mut self, tag: Tag, contents: &[u8]) -> Step {
        if !tag.is_short() || contents.len() >= 0x80 {
            return self.enclose(tag, 0, |w| w.put(contents));
        }
        let (header, rest) = self.take(2 + contents.len())?.split_first_chunk_mut().ok_or(Stop)?;
        *header = [tag.lead, contents.len() as u8];
        copy(rest, contents);
        Ok(())
    }

    #[inline(always)]
    fn require(&mut self, holds: bool, _: ErrorKind) -> Step {
        if holds { Ok(()) } else { Err(Stop) }
    }
}

/// `octets` has one octet for the length, then `len` of contents. Makes room for the long form.
#[inline(never)]
fn widen(octets: &mut [u8], len: usize) -> Step<usize> {
    let extra = extra_length_octets(len);
    let (first, rest) = octets.split_first_mut().ok_or(Stop)?;
    rest.get_mut(..len + extra).ok_or(Stop)?.copy_within(..len, extra);
    *first = 0x80 | extra as u8;
    for (octet, digit) in rest[..extra].iter_mut().rev().zip(len.to_le_bytes()) {
        *octet = digit;
    }
    Ok(extra)
}

/// Signalling strings are short, and two overlapping moves beat a call to `memcpy`.
#[inline(always)]
fn copy(to: &mut [u8], from: &[u8]) {
    #[inline(always)]
    fn both_ends<const N: usize>(to: &mut [u8], from: &[u8]) {
        let last = from.len() - N;
        to[..N].copy_from_slice(&from[..N]);
        to[last..].copy_from_slice(&from[last..]);
    }
    match from.len() {
        4..8 => both_ends::<4>(to, from),
        8..=16 => both_ends::<8>(to, from),
        _ => to.copy_from_slice(from),
    }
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
    fn enclose(&mut self, tag: Tag, form: u8, write: impl FnOnce(&mut Self) -> Step) -> Step {
        start(self, tag, form)?;
        let contents = self.len;
        write(self)?;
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
