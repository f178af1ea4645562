//! A table of one-octet pointers, each counting from itself to its part.

use super::{ListRules, Order, Read, Reader, Write, Writer, ensure};
use crate::layout::List;
use crate::layout::list::Items;
use crate::{Error, ErrorKind};

const REACH: usize = u8::MAX as usize;

#[derive(Debug)]
pub struct PointerReader<'a> {
    table: Reader<'a>,
    /// All that follows the table.
    parts: Reader<'a>,
    /// Where the furthest part read so far ends.
    end: usize,
    /// Where the next part will start when the parts are written again, in the table's order.
    packed: usize,
}

impl<'a> PointerReader<'a> {
    pub fn new(input: &mut Reader<'a>, count: usize) -> Result<Self, Error> {
        let table = input.split(count)?;
        Ok(Self { table, parts: *input, end: input.position(), packed: input.position() })
    }

    /// A part that starts with a length octet.
    pub fn sized<T>(
        &mut self,
        read: impl FnOnce(&mut Reader<'a>) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let pointer = self.next()?;
        self.follow(pointer, |input| {
            let [length] = input.array()?;
            input.within(length.into(), read)
        })
    }

    /// A list that the octet `end` closes. Its pointer is 0 if it is empty.
    pub fn terminated<T: Read<'a>>(&mut self, end: u8) -> Result<List<'a, T>, Error> {
        self.optional(|input| input.list(Some(end))).map(Option::unwrap_or_default)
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
    pub fn position(&self) -> usize {
        self.table.position()
    }

    /// A part without a length octet. Its pointer is 0 if it is absent.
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
    pub fn finish(self, input: &mut Reader<'a>) -> Result<(), Error> {
        input.take(self.end - input.position()).map(drop)
    }

    fn next(&mut self) -> Result<(usize, u8), Error> {
        let offset = self.table.position();
        self.table.array().map(|[distance]| (offset, distance))
    }

    fn follow<T>(
        &mut self,
        (offset, distance): (usize, u8),
        read: impl FnOnce(&mut Reader<'a>) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let mut part = self.parts;
        let gap = (offset + usize::from(distance)).wrapping_sub(part.position());
        ensure(gap < part.len(), ErrorKind::BadPointer, offset)?;
        // Parts out of order or on top of each other could otherwise not be passed on.
        ensure(self.packed - offset <= REACH, ErrorKind::BadPointer, offset)?;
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
}

impl PointerWriter {
    pub fn new(output: &mut Writer, count: usize) -> Self {
        let next = output.position();
        output.spare(count);
        Self { next }
    }

    pub fn sized(
        &mut self,
        output: &mut Writer,
        write: impl FnOnce(&mut Writer) -> Result<(), Error>,
    ) -> Result<(), Error> {
        self.point_here(output)?;
        let mut length = output.word(1, Order::HighFirst);
        let start = output.position();
        write(output)?;
        output.delimit();
        length.set_size(1, output.position() - start, 0..=255).map(|()| output.store(length))
    }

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
    pub fn skip(&mut self) {
        self.next += 1;
    }

    pub fn point_here(&mut self, output: &mut Writer) -> Result<(), Error> {
        let (offset, distance) = (self.next, output.position() - self.next);
        ensure(distance <= REACH, ErrorKind::BadPointer, offset)?;
        let value = distance as u64;
        output.store(super::Word { value, offset, octets: 1, order: Order::HighFirst });
        self.next += 1;
        Ok(())
    }
}
