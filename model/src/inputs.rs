//! The specs of one run, and the way from them to the model.

use std::path::PathBuf;

use crate::diagnostic::Diagnostics;
use crate::load::{self, Wanted};
use crate::source::{Origin, Source, Sources};
use crate::stack::on_large_stack;
use crate::{Error, Model, Report, keep_going};

#[derive(Clone, Debug, Default)]
pub struct Inputs {
    /// Files, and folders to search.
    pub paths: Vec<PathBuf>,
    /// The same for amendments.
    pub amendments: Vec<PathBuf>,
    /// The names and contents of files that are not on a disk.
    pub texts: Vec<(String, String)>,
    pub bundled: Bundled,
    /// The modules, operations and types that are wanted, if not all are. A fault that they do not
    /// need is a warning.
    pub only: Vec<String>,
    /// Whether every fault is a warning, and what it spoils is left out.
    pub keeps_going: bool,
    /// Whether the user's ASN.1 types read values that break their constraints.
    pub is_lenient: bool,
    /// The ASN.1 types whose uses keep the octets that they were decoded from.
    pub kept_octets: Vec<String>,
}

/// Which of the bundled specs are compiled.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Bundled {
    /// Those that the others import.
    #[default]
    Imported,
    All,
    /// All, as if they were the user's.
    AllAsOwn,
}

impl Inputs {
    /// The files on the disk, followed by the others.
    pub fn read(&self) -> Result<Vec<Source>, Error> {
        if self.paths.is_empty() && self.texts.is_empty() && self.bundled == Bundled::Imported {
            return Err(Error::usage("no spec was given: call `Builder::spec`"));
        }
        let mut sources = load::read(&self.paths, Wanted::Specs)?;
        sources.extend(load::read(&self.amendments, Wanted::Amendments)?);
        for (name, text) in &self.texts {
            sources.push(load::given(name, text)?);
        }
        match self.bundled {
            Bundled::Imported => {}
            Bundled::All => sources.extend(load::all_bundled()),
            Bundled::AllAsOwn => {
                sources.extend(
                    load::all_bundled().map(|source| Source { origin: Origin::User, ..source }),
                );
            }
        }
        Ok(sources)
    }

    /// Checks `files`, and gives their model to `back_end`. Returns its result and the warnings.
    pub fn compile<T: Send>(
        &self,
        files: Vec<Source>,
        back_end: impl FnOnce(&mut Model) -> Result<T, Error> + Send,
    ) -> Result<(T, Report), Error> {
        self.compile_and_check(files, |model, _| back_end(model))
    }

    /// The same, for a back end that finds faults of its own.
    pub fn compile_and_check<T: Send>(
        &self,
        files: Vec<Source>,
        back_end: impl FnOnce(&mut Model, &mut Diagnostics) -> Result<T, Error> + Send,
    ) -> Result<(T, Report), Error> {
        on_large_stack(|| {
            let (mut sources, mut parsed) = (Sources::default(), Diagnostics::default());
            let mut modules = load::parse(files, &mut sources, &mut parsed);
            let finish = |mut model: Model, mut diagnostics: Diagnostics| {
                let output = back_end(&mut model, &mut diagnostics)?;
                if self.keeps_going {
                    diagnostics.pass_over(&sources, |_| true);
                }
                let (has_errors, report) =
                    (diagnostics.has_errors(), diagnostics.into_report(&sources));
                if has_errors { Err(Error::faults(report)) } else { Ok((output, report)) }
            };
            let mut faults = parsed.clone();
            let model = crate::build(&modules, &sources, self, false, &mut faults);
            if !faults.has_errors() {
                return finish(model, faults);
            }
            if self.keeps_going || !self.only.is_empty() {
                drop(model);
                let (mut warnings, losses) =
                    keep_going::prune_specs(&mut modules, &sources, self, parsed);
                let model = crate::build(&modules, &sources, self, true, &mut warnings);
                if self.keeps_going && warnings.has_errors() {
                    return Err(Error::faults(warnings.into_report(&sources)));
                }
                if !warnings.has_errors()
                    && (self.keeps_going || model.has_whole(&self.only, &losses))
                {
                    return finish(model, warnings);
                }
            }
            Err(Error::faults(faults.into_report(&sources)))
        })
    }
}
