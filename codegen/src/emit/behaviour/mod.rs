//! Rust items.

use proc_macro2::TokenStream;

use super::Scope;

pub(super) fn items(_: &Scope) -> TokenStream {
    TokenStream::new()
}
