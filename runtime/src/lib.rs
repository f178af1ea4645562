//! The runtime for code that Ringback generates.
//!
//! Every generated type implements [`Decode`] and [`Encode`]. Values borrow from the input, are
//! checked once when decoded, and are written into the caller's buffer. Nothing in a codec
//! allocates, and no input makes one panic.

#![no_std]
#![forbid(unsafe_code)]

pub mod ber;
pub mod layout;
pub mod machine;
pub mod rose;
pub mod timer;

mod codec;
mod error;

pub use codec::{Decode, Encode};
pub use error::{Error, ErrorKind};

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
