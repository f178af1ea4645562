//! The data of a state table.

use core::fmt;

use super::{Machine, Symbol};
use crate::timer;

/// All that a spec says about one machine.
#[doc(hidden)]
#[derive(Debug)]
pub struct Table<M: Machine> {
    /// The machine's name in its spec.
    pub name: &'static str,
    /// One for each state, in the order of [`Symbol::ALL`].
    pub states: &'static [StateRows<M>],
    /// The groups of states. Their exits run in this order, their entries in the reverse.
    pub groups: &'static [Group<M>],
    /// One for each timer, in the order of [`Symbol::ALL`].
    pub timers: &'static [TimerChoice<M>],
    /// Every row, as it is written.
    pub rows: &'static [Row<M>],
}

/// What applies in one state.
#[doc(hidden)]
#[derive(Debug)]
pub struct StateRows<M: Machine> {
    /// Done on entering it.
    pub entry: &'static [Step<M>],
    /// Done on leaving it.
    pub exit: &'static [Step<M>],
    /// Places in [`Table::rows`], in the order they are tried.
    pub rows: &'static [usize],
}

/// States that share rows, an entry and an exit.
#[doc(hidden)]
#[derive(Debug)]
pub struct Group<M: Machine> {
    /// Its name in the spec.
    pub name: &'static str,
    /// Its members.
    pub states: &'static [M::State],
    /// Done on moving to a member from outside.
    pub entry: &'static [Step<M>],
    /// Done on moving from a member to outside.
    pub exit: &'static [Step<M>],
}

/// Which declared timer gives a machine's timer its value.
#[doc(hidden)]
#[derive(Debug)]
pub struct TimerChoice<M: Machine> {
    /// The first whose conditions hold applies.
    pub cases: &'static [(&'static [Condition<M::Guard>], &'static timer::Spec)],
    /// Applies if no case does.
    pub otherwise: &'static timer::Spec,
}

/// One line of a state table.
#[doc(hidden)]
#[derive(Debug)]
pub struct Row<M: Machine> {
    /// Any of these selects it.
    pub triggers: &'static [Trigger<M>],
    /// All of these must hold.
    pub conditions: &'static [Condition<M::Guard>],
    /// What it does, between the exits and the entries.
    pub steps: &'static [Step<M>],
    /// The next state; `None` stays put.
    pub target: Option<M::State>,
    /// Where it comes from.
    pub citation: Citation,
}

/// What makes a machine move.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Trigger<M: Machine> {
    /// A message was received, or something happened locally.
    Event(M::Event),
    /// The joined machine said this.
    Word(M::Word),
    /// The timer ran out.
    Expiry(M::Timer),
}

impl<M: Machine> Trigger<M> {
    /// How the spec spells it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Event(event) => event.name(),
            Self::Word(word) => word.name(),
            Self::Expiry(timer) => timer.name(),
        }
    }
}

/// The answer that a row wants from a guard.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Condition<Guard> {
    /// The guard holds.
    If(Guard),
    /// The guard does not hold.
    Unless(Guard),
}

/// One thing that a transition does. It is exhaustive, as no step may be passed over.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Step<M: Machine> {
    /// Start the timer, afresh if it is running.
    Start(M::Timer),
    /// Stop the timer, if it is running.
    Stop(M::Timer),
    /// Send the message.
    Send(M::Message),
    /// Say the word to the joined machine.
    Tell(M::Word),
    /// Perform the action.
    Do(M::Action),
}

/// The source of a row or timer. A part that the spec does not give is empty.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Citation {
    /// The standard.
    pub standard: &'static str,
    /// Its clause or table.
    pub clause: &'static str,
    /// Why no source confirms it.
    pub assumed: &'static str,
}

impl Citation {
    /// Cites nothing.
    pub const NONE: Self = Self::new("", "");

    /// Cites a clause.
    #[doc(hidden)]
    pub const fn new(standard: &'static str, clause: &'static str) -> Self {
        Self { standard, clause, assumed: "" }
    }

    /// Marks it as an assumption.
    #[doc(hidden)]
    pub const fn assuming(self, why: &'static str) -> Self {
        Self { assumed: why, ..self }
    }
}

impl fmt::Display for Citation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let label = if self.clause.starts_with("Table") { "" } else { "clause " };
        let assumed = if self.assumed.is_empty() { "" } else { "assumed" };
        let parts = [("", self.standard), (label, self.clause), ("", assumed)];
        let mut separator = "";
        for (label, part) in parts.into_iter().filter(|(_, part)| !part.is_empty()) {
            write!(f, "{separator}{label}{part}")?;
            separator = ", ";
        }
        Ok(())
    }
}
