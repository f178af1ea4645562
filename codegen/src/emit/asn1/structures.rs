//! SEQUENCE and SET.

use std::collections::BTreeSet;

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use ringback_model::asn1::{Entry, Kind, Member, Members, Presence, TypeId, Value};

use super::cursor::Cursor;
use super::reading::Slot;
use super::tables::serde_keys;
use super::writing::Place;
use super::{Codec, Emitter, literals};

impl Emitter<'_> {
    pub(super) fn sequence(self, id: TypeId, members: &Members) -> TokenStream {
        self.structure(id, "SEQUENCE", members, |r| {
            let read = |(at, member): (usize, &Member)| {
                let (is_next, read) = (self.is_next(&member.ty), self.read_member(at, member, r));
                let is_open = matches!(member.ty.kind, Kind::Open { .. });
                if is_open || member.presence == Presence::Mandatory {
                    read
                } else {
                    quote!(if #is_next { #read })
                }
            };
            let mut reads: Vec<_> = members.list.iter().enumerate().map(read).collect();
            match members.extension_point {
                Some(point) => reads.insert(point, self.skip_extensions(id, &members.list, point)),
                None if self.model[id].is_lenient => {
                    return self.skipping_unknown(id, &members.list, reads);
                }
                None => {}
            }
            quote!(#(#reads)*)
        })
    }

    /// The `reads` of the members, with unknown ones passed over before each and at the end.
    fn skipping_unknown(
        self,
        id: TypeId,
        members: &[Member],
        reads: Vec<TokenStream>,
    ) -> TokenStream {
        let known: BTreeSet<_> =
            members.iter().flat_map(|member| self.model.first_tags(&member.ty).known).collect();
        let (known, name) = (known.into_iter().map(literals::tag), &self.model[id].docs.spelling);
        let steps = reads.into_iter().chain([TokenStream::new()]).enumerate().map(|(at, read)| {
            let skip = self
                .model
                .may_skip_before(members, at)
                .then(|| quote!(r.field(&#name).skip_unknown(KNOWN)?;));
            quote!(#skip #read)
        });
        quote!(const KNOWN: &[ber::Tag] = &[#(#known),*]; #(#steps)*)
    }

    fn skip_extensions(self, id: TypeId, members: &[Member], point: usize) -> TokenStream {
        let known = self.model.tags_around(members, point).into_iter().map(literals::tag);
        let name = &self.model[id].docs.spelling;
        quote!(r.field(&#name).skip_extensions(&[#(#known),*])?;)
    }

    fn read_member(self, at: usize, member: &Member, r: Cursor) -> TokenStream {
        let (name, ty) = (&member.name, &member.ty);
        let slot = match ty.kind {
            Kind::Open { key, .. } => {
                return self.read_open(member, &quote!(self.#name), &code_local(key), r);
            }
            Kind::Key { .. } => Slot::Local(code_local(at)),
            _ if is_option(member) => Slot::Optional(quote!(self.#name)),
            _ => Slot::Field(quote!(self.#name)),
        };
        let read = self.read(ty, &self.tags(ty), &slot, r.field(&member.docs.spelling));
        // Reading in place needs a blank, and this member holds its default.
        let has_members =
            matches!(member.presence, Presence::Default(Value::Members(_) | Value::List(_)));
        if has_members && !self.is_small(ty) {
            quote!(self.#name = ber::blank(); #read)
        } else {
            read
        }
    }

    pub(super) fn set(self, id: TypeId, members: &Members) -> TokenStream {
        self.structure(id, "SET", members, |r| {
            let name = &self.model[id].docs.spelling;
            let otherwise = match members.extension_point {
                Some(_) => quote!(r.field(&#name).any()?;),
                None if self.model[id].is_lenient => quote!(r.field(&#name).unknown_member()?;),
                None => quote!(r.field(&#name).unexpected::<()>()?;),
            };
            if members.list.is_empty() {
                return quote!(while !r.is_empty() { #otherwise });
            }
            let tests = members.list.iter().map(|member| self.is_next(&member.ty));
            let (mut reads, mut checks) = (Vec::new(), Vec::new());
            for (at, member) in members.list.iter().enumerate() {
                let (index, named) = (literals::count(at), r.field(&member.docs.spelling));
                let read = self.read_member(at, member, r);
                reads.push(quote!(#named.once(&mut seen[#index])?; #read));
                if member.presence == Presence::Mandatory {
                    checks.push(quote!(#named.mandatory(seen[#index])?;));
                }
            }
            let count = literals::count(reads.len());
            quote! {
                let mut seen = [false; #count];
                while !r.is_empty() { #(if #tests { #reads } else)* { #otherwise } }
                #(#checks)*
            }
        })
    }

    fn structure(
        self,
        id: TypeId,
        what: &str,
        members: &Members,
        read: impl FnOnce(Cursor) -> TokenStream,
    ) -> TokenStream {
        let (header, declared) = (self.header(id, what, Vec::new()), self.declared(id, quote!('a)));
        let declarations = fields(members).map(|member| {
            let (name, docs) = (&member.name, self.member_docs(member));
            let ty = self.rust_type(&member.ty, &quote!('a));
            if is_option(member) {
                quote!(#docs pub #name: ::core::option::Option<#ty>)
            } else {
                quote!(#docs pub #name: #ty)
            }
        });
        let blanks = fields(members).map(|Member { name, ty, presence, .. }| match presence {
            Presence::Default(value) => {
                let default = self.value(ty, value);
                quote!(#name: #default)
            }
            _ => quote!(#name: ber::blank()),
        });
        let write =
            |w| members.list.iter().map(|it| self.write_member(it, &members.list, w)).collect();
        let tags = self.own_tags(id);
        let codec = Codec {
            blank: quote!(Self { #(#blanks),* }),
            read: tags.around(Cursor::READER, |r| r.constructed(&tags.own, read)),
            write: tags.around(Cursor::WRITER, |w| {
                w.short(self.model[id].storage.short_contents.is_some())
                    .constructed(&tags.own, write)
            }),
            is_next: None,
        };
        let value_impl = self.value_impl(id, codec);
        let entries = fields(members).map(|member| self.entry(member, &members.list));
        self.serialize(id, quote!(ber::Object::new(serializer)? #(.#entries?)* .end()));
        let accessors =
            fields(members).filter_map(|member| self.member_accessor(member, &members.list, false));
        let accessors = self.accessors(id, accessors);
        quote! {
            #header
            pub struct #declared { #(#declarations,)* }
            #accessors
            #value_impl
        }
    }

    fn write_member(self, member: &Member, siblings: &[Member], w: Cursor) -> TokenStream {
        let (ty, name, key) = (&member.ty, &member.name, &member.docs.spelling);
        let write = |place| self.write(ty, &self.tags(ty), &place, w.field(key));
        let field = || Place::Owned(quote!(self.#name));
        let (condition, write) = match (&ty.kind, &member.presence) {
            (Kind::Open { .. }, _) => return self.write_open(member, &field(), w),
            (Kind::Key { open, .. }, _) => {
                let open = &siblings[*open].name;
                (None, write(Place::Owned(quote!(self.#open.code()))))
            }
            (Kind::Null, Presence::Default(_)) => return TokenStream::new(),
            (_, Presence::Mandatory) => (None, write(field())),
            (Kind::Null, Presence::Optional) => {
                (Some(quote!(self.#name.is_some())), write(field()))
            }
            (_, Presence::Optional) => (
                Some(quote!(let ::core::option::Option::Some(value) = &self.#name)),
                write(Place::Bound),
            ),
            (Kind::Boolean, Presence::Default(Value::Boolean(false))) => {
                (Some(quote!(self.#name)), write(field()))
            }
            (Kind::Boolean, Presence::Default(_)) => (Some(quote!(!self.#name)), write(field())),
            (_, Presence::Default(value)) => {
                let default = self.value(ty, value);
                let default = if matches!(value, Value::Members(_)) {
                    quote!(const { #default })
                } else {
                    default
                };
                (Some(quote!(self.#name != #default)), write(field()))
            }
        };
        condition.map_or_else(|| write.clone(), |condition| quote!(if #condition { #write }))
    }

    fn entry(self, member: &Member, siblings: &[Member]) -> TokenStream {
        let (name, key) = (&member.name, &member.docs.spelling);
        let octets = if is_option(member) { quote!(octets) } else { quote!(self.#name) };
        match self.shown(&member.ty, &octets, siblings) {
            Some(shown) if is_option(member) => {
                return quote!(optional(#key, &self.#name.map(|octets| #shown)));
            }
            Some(shown) => return quote!(field(#key, &#shown)),
            None => {}
        }
        let coded = match self.model.entry(member, siblings) {
            Entry::InvokeId { choice, alternatives: [present, absent] } => {
                let (choice, present, absent) = (self.path(choice), &present.name, &absent.name);
                return quote!(field(#key, &match self.#name {
                    #choice::#present(number) => ::core::option::Option::Some(number),
                    #choice::#absent => ::core::option::Option::None,
                }));
            }
            Entry::Coded(keys) => Some(serde_keys(keys)),
            Entry::Value | Entry::Key => None,
        };
        match (coded, is_option(member)) {
            (Some(keys), true) => quote!(coded(#keys, self.#name.as_ref())),
            (Some(keys), false) => quote!(coded(#keys, ::core::option::Option::Some(&self.#name))),
            (None, true) => quote!(optional(#key, &self.#name)),
            (None, false) => quote!(field(#key, &self.#name)),
        }
    }
}

/// A code has no field: the enum of its open type holds it.
pub(super) fn fields(members: &Members) -> impl Iterator<Item = &Member> {
    members.list.iter().filter(|member| !matches!(member.ty.kind, Kind::Key { .. }))
}

fn is_option(member: &Member) -> bool {
    member.presence == Presence::Optional && !matches!(member.ty.kind, Kind::Open { .. })
}

fn code_local(at: usize) -> TokenStream {
    let local = format_ident!("code{at}");
    quote!(#local)
}
