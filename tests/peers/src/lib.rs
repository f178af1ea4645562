//! What the tests against other implementations share.

pub mod chromium;
pub mod python;
pub mod tshark;

use std::path::PathBuf;

/// The file at `path` in the corpus.
pub fn corpus(path: &str) -> PathBuf {
    PathBuf::from(std::env::var_os("RINGBACK_CORPUS").expect("run tests/peers/run")).join(path)
}
