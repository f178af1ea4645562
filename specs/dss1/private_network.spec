//! The T reference point, between a public and a private network.
//!
//! Clauses 9.1 and 9.2 mirror each other, so one machine serves each role on either side. The
//! standard gives the supervision timers to the public side; here the private side runs them too.

standard "EN 300 359-1"

use dss1_signals
use timers
use interworking.legs
use interworking.words

/// What a basic call carries across the T reference point.
machine CallAtT: T, Private @9 {
    /// This side is the public network.
    guard public
    /// The private network has subscribed to call completion.
    guard subscribed
    /// By the map "failure", the cause of the clearing says that user B is busy.
    guard met_busy
    /// Asks the host to clear the call.
    action clear_call
    /// Gives "reject" to the call's request, which clears its signalling connection.
    action reject_request

    /// The only state.
    state Idle {
        on clearing(CCBS-T-Available) if met_busy { tell ccbs_available }           @9.2.1.1
        on ALERTING(CCBS-T-Available) { tell ccnr_available }     @"EN 300 356-20" 9.7
        on ccbs_unavailable | ccnr_unavailable | clearing(CCBS-T-Available) {}      @9.1.1.1
        on ccbs_available | ccnr_available if not subscribed {}                     @9.1.1.1
        on ccbs_available { send DISCONNECT(CCBS-T-Available) }                     @9.1.1.1
        on ccnr_available { send ALERTING(CCBS-T-Available) }  @"Q.699 Addendum 1" Table-3
        on busy_again { send CCBS-T-Available }                                     @9.1.6.2
        on SETUP(CCBS-T-Call) { tell call }                                         @9.1.6.1
        on call { send CCBS-T-Call }                                                @9.2.6.1
        /// Only a reject of the call's CCBS-T-Call comes here.
        on reject | clearing(reject) if public {}                                   @9.2.6.2
        on reject { clear_call; reject_request }                                    @9.1.6.2
        on clearing(reject) { reject_request }                                      @9.1.6.2
    }
}

/// The side nearer user A: the private network in 9.1, the public one in 9.2.
machine Requesting: T, Private @9 {
    /// This side is the public network.
    guard public
    /// The request is for CCNR.
    guard ccnr
    /// The private network has subscribed to call completion.
    guard subscribed
    /// There is a call reference for a signalling connection.
    guard call_reference_free
    /// Keeps request retention only if the other network supports it.
    action agree_retention(retention)
    events Occurrence

    timer supervision =
        T-CCNR5 if public and ccnr else T-CCBS5 if public else T-CCNR6 if ccnr else T-CCBS6

    /// There is no request.
    state Idle {
        on ccbs_request | ccnr_request if not subscribed { tell long_term_denial }  @9.2.2.2
        on ccbs_request | ccnr_request if not call_reference_free { tell short_term_denial } @9.2.2.2
        on ccbs_request -> Requested { send REGISTER(CCBS-T-Request) }              @9.2.2.1
        on ccnr_request -> Requested { send REGISTER(CCNR-T-Request) } @"EN 300 356-20" 9.7.2.1.1
    }
    /// The request awaits its answer.
    state Requested {
        entry { start T-ACTIVATE }
        exit  { stop T-ACTIVATE }
        on result -> Activated { agree_retention; tell accepted }                   @9.2.2.1
        on longTermDenial | notSubscribed -> Idle { send RELEASE; tell long_term_denial } @9.2.2.2
        on shortTermDenial | reject | cleared | withdrawn
            -> Idle { send RELEASE; tell short_term_denial }                        @9.2.2.2
        on T-ACTIVATE -> Idle { send RELEASE; tell short_term_denial }
            assumed "clause 9 sets no limit on the wait for the answer"
    }
    /// The other network is watching user B.
    state Activated
    /// User A is busy.
    state Suspended {
        on resume -> Activated { send CCBS-T-Resume }                               @9.2.5.1
    }
    /// The call has been made.
    state Calling {
        on cleared -> Idle { tell completed }                                       @9.2.6.1
        on call_failed -> Idle { send RELEASE; tell cancel }                        @9.2.6.2
        on call_forwarded -> Idle { send RELEASE; tell cancel }   @"EN 300 356-20" 8.10.2.2
    }
    /// The call got through, and the other network is to clear the connection.
    state Completed {
        entry { start X-RELEASE }
        exit  { stop X-RELEASE }
        on cleared | X-RELEASE | withdrawn -> Idle { send RELEASE }                 @9.2.6.1
    }

    group Watched: Activated | Calling {
        on CCBS-T-RemoteUserFree -> Activated { tell remote_user_free }             @9.2.3.1
        on recalling {}                                                             @9.2.3.1
        on suspend -> Suspended { send CCBS-T-Suspend }                             @9.2.4.1
        on call_made -> Calling                                                     @9.2.6.1
        on completed -> Completed                                                   @9.2.6.1
    }
    group Connected: Requested | Activated | Suspended | Calling {
        entry { start supervision }
        exit  { stop supervision }
        on cancel | duration_expired | recall_expired -> Idle { send RELEASE }      @9.2.7.1
        on cleared | withdrawn -> Idle { send RELEASE; tell cancel }                @9.2.7.1
        on reject -> Idle { send RELEASE; tell cancel }                             @9.2.4.2
        on supervision -> Idle { send RELEASE; tell cancel }                        @9.2.6.2
    }
}

/// The side nearer user B: the public network in 9.1, the private one in 9.2.
machine Serving: T, Private @9 {
    /// This side is the public network.
    guard public
    /// The exchange holds as many requests as it may.
    guard overloaded
    /// The request is for CCNR.
    guard ccnr
    /// The private network has subscribed to call completion.
    guard subscribed
    /// Tells the host that a request was refused for lack of room.
    action report_overload
    events Occurrence
    routed CCBS-T-Request | CCNR-T-Request

    timer supervision =
        T-CCNR6 if public and ccnr else T-CCBS6 if public else T-CCNR5 if ccnr else T-CCBS5

    /// There is no request.
    state Idle {
        on REGISTER(other) { send RELEASE(facility-rejected) }                      @9.1.2.2
        on CCBS-T-Request | CCNR-T-Request if not subscribed { send RELEASE(notSubscribed) } @9.1.2.2
        on CCBS-T-Request | CCNR-T-Request if overloaded
            { send RELEASE(shortTermDenial); report_overload }                      @9.1.2.2
        on CCBS-T-Request -> Requested { tell ccbs_request }                        @9.1.2.1
        on CCNR-T-Request -> Requested { tell ccnr_request }      @"EN 300 356-20" 9.7.2.1.1
    }
    /// The destination has been asked.
    state Requested {
        on accepted -> Activated { send result }                                    @9.1.2.1
        on short_term_denial -> Idle { send RELEASE(shortTermDenial) }              @9.1.2.2
        on long_term_denial -> Idle { send RELEASE(longTermDenial) }                @9.1.2.2
    }
    /// User B is being watched.
    state Activated {
        on remote_user_free { send CCBS-T-RemoteUserFree }                          @9.1.3.1
        on CCBS-T-Suspend -> Suspended { tell suspend }                             @9.1.4.1
    }
    /// User A is busy.
    state Suspended {
        on CCBS-T-Resume -> Activated { tell resume }                               @9.1.5.1
    }

    group Connected: Requested | Activated | Suspended {
        entry { start supervision }
        exit  { stop supervision }
        on completed | cancel | duration_expired | recall_expired -> Idle { send RELEASE } @9.1.6.1
        on cleared | withdrawn -> Idle { send RELEASE; tell cancel }                @9.1.7.1
        on reject -> Idle { send RELEASE; tell cancel }                             @9.1.3.2
        on supervision -> Idle { send RELEASE; tell cancel }                        @9.1.6.2
    }
}
