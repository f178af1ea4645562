//! Keeping the text of a message from steering a terminal.

use std::borrow::Cow;

/// Escapes, as JSON would, whatever could steer a terminal or reorder the text around it.
pub(crate) fn harmless(text: &str) -> Cow<'_, str> {
    if text.bytes().all(|it| (b' '..=b'~').contains(&it)) {
        return text.into();
    }
    let escape = |it: char| match it {
        '\0'..='\u{1f}'
        | '\u{7f}'..='\u{9f}'
        | '\u{61c}'
        | '\u{200e}'..='\u{200f}'
        | '\u{2028}'..='\u{202e}'
        | '\u{2066}'..='\u{2069}' => format!("\\u{:04x}", u32::from(it)),
        _ => it.to_string(),
    };
    text.chars().map(escape).collect()
}
