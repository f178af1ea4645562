//! Opening the input, with progress for a long one.

use std::cell::RefCell;
use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::path::Path;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use super::output::Output;

/// From this size on, a file takes long enough for progress to be worth showing.
const LONG_FILE: u64 = 1 << 20;

/// A file or standard input. As reading may have to wait, the output is sent first.
pub(super) struct Source<'o> {
    source: Box<dyn Read>,
    output: &'o RefCell<Output>,
}

impl<'o> Source<'o> {
    pub(super) fn open(path: &Path, output: &'o RefCell<Output>) -> io::Result<Self> {
        let source =
            if path == "-" { Box::new(io::stdin()) } else { with_progress(File::open(path)?) };
        Ok(Self { source, output })
    }
}

impl Read for Source<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.output.borrow_mut().send();
        self.source.read(buffer)
    }
}

/// Messages that scroll past on the same terminal are their own sign of progress.
fn with_progress(file: File) -> Box<dyn Read> {
    let size = file.metadata().map_or(0, |metadata| metadata.len());
    if size < LONG_FILE || !io::stderr().is_terminal() || io::stdout().is_terminal() {
        return Box::new(file);
    }
    let style = ProgressStyle::with_template("{wide_bar} {bytes} of {total_bytes}, {eta} left")
        .unwrap_or_else(|_| ProgressStyle::default_bar());
    let bar = ProgressBar::new(size).with_style(style).with_finish(ProgressFinish::AndClear);
    Box::new(bar.wrap_read(file))
}
