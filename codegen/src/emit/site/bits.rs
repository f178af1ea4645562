//! A layout drawn as a grid, with bits from 8 to 1 as standards draw them.

use askama::Template;
use ringback_model::data::Layout;

use super::content::Link;
use crate::emit::data::diagram::{self, Cell};

/// The most characters that fit across one bit on a phone.
const ACROSS_ONE_BIT: usize = 4;

#[derive(Template)]
#[template(path = "bits.html")]
pub(super) struct BitDiagram {
    rows: Vec<diagram::Row>,
    /// By field, the row of the layout's table that describes it.
    anchors: Vec<String>,
}

impl BitDiagram {
    pub(super) fn new(link: &Link, layout: &Layout) -> Self {
        let anchors =
            layout.parts().map(|part| link.part(layout[part.id()].name.as_str(), "").anchor);
        Self {
            rows: layout.members.iter().flat_map(|member| diagram::rows(layout, member)).collect(),
            anchors: anchors.collect(),
        }
    }

    /// The row of the layout's table that describes `cell`.
    fn anchor(&self, cell: &Cell) -> Option<String> {
        cell.field.map(|field| self.anchors[field.index()].clone())
    }

    /// A name breaks between its words. Constant text stays as it is.
    fn words(&self, cell: &Cell) -> String {
        let (name, text) = cell.text.split_at(cell.text.find('"').unwrap_or(cell.text.len()));
        name.replace('_', " ") + text
    }

    fn is_tight(&self, cell: &Cell) -> bool {
        cell.text.split([' ', '_']).any(|word| word.len() > ACROSS_ONE_BIT * cell.bits)
    }
}
