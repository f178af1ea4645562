//! The values that `.spec` layouts are made of.
//!
//! Each is `Copy`, and is either a view of decoded octets or a reference to what a program built.

mod carried;
mod digits;
mod list;
mod septets;

#[doc(hidden)]
pub mod wire;

pub use carried::{Carried, CarriedList, CarriedListIter, Unreadable};
pub use digits::Digits;
pub use list::{List, ListIter};
pub use septets::Septets;

/// How many lists may stand inside each other in one value.
pub const MAX_LIST_DEPTH: u8 = 32;

/// A type that a `.spec` file defines, and that a [`List`] can hold.
pub trait Layout<'a>: wire::Read<'a> {}

impl<'a, T: wire::Read<'a>> Layout<'a> for T {}

/// An element that changes the codeset of those after it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Shift {
    /// The codeset to change to.
    pub codeset: u8,
    /// Whether the change lasts. If not, it holds for the next element only.
    pub locking: bool,
}

/// One part of a value that is sent in several messages.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Segment<'a, Key> {
    /// What the segments of one value have in common, on one route.
    pub key: Key,
    /// Whether it is the first, if the format says.
    pub is_first: Option<bool>,
    /// How many follow it, if the format says.
    pub remaining: Option<u64>,
    /// Whether none follows it.
    pub is_last: bool,
    /// Its part of the value's octets.
    pub octets: &'a [u8],
}
