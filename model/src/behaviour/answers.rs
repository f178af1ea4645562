//! What the compiler proves of a strict machine's invokes: each answer has one that it can be for,
//! and each that expects a result can get an answer.

use std::collections::{BTreeSet, HashMap};

use super::machine::{IDLE, Machine, Step, Trigger};
use super::signals::{Apdu, BAD_ANSWER, Signal, Types};
use super::strict::Strict;
use crate::ItemPath;
use crate::diagnostic::{Code, Diagnostics};

/// An invoke that expects a result can come in a state that has no row for it, or its row leads to
/// no answer. It is a warning.
const UNANSWERED_INVOKE: Code = Code("unanswered-invoke");

/// Operations that a machine is invoked with and can answer, one bit each.
type Operations = u64;

/// One way out of one state.
struct Edge {
    from: usize,
    to: usize,
    row: usize,
    /// The operations that its trigger may invoke.
    invoked: Operations,
    /// The results, errors and rejects that it sends.
    answers: BTreeSet<usize>,
}

struct Proof<'p> {
    machine: &'p Machine,
    strict: &'p Strict,
    operations: Vec<&'p ItemPath>,
    /// Those that report success.
    expecting: Operations,
    /// What each of the machine's events invokes.
    invoked: Vec<Operations>,
    /// What each of its messages can answer.
    answerable: Vec<Operations>,
    types: Types<'p>,
}

pub(super) fn check(
    machine: &Machine,
    strict: &Strict,
    types: Types,
    diagnostics: &mut Diagnostics,
) {
    let Some(proof) = Proof::new(machine, strict, types) else {
        let message = format!("a machine may answer at most {} operations", Operations::BITS);
        return diagnostics.push(Code::LIMIT.error(machine.states[IDLE].span, message));
    };
    let edges: Vec<_> = (0..machine.states.len()).flat_map(|state| proof.edges(state)).collect();
    let answers_are_sound = proof.every_answer_has_an_invoke(&edges, diagnostics);
    proof.every_invoke_has_a_row(&edges, diagnostics);
    // A wrong answer is one fault, and is not also reported as a missing one.
    if answers_are_sound {
        proof.every_row_leads_to_an_answer(&edges, diagnostics);
    }
}

impl<'p> Proof<'p> {
    fn new(machine: &'p Machine, strict: &'p Strict, types: Types<'p>) -> Option<Self> {
        let (mut operations, mut places, mut expecting) = (Vec::new(), HashMap::new(), 0);
        let mut invoked = vec![0; machine.names.events.iter().len()];
        for (event, signal) in &strict.triggers {
            for apdu in signal.apdus() {
                let Apdu::Invoke(operation) = apdu else { continue };
                let answers = types.remote(operation).and_then(|remote| remote.answers.as_ref());
                let Some(answers) =
                    answers.filter(|own| own.result.is_some() || !own.errors.is_empty())
                else {
                    continue;
                };
                let place = *places.entry(operation).or_insert_with(|| {
                    operations.push(operation);
                    operations.len() - 1
                });
                let bit = Operations::checked_shl(1, place.try_into().ok()?)?;
                invoked[*event] |= bit;
                expecting |= if answers.result.is_some() { bit } else { 0 };
            }
        }
        let answerable = |signal: &Signal| {
            let answered = signal.apdus().flat_map(Apdu::answers).filter_map(|own| places.get(own));
            answered.fold(0, |all, place| all | 1 << place)
        };
        let answerable =
            strict.messages.iter().map(|message| message.signal().map_or(0, answerable));
        let answerable = answerable.collect();
        Some(Self { machine, strict, operations, expecting, invoked, answerable, types })
    }

    fn apdu(&self, message: usize) -> Option<&Apdu> {
        self.strict.messages[message].signal()?.apdus().next()
    }

    fn edges(&self, from: usize) -> Vec<Edge> {
        let is_answer =
            |message: &usize| !matches!(self.apdu(*message), None | Some(Apdu::Invoke(_)));
        let sent = |step: &Step| if let Step::Send(message) = step { Some(*message) } else { None };
        let mut edges = Vec::new();
        for &row in &self.machine.states[from].rows {
            let answers: BTreeSet<_> =
                self.machine.steps(from, row).filter_map(sent).filter(is_answer).collect();
            let to = self.machine.rows[row].target.unwrap_or(from);
            for trigger in &self.machine.rows[row].triggers {
                let invoked =
                    if let Trigger::Event(event) = trigger { self.invoked[*event] } else { 0 };
                edges.push(Edge { from, to, row, invoked, answers: answers.clone() });
            }
        }
        edges
    }

    /// Whether `message` is for the invoke that is the trigger of `edge`, and not for an older one.
    fn answers_trigger(&self, edge: &Edge, message: usize) -> bool {
        let is_reject = matches!(self.apdu(message), Some(Apdu::Reject));
        edge.invoked != 0 && (is_reject || edge.invoked & !self.answerable[message] == 0)
    }

    /// What may be pending after `edge`.
    fn after(&self, edge: &Edge, mut older: Operations) -> Operations {
        let mut invoked = edge.invoked;
        for &message in &edge.answers {
            if self.answers_trigger(edge, message) {
                invoked = 0;
            } else {
                older &= !self.answerable[message];
            }
        }
        older | invoked
    }

    /// Repeats `pass` over all states until it changes none. Each change adds a bit, so it ends.
    fn fixed_point(&self, pass: impl Fn(&mut [Operations])) -> Vec<Operations> {
        let mut states = vec![0; self.machine.states.len()];
        loop {
            let before = states.clone();
            pass(&mut states);
            // The driver forgets what an instance in its first state has not answered.
            states[IDLE] = 0;
            if states == before {
                return states;
            }
        }
    }

    fn every_answer_has_an_invoke(&self, edges: &[Edge], diagnostics: &mut Diagnostics) -> bool {
        let mut are_sound = true;
        let pending = self.fixed_point(|pending| {
            for edge in edges.iter().filter(|edge| edge.to != IDLE) {
                pending[edge.to] |= self.after(edge, pending[edge.from]);
            }
        });
        for edge in edges {
            for &message in &edge.answers {
                let is_elsewhere = match self.apdu(message) {
                    Some(Apdu::Error { is_stated, .. }) => {
                        *is_stated && self.answerable[message] == 0
                    }
                    Some(Apdu::Reject) => true,
                    _ => false,
                };
                let is_pending = pending[edge.from] & self.answerable[message] != 0;
                if is_elsewhere || is_pending || self.answers_trigger(edge, message) {
                    continue;
                }
                let name = self.machine.names.messages.spelling(message);
                let candidates = edge.invoked & !self.answerable[message] | pending[edge.from];
                let state = self.machine.names.states.spelling(edge.from);
                let message = match self.spell(candidates).next() {
                    Some(operation) => format!("`{name}` is no answer that `{operation}` has"),
                    None => {
                        format!("in `{state}`, no invoke is pending that `{name}` could answer")
                    }
                };
                diagnostics.push(BAD_ANSWER.error(self.machine.rows[edge.row].span, message));
                are_sound = false;
            }
        }
        are_sound
    }

    fn every_invoke_has_a_row(&self, edges: &[Edge], diagnostics: &mut Diagnostics) {
        let routed = self.strict.routed.iter().fold(0, |all, &event| all | self.invoked[event]);
        let mut taken = vec![routed; self.machine.states.len()];
        for edge in edges {
            taken[edge.from] |= edge.invoked;
        }
        for (state, taken) in taken.into_iter().enumerate() {
            let (span, name) =
                (self.machine.states[state].span, self.machine.names.states.spelling(state));
            for operation in self.spell(self.expecting & !taken) {
                let message =
                    format!("`{operation}` expects an answer, and `{name}` has no row for it");
                let help =
                    "add a row that sends its result or an error; without one it is rejected";
                diagnostics.push(UNANSWERED_INVOKE.warning(span, message).help(help));
            }
        }
    }

    fn every_row_leads_to_an_answer(&self, edges: &[Edge], diagnostics: &mut Diagnostics) {
        let can_answer = self.fixed_point(|can_answer| {
            for edge in edges.iter().filter(|edge| edge.from != IDLE) {
                let late =
                    edge.answers.iter().filter(|&&message| !self.answers_trigger(edge, message));
                can_answer[edge.from] |=
                    late.fold(can_answer[edge.to], |all, &message| all | self.answerable[message]);
            }
        });
        for edge in edges {
            let row = &self.machine.rows[edge.row];
            let is_on_purpose = row.steps.is_empty() && row.target.is_none();
            let lost = self.after(edge, 0) & self.expecting & !can_answer[edge.to];
            for operation in self.spell(lost).filter(|_| !is_on_purpose) {
                let message =
                    format!("`{operation}` expects an answer, and this row leads to none");
                let help = "send its result or an error; a row that is just `{}` leaves it unanswered on purpose";
                diagnostics.push(UNANSWERED_INVOKE.warning(row.span, message).help(help));
            }
        }
    }

    fn spell(&self, operations: Operations) -> impl Iterator<Item = &str> {
        let chosen =
            self.operations.iter().enumerate().filter(move |(at, _)| operations >> at & 1 == 1);
        chosen.filter_map(|(_, path)| Some(self.types.remote(path)?.docs.spelling.as_str()))
    }
}
