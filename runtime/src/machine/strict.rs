//! Strict machines, whose every name is a signal or is declared.

use super::{Machine, Symbol, Trigger};
use crate::signal::{Received, Reference, Role, SendErrorKind, Signals};
use crate::timer::Handle;

/// A machine that knows its signals, and so can be run by the driver.
pub trait Strict: Machine {
    /// What it receives and sends; [`Nothing`](super::Nothing) if it has no signals.
    type Signals: Signals;

    /// A place for each of its timers.
    #[doc(hidden)]
    type Handles: Copy + core::fmt::Debug + AsRef<[Option<Handle>]> + AsMut<[Option<Handle>]>;
    #[doc(hidden)]
    const NO_HANDLES: Self::Handles;

    /// The first event that `received` is, and that is `wanted`.
    #[doc(hidden)]
    fn event(
        _received: &Received<'_, '_, Self::Signals>,
        _wanted: &dyn Fn(Self::Event) -> bool,
    ) -> Option<Self::Event> {
        None
    }

    /// What a message is to ROSE; `None` if it is only declared, so that its handler sends it.
    #[doc(hidden)]
    fn role(_message: Self::Message) -> Option<Role> {
        None
    }
}

/// Leads from a machine's names to the methods of its handler.
///
/// It is implemented for each `Handler` that implements the machine's own trait: for the machine
/// `Network`, that is `NetworkHandler`.
pub trait HandledBy<Handler>: Strict {
    #[doc(hidden)]
    fn holds(handler: &Handler, guard: Self::Guard, received: &Received<Self::Signals>) -> bool;

    #[doc(hidden)]
    fn perform(handler: &mut Handler, action: Self::Action, received: &Received<Self::Signals>);

    /// Has the handler send a message that is only declared.
    #[doc(hidden)]
    fn send(_handler: &mut Handler, _message: Self::Message) {}

    /// Encodes a signal into `buffer`.
    #[doc(hidden)]
    fn build<'b>(
        _handler: &Handler,
        _message: Self::Message,
        _reference: Reference,
        _buffer: &'b mut [u8],
    ) -> Result<&'b [u8], SendErrorKind> {
        Err(SendErrorKind::NoInvoke)
    }

    /// Encodes a reject in the set's usual carrier.
    #[doc(hidden)]
    fn reject<'b>(
        _handler: &Handler,
        _reference: Reference,
        _buffer: &'b mut [u8],
    ) -> Result<&'b [u8], SendErrorKind> {
        Err(SendErrorKind::NoInvoke)
    }
}

/// A trigger, with the message that has caused it if there is one.
pub struct Input<'r, 'a, M: Strict> {
    /// What selects the row.
    pub trigger: Trigger<M>,
    /// Where guards and actions get their open parts from.
    pub received: Received<'r, 'a, M::Signals>,
}

impl<'r, 'a, M: Strict> Input<'r, 'a, M> {
    /// Something has happened locally.
    pub fn event(event: M::Event) -> Self {
        Trigger::Event(event).into()
    }

    /// A word of a vocabulary whose words are events of the machine; `None` if no row has it.
    pub fn shared<W: Symbol + TryInto<M::Event>>(word: W) -> Option<Self> {
        word.try_into().ok().map(Self::event)
    }

    /// The joined machine has said a word.
    pub fn word(word: M::Word) -> Self {
        Trigger::Word(word).into()
    }

    /// The first of the machine's signals that `received` is, whatever the state.
    pub fn signal(received: Received<'r, 'a, M::Signals>) -> Option<Self> {
        let event = M::event(&received, &|_| true)?;
        Some(Self { trigger: Trigger::Event(event), received })
    }

    /// The first of the machine's signals that `received` is and that `state` has a row for. If it
    /// has a row for none of them, the first, which the state will refuse.
    pub fn signal_in(state: M::State, received: Received<'r, 'a, M::Signals>) -> Option<Self> {
        let expected = M::event(&received, &|event| M::expects(state, Trigger::Event(event)));
        let expected = expected.map(|event| Self { trigger: Trigger::Event(event), received });
        expected.or_else(|| Self::signal(received))
    }
}

impl<M: Strict> From<Trigger<M>> for Input<'_, '_, M> {
    fn from(trigger: Trigger<M>) -> Self {
        Self { trigger, received: Received::NOTHING }
    }
}

impl<M: Strict> Clone for Input<'_, '_, M> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<M: Strict> Copy for Input<'_, '_, M> {}
