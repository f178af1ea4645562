//! The procedures of ND1104 for a host switch: Ring Back When Free, Enveloped DPNSS, Enveloped
//! ISUP, voice messaging and calls between operators.
//!
//! A [`Node`] runs the IUP calls on its [`Route`]s. The host gives it each input through
//! [`Node::at`], answers its questions as a [`Host`], and then drains messages and [`Notice`]s.

mod bearer;
mod circuit;
mod dpnss;
mod enveloped_isup;
mod host;
mod internal_route;
mod messages;
mod node;
mod notice;
mod operation;
mod operator;
mod receiving;
mod rewriting;
mod ring_back;
mod saving;
mod segments;
mod settings;
mod setup;
mod transit;
mod turn;
mod voice_messaging;

pub use host::{Destination, Host, LineState, Mappings};
pub use messages::{DpnssMessage, IsupMessage, IupMessage};
pub use node::{Call, Node, RouteId, Transmit, Usage};
pub use notice::{ControlOutcome, Notice, Offer, RingBack};
pub use operation::{Filter, LiveRequest, Role};
pub use ring_back::RequestId;
pub use settings::{LinkSize, Options, Route};
pub use setup::{Caller, Command, Diversion, Identification, Setup};
pub use turn::Turn;

#[cfg(doctest)]
#[doc = include_str!("../../../docs/iup.md")]
struct Manual;
