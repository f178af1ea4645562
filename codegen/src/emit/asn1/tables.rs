//! The enums that hold a code together with the open type it selects.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use ringback_model::asn1::{Carries, CodedKeys, Kind, Member, Part, Presence, Row, Table, TypeId};

use super::cursor::Cursor;
use super::reading::Slot;
use super::writing::Place;
use super::{Emitter, literals};
use crate::emit::docs::code;

pub(super) fn serde_keys(CodedKeys { code, name, value }: CodedKeys) -> TokenStream {
    let name = name.unwrap_or_default();
    quote!([#code, #name, #value])
}

impl Emitter<'_> {
    pub(super) fn table(self, id: TypeId, table: &Table) -> TokenStream {
        let (name, rows) = (&self.model[id].path.name, &table.rows);
        let what = match table.part {
            Some(Part::Argument) => "operations, each with its argument, that make up",
            Some(Part::Result) => {
                "operations that report success, each with its result, that make up"
            }
            Some(Part::Parameter) => "errors, each with its parameter, that make up",
            None => "codes, each with its value, that make up",
        };
        let header = self.header(id, what, Vec::new());
        let variants = rows.iter().map(|row| self.variant(row));
        let patterns: Vec<_> = rows.iter().map(wildcard).collect();
        let (codes, spellings) = (
            rows.iter().map(|row| literals::code(&row.code)),
            rows.iter().map(|row| &row.docs.spelling),
        );
        let has_values = rows.iter().map(|row| match (&row.name, &row.carries) {
            (name, Carries::Nothing) => quote!(Self::#name => false),
            (name, Carries::Always(_)) => {
                let without = row.without_value.iter();
                quote!(#(Self::#without => false,)* Self::#name(_) => true)
            }
            (name, Carries::Optionally(_)) => quote!(Self::#name(value) => value.is_some()),
        });
        let (read, writes) = (self.read_rows(table), rows.iter().map(|row| self.write_row(row)));
        let invocation = (table.part == Some(Part::Argument)).then(|| self.invocation(id, rows));
        let blank = self.blank_impl(id, &quote!(Self::Unknown(ber::blank(), ber::blank())));
        self.serialize_table(id, table);
        let (some, none) =
            (quote!(::core::option::Option::Some), quote!(::core::option::Option::None));
        quote! {
            #header
            #[non_exhaustive]
            pub enum #name<'a> {
                #(#variants,)*
                /// A code that is not in the set, and its value as it was sent.
                Unknown(rt::Code<'a>, ::core::option::Option<rt::Any<'a>>),
            }

            impl<'a> rt::Coded<'a> for #name<'a> {
                #[inline]
                fn code(&self) -> rt::Code<'a> {
                    match self { #(#patterns => #codes,)* Self::Unknown(code, _) => *code }
                }

                fn name(&self) -> ::core::option::Option<&'static str> {
                    match self { #(#patterns => #some(#spellings),)* Self::Unknown(..) => #none }
                }

                #[inline]
                fn has_value(&self) -> bool {
                    match self { #(#has_values,)* Self::Unknown(_, value) => value.is_some() }
                }

                #[cfg_attr(not(debug_assertions), inline(always))]
                fn read_value(&mut self, r: &mut ber::Reader<'a, impl ber::Mode>, code: rt::Code<'a>, present: bool) -> ber::Step {
                    #read
                    ::core::result::Result::Ok(())
                }

                #[cfg_attr(not(debug_assertions), inline(always))]
                fn write_value(&self, w: &mut impl ber::Writer) -> ber::Step {
                    match self {
                        #(#writes)*
                        Self::Unknown(_, value) => w.unknown(value)?,
                    }
                    ::core::result::Result::Ok(())
                }
            }
            #blank
            #invocation
        }
    }

    fn variant(self, row: &Row) -> TokenStream {
        let named =
            row.remote.as_ref().map_or_else(|| code(&row.docs.spelling), |it| self.scope.link(it));
        let summary = format!("{named}, with the code {}.", row.code);
        let mut details = row.carries.ty().map(|ty| self.describe(ty)).unwrap_or_default();
        details.extend(Some(summary.clone()).filter(|_| !row.docs.notes.comment.is_empty()));
        let (name, docs) = (&row.name, self.scope.docs(&row.name, &row.docs, &summary, &details));
        let payload = row.carries.ty().map(|_| self.carried_type(&row.carries)).into_iter();
        let about = format!(" {named}, sent without the value that it may have.");
        let without = row.without_value.iter();
        quote!(#docs #name #((#payload))* #(, #[doc = #about] #without)*)
    }

    fn read_rows(self, table: &Table) -> TokenStream {
        let arms = table.rows.iter().map(|Row { name, code, carries, without_value, .. }| {
            let pattern = literals::code_pattern(code);
            let read = |ty, is_option| {
                self.read(ty, &self.tags(ty), &Slot::Variant { name, is_option }, Cursor::READER)
            };
            match carries {
                Carries::Nothing => {
                    quote!(#pattern => { r.presence(present, false)?; *self = Self::#name; })
                }
                Carries::Always(ty) if let Some(without) = without_value => {
                    let read = read(ty, false);
                    quote!(#pattern if present => { #read } #pattern => *self = Self::#without,)
                }
                Carries::Always(ty) => {
                    let read = read(ty, false);
                    quote!(#pattern => { r.presence(present, true)?; #read })
                }
                Carries::Optionally(ty) => {
                    let read = read(ty, true);
                    quote! {
                        #pattern if present => { #read }
                        #pattern => *self = Self::#name(::core::option::Option::None),
                    }
                }
            }
        });
        let part = table.part.map(|part| format_ident!("{part:?}")).into_iter();
        let unknown = quote!(*self = Self::Unknown(code, r.unknown(code, present)?));
        let read = if table.rows.is_empty() {
            quote!(#unknown;)
        } else {
            quote!(match ber::Key::of(code) { #(#arms)* _ => #unknown, })
        };
        quote!(#(r.part(ber::Part::#part);)* #read)
    }

    fn write_row(self, row: &Row) -> TokenStream {
        let name = &row.name;
        let Some(ty) = row.carries.ty() else { return quote!(Self::#name => {}) };
        let write = self.write(ty, &self.tags(ty), &Place::Bound, Cursor::WRITER);
        let value = if ty.kind == Kind::Null { quote!(()) } else { quote!(value) };
        match row.carries {
            Carries::Optionally(_) => quote! {
                Self::#name(::core::option::Option::Some(#value)) => { #write }
                Self::#name(::core::option::Option::None) => {}
            },
            _ => {
                let without = row.without_value.iter();
                quote!(Self::#name(#value) => { #write } #(Self::#without => {})*)
            }
        }
    }

    fn invocation(self, id: TypeId, rows: &[Row]) -> TokenStream {
        let name = &self.model[id].path.name;
        let arms = rows.iter().filter_map(|row| {
            let (pattern, operation) = (wildcard(row), self.scope.path(row.remote.as_ref()?));
            Some(quote!(#pattern => ::core::option::Option::Some(<#operation as rose::Operation>::DEFINITION)))
        });
        quote! {
            impl<'a> rose::Invocation<'a> for #name<'a> {
                fn definition(&self) -> ::core::option::Option<&'static rose::Definition> {
                    match self { #(#arms,)* Self::Unknown(..) => ::core::option::Option::None }
                }
            }
        }
    }

    fn serialize_table(self, id: TypeId, table: &Table) {
        let (name, keys) =
            (&self.model[id].path.name, serde_keys(CodedKeys::new(table.part, "code", "value")));
        self.serialize(id, quote!(ber::Object::new(serializer)?.coded(#keys, ::core::option::Option::Some(self))?.end()));
        let arms = table.rows.iter().map(|Row { name, carries, without_value, .. }| {
            let value = match carries {
                Carries::Nothing => return quote!(Self::#name => serializer.serialize_unit()),
                Carries::Always(ty) => self.shown_value(ty),
                Carries::Optionally(ty) => (self.shown(ty, &quote!(octets), &[]))
                    .map_or(quote!(value), |shown| quote!(&value.map(|octets| #shown))),
            };
            let without = without_value.iter();
            quote! {
                #(Self::#without => serializer.serialize_unit(),)*
                Self::#name(value) => rt::serde::Serialize::serialize(#value, serializer)
            }
        });
        self.scope.if_serde(quote! {
            impl ber::Carried for #name<'_> {
                fn serialize_value<__S: rt::serde::Serializer>(&self, serializer: __S) -> ::core::result::Result<__S::Ok, __S::Error> {
                    match self {
                        #(#arms,)*
                        Self::Unknown(_, value) => rt::serde::Serialize::serialize(value, serializer),
                    }
                }
            }
        });
    }

    /// Reads the open type `member` into `value`. Its code is in the variable `code`.
    pub(super) fn read_open(
        self,
        member: &Member,
        value: &TokenStream,
        code: &TokenStream,
        r: Cursor,
    ) -> TokenStream {
        let (r, tags, is_next) =
            (r.field(&member.docs.spelling), self.tags(&member.ty), self.is_next(&member.ty));
        let present = tags.around(r, |r| quote!(#value.read_value(#r, #code, true)?;));
        match member.presence {
            Presence::Mandatory => present,
            _ if tags.has_wrappers() => {
                quote!(if #is_next { #present } else { #value.read_value(#r, #code, false)?; })
            }
            _ => quote!(let present = #is_next; #value.read_value(#r, #code, present)?;),
        }
    }

    pub(super) fn write_open(self, member: &Member, place: &Place, w: Cursor) -> TokenStream {
        let (value, w, tags) =
            (place.receiver(), w.field(&member.docs.spelling), self.tags(&member.ty));
        let write = tags.around(w, |w| quote!(#value.write_value(#w)?;));
        match member.presence {
            Presence::Mandatory => quote!(#w.mandatory(#value.has_value())?; #write),
            _ if tags.has_wrappers() => quote!(if #value.has_value() { #write }),
            _ => write,
        }
    }

    pub(super) fn read_coded_result(
        self,
        [key, open]: &[Member; 2],
        tag: &TokenStream,
        slot: &Slot,
        r: Cursor,
    ) -> TokenStream {
        r.constructed(tag, |r| {
            let code = self.read(
                &key.ty,
                &self.tags(&key.ty),
                &Slot::Local(quote!(code)),
                r.field(&key.docs.spelling),
            );
            let result = slot.in_place(|value, _| self.read_open(open, &value, &quote!(code), r));
            quote!(#code #result)
        })
    }

    pub(super) fn write_coded_result(
        self,
        [key, open]: &[Member; 2],
        tag: &TokenStream,
        place: &Place,
        w: Cursor,
    ) -> TokenStream {
        let value = place.receiver();
        w.constructed(tag, |w| {
            let code =
                self.write(&key.ty, &self.tags(&key.ty), &Place::Owned(quote!(#value.code())), w);
            let result = self.write_open(open, place, w);
            quote!(#code #result)
        })
    }
}

fn wildcard(Row { name, carries, without_value, .. }: &Row) -> TokenStream {
    let without = without_value.iter();
    if carries.ty().is_some() {
        quote!(Self::#name(_) #(| Self::#without)*)
    } else {
        quote!(Self::#name)
    }
}
