//! The entries for timers, limits, vocabularies, legs and interworking tables.

use std::iter;

use ringback_model::behaviour::Vocabulary;
use ringback_model::behaviour::interworking::Interworking;
use ringback_model::behaviour::leg::Leg;
use ringback_model::behaviour::limit::Limit;
use ringback_model::behaviour::timer::{TimerId, TimerSet, spell};
use ringback_model::syntax::Notes;
use ringback_model::{Docs, ItemPath};

use super::author::{Author, Placed};
use super::content::{Entry, Link, Rank, Remarks, Row, Text, code, words};
use super::{machines, signals};
use crate::emit::behaviour::timer::range;

/// The kind of the entry that holds a module's timers.
pub(super) const TIMERS: &str = "timers";

pub(super) fn entries(author: Author) -> Vec<Placed> {
    let model = &author.model.behaviour;
    let top = author.model.modules[author.module].syntax.declared_name().span;
    let here = |path: &ItemPath| path.module == author.module;
    let place = |docs: &Docs| docs.excerpt.unwrap_or(top);
    let timers = model.timers.iter().filter(|it| here(&it.path));
    let limits = model.limits.iter().filter(|it| here(&it.path));
    let vocabularies = model.vocabularies.iter().filter(|it| here(&it.path));
    let machines = model.machines.iter().filter(|it| here(&it.path));
    let legs = model.legs.iter().filter(|it| it.module == author.module);
    let sets = model.signal_sets.iter().flatten().filter(|set| here(&set.path));
    let tables = model.interworkings.iter().filter(|it| here(&it.path));
    (timers.map(|it| (place(&it.names[0].docs), self::timers(author, it))))
        .chain(limits.map(|it| (place(&it.docs), limit(author, it))))
        .chain(vocabularies.map(|it| (place(&it.docs), vocabulary(author, it))))
        .chain(sets.map(|set| (place(&set.docs), signals::entry(author, set))))
        .chain(machines.map(|it| (place(&it.docs), machines::entry(author, it))))
        .chain(legs.map(|it| (place(&it.docs), leg(author, it))))
        .chain(tables.map(|it| (place(&it.docs), interworking(author, it))))
        .collect()
}

pub(super) fn timer_link(author: Author, timer: TimerId) -> Link {
    timer_in(author, &author.model.behaviour.timers[timer.set], timer.place)
}

fn timer_in(author: Author, set: &TimerSet, place: usize) -> Link {
    author.link(&set.path, "").part(set.names[place].name.as_str(), set.names.spelling(place))
}

pub(super) fn vocabulary_link(author: Author, vocabulary: usize) -> Link {
    let vocabulary = &author.model.behaviour.vocabularies[vocabulary];
    author.link(&vocabulary.path, &vocabulary.docs.spelling)
}

pub(super) fn word_link(author: Author, vocabulary: usize, word: usize) -> Link {
    let word = &author.model.behaviour.vocabularies[vocabulary].words[word];
    vocabulary_link(author, vocabulary).part(word.name.as_str(), &word.docs.spelling)
}

pub(super) fn leg_link(author: Author, leg: &Leg) -> Link {
    author.link_in(leg.module, &format!("leg-{}", leg.docs.spelling), &leg.docs.spelling)
}

/// The signal of `leg` that is spelled so, as a link if it has a definition.
fn leg_signal(author: Author, leg: &Leg, spelling: &str) -> Text {
    let own = leg.signals.iter().find(|signal| signal.docs.spelling == spelling);
    match own.and_then(|signal| signal.typed.as_ref()) {
        Some((set, signal)) => signals::text(author, Some(*set), Some(signal), spelling),
        None => code(spelling),
    }
}

fn timers(author: Author, set: &TimerSet) -> Entry {
    let mut entry = author.entry(TIMERS, &set.path, &Docs::new("Timers", &Notes::default()));
    let rows = set.timers.iter().enumerate().map(|(place, timer)| {
        let link = timer_in(author, set, place);
        let rivals =
            Text::joined(timer.longer_than.iter().map(|&it| timer_in(author, set, it)), ", ");
        let cells =
            vec![link.clone().into(), words(range(timer)), words(spell(timer.default)), rivals];
        Row::named("timer", link, cells, author.remarks(&set.names[place].docs.notes))
    });
    entry.add_table(&["Timer", "Range", "Default", "Longer than"], rows);
    entry
}

fn limit(author: Author, Limit { path, docs, min, max, default }: &Limit) -> Entry {
    let mut entry = author.entry("limit", path, docs);
    entry.add_facts([
        ("Range", words(format!("{min} to {max}"))),
        ("Default", words(default.to_string())),
    ]);
    entry
}

fn vocabulary(author: Author, vocabulary: &Vocabulary) -> Entry {
    let mut entry = author.entry("vocabulary", &vocabulary.path, &vocabulary.docs);
    let own = entry.link.clone();
    let rows = vocabulary.words.iter().map(|word| {
        let link = own.part(word.name.as_str(), &word.docs.spelling);
        Row::named("word", link, vec![code(&word.docs.spelling)], author.remarks(&word.docs.notes))
    });
    entry.add_table(&["Word"], rows);
    entry
}

fn leg(author: Author, leg: &Leg) -> Entry {
    let mut entry = author.entry_at("leg", leg_link(author, leg), &leg.docs);
    let vocabulary = |it: Option<usize>| Text::lines(it.map(|it| vocabulary_link(author, it)));
    let sets = Text::joined(leg.sets.iter().filter_map(|&set| signals::link(author, set)), ", ");
    entry.add_facts([
        ("Words", vocabulary(leg.words)),
        ("Details", vocabulary(leg.details)),
        ("Signals", sets),
    ]);
    let row = |kind, docs: &Docs, meaning| Row {
        kind: Some(kind),
        ..Row::new(
            &docs.spelling,
            vec![leg_signal(author, leg, &docs.spelling), meaning],
            author.remarks(&docs.notes),
        )
    };
    let signals = leg.signals.iter().map(|it| {
        row(
            "signal",
            &it.docs,
            Text::lines(leg.words.map(|words| word_link(author, words, it.word))),
        )
    });
    entry.add_table(&["Signal", "Word"], signals);
    let fields = leg.fields.iter().map(|field| {
        let details =
            field.details.iter().filter_map(|&it| Some(word_link(author, leg.details?, it)));
        row("field", &field.docs, Text::joined(details, ", "))
    });
    entry.add_table(&["Field", "Details"], fields);
    entry
}

fn interworking(author: Author, table: &Interworking) -> Entry {
    let mut entry = author.entry("interworking", &table.path, &table.docs);
    let legs = table.legs.map(|it| &author.model.behaviour.legs[it]);
    entry.add_facts([("Legs", Text::joined(legs.map(|it| leg_link(author, it)), " and "))]);
    let rows = table.rows.iter().flat_map(|row| {
        let arrow = if row.is_forward { "→" } else { "←" };
        let line = |[left, right]: &[String; 2], meaning, remarks| {
            let side = |leg, all: &str| {
                Text::lines(all.split(" | ").map(|one| leg_signal(author, leg, one)))
            };
            let cells = vec![side(legs[0], left), words(arrow), side(legs[1], right), meaning];
            Row::new(format!("{left} {arrow} {right}"), cells, remarks)
        };
        let [said, heard] = row.in_order(&row.words).map(|&it| word_link(author, table.words, it));
        let heard = (heard != said).then_some(heard);
        let meaning = Text::joined(iter::once(said).chain(heard), ", heard as ");
        let fields = row
            .conversions
            .iter()
            .map(|it| line(it, Text::default(), Remarks::default()).ranked(Rank::Minor));
        iter::once(line(&row.signals, meaning, author.remarks(&row.notes)))
            .chain(fields)
            .collect::<Vec<_>>()
    });
    entry.add_table(&[&legs[0].docs.spelling, "", &legs[1].docs.spelling, "Word"], rows);
    entry
}
