//! All that the service needs beside its spec: the data of one line.

use crate::diversion_operations::ActivationDiversionArgument;
use crate::dss1::addressing_data_elements::PartyNumber;
use crate::forwarding::NetworkHandler;

#[derive(Default)]
pub struct Line {
    pub is_subscribed: bool,
    /// `None` also for a number of a plan that this switch does not route.
    pub forwarded_to: Option<String>,
    pub awaits_check: bool,
}

impl NetworkHandler for Line {
    fn subscribed(&self) -> bool {
        self.is_subscribed
    }

    fn remember(&mut self, activation: ActivationDiversionArgument) {
        self.forwarded_to = match activation.forwarded_to_address.party_number {
            PartyNumber::UnknownPartyNumber(digits) => Some(digits.0.to_string()),
            PartyNumber::PublicPartyNumber(public) => {
                Some(public.public_number_digits.0.to_string())
            }
            _ => None,
        };
    }

    fn check_number(&mut self) {
        self.awaits_check = true;
    }

    fn forget(&mut self) {
        self.forwarded_to = None;
    }
}
