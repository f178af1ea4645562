//! Accessors and JSON for what a string holds.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use ringback_model::asn1::{Held, Kind, Member, Presence, Type};
use ringback_model::names::Case;

use super::Emitter;
use crate::emit::docs::code;

impl Emitter<'_> {
    /// The type of what `held` stands for.
    fn held_type(self, held: &Held, lifetime: &TokenStream) -> TokenStream {
        match held {
            Held::Real => quote!(f64),
            Held::Digits { .. } => quote!(rt::PackedDigits<#lifetime>),
            Held::Text => quote!(&#lifetime str),
            Held::Type(id) | Held::Coded { table: id, .. } => self.defined_type(*id, lifetime),
            Held::Layout(id) => {
                let layout = &self.scope.model.data[*id];
                let (path, lifetime) = (
                    self.scope.path(&layout.path),
                    layout.shape.borrows.then(|| quote!(<#lifetime>)),
                );
                quote!(#path #lifetime)
            }
        }
    }

    /// The code in the member called `key`, which is one of `siblings`.
    fn sibling_code(key: &str, siblings: &[Member]) -> TokenStream {
        let code = |sibling: &Member| match (&sibling.name, &sibling.ty.kind) {
            (name, Kind::Oid) => quote!(rt::Code::Global(self.#name)),
            (name, _) => quote!(ber::local_code(self.#name)),
        };
        siblings.iter().find(|sibling| sibling.docs.spelling == key).map(code).unwrap_or_default()
    }

    /// A `Result` of reading what the `Octets` at `octets` hold.
    fn read_held(self, held: &Held, octets: &TokenStream, siblings: &[Member]) -> TokenStream {
        match held {
            Held::Real => quote!(rt::Real::parse(#octets)),
            Held::Digits { is_high_first: false } => quote!(rt::Packing::Tbcd.unpack(#octets)),
            Held::Digits { is_high_first: true } => {
                quote!(rt::Packing::HighFirstBcd.unpack(#octets))
            }
            Held::Text => quote!(#octets.text()),
            Held::Type(_) | Held::Layout(_) => quote!(#octets.decode()),
            Held::Coded { key, .. } => {
                let code = Self::sibling_code(key, siblings);
                quote!(#octets.decode_coded(#code))
            }
        }
    }

    /// If `ty` holds something that JSON shows: a value that serializes so. Its `Octets` are at `octets`.
    pub(super) fn shown(
        self,
        ty: &Type,
        octets: &TokenStream,
        siblings: &[Member],
    ) -> Option<TokenStream> {
        let held = &self
            .model
            .holds(ty)
            .filter(|holds| holds.is_shown && !self.scope.options.omit_serde)?
            .contents;
        let (read, elided) =
            (self.read_held(held, octets, siblings), self.held_type(held, &quote!('_)));
        Some(match held {
            Held::Real => quote!(ber::Shown(#octets, #read.map(ber::Number))),
            Held::Digits { .. } | Held::Text => quote!(ber::Shown(#octets, #read)),
            Held::Type(_) | Held::Layout(_) => quote!(ber::Shown::<#elided>(#octets, #read)),
            Held::Coded { key, .. } => {
                let code = Self::sibling_code(key, siblings);
                quote!(ber::ShownCoded::<#elided>::new(#octets, #code))
            }
        })
    }

    /// The same for a reference called `value`, which serves as it is if nothing is shown.
    pub(super) fn shown_value(self, ty: &Type) -> TokenStream {
        self.shown(ty, &quote!(octets), &[])
            .map_or(quote!(value), |shown| quote!(&{ let octets = *value; #shown }))
    }

    /// The method `contents` of a named string type.
    pub(super) fn own_accessor(self, ty: &Type) -> Option<TokenStream> {
        let held = &self.model.holds(ty)?.contents;
        let (held_type, read) =
            (self.held_type(held, &quote!('a)), self.read_held(held, &quote!(self.0), &[]));
        Some(quote! {
            /// What the octets hold.
            pub fn contents(&self) -> ::core::result::Result<#held_type, rt::Error> { #read }
        })
    }

    /// The method that gives what a member or, if `is_alternative`, an alternative holds.
    pub(super) fn member_accessor(
        self,
        member: &Member,
        siblings: &[Member],
        is_alternative: bool,
    ) -> Option<TokenStream> {
        let (held, name) = (&self.model.holds(&member.ty)?.contents, &member.name);
        let method = format_ident!(
            "{}_contents",
            Case::Snake.apply(name.as_str()).as_str().trim_end_matches('_')
        );
        let docs = format!(" What the octets of {} hold.", code(&member.docs.spelling));
        let held_type = self.held_type(held, &quote!('a));
        let result = quote!(::core::result::Result<#held_type, rt::Error>);
        let read = self.read_held(held, &quote!(octets), siblings);
        let (some, none) =
            (quote!(::core::option::Option::Some), quote!(::core::option::Option::None));
        let body = match member.presence {
            _ if is_alternative => {
                quote!(if let Self::#name(octets) = *self { #some(#read) } else { #none })
            }
            Presence::Optional => quote!(let octets = self.#name?; #some(#read)),
            _ => {
                let read = self.read_held(held, &quote!(self.#name), siblings);
                return Some(quote!(#[doc = #docs] pub fn #method(&self) -> #result { #read }));
            }
        };
        let lint = is_alternative.then(|| quote!(#[allow(irrefutable_let_patterns)]));
        Some(
            quote!(#[doc = #docs] #lint pub fn #method(&self) -> ::core::option::Option<#result> { #body }),
        )
    }
}
