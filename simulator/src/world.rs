//! The virtual clock, and the traffic between the nodes.

use std::collections::{BTreeMap, BTreeSet};
use std::time::{Duration, Instant};

use crate::fault::{Disturbance, Mishap, Noise, Trap};
use crate::link::{Frame, LinkId};
use crate::network::Network;
use crate::node::{Io, Node, Output};
use crate::run::{Entry, Run, What};

/// A run that gets this far is going round in circles.
const MAX_ENTRIES: usize = 200_000;

pub(crate) enum Happening {
    Deed {
        node: usize,
        ticket: usize,
        text: String,
    },
    /// The node says what it holds.
    Audit(usize),
    /// The node restarts from its saved state.
    RestartSaved(usize),
    Disturbance(Disturbance),
    Arrival(Frame),
}

pub(crate) struct World {
    pub(crate) network: Network,
    noise: Option<Noise>,
    /// The chance that a node restarts from its saved state after an input.
    pub(crate) saved_restarts: f64,
    random: fastrand::Rng,
    /// By time, and then in the order they were scheduled.
    agenda: BTreeMap<(Duration, usize), Happening>,
    scheduled: usize,
    traps: Vec<Trap>,
    down: BTreeSet<LinkId>,
    /// The services take an `Instant`. Only distances from this one matter.
    epoch: Instant,
    now: Duration,
    entries: Vec<Entry>,
}

impl World {
    pub(crate) fn new(network: Network, noise: Option<Noise>) -> Self {
        Self {
            network,
            noise,
            saved_restarts: 0.0,
            random: fastrand::Rng::with_seed(0),
            agenda: BTreeMap::new(),
            scheduled: 0,
            traps: Vec::new(),
            down: BTreeSet::new(),
            epoch: Instant::now(),
            now: Duration::ZERO,
            entries: Vec::new(),
        }
    }

    pub(crate) fn schedule(&mut self, at: Duration, happening: Happening) {
        self.scheduled += 1;
        self.agenda.insert((at, self.scheduled), happening);
    }

    /// Gives the run, and what is amiss at its end.
    pub(crate) fn run(mut self, until: Duration) -> (Run, Vec<String>) {
        while self.entries.len() < MAX_ENTRIES && self.advance(until) {}
        let left = self.network.nodes.iter().zip(&self.network.names).filter_map(|(node, name)| {
            Some(format!(
                "when the run ends at {until:?}, {name} still holds {}",
                node.leftovers()?
            ))
        });
        let troubles = match self.entries.len() {
            ..MAX_ENTRIES => left.collect(),
            _ => vec![format!("the run was stopped at the limit of {MAX_ENTRIES} events")],
        };
        let columns = self.network.columns();
        let Network { names, links, .. } = self.network;
        let entries = self.entries;
        (Run { about: String::new(), names, columns, links, entries, error: None }, troubles)
    }

    /// Does the next thing, if that is due by `until`. A timer goes before a frame at its time.
    fn advance(&mut self, until: Duration) -> bool {
        let deadlines = self.network.nodes.iter().enumerate();
        let timer =
            deadlines.filter_map(|(at, node)| Some((node.deadline()? - self.epoch, at))).min();
        let next = self.agenda.first_key_value().map(|((at, _), _)| *at).filter(|at| *at <= until);
        if let Some((at, node)) = timer.filter(|it| it.0 <= next.unwrap_or(until)) {
            self.now = at;
            self.drive(node, |node, io| node.wake(io));
        } else if let Some(((at, _), happening)) = next.and_then(|_| self.agenda.pop_first()) {
            self.now = at;
            self.happen(happening);
        } else {
            return false;
        }
        true
    }

    fn happen(&mut self, happening: Happening) {
        match happening {
            Happening::Deed { node, ticket, text } => {
                self.log(node, What::Deed(text));
                self.drive(node, |node, io| node.act(ticket, io));
            }
            Happening::Audit(node) => {
                let held = self.network.nodes[node].leftovers();
                self.log(
                    node,
                    What::Note(format!("holds {}", held.as_deref().unwrap_or("nothing"))),
                );
            }
            Happening::RestartSaved(node) => {
                self.log(node, What::Deed("restart saved".to_owned()));
                self.restart_saved(node);
            }
            Happening::Arrival(frame) if self.down.contains(&frame.link) => {}
            Happening::Arrival(frame) => {
                for node in self.network.links[frame.link.0].receivers(&frame) {
                    self.log(node, What::Arrival(frame.clone()));
                    self.drive(node, |node, io| node.receive(&frame, io));
                }
            }
            Happening::Disturbance(Disturbance::Trap(trap)) => self.traps.push(trap),
            Happening::Disturbance(Disturbance::Inject(frame)) => self.transmit(frame),
            Happening::Disturbance(Disturbance::Cut(link)) => _ = self.down.insert(link),
            Happening::Disturbance(Disturbance::Restore(link)) => _ = self.down.remove(&link),
            Happening::Disturbance(Disturbance::Fail(link)) => {
                self.down.insert(link);
                for node in self.network.links[link.0].ends.clone() {
                    self.log(node, What::Note("link failed".to_owned()));
                    self.drive(node, |node, io| node.link_failed(link, io));
                }
            }
        }
    }

    fn drive(&mut self, node: usize, input: impl FnOnce(&mut dyn Node, &mut Io)) {
        let mut io = Io { now: self.epoch + self.now, outputs: Vec::new() };
        input(self.network.nodes[node].as_mut(), &mut io);
        for output in io.outputs {
            match output {
                Output::Frame(frame) => self.transmit(frame),
                Output::Note(text) => self.log(node, What::Note(text)),
                Output::Transition(record) => self.log(node, What::Transition(record)),
            }
        }
        if self.random.f64() < self.saved_restarts {
            self.restart_saved(node);
        }
    }

    fn restart_saved(&mut self, node: usize) {
        if let Err(error) = self.network.nodes[node].restart_saved(self.epoch + self.now) {
            self.log(node, What::Note(format!("cannot restart, as {error}")));
        }
    }

    fn transmit(&mut self, mut frame: Frame) {
        let link = &self.network.links[frame.link.0];
        let (sender, arrival) = (link.ends[frame.from.0], self.now + link.latency);
        let describe = link.kind.describe;
        let mut label = describe(&frame.octets);
        let (mut delays, mut original) = (vec![Duration::ZERO], None);
        if let Some(mishap) = self.mishap(&frame, &label) {
            let sent = frame.octets.clone();
            mishap.damage(&mut frame.octets);
            original = (sent != frame.octets).then_some(sent);
            let remark;
            (delays, remark) = mishap.outcome();
            label = format!("{} ({remark})", describe(&frame.octets));
        }
        for &delay in &delays {
            self.schedule(arrival + delay, Happening::Arrival(frame.clone()));
        }
        self.log(sender, What::Frame { frame, original, label, is_lost: delays.is_empty() });
    }

    fn mishap(&mut self, frame: &Frame, label: &str) -> Option<Mishap> {
        if self.down.contains(&frame.link) {
            return Some(Mishap::Loss);
        }
        match self.traps.iter().position(|trap| trap.catches(frame, label)) {
            Some(at) => Some(self.traps.remove(at).mishap),
            None => self.noise.as_mut()?.strike(self.now, frame),
        }
    }

    fn log(&mut self, node: usize, what: What) {
        self.entries.push(Entry { at: self.now, node, what });
    }
}
