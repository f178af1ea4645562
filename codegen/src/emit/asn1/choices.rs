//! CHOICE and ENUMERATED.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::types::Place;
use super::{Codec, Emitter, literals};
use crate::emit::docs::code;
use crate::model::asn1::{Kind, Member, Members, NamedNumber, ProblemRow, TypeId};
use crate::names::unknown_variant;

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

        let tests: Vec<_> = alternatives.iter().map(|it| self.is_next(&it.ty)).collect();
        let reads = alternatives.iter().map(|it| self.read_alternative(it));
        let otherwise = unknown
            .first()
            .map_or_else(|| quote!(r.unexpected()), |it| quote!(r.any().map(Self::#it)));
        let writes = alternatives.iter().map(|it| {
            let (pattern, key) = (pattern(it), &it.docs.spelling);
            let write =
                self.write(&it.ty, &self.tags(&it.ty), &Place::Bound, &quote!(w.field(&#key)));
            quote!(#pattern => #write)
        });
        let tags = self.own_tags(id);
        let codec = Codec {
            read: tags.around(
                &quote!(r),
                &quote!(r),
                None,
                |_| quote!(#(if #tests { #reads } else)* { #otherwise }),
            ),
            write: tags.around(
                &quote!(w),
                &quote!(w),
                None,
                |_| quote!(match self { #(#writes,)* #(Self::#unknown(value) => w.any(value),)* }),
            ),
            is_next: Some(if tests.is_empty() {
                quote!(!r.is_empty())
            } else {
                quote!(#(#tests)||*)
            }),
        };

        let entries = alternatives.iter().map(|it| {
            let (pattern, key) = (pattern(it), &it.docs.spelling);
            let value = if it.ty.kind == Kind::Null { quote!(&()) } else { quote!(value) };
            quote!(#pattern => ber::choice(serializer, #key, #value))
        });
        self.serialize(
            id,
            quote!(match self {
                #(#entries,)*
                #(Self::#unknown(value) => ber::choice(serializer, "...", value),)*
            }),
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
            #value_impl
            #from_problem
        }
    }

    fn read_alternative(self, alternative: &Member) -> TokenStream {
        let (name, key, ty) = (&alternative.name, &alternative.docs.spelling, &alternative.ty);
        let read = self.read(ty, &self.tags(ty), &quote!(r.field(&#key)));
        if ty.kind == Kind::Null {
            quote!(#read.map(|()| Self::#name))
        } else {
            quote!(#read.map(Self::#name))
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
        extensible: bool,
    ) -> TokenStream {
        let (name, header) = (&self.model[id].path.name, self.header(id, "ENUMERATED", Vec::new()));
        let unknown = extensible.then(|| unknown_variant(items.iter().map(|it| &it.name)));
        let unknown = unknown.as_slice();
        let non_exhaustive = extensible.then(|| quote!(#[non_exhaustive]));
        let names: Vec<_> = items.iter().map(|it| &it.name).collect();
        let numbers: Vec<_> = items.iter().map(|it| literals::number(it.number)).collect();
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
        let codec = Codec {
            read: tags.around(
                &quote!(r),
                &quote!(r),
                None,
                |r| quote!(#r.enumerated(#tag, Self::from_number)),
            ),
            write: tags.around(
                &quote!(w),
                &quote!(w),
                None,
                |w| quote!(#w.integer(#tag, self.number(), ..)),
            ),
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
                #(#docs #names,)*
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
