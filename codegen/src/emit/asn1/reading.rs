//! The statements that read one use of a type.

use proc_macro2::TokenStream;
use quote::quote;
use ringback_model::asn1::{Kind, Shape, Type};
use ringback_model::names::Identifier;

use super::Emitter;
use super::cursor::{Cursor, Tags};
use super::types::read_key;

/// Where a value goes. Each is blank beforehand.
pub(super) enum Slot<'s> {
    /// Such as `self.hour`.
    Field(TokenStream),
    /// A field that is an `Option`.
    Optional(TokenStream),
    /// `self` becomes this variant, which has no payload.
    Unit(&'s Identifier),
    /// `self` becomes this variant, whose payload may be an `Option`.
    Variant { name: &'s Identifier, is_option: bool },
    /// The payload of the one variant that `self` has.
    Only(&'s Identifier),
    /// A new variable.
    Local(TokenStream),
}

impl Slot<'_> {
    /// Stores the value of the expression `read`.
    fn assign(&self, read: &TokenStream) -> TokenStream {
        let some = quote!(::core::option::Option::Some);
        match self {
            Self::Field(place) => quote!(#place = #read?;),
            Self::Optional(place) => quote!(#place = #some(#read?);),
            Self::Unit(name) => quote!(#read?; *self = Self::#name;),
            Self::Variant { name, is_option: false } | Self::Only(name) => {
                quote!(*self = Self::#name(#read?);)
            }
            Self::Variant { name, is_option: true } => quote!(*self = Self::#name(#some(#read?));),
            Self::Local(name) => quote!(let #name = #read?;),
        }
    }

    /// Runs the statements that `fill` gives for a blank value in this slot. `fill` gets it as a
    /// receiver and as a `&mut`.
    pub(super) fn in_place(
        &self,
        fill: impl FnOnce(TokenStream, TokenStream) -> TokenStream,
    ) -> TokenStream {
        let (some, blank) = (quote!(::core::option::Option::Some), quote!(ber::blank()));
        let (name, payload, pattern) = match self {
            Self::Field(place) | Self::Local(place) => {
                return fill(place.clone(), quote!(&mut #place));
            }
            Self::Optional(place) => {
                let value = quote!(#place.insert(#blank));
                return fill(value.clone(), value);
            }
            Self::Variant { name, is_option: true } => {
                (name, quote!(#some(#blank)), quote!(#some(value)))
            }
            Self::Variant { name, .. } | Self::Unit(name) | Self::Only(name) => {
                (name, blank, quote!(value))
            }
        };
        let fill = fill(quote!(value), quote!(value));
        if let Self::Only(_) = self {
            return quote!(let Self::#name(value) = self; #fill);
        }
        quote!(*self = Self::#name(#payload); if let Self::#name(#pattern) = self { #fill })
    }
}

impl Emitter<'_> {
    pub(super) fn read(self, ty: &Type, tags: &Tags, slot: &Slot, from: Cursor) -> TokenStream {
        let tag = &tags.own;
        tags.around(from, |r| {
            let read = match &ty.kind {
                Kind::Null => quote!(#r.null(#tag)),
                Kind::Boolean => quote!(#r.boolean(#tag)),
                Kind::Oid => quote!(#r.oid(#tag)),
                Kind::RelativeOid => quote!(#r.relative_oid(#tag)),
                Kind::Real => quote!(#r.opaque(#tag)),
                Kind::Any | Kind::Opaque | Kind::Open { .. } => quote!(#r.any()),
                Kind::Code => quote!(#r.code()),
                Kind::Key { form, range, .. } => read_key(r, *form, range, tag),
                Kind::Defined(_) if self.is_nested(ty) => quote!(#r.nested(#tag)),
                Kind::Defined(id) => match (
                    self.model.as_coded_result(*id),
                    self.is_small(ty),
                    self.keeps_tag(ty, tags),
                ) {
                    (Some(pair), ..) => return self.read_coded_result(pair, tag, slot, r),
                    (_, true, true) => quote!(#r.value()),
                    (_, true, false) => quote!(#r.value_as(#tag)),
                    (_, false, true) => return slot.in_place(|value, _| quote!(#value.read(#r)?;)),
                    (_, false, false) => {
                        return slot.in_place(|value, _| quote!(#value.read_as(#r, #tag)?;));
                    }
                },
                _ => {
                    let (method, constraints) = self.constrained_read(ty);
                    if self.model.inline_capacity(ty).is_some() {
                        return slot
                            .in_place(|_, list| quote!(#r.#method(#tag, #list, #constraints)?;));
                    }
                    quote!(#r.#method(#tag, #constraints))
                }
            };
            slot.assign(&read)
        })
    }

    /// Whether a value of `ty` is as cheap to return as to read in place.
    pub(super) fn is_small(self, ty: &Type) -> bool {
        let Kind::Defined(id) = ty.kind else { return self.model.inline_capacity(ty).is_none() };
        match &self.model[id].shape {
            _ if self.model.keeps_octets(id) => false,
            Shape::Newtype(inner) => self.is_small(inner),
            shape => matches!(shape, Shape::Enumerated { .. }),
        }
    }
}
