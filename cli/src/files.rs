//! Writing a whole file.

use std::fs;
use std::path::{Path, PathBuf};

/// Replaces a file only once its new contents are whole. A pipe or device is written directly.
pub(crate) fn write(path: &Path, contents: &[u8]) -> Result<(), String> {
    let replace = |target: PathBuf| {
        let beside = target.with_added_extension(format!("{}.new", std::process::id()));
        let written = fs::write(&beside, contents).and_then(|()| fs::rename(&beside, &target));
        written.inspect_err(|_| _ = fs::remove_file(&beside))
    };
    match fs::metadata(path) {
        Ok(present) if present.is_file() => fs::canonicalize(path).and_then(replace),
        Ok(_) => fs::write(path, contents),
        Err(_) => replace(path.to_owned()),
    }
    .map_err(|error| format!("cannot write {path:?}: {error}"))
}
