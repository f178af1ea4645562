//! OBJECT IDENTIFIER and RELATIVE-OID (X.690 8.19, 8.20).

use core::fmt;

use super::scan::lacks_0x80;

/// A borrowed OBJECT IDENTIFIER. It displays with dots, as `0.4.0.196`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Oid<'a>(RelativeOid<'a>);

/// A borrowed RELATIVE-OID. It displays with dots.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct RelativeOid<'a>(&'a [u8]);

impl<'a> Oid<'a> {
    /// Borrows the contents octets of an encoding, if they are valid and each arc fits in 128 bits.
    #[inline]
    pub fn from_contents(contents: &'a [u8]) -> Option<Self> {
        RelativeOid::from_contents(contents).map(Self)
    }

    #[doc(hidden)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn checked(contents: &'a [u8]) -> Self {
        Self(RelativeOid(contents))
    }

    /// The contents octets of its encoding.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn contents(&self) -> &'a [u8] {
        self.0.0
    }

    /// Each arc in turn.
    pub fn arcs(&self) -> impl Iterator<Item = u128> + Clone + use<'a> {
        let mut numbers = self.0.arcs();
        let both = numbers.next().unwrap_or(0);
        let first = (both / 40).min(2);
        [first, both - first * 40].into_iter().chain(numbers)
    }
}

impl<'a> RelativeOid<'a> {
    /// Borrows the contents octets of an encoding, if they are valid and each arc fits in 128 bits.
    #[inline]
    pub fn from_contents(contents: &'a [u8]) -> Option<Self> {
        // Only a long number can be too large, and only an octet 0x80 can be padding.
        let is_plain = contents.len() <= 18 && lacks_0x80(contents);
        (*contents.last()? < 0x80 && (is_plain || are_valid_numbers(contents)))
            .then_some(Self(contents))
    }

    #[doc(hidden)]
    pub const fn checked(contents: &'a [u8]) -> Self {
        Self(contents)
    }

    /// The contents octets of its encoding.
    pub const fn contents(&self) -> &'a [u8] {
        self.0
    }

    /// Each arc in turn.
    pub fn arcs(&self) -> impl Iterator<Item = u128> + Clone + use<'a> {
        numbers(self.0)
            .map(|number| number.iter().fold(0, |sum, it| sum << 7 | u128::from(it & 0x7f)))
    }
}

#[cold]
fn are_valid_numbers(contents: &[u8]) -> bool {
    numbers(contents).all(|number| match number {
        [0x80, ..] => false,
        [0x84..=0xff, ..] => number.len() <= 18,
        _ => number.len() <= 19,
    })
}

#[inline]
fn numbers(contents: &[u8]) -> impl Iterator<Item = &[u8]> + Clone {
    contents.split_inclusive(|&octet| octet < 0x80)
}

macro_rules! dotted {
    ($($format:ident for $name:ident),*) => {$(
        impl fmt::$format for $name<'_> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                let separator = |at| if at == 0 { "" } else { "." };
                self.arcs().enumerate().try_for_each(|(at, arc)| write!(f, "{}{arc}", separator(at)))
            }
        }
    )*};
}

dotted!(Display for Oid, Debug for Oid, Display for RelativeOid, Debug for RelativeOid);
