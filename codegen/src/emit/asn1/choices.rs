//! CHOICE and ENUMERATED.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use ringback_model::asn1::{Kind, Member, Members, NamedNumber, ProblemRow, TypeId};
use ringback_model::names::{Identifier, unknown_variant};

use super::cursor::Cursor;
use super::reading::Slot;
use super::writing::Place;
use super::{Codec, Emitter, literals};
use crate::emit::docs::code;

impl Emitter<'_> {
    pub(super) fn choice(self, id: TypeId, members: &Members) -> TokenStream {
        let alternatives = &members.list;
        let unknown = members
            .extension_point
            .map(|_| unknown_variant(alternatives.iter().map(|it| &it.name)));
        let unknown = unknown.as_slice();
        let (header, declared) =
            (self.header(id, "CHOICE", Vec::new()), self.declared(id, quote!('a)));
        let non_exhaustive = members.extension_point.map(|_| quote!(#[non_exhaustive]));
        let variants = alternatives.iter().map(|it| {
            let (name, docs) = (&it.name, self.member_docs(it));
            let payload =
                (it.ty.kind != Kind::Null).then(|| self.rust_type(&it.ty, &quote!('a))).into_iter();
            quote!(#docs #name #((#payload))*)
        });

        let codec = self.choice_codec(id, alternatives, unknown.first());
        let entries = alternatives.iter().map(|it| {
            let (pattern, key) = (pattern(it), &it.docs.spelling);
            let value =
                if it.ty.kind == Kind::Null { quote!(&()) } else { self.shown_value(&it.ty) };
            quote!(#pattern => ber::choice(serializer, #key, #value))
        });
        self.serialize(
            id,
            quote!(match self {
                #(#entries,)*
                #(Self::#unknown(value) => ber::choice(serializer, "...", value),)*
            }),
        );
        let accessors = self.accessors(
            id,
            alternatives.iter().filter_map(|one| self.member_accessor(one, &[], true)),
        );
        let (value_impl, from_problem) = (self.value_impl(id, codec), self.problem_conversion(id));
        quote! {
            #header
            #non_exhaustive
            pub enum #declared {
                #(#variants,)*
                #(
                    /// An alternative that a later version added.
                    #unknown(rt::Any<'a>),
                )*
            }
            #accessors
            #value_impl
            #from_problem
        }
    }

    fn choice_codec(
        self,
        id: TypeId,
        alternatives: &[Member],
        unknown: Option<&Identifier>,
    ) -> Codec {
        let (tags, unknown) = (self.own_tags(id), unknown.as_slice());
        let tests: Vec<_> = alternatives.iter().map(|it| self.is_next(&it.ty)).collect();
        let read = tags.around(Cursor::READER, |r| {
            let reads = alternatives.iter().map(|Member { name, docs, ty, .. }| {
                let slot = match alternatives.len() + unknown.len() {
                    _ if ty.kind == Kind::Null => Slot::Unit(name),
                    1 => Slot::Only(name),
                    _ => Slot::Variant { name, is_option: false },
                };
                self.read(ty, &self.tags(ty), &slot, r.field(&docs.spelling))
            });
            match (unknown, tests.is_empty()) {
                ([], _) => quote!(#(if #tests { #reads } else)* { return r.unexpected(); }),
                (_, true) => quote!(#(*self = Self::#unknown(r.any()?);)*),
                (_, false) => {
                    quote!(#(if #tests { #reads } else)* { #(*self = Self::#unknown(r.any()?);)* })
                }
            }
        });
        let write = tags.around(Cursor::WRITER, |w| {
            let patterns = alternatives.iter().map(pattern);
            let writes = (alternatives.iter())
                .map(|it| self.write(&it.ty, &self.tags(&it.ty), &Place::Bound, w.field(&it.docs.spelling)));
            quote!(match self { #(#patterns => { #writes })* #(Self::#unknown(value) => w.any(value)?,)* })
        });
        let unit = alternatives.iter().find(|it| it.ty.kind == Kind::Null).map(|it| &it.name);
        let other = unknown.first().copied().or(alternatives.first().map(|it| &it.name));
        Codec {
            blank: if unit.is_some() {
                quote!(Self::#unit)
            } else {
                quote!(Self::#other(ber::blank()))
            },
            read,
            write,
            is_next: Some(if tests.is_empty() {
                quote!(!r.is_empty())
            } else {
                quote!(#(#tests)||*)
            }),
        }
    }

    fn problem_conversion(self, id: TypeId) -> Option<TokenStream> {
        let arms = self.model.as_reject_problem(id)?.into_iter().map(|row| {
            let ProblemRow { problem, alternative, integer, number } = row;
            let (problem, variant) = (format_ident!("{problem}"), &alternative.name);
            let (integer, number) = (self.path(integer), &number.name);
            quote!(rose::Problem::#problem => Self::#variant(#integer::#number))
        });
        let declared = self.declared(id, quote!('_));
        Some(quote! {
            impl ::core::convert::From<rose::Problem> for #declared {
                fn from(problem: rose::Problem) -> Self {
                    match problem { #(#arms,)* }
                }
            }
        })
    }

    pub(super) fn enumerated(
        self,
        id: TypeId,
        items: &[NamedNumber],
        is_extensible: bool,
    ) -> TokenStream {
        let extensible = is_extensible || self.model[id].is_lenient;
        let (name, header) = (&self.model[id].path.name, self.header(id, "ENUMERATED", Vec::new()));
        let unknown = extensible.then(|| unknown_variant(items.iter().map(|it| &it.name)));
        let unknown = unknown.as_slice();
        let non_exhaustive = extensible.then(|| quote!(#[non_exhaustive]));
        let names: Vec<_> = items.iter().map(|it| &it.name).collect();
        let numbers: Vec<_> = items.iter().map(|it| literals::number(it.number)).collect();
        // With these the two conversions cost nothing.
        let is_plain = !extensible && items.iter().all(|it| i32::try_from(it.number).is_ok());
        let discriminants = numbers.iter().map(|number| is_plain.then(|| quote!(= #number)));
        let spellings = items.iter().map(|it| &it.docs.spelling);
        let docs = items.iter().map(|it| {
            let summary = format!("{} ({}).", code(&it.docs.spelling), it.number);
            let details = Some(summary.clone()).filter(|_| !it.docs.notes.comment.is_empty());
            self.scope.docs(&it.name, &it.docs, &summary, details.as_slice())
        });
        let some = quote!(::core::option::Option::Some);
        let otherwise = unknown.first().map_or_else(
            || quote!(::core::option::Option::None),
            |it| quote!(#some(Self::#it(number))),
        );

        let tags = self.own_tags(id);
        let tag = &tags.own;
        let first = names.first();
        let codec = Codec {
            blank: quote!(Self::#first),
            read: tags.around(Cursor::READER, |r| {
                if extensible == is_extensible {
                    return quote!(*self = #r.enumerated(#tag, Self::from_number)?;);
                }
                quote! {
                    let is_known = |number| [#(#numbers),*].contains(&number);
                    let number = #r.lenient_enumerated(#tag, is_known)?;
                    *self = Self::from_number(number).unwrap_or(*self);
                }
            }),
            write: tags.around(Cursor::WRITER, |w| {
                let refused = unknown.iter().filter(|_| !is_extensible);
                quote! {
                    #(w.require(!matches!(self, Self::#refused(_)), rt::ErrorKind::OutOfRange)?;)*
                    #w.integer(#tag, self.number(), ..)?;
                }
            }),
            is_next: None,
        };
        let value_impl = self.value_impl(id, codec);
        self.serialize(
            id,
            quote!(match self {
                #(Self::#names => serializer.serialize_str(#spellings),)*
                #(Self::#unknown(number) => serializer.serialize_i64(*number),)*
            }),
        );
        quote! {
            #header
            #non_exhaustive
            pub enum #name {
                #(#docs #names #discriminants,)*
                #(
                    /// An item that a later version added.
                    #unknown(i64),
                )*
            }

            impl #name {
                /// The item that `number` stands for.
                #[inline]
                pub const fn from_number(number: i64) -> ::core::option::Option<Self> {
                    match number {
                        #(#numbers => #some(Self::#names),)*
                        _ => #otherwise,
                    }
                }

                /// The number that stands for this item.
                #[inline]
                pub const fn number(self) -> i64 {
                    match self {
                        #(Self::#names => #numbers,)*
                        #(Self::#unknown(number) => number,)*
                    }
                }
            }
            #value_impl
        }
    }
}

fn pattern(alternative: &Member) -> TokenStream {
    let name = &alternative.name;
    if alternative.ty.kind == Kind::Null { quote!(Self::#name) } else { quote!(Self::#name(value)) }
}
