//! The call references of signalling connections, at a T reference point or on a QSIG link.

use std::collections::BTreeMap;
use std::ops::Range;

use ringback_protocols::dss1::q931::{CallReference, LongReference, Message, ShortReference};
use ringback_runtime::driver::Owner;
use serde::{Deserialize, Serialize};

use crate::{Error, PortId, SaveError};

/// The upper half of the call references of a primary rate access.
pub(crate) const UPPER_REFERENCES: Range<u16> = 0x4000..0x8000;

/// A connection's call reference.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) struct Reference {
    pub(crate) is_ours: bool,
    value: u16,
}

impl Reference {
    /// That of a message that has come in.
    pub(crate) fn of(message: &Message) -> Result<Self, Error> {
        match message.call_reference {
            CallReference::Short(short) => {
                Ok(Self { is_ours: short.to_originator, value: short.value.into() })
            }
            CallReference::Long(long) => {
                Ok(Self { is_ours: long.to_originator, value: long.value })
            }
            _ => Err(Error::UnexpectedMessage),
        }
    }

    pub(crate) fn owning(Owner { key, .. }: Owner) -> Self {
        Self { is_ours: key & 1 == 1, value: (key >> 1) as u16 }
    }

    pub(crate) fn key(self) -> u64 {
        u64::from(self.value) << 1 | u64::from(self.is_ours)
    }
}

/// The open connections of one port, with an `Entry` for each.
pub(crate) struct Connections<Entry> {
    open: BTreeMap<Reference, Entry>,
    /// The values that this side may choose.
    values: Range<u16>,
    primary_rate: bool,
    /// How many of the connections have one of those.
    ours: usize,
    last: u16,
}

impl<Entry> Connections<Entry> {
    pub(crate) fn new(values: Range<u16>, primary_rate: bool) -> Result<Self, Error> {
        if values.start == 0 || values.end > if primary_rate { 0x8000 } else { 0x80 } {
            let rule =
                "call references are 1 to 127 on a basic access, and up to 32767 at primary rate";
            return Err(Error::BadSetting(rule));
        }
        Ok(Self { open: BTreeMap::new(), values, primary_rate, ours: 0, last: 0 })
    }

    pub(crate) fn saved(&self) -> (&BTreeMap<Reference, Entry>, u16) {
        (&self.open, self.last)
    }

    /// The connections that were [saved](Self::saved), with these settings. Those that this side
    /// has opened must still have call references that it may choose.
    pub(crate) fn restored(
        &self,
        (open, last): (BTreeMap<Reference, Entry>, u16),
        port: PortId,
    ) -> Result<Self, SaveError> {
        let mut ours = open.keys().filter(|reference| reference.is_ours);
        let count = ours.clone().count();
        if !ours.all(|reference| self.values.contains(&reference.value)) {
            return Err(SaveError::OtherPorts { index: port.index() });
        }
        Ok(Self {
            open,
            values: self.values.clone(),
            primary_rate: self.primary_rate,
            ours: count,
            last,
        })
    }

    pub(crate) fn len(&self) -> usize {
        self.open.len()
    }

    pub(crate) fn references(&self) -> Vec<Reference> {
        self.open.keys().copied().collect()
    }

    pub(crate) fn is_open(&self, reference: Reference) -> bool {
        self.open.contains_key(&reference)
    }

    pub(crate) fn get_mut(&mut self, reference: Reference) -> Option<&mut Entry> {
        self.open.get_mut(&reference)
    }

    pub(crate) fn insert(&mut self, reference: Reference, entry: Entry) {
        let is_new = self.open.insert(reference, entry).is_none();
        self.ours += usize::from(is_new && reference.is_ours);
    }

    pub(crate) fn remove(&mut self, reference: Reference) -> Option<Entry> {
        self.open.remove(&reference).inspect(|_| self.ours -= usize::from(reference.is_ours))
    }

    pub(crate) fn has_free_reference(&self) -> bool {
        self.ours < self.values.len()
    }

    /// Takes the values in turn, so that a late message finds no new connection.
    pub(crate) fn free_reference(&mut self) -> Option<Reference> {
        self.has_free_reference().then_some(())?;
        let Range { start, end } = self.values;
        let after = self.last.saturating_add(1).clamp(start, end);
        let values = (after..end).chain(start..after);
        let free = values
            .map(|value| Reference { is_ours: true, value })
            .find(|reference| !self.is_open(*reference))?;
        self.last = free.value;
        Some(free)
    }

    /// As a message that is sent on the connection has it.
    pub(crate) fn call_reference(&self, on: Reference) -> CallReference {
        let to_originator = !on.is_ours;
        match u8::try_from(on.value) {
            Ok(value) if !self.primary_rate => {
                CallReference::Short(ShortReference { to_originator, value })
            }
            _ => CallReference::Long(LongReference { to_originator, value: on.value }),
        }
    }
}
