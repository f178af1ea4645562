//! The threads that the compiler runs on.

use std::collections::BTreeSet;
use std::sync::{Mutex, PoisonError};
use std::thread::{self, Scope, ScopedJoinHandle};
use std::{io, panic};

use crate::Error;

/// Room for the deepest spec that the nesting limits let through, in a debug build.
const STACK_SIZE: usize = 128 << 20;

/// Cargo builds other crates beside a build script, so it leaves a large machine's cores to them.
const MAX_THREADS: usize = 4;

pub(crate) fn on_large_stack<T: Send>(
    work: impl FnOnce() -> Result<T, Error> + Send,
) -> Result<T, Error> {
    thread::scope(|scope| match spawn(scope, work) {
        Ok(thread) => join(thread),
        Err(error) => Err(Error::usage(format!("cannot start the compiler's thread: {error}"))),
    })
}

/// Does each of `jobs` once, and likewise each job that `work` names beside its result. The
/// results are in no set order.
pub(crate) fn work_through<J: Copy + Ord + Send, T: Send>(
    jobs: Vec<J>,
    work: impl Fn(J) -> (T, Vec<J>) + Sync,
) -> Vec<(J, T)> {
    let cores = thread::available_parallelism().map_or(1, usize::from);
    let threads = cores.min(MAX_THREADS).min(jobs.len());
    let agenda = Mutex::new(Agenda { pending: jobs, taken: BTreeSet::new() });
    let next = |more| agenda.lock().unwrap_or_else(PoisonError::into_inner).next(more);
    let worker = || {
        let (mut results, mut more) = (Vec::new(), Vec::new());
        while let Some(job) = next(more) {
            let result;
            (result, more) = work(job);
            results.push((job, result));
        }
        results
    };
    thread::scope(|scope| {
        // A thread that cannot start leaves its share to the others.
        let others: Vec<_> = (1..threads).filter_map(|_| spawn(scope, worker).ok()).collect();
        let mut results = worker();
        results.extend(others.into_iter().flat_map(join));
        results
    })
}

struct Agenda<J> {
    pending: Vec<J>,
    taken: BTreeSet<J>,
}

impl<J: Copy + Ord> Agenda<J> {
    fn next(&mut self, more: Vec<J>) -> Option<J> {
        self.pending.extend(more);
        std::iter::from_fn(|| self.pending.pop()).find(|job| self.taken.insert(*job))
    }
}

fn spawn<'s, T: Send + 's>(
    scope: &'s Scope<'s, '_>,
    work: impl FnOnce() -> T + Send + 's,
) -> io::Result<ScopedJoinHandle<'s, T>> {
    thread::Builder::new().stack_size(STACK_SIZE).spawn_scoped(scope, work)
}

fn join<T>(thread: ScopedJoinHandle<T>) -> T {
    thread.join().unwrap_or_else(|payload| panic::resume_unwind(payload))
}
