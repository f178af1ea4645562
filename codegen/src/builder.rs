//! The one entry to the generator.

use std::path::{Path, PathBuf};
use std::{env, panic, thread};

use crate::diagnostic::Diagnostics;
use crate::model::{self, Model};
use crate::source::Sources;
use crate::{Error, Report, emit, load, output};

/// Room for the deepest spec that the nesting limits let through, in a debug build.
const STACK_SIZE: usize = 128 << 20;

/// Compiles specs to Rust.
///
/// The same specs always give the same output, and only files that differ are written.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Builder {
    paths: Vec<PathBuf>,
    out_dir: Option<PathBuf>,
    options: emit::Options,
}

impl Builder {
    /// A builder with no specs yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a file, or a folder to search recursively for `.asn`, `.asn1` and `.spec` files.
    ///
    /// Each ASN.1 module and each `.spec` file becomes a Rust module, and so does each subfolder.
    /// Imports resolve by module name: first among these files, then among the bundled specs.
    pub fn spec(mut self, path: impl AsRef<Path>) -> Self {
        self.paths.push(path.as_ref().to_owned());
        self
    }

    /// Writes into `folder`, with `mod.rs` as the root.
    ///
    /// The default is the place under `OUT_DIR` that `include_generated!` reads.
    pub fn out_dir(mut self, folder: impl AsRef<Path>) -> Self {
        self.out_dir = Some(folder.as_ref().to_owned());
        self
    }

    /// Puts the modules of each top-level subfolder, with those they need, behind a cargo feature
    /// named as the subfolder is. Off by default.
    pub fn feature_per_folder(mut self, enable: bool) -> Self {
        self.options.feature_per_folder = enable;
        self
    }

    /// Checks the specs and writes nothing. Returns the warnings if there is no error.
    pub fn check(&self) -> Result<Report, Error> {
        self.compile(|_| ()).map(|((), warnings)| warnings)
    }

    /// Checks the specs and writes the Rust for them.
    ///
    /// In a build script it also tells cargo to run again when a spec changes, and passes on any
    /// warnings. Elsewhere they go to standard error.
    pub fn generate(&self) -> Result<(), Error> {
        let cargo_out_dir = build_script_out_dir();
        if cargo_out_dir.is_some() {
            for path in &self.paths {
                // Cargo watches everything under a folder, so new files count too.
                println!("cargo::rerun-if-changed={}", path.display());
            }
        }
        let folder = (self.out_dir.clone())
            .or_else(|| Some(cargo_out_dir.as_ref()?.join("ringback")))
            .ok_or_else(|| {
                Error::usage("outside a build script, `Builder::out_dir` must be set")
            })?;
        let (files, warnings) = self.compile(|model| emit::files(model, &self.options))?;
        output::write(&folder, &files)?;
        if !warnings.is_empty() {
            match cargo_out_dir {
                Some(_) => {
                    warnings.to_string().lines().for_each(|it| println!("cargo::warning={it}"))
                }
                None => eprintln!("{warnings}"),
            }
        }
        Ok(())
    }

    fn compile<T: Send>(
        &self,
        emit: impl FnOnce(&Model) -> T + Send,
    ) -> Result<(T, Report), Error> {
        if self.paths.is_empty() {
            return Err(Error::usage("no spec was given: call `Builder::spec`"));
        }
        let files = load::read(&self.paths)?;
        on_large_stack(|| {
            let (mut sources, mut diagnostics) = (Sources::default(), Diagnostics::default());
            let modules = load::parse(files, &mut sources, &mut diagnostics);
            let model = model::build(&modules, &sources, &mut diagnostics);
            if diagnostics.has_errors() {
                return Err(Error::faults(diagnostics.into_report(&sources)));
            }
            Ok((emit(&model), diagnostics.into_report(&sources)))
        })
    }
}

/// `cargo run` and `cargo test` may set `OUT_DIR` too, but `TARGET` is only a build script's.
fn build_script_out_dir() -> Option<PathBuf> {
    env::var_os("TARGET").and(env::var_os("OUT_DIR")).map(PathBuf::from)
}

fn on_large_stack<T: Send>(work: impl FnOnce() -> Result<T, Error> + Send) -> Result<T, Error> {
    thread::scope(|scope| {
        (thread::Builder::new().stack_size(STACK_SIZE).spawn_scoped(scope, work))
            .map_err(|error| Error::usage(format!("cannot start the compiler's thread: {error}")))?
            .join()
            .unwrap_or_else(|payload| panic::resume_unwind(payload))
    })
}
