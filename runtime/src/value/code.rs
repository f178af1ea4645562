//! Codes, and the values whose type a code selects.

use core::fmt;

use crate::ber::{Blank, Bounds, Full, Mode, Reader, Step, Writer};
use crate::{Error, Oid};

/// What identifies an operation, an error or another information object.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Code<'a> {
    /// An INTEGER.
    Local(i64),
    /// An OBJECT IDENTIFIER.
    Global(Oid<'a>),
}

impl Code<'_> {
    /// Whether it is global, or a number that `range` admits.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn is_within(&self, range: &impl Bounds<i64>) -> bool {
        match self {
            Self::Local(number) => range.admits(number),
            Self::Global(_) => true,
        }
    }
}

impl fmt::Display for Code<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Local(number) => number.fmt(f),
            Self::Global(oid) => oid.fmt(f),
        }
    }
}

/// A code together with the value that goes with it: an operation with its argument, say.
///
/// Each is an enum with a variant for every object of a set, and `Unknown` for other codes.
pub trait Coded<'a>: Blank + Copy {
    /// The code.
    fn code(&self) -> Code<'a>;

    /// The name that the spec gives the code, if it knows it.
    fn name(&self) -> Option<&'static str>;

    /// Whether a value goes with the code.
    fn has_value(&self) -> bool;

    /// Reads the encoding of the value, or the lack of one, that came with `code`.
    fn from_parts(code: Code<'a>, value: Option<&'a [u8]>) -> Result<Self, Error> {
        let mut coded = Self::blank();
        let read = |r: &mut Reader<'a, Full>| {
            coded.read_value(r, code, value.is_some())?;
            r.finish()
        };
        Full::run(value.unwrap_or_default(), &"value", read).map_err(|failure| failure.error)?;
        Ok(coded)
    }

    #[doc(hidden)]
    fn read_value(&mut self, r: &mut Reader<'a, impl Mode>, code: Code<'a>, present: bool) -> Step;

    #[doc(hidden)]
    fn write_value(&self, w: &mut impl Writer) -> Step;
}
