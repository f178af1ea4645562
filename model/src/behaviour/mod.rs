//! Timers, signals, machines and interworking tables.

pub mod conversions;
pub mod interworking;
pub mod leg;
pub mod limit;
pub mod machine;
pub mod signals;
pub mod strict;
pub mod timer;

mod answers;
mod lookup;
mod proof;
mod resolve;
mod running;

use std::collections::HashMap;
use std::ops::Index;

use super::{Context, Docs, ItemPath, ModuleId, asn1, data};
use crate::names::{Case, Identifier, Namespace};
use crate::syntax::Notes;
use interworking::Interworking;
use leg::Leg;
use lookup::Directory;
use machine::Machine;
use timer::TimerSet;

#[derive(Default)]
pub struct Model {
    /// One for each file that declares timers.
    pub timers: Vec<TimerSet>,
    pub limits: Vec<limit::Limit>,
    pub vocabularies: Vec<Vocabulary>,
    /// A set is `None` only if a fault has been reported.
    pub signal_sets: Vec<Option<signals::Set>>,
    pub machines: Vec<Machine>,
    pub legs: Vec<Leg>,
    pub interworkings: Vec<Interworking>,
}

/// The words that joined machines say to each other, or the details that a word carries.
pub struct Vocabulary {
    pub path: ItemPath,
    pub docs: Docs,
    pub words: Symbols,
}

/// The names of one kind in one table. They become an enum.
#[derive(Default)]
pub struct Symbols {
    list: Vec<Symbol>,
    places: HashMap<String, usize>,
    names: Namespace,
}

pub struct Symbol {
    pub name: Identifier,
    pub docs: Docs,
}

impl Symbols {
    pub fn iter(&self) -> std::slice::Iter<'_, Symbol> {
        self.list.iter()
    }

    pub fn is_empty(&self) -> bool {
        self.list.is_empty()
    }

    pub fn spelling(&self, place: usize) -> &str {
        &self.list[place].docs.spelling
    }

    fn spellings(&self) -> impl Iterator<Item = &str> {
        self.iter().map(|it| it.docs.spelling.as_str())
    }

    fn find(&self, spelling: &str) -> Option<usize> {
        self.places.get(spelling).copied()
    }

    /// The place of the symbol with these `docs`, which is added if it is new.
    fn add(&mut self, docs: Docs) -> usize {
        self.find(&docs.spelling).unwrap_or_else(|| {
            self.places.insert(docs.spelling.clone(), self.list.len());
            self.list.push(Symbol { name: self.names.claim(Case::Camel, &docs.spelling), docs });
            self.list.len() - 1
        })
    }

    /// A signal that is just an operation or error is named in Rust as that `object` is.
    fn mention_signal(&mut self, spelling: &str, object: Option<&ItemPath>) -> usize {
        let is_new = self.find(spelling).is_none();
        let place = self.mention(spelling);
        if let Some(name) = object
            .filter(|_| is_new)
            .and_then(|it| self.names.try_claim(Case::Camel, it.name.as_str()))
        {
            self.list[place].name = name;
        }
        place
    }

    fn mention(&mut self, spelling: &str) -> usize {
        self.add(Docs::new(spelling, &Notes::default()))
    }
}

impl Index<usize> for Symbols {
    type Output = Symbol;

    fn index(&self, place: usize) -> &Symbol {
        &self.list[place]
    }
}

pub(super) fn build(context: &mut Context, asn1: &asn1::Model, data: &data::Model) -> Model {
    let (directory, types) = (Directory::new(context), signals::Types { asn1, data });
    let mut model = Model { timers: timer::build(context, &directory), ..Model::default() };
    model.limits = limit::build(context, &directory);
    model.vocabularies = interworking::vocabularies(context, &directory);
    model.signal_sets = signals::build(context, &directory, types, &model.vocabularies);
    model.legs = leg::build(context, &directory, types, &model);
    model.machines = resolve::machines(context, &directory, &model, types);
    model.interworkings = interworking::tables(context, &directory, &model, asn1);
    let mut are_within_limits = true;
    for machine in &model.machines {
        let is_within_limits = proof::check(machine, &model, context.diagnostics);
        if let Some(strict) = machine.strict.as_ref().filter(|_| is_within_limits) {
            answers::check(machine, strict, types, context.diagnostics);
        }
        are_within_limits &= is_within_limits;
    }
    if are_within_limits && model.machines.len() == directory.machines.entries.len() {
        leg::check_machines(context, &model);
    }
    model
}

fn claim(context: &mut Context, module: ModuleId, case: Case, spelling: &str) -> ItemPath {
    ItemPath { module, name: context.modules[module].names.claim(case, spelling) }
}
