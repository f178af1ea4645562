//! What each word is in each signalling system: a message, with what it carries in brackets.

use words

/// DSS1 at the coincident S and T reference point, towards user A.
leg Coincident: Word, Detail @"EN 300 359-1" 8 {
    call              = SETUP(cCBSCall)
    ccbs_available    = DISCONNECT(callInfoRetain)
    ccnr_available    = ALERTING(callInfoRetain)
    ccbs_request      = FACILITY(cCBSRequest)
    ccnr_request      = FACILITY(cCNRRequest)
    accepted          = FACILITY(result cCNRRequest) | FACILITY(result cCBSRequest)
    short_term_denial = FACILITY(shortTermDenial)
    long_term_denial  = FACILITY(longTermDenial)
    remote_user_free  = FACILITY(cCBSRemoteUserFree)
    cancel            = FACILITY(cCBSDeactivate) | FACILITY(cCBSErase)
}

/// DSS1 at the T reference point.
leg T: Word, Detail @"EN 300 359-1" 9 {
    call              = SETUP(cCBS-T-Call)
    ccbs_available    = DISCONNECT(cCBS-T-Available)
    ccnr_available    = ALERTING(cCBS-T-Available)
    ccbs_request      = REGISTER(cCBS-T-Request)
    ccnr_request      = REGISTER(cCNR-T-Request)
    accepted          = FACILITY(result cCNR-T-Request) | FACILITY(result cCBS-T-Request)
    short_term_denial = RELEASE(shortTermDenial)
    long_term_denial  = RELEASE(longTermDenial)
    remote_user_free  = FACILITY(cCBS-T-RemoteUserFree)
    suspend           = FACILITY(cCBS-T-Suspend)
    resume            = FACILITY(cCBS-T-Resume)
    cancel            = RELEASE()

    field destinationAddress           = called_number, called_subaddress
    field retentionSupported           = retention
    field q931InfoElement              = bearer, preferred_bearer, compatibility
    field presentationAllowedIndicator = presentation
    field originatingAddress           = calling_number, calling_subaddress
}

/// ISUP for the calls, and TC for the request.
leg SS7: Word, Detail @"EN 300 356-20" 6.2 {
    call              = IAM(CCSS-call)
    ccbs_available    = REL(CCBS-possible)
    ccnr_available    = ACM(CCNR-possible) | CPG(CCNR-possible)
    ccbs_request      = TC-BEGIN(ccbsRequest)
    ccnr_request      = TC-BEGIN(ccnrRequest)
    accepted          = TC-CONTINUE(result ccnrRequest) | TC-CONTINUE(result ccbsRequest)
    short_term_denial = TC-END(shortTermDenial)
    long_term_denial  = TC-END(longTermDenial)
    remote_user_free  = TC-CONTINUE(remoteUserFree)
    suspend           = TC-CONTINUE(ccbsSuspend)
    resume            = TC-CONTINUE(ccbsResume)
    cancel            = TC-END(ccbsCancel)

    field calledPartyNumber        = called_number
    field retainSupported          = retention
    field userServiceInf           = bearer
    field userServiceInfPrime      = preferred_bearer
    field accessTransportParameter = compatibility, called_subaddress, calling_subaddress
    field callingPartyNumber       = calling_number, presentation
}
