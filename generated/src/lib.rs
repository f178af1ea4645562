//! Codecs, enums, tables, timers and state machines for call completion on DSS1, QSIG, SS7 and
//! UK IUP, generated from Ringback's bundled specs.
//!
//! Each protocol is a module and a cargo feature of the same name. The `serde` feature gives every
//! type `serde::Serialize`.

#![no_std]

include!("specs/mod.rs");
