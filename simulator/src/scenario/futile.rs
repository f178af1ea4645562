//! Finds the lines of `never` that cannot fail, whatever happens.

use std::collections::BTreeMap;
use std::time::Duration;

use super::expectation::{Expectation, Subject};
use super::pattern::bare;
use crate::error::{Fault, Span};
use crate::link::Framing;
use crate::network::Network;
use crate::vocabulary;

/// Each costs a search for the nearest word.
const MAX_WARNINGS: usize = 20;

/// Says why, for each of the first such lines.
pub(super) fn find(never: &[Expectation], network: &Network, until: Duration) -> Vec<Fault> {
    let mut judge = Judge { network, until, vocabularies: BTreeMap::new() };
    never.iter().filter_map(|line| judge.check(line).err()).take(MAX_WARNINGS).collect()
}

/// Where words are looked for.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Source {
    Messages(Framing),
    Fields(Framing),
    Notes(usize),
}

struct Judge<'n> {
    network: &'n Network,
    until: Duration,
    /// Each word under its lower case.
    vocabularies: BTreeMap<Source, BTreeMap<String, &'n str>>,
}

impl Judge<'_> {
    fn check(&mut self, line: &Expectation) -> Result<(), Fault> {
        let futile = |reason| Fault::new(&line.span, format!("this cannot happen, since {reason}"));
        if line.window.start() > self.until {
            return Err(futile(format!("the run ends at {:?}", self.until)));
        }
        let source = match line.subject {
            Subject::Note(node) => Source::Notes(node),
            Subject::Message { from, to } => {
                let mut links = self.network.links.iter();
                let link = links.find(|link| link.way(from, to).is_some());
                let link = link.ok_or_else(|| futile("no link carries such a message".into()))?;
                Source::Messages(link.kind.framing)
            }
        };
        let has = |wanted: &&str| {
            line.words.iter().any(|word| bare(&word.text).eq_ignore_ascii_case(wanted))
        };
        if matches!(source, Source::Notes(_)) && vocabulary::OF_ERRORS.iter().any(has) {
            return Ok(());
        }
        for word in &line.words {
            let text = bare(&word.text);
            // An IUP address may have digits above 9.
            let is_number = text.starts_with(|first: char| first.is_ascii_digit())
                && text.chars().all(|character| character.is_ascii_hexdigit() || character == '.');
            if !is_number {
                self.check_word(source, text, &word.span)?;
            }
        }
        let Source::Messages(framing) = source else { return Ok(()) };
        for field in &line.fields {
            for key in &field.path {
                self.check_word(Source::Fields(framing), key, &field.span)?;
            }
        }
        Ok(())
    }

    fn check_word(&mut self, source: Source, word: &str, span: &Span) -> Result<(), Fault> {
        let known = self.vocabularies.entry(source).or_insert_with(|| {
            let words = match source {
                Source::Messages(framing) => vocabulary::of_messages(framing),
                Source::Fields(framing) => vocabulary::of_fields(framing),
                Source::Notes(node) => self.network.nodes[node].note_words(),
            };
            words.into_iter().map(|word| (word.to_ascii_lowercase(), word)).collect()
        });
        if known.contains_key(&word.to_ascii_lowercase()) {
            return Ok(());
        }
        let holder = match source {
            Source::Messages(_) => "no message on this link has the word",
            Source::Fields(_) => "no message on this link has the field",
            Source::Notes(_) => "no note of this node has the word",
        };
        let fault = Fault::new(span, format!("this cannot happen, since {holder} `{word}`"));
        Err(fault.suggest(word, known.values().copied()))
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;
    use std::fs;

    use super::*;
    use crate::Scenario;
    use crate::run::What;
    use crate::scenario::field::Values;
    use crate::scenario::pattern::Pattern;
    use crate::scenario::table::Text;

    /// The vocabularies are kept by hand, so every line and field of every scenario is tried.
    #[test]
    fn whatever_has_happened_can_happen() {
        let files = fs::read_dir("tests/cases").unwrap();
        let files: Vec<_> =
            files.map(|file| fs::read_to_string(file.unwrap().path()).unwrap()).collect();
        let cases = files.iter().flat_map(|file| file.split("# ---"));
        let (mut seen, mut refused) = (BTreeSet::new(), BTreeSet::new());
        let mut keys = BTreeSet::new();
        for text in Scenario::built_in().map(|(_, text)| text).chain(cases) {
            let run = Scenario::parse("case", text).unwrap().run();
            let mut lines = Vec::new();
            for entry in &run.entries {
                for line in run
                    .lines(entry)
                    .into_iter()
                    .filter(|line| seen.insert(line.replace(char::is_numeric, "")))
                {
                    if let What::Frame { frame, .. } = &entry.what {
                        let framing = run.links[frame.link.0].kind.framing;
                        let paths = Values::of(framing, &frame.octets).0.into_iter();
                        keys.extend(paths.flat_map(|(path, _)| path).map(|key| (framing, key)));
                    }
                    lines.push(Text { text: line, span: 0..0 });
                }
            }
            if lines.is_empty() {
                continue;
            }
            let network = &Scenario::parse("case", text).unwrap().plan.world.network;
            let mut judge = Judge { network, until: Duration::ZERO, vocabularies: BTreeMap::new() };
            for line in lines {
                let never = Expectation::parse(&line, &network.names, Pattern::loose);
                refused.extend(judge.check(&never.unwrap()).err().map(|_| line.text));
            }
        }
        let fields = [Framing::Lapd, Framing::Mtp3].map(vocabulary::of_fields);
        keys.retain(|(framing, key)| !fields[*framing as usize].contains(&key.as_str()));
        assert!(refused.is_empty() && keys.is_empty(), "{refused:#?} {keys:?}");
    }
}
