//! Running timers, in a heap whose entries can be found again.

use alloc::vec::Vec;
use core::num::NonZeroU32;

use super::Handle;

/// Running timers, each with a deadline and a key that says whose it is.
///
/// Starting and stopping cost at most a logarithm of their number, and a stopped timer leaves
/// nothing behind. Timers with one deadline expire in the order they were started.
#[derive(Clone, Debug)]
pub struct Queue<Time, Key> {
    heap: Vec<Entry<Time>>,
    slots: Vec<Slot<Key>>,
    vacant: Vec<u32>,
    started: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Entry<Time> {
    deadline: Time,
    order: u64,
    slot: u32,
}

#[derive(Clone, Debug)]
struct Slot<Key> {
    key: Key,
    place: u32,
    generation: NonZeroU32,
}

impl<Time, Key> Default for Queue<Time, Key> {
    fn default() -> Self {
        Self { heap: Vec::new(), slots: Vec::new(), vacant: Vec::new(), started: 0 }
    }
}

impl<Time: Copy + Ord, Key: Copy> Queue<Time, Key> {
    /// How many timers are running.
    pub fn len(&self) -> usize {
        self.heap.len()
    }

    /// Whether no timer is running.
    pub fn is_empty(&self) -> bool {
        self.heap.is_empty()
    }

    /// When the next timer expires.
    pub fn next_deadline(&self) -> Option<Time> {
        self.heap.first().map(|entry| entry.deadline)
    }

    /// Starts a timer.
    ///
    /// # Panics
    ///
    /// If 2³² are running already.
    pub fn start(&mut self, deadline: Time, key: Key) -> Handle {
        let slot = self.vacant.pop().unwrap_or_else(|| {
            self.slots.push(Slot { key, place: 0, generation: NonZeroU32::MIN });
            u32::try_from(self.slots.len() - 1).expect("fewer than 2^32 timers run at once")
        });
        self.slots[slot as usize].key = key;
        self.started += 1;
        self.heap.push(Entry { deadline, order: self.started, slot });
        self.settle(self.heap.len() - 1);
        Handle { slot, generation: self.slots[slot as usize].generation }
    }

    /// Stops a timer, and gives its key if it was still running.
    pub fn stop(&mut self, handle: Handle) -> Option<Key> {
        self.place(handle).map(|place| self.remove(place).1)
    }

    /// When a timer expires, if it is still running.
    pub fn deadline(&self, handle: Handle) -> Option<Time> {
        self.place(handle).map(|place| self.heap[place].deadline)
    }

    fn place(&self, handle: Handle) -> Option<usize> {
        let slot = self.slots.get(handle.slot as usize)?;
        let place = slot.place as usize;
        let runs = slot.generation == handle.generation
            && self.heap.get(place).is_some_and(|entry| entry.slot == handle.slot);
        runs.then_some(place)
    }

    /// Takes the earliest timer whose deadline is not after `now`.
    pub fn pop_expired(&mut self, now: Time) -> Option<(Time, Key)> {
        (self.next_deadline()? <= now).then(|| self.remove(0))
    }

    fn remove(&mut self, place: usize) -> (Time, Key) {
        let entry = self.heap.swap_remove(place);
        if place < self.heap.len() {
            self.settle(place);
        }
        self.vacant.push(entry.slot);
        let slot = &mut self.slots[entry.slot as usize];
        slot.generation = slot.generation.checked_add(1).unwrap_or(NonZeroU32::MIN);
        (entry.deadline, slot.key)
    }

    /// Moves the entry at `place` up or down to where it belongs.
    fn settle(&mut self, mut place: usize) {
        let entry = self.heap[place];
        while place > 0 && entry < self.heap[(place - 1) / 2] {
            self.put(place, self.heap[(place - 1) / 2]);
            place = (place - 1) / 2;
        }
        while let Some(child) = self.earlier_child(place).filter(|&it| self.heap[it] < entry) {
            self.put(place, self.heap[child]);
            place = child;
        }
        self.put(place, entry);
    }

    fn earlier_child(&self, place: usize) -> Option<usize> {
        (2 * place + 1..self.heap.len()).take(2).min_by_key(|&child| self.heap[child])
    }

    fn put(&mut self, place: usize, entry: Entry<Time>) {
        self.heap[place] = entry;
        self.slots[entry.slot as usize].place = place as u32;
    }
}

/// One place of a queue. A spent handle stays spent only if the vacant ones are kept too.
#[cfg(feature = "save")]
#[derive(serde::Serialize, serde::Deserialize)]
pub(crate) struct SavedSlot<Time, Key> {
    pub(crate) key: Key,
    pub(crate) generation: NonZeroU32,
    /// Its timer's deadline, and its place in the order in which timers were started.
    pub(crate) running: Option<(Time, u64)>,
}

#[cfg(feature = "save")]
impl<Time: Copy + Ord, Key: Copy> Queue<Time, Key> {
    pub(crate) fn slots(&self) -> impl Iterator<Item = SavedSlot<Time, Key>> {
        self.slots.iter().zip(0..).map(|(slot, at)| {
            let entry = self.heap.get(slot.place as usize).filter(|entry| entry.slot == at);
            let running = entry.map(|entry| (entry.deadline, entry.order));
            SavedSlot { key: slot.key, generation: slot.generation, running }
        })
    }

    /// Adds the next of the [`slots`](Self::slots) of another queue.
    pub(crate) fn push_slot(
        &mut self,
        SavedSlot { key, generation, running }: SavedSlot<Time, Key>,
    ) {
        let slot = u32::try_from(self.slots.len()).expect("fewer than 2^32 timers run at once");
        self.slots.push(Slot { key, place: 0, generation });
        let Some((deadline, order)) = running else { return self.vacant.push(slot) };
        self.started = self.started.max(order);
        self.heap.push(Entry { deadline, order, slot });
        self.settle(self.heap.len() - 1);
    }
}

#[cfg(test)]
mod tests {
    use super::{Queue, Vec};

    #[test]
    fn it_agrees_with_a_sorted_list() {
        let mut seed = 1_u64;
        let mut below = |bound: usize| {
            seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
            (seed >> 33) as usize % bound
        };
        let (mut queue, mut list, mut handles) = (Queue::default(), Vec::new(), Vec::new());
        for now in 0..3000 {
            for _ in 0..2 {
                let (deadline, key) = (now + below(200), handles.len());
                handles.push(queue.start(deadline, key));
                list.push((deadline, key));
            }
            // Often a handle that is spent, and whose slot has a new timer.
            let key = handles.len() - 1 - below(handles.len().min(500));
            let running = list.iter().position(|it| it.1 == key).map(|at| list.remove(at).1);
            assert_eq!(queue.stop(handles[key]), running);
            list.sort_unstable();
            while list.first().is_some_and(|it| it.0 <= now) {
                assert_eq!(queue.pop_expired(now), Some(list.remove(0)));
            }
            assert_eq!((queue.pop_expired(now), queue.len()), (None, list.len()));
        }
    }
}
