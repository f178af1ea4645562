//! What the instances of one node share: the time, their timers and their logs.

use alloc::boxed::Box;
use alloc::collections::VecDeque;
use alloc::vec::Vec;
use core::any::TypeId;
use core::fmt;
use core::ops::Add;
use core::time::Duration;

use crate::machine::{Machine, Record, Symbol, Trigger};
use crate::signal::SendError;
use crate::timer::{Handle, Queue, Spec, Values};

/// A timer that is set to more than this never runs out, so no deadline overflows.
pub(super) const CENTURY: Duration = Duration::from_secs(100 * 366 * 24 * 3600);
/// How many errors of sending are kept for a host that does not poll them.
const MAX_SEND_ERRORS: usize = 1024;

/// A point in time: an `Instant`, or a `Duration` since some start.
pub trait Time: Copy + Ord + Add<Duration, Output = Self> {}

impl<T: Copy + Ord + Add<Duration, Output = T>> Time for T {}

/// Leads from a timer or a record back to its instance. The two numbers are the caller's to choose.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "save", derive(serde::Serialize, serde::Deserialize))]
pub struct Owner {
    /// Where the instance runs, such as a port or a line.
    pub place: u64,
    /// Tells it from the others at that place.
    pub key: u64,
}

/// A timer that has run out.
#[derive(Clone, Copy, Debug)]
pub struct Expiry {
    /// Whose timer it was.
    pub owner: Owner,
    pub(super) machine: &'static MachineId,
    pub(super) timer: u8,
}

/// Tells one machine from the others that share a clock.
#[derive(Debug)]
pub struct MachineId {
    id: TypeId,
    #[cfg(feature = "save")]
    pub(super) name: &'static str,
    #[cfg(feature = "save")]
    pub(super) timers: &'static [&'static str],
}

impl MachineId {
    /// The identity of the machine `M`.
    pub const fn of<M: Machine>() -> &'static Self {
        &const {
            Self {
                id: TypeId::of::<M>(),
                #[cfg(feature = "save")]
                name: M::NAME,
                #[cfg(feature = "save")]
                timers: M::Timer::NAMES,
            }
        }
    }
}

impl Expiry {
    /// The trigger, if the timer is one of the machine `M`.
    pub fn of<M: Machine>(&self) -> Option<Trigger<M>> {
        let is_own = self.machine.id == TypeId::of::<M>();
        is_own.then(|| Trigger::Expiry(M::Timer::ALL[usize::from(self.timer)]))
    }
}

/// Counts the inputs that the instances on one clock could not take.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Refusals {
    /// The rejects that they have sent.
    pub rejects: u64,
    /// The signals that came in a state without a row for them.
    pub unexpected: u64,
}

/// The time as the host last gave it, the running timers, and the log of transitions.
///
/// Instances of any number of machines may share one.
pub struct Clock<T> {
    pub(super) now: Option<T>,
    values: Box<dyn Values + Send + Sync>,
    pub(super) running: Queue<T, Expiry>,
    records: Option<VecDeque<Record>>,
    send_errors: VecDeque<SendError>,
    pub(super) refusals: Refusals,
    /// Signals are encoded here.
    pub(super) buffer: Vec<u8>,
}

impl<T: Time> Clock<T> {
    /// A clock whose timers run for these `values`. Timers start once it has been given a time.
    pub fn new(values: impl Values + Send + Sync + 'static) -> Self {
        Self {
            now: None,
            values: Box::new(values),
            running: Queue::default(),
            records: None,
            send_errors: VecDeque::new(),
            refusals: Refusals::default(),
            buffer: Vec::new(),
        }
    }

    /// Sets the time, which never goes back.
    pub fn advance(&mut self, now: T) {
        self.now = self.now.max(Some(now));
    }

    /// The time as it was last set.
    pub fn now(&self) -> Option<T> {
        self.now
    }

    /// How many inputs its instances could not take so far.
    pub fn refusals(&self) -> Refusals {
        self.refusals
    }

    /// When the next timer runs out.
    pub fn next_deadline(&self) -> Option<T> {
        self.running.next_deadline()
    }

    /// Takes the earliest timer that has run out.
    pub fn pop_expired(&mut self) -> Option<Expiry> {
        self.running.pop_expired(self.now?).map(|(_, expiry)| expiry)
    }

    /// How many timers are running.
    pub fn running_timers(&self) -> usize {
        self.running.len()
    }

    /// Starts or stops keeping transitions for [`poll_transition`](Self::poll_transition).
    pub fn set_observed(&mut self, is_observed: bool) {
        self.records = is_observed.then(|| self.records.take().unwrap_or_default());
    }

    /// Adds a record to the log, if one is kept. With the feature `tracing`, it is also an event at
    /// the level `DEBUG`. That leaves out the record's place, which may be a subscriber's number.
    pub fn log_transition(&mut self, record: impl Fn() -> Record) {
        #[cfg(feature = "tracing")]
        if tracing::enabled!(target: "ringback", tracing::Level::DEBUG) {
            let Record { table, row, from, trigger, to, instance, .. } = record();
            tracing::debug!(target: "ringback", table, instance, from, trigger, to, row);
        }
        if let Some(records) = &mut self.records {
            records.push_back(record());
        }
    }

    /// The next row that was taken, or trigger that was refused.
    pub fn poll_transition(&mut self) -> Option<Record> {
        self.records.as_mut()?.pop_front()
    }

    /// Notes a message that was not sent. The newest 1024 are kept until they are polled.
    pub fn report_send_error(&mut self, error: SendError) {
        if self.send_errors.len() == MAX_SEND_ERRORS {
            self.send_errors.pop_front();
        }
        self.send_errors.push_back(error);
    }

    /// The next message that was not sent.
    pub fn poll_send_error(&mut self) -> Option<SendError> {
        self.send_errors.pop_front()
    }

    pub(super) fn start<M: Machine>(
        &mut self,
        owner: Owner,
        timer: M::Timer,
        spec: &Spec,
    ) -> Option<Handle> {
        let length = Some(self.values.value(spec)).filter(|length| *length <= CENTURY)?;
        // A machine has at most 64 timers.
        let expiry = Expiry { owner, machine: MachineId::of::<M>(), timer: timer.index() as u8 };
        Some(self.running.start(self.now? + length, expiry))
    }

    pub(super) fn stop(&mut self, handle: Handle) {
        self.running.stop(handle);
    }
}

impl<T: Time + fmt::Debug> fmt::Debug for Clock<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (f.debug_struct("Clock"))
            .field("now", &self.now)
            .field("running", &self.running_timers())
            .finish_non_exhaustive()
    }
}
