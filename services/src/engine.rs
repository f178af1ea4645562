//! Runs instances of the generated machines against a clock.
//!
//! A service implements [`Procedure`] for each machine: it answers guards and carries out effects.
//! Which row is taken, and what happens to timers, is settled here from the table alone.

use std::any::TypeId;
use std::collections::VecDeque;
use std::time::Instant;

use ringback_runtime::machine::{Machine, Record, Step, Symbol, Trigger};
use ringback_runtime::timer::{Handle, Queue};

use crate::Timers;

/// How many timers one machine may have.
const MAX_TIMERS: usize = 6;

/// The data that one machine works on, for the length of one trigger.
pub(crate) trait Procedure {
    type Machine: Machine;

    fn clock(&mut self) -> &mut Clock;

    fn holds(&self, guard: <Self::Machine as Machine>::Guard) -> bool;

    fn apply(&mut self, effect: Effect<Self::Machine>);

    /// Runs a machine that has only its idle state.
    fn decide(&mut self, trigger: Trigger<Self::Machine>)
    where
        Self: Sized,
    {
        const { assert!(<Self::Machine as Machine>::TABLE.states.len() == 1) };
        Instance::new(Owner::default()).run(trigger, self);
    }
}

/// A step that is not about a timer.
pub(crate) enum Effect<M: Machine> {
    Send(M::Message),
    Tell(M::Word),
    Do(M::Action),
}

/// Leads from an expired timer back to its instance. Each service gives the numbers its own sense.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Owner {
    pub(crate) place: u64,
    pub(crate) key: u64,
}

impl Owner {
    fn sign(self, mut record: Record) -> Record {
        (record.place, record.instance) = (self.place, self.key);
        record
    }
}

/// A machine's state and running timers.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Instance<M: Machine> {
    state: M::State,
    owner: Owner,
    timers: [Option<Handle>; MAX_TIMERS],
}

impl<M: Machine> Instance<M> {
    pub(crate) fn new(owner: Owner) -> Self {
        const { assert!(M::Timer::ALL.len() <= MAX_TIMERS) };
        Self { state: M::IDLE, owner, timers: [None; MAX_TIMERS] }
    }

    pub(crate) fn state(&self) -> M::State {
        self.state
    }

    pub(crate) fn is_idle(&self) -> bool {
        self.state == M::IDLE
    }

    /// Whether the state has a row for `trigger`. A fact that is offered to every instance is no
    /// refusal by those that it does not concern.
    pub(crate) fn expects(&self, trigger: Trigger<M>) -> bool {
        M::select(self.state, trigger, |_| true).is_some()
    }

    /// Takes the row for `trigger`, and gives the instance as it is afterwards.
    pub(crate) fn run(mut self, trigger: Trigger<M>, on: &mut impl Procedure<Machine = M>) -> Self {
        let Some(transition) = M::select(self.state, trigger, |guard| on.holds(guard)) else {
            on.clock().observe(|| self.owner.sign(Record::refusal(self.state, trigger)));
            return self;
        };
        on.clock().observe(|| self.owner.sign(transition.record()));
        self.state = transition.target();
        for step in transition.steps() {
            match step {
                Step::Start(timer) => self.start(timer, on),
                Step::Stop(timer) => self.stop(timer, on.clock()),
                Step::Send(message) => on.apply(Effect::Send(message)),
                Step::Tell(word) => on.apply(Effect::Tell(word)),
                Step::Do(action) => on.apply(Effect::Do(action)),
            }
        }
        self
    }

    fn start(&mut self, timer: M::Timer, on: &mut impl Procedure<Machine = M>) {
        let spec = M::setting(timer, |guard| on.holds(guard));
        let clock = on.clock();
        self.stop(timer, clock);
        let expiry = Expiry { owner: self.owner, machine: TypeId::of::<M>(), timer: timer.index() };
        // A time too far off for the clock never comes.
        let deadline = clock.now.and_then(|now| {
            now.checked_add(ringback_runtime::timer::Values::value(&clock.values, spec))
        });
        self.timers[timer.index()] = deadline.map(|deadline| clock.running.start(deadline, expiry));
    }

    fn stop(&mut self, timer: M::Timer, clock: &mut Clock) {
        if let Some(handle) = self.timers[timer.index()].take() {
            clock.running.stop(handle);
        }
    }
}

/// A timer that has run out.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Expiry {
    pub(crate) owner: Owner,
    machine: TypeId,
    timer: usize,
}

impl Expiry {
    /// The trigger, if the timer is one of `M`'s.
    pub(crate) fn of<M: Machine>(&self) -> Option<Trigger<M>> {
        (self.machine == TypeId::of::<M>()).then(|| Trigger::Expiry(M::Timer::ALL[self.timer]))
    }
}

/// The time as the host last gave it, the running timers, and the log of transitions.
#[derive(Debug)]
pub(crate) struct Clock {
    now: Option<Instant>,
    values: Timers,
    running: Queue<Instant, Expiry>,
    records: Option<VecDeque<Record>>,
}

impl Clock {
    pub(crate) fn new(values: Timers) -> Self {
        Self { now: None, values, running: Queue::default(), records: None }
    }

    /// Time never goes back.
    pub(crate) fn advance(&mut self, now: Instant) {
        self.now = self.now.max(Some(now));
    }

    pub(crate) fn next_deadline(&self) -> Option<Instant> {
        self.running.next_deadline()
    }

    pub(crate) fn pop_expired(&mut self) -> Option<Expiry> {
        self.running.pop_expired(self.now?).map(|(_, expiry)| expiry)
    }

    pub(crate) fn running(&self) -> usize {
        self.running.len()
    }

    pub(crate) fn set_observed(&mut self, is_observed: bool) {
        self.records = is_observed.then(|| self.records.take().unwrap_or_default());
    }

    pub(crate) fn observe(&mut self, record: impl FnOnce() -> Record) {
        if let Some(records) = &mut self.records {
            records.push_back(record());
        }
    }

    pub(crate) fn poll_record(&mut self) -> Option<Record> {
        self.records.as_mut()?.pop_front()
    }
}
