//! A state table with every name resolved. Numbers are places in the machine's lists.

use super::timer::TimerId;
use super::{Docs, ItemPath, Model, Symbols};
use crate::source::Span;
use crate::syntax::Notes;

/// The first state. An instance starts and ends there.
pub(crate) const IDLE: usize = 0;

pub(crate) struct Machine {
    pub(crate) path: ItemPath,
    pub(crate) docs: Docs,
    /// A place in [`Model::vocabularies`].
    pub(crate) vocabulary: Option<usize>,
    pub(crate) names: Kinds<Symbols>,
    /// The enum for each kind of name, if there are any of it.
    pub(crate) enums: Kinds<Option<ItemPath>>,
    /// In the order of `names.states`.
    pub(crate) states: Vec<State>,
    pub(crate) groups: Vec<Group>,
    /// In the order of `names.timers`.
    pub(crate) timers: Vec<TimerChoice>,
    /// The states' own, then the groups', then those for every state.
    pub(crate) rows: Vec<Row>,
    /// What was left out because a name in it was faulty.
    pub(super) gaps: Gaps,
}

/// One thing for each kind of name that a machine has.
#[derive(Default)]
pub(crate) struct Kinds<T> {
    pub(crate) states: T,
    pub(crate) events: T,
    pub(crate) timers: T,
    pub(crate) guards: T,
    pub(crate) actions: T,
    pub(crate) messages: T,
}

/// A proof that would rest on a missing part is not tried.
#[derive(Clone, Copy, Default)]
pub(super) struct Gaps {
    pub(super) in_states: bool,
    pub(super) in_timers: bool,
}

pub(crate) struct State {
    pub(crate) span: Span,
    pub(crate) entry: Vec<Step>,
    pub(crate) exit: Vec<Step>,
    /// In the order they are tried.
    pub(crate) rows: Vec<usize>,
}

pub(crate) struct Group {
    pub(crate) docs: Docs,
    pub(crate) states: Vec<usize>,
    pub(crate) entry: Vec<Step>,
    pub(crate) exit: Vec<Step>,
}

pub(crate) struct TimerChoice {
    pub(crate) cases: Vec<(Vec<Condition>, TimerId)>,
    pub(crate) otherwise: TimerId,
}

pub(crate) struct Row {
    pub(crate) notes: Notes,
    pub(crate) span: Span,
    pub(crate) owner: Owner,
    pub(crate) triggers: Vec<Trigger>,
    pub(crate) conditions: Vec<Condition>,
    pub(crate) steps: Vec<Step>,
    /// `None` stays put.
    pub(crate) target: Option<usize>,
}

/// Where a row is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Owner {
    State(usize),
    Group(usize),
    Machine,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Trigger {
    Event(usize),
    Word(usize),
    Expiry(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Condition {
    pub(crate) guard: usize,
    pub(crate) holds: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Step {
    Start(usize),
    Stop(usize),
    Send(usize),
    Tell(usize),
    Do(usize),
}

impl Machine {
    pub(crate) fn spell_trigger<'m>(&'m self, model: &'m Model, trigger: Trigger) -> &'m str {
        match trigger {
            Trigger::Event(event) => self.names.events.spelling(event),
            Trigger::Word(word) => self.spell_word(model, word),
            Trigger::Expiry(timer) => self.names.timers.spelling(timer),
        }
    }

    pub(crate) fn spell_conditions(&self, conditions: &[Condition]) -> String {
        let spell = |it: &Condition| {
            format!(
                "{}{}",
                if it.holds { "" } else { "not " },
                self.names.guards.spelling(it.guard)
            )
        };
        conditions.iter().map(spell).collect::<Vec<_>>().join(" and ")
    }

    pub(crate) fn spell_step(&self, model: &Model, step: Step) -> String {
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
