//! REAL (X.690 8.5).

use crate::{Error, ErrorKind, Octets};

/// The longest decimal form that is read.
const MAX_CHARACTERS: usize = 128;

/// The contents octets of a REAL, made from a number.
///
/// A REAL field holds such octets, and has an accessor that gives its number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Real {
    contents: [u8; 10],
    len: usize,
}

impl Real {
    /// `number` in the binary form, as DER has it (X.690 11.3.1).
    pub fn new(number: f64) -> Self {
        let mut real = Self { contents: [0; 10], len: 0 };
        match number {
            f64::INFINITY => real.push(&[0x40]),
            f64::NEG_INFINITY => real.push(&[0x41]),
            _ if number.is_nan() => real.push(&[0x42]),
            0.0 if number.is_sign_negative() => real.push(&[0x43]),
            0.0 => {}
            _ => real.push_binary(number),
        }
        real
    }

    /// What a REAL field holds.
    pub fn octets(&self) -> Octets<'_> {
        Octets::new(&self.contents[..self.len])
    }

    /// The nearest `f64` to the REAL with these `contents`, in any of its forms.
    ///
    /// Fails if they are malformed, or if the number is beyond the range of `f64`.
    pub fn parse(contents: Octets) -> Result<f64, Error> {
        let malformed = || Error::new(ErrorKind::BadContents, 0);
        let number = match contents.as_slice().ok_or_else(malformed)? {
            [] => return Ok(0.0),
            [0x40] => return Ok(f64::INFINITY),
            [0x41] => return Ok(f64::NEG_INFINITY),
            [0x42] => return Ok(f64::NAN),
            [0x43] => return Ok(-0.0),
            [1..=3, characters @ ..] => decimal(characters),
            [first @ 0x80..=0xff, rest @ ..] => binary(*first, rest),
            _ => None,
        };
        let (number, is_zero) = number.ok_or_else(malformed)?;
        let fits = number.is_finite() && (number == 0.0) == is_zero;
        if fits { Ok(number) } else { Err(Error::new(ErrorKind::OutOfRange, 0)) }
    }

    fn push(&mut self, octets: &[u8]) {
        self.contents[self.len..][..octets.len()].copy_from_slice(octets);
        self.len += octets.len();
    }

    fn push_binary(&mut self, number: f64) {
        let (biased, fraction) =
            ((number.to_bits() >> 52 & 0x7ff) as i16, number.to_bits() & ((1 << 52) - 1));
        let mantissa = if biased == 0 { fraction } else { fraction | 1 << 52 };
        let exponent = biased.max(1) - 1075 + mantissa.trailing_zeros() as i16;
        let mantissa = mantissa >> mantissa.trailing_zeros();
        let is_long = i8::try_from(exponent).is_err();
        self.push(&[0x80 | u8::from(number < 0.0) << 6 | u8::from(is_long)]);
        self.push(&exponent.to_be_bytes()[usize::from(!is_long)..]);
        self.push(&mantissa.to_be_bytes()[mantissa.leading_zeros() as usize / 8..]);
    }
}

/// The forms of ISO 6093. Gives the number, and whether it is written as zero.
fn decimal(characters: &[u8]) -> Option<(f64, bool)> {
    let mut copy = [0; MAX_CHARACTERS];
    let copy = copy.get_mut(..characters.trim_ascii().len())?;
    for (slot, &character) in copy.iter_mut().zip(characters.trim_ascii()) {
        *slot = match character {
            b',' => b'.',
            b'0'..=b'9' | b'+' | b'-' | b'.' | b'e' | b'E' => character,
            _ => return None,
        };
    }
    let mut significand =
        copy.iter().take_while(|character| !character.eq_ignore_ascii_case(&b'e'));
    Some((
        str::from_utf8(copy).ok()?.parse().ok()?,
        !significand.any(|digit| (b'1'..=b'9').contains(digit)),
    ))
}

/// X.690 8.5.7. Gives the number, and whether its mantissa is zero.
fn binary(first: u8, rest: &[u8]) -> Option<(f64, bool)> {
    let bits_per_digit = *[1, 3, 4].get(usize::from(first >> 4 & 3))?;
    let (exponent, mantissa) = match first & 3 {
        3 => rest.split_first().and_then(|(len, rest)| rest.split_at_checked((*len).into()))?,
        more => rest.split_at_checked(usize::from(more) + 1)?,
    };
    // Any exponent that saturates is far beyond the range.
    let append = |sum: i64, &octet| sum.saturating_mul(256).saturating_add(i64::from(octet));
    let exponent = exponent[1.min(exponent.len())..]
        .iter()
        .fold(exponent.first()?.cast_signed().into(), append);
    mantissa.first()?;
    let mantissa = &mantissa[mantissa.iter().take_while(|&&octet| octet == 0).count()..];
    // The octets after the first sixteen can only break a tie in the rounding.
    let (high, low) = mantissa.split_at(mantissa.len().min(16));
    let leading = high.iter().fold(0, |sum, &octet| sum << 8 | u128::from(octet));
    let leading = leading | u128::from(low.iter().any(|&octet| octet != 0));
    let scale = i64::from(first >> 2 & 3) + 8 * low.len() as i64;
    let magnitude =
        scaled(leading as f64, exponent.saturating_mul(bits_per_digit).saturating_add(scale));
    Some((if first & 0x40 == 0 { magnitude } else { -magnitude }, mantissa.is_empty()))
}

/// `number`, which is below 2^128, times two to the power of `exponent`.
fn scaled(number: f64, exponent: i64) -> f64 {
    let power = |exponent: i64| f64::from_bits(((1023 + exponent) as u64) << 52);
    let exponent = exponent.clamp(-2000, 2000);
    number * power(exponent / 2) * power(exponent - exponent / 2)
}
