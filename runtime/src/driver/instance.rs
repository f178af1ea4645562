//! One instance of a machine: it takes a row, and carries out the steps.

use alloc::vec::Vec;
use core::mem;

use super::{Clock, Owner, Time};
use crate::ErrorKind;
use crate::machine::{HandledBy, Input, Record, Step, Strict, Symbol, Trigger};
use crate::rose::Definition;
use crate::signal::{Fault, Invoke, InvokeId, Received, Reference, Role, SendError, SendErrorKind};

/// The first size of the buffer for signals. It doubles while one does not fit.
const LEAST_BUFFER: usize = 512;
/// A carrier and its contents each have half of the buffer, so a message may have 64 KiB.
const MOST_BUFFER: usize = 2 << 16;

/// The surroundings of an instance: its clock, its invoke identifiers, and where its output goes.
///
/// [`Driver`](super::Driver) provides them. Implement this to keep instances in collections of
/// your own, or to run several machines on one clock. The defaults are for a machine that has no
/// step which needs them.
pub trait Context<M: Strict> {
    /// The host's type of time.
    type Time: Time;

    /// The clock that the instance runs on.
    fn clock(&mut self) -> &mut Clock<Self::Time>;

    /// Gives the identifier for a new invoke.
    fn invoke(&mut self, _operation: &'static Definition) -> Option<InvokeId> {
        None
    }

    /// Gives the invoke that is now answered, which is of one of these operations.
    fn answer(&mut self, _operations: &[&'static Definition]) -> Option<Invoke> {
        None
    }

    /// Gives the fault that is now rejected.
    fn reject(&mut self) -> Option<Fault> {
        None
    }

    /// Whether the peer can still be reached. If not, a `send` is passed over, and is no error.
    fn can_send(&self) -> bool {
        true
    }

    /// Takes a signal that has been built.
    fn send(&mut self, _octets: Vec<u8>, _role: Role) {}

    /// Takes a word for the joined machine.
    fn tell(&mut self, _word: M::Word) {}
}

/// A machine's state and running timers.
#[derive(Clone, Copy, Debug)]
pub struct Instance<M: Strict> {
    pub(super) state: M::State,
    pub(super) owner: Owner,
    pub(super) timers: M::Handles,
}

impl<M: Strict> Instance<M> {
    /// An instance in its first state.
    pub const fn new(owner: Owner) -> Self {
        Self { state: M::IDLE, owner, timers: M::NO_HANDLES }
    }

    /// Where it stands.
    pub fn state(&self) -> M::State {
        self.state
    }

    /// Whether it is in its first state, where it holds nothing.
    pub fn is_idle(&self) -> bool {
        self.state == M::IDLE
    }

    /// The first of its timers to run out on `clock`, and when.
    pub fn next_timer<T: Time>(&self, clock: &Clock<T>) -> Option<(M::Timer, T)> {
        let timers = M::Timer::ALL.iter().zip(self.timers.as_ref());
        let running = |(timer, handle): (&M::Timer, &Option<_>)| {
            Some((*timer, clock.running.deadline((*handle)?)?))
        };
        timers.filter_map(running).min_by_key(|(_, deadline)| *deadline)
    }

    /// Whether its state has a row for `trigger`.
    pub fn expects(&self, trigger: Trigger<M>) -> bool {
        M::expects(self.state, trigger)
    }

    /// What `received` is in its state; `None` if it is none of the machine's signals.
    pub fn recognise<'r, 'a>(
        &self,
        received: Received<'r, 'a, M::Signals>,
    ) -> Option<Input<'r, 'a, M>> {
        Input::signal_in(self.state, received)
    }

    /// Runs a machine that has only one state, and so needs no instance to be kept.
    pub fn decide<C: Context<M>>(input: Input<M>, context: &mut C)
    where
        M: HandledBy<C>,
    {
        const { assert!(M::State::ALL.len() == 1) };
        _ = Self::new(Owner::default()).run(input, context);
    }

    /// Takes the row for `input`, and gives the instance as it is afterwards. The `context` is
    /// the machine's handler too.
    #[must_use = "the instance is copied, and only the copy has moved"]
    pub fn run<C: Context<M>>(self, input: Input<M>, context: &mut C) -> Self
    where
        M: HandledBy<C>,
    {
        self.run_with(input, context, |context| context)
    }

    pub(super) fn run_with<C: Context<M>, H>(
        mut self,
        Input { trigger, received }: Input<M>,
        context: &mut C,
        handler: impl Fn(&mut C) -> &mut H + Copy,
    ) -> Self
    where
        M: HandledBy<H>,
    {
        let holds = |guard| M::holds(handler(context), guard, &received);
        let Some(transition) = M::select(self.state, trigger, holds) else {
            let is_signal = received.message.is_some() || received.content.is_some();
            context.clock().refusals.unexpected += u64::from(is_signal);
            context.clock().log_transition(|| self.signed(Record::refusal(self.state, trigger)));
            return self;
        };
        context.clock().log_transition(|| self.signed(transition.record()));
        self.state = transition.target();
        for step in transition.steps() {
            match step {
                Step::Start(timer) => {
                    let holds = |guard| M::holds(handler(context), guard, &received);
                    let spec = M::setting(timer, holds);
                    self.stop(timer, context.clock());
                    self.timers.as_mut()[timer.index()] =
                        context.clock().start::<M>(self.owner, timer, spec);
                }
                Step::Stop(timer) => self.stop(timer, context.clock()),
                Step::Send(message) => send(message, context, handler),
                Step::Tell(word) => context.tell(word),
                Step::Do(action) => M::perform(handler(context), action, &received),
            }
        }
        self
    }

    fn stop(&mut self, timer: M::Timer, clock: &mut Clock<impl Time>) {
        if let Some(handle) = self.timers.as_mut()[timer.index()].take() {
            clock.stop(handle);
        }
    }

    fn signed(&self, record: Record) -> Record {
        Record { place: self.owner.place, instance: self.owner.key, ..record }
    }
}

fn send<M: HandledBy<H>, C: Context<M>, H>(
    message: M::Message,
    context: &mut C,
    handler: impl Fn(&mut C) -> &mut H,
) {
    let Some(role) = M::role(message) else { return M::send(handler(context), message) };
    if !context.can_send() {
        return;
    }
    let reference = match role {
        Role::Plain => Some(Reference::default()),
        Role::Invoke(operation) => {
            context.invoke(operation).map(|id| Invoke { id, operation }.into())
        }
        Role::Answer(operations) => context.answer(operations).map(Reference::from),
        Role::Reject => context.reject().map(Reference::from),
    };
    let mut buffer = mem::take(&mut context.clock().buffer);
    let built = reference.ok_or(SendErrorKind::NoInvoke).and_then(|reference| {
        let handler = &*handler(context);
        build(&mut buffer, &|buffer| M::build(handler, message, reference, buffer))
    });
    context.clock().buffer = buffer;
    match built {
        Ok(octets) => {
            context.clock().refusals.rejects += u64::from(matches!(role, Role::Reject));
            context.send(octets, role);
        }
        Err(cause) => {
            context.clock().report_send_error(SendError::new(M::NAME, message.name(), cause))
        }
    }
}

/// Encodes a signal into the buffer that it is given.
type Encoder<'e> = &'e dyn Fn(&mut [u8]) -> Result<&[u8], SendErrorKind>;

/// The octets that `encode` gives, with a larger `buffer` if it needs one.
pub(super) fn build(buffer: &mut Vec<u8>, encode: Encoder) -> Result<Vec<u8>, SendErrorKind> {
    let mut size = buffer.len().max(LEAST_BUFFER);
    loop {
        buffer.resize(size, 0);
        match encode(buffer) {
            Err(SendErrorKind::Encoding(error))
                if error.kind() == ErrorKind::BufferFull && size < MOST_BUFFER =>
            {
                size *= 2;
            }
            outcome => return outcome.map(<[u8]>::to_vec),
        }
    }
}
