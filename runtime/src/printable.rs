//! Keeping text from a message or a spec from steering whatever shows it.

use core::fmt::{self, Write};

/// `text`, with whatever could steer a terminal, reorder the text around it or break XML escaped as
/// JSON would.
pub fn printable(text: &str) -> impl fmt::Display {
    fmt::from_fn(move |f| {
        if text.bytes().all(|octet| matches!(octet, b' '..=b'~')) {
            return f.write_str(text);
        }
        text.chars().try_for_each(|character| match character {
            '\0'..='\u{1f}'
            | '\u{7f}'..='\u{9f}'
            | '\u{61c}'
            | '\u{200e}'..='\u{200f}'
            | '\u{2028}'..='\u{202e}'
            | '\u{2066}'..='\u{2069}'
            | '\u{fffe}'..='\u{ffff}' => write!(f, "\\u{:04x}", u32::from(character)),
            _ => f.write_char(character),
        })
    })
}
