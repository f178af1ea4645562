//! What each word is in each signalling system: a message, with what it carries in brackets.

use words
use dss1.dss1_signals
use qsig.qsig_signals
use ss7.ss7_signals
use CCBS-Operations-and-Errors as ccbs
use CCNR-Operations-and-Errors as ccnr
use CCBS-private-networks-Operations-and-Errors as ccbs_t
use CCNR-private-networks-Operations-and-Errors as ccnr_t
use SS-CC-Operations-asn1-97 as cc
use CCBS-Protocol as tc_ccbs
use CCNR-Protocol as tc_ccnr

/// DSS1 at the coincident S and T reference point, towards user A.
leg Coincident: Word, Detail, Access @"EN 300 359-1" 8 {
    call              = SETUP(ccbs.cCBSCall)
    ccbs_available    = DISCONNECT(ccbs.callInfoRetain)
    ccnr_available    = ALERTING(ccbs.callInfoRetain)
    ccbs_request      = FACILITY(ccbs.cCBSRequest)
    ccnr_request      = FACILITY(ccnr.cCNRRequest)
    accepted          = FACILITY(result ccnr.cCNRRequest)
                      | FACILITY(result ccbs.cCBSRequest)
    short_term_denial = FACILITY(ccbs.shortTermDenial)
    long_term_denial  = FACILITY(ccbs.longTermDenial)
    remote_user_free  = FACILITY(ccbs.cCBSRemoteUserFree)
    cancel            = FACILITY(ccbs.cCBSDeactivate) | FACILITY(ccbs.cCBSErase)
}

/// DSS1 at the T reference point.
leg T: Word, Detail, Private @"EN 300 359-1" 9 {
    call              = SETUP(ccbs_t.cCBS-T-Call)
    ccbs_available    = DISCONNECT(ccbs_t.cCBS-T-Available)
    ccnr_available    = ALERTING(ccbs_t.cCBS-T-Available)
    ccbs_request      = REGISTER(ccbs_t.cCBS-T-Request)
    ccnr_request      = REGISTER(ccnr_t.cCNR-T-Request)
    accepted          = FACILITY(result ccnr_t.cCNR-T-Request)
                      | FACILITY(result ccbs_t.cCBS-T-Request)
    short_term_denial = RELEASE(ccbs_t.shortTermDenial)
    long_term_denial  = RELEASE(ccbs_t.longTermDenial)
    remote_user_free  = FACILITY(ccbs_t.cCBS-T-RemoteUserFree)
    suspend           = FACILITY(ccbs_t.cCBS-T-Suspend)
    resume            = FACILITY(ccbs_t.cCBS-T-Resume)
    cancel            = RELEASE()

    field destinationAddress           = called_number, called_subaddress by called_party
    field retentionSupported           = retention
    field q931InfoElement              = bearer, preferred_bearer, compatibility by basic_service
    field presentationAllowedIndicator = presentation
    field originatingAddress           = calling_number, calling_subaddress by calling_party
}

/// ISUP for the calls, and TC for the request.
leg SS7: Word, Detail, Indicators, Dialogue @"EN 300 356-20" 6.2 {
    call              = IAM(CCSS-call)
    ccbs_available    = REL(CCBS-possible)
    ccnr_available    = ACM(CCNR-possible) | CPG(CCNR-possible)
    ccbs_request      = TC-BEGIN(tc_ccbs.ccbsRequest)
    ccnr_request      = TC-BEGIN(tc_ccnr.ccnrRequest)
    accepted          = TC-CONTINUE(result tc_ccnr.ccnrRequest)
                      | TC-CONTINUE(result tc_ccbs.ccbsRequest)
    short_term_denial = TC-END(tc_ccbs.shortTermDenial)
    long_term_denial  = TC-END(tc_ccbs.longTermDenial)
    remote_user_free  = TC-CONTINUE(tc_ccbs.remoteUserFree)
    suspend           = TC-CONTINUE(tc_ccbs.ccbsSuspend)
    resume            = TC-CONTINUE(tc_ccbs.ccbsResume)
    cancel            = TC-END(tc_ccbs.ccbsCancel)

    field calledPartyNumber        = called_number
    field retainSupported          = retention
    field userServiceInf           = bearer
    field userServiceInfPrime      = preferred_bearer
    field accessTransportParameter = compatibility, called_subaddress, calling_subaddress
        by access_transport
    field callingPartyNumber       = calling_number, presentation by calling_party
}

/// QSIG, with the signalling connection retained and no path reserved. Nothing in it says that a
/// request may be made.
leg QSIG: Word, Detail, Qsig @"ETS 300 366" 6.3 {
    call              = SETUP(cc.ccRingout)
    ccbs_request      = SETUP(cc.ccbsRequest)
    ccnr_request      = SETUP(cc.ccnrRequest)
    accepted          = CONNECT(result cc.ccbsRequest) | CONNECT(result cc.ccnrRequest)
    short_term_denial = RELEASE(cc.shortTermRejection)
    long_term_denial  = RELEASE(cc.longTermRejection)
    remote_user_free  = FACILITY(cc.ccExecPossible)
    suspend           = FACILITY(cc.ccSuspend)
    resume            = FACILITY(cc.ccResume)
    cancel            = RELEASE(cc.ccCancel)

    field numberA            = calling_number, presentation by calling_party
    field numberB            = called_number
    field service            = bearer, preferred_bearer, compatibility by basic_service
    field subaddrA           = calling_subaddress
    field subaddrB           = called_subaddress
    field can-retain-service = retention
}
