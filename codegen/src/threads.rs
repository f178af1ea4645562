//! Work that is shared among threads.

use std::collections::BTreeSet;
use std::sync::{Mutex, PoisonError};
use std::thread;

use ringback_model::stack::{join, spawn};

/// Cargo builds other crates beside a build script, so it leaves a large machine's cores to them.
const MAX_THREADS: usize = 4;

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
