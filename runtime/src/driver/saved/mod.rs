//! Saving the state of instances, and restoring it after a restart.
//!
//! [`Driver::save`] and [`Driver::restore`] are all that one machine needs. A node with several
//! serializes its [`Instance`]s with its own data and its clock's [`Timers`], in a
//! [`Format`] of its own.
//!
//! States, timers and operations are stored by name, so a spec may gain them and change their order.

mod file;
mod instance;
mod timers;

use alloc::collections::BTreeMap;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Sub;
use core::time::Duration;
use std::io::{Read, Write};

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

pub use file::{Error, Format, from_octets, to_octets};
pub use timers::Timers;

use super::invokes::Invokes;
use super::{Driver, Entry, Instance, MachineId, Time};
use crate::machine::Strict;
use crate::rose::Definition;
use crate::signal::{Invoke, InvokeId, Signals};

/// No count of instances or timers gets this far, and none that starts below it overflows.
const MAX_COUNT: u64 = u64::MAX / 2;

/// An invoke, with its operation by name.
#[doc(hidden)]
#[derive(Debug, Serialize, Deserialize)]
pub struct NamedInvoke(InvokeId, String);

impl From<&Invoke> for NamedInvoke {
    fn from(invoke: &Invoke) -> Self {
        Self(invoke.id, invoke.operation.name.into())
    }
}

impl NamedInvoke {
    /// The invoke, if its operation is one of these.
    pub fn among(&self, operations: &[&'static Definition]) -> Option<Invoke> {
        let operation = operations.iter().find(|operation| operation.name == self.1)?;
        Some(Invoke { id: self.0, operation })
    }
}

#[derive(Serialize, Deserialize)]
#[serde(bound(serialize = "Key: Serialize, Data: Serialize"))]
#[serde(bound(deserialize = "Key: Deserialize<'de>, Data: Deserialize<'de>"))]
struct State<M: Strict, Key, Data> {
    /// Each has the invokes that it has sent, and those that it has received.
    entries: Vec<(Key, Instance<M>, [Vec<NamedInvoke>; 2])>,
    opened: u64,
    last_invoke: InvokeId,
    timers: Timers,
    data: Data,
}

impl<M: Strict, Key: Ord + Clone, T: Time + Sub<Output = Duration>> Driver<M, Key, T> {
    const FORMAT: Format = Format::new(M::NAME, 1);

    /// Writes every instance with its timers and its invokes, and with them the host's own `data`,
    /// such as its handlers. Drain the messages and the words first.
    pub fn save(&self, now: T, data: &impl Serialize, to: impl Write) -> Result<(), Error>
    where
        Key: Serialize,
    {
        if !self.shared.transmits.is_empty() || !self.shared.words.is_empty() {
            return Err(Error::Undrained);
        }
        let entries = self.entries.iter().map(|(key, Entry { instance, invokes, .. })| {
            let both = [&invokes.sent, &invokes.received];
            (key, *instance, both.map(|invokes| invokes.iter().map(NamedInvoke::from).collect()))
        });
        let state = State {
            entries: entries.collect(),
            opened: self.opened,
            last_invoke: self.shared.last_invoke,
            timers: self.shared.clock.save(now),
            data,
        };
        Self::FORMAT.write(&state, to)
    }

    /// Takes up the instances that were saved, and gives the host's data. Each timer
    /// goes on with the time that it had left, less the time `away`. On an error, nothing changes.
    pub fn restore<Data: DeserializeOwned>(
        &mut self,
        now: T,
        away: Duration,
        from: impl Read,
    ) -> Result<Data, Error>
    where
        Key: DeserializeOwned,
    {
        let state: State<M, Key, Data> = Self::FORMAT.read(from)?;
        if !self.entries.is_empty() {
            return Err(Error::InUse);
        }
        let known = |invokes: Vec<NamedInvoke>| -> Result<Vec<_>, Error> {
            let find = |invoke: &NamedInvoke| invoke.among(M::Signals::OPERATIONS);
            invokes.iter().map(|invoke| find(invoke).ok_or(Error::UnknownContent)).collect()
        };
        let is_counted = |instance: &Instance<M>| instance.owner.key <= state.opened;
        let mut instances = state.entries.iter().map(|(_, instance, _)| instance);
        if state.opened > MAX_COUNT || !instances.all(is_counted) {
            return Err(Error::Inconsistent);
        }
        let mut entries = BTreeMap::new();
        for (key, instance, [sent, received]) in state.entries {
            let invokes = Invokes { sent: known(sent)?, received: known(received)? };
            entries.insert(key, Entry { serial: instance.owner.key, instance, invokes });
        }
        self.shared.clock.restore(state.timers, now, away, &[MachineId::of::<M>()])?;
        self.keys = entries.iter().map(|(key, entry)| (entry.serial, key.clone())).collect();
        self.entries = entries;
        self.opened = state.opened;
        self.shared.last_invoke = state.last_invoke;
        Ok(state.data)
    }
}
