//! `machine NAME { state … }`

use super::super::{Path, notes, path};
use super::{Node, Rule, Signal, each, name, names, signal};
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::syntax::{Name, Notes};

#[derive(Debug)]
pub struct Machine {
    pub name: Name,
    /// Its vocabulary or its leg, and its signals.
    pub speaks: Vec<Path>,
    /// It says so. A machine that names a leg or signals is strict anyway.
    pub is_strict: bool,
    /// `events Vocabulary`
    pub shared_events: Vec<Path>,
    /// `routed A | B`
    pub routed: Vec<Trigger>,
    pub declarations: Vec<Declaration>,
    pub timers: Vec<TimerChoice>,
    pub states: Vec<Region>,
    pub groups: Vec<Region>,
    /// The rows that apply in every state.
    pub rows: Vec<Row>,
}

/// A state, or a group of them.
#[derive(Debug)]
pub struct Region {
    pub name: Name,
    pub notes: Notes,
    /// Empty for a state.
    pub members: Vec<Name>,
    pub entry: Vec<Step>,
    pub exit: Vec<Step>,
    pub rows: Vec<Row>,
}

#[derive(Debug)]
pub struct Row {
    pub notes: Notes,
    pub span: Span,
    pub triggers: Vec<Trigger>,
    pub conditions: Vec<Condition>,
    pub target: Option<Name>,
    pub steps: Vec<Step>,
}

#[derive(Debug)]
pub enum Trigger {
    Named(Signal),
    /// `received word`: each signal that the machine's leg has for the word.
    Received(Name),
}

#[derive(Debug)]
pub struct Condition {
    pub guard: Name,
    pub holds: bool,
}

#[derive(Debug)]
pub enum Step {
    Start(Name),
    Stop(Name),
    Tell(Name),
    Send(Signal),
    Do(Name),
}

/// `timer NAME = A if guard else B`
#[derive(Debug)]
pub struct TimerChoice {
    pub name: Name,
    pub notes: Notes,
    pub cases: Vec<(Vec<Condition>, Path)>,
    pub otherwise: Path,
}

/// Documents a name that the rows use. A strict machine has no names but these and its signals.
#[derive(Debug)]
pub struct Declaration {
    pub kind: Declared,
    pub name: Name,
    /// The open parts that a guard or action is given.
    pub parameters: Vec<Name>,
    pub notes: Notes,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Declared {
    Event,
    Guard,
    Action,
    Message,
}

pub(super) fn parse(node: &Node) -> Result<Machine, Diagnostic> {
    Ok(Machine {
        name: name(node),
        speaks: node.all(Rule::path).map(|spoken| path(&spoken)).collect(),
        is_strict: node.has(Rule::kw_strict),
        shared_events: each(node, Rule::shared_events, |line| Ok(path(&line.get(Rule::path))))?,
        routed: node.all(Rule::routed_signals).flat_map(|line| triggers(&line)).collect(),
        declarations: each(node, Rule::declaration, declarations)?.into_iter().flatten().collect(),
        timers: each(node, Rule::timer_choice, timer_choice)?,
        states: each(node, Rule::state, region)?,
        groups: each(node, Rule::state_group, region)?,
        rows: each(node, Rule::transition, row)?,
    })
}

fn region(node: &Node) -> Result<Region, Diagnostic> {
    let steps_of = |rule| node.all(rule).flat_map(|it| steps(&it)).collect();
    Ok(Region {
        name: name(node),
        notes: notes(node)?,
        members: node.find(Rule::group_states).as_ref().map(names).unwrap_or_default(),
        entry: steps_of(Rule::entry_steps),
        exit: steps_of(Rule::exit_steps),
        rows: each(node, Rule::transition, row)?,
    })
}

fn row(node: &Node) -> Result<Row, Diagnostic> {
    Ok(Row {
        notes: notes(node)?,
        span: node.get(Rule::kw_on).span().to(node.span()),
        triggers: triggers(node),
        conditions: conditions(node),
        target: node.find(Rule::name).map(|it| it.name()),
        steps: steps(node),
    })
}

fn triggers(node: &Node) -> Vec<Trigger> {
    let trigger = |trigger: Node| match trigger.find(Rule::signal) {
        Some(named) => Trigger::Named(signal(&named)),
        None => Trigger::Received(name(&trigger)),
    };
    node.all(Rule::trigger).map(trigger).collect()
}

fn conditions(node: &Node) -> Vec<Condition> {
    let guards = node.all(Rule::guards).flat_map(|it| it.all(Rule::guard));
    guards.map(|it| Condition { guard: name(&it), holds: !it.has(Rule::kw_not) }).collect()
}

fn steps(node: &Node) -> Vec<Step> {
    let step = |step: Node| match step.first().rule() {
        Rule::kw_start => Step::Start(name(&step)),
        Rule::kw_stop => Step::Stop(name(&step)),
        Rule::kw_tell => Step::Tell(name(&step)),
        Rule::kw_send => Step::Send(signal(&step.get(Rule::signal))),
        _ => Step::Do(name(&step)),
    };
    node.all(Rule::step).map(step).collect()
}

fn timer_choice(node: &Node) -> Result<TimerChoice, Diagnostic> {
    let timer = |node: &Node| path(&node.get(Rule::path));
    Ok(TimerChoice {
        name: name(node),
        notes: notes(node)?,
        cases: node.all(Rule::timer_case).map(|it| (conditions(&it), timer(&it))).collect(),
        otherwise: timer(node),
    })
}

fn declarations(node: &Node) -> Result<Vec<Declaration>, Diagnostic> {
    let kind = if node.has(Rule::kw_event) {
        Declared::Event
    } else if node.has(Rule::kw_signal) {
        Declared::Message
    } else if node.has(Rule::kw_guard) {
        Declared::Guard
    } else {
        Declared::Action
    };
    let signals = node.all(Rule::signal).map(|named| (signal(&named).name(), Vec::new()));
    let methods = node.all(Rule::method).map(|method| (name(&method), names(&method).split_off(1)));
    let notes = notes(node)?;
    let declaration =
        |(name, parameters)| Declaration { kind, name, parameters, notes: notes.clone() };
    Ok(signals.chain(methods).map(declaration).collect())
}
