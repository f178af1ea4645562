//! Interworking between DSS1 and SS7. User A is on the left of each table.
//!
//! The addendum covers CCNR. Q.699 itself, which covers CCBS, was not available. At a destination
//! with a coincident S and T reference point there is nothing to interwork (1.2).

standard "Q.699 Addendum 1"

use legs

/// The originating local exchange, with user A at a coincident S and T reference point.
interworking OriginatingCoincident: Coincident, SS7 @1.1 {
    SETUP(cCBSCall)              -> IAM(CCSS-call)                            @Table-1
    ALERTING(callInfoRetain)     <- ACM(CCNR-possible) | CPG(CCNR-possible)   @Table-2
    FACILITY(cCNRRequest)        -> TC-BEGIN(ccnrRequest)                     @Table-4
    FACILITY(result cCNRRequest) <- TC-CONTINUE(result ccnrRequest)           @Table-5
    /// User A is monitored first.
    FACILITY(cCBSRemoteUserFree) <- TC-CONTINUE(remoteUserFree)               @Table-8
    FACILITY(cCBSDeactivate)     -> TC-END(ccbsCancel)                        @Table-11

    FACILITY(cCBSErase)          <- TC-END(ccbsCancel)       @"EN 300 356-20" 7.1.2.1.1
    FACILITY(shortTermDenial)    <- TC-END(shortTermDenial)  @"EN 300 359-1" 8.1.2
    FACILITY(longTermDenial)     <- TC-END(longTermDenial)   @"EN 300 359-1" 8.1.2
    DISCONNECT(callInfoRetain)   <- REL(CCBS-possible)       assumed "as for CCNR"
    FACILITY(cCBSRequest)        -> TC-BEGIN(ccbsRequest)    assumed "as for CCNR"
}

/// The originating local exchange, with user A in a private network.
interworking OriginatingT: T, SS7 @1.1 {
    SETUP(cCBS-T-Call)              -> IAM(CCSS-call)                          @Table-1
    ALERTING(cCBS-T-Available)      <- ACM(CCNR-possible) | CPG(CCNR-possible) @Table-3
    REGISTER(cCNR-T-Request)        -> TC-BEGIN(ccnrRequest)                   @Table-6 {
        destinationAddress           -> calledPartyNumber
        destinationAddress           -> accessTransportParameter
        retentionSupported           -> retainSupported
        q931InfoElement              -> userServiceInf
        q931InfoElement              -> userServiceInfPrime
        q931InfoElement              -> accessTransportParameter
        presentationAllowedIndicator -> callingPartyNumber
        originatingAddress           -> callingPartyNumber
        originatingAddress           -> accessTransportParameter
    }
    FACILITY(result cCNR-T-Request) <- TC-CONTINUE(result ccnrRequest)         @Table-7
    FACILITY(cCBS-T-RemoteUserFree) <- TC-CONTINUE(remoteUserFree)             @Table-9
    FACILITY(cCBS-T-Suspend)        -> TC-CONTINUE(ccbsSuspend)                @Table-10
    FACILITY(cCBS-T-Resume)         -> TC-CONTINUE(ccbsResume)                 @Table-10

    RELEASE()                       -> TC-END(ccbsCancel)       @"EN 300 356-20" 9.7.2.1.2
    RELEASE()                       <- TC-END(ccbsCancel)       @"EN 300 359-1" 9.1.6.2
    RELEASE(shortTermDenial)        <- TC-END(shortTermDenial)  @"EN 300 359-1" 9.1.2.2
    RELEASE(longTermDenial)         <- TC-END(longTermDenial)   @"EN 300 359-1" 9.1.2.2
    DISCONNECT(cCBS-T-Available)    <- REL(CCBS-possible)       assumed "as for CCNR"
    REGISTER(cCBS-T-Request)        -> TC-BEGIN(ccbsRequest)    assumed "as for CCNR" {
        destinationAddress           -> calledPartyNumber
        destinationAddress           -> accessTransportParameter
        retentionSupported           -> retainSupported
        q931InfoElement              -> userServiceInf
        q931InfoElement              -> userServiceInfPrime
        q931InfoElement              -> accessTransportParameter
        presentationAllowedIndicator -> callingPartyNumber
        originatingAddress           -> callingPartyNumber
        originatingAddress           -> accessTransportParameter
    }
}

/// The destination local exchange, with user B in a private network.
interworking DestinationT: SS7, T @1.2 {
    IAM(CCSS-call)                          -> SETUP(cCBS-T-Call)              @Table-12
    TC-BEGIN(ccnrRequest)                   -> REGISTER(cCNR-T-Request)        @Table-13 {
        calledPartyNumber        -> destinationAddress
        retainSupported          -> retentionSupported
        userServiceInf           -> q931InfoElement
        userServiceInfPrime      -> q931InfoElement
        accessTransportParameter -> q931InfoElement
        accessTransportParameter -> destinationAddress
        accessTransportParameter -> originatingAddress
        callingPartyNumber       -> presentationAllowedIndicator
        callingPartyNumber       -> originatingAddress
    }
    TC-CONTINUE(result ccnrRequest)         <- FACILITY(result cCNR-T-Request) @Table-14
    TC-CONTINUE(remoteUserFree)             <- FACILITY(cCBS-T-RemoteUserFree) @Table-15
    ACM(CCNR-possible) | CPG(CCNR-possible) <- ALERTING(cCBS-T-Available)      @Table-16
    TC-CONTINUE(ccbsSuspend)                -> FACILITY(cCBS-T-Suspend)        @Table-17
    TC-CONTINUE(ccbsResume)                 -> FACILITY(cCBS-T-Resume)         @Table-17

    TC-END(ccbsCancel)      -> RELEASE()                     @"EN 300 359-1" 9.2.7.1
    TC-END(shortTermDenial) <- RELEASE(shortTermDenial)      @"EN 300 359-1" 9.2.2.2
    TC-END(longTermDenial)  <- RELEASE(longTermDenial)       @"EN 300 359-1" 9.2.2.2
    REL(CCBS-possible)      <- DISCONNECT(cCBS-T-Available)  assumed "as for CCNR"
    TC-BEGIN(ccbsRequest)   -> REGISTER(cCBS-T-Request)      assumed "as for CCNR" {
        calledPartyNumber        -> destinationAddress
        retainSupported          -> retentionSupported
        userServiceInf           -> q931InfoElement
        userServiceInfPrime      -> q931InfoElement
        accessTransportParameter -> q931InfoElement
        accessTransportParameter -> destinationAddress
        accessTransportParameter -> originatingAddress
        callingPartyNumber       -> presentationAllowedIndicator
        callingPartyNumber       -> originatingAddress
    }
}
