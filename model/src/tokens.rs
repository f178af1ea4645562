//! Lets `quote!` take an identifier. Only the crate that defines a type may implement another
//! crate's trait for it, so this one piece of the Rust back end is here, behind a feature.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, TokenStreamExt};

use crate::names::Identifier;

/// Words that Rust reserves, in any edition.
const KEYWORDS: &[&str] = &[
    "abstract", "as", "async", "await", "become", "box", "break", "const", "continue", "do", "dyn",
    "else", "enum", "extern", "false", "final", "fn", "for", "gen", "if", "impl", "in", "let",
    "loop", "macro", "match", "mod", "move", "mut", "override", "priv", "pub", "ref", "return",
    "static", "struct", "trait", "true", "try", "type", "typeof", "unsafe", "unsized", "use",
    "virtual", "where", "while", "yield",
];

impl ToTokens for Identifier {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let new = if KEYWORDS.contains(&self.as_str()) { Ident::new_raw } else { Ident::new };
        tokens.append(new(self.as_str(), Span::call_site()));
    }
}
