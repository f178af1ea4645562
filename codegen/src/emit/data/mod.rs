//! Rust for layouts, enums, choices and maps.

mod carriers;
mod choices;
mod conditions;
mod contents;
pub(super) mod diagram;
mod enums;
mod layouts;
mod maps;
mod reading;
mod writing;

use proc_macro2::{Literal, TokenStream, TokenTree};
use quote::{format_ident, quote};
use ringback_model::cite;
use ringback_model::data::{Body, Codes, Definition, Id, Layout, Length, Treatment};
use ringback_model::syntax::Notes;

pub(super) use contents::type_of;
#[cfg(feature = "site")]
pub(super) use layouts::counted_unit;

use super::Scope;
use super::docs::{self, escape};

pub(super) fn items(scope: &Scope) -> impl Iterator<Item = TokenStream> {
    let item = |definition: &Definition| match &definition.body {
        Body::Enum(body) => enums::items(scope, definition, body),
        Body::Layout(layout) => layouts::items(scope, definition, layout),
        Body::Choice(choice) => choices::items(scope, definition, choice),
        Body::Map(map) => maps::function(scope, definition, map),
        Body::Alias(target) => alias(scope, definition, *target),
        Body::Missing => TokenStream::new(),
    };
    let mut definitions = scope.model.data.definitions(scope.module).peekable();
    let uses = definitions.peek().map(|_| {
        quote! {
            #[allow(unused_imports)]
            use rt::layout::wire::{self, Context as _};
        }
    });
    uses.into_iter().chain(definitions.map(item))
}

fn alias(scope: &Scope, definition: &Definition, target: Id) -> TokenStream {
    let summary =
        format!("Another name for {}.", docs::code(&scope.model.data[target].docs.spelling));
    let is_decodable = scope.model.data.is_decodable(target);
    let docs =
        scope.type_docs(&definition.path.name, &definition.docs, &summary, &[], is_decodable);
    let (named, target) = (Heads::of(definition).named, contents::named(scope, target));
    quote!(#docs pub type #named = #target;)
}

/// Whether a type that can be read and written can be so with nothing around it.
fn stands_alone(definition: &Definition) -> bool {
    let is_narrow =
        matches!(definition.body, Body::Layout(Layout { width: Some(bits), .. }) if bits % 8 != 0);
    !is_narrow && definition.shape.outer_tests == 0
}

/// The ways to write a definition's type in the head of an `impl`.
struct Heads {
    /// `<'a>`, if it borrows.
    generics: TokenStream,
    /// `'a` if it borrows, else `'_`.
    lifetime: TokenStream,
    named: TokenStream,
    elided: TokenStream,
}

impl Heads {
    fn of(definition: &Definition) -> Self {
        let name = &definition.path.name;
        if definition.shape.borrows {
            let (named, elided) = (quote!(#name<'a>), quote!(#name<'_>));
            Self { generics: quote!(<'a>), lifetime: quote!('a), named, elided }
        } else {
            Self {
                generics: quote!(),
                lifetime: quote!('_),
                named: quote!(#name),
                elided: quote!(#name),
            }
        }
    }
}

/// The most steps in a function that is always inlined. A value that a call returns is copied at
/// each level, which for a short message costs more than reading it.
const MAX_INLINED_STEPS: u64 = 1000;

/// The same for one that writes, where no value is returned.
const MAX_INLINED_WRITING_STEPS: u64 = 24;

/// Debug builds gain nothing from inlining, and would grow.
fn inline(is_always: bool) -> TokenStream {
    if is_always {
        quote!(#[cfg_attr(not(debug_assertions), inline(always))])
    } else {
        quote!(#[inline])
    }
}

/// How to inline the functions that read `definition`, and those that write it.
fn inlining(definition: &Definition) -> [TokenStream; 2] {
    // An element counts as one step, but writing it takes a branch for each alternative.
    if matches!(&definition.body, Body::Choice(choice) if choice.framing().is_some()) {
        return [inline(true), inline(false)];
    }
    [MAX_INLINED_STEPS, MAX_INLINED_WRITING_STEPS]
        .map(|most| inline(definition.shape.steps <= most))
}

/// Makes a type readable and writable. `read` has `input`, and `write` has `output`.
fn codec(
    definition: &Definition,
    read: TokenStream,
    write: TokenStream,
    extras: TokenStream,
) -> TokenStream {
    let Heads { generics, lifetime, named, elided } = Heads::of(definition);
    let (input, output) = (parameter("input", &read), parameter("output", &write));
    let (read_result, written) = (result(quote!(Self)), result(quote!(())));
    let (decoded, encoded) = (result(quote!((Self, &'a [u8]))), result(quote!(usize)));
    let borrowing = definition.shape.borrows.then(|| super::borrowing(&definition.path.name));
    let start = match definition.shape.start {
        (0, _) => None,
        (mask, bits) => {
            let (mask, bits) = (hex(mask.into()), hex(bits.into()));
            Some(quote!(const START: (u8, u8) = (#mask, #bits);))
        }
    };
    let tests = Some(definition.shape.outer_tests).filter(|tests| *tests != 0);
    let tests = tests.map(|tests| hex(tests.into())).into_iter();
    let [inline_read, inline_write] = inlining(definition);
    let open = definition.shape.has_open_boundary.then(|| {
        quote!(
            const HAS_OPEN_BOUNDARY: bool = true;
        )
    });
    let consumed = result(quote!(__T));
    let inside = quote! {
        impl #generics wire::Read<#lifetime> for #named {
            #start
            #inline_read
            fn read(#input: &mut wire::Reader<#lifetime>) -> #read_result { #read }
            #extras
        }

        impl wire::Write for #elided {
            #(const TESTS: u32 = #tests;)*
            #open
            #inline_write
            fn write(&self, #output: &mut wire::Writer) -> #written { #write }
        }
    };
    if !stands_alone(definition) {
        return inside;
    }
    quote! {
        #inside

        #borrowing

        impl<'a> rt::Decode<'a> for #named {
            #[inline]
            fn decode_prefix(input: &'a [u8]) -> #decoded {
                wire::Read::read_prefix(input)
            }

            #[inline]
            fn decode(input: &'a [u8]) -> #read_result {
                wire::Read::read_whole(input)
            }

            #[inline]
            fn decode_with<__T>(input: &'a [u8], consume: impl ::core::ops::FnOnce(&Self) -> __T) -> #consumed {
                wire::Read::read_with(input, consume)
            }
        }

        impl rt::Encode for #elided {
            #[inline]
            fn encode(&self, buffer: &mut [u8]) -> #encoded {
                wire::Write::write_into(self, buffer)
            }

            #[inline]
            fn encoded_len(&self) -> usize {
                wire::Write::measure(self)
            }
        }
    }
}

/// `name`, or `_` if `body` does not mention it.
fn parameter(name: &str, body: &TokenStream) -> TokenStream {
    let ident = format_ident!("{name}");
    if mentions(body, name) { quote!(#ident) } else { quote!(_) }
}

/// Whether `tokens` have the variable or lifetime `name`.
fn mentions(tokens: &TokenStream, name: &str) -> bool {
    tokens.clone().into_iter().any(|token| match token {
        TokenTree::Ident(ident) => ident == name,
        TokenTree::Group(group) => mentions(&group.stream(), name),
        _ => false,
    })
}

/// A rustdoc link to an enum, which may share its name with a derive macro.
fn enum_link(scope: &Scope, id: Id) -> String {
    let path = &scope.model.data[id].path;
    format!("[`{}`](enum@{})", path.name, scope.path(path).to_string().replace(' ', ""))
}

fn result(ty: TokenStream) -> TokenStream {
    quote!(::core::result::Result<#ty, rt::Error>)
}

fn ok(value: TokenStream) -> TokenStream {
    quote!(::core::result::Result::Ok(#value))
}

/// The smallest unsigned type of at least `bits` bits.
fn unsigned(bits: u32) -> TokenStream {
    match bits {
        ..=8 => quote!(u8),
        9..=16 => quote!(u16),
        17..=32 => quote!(u32),
        _ => quote!(u64),
    }
}

fn signed(bits: u32) -> TokenStream {
    let name = format_ident!("i{}", bits.next_power_of_two().max(8));
    quote!(#name)
}

fn optional(value: Option<impl quote::ToTokens>) -> TokenStream {
    match value {
        Some(value) => quote!(::core::option::Option::Some(#value)),
        None => quote!(::core::option::Option::None),
    }
}

fn scale(Length { unit, offset, .. }: &Length) -> TokenStream {
    let (unit, offset) = (number(*unit), Literal::i64_unsuffixed(*offset));
    quote!(wire::Scale { unit: #unit, offset: #offset })
}

fn number(value: impl Into<u64>) -> Literal {
    Literal::u64_unsuffixed(value.into())
}

fn hex(value: u64) -> Literal {
    format!("{value:#04X}").parse().unwrap_or_else(|_| number(value))
}

fn range(codes: &Codes) -> TokenStream {
    let (first, last) = (number(*codes.start()), number(*codes.end()));
    quote!(#first..=#last)
}

fn order(low_first: bool) -> TokenStream {
    if low_first { quote!(wire::Order::LowFirst) } else { quote!(wire::Order::HighFirst) }
}

/// The calls that add a field's name, and any treatment, to the error of a `Result`.
fn context(spelling: &str, treatment: Option<&Treatment>) -> TokenStream {
    let treatment = treatment.map(|it| hex(it.number.into())).into_iter();
    quote!(.field(&#spelling) #(.treated(#treatment))*)
}

/// Codes in prose.
pub(super) fn spell(codes: &Codes) -> String {
    match (codes.start(), codes.end()) {
        (first, last) if first == last => first.to_string(),
        (first, last) => format!("{first} to {last}"),
    }
}

/// The notes of something that has no page of its own, as sentences for one line.
fn remarks(notes: &Notes) -> impl Iterator<Item = String> {
    let standard = notes.standard.as_ref().map_or("See".to_owned(), |it| format!("{it},"));
    (notes.comment.iter().map(|line| escape(line)))
        .chain(notes.clause.as_ref().map(|clause| escape(&format!("{standard} {}.", cite(clause)))))
        .chain(notes.assumed.iter().map(|why| format!("**Assumed:** {}.", escape(why))))
        .chain(notes.examples.iter().map(|octets| docs::example(octets)))
}
