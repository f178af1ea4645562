//! What call completion says in QSIG.
//!
//! A message of a basic call is the host's, and the services give it the elements of the one that
//! they build. A signalling connection likewise puts its own call reference in place of the dummy.

standard "ETS 300 366"

use dss1.q931
use QSIG-Components as components
use SS-CC-Operations-asn1-97 as cc

/// What the originating and the terminating exchange say to each other.
///
/// A component that is sent gets the items of the sets Extensions and Interpretations before it.
signals Qsig: q931.Message of components.Component @6.3 {
    let component = facility(networking_extensions [_])
    let why       = cause { location: local_private_network, value: ?cause }

    /// A connection that is accepted already sends it as FACILITY.
    default carrier CONNECT =
        { call_reference: default dummy, message_type: CONNECT, elements: [component] }
    carrier FACILITY =
        { call_reference: default dummy, message_type: FACILITY, elements: [component] }
    carrier SETUP =
        { call_reference: default dummy, message_type: SETUP, elements: [component] }
    carrier RELEASE =
        { call_reference: default dummy, message_type: RELEASE, elements: [why, component] }
        with cause: normal_call_clearing
    /// It confirms a path.
    carrier PROGRESS =
        { call_reference: default dummy, message_type: PROGRESS, elements: [component] }
    /// It clears a path.
    carrier DISCONNECT =
        { call_reference: default dummy, message_type: DISCONNECT, elements: [why, component] }
        with cause: normal_call_clearing
    /// It refuses the call whose SETUP has just come.
    carrier clearing = {
        call_reference: default dummy, message_type: RELEASE_COMPLETE, elements: [why, component]
    } with cause: facility_rejected

    ccbsRequest = invoke cc.ccbsRequest(?ccbs_request)
    ccnrRequest = invoke cc.ccnrRequest(?ccnr_request)
    /// The argument names the request, unless a connection or a path says which is meant.
    ccCancel       = invoke cc.ccCancel(?naming)
    ccExecPossible = invoke cc.ccExecPossible(?naming)

    ccPathReserve = invoke cc.ccPathReserve(default none)
    ccRingout     = invoke cc.ccRingout(default none)
    ccSuspend     = invoke cc.ccSuspend(default none)
    ccResume      = invoke cc.ccResume(default none)

    result(ccPathReserve) = result cc.ccPathReserve(any)
    result = result cc.ccbsRequest { no-path-reservation: ?no_path, retain-service: ?retention }
           | result cc.ccnrRequest { no-path-reservation: ?no_path, retain-service: ?retention }
           | result cc.ccPathReserve(default none)

    longTermRejection   = error cc.longTermRejection
    error               = error any of cc.ccbsRequest | error any of cc.ccnrRequest
    remoteUserBusyAgain = error cc.remoteUserBusyAgain of cc.ccRingout
                        | error cc.remoteUserBusyAgain of cc.ccPathReserve
        with cause: user_busy
    send reject = reject with cause: facility_rejected
}

/// The item that comes first in each Facility element.
signals Extensions: components.FacilityItem @6.3.2 {
    /// Call completion is a matter between the two ends.
    send end_to_end = networkFacilityExtension { sourceEntity: endPINX, destinationEntity: endPINX }
}

/// The messages of a signalling connection. The elements that its user gives it follow their own.
signals ConnectionMessages: q931.Message assumed "as libpri sends and accepts them" {
    let channel = default channel_identification(?channel)

    SETUP = {
        call_reference: ?reference, message_type: SETUP,
        elements: [default bearer_capability(?bearer), channel]
    }
    CALL-PROCEEDING =
        { call_reference: ?reference, message_type: CALL_PROCEEDING, elements: [channel] }
    CONNECT             = { call_reference: ?reference, message_type: CONNECT }
    CONNECT-ACKNOWLEDGE = { call_reference: ?reference, message_type: CONNECT_ACKNOWLEDGE }
    FACILITY            = { call_reference: ?reference, message_type: FACILITY }
    STATUS              = { call_reference: ?reference, message_type: STATUS }
    /// Unless its user has given it elements, the cause is normal clearing.
    RELEASE = { call_reference: ?reference, message_type: RELEASE, elements: ?clearing }
            | { call_reference: ?reference, message_type: RELEASE,
                elements: [cause { location: local_private_network, value: normal_call_clearing }] }
    RELEASE-COMPLETE = { call_reference: ?reference, message_type: RELEASE_COMPLETE }
    send RELEASE-COMPLETE(invalid-call-reference) = {
        call_reference: ?reference, message_type: RELEASE_COMPLETE,
        elements: [cause { location: local_private_network, value: invalid_call_reference }]
    }

    STATUS-ENQUIRY = { call_reference: ?reference, message_type: STATUS_ENQUIRY }
    let asked = cause { location: local_private_network, value: response_to_status_enquiry }
    send STATUS(null) = {
        call_reference: ?reference, message_type: STATUS, elements: [asked, call_state { state: 0 }]
    }
    send STATUS(call-initiated) = {
        call_reference: ?reference, message_type: STATUS, elements: [asked, call_state { state: 1 }]
    }
    send STATUS(outgoing-call-proceeding) = {
        call_reference: ?reference, message_type: STATUS, elements: [asked, call_state { state: 3 }]
    }
    send STATUS(incoming-call-proceeding) = {
        call_reference: ?reference, message_type: STATUS, elements: [asked, call_state { state: 9 }]
    }
    send STATUS(active) = {
        call_reference: ?reference, message_type: STATUS, elements: [asked, call_state { state: 10 }]
    }
    send STATUS(release-request) = {
        call_reference: ?reference, message_type: STATUS, elements: [asked, call_state { state: 19 }]
    }
}

/// What a transit exchange gives a connection to send. The elements that it passes on follow.
signals Relayed: q931.Message @6.2.3 {
    SETUP        = { call_reference: default dummy, message_type: SETUP }
    CONNECT      = { call_reference: default dummy, message_type: CONNECT }
    FACILITY     = { call_reference: default dummy, message_type: FACILITY }
    send RELEASE = { call_reference: dummy, message_type: RELEASE }
    send RELEASE(normal-unspecified) = {
        call_reference: dummy, message_type: RELEASE,
        elements: [cause { location: local_private_network, value: normal_unspecified }]
    }
    send RELEASE(resource-unavailable) = {
        call_reference: dummy, message_type: RELEASE,
        elements: [cause { location: local_private_network, value: resource_unavailable }]
    }
}
