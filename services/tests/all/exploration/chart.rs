//! A state table by its names alone, so that one search can walk any two of them.

use std::time::Duration;

use ringback_runtime::machine::{Condition, Machine, Step, Symbol, Trigger};

pub(super) type Name = &'static str;

pub(super) const IDLE: usize = 0;

pub(super) struct Chart {
    pub(super) name: Name,
    pub(super) states: &'static [Name],
    /// For each state, every way in which it may move.
    pub(super) moves: Vec<Vec<Move>>,
    pub(super) durations: Vec<Duration>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Cause {
    Event(Name),
    Word(Name),
    Expiry(u8),
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Effect {
    Start(u8),
    Stop(u8),
    /// A message or an action.
    Send(Name),
    Tell(Name),
}

#[derive(PartialEq)]
pub(super) struct Move {
    pub(super) cause: Cause,
    pub(super) effects: Vec<Effect>,
    pub(super) target: usize,
}

impl Cause {
    pub(super) fn name(self) -> Option<Name> {
        match self {
            Self::Event(name) | Self::Word(name) => Some(name),
            Self::Expiry(_) => None,
        }
    }
}

impl Chart {
    /// A guard that is not `fixed` may have either answer, each time it is asked.
    pub(super) fn of<M: Machine>(fixed: &[(Name, bool)]) -> Self {
        let duration = |timer: &M::Timer| M::setting(*timer, |_| false).default;
        Self {
            name: M::TABLE.name,
            states: M::State::NAMES,
            moves: M::State::ALL.iter().map(|state| moves::<M>(*state, fixed)).collect(),
            durations: M::Timer::ALL.iter().map(duration).collect(),
        }
    }
}

fn moves<M: Machine>(state: M::State, fixed: &[(Name, bool)]) -> Vec<Move> {
    let rows = || M::TABLE.states[state.index()].rows.iter().map(|at| &M::TABLE.rows[*at]);
    let mut moves = Vec::new();
    for &trigger in rows().flat_map(|it| it.triggers) {
        let conditions = rows().filter(|it| it.triggers.contains(&trigger));
        let mut guards: Vec<_> = (conditions.flat_map(|it| it.conditions))
            .map(|(Condition::If(guard) | Condition::Unless(guard))| guard.name())
            .collect();
        guards.sort_unstable();
        guards.dedup();
        for case in 0..1_u32 << guards.len() {
            let holds = |guard: M::Guard| match fixed.iter().find(|it| it.0 == guard.name()) {
                Some((_, answer)) => *answer,
                None => case >> guards.binary_search(&guard.name()).unwrap() & 1 == 1,
            };
            let transition = M::select(state, trigger, holds).unwrap();
            let found = Move {
                cause: match trigger {
                    Trigger::Event(it) => Cause::Event(it.name()),
                    Trigger::Word(it) => Cause::Word(it.name()),
                    Trigger::Expiry(it) => Cause::Expiry(it.index() as u8),
                },
                effects: transition.steps().map(effect).collect(),
                target: transition.target().index(),
            };
            if !moves.contains(&found) {
                moves.push(found);
            }
        }
    }
    moves
}

fn effect<M: Machine>(step: Step<M>) -> Effect {
    match step {
        Step::Start(it) => Effect::Start(it.index() as u8),
        Step::Stop(it) => Effect::Stop(it.index() as u8),
        Step::Send(it) => Effect::Send(it.name()),
        Step::Do(it) => Effect::Send(it.name()),
        Step::Tell(it) => Effect::Tell(it.name()),
    }
}
