//! Elements made of a code, a length and contents.

use core::ops::{Range, RangeInclusive};

use super::{ANY_SIZE, Coded, Order, Reader, Surroundings, Word, Writer, ensure};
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
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn advance(&mut self, shift: Option<Shift>) -> u64 {
        let Some(Shift { codeset, locking }) = shift else {
            return core::mem::replace(&mut self.next, self.locked).into();
        };
        *self = Self { locked: if locking { codeset } else { self.locked }, next: codeset };
        0
    }
}

/// Each value of half an octet, for an element that has its contents in the octet of its code.
static HALVES: [u8; 16] = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15];

/// What follows an element's code.
#[derive(Clone, Copy, Debug)]
pub enum Format {
    /// A length of this many bits, and the contents.
    Length(u32),
    /// This many octets of contents.
    Fixed(usize),
    /// Nothing: the contents are the low half of the code's octet.
    Half,
}

/// An element's kind holds its code in the low `code_bits`, and its codeset above them.
#[derive(Debug)]
pub struct Framing<'f> {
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
    /// The kinds that have another format than the settings above give. The first that fits holds.
    pub formats: &'f [(RangeInclusive<u64>, Format)],
}

/// An element whose contents are being written.
#[derive(Debug)]
pub struct OpenElement {
    start: usize,
    code: u64,
    format: Format,
    /// The room for its length, of no octets if it has none.
    length: Word,
}

/// Alternatives whose contents may be faulty without failing what holds them.
pub trait Element<'a>: Sized {
    type Kind;

    /// Gives what `wrap` makes of the element whose kind has `code`. Each alternative is wrapped as
    /// it is built, so that it is written once, right where the caller wants it.
    fn from_contents<R>(
        code: u64,
        octets: &'a [u8],
        surroundings: Surroundings,
        wrap: impl FnOnce(Self) -> R,
    ) -> R;

    fn malformed(kind: Self::Kind, contents: &'a [u8], error: Error) -> Self;
}

/// The contents of an element, which are being read for `Element::from_contents`.
#[derive(Debug)]
pub struct Contents<'a, Wrap> {
    pub octets: &'a [u8],
    pub surroundings: Surroundings,
    pub wrap: Wrap,
}

impl<'a, Wrap> Contents<'a, Wrap> {
    /// The `variant` for what `read` gives, if that is all of them. An error's offset counts from
    /// their start.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn read<V, T: Element<'a>, R>(
        self,
        kind: T::Kind,
        read: impl FnOnce(&mut Reader<'a>) -> Result<V, Error>,
        variant: impl FnOnce(V) -> T,
    ) -> R
    where
        Wrap: FnOnce(T) -> R,
    {
        let mut input = Reader::at(self.octets, 0, self.surroundings);
        let error = match read(&mut input) {
            Ok(value) if input.is_empty() => return (self.wrap)(variant(value)),
            Ok(_) => Error::new(ErrorKind::TrailingOctets, input.position()),
            Err(error) => error,
        };
        malformed(kind, self.octets, error, self.wrap)
    }
}

#[cold]
#[inline(never)]
fn malformed<'a, T: Element<'a>, R>(
    kind: T::Kind,
    octets: &'a [u8],
    error: Error,
    wrap: impl FnOnce(T) -> R,
) -> R {
    wrap(T::malformed(kind, octets, error))
}

impl Framing<'_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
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

    /// Moves past the element with `code`, and gives the codeset that it is in.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn codeset(&self, code: u64, codesets: &mut Codesets) -> u64 {
        let has_shifts = !(self.locking_shifts.is_empty() && self.single_shifts.is_empty());
        if has_shifts { codesets.advance(self.shift(code)) } else { 0 }
    }

    /// The octets that a length of `bits` bits counts beside the contents.
    #[inline]
    fn header(&self, bits: u32) -> usize {
        if self.inclusive { (self.code_bits + bits) as usize / 8 } else { 0 }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn format(&self, kind: u64, code: u64) -> Format {
        match self.formats.iter().find(|(kinds, _)| kinds.contains(&kind)) {
            _ if self.shift(code).is_some() => Format::Fixed(0),
            Some((_, format)) => *format,
            None if self.alone.contains(&code) => Format::Fixed(0),
            None => Format::Length(self.length_bits),
        }
    }

    /// The next element's kind and contents.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn split<'a>(&self, input: &mut Reader<'a>) -> Result<(u64, Reader<'a>), Error> {
        let start = input.position();
        let code: u64 = input.number(self.code_bits, Order::HighFirst, 0..=u64::MAX)?;
        let kind = (self.codeset(code, &mut input.codesets) << self.code_bits) | code;
        let contents = match self.format(kind, code) {
            Format::Half => {
                Reader::at(&HALVES[code as usize & 0xF..][..1], start, input.surroundings)
            }
            Format::Fixed(octets) => input.split(octets)?,
            Format::Length(bits) => {
                let at = input.position();
                let length: usize = input.number(bits, Order::HighFirst, 0..=u64::MAX)?;
                ensure(length >= self.header(bits), ErrorKind::BadLength, at)?;
                let contents = input.split(length - self.header(bits))?;
                input.pad(start, self.alignment).map(|()| contents)?
            }
        };
        Ok((kind, contents))
    }

    /// Fails only if the element's end cannot be found.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn read<'a, T: Element<'a>>(&self, input: &mut Reader<'a>) -> Result<T, Error> {
        let (kind, mut contents) = self.split(input)?;
        T::from_contents(kind, contents.rest(), input.surroundings, Ok)
    }

    /// The same, with no `Result` to move the element out of.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn read_item<'a, T: Element<'a>>(&self, input: &mut Reader<'a>) -> Option<T> {
        let (kind, mut contents) = self.split(input).ok()?;
        T::from_contents(kind, contents.rest(), input.surroundings, Some)
    }

    /// Once this is inlined for a constant `kind`, its format costs nothing to find.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn write(
        &self,
        kind: u64,
        output: &mut Writer,
        write_contents: impl FnOnce(&mut Writer) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let open = self.open(kind, output)?;
        write_contents(output)?;
        self.close(open, output)
    }

    /// Writes an element that is kept as it came, or a shift.
    pub fn write_kept(
        &self,
        kind: impl Coded,
        contents: &[u8],
        output: &mut Writer,
    ) -> Result<(), Error> {
        self.write(kind.checked_bits(output.position())?, output, |output| {
            output.octets(contents, ANY_SIZE)
        })
    }

    /// Writes an element's code, and leaves room for its length.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn open(&self, kind: u64, output: &mut Writer) -> Result<OpenElement, Error> {
        let start = output.position();
        let (codeset, code) = (kind >> self.code_bits, kind & !(u64::MAX << self.code_bits));
        ensure(self.codeset(code, &mut output.codesets) == codeset, ErrorKind::Unexpected, start)?;
        let format = self.format(kind, code);
        if !matches!(format, Format::Half) {
            output.number(code, self.code_bits, Order::HighFirst, 0..=u64::MAX)?;
        }
        let length_octets = if let Format::Length(bits) = format { bits as usize / 8 } else { 0 };
        Ok(OpenElement {
            start,
            code,
            format,
            length: output.word(length_octets, Order::HighFirst),
        })
    }

    /// Fills in the length of an element whose contents are written, and pads it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn close(&self, element: OpenElement, output: &mut Writer) -> Result<(), Error> {
        let OpenElement { start, code, format, length: mut word } = element;
        let length = output.position() - (word.offset + word.octets);
        output.delimit();
        match format {
            Format::Fixed(octets) => ensure(length == octets, ErrorKind::BadSize, start),
            // An element that is given by its code has its contents in that.
            Format::Half if length == 0 => output.number(code, 8, Order::HighFirst, 0..=0xFF),
            Format::Half => {
                ensure(length == 1, ErrorKind::BadSize, start)?;
                let Some(octet) = output.buffer.get_mut(start) else { return Ok(()) };
                ensure(*octet <= 0xF, ErrorKind::OutOfRange, start)
                    .map(|()| *octet |= code as u8 & 0xF0)
            }
            Format::Length(bits) => {
                word.set_size(1, length + self.header(bits), 0..=!(u64::MAX << bits))?;
                output.store(word);
                output.pad(start, self.alignment);
                Ok(())
            }
        }
    }
}
