//! The runtime for code that Ringback generates.
//!
//! Each ASN.1 type, and each layout, choice and enum of whole octets, implements [`Decode`] and
//! [`Encode`]. Values borrow from the input, are checked once when decoded, and are written into
//! the caller's buffer. Nothing in a codec allocates, and no input makes one panic.
//!
//! | Where | What |
//! | --- | --- |
//! | Here | The values that ASN.1 types are made of |
//! | [`layout`] | Those of `.spec` layouts |
//! | [`rose`] | Operations and errors, and how to answer a faulty component |
//! | [`machine`], [`timer`] | State tables and their timers |
//! | [`signal`], `driver` | The messages of a machine's rows, and running it from octets to octets |
//!
//! Only generated code implements the other traits, which may gain items in any version. The
//! feature `serde` lets messages and their parts be serialized, and `alloc` adds the driver and
//! a timer queue. With `save`, the driver's state outlasts a restart, and `tracing` logs its
//! transitions.

#![no_std]
#![forbid(unsafe_code)]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

#[doc(hidden)]
pub mod ber;
#[cfg(feature = "alloc")]
pub mod driver;
pub mod layout;
pub mod machine;
pub mod rose;
pub mod signal;
pub mod timer;

mod codec;
mod error;
#[cfg(feature = "alloc")]
mod owned;
mod printable;
#[cfg(feature = "std")]
mod records;
mod value;

pub use codec::{Asn1, Borrowing, Decode, Encode};
pub use error::{Error, ErrorKind};
#[cfg(feature = "alloc")]
pub use owned::Owned;
#[doc(hidden)]
pub use printable::printable;
#[cfg(feature = "std")]
pub use records::{ReadError, Records};
pub use value::any::Any;
pub use value::bits::Bits;
pub use value::code::{Code, Coded};
pub use value::inline_list::{InlineList, InlineListIntoIter, InlineListIter};
pub use value::integer::Integer;
pub use value::list::{ListOf, ListOfIter, Nested};
pub use value::octets::Octets;
pub use value::oid::{Oid, RelativeOid};
pub use value::packed_digits::{PackedDigits, Packing};
pub use value::real::Real;
pub use value::text::Text;
pub use value::with_octets::WithOctets;

#[cfg(feature = "serde")]
#[doc(hidden)]
pub use serde;

/// Includes the modules that `ringback_codegen::Builder::generate` wrote from `build.rs`.
#[macro_export]
macro_rules! include_generated {
    () => {
        ::core::include!(::core::concat!(::core::env!("OUT_DIR"), "/ringback/mod.rs"));
    };
}

/// Keeps its items only if this crate's `serde` feature is on.
#[cfg(feature = "serde")]
#[doc(hidden)]
#[macro_export]
macro_rules! if_serde {
    ($($item:item)*) => { $($item)* };
}

/// Keeps its items only if this crate's `serde` feature is on.
#[cfg(not(feature = "serde"))]
#[doc(hidden)]
#[macro_export]
macro_rules! if_serde {
    ($($item:tt)*) => {};
}
