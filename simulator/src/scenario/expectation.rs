//! What a scenario says must, and must never, happen.

use std::time::Duration;

use super::table::Text;
use super::words::Words;
use crate::error::{Fault, Span};
use crate::run::{Entry, Run};

/// An expected time covers what follows from it within this long.
const LEEWAY: Duration = Duration::from_secs(1);

/// Words that must stand in a line in this order, with any others between them, in any case.
#[derive(Clone, Debug, Default)]
pub(crate) struct Pattern(Vec<String>);

impl Pattern {
    pub(crate) fn new(words: Vec<Text>) -> Self {
        Self(words.into_iter().map(|it| it.text).collect())
    }

    pub(crate) fn matches(&self, line: &str) -> bool {
        let mut words = line.split_whitespace().map(|it| it.trim_end_matches(','));
        self.0
            .iter()
            .all(|wanted| words.any(|word| word.eq_ignore_ascii_case(wanted.trim_end_matches(','))))
    }
}

pub(crate) struct Expectation {
    at: Option<Duration>,
    pattern: Pattern,
    span: Span,
}

impl Expectation {
    /// `[TIME] FROM -> TO words…` or `[TIME] NODE: words…`
    pub(crate) fn parse(line: &Text, nodes: &[String]) -> Result<Self, Fault> {
        let mut words = Words::new(line);
        let at = words.optional_duration();
        let words = words.rest();
        let named = match words.as_slice() {
            [from, arrow, to, ..] if arrow.text == "->" => vec![from, to],
            [node, ..] if node.text.ends_with(':') => vec![node],
            _ => return Err(Fault::new(&line.span, "expected `FROM -> TO …` or `NODE: …`")),
        };
        for Text { text, span } in named {
            let name = text.trim_end_matches(':');
            if !nodes.iter().any(|it| it == name) {
                return Err(Fault::unknown(span, "node", name, nodes.iter().map(String::as_str)));
            }
        }
        Ok(Self { at, pattern: Pattern::new(words), span: line.span.clone() })
    }

    fn is_met_by(&self, run: &Run, entry: &Entry) -> bool {
        self.at.is_none_or(|at| (at..at + LEEWAY).contains(&entry.at))
            && run.lines(entry).iter().any(|line| self.pattern.matches(line))
    }
}

/// The first of `expected` that does not come in its turn, and each of `never` that comes.
pub(crate) fn check(run: &Run, expected: &[Expectation], never: &[Expectation]) -> Vec<Fault> {
    let mut entries = run.entries.iter();
    let missed = expected.iter().find(|it| !entries.any(|entry| it.is_met_by(run, entry)));
    let missed = missed.map(|it| {
        let fault = Fault::new(&it.span, "this did not happen");
        match run.entries.iter().find(|entry| it.is_met_by(run, entry)) {
            Some(early) => fault.help(format!("it came out of turn, at {:?}", early.at)),
            None => fault,
        }
    });
    let forbidden = never.iter().filter_map(|it| {
        let entry = run.entries.iter().find(|entry| it.is_met_by(run, entry))?;
        Some(Fault::new(&it.span, format!("this happened, at {:?}", entry.at)))
    });
    missed.into_iter().chain(forbidden).collect()
}
