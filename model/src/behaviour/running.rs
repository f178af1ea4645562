//! What transitions do to the running timers, worked out once for each list of steps.

use super::machine::{Machine, Step};
use super::resolve::{MAX_GROUPS, MAX_TIMERS};

/// The timers that may be running, one bit each.
pub(super) type Running = u64;
/// The groups of a state, one bit each.
type Groups = u64;

const _: () = assert!(MAX_TIMERS <= Running::BITS as usize && MAX_GROUPS <= Groups::BITS as usize);

/// The net effect of some steps: these timers stop, and then those start.
#[derive(Clone, Copy, Default)]
pub(super) struct Change {
    stopped: Running,
    started: Running,
}

impl Change {
    fn of(steps: &[Step]) -> Self {
        steps.iter().fold(Self::default(), |change, step| match *step {
            Step::Start(timer) => change.then(Self { stopped: 0, started: 1 << timer }),
            Step::Stop(timer) => change.then(Self { stopped: 1 << timer, started: 0 }),
            _ => change,
        })
    }

    fn then(self, next: Self) -> Self {
        Self { stopped: self.stopped | next.stopped, started: next.apply(self.started) }
    }

    pub(super) fn apply(self, running: Running) -> Running {
        running & !self.stopped | self.started
    }
}

/// A state or a group.
struct Region {
    entry: Change,
    exit: Change,
}

pub(super) struct Changes {
    rows: Vec<Change>,
    states: Vec<Region>,
    groups: Vec<Region>,
    memberships: Vec<Groups>,
}

impl Changes {
    pub(super) fn new(machine: &Machine) -> Self {
        let region = |entry, exit| Region { entry: Change::of(entry), exit: Change::of(exit) };
        let mut memberships = vec![0; machine.states.len()];
        for (at, group) in machine.groups.iter().enumerate() {
            group.states.iter().for_each(|&state| memberships[state] |= 1 << at);
        }
        Self {
            rows: machine.rows.iter().map(|it| Change::of(&it.steps)).collect(),
            states: machine.states.iter().map(|it| region(&it.entry, &it.exit)).collect(),
            groups: machine.groups.iter().map(|it| region(&it.entry, &it.exit)).collect(),
            memberships,
        }
    }

    /// For taking `row` in the state `from`, in the order of the executor.
    pub(super) fn of(&self, machine: &Machine, from: usize, row: usize) -> Change {
        let Some(to) = machine.rows[row].target else { return self.rows[row] };
        let crossed = |inside: usize, outside: usize| {
            let crossed: Groups = self.memberships[inside] & !self.memberships[outside];
            let groups = self.groups.iter().enumerate();
            groups.filter(move |(at, _)| crossed >> at & 1 == 1).map(|(_, group)| group)
        };
        (crossed(from, to).map(|it| it.exit))
            .chain([self.rows[row]])
            .chain(crossed(to, from).rev().map(|it| it.entry))
            .chain([self.states[to].entry])
            .fold(self.states[from].exit, Change::then)
    }
}
