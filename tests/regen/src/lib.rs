//! How `generated/` is made. This crate does not depend on it, so it runs when that is broken.

use std::path::{Path, PathBuf};

use ringback_codegen::Builder;

/// The builder for the bundled specs, lacking only its output folder.
pub fn builder() -> Builder {
    Builder::new().spec(workspace().join("specs")).feature_per_folder(true)
}

/// Where the output is checked in.
pub fn checked_in() -> PathBuf {
    workspace().join("generated/src/specs")
}

fn workspace() -> &'static Path {
    let package = Path::new(env!("CARGO_MANIFEST_DIR"));
    package.ancestors().nth(2).expect("this package is two folders below the workspace")
}
