//! The generated modules as a tree: as files with their `mod.rs`, or as one run of tokens.

use std::collections::{BTreeMap, BTreeSet};

use proc_macro2::TokenStream;
use quote::quote;
use ringback_model::names::Identifier;
use ringback_model::source::Origin;
use ringback_model::{ItemPath, Model, ModuleId};

use super::{Options, docs, format};
use crate::output::Files;

pub(super) struct Emitted {
    pub(super) text: String,
    /// The names of its structs and enums.
    pub(super) types: Vec<String>,
    /// The other modules that it names.
    pub(super) needs: BTreeSet<ModuleId>,
}

/// The cargo features that each turn a module on. `None` stands for "always".
type Gates = BTreeSet<Option<String>>;

/// A folder, or the module of one spec.
#[derive(Default)]
pub(crate) struct Tree {
    gates: Gates,
    /// `None` for a folder.
    text: Option<String>,
    children: BTreeMap<Identifier, Tree>,
    /// For the root: every struct and enum.
    pub(crate) types: BTreeSet<ItemPath>,
}

impl Tree {
    pub(super) fn new(
        model: &Model,
        options: &Options,
        modules: BTreeMap<ModuleId, Emitted>,
    ) -> Self {
        let (gates, mut root) = (gates(model, options, &modules), Self::default());
        for (id, module) in modules {
            let types = module
                .types
                .iter()
                .map(|name| ItemPath { module: id, name: Identifier::exact(name) });
            root.types.extend(types);
            let leaf = model.modules[id].path.iter().fold(&mut root, |folder, name| {
                let child = folder.children.entry(name.clone()).or_default();
                child.gates.extend(gates.get(&id).into_iter().flatten().cloned());
                child
            });
            leaf.text = Some(module.text);
        }
        root
    }

    /// Adds a module at the top. Gives `None` if a spec has the name.
    #[cfg(feature = "rasn")]
    pub(crate) fn add(&mut self, name: &str, text: String) -> Option<()> {
        let module = Self { gates: [None].into(), text: Some(text), ..Self::default() };
        self.children.insert(Identifier::exact(name), module).is_none().then_some(())
    }

    pub(crate) fn into_files(self) -> Files {
        let mut files = Files::new();
        self.add_files("", &mut files);
        files
    }

    fn add_files(self, folder: &str, files: &mut Files) {
        let mut declarations = TokenStream::new();
        for (name, child) in self.children {
            let attributes = child.attributes(&name, folder.is_empty());
            declarations.extend(quote!(#attributes #[rustfmt::skip] pub mod #name;));
            let path = format!("{folder}{}", name.as_str());
            match child.text {
                Some(text) => drop(files.insert(path + ".rs", text)),
                None => child.add_files(&(path + "/"), files),
            }
        }
        files.insert(format!("{folder}mod.rs"), format::file(declarations));
    }

    /// The same modules, each with its body in braces.
    pub(crate) fn to_inline(&self, is_root: bool) -> TokenStream {
        let module = |(name, child): (&Identifier, &Self)| {
            let body = match &child.text {
                Some(text) => text.parse().expect("the formatter writes valid tokens"),
                None => child.to_inline(false),
            };
            let attributes = child.attributes(name, is_root);
            quote!(#attributes pub mod #name { #body })
        };
        self.children.iter().map(module).collect()
    }

    fn attributes(&self, name: &Identifier, is_outermost: bool) -> TokenStream {
        let about = self
            .text
            .is_none()
            .then(|| docs::attributes(&format!("The specs of `{}`.", name.as_str())));
        let features: Option<Vec<_>> = self.gates.iter().map(Option::as_ref).collect();
        let cfg = features.map(|features| match features.as_slice() {
            [only] => quote!(#[cfg(feature = #only)]),
            _ => quote!(#[cfg(any(#(feature = #features),*))]),
        });
        // A spec dictates its names and shapes, and a program seldom uses all of it.
        let lints = is_outermost.then(|| quote! {
            #[allow(dead_code, clippy::enum_variant_names, clippy::large_enum_variant, clippy::module_inception)]
        });
        quote!(#about #cfg #lints)
    }
}

/// A module is turned on by its own folder, and by that of each module that needs it.
fn gates(
    model: &Model,
    options: &Options,
    modules: &BTreeMap<ModuleId, Emitted>,
) -> BTreeMap<ModuleId, Gates> {
    let mut gates = BTreeMap::<_, Gates>::new();
    for &root in modules.keys().filter(|id| model.modules[**id].origin == Origin::User) {
        let feature = model.modules[root].folders.first().filter(|_| options.feature_per_folder);
        let mut pending = vec![root];
        while let Some(id) = pending.pop() {
            if gates.entry(id).or_default().insert(feature.cloned()) {
                pending.extend(modules.get(&id).into_iter().flat_map(|it| &it.needs));
            }
        }
    }
    gates
}
