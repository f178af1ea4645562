//! The type of each operation and error.

use proc_macro2::TokenStream;
use quote::quote;
use ringback_model::ItemPath;
use ringback_model::asn1::{Answers, Carries, Key, Kind, Remote};

use super::{Emitter, literals};
use crate::emit::docs::code;

impl Emitter<'_> {
    pub(super) fn remote(self, remote: &Remote) -> TokenStream {
        let (name, spelling) = (&remote.path.name, &remote.docs.spelling);
        let what = if remote.answers.is_some() { "operation" } else { "error" };
        let docs = self.scope.docs(
            name,
            &remote.docs,
            &format!("The {what} {}.", code(spelling)),
            &[self.facts(remote)],
        );
        let (code, carried) = (literals::code(&remote.code), self.carried_type(&remote.carries));
        let implementation = match &remote.answers {
            None => quote! {
                impl rose::Error for #name {
                    const NAME: &'static str = #spelling;
                    const CODE: rt::Code<'static> = #code;
                    type Parameter<'a> = #carried;
                }
            },
            Some(Answers { result, errors, linked }) => {
                let (returns_result, result) = (
                    result.is_some(),
                    self.carried_type(result.as_ref().unwrap_or(&Carries::Nothing)),
                );
                let errors = errors.iter().map(|(path, _)| self.scope.path(path));
                // A linked operation may be linked back, and constants cannot name each other in a ring.
                let linked = linked.iter().map(|(_, code)| literals::code(code));
                quote! {
                    impl rose::Operation for #name {
                        const DEFINITION: &'static rose::Definition = &rose::Definition::new(
                            #spelling,
                            #code,
                            #returns_result,
                            &[#(<#errors as rose::Error>::CODE),*],
                            &[#(#linked),*],
                        );
                        type Argument<'a> = #carried;
                        type Result<'a> = #result;
                    }
                }
            }
        };
        quote! {
            #docs
            #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
            pub struct #name;
            #implementation
        }
    }

    fn facts(self, remote: &Remote) -> String {
        let links = |items: &[(ItemPath, Key)]| {
            items.iter().map(|(path, _)| self.scope.link(path)).collect::<Vec<_>>().join(", ")
        };
        let mut facts = vec![("Code", remote.code.to_string())];
        match &remote.answers {
            None => facts.push(("Parameter", self.carried_words(&remote.carries))),
            Some(answers) => facts.extend([
                ("Argument", self.carried_words(&remote.carries)),
                (
                    "Result",
                    answers.result.as_ref().map_or_else(
                        || "success is not reported".to_owned(),
                        |it| self.carried_words(it),
                    ),
                ),
                ("Errors", links(&answers.errors)),
                ("Linked", links(&answers.linked)),
            ]),
        }
        let rows = facts
            .iter()
            .filter(|(_, value)| !value.is_empty())
            .map(|(name, value)| format!("- {name}: {value}"));
        rows.collect::<Vec<_>>().join("\n")
    }

    fn carried_words(self, carries: &Carries) -> String {
        let Some(ty) = carries.ty() else { return "empty".to_owned() };
        let words = match ty.kind {
            Kind::Defined(id) => self.scope.link(&self.model[id].path),
            Kind::List { item, .. } => {
                format!("a list of {}", self.scope.link(&self.model[item].path))
            }
            _ => ty.kind.keyword().to_owned(),
        };
        if matches!(carries, Carries::Optionally(_)) { words + ", optional" } else { words }
    }
}
