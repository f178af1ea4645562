//! What a terminal tells its user.

use std::fmt;

use ringback_protocols::dss1::dss1_components::{Component, OperationError};
use ringback_runtime::Coded;
use ringback_runtime::signal::Invoke;

use crate::{
    BasicService, CallLinkageId, CcbsEraseReason, CcbsReference, Party, SendError, Service,
    Subaddress,
};

/// Something for a terminal's user to see. `{}` gives it in a few words.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TerminalNotice {
    /// The network has kept the details of a call, so its completion can be requested.
    Offered {
        /// Names the call.
        linkage: CallLinkageId,
        /// CCNR if the call is alerting, and CCBS if it is being cleared.
        service: Service,
    },
    /// The network has let those details go.
    OfferWithdrawn {
        /// Names the call.
        linkage: CallLinkageId,
    },
    /// A request was accepted.
    Activated {
        /// Names the call.
        linkage: CallLinkageId,
        /// Names the request from now on.
        reference: CcbsReference,
    },
    /// A request was not accepted.
    Denied {
        /// Names the call.
        linkage: CallLinkageId,
        /// Why.
        failure: Failure,
    },
    /// User B is free: alert the user, who may [accept](super::Terminal::accept_recall).
    Recalled {
        /// The request.
        reference: CcbsReference,
        /// User B.
        called: Party,
    },
    /// Another terminal took the recall, or the network refused the call. The request may go on.
    RecallStopped {
        /// The request.
        reference: CcbsReference,
    },
    /// User B is free, but this user is busy. A recall follows when both are free.
    BFree {
        /// The request.
        reference: CcbsReference,
        /// User B.
        called: Party,
    },
    /// The network has ended a request.
    Erased {
        /// The request.
        reference: CcbsReference,
        /// Why.
        reason: CcbsEraseReason,
    },
    /// The network has confirmed a deactivation.
    Deactivated {
        /// The request.
        reference: CcbsReference,
    },
    /// A deactivation got no answer, so the request may still stand.
    DeactivationFailed {
        /// The request.
        reference: CcbsReference,
    },
    /// The network does not know the request, or cannot still hold it.
    Forgotten {
        /// The request.
        reference: CcbsReference,
    },
    /// The answer to an interrogation: the requests that this terminal is compatible with.
    Listed(Vec<Outstanding>),
    /// An interrogation failed.
    InterrogationFailed(Failure),
    /// A message could not be built, and was not sent.
    Unsent(SendError),
}

/// Why an operation failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Failure {
    /// The network answered with this error.
    Error(OperationError<'static>),
    /// The network did not answer in time.
    NoAnswer,
}

/// One request in the answer to an interrogation.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Outstanding {
    /// Its reference.
    pub reference: CcbsReference,
    /// User B.
    pub called: Party,
    /// The subaddress that the call was made from.
    pub calling_subaddress: Option<Subaddress>,
    /// What kind of call it is.
    pub service: BasicService,
}

impl fmt::Display for TerminalNotice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Offered { service: Service::Ccbs, .. } => f.write_str("CCBS offered"),
            Self::Offered { service: Service::Ccnr, .. } => f.write_str("CCNR offered"),
            Self::OfferWithdrawn { .. } => f.write_str("offer withdrawn"),
            Self::Activated { reference, .. } => write!(f, "request {} activated", reference.0),
            Self::Denied { failure, .. } => write!(f, "request denied, {failure}"),
            Self::Recalled { reference, .. } => write!(f, "recalled for request {}", reference.0),
            Self::RecallStopped { reference } => {
                write!(f, "recall stopped for request {}", reference.0)
            }
            Self::BFree { reference, .. } => write!(f, "B is free for request {}", reference.0),
            Self::Erased { reference, reason } => {
                write!(f, "request {} erased, {}", reference.0, spell(*reason))
            }
            Self::Deactivated { reference } => write!(f, "request {} deactivated", reference.0),
            Self::DeactivationFailed { reference } => {
                write!(f, "request {} may still stand", reference.0)
            }
            Self::Forgotten { reference } => write!(f, "request {} forgotten", reference.0),
            Self::InterrogationFailed(failure) => write!(f, "interrogation failed, {failure}"),
            Self::Unsent(error) => error.fmt(f),
            Self::Listed(requests) => {
                write!(f, "{} listed", requests.len())?;
                let called =
                    |request: &'_ Outstanding| request.called.digits().unwrap_or("?").to_owned();
                requests.iter().try_for_each(|request| {
                    write!(f, ", request {} to {}", request.reference.0, called(request))
                })
            }
        }
    }
}

fn spell(reason: CcbsEraseReason) -> &'static str {
    match reason {
        CcbsEraseReason::NormalUnspecified => "normal",
        CcbsEraseReason::TCcbs2Timeout => "too old",
        CcbsEraseReason::TCcbs3Timeout => "recall missed",
        CcbsEraseReason::BasicCallFailed => "call failed",
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Error(error) => error.name().unwrap_or("unknown error"),
            Self::NoAnswer => "no answer",
        })
    }
}

impl Failure {
    /// What `answer` says, if it is an error for `invoke`. No error of call completion has a
    /// parameter, so its code says all.
    pub(super) fn of(answer: &Component, invoke: Invoke) -> Self {
        let Component::ReturnError(answer) = answer else { return Self::NoAnswer };
        let code = invoke.operation.errors.iter().find(|code| **code == answer.error.code());
        let error = code.and_then(|code| OperationError::from_parts(*code, None).ok());
        error.map_or(Self::NoAnswer, Self::Error)
    }
}
