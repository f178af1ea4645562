//! What every kind of node does, and what it is built from.

mod basic_call;
mod exchange;
mod isup;
pub(crate) mod iup;
mod q931;
pub(crate) mod qsig;
mod terminal;
mod timers;

use std::time::Instant;

use ringback_runtime::machine::Record;
use ringback_services::{Number, SaveError, Usage};

use crate::error::Fault;
use crate::link::{End, Frame, Link, LinkId};
use crate::scenario::table::{Table, Text};
use crate::scenario::words::{self, Words};

type Build = fn(&mut Site) -> Result<Box<dyn Node>, Fault>;

/// Each kind of node that a scenario may name.
pub(crate) const KINDS: &[(&str, Build)] =
    &[("terminal", terminal::build), ("exchange", exchange::build), ("iup", iup::build)];

/// A host of the services, with just enough basic call control.
pub(crate) trait Node {
    /// Reads what a line of the script has it do, and gives a ticket to [`act`](Self::act) on.
    fn plan(&mut self, words: &mut Words) -> Result<usize, Fault>;

    fn act(&mut self, ticket: usize, io: &mut Io);

    fn receive(&mut self, frame: &Frame, io: &mut Io);

    fn link_failed(&mut self, link: LinkId, io: &mut Io);

    fn deadline(&self) -> Option<Instant>;

    fn wake(&mut self, io: &mut Io);

    /// Saves its services, starts them anew and restores them. The host keeps its own calls.
    fn restart_saved(&mut self, now: Instant) -> Result<(), SaveError>;

    /// What its services still hold, in words.
    fn leftovers(&self) -> Option<String>;

    /// Every word that its notes can have, but for numbers and the texts of errors.
    fn note_words(&self) -> Vec<&str>;
}

/// A node's place in the scenario. Whoever knows a key of a table takes it from there.
pub(crate) struct Site<'s> {
    pub(crate) number: Option<Text>,
    pub(crate) table: &'s mut Table,
    pub(crate) links: Vec<(Attachment, Table)>,
}

/// One link, as a node sees it.
#[derive(Clone, Debug)]
pub(crate) struct Attachment {
    pub(crate) id: LinkId,
    pub(crate) link: Link,
    pub(crate) end: End,
    /// The names of the other ends.
    pub(crate) peers: Vec<String>,
    /// The numbers of the nodes that are best reached over it.
    pub(crate) numbers: Vec<String>,
}

/// The time, and what a node puts out in answer to one input.
pub(crate) struct Io {
    pub(crate) now: Instant,
    pub(crate) outputs: Vec<Output>,
}

pub(crate) enum Output {
    Frame(Frame),
    /// Something that its user would notice.
    Note(String),
    Transition(Record),
}

impl Io {
    /// Sends to the end with `tei`, which is 0 on a link without terminals.
    pub(crate) fn send(&mut self, over: &Attachment, tei: u8, octets: Vec<u8>) {
        let to = over.link.addressee(over.end, tei);
        self.outputs.push(Output::Frame(Frame { link: over.id, from: over.end, to, octets }));
    }

    pub(crate) fn note(&mut self, text: impl Into<String>) {
        self.outputs.push(Output::Note(text.into()));
    }

    pub(crate) fn observe(&mut self, records: impl Iterator<Item = Record>) {
        self.outputs.extend(records.map(Output::Transition));
    }
}

fn leftovers(usage: Usage) -> Option<String> {
    held(&[
        (usage.requests, "request"),
        (usage.references, "reference"),
        (usage.dialogues, "dialogue"),
        (usage.reservations, "reservation"),
        (usage.timers, "timer"),
    ])
}

/// The counts that are not 0, in words.
fn held(counts: &[(usize, &str)]) -> Option<String> {
    let words = |&(count, noun)| format!("{count} {noun}{}", if count == 1 { "" } else { "s" });
    let held: Vec<_> = counts.iter().filter(|it| it.0 > 0).map(words).collect();
    (!held.is_empty()).then(|| held.join(", "))
}

impl Site<'_> {
    fn number(&self) -> Result<Option<Number>, Fault> {
        self.number.as_ref().map(|it| words::parse(it, "number of 1 to 20 digits")).transpose()
    }
}
