//! Rust for ASN.1 types, values and operations.

mod choices;
mod cursor;
pub(super) mod describe;
mod holds;
mod literals;
mod newtypes;
mod reading;
mod remotes;
mod structures;
mod tables;
mod types;
mod values;
mod writing;

use proc_macro2::TokenStream;
use quote::quote;
use ringback_model::Unit;
use ringback_model::asn1::{Definition, Kind, Model, Shape, Tag, TagClass, TypeId};

use super::Scope;
use cursor::Tags;

pub(super) fn item(scope: &Scope, unit: Unit) -> TokenStream {
    let emitter = Emitter { scope, model: &scope.model.asn1, owner: None };
    match (unit, emitter.model.contents(scope.module)) {
        (Unit::Remote(at), Some(contents)) => emitter.remote(&contents.remotes[at]),
        (Unit::Type(at), Some(contents)) => {
            emitter.within(contents.types[at]).definition(contents.types[at])
        }
        (Unit::Constant(at), Some(contents)) => emitter.constant(&contents.constants[at]),
        _ => TokenStream::new(),
    }
}

/// The Rust type for `ty` outside any definition, with the lifetime `'a` if it borrows.
pub(super) fn rust_type(scope: &Scope, ty: &ringback_model::asn1::Type) -> TokenStream {
    Emitter { scope, model: &scope.model.asn1, owner: None }.rust_type(ty, &quote!('a))
}

/// A value of `ty`, as a constant expression.
pub(super) fn value(
    scope: &Scope,
    ty: &ringback_model::asn1::Type,
    value: &ringback_model::asn1::Value,
) -> TokenStream {
    Emitter { scope, model: &scope.model.asn1, owner: None }.value(ty, value)
}

/// Brings into scope the traits whose methods the items call.
pub(super) fn traits() -> TokenStream {
    quote! {
        #[allow(unused_imports)]
        use rt::{Coded as _, ber::{Value as _, WriteValues as _}};
    }
}

#[derive(Clone, Copy)]
struct Emitter<'e> {
    scope: &'e Scope<'e>,
    model: &'e Model,
    /// The definition whose parts are being written, which decides what is held as a view.
    owner: Option<TypeId>,
}

/// The parts of a type's `Blank` and `Value` implementations.
struct Codec {
    blank: TokenStream,
    /// The statements of `fill`.
    read: TokenStream,
    /// The statements of `emit`.
    write: TokenStream,
    /// For a type without a tag of its own: whether a value of it comes next.
    is_next: Option<TokenStream>,
}

impl Emitter<'_> {
    fn within(self, owner: TypeId) -> Self {
        Self { owner: Some(owner), ..self }
    }

    fn definition(self, id: TypeId) -> TokenStream {
        match &self.model[id].shape {
            Shape::Unknown => TokenStream::new(),
            Shape::Sequence(_) if self.model.as_coded_result(id).is_some() => TokenStream::new(),
            Shape::Newtype(ty) => self.newtype(id, ty),
            Shape::Enumerated { items, extension_point } => {
                self.enumerated(id, items, extension_point.is_some())
            }
            Shape::Choice(members) => self.choice(id, members),
            Shape::Sequence(members) => self.sequence(id, members),
            Shape::Set(members) => self.set(id, members),
            Shape::Table(table) => self.table(id, table),
        }
    }

    /// The documentation and derives of `id`. `what` names the kind of type.
    fn header(self, id: TypeId, what: &str, mut details: Vec<String>) -> TokenStream {
        let Definition { path, docs, unchecked, shape, is_member, .. } = &self.model[id];
        details.extend(self.unchecked(unchecked));
        let summary = format!("The {what} {}.", super::docs::code(&docs.spelling));
        // A member's example has the member's tag, which its type may lack.
        let is_decodable = !is_member && !matches!(shape, Shape::Table(_));
        let docs = self.scope.type_docs(&path.name, docs, &summary, &details, is_decodable);
        quote!(#docs #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)])
    }

    /// The name of `id` in its own module, with `lifetime` if it borrows.
    fn declared(self, id: TypeId, lifetime: TokenStream) -> TokenStream {
        let name = &self.model[id].path.name;
        if self.model[id].storage.borrows { quote!(#name<#lifetime>) } else { quote!(#name) }
    }

    /// An `impl` of `id` with the accessors for what its strings hold, if there are any.
    fn accessors(
        self,
        id: TypeId,
        methods: impl IntoIterator<Item = TokenStream>,
    ) -> Option<TokenStream> {
        let (methods, ty): (TokenStream, _) =
            (methods.into_iter().collect(), self.declared(id, quote!('a)));
        (!methods.is_empty())
            .then(|| quote!(#[allow(clippy::needless_lifetimes)] impl<'a> #ty { #methods }))
    }

    fn serialize(self, id: TypeId, body: TokenStream) {
        self.scope.serialize(self.declared(id, quote!('_)), body);
    }

    /// The tags of `id` as its own methods see them: the outermost is their argument.
    fn own_tags(self, id: TypeId) -> Tags {
        Tags::new(&self.model.wire_of(id)).with_outermost(quote!(tag))
    }

    fn blank_impl(self, id: TypeId, blank: &TokenStream) -> TokenStream {
        let ty = self.declared(id, quote!('_));
        quote! {
            impl ber::Blank for #ty {
                #[cfg_attr(not(debug_assertions), inline(always))]
                fn blank() -> Self { #blank }
            }
        }
    }

    fn value_impl(self, id: TypeId, Codec { blank, read, write, is_next }: Codec) -> TokenStream {
        let (ty, name) = (self.declared(id, quote!('a)), &self.model[id].docs.spelling);
        let outermost = self.model.wire_of(id).outermost().map(literals::tag);
        let (tag, is_next) =
            if outermost.is_some() { (quote!(tag), None) } else { (quote!(_), is_next) };
        let (outermost, is_next) = (outermost.as_slice(), is_next.as_slice());
        let is_large = self.model[id].storage.is_large.then(|| {
            quote!(
                const IS_LARGE: bool = true;
            )
        });
        let is_long_private = |tag: &Tag| tag.class == TagClass::Private && tag.number >= 31;
        let first_tags = self.model.first_tags(&Kind::Defined(id).into()).known.into_iter();
        let long_tags: Vec<_> = first_tags.filter(is_long_private).map(literals::tag).collect();
        let long_tags = (outermost.is_empty() && !long_tags.is_empty())
            .then(|| quote!(const LONG_PRIVATE_TAGS: &'static [ber::Tag] = &[#(#long_tags),*];));
        let blank = self.blank_impl(id, &blank);
        let borrowing =
            self.model[id].storage.borrows.then(|| super::borrowing(&self.model[id].path.name));
        quote! {
            #blank
            #borrowing

            impl<'a> ber::Value<'a> for #ty {
                const NAME: &'static &'static str = &#name;
                #(const TAG: ber::Tag = #outermost;)*
                #long_tags
                #is_large

                #(
                    #[cfg_attr(not(debug_assertions), inline(always))]
                    fn is_next(r: &ber::Reader<'a, impl ber::Mode>) -> bool { #is_next }
                )*

                #[cfg_attr(not(debug_assertions), inline(always))]
                fn fill(&mut self, r: &mut ber::Reader<'a, impl ber::Mode>, #tag: ber::Tag) -> ber::Step {
                    #read
                    ::core::result::Result::Ok(())
                }

                #[cfg_attr(not(debug_assertions), inline(always))]
                fn emit(&self, w: &mut impl ber::Writer, #tag: ber::Tag) -> ber::Step {
                    #write
                    ::core::result::Result::Ok(())
                }
            }
        }
    }
}
