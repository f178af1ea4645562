//! Spec text to a checked and lowered model, which each back end reads.
//!
//! This crate is a part of `ringback-codegen` and `ringback-interpreter`. Use those: any release
//! may change anything here.

#![allow(missing_docs, reason = "items are public only for the back ends")]

pub mod amendment;
pub mod asn1;
pub mod behaviour;
pub mod data;
pub mod diagnostic;
pub mod names;
pub mod source;
pub mod stack;
pub mod syntax;
pub mod text;

mod docs;
mod error;
mod excerpt;
mod graph;
mod inputs;
mod keep_going;
mod load;
mod modules;
mod selection;
#[cfg(feature = "tokens")]
mod tokens;

pub use diagnostic::Report;
pub use docs::{Docs, cite, source};
pub use error::Error;
pub use inputs::{Bundled, Inputs};
pub use modules::{Module, ModuleId, Modules};
pub use selection::Unit;
pub use text::decode_text;

use crate::diagnostic::Diagnostics;
use crate::names::Identifier;
use crate::source::Sources;

/// Names, tags, imports and cycles are settled here, so no back end can fail.
pub struct Model<'s> {
    pub sources: &'s Sources,
    pub modules: Modules<'s>,
    pub asn1: asn1::Model,
    pub data: data::Model,
    pub behaviour: behaviour::Model,
}

impl Model<'_> {
    /// The changes that amendments made to `module`.
    pub fn amendments(&self, module: ModuleId) -> impl Iterator<Item = &amendment::Applied> {
        let syntax = self.modules[module].syntax;
        let changes =
            self.sources[syntax.file()].amended.iter().flat_map(|amended| &amended.changes);
        changes.filter(|change| change.module == syntax.name())
    }
}

/// Where a generated item lives.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ItemPath {
    pub module: ModuleId,
    pub name: Identifier,
}

/// What every pass works with.
pub(crate) struct Context<'s, 'd> {
    pub(crate) sources: &'s Sources,
    pub(crate) modules: Modules<'s>,
    pub(crate) diagnostics: &'d mut Diagnostics,
    /// Whether faulty definitions are left out.
    pub(crate) is_salvaging: bool,
}

/// The model is whole only if no error was added to `diagnostics`.
fn build<'s>(
    syntax: &'s [syntax::Module],
    sources: &'s Sources,
    inputs: &Inputs,
    is_salvaging: bool,
    diagnostics: &mut Diagnostics,
) -> Model<'s> {
    let modules = Modules::new(syntax, sources, diagnostics);
    let mut context = Context { sources, modules, diagnostics, is_salvaging };
    let mut asn1 = asn1::build(&mut context, inputs);
    let data = data::build(&mut context, &asn1);
    asn1.find_held_layouts(&mut context, &data);
    let behaviour = behaviour::build(&mut context, &asn1, &data);
    Model { sources, modules: context.modules, asn1, data, behaviour }
}
