//! For one use of a type: its Rust type, its tags and its constraints.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use ringback_model::asn1::{
    Carries, KeyForm, Kind, Primitive, Ranges, Tag, Text, Type, TypeId, Wire,
};

use super::cursor::{Cursor, Tags};
use super::{Emitter, literals};

impl Emitter<'_> {
    pub(super) fn path(self, id: TypeId) -> TokenStream {
        self.scope.path(&self.model[id].path)
    }

    pub(super) fn is_nested(self, ty: &Type) -> bool {
        self.owner.is_some_and(|owner| self.model.is_nested(owner, ty))
    }

    /// The Rust type of the definition `id` itself.
    pub(super) fn defined_type(self, id: TypeId, lifetime: &TokenStream) -> TokenStream {
        let path = self.path(id);
        if self.model[id].storage.borrows { quote!(#path<#lifetime>) } else { path }
    }

    pub(super) fn rust_type(self, ty: &Type, lifetime: &TokenStream) -> TokenStream {
        let defined = |id: TypeId| {
            let inner = self.defined_type(id, lifetime);
            if self.model.keeps_octets(id) {
                quote!(rt::WithOctets<#lifetime, #inner>)
            } else {
                inner
            }
        };
        match &ty.kind {
            Kind::Null => quote!(()),
            Kind::Boolean => quote!(bool),
            Kind::Integer(integer) => match integer.primitive() {
                Some(primitive) => {
                    let name = format_ident!("{}", primitive.name);
                    quote!(#name)
                }
                None => quote!(rt::Integer<#lifetime>),
            },
            Kind::Octets { .. } | Kind::Real => quote!(rt::Octets<#lifetime>),
            Kind::Bits { .. } => quote!(rt::Bits<#lifetime>),
            Kind::Text(_) => quote!(rt::Text<#lifetime>),
            Kind::Oid => quote!(rt::Oid<#lifetime>),
            Kind::RelativeOid => quote!(rt::RelativeOid<#lifetime>),
            Kind::Any | Kind::Opaque => quote!(rt::Any<#lifetime>),
            Kind::Code | Kind::Key { .. } => quote!(rt::Code<#lifetime>),
            Kind::List { item, .. } => {
                match (defined(*item), self.model.inline_capacity(ty).map(literals::count)) {
                    (item, Some(capacity)) => quote!(rt::InlineList<#item, #capacity>),
                    (item, None) => quote!(rt::ListOf<#lifetime, #item>),
                }
            }
            Kind::Open { table, .. } => defined(*table),
            Kind::Defined(id) => match (self.model.as_coded_result(*id), self.is_nested(ty)) {
                (Some([_, open]), _) => self.rust_type(&open.ty, lifetime),
                (None, false) => defined(*id),
                (None, true) => {
                    let inner = defined(*id);
                    quote!(rt::Nested<#lifetime, #inner>)
                }
            },
        }
    }

    pub(super) fn carried_type(self, carries: &Carries) -> TokenStream {
        match (carries, carries.ty().map(|ty| self.rust_type(ty, &quote!('a)))) {
            (Carries::Optionally(_), Some(ty)) => quote!(::core::option::Option<#ty>),
            (_, ty) => ty.unwrap_or_else(|| quote!(())),
        }
    }

    pub(super) fn tags(self, ty: &Type) -> Tags {
        Tags::new(&self.model.wire(ty))
    }

    /// Whether a value of `ty` comes next in `r`.
    pub(super) fn is_next(self, ty: &Type) -> TokenStream {
        let at = |tag| {
            let tag = literals::tag(tag);
            quote!(r.at(#tag))
        };
        match (self.model.wire(ty).outermost(), &ty.kind) {
            (Some(tag), _) => at(tag),
            (None, Kind::Defined(id)) => {
                let path = self.path(*id);
                quote!(#path::is_next(r))
            }
            (None, Kind::Code) => {
                let (local, global) = (at(Tag::INTEGER), at(Tag::OID));
                quote!(#local || #global)
            }
            (None, _) => quote!(!r.is_empty()),
        }
    }

    /// Whether `tags` leave the defined type in `ty` its own tag.
    pub(super) fn keeps_tag(self, ty: &Type, tags: &Tags) -> bool {
        let natural =
            Tags::new(&Wire { wrappers: Vec::new(), own: self.model.natural_tag(&ty.kind) });
        natural.own.to_string() == tags.own.to_string()
    }

    /// The reader's method for `ty`, and its last arguments.
    pub(super) fn constrained_read(self, ty: &Type) -> (TokenStream, TokenStream) {
        let (method, constraints) = self.constrained(ty);
        let lenient =
            |size: TokenStream| if ty.is_lenient { quote!(ber::Lenient(#size)) } else { size };
        match &ty.kind {
            Kind::Integer(integer) if integer.range.is_all() => (method, constraints),
            Kind::Integer(_) | Kind::Text(_) if ty.is_lenient => {
                let method = format_ident!("lenient_{}", method.to_string());
                (quote!(#method), constraints)
            }
            Kind::Bits { size, .. } if let Some(last_start) = ty.kind.named_bits_limit() => {
                let (size, last_start) =
                    (lenient(literals::sizes(size)), literals::count(last_start));
                (quote!(named_bits), quote!(#size, #last_start))
            }
            Kind::Octets { size } | Kind::Bits { size, .. } | Kind::List { size, .. }
                if !size.is_all() =>
            {
                (method, lenient(constraints))
            }
            _ => (method, constraints),
        }
    }

    /// The method that both the reader and the writer have for `ty`, and its last arguments.
    pub(super) fn constrained(self, ty: &Type) -> (TokenStream, TokenStream) {
        match &ty.kind {
            Kind::Integer(integer) => {
                let primitive = integer.primitive();
                let method =
                    if primitive.is_some() { quote!(integer) } else { quote!(big_integer) };
                (method, literals::values(&integer.range, primitive))
            }
            Kind::Text(Text { string, size, alphabet }) => {
                let charset = format_ident!("{}", format!("{:?}", string.charset));
                let (size, alphabet) = (literals::sizes(size), literals::characters(alphabet));
                (quote!(text), quote!(ber::Charset::#charset, #size, #alphabet))
            }
            Kind::Bits { size, .. } => (quote!(bits), literals::sizes(size)),
            Kind::List { size, .. } if self.model.inline_capacity(ty).is_some() => {
                (quote!(inline_list), literals::sizes(size))
            }
            Kind::List { size, .. } => (quote!(list), literals::sizes(size)),
            Kind::Octets { size } => (quote!(octets), literals::sizes(size)),
            _ => (quote!(octets), quote!(..)),
        }
    }
}

/// The call that reads a table's key.
pub(super) fn read_key(r: Cursor, form: KeyForm, range: &Ranges, tag: &TokenStream) -> TokenStream {
    let call = key_call(form, tag, None);
    match key_range(range) {
        Some(range) => quote!(#r.key_within(#range, |r| r.#call)),
        None => quote!(#r.#call),
    }
}

/// The call that writes the key `value`.
pub(super) fn write_key(
    w: Cursor,
    form: KeyForm,
    range: &Ranges,
    tag: &TokenStream,
    value: &TokenStream,
) -> TokenStream {
    let (call, range) = (key_call(form, tag, Some(value)), key_range(range).into_iter());
    quote!(#w #(.key_within(#range, #value)?)* .#call)
}

fn key_range(range: &Ranges) -> Option<TokenStream> {
    (!range.is_all()).then(|| literals::values(range, Some(Primitive::I64)))
}

fn key_call(form: KeyForm, tag: &TokenStream, value: Option<&TokenStream>) -> TokenStream {
    let value = value.map(|value| quote!(, #value));
    match form {
        KeyForm::Local => quote!(local_key(#tag #value)),
        KeyForm::Global => quote!(global_key(#tag #value)),
        KeyForm::Either { local, global } => {
            let (local, global) = (literals::tag(local), literals::tag(global));
            quote!(key(#local, #global #value))
        }
    }
}
