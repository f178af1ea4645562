//! Every state that two joined machines can reach with one request.

use std::collections::{BTreeSet, HashMap};

use super::chart::{Cause, Chart, Effect, IDLE, Move, Name};

/// A search that gets this far has a mistake in its wires.
const MAX_STATES: usize = 200_000;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Join {
    /// In one exchange: each word is heard before anything else happens.
    Words,
    /// By a link that keeps the order of messages.
    Link,
    /// By calls of their own, so that messages overtake each other.
    Calls,
}

pub(super) struct Pair {
    /// The first starts the request.
    pub(super) charts: [Chart; 2],
    pub(super) join: Join,
    /// How many messages may be on their way at once, in both directions together.
    pub(super) in_flight: usize,
    /// For each machine, how its messages start and which event each is at the other.
    pub(super) wires: [&'static [(Name, Name)]; 2],
    /// Events that come only if the link is faulty.
    pub(super) faults: &'static [Name],
    /// Events that a timer outside the pair brings, if nothing else happens.
    pub(super) supervised: &'static [Name],
    /// Where the two hold a request suspended. With nothing on its way, both do or neither does.
    pub(super) suspended: Option<[Name; 2]>,
}

#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Side {
    state: usize,
    /// In the order they were started.
    timers: Vec<u8>,
    /// On their way to it.
    inbox: Vec<Name>,
}

type State = [Side; 2];

#[derive(Default)]
pub(super) struct Findings {
    pub(super) states: usize,
    /// Each message that can come to a busy machine in a state that has no row for it.
    pub(super) crossings: BTreeSet<String>,
    /// The states that break a promise.
    pub(super) failures: BTreeSet<String>,
}

struct Search<'s> {
    pair: &'s Pair,
    is_faulty: bool,
    crossings: BTreeSet<String>,
}

/// With `is_faulty`, any message may be lost as well.
pub(super) fn explore(pair: &Pair, is_faulty: bool) -> Findings {
    let mut search = Search { pair, is_faulty, crossings: BTreeSet::new() };
    let (mut states, mut places) = (Vec::new(), HashMap::new());
    // For each state, those that lead to it without the help of a user or a fault.
    let mut sources = Vec::<Vec<usize>>::new();
    let mut found: Vec<_> = search.openings().into_iter().map(|it| (it, false)).collect();
    for from in [None].into_iter().chain((0..).map(Some)) {
        if let Some(from) = from {
            let Some(state) = states.get(from) else { break };
            assert!(from < MAX_STATES, "the search does not end");
            found = search.successors(state);
        }
        for (state, is_certain) in found.drain(..) {
            let place = *places.entry(state).or_insert_with_key(|state: &State| {
                states.push(state.clone());
                sources.push(Vec::new());
                states.len() - 1
            });
            sources[place].extend(from.filter(|_| is_certain));
        }
    }

    let mut ends = vec![false; states.len()];
    let mut pending: Vec<_> = places.get(&State::default()).copied().into_iter().collect();
    while let Some(place) = pending.pop() {
        ends[place] = true;
        pending.append(&mut sources[place]);
    }
    let judged = states.iter().zip(ends).filter_map(|(state, ends)| search.judge(state, ends));
    let failures = judged.collect();
    Findings { states: states.len(), crossings: search.crossings, failures }
}

impl Search<'_> {
    fn judge(&self, state: &State, ends: bool) -> Option<String> {
        let names = [0, 1].map(|side| self.pair.charts[side].states[state[side].state]);
        let is_settled = state.iter().all(|it| it.inbox.is_empty());
        let disagree = |[a, b]: [Name; 2]| (names[0] == a) != (names[1] == b);
        let both_hold = state.iter().all(|it| it.state != IDLE) && names[0] != "Completed";
        if is_settled && !ends {
            Some(format!("{names:?} never ends"))
        } else if is_settled && both_hold && !self.is_faulty {
            self.pair.suspended.is_some_and(disagree).then(|| format!("{names:?} disagree"))
        } else {
            None
        }
    }

    fn openings(&self) -> Vec<State> {
        let moves = self.pair.charts[0].moves[IDLE].iter().filter(|it| self.is_local(0, it.cause));
        moves.map(|it| self.take(State::default(), 0, it)).collect()
    }

    /// Whether the cause comes from a user, or from another machine than the pair's.
    fn is_local(&self, side: usize, cause: Cause) -> bool {
        match cause {
            Cause::Expiry(_) => false,
            Cause::Word(_) => self.pair.join != Join::Words,
            Cause::Event(name) if self.pair.faults.contains(&name) => self.is_faulty,
            Cause::Event(name) => self.pair.wires[1 - side].iter().all(|it| it.1 != name),
        }
    }

    /// Each with whether it comes of itself.
    fn successors(&mut self, state: &State) -> Vec<(State, bool)> {
        let mut found = Vec::new();
        let is_speaking = state.iter().any(|it| !it.inbox.is_empty());
        for side in [0, 1] {
            self.deliver(state, side, &mut found);
            if state[side].state == IDLE || is_speaking && self.pair.join == Join::Words {
                continue;
            }

            for step in &self.pair.charts[side].moves[state[side].state] {
                let is_certain = match step.cause {
                    Cause::Expiry(timer) => self.may_expire(side, &state[side].timers, timer),
                    other => other.name().is_some_and(|it| self.pair.supervised.contains(&it)),
                };
                if is_certain || self.is_local(side, step.cause) {
                    found.push((self.take(state.clone(), side, step), is_certain));
                }
            }
        }
        found.retain(|([a, b], _)| a.inbox.len() + b.inbox.len() <= self.pair.in_flight);
        found
    }

    /// A timer cannot outrun a shorter one that its machine started no later.
    fn may_expire(&self, side: usize, running: &[u8], timer: u8) -> bool {
        let duration = |timer: u8| self.pair.charts[side].durations[usize::from(timer)];
        let at = running.iter().position(|it| *it == timer);
        at.is_some_and(|at| running[..at].iter().all(|it| duration(*it) >= duration(timer)))
    }

    fn deliver(&mut self, state: &State, side: usize, found: &mut Vec<(State, bool)>) {
        let (chart, own) = (&self.pair.charts[side], &state[side]);
        let choices = if self.pair.join == Join::Calls { usize::MAX } else { 1 };
        for (at, &message) in own.inbox.iter().enumerate().take(choices) {
            let mut rest = state.clone();
            rest[side].inbox.remove(at);
            let takes = |it: &&Move| it.cause.name() == Some(message);
            let steps: Vec<_> = chart.moves[own.state].iter().filter(takes).collect();
            if steps.is_empty() && own.state != IDLE {
                let name = chart.states[own.state];
                self.crossings.insert(format!("{} {name}: {message}", chart.name));
            }
            for step in &steps {
                found.push((self.take(rest.clone(), side, step), true));
            }
            if steps.is_empty() || self.is_faulty {
                found.push((rest, steps.is_empty()));
            }
        }
    }

    fn take(&self, mut state: State, side: usize, step: &Move) -> State {
        let (chart, mut started) = (&self.pair.charts[side], Vec::new());
        if let Cause::Expiry(timer) = step.cause {
            state[side].timers.retain(|it| *it != timer);
        }
        for &effect in &step.effects {
            match effect {
                Effect::Start(timer) | Effect::Stop(timer) => {
                    state[side].timers.retain(|it| *it != timer);
                    started.retain(|it| *it != timer);
                    started.extend(matches!(effect, Effect::Start(_)).then_some(timer));
                }
                Effect::Tell(word) if self.pair.join == Join::Words => {
                    state[1 - side].inbox.push(word)
                }
                Effect::Tell(_) => {}
                Effect::Send(message) => {
                    let wire = self.pair.wires[side].iter().find(|it| message.starts_with(it.0));
                    state[1 - side].inbox.extend(wire.map(|it| it.1));
                }
            }
        }
        started.sort_by_key(|it| chart.durations[usize::from(*it)]);
        state[side].timers.extend(started);
        state[side].state = step.target;
        if self.pair.join == Join::Calls {
            state[1 - side].inbox.sort_unstable();
        }
        state
    }
}
