//! Putting segmented messages together, in bounded memory.

use std::collections::HashMap;
use std::hash::Hash;

use ringback_runtime::layout::Segment;

/// How many messages may be incomplete at once. Beyond that, the older half is given up.
const MAX_PENDING: usize = 4096;

struct Partial {
    octets: Vec<u8>,
    remaining: u64,
    /// How many followed the first.
    segments: u64,
    /// Which sequence this is, counting from the first ever begun.
    serial: usize,
}

pub(super) struct Reassembly<Key> {
    pending: HashMap<Key, Partial>,
    begun: usize,
    /// Segments that were taken, less those that went into a whole message.
    unused: usize,
}

impl<Key: Eq + Hash> Reassembly<Key> {
    pub(super) fn new() -> Self {
        Self { pending: HashMap::new(), begun: 0, unused: 0 }
    }

    /// Gives the whole message, if `segment` completes the one called `key`. Each segment must say
    /// whether it is the first, and how many follow it.
    pub(super) fn add<Own>(&mut self, key: Key, segment: Segment<Own>) -> Option<Vec<u8>> {
        self.unused += 1;
        let (is_first, remaining) = segment.is_first.zip(segment.remaining)?;
        let earlier = self.pending.remove(&key);
        let mut partial = if is_first {
            self.begun += 1;
            Partial { octets: Vec::new(), remaining: 0, serial: self.begun, segments: remaining }
        } else {
            earlier.filter(|partial| partial.remaining - 1 == remaining)?
        };
        partial.octets.extend(segment.octets);
        partial.remaining = remaining;
        if partial.remaining == 0 {
            self.unused -= partial.segments as usize + 1;
            return Some(partial.octets);
        }
        if self.pending.len() == MAX_PENDING {
            self.pending.retain(|_, partial| partial.serial + MAX_PENDING / 2 > self.begun);
        }
        self.pending.insert(key, partial);
        None
    }

    /// Gives up the message called `key`, if it is incomplete.
    pub(super) fn abandon(&mut self, key: &Key) {
        self.pending.remove(key);
    }

    /// How many segments have not become part of a whole message.
    pub(super) fn unused(&self) -> usize {
        self.unused
    }
}
