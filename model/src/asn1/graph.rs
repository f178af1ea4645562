//! Cycles among definitions.

use super::{Model, TypeId};

/// Definitions that all reach each other.
pub(super) struct Component {
    pub(super) members: Vec<TypeId>,
    /// False for a single definition that does not reach itself.
    pub(super) is_cycle: bool,
}

/// The strongly connected components, each after all that it reaches (Tarjan's algorithm).
pub(super) fn components(model: &Model, edges: impl Fn(TypeId) -> Vec<TypeId>) -> Vec<Component> {
    const DONE: usize = usize::MAX;
    // For each definition seen: the lowest place on `stack` that it is known to reach.
    let mut lowest = vec![None; model.definitions.len()];
    let (mut stack, mut components) = (Vec::new(), Vec::new());
    for root in model.ids() {
        let mut path = Vec::new();
        let mut next = Some(root).filter(|it| lowest[it.0].is_none());
        loop {
            if let Some(id) = next.take() {
                lowest[id.0] = Some(stack.len());
                path.push((id, stack.len(), edges(id), false));
                stack.push(id);
            }
            let Some((id, place, pending, loops)) = path.last_mut() else { break };
            match pending.last() {
                Some(&target) if lowest[target.0].is_none() => next = Some(target),
                Some(&target) => {
                    lowest[id.0] = lowest[id.0].min(lowest[target.0]);
                    *loops |= target == *id;
                    pending.pop();
                }
                None => {
                    if lowest[id.0] == Some(*place) {
                        let mut members = stack.split_off(*place);
                        members.sort();
                        members.iter().for_each(|member| lowest[member.0] = Some(DONE));
                        components
                            .push(Component { is_cycle: *loops || members.len() > 1, members });
                    }
                    path.pop();
                }
            }
        }
    }
    components
}
