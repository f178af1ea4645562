//! Threads with a stack that is large enough for any spec.

use std::thread::{self, Scope, ScopedJoinHandle};
use std::{io, panic};

use crate::Error;

/// Room for the deepest spec that the nesting limits let through, in a debug build.
const STACK_SIZE: usize = 128 << 20;

pub(crate) fn on_large_stack<T: Send>(
    work: impl FnOnce() -> Result<T, Error> + Send,
) -> Result<T, Error> {
    thread::scope(|scope| match spawn(scope, work) {
        Ok(thread) => join(thread),
        Err(error) => Err(Error::usage(format!("cannot start the compiler's thread: {error}"))),
    })
}

pub fn spawn<'s, T: Send + 's>(
    scope: &'s Scope<'s, '_>,
    work: impl FnOnce() -> T + Send + 's,
) -> io::Result<ScopedJoinHandle<'s, T>> {
    thread::Builder::new().stack_size(STACK_SIZE).spawn_scoped(scope, work)
}

pub fn join<T>(thread: ScopedJoinHandle<T>) -> T {
    thread.join().unwrap_or_else(|payload| panic::resume_unwind(payload))
}
