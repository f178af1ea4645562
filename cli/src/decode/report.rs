//! One record for each message, and an account of what was skipped or faulty.

use std::collections::BTreeMap;
use std::fmt::{self, Display};
use std::io::{self, Write};

use ringback_protocols::iup::messages::Treatment;
use ringback_runtime::Error;
use serde::ser::{Serialize, SerializeMap, Serializer};

use super::fault::{self, FirstFault};
use super::messages::Whole;
use super::{Step, Stop, json, tree};

/// Where a message was found.
#[derive(Clone, Copy, Default)]
pub(super) struct Place {
    pub(super) line: Option<u64>,
    pub(super) frame: Option<u64>,
    /// In seconds since 1970.
    pub(super) time: Option<f64>,
    pub(super) interface: Option<u32>,
    pub(super) sender: Option<Sender>,
    pub(super) tei: Option<u8>,
}

#[derive(Clone, Copy)]
pub(super) enum Sender {
    Network,
    User,
}

/// What a record may have besides its message.
#[derive(Default)]
pub(super) struct Extras {
    pub(super) reassembled: Option<Whole>,
    pub(super) treatment: Option<Treatment>,
}

pub(super) struct Report {
    json: bool,
    /// Records that are not yet sent. It is flushed whenever more input is read.
    output: Vec<u8>,
    messages: u64,
    faults: u64,
    first_fault: Option<String>,
    skipped: BTreeMap<&'static str, u64>,
    skipped_links: BTreeMap<u32, u64>,
}

/// Past this, records are sent without waiting for the next read.
const FULL: usize = 256 << 10;

impl Report {
    pub(super) fn new(json: bool) -> Self {
        let (output, first_fault, skipped, skipped_links) = Default::default();
        Self { json, output, messages: 0, faults: 0, first_fault, skipped, skipped_links }
    }

    pub(super) fn message(
        &mut self,
        place: Place,
        key: &str,
        message: Result<impl Serialize, Error>,
        extras: Extras,
    ) -> Step {
        let fault = FirstFault::new(message.as_ref().err().map(Error::to_string));
        self.write(&Record { place, message: message.ok().map(|it| (key, it)), extras, fault })
    }

    /// For octets that could not be offered to a decoder.
    pub(super) fn fault(&mut self, place: Place, fault: &dyn Display) -> Step {
        let fault = FirstFault::new(Some(fault.to_string()));
        self.write(&Record::<()> { place, message: None, extras: Extras::default(), fault })
    }

    pub(super) fn skip(&mut self, what: &'static str) -> Step {
        *self.skipped.entry(what).or_default() += 1;
        Ok(())
    }

    pub(super) fn skip_link(&mut self, link_type: u32) -> Step {
        *self.skipped_links.entry(link_type).or_default() += 1;
        Ok(())
    }

    fn write(&mut self, record: &Record<impl Serialize>) -> Step {
        if !self.json && self.messages > 0 {
            self.output.push(b'\n');
        }
        let write = if self.json { json::write } else { tree::write };
        write(&mut self.output, record, &record.fault)
            .map_err(|error| Stop::Output(error.into()))?;
        self.output.push(b'\n');
        self.messages += 1;
        if let Some(fault) = record.fault.get() {
            self.faults += 1;
            self.first_fault.get_or_insert_with(|| format!("{}{fault}", record.place));
        }
        if self.output.len() < FULL { Ok(()) } else { self.flush() }
    }

    pub(super) fn flush(&mut self) -> Step {
        let mut stdout = io::stdout().lock();
        let sent = stdout.write_all(&self.output).and_then(|()| stdout.flush());
        self.output.clear();
        sent.map_err(Stop::Output)
    }

    /// The notes for standard error, and a summary of the faults if there were any.
    pub(super) fn finish(self) -> (Vec<String>, Option<String>) {
        let links = (self.skipped_links.iter())
            .map(|(link, count)| format!("skipped frames of link type {link}: {count}"));
        let others = self.skipped.iter().map(|(what, count)| format!("skipped {what}: {count}"));
        let faults = match self.first_fault {
            Some(fault) if self.messages == 1 => Some(fault),
            Some(fault) if self.faults == 1 => {
                Some(format!("1 of {} messages is faulty: {fault}", self.messages))
            }
            Some(fault) => Some(format!(
                "{} of {} messages are faulty, first {fault}",
                self.faults, self.messages
            )),
            None if self.messages == 0 && !self.skipped_links.is_empty() => {
                Some("the capture has no link type that can be read".to_owned())
            }
            None => None,
        };
        (links.chain(others).collect(), faults)
    }
}

impl Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.line.map_or(Ok(()), |line| write!(f, "line {line}: "))?;
        self.frame.map_or(Ok(()), |frame| write!(f, "frame {frame}: "))
    }
}

struct Record<'k, T> {
    place: Place,
    message: Option<(&'k str, T)>,
    extras: Extras,
    /// Why there is no message, or else the first fault that the format meets inside it.
    fault: FirstFault,
}

impl<T: Serialize> Serialize for Record<'_, T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        fn entry<M: SerializeMap>(
            map: &mut M,
            key: &str,
            value: Option<impl Serialize>,
        ) -> Result<(), M::Error> {
            value.map_or(Ok(()), |value| map.serialize_entry(key, &value))
        }
        let Place { line, frame, time, interface, sender, tei } = self.place;
        let sender = sender.map(|sender| match sender {
            Sender::Network => "network",
            Sender::User => "user",
        });
        let mut map = serializer.serialize_map(None)?;
        entry(&mut map, "line", line)?;
        entry(&mut map, "frame", frame)?;
        entry(&mut map, "time", time)?;
        entry(&mut map, "interface", interface)?;
        entry(&mut map, "sender", sender)?;
        entry(&mut map, "tei", tei)?;
        if let Some((key, message)) = &self.message {
            map.serialize_entry(key, message)?;
        }
        entry(&mut map, "reassembled", self.extras.reassembled.as_ref())?;
        entry(&mut map, fault::KEY, self.fault.get())?;
        entry(&mut map, "treatment", self.extras.treatment)?;
        map.end()
    }
}
