//! Where the octets go.

use std::io::{self, Write};
use std::path::Path;

use crate::files::Replacement;

pub(super) enum Output {
    /// Lines of hex on standard output.
    Hex,
    File(Replacement),
}

impl Output {
    pub(super) fn new(path: Option<&Path>) -> io::Result<Self> {
        path.map_or(Ok(Self::Hex), |path| Replacement::new(path).map(Self::File))
    }

    pub(super) fn write(&mut self, octets: &[u8]) -> io::Result<()> {
        match self {
            Self::Hex => writeln!(io::stdout(), "{}", hex::encode(octets)),
            Self::File(file) => file.write(octets),
        }
    }

    pub(super) fn finish(self) -> io::Result<()> {
        match self {
            Self::Hex => Ok(()),
            Self::File(file) => file.finish(),
        }
    }
}
