//! ASN.1 in the Basic Encoding Rules.

mod defaults;
mod examples;
mod output;
mod plan;
mod read;
mod read_held;
mod read_members;
mod read_values;
mod tree;
mod write;
mod write_held;
mod write_members;
mod write_values;

use std::fmt::Display;

use ringback_model::asn1::Ranges;

pub(crate) use examples::check_examples;
pub(crate) use plan::Plan;
pub(crate) use read::{decode_prefix, decode_streaming};
pub(crate) use write::encode;

/// The JSON key for an alternative that a later version added to a CHOICE.
const UNKNOWN_ALTERNATIVE: &str = "...";

fn wrong_size(unit: &str, len: usize, size: &Ranges) -> String {
    format!("the number of {unit} is {len}, but must be {size}")
}

fn wrong_number(number: impl Display, range: &Ranges) -> String {
    format!("{number} is outside the range {range}")
}
