//! For one use of a type: its Rust type, and the expressions that read and write it.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::{Emitter, literals};
use crate::model::asn1::{Carries, KeyForm, Kind, Tag, Text, Type, TypeId, Wire};

/// A [`Wire`] as expressions.
pub(super) struct Tags {
    wrappers: Vec<TokenStream>,
    pub(super) own: TokenStream,
}

impl Tags {
    pub(super) fn new(wire: &Wire) -> Self {
        let own = wire.own.map_or_else(|| quote!(ber::UNTAGGED), literals::tag);
        Self { wrappers: wire.wrappers.iter().copied().map(literals::tag).collect(), own }
    }

    pub(super) fn with_outermost(mut self, tag: TokenStream) -> Self {
        *self.wrappers.first_mut().unwrap_or(&mut self.own) = tag;
        self
    }

    pub(super) fn has_wrappers(&self) -> bool {
        !self.wrappers.is_empty()
    }

    /// Puts the wrappers around `inner`. `outside` is the reader or writer to start from, and
    /// `cursor` its name inside a closure. `function` does the same as `inner`, if there is one.
    pub(super) fn around(
        &self,
        outside: &TokenStream,
        cursor: &TokenStream,
        mut function: Option<TokenStream>,
        inner: impl FnOnce(&TokenStream) -> TokenStream,
    ) -> TokenStream {
        let mut expression = inner(if self.has_wrappers() { cursor } else { outside });
        for (depth, tag) in self.wrappers.iter().enumerate().rev() {
            let receiver = if depth == 0 { outside } else { cursor };
            let inside = function.take().unwrap_or_else(|| quote!(|#cursor| #expression));
            expression = quote!(#receiver.constructed(#tag, #inside));
        }
        expression
    }
}

/// A value to be written.
pub(super) enum Place {
    /// Such as `self.hour`.
    Owned(TokenStream),
    /// A reference called `value`.
    Bound,
}

impl Place {
    pub(super) fn receiver(&self) -> TokenStream {
        match self {
            Self::Owned(place) => place.clone(),
            Self::Bound => quote!(value),
        }
    }

    fn copied(&self) -> TokenStream {
        match self {
            Self::Owned(place) => place.clone(),
            Self::Bound => quote!(*value),
        }
    }

    fn borrowed(&self) -> TokenStream {
        match self {
            Self::Owned(place) => quote!(&#place),
            Self::Bound => quote!(value),
        }
    }
}

impl Emitter<'_> {
    pub(super) fn path(self, id: TypeId) -> TokenStream {
        self.scope.path(&self.model[id].path)
    }

    pub(super) fn is_nested(self, ty: &Type) -> bool {
        self.owner.is_some_and(|owner| self.model.is_nested(owner, ty))
    }

    pub(super) fn rust_type(self, ty: &Type, lifetime: &TokenStream) -> TokenStream {
        let defined = |id: TypeId| {
            let path = self.path(id);
            if self.model[id].storage.borrows { quote!(#path<#lifetime>) } else { path }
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
            Kind::Any => quote!(rt::Any<#lifetime>),
            Kind::Code | Kind::Key { .. } => quote!(rt::Code<#lifetime>),
            Kind::List { item, .. } => {
                match (defined(*item), self.model.inline_capacity(ty).map(literals::count)) {
                    (item, Some(capacity)) => quote!(rt::InlineList<#item, #capacity>),
                    (item, None) => quote!(rt::List<#lifetime, #item>),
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
    fn keeps_tag(self, ty: &Type, tags: &Tags) -> bool {
        let natural =
            Tags::new(&Wire { wrappers: Vec::new(), own: self.model.natural_tag(&ty.kind) });
        natural.own.to_string() == tags.own.to_string()
    }

    /// The function that reads `ty` inside its wrappers, if no closure is needed for that.
    pub(super) fn read_function(self, ty: &Type, tags: &Tags) -> Option<TokenStream> {
        match ty.kind {
            Kind::Defined(id)
                if self.keeps_tag(ty, tags)
                    && !self.is_nested(ty)
                    && self.model.as_coded_result(id).is_none() =>
            {
                let path = self.path(id);
                Some(quote!(#path::read))
            }
            Kind::Any => Some(quote!(ber::Reader::any)),
            Kind::Code => Some(quote!(ber::Reader::code)),
            _ => None,
        }
    }

    /// Reads `ty` from the reader `from`.
    pub(super) fn read(self, ty: &Type, tags: &Tags, from: &TokenStream) -> TokenStream {
        let (tag, function) = (&tags.own, self.read_function(ty, tags));
        tags.around(from, &quote!(r), function.clone(), |r| match &ty.kind {
            Kind::Null => quote!(#r.null(#tag)),
            Kind::Boolean => quote!(#r.boolean(#tag)),
            Kind::Oid => quote!(#r.oid(#tag)),
            Kind::RelativeOid => quote!(#r.relative_oid(#tag)),
            Kind::Real => quote!(#r.opaque(#tag)),
            Kind::Any | Kind::Open { .. } => quote!(#r.any()),
            Kind::Code => quote!(#r.code()),
            Kind::Key { form, .. } => key_call(r, *form, tag, None),
            Kind::Defined(id) => match (function, self.model.as_coded_result(*id)) {
                (Some(function), _) => quote!(#function(#r)),
                (_, Some(pair)) => self.read_coded_result(pair, tag, r),
                _ if self.is_nested(ty) => quote!(#r.nested(#tag)),
                _ => {
                    let path = self.path(*id);
                    quote!(#path::read_as(#r, #tag))
                }
            },
            _ => {
                let (method, constraints) = self.constrained(ty);
                quote!(#r.#method(#tag, #constraints))
            }
        })
    }

    /// Writes the value at `place` to the writer `to`.
    pub(super) fn write(
        self,
        ty: &Type,
        tags: &Tags,
        place: &Place,
        to: &TokenStream,
    ) -> TokenStream {
        let (tag, copied, borrowed) = (&tags.own, place.copied(), place.borrowed());
        tags.around(to, &quote!(w), None, |w| match &ty.kind {
            Kind::Null => quote!(#w.null(#tag)),
            Kind::Boolean => quote!(#w.boolean(#tag, #copied)),
            Kind::Oid => quote!(#w.oid(#tag, #borrowed)),
            Kind::RelativeOid => quote!(#w.relative_oid(#tag, #borrowed)),
            Kind::Real => quote!(#w.octets(#tag, #borrowed, ..)),
            Kind::Any | Kind::Open { .. } => quote!(#w.any(#borrowed)),
            Kind::Code => quote!(#w.key(ber::INTEGER, ber::OBJECT_IDENTIFIER, #borrowed)),
            Kind::Key { form, .. } => key_call(w, *form, tag, Some(borrowed)),
            Kind::Defined(id) => {
                let (value, get) = (place.receiver(), self.is_nested(ty).then(|| quote!(.get())));
                match self.model.as_coded_result(*id) {
                    Some(pair) => self.write_coded_result(pair, tag, place, w),
                    None if self.keeps_tag(ty, tags) => quote!(#value #get.write(#w)),
                    None => quote!(#value #get.write_as(#w, #tag)),
                }
            }
            kind => {
                let (method, constraints) = self.constrained(ty);
                let is_primitive =
                    matches!(kind, Kind::Integer(integer) if integer.primitive().is_some());
                let value = if is_primitive { copied } else { borrowed };
                quote!(#w.#method(#tag, #value, #constraints))
            }
        })
    }

    /// The method that both the reader and the writer have for `ty`, and its last arguments.
    fn constrained(self, ty: &Type) -> (TokenStream, TokenStream) {
        match &ty.kind {
            Kind::Integer(integer) => {
                let primitive = integer.primitive();
                let method =
                    if primitive.is_some() { quote!(integer) } else { quote!(big_integer) };
                (method, literals::values(&integer.range, primitive))
            }
            Kind::Text(Text { string, size, alphabet }) => {
                let charset = format_ident!("{}", string.charset);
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

fn key_call(
    cursor: &TokenStream,
    form: KeyForm,
    tag: &TokenStream,
    value: Option<TokenStream>,
) -> TokenStream {
    let value = value.map(|value| quote!(, #value));
    match form {
        KeyForm::Local => quote!(#cursor.local_key(#tag #value)),
        KeyForm::Global => quote!(#cursor.global_key(#tag #value)),
        KeyForm::Either { local, global } => {
            let (local, global) = (literals::tag(local), literals::tag(global));
            quote!(#cursor.key(#local, #global #value))
        }
    }
}
