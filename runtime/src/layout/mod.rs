//! The values that `.spec` layouts are made of.
//!
//! Each is `Copy`, and is either a view of decoded octets or a reference to what a program built.

mod carried;
mod digits;
mod list;

#[doc(hidden)]
pub mod wire;

pub use carried::{Carried, CarriedList, CarriedListIter, Unreadable};
pub use digits::Digits;
pub use list::{List, ListIter};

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
