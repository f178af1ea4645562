//! What a node tells its host.

use ringback_protocols::iup::dpnss::LineControl;
use ringback_protocols::iup::messages::{Ocm, Reason};

use super::{Call, Diversion, DpnssMessage, IsupMessage, IupMessage, RequestId, Role};
use crate::{Capacity, Number, SendError, Word};

/// Something that the host is to act on before its next input.
///
/// Each call that the host has made or been offered ends with one [`Released`](Self::Released).
/// A `caller` is `None` if the number is unknown or withheld.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the fields are described with their variants")]
pub enum Notice {
    /// A call has come for `line`. Alert, answer or release it.
    Offered { call: Call, line: Number, caller: Option<Number>, kind: Offer },
    /// The platform is connected to a call for the mailbox of `customer`. With a `diversion` it is
    /// a deposit, and without one a retrieval from the customer's own line.
    Mailbox { call: Call, customer: Number, diversion: Option<Diversion>, caller: Option<Number> },
    /// An IUP ACM has come.
    Alerting { call: Call },
    /// An IUP ANS has come.
    Answered { call: Call },
    /// The call is over. The node frees its circuit.
    Released { call: Call, reason: Reason },
    /// The call is about to be released, and may be made anew: to `called`, if a CDB gives that.
    TryAgain { call: Call, called: Option<Number> },
    /// An enveloped ISUP message has come. An IAM offers a new call.
    Isup { call: Call, message: IsupMessage },
    /// The call goes on as plain IUP. Fallback and interworking with ISUP are now the host's.
    Reverted { call: Call },
    /// A DPNSS message has come on a call of the host's own service.
    Dpnss { call: Call, message: DpnssMessage },
    /// The other operator reports a condition.
    Operator { call: Call, condition: Ocm },
    /// A message has come whose procedure is in ND1006, such as CLR, RAN, SIM, UUD or ACI.
    Message { call: Call, message: IupMessage },
    /// A fault report: a value has failed the call, or an ISUP message was too long to send.
    Fault { call: Call, error: ringback_runtime::Error },
    /// News of the request that `line` made when it had dialled `called`.
    RingBack { line: Number, called: Number, event: RingBack },
    /// All the requests of `line` have been cancelled.
    AllCancelled { line: Number },
    /// Apply a platform's `control` to `line`.
    ControlLine { line: Number, control: LineControl },
    /// The network of `customer` has answered the platform's control.
    ControlAnswered { customer: Number, outcome: ControlOutcome },
    /// Something new was refused, because the node holds as much as it may.
    Overloaded(Capacity),
    /// A message could not be built, and was not sent. Its call goes on as if it had been lost.
    Unsent(SendError),
    /// With [`give_reasons`](super::Options::give_reasons): an accepted ring back request is over.
    /// The `reason` is `Completed`, `Cancel`, `DurationExpired` or `RecallExpired`.
    Ended { request: RequestId, reason: Word },
    /// With [`give_reasons`](super::Options::give_reasons): a ring back request is over without
    /// having been accepted. `line` is the node's own, and `None` for a spare number. The `reason` is
    /// `ShortTermDenial` or `LongTermDenial`, or `Cancel` if user A gave up.
    #[non_exhaustive]
    Denied { role: Role, line: Option<Number>, reason: Word },
}

/// The kind of an incoming call.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Offer {
    /// An ordinary call.
    Basic,
    /// The call that completes a ring back request.
    RingBack,
    /// A call from another operator, with its service code.
    Operator(u8),
    /// A call for a DPNSS service of the host's. Its ISRM is the next notice.
    Dpnss,
}

/// What has become of a ring back request.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum RingBack {
    /// It is registered.
    Accepted,
    /// It cannot be registered just now.
    ShortTermDenial,
    /// It cannot be registered.
    LongTermDenial,
    /// Ring the line, and report its answer with [`answer_ring_back`](super::Turn::answer_ring_back).
    StartRinging,
    /// Stop ringing it.
    StopRinging,
    /// The called user is busy again. The request stays.
    Busy,
    /// The called user is being rung, and the request is over.
    Completed,
    /// The user has cancelled it.
    Cancelled,
    /// Its time has run out, or the user did not answer.
    Expired,
    /// One of the networks has given it up.
    Failed,
}

/// The answer to the control of a line's dial tone or no-reply timeout.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ControlOutcome {
    /// The change is made.
    Applied,
    /// The customer does not have voice messaging.
    NotRegistered,
    /// It cannot be made just now.
    Congestion,
    /// The number is no line's.
    SpareNumber,
    /// The customer's network has a fault.
    Fault,
    /// It was not made for another reason, or no answer came.
    Failed,
}
