//! Text files as people save them.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// Reads the contents of a text file, however an editor or a PDF viewer left it.
///
/// The encoding may be UTF-8, UTF-16 or Windows-1252, with or without a byte order mark. Line ends
/// become `\n`, typographic spaces and hyphens become plain ones, and invisible marks go.
#[doc(hidden)]
pub fn decode_text(contents: &[u8]) -> String {
    let (text, ..) = guess_encoding(contents).decode(contents);
    let mut plain = String::with_capacity(text.len());
    let mut characters = text.chars().peekable();
    while let Some(character) = characters.next() {
        match character {
            '\r' if characters.peek() == Some(&'\n') => {}
            '\r' | '\u{85}' | '\u{2028}' | '\u{2029}' => plain.push('\n'),
            '\n' | '\t' => plain.push(character),
            '\u{2010}' | '\u{2011}' => plain.push('-'),
            '\u{1a}' | '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}' => {}
            _ if character.is_whitespace() => plain.push(' '),
            _ => plain.push(character),
        }
    }
    plain
}

/// A byte order mark, where there is one, overrides this guess.
fn guess_encoding(contents: &[u8]) -> &'static Encoding {
    let zeros = |parity| contents.iter().skip(parity).step_by(2).filter(|&&it| it == 0).count();
    if zeros(1) * 4 > contents.len() {
        UTF_16LE
    } else if zeros(0) * 4 > contents.len() {
        UTF_16BE
    } else if str::from_utf8(contents).is_ok() {
        UTF_8
    } else {
        WINDOWS_1252
    }
}

/// The plain spelling of a dash or quotation mark that a word processor put in.
pub fn plain_punctuation(character: char) -> Option<char> {
    match character {
        '\u{2012}'..='\u{2015}' | '\u{2212}' => Some('-'),
        '\u{2018}' | '\u{2019}' => Some('\''),
        '\u{201c}' | '\u{201d}' => Some('"'),
        _ => None,
    }
}

/// Replaces what could steer a terminal or reorder the text around it.
pub fn printable(text: &str) -> String {
    let steers = |it: char| {
        (it.is_control() && it != '\n' && it != '\t')
            || matches!(it, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
    };
    text.replace(steers, "\u{fffd}")
}

#[cfg(test)]
mod tests {
    use super::decode_text;

    #[test]
    fn every_saved_form_gives_the_same_text() {
        let utf16 = |mark: &str, octets: fn(u16) -> [u8; 2]| -> Vec<u8> {
            format!("{mark}a-é b\r\nc").encode_utf16().flat_map(octets).collect()
        };
        for saved in [
            "\u{feff}a\u{2011}é\u{a0}b\rc".as_bytes(),
            b"a-\xe9\xa0b\r\nc",
            &utf16("\u{feff}", u16::to_le_bytes),
            &utf16("\u{feff}", u16::to_be_bytes),
            &utf16("", u16::to_le_bytes),
            &utf16("", u16::to_be_bytes),
        ] {
            assert_eq!(decode_text(saved), "a-é b\nc", "{saved:02x?}");
        }
    }
}
