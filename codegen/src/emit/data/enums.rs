//! Enums, with their codes.

use proc_macro2::TokenStream;
use quote::quote;
use ringback_model::data::{Codes, Definition, Enum, Reading, Unnamed, Value};

use super::{Scope, codec, hex, number, ok, parameter, remarks, result, spell, unsigned};
use crate::emit::docs::code;

/// With fewer values, comparisons are as quick as a table.
const MIN_TABLE_VALUES: usize = 4;

pub(super) fn items(scope: &Scope, definition: &Definition, body: &Enum) -> TokenStream {
    let name = &definition.path.name;
    let is_decodable = body.bits.is_some_and(|bits| bits.is_multiple_of(8));
    let docs =
        scope.type_docs(name, &definition.docs, &summary(definition), &details(body), is_decodable);
    let default = definition.shape.has_default.then(|| quote!(Default,));
    let variant = |value: &Value| {
        let spelling = code(&value.docs.spelling);
        let coded = value.code.map(|code| format!("Code {code} (`{code:#04X}`)."));
        let docs = scope.docs(&value.name, &value.docs, &format!("{spelling}."), coded.as_slice());
        let (name, default) = (&value.name, (value.code == Some(0)).then(|| quote!(#[default])));
        quote!(#docs #default #name)
    };
    let variants = body.values.iter().map(variant);
    let repr = unsigned(body.bits.unwrap_or(0));
    let other = body.other.iter();
    let (coded, treatments) =
        (body.bits.map(|bits| coded(definition, body, bits)), treatments(body));
    let treatments = treatments.map(|function| quote!(impl #name { #function }));
    let non_exhaustive = body.may_grow().then(|| quote!(#[non_exhaustive]));
    serialize(scope, definition, body);
    quote! {
        #docs
        #[derive(Clone, Copy, Debug, #default PartialEq, Eq, Hash)]
        #non_exhaustive
        pub enum #name {
            #(#variants,)*
            #(
                /// A code that has no name here. A later spec may name it, so test for one with
                /// [`code`](Self::code).
                #other(#repr),
            )*
        }
        #coded
        #treatments
    }
}

fn summary(definition: &Definition) -> String {
    format!("The values of {}.", code(&definition.docs.spelling))
}

fn details(body: &Enum) -> Vec<String> {
    let Some(bits) = body.bits else { return Vec::new() };
    let row = |unnamed: &Unnamed| {
        let codes = match unnamed.codes.as_slice() {
            few @ ([_] | [_, _] | [_, _, _]) => {
                few.iter().map(spell).collect::<Vec<_>>().join(", ")
            }
            _ => "all others".to_owned(),
        };
        let reading = match &unnamed.reading {
            Reading::Kept => "kept as they are".to_owned(),
            Reading::As(place) => format!("read as {}", code(&body.values[*place].docs.spelling)),
            Reading::Refused(None) => "refused".to_owned(),
            Reading::Refused(Some(it)) => {
                format!("refused, with the treatment {}", code(&it.spelling))
            }
        };
        let remarks: Vec<_> = remarks(&unnamed.docs.notes).collect();
        format!("| {codes} | {reading}. {} |", remarks.join(" "))
    };
    let named = (body.values.iter())
        .filter_map(|value| Some(format!("| {} | {} |", value.code?, code(&value.docs.spelling))));
    let head = [format!("| Code, of {bits} bits | Meaning |"), "| --- | --- |".to_owned()];
    let rows: Vec<_> = head.into_iter().chain(named).chain(body.unnamed.iter().map(row)).collect();
    vec![rows.join("\n")]
}

fn coded(definition: &Definition, body: &Enum, bits: u32) -> TokenStream {
    let (name, repr) = (&definition.path.name, unsigned(bits));
    let to_code = to_code(name, body, &repr);
    let (from_code, refusal) = (from_code(body, bits), quote!(wire::refused()));
    let read = result(quote!(Self));
    let (from_bits, to_bits) = if bits > 32 {
        (quote!(Self::from_code(bits)), quote!(self.code()))
    } else {
        let narrowed = quote!(<#repr as ::core::convert::TryFrom<u64>>::try_from(bits));
        (quote!(#narrowed.map_or_else(|_| #refusal, Self::from_code)), quote!(self.code().into()))
    };
    let accepts = accepts(body);
    let accepted = parameter("bits", &accepts);
    let width = number(bits);
    let codec = bits.is_multiple_of(8).then(|| {
        codec(definition, quote!(input.code(#width)), quote!(output.code(*self, #width)), quote!())
    });
    quote! {
        impl #name {
            /// The value that `code` is read as. An error's offset is 0.
            #[inline]
            pub fn from_code(code: #repr) -> #read { #from_code }

            /// The value's code.
            #[inline]
            pub const fn code(self) -> #repr { #to_code }
        }

        impl wire::Coded for #name {
            #[inline]
            fn from_bits(bits: u64) -> #read { #from_bits }

            #[inline]
            fn to_bits(self) -> u64 { #to_bits }

            #[inline]
            fn accepts(#accepted: u64) -> bool { #accepts }
        }

        #codec
    }
}

/// Whether `bits` are a code that is not refused. A few comparisons tell, where finding the value
/// would take a table.
fn accepts(body: &Enum) -> TokenStream {
    let is_read = |row: &&Unnamed| !matches!(row.reading, Reading::Refused(_));
    let named = body.values.iter().filter_map(|value| value.code).map(|code| code..=code);
    let codes: Vec<_> = named
        .chain(body.unnamed.iter().filter(is_read).flat_map(|row| row.codes.clone()))
        .collect();
    if body.bits == Some(64) && body.unnamed.iter().all(|row| is_read(&row)) {
        return quote!(true);
    }
    let codes = pattern(&codes);
    quote!(::core::matches!(bits, #codes))
}

/// Refusals come first. The match after them then gives only values, and is compiled to a table.
fn from_code(body: &Enum, bits: u32) -> TokenStream {
    let (mut refusals, mut arms) = (Vec::new(), Vec::new());
    if ![8, 16, 32, 64].contains(&bits) {
        let (last, refusal) = (hex((1 << bits) - 1), quote!(wire::refused()));
        refusals.push(quote!(if code > #last { return #refusal; }));
    }
    for Value { name, code, .. } in &body.values {
        arms.extend(code.map(|code| (pattern(&[code..=code]), quote!(Self::#name))));
    }
    for unnamed in &body.unnamed {
        let codes = pattern(&unnamed.codes);
        match &unnamed.reading {
            Reading::Kept => {}
            Reading::As(place) => {
                let name = &body.values[*place].name;
                arms.push((codes, quote!(Self::#name)));
            }
            Reading::Refused(treatment) => {
                let treatment = treatment.iter().map(|treatment| hex(treatment.number.into()));
                let refusal = quote!(wire::refused() #(.treated(#treatment))*);
                refusals.push(quote!(if ::core::matches!(code, #codes) { return #refusal; }));
            }
        }
    }
    let keeps_codes = body.unnamed.iter().any(|unnamed| matches!(unnamed.reading, Reading::Kept));
    let last = match &body.other {
        Some(other) if keeps_codes => Some(quote!(Self::#other(code))),
        _ => arms.pop().map(|(_, value)| value),
    };
    let (patterns, values): (Vec<_>, Vec<_>) = arms.into_iter().unzip();
    let outcome = match last {
        None => quote!(wire::refused()),
        Some(last) if patterns.is_empty() => ok(last),
        Some(last) => ok(quote!(match code { #(#patterns => #values,)* _ => #last, })),
    };
    quote!(#(#refusals)* #outcome)
}

fn to_code(name: &impl quote::ToTokens, body: &Enum, repr: &TokenStream) -> TokenStream {
    let (names, codes): (Vec<_>, Vec<_>) =
        body.values.iter().filter_map(|value| Some((&value.name, hex(value.code?)))).unzip();
    match &body.other {
        // A match is compiled to a table only if every arm is a constant.
        Some(other) if names.len() >= MIN_TABLE_VALUES => quote! {
            #[inline]
            const fn of_named(value: #name) -> #repr {
                match value { #(#name::#names => #codes,)* #name::#other(_) => 0, }
            }
            match self { Self::#other(code) => code, named => of_named(named), }
        },
        other => {
            let other = other.iter();
            quote!(match self { #(Self::#names => #codes,)* #(Self::#other(code) => code,)* })
        }
    }
}

pub(super) fn pattern(codes: &[Codes]) -> TokenStream {
    let mut sorted = codes.to_vec();
    sorted.sort_by_key(|codes| *codes.start());
    let mut runs = Vec::<(u64, u64)>::new();
    for (first, last) in sorted.into_iter().map(Codes::into_inner) {
        match runs.last_mut() {
            Some((_, end)) if first <= end.saturating_add(1) => *end = last.max(*end),
            _ => runs.push((first, last)),
        }
    }
    let runs = runs.into_iter().map(|(first, last)| {
        let last = (first != last).then(|| hex(last)).into_iter();
        let first = hex(first);
        quote!(#first #(..=#last)*)
    });
    quote!(#(#runs)|*)
}

fn treatments(body: &Enum) -> Option<TokenStream> {
    let arms = body.treatments.iter().map(|(treatment, place)| {
        let (treatment, name) = (hex((*treatment).into()), &body.values[*place].name);
        quote!(#treatment => ::core::option::Option::Some(Self::#name))
    });
    (!body.treatments.is_empty()).then(|| {
        quote! {
            /// What this module's spec says to do about `error`, if it says anything.
            pub fn of(error: &rt::Error) -> ::core::option::Option<Self> {
                match error.treatment() {
                    #(#arms,)*
                    _ => ::core::option::Option::None,
                }
            }
        }
    })
}

fn serialize(scope: &Scope, definition: &Definition, body: &Enum) {
    let (names, spellings): (Vec<_>, Vec<_>) =
        body.values.iter().map(|value| (&value.name, &value.docs.spelling)).unzip();
    let (name, other) = (&definition.path.name, body.other.iter());
    let body = quote! {
        match self {
            #(Self::#names => serializer.serialize_str(#spellings),)*
            #(Self::#other(code) => rt::serde::Serialize::serialize(code, serializer),)*
        }
    };
    scope.serialize(quote!(#name), body);
}
