//! A leg of a request, at a port that has one machine for each user that a leg may face.

use ringback_protocols::interworking::words::{Occurrence, Word};
use ringback_runtime::driver::{Context, Expiry, Instance};
use ringback_runtime::machine::{HandledBy, Input, Strict};
use ringback_runtime::signal::{Received, Signals};
use serde::{Deserialize, Serialize};

use super::port::Side;
use crate::saved::ensure;
use crate::{Clock, LegStatus, PortId, SaveError};

/// The machine of a leg.
pub(crate) trait LegMachine: Strict<Word = Word, Event: TryFrom<Occurrence>> {}

impl<M: Strict<Word = Word, Event: TryFrom<Occurrence>>> LegMachine for M {}

/// What a leg is given, whichever machine it has.
pub(crate) enum Cause<'r, 'a, S: Signals> {
    Word(Word),
    /// It concerns only a state that has a row for it.
    Occurrence(Occurrence),
    Expiry(Expiry),
    Signal(Received<'r, 'a, S>),
}

impl<'r, 'a, S: Signals> Cause<'r, 'a, S> {
    /// `None` if it means nothing to this machine.
    pub(crate) fn input<M: LegMachine<Signals = S>>(
        self,
        machine: Instance<M>,
    ) -> Option<Input<'r, 'a, M>> {
        match self {
            Self::Word(word) => Some(Input::word(word)),
            Self::Occurrence(occurrence) => {
                Input::shared(occurrence).filter(|input| machine.expects(input.trigger))
            }
            Self::Expiry(expiry) => expiry.of().map(Input::from),
            Self::Signal(received) => machine.recognise(received),
        }
    }
}

/// A leg's machine, by the user that the leg faces.
#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(bound = "")]
pub(crate) enum Role<A: Strict, B: Strict> {
    FacingA(Instance<A>),
    FacingB(Instance<B>),
}

impl<A: LegMachine, B: LegMachine<Signals = A::Signals>> Role<A, B> {
    pub(crate) fn side(self) -> Side {
        if matches!(self, Self::FacingA(_)) { Side::A } else { Side::B }
    }

    pub(crate) fn is_idle(self) -> bool {
        match self {
            Self::FacingA(machine) => machine.is_idle(),
            Self::FacingB(machine) => machine.is_idle(),
        }
    }

    /// The side of a restored leg. One that is idle would not have been kept.
    pub(crate) fn restored_side(self) -> Result<Side, SaveError> {
        ensure(!self.is_idle()).map(|()| self.side())
    }

    pub(crate) fn status(self, port: PortId, clock: &Clock) -> LegStatus {
        match self {
            Self::FacingA(machine) => LegStatus::of(&machine, port, clock),
            Self::FacingB(machine) => LegStatus::of(&machine, port, clock),
        }
    }

    /// Takes the row for `cause`; `None` if that means nothing to the machine.
    pub(crate) fn run<C>(self, cause: Cause<A::Signals>, context: &mut C) -> Option<Self>
    where
        C: Context<A> + Context<B>,
        A: HandledBy<C>,
        B: HandledBy<C>,
    {
        Some(match self {
            Self::FacingA(machine) => Self::FacingA(machine.run(cause.input(machine)?, context)),
            Self::FacingB(machine) => Self::FacingB(machine.run(cause.input(machine)?, context)),
        })
    }
}
