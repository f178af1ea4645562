//! `machine NAME { state … }`

use super::super::{Path, notes, path};
use super::{Node, Rule, Signal, each, name, names, signal, signals};
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::syntax::{Name, Notes};

#[derive(Debug)]
pub struct Machine {
    pub name: Name,
    pub vocabulary: Option<Path>,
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
    pub triggers: Vec<Signal>,
    pub conditions: Vec<Condition>,
    pub target: Option<Name>,
    pub steps: Vec<Step>,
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

/// Documents a name that the rows use.
#[derive(Debug)]
pub struct Declaration {
    pub kind: Declared,
    pub name: Name,
    pub notes: Notes,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Declared {
    Event,
    Guard,
    Action,
    Message,
}

pub(super) fn parse(node: &Node) -> Result<Machine, Diagnostic> {
    Ok(Machine {
        name: name(node),
        vocabulary: node.find(Rule::path).as_ref().map(path),
        declarations: each(node, Rule::declaration, declaration)?,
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
        triggers: signals(&node.get(Rule::signals)),
        conditions: conditions(node),
        target: node.find(Rule::name).map(|it| it.name()),
        steps: steps(node),
    })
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

fn declaration(node: &Node) -> Result<Declaration, Diagnostic> {
    let spelled = || signal(&node.get(Rule::signal)).name();
    let (kind, name) = if node.has(Rule::kw_event) {
        (Declared::Event, spelled())
    } else if node.has(Rule::kw_signal) {
        (Declared::Message, spelled())
    } else if node.has(Rule::kw_guard) {
        (Declared::Guard, name(node))
    } else {
        (Declared::Action, name(node))
    };
    Ok(Declaration { kind, name, notes: notes(node)? })
}
