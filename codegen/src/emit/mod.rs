//! From the checked model to Rust. Nothing here can fail.

mod asn1;
mod behaviour;
mod data;
mod docs;
mod format;
mod scope;
mod tree;

#[cfg(feature = "rasn")]
pub(crate) mod plain;
#[cfg(feature = "site")]
pub(crate) mod site;

use std::collections::{BTreeMap, BTreeSet, HashMap};

use proc_macro2::TokenStream;
use quote::quote;

use crate::model::{ItemPath, Model, ModuleId, Unit};
pub(crate) use format::Derive;
#[cfg(feature = "rasn")]
pub(crate) use format::file;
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

/// The code of one unit.
struct Piece {
    items: TokenStream,
    serde: TokenStream,
    /// The other items that it names.
    needs: BTreeSet<ItemPath>,
}

/// The code for `roots`, and for all that they name.
pub(crate) fn tree(model: &Model, options: &Options, roots: Vec<(ModuleId, Unit)>) -> Tree {
    let units = model.modules.ids().flat_map(|id| model.units(id));
    let unit_of: HashMap<_, _> = units.filter_map(|(unit, path)| Some((path?, unit))).collect();
    let mut pieces = BTreeMap::<_, BTreeMap<_, _>>::new();
    let mut pending = roots;
    while let Some((module, unit)) = pending.pop() {
        pieces.entry(module).or_default().entry(unit).or_insert_with(|| {
            let piece = piece(Scope::new(model, options, module), unit);
            let unit =
                |path: &ItemPath| (path.module, unit_of.get(path).copied().unwrap_or(Unit::Spec));
            pending.extend(piece.needs.iter().map(unit));
            piece
        });
    }
    let module = |(id, pieces)| Some((id, module(&Scope::new(model, options, id), pieces)?));
    Tree::new(model, options, pieces.into_iter().filter_map(module).collect())
}

fn piece(scope: Scope, unit: Unit) -> Piece {
    let items = match unit {
        Unit::Spec => [data::items(&scope), behaviour::items(&scope)].into_iter().collect(),
        _ => asn1::item(&scope, unit),
    };
    let (serde, needs) = scope.finish();
    Piece { items, serde, needs }
}

fn module(scope: &Scope, pieces: BTreeMap<Unit, Piece>) -> Option<Emitted> {
    let traits = (!pieces.contains_key(&Unit::Spec)).then(asn1::traits);
    let (mut items, mut serde, mut needs) =
        (TokenStream::new(), TokenStream::new(), BTreeSet::new());
    for piece in pieces.into_values() {
        items.extend(piece.items);
        serde.extend(Some(piece.serde).filter(|_| !scope.options.omit_serde));
        needs.extend(piece.needs);
    }
    if items.is_empty() {
        return None;
    }
    let (text, types) =
        format::module(scope.module_docs(), quote!(#traits #items), serde, &scope.options.derives);
    Some(Emitted { text, types, needs: needs.into_iter().map(|path| path.module).collect() })
}
