//! Cycles among ASN.1 definitions.

use super::{Model, TypeId};
use crate::graph;

pub(super) type Component = graph::Component<TypeId>;

/// The strongly connected components, each after all that it reaches.
pub(super) fn components(model: &Model, edges: impl Fn(TypeId) -> Vec<TypeId>) -> Vec<Component> {
    let edges = |at| edges(TypeId(at)).into_iter().map(|id| id.0).collect();
    let typed = |graph::Component { members, is_cycle }: graph::Component<usize>| Component {
        members: members.into_iter().map(TypeId).collect(),
        is_cycle,
    };
    graph::components(model.definitions.len(), edges).into_iter().map(typed).collect()
}
