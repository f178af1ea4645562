//! Exchanges, terminals and links on a virtual clock, with real encoded octets on every link.
//!
//! Parse a [`Scenario`] and run it. The [`Run`] gives a diagram, a capture, each [`Event`], and
//! whether the expectations were met. [`Scenario::built_in`] has scenarios to start from.
//!
//! ```
//! use ringback_simulator::Scenario;
//!
//! let text = r#"
//!     base = "ccbs"
//!     script = ["0s B off-hook", "1s A call 2001", "2s A request ccbs", "3s A deactivate"]
//!     expect = ["A: activated", "OLE -> DLE TC-END ccbsCancel", "A: deactivated"]
//! "#;
//! let run = Scenario::parse("example", text)?.run();
//! println!("{}", run.ladder());
//! run.outcome()?;
//! # Ok::<(), ringback_simulator::Error>(())
//! ```

mod describe;
mod error;
mod event;
mod fault;
mod link;
mod network;
mod node;
mod output;
mod run;
mod scenario;
mod vocabulary;
mod world;

pub use error::{Error, Warning};
pub use event::{Event, EventKind};
#[doc(hidden)]
pub use output::Diagram;
#[doc(no_inline)]
pub use ringback_runtime::machine::Record;
pub use run::Run;
pub use scenario::Scenario;

/// The octets of a value that the simulator has built; none if a field does not fit.
fn encoded(value: &impl ringback_runtime::Encode) -> Vec<u8> {
    let mut octets = vec![0; value.encoded_len()];
    value.encode(&mut octets).map(|_| octets).unwrap_or_default()
}
