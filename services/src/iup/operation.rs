//! What an operator can see of a running node, and do to it.

use std::time::{Duration, Instant};

use super::{Node, Notice, RequestId, RouteId};
use crate::{Counters, Number, Word};

/// Which ring back requests to list.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Filter {
    /// All of them.
    All,
    /// Those whose user A or user B has this national significant number.
    Number(Number),
    /// Those whose last bearer call took this route.
    Route(RouteId),
}

impl Filter {
    fn admits(self, request: &LiveRequest) -> bool {
        match self {
            Self::All => true,
            Self::Number(number) => {
                let mut users = request.user_a.iter().chain(&request.user_b);
                users.any(|user| user.digits() == number.digits())
            }
            Self::Route(route) => request.route == Some(route),
        }
    }
}

/// Which of the two networks of ND1104 a node is for one request.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// It has user A, who has asked to be rung back.
    Outgoing,
    /// It has user B.
    Incoming,
}

/// A ring back request that a node holds. A request between two of its own lines is held twice, once
/// in each role.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LiveRequest {
    /// Its identity at this node.
    pub id: RequestId,
    /// Whose line the node has.
    pub role: Role,
    /// User A's line. It is here even if it is withheld.
    pub user_a: Option<Number>,
    /// User B's line, once its network has named it. It is not to be shown to user A.
    pub user_b: Option<Number>,
    /// The route of its last bearer call.
    pub route: Option<RouteId>,
    /// It has been accepted, and is not over. If not, it awaits its acceptance or the end of its
    /// last bearer call.
    pub is_accepted: bool,
    /// How long ago it was made, in whole seconds. The time away at a restart counts.
    pub age: Duration,
    /// Its state in the table `RingBackOutgoing` or `RingBackIncoming`, as the spec names it.
    pub state: &'static str,
    /// The first of its timers to run out, and when.
    pub next_timer: Option<(&'static str, Instant)>,
}

impl Node {
    /// The ring back requests that `filter` admits, oldest first. This visits every request.
    pub fn requests(&self, now: Instant, filter: Filter) -> Vec<LiveRequest> {
        let all = self.lines.values().flat_map(|line| line.requests(self, now));
        let mut listed: Vec<_> = all.filter(|request| filter.admits(request)).collect();
        listed.sort_unstable_by_key(|request| request.id);
        listed
    }

    /// What it has done so far. A request between two of its own lines counts once in each role.
    pub fn counters(&self) -> Counters {
        let discards = self.counters.discards + self.clock.refusals().unexpected;
        Counters { discards, ..self.counters }
    }

    /// Counts an accepted request that is over, and tells the host.
    pub(super) fn report_end(&mut self, request: RequestId, reason: Word) {
        self.counters.count_end(reason);
        if self.options.give_reasons {
            self.notify(Notice::Ended { request, reason });
        }
    }

    /// Counts a request that is over without having been accepted, and tells the host.
    pub(super) fn report_denial(&mut self, role: Role, line: Option<Number>, reason: Word) {
        self.counters.denials += 1;
        if self.options.give_reasons {
            self.notify(Notice::Denied { role, line, reason });
        }
    }
}
