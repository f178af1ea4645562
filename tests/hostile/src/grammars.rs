//! A spec or an amendment gets diagnostics or a model. `tests/fuzz/grammars` compiles this file by itself.

use ringback_interpreter::Spec;
use ringback_model::decode_text;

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

/// An amendment to the two small specs in `amended/`.
pub fn amendment(input: &[u8]) -> bool {
    Spec::builder()
        .spec_text("hotel.asn", include_str!("../amended/hotel.asn"))
        .spec_text("alarm.spec", include_str!("../amended/alarm.spec"))
        .spec_text("input.amend", decode_text(input))
        .check()
        .is_ok()
}
