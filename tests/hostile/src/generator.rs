//! A spec gets diagnostics, or Rust that parses. The generator parses all that it emits, and would
//! panic otherwise.

use ringback_codegen::{Builder, decode_text};

fn compiles(file_name: &str, input: &[u8]) -> bool {
    Builder::new().spec_text(file_name, decode_text(input)).expand().is_ok()
}

/// An `.asn` file.
pub fn asn1(input: &[u8]) -> bool {
    compiles("input.asn", input)
}

/// A `.spec` file.
pub fn spec(input: &[u8]) -> bool {
    compiles("input.spec", input)
}

/// An amendment to the bundled specs.
pub fn amendment(input: &[u8]) -> bool {
    Builder::new()
        .spec_text("imports.spec", "use ss7.m3ua use dss1.timers")
        .spec_text("input.amend", decode_text(input))
        .check()
        .is_ok()
}
