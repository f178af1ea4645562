//! Loading specs.

use std::fmt;
use std::path::Path;

use ringback_model::{Bundled, Inputs, Model, data};

use crate::names::Names;
use crate::{Error, Report, Type, asn1, examples};

/// The types of some specs, ready to decode and encode. Threads may share it.
pub struct Spec {
    pub(crate) asn1: asn1::Plan,
    pub(crate) data: data::Model,
    names: Names,
    warnings: Report,
}

impl Spec {
    /// A builder with no specs yet.
    pub fn builder() -> SpecBuilder {
        SpecBuilder::default()
    }

    /// The type called `name`. Where several have that name, write `Module.Name`, or else
    /// `folder/module.Name`.
    pub fn find(&self, name: &str) -> Result<Type<'_>, Error> {
        self.names.find(name).map(|id| Type::new(self, id))
    }

    /// What the specs were warned of.
    pub fn warnings(&self) -> &Report {
        &self.warnings
    }

    /// Takes the layouts out of `model`.
    fn new(model: &mut Model) -> Self {
        Self {
            asn1: asn1::Plan::new(&model.asn1),
            names: Names::new(model),
            data: std::mem::take(&mut model.data),
            warnings: Report::default(),
        }
    }
}

impl fmt::Debug for Spec {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Spec").finish_non_exhaustive()
    }
}

/// Collects the specs to load. Its methods mean what those of the generator's `Builder` do.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct SpecBuilder {
    inputs: Inputs,
}

impl SpecBuilder {
    /// Adds a file, or a folder to search recursively for `.asn`, `.asn1` and `.spec` files.
    pub fn spec(mut self, path: impl AsRef<Path>) -> Self {
        self.inputs.paths.push(path.as_ref().to_owned());
        self
    }

    /// Adds `text` as if it were a file called `file_name`, whose extension gives its language.
    pub fn spec_text(mut self, file_name: impl Into<String>, text: impl Into<String>) -> Self {
        self.inputs.texts.push((file_name.into(), text.into()));
        self
    }

    /// Adds an amendment, or a folder to search recursively for `.amend` files.
    pub fn amend(mut self, path: impl AsRef<Path>) -> Self {
        self.inputs.amendments.push(path.as_ref().to_owned());
        self
    }

    /// Leaves out each faulty definition and whatever cannot do without it, instead of failing.
    pub fn keep_going(mut self, enable: bool) -> Self {
        self.inputs.keeps_going = enable;
        self
    }

    /// Says that only this type, operation or module is needed, so that a fault elsewhere is a
    /// warning. Call it once for each.
    pub fn only(mut self, name: impl Into<String>) -> Self {
        self.inputs.only.push(name.into());
        self
    }

    /// Adds all the bundled specs. Without this, only those that the others import are loaded.
    pub fn bundled_specs(mut self) -> Self {
        self.inputs.bundled = Bundled::All;
        self
    }

    /// Checks the specs and loads their types.
    pub fn load(&self) -> Result<Spec, Error> {
        let (spec, warnings) =
            self.inputs.compile(self.inputs.read()?, |model| Ok(Spec::new(model)))?;
        Ok(Spec { warnings, ..spec })
    }

    /// Checks the specs, and that each `example` in them decodes. Returns the warnings if there
    /// is no error.
    pub fn check(&self) -> Result<Report, Error> {
        let checked = self.inputs.compile_and_check(self.inputs.read()?, |model, diagnostics| {
            examples::check(&Spec::new(model), model, diagnostics);
            Ok(())
        });
        checked.map(|((), warnings)| warnings)
    }
}
