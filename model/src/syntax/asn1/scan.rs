//! The first look at a file: comments, typographic marks and nesting.

use std::ops::Range;

use super::Node;
use super::grammar::Rule;
use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::source::{FileId, Span};
use crate::syntax::tree::{self, MAX_NESTING};
use crate::text::plain_punctuation;

/// A dash or quotation mark from a word processor stands in ASN.1 text; it is read as the plain one.
const TYPOGRAPHIC_MARK: Code = Code("typographic-mark");

/// A file's text with blanks in place of its comments, so that offsets agree.
#[derive(Debug)]
pub(super) struct Scanned {
    pub(super) file: FileId,
    pub(super) code: String,
    pub(super) comments: Vec<Comment>,
}

#[derive(Debug)]
pub(super) struct Comment {
    pub(super) place: Range<usize>,
    pub(super) text: String,
}

impl Scanned {
    pub(super) fn parse(&self, rule: Rule, range: Range<usize>) -> Result<Node<'_>, Diagnostic> {
        tree::parse(rule, &self.code, Span::new(self.file, range))
    }

    pub(super) fn matches(&self, rule: Rule, at: usize) -> bool {
        self.parse(rule, at..self.code.len()).is_ok()
    }

    /// The first place at or after `at` that is not blank.
    pub(super) fn skip_blanks(&self, at: usize) -> usize {
        self.code.len() - self.code[at..].trim_start().len()
    }

    /// The word at `at`, which may be empty.
    pub(super) fn word_at(&self, at: usize) -> &str {
        let rest = &self.code[at..];
        let in_word = |it: char| it.is_ascii_alphanumeric() || it == '-' || it == '_';
        &rest[..rest.find(|it| !in_word(it)).unwrap_or(rest.len())]
    }
}

/// Makes the marks of `text` plain outside its comments and strings. Gives `None` if brackets nest
/// too deep to parse.
pub(super) fn scan(
    text: &mut String,
    file: FileId,
    diagnostics: &mut Diagnostics,
) -> Option<Scanned> {
    let mut scanned =
        Scanned { file, code: String::with_capacity(text.len()), comments: Vec::new() };
    let mut shown = String::with_capacity(text.len());
    let (mut rest, mut depth, mut too_deep) = (text.as_str(), 0_usize, None);
    while let Some(first) = rest.chars().next() {
        let at = shown.len();
        if let Some(len) = comment_len(rest, &scanned.code) {
            let comment;
            (comment, rest) = rest.split_at(len);
            shown += comment;
            scanned.code.extend(comment.bytes().map(|it| if it == b'\n' { '\n' } else { ' ' }));
            scanned.comments.push(Comment { place: at..at + len, text: comment.to_owned() });
            continue;
        }
        rest = &rest[first.len_utf8()..];
        let plain = plain_punctuation(first).unwrap_or(first);
        match plain {
            '…' => shown += "...",
            _ => shown.push(plain),
        }
        if plain != first && diagnostics.has_room() {
            let message = format!("`{first}` is read as `{plain}`");
            diagnostics.push(TYPOGRAPHIC_MARK.warning(Span::new(file, at..at + 1), message));
        }
        match plain {
            '"' => {
                let closers: &[char] = if first == '"' { &['"'] } else { &['"', '“', '”'] };
                if let Some((string, after)) = rest.split_once(closers) {
                    shown.extend([string, "\""]);
                    rest = after;
                }
            }
            '{' | '(' | '[' => depth += 1,
            '}' | ')' | ']' => depth = depth.saturating_sub(1),
            // No bracket spans definitions, so a missing one costs nothing further on.
            '=' if shown.ends_with("::=") => depth = 0,
            _ => {}
        }
        if depth > MAX_NESTING {
            too_deep.get_or_insert(at);
        }
        scanned.code += &shown[at..];
    }
    *text = shown;
    let Some(at) = too_deep else { return Some(scanned) };
    let message = format!("brackets nest deeper than the limit of {MAX_NESTING}");
    diagnostics.push(Code::LIMIT.error(Span::new(file, at..at + 1), message));
    None
}

/// The length of the comment that `text` starts with (X.680 12.6). `code` is what came before.
pub(crate) fn comment_len(text: &str, code: &str) -> Option<usize> {
    if text.starts_with("/*") {
        return Some(block_comment_len(text.as_bytes()));
    }
    // Word processors turn `--` into one long dash.
    let is_long_dash = || {
        let after = text.strip_prefix(['—', '–'])?;
        let stands_alone = code.is_empty() || code.ends_with([' ', '\t', '\n', ',']);
        (stands_alone && !after.trim_start_matches(' ').starts_with(char::is_numeric))
            .then_some(after)
    };
    let opened = text.strip_prefix("--").or_else(is_long_dash)?;
    let ends = |(at, octet)| octet == b'\n' || (octet == b'-' && opened[at..].starts_with("--"));
    let end = &opened[opened.bytes().enumerate().position(ends).unwrap_or(opened.len())..];
    let after = end.strip_prefix("--").unwrap_or(end);
    // A ruler of dashes may have any length.
    let is_line_end = |rest: &&str| rest.trim_start_matches([' ', '\t']).starts_with('\n');
    let after = after.strip_prefix('-').filter(is_line_end).unwrap_or(after);
    Some(text.len() - after.len())
}

fn block_comment_len(text: &[u8]) -> usize {
    let (mut at, mut depth) = (0, 0);
    while at < text.len() {
        match &text[at..] {
            [b'/', b'*', ..] => (at, depth) = (at + 2, depth + 1),
            [b'*', b'/', ..] if depth == 1 => return at + 2,
            [b'*', b'/', ..] => (at, depth) = (at + 2, depth - 1),
            _ => at += 1,
        }
    }
    at
}
