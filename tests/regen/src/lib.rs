//! How `generated/` and `docs/diagnostics.md` are made. This crate does not depend on the former,
//! so it runs when that is broken.

pub mod diagnostics;

use std::path::{Path, PathBuf};

use ringback_codegen::Builder;

/// The builder for the bundled specs, lacking only its output folder.
pub fn builder() -> Builder {
    Builder::new()
        .spec(workspace().join("specs"))
        .feature_per_folder(true)
        .public_path("ringback_protocols")
}

/// Where the output is checked in.
pub fn checked_in() -> PathBuf {
    workspace().join("generated/src/specs")
}

/// The root of the repository.
pub fn workspace() -> &'static Path {
    let package = Path::new(env!("CARGO_MANIFEST_DIR"));
    package.ancestors().nth(2).expect("this package is two folders below the workspace")
}
