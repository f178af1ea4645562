//! What happened in one run.

use std::fmt;
use std::time::Duration;

use ringback_runtime::machine::Record;

use crate::link::{Frame, Link};
use crate::output::{Diagram, pcap};
use crate::{Error, Event, EventKind};

/// Everything that happened in a scenario, and whether that is what it expects.
#[must_use = "only its `outcome` says whether the expectations were met"]
pub struct Run {
    pub(crate) about: String,
    pub(crate) names: Vec<String>,
    /// The nodes from left to right.
    pub(crate) columns: Vec<usize>,
    pub(crate) links: Vec<Link>,
    pub(crate) entries: Vec<Entry>,
    pub(crate) error: Option<Error>,
}

#[derive(Debug)]
pub(crate) struct Entry {
    pub(crate) at: Duration,
    pub(crate) node: usize,
    pub(crate) what: What,
}

#[derive(Debug)]
pub(crate) enum What {
    Frame {
        frame: Frame,
        /// Its octets before it was corrupted.
        original: Option<Vec<u8>>,
        label: String,
        is_lost: bool,
    },
    Arrival(Frame),
    /// A line of the script.
    Deed(String),
    Note(String),
    Transition(Record),
}

impl Run {
    /// Fails if an expectation was not met, or if a node still holds a request, reference,
    /// dialogue, reservation or timer.
    pub fn outcome(&self) -> Result<(), Error> {
        self.error.clone().map_or(Ok(()), Err)
    }

    /// The ladder diagram, as text.
    pub fn ladder(&self) -> String {
        Diagram::of(self, false).text()
    }

    /// The ladder diagram, with each transition of each state table among its lines.
    pub fn traced_ladder(&self) -> String {
        Diagram::of(self, true).text()
    }

    /// The ladder diagram, as an SVG document.
    pub fn svg(&self) -> String {
        Diagram::of(self, false).svg()
    }

    /// Every frame as it was sent, as a pcapng file with one interface for each link.
    pub fn pcapng(&self) -> Vec<u8> {
        pcap::write(self)
    }

    /// All that happened, in order.
    pub fn events(&self) -> impl Iterator<Item = Event<'_>> {
        let link = |frame: &Frame| self.links[frame.link.0].name.as_str();
        self.entries.iter().map(move |entry| {
            let kind = match &entry.what {
                What::Frame { frame, original, .. } => EventKind::Sent {
                    link: link(frame),
                    octets: original.as_ref().unwrap_or(&frame.octets),
                    is_corrupted: original.is_some(),
                },
                What::Arrival(frame) => {
                    EventKind::Received { link: link(frame), octets: &frame.octets }
                }
                What::Deed(text) => EventKind::Deed(text),
                What::Note(text) => EventKind::Note(text),
                What::Transition(record) => EventKind::Transition(*record),
            };
            Event { at: entry.at, node: &self.names[entry.node], kind }
        })
    }

    /// Each row that a table took and each trigger that one refused: those of [`events`](Self::events).
    pub fn transitions(&self) -> impl Iterator<Item = Record> {
        self.events().filter_map(|event| match event.kind {
            EventKind::Transition(record) => Some(record),
            _ => None,
        })
    }

    /// The lines that expectations are matched with. A broadcast has one for each receiver.
    pub(crate) fn lines(&self, entry: &Entry) -> Vec<String> {
        let name = &self.names[entry.node];
        match &entry.what {
            What::Frame { frame, label, .. } => (self.links[frame.link.0].receivers(frame).iter())
                .map(|&to| format!("{name} -> {} {label}", self.names[to]))
                .collect(),
            What::Note(text) => vec![format!("{name}: {text}")],
            What::Arrival(_) | What::Deed(_) | What::Transition(_) => Vec::new(),
        }
    }
}

impl fmt::Debug for Run {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (f.debug_struct("Run"))
            .field("about", &self.about)
            .field("events", &self.entries.len())
            .field("outcome", &self.outcome())
            .finish_non_exhaustive()
    }
}
