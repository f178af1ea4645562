//! Fields whose end only the next octet tells, such as text up to a stop.
//!
//! The writer notes which octets a reader would take as more of such a field. Once all that follows
//! it is written, the octet after it is checked.

use super::{Writer, ensure};
use crate::{Error, ErrorKind};

#[derive(Clone, Copy, Debug)]
pub struct OctetSet([u64; 4]);

impl OctetSet {
    pub(super) const DIGITS: Self = Self([0x3FF << b'0', 0, 0, 0]);

    /// Those that have these `bits` under the `mask`.
    pub const fn matching((mask, bits): (u8, u8)) -> Self {
        let (mut set, mut octet) = ([0; 4], 0);
        while octet < 256 {
            set[octet / 64] |= ((octet as u8 & mask == bits) as u64) << (octet % 64);
            octet += 1;
        }
        Self(set)
    }

    pub fn all_but(octets: &[u8]) -> Self {
        let mut set = [u64::MAX; 4];
        octets.iter().for_each(|octet| set[usize::from(octet / 64)] &= !(1 << (octet % 64)));
        Self(set)
    }

    #[inline]
    fn has(&self, octet: u8) -> bool {
        self.0[usize::from(octet / 64)] >> (octet % 64) & 1 == 1
    }
}

/// The end of a field, and the octets that must not stand there.
#[derive(Clone, Copy, Debug)]
pub struct Boundary {
    position: usize,
    forbidden: OctetSet,
    kind: ErrorKind,
}

impl Writer<'_> {
    /// Notes that a reader would take any of these octets for more of what ends here.
    #[inline]
    pub fn forbid(&mut self, forbidden: OctetSet, kind: ErrorKind) {
        match &mut self.boundary {
            Some(boundary) if boundary.position == self.position => {
                boundary
                    .forbidden
                    .0
                    .iter_mut()
                    .zip(forbidden.0)
                    .for_each(|(all, more)| *all |= more);
            }
            other => *other = Some(Boundary { position: self.position, forbidden, kind }),
        }
    }

    /// Notes that an optional field, which starts with one of these octets, is absent.
    #[inline]
    pub fn absent(&mut self, start: OctetSet) {
        self.forbid(start, ErrorKind::Missing);
    }

    /// Notes that a length or a pointer tells that something ends here, so any octet may follow.
    #[inline]
    pub fn delimit(&mut self) {
        self.boundary = None;
    }

    /// What must not follow the octets so far.
    #[inline]
    pub fn boundary(&self) -> Option<Boundary> {
        self.boundary.filter(|boundary| boundary.position == self.position)
    }

    /// `boundary`, if anything has been written after it.
    #[inline]
    pub fn passed(&self, boundary: Option<Boundary>) -> Option<Boundary> {
        boundary.filter(|boundary| boundary.position < self.position)
    }

    #[inline]
    pub fn check_boundary(&self, boundary: Option<Boundary>) -> Result<(), Error> {
        let Some(Boundary { position, forbidden, kind }) = self.passed(boundary) else {
            return Ok(());
        };
        // A buffer that has run out may not hold the octet, and is refused in any case.
        let next = self.buffer.get(position..self.position).and_then(<[_]>::first);
        ensure(next.is_none_or(|octet| !forbidden.has(*octet)), kind, position)
    }

    /// Refuses at once a `first` character that would run on from earlier ones, so that the error
    /// names the field that has it.
    #[inline]
    pub(super) fn check_first_character(&self, first: Option<u8>) -> Result<(), Error> {
        let runs_on = self.boundary().zip(first).is_some_and(|(boundary, first)| {
            boundary.kind == ErrorKind::BadCharacter && boundary.forbidden.has(first)
        });
        ensure(!runs_on, ErrorKind::BadCharacter, self.position)
    }
}
