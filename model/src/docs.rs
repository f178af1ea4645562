//! What the documentation says about an item.

use crate::source::Span;
use crate::syntax::Notes;

#[derive(Clone, Debug, Default)]
pub struct Docs {
    /// The item's name in its standard. Searching for it finds the item.
    pub spelling: String,
    pub notes: Notes,
    /// The spec text to quote.
    pub excerpt: Option<Span>,
}

impl Docs {
    /// For a field, variant or row, which quotes nothing.
    pub fn new(spelling: &str, notes: &Notes) -> Self {
        Self { spelling: spelling.to_owned(), notes: notes.clone(), excerpt: None }
    }

    pub fn quoting(self, excerpt: Span) -> Self {
        Self { excerpt: Some(excerpt), ..self }
    }
}

/// A clause number in words: `clause 5.3`, `annex D`, `table 6` for `Table-6`.
pub fn cite(clause: &str) -> String {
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

/// The standard and clause of an item with these `notes`. Its `module` supplies what it leaves out.
pub fn source<'n>(notes: &'n Notes, module: &'n Notes) -> (Option<&'n str>, Option<&'n str>) {
    let standard = notes.standard.as_deref().or(module.standard.as_deref());
    let inherited = module.clause.as_deref().filter(|_| standard == module.standard.as_deref());
    (standard, notes.clause.as_deref().or(inherited))
}
