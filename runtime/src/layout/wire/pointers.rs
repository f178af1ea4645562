//! A table of pointers, each counting from its own last octet to its part.

use super::{ListRules, Order, Read, Reader, Write, Writer, ensure};
use crate::layout::List;
use crate::layout::list::Items;
use crate::{Error, ErrorKind};

/// The largest number in one octet or in two.
const fn reach(octets: usize) -> usize {
    (1 << (8 * octets)) - 1
}

#[derive(Debug)]
pub struct PointerReader<'a> {
    table: Reader<'a>,
    /// All that follows the table.
    parts: Reader<'a>,
    /// Where the furthest part read so far ends.
    end: usize,
    /// Where the next part will start when the parts are written again, in the table's order.
    packed: usize,
    /// The octets of a pointer.
    width: usize,
}

impl<'a> PointerReader<'a> {
    #[inline]
    pub fn new(input: &mut Reader<'a>, count: usize) -> Result<Self, Error> {
        Self::with_width(input, count, 1)
    }

    #[inline]
    pub fn with_width(input: &mut Reader<'a>, count: usize, width: usize) -> Result<Self, Error> {
        let table = input.split(count * width)?;
        Ok(Self { table, parts: *input, end: input.position(), packed: input.position(), width })
    }

    /// A part that starts with a length octet.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn sized<T>(
        &mut self,
        read: impl FnOnce(&mut Reader<'a>) -> Result<T, Error>,
    ) -> Result<T, Error> {
        self.with_length(1, read)
    }

    /// A part that starts with a length of `octets`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn with_length<T>(
        &mut self,
        octets: usize,
        read: impl FnOnce(&mut Reader<'a>) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let pointer = self.next()?;
        self.follow(
            pointer,
            #[cfg_attr(not(debug_assertions), inline(always))]
            |input| {
                let length = input.word(octets, Order::LowFirst)?.value;
                input.within(length as usize, read)
            },
        )
    }

    /// A list that the octet `end` closes. Its pointer is 0 if it is empty.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn terminated<T: Read<'a>>(&mut self, end: u8) -> Result<List<'a, T>, Error> {
        self.optional(
            #[cfg_attr(not(debug_assertions), inline(always))]
            |input| input.list(Some(end)),
        )
        .map(Option::unwrap_or_default)
    }

    /// The same for a list that `read` reads. If its pointer is 0, `rules` must let it be empty.
    pub fn ruled<T: Read<'a>>(
        &mut self,
        rules: &ListRules<T>,
        read: impl FnOnce(&mut Reader<'a>) -> Result<List<'a, T>, Error>,
    ) -> Result<List<'a, T>, Error> {
        let offset = self.table.position();
        match self.optional(read)? {
            Some(list) => Ok(list),
            None => rules.check(0, 0, offset).map(|()| List::default()),
        }
    }

    /// Where the next pointer stands.
    #[inline]
    pub fn position(&self) -> usize {
        self.table.position()
    }

    /// A part without a length octet. Its pointer is 0 if it is absent.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn optional<T>(
        &mut self,
        read: impl FnOnce(&mut Reader<'a>) -> Result<T, Error>,
    ) -> Result<Option<T>, Error> {
        match self.next()? {
            (_, 0) => Ok(None),
            pointer => self.follow(pointer, read).map(Some),
        }
    }

    /// Moves `input` past the parts.
    #[inline]
    pub fn finish(self, input: &mut Reader<'a>) -> Result<(), Error> {
        input.take(self.end - input.position()).map(drop)
    }

    #[inline]
    fn next(&mut self) -> Result<(usize, usize), Error> {
        let pointer = self.table.word(self.width, Order::LowFirst)?;
        Ok((pointer.offset + self.width - 1, pointer.value as usize))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn follow<T>(
        &mut self,
        (offset, distance): (usize, usize),
        read: impl FnOnce(&mut Reader<'a>) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let mut part = self.parts;
        let gap = (offset + distance).wrapping_sub(part.position());
        ensure(gap < part.len(), ErrorKind::BadPointer, offset)?;
        // Parts out of order or on top of each other could otherwise not be passed on.
        ensure(self.packed - offset <= reach(self.width), ErrorKind::BadPointer, offset)?;
        part.take(gap)?;
        let start = part.position();
        let value = read(&mut part)?;
        self.packed += part.position() - start;
        self.end = self.end.max(part.position());
        Ok(value)
    }
}

#[derive(Debug)]
pub struct PointerWriter {
    next: usize,
    width: usize,
}

impl PointerWriter {
    #[inline]
    pub fn new(output: &mut Writer, count: usize) -> Self {
        Self::with_width(output, count, 1)
    }

    #[inline]
    pub fn with_width(output: &mut Writer, count: usize, width: usize) -> Self {
        let next = output.position();
        output.spare(count * width);
        Self { next, width }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn sized(
        &mut self,
        output: &mut Writer,
        write: impl FnOnce(&mut Writer) -> Result<(), Error>,
    ) -> Result<(), Error> {
        self.with_length(output, 1, write)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn with_length(
        &mut self,
        output: &mut Writer,
        octets: usize,
        write: impl FnOnce(&mut Writer) -> Result<(), Error>,
    ) -> Result<(), Error> {
        self.point_here(output)?;
        let mut length = output.word(octets, Order::LowFirst);
        let start = output.position();
        write(output)?;
        output.delimit();
        length
            .set_size(1, output.position() - start, 0..=reach(octets) as u64)
            .map(|()| output.store(length))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn terminated<'a, T: Read<'a> + Write>(
        &mut self,
        output: &mut Writer,
        list: &List<'a, T>,
        end: u8,
    ) -> Result<(), Error> {
        // Some senders point to an end with nothing before it. A list decoded so stays so.
        if let Items::Values([]) = list.0 {
            self.skip();
            return Ok(());
        }
        self.point_here(output)?;
        output.list(list, Some(end))
    }

    pub fn ruled<'a, T: Read<'a> + Write>(
        &mut self,
        output: &mut Writer,
        list: &List<'a, T>,
        rules: &ListRules<T>,
    ) -> Result<(), Error> {
        if let Items::Values([]) = list.0 {
            return rules.check(0, 0, self.next).map(|()| self.skip());
        }
        self.point_here(output)?;
        output.ruled_list(list, rules)
    }

    /// Leaves the next pointer 0.
    #[inline]
    pub fn skip(&mut self) {
        self.next += self.width;
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn point_here(&mut self, output: &mut Writer) -> Result<(), Error> {
        let (offset, distance) = (self.next, output.position() + 1 - self.width - self.next);
        ensure(distance <= reach(self.width), ErrorKind::BadPointer, offset)?;
        let value = distance as u64;
        output.store(super::Word { value, offset, octets: self.width, order: Order::LowFirst });
        self.next += self.width;
        Ok(())
    }
}
