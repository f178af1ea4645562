//! Testing every octet of a short string, eight at a time.

use core::hint::cold_path;

const EACH_OCTET: u64 = u64::MAX / 0xff;

/// Whether each octet is from `0` to `9`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn are_digits(octets: &[u8]) -> bool {
    are_within::<b'0', b'9'>(octets)
}

/// Whether each octet is a character of VisibleString.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn are_visible(octets: &[u8]) -> bool {
    are_within::<b' ', b'~'>(octets)
}

/// Whether no octet is 0x80.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn lacks_0x80(octets: &[u8]) -> bool {
    // Subtracting one sets a top bit that was clear only in an octet that is zero.
    all_pass(octets, |word| (word ^ (EACH_OCTET * 0x80)).wrapping_sub(EACH_OCTET) & word)
}

/// `LAST` must be below 0x80.
#[cfg_attr(not(debug_assertions), inline(always))]
fn are_within<const FIRST: u8, const LAST: u8>(octets: &[u8]) -> bool {
    // The difference has its top bit set for an octet that is too small, and the sum for one too large.
    all_pass(octets, |word| {
        word.wrapping_sub(EACH_OCTET * u64::from(FIRST))
            | word.wrapping_add(EACH_OCTET * u64::from(0x7f - LAST))
    })
}

/// Whether `test` sets the top bit of no octet, in any word. Words may overlap, or repeat an octet.
#[cfg_attr(not(debug_assertions), inline(always))]
fn all_pass(octets: &[u8], test: impl Fn(u64) -> u64) -> bool {
    let word = |octets: &[u8; 8]| test(u64::from_ne_bytes(*octets));
    let found = if let (Some(first), Some(last)) = (octets.first_chunk(), octets.last_chunk()) {
        let mut found = word(first) | word(last);
        if octets.len() > 16 {
            cold_path();
            found = octets.as_chunks().0.iter().map(word).fold(found, |found, more| found | more);
        }
        found
    } else if let (Some(first), Some(last)) = (octets.first_chunk(), octets.last_chunk()) {
        test(u64::from(u32::from_ne_bytes(*first)) << 32 | u64::from(u32::from_ne_bytes(*last)))
    } else if let &[first, ..] = octets {
        let (middle, last) = (octets[octets.len() / 2], octets[octets.len() - 1]);
        // A fault in one octet reaches only higher ones, so the unused ones are cut off afterwards.
        test(u32::from_le_bytes([first, middle, last, 0]).into()) & 0x00ff_ffff
    } else {
        0
    };
    found & (EACH_OCTET * 0x80) == 0
}

#[cfg(test)]
mod tests {
    use super::{are_digits, are_visible, lacks_0x80};

    #[test]
    fn every_octet_is_tested_at_every_place() {
        for (len, filler) in (1..=25).flat_map(|len| [(len, b'0'), (len, b'9')]) {
            for place in 0..len {
                for octet in 0..=255 {
                    let mut octets = [filler; 25];
                    octets[place] = octet;
                    assert_eq!(are_digits(&octets[..len]), octet.is_ascii_digit());
                    assert_eq!(are_visible(&octets[..len]), matches!(octet, b' '..=b'~'));
                    assert_eq!(lacks_0x80(&octets[..len]), octet != 0x80);
                }
            }
        }
    }
}
