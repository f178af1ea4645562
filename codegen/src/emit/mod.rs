//! From the checked model to Rust. Nothing here can fail.

mod asn1;
mod behaviour;
mod data;
mod derives;
mod docs;
mod format;
mod prelude;
mod scope;
mod tree;

#[cfg(feature = "rasn")]
pub(crate) mod plain;
#[cfg(feature = "site")]
pub(crate) mod site;

use std::collections::{BTreeMap, BTreeSet, HashMap};

use proc_macro2::TokenStream;
use quote::quote;
use ringback_model::names::Identifier;
use ringback_model::{ItemPath, Model, ModuleId, Unit};

use crate::threads;
pub(crate) use derives::Derive;
use format::Formatted;
#[cfg(feature = "rasn")]
pub(crate) use format::file;
use prelude::Prelude;
use scope::Scope;
use tree::Emitted;
pub(crate) use tree::Tree;

#[derive(Clone, Debug, Default)]
pub(crate) struct Options {
    pub(crate) feature_per_folder: bool,
    pub(crate) use_protocols_crate: bool,
    pub(crate) omit_serde: bool,
    pub(crate) derives: Vec<Derive>,
    /// How another crate names the root of the generated code, if that is known.
    pub(crate) public_path: Option<String>,
}

/// The code of one unit. Each item is formatted as soon as it is made, since text is many times
/// smaller than tokens, and can pass between threads.
struct Piece {
    text: Formatted,
    /// The modules of the items that it names.
    needs: BTreeSet<ModuleId>,
}

/// The code for `roots`, and for all that they name.
pub(crate) fn tree(model: &Model, options: &Options, roots: Vec<(ModuleId, Unit)>) -> Tree {
    let units = model.modules.ids().flat_map(|id| model.units(id));
    let unit_of: HashMap<_, _> = units.filter_map(|(unit, path)| Some((path?, unit))).collect();
    let pieces = threads::work_through(roots, |(module, unit)| {
        let (text, needs) = piece(Scope::new(model, options, module), unit);
        let unit = |path: &ItemPath| (path.module, *unit_of.get(path).unwrap_or(&Unit::Spec));
        let piece = Piece { text, needs: needs.iter().map(|path| path.module).collect() };
        (piece, needs.iter().map(unit).collect())
    });
    let mut modules = BTreeMap::<_, BTreeMap<_, _>>::new();
    for ((module, unit), piece) in pieces {
        modules.entry(module).or_default().insert(unit, piece);
    }
    let module = |(id, pieces)| Some((id, module(&Scope::new(model, options, id), pieces)?));
    Tree::new(model, options, modules.into_iter().filter_map(module).collect())
}

fn piece(scope: Scope, unit: Unit) -> (Formatted, BTreeSet<ItemPath>) {
    let prelude = Prelude::beside(&scope.model.modules[scope.module].names);
    let mut text = Formatted::default();
    let mut add = |items| {
        text.append(Formatted::new(items, scope.take_serde(), &prelude, &scope.options.derives));
    };
    match unit {
        Unit::Spec => data::items(&scope).chain(behaviour::items(&scope)).for_each(add),
        _ => add(asn1::item(&scope, unit)),
    }
    (text, scope.into_needs())
}

fn module(scope: &Scope, pieces: BTreeMap<Unit, Piece>) -> Option<Emitted> {
    let traits = (!pieces.contains_key(&Unit::Spec)).then(asn1::traits);
    let (mut whole, mut needs) = (Formatted::default(), BTreeSet::new());
    for piece in pieces.into_values() {
        whole.append(piece.text);
        needs.extend(piece.needs);
    }
    let text = whole.as_module(scope.module_docs(), traits)?;
    Some(Emitted { text, types: whole.types, needs })
}

/// Lets `Owned` keep a value of the type `name`, which takes a lifetime.
fn borrowing(name: &Identifier) -> TokenStream {
    quote!(impl rt::Borrowing for #name<'_> { type From<'a> = #name<'a>; })
}
