//! What the tests of the bundled protocols share.

mod notation;
mod vectors;

use std::path::PathBuf;
use std::{env, fs};

pub use notation::{Fields, fields, parse_fields};
pub use vectors::{Vector, vectors};

/// The file at `path` in the corpus.
///
/// # Panics
///
/// If `RINGBACK_CORPUS` is not set.
pub fn corpus(path: &str) -> PathBuf {
    let root = env::var_os("RINGBACK_CORPUS").expect("set RINGBACK_CORPUS to the corpus folder");
    PathBuf::from(root).join(path)
}

/// The columns of each row of a corpus table, after its header line.
///
/// # Panics
///
/// If the table is missing or has no row.
pub fn corpus_rows(path: &str) -> Vec<Vec<String>> {
    let text = fs::read_to_string(corpus(path)).unwrap_or_else(|error| panic!("{path}: {error}"));
    let rows: Vec<_> =
        text.lines().skip(1).map(|row| row.split('\t').map(str::to_owned).collect()).collect();
    assert!(!rows.is_empty(), "{path} has no row");
    rows
}

#[cfg(doctest)]
#[doc = include_str!("../../../docs/asn1.md")]
struct Asn1Page;
