//! The stages of a basic call, apart from any signalling system.

use ringback_protocols::dss1::q931::CauseValue;
use ringback_services::CallInfo;

/// Names a call on one link: a call reference or a circuit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Tag {
    pub(super) value: u16,
    /// This node set the call up.
    pub(super) is_ours: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Primitive {
    Setup(Box<CallInfo>),
    DialTone,
    Proceeding,
    Alerting,
    Connect,
    Connected,
    /// Starts clearing.
    Disconnect(CauseValue),
    /// Answers [`Disconnect`](Self::Disconnect).
    Release,
    /// Answers [`Release`](Self::Release).
    Released,
    /// Clears a call as the first answer to its set-up.
    Refuse(CauseValue),
}

impl Primitive {
    /// Why the call is over, if this ends it.
    pub(super) fn clearing(&self) -> Option<CauseValue> {
        match self {
            Self::Disconnect(cause) | Self::Refuse(cause) => Some(*cause),
            Self::Release | Self::Released => Some(CauseValue::NormalUnspecified),
            _ => None,
        }
    }

    /// The next step of clearing, which is sent whether or not the call is still known.
    pub(super) fn acknowledgement(&self) -> Option<Self> {
        match self {
            Self::Disconnect(_) => Some(Self::Release),
            Self::Release => Some(Self::Released),
            _ => None,
        }
    }
}
