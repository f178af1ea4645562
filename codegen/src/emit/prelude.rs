//! Emitters write `::core::option::Option`, since a spec may have an `Option` of its own. Where it
//! has none, the reader gets the short name.

use proc_macro2::{Group, TokenStream, TokenTree};
use ringback_model::names::Namespace;

/// Those that emitters use.
const ITEMS: &[&str] = &["Option", "Some", "None", "Result", "Ok", "Err", "From", "TryFrom"];

/// The items of the prelude that a module has no namesake of.
pub(super) struct Prelude(Vec<&'static str>);

impl Prelude {
    pub(super) fn beside(names: &Namespace) -> Self {
        Self(ITEMS.iter().copied().filter(|it| !names.has(it)).collect())
    }

    /// Replaces each `::core::…::Name` by `Name`, if that means the same.
    pub(super) fn shorten(&self, tokens: TokenStream) -> TokenStream {
        let mut tokens = tokens.into_iter().peekable();
        let mut output = Vec::with_capacity(tokens.size_hint().0);
        while let Some(token) = tokens.next() {
            match token {
                TokenTree::Group(group) => {
                    let (delimiter, inner) = (group.delimiter(), group.stream());
                    // As their last owner, `inner` gives its tokens up without copying them.
                    drop(group);
                    output.push(Group::new(delimiter, self.shorten(inner)).into());
                }
                TokenTree::Ident(root) if root == "core" && output.last().is_some_and(is_colon) => {
                    let start = output.len().saturating_sub(2);
                    let mut kept = start;
                    output.push(root.into());
                    while let Some(colon) = tokens.next_if(is_colon) {
                        output.push(colon);
                        if let Some(part) = tokens.next_if(|it| matches!(it, TokenTree::Ident(_))) {
                            if self.is_in_scope(&part) {
                                kept = output.len();
                            }
                            output.push(part);
                        }
                    }
                    output.drain(start..kept);
                }
                other => output.push(other),
            }
        }
        output.into_iter().collect()
    }

    fn is_in_scope(&self, token: &TokenTree) -> bool {
        matches!(token, TokenTree::Ident(name)
            if self.0.iter().any(|it| name == it))
    }
}

fn is_colon(token: &TokenTree) -> bool {
    matches!(token, TokenTree::Punct(mark) if mark.as_char() == ':')
}
