//! What a scenario says must, and must never, happen.

use super::field::{Field, Values};
use super::pattern::Pattern;
use super::table::Text;
use super::window::Window;
use super::words::Words;
use crate::error::{Fault, Span};
use crate::run::{Entry, Run, What};

pub(super) struct Expectation {
    pub(super) window: Window,
    pub(super) subject: Subject,
    /// Those after the subject.
    pub(super) words: Vec<Text>,
    pattern: Pattern,
    pub(super) fields: Vec<Field>,
    pub(super) span: Span,
}

/// What an expectation is about. The numbers are those of nodes.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Subject {
    Message { from: usize, to: usize },
    Note(usize),
}

impl Expectation {
    /// `[WINDOW] FROM -> TO words… [FIELD=VALUE…]` or `[WINDOW] NODE: words…`
    pub(super) fn parse(
        line: &Text,
        nodes: &[String],
        pattern: fn(&[Text]) -> Pattern,
    ) -> Result<Self, Fault> {
        let mut words = Words::new(line);
        let window = Window::take(&mut words)?;
        let mut words = words.rest();
        let node = |Text { text, span }: &Text| {
            let name = text.trim_end_matches(':');
            let unknown = || Fault::unknown(span, "node", name, nodes.iter().map(String::as_str));
            nodes.iter().position(|known| known == name).ok_or_else(unknown)
        };
        let (subject, subject_length) = match words.as_slice() {
            [from, arrow, to, ..] if arrow.text == "->" => {
                (Subject::Message { from: node(from)?, to: node(to)? }, 3)
            }
            [name, ..] if name.text.ends_with(':') => (Subject::Note(node(name)?), 1),
            _ => return Err(Fault::new(&line.span, "expected `FROM -> TO …` or `NODE: …`")),
        };
        let is_message = matches!(subject, Subject::Message { .. });
        let fields =
            words.extract_if(subject_length.., |word| is_message && word.text.contains('='));
        let fields = fields.map(|word| Field::parse(&word)).collect::<Result<_, _>>()?;
        let pattern = pattern(&words);
        let words = words.split_off(subject_length);
        Ok(Self { window, subject, words, pattern, fields, span: line.span.clone() })
    }

    fn is_met_by(&self, run: &Run, entry: &Entry) -> bool {
        self.window.contains(entry.at) && self.describes(run, entry)
    }

    /// Whether the entry has its words and its fields, whatever the time.
    fn describes(&self, run: &Run, entry: &Entry) -> bool {
        self.has_words_of(run, entry) && self.unmet_field(run, entry).is_none()
    }

    fn has_words_of(&self, run: &Run, entry: &Entry) -> bool {
        run.lines(entry).iter().any(|line| self.pattern.matches(line))
    }

    /// The first of its fields that the entry lacks, with all that the entry has.
    fn unmet_field(&self, run: &Run, entry: &Entry) -> Option<(&Field, Values)> {
        if self.fields.is_empty() {
            return None;
        }
        let values = match &entry.what {
            What::Frame { frame, .. } => {
                Values::of(run.links[frame.link.0].kind.framing, &frame.octets)
            }
            _ => Values::default(),
        };
        self.fields.iter().find(|field| !field.holds_in(&values)).map(|field| (field, values))
    }

    /// Says what came nearest to it, since it was not met in its turn.
    fn nearest(&self, run: &Run) -> Option<String> {
        let entries = || run.entries.iter();
        let timely = || entries().filter(|entry| self.window.contains(entry.at));
        if let Some(early) = timely().find(|entry| self.describes(run, entry)) {
            return Some(format!("it came out of turn, at {:?}", early.at));
        }
        if let Some(untimely) = entries().find(|entry| self.describes(run, entry)) {
            return Some(format!("it came at another time, {:?}", untimely.at));
        }
        if let Some(entry) = timely().find(|entry| self.has_words_of(run, entry)) {
            let (field, values) = self.unmet_field(run, entry)?;
            return Some(format!("the message at {:?} has {}", entry.at, field.found_in(&values)));
        }
        timely().find_map(|entry| {
            let line =
                run.lines(entry).into_iter().find(|line| self.pattern.matches_loosely(line))?;
            Some(format!("the line at {:?} has more words: {line}", entry.at))
        })
    }
}

/// The first of `expected` that does not come in its turn, and each of `never` that comes.
pub(super) fn check(run: &Run, expected: &[Expectation], never: &[Expectation]) -> Vec<Fault> {
    let mut entries = run.entries.iter();
    let missed = expected.iter().find(|next| !entries.any(|entry| next.is_met_by(run, entry)));
    let missed = missed.map(|missed| {
        let fault = Fault::new(&missed.span, "this did not happen");
        missed.nearest(run).into_iter().fold(fault, Fault::help)
    });
    let forbidden = never.iter().filter_map(|forbidden| {
        let entry = run.entries.iter().find(|entry| forbidden.is_met_by(run, entry))?;
        Some(Fault::new(&forbidden.span, format!("this happened, at {:?}", entry.at)))
    });
    missed.into_iter().chain(forbidden).collect()
}
