//! One message, with where it was found and what is wrong with it.

use std::fmt;
use std::net::SocketAddr;
use std::sync::Arc;
use std::time::Duration;

use ringback_protocols::iup::messages::Treatment;
use serde::ser::{Serialize, SerializeMap, Serializer};
use serde_json::json;

use crate::messages::formats::Body;
use crate::recent::Fingerprint;
use crate::views::NodeNames;

/// Where a message was found. It displays as the start of a sentence: `frame 7: `.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Place {
    /// In a text, counting from 1.
    pub line: Option<u64>,
    /// In a capture, counting from 1.
    pub frame: Option<u64>,
    /// Since 1970.
    pub time: Option<Duration>,
    /// In a pcapng file with several.
    pub interface: Option<u32>,
    /// On a D channel whose capture tells.
    pub sender: Option<Sender>,
    /// The terminal on a D channel.
    pub tei: Option<u8>,
    /// The source and the destination of the innermost IP packet.
    pub addresses: Option<[SocketAddr; 2]>,
    /// The sender, also where only the frame's own bits suggest it.
    pub(crate) side: Option<Sender>,
    /// Tells apart the links that share an interface or an association.
    pub(crate) channel: Option<Fingerprint>,
}

/// One end of a D channel.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Sender {
    /// The exchange.
    Network,
    /// A terminal or a PBX.
    User,
}

impl Sender {
    pub(crate) fn network_if(is_network: bool) -> Self {
        if is_network { Self::Network } else { Self::User }
    }

    pub(crate) fn peer(self) -> Self {
        Self::network_if(self == Self::User)
    }
}

impl Place {
    /// The same in both directions of a link.
    pub(crate) fn link(&self) -> Fingerprint {
        let ends = self.addresses.map(|[source, destination]| {
            [source.ip().min(destination.ip()), source.ip().max(destination.ip())]
        });
        Fingerprint::of((self.interface.unwrap_or(0), ends, self.channel))
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.line.map_or(Ok(()), |line| write!(f, "line {line}: "))?;
        self.frame.map_or(Ok(()), |frame| write!(f, "frame {frame}: "))
    }
}

/// One message. It serializes as a record of `ringback decode --json`.
#[derive(Debug, Default)]
pub struct Record<'s> {
    pub(crate) place: Place,
    /// The message, and then what is shown beside it, each under its key.
    pub(crate) parts: Vec<(&'static str, Body<'s>)>,
    pub(crate) warning: Option<String>,
    pub(crate) fault: Option<String>,
    pub(crate) treatment: Option<Treatment>,
    /// Whether the specs have no name for a message's type or user part.
    pub(crate) is_unknown: bool,
    /// What it has in common with the other segments of its message.
    pub(crate) segment: Option<Fingerprint>,
    pub(crate) names: Option<Arc<NodeNames>>,
}

impl Record<'_> {
    /// The keys that a record may have beside that of its message. None says anything about the
    /// message's octets.
    #[doc(hidden)]
    pub const REMARKS: &'static [&'static str] = &[
        "line",
        "frame",
        "time",
        "interface",
        "sender",
        "tei",
        "source",
        "destination",
        "sip",
        "management",
        "called_title",
        "calling_title",
        "dialogue",
        "abort_cause",
        "reassembled",
        "warning",
        "fault",
        "treatment",
    ];

    /// Where the message was found.
    pub fn place(&self) -> &Place {
        &self.place
    }

    /// The first thing that is wrong with the message.
    pub fn fault(&self) -> Option<&str> {
        self.fault.as_deref()
    }

    /// How the message departs from its standard, if it could be read all the same.
    pub fn warning(&self) -> Option<&str> {
        self.warning.as_deref()
    }

    pub(crate) fn faulty(fault: impl fmt::Display) -> Self {
        Self { fault: Some(fault.to_string()), ..Self::default() }
    }

    /// Whether nothing suggests that the octets are of another protocol or variant.
    pub(crate) fn is_sound(&self) -> bool {
        self.fault.is_none() && self.warning.is_none() && !self.is_unknown
    }

    pub(crate) fn json(&self) -> serde_json::Value {
        serde_json::to_value(self).unwrap_or_default()
    }
}

impl Serialize for Record<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        fn entry<M: SerializeMap>(
            map: &mut M,
            key: &str,
            value: Option<impl Serialize>,
        ) -> Result<(), M::Error> {
            value.map_or(Ok(()), |value| map.serialize_entry(key, &value))
        }
        let Place { line, frame, time, interface, sender, tei, addresses, .. } = self.place;
        let sender = sender.map(|sender| match sender {
            Sender::Network => "network",
            Sender::User => "user",
        });
        let mut map = serializer.serialize_map(None)?;
        entry(&mut map, "line", line)?;
        entry(&mut map, "frame", frame)?;
        // A JSON number holds today's date to the microsecond.
        entry(&mut map, "time", time.map(|time| time.as_micros() as f64 / 1e6))?;
        entry(&mut map, "interface", interface)?;
        entry(&mut map, "sender", sender)?;
        entry(&mut map, "tei", tei)?;
        for (key, end) in ["source", "destination"].iter().zip(addresses.iter().flatten()) {
            map.serialize_entry(key, &json!({"address": end.ip(), "port": end.port()}))?;
        }
        self.parts.iter().try_for_each(|(key, body)| map.serialize_entry(key, body))?;
        entry(&mut map, "warning", self.warning.as_ref())?;
        entry(&mut map, "fault", self.fault.as_ref())?;
        entry(&mut map, "treatment", self.treatment)?;
        map.end()
    }
}
