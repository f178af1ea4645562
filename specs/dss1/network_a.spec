//! The network at user A's access, at the coincident S and T reference point.
//!
//! CCNR follows the same rows with its own request and interrogation, as Q.699 Addendum 1 shows.

standard "EN 300 359-1"

use dss1_signals
use timers
use CCBS-Operations-and-Errors as ccbs
use ss7.timers as ss7_timers
use interworking.legs
use interworking.words

/// How many requests one user A may have outstanding.
limit QueueA @"EN 300 356-20" 7.1.1.1.1 { range 1..=5  default 5 }

/// The details of one call, kept so that user A can ask for its completion.
machine Retention: Coincident, Access @8.6 {
    /// The call was the completion of a request, and that request goes on.
    guard still_requested
    /// User A may make requests.
    guard subscribed
    /// The access retains no more calls than it may, with this one.
    guard linkage_free
    /// The call was alerting when it was retained.
    guard ccnr
    /// The call is answered or cleared, at either side.
    event call_answered, call_cleared
    /// A request has taken the details over.
    event used
    /// The access is out of service, or the subscription has ended.
    event withdrawn

    timer retention = CCNR-T1 if ccnr else T-RETENTION

    /// Nothing is kept.
    state Idle {
        on ccbs_unavailable | ccnr_unavailable {}                                   @8.1.1
        on ccbs_available | ccnr_available | busy_again if not subscribed {}        @8.1.1
        on ccbs_available | ccnr_available | busy_again if still_requested {}       @8.4.3.2
        on ccbs_available | ccnr_available | busy_again if not linkage_free {}      @8.6.1
        on ccbs_available -> Retained { send DISCONNECT(CallInfoRetain) }           @8.6.1
        on busy_again -> Retained { send CallInfoRetain }                           @8.4.3.2
        on ccnr_available -> Alerting { send ALERTING(CallInfoRetain) }
                                                                  @"EN 300 356-20" 7.1.1.1.1
    }
    /// The call is ringing at user B.
    state Alerting {
        on call_answered -> Idle                                  @"EN 300 356-20" 11.1
            assumed "the clause does not speak of an answer"
        on call_cleared -> Retained                               @"EN 300 356-20" 11.1
    }
    /// The call is over.
    state Retained {
        entry { start retention }
        exit  { stop retention }
        on retention -> Idle                                                        @8.6.1
    }
    group Kept: Alerting | Retained {
        exit { send EraseCallLinkageID }
        on used | withdrawn -> Idle                                                 @8.6.1
    }
}

/// One request in queue A.
machine NetworkA: Coincident, Access @7.3 {
    /// User A has no free channel, or is being recalled for another request.
    guard ccbs_busy
    /// Both ends have agreed on request retention.
    guard retained
    /// The exchange holds as many requests as it may.
    guard overloaded
    /// The request is for CCNR.
    guard ccnr
    /// User A may make requests.
    guard subscribed
    /// User A's outgoing calls are barred.
    guard barred
    /// A call is retained under the request's call linkage identifier.
    guard linkage_known
    /// That call found user B busy.
    guard call_met_busy
    /// None is, because another request has taken it over.
    guard already_requested
    /// User A's number has as many requests as it may.
    guard queue_full
    /// The network's option is to refuse a request that is identical to another.
    guard checks_identical
    /// Queue A holds a request for the same service, addresses and basic service.
    guard identical
    /// The access has a B-channel for the call.
    guard channel_free
    /// The access has one terminal.
    guard point_to_point
    /// It has a bus, and every compatible terminal is recalled.
    guard global_on_bus
    /// A terminal has answered the last status request as busy.
    guard answered_busy
    /// Notes that it has.
    action note_busy
    /// Takes the details of the retained call over.
    action take_call
    /// Gives those details to the call whose SETUP has come.
    action use_retained_call
    /// Gives the other requests "a_may_be_free".
    action end_recall
    /// Tells the host that a request was refused for lack of room.
    action report_overload
    /// A busy or a reserved channel was freed, or another recall ended.
    event a_may_be_free
    events Occurrence
    routed Request | CCNRRequest | CCBSDeactivate

    timer duration = T-CCNR2 if ccnr else T-CCBS2

    /// There is no request.
    state Idle {
        on Request | CCNRRequest if not subscribed { send notSubscribed }           @8.1.2
        on Request | CCNRRequest if already_requested
            { send ccbs.cCBSIsAlreadyActivated }                                    @8.1.2
        on Request | CCNRRequest if not linkage_known { send invalidCallLinkageID } @8.1.2
        on Request if not call_met_busy { send callFailureReasonNotBusy }           @8.1.2
        on CCNRRequest if call_met_busy { send longTermDenial }
            assumed "EN 301 065-1 was not available"
        on Request | CCNRRequest if queue_full { send outgoingCCBSQueueFull }       @8.1.2
        on Request | CCNRRequest if checks_identical and identical
            { send ccbs.cCBSIsAlreadyActivated }                                    @8.1.2
        on Request | CCNRRequest if barred
            { send supplementaryServiceInteractionNotAllowed }                      @8.1.2
        on Request | CCNRRequest if overloaded { send shortTermDenial; report_overload } @8.1.2
        on CCNRRequest -> Requested { take_call; tell ccnr_request }  @"EN 300 356-20" 7.1.1.1.1
        on Request -> Requested { take_call; tell ccbs_request }                    @8.1.1
        on CCBSDeactivate { send invalidCCBSReference }                             @8.2.2
        on CCBSCall { send clearing(invalidCCBSReference) }                         @8.4.2.2
    }
    /// Network B has been asked.
    state Requested {
        on Request | CCNRRequest { send reject(duplicateInvocation) }
            assumed "EN 300 196-1 was not available; by ROSE, the invoke identifier is still in use"
        on accepted -> Activated { send result(Request) }                           @8.1.1
        on short_term_denial -> Idle { send shortTermDenial }                       @8.1.2
        on long_term_denial -> Idle { send longTermDenial }                         @8.1.2
        on withdrawn -> Idle { send shortTermDenial; tell cancel }                  @5.1
            assumed "the clause has no signalling"
    }
    /// Network B is watching user B.
    state Activated {
        on remote_user_free | check_a if ccbs_busy
            -> Suspended { send ccbs.CCBSBFree; tell suspend }                      @8.4.5.1
        on remote_user_free -> CheckA                                               @8.4.1.1
        on check_a -> CheckBeforePath     @"ETS 300 366" 6.5.2.1.8 assumed "as before a recall"
    }
    /// User B is free, and user A's terminals have been asked whether they are.
    state CheckA {
        on result(free) if not ccbs_busy -> Free                                    @8.4.6.1
    }
    /// The same, before a private network reserves a path.
    state CheckBeforePath {
        on result(free) if not ccbs_busy -> Activated { tell resume }
            @"ETS 300 366" 6.5.2.1.6 assumed "as before a recall"
    }
    /// User A is being recalled.
    state Free {
        entry { start T-CCBS3; send remote_user_free; tell recalling }
        exit  { stop T-CCBS3; end_recall }
        on CCBSCall if not channel_free and global_on_bus
            -> Suspended { send clearing(no-channel); send CCBSStopAlerting; tell suspend } @8.4.2.2
        on CCBSCall if not channel_free
            -> Suspended { send clearing(no-channel); tell suspend }                @8.4.2.2
        on CCBSCall if global_on_bus -> CallInit { send CCBSStopAlerting }          @8.4.2.1
        on CCBSCall -> CallInit                                                     @8.4.2.1
        on T-CCBS3
            -> Idle { send CCBSErase(t-CCBS3-timeout); tell recall_expired }        @8.4.1.2
    }
    /// User A was busy, and network B passes the request over.
    state Suspended {
        on a_may_be_free if ccbs_busy {}                                            @8.4.5.1
        on a_may_be_free -> CheckSuspended                                          @8.4.5.1
    }
    /// The standard's Check A, for a suspended request.
    state CheckSuspended {
        on result(free) if not ccbs_busy -> Activated { tell resume }               @8.4.5.1
        on result(free) -> Suspended                                                @8.4.5.1
        on result(busy) if point_to_point -> Suspended                              @8.4.6.1
        on T-CCBS1 if answered_busy -> Suspended                                    @8.4.6.1
    }
    /// The call is on its way to user B.
    state CallInit {
        entry { use_retained_call; tell call }
        on call_unanswered -> Activated                           @"EN 300 356-20" 7.3.1.2
        on call_busy if retained -> Activated                                       @8.4.3.2
        on remote_user_free if retained -> Overtaken
            assumed "this can overtake the call's clearing, and network B says it only once"
        on remote_user_free {}      assumed "without retention, the request ends with its call"
    }
    /// User B is free again, and the clearing of the call has yet to come. The standard has no such
    /// state.
    state Overtaken {
        on call_busy | call_unanswered -> Clearing
            assumed "as if the two had come in their order"
    }
    /// The terminal gets time to clear that call. The standard has no such state.
    state Clearing {
        entry { start T-CCBS1 }
        exit  { stop T-CCBS1 }
        on T-CCBS1 -> CheckA
            assumed "asked at once, it would answer busy, and no later clearing would resume the request"
    }

    group Calling: CallInit | Overtaken {
        on call_alerting if ccnr and retained {}                  @"EN 300 356-20" 7.3.1.2
        on call_alerting | call_answered
            -> Idle { send CCBSErase(normal-unspecified); tell completed }          @8.4.3.1
        on call_busy | call_failed | cancel
            -> Idle { send CCBSErase(basic-call-failed); tell cancel }              @8.4.3.2
        on call_forwarded -> Idle { send CCBSErase(basic-call-failed); tell cancel } @11
            assumed "EN 300 195-1 was not available; the call has not reached user B"
        on CCBSCall { send clearing(alreadyAccepted) }                              @8.4.2.2
    }
    group BIsFree: CheckA | CheckBeforePath {
        on result(free) -> Suspended { send ccbs.CCBSBFree; tell suspend }          @8.4.5.1
        on result(busy) if point_to_point -> Suspended { send ccbs.CCBSBFree; tell suspend } @8.4.6.1
        on T-CCBS1 if answered_busy -> Suspended { send ccbs.CCBSBFree; tell suspend }   @8.4.6.1
    }
    group Checking: CheckA | CheckBeforePath | CheckSuspended {
        entry { start T-CCBS1; send CCBSStatusRequest }
        exit  { stop T-CCBS1 }
        on result(busy) { note_busy }                                               @8.4.6.1
        on a_may_be_free if answered_busy { start T-CCBS1; send CCBSStatusRequest }
            assumed "a terminal that is freed while T-CCBS1 runs would else stay suspended"
        on a_may_be_free {}                                                         @8.4.6.1
        on T-CCBS1 -> Idle { send CCBSErase(normal-unspecified); tell cancel }      @8.4.6.2
    }
    group InQueue: Activated | CheckA | CheckBeforePath | Free | Suspended | CheckSuspended
        | CallInit | Overtaken | Clearing
    {
        entry { start duration }
        exit  { stop duration }
        on CCBSDeactivate if not subscribed { send invalidCCBSReference }           @8.2.2
        on CCBSDeactivate -> Idle {
            send result(CCBSDeactivate); send CCBSErase(normal-unspecified); tell cancel
        }                                                                           @8.2.1
        on CCBSCall { send clearing(notReadyForCall) }                              @8.4.2.2
        /// The other leg's timer for the recall may be the shorter, and may start earlier.
        on recall_expired
            -> Idle { send CCBSErase(t-CCBS3-timeout); tell recall_expired }        @8.4.1.2
        on duration | duration_expired
            -> Idle { send CCBSErase(t-CCBS2-timeout); tell duration_expired }      @8.1.2
        on cancel | completed | withdrawn
            -> Idle { send CCBSErase(normal-unspecified); tell cancel }             @8.4.4.1
    }
}

/// The answer to an interrogation.
machine Interrogated: Access @8.3 {
    /// User A may make requests.
    guard subscribed
    /// The interrogation names one request.
    guard specific
    /// Queue A holds that request, for the service that is asked about.
    guard reference_known

    /// The only state.
    state Idle {
        on Interrogate | CCNRInterrogate if not subscribed { send notSubscribed }   @8.3.1.2
        on Interrogate | CCNRInterrogate if not specific { send result(all-requests) } @8.3.1.1
            assumed "the newest are left out if one Facility element cannot hold them all"
        on Interrogate | CCNRInterrogate if reference_known { send result(one-request) } @8.3.2.1
        on Interrogate | CCNRInterrogate { send invalidCCBSReference }              @8.3.2.2
    }
}
