//! The checked-in code is what the specs generate today.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

fn files(root: &Path) -> BTreeMap<PathBuf, String> {
    walkdir::WalkDir::new(root)
        .into_iter()
        .map(Result::unwrap)
        .filter(|entry| entry.file_type().is_file())
        .map(|entry| {
            let text = fs::read_to_string(entry.path()).unwrap();
            (entry.path().strip_prefix(root).unwrap().to_owned(), text)
        })
        .collect()
}

#[test]
fn generated_code_is_fresh() {
    let scratch = tempfile::tempdir().unwrap();
    ringback_regen::builder().out_dir(scratch.path()).generate().unwrap();

    let (fresh, checked_in) = (files(scratch.path()), files(&ringback_regen::checked_in()));
    let stale: BTreeSet<_> = (fresh.keys().chain(checked_in.keys()))
        .filter(|path| fresh.get(*path) != checked_in.get(*path))
        .collect();
    assert!(stale.is_empty(), "run `cargo regen`; these files are stale: {stale:#?}");
}
