//! A file or standard input, read a piece at a time.

use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::path::Path;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use super::report::Report;
use super::{Step, Stop};

/// The most that is held at once: one capture record, one line, or a whole UTF-16 file.
pub(super) const LIMIT: usize = 16 << 20;

const PIECE: usize = 64 << 10;

/// From this size on, a file takes long enough for progress to be worth showing.
const LONG_FILE: u64 = 1 << 20;

/// Files that are taken for captures, by their first octets, and what to do about each.
const OTHER_FORMATS: &[(&[u8], &str)] = &[
    (b"\x1f\x8b", "is compressed: pipe it through `zcat`, and give `-` as the input"),
    (b"EyeSDN", "is an EyeSDN trace; only pcap and pcapng captures are read"),
];

pub(super) struct Input {
    /// Whether reading may have to wait for another program.
    is_live: bool,
    name: String,
    source: Box<dyn Read>,
    buffer: Vec<u8>,
    /// The part of the buffer that is read but not yet used.
    start: usize,
    end: usize,
}

impl Input {
    pub(super) fn open(path: &Path) -> Step<Self> {
        let (name, source): (_, Box<dyn Read>) = if path == "-" {
            ("standard input".to_owned(), Box::new(io::stdin()))
        } else {
            let name = path.display().to_string();
            let file = File::open(path).map_err(|error| unreadable(&name, &error))?;
            (name, with_progress(file))
        };
        Ok(Self {
            is_live: !path.is_file(),
            name,
            source,
            buffer: vec![0; PIECE],
            start: 0,
            end: 0,
        })
    }

    /// Enough of the first octets to tell the kind of file, if it has that many.
    pub(super) fn start(&mut self, report: &mut Report) -> Step<&[u8]> {
        while self.pending().len() < 4 && self.refill(report)? {}
        Ok(self.pending())
    }

    pub(super) fn name(&self) -> &str {
        &self.name
    }

    pub(super) fn is_live(&self) -> bool {
        self.is_live
    }

    pub(super) fn refuse_other_formats(&self) -> Step {
        let format = OTHER_FORMATS.iter().find(|(magic, _)| self.pending().starts_with(magic));
        format.map_or(Ok(()), |(_, advice)| Err(self.fault(advice)))
    }

    pub(super) fn pending(&self) -> &[u8] {
        &self.buffer[self.start..self.end]
    }

    pub(super) fn consume(&mut self, octets: usize) {
        self.start += octets;
    }

    /// Whether no more can be read until some is consumed.
    pub(super) fn is_full(&self) -> bool {
        self.pending().len() >= LIMIT
    }

    /// Reads more, and says whether there was any. As that may wait, the report is sent first.
    pub(super) fn refill(&mut self, report: &mut Report) -> Step<bool> {
        report.flush()?;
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
                Err(error) => return Err(unreadable(&self.name, &error)),
            }
        }
    }

    /// Stops, for a `problem` that reads well after the file's name.
    pub(super) fn fault(&self, problem: impl std::fmt::Display) -> Stop {
        Stop::Input(format!("{} {problem}", self.name))
    }

    /// Stops because `what` is larger than can be held.
    pub(super) fn too_large(&self, what: &str) -> Stop {
        self.fault(format_args!("has {what} larger than the limit of {} MiB", LIMIT >> 20))
    }
}

impl Read for Input {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self.pending() {
            [] => self.source.read(buffer),
            mut pending => pending.read(buffer).inspect(|count| self.consume(*count)),
        }
    }
}

fn unreadable(name: &str, error: &io::Error) -> Stop {
    Stop::Input(format!("cannot read {name}: {error}"))
}

/// Messages that scroll past on the same terminal are their own sign of progress.
fn with_progress(file: File) -> Box<dyn Read> {
    let size = file.metadata().map_or(0, |it| it.len());
    if size < LONG_FILE || !io::stderr().is_terminal() || io::stdout().is_terminal() {
        return Box::new(file);
    }
    let style = ProgressStyle::with_template("{wide_bar} {bytes} of {total_bytes}, {eta} left")
        .unwrap_or_else(|_| ProgressStyle::default_bar());
    let bar = ProgressBar::new(size).with_style(style).with_finish(ProgressFinish::AndClear);
    Box::new(bar.wrap_read(file))
}
