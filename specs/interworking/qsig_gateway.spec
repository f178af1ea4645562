//! The gateway between QSIG and a public ISDN. User A is on the left of each table.
//!
//! The text of clause 6.6 was not available. Each operation is paired with the one that does its job
//! at the T reference point (EN 300 359-1 clause 9). A path reservation has no counterpart there.

standard "ETS 300 366"

use legs

/// A request from the public network.
interworking IncomingGateway: T, QSIG @6.6.1 assumed "operations are paired by what they do" {
    REGISTER(cCBS-T-Request)        -> SETUP(ccbsRequest) {
        destinationAddress           -> numberB
        destinationAddress           -> subaddrB
        originatingAddress           -> numberA
        originatingAddress           -> subaddrA
        presentationAllowedIndicator -> numberA
        q931InfoElement              -> service
        retentionSupported           -> can-retain-service
    }
    REGISTER(cCNR-T-Request)        -> SETUP(ccnrRequest) {
        destinationAddress           -> numberB
        destinationAddress           -> subaddrB
        originatingAddress           -> numberA
        originatingAddress           -> subaddrA
        presentationAllowedIndicator -> numberA
        q931InfoElement              -> service
        retentionSupported           -> can-retain-service
    }
    FACILITY(result cCBS-T-Request) <- CONNECT(result ccbsRequest)
    RELEASE(shortTermDenial)        <- RELEASE(shortTermRejection)
    RELEASE(longTermDenial)         <- RELEASE(longTermRejection)
    FACILITY(cCBS-T-RemoteUserFree) <- FACILITY(ccExecPossible)
    FACILITY(cCBS-T-Suspend)        -> FACILITY(ccSuspend)
    FACILITY(cCBS-T-Resume)         -> FACILITY(ccResume)
    SETUP(cCBS-T-Call)              -> SETUP(ccRingout)
    RELEASE()                       -> RELEASE(ccCancel)
    RELEASE()                       <- RELEASE(ccCancel)
}

/// A request to the public network.
interworking OutgoingGateway: QSIG, T @6.6.2 assumed "operations are paired by what they do" {
    SETUP(ccbsRequest)          -> REGISTER(cCBS-T-Request) {
        numberB            -> destinationAddress
        subaddrB           -> destinationAddress
        numberA            -> originatingAddress
        numberA            -> presentationAllowedIndicator
        subaddrA           -> originatingAddress
        service            -> q931InfoElement
        can-retain-service -> retentionSupported
    }
    SETUP(ccnrRequest)          -> REGISTER(cCNR-T-Request) {
        numberB            -> destinationAddress
        subaddrB           -> destinationAddress
        numberA            -> originatingAddress
        numberA            -> presentationAllowedIndicator
        subaddrA           -> originatingAddress
        service            -> q931InfoElement
        can-retain-service -> retentionSupported
    }
    CONNECT(result ccbsRequest) <- FACILITY(result cCBS-T-Request)
    RELEASE(shortTermRejection) <- RELEASE(shortTermDenial)
    RELEASE(longTermRejection)  <- RELEASE(longTermDenial)
    FACILITY(ccExecPossible)    <- FACILITY(cCBS-T-RemoteUserFree)
    FACILITY(ccSuspend)         -> FACILITY(cCBS-T-Suspend)
    FACILITY(ccResume)          -> FACILITY(cCBS-T-Resume)
    SETUP(ccRingout)            -> SETUP(cCBS-T-Call)
    RELEASE(ccCancel)           -> RELEASE()
    RELEASE(ccCancel)           <- RELEASE()
}
