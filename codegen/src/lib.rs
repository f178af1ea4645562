//! Turns ASN.1 modules and `.spec` tables into Rust. [`Builder`] is the one entry.
//!
//! ```no_run
//! // build.rs
//! fn main() -> Result<(), ringback_codegen::Error> {
//!     ringback_codegen::Builder::new().spec("specs").generate()
//! }
//! ```
//!
//! The crate then says `ringback_runtime::include_generated!();`.

mod builder;
mod emit;
mod output;
#[cfg(feature = "rasn")]
mod owned;
mod public_path;
mod threads;

pub use builder::{Builder, Expansion};
#[doc(hidden)]
pub use ringback_model::decode_text;
#[doc(inline)]
pub use ringback_model::{Error, Report};

#[cfg(doctest)]
#[doc = include_str!("../../docs/amendments.md")]
struct Amendments;
