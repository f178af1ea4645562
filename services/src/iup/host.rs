//! What a node asks its host.

use ringback_protocols::dss1::q931::Cause;
use ringback_protocols::iup::messages::{
    CallPath, Information, InformationKind, InitialAddress, Reason,
};
use ringback_protocols::ss7::isup::{
    CalledPartyNumber, Iam, InformationRequestIndicators, Parameter, TransmissionMedium,
};
use ringback_runtime::layout::Digits;
use serde::{Deserialize, Serialize};

use super::{ControlOutcome, RouteId};
use crate::Number;

/// The switch that a node works for.
///
/// A line is known by its national significant number, which has no leading 0 and at most 15 digits.
pub trait Host {
    /// Where these called digits lead.
    fn destination(&self, digits: &str) -> Destination;

    /// How the line stands. Report each change with [`line_changed`](super::Turn::line_changed).
    fn line_state(&self, line: Number) -> LineState;

    /// Whether others may ask for Ring Back When Free against the line.
    fn allows_ring_back(&self, _line: Number) -> bool {
        true
    }

    /// Whether to offer the line those DPNSS calls for which the node has no service of its own.
    fn takes_dpnss(&self, _line: Number) -> bool {
        false
    }

    /// Whether an operator here gives the service with this code of ND1006.
    fn has_operator_service(&self, _code: u8) -> bool {
        false
    }

    /// Whether the platform here has a mailbox for the customer.
    fn has_mailbox(&self, _customer: Number) -> bool {
        false
    }

    /// What to answer a platform that would change the line's dial tone or no-reply timeout.
    fn line_control(&self, _line: Number) -> ControlOutcome {
        ControlOutcome::NotRegistered
    }

    /// Whether Enveloped ISUP is terminated here for a call to these digits; `None` if more digits
    /// must tell.
    fn terminates_enveloped_isup(&self, _digits: &str) -> Option<bool> {
        None
    }

    /// Without these the node neither originates nor terminates Enveloped ISUP, but passes it on.
    fn mappings(&self) -> Option<&dyn Mappings> {
        None
    }
}

/// Where called digits lead.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Destination {
    /// More digits are needed.
    Incomplete,
    /// Nowhere.
    Spare,
    /// To this line, or operator, of the host.
    Line(Number),
    /// To the host's voice messaging platform.
    Platform,
    /// Over this route.
    Route(RouteId),
}

/// How a line stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum LineState {
    /// It has no call.
    Free,
    /// It is off hook, or being rung for a call.
    Busy,
    /// It does not work.
    OutOfService,
    /// Incoming calls are barred.
    Barred,
}

/// The mappings between ISUP and IUP that ND1104 takes from ND1008. That standard was not
/// available, so Ringback has none of its own.
pub trait Mappings {
    /// The IFAM for this IAM. The node then sets its PRI and CPI, and SHP 8 if ISUP is essential.
    fn initial_address<'a>(&self, iam: &Iam<'a>) -> InitialAddress<'a>;

    /// Whether an interworking point would fail this call.
    fn is_isup_essential(&self, iam: &Iam) -> bool;

    /// The CPI for a transmission medium requirement.
    fn call_path(&self, medium: TransmissionMedium) -> CallPath;

    /// The called party number for the digits of a called address.
    fn called_party_number<'a>(&self, digits: Digits<'a>) -> CalledPartyNumber<'a>;

    /// The cause for a reason.
    fn cause(&self, reason: Reason) -> Cause<'static>;

    /// The ACI for one parameter of an INF, if it has one (tables 2.98 to 2.103).
    fn information<'a>(&self, parameter: Parameter<'a>) -> Option<Information<'a>>;

    /// The INR for an ACI of type 7, if it has one (tables 2.87 and 2.88).
    fn information_request(&self, asked: InformationKind) -> Option<InformationRequestIndicators>;
}
