//! Which port a number is behind.

use std::collections::HashMap;

use arrayvec::ArrayString;

use super::PortId;
use crate::call::MAX_DIGITS;
use crate::{Error, Number};

#[derive(Default)]
pub(super) struct Routes {
    ports: HashMap<ArrayString<MAX_DIGITS>, PortId>,
    /// Whether there is a prefix of each length.
    lengths: [bool; MAX_DIGITS + 1],
}

impl Routes {
    pub(super) fn insert(&mut self, prefix: &str, port: PortId) -> Result<(), Error> {
        let key =
            if prefix.is_empty() { ArrayString::new() } else { prefix.parse::<Number>()?.key() };
        self.lengths[key.len()] = true;
        self.ports.insert(key, port);
        Ok(())
    }

    pub(super) fn find(&self, number: &Number) -> Option<PortId> {
        let digits = number.digits();
        let mut lengths = (0..=digits.len()).rev().filter(|&length| self.lengths[length]);
        lengths.find_map(|length| self.ports.get(&digits[..length]).copied())
    }
}
