//! Vocabularies, and the tables that pair two legs.

use std::collections::{BTreeSet, HashMap};

use super::leg::Leg;
use super::lookup::{self, Directory, Entry, all_distinct, undefined};
use super::proof::NO_OUTCOME;
use super::{Context, Docs, ItemPath, Model, ModuleId, Symbols, Vocabulary, asn1, claim};
use crate::diagnostic::Code;
use crate::names::Case;
use crate::source::Span;
use crate::syntax::spec::behaviour::{Signal, interworking as syntax};
use crate::syntax::{Name, Notes};

/// An interworking table pairs things that cannot stand for each other, or one word or field twice;
/// or the field rows of a leg do not fit its signals.
pub(super) const BAD_PAIRING: Code = Code("bad-pairing");

pub struct Interworking {
    pub path: ItemPath,
    pub docs: Docs,
    /// Places in [`Model::legs`], left then right. So is every other pair here.
    pub legs: [usize; 2],
    pub words: usize,
    pub details: Option<usize>,
    pub rows: Vec<Pairing>,
}

pub struct Pairing {
    pub notes: Notes,
    pub is_forward: bool,
    pub words: [usize; 2],
    /// As they are spelled, with ` | ` between alternatives.
    pub signals: [String; 2],
    pub conversions: Vec<[String; 2]>,
    /// What the conversions carry; `None` if the row lists none, and so passes on everything.
    pub details: Option<BTreeSet<usize>>,
}

impl Pairing {
    /// Reorders a left and a right thing into the one that speaks and the one that hears.
    pub fn in_order<'t, T>(&self, [left, right]: &'t [T; 2]) -> [&'t T; 2] {
        if self.is_forward { [left, right] } else { [right, left] }
    }
}

pub(super) fn vocabularies(context: &mut Context, directory: &Directory) -> Vec<Vocabulary> {
    let vocabulary = |entry: &Entry<syntax::Vocabulary>| {
        all_distinct("word", entry.syntax.words.iter().map(|it| &it.0), context.diagnostics);
        let mut words = Symbols::default();
        for (name, notes) in &entry.syntax.words {
            words.add(Docs::new(&name.text, notes));
        }
        let path = claim(context, entry.module, Case::Camel, &entry.name.text);
        let docs = Docs::new(&entry.name.text, &entry.item.notes).quoting(entry.item.span);
        Vocabulary { path, docs, words }
    };
    directory.vocabularies.entries.iter().map(vocabulary).collect()
}

pub(super) fn tables(
    context: &mut Context,
    directory: &Directory,
    model: &Model,
    asn1: &asn1::Model,
) -> Vec<Interworking> {
    let mut joined = HashMap::new();
    let table = |entry: &Entry<syntax::Interworking>| {
        let Entry { module, name, item, syntax } = *entry;
        let found =
            syntax.legs.each_ref().map(|it| directory.legs.find(context, module, &it.parts));
        let places = [found[0]?, found[1]?];
        let legs @ [left, right] = places.map(|place| &model.legs[place]);
        let words = left.words?;
        let details = left.details.or(right.details);
        if words != right.words? || details != right.details.or(left.details) {
            let span = syntax.legs[0].span.to(syntax.legs[1].span);
            let message = "these legs do not have the same vocabularies";
            context.diagnostics.push(BAD_PAIRING.error(span, message));
            return None;
        }
        if left.path.is_some()
            && let Some(first) = joined.insert(places, name.span)
        {
            let fault = BAD_PAIRING.error(name.span, "another table joins these legs");
            context.diagnostics.push(fault.also(first, "this one"));
        }
        let mut pairer = Pairer { context, asn1, module, legs, spoken: HashMap::new() };
        let rows: Vec<_> = syntax.rows.iter().map(|row| pairer.row(row)).collect();
        let rows: Vec<_> = rows.into_iter().collect::<Option<_>>()?;
        every_shared_word_is_paired(name, legs, &rows, &model.vocabularies[words], context);
        let path = claim(context, module, Case::Screaming, &name.text);
        let docs = Docs::new(&name.text, &item.notes).quoting(item.span);
        Some(Interworking { path, docs, legs: places, words, details, rows })
    };
    directory.interworkings.entries.iter().filter_map(table).collect()
}

fn every_shared_word_is_paired(
    table: &Name,
    legs: [&Leg; 2],
    rows: &[Pairing],
    vocabulary: &Vocabulary,
    context: &mut Context,
) {
    let [left, right] =
        legs.map(|leg| leg.signals.iter().map(|it| it.word).collect::<BTreeSet<_>>());
    let paired: BTreeSet<_> = rows.iter().map(|row| *row.in_order(&row.words)[0]).collect();
    for &word in left.intersection(&right).filter(|word| !paired.contains(word)) {
        let word = vocabulary.words.spelling(word);
        let message = format!("both legs have a signal for `{word}`, but no row passes it on");
        context.diagnostics.push(NO_OUTCOME.error(table.span, message));
    }
}

struct Pairer<'p, 's, 'd> {
    context: &'p mut Context<'s, 'd>,
    asn1: &'p asn1::Model,
    module: ModuleId,
    legs: [&'p Leg; 2],
    /// The row for each direction and word.
    spoken: HashMap<(bool, usize), Span>,
}

impl<'p> Pairer<'p, '_, '_> {
    fn row(&mut self, row: &syntax::Pairing) -> Option<Pairing> {
        let [left, right] = [0, 1].map(|side| self.word(self.legs[side], &row.signals[side]));
        let conversions = row.conversions.iter().flatten();
        let carried: Vec<_> = conversions.clone().map(|it| self.conversion(it)).collect();
        if self.legs.iter().any(|leg| leg.path.is_some()) {
            self.no_conversion_repeats(conversions.clone());
        }
        let words = [left?, right?];
        let said = words[usize::from(!row.is_forward)];
        if let Some(first) = self.spoken.insert((row.is_forward, said), row.span) {
            let fault = BAD_PAIRING.error(row.span, "an earlier row takes this word the same way");
            self.context.diagnostics.push(fault.also(first, "this one"));
        }
        let spell = |signals: &Vec<Signal>| {
            signals.iter().map(|it| it.name().text).collect::<Vec<_>>().join(" | ")
        };
        Some(Pairing {
            notes: row.notes.clone(),
            is_forward: row.is_forward,
            words,
            signals: row.signals.each_ref().map(spell),
            conversions: conversions.map(|it| it.each_ref().map(|it| it.text.clone())).collect(),
            details: row.conversions.as_ref().map(|_| carried.into_iter().flatten().collect()),
        })
    }

    /// The one word that all of `signals` stand for.
    fn word(&mut self, leg: &Leg, signals: &[Signal]) -> Option<usize> {
        let mut words = BTreeSet::new();
        for signal in signals {
            lookup::objects(self.context, self.asn1, self.module, signal);
            let found = self.find(leg, "signal", &leg.signals, |it| &it.docs, &signal.name());
            words.insert(found.map(|it| it.word));
        }
        if words.iter().flatten().count() > 1 {
            let span = signals.first()?.span.to(signals.last()?.span);
            let message = "these signals do not stand for the same word";
            self.context.diagnostics.push(BAD_PAIRING.error(span, message));
            return None;
        }
        words.pop_first()?
    }

    fn no_conversion_repeats<'c>(&mut self, conversions: impl Iterator<Item = &'c [Name; 2]>) {
        let mut seen = HashMap::new();
        for [left, right] in conversions {
            let span = left.span.to(right.span);
            if let Some(first) = seen.insert([&left.text, &right.text], span) {
                let fault = BAD_PAIRING.error(span, "an earlier row joins these fields");
                self.context.diagnostics.push(fault.also(first, "this one"));
            }
        }
    }

    /// The details that both fields hold.
    fn conversion(&mut self, names: &[Name; 2]) -> BTreeSet<usize> {
        let fields = [0, 1].map(|side| {
            let leg: &'p Leg = self.legs[side];
            self.find(leg, "field", &leg.fields, |it| &it.docs, &names[side])
        });
        let [Some(left), Some(right)] = fields else { return BTreeSet::new() };
        let shared = &left.details & &right.details;
        if shared.is_empty() {
            let span = names[0].span.to(names[1].span);
            let message = "these fields hold no detail in common";
            self.context.diagnostics.push(BAD_PAIRING.error(span, message));
        }
        shared
    }

    fn find<'l, T>(
        &mut self,
        leg: &Leg,
        noun: &str,
        among: &'l [T],
        docs: fn(&T) -> &Docs,
        name: &Name,
    ) -> Option<&'l T> {
        let found = among.iter().find(|it| docs(it).spelling == name.text);
        if found.is_none() {
            let noun = format!("{noun} of the leg `{}`", leg.docs.spelling);
            let known = among.iter().map(|it| &docs(it).spelling);
            let fault = undefined(&noun, name, known, self.context.diagnostics);
            self.context.diagnostics.push(fault);
        }
        found
    }
}
