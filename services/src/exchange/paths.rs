//! Paths that are reserved before user A is recalled. Each is a basic call, so the host carries it.

use std::time::Instant;

use ringback_protocols::dss1::q931::CauseValue;
use ringback_protocols::interworking::words::Occurrence;

use super::port::Side;
use super::{Additions, Exchange, PortId, Progress, RequestId};
use crate::{CallInfo, Error};

/// What the host is to do about the path of a request. A request has one path at a time.
///
/// There are none unless a port has [`Qsig::path_reservation`](crate::Qsig::path_reservation).
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum PathOrder {
    /// Take a channel and send a SETUP, for a call that has no calling side yet.
    Reserve {
        /// Whose path it is.
        request: RequestId,
        /// Where to.
        port: PortId,
        /// What the SETUP says.
        call: Box<CallInfo>,
        /// For the SETUP.
        additions: Additions,
    },
    /// Send PROGRESS to the caller of the call that is [held](super::Verdict::Hold).
    Confirm {
        /// Whose path it is.
        request: RequestId,
        /// For the PROGRESS message, with its progress indicator.
        additions: Additions,
    },
    /// Route the held call now. It is a path no more.
    Offer {
        /// Whose path it was.
        request: RequestId,
    },
    /// Clear the path. If it is a held call, report [`call_ended`](Exchange::call_ended).
    Release {
        /// Whose path it was.
        request: RequestId,
        /// The cause to give.
        cause: CauseValue,
        /// For the clearing message.
        additions: Additions,
    },
}

impl Exchange {
    /// The next thing to do about a path. Drain these after every input.
    pub fn poll_path(&mut self) -> Option<PathOrder> {
        self.core.path_orders.pop_front()
    }

    /// The other end of a request's path has sent a message, or the host has given the path up
    /// ([`Progress::Cleared`]).
    ///
    /// A clearing ends the path. If it is a held call, report [`call_ended`](Self::call_ended) next.
    pub fn path_progressed(
        &mut self,
        now: Instant,
        request: RequestId,
        progress: Progress,
    ) -> Result<(), Error> {
        let ports = [Side::A, Side::B].map(|side| self.core.requests.open_port(request, side));
        let holds_path = |port: &PortId| self.ports[port.index()].has_path(request);
        let port = ports.into_iter().flatten().find(holds_path).ok_or(Error::UnknownCall)?;
        let offered =
            self.at_port(now, port, |port, core| port.path_progressed(core, request, progress))??;
        if let Some(call) = offered.and_then(|id| self.calls.get_mut(&id)) {
            call.is_completion = true;
            call.request = Some(request);
            self.notify_request(Some(request), Occurrence::CallMade);
        }
        Ok(())
    }
}
