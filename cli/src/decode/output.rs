//! Standard output, sent in large pieces.

use std::io::{self, Write};

/// Past this, output is sent without waiting for the next read.
const FULL: usize = 256 << 10;

#[derive(Default)]
pub(super) struct Output {
    pub(super) pending: Vec<u8>,
    failure: Option<io::Error>,
}

impl Output {
    /// A failure is kept for [`check`](Self::check).
    pub(super) fn send(&mut self) {
        let mut stdout = io::stdout().lock();
        let sent = stdout.write_all(&self.pending).and_then(|()| stdout.flush());
        self.pending.clear();
        self.failure = self.failure.take().or(sent.err());
    }

    /// Sends what is pending if that is much, and tells of any failure so far.
    pub(super) fn check(&mut self) -> io::Result<()> {
        if self.pending.len() >= FULL {
            self.send();
        }
        self.failure.take().map_or(Ok(()), Err)
    }
}
