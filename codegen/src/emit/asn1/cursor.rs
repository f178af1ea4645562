//! Stepping into and out of constructed values, for the reader `r` and the writer `w`.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use ringback_model::asn1::Wire;

use super::literals;

/// The reader or the writer, as the next call on it sees it.
#[derive(Clone, Copy)]
pub(super) struct Cursor<'c> {
    is_reader: bool,
    /// The field to name first, for errors.
    field: Option<&'c str>,
    /// How many constructed values this block has entered.
    depth: usize,
    /// Whether the next constructed value is known to have a short length.
    is_short: bool,
}

impl<'c> Cursor<'c> {
    pub(super) const READER: Self =
        Self { is_reader: true, field: None, depth: 0, is_short: false };
    pub(super) const WRITER: Self =
        Self { is_reader: false, field: None, depth: 0, is_short: false };

    pub(super) fn field(self, name: &'c str) -> Self {
        Self { field: Some(name), ..self }
    }

    pub(super) fn short(self, is_short: bool) -> Self {
        Self { is_short, ..self }
    }

    /// Statements for a constructed value with `tag`, around those for its contents.
    pub(super) fn constructed(
        self,
        tag: &TokenStream,
        contents: impl FnOnce(Self) -> TokenStream,
    ) -> TokenStream {
        let number = if self.depth == 0 { String::new() } else { (self.depth + 1).to_string() };
        let contents =
            contents(Self { field: None, depth: self.depth + 1, is_short: false, ..self });
        if self.is_reader {
            let outside = format_ident!("outside{number}");
            quote!(let #outside = #self.enter(#tag)?; #contents r.leave(#outside)?;)
        } else {
            let start = format_ident!("start{number}");
            let end = if self.is_short { quote!(end_short) } else { quote!(end) };
            quote!(let #start = #self.begin(#tag)?; #contents w.#end(#start)?;)
        }
    }
}

impl quote::ToTokens for Cursor<'_> {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        tokens.extend(if self.is_reader { quote!(r) } else { quote!(w) });
        tokens.extend(self.field.map(|name| quote!(.field(&#name))));
    }
}

/// A [`Wire`] as expressions.
pub(super) struct Tags {
    wrappers: Vec<TokenStream>,
    pub(super) own: TokenStream,
}

impl Tags {
    pub(super) fn new(wire: &Wire) -> Self {
        let own = wire.own.map_or_else(|| quote!(ber::UNTAGGED), literals::tag);
        Self { wrappers: wire.wrappers.iter().copied().map(literals::tag).collect(), own }
    }

    pub(super) fn with_outermost(mut self, tag: TokenStream) -> Self {
        *self.wrappers.first_mut().unwrap_or(&mut self.own) = tag;
        self
    }

    pub(super) fn has_wrappers(&self) -> bool {
        !self.wrappers.is_empty()
    }

    /// Statements for the wrappers, around those for the value itself.
    pub(super) fn around<'c>(
        &self,
        cursor: Cursor<'c>,
        inner: impl FnOnce(Cursor<'c>) -> TokenStream,
    ) -> TokenStream {
        wrap(&self.wrappers, cursor, inner)
    }
}

fn wrap<'c>(
    tags: &[TokenStream],
    cursor: Cursor<'c>,
    inner: impl FnOnce(Cursor<'c>) -> TokenStream,
) -> TokenStream {
    match tags {
        [] => inner(cursor),
        [outermost, rest @ ..] => cursor.constructed(outermost, |cursor| wrap(rest, cursor, inner)),
    }
}
