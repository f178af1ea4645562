//! Elements made of a code, a length and contents.

use core::ops::Range;

use super::{Choice, Coded, Order, Reader, Word, Writer, ensure};
use crate::layout::Shift;
use crate::{Error, ErrorKind};

/// The codeset in force at one place in a list of elements.
#[derive(Clone, Copy, Debug, Default)]
pub struct Codesets {
    locked: u8,
    next: u8,
}

impl Codesets {
    /// Moves past one element, and gives the codeset that it is in.
    fn advance(&mut self, shift: Option<Shift>) -> u64 {
        let Some(Shift { codeset, locking }) = shift else {
            return core::mem::replace(&mut self.next, self.locked).into();
        };
        *self = Self { locked: if locking { codeset } else { self.locked }, next: codeset };
        0
    }
}

/// An element's kind holds its code in the low `code_bits`, and its codeset above them.
#[derive(Debug)]
pub struct Framing {
    pub code_bits: u32,
    pub length_bits: u32,
    /// Whether the length counts itself and the code.
    pub inclusive: bool,
    /// Elements are padded to a multiple of this many octets.
    pub alignment: usize,
    /// The codes that have neither length nor contents.
    pub alone: Range<u64>,
    /// The codes that shift to the codesets from 0 up.
    pub locking_shifts: Range<u64>,
    pub single_shifts: Range<u64>,
}

/// An element whose contents are being written.
#[derive(Debug)]
pub struct OpenElement {
    start: usize,
    /// The room for its length, of no octets if its code stands alone.
    length: Word,
}

impl Framing {
    #[inline]
    pub fn shift(&self, code: impl Into<u64>) -> Option<Shift> {
        let code = code.into();
        let locking = self.locking_shifts.contains(&code);
        let codes = if locking { &self.locking_shifts } else { &self.single_shifts };
        codes.contains(&code).then(|| Shift { codeset: (code - codes.start) as u8, locking })
    }

    /// The code of `shift`. If it has none, `invalid`.
    pub fn shift_code<T: TryFrom<u64>>(&self, shift: Shift, invalid: T) -> T {
        let codes = if shift.locking { &self.locking_shifts } else { &self.single_shifts };
        let code = codes.clone().nth(shift.codeset.into());
        code.and_then(|code| T::try_from(code).ok()).unwrap_or(invalid)
    }

    fn header(&self) -> usize {
        if self.inclusive { (self.code_bits + self.length_bits) as usize / 8 } else { 0 }
    }

    fn padding(&self, written: usize) -> usize {
        written.next_multiple_of(self.alignment) - written
    }

    /// The next element's kind and contents.
    #[inline]
    pub fn split<'a>(&self, input: &mut Reader<'a>) -> Result<(u64, Reader<'a>), Error> {
        let start = input.position();
        let code: u64 = input.number(self.code_bits, Order::HighFirst, 0..=u64::MAX)?;
        let shift = self.shift(code);
        let kind = (input.codesets.advance(shift) << self.code_bits) | code;
        if shift.is_some() || self.alone.contains(&code) {
            return Ok((kind, input.split(0)?));
        }
        let at = input.position();
        let length: usize = input.number(self.length_bits, Order::HighFirst, 0..=u64::MAX)?;
        ensure(length >= self.header(), ErrorKind::BadLength, at)?;
        let contents = input.split(length - self.header())?;
        // Some senders leave out the padding of the last element.
        input.take(self.padding(input.position() - start).min(input.len()))?;
        Ok((kind, contents))
    }

    /// Fails only if the element's end cannot be found. Faulty contents go to `malformed`.
    #[inline]
    pub fn read<'a, T: Choice<'a>>(
        &self,
        input: &mut Reader<'a>,
        malformed: impl FnOnce(T::Kind, &'a [u8], Error) -> T,
    ) -> Result<T, Error> {
        let (kind, mut contents) = self.split(input)?;
        let contents = contents.rest();
        let kind = T::Kind::from_bits(kind)?;
        let read = Reader::new(contents).within(contents.len(), |it| T::read_contents(kind, it));
        Ok(read.unwrap_or_else(|error| malformed(kind, contents, error)))
    }

    pub fn write<'a, T: Choice<'a>>(
        &self,
        kind: T::Kind,
        element: &T,
        output: &mut Writer,
    ) -> Result<(), Error> {
        let open = self.open(kind.checked_bits(output.position())?, output)?;
        element.write_contents(output)?;
        self.close(open, output)
    }

    /// Writes an element's code, and leaves room for its length.
    #[inline]
    pub fn open(&self, kind: u64, output: &mut Writer) -> Result<OpenElement, Error> {
        let start = output.position();
        let (codeset, code) = (kind >> self.code_bits, kind & !(u64::MAX << self.code_bits));
        let shift = self.shift(code);
        ensure(output.codesets.advance(shift) == codeset, ErrorKind::Unexpected, start)?;
        output.number(code, self.code_bits, Order::HighFirst, 0..=u64::MAX)?;
        let alone = shift.is_some() || self.alone.contains(&code);
        let length_octets = if alone { 0 } else { self.length_bits as usize / 8 };
        Ok(OpenElement { start, length: output.word(length_octets, Order::HighFirst) })
    }

    /// Fills in the length of an element whose contents are written, and pads it.
    #[inline]
    pub fn close(&self, element: OpenElement, output: &mut Writer) -> Result<(), Error> {
        let OpenElement { start, length: mut word } = element;
        let length = output.position() - (word.offset + word.octets);
        if word.octets == 0 {
            return ensure(length == 0, ErrorKind::BadSize, start);
        }
        word.set_size(1, length + self.header(), 0..=!(u64::MAX << self.length_bits))?;
        output.store(word);
        output.spare(self.padding(output.position() - start));
        Ok(())
    }
}
