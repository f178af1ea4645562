//! Timers, machines and interworking tables.

use super::{Node, Rule};
use crate::diagnostic::Diagnostic;

#[derive(Debug)]
pub(crate) struct Item(pub(crate) crate::syntax::Name);

/// Gives `None` for an item of another family.
pub(super) fn parse(node: &Node) -> Result<Option<Item>, Diagnostic> {
    Ok((node.rule() == Rule::timer).then(|| Item(node.get(Rule::name).name())))
}
