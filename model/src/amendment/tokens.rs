//! Spec text as words and marks, so that it is matched whatever its blanks and comments.

use std::ops::Range;

use crate::source::Language;
use crate::syntax::asn1::comment_len;

#[derive(Clone, Debug)]
pub(super) struct Token<'t> {
    pub(super) text: &'t str,
    pub(super) place: Range<usize>,
}

/// The tokens of `text[range]`.
pub(super) fn tokens(
    text: &str,
    range: Range<usize>,
    language: Language,
) -> impl Iterator<Item = Token<'_>> {
    let (mut at, text) = (range.start, &text[..range.end]);
    std::iter::from_fn(move || {
        loop {
            at = text.len() - text[at..].trim_start().len();
            let comment = match language {
                Language::Asn1 => comment_len(&text[at..], &text[..at]),
                _ => text[at..]
                    .starts_with("//")
                    .then(|| text[at..].find('\n').unwrap_or(text.len() - at)),
            };
            match comment {
                Some(len) => at += len,
                None => break,
            }
        }
        let place = at..at + token_len(&text[at..])?;
        at = place.end;
        Some(Token { text: &text[place.clone()], place })
    })
}

fn token_len(text: &str) -> Option<usize> {
    let first = text.chars().next()?;
    let octets = text.as_bytes();
    let is_letter = |at: usize| {
        octets.get(at).is_some_and(|octet| octet.is_ascii_alphanumeric() || *octet == b'_')
    };
    Some(match first {
        '"' => text[1..].find(['"', '\n']).map_or(1, |len| len + 2),
        _ if is_letter(0) => (1..)
            .find(|&at| !(is_letter(at) || octets.get(at) == Some(&b'-') && is_letter(at + 1)))?,
        _ => first.len_utf8(),
    })
}

/// The places in `tokens` where those of `wanted` begin. The search takes linear time.
pub(super) fn occurrences(tokens: &[Token], wanted: &[Token]) -> Vec<usize> {
    let joined = |tokens: &[Token]| {
        let (mut text, mut starts) = (String::new(), Vec::new());
        for token in tokens {
            starts.push(text.len());
            text.extend(["\u{1}", token.text, "\u{2}"]);
        }
        (text, starts)
    };
    let ((text, starts), (pattern, _)) = (joined(tokens), joined(wanted));
    text.match_indices(&pattern).filter_map(|(at, _)| starts.binary_search(&at).ok()).collect()
}

/// The name of an item of a `.spec` file, which is its second word.
pub(crate) fn item_name(item: &str) -> &str {
    tokens(item, 0..item.len(), Language::Spec).nth(1).map_or("", |token| token.text)
}
