//! What the documentation says about an item.

use crate::source::Span;
use crate::syntax::Notes;

#[derive(Clone, Debug, Default)]
pub(crate) struct Docs {
    /// The item's name in its standard. Searching for it finds the item.
    pub(crate) spelling: String,
    pub(crate) notes: Notes,
    /// The spec text to quote.
    pub(crate) excerpt: Option<Span>,
}

impl Docs {
    /// For a field, variant or row, which quotes nothing.
    pub(crate) fn new(spelling: &str, notes: &Notes) -> Self {
        Self { spelling: spelling.to_owned(), notes: notes.clone(), excerpt: None }
    }

    pub(crate) fn quoting(self, excerpt: Span) -> Self {
        Self { excerpt: Some(excerpt), ..self }
    }
}
