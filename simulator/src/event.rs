//! A run, step by step.

use std::time::Duration;

use ringback_runtime::machine::Record;

/// One step of a [`Run`](crate::Run).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Event<'r> {
    /// How long after the start it happened.
    pub at: Duration,
    /// The node where it happened.
    pub node: &'r str,
    /// What happened.
    pub kind: EventKind<'r>,
}

/// What a node did, or what came to it.
///
/// A message is one of Q.931, or one of MTP3 from its service information octet. Names and texts are
/// as the scenario or a message gave them: unlike the diagrams, they may hold control characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum EventKind<'r> {
    /// It sent a message, or the script sent one in its name.
    #[non_exhaustive]
    Sent {
        /// The link's name.
        link: &'r str,
        /// The message as it left the node.
        octets: &'r [u8],
        /// The link changed it.
        is_corrupted: bool,
    },
    /// A message came to it.
    #[non_exhaustive]
    Received {
        /// The link's name.
        link: &'r str,
        /// The message as it came.
        octets: &'r [u8],
    },
    /// It carried out a line of the script: these are its words after the time and the node.
    Deed(&'r str),
    /// Its user noticed this, in the words that an expectation is matched with.
    Note(&'r str),
    /// One of its tables took a row, or refused a trigger.
    Transition(Record),
}
