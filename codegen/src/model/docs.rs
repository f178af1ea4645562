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

/// A clause number in words: `clause 5.3`, `annex D`, `table 6` for `Table-6`.
pub(crate) fn cite(clause: &str) -> String {
    match clause.split_once('-') {
        Some((kind @ ("Table" | "Figure" | "Annex"), number)) => {
            format!("{} {number}", kind.to_lowercase())
        }
        _ if clause.len() == 1 && clause.starts_with(char::is_uppercase) => {
            format!("annex {clause}")
        }
        _ => format!("clause {clause}"),
    }
}
