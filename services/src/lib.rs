//! Call completion (CCBS and CCNR) for a host switch or terminal, on DSS1, QSIG and SS7.
//!
//! The services do no I/O and read no clock. The host hands in layer 3 messages, its basic calls
//! and the time, and drains messages to send, notices and the next deadline. Basic call control,
//! layer 2 and transport stay with the host.
//!
//! An [`Exchange`] is the network, public or private, and a [`Terminal`] the user. Every step that
//! either takes is a row of a table in `ringback-protocols`, and can be observed with its clause.
//!
//! [`iup`] has Ring Back When Free and the other procedures of UK IUP.

mod call;
mod capacity;
mod components;
mod counters;
mod counting;
mod dss1;
mod error;
mod exchange;
pub mod iup;
mod qsig;
mod saved;
mod ss7;
mod timers;

pub use call::{BasicService, CallInfo, Number, Party, Service, Subaddress};
pub use capacity::Capacity;
pub use counters::Counters;
pub use dss1::access::Access;
pub use dss1::private::{TInterface, TSide};
pub use dss1::terminal::{Failure, Outstanding, Recall, Terminal, TerminalNotice};
pub use error::Error;
pub use exchange::{
    Additions, CallId, Endpoint, Exchange, Filter, LegStatus, LiveRequest, Notice, Options,
    PathOrder, PortId, Progress, RequestId, Tei, Transmit, Usage, Verdict,
};
pub use qsig::{ConnectionMethod, Qsig};
#[doc(no_inline)]
pub use ringback_protocols::dss1::ccbs_operations_and_errors::{
    CallLinkageId, CcbsEraseReason, CcbsReference, RecallMode,
};
#[doc(no_inline)]
pub use ringback_protocols::interworking::words::Word;
#[doc(no_inline)]
pub use ringback_runtime::driver::saved::Error as SaveError;
#[doc(no_inline)]
pub use ringback_runtime::signal::SendError;
pub use ss7::Ss7;
pub use timers::Timers;

/// The time, the timers and the logs of one node.
type Clock = ringback_runtime::driver::Clock<std::time::Instant>;

/// The octets of a value; `None` if one of its fields does not fit.
fn encoded(value: &impl ringback_runtime::Encode) -> Option<Vec<u8>> {
    let mut octets = vec![0; value.encoded_len()];
    value.encode(&mut octets).ok().map(|_| octets)
}

/// A string of octets in one piece, however it was sent.
fn joined(octets: ringback_runtime::Octets<'_>) -> std::borrow::Cow<'_, [u8]> {
    octets.as_slice().map_or_else(|| octets.iter().collect(), std::borrow::Cow::Borrowed)
}

#[cfg(doctest)]
#[doc = include_str!("../../docs/services.md")]
struct Manual;
