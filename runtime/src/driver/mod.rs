//! Runs strict machines from octets to octets. It does no I/O and reads no clock.
//!
//! A [`Driver`] is all that one machine needs. It is made of a [`Clock`] and an [`Instance`] for
//! each key. A node with several machines keeps those parts itself, and gives each instance a
//! [`Context`].

mod clock;
mod instance;
mod invokes;
#[cfg(feature = "save")]
pub mod saved;

use alloc::collections::{BTreeMap, VecDeque};
use alloc::vec::Vec;
use core::fmt;
use core::time::Duration;

pub use clock::{Clock, Expiry, MachineId, Owner, Refusals, Time};
pub use instance::{Context, Instance};

use crate::machine::{HandledBy, Input, Record, Strict};
use crate::rose::{Definition, Problem, Rejection};
use crate::signal::{Component, Fault, Invoke, InvokeId, Received, Role, SendError};
use crate::signal::{Signals, Stray};
use crate::timer::Values;
use crate::{Decode, Error};
use invokes::Invokes;

/// Gives the handler of each instance.
///
/// A `BTreeMap` does, with a default handler for each new key. A host whose instances share their
/// data can note the key, and give itself.
pub trait Host<Key> {
    /// Implements the machine's trait.
    type Handler;

    /// The handler for the instance with this key.
    fn handler(&mut self, key: &Key) -> &mut Self::Handler;
}

impl<Key: Ord + Clone, Handler: Default> Host<Key> for BTreeMap<Key, Handler> {
    type Handler = Handler;

    fn handler(&mut self, key: &Key) -> &mut Handler {
        self.entry(key.clone()).or_default()
    }
}

/// The instances of the machine `M`, each under a `Key` such as a line or a dialogue.
///
/// Give it messages, local events, and the time when [`poll_timeout`](Self::poll_timeout) is due.
/// After any of those, drain [`poll_transmit`](Self::poll_transmit). An instance in its first
/// state takes no memory.
///
/// It numbers invokes, pairs each answer with its invoke, and rejects a component that no row can
/// take:
///
/// | Component | Problem |
/// | --- | --- |
/// | Malformed, or with a mistyped value | What is wrong with it |
/// | An invoke that is none of the machine's signals | Unrecognized operation |
/// | An invoke that expects a result, in a state without a row for it | Resource limitation |
/// | An invoke with the identifier of one that awaits its result | Duplicate invocation |
/// | An answer to nothing that is pending | Unrecognized invocation |
/// | An answer that its operation does not have | What is wrong with it |
pub struct Driver<M: Strict, Key, T = Duration> {
    entries: BTreeMap<Key, Entry<M>>,
    /// Leads from the owner of a timer to its entry.
    keys: BTreeMap<u64, Key>,
    opened: u64,
    shared: Shared<M, Key, T>,
}

struct Entry<M: Strict> {
    serial: u64,
    instance: Instance<M>,
    invokes: Invokes,
}

/// What every instance writes to.
struct Shared<M: Strict, Key, T> {
    clock: Clock<T>,
    last_invoke: InvokeId,
    transmits: VecDeque<(Key, Vec<u8>)>,
    words: VecDeque<(Key, M::Word)>,
}

impl<M: Strict, Key: Ord + Clone, T: Time> Driver<M, Key, T> {
    /// A driver whose timers run for these values: a spec's `Timers`, a tuple of several, or `()`
    /// for the defaults.
    pub fn new(timers: impl Values + Send + Sync + 'static) -> Self {
        let shared = Shared {
            clock: Clock::new(timers),
            last_invoke: InvokeId(0),
            transmits: VecDeque::new(),
            words: VecDeque::new(),
        };
        Self { entries: BTreeMap::new(), keys: BTreeMap::new(), opened: 0, shared }
    }

    /// Takes a message for the instance `key`. Each of its contents is a trigger in its turn, and
    /// then its carrier is one. What is none of the machine's signals is passed over, unless it is
    /// a component that must be rejected.
    ///
    /// It fails if the message does not decode. A faulty component is no error.
    pub fn handle<'a, H: Host<Key>>(
        &mut self,
        now: T,
        key: Key,
        octets: &'a [u8],
        host: &mut H,
    ) -> Result<(), Error>
    where
        M: HandledBy<H::Handler>,
        <M::Signals as Signals>::Message<'a>: Decode<'a>,
    {
        let message = Decode::decode(octets)?;
        self.with_instance(now, key, host, |running| {
            M::Signals::contents(&message, &mut |content| running.take(&message, content))?;
            if let Some(input) = running.entry.instance.recognise(Received::carrier(&message)) {
                running.run(input);
            }
            Ok(())
        })
    }

    /// Tells the instance `key` of something that has happened locally. It returns whether the
    /// instance's state has a row for that.
    pub fn handle_event<H: Host<Key>>(
        &mut self,
        now: T,
        key: Key,
        event: M::Event,
        host: &mut H,
    ) -> bool
    where
        M: HandledBy<H::Handler>,
    {
        self.with_instance(now, key, host, |running| running.run(Input::event(event)))
    }

    /// Gives the instance `key` a word of the machine that it is joined to. It returns whether the
    /// instance's state has a row for that.
    pub fn handle_word<H: Host<Key>>(
        &mut self,
        now: T,
        key: Key,
        word: M::Word,
        host: &mut H,
    ) -> bool
    where
        M: HandledBy<H::Handler>,
    {
        self.with_instance(now, key, host, |running| running.run(Input::word(word)))
    }

    /// Acts on every timer that has run out by `now`.
    pub fn handle_timeout<H: Host<Key>>(&mut self, now: T, host: &mut H)
    where
        M: HandledBy<H::Handler>,
    {
        self.shared.clock.advance(now);
        while let Some(expiry) = self.shared.clock.pop_expired() {
            let key = self.keys.get(&expiry.owner.key).cloned();
            if let Some((key, trigger)) = key.zip(expiry.of::<M>()) {
                self.with_instance(now, key, host, |running| running.run(trigger.into()));
            }
        }
    }

    /// The next message to send, with the key of the instance that sends it.
    pub fn poll_transmit(&mut self) -> Option<(Key, Vec<u8>)> {
        self.shared.transmits.pop_front()
    }

    /// The next word that an instance has for the machine that it is joined to.
    pub fn poll_word(&mut self) -> Option<(Key, M::Word)> {
        self.shared.words.pop_front()
    }

    /// The next message that could not be built.
    pub fn poll_send_error(&mut self) -> Option<SendError> {
        self.shared.clock.poll_send_error()
    }

    /// When to call [`handle_timeout`](Self::handle_timeout).
    pub fn poll_timeout(&self) -> Option<T> {
        self.shared.clock.next_deadline()
    }

    /// Starts or stops keeping transitions for [`poll_transition`](Self::poll_transition).
    pub fn set_observed(&mut self, is_observed: bool) {
        self.shared.clock.set_observed(is_observed);
    }

    /// The next row that was taken, or trigger that was refused. An instance keeps its number
    /// until it is back in its first state.
    pub fn poll_transition(&mut self) -> Option<Record> {
        self.shared.clock.poll_transition()
    }

    /// Where the instance `key` stands.
    pub fn state(&self, key: &Key) -> M::State {
        self.entries.get(key).map_or(M::IDLE, |entry| entry.instance.state())
    }

    /// Each instance that is not in its first state, in the order of the keys.
    pub fn instances(&self) -> impl Iterator<Item = (&Key, M::State)> {
        let states = self.entries.iter().map(|(key, entry)| (key, entry.instance.state()));
        states.filter(|(_, state)| *state != M::IDLE)
    }

    fn with_instance<H: Host<Key>, R>(
        &mut self,
        now: T,
        key: Key,
        host: &mut H,
        work: impl FnOnce(&mut Running<M, Key, T, H::Handler>) -> R,
    ) -> R {
        self.shared.clock.advance(now);
        let entry = self.entries.entry(key.clone()).or_insert_with(|| {
            self.opened += 1;
            self.keys.insert(self.opened, key.clone());
            let instance = Instance::new(Owner { place: 0, key: self.opened });
            Entry { serial: self.opened, instance, invokes: Invokes::default() }
        });
        let (handler, shared) = (host.handler(&key), &mut self.shared);
        let outcome = work(&mut Running { key: &key, entry, shared, handler, invoked: 0 });
        if entry.instance.is_idle() && !entry.invokes.awaits_answers() {
            self.keys.remove(&entry.serial);
            self.entries.remove(&key);
        }
        outcome
    }
}

impl<M: Strict, Key, T> fmt::Debug for Driver<M, Key, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (f.debug_struct("Driver"))
            .field("machine", &M::NAME)
            .field("instances", &self.entries.len())
            .finish_non_exhaustive()
    }
}

/// An instance while it handles one input.
struct Running<'r, M: Strict, Key, T, H> {
    key: &'r Key,
    entry: &'r mut Entry<M>,
    shared: &'r mut Shared<M, Key, T>,
    handler: &'r mut H,
    /// How many invokes the present row has sent that may be answered.
    invoked: usize,
}

impl<M: HandledBy<H>, Key: Clone, T: Time, H> Running<'_, M, Key, T, H> {
    /// Returns whether the state had a row for the input.
    fn run(&mut self, input: Input<M>) -> bool {
        let before = self.entry.instance;
        self.invoked = 0;
        self.entry.instance = before.run_with(input, self, |running| running.handler);
        if self.entry.instance.is_idle() && !before.is_idle() {
            self.entry.invokes.end(self.invoked);
        }
        before.expects(input.trigger)
    }

    fn take<'a>(
        &mut self,
        message: &<M::Signals as Signals>::Message<'a>,
        content: Result<<M::Signals as Signals>::Content<'a>, Rejection>,
    ) {
        if let Ok(plain) = &content
            && M::Signals::header(plain).is_none()
        {
            let received = Received::content(plain).within(message);
            if let Some(input) = self.entry.instance.recognise(received) {
                self.run(input);
            }
        } else if let Err(Stray::Faulty(fault)) = self.take_component(message, content) {
            self.send_reject(fault);
        }
    }

    fn take_component<'a>(
        &mut self,
        message: &<M::Signals as Signals>::Message<'a>,
        content: Result<<M::Signals as Signals>::Content<'a>, Rejection>,
    ) -> Result<(), Stray> {
        let mut component = Component::<M::Signals>::new(content)?;
        self.entry.invokes.check(&mut component)?;
        let received = component.received().within(message);
        let Some(input) = self.entry.instance.recognise(received) else {
            return if received.answers.is_some() { Ok(()) } else { Err(component.unexpected()) };
        };
        let invoke = component.invoke();
        if let Some(invoke) = invoke.filter(|_| self.entry.instance.expects(input.trigger)) {
            self.entry.invokes.receive(invoke);
        }
        let is_taken = self.run(input);
        if !is_taken && invoke.is_some_and(|invoke| invoke.operation.returns_result) {
            return Err(component.faulty(Problem::ResourceLimitation));
        }
        Ok(())
    }

    fn send_reject(&mut self, fault: Fault) {
        let (handler, clock) = (&*self.handler, &mut self.shared.clock);
        match instance::build(&mut clock.buffer, &|room| M::reject(handler, fault.into(), room)) {
            Ok(octets) => self.shared.transmits.push_back((self.key.clone(), octets)),
            Err(cause) => clock.report_send_error(SendError::new(M::NAME, "reject", cause)),
        }
    }
}

impl<M: Strict, Key: Clone, T: Time, H> Context<M> for Running<'_, M, Key, T, H> {
    type Time = T;

    fn clock(&mut self) -> &mut Clock<T> {
        &mut self.shared.clock
    }

    fn invoke(&mut self, operation: &'static Definition) -> Option<InvokeId> {
        self.invoked += usize::from(invokes::is_answerable(operation));
        self.entry.invokes.send::<M::Signals>(operation, &mut self.shared.last_invoke)
    }

    fn answer(&mut self, operations: &[&'static Definition]) -> Option<Invoke> {
        self.entry.invokes.answer(operations)
    }

    /// A row's reject is for the newest invoke. Its signal may give another problem.
    fn reject(&mut self) -> Option<Fault> {
        let id = Some(self.entry.invokes.reject()?);
        Some(Fault { id, problem: Problem::ResourceLimitation })
    }

    fn send(&mut self, octets: Vec<u8>, _: Role) {
        self.shared.transmits.push_back((self.key.clone(), octets));
    }

    fn tell(&mut self, word: M::Word) {
        self.shared.words.push_back((self.key.clone(), word));
    }
}
