//! Identifier and length octets in every form (X.690 8.1).

use core::hint::cold_path;

use super::MAX_DEPTH;
use super::tag::{CLASS_MASK, CONSTRUCTED, LONG_FORM, Tag, UNTAGGED};
use crate::ErrorKind;

pub(super) const INDEFINITE: u8 = 0x80;
pub(super) const END_OF_CONTENTS: [u8; 2] = [0, 0];

/// A cause, and the input from the faulty place on.
pub(super) type Fault<'a> = (ErrorKind, &'a [u8]);

pub(super) struct Header<'a> {
    pub(super) constructed: bool,
    /// With an indefinite length, all that follows the header.
    pub(super) contents: &'a [u8],
    /// What follows the contents; `None` with an indefinite length.
    pub(super) after: Option<&'a [u8]>,
}

impl<'a> Header<'a> {
    pub(super) fn parse(input: &'a [u8]) -> Result<Self, Fault<'a>> {
        let (_, constructed, at_length) = identifier(input)?;
        let (length, rest) = length(at_length, constructed)?;
        let Some(length) = length else {
            return Ok(Self { constructed, contents: rest, after: None });
        };
        let (contents, after) =
            rest.split_at_checked(length).ok_or((ErrorKind::Truncated, at_length))?;
        Ok(Self { constructed, contents, after: Some(after) })
    }
}

/// The length at the start of `input`, or `None` if it is indefinite, and what follows it.
#[inline]
pub(super) fn length(input: &[u8], constructed: bool) -> Result<(Option<usize>, &[u8]), Fault<'_>> {
    let (truncated, malformed) = ((ErrorKind::Truncated, input), (ErrorKind::BadLength, input));
    match *input {
        [] => Err(truncated),
        [INDEFINITE, ref rest @ ..] if constructed => Ok((None, rest)),
        [INDEFINITE | 0xff, ..] => Err(malformed),
        [short @ ..INDEFINITE, ref rest @ ..] => Ok((Some(short.into()), rest)),
        [count, ref rest @ ..] => {
            let (digits, rest) =
                rest.split_at_checked(usize::from(count & 0x7f)).ok_or(truncated)?;
            let append = |sum: usize, &digit| Some(sum.checked_mul(256)? | usize::from(digit));
            Ok((Some(digits.iter().try_fold(0, append).ok_or(malformed)?), rest))
        }
    }
}

/// The tag at the start of `input`, whether it is constructed, and what follows it.
pub(super) fn identifier(input: &[u8]) -> Result<(Tag, bool, &[u8]), Fault<'_>> {
    let (&lead, mut rest) = input.split_first().ok_or((ErrorKind::Truncated, input))?;
    let malformed = (ErrorKind::BadTag, input);
    let mut number = u32::from(lead & LONG_FORM);
    if lead & LONG_FORM == LONG_FORM {
        number = 0;
        loop {
            let &octet = rest.split_off_first().ok_or((ErrorKind::Truncated, input))?;
            number = number.checked_mul(128).ok_or(malformed)? | u32::from(octet & 0x7f);
            if octet < 0x80 || number == 0 {
                break;
            }
        }
        if number < u32::from(LONG_FORM) {
            return Err(malformed);
        }
    }
    match Tag::new(lead & CLASS_MASK, number) {
        UNTAGGED => Err(malformed),
        tag => Ok((tag, lead & CONSTRUCTED != 0, rest)),
    }
}

/// What follows the first value of `input`. Only an indefinite length makes it look inside.
pub(super) fn skip(mut input: &[u8]) -> Result<&[u8], Fault<'_>> {
    let mut open = 0;
    loop {
        match input.strip_prefix(&END_OF_CONTENTS) {
            Some(after) if open > 0 => (input, open) = (after, open - 1),
            _ => match Header::parse(input)? {
                Header { after: Some(after), .. } => input = after,
                _ if open == MAX_DEPTH => return Err((ErrorKind::TooDeep, input)),
                Header { contents, .. } => (input, open) = (contents, open + 1),
            },
        }
        if open == 0 {
            return Ok(input);
        }
    }
}

/// Passes over at most `most` values that were accepted before, up to the end of what holds them.
/// Gives their number and what follows them.
#[inline(never)]
pub(super) fn pass_checked(input: &[u8], most: usize) -> Option<(usize, &[u8])> {
    let (mut at, mut open, mut count) = (0, 0_usize, 0);
    while let Some(&lead) = input.get(at).filter(|lead| open > 0 || (**lead != 0 && count < most)) {
        count += usize::from(open == 0);
        at += 1;
        if lead & LONG_FORM == LONG_FORM {
            while *input.get(at)? >= 0x80 {
                at += 1;
            }
            at += 1;
        }
        match *input.get(at)? {
            short @ ..INDEFINITE => {
                open -= usize::from(lead == 0);
                at += 1 + usize::from(short);
            }
            INDEFINITE => (at, open) = (at + 1, open + 1),
            _ => {
                let (len, contents) = length(&input[at..], false).ok()?;
                at = input.len() - contents.len() + len?;
            }
        }
    }
    Some((count, input.get(at..)?))
}

/// The part of `whole` that lies before `rest`, its tail.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn before<'a>(whole: &'a [u8], rest: &[u8]) -> &'a [u8] {
    whole.get(..whole.len().wrapping_sub(rest.len())).unwrap_or(whole)
}

/// Splits what follows the `first` length octet into the contents and the rest, if the length is
/// definite and has at most four further octets.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn common_length(first: u8, rest: &[u8]) -> Option<(&[u8], &[u8])> {
    if let Some(parts) = short_length(first, rest) {
        return Some(parts);
    }
    cold_path();
    long_length(first, rest)
}

/// The same for the short form. With its sign extended, the first octet of any other form exceeds
/// the size of every slice, so one test finds both that and missing contents.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn short_length(first: u8, rest: &[u8]) -> Option<(&[u8], &[u8])> {
    rest.split_at_checked(isize::from(first.cast_signed()).cast_unsigned())
}

/// The same for the long form. It calls nothing, so it costs no registers.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn long_length(first: u8, rest: &[u8]) -> Option<(&[u8], &[u8])> {
    let count = usize::from(first ^ INDEFINITE);
    (1..=4).contains(&count).then_some(())?;
    // Four octets are there, unless the contents are too short to need this form.
    let len = u32::from_be_bytes(*rest.first_chunk()?) >> (32 - 8 * count);
    rest.get(count..)?.split_at_checked(usize::try_from(len).ok()?)
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn is_short_identifier(lead: u8) -> bool {
    lead & LONG_FORM != LONG_FORM && lead & !CONSTRUCTED != 0
}
