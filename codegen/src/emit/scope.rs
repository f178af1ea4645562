//! What an emitter knows about the module it is writing.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::iter;

use proc_macro2::TokenStream;
use quote::quote;
use ringback_model::source::Origin;
use ringback_model::{ItemPath, Model, ModuleId};

use super::Options;

/// In the emitted tokens `rt` is the runtime crate. Prelude items are written with their full
/// `::core` paths, which the formatter shortens wherever the module does not shadow them.
pub(super) struct Scope<'m> {
    pub(super) model: &'m Model<'m>,
    pub(super) options: &'m Options,
    pub(super) module: ModuleId,
    serde: RefCell<TokenStream>,
    needs: RefCell<BTreeSet<ItemPath>>,
}

impl<'m> Scope<'m> {
    pub(super) fn new(model: &'m Model<'m>, options: &'m Options, module: ModuleId) -> Self {
        Self { model, options, module, serde: RefCell::default(), needs: RefCell::default() }
    }

    /// How this module names `item`. Also notes that it needs the item.
    pub(super) fn path(&self, item: &ItemPath) -> TokenStream {
        let name = &item.name;
        let (here, there) = (&self.model.modules[self.module], &self.model.modules[item.module]);
        if self.options.use_protocols_crate && there.origin == Origin::Bundled {
            let modules = &there.path;
            return quote!(::ringback_protocols::#(#modules::)* #name);
        }
        self.needs.borrow_mut().insert(item.clone());
        if item.module == self.module {
            return quote!(#name);
        }
        let (here, there) = (&here.path, &there.path);
        let shared = iter::zip(here, there).take_while(|(a, b)| a == b).count();
        let up = iter::repeat_n(quote!(super), here.len() - shared);
        let down = &there[shared..];
        quote!(#(#up::)* #(#down::)* #name)
    }

    /// A rustdoc link to `item`.
    pub(super) fn link(&self, item: &ItemPath) -> String {
        let target = self.path(item).to_string().replace(' ', "");
        // `type@` tells a type called `Default` or `Clone` from the derive macro.
        format!("[`{}`](type@{target})", item.name)
    }

    /// Adds `impl Serialize for #ty`, which exists only with the runtime's `serde` feature.
    ///
    /// `body` has `self` and `serializer`, of the type `__S`, and finds serde at `rt::serde`.
    pub(super) fn serialize(&self, ty: TokenStream, body: TokenStream) {
        self.if_serde(quote! {
            impl rt::serde::Serialize for #ty {
                fn serialize<__S: rt::serde::Serializer>(
                    &self,
                    serializer: __S,
                ) -> ::core::result::Result<__S::Ok, __S::Error> {
                    #body
                }
            }
        });
    }

    /// Adds items that exist only with the runtime's `serde` feature.
    pub(super) fn if_serde(&self, items: TokenStream) {
        if !self.options.omit_serde {
            self.serde.borrow_mut().extend(items);
        }
    }

    /// The serde items since the last call.
    pub(super) fn take_serde(&self) -> TokenStream {
        self.serde.take()
    }

    /// The items that were named.
    pub(super) fn into_needs(self) -> BTreeSet<ItemPath> {
        self.needs.into_inner()
    }
}
