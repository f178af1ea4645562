//! Vocabularies and interworking tables.

use proc_macro2::TokenStream;
use quote::quote;
use ringback_model::behaviour::Vocabulary;
use ringback_model::behaviour::interworking::{Interworking, Pairing};

use super::super::docs::code;
use super::{
    Scope, citation, code_cell, markdown_table, source_cell, symbol_enum, vocabulary_type, word,
};

pub(super) fn vocabulary(scope: &Scope, vocabulary: &Vocabulary) -> TokenStream {
    let Vocabulary { path, docs, words } = vocabulary;
    let summary = format!("The vocabulary {}.", code(&docs.spelling));
    let docs = scope.docs(&path.name, docs, &summary, &[]);
    symbol_enum(scope, path, docs, words, "word", |_| Vec::new())
}

pub(super) fn table(scope: &Scope, table: &Interworking) -> TokenStream {
    let legs = table.legs.map(|it| scope.model.behaviour.legs[it].docs.spelling.as_str());
    let (name, spelling) = (&table.path.name, &table.docs.spelling);
    let summary = format!("The interworking table {}.", code(spelling));
    let docs = scope.docs(name, &table.docs, &summary, &[about(table, legs)]);
    let [words, details] = [Some(table.words), table.details].map(|it| vocabulary_type(scope, it));
    let rows = table.rows.iter().map(|it| row(scope, table, it));
    quote! {
        #docs
        pub static #name: rt::machine::Interworking<#words, #details> =
            rt::machine::Interworking::new(#spelling, [#(#legs),*], &[#(#rows),*]);
    }
}

fn row(scope: &Scope, table: &Interworking, row: &Pairing) -> TokenStream {
    let direction = if row.is_forward { quote!(Forward) } else { quote!(Backward) };
    let [said, heard] = row.in_order(&row.words).map(|&it| word(scope, table.words, it));
    let signals = row.in_order(&row.signals);
    let details = row.details.as_ref().map_or(quote!(::core::option::Option::None), |details| {
        let details = details.iter().filter_map(|&it| Some(word(scope, table.details?, it)));
        quote!(::core::option::Option::Some(&[#(#details),*]))
    });
    let citation = citation(scope, &row.notes, &table.docs.notes);
    quote! {
        rt::machine::Pairing::new(
            rt::machine::Direction::#direction,
            [#said, #heard],
            [#(#signals),*],
            #details,
            #citation,
        )
    }
}

fn about(table: &Interworking, legs: [&str; 2]) -> String {
    let rows = table.rows.iter().flat_map(|row| {
        let arrow = if row.is_forward { "→" } else { "←" };
        let line = move |[left, right]: &[String; 2], source| {
            [code_cell(left.split(" | ")), arrow.to_owned(), code_cell(right.split(" | ")), source]
        };
        let fields = row.conversions.iter().map(move |it| line(it, "A field of it.".to_owned()));
        [line(&row.signals, source_cell(&row.notes))].into_iter().chain(fields)
    });
    markdown_table([&code(legs[0]), "", &code(legs[1]), "Source"], rows)
}
