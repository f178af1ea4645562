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
