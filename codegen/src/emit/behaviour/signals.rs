//! A set of signals: how its contents are found, and a function for each of its open parts.

use proc_macro2::{Literal, TokenStream};
use quote::quote;
use ringback_model::ItemPath;
use ringback_model::behaviour::signals::{Alternative, Dialect, Part, Row, Set};
use ringback_model::names::Identifier;

use super::super::docs::{attributes, code};
use super::Scope;
use super::patterns::{self, allowed_lints, elided_type, rust_type};

pub(super) fn items(scope: &Scope, set: &Set) -> TokenStream {
    let name = &set.path.name;
    let summary = format!("The signals {}.", code(&set.docs.spelling));
    let docs = scope.docs(name, &set.docs, &summary, &[]);
    let [message, content] = [&set.message, &set.content].map(|ty| rust_type(scope, ty));
    let (contents, lints) = (contents(scope, set), allowed_lints());
    let components = set.dialect.as_ref().map(|dialect| components(scope, dialect));
    let functions: TokenStream = (set.names.iter().map(|names| named(scope, set, names)))
        .chain(set.parts.iter().filter_map(|(part, name)| extractor(scope, set, part, name)))
        .chain(set.rows.iter().filter_map(|row| constructor(scope, set, row)))
        .collect();
    let functions = (!functions.is_empty()).then(|| quote!(#lints impl #name { #functions }));
    quote! {
        #docs
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum #name {}

        #functions

        #lints
        impl rt::signal::Signals for #name {
            type Message<'a> = #message;
            type Content<'a> = #content;

            fn contents<'a>(
                message: &Self::Message<'a>,
                each: &mut dyn ::core::ops::FnMut(::core::result::Result<Self::Content<'a>, rose::Rejection>),
            ) -> ::core::result::Result<(), rt::Error> {
                #contents
                ::core::result::Result::Ok(())
            }

            #components
        }
    }
}

/// Carriers that differ only in what they test have one slot between them.
fn contents(scope: &Scope, set: &Set) -> TokenStream {
    if set.carriers.is_empty() {
        return quote!(each(::core::result::Result::Ok(*message)););
    }
    let mut seen = std::collections::HashSet::new();
    let alternatives = set.carriers.iter().flat_map(|carrier| &carrier.alternatives);
    let visits =
        alternatives.filter_map(|(pattern, _)| patterns::visit(scope, pattern, &quote!(message)));
    let visits = visits.filter(|visit| seen.insert(visit.to_string()));
    quote!(let message = *message; #(#visits)*)
}

fn components(scope: &Scope, dialect: &Dialect) -> TokenStream {
    let component = scope.path(&dialect.component);
    let header = |kind: &Alternative, what: TokenStream, is_linked: TokenStream| {
        let (variant, (field, way)) = (&kind.name, &kind.id);
        let id = patterns::follow(scope, way, &quote!(value.#field), None);
        quote!(#component::#variant(value) => rt::signal::Header::new(rt::signal::Kind::#what, #id, #is_linked),)
    };
    let Dialect { invoke, result, error, reject, .. } = dialect;
    let operation = &invoke.subject;
    let is_linked =
        dialect.linked_id.as_ref().map_or(quote!(false), |field| quote!(value.#field.is_some()));
    let headers = [
        header(invoke, quote!(Invoke(rose::Invocation::definition(&value.#operation))), is_linked),
        header(result, quote!(Result), quote!(false)),
        header(error, quote!(Error), quote!(false)),
        header(reject, quote!(Reject), quote!(false)),
    ];
    let not_last = dialect.result_not_last.iter();
    let partial_header = not_last.clone().map(|kind| header(kind, quote!(Result), quote!(false)));
    let partial = not_last.map(|kind| &kind.name);
    let (result_variant, error_variant) = (&result.name, &error.name);
    let (outcome, failure) = (&result.subject, &error.subject);
    let outcome = match result.is_optional {
        true => quote!(value.#outcome),
        false => quote!(::core::option::Option::Some(value.#outcome)),
    };
    let last_id = Literal::i64_unsuffixed(dialect.last_id);
    let operations = dialect.operations.iter().map(|operation| scope.path(operation));
    quote! {
        const LAST_INVOKE_ID: rt::signal::InvokeId = rt::signal::InvokeId(#last_id);
        const OPERATIONS: &'static [&'static rose::Definition] = &[#(<#operations as rose::Operation>::DEFINITION),*];

        #[inline]
        fn header(content: &Self::Content<'_>) -> ::core::option::Option<rt::signal::Header> {
            ::core::option::Option::Some(match content {
                #(#headers)*
                #(#partial_header)*
                _ => return ::core::option::Option::None,
            })
        }

        fn check_answer(content: &Self::Content<'_>, to: &rose::Definition) -> ::core::result::Result<(), rose::Problem> {
            match content {
                #component::#result_variant(value) => to.read_result(#outcome).map(|_| ()),
                #component::#error_variant(value) => to.read_error(value.#failure).map(|_| ()),
                #(#component::#partial(_) => ::core::result::Result::Err(rose::Problem::UnrecognizedResultInvocation),)*
                _ => ::core::result::Result::Ok(()),
            }
        }
    }
}

/// For a set whose rows are the values of the enum `names`.
fn named(scope: &Scope, set: &Set, names: &ItemPath) -> TokenStream {
    let (names, content) = (scope.path(names), elided_type(scope, &set.content));
    let rows = || set.rows.iter().filter_map(|row| Some((row, row.value.as_ref()?)));
    let tests = rows().map(|(row, value)| {
        let tests =
            row.forms.iter().map(|form| patterns::test(scope, &form.pattern, &quote!(content)));
        let test = patterns::any(tests).unwrap_or(quote!(true));
        quote!(_ if #test => #names::#value,)
    });
    let is_constant = |row: &Row| row.is_constructible() && row.forms[0].pattern.parts().is_empty();
    let value = rows().all(|(row, _)| is_constant(row)).then(|| {
        let arms = rows().map(|(row, value)| {
            let built = patterns::build(scope, &row.forms[0].pattern, &|_| TokenStream::new());
            quote!(#names::#value => #built,)
        });
        let content = rust_type(scope, &set.content);
        quote! {
            /// What the first row of this name builds; `None` if there is no such row.
            pub fn value<'a>(name: #names) -> ::core::option::Option<#content> {
                ::core::option::Option::Some(match name { #(#arms)* _ => return ::core::option::Option::None })
            }
        }
    });
    quote! {
        /// The name of the first row that `content` matches.
        pub fn recognise(content: &#content) -> ::core::option::Option<#names> {
            let content = *content;
            ::core::option::Option::Some(match () { #(#tests)* _ => return ::core::option::Option::None })
        }

        #value
    }
}

/// The first of these `Option`s that holds a value.
pub(super) fn first_found(options: impl IntoIterator<Item = TokenStream>) -> Option<TokenStream> {
    let mut seen = std::collections::HashSet::new();
    let mut options: Vec<_> =
        options.into_iter().filter(|option| seen.insert(option.to_string())).collect();
    let last = options.pop()?;
    Some(quote! {
        #(if let found @ ::core::option::Option::Some(_) = #options { return found; })*
        #last
    })
}

fn extractor(scope: &Scope, set: &Set, part: &Part, name: &Identifier) -> Option<TokenStream> {
    let forms = set.rows.iter().filter(|row| row.is_received).flat_map(|row| &row.forms);
    let found = forms.filter_map(|form| {
        patterns::extract(scope, &form.pattern, &quote!(content), &part.spelling)
    });
    let body = first_found(found)?;
    let (content, ty) = (rust_type(scope, &set.content), rust_type(scope, &part.ty));
    let docs = attributes(&format!(
        "The open part {} of the first row that has it and matches.",
        code(&part.spelling)
    ));
    Some(quote! {
        #docs
        pub fn #name<'a>(content: &#content) -> ::core::option::Option<#ty> {
            let content = *content;
            #body
        }
    })
}

fn constructor(scope: &Scope, set: &Set, row: &Row) -> Option<TokenStream> {
    let (name, pattern) = (row.constructor.as_ref()?, &row.forms.first()?.pattern);
    let used = pattern.parts();
    let parameters = set.parts.iter().filter_map(|(part, name)| {
        let mut uses = used.iter().filter(|own| own.spelling == part.spelling).peekable();
        uses.peek()?;
        Some((part, name, uses.all(|own| own.is_optional)))
    });
    let parameters: Vec<_> = parameters.collect();
    let source = |part: &Part| {
        let found = parameters.iter().find(|(own, ..)| own.spelling == part.spelling);
        match found {
            Some((_, name, false)) if part.is_optional => {
                quote!(::core::option::Option::Some(#name))
            }
            _ => found.map(|(_, name, _)| quote!(#name)).unwrap_or_default(),
        }
    };
    let value = patterns::build(scope, pattern, &source);
    let parameters =
        parameters.iter().map(|(part, name, is_optional)| match rust_type(scope, &part.ty) {
            ty if *is_optional => quote!(#name: ::core::option::Option<#ty>),
            ty => quote!(#name: #ty),
        });
    let docs = scope.docs(name, &row.docs, &format!("Builds {}.", code(&row.docs.spelling)), &[]);
    let content = rust_type(scope, &set.content);
    Some(quote!(#docs pub fn #name<'a>(#(#parameters),*) -> #content { #value }))
}
