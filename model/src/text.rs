//! Text files as people save them.

use std::fmt::Write;

use std::borrow::Cow;

use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};

/// Reads the contents of a text file, however an editor or a PDF viewer left it.
///
/// The encoding may be UTF-8, UTF-16 or Windows-1252, with or without a byte order mark. Line ends
/// become `\n`, typographic spaces and hyphens become plain ones, and invisible marks go.
#[doc(hidden)]
pub fn decode_text(contents: &[u8]) -> String {
    decode_with_guess(contents).0
}

/// What was read as Windows-1252, since it is not UTF-8.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Guess {
    WholeFile,
    /// Some octets of a file that is otherwise UTF-8. The first is on this line.
    StrayOctets {
        line: usize,
    },
}

pub(crate) fn decode_with_guess(contents: &[u8]) -> (String, Option<Guess>) {
    let (text, guess) = characters(contents);
    // U+0085 ends the lines of a mainframe's text. Among other line ends it is an ellipsis that
    // was converted as if Windows-1252 were Latin-1.
    let ends_lines = text.matches('\u{85}').count() > text.matches(['\n', '\r']).count();
    let mut plain = String::with_capacity(text.len());
    let mut characters = text.chars().peekable();
    while let Some(character) = characters.next() {
        match character {
            '\r' if characters.peek() == Some(&'\n') => {}
            '\u{85}' if !ends_lines => plain.push('…'),
            '\r' | '\u{85}' | '\u{2028}' | '\u{2029}' => plain.push('\n'),
            '\n' | '\t' => plain.push(character),
            '\u{2010}' | '\u{2011}' => plain.push('-'),
            '\u{1a}' | '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}' => {}
            _ if character.is_whitespace() => plain.push(' '),
            _ => plain.push(character),
        }
    }
    (plain, guess)
}

fn characters(contents: &[u8]) -> (Cow<'_, str>, Option<Guess>) {
    let zeros =
        |parity| contents.iter().skip(parity).step_by(2).filter(|&&octet| octet == 0).count();
    let utf16 = match contents {
        [0xff, 0xfe, ..] => Some(UTF_16LE),
        [0xfe, 0xff, ..] => Some(UTF_16BE),
        _ if zeros(1) * 4 > contents.len() => Some(UTF_16LE),
        _ => (zeros(0) * 4 > contents.len()).then_some(UTF_16BE),
    };
    if let Some(encoding) = utf16 {
        return (encoding.decode(contents).0, None);
    }
    let first_stray = match str::from_utf8(contents) {
        Ok(text) => return (text.into(), None),
        Err(error) => error.valid_up_to(),
    };
    let legacy = |octets| WINDOWS_1252.decode_without_bom_handling(octets).0;
    let (mut text, mut sequences, mut strays) = (String::new(), 0, 0);
    for chunk in contents.utf8_chunks() {
        sequences += chunk.valid().chars().filter(|character| !character.is_ascii()).count();
        strays += usize::from(!chunk.invalid().is_empty());
        text.extend([chunk.valid(), &legacy(chunk.invalid())]);
    }
    // Legacy text forms a UTF-8 sequence only by a rare chance.
    if sequences < strays && !text.starts_with('\u{feff}') {
        return (legacy(contents), Some(Guess::WholeFile));
    }
    let line = 1 + contents[..first_stray].iter().filter(|&&octet| octet == b'\n').count();
    (text.into(), Some(Guess::StrayOctets { line }))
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

/// Escapes what could steer a terminal or reorder the text around it, but keeps lines and tabs.
pub fn printable(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for piece in text.split_inclusive(['\n', '\t']) {
        let (words, gap) = piece.split_at(piece.trim_end_matches(['\n', '\t']).len());
        let _ = write!(escaped, "{}{gap}", ringback_runtime::printable(words));
    }
    escaped
}

#[cfg(test)]
mod tests {
    use super::{Guess, decode_text, decode_with_guess};

    #[test]
    fn a_stray_octet_leaves_the_rest_utf8() {
        let guess = Some(Guess::StrayOctets { line: 2 });
        assert_eq!(decode_with_guess(b"\xc3\xa9\n\x96"), ("é\n–".to_owned(), guess));
        assert_eq!(decode_with_guess(b"\xe9\n\x96"), ("é\n–".to_owned(), Some(Guess::WholeFile)));
    }

    #[test]
    fn next_line_ends_lines_only_where_little_else_does() {
        assert_eq!(decode_text("a\u{85}b\u{85}".as_bytes()), "a\nb\n");
        assert_eq!(decode_text("-- 1\u{85}9\nb".as_bytes()), "-- 1…9\nb");
    }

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
