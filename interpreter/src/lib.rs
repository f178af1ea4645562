//! Decodes and encodes any ASN.1 or layout type of a spec at run time, with no Rust generated.
//!
//! The octets, the verdicts and the JSON are those of the code that `ringback-codegen` generates.
//!
//! ```
//! use ringback_interpreter::{Spec, Value};
//!
//! let text = "Rooms DEFINITIONS ::= BEGIN Alarm ::= SEQUENCE { hour INTEGER (0..23) } END";
//! let spec = Spec::builder().spec_text("rooms.asn", text).load()?;
//! let alarm = spec.find("Alarm")?;
//!
//! let octets = alarm.encode(&Value::from_json(r#"{"hour": 7}"#)?)?;
//! assert_eq!(octets, [0x30, 3, 2, 1, 7]);
//! assert_eq!(alarm.decode(&octets)?.to_string(), r#"{"hour":7}"#);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod asn1;
mod codec;
mod decoder;
mod encoder;
mod examples;
mod fault;
mod json;
mod layout;
mod names;
mod path;
mod records;
mod spec;
mod value;

pub use codec::{Decoded, Segment, Type};
pub use fault::{EncodeError, Fault};
pub use records::{Outcome, Piece, Records};
#[doc(inline)]
pub use ringback_model::{Error, Report};
pub use spec::{Spec, SpecBuilder};
pub use value::Value;

/// How many named types may lie inside each other in one value. It bounds the use of the stack.
const MAX_NESTING: usize = 400;

#[cfg(doctest)]
#[doc = include_str!("../../docs/interpreter.md")]
struct Manual;
