//! Walking an encoding that need not all be in memory. It refuses what a [`Reader`] refuses, with
//! the same kind of fault at the same place.

use super::header::{self, END_OF_CONTENTS};
use super::tag::CONSTRUCTED;
use super::{Full, MAX_DEPTH, Reader, Step, Tag, UNTAGGED, first_tag};
use crate::ErrorKind;

/// The most octets that identifier and length take: a tag of 32 bits, and 126 octets of length.
const MAX_HEADER: usize = 6 + 127;

/// Where a [`Cursor`] gets its octets.
pub trait Supply {
    /// The next octets. There are at least `wanted`, unless the input ends or holds no more at once.
    fn peek(&mut self, wanted: usize) -> &[u8];

    /// Passes over octets that `peek` gave.
    fn consume(&mut self, count: usize);

    /// The most octets that `peek` gives.
    fn capacity(&self) -> usize;

    /// How many octets are left, if that is known.
    fn remaining(&self) -> Option<usize>;
}

impl Supply for &[u8] {
    fn peek(&mut self, _: usize) -> &[u8] {
        self
    }

    fn consume(&mut self, count: usize) {
        *self = self.get(count..).unwrap_or_default();
    }

    fn capacity(&self) -> usize {
        usize::MAX
    }

    fn remaining(&self) -> Option<usize> {
        Some(self.len())
    }
}

/// Why a [`Cursor`] stops.
#[derive(Clone, Copy, Debug)]
pub struct Refusal {
    /// What is wrong.
    pub kind: ErrorKind,
    /// Where, in octets from the start of the input.
    pub offset: u64,
    /// The tag that has no place there, if that is the fault.
    pub tag: Option<Tag>,
}

/// How the value that is being read ends.
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Extent {
    /// The position where the innermost definite length ends.
    end: u64,
    is_indefinite: bool,
}

impl Extent {
    const UNBOUNDED: Self = Self { end: u64::MAX, is_indefinite: false };
}

/// A position inside nested values.
#[derive(Debug)]
pub struct Cursor<S> {
    supply: S,
    position: u64,
    extent: Extent,
}

impl<S: Supply> Cursor<S> {
    /// Starts outside any value. The first octet of `supply` is at `position` in the input.
    pub fn new(supply: S, position: u64) -> Self {
        let end = supply.remaining().map_or(u64::MAX, |len| position + len as u64);
        Self { supply, position, extent: Extent { end, is_indefinite: false } }
    }

    /// The octets from the start of the input.
    pub fn position(&self) -> u64 {
        self.position
    }

    /// The source of the octets.
    pub fn supply(&mut self) -> &mut S {
        &mut self.supply
    }

    /// The next octets of the enclosing value: at least `wanted`, if it has so many.
    #[inline]
    pub fn peek(&mut self, wanted: usize) -> &[u8] {
        let room = usize::try_from(self.extent.end - self.position).unwrap_or(usize::MAX);
        let octets = self.supply.peek(wanted.min(room));
        octets.get(..room).unwrap_or(octets)
    }

    /// Passes over octets that [`peek`](Self::peek) gave.
    #[inline]
    pub fn consume(&mut self, count: usize) {
        self.supply.consume(count);
        self.position += count as u64;
    }

    /// Leaves all values, and passes over octets up to `position`.
    pub fn resume_at(&mut self, position: u64) {
        self.extent = Extent::UNBOUNDED;
        self.advance_to(position);
    }

    /// Tells whether the input reaches `position`.
    fn advance_to(&mut self, position: u64) -> bool {
        while self.position < position {
            let wanted = usize::try_from(position - self.position).unwrap_or(usize::MAX);
            match self.peek(1).len().min(wanted) {
                0 => return false,
                count => self.consume(count),
            }
        }
        true
    }

    /// Whether no value is left in the enclosing one.
    #[inline]
    pub fn is_empty(&mut self) -> bool {
        let is_indefinite = self.extent.is_indefinite;
        let next = self.peek(if is_indefinite { END_OF_CONTENTS.len() } else { 1 });
        next.is_empty() || (is_indefinite && next.starts_with(&END_OF_CONTENTS))
    }

    /// The tag of the next value, or [`UNTAGGED`] if there is none.
    #[inline]
    pub fn tag(&mut self) -> Tag {
        // Asking for no more than is needed keeps a live input from being waited for.
        match self.peek(1) {
            [] => UNTAGGED,
            octets => Tag::of_up_to_three_octets(octets).unwrap_or_else(|| first_tag(self.peek(6))),
        }
    }

    /// The size of the next value's header, and its contents, if it has `tag`, the given `form` and
    /// a short length, and is all at hand.
    #[inline]
    fn short_value(&mut self, tag: Tag, form: u8) -> Option<(usize, &[u8])> {
        let octets = self.peek(1);
        let (len, rest) = tag.strip_with_length(octets, form, CONSTRUCTED)?;
        let contents = rest.get(..len.into()).filter(|_| len < header::INDEFINITE)?;
        Some((octets.len() - rest.len(), contents))
    }

    /// Passes over a short primitive value with `tag`, if that is next and `parse` makes sense of
    /// its contents. Leave anything else to [`read`](Self::read), which says what is wrong.
    #[inline]
    pub fn short_primitive<T>(
        &mut self,
        tag: Tag,
        parse: impl FnOnce(&[u8]) -> Option<T>,
    ) -> Option<T> {
        let (header_size, contents) = self.short_value(tag, 0)?;
        let (size, value) = (header_size + contents.len(), parse(contents)?);
        self.consume(size);
        Some(value)
    }

    /// A fault of `kind` at the position.
    pub fn refusal(&self, kind: ErrorKind) -> Refusal {
        Refusal { kind, offset: self.position, tag: None }
    }

    /// The fault when the next value, or the lack of one, fits nothing that may stand here.
    #[cold]
    pub fn unexpected(&mut self) -> Refusal {
        let Extent { end, is_indefinite } = self.extent;
        let is_cut = is_indefinite || (self.position < end && end != u64::MAX);
        if is_cut && self.peek(1).is_empty() {
            return self.refusal(ErrorKind::Truncated);
        }
        if self.is_empty() {
            return self.refusal(ErrorKind::Missing);
        }
        match header::identifier(self.peek(MAX_HEADER)) {
            Ok((tag, ..)) => Refusal { tag: Some(tag), ..self.refusal(ErrorKind::Unexpected) },
            Err((kind, _)) => self.refusal(kind),
        }
    }

    /// The next value's form, the size of its header, and the position where it ends unless its
    /// length is indefinite.
    #[inline]
    fn header(&mut self) -> Result<(bool, usize, Option<u64>), Refusal> {
        let (position, limit) = (self.position, self.extent.end);
        let mut wanted = 2;
        loop {
            let octets = self.peek(wanted);
            let refusal = |(kind, rest): header::Fault| Refusal {
                kind,
                offset: position + (octets.len() - rest.len()) as u64,
                tag: None,
            };
            let parsed = header::identifier(octets).and_then(|(_, constructed, at_length)| {
                Ok((constructed, at_length, header::length(at_length, constructed)?))
            });
            match parsed {
                Ok((constructed, at_length, (length, rest))) => {
                    let size = octets.len() - rest.len();
                    let end = length.map(|len| (position + size as u64).saturating_add(len as u64));
                    if end.is_some_and(|end| end > limit || end == u64::MAX) {
                        return Err(refusal((ErrorKind::Truncated, at_length)));
                    }
                    return Ok((constructed, size, end));
                }
                Err((ErrorKind::Truncated, _)) if octets.len() >= wanted => {
                    wanted = octets.len() + 1;
                }
                Err(fault) => return Err(refusal(fault)),
            }
        }
    }

    /// The position where the next value ends, if its length is definite and can be read.
    pub fn end_of_next(&mut self) -> Option<u64> {
        self.header().ok()?.2
    }

    /// Steps into a constructed value. Hand the result to [`leave`](Self::leave) afterwards.
    #[inline]
    pub fn enter(&mut self, tag: Tag) -> Result<Extent, Refusal> {
        let Some((size, contents)) = self.short_value(tag, CONSTRUCTED) else {
            return self.enter_in_any_form(tag);
        };
        let len = contents.len() as u64;
        self.consume(size);
        let inside = Extent { end: self.position + len, is_indefinite: false };
        Ok(core::mem::replace(&mut self.extent, inside))
    }

    fn enter_in_any_form(&mut self, tag: Tag) -> Result<Extent, Refusal> {
        if self.tag() != tag {
            return Err(self.unexpected());
        }
        let (constructed, size, end) = self.header()?;
        if !constructed {
            return Err(self.refusal(ErrorKind::BadTag));
        }
        self.consume(size);
        let inside = Extent { end: end.unwrap_or(self.extent.end), is_indefinite: end.is_none() };
        Ok(core::mem::replace(&mut self.extent, inside))
    }

    /// Checks that the contents are used up, and steps out of them.
    #[inline]
    pub fn leave(&mut self, outside: Extent) -> Result<(), Refusal> {
        let Extent { end, is_indefinite } = self.extent;
        if is_indefinite && self.peek(END_OF_CONTENTS.len()).starts_with(&END_OF_CONTENTS) {
            self.consume(END_OF_CONTENTS.len());
        } else if is_indefinite || self.position != end {
            return Err(self.unexpected());
        }
        self.extent = outside;
        Ok(())
    }

    /// Brings the whole of the next value into memory, or as much as shows what is wrong with it.
    /// A value above the supply's capacity is refused as [`ErrorKind::TooLarge`].
    #[inline]
    fn load(&mut self) -> Result<&[u8], Refusal> {
        let mut wanted = 0;
        if self.supply.remaining().is_none() {
            wanted = match self.header() {
                Ok((_, _, Some(end))) => usize::try_from(end - self.position).unwrap_or(usize::MAX),
                Ok((_, size, None)) => self.measure_indefinite(size),
                Err(_) => 0,
            };
            if wanted > self.supply.capacity() {
                return Err(self.refusal(ErrorKind::TooLarge));
            }
        }
        Ok(self.peek(wanted))
    }

    /// How many octets hold the next value. Doubling keeps the cost linear.
    fn measure_indefinite(&mut self, mut wanted: usize) -> usize {
        let capacity = self.supply.capacity();
        loop {
            let octets = self.peek(wanted);
            match header::skip(octets) {
                Err((ErrorKind::Truncated, _)) if octets.len() >= capacity => return usize::MAX,
                Err((ErrorKind::Truncated, _)) if octets.len() >= wanted => {
                    wanted = (2 * octets.len()).min(capacity);
                }
                _ => return octets.len(),
            }
        }
    }

    /// Loads the next value, and tells its size.
    pub fn measure(&mut self) -> Result<usize, Refusal> {
        let position = self.position;
        let octets = self.load()?;
        header::skip(octets).map(|rest| octets.len() - rest.len()).map_err(|(kind, at)| {
            let offset = position + at.as_ptr().addr().wrapping_sub(octets.as_ptr().addr()) as u64;
            Refusal { kind, offset, tag: None }
        })
    }

    /// Passes over the next value, which may have any size.
    pub fn skip(&mut self) -> Result<(), Refusal> {
        let mut open = 0;
        loop {
            if open > 0 && self.peek(END_OF_CONTENTS.len()).starts_with(&END_OF_CONTENTS) {
                self.consume(END_OF_CONTENTS.len());
                open -= 1;
            } else {
                match self.header()? {
                    (_, _, Some(end)) if self.advance_to(end) => {}
                    (_, _, Some(_)) => return Err(self.refusal(ErrorKind::Truncated)),
                    _ if open == MAX_DEPTH => return Err(self.refusal(ErrorKind::TooDeep)),
                    (_, size, None) => {
                        self.consume(size);
                        open += 1;
                    }
                }
            }
            if open == 0 {
                return Ok(());
            }
        }
    }

    /// Lets `read` take the next value, inside `depth` lists and recursive values.
    #[inline]
    pub fn read<T>(
        &mut self,
        depth: u8,
        read: impl FnOnce(&mut Reader<Full>) -> Step<T>,
    ) -> Result<T, Refusal> {
        if self.is_empty() {
            return Err(self.unexpected());
        }
        let position = self.position;
        let octets = self.load()?;
        let outcome = Full::run(octets, &"", |r| {
            r.set_depth(depth);
            read(r).map(|value| (value, octets.len() - r.rest().len()))
        });
        let (value, size) = outcome.map_err(|failure| Refusal {
            kind: failure.error.kind(),
            offset: position + failure.error.offset() as u64,
            tag: failure.error.tag(),
        })?;
        self.consume(size);
        Ok(value)
    }

    /// Passes over the `00` and `ff` octets that fill the blocks of a file, and tells whether a
    /// value follows. An `ff` that starts a tag which `is_wanted` is no filler.
    pub fn skip_filler(&mut self, is_wanted: impl Fn(Tag) -> bool) -> bool {
        loop {
            let filler = match self.peek(1) {
                [] => return false,
                zeros @ [0, ..] => zeros.iter().take_while(|&&octet| octet == 0).count(),
                [0xff, ..] => usize::from(!is_wanted(self.tag())),
                _ => 0,
            };
            if filler == 0 {
                return true;
            }
            self.consume(filler);
        }
    }
}
