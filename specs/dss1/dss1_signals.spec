//! What call completion says in DSS1.
//!
//! A message of a basic call is the host's, and the services give it the elements of the one that
//! they build. A signalling connection likewise puts its own call reference in place of the dummy.

standard "EN 300 359-1"

use q931
use DSS1-Components as components
use General-Errors as general
use CCBS-Operations-and-Errors as ccbs
use CCNR-Operations-and-Errors as ccnr
use CCBS-private-networks-Operations-and-Errors as ccbs_t
use CCNR-private-networks-Operations-and-Errors as ccnr_t
use Status-Request-Procedure as status

/// What a terminal and its network say at a coincident S and T reference point.
signals Access: q931.Message of components.Component @8 {
    let component = facility(remote_operations [_])
    let request = {
        recallMode: ?recall_mode, cCBSReference: ?reference, addressOfB: ?address_of_b,
        q931InfoElement: ?service
    }

    /// On a bus, the network's invokes name the number that they are for.
    default carrier FACILITY =
          { call_reference: dummy, message_type: FACILITY,
            elements: [facility(remote_operations [invoke _]), called_party_number(?addressee)] }
        | { call_reference: dummy, message_type: FACILITY, elements: [component] }
    carrier SETUP =
        { call_reference: default dummy, message_type: SETUP, elements: [component] }
    carrier ALERTING =
        { call_reference: default dummy, message_type: ALERTING, elements: [component] }
    carrier DISCONNECT =
        { call_reference: default dummy, message_type: DISCONNECT, elements: [component] }
    /// It refuses the call whose SETUP has just come.
    carrier clearing = {
        call_reference: default dummy, message_type: RELEASE_COMPLETE,
        elements: [cause { value: ?cause }, component]
    } with cause: facility_rejected                                                 @8.4.2.2
    no-channel = nothing with cause: no_circuit_available                           @8.4.2.2

    CallInfoRetain     = invoke ccbs.callInfoRetain(?linkage)
    EraseCallLinkageID = invoke ccbs.eraseCallLinkageID(?linkage)

    Request     = invoke ccbs.cCBSRequest(?linkage)
    CCNRRequest = invoke ccnr.cCNRRequest(?linkage)
    send result(Request) =
          result ccbs.cCBSRequest { recallMode: ?recall_mode, cCBSReference: ?reference }
        | result ccnr.cCNRRequest { recallMode: ?recall_mode, cCBSReference: ?reference }

    CCBSDeactivate              = invoke ccbs.cCBSDeactivate(?reference)
    send result(CCBSDeactivate) = result ccbs.cCBSDeactivate

    Interrogate     = invoke ccbs.cCBSInterrogate { cCBSReference: ?reference }
    CCNRInterrogate = invoke ccnr.cCNRInterrogate { cCBSReference: ?reference }
    send result(all-requests) =
          result ccbs.cCBSInterrogate { recallMode: ?recall_mode, callDetails: ?all_requests }
        | result ccnr.cCNRInterrogate { recallMode: ?recall_mode, callDetails: ?all_requests }
    send result(one-request) =
          result ccbs.cCBSInterrogate { recallMode: ?recall_mode, callDetails: ?one_request }
        | result ccnr.cCNRInterrogate { recallMode: ?recall_mode, callDetails: ?one_request }

    CCBSStatusRequest = invoke ccbs.cCBSStatusRequest {
        recallMode: ?recall_mode, cCBSReference: ?reference, q931InfoElement: ?service
    }
    result(free) = result ccbs.cCBSStatusRequest(true)
    result(busy) = result ccbs.cCBSStatusRequest(false)

    send cCBSRemoteUserFree = invoke ccbs.cCBSRemoteUserFree(request)

    CCBSRemoteUserFree = invoke ccbs.cCBSRemoteUserFree(request)
    CCBSBFree          = invoke ccbs.cCBSBFree(request)
    CCBSStopAlerting   = invoke ccbs.cCBSStopAlerting(?reference)
    CCBSCall           = invoke ccbs.cCBSCall(?reference)

    CCBSErase = invoke ccbs.cCBSErase { cCBSReference: ?reference, eraseReason: ?reason }
    send CCBSErase(normal-unspecified) = invoke ccbs.cCBSErase {
        recallMode: ?recall_mode, cCBSReference: ?reference, addressOfB: ?address_of_b,
        q931InfoElement: ?service, eraseReason: normal-unspecified
    }
    send CCBSErase(t-CCBS2-timeout) = invoke ccbs.cCBSErase {
        recallMode: ?recall_mode, cCBSReference: ?reference, addressOfB: ?address_of_b,
        q931InfoElement: ?service, eraseReason: t-CCBS2-timeout
    }
    send CCBSErase(t-CCBS3-timeout) = invoke ccbs.cCBSErase {
        recallMode: ?recall_mode, cCBSReference: ?reference, addressOfB: ?address_of_b,
        q931InfoElement: ?service, eraseReason: t-CCBS3-timeout
    }
    send CCBSErase(basic-call-failed) = invoke ccbs.cCBSErase {
        recallMode: ?recall_mode, cCBSReference: ?reference, addressOfB: ?address_of_b,
        q931InfoElement: ?service, eraseReason: basic-call-failed
    }

    StatusRequest = invoke status.statusRequest {
        compatibilityMode: default oneOrMoreBasicServices, q931InformationElement: ?service
    }
    compatibleAndFree              = result status.statusRequest(compatibleAndFree)
    compatibleAndBusy              = result status.statusRequest(compatibleAndBusy)
    incompatible                   = result status.statusRequest(incompatible)
    send result(compatibleAndFree) = result status.statusRequest(compatibleAndFree)
    send result(compatibleAndBusy) = result status.statusRequest(compatibleAndBusy)
    send result(incompatible)      = result status.statusRequest(incompatible)

    invalidCallLinkageID     = error ccbs.invalidCallLinkageID
    invalidCCBSReference     = error ccbs.invalidCCBSReference
    longTermDenial           = error ccbs.longTermDenial
    shortTermDenial          = error ccbs.shortTermDenial
    cCBSIsAlreadyActivated   = error ccbs.cCBSIsAlreadyActivated
    alreadyAccepted          = error ccbs.alreadyAccepted
    outgoingCCBSQueueFull    = error ccbs.outgoingCCBSQueueFull
    callFailureReasonNotBusy = error ccbs.callFailureReasonNotBusy
    notReadyForCall          = error ccbs.notReadyForCall
    send reject(duplicateInvocation) = reject(invoke(duplicateInvocation))

    /// What a terminal has asked for is done.
    result = result ccbs.cCBSRequest { cCBSReference: ?reference }
           | result ccnr.cCNRRequest { cCBSReference: ?reference }
           | result ccbs.cCBSDeactivate
           | result ccbs.cCBSInterrogate(?listed)
           | result ccnr.cCNRInterrogate(?listed)
    /// Its request or its call is refused.
    error = error any of ccbs.cCBSRequest
          | error any of ccnr.cCNRRequest
          | error any of ccbs.cCBSCall
}

/// What a public and a private network say at the T reference point.
signals Private: q931.Message of components.Component @9 {
    let component = facility(remote_operations [_])

    default carrier FACILITY =
        { call_reference: default dummy, message_type: FACILITY, elements: [component] }
    carrier REGISTER =
        { call_reference: default dummy, message_type: REGISTER, elements: [component] }
    /// Its first component is no request.
    carrier REGISTER(other) = { message_type: REGISTER }
    carrier RELEASE = {
        call_reference: default dummy, message_type: RELEASE,
        elements: [cause { location: ?location, value: ?cause }, component]
    } with cause: normal_call_clearing
    carrier SETUP = { message_type: SETUP, elements: [component] }
    carrier ALERTING =
        { call_reference: default dummy, message_type: ALERTING, elements: [component] }
    carrier DISCONNECT =
        { call_reference: default dummy, message_type: DISCONNECT, elements: [component] }
    carrier clearing = { message_type: DISCONNECT, elements: [component] }
                     | { message_type: RELEASE, elements: [component] }
                     | { message_type: RELEASE_COMPLETE, elements: [component] }

    CCBS-T-Request = invoke ccbs_t.cCBS-T-Request(?ccbs_t_request)
    CCNR-T-Request = invoke ccnr_t.cCNR-T-Request(?ccnr_t_request)
    result = result ccbs_t.cCBS-T-Request(?retention) | result ccnr_t.cCNR-T-Request(?retention)

    notSubscribed     = error general.notSubscribed  with cause: facility_rejected  @9.1.2.2
    shortTermDenial   = error ccbs_t.shortTermDenial with cause: facility_rejected  @9.1.2.2
    longTermDenial    = error ccbs_t.longTermDenial  with cause: facility_rejected  @9.1.2.2
    facility-rejected = nothing                      with cause: facility_rejected  @9.1.2.2
}

/// The messages of a signalling connection. Those with the dummy call reference come from its
/// request, which has built them for the connection to send.
signals ConnectionMessages: q931.Message @"EN 300 196-1" 8.3.2.1 {
    open     = { call_reference: dummy, message_type: REGISTER }
    transfer = { call_reference: dummy, message_type: FACILITY }
    close    = { call_reference: dummy, message_type: RELEASE }

    REGISTER         = { call_reference: ?reference, message_type: REGISTER, elements: ?contents }
    FACILITY         = { call_reference: ?reference, message_type: FACILITY, elements: ?contents }
    RELEASE          = { call_reference: ?reference, message_type: RELEASE, elements: ?clearing }
    RELEASE-COMPLETE = { call_reference: ?reference, message_type: RELEASE_COMPLETE }
    send RELEASE-COMPLETE(invalid-call-reference) = {
        call_reference: ?reference, message_type: RELEASE_COMPLETE,
        elements: [cause { location: ?location, value: invalid_call_reference }]
    }
}
