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
mod diagnostic;
mod emit;
mod error;
mod excerpt;
mod load;
mod model;
mod names;
mod output;
#[cfg(feature = "rasn")]
mod owned;
mod public_path;
mod source;
mod syntax;
mod text;
mod threads;

pub use builder::{Builder, Expansion};
pub use diagnostic::Report;
pub use error::Error;
pub use text::decode_text;
