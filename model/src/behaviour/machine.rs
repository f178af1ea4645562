//! A state table with every name resolved. Numbers are places in the machine's lists.

use super::strict::Strict;
use super::timer::TimerId;
use super::{Docs, ItemPath, Model, Symbols};
use crate::source::Span;
use crate::syntax::Notes;

/// The first state. An instance starts and ends there.
pub const IDLE: usize = 0;

pub struct Machine {
    pub path: ItemPath,
    pub docs: Docs,
    /// A place in [`Model::vocabularies`].
    pub vocabulary: Option<usize>,
    /// A place in [`Model::legs`].
    pub leg: Option<usize>,
    /// `None` for a machine that is not strict, or in whose names a fault has been reported.
    pub strict: Option<Strict>,
    pub names: Kinds<Symbols>,
    /// The enum for each kind of name, if there are any of it.
    pub enums: Kinds<Option<ItemPath>>,
    /// In the order of `names.states`.
    pub states: Vec<State>,
    pub groups: Vec<Group>,
    /// In the order of `names.timers`.
    pub timers: Vec<TimerChoice>,
    /// The states' own, then the groups', then those for every state.
    pub rows: Vec<Row>,
    /// What was left out because a name in it was faulty.
    pub(super) gaps: Gaps,
}

/// One thing for each kind of name that a machine has.
#[derive(Default)]
pub struct Kinds<T> {
    pub states: T,
    pub events: T,
    pub timers: T,
    pub guards: T,
    pub actions: T,
    pub messages: T,
}

/// A proof that would rest on a missing part is not tried.
#[derive(Clone, Copy, Default)]
pub(super) struct Gaps {
    pub(super) in_states: bool,
    pub(super) in_timers: bool,
}

pub struct State {
    pub span: Span,
    pub entry: Vec<Step>,
    pub exit: Vec<Step>,
    /// In the order they are tried.
    pub rows: Vec<usize>,
}

pub struct Group {
    pub docs: Docs,
    pub states: Vec<usize>,
    pub entry: Vec<Step>,
    pub exit: Vec<Step>,
}

pub struct TimerChoice {
    pub cases: Vec<(Vec<Condition>, TimerId)>,
    pub otherwise: TimerId,
}

pub struct Row {
    pub notes: Notes,
    pub span: Span,
    pub owner: Owner,
    pub triggers: Vec<Trigger>,
    pub conditions: Vec<Condition>,
    pub steps: Vec<Step>,
    /// `None` stays put.
    pub target: Option<usize>,
}

/// Where a row is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Owner {
    State(usize),
    Group(usize),
    Machine,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Trigger {
    Event(usize),
    Word(usize),
    Expiry(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Condition {
    pub guard: usize,
    pub holds: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    Start(usize),
    Stop(usize),
    Send(usize),
    Tell(usize),
    Do(usize),
}

impl Machine {
    /// All that is done on taking `row` in the state `from`, in the order of the executor.
    pub(super) fn steps(&self, from: usize, row: usize) -> impl Iterator<Item = &Step> {
        let (row, groups) = (&self.rows[row], self.groups.iter());
        let to = row.target.unwrap_or(from);
        let crossed = |inside: usize, outside: usize| {
            let has = |group: &Group, state| group.states.binary_search(&state).is_ok();
            groups.clone().filter(move |group| has(group, inside) && !has(group, outside))
        };
        (row.target.map(|_| &self.states[from].exit).into_iter())
            .chain(crossed(from, to).map(|group| &group.exit))
            .chain([&row.steps])
            .chain(crossed(to, from).rev().map(|group| &group.entry))
            .chain(row.target.map(|_| &self.states[to].entry))
            .flatten()
    }

    pub fn spell_trigger<'m>(&'m self, model: &'m Model, trigger: Trigger) -> &'m str {
        match trigger {
            Trigger::Event(event) => self.names.events.spelling(event),
            Trigger::Word(word) => self.spell_word(model, word),
            Trigger::Expiry(timer) => self.names.timers.spelling(timer),
        }
    }

    pub fn spell_conditions(&self, conditions: &[Condition]) -> String {
        let spell = |it: &Condition| {
            format!(
                "{}{}",
                if it.holds { "" } else { "not " },
                self.names.guards.spelling(it.guard)
            )
        };
        conditions.iter().map(spell).collect::<Vec<_>>().join(" and ")
    }

    pub fn spell_step(&self, model: &Model, step: Step) -> String {
        match step {
            Step::Start(timer) => format!("start {}", self.names.timers.spelling(timer)),
            Step::Stop(timer) => format!("stop {}", self.names.timers.spelling(timer)),
            Step::Send(message) => format!("send {}", self.names.messages.spelling(message)),
            Step::Tell(word) => format!("tell {}", self.spell_word(model, word)),
            Step::Do(action) => self.names.actions.spelling(action).to_owned(),
        }
    }

    fn spell_word<'m>(&self, model: &'m Model, word: usize) -> &'m str {
        self.vocabulary.map_or("", |it| model.vocabularies[it].words.spelling(word))
    }
}
