//! A machine's state diagram. It shows where the machine can go; the table has the detail.
//!
//! Three things keep it legible. All rows between two states are one arrow. An arrow back to the
//! first state ends in a box of its own, as in SDL. What a group of states shares is drawn apart.

use askama::Template;
use ringback_model::behaviour::Model;
use ringback_model::behaviour::machine::{IDLE, Machine, Owner};

use super::content::Link;
use super::graph::{Arrow, Graph, Node};
use super::machines::heading;

/// Past this nobody could read the diagram, and laying it out takes long.
const MAX_ARROWS: usize = 80;

const MAX_TRIGGERS: usize = 3;
const MAX_CHARACTERS: usize = 20;

#[derive(Template)]
#[template(path = "states.html")]
pub(super) struct StateDiagram {
    states: Graph,
    groups: Vec<Graph>,
}

/// All the rows that lead from one state or group to another state.
struct Move<'m> {
    from: Owner,
    to: usize,
    triggers: Vec<&'m str>,
}

impl StateDiagram {
    /// `None` if the machine is too large.
    pub(super) fn new(model: &Model, machine: &Machine, link: &Link) -> Option<Self> {
        let moves = Some(moves(model, machine)).filter(|it| it.len() <= MAX_ARROWS)?;
        let is_own = |it: &Move| matches!(it.from, Owner::State(_));
        // A state that only groups lead to would have no way in.
        let is_needed =
            |it: &Move| it.to != IDLE && !moves.iter().any(|own| is_own(own) && own.to == it.to);
        let (main, shared): (Vec<_>, Vec<_>) =
            moves.iter().partition(|it| is_own(it) || is_needed(it));
        let drawer = Drawer { machine, link };
        let groups =
            shared.chunk_by(|a, b| a.from == b.from).map(|moves| drawer.graph(moves, |_| true));
        Some(Self {
            states: drawer.graph(&main, |to| to == IDLE)?,
            groups: groups.collect::<Option<_>>()?,
        })
    }
}

fn moves<'m>(model: &'m Model, machine: &'m Machine) -> Vec<Move<'m>> {
    let mut moves = Vec::<Move>::new();
    for row in &machine.rows {
        let Some(to) = row.target.filter(|to| row.owner != Owner::State(*to)) else { continue };
        let at =
            moves.iter().position(|it| (it.from, it.to) == (row.owner, to)).unwrap_or_else(|| {
                moves.push(Move { from: row.owner, to, triggers: Vec::new() });
                moves.len() - 1
            });
        for trigger in row.triggers.iter().map(|it| machine.spell_trigger(model, *it)) {
            if !moves[at].triggers.contains(&trigger) {
                moves[at].triggers.push(trigger);
            }
        }
    }
    moves
}

struct Drawer<'d> {
    machine: &'d Machine,
    link: &'d Link,
}

impl Drawer<'_> {
    /// A state that `is_repeated` gets another box for each arrow that leads to it.
    fn graph(&self, moves: &[&Move], is_repeated: impl Fn(usize) -> bool) -> Option<Graph> {
        let (mut graph, mut drawn) = (Graph::default(), Vec::new());
        for Move { from, to, triggers } in moves {
            let ends = [(*from, false), (Owner::State(*to), is_repeated(*to))].map(|node| {
                drawn.iter().position(|it| *it == node).filter(|_| !node.1).unwrap_or_else(|| {
                    drawn.push(node);
                    drawn.len() - 1
                })
            });
            graph.arrows.push(Arrow::new(ends, label(triggers), triggers.join(", ")));
        }
        graph.nodes =
            drawn.into_iter().map(|(owner, is_repeat)| self.node(owner, is_repeat)).collect();
        graph.laid_out()
    }

    fn node(&self, owner: Owner, is_repeat: bool) -> Node {
        let (class, members) = match owner {
            Owner::State(_) if is_repeat => ("repeat", &[][..]),
            Owner::State(IDLE) => ("first", &[][..]),
            Owner::State(_) => ("state", &[][..]),
            Owner::Group(at) => ("group", &self.machine.groups[at].states[..]),
            Owner::Machine => ("group", &[][..]),
        };
        let mut lines = Vec::<String>::new();
        for member in members.iter().map(|&it| self.machine.names.states.spelling(it)) {
            match lines.last_mut() {
                Some(line) if line.len() + member.len() < MAX_CHARACTERS => {
                    line.extend([", ", member])
                }
                _ => lines.push(member.to_owned()),
            }
        }
        Node::new(heading(self.link, self.machine, owner), class, lines)
    }
}

fn label(triggers: &[&str]) -> Vec<String> {
    let shown = if triggers.len() > MAX_TRIGGERS { MAX_TRIGGERS - 1 } else { triggers.len() };
    let more = (triggers.len() > shown).then(|| format!("and {} more", triggers.len() - shown));
    // A long signal has its contents on a line of their own.
    let lines = |trigger: &&str| match trigger.find('(').filter(|_| trigger.len() > MAX_CHARACTERS)
    {
        Some(at) => vec![trigger[..at].to_owned(), trigger[at..].to_owned()],
        None => vec![(*trigger).to_owned()],
    };
    triggers[..shown].iter().flat_map(lines).chain(more).collect()
}
