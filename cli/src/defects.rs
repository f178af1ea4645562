//! The options for specs that have defects.

use std::path::PathBuf;

use ringback_codegen::Builder;
use ringback_interpreter::SpecBuilder;

#[derive(clap::Args)]
pub(crate) struct DefectOptions {
    /// An amendment to the specs, or a folder of .amend files. May be repeated.
    #[arg(long = "amend", value_name = "PATH")]
    amendments: Vec<PathBuf>,
    /// Leave out each faulty definition and whatever cannot do without it, with a warning.
    #[arg(long)]
    pub(crate) keep_going: bool,
}

impl DefectOptions {
    pub(crate) fn has_amendments(&self) -> bool {
        !self.amendments.is_empty()
    }

    pub(crate) fn generator(&self) -> Builder {
        self.amendments.iter().fold(Builder::new(), Builder::amend).keep_going(self.keep_going)
    }

    pub(crate) fn interpreter(&self) -> SpecBuilder {
        self.amendments
            .iter()
            .fold(SpecBuilder::default(), SpecBuilder::amend)
            .keep_going(self.keep_going)
    }
}
