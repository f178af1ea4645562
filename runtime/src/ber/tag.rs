//! Tags (X.690 8.1.2).

use core::fmt;

pub(super) const CONSTRUCTED: u8 = 0x20;
pub(super) const CLASS_MASK: u8 = 0xc0;
/// In the number bits of the first octet, this says that the number follows.
pub(super) const LONG_FORM: u8 = 0x1f;

/// A tag's class and number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Tag {
    /// The first identifier octet of a primitive encoding.
    pub(super) lead: u8,
    pub(super) number: u32,
}

impl Tag {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) const fn new(class: u8, number: u32) -> Self {
        let low = if number < LONG_FORM as u32 { number as u8 } else { LONG_FORM };
        Self { lead: class | low, number }
    }

    /// The tag that `input` starts with, if it is valid and has at most three octets.
    #[inline]
    pub(super) fn of_up_to_three_octets(input: &[u8]) -> Option<Self> {
        let (lead, rest) = input.split_first()?;
        let number = match (lead & LONG_FORM, rest) {
            (LONG_FORM, &[number @ LONG_FORM..=0x7f, ..]) => number.into(),
            (LONG_FORM, &[high @ 0x81..=0xff, low @ ..=0x7f, ..]) => {
                u32::from(high & 0x7f) << 7 | u32::from(low)
            }
            (LONG_FORM, _) => return None,
            (number, _) => number.into(),
        };
        Some(Self { lead: lead & !CONSTRUCTED, number })
    }

    /// Whether it takes one octet.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) const fn is_short(self) -> bool {
        self.number < LONG_FORM as u32
    }

    /// What follows the identifier at the start of `input`, if that is this tag's. The bits of `mask` in
    /// its first octet must be those of `form`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn strip(self, input: &[u8], form: u8, mask: u8) -> Option<&[u8]> {
        let (lead, rest) = input.split_first()?;
        (lead & (mask | !CONSTRUCTED) == self.lead | form).then_some(())?;
        // A number has only one encoding (X.690 8.1.2.4.2).
        match self.number {
            ..31 => Some(rest),
            31..0x80 => rest.strip_prefix(&[self.number as u8]),
            0x80..0x4000 => rest.strip_prefix(&self.two_number_octets()),
            _ => self.strip_long(input),
        }
    }

    /// As [`strip`](Self::strip), but gives the first length octet apart from what follows it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn strip_with_length(self, input: &[u8], form: u8, mask: u8) -> Option<(u8, &[u8])> {
        let fits = |lead: u8| lead & (mask | !CONSTRUCTED) == self.lead | form;
        // A number has only one encoding (X.690 8.1.2.4.2).
        match self.number {
            ..31 => {
                let (&[lead, first], rest) = input.split_first_chunk()?;
                fits(lead).then_some((first, rest))
            }
            31..0x80 => {
                let (&[lead, number, first], rest) = input.split_first_chunk()?;
                (number == self.number as u8 && fits(lead)).then_some((first, rest))
            }
            0x80..0x4000 => {
                let (&[lead, high, low, first], rest) = input.split_first_chunk()?;
                ([high, low] == self.two_number_octets() && fits(lead)).then_some((first, rest))
            }
            _ => {
                let (&first, rest) = self.strip(input, form, mask)?.split_first()?;
                Some((first, rest))
            }
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn two_number_octets(self) -> [u8; 2] {
        [0x80 | (self.number >> 7) as u8, self.number as u8 & 0x7f]
    }

    #[cold]
    fn strip_long(self, input: &[u8]) -> Option<&[u8]> {
        super::header::identifier(input)
            .ok()
            .filter(|(tag, ..)| *tag == self)
            .map(|(.., rest)| rest)
    }

    /// The class in the top two bits of the first octet and the number in the rest, if it fits.
    pub(crate) fn packed(self) -> Option<[u8; 3]> {
        match self.number.to_be_bytes() {
            [0, high @ ..0x40, middle, low] => Some([self.lead & CLASS_MASK | high, middle, low]),
            _ => None,
        }
    }

    pub(crate) fn unpacked([first, middle, low]: [u8; 3]) -> Self {
        Self::new(first & CLASS_MASK, u32::from_be_bytes([0, first & !CLASS_MASK, middle, low]))
    }
}

/// As ASN.1 writes it.
impl fmt::Display for Tag {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let class = ["UNIVERSAL ", "APPLICATION ", "", "PRIVATE "][usize::from(self.lead >> 6)];
        write!(f, "[{class}{}]", self.number)
    }
}

/// `[UNIVERSAL number]`
#[cfg_attr(not(debug_assertions), inline(always))]
pub const fn universal(number: u32) -> Tag {
    Tag::new(0x00, number)
}

/// `[APPLICATION number]`
#[cfg_attr(not(debug_assertions), inline(always))]
pub const fn application(number: u32) -> Tag {
    Tag::new(0x40, number)
}

/// `[number]`
#[cfg_attr(not(debug_assertions), inline(always))]
pub const fn context(number: u32) -> Tag {
    Tag::new(0x80, number)
}

/// `[PRIVATE number]`
#[cfg_attr(not(debug_assertions), inline(always))]
pub const fn private(number: u32) -> Tag {
    Tag::new(0xc0, number)
}

macro_rules! universal_tags {
    ($($name:ident = $number:literal),*) => {$(
        #[doc = concat!("`[UNIVERSAL ", $number, "]`")]
        pub const $name: Tag = universal($number);
    )*};
}

universal_tags!(
    UNTAGGED = 0,
    BOOLEAN = 1,
    INTEGER = 2,
    BIT_STRING = 3,
    OCTET_STRING = 4,
    NULL = 5,
    OBJECT_IDENTIFIER = 6,
    ENUMERATED = 10,
    SEQUENCE = 16,
    SET = 17
);
