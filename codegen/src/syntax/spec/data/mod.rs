//! Layouts, enums, messages and maps.

use super::{Node, Rule};
use crate::diagnostic::Diagnostic;

#[derive(Debug)]
pub(crate) struct Item(pub(crate) crate::syntax::Name);

pub(super) fn parse(node: &Node) -> Result<Item, Diagnostic> {
    Ok(Item(node.get(Rule::name).name()))
}
