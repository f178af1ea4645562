//! A count that an operator chooses.

use proc_macro2::{Literal, TokenStream};
use quote::quote;
use ringback_model::behaviour::limit::Limit;
use ringback_model::syntax::Notes;

use super::super::docs::code;
use super::{Scope, citation};

pub(super) fn item(scope: &Scope, limit: &Limit) -> TokenStream {
    let Limit { path, docs, min, max, default } = limit;
    let (name, spelling) = (&path.name, &docs.spelling);
    let citation = citation(scope, &docs.notes, &Notes::default());
    let range = format!("Range: {min} to {max}. Default: {default}.");
    let docs = scope.docs(name, docs, &format!("The limit {}.", code(spelling)), &[range]);
    let [min, max, default] = [*min, *max, *default].map(Literal::u64_unsuffixed);
    quote! {
        #docs
        pub static #name: rt::machine::Limit =
            rt::machine::Limit::new(#spelling, #min..=#max, #default, #citation);
    }
}
