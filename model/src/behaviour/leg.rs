//! Legs: what the words of a vocabulary are in one signalling system.

use std::collections::BTreeSet;

use super::conversions::{self, Conversions};
use super::lookup::{self, Directory, Entry, UNUSED_NAME, all_distinct, undefined};
use super::machine::{Machine, Step, Trigger};
use super::signals::{Finder, Signal, Types, Use};
use super::strict::Strict;
use super::{Model, Symbols, claim};
use crate::diagnostic::Diagnostics;
use crate::names::Case;
use crate::source::Origin;
use crate::syntax::Name;
use crate::syntax::spec::behaviour::{self as written, interworking as syntax};
use crate::{Context, Docs, ItemPath, ModuleId};

pub struct Leg {
    pub module: ModuleId,
    pub docs: Docs,
    /// The vocabularies of its words and its details; `None` for words if a name was faulty.
    pub words: Option<usize>,
    pub details: Option<usize>,
    /// Places in [`Model::signal_sets`]. Without any, its signals and fields are only names.
    pub sets: Vec<usize>,
    /// The static of a leg that has sets.
    pub path: Option<ItemPath>,
    pub signals: Vec<LegSignal>,
    pub fields: Vec<Field>,
    /// `None` unless it has sets and fields.
    pub conversions: Option<Conversions>,
}

pub struct LegSignal {
    pub docs: Docs,
    pub word: usize,
    /// Its set, and what it is there.
    pub typed: Option<(usize, Signal)>,
    pub(super) written: written::Signal,
}

pub struct Field {
    pub docs: Docs,
    pub details: BTreeSet<usize>,
}

impl LegSignal {
    /// Whether it is this `signal` of this `set`.
    pub(super) fn is(&self, set: usize, signal: &Signal) -> bool {
        self.typed.as_ref().is_some_and(|(own_set, own)| *own_set == set && own.agrees_with(signal))
    }
}

pub(super) fn build(
    context: &mut Context,
    directory: &Directory,
    types: Types,
    model: &Model,
) -> Vec<Leg> {
    let leg = |entry: &Entry<syntax::Leg>| {
        let mut leg = Leg {
            module: entry.module,
            docs: Docs::new(&entry.name.text, &entry.item.notes).quoting(entry.item.span),
            words: None,
            details: None,
            sets: Vec::new(),
            path: None,
            signals: Vec::new(),
            fields: Vec::new(),
            conversions: None,
        };
        let mut builder = Builder { context, directory, types, model, entry };
        if builder.fill(&mut leg).is_none() {
            leg.words = None;
        }
        leg
    };
    directory.legs.entries.iter().map(leg).collect()
}

struct Builder<'b, 's, 'd> {
    context: &'b mut Context<'s, 'd>,
    directory: &'b Directory<'b>,
    types: Types<'b>,
    model: &'b Model,
    entry: &'b Entry<'b, syntax::Leg>,
}

impl Builder<'_, '_, '_> {
    /// Gives `None` once a fault is reported.
    fn fill(&mut self, leg: &mut Leg) -> Option<()> {
        let Entry { module, name, syntax, .. } = *self.entry;
        let signals = || syntax.signals.iter().flat_map(|meaning| &meaning.values);
        for signal in signals() {
            lookup::objects(self.context, self.types.asn1, module, signal);
        }
        self.head(leg)?;
        let names: Vec<_> = signals().map(written::Signal::name).collect();
        all_distinct("signal", &names, self.context.diagnostics);
        all_distinct(
            "field",
            syntax.fields.iter().map(|field| &field.name),
            self.context.diagnostics,
        );
        let mut is_whole = true;
        for meaning in &syntax.signals {
            let word = self.word("word", leg.words, &meaning.name);
            for written in &meaning.values {
                let typed = if leg.sets.is_empty() {
                    Some(None)
                } else {
                    self.signal(&leg.sets, written).map(Some)
                };
                let Some((word, typed)) = word.zip(typed) else {
                    is_whole = false;
                    continue;
                };
                let docs = Docs::new(&written.name().text, &meaning.notes);
                leg.signals.push(LegSignal { docs, word, typed, written: written.clone() });
            }
        }
        for field in &syntax.fields {
            let details: Vec<_> =
                field.values.iter().map(|name| self.word("detail", leg.details, name)).collect();
            is_whole &= details.iter().all(Option::is_some);
            let details = details.into_iter().flatten().collect();
            leg.fields.push(Field { docs: Docs::new(&field.name.text, &field.notes), details });
        }
        is_whole.then_some(())?;
        if !leg.sets.is_empty() {
            leg.path = Some(claim(self.context, module, Case::Screaming, &name.text));
            if !leg.fields.is_empty() {
                leg.conversions =
                    Some(conversions::build(self.context, self.types, self.entry, leg)?);
            }
        }
        Some(())
    }

    fn head(&mut self, leg: &mut Leg) -> Option<()> {
        let Self { context, directory, model, entry, .. } = self;
        let mut vocabularies = Vec::new();
        for path in &entry.syntax.speaks {
            let is_vocabulary =
                directory.vocabularies.peek(context, entry.module, &path.parts).is_some();
            let is_set = directory.signal_sets.peek(context, entry.module, &path.parts).is_some();
            if vocabularies.len() == 2 || is_set && !is_vocabulary && !vocabularies.is_empty() {
                let set = directory.signal_sets.find(context, entry.module, &path.parts);
                leg.sets.push(set.filter(|&set| model.signal_sets[set].is_some())?);
            } else {
                vocabularies.push(directory.vocabularies.find(
                    context,
                    entry.module,
                    &path.parts,
                )?);
            }
        }
        leg.words = vocabularies.first().copied();
        leg.details = vocabularies.get(1).copied();
        Some(())
    }

    fn word(&mut self, noun: &str, vocabulary: Option<usize>, name: &Name) -> Option<usize> {
        let words = vocabulary.map(|at| &self.model.vocabularies[at].words);
        let found = words.and_then(|words| words.find(&name.text));
        if found.is_none() {
            let known = words.into_iter().flat_map(Symbols::spellings);
            self.context.diagnostics.push(undefined(noun, name, known, self.context.diagnostics));
        }
        found
    }

    fn signal(&mut self, sets: &[usize], written: &written::Signal) -> Option<(usize, Signal)> {
        let types = self.types;
        let sets = sets.iter().filter_map(|&at| Some((at, self.model.signal_sets[at].as_ref()?)));
        let Some((at, set)) = sets.clone().find(|(_, set)| set.claims(types, written)) else {
            let known = sets.flat_map(|(_, set)| set.spellings(types, written));
            let fault = undefined("signal", &written.name(), known, self.context.diagnostics);
            self.context.diagnostics.push(fault);
            return None;
        };
        let (entry, module) = (&self.directory.signal_sets.entries[at], self.entry.module);
        let mut finder = Finder { context: self.context, types, set, entry, module };
        Some((at, finder.find(written, Use::Leg)?.into_iter().next()?))
    }
}

/// Refuses a row of a leg that changes nothing, because no machine of the leg treats the signal as
/// the word. A bundled leg is not held to this, since only some of its machines may be loaded.
pub(super) fn check_machines(context: &mut Context, model: &Model) {
    for (place, leg) in model.legs.iter().enumerate() {
        let is_own = |machine: &&Machine| machine.leg == Some(place);
        let machines: Vec<_> = model.machines.iter().filter(is_own).collect();
        let strict: Option<Vec<_>> =
            machines.iter().map(|&machine| Some((machine, machine.strict.as_ref()?))).collect();
        let is_checked = context.modules[leg.module].origin == Origin::User && !machines.is_empty();
        if let Some((machines, words)) = strict.zip(leg.words).filter(|_| is_checked) {
            check_leg(leg, &model.vocabularies[words].words, &machines, context.diagnostics);
        }
    }
}

fn check_leg(
    leg: &Leg,
    words: &Symbols,
    machines: &[(&Machine, &Strict)],
    diagnostics: &mut Diagnostics,
) {
    let pairs: Vec<_> =
        machines.iter().flat_map(|(machine, strict)| pairs(machine, strict)).collect();
    for (place, own) in leg.signals.iter().enumerate() {
        let is_named = machines.iter().any(|(_, strict)| strict.leg_uses.contains(&place));
        let is_borne_out =
            pairs.iter().any(|&(word, set, signal)| word == own.word && own.is(set, signal));
        if !is_named && !is_borne_out {
            let (signal, word) = (&own.docs.spelling, words.spelling(own.word));
            let message = format!("no machine of this leg takes `{signal}` for `{word}`");
            let help = format!("a row needs `send {word}` or `on received {word}`");
            diagnostics.push(UNUSED_NAME.error(own.written.span, message).help(help));
        }
    }
}

/// Each word that a row tells on a signal, or sends a signal on, with that signal and its set.
fn pairs<'m>(machine: &Machine, strict: &'m Strict) -> Vec<(usize, usize, &'m Signal)> {
    let Some(set) = strict.set else { return Vec::new() };
    let (mut told, mut sent) = (BTreeSet::new(), BTreeSet::new());
    for (from, state) in machine.states.iter().enumerate() {
        for &row in &state.rows {
            for step in machine.steps(from, row) {
                for trigger in &machine.rows[row].triggers {
                    match (*trigger, *step) {
                        (Trigger::Event(event), Step::Tell(word)) => told.insert((word, event)),
                        (Trigger::Word(word), Step::Send(message)) => sent.insert((word, message)),
                        _ => false,
                    };
                }
            }
        }
    }
    let told = told
        .into_iter()
        .flat_map(|(word, event)| strict.received(event).map(move |signal| (word, set, signal)));
    let sent = sent
        .into_iter()
        .filter_map(|(word, message)| Some((word, set, strict.messages[message].signal()?)));
    told.chain(sent).collect()
}
