//! A buffer that grows, for the runtime's writer, which takes one of a fixed size.

use ringback_runtime::layout::wire::{Progress, Writer};

/// More than any word, table of pointers or padding takes.
const MARGIN: usize = 256;

#[derive(Default)]
pub(super) struct Output {
    octets: Vec<u8>,
    pub(super) progress: Progress,
}

impl Output {
    pub(super) fn position(&self) -> usize {
        self.progress.position
    }

    /// Runs `write`, which adds a few octets at most.
    pub(super) fn write<T>(&mut self, write: impl FnOnce(&mut Writer) -> T) -> T {
        self.write_long(0, write)
    }

    /// Runs `write`, which adds about `length` octets at most.
    pub(super) fn write_long<T>(
        &mut self,
        length: usize,
        write: impl FnOnce(&mut Writer) -> T,
    ) -> T {
        self.octets.resize(self.octets.len().max(self.position() + length + MARGIN), 0);
        let mut writer = Writer::resume(&mut self.octets, self.progress);
        let outcome = write(&mut writer);
        self.progress = writer.progress();
        outcome
    }

    pub(super) fn put(&mut self, octets: &[u8]) {
        self.write_long(octets.len(), |output| output.put(octets));
    }

    pub(super) fn finish(mut self) -> Vec<u8> {
        self.octets.truncate(self.position());
        self.octets
    }
}
