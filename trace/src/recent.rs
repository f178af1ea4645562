//! Tables that stay bounded on an endless input.

use std::collections::HashMap;
use std::hash::{BuildHasher, Hash, RandomState};
use std::mem;
use std::sync::LazyLock;

/// Stands for a key of any type and size. Its hash has a secret, so an input cannot aim for a clash.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Fingerprint(u64);

impl Fingerprint {
    pub(crate) fn of(key: impl Hash) -> Self {
        static HASHER: LazyLock<RandomState> = LazyLock::new(RandomState::new);
        Self(HASHER.hash_one(key))
    }
}

/// The most that the values of one table hold, in octets.
const MAX_OCTETS: usize = 64 << 20;

/// A table that gives up its older half when it is full.
pub(crate) struct Recent<V> {
    /// Each value with the octets that it holds.
    newer: HashMap<Fingerprint, (V, usize)>,
    older: HashMap<Fingerprint, (V, usize)>,
    newer_octets: usize,
    max_entries: usize,
}

impl<V> Recent<V> {
    pub(crate) fn new(max_entries: usize) -> Self {
        Self { newer: HashMap::new(), older: HashMap::new(), newer_octets: 0, max_entries }
    }

    pub(crate) fn get(&self, key: Fingerprint) -> Option<&V> {
        self.newer.get(&key).or_else(|| self.older.get(&key)).map(|(value, _)| value)
    }

    pub(crate) fn remove(&mut self, key: Fingerprint) -> Option<V> {
        let newer = self.newer.remove(&key).inspect(|(_, octets)| self.newer_octets -= octets);
        newer.or_else(|| self.older.remove(&key)).map(|(value, _)| value)
    }

    /// Keeps `value`, which holds `octets` on the heap. Gives the value that it replaces.
    pub(crate) fn insert(&mut self, key: Fingerprint, value: V, octets: usize) -> Option<V> {
        let replaced = self.remove(key);
        if self.newer.len() >= self.max_entries / 2 || self.newer_octets >= MAX_OCTETS / 2 {
            mem::swap(&mut self.newer, &mut self.older);
            self.newer.clear();
            self.newer_octets = 0;
        }
        self.newer.insert(key, (value, octets));
        self.newer_octets += octets;
        replaced
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_is_bounded_in_entries_and_in_octets() {
        for (octets, kept) in [(0, 100), (MAX_OCTETS / 10 + 1, 10)] {
            let mut table = Recent::new(100);
            (0..1000_usize).for_each(|key| _ = table.insert(Fingerprint::of(key), key, octets));
            let held: Vec<_> =
                (0..1000_usize).filter_map(|key| table.get(Fingerprint::of(key))).collect();
            assert_eq!((held.len(), held[0]), (kept, &(1000 - kept)));
        }
    }
}
