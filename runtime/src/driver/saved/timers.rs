//! The running timers of a clock, each with the time that it has left.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;
use core::ops::Sub;
use core::time::Duration;

use serde::{Deserialize, Serialize};

use super::super::clock::CENTURY;
use super::super::{Clock, Expiry, MachineId, Owner, Time};
use super::{Error, MAX_COUNT};
use crate::timer::{Queue, SavedSlot};

/// What [`Clock::save`] gives.
#[derive(Serialize, Deserialize)]
pub struct Timers {
    /// The names of each kind of timer: its machine's, and its own.
    kinds: Vec<(String, String)>,
    /// How long ago the first timer ran out, if the host had yet to act on it. The deadlines count
    /// from then.
    overdue: Duration,
    /// Each key is an owner and a place in `kinds`.
    slots: Vec<SavedSlot<Duration, (Owner, usize)>>,
}

impl fmt::Debug for Timers {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Timers").field("kinds", &self.kinds).finish_non_exhaustive()
    }
}

impl<T: Time + Sub<Output = Duration>> Clock<T> {
    /// Its running timers, as they stand `now`.
    pub fn save(&self, now: T) -> Timers {
        let now = self.now.map_or(now, |last| last.max(now));
        let start = self.next_deadline().map_or(now, |first| first.min(now));
        let mut kinds = Vec::new();
        let slots = self.running.slots().map(|SavedSlot { key, generation, running }| {
            let names = (key.machine.name, key.machine.timers[usize::from(key.timer)]);
            let kind = kinds.iter().position(|known| *known == names).unwrap_or_else(|| {
                kinds.push(names);
                kinds.len() - 1
            });
            let running = running.map(|(deadline, order)| (deadline - start, order));
            SavedSlot { key: (key.owner, kind), generation, running }
        });
        let slots = slots.collect();
        let kinds = kinds.into_iter().map(|(machine, timer)| (machine.into(), timer.into()));
        Timers { kinds: kinds.collect(), overdue: now - start, slots }
    }

    /// Replaces its timers with those that were `saved`, which are of these `machines`. Each goes
    /// on with the time that it had left, less the time `away`. On an error, nothing changes.
    pub fn restore(
        &mut self,
        saved: Timers,
        now: T,
        away: Duration,
        machines: &[&'static MachineId],
    ) -> Result<(), Error> {
        let Timers { kinds, overdue, mut slots } = saved;
        let find = |(machine, timer): &(String, String)| {
            let machine = *machines.iter().find(|known| known.name == machine)?;
            let timer = machine.timers.iter().position(|known| known == timer)?;
            Some((machine, u8::try_from(timer).ok()?))
        };
        let kinds: Vec<_> =
            kinds.iter().map(find).collect::<Option<_>>().ok_or(Error::UnknownContent)?;
        let elapsed = overdue.saturating_add(away);

        // Those that have run out all get the deadline `now`, and are to expire in their order.
        let running = slots.iter_mut().filter_map(|slot| slot.running.as_mut());
        let mut expired: Vec<_> = running.filter(|(left, _)| *left <= elapsed).collect();
        expired.sort_unstable();
        for (rank, (_, order)) in (1..).zip(expired) {
            *order = rank;
        }

        let mut queue = Queue::default();
        for SavedSlot { key: (owner, kind), generation, running } in slots {
            let &(machine, timer) = kinds.get(kind).ok_or(Error::UnknownContent)?;
            if running.is_some_and(|(_, order)| order > MAX_COUNT) {
                return Err(Error::Inconsistent);
            }
            let deadline = |left: Duration| now + left.saturating_sub(elapsed).min(CENTURY);
            let running = running.map(|(left, order)| (deadline(left), order));
            queue.push_slot(SavedSlot {
                key: Expiry { owner, machine, timer },
                generation,
                running,
            });
        }
        self.running = queue;
        self.now = Some(now);
        Ok(())
    }
}
