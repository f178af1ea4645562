//! A file or stream, read a piece at a time.

use std::io::{self, Cursor, Read};

use flate2::read::MultiGzDecoder;
use ringback_model::text::decode_text;

use crate::{Error, capture, pasted};

/// The most that is held at once: one capture record, one line, or a whole UTF-16 file.
const LIMIT: usize = 16 << 20;

const PIECE: usize = 64 << 10;

/// How many octets at the start of an input tell whether it is text.
const SAMPLE: usize = 4096;

/// The identification and the compression method of RFC 1952 2.3.1.
const GZIP: &[u8] = b"\x1f\x8b\x08";

/// Files that may be taken for captures, by their first octets, and what to do about each.
const OTHER_FORMATS: &[(&[u8], &str)] = &[
    (GZIP, "is compressed twice: pipe it through `zcat`"),
    (b"\x28\xb5\x2f\xfd", "is compressed with zstd: pipe it through `zstdcat`"),
    (b"\xfd7zXZ", "is compressed with xz: pipe it through `xzcat`"),
    (b"BZh9", "is compressed with bzip2: pipe it through `bzcat`"),
    (b"EyeSDN", "is an EyeSDN trace; only pcap and pcapng captures are read"),
];

/// A source of octets, with any gzip compression taken off.
pub struct Input<'r> {
    source: Box<dyn Read + 'r>,
    buffer: Vec<u8>,
    /// The part of the buffer that is read but not yet used.
    start: usize,
    end: usize,
}

/// What an input looks like at its start.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum InputKind {
    /// A pcap or pcapng file.
    Capture,
    /// Lines of hex.
    Hex,
    /// Anything else.
    Other,
}

impl<'r> Input<'r> {
    /// Reads enough of `source` to tell its kind. It needs no buffer around it.
    pub fn new(source: impl Read + 'r) -> Result<Self, Error> {
        let input = Self::begun(Box::new(source))?;
        if !input.pending().starts_with(GZIP) {
            return Ok(input);
        }
        let start = Cursor::new(input.pending().to_vec());
        Self::begun(Box::new(MultiGzDecoder::new(start.chain(input.source))))
    }

    fn begun(source: Box<dyn Read + 'r>) -> Result<Self, Error> {
        let mut input = Self { source, buffer: vec![0; PIECE], start: 0, end: 0 };
        while input.pending().len() < 4 && input.refill()? {}
        Ok(input)
    }

    /// Its kind, before anything is read from it. Fails for a kind of file that is known and not read.
    pub fn kind(&self) -> Result<InputKind, Error> {
        let start = self.sample();
        if let Some((_, advice)) = OTHER_FORMATS.iter().find(|(magic, _)| start.starts_with(magic))
        {
            return Err(Error::Input((*advice).to_owned()));
        }
        let text = decode_text(start);
        Ok(if capture::Container::of(start).is_some() {
            InputKind::Capture
        } else if pasted::is_mostly_hex(&text, start.contains(&0)) {
            InputKind::Hex
        } else {
            InputKind::Other
        })
    }

    pub(crate) fn sample(&self) -> &[u8] {
        self.pending().get(..SAMPLE).unwrap_or(self.pending())
    }

    pub(crate) fn pending(&self) -> &[u8] {
        &self.buffer[self.start..self.end]
    }

    pub(crate) fn consume(&mut self, octets: usize) {
        self.start += octets;
    }

    /// Fails if no more can be read until `what` is consumed.
    pub(crate) fn check_room(&self, what: impl FnOnce() -> String) -> Result<(), Error> {
        if self.pending().len() < LIMIT {
            return Ok(());
        }
        Err(Error::Input(format!("has {} larger than the limit of {} MiB", what(), LIMIT >> 20)))
    }

    /// Reads more, and says whether there was any.
    pub(crate) fn refill(&mut self) -> io::Result<bool> {
        if self.start > 0 {
            self.buffer.copy_within(self.start..self.end, 0);
            (self.start, self.end) = (0, self.end - self.start);
        }
        if self.end == self.buffer.len() {
            self.buffer.resize((self.end * 2).min(LIMIT), 0);
        }
        loop {
            match self.source.read(&mut self.buffer[self.end..]) {
                Ok(count) => {
                    self.end += count;
                    return Ok(count > 0);
                }
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
    }
}

impl Read for Input<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self.pending() {
            [] => self.source.read(buffer),
            mut pending => pending.read(buffer).inspect(|count| self.consume(*count)),
        }
    }
}
