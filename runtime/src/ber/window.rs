//! The part of a file or stream that is in memory.

use std::io::{self, Read};
use std::vec::Vec;

use super::Supply;

/// How many octets are asked for at a time.
const PIECE: usize = 64 << 10;

/// Octets from `R`, of which at most [`CAPACITY`](Self::CAPACITY) are held at once.
#[derive(Debug)]
pub struct Window<R> {
    source: R,
    buffer: Vec<u8>,
    /// The part of the buffer that is read but not yet used.
    start: usize,
    end: usize,
    has_ended: bool,
    error: Option<io::Error>,
}

impl<R: Read> Window<R> {
    /// The size of the largest value that can be loaded.
    pub const CAPACITY: usize = 16 << 20;

    /// Reads nothing until it is asked.
    pub fn new(source: R) -> Self {
        Self { source, buffer: Vec::new(), start: 0, end: 0, has_ended: false, error: None }
    }

    /// Fails if the input ended because reading it failed.
    pub fn check(&mut self) -> io::Result<()> {
        self.error.take().map_or(Ok(()), Err)
    }

    #[cold]
    fn fill(&mut self, wanted: usize) {
        if self.start + wanted > self.buffer.len() {
            self.buffer.copy_within(self.start..self.end, 0);
            (self.start, self.end) = (0, self.end - self.start);
            // Twice the need, so that each octet is moved a bounded number of times.
            let size = (2 * wanted).max(PIECE).max(self.buffer.len());
            self.buffer.resize(size, 0);
        }
        while self.end - self.start < wanted && !self.has_ended {
            match self.source.read(&mut self.buffer[self.end..]) {
                Ok(0) => self.has_ended = true,
                Ok(count) => self.end += count,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => (self.has_ended, self.error) = (true, Some(error)),
            }
        }
    }
}

impl<R: Read> Supply for Window<R> {
    #[inline]
    fn peek(&mut self, wanted: usize) -> &[u8] {
        let wanted = wanted.min(Self::CAPACITY);
        if self.end - self.start < wanted && !self.has_ended {
            self.fill(wanted);
        }
        &self.buffer[self.start..self.end.min(self.start + Self::CAPACITY)]
    }

    #[inline]
    fn consume(&mut self, count: usize) {
        self.start = self.end.min(self.start + count);
    }

    fn capacity(&self) -> usize {
        Self::CAPACITY
    }

    #[inline]
    fn remaining(&self) -> Option<usize> {
        None
    }
}
