//! The words that a line of the ladder must have.

use super::table::Text;

/// In an exact pattern, this stands for any words or none.
const GAP: &str = "...";

/// Words that must stand in a line in this order. Case and commas do not matter.
#[derive(Clone, Debug, Default)]
pub(crate) struct Pattern {
    words: Vec<String>,
    /// The line may have other words only at a [`GAP`].
    is_exact: bool,
}

/// A word without the comma after it.
pub(crate) fn bare(word: &str) -> &str {
    word.trim_end_matches(',')
}

impl Pattern {
    /// A pattern that allows other words anywhere.
    pub(crate) fn loose(words: &[Text]) -> Self {
        let words = words.iter().map(|word| bare(&word.text).to_owned()).collect();
        Self { words, is_exact: false }
    }

    pub(crate) fn exact(words: &[Text]) -> Self {
        Self { is_exact: true, ..Self::loose(words) }
    }

    pub(crate) fn matches(&self, line: &str) -> bool {
        if self.is_exact { self.matches_exactly(line) } else { self.matches_loosely(line) }
    }

    pub(crate) fn matches_loosely(&self, line: &str) -> bool {
        let mut found = line.split_whitespace().map(bare);
        let mut wanted = self.words.iter().filter(|word| !(self.is_exact && *word == GAP));
        wanted.all(|wanted| found.any(|word| word.eq_ignore_ascii_case(wanted)))
    }

    fn matches_exactly(&self, line: &str) -> bool {
        let found: Vec<_> = line.split_whitespace().map(bare).collect();
        let mut runs = self.words.split(|word| word == GAP);
        let Some(mut rest) = after(runs.next().unwrap_or_default(), &found) else { return false };
        let Some(last) = runs.next_back() else { return rest.is_empty() };
        // The earliest place of a run leaves the most room for those that follow it.
        for run in runs {
            let mut places = (0..=rest.len()).filter_map(|start| after(run, &rest[start..]));
            let Some(remainder) = places.next() else { return false };
            rest = remainder;
        }
        rest.len()
            .checked_sub(last.len())
            .is_some_and(|start| after(last, &rest[start..]).is_some())
    }
}

/// What follows `run` in `words`, if they begin with it.
fn after<'w>(run: &[String], words: &'w [&'w str]) -> Option<&'w [&'w str]> {
    let (head, rest) = words.split_at_checked(run.len())?;
    head.iter().zip(run).all(|(word, wanted)| word.eq_ignore_ascii_case(wanted)).then_some(rest)
}
