//! Counts that go on through restarts.

use std::time::{Duration, Instant};

use serde::{Deserialize, Deserializer, Serialize, de};

/// Hands out serial numbers, from 1.
#[derive(Clone, Copy, Debug, Default, Serialize)]
pub(crate) struct Serials(u64);

impl Serials {
    pub(crate) fn next(&mut self) -> u64 {
        self.0 += 1;
        self.0
    }

    pub(crate) fn has_given(self, serial: u64) -> bool {
        serial <= self.0
    }
}

/// It refuses a count that no node can have reached, so that [`next`](Self::next) cannot overflow.
impl<'de> Deserialize<'de> for Serials {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        let count = Some(u64::deserialize(from)?).filter(|count| *count <= u64::MAX / 2);
        count.map(Self).ok_or_else(|| de::Error::custom("the count is too great"))
    }
}

/// Counts the seconds since a node's first request, the time away at restarts included.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Stopwatch {
    /// A time, and the reading at that time.
    start: Option<(Instant, Reading)>,
}

/// What a [`Stopwatch`] has shown.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Reading(u32);

impl Reading {
    fn after(self, time: Duration) -> Self {
        Self(self.0.saturating_add(time.as_secs().try_into().unwrap_or(u32::MAX)))
    }
}

impl Stopwatch {
    /// One that goes on from the reading that was `saved`.
    pub(crate) fn restored(saved: Reading, now: Instant, away: Duration) -> Self {
        Self { start: Some((now, saved.after(away))) }
    }

    /// Reads it for a new request, and starts it if that is the first.
    pub(crate) fn mark(&mut self, now: Option<Instant>) -> Reading {
        let Some(now) = now else { return Reading::default() };
        self.start.get_or_insert((now, Reading::default()));
        self.read(now)
    }

    pub(crate) fn read(&self, now: Instant) -> Reading {
        let Some((start, reading)) = self.start else { return Reading::default() };
        reading.after(now.saturating_duration_since(start))
    }

    pub(crate) fn since(&self, then: Reading, now: Instant) -> Duration {
        Duration::from_secs(self.read(now).0.saturating_sub(then.0).into())
    }
}
