//! Call completion between exchanges.
//!
//! The text for CCBS (Q.733.3) was not available. CCBS follows the rows of CCNR, whose standard
//! takes all its operations but the request from CCBS.

standard "EN 300 356-20"

use timers
use ss7_signals
use interworking.legs
use interworking.words

/// What a basic call carries in ISUP. A transit or gateway exchange joins two of these, and so
/// passes each indicator on (7.3.2 to 7.3.4).
machine IsupCall: SS7, Indicators @7 {
    /// The network option of 9.1: a request is tried even if no indicator came.
    guard assumes_possible
    /// The call came in on SS7 too, so indicators are only passed on (7.3.2.1).
    guard transit
    /// The call alerts, or finds user B busy, and no indicator has come.
    event alerting(), busy()

    /// The only state.
    state Idle {
        on alerting(CCNR-possible) { tell ccnr_available }                          @7.1.1.1.1
        on alerting(CCNR-not-possible) { tell ccnr_unavailable }                    @7.1.1.1.1
        on alerting() if assumes_possible and not transit { tell ccnr_available }   @9.1
        on busy(CCBS-possible) { tell ccbs_available }                              @"ITU-T Q.850" 2.2.6.3
        on busy(CCBS-not-possible) { tell ccbs_unavailable }                        @"ITU-T Q.850" 2.2.6.3
        on busy() if assumes_possible and not transit { tell ccbs_available }
            assumed "as for CCNR in 9.1"
        on alerting() | busy() {}                                                   @9.1
        on IAM(CCSS-call) { tell call }                                             @7.3.5.1

        on ccnr_available { send CCNR-possible }                                    @7
        on ccnr_unavailable { send CCNR-not-possible }                              @7
        on ccbs_available { send CCBS-possible }                                    @"ITU-T Q.850" 2.2.6.3
        on ccbs_unavailable { send CCBS-not-possible }                              @"ITU-T Q.850" 2.2.6.3
        on busy_again {}                                                            @7.3.5.2
        on call { send CCSS-call; send ISUP-required }                              @7.3.1.1
    }
}

/// One request and its dialogue, at the originating local exchange.
machine OriginatingExchange: SS7, Dialogue @7 {
    /// User A is in a private network.
    guard private
    /// The request is for CCNR.
    guard ccnr
    /// The operation can carry the call, without what the machine CallerInRequest leaves out.
    guard expressible
    /// Keeps request retention only if the destination supports it.
    action agree_retention(retention)
    events Occurrence

    timer T2 = CCNR-T2 if ccnr else CCBS-T2
    timer T3 =
        CCNR-Tsup if private and ccnr else CCBS-Tsup if private else CCNR-T3 if ccnr else CCBS-T3
    timer T4 = CCNR-T4 if ccnr else CCBS-T4

    /// There is no dialogue.
    state Idle {
        on ccnr_request | ccbs_request if not expressible { tell long_term_denial }
            assumed "a called number can be too long for the operation"
        on ccnr_request -> Requested { send TC-BEGIN(CcnrRequest) }                 @7.1.1.1.1
        on ccbs_request -> Requested { send TC-BEGIN(CcbsRequest) }                 @7.1.1.1.1
            assumed "as for CCNR"
    }
    /// The request awaits its answer. Until that comes, nothing can be sent in the dialogue.
    state Requested {
        entry { start T2 }
        exit  { stop T2 }
        on result -> Activated { agree_retention; tell accepted }                   @7.1.1.1.1
        on ShortTermDenial -> Idle { tell short_term_denial }                       @7.5.2
        on LongTermDenial -> Idle { tell long_term_denial }                         @7.5.2
        on TC-ABORT | reject -> Idle { tell short_term_denial }                     @7.1.1.1.2
        on TC-END | CcbsCancel -> Idle { tell short_term_denial }                   @7.1.1.1.2
            assumed "the clause does not name an end before the result"
        on T2 -> Idle { tell short_term_denial }                                    @7.5.4.2
        on TC-NOTICE -> Idle { tell long_term_denial }                              @7.1.1.1.2
        on faulty_component -> Idle { send TC-END(reject); tell short_term_denial } @7.5.4.1
        on link_lost | withdrawn -> Idle { tell short_term_denial }                 @7.5.4.2
        /// The answer will find no dialogue, and be aborted.
        on cancel -> Idle                                                           @7.1.2.1.1
            assumed "TC can send nothing before the first answer, so no cancel is sent"
    }
    /// The destination is watching user B.
    state Activated {
        on RemoteUserFree { tell remote_user_free }                                 @7.3.1.1
        on recalling -> Recalling                                                   @7.3.1.1
        /// A private network recalls its user without saying so.
        on call_made {}                                                             @9.7.2.3
    }
    /// User A is being recalled.
    state Recalling {
        entry { start T4 }
        exit  { stop T4 }
        on call_made -> Activated                                                   @7.3.1.1
        on T4
            -> Idle { send TC-END(CcbsCancel T4-Timeout); tell recall_expired }     @7.1.2.1.2
    }
    /// User A is busy.
    state Suspended {
        on resume -> Activated { send TC-CONTINUE(CcbsResume) }                     @7.3.1.2
    }
    /// The call got through, and the destination is to end the dialogue.
    state Completed {
        entry { start X-END }
        exit  { stop X-END }
        on TC-END | CcbsCancel | TC-ABORT | link_lost -> Idle                       @7.5.4.1
        on X-END | withdrawn -> Idle { send TC-END(CcbsCancel) }                    @7.5.4.1
    }

    group Watched: Activated | Recalling {
        on suspend -> Suspended { send TC-CONTINUE(CcbsSuspend) }                   @7.3.1.2
    }
    group Established: Activated | Recalling | Suspended {
        entry { start T3 }
        exit  { stop T3 }
        on completed -> Completed                                                   @7.5.4.1
        on TC-END -> Idle { tell completed }                                        @7.5.4.1
        on cancel -> Idle { send TC-END(CcbsCancel) }                               @7.1.2.1.1
        on CcbsCancel -> Idle { tell cancel }                                       @7.1.2.1.1
        on recall_expired
            -> Idle { send TC-END(CcbsCancel T4-Timeout); tell recall_expired }     @7.1.2.1.2
        on T3 if private -> Idle { send TC-END(CcbsCancel); tell cancel }           @9.7.3.3.2
        on T3 | duration_expired
            -> Idle { send TC-END(CcbsCancel T3-Timeout); tell duration_expired }   @7.1.2.1.2
        on faulty_component -> Idle { send TC-END(reject); tell cancel }            @7.5.4.1
        on withdrawn -> Idle { send TC-U-ABORT; tell cancel }                       @7.5.4.2
        on TC-NOTICE | TC-ABORT | reject | link_lost -> Idle { tell cancel }        @7.5.4.2
    }
}

/// What a request leaves out about user A.
machine CallerInRequest strict @7.1.1.1.1 {
    /// User A's address must not be shown.
    guard restricted
    /// The network's option is to send user A's number.
    guard sends_number
    /// The operation can carry all the details.
    guard fits
    /// Leaves it out of the request.
    action omit_number, omit_subaddress
    /// A request is to be sent.
    event request

    /// The only state.
    state Idle {
        on request if restricted { omit_number; omit_subaddress }                   @7.1.1.1.1
        on request if sends_number and fits {}                                      @7.1.1.1.1
        on request { omit_number }                                                  @7.1.1.1.1
            assumed "also where the number is too long for the operation"
    }
}

/// One request and its dialogue, at the destination local exchange.
machine DestinationExchange: SS7, Dialogue @7 {
    /// User B is in a private network.
    guard private
    /// The exchange holds as many requests as it may.
    guard overloaded
    /// The request is for CCNR.
    guard ccnr
    /// Takes a request without a bearer to be for 3.1 kHz audio.
    action default_bearer
    /// Tells the host that a request was refused for lack of room.
    action report_overload
    events Occurrence
    routed CcbsRequest | CcnrRequest

    /// As Tsup it runs from the request (9.7.2.1.1). Otherwise the result starts it anew.
    timer T7 =
        CCNR-Tsup if private and ccnr else CCBS-Tsup if private else CCNR-T7 if ccnr else CCBS-T7
    timer T9 = CCNR-T9 if ccnr else CCBS-T9

    /// There is no dialogue.
    state Idle {
        on CcnrRequest | CcbsRequest if overloaded
            { send TC-END(ShortTermDenial); report_overload }                       @7.1.1.2.2
            assumed "the clause names no limit of the exchange; like a full queue, it soon passes"
        on CcnrRequest -> Requested { default_bearer; tell ccnr_request }           @7.1.1.2.1
        on CcbsRequest -> Requested { default_bearer; tell ccbs_request }           @7.1.1.2.1
            assumed "as for CCNR"
        on faulty_component { send TC-END(reject) }                                 @7.5.4.1
    }
    /// User B's side has been asked.
    state Requested {
        on accepted if private -> Activated { send TC-CONTINUE(result) }            @9.7.2.1.1
        on accepted -> Activated { start T7; send TC-CONTINUE(result) }             @7.1.1.2.1
        on short_term_denial -> Idle { send TC-END(ShortTermDenial) }               @7.1.1.2.2
        on long_term_denial -> Idle { send TC-END(LongTermDenial) }                 @7.1.1.2.2
    }
    /// User B is being watched.
    state Activated {
        on remote_user_free -> Recalling { send TC-CONTINUE(RemoteUserFree) }       @7.3.5.1
    }
    /// The call is awaited.
    state Recalling {
        entry { start T9 }
        exit  { stop T9 }
        on call_made -> Activated                                                   @7.3.5.1
            assumed "the standard stops T9 at the call's outcome, which would cut ringing short"
        on T9 -> Idle { send TC-END(CcbsCancel T9-Timeout); tell cancel }           @7.3.5.2
    }
    /// User A is busy.
    state Suspended {
        on CcbsResume -> Activated { tell resume }                                  @7.3.5.1
    }

    group Watching: Activated | Recalling {
        on CcbsSuspend -> Suspended { tell suspend }                                @7.3.5.1
    }
    group Established: Activated | Recalling | Suspended {
        on completed -> Idle { send TC-END() }                                      @7.5.4.1
        on cancel if private -> Idle { send TC-END() }                              @9.7.3.3.1
        on cancel | duration_expired | recall_expired -> Idle { send TC-END(CcbsCancel) } @7.5.4.1
        on CcbsCancel | TC-END -> Idle { tell cancel }                              @7.1.2.2.1
        on call_forwarded -> Idle { send TC-END(CcbsCancel); tell cancel }          @8.10.2.2
        on faulty_component -> Idle { send TC-END(reject); tell cancel }            @7.5.4.1
    }
    group Open: Requested | Activated | Recalling | Suspended {
        entry { start T7 }
        exit  { stop T7 }
        on T7 if private -> Idle { send TC-END(CcbsCancel); tell cancel }           @9.7.3.3.1
        on T7 -> Idle { send TC-END(CcbsCancel T7-Timeout); tell cancel }           @7.1.2.2.2
        on withdrawn -> Idle { send TC-U-ABORT; tell cancel }                       @7.5.4.2
        on TC-NOTICE | TC-ABORT | reject | link_lost -> Idle { tell cancel }        @7.5.4.2
    }
}
