//! A file's timers: their enum, their specs and their configuration type.

use std::time::Duration;

use proc_macro2::{Literal, TokenStream};
use quote::quote;
use ringback_model::behaviour::timer::{Timer, TimerSet, spell};
use ringback_model::syntax::Notes;

use super::super::docs::{attributes, code};
use super::{Scope, citation, code_cell, markdown_table, place, symbol_enum};

pub(super) fn set(scope: &Scope, set: &TimerSet) -> TokenStream {
    let (name, settings, specs) = (&set.path.name, &set.settings.name, &set.specs.name);
    let about = |at: usize| {
        let timer = &set.timers[at];
        let rivals = code_cell(timer.longer_than.iter().map(|&it| set.names.spelling(it)));
        let rivals = (!rivals.is_empty()).then(|| format!("It must be longer than {rivals}."));
        let value = format!("Range: {}. Default: {}.", range(timer), spell(timer.default));
        [value].into_iter().chain(rivals).collect()
    };
    let docs = scope.companion_docs("The timers of this module.", &Notes::default());
    let names =
        symbol_enum(scope, &set.path, quote!(#docs #[non_exhaustive]), &set.names, "timer", about);

    let rows = set.names.iter().zip(&set.timers).map(|(symbol, timer)| {
        let link = format!("[{}]({name}::{})", code(&symbol.docs.spelling), symbol.name);
        [link, range(timer), spell(timer.default)]
    });
    let settings_docs = attributes(&format!(
        "A value for each [`{name}`]. It refuses one that the spec does not permit.\n\n{}",
        markdown_table(["Timer", "Range", "Default"], rows),
    ));
    let entries = set.names.iter().zip(&set.timers).map(|(symbol, timer)| {
        let (name, default, min) = (&symbol.docs.spelling, time(timer.default), time(timer.min));
        let max = timer.max.map(time).map_or(
            quote!(::core::option::Option::None),
            |max| quote!(::core::option::Option::Some(#max)),
        );
        let rivals = timer.longer_than.iter().copied().map(place);
        let citation = citation(scope, &symbol.docs.notes, &Notes::default());
        quote! {
            rt::timer::Spec {
                name: #name,
                default: #default,
                min: #min,
                max: #max,
                longer_than: &[#(#rivals),*],
                citation: #citation,
            }
        }
    });
    let count = place(set.timers.len());
    quote! {
        #names

        impl #name {
            /// What the spec says about the timer.
            pub const fn spec(self) -> &'static rt::timer::Spec {
                &#specs[self as usize]
            }
        }

        impl rt::timer::Timer for #name {
            const SPECS: &'static [rt::timer::Spec] = &#specs;
        }

        #settings_docs
        pub type #settings = rt::timer::Settings<#name, #count>;

        static #specs: [rt::timer::Spec; #count] = [#(#entries),*];
    }
}

pub(in crate::emit) fn range(timer: &Timer) -> String {
    match timer.max {
        Some(max) if max == timer.min => format!("fixed at {}", spell(max)),
        Some(max) => format!("{} to {}", spell(timer.min), spell(max)),
        None if timer.min.is_zero() => "any value".to_owned(),
        None => format!("at least {}", spell(timer.min)),
    }
}

fn time(duration: Duration) -> TokenStream {
    let (unit, count) = match duration.as_millis() {
        whole if whole % 1000 == 0 => (quote!(from_secs), whole / 1000),
        other => (quote!(from_millis), other),
    };
    let count = Literal::u128_unsuffixed(count);
    quote!(::core::time::Duration::#unit(#count))
}
