//! From the checked model to Rust. Nothing here can fail.

mod asn1;
mod behaviour;
mod data;
mod docs;
mod format;
mod scope;
mod tree;

use quote::quote;

use crate::model::{Model, ModuleId};
use crate::output::Files;
use scope::Scope;
use tree::Emitted;

#[derive(Clone, Debug, Default)]
pub(crate) struct Options {
    pub(crate) feature_per_folder: bool,
}

/// One file for each module, and a `mod.rs` for each folder.
pub(crate) fn files(model: &Model, options: &Options) -> Files {
    let modules = model.modules.ids().map(|id| (id, module(model, id))).collect();
    tree::files(model, options, modules)
}

fn module(model: &Model, id: ModuleId) -> Emitted {
    let scope = Scope::new(model, id);
    let families = [asn1::items(&scope), data::items(&scope), behaviour::items(&scope)];
    let docs = scope.module_docs();
    let (serde, needs) = scope.finish();
    let items = quote!(#(#families)*);
    Emitted { is_empty: items.is_empty(), text: format::module(docs, items, serde), needs }
}
