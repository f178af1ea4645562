//! The bundled protocols, as `national.amend` changes them.

#![no_std]

pub use ringback_runtime as runtime;

ringback_runtime::include_generated!();
