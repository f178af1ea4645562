//! The terminal's side of the coincident S and T reference point.
//!
//! CCNR follows the same rows with its own request and interrogation, as Q.699 Addendum 1 shows.

standard "EN 300 359-1"

use dss1_signals
use timers
use CCBS-Operations-and-Errors as ccbs

/// One request, as user A's terminal knows it.
machine UserA: Access @7.1 {
    /// By 8.7.1: with specific recall the terminal holds the reference; with global recall it
    /// offers each of the basic services.
    guard compatible(recall_mode, service)
        assumed "one of two high layers is enough, as EN 300 267-1 was not available to say which go together"
    /// This terminal made the request.
    guard own
    /// It made the request for CCNR.
    guard ccnr
    /// The user can take no call now.
    guard busy
    /// Keeps the reference that the network has given the request.
    action keep_reference(reference)
    /// Keeps the network's description of the call.
    action keep_call(address_of_b, service)
    /// Tells the user.
    action report_activated, report_denied, report_no_answer, report_recall, report_recall_stopped
    /// Tells the user.
    action report_b_free, report_deactivated, report_deactivation_failed, report_forgotten
    /// Tells the user, with the reason.
    action report_erased(reason)
    /// The user asks for this.
    event activate, deactivate, accept_recall
    /// An interrogation has shown that the network holds no such request.
    event disowned

    timer lifetime = T-CCNR6 if ccnr else T-CCBS6
        assumed "the standard gives the terminal no timer, but a broadcast erasure can be lost"

    /// The terminal holds no request.
    state Idle {
        on activate if ccnr -> Requested { send CCNRRequest }  @"Q.699 Addendum 1" Table-4
        on activate -> Requested { send Request }                                   @8.1.1
        on deactivate -> DeactivationRequested                                      @8.2.1
        on CCBSRemoteUserFree if compatible -> Free { keep_call }                   @8.4.1.1
        on CCBSRemoteUserFree | CCBSErase | CCBSStopAlerting {}                     @8.7.1
    }
    /// The request awaits its answer.
    state Requested {
        entry { start T-ACTIVATE }
        exit  { stop T-ACTIVATE }
        on result -> Activated { keep_reference; report_activated }                 @8.1.1
        on error -> Idle { report_denied }                                          @8.1.2
        on reject {}                                                                @8.1.2
        on T-ACTIVATE -> Idle { report_no_answer }                                  @8.1.2
    }
    /// The network is watching user B.
    state Activated
    /// The user is being recalled.
    state Free {
        entry { report_recall }
        on accept_recall -> CallInit { send CCBSCall }                              @8.4.2.1
        on CCBSStopAlerting -> Activated { report_recall_stopped }                  @8.4.2.1
    }
    /// The user has accepted the recall.
    state CallInit {
        on invalidCCBSReference -> Idle { report_forgotten }                        @8.4.2.2
        on error | reject -> Activated { report_recall_stopped }                    @8.4.2.2
        on CCBSStopAlerting {}                                                      @8.4.2.1
    }
    /// The deactivation awaits its answer.
    state DeactivationRequested {
        entry { start T-DEACTIVATE; send CCBSDeactivate }
        exit  { stop T-DEACTIVATE }
        on result -> Idle { report_deactivated }                                    @8.2.1
        on invalidCCBSReference -> Idle { report_forgotten }                        @8.2.2
        on reject | T-DEACTIVATE if not own -> Idle { report_deactivation_failed }  @8.7.1
        on reject | T-DEACTIVATE -> Activated { report_deactivation_failed }        @8.2.2
    }

    group Standing: Activated | Free | CallInit {
        on CCBSRemoteUserFree if compatible -> Free { keep_call }                   @8.4.1.1
        on CCBSRemoteUserFree {}                                                    @8.7.1
        on deactivate -> DeactivationRequested                                      @8.2.1
    }
    group Known: Activated | Free | CallInit | DeactivationRequested {
        entry { start lifetime }
        exit  { stop lifetime }
        on CCBSErase -> Idle { report_erased }                                      @8.4.4.1
        on disowned | lifetime -> Idle { report_forgotten }                         @8.3.2.2
    }

    on CCBSStatusRequest | ccbs.CCBSBFree if not compatible {}                      @8.7.1
    on CCBSStatusRequest if busy { send result(busy) }                              @8.4.6.1
    on CCBSStatusRequest { send result(free) }                                      @8.4.6.1
    on ccbs.CCBSBFree { keep_call; report_b_free }                                  @8.4.5.1
}

/// One interrogation, general or specific.
machine Interrogation: Access @8.3 {
    /// It is about CCNR.
    guard ccnr
    /// Tells the user those of the requests that the terminal is compatible with.
    action report_compatible_requests(listed)
    /// Tells the user.
    action report_failed
    /// Gives "disowned" to every request, or to the one that was asked about.
    action disown_all, disown_one
    /// The user asks for this.
    event interrogate

    /// Nothing is asked.
    state Idle {
        on interrogate if ccnr -> InterrogationRequested { send CCNRInterrogate }   @8.3.1.1
            assumed "EN 301 065-1 was not available"
        on interrogate -> InterrogationRequested { send Interrogate }               @8.3.1.1
    }
    /// The question awaits its answer.
    state InterrogationRequested {
        entry { start T-INTERROGATE }
        exit  { stop T-INTERROGATE }
        on result -> Idle { report_compatible_requests }                            @8.3.1.1
        on notSubscribed -> Idle { report_failed; disown_all }                      @8.3.1.2
        on invalidCCBSReference -> Idle { report_failed; disown_one }               @8.3.2.2
        on reject {}                                                                @8.3.1.2
        on T-INTERROGATE -> Idle { report_failed }                                  @8.3.1.2
    }
}

/// What a terminal does apart from its requests, as user A and as user B.
machine User: Access {
    /// The terminal can take a call for this basic service.
    guard compatible(service)
    /// The user can take no call now.
    guard busy
    /// Tells the user that CCBS may be requested.
    action report_offer(linkage)
    /// Tells the user that CCNR may be requested.
    action report_ccnr_offer(linkage)
    /// Tells the user that neither may any more.
    action report_offer_withdrawn(linkage)

    /// The only state.
    state Idle {
        on ALERTING(CallInfoRetain) { report_ccnr_offer }      @"Q.699 Addendum 1" Table-2
        on CallInfoRetain { report_offer }                                          @8.6.1
        on EraseCallLinkageID { report_offer_withdrawn }                            @8.6.1
        on StatusRequest if not compatible { send result(incompatible) }            @8.5.4.2
            assumed "the status request procedure of EN 300 196-1 was not available"
        on StatusRequest if busy { send result(compatibleAndBusy) }                 @8.5.4.1
            assumed "the status request procedure of EN 300 196-1 was not available"
        on StatusRequest { send result(compatibleAndFree) }                         @8.5.4.1
            assumed "the status request procedure of EN 300 196-1 was not available"
    }
}
