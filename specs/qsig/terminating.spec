//! Call completion at the terminating exchange, which serves user B, and what a basic call carries.
//!
//! The text of the procedures was not available. Clause numbers are matched to rows by their titles.
//! A row that is not marked is what libpri does, which is no proof that the standard asks for it.

standard "ETS 300 366"

use qsig_signals
use timers
use interworking.legs
use interworking.words

/// One request.
machine TerminatingPinx: QSIG, Qsig @6.5.3 {
    /// The request has a signalling connection.
    guard connected
    /// User A has a number, so the request can be named without its connection.
    guard addressable
    /// User A has a number, and a call reference is free.
    guard reachable
    /// User B is in another network.
    guard gateway
    /// The request asks for its connection to be retained, or leaves it to an exchange that would.
    guard prefers_connection
    /// This exchange can reserve a path to user B.
    guard reserves
    /// Both ends have agreed on service retention.
    guard retained
    /// A request with the same numbers, subaddresses and service stands.
    guard duplicate
    /// The exchange holds as many requests as it may.
    guard overloaded
    /// The request is for CCNR.
    guard ccnr
    events Occurrence
    routed ccbsRequest | ccnrRequest | ccPathReserve
    /// Settles by the machine Negotiation whether paths may be reserved.
    action offer_paths
    /// Makes the call whose SETUP has come the request's path.
    action hold_call
    /// Has the host route that call.
    action offer_call
    /// Clears it, if the request has one.
    action release_connection, release_path
    /// Tells the host that a request was refused for lack of room.
    action report_overload
    /// Ends the request at the other end, by the machine Cancellation.
    action cancel_request

    timer T2 = CCNR-T2 if ccnr else CCBS-T2  assumed "libpri runs T2 at this end too"

    /// There is no request.
    state CC-Idle {
        entry { release_connection; release_path }
        on ccbsRequest | ccnrRequest if duplicate { send RELEASE(shortTermRejection) }  @6.5.3.2.1
        on ccbsRequest | ccnrRequest if overloaded
            { send RELEASE(shortTermRejection); report_overload }                   @6.5.3.2.1
        on ccbsRequest -> Requested { tell ccbs_request }                           @6.5.3.1.1
        on ccnrRequest -> Requested { tell ccnr_request }                           @6.5.3.1.2
    }
    /// User B's side has been asked. The standard has no such state.
    state Requested {
        on accepted if not addressable
            -> CC-Invoked-B { offer_paths; send CONNECT(result) }                   @6.5.3.1.3
        on accepted if gateway -> CC-Invoked-B { offer_paths; send CONNECT(result) }
            @6.6.2 assumed "the public network keeps its connection too"
        on accepted if prefers_connection
            -> CC-Invoked-B { offer_paths; send CONNECT(result) }                   @6.5.3.1.3
        on accepted -> CC-Invoked-B { offer_paths; send RELEASE(result) }           @6.5.3.1.3
        on short_term_denial -> CC-Idle { send RELEASE(shortTermRejection) }        @6.5.3.2.1
        on long_term_denial -> CC-Idle { send RELEASE(longTermRejection) }          @6.5.3.2.1
        on cleared -> CC-Idle { tell cancel }    @6.5.3.2.1 assumed "the result has no way back"
    }
    /// User B is being watched.
    state CC-Invoked-B {
        on remote_user_free if connected
            -> CC-Await-Call-Completion { send FACILITY(ccExecPossible) }           @6.5.3.1.4
        on remote_user_free if reachable
            -> CC-Await-Call-Completion { send SETUP(ccExecPossible) }              @6.5.3.1.4
        on remote_user_free -> CC-Idle { tell cancel }
            assumed "nothing can reach the other end"
    }
    /// The originating exchange has been told that user B is free.
    state CC-Await-Call-Completion {
        on SETUP(ccRingout) -> CC-Wait-User-B-Alert { tell call }                   @6.5.3.1.5
    }
    /// User A is busy.
    state CC-Suspended-B {
        on ccResume -> CC-Invoked-B { tell resume }                                 @6.5.3.1.7
    }
    /// User B's side is asked whether a path is worth confirming. The standard has no such state.
    state Checking-B {
        on remote_user_free -> CC-Path-Complete { send PROGRESS(result) }
            @6.5.3.1.6 assumed "libpri reserves no path"
        on busy_again -> CC-Invoked-B { send DISCONNECT(remoteUserBusyAgain) }
            @6.5.3.2.3 assumed "libpri reserves no path"
    }
    /// A path is reserved, and user A is being recalled.
    state CC-Path-Complete {
        on FACILITY(ccRingout) -> CC-Wait-User-B-Alert { offer_call }
            @6.5.3.1.6 assumed "libpri reserves no path"
        on path_cleared -> CC-Idle { cancel_request; tell cancel }
            @6.5.3.2.5 assumed "libpri reserves no path"
    }
    /// The call is offered to user B.
    state CC-Wait-User-B-Alert {
        on call_alerting | call_answered -> CC-Idle { tell completed }
            @6.5.3.1.5 assumed "libpri leaves the end of a request to its application"
        on call_busy if retained -> CC-Invoked-B
            @6.5.3.2.4 assumed "libpri has no service retention"
        on call_busy -> CC-Idle { tell cancel }
            @6.5.3.2.4 assumed "remoteUserBusyAgain ends the request at the other end"
        on call_failed | call_unanswered | call_forwarded
            -> CC-Idle { cancel_request; tell cancel }
            @6.5.3.2.5 assumed "libpri leaves the end of a request to its application"
    }

    group Reservable: CC-Await-Call-Completion | CC-Suspended-B {
        on ccPathReserve if reserves -> Checking-B { hold_call; tell reserve }
            @6.5.3.1.6 assumed "libpri reserves no path"
        on ccPathReserve { send clearing(failedDueToInterworking) }                 @6.5.3.1.6
    }
    group Awaiting: CC-Await-Call-Completion | Checking-B | CC-Path-Complete {
        entry { start X-RECALL }
        exit  { stop X-RECALL }
        on ccSuspend -> CC-Suspended-B { release_path; tell suspend }               @6.5.3.1.7
        on X-RECALL -> CC-Idle { cancel_request; tell cancel }
            assumed "user B is not held for a call that does not come"
    }
    group Active: Requested | CC-Invoked-B | CC-Await-Call-Completion | CC-Suspended-B | Checking-B
        | CC-Path-Complete | CC-Wait-User-B-Alert
    {
        entry { start T2 }
        exit  { stop T2 }
        on ccCancel -> CC-Idle { tell cancel }                                      @6.5.3.1.8
        on cancel | completed | duration_expired | recall_expired
            -> CC-Idle { cancel_request }                                           @6.5.3.1.8
        on T2 | withdrawn -> CC-Idle { cancel_request; tell cancel }                @6.5.3.1.8
        on reject -> CC-Idle { cancel_request; tell cancel }
            @6.5.3.2.2 assumed "as at the T reference point"
        on cleared if addressable {}                                                @6.5.1.2
        on cleared | link_lost -> CC-Idle { tell cancel }
            assumed "nothing can reach the other end any more"
    }
}

/// An operation that matches no request.
machine Unmatched: Qsig {
    /// The only state.
    state Idle {
        on ccExecPossible { send RELEASE(ccCancel) }                                @6.5.2.2.2
        on ccRingout { send clearing(failureToMatch) }                              @6.5.3.2.2
        on ccPathReserve { send clearing(failureToMatch) }
            @6.5.3.2.2 assumed "as for ccRingout"
        on ccCancel | ccSuspend | ccResume {}   @6.5.3.2.2 assumed "there is nothing to act on"
    }
}

/// The outcome of a basic call. Nothing in QSIG says whether a request may follow, so one always may.
machine CallAtQ: Word, Qsig @6.1 {
    /// The call came with a ccRingout that matched a request.
    guard rang_out
    events Occasion

    /// The only state.
    state Idle {
        on user_busy { tell ccbs_available }                                        @6.5.2.1.1
        on alerting { tell ccnr_available }                                         @6.5.2.1.2
        on busy_again if rang_out { send remoteUserBusyAgain }
            @6.5.3.2.4 assumed "libpri never sends this error"
        on busy_again | ccbs_available | ccbs_unavailable | ccnr_available | ccnr_unavailable {}
    }
}
