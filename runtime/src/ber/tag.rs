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
    #[inline(always)]
    pub(super) const fn new(class: u8, number: u32) -> Self {
        let low = if number < LONG_FORM as u32 { number as u8 } else { LONG_FORM };
        Self { lead: class | low, number }
    }

    /// Whether it takes one octet.
    #[inline(always)]
    pub(super) const fn is_short(self) -> bool {
        self.number < LONG_FORM as u32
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
#[inline(always)]
pub const fn universal(number: u32) -> Tag {
    Tag::new(0x00, number)
}

/// `[APPLICATION number]`
#[inline(always)]
pub const fn application(number: u32) -> Tag {
    Tag::new(0x40, number)
}

/// `[number]`
#[inline(always)]
pub const fn context(number: u32) -> Tag {
    Tag::new(0x80, number)
}

/// `[PRIVATE number]`
#[inline(always)]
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
