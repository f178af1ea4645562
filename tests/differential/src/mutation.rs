//! Small changes to octets.

use fastrand::Rng;

/// Octets that mean something in a tag, a length or a count.
const TELLING: [u8; 12] = [0, 1, 2, 0x1f, 0x20, 0x30, 0x7f, 0x80, 0x81, 0x82, 0xa0, 0xff];

/// `octets` with one or two changes.
pub fn mutate(rng: &mut Rng, octets: &[u8]) -> Vec<u8> {
    let mut octets = octets.to_vec();
    for _ in 0..rng.usize(1..=2) {
        let at = rng.usize(..=octets.len());
        let telling = TELLING[rng.usize(..TELLING.len())];
        match (rng.u8(..9), octets.get_mut(at)) {
            (0 | 1, Some(octet)) => *octet ^= 1 << rng.u8(..8),
            (2, Some(octet)) => *octet = rng.u8(..),
            (3, Some(octet)) => *octet = telling,
            (4, Some(octet)) => *octet = octet.wrapping_add_signed(rng.i8(-2..=2)),
            (5, Some(_)) => drop(octets.remove(at)),
            (6, Some(_)) => octets.truncate(at),
            (7, Some(_)) => octets.extend_from_within(at..),
            _ => octets.insert(at, telling),
        }
    }
    octets
}
