//! The reason of the CNA or REL that goes with a NEED holding a CRM. Each service has its own table.

standard "ND1104:2004/11"

use dpnss
use messages as iup

/// For Ring Back When Free.
map ring_back_when_free: dpnss.ClearingCause -> iup.Reason @5.2.4 {
    ACK | CT         -> subscriber_call_termination
    SU               -> service_unavailable
    CON              -> congestion
    BY               -> subscriber_engaged
    STU | FNR | REJ  -> network_termination
    _                -> network_termination
}

/// For the control of a line by a voice messaging platform.
map voice_messaging: dpnss.ClearingCause -> iup.Reason @7.3.3.40 {
    ACK  -> subscriber_call_termination  @7.3.3.40.1
    FNR  -> number_unobtainable          @7.3.3.40.2
    SU   -> service_unavailable          @7.3.3.40.2
    NU   -> number_unobtainable          @7.3.3.40.3
    STU  -> number_unobtainable          @7.3.3.40.4
    _    -> network_termination  assumed "the clause has no other cause, so 5.2.4 is followed"
}

/// The reason that a clearing message without one stands for.
map implied_reason: iup.MessageKind -> iup.Reason assumed "ND1006 was not available" {
    Congestion | TerminalCongestion | RepeatAttempt  -> congestion
    /// With an ISUP REL, which has the real cause.
    EIM                                              -> subscriber_call_termination
    SubscriberEngaged                                -> subscriber_engaged
    SubscriberOutOfOrder                             -> subscriber_out_of_service
    SubscriberTransferred                            -> subscriber_transferred
    _                                                -> network_termination
}

/// The cause that Ring Back When Free acts on when a bearer call ends without a CRM.
map implied_cause: iup.Reason -> dpnss.ClearingCause @5.3.9.1
    assumed "ND1104 is silent, so whatever may pass counts as congestion and is tried again"
{
    service_unavailable        -> SU
    number_unobtainable        -> NU
    subscriber_engaged         -> BY
    subscriber_out_of_service  -> subscriber_out_of_service
    incoming_calls_barred      -> incoming_calls_barred
    _                          -> CON
}
