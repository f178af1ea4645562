//! Where every layer puts what it finds.

use std::collections::{BTreeMap, VecDeque};
use std::fmt::Display;
use std::sync::Arc;

use ringback_interpreter::Type;

use crate::capture::links;
use crate::messages::Messages;
use crate::messages::formats::Format;
use crate::views::NodeNames;
use crate::{Formats, Place, Protocol, Record};

/// Shorter hex fits another protocol by chance too often.
const MIN_TELLING_LENGTH: usize = 6;

/// What octets are that do not say so themselves.
pub(crate) enum Told<'s> {
    Protocol(Protocol),
    Type(Type<'s>),
}

pub(crate) struct Decoder<'s> {
    pub(crate) told: Option<Told<'s>>,
    pub(crate) messages: Messages<'s>,
    /// Those of the frame or line at hand.
    pub(crate) records: VecDeque<Record<'s>>,
    pub(crate) names: Option<Arc<NodeNames>>,
    /// Fragments of IP packets and SCTP messages that have not become part of a whole one.
    pub(crate) unused_fragments: usize,
    skipped: BTreeMap<&'static str, u64>,
    skipped_links: BTreeMap<u16, u64>,
    has_records: bool,
}

impl<'s> Decoder<'s> {
    pub(crate) fn new(formats: &'s Formats<'s>) -> Self {
        Self {
            told: None,
            messages: Messages::new(formats),
            records: VecDeque::new(),
            names: None,
            unused_fragments: 0,
            skipped: BTreeMap::new(),
            skipped_links: BTreeMap::new(),
            has_records: false,
        }
    }

    pub(crate) fn push(&mut self, record: Record<'s>, place: Place) {
        self.has_records = true;
        self.records.push_back(Record { place, names: self.names.clone(), ..record });
    }

    pub(crate) fn message(&mut self, format: Format, octets: &[u8], place: Place) {
        let record = self.messages.record(format, octets, &place);
        self.push(record, place);
    }

    /// For octets that could not be offered to a codec.
    pub(crate) fn fault(&mut self, place: Place, fault: impl Display) {
        self.push(Record::faulty(fault), place);
    }

    pub(crate) fn skip(&mut self, what: &'static str) {
        *self.skipped.entry(what).or_default() += 1;
    }

    pub(crate) fn skip_link(&mut self, link_type: u16) {
        *self.skipped_links.entry(link_type).or_default() += 1;
    }

    pub(crate) fn has_only_unknown_links(&self) -> bool {
        !self.has_records && !self.skipped_links.is_empty()
    }

    pub(crate) fn notes(&self) -> Vec<String> {
        let links = (self.skipped_links.iter())
            .map(|(link, count)| format!("skipped frames of link type {link}: {count}"));
        let others = self.skipped.iter().map(|(what, count)| format!("skipped {what}: {count}"));
        let unused = [("fragments", self.unused_fragments), ("segments", self.messages.unused())];
        let unused = (unused.into_iter().filter(|(_, count)| *count > 0))
            .map(|(what, count)| format!("{what} of no complete message: {count}"));
        links.chain(others).chain(unused).collect()
    }

    /// Reads hex, or a frame of a private link type.
    pub(crate) fn as_told(&mut self, octets: &[u8], place: Place) {
        match &self.told {
            Some(Told::Type(ty)) => self.push(Messages::of_type(ty, octets), place),
            Some(Told::Protocol(protocol)) => self.as_protocol(*protocol, octets, place),
            None => self.skip("messages of no known protocol"),
        }
    }

    /// Where the octets do not fit `protocol` but fit another, only that is said.
    fn as_protocol(&mut self, protocol: Protocol, octets: &[u8], place: Place) {
        let earlier = self.records.len();
        links::protocol(protocol, octets, place, self);
        let read = self.records.get(earlier);
        if read.is_some_and(Record::is_sound) || octets.len() < MIN_TELLING_LENGTH {
            return;
        }
        let fault = read.and_then(|record| record.fault.clone());
        let others = Protocol::ALL.iter().filter(|other| **other != protocol);
        let fitting: Vec<_> =
            others.filter(|other| self.fits(**other, octets)).map(|other| other.name()).collect();
        if !fitting.is_empty() {
            let fault =
                fault.unwrap_or_else(|| format!("this does not read as {}", protocol.name()));
            self.records.truncate(earlier);
            self.fault(place, format_args!("{fault}; it reads with --as {}", fitting.join(" or ")));
        }
    }

    /// DPNSS takes nearly any text, so it proves nothing.
    fn fits(&self, protocol: Protocol, octets: &[u8]) -> bool {
        let mut trial = Self::new(self.messages.formats);
        trial.messages.is_trial = true;
        links::protocol(protocol, octets, Place::default(), &mut trial);
        protocol != Protocol::Dpnss && trial.records.front().is_some_and(Record::is_sound)
    }
}
