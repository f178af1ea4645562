//! Cycles among definitions.

/// Definitions that all reach each other.
pub(crate) struct Component<Id> {
    pub(crate) members: Vec<Id>,
    /// False for a single definition that does not reach itself.
    pub(crate) is_cycle: bool,
}

/// The strongly connected components of the definitions numbered below `count`, each after all
/// that it reaches (Tarjan's algorithm).
pub(crate) fn components(
    count: usize,
    edges: impl Fn(usize) -> Vec<usize>,
) -> Vec<Component<usize>> {
    const DONE: usize = usize::MAX;
    // For each definition seen: the lowest place on `stack` that it is known to reach.
    let mut lowest = vec![None; count];
    let (mut stack, mut components) = (Vec::new(), Vec::new());
    for root in 0..count {
        let mut path = Vec::new();
        let mut next = Some(root).filter(|root| lowest[*root].is_none());
        loop {
            if let Some(id) = next.take() {
                lowest[id] = Some(stack.len());
                path.push((id, stack.len(), edges(id), false));
                stack.push(id);
            }
            let Some((id, place, pending, loops)) = path.last_mut() else { break };
            match pending.last() {
                Some(&target) if lowest[target].is_none() => next = Some(target),
                Some(&target) => {
                    lowest[*id] = lowest[*id].min(lowest[target]);
                    *loops |= target == *id;
                    pending.pop();
                }
                None => {
                    if lowest[*id] == Some(*place) {
                        let mut members = stack.split_off(*place);
                        members.sort();
                        members.iter().for_each(|member| lowest[*member] = Some(DONE));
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
