//! A leg with signals: the tables that join it to others, and the conversions of its fields.

use proc_macro2::TokenStream;
use quote::quote;
use ringback_model::behaviour::conversions::{Argument, Conversions, Source};
use ringback_model::behaviour::leg::Leg;

use super::super::docs::{attributes, code};
use super::patterns::{self, elided_type};
use super::{Scope, code_cell, vocabulary_type};

/// `place` is that of the leg in the model.
pub(super) fn items(scope: &Scope, place: usize, leg: &Leg) -> Option<TokenStream> {
    let (name, spelling) = (&leg.path.as_ref()?.name, &leg.docs.spelling);
    let docs = scope.docs(name, &leg.docs, &format!("The leg {}.", code(spelling)), &[]);
    let [words, details] = [leg.words, leg.details].map(|at| vocabulary_type(scope, at));
    let tables = scope.model.behaviour.interworkings.iter();
    let tables = tables.filter(|table| table.legs[0] == place && table.details == leg.details);
    let tables = tables.map(|table| scope.path(&table.path));
    let traits =
        leg.conversions.iter().flat_map(|own| [writer(scope, leg, own), reader(scope, leg, own)]);
    Some(quote! {
        #docs
        pub static #name: rt::machine::Leg<#words, #details> = rt::machine::Leg::new(#spelling, &[#(&#tables),*]);

        #(#traits)*
    })
}

/// What the field at this `place` is called, and what it holds.
fn about(scope: &Scope, leg: &Leg, place: usize) -> String {
    let field = &leg.fields[place];
    let details = leg.details.iter().map(|&at| &scope.model.behaviour.vocabularies[at].words);
    let details =
        details.flat_map(|words| field.details.iter().map(|&detail| words.spelling(detail)));
    format!("{}, which holds {}", code(&field.docs.spelling), code_cell(details))
}

fn writer(scope: &Scope, leg: &Leg, conversions: &Conversions) -> TokenStream {
    let converters = conversions.converters.iter().enumerate().map(|(place, converter)| {
        let docs = attributes(&format!("Gives the value of {}.", about(scope, leg, place)));
        let (name, ty) = (&converter.name, elided_type(scope, &converter.ty));
        quote!(#docs fn #name(&self) -> ::core::option::Option<#ty>;)
    });
    let argument = |Argument { part, name, sequence, members }: &Argument| {
        let members = members.iter().map(|(member, source)| {
            let value = match source {
                Source::Blank(pattern) => patterns::build(scope, pattern, &|_| TokenStream::new()),
                Source::Converted { converter, newtypes, is_optional } => {
                    let method = &conversions.converters[*converter].name;
                    let newtypes = newtypes.iter().rev().map(|path| scope.path(path));
                    let needed = (!is_optional).then(|| quote!(?));
                    quote!(self.#method() #(.map(#newtypes))* #needed)
                }
            };
            quote!(#member: #value)
        });
        let summary = format!(
            "Builds the open part {}; `None` if a mandatory field has no value.",
            code(&part.spelling)
        );
        let (docs, ty, sequence) =
            (attributes(&summary), elided_type(scope, &part.ty), scope.path(sequence));
        quote! {
            #docs
            fn #name(&self) -> ::core::option::Option<#ty> {
                ::core::option::Option::Some(#sequence { #(#members),* })
            }
        }
    };
    let arguments = conversions.arguments.iter().map(argument);
    let docs = attributes(&format!(
        "Converts details to the fields of the leg {}.",
        code(&leg.docs.spelling)
    ));
    let name = &conversions.writer.name;
    quote!(#docs pub trait #name { #(#converters)* #(#arguments)* })
}

fn reader(scope: &Scope, leg: &Leg, conversions: &Conversions) -> TokenStream {
    let converters = conversions.converters.iter().enumerate().map(|(place, converter)| {
        let docs = attributes(&format!(
            "Takes the value of {}, if it is there.",
            about(scope, leg, place)
        ));
        let (name, ty) = (&converter.name, elided_type(scope, &converter.ty));
        quote!(#docs fn #name(&mut self, value: #ty);)
    });
    let argument = |Argument { part, name, members, .. }: &Argument| {
        let members = members.iter().filter_map(|(member, source)| {
            let Source::Converted { converter, newtypes, is_optional } = source else { return None };
            let method = &conversions.converters[*converter].name;
            let inside: TokenStream = newtypes.iter().map(|_| quote!(.0)).collect();
            Some(match is_optional {
                true => quote!(if let ::core::option::Option::Some(value) = argument.#member { self.#method(value #inside); }),
                false => quote!(self.#method(argument.#member #inside);),
            })
        });
        let docs = attributes(&format!(
            "Takes each field of the open part {}, in their order.",
            code(&part.spelling)
        ));
        let ty = elided_type(scope, &part.ty);
        quote!(#docs fn #name(&mut self, argument: #ty) { #(#members)* })
    };
    let arguments = conversions.arguments.iter().map(argument);
    let docs = attributes(&format!(
        "Converts the fields of the leg {} to details.",
        code(&leg.docs.spelling)
    ));
    let name = &conversions.reader.name;
    quote!(#docs pub trait #name { #(#converters)* #(#arguments)* })
}
