//! Which comments belong to an item, and the notes in them.
//!
//! A comment line may be `@6.3` or `@"Q.932" 8.2`, `standard "Q.932"`, `assumed "why"` or
//! `example "02 01 05"`, as in a `.spec` file. Other lines are prose.

use super::scan::{Comment, Scanned};
use crate::syntax::{Notes, hex_octets};

impl Scanned {
    /// The comments on the lines just above `at`, unless they trail the definition before.
    pub(super) fn notes_above(&self, at: usize) -> Notes {
        let end = self.comments.partition_point(|it| it.place.start < at);
        let (mut start, mut next) = (end, at);
        let line_breaks = |from: usize, to: usize| {
            let mut between = self.code[from..to].bytes().rev();
            between.try_fold(0, |count, it| {
                it.is_ascii_whitespace().then_some(count + usize::from(it == b'\n'))
            })
        };
        while let Some(comment) = self.comments[..start].last() {
            if line_breaks(comment.place.end, next).is_none_or(|count| count > 1) {
                break;
            }
            (start, next) = (start - 1, comment.place.start);
        }
        let code_before = self.code[..next].trim_end();
        let stands_apart = code_before.is_empty()
            || code_before.ends_with("BEGIN")
            || line_breaks(code_before.len(), next).is_some_and(|count| count > 1);
        notes(if stands_apart { &self.comments[start..end] } else { &[] })
    }

    /// The comment that follows `at` on its line, with at most a comma or brace between.
    pub(super) fn notes_after(&self, at: usize) -> Notes {
        let following = &self.comments[self.comments.partition_point(|it| it.place.start < at)..];
        let is_beside = |it: &&Comment| {
            self.code[at..it.place.start].bytes().all(|it| matches!(it, b' ' | b'\t' | b',' | b'}'))
        };
        notes(&following[..following.iter().take_while(is_beside).count()])
    }
}

fn notes(comments: &[Comment]) -> Notes {
    let mut notes = Notes::default();
    for line in comments.iter().flat_map(|comment| comment.text.lines()) {
        let line = line.trim();
        let line = line.strip_prefix("/*").unwrap_or(line.trim_matches(['-', '—', '–']));
        let line = line.strip_suffix("*/").unwrap_or(line).trim();
        let quoted = |keyword| line.strip_prefix(keyword)?.strip_prefix(" \"")?.strip_suffix('"');
        if let Some(standard) = quoted("standard") {
            notes.standard = Some(standard.to_owned());
        } else if let Some(why) = quoted("assumed") {
            notes.assumed = Some(why.to_owned());
        } else if let Some(octets) = quoted("example").and_then(hex_octets) {
            notes.examples.push(octets);
        } else if let Some((standard, clause)) = citation(line) {
            notes.standard = standard.map(str::to_owned).or(notes.standard);
            notes.clause = Some(clause.to_owned());
        } else {
            notes.comment.push(line.to_owned());
        }
    }
    notes
}

fn citation(line: &str) -> Option<(Option<&str>, &str)> {
    let cited = line.strip_prefix('@')?;
    let (standard, clause) = match cited.strip_prefix('"') {
        Some(quoted) => quoted.split_once('"').map(|(name, rest)| (Some(name), rest.trim()))?,
        None => (None, cited),
    };
    let in_number = |it: char| it.is_ascii_alphanumeric() || it == '.' || it == '-';
    (!clause.is_empty() && clause.chars().all(in_number)).then_some((standard, clause))
}
