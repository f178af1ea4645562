//! Maps, as functions.

use proc_macro2::TokenStream;
use quote::quote;
use ringback_model::data::{Definition, Id, Key, Map, MapRow};

use super::contents::value;
use super::{Scope, enum_link, hex, remarks};
use crate::emit::docs::code;

pub(super) fn function(scope: &Scope, definition: &Definition, map: &Map) -> TokenStream {
    let data = &scope.model.data;
    let (source, target) = (&data[map.from].path, &data[map.to].path);
    let summary = format!("Maps {} to {}.", enum_link(scope, map.from), enum_link(scope, map.to));
    let name = &definition.path.name;
    let docs = scope.docs(name, &definition.docs, &summary, &[table(scope, map)]);
    let (from, to) = (scope.path(source), scope.path(target));
    if let [only] = map.rows.as_slice() {
        let result = value(scope, map.to, only.to);
        return quote!(#docs pub const fn #name(_: #from) -> #to { #result });
    }
    let other = data.enum_(map.from).and_then(|body| body.other.as_ref());
    let arm = |row: &MapRow| {
        let keys = row.from.iter().map(|key| match *key {
            Key::Value(place) => value(scope, map.from, place),
            Key::Other(code) => {
                let code = hex(code);
                quote!(#from::#other(#code))
            }
        });
        let rest = row.from.is_empty().then(|| quote!(_));
        let result = value(scope, map.to, row.to);
        quote!(#(#keys)|* #rest => #result)
    };
    let arms = map.rows.iter().map(arm);
    let lint = (map.from == map.to).then(|| quote!(#[allow(clippy::needless_match)]));
    quote! {
        #docs
        #lint
        pub const fn #name(value: #from) -> #to {
            match value { #(#arms,)* }
        }
    }
}

fn table(scope: &Scope, map: &Map) -> String {
    let spelling = |id: Id, place: usize| {
        scope
            .model
            .data
            .enum_(id)
            .map_or_else(String::new, |it| code(&it.values[place].docs.spelling))
    };
    let row = |row: &MapRow| {
        let keys = row.from.iter().map(|key| match *key {
            Key::Value(place) => spelling(map.from, place),
            Key::Other(code) => format!("code {code}"),
        });
        let from = keys.reduce(|all, key| format!("{all}, {key}"));
        let remarks: Vec<_> = remarks(&row.docs.notes).collect();
        let (from, to) = (from.as_deref().unwrap_or("all others"), spelling(map.to, row.to));
        format!("\n| {from} | {to} | {} |", remarks.join(" "))
    };
    "| From | To | |\n| --- | --- | --- |".to_owned()
        + &map.rows.iter().map(row).collect::<String>()
}
