//! ROSE components, in any signalling system.

use ringback_runtime::signal::{Component, Invoke, InvokeId, Kind, Signals, Stray};
use serde::{Deserialize, Serialize};

/// A component as it was received.
pub(crate) type Incoming<'a, S> = Result<Component<'a, S>, Stray>;

/// Gives `take` each component of `message`, in their order.
pub(crate) fn for_each<'a, S: Signals>(
    message: &S::Message<'a>,
    mut take: impl FnMut(Incoming<'a, S>),
) {
    // Only contents that are no components can fail as a whole.
    _ = S::contents(message, &mut |content| take(Component::new(content)));
}

/// The first component of `message` for which `pick` gives a value.
pub(crate) fn find_map<'a, S: Signals, T>(
    message: &S::Message<'a>,
    mut pick: impl FnMut(Incoming<'a, S>) -> Option<T>,
) -> Option<T> {
    let mut found = None;
    for_each::<S>(message, |component| {
        if found.is_none() {
            found = pick(component);
        }
    });
    found
}

/// Checks a result or an error against the invoke that is `pending`, and says whether it is one.
/// An invoke passes as it is, and a reject is a stray.
pub(crate) fn pair<S: Signals>(
    component: &mut Component<S>,
    pending: Option<Invoke>,
) -> Result<bool, Stray> {
    match (component.header().kind, pending.filter(|invoke| component.answers(*invoke))) {
        (Kind::Invoke(_), _) => Ok(false),
        (Kind::Reject, _) | (_, None) => Err(component.unexpected()),
        (_, Some(invoke)) => component.accept_as_answer(invoke).map(|()| true),
    }
}

/// Hands out the invoke identifiers of DSS1 and QSIG.
#[derive(Debug, Default, Serialize, Deserialize)]
pub(crate) struct Invoker(i16);

impl Invoker {
    pub(crate) fn next(&mut self) -> InvokeId {
        self.0 = self.0.checked_add(1).unwrap_or(1);
        InvokeId(self.0.into())
    }
}
