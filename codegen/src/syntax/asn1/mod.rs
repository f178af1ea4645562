//! ASN.1 modules.

use super::{ModulePath, Name, Notes};
use crate::diagnostic::Diagnostics;
use crate::source::{FileId, Source};

#[derive(Debug)]
pub(crate) struct Module {
    pub(crate) name: Name,
    pub(crate) notes: Notes,
}

impl Module {
    pub(super) fn imported_modules(&self) -> Vec<ModulePath> {
        Vec::new()
    }
}

pub(super) fn parse(_: &mut Source, _: FileId, _: &mut Diagnostics) -> Vec<Module> {
    Vec::new()
}
