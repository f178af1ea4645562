//! What the compiler proves of every machine.
//!
//! Guards are taken to be independent of each other and of the past, so a path counts as possible
//! unless its own rows rule it out.

use std::collections::BTreeMap;

use super::Model;
use super::machine::{Condition, IDLE, Machine, Row, Trigger};
use super::running::{Change, Changes, Running};
use crate::diagnostic::{Code, Diagnostics};

/// No path leads from a machine's first state to this one.
const UNREACHABLE_STATE: Code = Code("unreachable-state");
/// A row can never be taken: earlier rows take all its cases, or its timer is never running there.
const UNREACHABLE_ROW: Code = Code("unreachable-row");
/// No path leads from a state back to the machine's first.
const NO_WAY_BACK: Code = Code("no-way-back");
/// The guarded rows for an event leave a case open, or two legs share a word that no row pairs.
pub(super) const NO_OUTCOME: Code = Code("no-outcome");
/// A timer can be running in a state that has no row for its expiry.
const UNHANDLED_EXPIRY: Code = Code("unhandled-expiry");
/// A timer can still be running when a machine is back in its first state.
const TIMER_LEFT_RUNNING: Code = Code("timer-left-running");

/// The proof may try every combination of the guards on one trigger in one state.
const MAX_GUARDS: usize = 16;

/// How large a table may be once each state has its own copy of every row and trigger.
const MAX_CELLS: usize = 1 << 15;
/// How many conditions the proof of one machine may look at: this, and so many for each cell.
const EFFORT: (usize, usize) = (20_000, 32);

/// A row that can be chosen in some state, for one of its triggers.
struct Edge {
    row: usize,
    trigger: Trigger,
    change: Change,
}

struct Proof<'p> {
    machine: &'p Machine,
    model: &'p Model,
    diagnostics: &'p mut Diagnostics,
    changes: Changes,
    /// How many more conditions it may look at.
    effort: usize,
}

/// Returns whether the machine is whole and within the limits, so that further proofs can be tried.
pub(super) fn check(machine: &Machine, model: &Model, diagnostics: &mut Diagnostics) -> bool {
    let rows = machine.states.iter().flat_map(|it| &it.rows).map(|&row| &machine.rows[row]);
    let sizes = rows.map(|it| it.triggers.len().saturating_mul(1 + it.conditions.len()));
    let cells = sizes.fold(0, usize::saturating_add);
    if cells > MAX_CELLS {
        let message = format!("a machine may have at most {MAX_CELLS} cells, and this has {cells}");
        let help = "each trigger of a row counts once, and once more for each guard, in every state that has the row";
        diagnostics.push(Code::LIMIT.error(machine.states[IDLE].span, message).help(help));
        return false;
    }
    let (changes, effort) = (Changes::new(machine), EFFORT.0 + EFFORT.1 * cells);
    let mut proof = Proof { machine, model, diagnostics, changes, effort };
    let edges: Option<Vec<_>> = (0..machine.states.len()).map(|state| proof.edges(state)).collect();
    let Some(edges) = edges.filter(|_| !machine.gaps.in_states) else { return false };
    let running = proof.explore(&edges);
    proof.every_state_is_reached(&running);
    proof.every_row_is_taken(&edges, &running);
    proof.every_state_leads_back(&edges, &running);
    if !machine.gaps.in_timers {
        proof.every_expiry_is_handled(&edges, &running);
        proof.no_timer_is_left(&edges, &running);
    }
    true
}

impl Proof<'_> {
    fn state(&self, state: usize) -> &str {
        self.machine.names.states.spelling(state)
    }

    fn trigger(&self, trigger: Trigger) -> &str {
        self.machine.spell_trigger(self.model, trigger)
    }

    /// The rows of `state` that no earlier ones hide. Reports the triggers with an open case.
    /// `None` if the proof is given up.
    fn edges(&mut self, state: usize) -> Option<Vec<Edge>> {
        let mut by_trigger = BTreeMap::<Trigger, Vec<usize>>::new();
        for &row in &self.machine.states[state].rows {
            for &trigger in &self.machine.rows[row].triggers {
                by_trigger.entry(trigger).or_default().push(row);
            }
        }
        let mut edges = Vec::new();
        for (trigger, places) in by_trigger {
            let rows: Vec<_> = places.iter().map(|&row| &self.machine.rows[row]).collect();
            let mut guards: Vec<_> =
                rows.iter().flat_map(|it| &it.conditions).map(|it| it.guard).collect();
            guards.sort_unstable();
            guards.dedup();
            let mut chosen = vec![guards.len() > MAX_GUARDS; rows.len()];
            let open = (guards.len() <= MAX_GUARDS)
                .then(|| decide(&rows, 0, &mut Vec::new(), &mut chosen, &mut self.effort))
                .flatten();
            let (span, name) = (rows[rows.len() - 1].span, self.trigger(trigger));
            if self.effort == 0 {
                let message = format!("the guards on `{name}` leave too many cases to prove");
                let help = "join guards that always go together into one";
                self.diagnostics.push(Code::LIMIT.error(span, message).help(help));
                return None;
            } else if guards.len() > MAX_GUARDS {
                let message = format!("at most {MAX_GUARDS} guards may decide on `{name}` here");
                self.diagnostics.push(Code::LIMIT.error(span, message));
            } else if let Some(open) = open {
                let (state, open) = (self.state(state), self.machine.spell_conditions(&open));
                let message = format!("in `{state}`, `{name}` has no outcome if {open}");
                let help = format!("add a row without a guard; `on {name} {{}}` does nothing");
                self.diagnostics.push(NO_OUTCOME.error(span, message).help(help));
            }
            let chosen = places.into_iter().zip(chosen).filter(|(_, is_chosen)| *is_chosen);
            edges.extend(chosen.map(|(row, _)| Edge {
                row,
                trigger,
                change: self.changes.of(self.machine, state, row),
            }));
        }
        Some(edges)
    }

    /// Where `edge` leads and what may be running there; `None` if its timer cannot be running.
    fn follow(&self, from: usize, edge: &Edge, mut running: Running) -> Option<(usize, Running)> {
        if let Trigger::Expiry(timer) = edge.trigger {
            (running >> timer & 1 == 1 || self.machine.gaps.in_timers).then_some(())?;
            running &= !(1 << timer);
        }
        Some((self.machine.rows[edge.row].target.unwrap_or(from), edge.change.apply(running)))
    }

    /// For each state that can be reached, the timers that may be running in it.
    fn explore(&self, edges: &[Vec<Edge>]) -> Vec<Option<Running>> {
        let mut running = vec![None; edges.len()];
        running[IDLE] = Some(0);
        let mut pending = vec![IDLE];
        while let Some(from) = pending.pop() {
            let before = running[from].unwrap_or(0);
            for (to, after) in edges[from].iter().filter_map(|it| self.follow(from, it, before)) {
                // A timer left running is a fault of its own, and is not followed further.
                let merged = Some(running[to].unwrap_or(0) | after);
                if to != IDLE && running[to] != merged {
                    running[to] = merged;
                    if !pending.contains(&to) {
                        pending.push(to);
                    }
                }
            }
        }
        running
    }

    /// Each edge that can be taken: its state, itself, its target and what may be running there.
    fn moves<'e>(
        &self,
        edges: &'e [Vec<Edge>],
        running: &[Option<Running>],
    ) -> Vec<(usize, &'e Edge, usize, Running)> {
        let all =
            edges.iter().enumerate().flat_map(|(from, it)| it.iter().map(move |it| (from, it)));
        all.filter_map(|(from, edge)| {
            let (to, after) = self.follow(from, edge, running[from]?)?;
            Some((from, edge, to, after))
        })
        .collect()
    }

    fn every_state_is_reached(&mut self, running: &[Option<Running>]) {
        for state in (0..running.len()).filter(|&state| running[state].is_none()) {
            let (name, idle) = (self.state(state), self.state(IDLE));
            let message = format!("`{name}` cannot be reached from `{idle}`");
            self.diagnostics
                .push(UNREACHABLE_STATE.error(self.machine.states[state].span, message));
        }
    }

    fn every_row_is_taken(&mut self, edges: &[Vec<Edge>], running: &[Option<Running>]) {
        // Why each trigger of each row is not taken. Rows of unreachable states are no new fault.
        let mut untaken = BTreeMap::new();
        let reached = || (0..edges.len()).filter(|&state| running[state].is_some());
        for &row in reached().flat_map(|state| &self.machine.states[state].rows) {
            for &trigger in &self.machine.rows[row].triggers {
                untaken
                    .insert((row, trigger), "its guards, or the rows tried first, leave no case");
            }
        }
        for edge in reached().flat_map(|state| &edges[state]) {
            untaken.insert((edge.row, edge.trigger), "the timer is never running here");
        }
        for (_, edge, ..) in self.moves(edges, running) {
            untaken.remove(&(edge.row, edge.trigger));
        }
        for ((row, trigger), why) in untaken {
            let message = format!("this row is never taken for `{}`", self.trigger(trigger));
            let fault = UNREACHABLE_ROW.error(self.machine.rows[row].span, message);
            self.diagnostics.push(fault.label(why));
        }
    }

    fn every_state_leads_back(&mut self, edges: &[Vec<Edge>], running: &[Option<Running>]) {
        let mut sources = vec![Vec::new(); edges.len()];
        for (from, _, to, _) in self.moves(edges, running) {
            sources[to].push(from);
        }
        let mut leads_back = vec![false; edges.len()];
        let mut pending = vec![IDLE];
        while let Some(state) = pending.pop() {
            leads_back[state] = true;
            pending.append(&mut sources[state]);
        }
        for state in (0..edges.len()).filter(|&it| running[it].is_some() && !leads_back[it]) {
            let (name, idle) = (self.state(state), self.state(IDLE));
            let message = format!("`{name}` cannot get back to `{idle}`");
            self.diagnostics.push(NO_WAY_BACK.error(self.machine.states[state].span, message));
        }
    }

    fn timers(&self, running: Running) -> impl Iterator<Item = usize> + use<> {
        (0..self.machine.timers.len()).filter(move |timer| running >> timer & 1 == 1)
    }

    fn every_expiry_is_handled(&mut self, edges: &[Vec<Edge>], running: &[Option<Running>]) {
        for (state, running) in running.iter().enumerate() {
            for expiry in self.timers(running.unwrap_or(0)).map(Trigger::Expiry) {
                if edges[state].iter().all(|edge| edge.trigger != expiry) {
                    let (timer, name) = (self.trigger(expiry), self.state(state));
                    let message =
                        format!("`{timer}` can expire in `{name}`, which has no row for it");
                    let help = format!("add `on {timer}`, or stop the timer on the way here");
                    let fault = UNHANDLED_EXPIRY.error(self.machine.states[state].span, message);
                    self.diagnostics.push(fault.help(help));
                }
            }
        }
    }

    fn no_timer_is_left(&mut self, edges: &[Vec<Edge>], running: &[Option<Running>]) {
        let mut reported: Running = 0;
        for (_, edge, _, left) in self.moves(edges, running).into_iter().filter(|it| it.2 == IDLE) {
            let new = left & !reported;
            reported |= left;
            for timer in self.timers(new) {
                let (timer, idle) = (self.trigger(Trigger::Expiry(timer)), self.state(IDLE));
                let message = format!("this row can leave `{timer}` running in `{idle}`");
                let help = format!("add `stop {timer}` here, or to an `exit`");
                let fault = TIMER_LEFT_RUNNING.error(self.machine.rows[edge.row].span, message);
                self.diagnostics.push(fault.help(help));
            }
        }
    }
}

/// Tries the `rows` from `first` on, for every case that agrees with what is `known`. Marks those
/// that some case chooses, and gives a case that chooses none. It stops when no `effort` is left.
fn decide(
    rows: &[&Row],
    first: usize,
    known: &mut Vec<Condition>,
    chosen: &mut [bool],
    effort: &mut usize,
) -> Option<Vec<Condition>> {
    let denied = |it: &Condition| known.contains(&Condition { holds: !it.holds, ..*it });
    let next = (first..rows.len()).find(|&at| {
        *effort = effort.saturating_sub(1 + rows[at].conditions.len());
        !rows[at].conditions.iter().any(denied)
    });
    let Some(at) = next.filter(|_| *effort > 0) else {
        return Some(known.clone());
    };
    let Some(open) = rows[at].conditions.iter().find(|it| !known.contains(it)) else {
        chosen[at] = true;
        return None;
    };
    let [yes, no] = [true, false].map(|holds| {
        known.push(Condition { holds, ..*open });
        let case = decide(rows, at, known, chosen, effort);
        known.pop();
        case
    });
    yes.or(no)
}
