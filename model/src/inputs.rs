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
}

impl Inputs {
    /// The files at `paths`, followed by `texts`.
    pub fn read(&self) -> Result<Vec<Source>, Error> {
        if self.paths.is_empty() && self.texts.is_empty() {
            return Err(Error::usage("no spec was given: call `Builder::spec`"));
        }
        let texts = self.texts.iter().map(|(name, text)| load::given(name, text));
        load::read(&self.paths)?.into_iter().map(Ok).chain(texts).collect()
    }

    /// Checks `files`, and gives their model to `back_end`. Returns its result and the warnings.
    pub fn compile<T: Send>(
        &self,
        files: Vec<Source>,
        back_end: impl FnOnce(&mut Model) -> Result<T, Error> + Send,
    ) -> Result<(T, Report), Error> {
        on_large_stack(|| {
            let (mut sources, mut diagnostics) = (Sources::default(), Diagnostics::default());
            let modules = load::parse(files, &mut sources, &mut diagnostics);
            let mut model = crate::build(&modules, &sources, &mut diagnostics);
            if diagnostics.has_errors() {
                return Err(Error::faults(diagnostics.into_report(&sources)));
            }
            Ok((back_end(&mut model)?, diagnostics.into_report(&sources)))
        })
    }
}
