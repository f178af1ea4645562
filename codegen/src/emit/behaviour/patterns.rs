//! A pattern as Rust: the test of a value, the way to a part of it, and the value that it builds.

use std::collections::HashSet;

use proc_macro2::{Group, Literal, TokenStream, TokenTree};
use quote::quote;
use ringback_model::behaviour::signals::{ListKind, Part, Pattern, Slot, Type};

use super::super::{Scope, asn1, data};

/// Gives the value of an open part, for building.
pub(super) type Source<'s> = &'s dyn Fn(&Part) -> TokenStream;

/// The Rust type, with the lifetime `'a` if it borrows.
pub(super) fn rust_type(scope: &Scope, ty: &Type) -> TokenStream {
    match ty {
        Type::Asn1(ty) => asn1::rust_type(scope, ty),
        Type::Layout(contents) => data::type_of(scope, contents),
        Type::Flag => quote!(bool),
    }
}

/// The same, with `'_` for the lifetime.
pub(super) fn elided_type(scope: &Scope, ty: &Type) -> TokenStream {
    elide(rust_type(scope, ty))
}

fn elide(tokens: TokenStream) -> TokenStream {
    let mut is_lifetime = false;
    let each = |token| {
        let follows_quote = is_lifetime;
        is_lifetime = matches!(&token, TokenTree::Punct(mark) if mark.as_char() == '\'');
        match token {
            TokenTree::Group(group) => Group::new(group.delimiter(), elide(group.stream())).into(),
            TokenTree::Ident(name) if follows_quote => {
                proc_macro2::Ident::new("_", name.span()).into()
            }
            other => other,
        }
    };
    tokens.into_iter().map(each).collect()
}

/// Patterns are written out level by level, with no regard for what a shorter form could do.
pub(super) fn allowed_lints() -> TokenStream {
    quote! {
        #[allow(irrefutable_let_patterns, unreachable_patterns, unused_variables)]
        #[allow(clippy::collapsible_if, clippy::collapsible_match, clippy::manual_map)]
        #[allow(clippy::bind_instead_of_map, clippy::needless_lifetimes, clippy::nonminimal_bool)]
        #[allow(clippy::if_same_then_else, clippy::match_single_binding, clippy::single_match)]
        #[allow(clippy::too_many_arguments, clippy::wrong_self_convention, clippy::unit_arg)]
        #[allow(clippy::extra_unused_lifetimes, clippy::overly_complex_bool_expr)]
        #[allow(clippy::unnecessary_find_map)]
    }
}

/// The `tests` that are not always true, joined by `&&`; `None` if there are none.
pub(super) fn all(tests: impl IntoIterator<Item = Option<TokenStream>>) -> Option<TokenStream> {
    tests.into_iter().flatten().reduce(|all, test| quote!(#all && #test))
}

/// The `tests` joined by `||`; `None` if one of them is always true.
pub(super) fn any(tests: impl IntoIterator<Item = Option<TokenStream>>) -> Option<TokenStream> {
    let mut tests = tests.into_iter().collect::<Option<Vec<_>>>()?;
    // Alternatives that differ only in what they build have one test.
    let mut seen = HashSet::new();
    tests.retain(|test| seen.insert(test.to_string()));
    match tests.as_slice() {
        [only] => Some(only.clone()),
        tests => Some(quote!((#(#tests)||*))),
    }
}

/// Whether the `value` matches; `None` if every value does.
pub(super) fn test(scope: &Scope, pattern: &Pattern, value: &TokenStream) -> Option<TokenStream> {
    let inner_test = |inner| test(scope, inner, &quote!(value));
    Some(match pattern {
        Pattern::Any(_) | Pattern::Default | Pattern::Value(..) | Pattern::Sent(_) => return None,
        Pattern::Open(_) | Pattern::Slot(_) | Pattern::InvokeId | Pattern::Problem => return None,
        Pattern::Flag(true) => value.clone(),
        Pattern::Flag(false) => quote!(!#value),
        Pattern::Number(number) => {
            let number = Literal::i128_unsuffixed(*number);
            quote!(#value == #number)
        }
        Pattern::Text(text) | Pattern::Digits(text) => {
            quote!(matches!(#value, value if value == #text))
        }
        Pattern::Absent => quote!(#value.is_none()),
        Pattern::Present(inner) => match inner_test(inner) {
            Some(test) => quote!(#value.is_some_and(|value| #test)),
            None => quote!(#value.is_some()),
        },
        Pattern::Newtype(_, inner) => return test(scope, inner, &quote!(#value.0)),
        Pattern::Variant { of, name, value: held } => {
            let of = scope.path(of);
            match held.as_deref().map(inner_test) {
                Some(Some(test)) => quote!(matches!(#value, #of::#name(value) if #test)),
                Some(None) => quote!(matches!(#value, #of::#name(_))),
                None => quote!(matches!(#value, #of::#name)),
            }
        }
        Pattern::Unknown { of, name } => {
            let of = scope.path(of);
            quote!(matches!(#value, #of::#name { .. }))
        }
        Pattern::Fields { fields, .. } => {
            return all(fields
                .iter()
                .map(|(name, field)| test(scope, field, &quote!(#value.#name))));
        }
        Pattern::List(_, items) => {
            return all(items.iter().map(|item| match inner_test(item) {
                Some(test) => Some(quote!(#value.iter().any(|value| #test))),
                None => Some(quote!(!#value.is_empty())),
            }));
        }
        Pattern::Carried(inner) => match inner_test(inner) {
            Some(test) => quote!(#value.get().is_ok_and(|value| #test)),
            None => quote!(#value.get().is_ok()),
        },
        Pattern::Mapped { map, is_by_kind, to: (of, name) } => {
            let (map, of, kind) =
                (scope.path(map), scope.path(of), is_by_kind.then(|| quote!(.kind())));
            quote!(#map(#value #kind) == #of::#name)
        }
    })
}

/// An `Option` of the open part that is spelled so, if the `value` matches. `None` if the pattern
/// has no such part.
pub(super) fn extract(
    scope: &Scope,
    pattern: &Pattern,
    value: &TokenStream,
    part: &str,
) -> Option<TokenStream> {
    let found = follow(scope, pattern, value, Some(part))?;
    Some(match test(scope, pattern, value) {
        Some(test) => quote!(if #test { #found } else { ::core::option::Option::None }),
        None => found,
    })
}

/// The same without the test, and for the invoke identifier if `part` is `None`.
pub(super) fn follow(
    scope: &Scope,
    pattern: &Pattern,
    value: &TokenStream,
    part: Option<&str>,
) -> Option<TokenStream> {
    let inside = |inner| follow(scope, inner, &quote!(value), part);
    Some(match pattern {
        Pattern::InvokeId if part.is_none() => quote!(rt::signal::Identifier::to_id(#value)),
        Pattern::Open(open) if part == Some(&open.spelling) && open.is_optional => value.clone(),
        Pattern::Open(open) if part == Some(&open.spelling) => {
            quote!(::core::option::Option::Some(#value))
        }
        Pattern::Present(inner) => {
            let found = inside(inner)?;
            quote!(#value.and_then(|value| #found))
        }
        Pattern::Newtype(_, inner) => follow(scope, inner, &quote!(#value.0), part)?,
        Pattern::Variant { of, name, value: Some(inner) } => {
            let (found, of) = (inside(inner)?, scope.path(of));
            quote!(match #value { #of::#name(value) => #found, _ => ::core::option::Option::None })
        }
        Pattern::Fields { fields, .. } => fields
            .iter()
            .find_map(|(name, field)| follow(scope, field, &quote!(#value.#name), part))?,
        Pattern::List(_, items) => {
            let found =
                items.iter().find_map(|item| extract(scope, item, &quote!(value), part?))?;
            quote!(#value.iter().find_map(|value| #found))
        }
        Pattern::Carried(inner) => {
            let found = inside(inner)?;
            quote!(#value.get().ok().and_then(|value| #found))
        }
        _ => return None,
    })
}

/// Statements that give `each` every content in the slot of a carrier, whatever else the `value`
/// holds. `None` if the pattern has no slot.
pub(super) fn visit(scope: &Scope, pattern: &Pattern, value: &TokenStream) -> Option<TokenStream> {
    let inside = |inner| visit(scope, inner, &quote!(value));
    let ok = quote!(::core::result::Result::Ok);
    Some(match pattern {
        Pattern::Slot(Slot::Carried) => {
            quote!(each(#ok(rt::Decode::decode(#value.octets().unwrap_or_default())?));)
        }
        Pattern::Slot(Slot::CarriedList) => {
            quote!(rose::receive(#value.octets().unwrap_or_default()).for_each(&mut *each);)
        }
        Pattern::Slot(Slot::ListOfAny) => {
            quote!(for value in #value { rose::receive(value.0.as_bytes()).for_each(&mut *each); })
        }
        Pattern::Slot(Slot::ListOf) => quote!(for value in #value { each(#ok(value)); }),
        Pattern::Sent(inner) => visit(scope, inner, value)?,
        Pattern::Newtype(_, inner) => visit(scope, inner, &quote!(#value.0))?,
        Pattern::Present(inner) => {
            let body = inside(inner)?;
            quote!(if let ::core::option::Option::Some(value) = #value { #body })
        }
        Pattern::Variant { of, name, value: Some(inner) } => {
            let (body, of) = (inside(inner)?, scope.path(of));
            quote!(if let #of::#name(value) = #value { #body })
        }
        Pattern::Fields { fields, .. } => {
            fields.iter().find_map(|(name, field)| visit(scope, field, &quote!(#value.#name)))?
        }
        Pattern::List(_, items) => {
            let body = items.iter().find_map(inside)?;
            quote!(for value in #value { #body })
        }
        Pattern::Carried(inner) => {
            let body = inside(inner)?;
            quote!({ let value = #value.get()?; #body })
        }
        _ => return None,
    })
}

/// The value of a pattern that the model has found buildable. A slot takes the local `contents`,
/// and an identifier or a problem the local `reference`.
pub(super) fn build(scope: &Scope, pattern: &Pattern, source: Source) -> TokenStream {
    let built = |inner: &Pattern| build(scope, inner, source);
    match pattern {
        Pattern::Any(_) | Pattern::Default | Pattern::Unknown { .. } | Pattern::Mapped { .. } => {
            quote!(::core::default::Default::default())
        }
        Pattern::Value(ty, value) => asn1::value(scope, ty, value),
        Pattern::Sent(inner) => built(inner),
        Pattern::Open(part) => source(part),
        Pattern::Slot(Slot::Carried) => quote!(rt::layout::Carried::from_octets(contents)),
        Pattern::Slot(Slot::CarriedList) => quote!(rt::layout::CarriedList::from_octets(contents)),
        Pattern::Slot(Slot::ListOfAny | Slot::ListOf) => {
            quote!(rt::ListOf::new(&[rt::Decode::decode(contents)?]))
        }
        Pattern::InvokeId => quote!(reference.id()?),
        Pattern::Problem => quote!(reference.problem()?),
        Pattern::Flag(flag) => quote!(#flag),
        Pattern::Number(number) => TokenTree::from(Literal::i128_unsuffixed(*number)).into(),
        Pattern::Text(text) => quote!(#text),
        Pattern::Digits(digits) => quote!(rt::layout::Digits::new(#digits)),
        Pattern::Absent => quote!(::core::option::Option::None),
        Pattern::Present(inner) => {
            let inner = built(inner);
            quote!(::core::option::Option::Some(#inner))
        }
        Pattern::Newtype(of, inner) => {
            let (of, inner) = (scope.path(of), built(inner));
            quote!(#of(#inner))
        }
        Pattern::Variant { of, name, value } => {
            let (of, value) = (scope.path(of), value.as_deref().map(built).into_iter());
            quote!(#of::#name #((#value))*)
        }
        Pattern::Fields { of, fields } => {
            let field = |(name, field): &(_, Pattern)| match (quote!(#name), built(field)) {
                (name, value) if name.to_string() == value.to_string() => name,
                (name, value) => quote!(#name: #value),
            };
            let (of, fields) = (scope.path(of), fields.iter().map(field));
            quote!(#of { #(#fields),* })
        }
        Pattern::List(kind, items) => {
            let list = if *kind == ListKind::Layout {
                quote!(rt::layout::List)
            } else {
                quote!(rt::ListOf)
            };
            let items = items.iter().map(built);
            quote!(#list::new(&[#(#items),*]))
        }
        Pattern::Carried(inner) => {
            let inner = built(inner);
            quote!(rt::layout::Carried::new(&#inner))
        }
    }
}
