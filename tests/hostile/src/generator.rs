//! A sound spec gives Rust that parses, and an amendment gets diagnostics or applies.

use ringback_codegen::{Builder, decode_text};

/// An `.asn` or `.spec` file. The generator parses all that it emits, and would panic otherwise.
pub fn emitter(input: &[u8]) -> bool {
    let text = decode_text(input);
    let file_name = if text.contains("DEFINITIONS") { "input.asn" } else { "input.spec" };
    Builder::new().spec_text(file_name, text).expand().is_ok()
}

/// An amendment to the bundled specs.
pub fn amendment(input: &[u8]) -> bool {
    Builder::new()
        .spec_text("imports.spec", "use ss7.m3ua use dss1.timers")
        .spec_text("input.amend", decode_text(input))
        .check()
        .is_ok()
}
