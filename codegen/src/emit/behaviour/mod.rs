//! Timers, machines and interworking tables as static data for the runtime, and the code of signals.

mod interworking;
mod leg;
mod limit;
mod machine;
mod patterns;
mod signals;
mod strict;
pub(super) mod timer;

use proc_macro2::{Literal, TokenStream};
use quote::quote;
use ringback_model::ItemPath;
use ringback_model::behaviour::Symbols;
use ringback_model::syntax::Notes;
use ringback_model::text::printable;

use super::Scope;
use super::docs::{code, escape};

pub(super) fn items(scope: &Scope) -> impl Iterator<Item = TokenStream> {
    let model = &scope.model.behaviour;
    let here = |path: &ItemPath| path.module == scope.module;
    let timers = model.timers.iter().filter(move |it| here(&it.path));
    let vocabularies = model.vocabularies.iter().filter(move |it| here(&it.path));
    let machines = model.machines.iter().filter(move |it| here(&it.path));
    let tables = model.interworkings.iter().filter(move |it| here(&it.path));
    let sets = model.signal_sets.iter().flatten().filter(move |set| here(&set.path));
    let legs = model.legs.iter().enumerate().filter(|(_, leg)| leg.module == scope.module);
    (timers.map(|it| timer::set(scope, it)))
        .chain(
            model.limits.iter().filter(move |it| here(&it.path)).map(|it| limit::item(scope, it)),
        )
        .chain(vocabularies.map(|it| interworking::vocabulary(scope, it)))
        .chain(sets.map(|set| signals::items(scope, set)))
        .chain(legs.filter_map(|(place, leg)| leg::items(scope, place, leg)))
        .chain(machines.map(|it| machine::items(scope, it)))
        .chain(tables.map(|it| interworking::table(scope, it)))
}

/// An enum of `symbols`. Each is called a `noun`, and `details` gives more paragraphs about it.
fn symbol_enum(
    scope: &Scope,
    path: &ItemPath,
    docs: TokenStream,
    symbols: &Symbols,
    noun: &str,
    details: impl Fn(usize) -> Vec<String>,
) -> TokenStream {
    let name = &path.name;
    let variants = symbols.iter().enumerate().map(|(place, symbol)| {
        let summary = format!("The {noun} {}.", code(&symbol.docs.spelling));
        let mut docs = symbol.docs.clone();
        if !docs.spelling.chars().all(|it| it.is_ascii_alphanumeric() || it == '-' || it == '_') {
            docs.spelling.clear();
        }
        let (docs, name) =
            (scope.docs(&symbol.name, &docs, &summary, &details(place)), &symbol.name);
        quote!(#docs #name)
    });
    let names = symbols.iter().map(|it| &it.name);
    let spellings = symbols.iter().map(|it| &it.docs.spelling);
    quote! {
        #docs
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum #name {
            #(#variants),*
        }

        impl rt::machine::Symbol for #name {
            const ALL: &'static [Self] = &[#(Self::#names),*];
            const NAMES: &'static [&'static str] = &[#(#spellings),*];

            fn index(self) -> usize {
                self as usize
            }
        }
    }
}

/// The enum of a vocabulary, or the runtime's empty one.
fn vocabulary_type(scope: &Scope, vocabulary: Option<usize>) -> TokenStream {
    let vocabulary = vocabulary.map(|it| &scope.model.behaviour.vocabularies[it]);
    vocabulary.map_or(quote!(rt::machine::Nothing), |it| scope.path(&it.path))
}

fn word(scope: &Scope, vocabulary: usize, word: usize) -> TokenStream {
    let vocabulary = &scope.model.behaviour.vocabularies[vocabulary];
    let (path, name) = (scope.path(&vocabulary.path), &vocabulary.words[word].name);
    quote!(#path::#name)
}

fn place(place: usize) -> Literal {
    Literal::usize_unsuffixed(place)
}

/// The source of a row with these `notes`, in an item with the notes `within`.
fn citation(scope: &Scope, notes: &Notes, within: &Notes) -> TokenStream {
    let module = scope.model.modules[scope.module].syntax.notes();
    let cited = if notes.clause.is_some() { notes } else { within };
    let text = |text: Option<&String>| printable(text.map_or("", String::as_str));
    let standard = text(cited.standard.as_ref().or(module.standard.as_ref()));
    let clause = spell_clause(&text(cited.clause.as_ref()));
    let assumed = notes.assumed.as_ref().or(within.assumed.as_ref());
    let assumed = assumed.map(|why| printable(why)).into_iter();
    quote!(rt::machine::Citation::new(#standard, #clause) #(.assuming(#assumed))*)
}

/// A clause cannot hold a blank, so a spec writes `@Table-6`.
fn spell_clause(clause: &str) -> String {
    clause.replacen("Table-", "Table ", 1)
}

/// The cell that says where a row comes from.
fn source_cell(notes: &Notes) -> String {
    let parts = [
        notes.standard.as_deref().map(escape),
        notes.clause.as_deref().map(|it| escape(&spell_clause(it))),
        (!notes.comment.is_empty()).then(|| escape(&notes.comment.join(" "))),
        notes.assumed.as_deref().map(|why| format!("**Assumed:** {}", escape(why))),
    ];
    parts.into_iter().flatten().collect::<Vec<_>>().join(" ")
}

/// Spec text as one cell, each of `items` as code.
fn code_cell<S: AsRef<str>>(items: impl IntoIterator<Item = S>) -> String {
    let items = items.into_iter().filter(|it| !it.as_ref().is_empty());
    items.map(|it| code(it.as_ref())).collect::<Vec<_>>().join(", ")
}

fn markdown_table<const N: usize>(
    heads: [&str; N],
    rows: impl IntoIterator<Item = [String; N]>,
) -> String {
    let lines = [heads.join(" | "), ["---"; N].join(" | ")].into_iter();
    let lines = lines.chain(rows.into_iter().map(|row| row.join(" | ")));
    lines.map(|line| format!("| {line} |")).collect::<Vec<_>>().join("\n")
}
