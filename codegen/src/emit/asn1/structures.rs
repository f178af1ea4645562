//! SEQUENCE and SET.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::tables::serde_keys;
use super::types::Place;
use super::{Codec, Emitter, literals};
use crate::model::asn1::{Kind, Member, Members, Part, Presence, TypeId, Value};

impl Emitter<'_> {
    pub(super) fn sequence(self, id: TypeId, members: &Members) -> TokenStream {
        let mut reads: Vec<_> =
            members.list.iter().enumerate().map(|(at, it)| self.read_member(at, it)).collect();
        if let Some(point) = members.extension_point {
            reads.insert(point, self.skip_extensions(id, &members.list, point));
        }
        let fields = fields(members).map(|member| match member {
            Member { name, ty, presence, .. }
                if ty.kind == Kind::Null && *presence != Presence::Optional =>
            {
                quote!(#name: ())
            }
            _ => initializer(member),
        });
        self.structure(
            id,
            "SEQUENCE",
            members,
            quote!(#(#reads)* ::core::result::Result::Ok(Self { #(#fields),* })),
        )
    }

    /// A known tag ends the skipping, so that a member out of its place is refused, not lost.
    fn skip_extensions(self, id: TypeId, members: &[Member], point: usize) -> TokenStream {
        let (before, after) = members.split_at(point);
        let may_be_absent = |member: &&Member| member.presence != Presence::Mandatory;
        let next = after.iter().take(after.iter().take_while(may_be_absent).count() + 1);
        let near = before.iter().rev().take_while(may_be_absent).chain(next);
        let known =
            near.flat_map(|member| self.model.first_tags(&member.ty).known).map(literals::tag);
        let name = &self.model[id].docs.spelling;
        quote!(r.field(&#name).skip_extensions(&[#(#known),*])?;)
    }

    fn read_member(self, at: usize, member: &Member) -> TokenStream {
        let (ty, key, local) = (&member.ty, &member.docs.spelling, local(member));
        let (is_next, from) = (self.is_next(ty), quote!(r.field(&#key)));
        let read = self.read(ty, &self.tags(ty), &from);
        match (&ty.kind, &member.presence) {
            (Kind::Key { .. }, _) => {
                let code = code_local(at);
                quote!(let #code = #read?;)
            }
            (Kind::Open { key, .. }, _) => {
                let read = self.read_open(member, &code_local(*key));
                quote!(let #local = #read?;)
            }
            (Kind::Null, Presence::Mandatory) => quote!(#read?;),
            (Kind::Null, Presence::Default(_)) => quote!(if #is_next { #read?; }),
            (_, Presence::Mandatory) => quote!(let #local = #read?;),
            (_, Presence::Optional) => quote! {
                let #local = if #is_next { ::core::option::Option::Some(#read?) } else { ::core::option::Option::None };
            },
            (_, Presence::Default(value)) => {
                let default = self.value(ty, value);
                quote!(let #local = if #is_next { #read? } else { #default };)
            }
        }
    }

    pub(super) fn set(self, id: TypeId, members: &Members) -> TokenStream {
        let locals: Vec<_> = members.list.iter().map(local).collect();
        let tests = members.list.iter().map(|member| self.is_next(&member.ty));
        let reads = members.list.iter().zip(&locals).map(|(member, local)| {
            let (ty, key, tags) = (&member.ty, &member.docs.spelling, self.tags(&member.ty));
            let read = self.read(ty, &tags, &quote!(r));
            let function = self.read_function(ty, &tags).filter(|_| !tags.has_wrappers());
            let function = function.unwrap_or_else(|| quote!(|r| #read));
            quote!(r.field(&#key).once(&mut #local, #function)?;)
        });
        let otherwise = if members.extension_point.is_some() {
            quote!(r.any()?;)
        } else {
            quote!(r.unexpected::<()>()?;)
        };
        let one = if locals.is_empty() {
            otherwise
        } else {
            quote!(#(if #tests { #reads } else)* { #otherwise })
        };
        let fields = members.list.iter().zip(&locals).map(|(member, local)| {
            let (name, key) = (&member.name, &member.docs.spelling);
            match &member.presence {
                Presence::Mandatory => quote!(#name: r.field(&#key).mandatory(#local)?),
                Presence::Optional => initializer(member),
                Presence::Default(_) if member.ty.kind == Kind::Null => {
                    quote!(#name: #local.unwrap_or_default())
                }
                Presence::Default(value) => {
                    let default = self.value(&member.ty, value);
                    quote!(#name: #local.unwrap_or(#default))
                }
            }
        });
        let read = quote! {
            #(let mut #locals = ::core::option::Option::None;)*
            while !r.is_empty() { #one }
            ::core::result::Result::Ok(Self { #(#fields),* })
        };
        self.structure(id, "SET", members, read)
    }

    fn structure(
        self,
        id: TypeId,
        what: &str,
        members: &Members,
        read: TokenStream,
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
        let writes: TokenStream =
            members.list.iter().map(|member| self.write_member(member, &members.list)).collect();
        let reads_nothing =
            members.list.is_empty() && members.extension_point.is_none() && what != "SET";
        let reader = if reads_nothing { quote!(_) } else { quote!(r) };
        let writer = if writes.is_empty() { quote!(_) } else { quote!(w) };
        let tags = self.own_tags(id);
        let tag = &tags.own;
        let codec = Codec {
            read: tags.around(&quote!(r), &quote!(r), None, |r| quote!(#r.constructed(#tag, |#reader| { #read }))),
            write: tags.around(&quote!(w), &quote!(w), None, |w| {
                quote!(#w.constructed(#tag, |#writer| { #writes ::core::result::Result::Ok(()) }))
            }),
            is_next: None,
        };
        let value_impl = self.value_impl(id, codec);
        let entries = fields(members).map(|member| self.entry(member, &members.list));
        self.serialize(id, quote!(ber::Object::new(serializer)? #(.#entries?)* .end()));
        quote! {
            #header
            pub struct #declared { #(#declarations,)* }
            #value_impl
        }
    }

    fn write_member(self, member: &Member, siblings: &[Member]) -> TokenStream {
        let (ty, name, key) = (&member.ty, &member.name, &member.docs.spelling);
        let write = |place| self.write(ty, &self.tags(ty), &place, &quote!(w.field(&#key)));
        let field = || Place::Owned(quote!(self.#name));
        let (condition, write) = match (&ty.kind, &member.presence) {
            (Kind::Open { .. }, _) => return self.write_open(member, &field()),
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
        condition.map_or_else(|| quote!(#write?;), |condition| quote!(if #condition { #write?; }))
    }

    fn entry(self, member: &Member, siblings: &[Member]) -> TokenStream {
        let (name, key) = (&member.name, &member.docs.spelling);
        let coded = match member.ty.kind {
            Kind::Open { table, key: code } => {
                Some(serde_keys(self.model.part_of(table), &siblings[code].docs.spelling, key))
            }
            Kind::Defined(id) => {
                self.model.as_coded_result(id).map(|_| serde_keys(Some(Part::Result), "", ""))
            }
            _ => None,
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

/// The variable that a member is read into. No field's name ends in `_` like this.
fn local(member: &Member) -> TokenStream {
    let name = &member.name;
    if !["r", "tag"].contains(&name.as_str()) {
        return quote!(#name);
    }
    let local = format_ident!("{}_", name.as_str());
    quote!(#local)
}

fn code_local(at: usize) -> TokenStream {
    let local = format_ident!("code_{at}_");
    quote!(#local)
}

fn initializer(member: &Member) -> TokenStream {
    let (name, local) = (&member.name, local(member));
    if local.to_string() == name.to_string() { local } else { quote!(#name: #local) }
}
