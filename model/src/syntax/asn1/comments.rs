//! Which comments belong to an item, and the notes in them.
//!
//! A comment line may be `@6.3` or `@"Q.932" 8.2`, `standard "Q.932"`, `assumed "why"` or
//! `example "02 01 05"`, as in a `.spec` file, or `holds "tbcd digits"`. Other lines are prose.

use std::ops::Range;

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

    /// Whether the first comment after `at`, before any more code, is the word "optional".
    /// 3GPP TS 29.002 17.1 marks so the arguments, results and parameters that may be left out.
    pub(super) fn says_optional(&self, at: usize) -> bool {
        let next =
            self.comments.get(self.comments.partition_point(|comment| comment.place.start < at));
        next.filter(|comment| comment.place.start < self.skip_blanks(at)).is_some_and(|comment| {
            let words =
                comment.text.trim_matches(['-', '—', '–', '/', '*', ' ', '\t']).to_lowercase();
            let after = words.strip_prefix("optional").map(str::trim_start);
            after.is_some_and(|after| !after.starts_with(char::is_alphanumeric))
        })
    }

    /// What each `holds` note in `range` says.
    pub(super) fn held_in(&self, range: Range<usize>) -> Vec<String> {
        let from = |at| self.comments.partition_point(|comment| comment.place.start < at);
        let comments = self.comments[from(range.start)..from(range.end)].chunks(1);
        comments
            .filter(|one| one[0].text.contains("holds \""))
            .filter_map(|one| notes(one).holds)
            .collect()
    }

    /// Each stretch from a `--` that ends a comment to the end of its line, if a word follows it.
    pub(super) fn after_comments(&self) -> Vec<Range<usize>> {
        let stretch = |(at, comment): (usize, &Comment)| {
            let end = self.comments.get(at + 1).map_or(self.code.len(), |next| next.place.start);
            let rest = self.code[comment.place.end..end].split('\n').next()?;
            let is_closed = comment.text.len() > 3 && comment.text.ends_with("--");
            (is_closed && rest.contains(char::is_alphabetic))
                .then(|| comment.place.end..comment.place.end + rest.len())
        };
        self.comments.iter().enumerate().filter_map(stretch).collect()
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
        } else if let Some(held) = quoted("holds") {
            notes.holds = Some(held.to_owned());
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
