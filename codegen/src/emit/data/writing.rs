//! The function that writes a layout.

use std::collections::HashMap;

use proc_macro2::TokenStream;
use quote::quote;
use ringback_model::data::{
    Codes, Condition, Contents, Field, FieldId, Figure, Layout, Measure, Member, Presence, Role,
    Scalar, Slot,
};
use ringback_model::names::{Case, Identifier};

use super::contents::{self, Place};
use super::layouts::{Locals, condition};
use super::{Scope, context, hex, number, ok, order, range};

struct Writing<'w> {
    scope: &'w Scope<'w>,
    layout: &'w Layout,
    locals: Locals,
    /// For each field that has a length: the steps that fill it in, once the field is written.
    lengths: HashMap<FieldId, TokenStream>,
    /// The same for a `total length`.
    total: Option<TokenStream>,
    /// What is checked once all is written.
    checks: TokenStream,
}

pub(super) fn body(scope: &Scope, layout: &Layout) -> TokenStream {
    let members = &layout.members;
    let mut writing = Writing {
        scope,
        layout,
        locals: Locals::new(),
        lengths: HashMap::new(),
        total: None,
        checks: quote!(),
    };
    let steps: TokenStream = (members.iter().enumerate())
        .map(|(at, member)| writing.member(member, at + 1 == members.len()))
        .collect();
    let start = writing.total.is_some().then(|| quote!(let total = output.position();));
    let (total, checks, done) = (writing.total, writing.checks, ok(quote!(())));
    quote!(#start #steps #checks #total #done)
}

impl<'w> Writing<'w> {
    fn name(&self, field: FieldId) -> &'w Identifier {
        &self.layout[field].name
    }

    fn member(&mut self, member: &Member, is_last: bool) -> TokenStream {
        match member {
            Member::Figure(figure) => self.figure(figure),
            Member::Filler { octets, .. } => spare(*octets),
            Member::Literal { text, .. } => {
                let text = proc_macro2::Literal::byte_string(text.as_bytes());
                quote!(output.put(#text);)
            }
            Member::Field(field) => self.field(field, is_last),
            Member::Pointers(fields) => {
                let count = number(fields.len() as u64);
                let parts = fields.iter().map(|field| part(self.name(field.id), field));
                quote!(let mut pointers = wire::PointerWriter::new(output, #count); #(#parts)*)
            }
        }
    }

    fn figure(&mut self, figure: &Figure) -> TokenStream {
        if figure.slots.iter().all(|slot| matches!(slot.role, Role::Spare)) {
            return spare(figure.octets.len());
        }
        // A word that holds a length is stored once that is known, and so needs a name of its own.
        let awaited = figure.slots.iter().find_map(|slot| match &slot.role {
            Role::Measure(field, Measure::Length(_)) => {
                Some(self.locals.get(self.name(*field), "word"))
            }
            Role::TotalLength(_) => {
                Some(self.locals.get(&Case::Snake.apply("total"), "length-word"))
            }
            _ => None,
        });
        let store = awaited.is_none().then(|| quote!(output.store(word);));
        let word = awaited.map_or_else(|| quote!(word), |name| quote!(#name));
        let (octets, order) = (number(figure.octets.len() as u64), order(figure.low_first));
        let steps = figure.slots.iter().filter_map(|slot| self.slot(slot, &word));
        quote!(let mut #word = output.word(#octets, #order); #(#steps)* #store)
    }

    fn slot(&mut self, slot: &Slot, word: &TokenStream) -> Option<TokenStream> {
        let (low, context) = (number(slot.low), context(&slot.docs.spelling, None));
        let fill_in = |start: TokenStream, codes: &Codes| {
            let range = range(codes);
            quote! {
                #word.set_size(#low, output.position() - #start, #range) #context?;
                output.store(#word);
            }
        };
        let name = slot.role.field().map(|field| self.name(field));
        let call = match &slot.role {
            Role::Spare => return None,
            Role::TotalLength(codes) => {
                self.total = Some(fill_in(quote!(total), codes));
                return None;
            }
            Role::Measure(field, Measure::Length(codes)) => {
                self.lengths.insert(*field, fill_in(quote!(start), codes));
                return None;
            }
            Role::Constant(code) => {
                let code = hex(*code);
                quote!(set(#low, #code))
            }
            Role::Extension { last, next: None } => quote!(set_flag(#low, #last)),
            Role::Extension { last: true, next: Some(_) } => {
                quote!(set_flag(#low, self.#name.is_none()))
            }
            Role::Extension { next: Some(_), .. } | Role::Measure(_, Measure::Presence) => {
                quote!(set_flag(#low, self.#name.is_some()))
            }
            Role::Value(_, Scalar::Flag) => quote!(set_flag(#low, self.#name)),
            Role::Value(_, Scalar::Number(codes)) => {
                let range = range(codes);
                quote!(set_number(#low, self.#name, #range) #context?)
            }
            Role::Value(_, Scalar::Enum(_)) => quote!(set_code(#low, self.#name) #context?),
            Role::Measure(_, Measure::Count(codes)) => {
                let range = range(codes);
                quote!(set_size(#low, self.#name.len(), #range) #context?)
            }
            Role::Measure(_, Measure::Parity { odd, even }) => {
                let (odd, even) = (number(*odd), number(*even));
                quote!(set_parity(#low, self.#name.len(), #odd, #even))
            }
            Role::Measure(_, Measure::Kind) => {
                quote!(set_code(#low, self.#name.kind()) #context?)
            }
        };
        Some(quote!(#word.#call;))
    }

    fn field(&mut self, field: &Field, is_last: bool) -> TokenStream {
        let (name, context) = (self.name(field.id), context(&field.docs.spelling, None));
        let check = match &field.presence {
            Presence::Always => {
                let write = if field.has(|it| *it == Measure::Kind) {
                    quote!(wire::Choice::write_contents(&self.#name, output))
                } else {
                    contents::write(&field.contents, &Place::field(name))
                };
                let length = self.lengths.remove(&field.id);
                let start = length.is_some().then(|| quote!(let start = output.position();));
                return quote!(#start #write #context?; #length);
            }
            Presence::When(due) => {
                let due = self.condition(due);
                Some(quote!(output.expect_presence(self.#name.is_some(), #due) #context?;))
            }
            Presence::Optional(allowed) => Some(self.optional(field, allowed.as_ref(), is_last)),
            Presence::Announced => None,
        };
        let write = contents::write(&field.contents, &Place::bound());
        quote! {
            #check
            if let ::core::option::Option::Some(value) = &self.#name {
                #write #context?;
            }
        }
    }

    fn condition(&self, Condition { field, test }: &Condition) -> TokenStream {
        let field = self.name(*field);
        condition(self.scope, quote!(self.#field), test)
    }

    /// Refuses an optional field that is not allowed, and later octets that would be taken for it.
    fn optional(
        &mut self,
        field: &Field,
        allowed: Option<&Condition>,
        is_last: bool,
    ) -> TokenStream {
        let (name, context) = (self.name(field.id), context(&field.docs.spelling, None));
        let allowed = allowed.map(|it| self.condition(it));
        let (once, again) = (allowed.iter(), allowed.iter());
        let check = quote!(#(output.allow_presence(self.#name.is_some(), #once) #context?;)*);
        if is_last {
            return check;
        }
        let (mask, bits) = self.scope.model.data.start(&field.contents);
        let (gap, mask, bits) = (self.locals.get(name, "gap"), hex(mask.into()), hex(bits.into()));
        self.checks.extend(quote!(output.check_gap(#gap, (#mask, #bits)) #context?;));
        let absent = quote!(self.#name.is_none() #(&& #again)*);
        quote!(#check let #gap = output.gap(#absent);)
    }
}

fn spare(octets: usize) -> TokenStream {
    let octets = number(octets as u64);
    quote!(output.spare(#octets);)
}

fn part(name: &Identifier, field: &Field) -> TokenStream {
    let context = context(&field.docs.spelling, None);
    match &field.contents {
        Contents::List { end: Some(end), .. } => {
            let end = hex((*end).into());
            quote!(pointers.terminated(output, &self.#name, #end) #context?;)
        }
        other => {
            let write = contents::write(other, &Place::field(name));
            quote!(pointers.sized(output, |output| #write) #context?;)
        }
    }
}
