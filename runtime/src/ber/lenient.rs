//! Reading what breaks a range or an alphabet, and members that a type does not list.

use core::cell::RefCell;

use super::{Bounds, Charset, Full, Int, Mode, Reader, Step, Tag, Value};
use crate::{Error, ErrorKind, Integer, Text};

impl<'a, M: Mode> Reader<'a, M> {
    /// Reads an INTEGER into a Rust integer that is wider than its range.
    #[inline]
    pub fn lenient_integer<T: Int>(&mut self, tag: Tag, range: impl Bounds<T>) -> Step<T> {
        let (start, mut again) = (self.rest, *self);
        let value = self.integer(tag, ..)?;
        if range.admits(&value) {
            return Ok(value);
        }
        self.mode.note(ErrorKind::OutOfRange, start);
        let counter = again.primitive(tag, |contents| Some(as_unsigned(contents)))?;
        Ok(counter
            .and_then(|counter| T::try_from(counter).ok())
            .filter(|counter| range.admits(counter))
            .unwrap_or(value))
    }

    /// Reads an INTEGER of any size.
    #[inline]
    pub fn lenient_big_integer(&mut self, tag: Tag, range: impl Bounds<i128>) -> Step<Integer<'a>> {
        let (start, mut again) = (self.rest, *self);
        let value = self.big_integer(tag, ..)?;
        if range.admits(&value.saturated()) {
            return Ok(value);
        }
        self.mode.note(ErrorKind::OutOfRange, start);
        let counter = again.primitive(tag, |contents| Some(as_unsigned(contents)))?;
        Ok(counter.filter(|counter| range.admits(counter)).map_or(value, Integer::new))
    }

    /// Reads an ENUMERATED that is not extensible, whatever its number.
    #[inline]
    pub fn lenient_enumerated(
        &mut self,
        tag: Tag,
        is_known: impl FnOnce(i64) -> bool,
    ) -> Step<i64> {
        let start = self.rest;
        let number = self.integer(tag, ..)?;
        if !is_known(number) {
            self.mode.note(ErrorKind::OutOfRange, start);
        }
        Ok(number)
    }

    /// Reads a character string. In one of ASCII, a stray octet is read as its Latin-1 character.
    #[inline]
    pub fn lenient_text(
        &mut self,
        tag: Tag,
        charset: Charset,
        size: impl Bounds<usize>,
        alphabet: impl Bounds<char>,
    ) -> Step<Text<'a>> {
        let start = self.rest;
        let text =
            self.text(tag, if charset.is_ascii() { Charset::Latin1 } else { charset }, .., ..)?;
        if M::ALL_OF_BER {
            match charset.count(text, &|character| alphabet.admits(&character)) {
                None => self.mode.note(ErrorKind::BadCharacter, start),
                Some(len) if !size.admits(&len) => self.mode.note(ErrorKind::BadSize, start),
                Some(_) => {}
            }
        }
        Ok(text)
    }

    /// Passes over members whose tags are not `known`. They are rare, so the quick read leaves them
    /// to the full one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn skip_unknown(&mut self, known: &[Tag]) -> Step {
        while M::ALL_OF_BER && !self.is_empty() && !known.contains(&super::first_tag(self.rest)) {
            self.unknown_member()?;
        }
        Ok(())
    }

    /// Passes over a member that its type does not list.
    #[inline]
    pub fn unknown_member(&mut self) -> Step {
        let start = self.rest;
        self.any().map(|_| self.mode.note(ErrorKind::Unexpected, start))
    }
}

/// The number that `contents` are if a counter was sent without the zero before its top bit.
pub fn as_unsigned(contents: &[u8]) -> Option<i128> {
    let is_doubtful = matches!(contents, [0x80..=0xff, ..]) && contents.len() < 16;
    is_doubtful.then(|| contents.iter().fold(0, |sum, &octet| sum << 8 | i128::from(octet)))
}

pub(crate) fn list_deviations<'a, T: Value<'a>>(
    input: &'a [u8],
    note: impl FnMut(Error),
) -> Result<(), Error> {
    let note = RefCell::new(note);
    let listener = |error| (note.borrow_mut())(error);
    let read = |r: &mut Reader<'a, Full>| T::blank().read(r).and_then(|()| r.finish());
    Full::run_noting(input, T::NAME, Some(&listener), read).map_err(|failure| failure.error)
}
