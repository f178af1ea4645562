//! Expressions for the value that a path leads to, and for whether a condition holds.

use proc_macro2::TokenStream;
use quote::quote;
use ringback_model::data::{
    Condition, FieldId, FieldPath, Id, Layout, Reading, Step, Subject, Term, Test,
};

use super::enums::pattern;
use super::{Scope, contents, number};

/// Where the fields of a layout are, in the function at hand.
pub(super) struct Fields<'f> {
    pub(super) scope: &'f Scope<'f>,
    pub(super) layout: &'f Layout,
    /// In the function that reads them: by field, its variable. Elsewhere they are in `self`.
    pub(super) locals: Option<Vec<TokenStream>>,
}

impl Fields<'_> {
    fn field(&self, id: FieldId) -> TokenStream {
        let name = &self.layout[id].name;
        self.locals.as_ref().map_or_else(|| quote!(self.#name), |locals| locals[id.index()].clone())
    }

    /// What `path` leads to, and whether that is an `Option`.
    pub(super) fn value(&self, path: &FieldPath) -> (TokenStream, bool) {
        let data = &self.scope.model.data;
        let accessor = |id: Id, place: usize| {
            let name = data.choice(id).map(|choice| &choice.variants[place].accessor);
            (self.scope.path(&data[id].path), name)
        };
        let mut value = self.field(path.field);
        let mut is_optional = self.layout.part(path.field).is_optional();
        for step in &path.steps {
            let (access, may_be_none) = match *step {
                Step::Field(id, field) => {
                    let name = data.layout(id).map(|layout| &layout[field].name);
                    (
                        quote!(#name),
                        data.layout(id).is_some_and(|layout| layout.part(field).is_optional()),
                    )
                }
                Step::Variant(id, place) => {
                    let (_, name) = accessor(id, place);
                    (quote!(#name()), true)
                }
                Step::Item(id, place) => {
                    let (choice, name) = accessor(id, place);
                    (quote!(find(#choice::#name)), true)
                }
            };
            value = match (is_optional, may_be_none) {
                (false, _) => quote!(#value.#access),
                (true, false) => quote!(#value.map(|inner| inner.#access)),
                (true, true) => quote!(#value.and_then(|inner| inner.#access)),
            };
            is_optional |= may_be_none;
        }
        (value, is_optional)
    }

    pub(super) fn condition(&self, condition: &Condition) -> TokenStream {
        let terms = condition.terms.iter().map(|term| self.term(term));
        quote!(#(#terms)&&*)
    }

    /// `step`, which reads or writes a field, made to know the `answers` to its outer tests.
    pub(super) fn knowing(&self, answers: &[(u32, Term)], step: TokenStream) -> TokenStream {
        if answers.is_empty() {
            return step;
        }
        let (bits, terms): (Vec<_>, Vec<_>) =
            answers.iter().map(|(bit, term)| (number(*bit), self.term(term))).unzip();
        let stream = self.stream();
        quote!(#stream.knowing(&[#((#bits, #terms)),*], |#stream| #step))
    }

    fn stream(&self) -> TokenStream {
        if self.locals.is_some() { quote!(input) } else { quote!(output) }
    }

    fn term(&self, Term { subject, is_negated }: &Term) -> TokenStream {
        let not = is_negated.then(|| quote!(!));
        let (path, test) = match subject {
            Subject::Own(path, test) => (path, test),
            Subject::Outer(bit) => {
                let (stream, bit) = (self.stream(), number(*bit));
                return quote!(#not #stream.surroundings.holds(#bit));
            }
        };
        let (value, is_optional) = self.value(path);
        let equals = if *is_negated { quote!(!=) } else { quote!(==) };
        let (passing, is_one_value) = match test {
            Test::IsSet if !is_optional => return quote!(#not #value),
            Test::IsSet => (quote!(true), true),
            Test::Numbers(codes) => {
                (pattern(codes), matches!(&codes[..], [only] if only.start() == only.end()))
            }
            Test::Values(id, places) => {
                let values = self.enum_values(*id, places);
                (quote!(#(#values)|*), values.len() == 1)
            }
        };
        let passing =
            if is_optional { quote!(::core::option::Option::Some(#passing)) } else { passing };
        if is_one_value {
            quote!(#value #equals #passing)
        } else {
            quote!(#not ::core::matches!(#value, #passing))
        }
    }

    /// A program may also give a value that has a name by its code.
    fn enum_values(&self, id: Id, places: &[usize]) -> Vec<TokenStream> {
        let mut places = places.to_vec();
        places.sort_unstable();
        places.dedup();
        let mut values: Vec<_> =
            places.iter().map(|place| contents::value(self.scope, id, *place)).collect();
        if let Some(body) = self.scope.model.data.enum_(id)
            && let (Some(other), None) = (&body.other, &self.locals)
        {
            let own =
                places.iter().filter_map(|place| body.values[*place].code).map(|code| code..=code);
            let read_so = body
                .unnamed
                .iter()
                .filter(|row| matches!(row.reading, Reading::As(place) if places.contains(&place)));
            let codes: Vec<_> = own.chain(read_so.flat_map(|row| row.codes.clone())).collect();
            let (path, codes) = (self.scope.path(&self.scope.model.data[id].path), pattern(&codes));
            values.push(quote!(#path::#other(#codes)));
        }
        values
    }
}
