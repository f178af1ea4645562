//! The writer for all that the quick one stops at, and for counting.

use super::tag::CONSTRUCTED;
use super::writer::{extra_length_octets, header};
use super::{Step, Stop, Tag, Value, Writer};
use crate::{Error, ErrorKind};

/// Writes as far as its buffer goes, counts the rest, and notes the first broken constraint. It joins
/// segmented strings and recodes text, and never stops.
pub(super) struct Careful<'b> {
    buffer: &'b mut [u8],
    len: usize,
    field: &'static &'static str,
    violation: Option<Error>,
}

impl<'b> Careful<'b> {
    #[inline]
    pub(super) fn write<'a, T: Value<'a>>(value: &T, buffer: &'b mut [u8]) -> Self {
        let mut writer = Self { buffer, len: 0, field: T::NAME, violation: None };
        let (Ok(()) | Err(Stop)) = value.write(&mut writer);
        writer
    }

    #[inline]
    pub(super) fn len(&self) -> usize {
        self.len
    }

    /// The length of the encoding, if that is sound and all in the buffer.
    pub(super) fn finish(self) -> Result<usize, Error> {
        let is_full = self.len > self.buffer.len();
        let full = is_full.then(|| Error::new(ErrorKind::BufferFull, self.buffer.len()));
        self.violation.or(full).map_or(Ok(self.len), Err)
    }

    #[inline(never)]
    fn start(&mut self, tag: Tag) -> usize {
        header(self, tag, CONSTRUCTED).unwrap_or(self.len)
    }

    #[inline(never)]
    fn set_length(&mut self, contents: usize) {
        let len = self.len - contents;
        let extra = extra_length_octets(len);
        self.len += extra;
        let Some([first, rest @ ..]) = self.buffer.get_mut(contents - 1..self.len) else { return };
        *first = if extra == 0 { len as u8 } else { 0x80 | extra as u8 };
        if extra > 0 {
            rest.copy_within(..len, extra);
            rest[..extra].copy_from_slice(&len.to_be_bytes()[size_of::<usize>() - extra..]);
        }
    }

    #[cold]
    fn note(&mut self, kind: ErrorKind) {
        self.violation.get_or_insert(Error::new(kind, self.len).in_field(self.field));
    }
}

impl Writer for Careful<'_> {
    const IS_HOT: bool = false;

    type Start = usize;

    #[inline]
    fn put(&mut self, octets: &[u8]) -> Step {
        if let Some(room) = self.buffer.get_mut(self.len..self.len + octets.len()) {
            room.copy_from_slice(octets);
        }
        self.len += octets.len();
        Ok(())
    }

    #[inline]
    fn put_array<const N: usize>(&mut self, octets: [u8; N]) -> Step {
        self.put(&octets)
    }

    #[inline]
    fn open(&mut self, last_of_tag: u8) -> Step<usize> {
        self.put(&[last_of_tag, 0]).map(|()| self.len)
    }

    #[inline]
    fn begin(&mut self, tag: Tag) -> Step<usize> {
        Ok(self.start(tag))
    }

    #[inline]
    fn end(&mut self, contents: usize) -> Step {
        self.set_length(contents);
        Ok(())
    }

    #[inline(never)]
    fn primitive(&mut self, tag: Tag, contents: &[u8]) -> Step {
        let start = header(self, tag, 0)?;
        self.put(contents)?;
        self.end(start)
    }

    #[inline(never)]
    fn apart(&mut self, write: impl FnOnce(&mut Self) -> Step) -> Step {
        write(self)
    }

    #[inline]
    fn require(&mut self, holds: bool, kind: ErrorKind) -> Step {
        if !holds {
            self.note(kind);
        }
        Ok(())
    }

    #[inline]
    fn field(&mut self, name: &'static &'static str) -> &mut Self {
        self.field = name;
        self
    }
}
