//! Defaults and value assignments, as constant expressions.

use proc_macro2::TokenStream;
use quote::quote;
use ringback_model::asn1::{
    Constant, Kind, Member, Presence, Primitive, Shape, Type, TypeId, Value, packed_bits,
    relative_oid_contents,
};

use super::structures::fields;
use super::{Emitter, literals};
use crate::emit::docs::code;

impl Emitter<'_> {
    pub(super) fn constant(self, Constant { path, docs, ty, value }: &Constant) -> TokenStream {
        let name = &path.name;
        let docs =
            self.scope.docs(name, docs, &format!("The value {}.", code(&docs.spelling)), &[]);
        let (ty, value) = match (&ty.kind, value) {
            (Kind::Integer(integer), &Value::Integer(number))
                if integer.primitive().is_none() && Primitive::I64.holds(number) =>
            {
                (quote!(i64), literals::number(number))
            }
            _ => (self.rust_type(ty, &quote!('static)), self.value(ty, value)),
        };
        quote!(#docs pub const #name: #ty = #value;)
    }

    /// The model has checked that `value` is of `ty`.
    pub(super) fn value(self, ty: &Type, value: &Value) -> TokenStream {
        match (&ty.kind, value) {
            (Kind::Defined(id), _) if self.is_nested(ty) => {
                let inner = self.defined_value(*id, value);
                quote!(rt::Nested::new(&const { #inner }))
            }
            (Kind::Defined(id), _) => self.defined_value(*id, value),
            (_, Value::Boolean(flag)) => quote!(#flag),
            (Kind::Integer(integer), Value::Integer(number)) => {
                match (literals::number(*number), integer.primitive()) {
                    (number, Some(_)) => number,
                    (number, None) => quote!(rt::Integer::new(#number)),
                }
            }
            (Kind::Bits { size, names }, Value::Bits(bits)) => {
                let len = if names.0.is_empty() { bits.len() } else { size.least_from(bits.len()) };
                let (octets, len) =
                    (literals::octets(packed_bits(bits, len)), literals::count(len));
                quote!(rt::Bits::new(&#octets, #len))
            }
            (_, Value::Bits(bits)) => {
                let octets = literals::octets(packed_bits(bits, bits.len()));
                quote!(rt::Octets::new(&#octets))
            }
            (_, Value::Text(text)) => quote!(rt::Text::new(#text)),
            (Kind::RelativeOid, Value::Oid(arcs)) => {
                let contents = literals::octets(relative_oid_contents(arcs.iter().copied()));
                quote!(rt::RelativeOid::checked(&#contents))
            }
            (_, Value::Oid(arcs)) => {
                let contents = literals::oid(arcs);
                quote!(rt::Oid::checked(&#contents))
            }
            (Kind::List { item, .. }, Value::List(items)) => {
                let items = items.iter().map(|it| self.defined_value(*item, it));
                match self.model.inline_capacity(ty) {
                    Some(_) => quote!(rt::InlineList::of([#(#items),*])),
                    None => quote!(rt::ListOf::new(&const { [#(#items),*] })),
                }
            }
            _ => quote!(()),
        }
    }

    fn defined_value(self, id: TypeId, value: &Value) -> TokenStream {
        let bare = self.bare_value(id, value);
        if self.model.keeps_octets(id) { quote!(rt::WithOctets::new(#bare)) } else { bare }
    }

    fn bare_value(self, id: TypeId, value: &Value) -> TokenStream {
        let id = self.model.unaliased(id);
        let (path, inside) = (self.path(id), self.within(id));
        match (&self.model[id].shape, value) {
            (Shape::Newtype(ty), _) => {
                let inner = inside.value(ty, value);
                quote!(#path(#inner))
            }
            (Shape::Enumerated { items, .. }, Value::Identifier(spelling)) => {
                let name = items.iter().find(|it| it.docs.spelling == *spelling).map(|it| &it.name);
                quote!(#path::#name)
            }
            (Shape::Choice(members), Value::Choice(spelling, inner)) => {
                let chosen = members.list.iter().find(|it| it.docs.spelling == *spelling);
                let name = chosen.map(|it| &it.name);
                let payload = chosen
                    .filter(|it| it.ty.kind != Kind::Null)
                    .map(|it| inside.value(&it.ty, inner))
                    .into_iter();
                quote!(#path::#name #((#payload))*)
            }
            (Shape::Sequence(members) | Shape::Set(members), Value::Members(given)) => {
                let fields = fields(members).map(|member| inside.field_value(member, given));
                quote!(#path { #(#fields),* })
            }
            _ => quote!(()),
        }
    }

    fn field_value(self, member: &Member, given: &[(String, Value)]) -> TokenStream {
        let (name, ty) = (&member.name, &member.ty);
        let given = given.iter().find(|(spelling, _)| *spelling == member.docs.spelling);
        match (given.map(|(_, value)| self.value(ty, value)), &member.presence) {
            (Some(value), Presence::Optional) => {
                quote!(#name: ::core::option::Option::Some(#value))
            }
            (Some(value), _) => quote!(#name: #value),
            (None, _) => quote!(#name: ::core::option::Option::None),
        }
    }
}
