//! The function that reads a layout.

use proc_macro2::TokenStream;
use quote::quote;
use ringback_model::data::{
    Condition, Contents, Field, FieldId, Figure, Layout, Measure, Member, Part, Presence, Role,
    Scalar, Slot,
};
use ringback_model::names::Identifier;

use super::contents::{self, Known};
use super::layouts::{Locals, condition, type_of};
use super::{Scope, context, hex, number, ok, order, range, unsigned};

struct Reading<'r> {
    scope: &'r Scope<'r>,
    locals: Locals,
    layout: &'r Layout,
}

pub(super) fn body(scope: &Scope, layout: &Layout) -> TokenStream {
    let mut reading = Reading { scope, locals: Locals::new(), layout };
    let initializer = |part: Part| match (&layout[part.id()].name, reading.local(part.id(), "")) {
        (name, local) if *name == local => quote!(#name),
        (name, local) => quote!(#name: #local),
    };
    let fields: Vec<_> = layout.parts().map(initializer).collect();
    let value = ok(if fields.is_empty() { quote!(Self) } else { quote!(Self { #(#fields),* }) });
    let steps: TokenStream = layout.members.iter().map(|member| reading.member(member)).collect();
    if layout.is_confined {
        quote!(let start = input.position(); #steps input.finish()?; #value)
    } else {
        quote!(#steps #value)
    }
}

impl Reading<'_> {
    fn local(&mut self, field: FieldId, aspect: &'static str) -> Identifier {
        self.locals.get(&self.layout[field].name, aspect)
    }

    fn member(&mut self, member: &Member) -> TokenStream {
        match member {
            Member::Figure(figure) => self.figure(figure),
            Member::Filler { octets, .. } => {
                let octets = number(*octets as u64);
                quote!(input.take(#octets)?;)
            }
            Member::Literal { docs, text } => {
                let context = context(&docs.spelling, None);
                quote!(input.literal(#text) #context?;)
            }
            Member::Field(field) => self.field(field),
            Member::Pointers(fields) => {
                let count = number(fields.len() as u64);
                let parts = fields.iter().map(|field| self.part(field));
                quote! {
                    let mut pointers = wire::PointerReader::new(input, #count)?;
                    #(#parts)*
                    pointers.finish(input)?;
                }
            }
        }
    }

    fn figure(&mut self, figure: &Figure) -> TokenStream {
        let (octets, order) = (number(figure.octets.len() as u64), order(figure.low_first));
        let context = figure.first_named().map(|slot| context(&slot.docs.spelling, None));
        let steps: TokenStream =
            figure.read_order().into_iter().map(|slot| self.slot(slot)).collect();
        if steps.is_empty() {
            return quote!(input.take(#octets)?;);
        }
        quote!(let word = input.word(#octets, #order) #context?; #steps)
    }

    fn slot(&mut self, slot: &Slot) -> TokenStream {
        let (high, low) = (number(slot.high), number(slot.low));
        let context = context(&slot.docs.spelling, slot.treatment.as_ref());
        let ranged = |ty: TokenStream, codes| {
            let range = range(codes);
            quote!(word.number::<#ty>(#high, #low, #range) #context?)
        };
        let (field, aspect, value) = match &slot.role {
            Role::Spare => return TokenStream::new(),
            Role::Constant(code) => {
                let code = hex(*code);
                return quote!(word.expect(#high, #low, #code) #context?;);
            }
            Role::Extension { last, next } => {
                let goes_on =
                    if *last { quote!(!word.flag(#low)) } else { quote!(word.flag(#low)) };
                let Some(next) = next else {
                    return quote!(if #goes_on { input.extension(#low, #last)?; });
                };
                (next, "present", goes_on)
            }
            Role::TotalLength(codes) => {
                let total = ranged(quote!(usize), codes);
                return quote! {
                    let total = #total;
                    let input = &mut input.confine(start, total) #context?;
                };
            }
            Role::Value(name, Scalar::Flag) => (name, "", quote!(word.flag(#low))),
            Role::Value(name, Scalar::Number(codes)) => {
                (name, "", ranged(unsigned(slot.bits()), codes))
            }
            Role::Value(name, Scalar::Enum(id)) => {
                let ty = contents::named(self.scope, *id);
                (name, "", quote!(word.code::<#ty>(#high, #low) #context?))
            }
            Role::Measure(field, measure) => match measure {
                Measure::Length(codes) => (field, "length", ranged(quote!(usize), codes)),
                Measure::Count(codes) => (field, "count", ranged(quote!(usize), codes)),
                Measure::Parity { odd, even } => {
                    let (odd, even) = (number(*odd), number(*even));
                    (field, "odd", quote!(word.is_odd(#high, #low, #odd, #even) #context?))
                }
                Measure::Presence => (field, "present", quote!(word.flag(#low))),
                Measure::Kind => (field, "kind", quote!(word.code(#high, #low) #context?)),
            },
        };
        let local = self.local(*field, aspect);
        quote!(let #local = #value;)
    }

    fn field(&mut self, field: &Field) -> TokenStream {
        let mut local = |aspect, wanted: fn(&Measure) -> bool| {
            field.has(wanted).then(|| self.local(field.id, aspect)).map(|it| quote!(#it))
        };
        let count = local("count", |it| matches!(it, Measure::Count(_)));
        let odd = local("odd", |it| matches!(it, Measure::Parity { .. }));
        let mut read = match local("kind", |it| *it == Measure::Kind) {
            Some(kind) => quote!(wire::Choice::read_contents(#kind, input)),
            None => contents::read(&field.contents, Known { count, odd }),
        };
        if let Some(length) = local("length", |it| matches!(it, Measure::Length(_))) {
            read = quote!(input.within(#length, |input| #read));
        }
        let context = context(&field.docs.spelling, field.treatment.as_ref());
        let present = match (&field.presence, &field.contents) {
            (Presence::Always, _) => return self.bind(field, quote!(#read #context?)),
            (Presence::Optional(allowed), contents) => {
                let allowed = allowed.as_ref().map(|it| self.condition(it)).into_iter();
                let there = match contents {
                    Contents::Named(id) => {
                        let ty = contents::named(self.scope, *id);
                        quote!(input.is_at::<#ty>())
                    }
                    _ => quote!(!input.is_empty()),
                };
                quote!(#(#allowed &&)* #there)
            }
            (Presence::Announced, _) => {
                let present = self.local(field.id, "present");
                quote!(#present)
            }
            (Presence::When(due), _) => self.condition(due),
        };
        let value = quote! {
            if #present {
                ::core::option::Option::Some(#read #context?)
            } else {
                ::core::option::Option::None
            }
        };
        self.bind(field, value)
    }

    fn condition(&mut self, Condition { field, test }: &Condition) -> TokenStream {
        let tested = self.local(*field, "");
        condition(self.scope, quote!(#tested), test)
    }

    fn part(&mut self, field: &Field) -> TokenStream {
        let read = match &field.contents {
            Contents::List { end: Some(end), .. } => {
                let end = hex((*end).into());
                quote!(pointers.terminated(#end))
            }
            other => {
                let read = contents::read(other, Known::default());
                quote!(pointers.sized(|input| #read))
            }
        };
        let context = context(&field.docs.spelling, field.treatment.as_ref());
        self.bind(field, quote!(#read #context?))
    }

    fn bind(&mut self, field: &Field, value: TokenStream) -> TokenStream {
        let (local, ty) = (self.local(field.id, ""), type_of(self.scope, Part::Field(field)));
        quote!(let #local: #ty = #value;)
    }
}
