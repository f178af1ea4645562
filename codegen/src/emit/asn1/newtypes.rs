//! Named simple types, lists, and other names for a type.

use proc_macro2::TokenStream;
use quote::quote;
use ringback_model::asn1::{Kind, NamedNumber, Shape, Type, TypeId, Value};

use super::cursor::Cursor;
use super::reading::Slot;
use super::writing::Place;
use super::{Codec, Emitter, literals};
use crate::emit::docs::code;

impl Emitter<'_> {
    pub(super) fn newtype(self, id: TypeId, ty: &Type) -> TokenStream {
        if let Some(target) = ty.as_alias() {
            return self.alias(id, target, ty);
        }
        let header = self.header(id, "type", self.describe(ty));
        let (declared, inner) = (self.declared(id, quote!('a)), self.rust_type(ty, &quote!('a)));
        let tags = self.own_tags(id);
        let codec = Codec {
            blank: if ty.kind == Kind::Null {
                quote!(Self(()))
            } else {
                quote!(Self(ber::blank()))
            },
            read: self.read(ty, &tags, &Slot::Field(quote!(self.0)), Cursor::READER),
            write: self.write(ty, &tags, &Place::Owned(quote!(self.0)), Cursor::WRITER),
            is_next: Some(self.is_next(ty)),
        };
        let value_impl = self.value_impl(id, codec);
        let names = self.named_numbers(id, ty);
        let accessor = self.accessors(id, self.own_accessor(ty));
        let shown = self.shown(ty, &quote!(self.0), &[]).unwrap_or_else(|| quote!(self.0));
        self.serialize(id, quote!(rt::serde::Serialize::serialize(&#shown, serializer)));
        quote! {
            #header
            pub struct #declared(pub #inner);
            #names
            #accessor
            #value_impl
        }
    }

    fn alias(self, id: TypeId, target: TypeId, ty: &Type) -> TokenStream {
        let definition = &self.model[id];
        let summary = format!("Another name for {}.", self.scope.link(&self.model[target].path));
        let (name, shape) =
            (&definition.path.name, &self.model[self.model.unaliased(target)].shape);
        let (details, is_decodable) = (self.describe(ty), !matches!(shape, Shape::Table(_)));
        let docs = self.scope.type_docs(name, &definition.docs, &summary, &details, is_decodable);
        if matches!(shape, Shape::Newtype(_)) {
            // A `type` would not carry the constructor along.
            let path = self.path(target);
            return quote!(#docs #[allow(unused_imports)] #[doc(inline)] pub use #path as #name;);
        }
        let (declared, target) =
            (self.declared(id, quote!('a)), self.defined_type(target, &quote!('a)));
        quote!(#docs pub type #declared = #target;)
    }

    fn named_numbers(self, id: TypeId, ty: &Type) -> Option<TokenStream> {
        let constant = |named: &NamedNumber, summary: &str, rest: TokenStream| {
            let summary = format!("{}: {summary}{}.", code(&named.docs.spelling), named.number);
            let (name, docs) =
                (&named.name, self.scope.docs(&named.name, &named.docs, &summary, &[]));
            quote!(#docs pub const #name: #rest;)
        };
        let constants: Vec<_> = match &ty.kind {
            Kind::Integer(integer) => (integer.names.0.iter())
                .filter(|named| integer.range.contains(named.number.into()))
                .map(|named| {
                    let value = self.value(ty, &Value::Integer(named.number.into()));
                    constant(named, "", quote!(Self = Self(#value)))
                })
                .collect(),
            Kind::Bits { names, .. } => (names.0.iter())
                .map(|named| {
                    let index = literals::number(named.number);
                    constant(named, "bit ", quote!(usize = #index))
                })
                .collect(),
            _ => Vec::new(),
        };
        let declared = self.declared(id, quote!('_));
        (!constants.is_empty()).then(|| quote!(impl #declared { #(#constants)* }))
    }
}
