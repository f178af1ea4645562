//! Reads ISDN and SS7 messages from captures and pasted hex, puts their segments together, and
//! follows their calls. It prints nothing: `ringback decode` does that.
//!
//! ```
//! use ringback_trace::{Formats, Input, Protocol, Reader};
//!
//! let formats = Formats::default();
//! let input = Input::new(&b"85 02 40 00 50 07 00 0c 02 00 02 84 91"[..])?;
//! for record in Reader::new(input, &formats).protocol(Protocol::Mtp3) {
//!     assert_eq!(record?.summary().to_string(), "PC 1 -> PC 2  REL cic 7 cause user_busy");
//! }
//! # Ok::<(), ringback_trace::Error>(())
//! ```

mod capture;
mod decoder;
mod error;
mod input;
mod limits;
mod messages;
mod pasted;
mod reader;
mod recent;
mod record;
mod views;

pub use error::Error;
pub use input::{Input, InputKind};
pub use messages::formats::{Formats, Layer, Protocol, Variant};
pub use reader::Reader;
pub use record::{Place, Record, Sender};
pub use views::{Follower, Ladder, Page, Rung, Summary};
