//! A spec gets diagnostics or a model, and a model gives Rust that parses.

use ringback_codegen::{Builder, decode_text};
use ringback_interpreter::Spec;

/// This also decodes each `example`, and so runs the interpreter on whatever the spec declares.
fn is_sound(file_name: &str, input: &[u8]) -> bool {
    Spec::builder().spec_text(file_name, decode_text(input)).check().is_ok()
}

/// An `.asn` file.
pub fn asn1(input: &[u8]) -> bool {
    is_sound("input.asn", input)
}

/// A `.spec` file.
pub fn spec(input: &[u8]) -> bool {
    is_sound("input.spec", input)
}

/// Either kind of file. The generator parses all that it emits, and would panic otherwise.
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
