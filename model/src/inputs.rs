//! The specs of one run, and the way from them to the model.

use std::path::PathBuf;

use crate::diagnostic::Diagnostics;
use crate::source::{Source, Sources};
use crate::stack::on_large_stack;
use crate::{Error, Model, Report, load};

#[derive(Clone, Debug, Default)]
pub struct Inputs {
    /// Files, and folders to search.
    pub paths: Vec<PathBuf>,
    /// The names and contents of files that are not on a disk.
    pub texts: Vec<(String, String)>,
    /// Whether all the bundled specs are compiled, and not just those that the others import.
    pub has_all_bundled: bool,
}

impl Inputs {
    /// The files at `paths`, followed by `texts`.
    pub fn read(&self) -> Result<Vec<Source>, Error> {
        if self.paths.is_empty() && self.texts.is_empty() && !self.has_all_bundled {
            return Err(Error::usage("no spec was given: call `Builder::spec`"));
        }
        let texts = self.texts.iter().map(|(name, text)| load::given(name, text));
        let bundled = load::all_bundled().filter(|_| self.has_all_bundled).map(Ok);
        load::read(&self.paths)?.into_iter().map(Ok).chain(texts).chain(bundled).collect()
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
            let (mut sources, mut diagnostics) = (Sources::default(), Diagnostics::default());
            let modules = load::parse(files, &mut sources, &mut diagnostics);
            let mut model = crate::build(&modules, &sources, &mut diagnostics);
            let is_whole = !diagnostics.has_errors();
            let output = is_whole.then(|| back_end(&mut model, &mut diagnostics)).transpose()?;
            match output.filter(|_| !diagnostics.has_errors()) {
                Some(output) => Ok((output, diagnostics.into_report(&sources))),
                None => Err(Error::faults(diagnostics.into_report(&sources))),
            }
        })
    }
}
