//! Which modules are written, and the `mod.rs` files that declare them.

use std::collections::{BTreeMap, BTreeSet};

use proc_macro2::TokenStream;
use quote::quote;

use super::{Options, docs, format};
use crate::model::{Model, ModuleId};
use crate::names::RustName;
use crate::output::Files;
use crate::source::Origin;

pub(super) struct Emitted {
    pub(super) text: String,
    pub(super) is_empty: bool,
    /// The other modules that it names.
    pub(super) needs: BTreeSet<ModuleId>,
}

/// The cargo features that each turn a module on. `None` stands for "always".
type Gates<'m> = BTreeSet<Option<&'m str>>;

pub(super) fn files(
    model: &Model,
    options: &Options,
    modules: BTreeMap<ModuleId, Emitted>,
) -> Files {
    let gates = gates(model, options, &modules);
    let mut files = Files::new();
    let mut folders = BTreeMap::<&[RustName], BTreeMap<&RustName, Gates>>::new();
    folders.insert(&[], BTreeMap::new());
    for (id, module) in modules {
        let Some(gates) = gates.get(&id) else { continue };
        let path = &model.modules[id].rust_path;
        files.insert(file_name(path.iter().map(RustName::as_str)), module.text);
        for (depth, name) in path.iter().enumerate() {
            folders.entry(&path[..depth]).or_default().entry(name).or_default().extend(gates);
        }
    }
    for (path, children) in &folders {
        let declarations = children.iter().map(|(&name, gates)| {
            let child = [path, std::slice::from_ref(name)].concat();
            let about = (folders.contains_key(child.as_slice()))
                .then(|| docs::attributes(&format!("The specs of `{}`.", name.as_str())));
            let (cfg, lints) = (cfg(gates), path.is_empty().then(lints));
            quote!(#about #cfg #lints #[rustfmt::skip] pub mod #name;)
        });
        let name = file_name(path.iter().map(RustName::as_str).chain(["mod"]));
        files.insert(name, format::file(declarations.collect()));
    }
    files
}

/// Each of the user's modules that has any code is written, with all that it needs.
fn gates<'m>(
    model: &'m Model,
    options: &Options,
    modules: &BTreeMap<ModuleId, Emitted>,
) -> BTreeMap<ModuleId, Gates<'m>> {
    let mut gates = BTreeMap::<_, Gates>::new();
    for (&root, emitted) in modules {
        let module = &model.modules[root];
        if module.origin != Origin::User || emitted.is_empty {
            continue;
        }
        let feature = module.folders.first().filter(|_| options.feature_per_folder);
        let mut pending = vec![root];
        while let Some(id) = pending.pop() {
            if gates.entry(id).or_default().insert(feature.map(String::as_str)) {
                pending.extend(&modules[&id].needs);
            }
        }
    }
    gates
}

fn cfg(gates: &Gates) -> Option<TokenStream> {
    let features: Vec<_> = gates.iter().copied().collect::<Option<_>>()?;
    Some(match features.as_slice() {
        [only] => quote!(#[cfg(feature = #only)]),
        _ => quote!(#[cfg(any(#(feature = #features),*))]),
    })
}

/// A spec dictates its names and shapes, and a program seldom uses all of it.
fn lints() -> TokenStream {
    quote! {
        #[allow(
            dead_code,
            clippy::enum_variant_names,
            clippy::large_enum_variant,
            clippy::module_inception
        )]
    }
}

fn file_name<'a>(parts: impl Iterator<Item = &'a str>) -> String {
    parts.collect::<Vec<_>>().join("/") + ".rs"
}
