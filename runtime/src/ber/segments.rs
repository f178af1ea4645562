//! Strings sent in pieces (X.690 8.6.4, 8.7.3).

use super::header::{END_OF_CONTENTS, Header, before};
use super::tag::CONSTRUCTED;
use super::{Mode, Reader, Step, Tag};
use crate::value::octets::Form;

/// The contents of each primitive piece of a checked string.
#[derive(Clone, Debug)]
pub(crate) struct Segments<'a> {
    rest: Option<&'a [u8]>,
    form: Form,
}

impl<'a> Segments<'a> {
    #[inline]
    pub(crate) fn new(contents: &'a [u8], form: Form) -> Self {
        Self { rest: Some(contents), form }
    }
}

impl<'a> Iterator for Segments<'a> {
    type Item = &'a [u8];

    #[inline]
    fn next(&mut self) -> Option<&'a [u8]> {
        let rest = self.rest.take()?;
        if self.form == Form::Whole {
            return Some(rest);
        }
        let (piece, after) = next_piece(rest)?;
        self.rest = Some(after);
        Some(piece)
    }
}

/// The nesting was checked, so it can be ignored: step into and out of every constructed piece.
#[cold]
fn next_piece(mut rest: &[u8]) -> Option<(&[u8], &[u8])> {
    loop {
        rest = match rest.strip_prefix(&END_OF_CONTENTS) {
            Some(after) => after,
            None => match Header::parse(rest).ok()? {
                Header { constructed: false, contents, after, .. } => {
                    return Some((contents, after?));
                }
                Header { contents, after, .. } => {
                    rest.get(rest.len() - contents.len() - after.map_or(0, <[u8]>::len)..)?
                }
            },
        };
    }
}

impl<'a, M: Mode> Reader<'a, M> {
    /// The contents of a string whose pieces, if it has any, are tagged `piece`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn string(&mut self, tag: Tag, piece: Tag) -> Step<(&'a [u8], Form)> {
        if M::ALL_OF_BER && self.rest.first().is_some_and(|lead| lead & CONSTRUCTED != 0) {
            return Ok((self.pieces(tag, piece)?, Form::Segmented));
        }
        Ok((self.definite(tag, 0)?, Form::Whole))
    }

    #[cold]
    fn pieces(&mut self, tag: Tag, piece: Tag) -> Step<&'a [u8]> {
        let outside = self.enter(tag)?;
        let whole = self.rest;
        while !self.is_empty() {
            self.deeper(|r| r.string(piece, piece))?;
        }
        let contents = before(whole, self.rest);
        self.leave(outside).map(|()| contents)
    }
}
