//! Writing into the caller's buffer.

use core::cell::Cell;
use core::hint::cold_path;

use super::writer::{extra_length_octets, header};
use super::{Step, Stop, Tag, Writer};
use crate::ErrorKind;

/// Cells, so that a length octet can be held on to while the contents after it are written.
type Cells<'b> = &'b [Cell<u8>];

/// How many octets move at a time when a length turns out to need the long form.
const BLOCK: usize = 64;

/// The room that is left. It keeps no record of why it stops. It stops at a string in segments
/// or in another coding too, which spares the common case the calls for those.
#[derive(Clone, Copy)]
pub(super) struct Buffer<'b>(Cells<'b>);

impl<'b> Buffer<'b> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn new(octets: &'b mut [u8]) -> Self {
        Self(Cell::from_mut(octets).as_slice_of_cells())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn room(self) -> usize {
        self.0.len()
    }

    /// By address, so that the length of `earlier` need not be kept in a register.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn written_since(self, earlier: Cells) -> usize {
        self.0.as_ptr().addr().wrapping_sub(earlier.as_ptr().addr())
    }

    #[inline(never)]
    fn any_primitive(mut self, tag: Tag, contents: &[u8]) -> Step<Self> {
        self.begin_primitive(tag, contents.len())?;
        self.put(contents).map(|()| self)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn take(&mut self, count: usize) -> Step<Cells<'b>> {
        self.0.split_off(..count).ok_or(Stop)
    }
}

impl<'b> Writer for Buffer<'b> {
    const IS_HOT: bool = true;

    /// From the length octet on.
    type Start = Cells<'b>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn put(&mut self, octets: &[u8]) -> Step {
        self.take(octets.len()).map(|cells| copy(cells, octets))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn put_array<const N: usize>(&mut self, octets: [u8; N]) -> Step {
        self.take(N).map(|cells| store(cells, octets))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn open(&mut self, last_of_tag: u8) -> Step<Cells<'b>> {
        let whole = self.0;
        self.take(2)?[0].set(last_of_tag);
        Ok(&whole[1..])
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn end(&mut self, start: Cells<'b>) -> Step {
        let (length, contents) = start.split_first().ok_or(Stop)?;
        let len = self.written_since(contents);
        if len < 0x80 {
            length.set(len as u8);
        } else {
            cold_path();
            self.0 = widen(start, len)?;
        }
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn end_short(&mut self, start: Cells<'b>) -> Step {
        let (length, contents) = start.split_first().ok_or(Stop)?;
        let len = self.written_since(contents);
        debug_assert!(len < 0x80);
        length.set(len as u8);
        Ok(())
    }

    /// The length comes first, so that long contents need not be moved afterwards.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn begin_primitive(&mut self, tag: Tag, len: usize) -> Step<Option<Cells<'b>>> {
        let (start, extra) = (header(self, tag, 0)?, extra_length_octets(len));
        start[0].set(if extra == 0 { len as u8 } else { 0x80 | extra as u8 });
        self.take(extra)?
            .iter()
            .rev()
            .zip(len.to_le_bytes())
            .for_each(|(cell, digit)| cell.set(digit));
        Ok(None)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn converted(&mut self, _: Tag, _: impl FnOnce(&mut Self) -> Step) -> Step {
        Err(Stop)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn primitive(&mut self, tag: Tag, contents: &[u8]) -> Step {
        if !tag.is_short() || contents.len() >= 0x80 {
            return self.any_primitive(tag, contents).map(|after| *self = after);
        }
        let (header, rest) = self.take(2 + contents.len())?.split_at(2);
        header[0].set(tag.lead);
        header[1].set(contents.len() as u8);
        copy(rest, contents);
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn require(&mut self, holds: bool, _: ErrorKind) -> Step {
        if holds { Ok(()) } else { Err(Stop) }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn apart(&mut self, write: impl FnOnce(&mut Self) -> Step) -> Step {
        // By value, so that the writer stays in registers on both sides.
        #[inline(never)]
        fn call<W>(mut w: W, write: impl FnOnce(&mut W) -> Step) -> Step<W> {
            write(&mut w).map(|()| w)
        }
        call(*self, write).map(|w| *self = w)
    }
}

/// `start` has one octet for the length, then `len` of contents. Moves them up to make room for the
/// long form, and returns what is left after them.
#[inline(never)]
fn widen(start: Cells<'_>, len: usize) -> Step<Cells<'_>> {
    let Ok(short @ 0x80..) = u8::try_from(len) else { return widen_by_several(start, len) };
    let (whole, after) = start.split_at_checked(2 + len).ok_or(Stop)?;
    // Whole blocks from the back, so that none is overwritten before it is read.
    let shift = |at: usize| store(&whole[2 + at..], load::<BLOCK>(&whole[1 + at..]));
    let front = load::<BLOCK>(&whole[1..]);
    shift(len - BLOCK);
    if len > 2 * BLOCK {
        shift(len - 2 * BLOCK);
    }
    if len > 3 * BLOCK {
        shift(len - 3 * BLOCK);
    }
    store(&whole[2..], front);
    store(whole, [0x81, short]);
    Ok(after)
}

#[inline(never)]
fn widen_by_several(start: Cells<'_>, len: usize) -> Step<Cells<'_>> {
    let extra = extra_length_octets(len);
    let (whole, after) = start.split_at_checked(1 + extra + len).ok_or(Stop)?;
    let (from, to) = (&whole[1..][..len], &whole[1 + extra..]);
    let front = load::<BLOCK>(from);
    for (to, from) in to.as_rchunks::<BLOCK>().1.iter().zip(from.as_rchunks::<BLOCK>().1).rev() {
        store(to, load::<BLOCK>(from));
    }
    store(to, front);
    whole[0].set(0x80 | extra as u8);
    whole[1..=extra].iter().rev().zip(len.to_le_bytes()).for_each(|(cell, digit)| cell.set(digit));
    Ok(after)
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn load<const N: usize>(cells: Cells) -> [u8; N] {
    let mut octets = [0; N];
    octets.iter_mut().zip(&cells[..N]).for_each(|(octet, cell)| *octet = cell.get());
    octets
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn store<const N: usize>(cells: Cells, octets: [u8; N]) {
    cells[..N].iter().zip(octets).for_each(|(cell, octet)| cell.set(octet));
}

/// Signalling strings are short, and two overlapping moves beat a call to `memcpy`.
#[cfg_attr(not(debug_assertions), inline(always))]
fn copy(to: Cells, from: &[u8]) {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn both_ends<const N: usize>(to: Cells, from: &[u8]) {
        if let (Some(first), Some(last)) = (from.first_chunk::<N>(), from.last_chunk::<N>()) {
            store(to, *first);
            store(&to[from.len() - N..], *last);
        }
    }
    #[inline(never)]
    fn long(to: Cells, from: &[u8]) {
        to.iter().zip(from).for_each(|(cell, octet)| cell.set(*octet));
    }
    let len = from.len();
    if len > 16 {
        cold_path();
        if len > 32 { long(to, from) } else { both_ends::<16>(to, from) }
    } else if len >= 8 {
        both_ends::<8>(to, from);
    } else if len >= 4 {
        both_ends::<4>(to, from);
    } else if len >= 2 {
        both_ends::<2>(to, from);
    } else {
        both_ends::<1>(to, from);
    }
}
