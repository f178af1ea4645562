//! Digits in an OCTET STRING, two to an octet.

use core::fmt::{self, Write};
use core::hash::{Hash, Hasher};

use crate::{Error, ErrorKind, Octets};

const FILLER: u8 = 0xf;

/// How digits are packed. In both, halves of `f` after the last digit are filler.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Packing {
    /// The low half first, with `*`, `#`, `a`, `b` and `c` for 10 to 14 (3GPP TS 29.002 17.7.8).
    Tbcd,
    /// The high half first, with `a` to `e` for 10 to 14.
    HighFirstBcd,
}

impl Packing {
    fn alphabet(self) -> &'static [u8; 15] {
        match self {
            Self::Tbcd => b"0123456789*#abc",
            Self::HighFirstBcd => b"0123456789abcde",
        }
    }

    /// `octet` with its first digit in the high half. Doing this twice undoes it.
    fn in_order(self, octet: u8) -> u8 {
        if self == Self::Tbcd { octet.rotate_left(4) } else { octet }
    }

    /// Writes `digits` at the start of `buffer`, and returns the octets for a field.
    pub fn pack<'b>(self, digits: &str, buffer: &'b mut [u8]) -> Result<Octets<'b>, Error> {
        let capacity = buffer.len();
        let packed = buffer.get_mut(..digits.len().div_ceil(2));
        let packed = packed.ok_or_else(|| Error::new(ErrorKind::BufferFull, capacity))?;
        for (at, (octet, pair)) in packed.iter_mut().zip(digits.as_bytes().chunks(2)).enumerate() {
            let half = |digit: &u8| {
                let code =
                    self.alphabet().iter().position(|known| known.eq_ignore_ascii_case(digit));
                code.map(|code| code as u8).ok_or_else(|| Error::new(ErrorKind::BadCharacter, at))
            };
            *octet = self.in_order(half(&pair[0])? << 4 | pair.get(1).map_or(Ok(FILLER), half)?);
        }
        Ok(Octets::new(packed))
    }

    /// The digits in `octets`. Fails if a digit follows a filler.
    pub fn unpack(self, octets: Octets<'_>) -> Result<PackedDigits<'_>, Error> {
        let digits = PackedDigits { octets, packing: self };
        let mut after = digits.halves().enumerate().skip_while(|(_, half)| *half != FILLER);
        match after.find(|(_, half)| *half != FILLER) {
            Some((at, _)) => Err(Error::new(ErrorKind::BadCharacter, at / 2)),
            None => Ok(digits),
        }
    }
}

/// The digits that an OCTET STRING holds. They compare and display as text.
#[derive(Clone, Copy)]
pub struct PackedDigits<'a> {
    octets: Octets<'a>,
    packing: Packing,
}

impl<'a> PackedDigits<'a> {
    /// Each digit in turn.
    pub fn chars(&self) -> impl Iterator<Item = char> + Clone + use<'a> {
        let alphabet = self.packing.alphabet();
        self.halves().map_while(|half| alphabet.get(usize::from(half)).map(|&digit| digit.into()))
    }

    fn halves(&self) -> impl Iterator<Item = u8> + Clone + use<'a> {
        let packing = self.packing;
        self.octets
            .iter()
            .map(move |octet| packing.in_order(octet))
            .flat_map(|octet| [octet >> 4, octet & 0xf])
    }
}

impl PartialEq for PackedDigits<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.chars().eq(other.chars())
    }
}

impl Eq for PackedDigits<'_> {}

impl PartialEq<&str> for PackedDigits<'_> {
    fn eq(&self, other: &&str) -> bool {
        self.chars().eq(other.chars())
    }
}

impl Hash for PackedDigits<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.chars().for_each(|digit| digit.hash(state));
        u32::MAX.hash(state);
    }
}

impl fmt::Display for PackedDigits<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.chars().try_for_each(|digit| f.write_char(digit))
    }
}

impl fmt::Debug for PackedDigits<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\"{self}\"")
    }
}
