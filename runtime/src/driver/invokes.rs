//! The invokes of one instance that may still be answered.

use alloc::vec::Vec;

use crate::rose::{Definition, Problem};
use crate::signal::{Component, Invoke, InvokeId, Signals, Stray};

/// How many invokes of each direction an instance keeps. Beyond that, it forgets the oldest.
const MAX_PENDING: usize = 32;

#[derive(Debug, Default)]
pub(super) struct Invokes {
    /// Oldest first.
    pub(super) sent: Vec<Invoke>,
    /// Oldest first.
    pub(super) received: Vec<Invoke>,
}

impl Invokes {
    pub(super) fn awaits_answers(&self) -> bool {
        !self.sent.is_empty()
    }

    /// Gives `operation` the first identifier after `last` that is not in use here.
    pub(super) fn send<S: Signals>(
        &mut self,
        operation: &'static Definition,
        last: &mut InvokeId,
    ) -> Option<InvokeId> {
        let mut candidates = (0..=MAX_PENDING).map(|_| {
            *last = InvokeId(if *last < S::LAST_INVOKE_ID { last.0 + 1 } else { 1 });
            *last
        });
        let id = candidates.find(|id| self.sent.iter().all(|invoke| invoke.id != *id))?;
        keep(&mut self.sent, Invoke { id, operation });
        Some(id)
    }

    /// Pairs an answer with its invoke, and refuses an invoke whose identifier is in use.
    pub(super) fn check<S: Signals>(&mut self, component: &mut Component<S>) -> Result<(), Stray> {
        if let Some(new) = component.invoke() {
            let is_pending = |old: &Invoke| old.id == new.id && old.operation.returns_result;
            if self.received.iter().any(is_pending) {
                return Err(component.faulty(Problem::DuplicateInvocation));
            }
        } else if let Some(at) = self.sent.iter().position(|sent| component.answers(*sent)) {
            component.accept_as_answer(self.sent[at])?;
            self.sent.remove(at);
        }
        Ok(())
    }

    pub(super) fn receive(&mut self, invoke: Invoke) {
        self.received.retain(|old| old.id != invoke.id);
        keep(&mut self.received, invoke);
    }

    /// Takes the newest invoke of one of these operations, which is the one at hand if any is.
    pub(super) fn answer(&mut self, operations: &[&'static Definition]) -> Option<Invoke> {
        let fits = |invoke: &Invoke| operations.contains(&invoke.operation);
        Some(self.received.remove(self.received.iter().rposition(fits)?))
    }

    /// The identifier of the newest invoke that has not been answered, which is now rejected.
    pub(super) fn reject(&mut self) -> Option<InvokeId> {
        self.received.pop().map(|invoke| invoke.id)
    }

    /// The instance is back in its first state. Only the `newest` invokes, which it has sent on
    /// its way there, can still be answered.
    pub(super) fn end(&mut self, newest: usize) {
        self.sent.drain(..self.sent.len().saturating_sub(newest));
        self.received.clear();
    }
}

pub(super) fn is_answerable(operation: &Definition) -> bool {
    operation.returns_result || !operation.errors.is_empty()
}

fn keep(invokes: &mut Vec<Invoke>, invoke: Invoke) {
    if is_answerable(invoke.operation) {
        if invokes.len() == MAX_PENDING {
            invokes.remove(0);
        }
        invokes.push(invoke);
    }
}
