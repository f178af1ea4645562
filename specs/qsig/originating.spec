//! Call completion at the originating exchange, which serves user A.
//!
//! The text of the procedures was not available. Clause numbers are matched to rows by their titles.
//! A row that is not marked is what libpri does, which is no proof that the standard asks for it.

standard "ETS 300 366"

use qsig_signals
use timers
use interworking.legs
use interworking.words

/// One request. CC-Invoked-A-RET and CC-Invoked-A-RLS are one state here, told apart by the guard
/// "connected".
machine OriginatingPinx: QSIG, Qsig @6.5.2 {
    /// The request has a signalling connection.
    guard connected
    /// User A has a number, so the request can be named without its connection.
    guard addressable
    /// The request has asked for its connection to be retained.
    guard demands_connection
    /// Both ends can reserve a path, and user A is at this exchange and has a number.
    guard reserves
    /// Both ends have agreed on service retention.
    guard retained
    /// The request is for CCNR.
    guard ccnr
    /// There is a call reference for a signalling connection.
    guard call_reference_free
    events Occurrence
    /// Settles by the machine Negotiation what the request says about its connection.
    action choose_method
    /// Keeps service retention only if the other end supports it, and settles by the machine
    /// Negotiation whether paths are reserved.
    action agree_options(retention, no_path)
    /// No path is reserved for the request from now on.
    action forgo_paths
    /// Clears it, if the request has one.
    action release_connection, release_path
    /// Ends the request at the other end, by the machine Cancellation.
    action cancel_request
    /// Clears a connection that was opened only to say that user B is free.
    action dismiss_connection

    timer T2 = CCNR-T2 if ccnr else CCBS-T2

    /// There is no request.
    state CC-Idle {
        entry { release_connection; release_path }
        on ccbs_request | ccnr_request if not call_reference_free { tell short_term_denial }
            @6.5.2.2.1 assumed "as at the T reference point"
        on ccbs_request -> CC-Wait-Ack { choose_method; send SETUP(ccbsRequest) }   @6.5.2.1.1
        on ccnr_request -> CC-Wait-Ack { choose_method; send SETUP(ccnrRequest) }   @6.5.2.1.2
    }
    /// The request awaits its answer.
    state CC-Wait-Ack {
        on result if demands_connection and not connected
            -> CC-Idle { cancel_request; tell short_term_denial }                   @6.5.2.2.1
        on result -> CC-Invoked-A { agree_options; tell accepted }                  @6.5.2.1.3
        on longTermRejection -> CC-Idle { tell long_term_denial }                   @6.5.2.2.1
        on cancel | duration_expired -> Cancelling                                  @6.5.2.1.10
        on withdrawn -> Cancelling { tell short_term_denial }                       @6.5.2.1.10
    }
    /// The request was given up before its answer came. The standard has no such state.
    state Cancelling {
        on result -> CC-Idle { cancel_request }                                     @6.5.2.1.10
    }
    /// The terminating exchange is watching user B.
    state CC-Invoked-A {
        on ccExecPossible if reserves -> Checking-A { tell check_a }
            @6.5.2.1.4 assumed "libpri reserves no path"
        on ccExecPossible -> CC-Wait-User-A-Answer-N                                @6.5.2.1.5
    }
    /// User A is checked and recalled, without a path.
    state CC-Wait-User-A-Answer-N {
        on suspend if connected -> CC-Suspended-A { send ccSuspend }                @6.5.2.1.7
        on suspend -> CC-Idle { cancel_request; tell cancel }
            @6.5.2.1.7 assumed "ccSuspend cannot name a request without its connection"
        on call_routed -> CC-Ringout { send SETUP(ccRingout); dismiss_connection }  @6.5.2.1.5
    }
    /// User A is busy, and no path is to be reserved.
    state CC-Suspended-A {
        on resume -> CC-Invoked-A { send ccResume }                                 @6.5.2.1.7
        on cleared -> CC-Idle { cancel_request; tell cancel }
            @6.5.2.1.7 assumed "ccResume cannot name a request without its connection"
    }
    /// User A's side is asked whether a path is worth reserving. The standard has no such state.
    state Checking-A {
        on resume -> CC-Path-Setup { dismiss_connection }
            @6.5.2.1.6 assumed "libpri reserves no path"
        on suspend -> CC-Wait-User-A-Free { send RELEASE(ccSuspend) }
            @6.5.2.1.8 assumed "libpri reserves no path"
    }
    /// User A is busy, and a path is to be reserved afterwards.
    state CC-Wait-User-A-Free {
        on resume -> CC-Path-Setup                    @6.5.2.1.8 assumed "libpri reserves no path"
    }
    /// A path is being reserved.
    state CC-Path-Setup {
        entry { start T4; send SETUP(ccPathReserve) }
        exit  { stop T4 }
        on result(ccPathReserve) -> CC-Wait-User-A-Answer-R
            @6.5.2.1.6 assumed "libpri reserves no path"
        on remoteUserBusyAgain -> CC-Invoked-A { release_path }
            @6.5.2.2.5 assumed "libpri reserves no path"
        on failedDueToInterworking -> CC-Wait-User-A-Answer-N { release_path; forgo_paths }
            @6.5.2.2.5 assumed "libpri reserves no path"
        on T4 | call_error | path_cleared -> CC-Idle { cancel_request; tell cancel }
            @6.5.2.2.5 assumed "libpri reserves no path"
    }
    /// User A is checked and recalled, with a path.
    state CC-Wait-User-A-Answer-R {
        on suspend -> CC-Wait-User-A-Free { send DISCONNECT(ccSuspend) }
            @6.5.2.1.9 assumed "libpri reserves no path"
        on call_routed -> CC-Ringout { send FACILITY(ccRingout) }
            @6.5.2.1.6 assumed "libpri reserves no path"
        on path_cleared -> CC-Idle { cancel_request; tell cancel }
            @6.5.2.2.5 assumed "libpri reserves no path"
    }
    /// The call is on its way to user B.
    state CC-Ringout {
        on remoteUserBusyAgain if retained -> CC-Invoked-A
            @6.5.2.2.6 assumed "libpri has no service retention"
        on remoteUserBusyAgain -> CC-Idle { tell cancel }
            @6.5.2.2.6 assumed "the failure is reported, and user A may ask again"
        on ccExecPossible if retained -> Overtaken
            assumed "this can overtake the call's clearing, and the other end says it only once"
        on ccExecPossible {}        assumed "without retention, the request ends with its call"
    }
    /// User B is free again, and the clearing of the call has yet to come. The standard has no such
    /// state.
    state Overtaken {
        on remoteUserBusyAgain {}                 assumed "the call's own end follows at once"
        on call_busy -> Clearing                  assumed "as if the two had come in their order"
    }
    /// User A's terminal gets time to clear that call. The standard has no such state.
    state Clearing {
        entry { start X-CLEARING }
        exit  { stop X-CLEARING }
        on X-CLEARING if reserves -> Checking-A { tell check_a }    assumed "as on ccExecPossible"
        on X-CLEARING -> CC-Wait-User-A-Answer-N                    assumed "as on ccExecPossible"
    }

    group Asking: CC-Wait-Ack | Cancelling {
        entry { start T1 }
        exit  { stop T1 }
        on longTermRejection | error | reject | ccCancel | cleared | link_lost | T1
            -> CC-Idle { tell short_term_denial }                                   @6.5.2.2.1
    }
    group Recalling: CC-Wait-User-A-Answer-N | CC-Wait-User-A-Answer-R {
        entry { start T3; tell remote_user_free }
        exit  { stop T3 }
        on recalling {}                                                             @6.5.2.1.5
        on T3 -> CC-Idle { cancel_request; tell recall_expired }                    @6.5.2.2.4
    }
    group RingingOut: CC-Ringout | Overtaken {
        on call_alerting | call_answered -> CC-Idle { tell completed }
            @6.5.2.1.5 assumed "libpri leaves the end of a request to its application"
    }
    group Calling: CC-Wait-User-A-Answer-N | CC-Wait-User-A-Answer-R | CC-Ringout | Overtaken {
        on call_busy | call_failed | call_unanswered | call_forwarded | call_error
            -> CC-Idle { cancel_request; tell cancel }
            @6.5.2.2.6 assumed "libpri leaves the end of a request to its application"
    }
    group Active: CC-Invoked-A | CC-Wait-User-A-Answer-N | CC-Suspended-A | Checking-A
        | CC-Wait-User-A-Free | CC-Path-Setup | CC-Wait-User-A-Answer-R | CC-Ringout | Overtaken
        | Clearing
    {
        entry { start T2 }
        exit  { stop T2 }
        on cancel | completed | duration_expired | recall_expired
            -> CC-Idle { cancel_request }                                           @6.5.2.1.10
        on T2 -> CC-Idle { cancel_request; tell duration_expired }                  @6.5.2.2.3
        on ccCancel -> CC-Idle { tell cancel }                                      @6.5.2.1.10
        on cleared if addressable {}                                                @6.5.1.2
        on cleared | link_lost -> CC-Idle { tell cancel }
            assumed "nothing can reach the other end any more"
        on withdrawn | reject -> CC-Idle { cancel_request; tell cancel }
            @6.5.2.2.2 assumed "as at the T reference point"
    }
}

/// How either end cancels a request.
machine Cancellation: Qsig @6.5.2.1.10 {
    /// The request has a signalling connection.
    guard connected
    /// It has a path.
    guard has_path
    /// User A has a number, and a call reference is free.
    guard reachable
    /// The request is to end.
    event cancel

    /// The only state.
    state Idle {
        on cancel if connected { send RELEASE(ccCancel) }                           @6.5.2.1.10
        on cancel if has_path { send DISCONNECT(ccCancel) }
            @6.5.2.1.10 assumed "libpri reserves no path"
        on cancel if reachable { send SETUP(ccCancel) }                             @6.5.2.1.10
        on cancel {}                          assumed "the other end's T2 will end the request"
    }
}

/// How the two ends settle a request's signalling connection, and whether paths are reserved.
machine Negotiation strict @6.5.1 {
    /// User A has a number, so the request can be named without its connection.
    guard addressable
    /// This end's user is in another network.
    guard gateway
    /// The link's option is for connections to be retained, or to be released.
    guard prefers_retention, prefers_release
    /// The link's option is for paths to be reserved.
    guard prefers_paths
    /// Makes the request ask for its connection to be retained, or to be released.
    action ask_to_retain, ask_to_release
    /// A path will be reserved before user A is recalled.
    action reserve_paths
    /// The originating exchange is about to send a request.
    event request
    /// The terminating exchange is about to accept one.
    event acceptance
    /// Its result has come, and does not rule out a path.
    event path_offered

    /// The only state.
    state Idle {
        on request if not addressable { ask_to_retain }                             @6.5.1.2
            assumed "without its connection, nothing could name the request"
        on request if gateway { ask_to_retain }
            @6.6.1 assumed "the public network keeps its connection too"
        on request if prefers_retention { ask_to_retain }                           @6.5.1.2
        on request if prefers_release { ask_to_release }                            @6.5.1.2
        on acceptance if prefers_paths and not gateway { reserve_paths }
            @6.5.1.1 assumed "a path cannot be reserved in a public network"
        on path_offered if prefers_paths and addressable and not gateway { reserve_paths }
            @6.5.1.1 assumed "a path cannot be reserved in a public network"
        on request | acceptance | path_offered {}                                   @6.5.1
    }
}
