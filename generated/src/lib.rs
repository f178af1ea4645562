//! Codecs, enums, tables, timers and state machines for call completion on DSS1, QSIG, SS7 and
//! UK IUP, generated from Ringback's bundled specs.
//!
//! ```
//! use ringback_protocols::dss1::q931::{Message, MessageType};
//! use ringback_protocols::runtime::Decode;
//!
//! let message = Message::decode(&[0x08, 0x01, 0x81, 0x01])?;
//! assert_eq!(message.message_type, MessageType::Alerting);
//! # Ok::<(), ringback_protocols::runtime::Error>(())
//! ```
//!
//! | Feature and module | Start at |
//! | --- | --- |
//! | `dss1` | `q931::Message`, `dss1_components::Component` |
//! | `qsig` | `qsig_components::FacilityItem`; the messages around it are those of `dss1` |
//! | `ss7` | `isup::CircuitMessage`, `sccp::Message`, `tcap_call_completion::Message` |
//! | `iup` | `messages::Frame` |
//! | `interworking` | The tables that join those protocols |
//! | `capture`, which is no default | The transports and tunnels that captures have around messages |
//!
//! Turn on the feature of each module that you name, even if another happens to bring it along.
//! The feature `serde` gives messages and their parts `serde::Serialize`.
//!
//! The state machines, vocabularies and interworking tables are here to be read, and for
//! `ringback-services` to run. They are no stable interface: a better reading of a standard may
//! change their states, events, guards and actions.

#![no_std]

/// The traits and values that these types are built on.
pub use ringback_runtime as runtime;

include!("specs/mod.rs");
