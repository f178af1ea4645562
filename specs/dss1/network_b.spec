//! The network at user B's access. CCBS and CCNR share its queue (EN 300 356-20 8.19).

standard "EN 300 359-1"

use dss1_signals
use timers
use ss7.timers as ss7_timers
use interworking.words

/// How many requests may wait for one user B. With none, call completion is not available.
limit QueueB @8.5.2.1 { range 0..=5  default 5 }

/// A basic call to user B: whether it is offered, and whether it may be completed later.
machine CallToB: Word strict @8.5.1 {
    /// Queue B may hold at least one request.
    guard has_queue
    /// The call completes a request in this queue.
    guard awaited
    /// A channel is reserved for a request with the same service and called address.
    guard identical_to_reserved
    /// A channel is reserved, and a CCNR request that is not suspended has the same service and
    /// called address.
    guard identical_to_waiting_ccnr
    /// The access has a B-channel for the call.
    guard channel_free
    /// It has only one, and that is reserved.
    guard last_channel_reserved
    /// It has no call but this one.
    guard all_channels_free
    /// Refuses the call with cause 17.
    action refuse_user_busy
    /// Refuses the call with cause 34.
    action refuse_no_channel
    /// A call that completes no request is to be offered.
    event ordinary_call
    events Occasion

    /// The only state.
    state Idle {
        on call | ordinary_call if not channel_free and has_queue
            { refuse_user_busy; tell ccbs_available }                               @8.5.1.1
        on call | ordinary_call if not channel_free
            { refuse_user_busy; tell ccbs_unavailable }                             @8.5.1.1
        on call if awaited {}                                                       @8.5.5.1
        on call | ordinary_call if identical_to_reserved
            { refuse_no_channel; tell ccbs_available }                              @8.5.4.1
        on ordinary_call if identical_to_waiting_ccnr
            { refuse_no_channel; tell ccbs_available }            @"EN 300 356-20" 7.3.5.1
        on call | ordinary_call if last_channel_reserved
            { refuse_no_channel; tell ccbs_available }                              @8.5.4.1
            assumed "the clause gives no cause for this refusal"
        on call | ordinary_call {}                                                  @8.5.4.1

        on user_busy if has_queue and not all_channels_free { tell ccbs_available } @8.5.1.1
        on user_busy { tell ccbs_unavailable }                                      @8.5.1.1
        on alerting if has_queue { tell ccnr_available }          @"EN 300 356-20" 7
        on alerting { tell ccnr_unavailable }                     @"EN 300 356-20" 7
    }
}

/// Whether the end of a basic call starts the processing of queue B.
machine ChannelRelease strict @8.5.3.1 {
    /// The subscription says that status requests are supported for existing services.
    guard status_subscribed
    /// User B's first response to the SETUP was RELEASE COMPLETE.
    guard refused_outright
    /// By the map "refusal", the cause says that user B is busy or has not responded.
    guard turned_away
    /// The call was answered.
    guard answered
    /// Gives queue B "channel_freed".
    action report_channel_freed
    /// Gives queue B "activity_ended".
    action report_activity
    /// A call that user B made, or was offered, is over.
    event outgoing_call_ended, incoming_call_ended

    /// The only state.
    state Idle {
        on outgoing_call_ended { report_channel_freed; report_activity }            @8.5.3.1
        on incoming_call_ended if answered { report_channel_freed; report_activity } @8.5.3.1
            assumed "the exception for cause 17 is taken to mean calls that were not answered"
        on incoming_call_ended if status_subscribed { report_channel_freed }        @8.5.3.1
        on incoming_call_ended if refused_outright {}                               @8.5.3.1
        on incoming_call_ended if turned_away {}                                    @8.5.3.1
        on incoming_call_ended { report_channel_freed }                             @8.5.3.1
    }
}

/// One request in queue B.
machine NetworkB: Word, Access @7.4 {
    /// By annex B, user B's terminals are asked for their status for this service.
    guard uses_status
    /// Both ends have agreed on request retention.
    guard retained
    /// The subscription says that status requests are supported for existing services.
    guard status_subscribed
    /// The turn was asked for on resuming.
    guard resumed
    /// Another request of the queue is being processed.
    guard queue_busy
    /// The call has been routed to this access, so the machine ChannelRelease will see it end.
    guard offered
    /// The request is for CCNR.
    guard ccnr
    /// Queue B may hold at least one request.
    guard has_queue
    /// User B's number has as many requests as it may.
    guard queue_full
    /// User B has subscribed to a bearer of the call.
    guard service_subscribed
    /// Calls to user B are forwarded unconditionally or on busy.
    guard forwarding
    /// The access has one terminal.
    guard point_to_point
    /// It has a free B-channel.
    guard channel_free
    /// It has no call.
    guard all_channels_free
    /// A terminal has answered the last status request as busy.
    guard answered_busy
    /// No request is being processed, and this is the oldest that has asked for a turn.
    event turn
    /// A busy channel was freed, by the machine ChannelRelease, or a reserved one by another request.
    event channel_freed
    /// A call that user B made or answered is over.
    event activity_ended
    events Occurrence
    /// Keeps request retention only if this exchange supports it.
    action accept
    /// The request is to get "turn", or is not.
    action ask_for_turn, forgo_turn
    /// While the request has its turn, no other gets one.
    action begin_turn, end_turn
    /// While a channel is reserved, the machine CallToB keeps other calls from it.
    action reserve_channel, release_channel
    /// Makes the guard "resumed" hold.
    action note_resumed
    /// Makes the guard "answered_busy" hold.
    action note_busy
    /// Gives the other requests "channel_freed", and those of queue A "a_may_be_free" (8.4.5.1). A
    /// reservation that ends because user B is found busy, or for CCNR absent, does not: the queue
    /// would go round without end.
    action begin_round

    timer idle_guard = CCNR-T8 if ccnr else T-CCBS4

    /// There is no request.
    state Idle {
        on ccbs_request | ccnr_request if not has_queue { tell long_term_denial }   @8.5.2.2
        on ccbs_request | ccnr_request if not service_subscribed { tell long_term_denial } @8.5.2.2
        on ccbs_request | ccnr_request if queue_full { tell short_term_denial }     @8.5.2.2
        on ccbs_request | ccnr_request if forwarding { tell short_term_denial }
                                                                  @"EN 300 356-20" 7.1.1.2.2
        on ccbs_request | ccnr_request if uses_status -> CheckCompatibility         @8.5.2.1
        on ccnr_request -> AwaitActivity { accept; tell accepted } @"EN 300 356-20" 7.1.1.2.1
        /// It is selected in its turn, if the request that is being processed yields no call.
        on ccbs_request if queue_busy
            -> AwaitProcessing { accept; tell accepted; ask_for_turn }              @8.5.3.1
        on ccbs_request if all_channels_free
            -> AwaitProcessing { accept; tell accepted; ask_for_turn }              @8.5.3.1
        on ccbs_request -> AwaitProcessing { accept; tell accepted }                @8.5.2.1
    }
    /// The request is accepted only if a compatible terminal answers.
    state CheckCompatibility {
        entry { start T-STATUS; send StatusRequest }
        exit  { stop T-STATUS }
        on compatibleAndFree | compatibleAndBusy if ccnr
            -> AwaitActivity { accept; tell accepted }            @"EN 300 356-20" 7.1.1.2.1
        on compatibleAndFree | compatibleAndBusy
            if not status_subscribed and not all_channels_free and not queue_busy
            -> AwaitProcessing { accept; tell accepted }                            @8.5.3.1
        on compatibleAndFree -> AwaitProcessing { accept; tell accepted; ask_for_turn } @8.5.3.1
        on compatibleAndBusy if point_to_point -> AwaitProcessing { accept; tell accepted } @8.5.2.1
        /// Another terminal on the bus may be free.
        on compatibleAndBusy -> AwaitProcessing { accept; tell accepted; ask_for_turn } @8.5.3.1
        on incompatible if not point_to_point {}                                    @8.5.2.1
            assumed "the status request procedure of EN 300 196-1 was not available"
        on incompatible | T-STATUS if ccnr -> Idle { tell long_term_denial }
                                                                  @"EN 300 356-20" 7.1.1.2.2
        on incompatible | T-STATUS | withdrawn -> Idle { tell short_term_denial }   @8.5.2.2
    }
    /// A CCNR request waits for user B to make or take a call.
    state AwaitActivity {
        on activity_ended -> AwaitProcessing { ask_for_turn }     @"EN 300 356-20" 7.3.5.1
    }
    /// User B is being watched.
    state AwaitProcessing {
        on turn if not channel_free {}                                              @8.5.4.1
        on turn if ccnr and resumed and uses_status -> AwaitLastStatus @"EN 300 356-20" 7.3.5.1
        on turn if ccnr and resumed -> Free                       @"EN 300 356-20" 7.3.5.1
        on turn if uses_status -> AwaitStatus                                       @8.5.4.1
        on turn -> WAIT-T-CCBS4                                                     @8.5.4.1
        on suspend -> Suspended                                                     @8.5.5.2
    }
    /// User B's terminals have been asked, before the idle guard.
    state AwaitStatus {
        on compatibleAndFree -> WAIT-T-CCBS4                                        @8.5.4.1
    }
    /// User B may use the reserved channel for a call of its own.
    state WAIT-T-CCBS4 {
        entry { start idle_guard }
        exit  { stop idle_guard }
        on idle_guard if not channel_free -> AwaitProcessing                        @8.5.4.2
        on idle_guard if uses_status -> AwaitLastStatus                             @8.5.4.1
        on idle_guard -> Free                                                       @8.5.4.1
    }
    /// The standard's Await Status, after the idle guard.
    state AwaitLastStatus {
        on compatibleAndFree -> Free                                                @8.5.4.1
    }
    /// Network A has been told that user B is free.
    state Free {
        entry { forgo_turn; tell remote_user_free }
        on reserve if channel_free { tell remote_user_free }
            @"ETS 300 366" 6.5.3.1.6 assumed "user B is free while a channel is"
        on reserve -> AwaitProcessing { tell busy_again }
            @"ETS 300 366" 6.5.3.2.3 assumed "user B is free while a channel is"
        on recalling {}                                                             @8.5.5.1
        on call_made -> CallOffered                                                 @8.5.5.1
    }
    /// The call has come.
    state CallOffered {
        on call_alerting if ccnr and retained {}                  @"EN 300 356-20" 7.3.5.1
        on call_unanswered -> AwaitActivity                       @"EN 300 356-20" 7.3.5.2
        on call_alerting | call_answered if ccnr and channel_free
            -> Idle { tell completed; begin_round }               @"EN 300 356-20" 7.3.5.1
        on call_alerting | call_answered -> Idle { tell completed }                 @8.5.5.1
        on call_failed | call_forwarded | cancel if not offered
            -> Idle { tell cancel; begin_round }                                    @8.5.3.1
        on call_busy if retained -> AwaitProcessing                                 @8.5.5.2
        on call_busy | call_failed -> Idle { tell cancel }                          @8.5.5.2
        on call_forwarded -> Idle { tell cancel }                 @"EN 300 356-20" 8.10.2.2
    }
    /// User A is busy, so the request is passed over.
    state Suspended {
        entry { forgo_turn }
        on resume if queue_busy -> AwaitProcessing { ask_for_turn } @"EN 300 356-20" 7.3.5.1
        on resume -> AwaitProcessing { ask_for_turn; note_resumed }                 @8.5.3.1
        on reserve if channel_free and not queue_busy -> Free
            @"ETS 300 366" 6.5.3.1.6 assumed "user B is free while a channel is"
        on reserve -> AwaitProcessing { ask_for_turn; tell busy_again }
            @"ETS 300 366" 6.5.3.2.3 assumed "user B is free while a channel is"
    }

    group Asking: AwaitStatus | AwaitLastStatus {
        entry { start T-STATUS; send StatusRequest }
        exit  { stop T-STATUS }
        on compatibleAndBusy if point_to_point -> AwaitProcessing                   @8.5.4.1
        on compatibleAndBusy { note_busy }                                          @8.5.4.1
            assumed "the status request procedure of EN 300 196-1 was not available"
        on incompatible if not point_to_point {}                                    @8.5.4.2
            assumed "the status request procedure of EN 300 196-1 was not available"
        on T-STATUS if answered_busy -> AwaitProcessing                             @8.5.4.1
        on incompatible | T-STATUS if ccnr -> AwaitProcessing     @"EN 300 356-20" 7.3.5.2
        on incompatible | T-STATUS -> Idle { tell cancel; begin_round }             @8.5.4.2
    }
    group Reserving: AwaitStatus | WAIT-T-CCBS4 | AwaitLastStatus | Free {
        entry { reserve_channel }
        exit  { release_channel }
        on suspend -> Suspended { begin_round }                                     @8.5.3.1
        on cancel | completed | duration_expired | recall_expired
            -> Idle { begin_round }                                                 @8.5.3.1
    }
    group Processed: AwaitStatus | WAIT-T-CCBS4 | AwaitLastStatus | Free | CallOffered {
        entry { begin_turn }
        exit  { end_turn }
    }
    group Watching: AwaitProcessing | AwaitStatus | WAIT-T-CCBS4 | AwaitLastStatus {
        on channel_freed { ask_for_turn }                                           @8.5.3.1
    }
    group InQueue: CheckCompatibility | AwaitActivity | AwaitProcessing | AwaitStatus
        | WAIT-T-CCBS4 | AwaitLastStatus | Free | CallOffered | Suspended
    {
        on cancel | completed | duration_expired | recall_expired -> Idle           @8.5.5.2
        on withdrawn -> Idle { tell cancel }                                        @5.1
            assumed "the clause has no signalling"
    }
}
