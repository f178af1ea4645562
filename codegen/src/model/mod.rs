//! The checked model. Names, tags, imports and cycles are settled here, so no emitter can fail.

pub(crate) mod asn1;
pub(crate) mod behaviour;
pub(crate) mod data;

mod docs;
mod modules;
mod selection;

pub(crate) use docs::{Docs, cite, source};
pub(crate) use modules::{ModuleId, Modules};
pub(crate) use selection::Unit;

use crate::diagnostic::Diagnostics;
use crate::names::RustName;
use crate::source::Sources;
use crate::syntax;

pub(crate) struct Model<'s> {
    pub(crate) sources: &'s Sources,
    pub(crate) modules: Modules<'s>,
    pub(crate) asn1: asn1::Model,
    pub(crate) data: data::Model,
    pub(crate) behaviour: behaviour::Model,
}

/// Where a generated item lives.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct ItemPath {
    pub(crate) module: ModuleId,
    pub(crate) name: RustName,
}

/// What every pass works with.
pub(crate) struct Context<'s, 'd> {
    pub(crate) sources: &'s Sources,
    pub(crate) modules: Modules<'s>,
    pub(crate) diagnostics: &'d mut Diagnostics,
}

/// The model is whole only if no error was added to `diagnostics`.
pub(crate) fn build<'s>(
    syntax: &'s [syntax::Module],
    sources: &'s Sources,
    diagnostics: &mut Diagnostics,
) -> Model<'s> {
    let modules = Modules::new(syntax, sources, diagnostics);
    let mut context = Context { sources, modules, diagnostics };
    let asn1 = asn1::build(&mut context);
    let data = data::build(&mut context, &asn1);
    let behaviour = behaviour::build(&mut context, &asn1, &data);
    Model { sources, modules: context.modules, asn1, data, behaviour }
}
