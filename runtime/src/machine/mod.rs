//! State tables and interworking tables as data, and the executor that walks them.
//!
//! The executor decides and the caller acts: [`Machine::select`] picks the row for a trigger, and
//! [`Transition::steps`] lists what that row, and the exits and entries on its way, ask for.

mod interworking;
mod limit;
mod strict;
mod table;

use core::fmt::{self, Debug};
use core::hash::Hash;

pub use interworking::{Direction, Interworking, Leg, Pairing};
pub use limit::{Limit, LimitError};
pub use strict::{HandledBy, Input, Strict};
pub use table::{Citation, Condition, Group, Row, StateRows, Step, Table, TimerChoice, Trigger};

use crate::timer;

/// One of a table's names: a state, event, word, timer, guard, action or message.
pub trait Symbol: Copy + Eq + Hash + Debug + 'static {
    /// Every value, in the order of the spec.
    const ALL: &'static [Self];
    /// How the spec spells each of [`ALL`](Self::ALL).
    const NAMES: &'static [&'static str];

    /// Its index in [`ALL`](Self::ALL).
    fn index(self) -> usize;

    /// How the spec spells it.
    fn name(self) -> &'static str {
        Self::NAMES[self.index()]
    }

    /// The value that the spec spells `name`.
    fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|it| it.name() == name)
    }
}

/// Stands for a kind of name that a table does not use.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Nothing {}

impl Symbol for Nothing {
    const ALL: &'static [Self] = &[];
    const NAMES: &'static [&'static str] = &[];

    fn index(self) -> usize {
        match self {}
    }
}

/// A state table. An instance of it is just a [`State`](Self::State), which the caller keeps.
pub trait Machine: Copy + Eq + Hash + Debug + 'static {
    /// Where an instance stands.
    type State: Symbol;
    /// A message received, or a local fact.
    type Event: Symbol;
    /// What it says to, and hears from, the machine it is joined to.
    type Word: Symbol;
    /// A timer of one instance.
    type Timer: Symbol;
    /// A question that the caller answers.
    type Guard: Symbol;
    /// Something the caller does to its own data.
    type Action: Symbol;
    /// A message to send.
    type Message: Symbol;

    #[doc(hidden)]
    const TABLE: &'static Table<Self>;
    /// Its name in the spec.
    const NAME: &'static str = Self::TABLE.name;
    /// Where an instance starts and ends. No timer runs there.
    const IDLE: Self::State = Self::State::ALL[0];

    /// The first row for `trigger` in `state` whose conditions hold.
    ///
    /// `None` means that the state has no row for the trigger, which is thereby refused.
    fn select(
        state: Self::State,
        trigger: Trigger<Self>,
        mut holds: impl FnMut(Self::Guard) -> bool,
    ) -> Option<Transition<Self>> {
        let applies = |index: &usize| {
            let row = &Self::TABLE.rows[*index];
            row.triggers.contains(&trigger) && all_hold(row.conditions, &mut holds)
        };
        let index = Self::TABLE.states[state.index()].rows.iter().copied().find(applies)?;
        Some(Transition { from: state, trigger, index })
    }

    /// Whether `state` has a row for `trigger`. The compiler has proved that one of them is then taken.
    fn expects(state: Self::State, trigger: Trigger<Self>) -> bool {
        let mut rows = Self::TABLE.states[state.index()].rows.iter();
        rows.any(|&index| Self::TABLE.rows[index].triggers.contains(&trigger))
    }

    /// The declared timer whose value `timer` takes when it starts now.
    fn setting(
        timer: Self::Timer,
        mut holds: impl FnMut(Self::Guard) -> bool,
    ) -> &'static timer::Spec {
        let choice = &Self::TABLE.timers[timer.index()];
        let chosen = choice.cases.iter().find(|(conditions, _)| all_hold(conditions, &mut holds));
        chosen.map_or(choice.otherwise, |(_, spec)| spec)
    }
}

fn all_hold<G: Copy>(conditions: &[Condition<G>], holds: &mut impl FnMut(G) -> bool) -> bool {
    conditions.iter().all(|condition| match *condition {
        Condition::If(guard) => holds(guard),
        Condition::Unless(guard) => !holds(guard),
    })
}

/// A row, chosen for one state and trigger.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Transition<M: Machine> {
    from: M::State,
    trigger: Trigger<M>,
    index: usize,
}

impl<M: Machine> Transition<M> {
    fn row(self) -> &'static Row<M> {
        &M::TABLE.rows[self.index]
    }

    /// The state afterwards.
    pub fn target(self) -> M::State {
        self.row().target.unwrap_or(self.from)
    }

    /// What to do, in order: leave the state and its groups, follow the row, enter the new groups
    /// and the new state. A row without a target leaves and enters nothing.
    pub fn steps(self) -> impl Iterator<Item = Step<M>> {
        let (from, to) = (self.from, self.target());
        let crossed = |inside, outside| {
            let crossed =
                move |it: &&Group<M>| it.states.contains(&inside) && !it.states.contains(&outside);
            M::TABLE.groups.iter().filter(crossed)
        };
        let moved = |state: M::State| self.row().target.map(|_| &M::TABLE.states[state.index()]);
        (moved(from).map(|it| it.exit).into_iter())
            .chain(crossed(from, to).map(|it| it.exit))
            .chain([self.row().steps])
            .chain(crossed(to, from).rev().map(|it| it.entry))
            .chain(moved(to).map(|it| it.entry))
            .flatten()
            .copied()
    }

    /// The transition by its names, for a log.
    pub fn record(self) -> Record {
        Record {
            row: Some(self.index),
            to: self.target().name(),
            citation: self.row().citation,
            ..Record::refusal::<M>(self.from, self.trigger)
        }
    }
}

/// What one table did with one trigger.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Record {
    /// The machine or interworking table.
    pub table: &'static str,
    /// The index of the row among the table's; `None` if the trigger was refused.
    pub row: Option<usize>,
    /// The state before. For an interworking table, the signal on the leg that spoke.
    pub from: &'static str,
    /// The event, word or timer.
    pub trigger: &'static str,
    /// The state afterwards. For an interworking table, the signal on the other leg.
    pub to: &'static str,
    /// Where the row comes from.
    pub citation: Citation,
    /// Where the instance runs, such as a port or a line. Whoever runs the table may fill it in.
    pub place: u64,
    /// Tells the instance from the table's others at that place, likewise.
    pub instance: u64,
}

impl Record {
    /// The record of a trigger for which `state` has no row.
    pub fn refusal<M: Machine>(state: M::State, trigger: Trigger<M>) -> Self {
        let (table, from, trigger) = (M::TABLE.name, state.name(), trigger.name());
        let (row, citation) = (None, Citation::NONE);
        Self { table, row, from, trigger, to: from, citation, place: 0, instance: 0 }
    }
}

impl fmt::Display for Record {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { table, from, trigger, to, citation, .. } = self;
        match self.row {
            None => write!(f, "{table}: {from} refuses {trigger}"),
            Some(_) if *citation == Citation::NONE => {
                write!(f, "{table}: {from} on {trigger} -> {to}")
            }
            Some(_) => write!(f, "{table}: {from} on {trigger} -> {to} ({citation})"),
        }
    }
}
