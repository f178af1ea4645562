//! Ring Back When Free.
//!
//! "Outgoing" is user A's network and "incoming" user B's, whichever makes the bearer call. A
//! bearer call that ends without a CRM counts as one, by the map "implied_cause".
//!
//! ND1104 is for two networks (5.0). It is assumed that two lines of one node get the same service:
//! the node then runs both tables, and its bearer calls take a route that leads back to itself.

standard "ND1104:2004/11"

use dpnss_signals
use rbwf_timers

/// How many requests one user may have made.
limit RequestsOfA { range 0..=32  default 5  assumed "ND1201 was not available" }

/// How many requests may wait for one user.
limit RequestsForB @5.3.4.2.5 { range 0..=32  default 5  assumed "ND1201 was not available" }

/// One request, at user A's network.
machine RingBackOutgoing: Dpnss @5.3 {
    /// The node holds as many requests as it may.
    guard overloaded
    /// User A holds as many requests as one user may.
    guard full
    /// Another request of user A has the line that the CRM names.
    guard duplicate
    /// The CRM names a line that can be called.
    guard named
    /// User A has no call, and no other request has claimed the line.
    guard a_is_free
    /// User A's line is neither out of service nor barred.
    guard a_in_service
    /// User A has been told already that the request is over.
    guard expired
    /// User A has cancelled all requests at once.
    guard one_of_all
    /// Others of those are still to be cancelled.
    guard more_to_cancel
    /// It is this request's turn with the line, which is free.
    event a_free
    /// No other request of user A is being cancelled.
    event turn
    /// A duplicate has been accepted. If it withholds user A's number, so does this request now.
    event renewed(SOD-B)
    /// A duplicate has been accepted, and user B is free.
    event renewed(SOD-F)
    /// User A asks for this.
    event request, cancel, cancel_all
    /// User A's line has become free or busy, or has answered the ring back.
    event a_clears, a_busy, a_answers
    /// Keeps other calls from user A's line, or lets them reach it again.
    action block_a, unblock_a
    /// Has the host start or stop ringing user A.
    action ring_a, stop_ringing
    /// Gives the original of a duplicate "renewed(SOD-B)" or "renewed(SOD-F)".
    action renew_as_busy, renew_as_free
    /// Makes the guard "one_of_all" hold.
    action count_among_all
    /// Leaves the call to the host, and tells user A.
    action complete
    /// Tells user A.
    action report_accepted, report_short_term_denial, report_long_term_denial, report_b_busy
    /// Tells user A that the request was cancelled before its answer came.
    action report_abandoned
    /// Tells user A that the request is over.
    action report_cancelled, report_all_cancelled, report_expired, report_unanswered, report_failed
    /// Tells the host that a request was refused for lack of room.
    action report_overload
    /// Clears the request's bearer call with CRM(CT), if it still has one.
    action drop_bearer

    /// There is no request.
    state Idle {
        on request if full { report_short_term_denial }   assumed "ND1201 was not available"
        on request if overloaded { report_short_term_denial; report_overload }
            assumed "ND1104 sets no limit"
        on request -> Requesting { send ISRM(CBWF-R) }                              @5.3.4.1
        on ISRM(CBWF-FN) { send CRM(FNR) }                                          @5.3.5.3.2
    }
    /// The request awaits its answer.
    state Requesting {
        on CRM(ACK SOD-B) | CRM(ACK SOD-F) if not named -> Idle { report_long_term_denial }
            assumed "without the CLI, no notification could be matched with the request"
        on CRM(ACK SOD-B) if duplicate -> Idle { report_accepted; renew_as_busy }   @5.3.4.3.1
        on CRM(ACK SOD-B) -> Waiting { report_accepted }                            @5.3.4.3.1
        on CRM(ACK SOD-F) if duplicate -> Idle { report_accepted; renew_as_free }   @5.3.4.3.2
        on CRM(ACK SOD-F) -> Reserved { report_accepted }                           @5.3.4.3.2
        on CRM(STU) | CRM(CON) -> Idle { report_short_term_denial }                 @5.3.4.3.3
        on CRM(BY) | CRM(other) -> Idle { report_long_term_denial }                 @5.3.4.3.4
            assumed "also for an ACK that lacks its SOD"
        on a_clears | cancel | cancel_all
            -> Idle { send CRM(CT); report_abandoned }                              @5.3.4.3.5
    }
    /// The incoming network watches user B.
    state Waiting
    /// User B was free at the request, and user A has yet to clear.
    state Reserved {
        on a_free -> Calling { send ISRM(CBWF-CSUI) }                               @5.3.4.3.2
    }
    /// User B has been free, and user A is busy.
    state Suspended {
        on a_free -> Calling { send ISRM(CBWF-CSUD) }                               @5.3.6.1
    }
    /// The call awaits its NAM.
    state Calling {
        on NAM if a_is_free -> Ringing                                              @5.3.6.3.1
        on NAM -> Suspended { send CRM(BY) }                                        @5.3.6.3.2
    }
    /// User A is being rung.
    state Ringing {
        entry { start TO-05; ring_a }
        exit  { stop TO-05; stop_ringing }
        on a_answers -> RingingOut { send EEM(RO) }                                 @5.3.6.3.1
        on TO-05 -> Idle { send CRM(REJ); report_unanswered }                       @5.3.6.3.1
    }
    /// User B is to be rung.
    state RingingOut {
        entry { start TO-06 }
        exit  { stop TO-06 }
        on EEM(CBC) -> Idle { complete }                                            @5.3.6.5.1
        on CRM(BY) -> Waiting { report_b_busy }                                     @5.3.6.5.2
        on TO-06 -> Idle { complete }                                               @5.3.6.5.3
    }
    /// The call met congestion. User A may take other calls meanwhile.
    state Congested {
        entry { start TO-07 }
        exit  { stop TO-07 }
        on TO-07 if a_is_free -> Calling { send ISRM(CBWF-CSUD) }                   @5.3.6.3.4
        on TO-07 | a_busy -> Suspended                                              @5.3.6.3.4
    }
    /// The request is deleted, and its cancellation waits for another to end.
    state Withdrawn {
        on turn -> Cancelling { send ISRM(CBWF-C) }                                 @5.3.7.1
    }
    /// The cancellation awaits its answer. Any answer ends it.
    state Cancelling {
        on CRM if expired -> Idle                                                   @5.3.7.3
        on CRM if one_of_all and more_to_cancel -> Idle                             @5.3.7.3
        on CRM if one_of_all -> Idle { report_all_cancelled }                       @5.3.7.3
        on CRM -> Idle { report_cancelled }                                         @5.3.7.3
    }

    group Holding: Reserved | Calling | Ringing | RingingOut {
        entry { block_a }
        exit  { unblock_a }
    }
    group InCall: Calling | Ringing | RingingOut {
        on CRM(BY) -> Waiting                                                       @5.3.6.3.3
        on CRM(CON) -> Congested                                                    @5.3.6.3.4
            assumed "ND1104 does not say whether user A stays blocked meanwhile"
        on CRM(STU) | CRM(ACK SOD-B) | CRM(ACK SOD-F) | CRM(other)
            -> Idle { report_failed }                                               @5.3.6.3.5
        on ISRM(CBWF-FN) { send CRM(CON) }
            assumed "the notification has overtaken the end of the call, so it is to be repeated"
        on renewed(SOD-B) | renewed(SOD-F) { start TO-02 }                          @5.3.4.3.1
    }
    group Resting: Waiting | Reserved | Suspended | Congested {
        on ISRM(CBWF-FN) if not a_in_service
            -> Idle { send CRM(line_state); report_failed }                         @5.3.5.3.3
        on ISRM(CBWF-FN) if a_is_free
            -> Calling { send CRM(ACK SOD-F); send ISRM(CBWF-CSUI) }                @5.3.5.3
        on ISRM(CBWF-FN) -> Suspended { send CRM(ACK SOD-B) }                       @5.3.5.3.1
        on renewed(SOD-B) -> Waiting { start TO-02 }                                @5.3.4.3.1
        on renewed(SOD-F) -> Reserved { start TO-02 }                               @5.3.4.3.2
    }
    group Stored: Waiting | Reserved | Suspended | Calling | Ringing | RingingOut | Congested {
        entry { start TO-02 }
        exit  { stop TO-02 }
        on cancel -> Withdrawn { drop_bearer }                                      @5.3.7.1
        on cancel_all -> Withdrawn { drop_bearer; count_among_all }                 @5.3.7.1
        on TO-02 -> Withdrawn { drop_bearer; report_expired }                       @5.3.7.1
    }
}

/// One request, at user B's network.
machine RingBackIncoming: Dpnss @5.3 {
    /// The ISRM has an OLI.
    guard has_origin
    /// The OLI is user B's own line.
    guard same_line
    /// User B's line exists, and is neither out of service nor barred.
    guard b_in_service
    /// User B allows the service.
    guard allowed
    /// The node holds as many requests as it may.
    guard overloaded
    /// User B's queue holds as many requests as it may.
    guard full
    /// User B has no call, and no other request has claimed the line. If the calls of two users who
    /// wait for each other cross, it holds for the call from the lower number.
    guard b_is_free
    /// No request that waits for its notification is ahead of this one.
    guard first
    /// The queue has picked this request.
    event turn
    /// The queue begins a new round.
    event new_round
    /// The operator ends the request.
    event withdrawn
    /// Clears the request's bearer call with CRM(CT), if it still has one.
    action drop_bearer
    /// Makes the bearer call of the ISRM the request's own, in place of any other.
    action take_bearer
    /// While a request has claimed user B, no other gets a turn.
    action claim_b, yield_b
    /// Offers the bearer call to user B.
    action ring_b
    /// Leaves the call to the host.
    action complete
    /// Tells the host that a request was refused for lack of room.
    action report_overload
    /// Counts a request, or a duplicate of one, with its answer.
    action report_accepted, report_short_term_denial, report_long_term_denial
    /// Tells the host that the request has grown too old, or that user A has not taken the call.
    action report_expired, report_unanswered

    /// There is no request.
    state Idle {
        on ISRM(CBWF-R) if not b_in_service
            { send CRM(line_state); report_long_term_denial }                       @5.3.4.2.6
        on ISRM(CBWF-R) if not has_origin { send CRM(SU); report_long_term_denial } @5.3.4.2.6
        on ISRM(CBWF-R) if not allowed { send CRM(SU); report_long_term_denial }    @5.3.4.2.4
        on ISRM(CBWF-R) if same_line { send CRM(SU); report_long_term_denial }
            assumed "a line that waits for itself would be notified without end"
        on ISRM(CBWF-R) if full { send CRM(STU); report_short_term_denial }         @5.3.4.2.5
        on ISRM(CBWF-R) if overloaded
            { send CRM(STU); report_short_term_denial; report_overload }            @5.3.4.2.5
        on ISRM(CBWF-R) if b_is_free and first
            -> AwaitingCall { send CRM(ACK CLI SOD-F); report_accepted }            @5.3.4.2.2
        on ISRM(CBWF-R) -> Queued { send CRM(ACK CLI SOD-B); report_accepted }      @5.3.4.2.1
            assumed "also for a free user B, if an older request waits"
        on ISRM(CBWF-CSU) if not b_in_service { send CRM(line_state) }              @5.3.4.2.6
        /// TO-07 outlasts TO-04, so a call may come after its request has gone.
        on ISRM(CBWF-CSU) if b_is_free -> Unregistered { take_bearer; send NAM }    @5.3.6.2.1
        on ISRM(CBWF-CSU) { send CRM(BY) }                                          @5.3.6.2.2
        on ISRM(CBWF-C) { send CRM(FNR) }                                           @5.3.7.2
    }
    /// The request waits for user B, and for its turn.
    state Queued {
        on turn -> Notifying { send ISRM(CBWF-FN) }                                 @5.3.5.2
    }
    /// The Free Notification awaits its answer.
    state Notifying {
        on CRM(ACK SOD-F) if b_is_free -> AwaitingCall                              @5.3.5.4.1
        on CRM(ACK SOD-F) -> Queued                                                 @5.3.5.4.2
        on CRM(ACK SOD-B) -> Suspended                                              @5.3.5.4.3
        on CRM(CON) -> Congested                                                    @5.3.5.4.4
        on CRM(BY) | CRM(other) -> Idle                                             @5.3.5.4.5
    }
    /// Its notification met congestion in this round.
    state Congested {
        on new_round -> Queued                                                      @5.3.5.4.4
    }
    /// The outgoing network has control, and its user is busy.
    state Suspended
    /// The outgoing network has control, and user B is kept for it.
    state AwaitingCall
    /// The call has come, and user A is being rung.
    state AwaitingRingOut {
        on EEM(RO) if not b_is_free -> Queued { send CRM(BY) }                      @5.3.6.4.2
        on EEM(RO) -> Idle { ring_b; send EEM(CBC); complete }                      @5.3.6.4.1
        on TO-04 | TO-01 -> Unregistered { report_unanswered }                      @Table-5.1
        on CRM(BY) -> Suspended                                                     @5.3.6.4.3
        /// The outgoing network will call again.
        on CRM(CON) -> Suspended                                                    @5.3.6.3.4
            assumed "the clause is for the outgoing network"
        on CRM(REJ) -> Idle { report_unanswered }                                   @5.3.6.3.1
            assumed "ND1104 does not say what follows CRM(REJ), so the request ends"
        on CRM(ACK SOD-B) | CRM(ACK SOD-F) | CRM(other) -> Idle                     @5.3.6.3.5
            assumed "the clause is for the outgoing network"
    }
    /// The same, for a call without a request.
    state Unregistered {
        on EEM(RO) if not b_is_free -> Idle { send CRM(BY) }                        @5.3.6.4.2
        on EEM(RO) -> Idle { ring_b; send EEM(CBC); complete }                      @5.3.6.4.1
        on CRM(BY) | CRM(CON) | CRM(ACK SOD-B) | CRM(ACK SOD-F) | CRM(other) -> Idle @5.3.6.4.3
            assumed "the clause is for BY alone"
    }

    group Unconnected: Idle | Queued | Congested | Suspended | AwaitingCall {
        entry { drop_bearer }
    }
    group Holding: Notifying | AwaitingCall | AwaitingRingOut | Unregistered {
        entry { claim_b }
        exit  { yield_b }
    }
    group Promised: AwaitingCall | AwaitingRingOut {
        entry { start TO-04 }
        exit  { stop TO-04 }
        on TO-04 -> Idle { report_unanswered }                                      @5.3.5.4.1
    }
    group Stored: Queued | Notifying | Congested | Suspended | AwaitingCall | AwaitingRingOut {
        entry { start TO-01 }
        exit  { stop TO-01 }
        on ISRM(CBWF-R) if not b_in_service
            { send CRM(line_state); report_long_term_denial }                       @5.3.4.2.6
        /// The outgoing network deletes the request too.
        on ISRM(CBWF-CSU) if not b_in_service
            -> Idle { send CRM(line_state) }                                        @5.3.6.3.5
        on ISRM(CBWF-R) if b_is_free and first
            -> AwaitingCall { start TO-01; start TO-04; send CRM(ACK CLI SOD-F); report_accepted }
                                                                                    @5.3.4.2.3
        on ISRM(CBWF-R)
            -> Queued { start TO-01; send CRM(ACK CLI SOD-B); report_accepted }     @5.3.4.2.3
        on ISRM(CBWF-CSU) if b_is_free -> AwaitingRingOut { take_bearer; send NAM } @5.3.6.2.1
            assumed "ND1104 does not settle crossing calls, and starts no TO-04 here"
        on ISRM(CBWF-CSU) -> Queued { send CRM(BY) }                                @5.3.6.2.2
        on ISRM(CBWF-C) -> Idle { send CRM(ACK) }                                   @5.3.7.2
        on TO-01 -> Idle { report_expired }                                         @Table-5.1
        on withdrawn -> Idle
            assumed "ND1104 has no message for this, so the outgoing network waits for its TO-02"
    }
}

/// The requests that wait for one user B.
machine RingBackQueue strict @5.3.5 {
    /// User B has no call, and no request of the user's own has claimed the line (5.3.5, note).
    guard b_is_free
    /// A request has claimed user B.
    guard claimed
    /// A request waits for its notification.
    guard waiting
    /// The notification of a request has met congestion in this round.
    guard congested
    /// User B's state or a request's has changed.
    event changed
    /// Gives "new_round" to each request whose notification has met congestion.
    action begin_round
    /// Gives "turn" to the oldest request that waits for its notification.
    action notify_next
    /// Keeps other calls from user B's line, or lets them reach it again.
    action block_b, unblock_b

    /// User B is busy, or there is nothing to notify.
    state Monitoring {
        entry { begin_round }
        on changed if claimed -> Serving                                            @5.3.4.2.2
        on changed if b_is_free and waiting -> Guarding                             @5.3.5.1
        on changed {}                                                               @5.3.4.2.1
    }
    /// User B has time to make a call.
    state Guarding {
        entry { start TO-03 }
        exit  { stop TO-03 }
        on changed if claimed -> Serving                                            @5.3.5.1
        on changed if b_is_free and waiting {}                                      @5.3.5.1
        on changed -> Monitoring                                                    @5.3.5.1
        on TO-03 if b_is_free -> Serving { notify_next }                            @5.3.5.2
        on TO-03 -> Monitoring                                                      @5.1.5
    }
    /// One request after another has its turn, without TO-03 between them.
    state Serving {
        on changed if claimed {}                                                    @5.3.5.4.1
        on changed if b_is_free and waiting { notify_next }                         @5.3.5.4.3
        on changed if congested and not waiting -> Resting                          @5.3.5.4.4
        on changed -> Monitoring                                                    @5.3.5.4.5
    }
    /// Every notification has met congestion.
    state Resting {
        entry { start TO-07 }
        exit  { stop TO-07 }
        on changed if congested and not claimed and not waiting {}                  @5.3.5.4.4
        on changed -> Monitoring
            assumed "ND1104 never cancels TO-07, but a new request need not wait for it"
        on TO-07 if b_is_free -> Serving { begin_round; notify_next }               @5.3.5.4.4
        on TO-07 -> Monitoring                                                      @5.3.5.4.4
    }

    group Blocking: Guarding | Serving {
        entry { block_b }
        exit  { unblock_b }
    }
}
