//! A spec or an amendment gets diagnostics or a model. `tests/fuzz/grammars` compiles this file by itself.

use ringback_interpreter::Spec;
use ringback_model::decode_text;

/// This also decodes each `example`, and so runs the interpreter on whatever the spec declares.
fn is_sound(file_name: &str, input: &[u8]) -> bool {
    !imports_bundled(input)
        && Spec::builder().spec_text(file_name, decode_text(input)).check().is_ok()
}

/// Whether `text` seems to import a bundled module. Loading one takes twenty times as long as all
/// else, so such specs are left to the target `emitter`.
pub fn imports_bundled(text: &[u8]) -> bool {
    let is_separator = |octet: &u8| !octet.is_ascii_alphanumeric() && !b"-_".contains(octet);
    let words: Vec<_> = text.split(is_separator).filter(|word| !word.is_empty()).collect();
    let is_bundled = |word: &&[u8]| {
        ringback_specs::FILES.iter().any(|file| {
            file.name.as_bytes().strip_prefix(*word).is_some_and(|rest| rest.starts_with(b"."))
        })
    };
    // A folder may stand before the name.
    words.iter().enumerate().any(|(place, word)| {
        matches!(*word, b"use" | b"FROM" | b"holds")
            && words[place + 1..].iter().take(2).any(is_bundled)
    })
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
