//! A sound spec gives Rust that parses.

use ringback_codegen::{Builder, decode_text};

/// An `.asn` or `.spec` file. The generator parses all that it emits, and would panic otherwise.
pub fn emitter(input: &[u8]) -> bool {
    let text = decode_text(input);
    let file_name = if text.contains("DEFINITIONS") { "input.asn" } else { "input.spec" };
    Builder::new().spec_text(file_name, text).expand().is_ok()
}
