//! What call completion needs to know about basic calls.

standard "EN 300 359-1"

use dss1.q931
use ss7.isup

/// What the cause of a clearing says about user B.
enum Failure {
    /// User B was found busy, so CCBS may follow.
    busy
    /// The call failed for another reason.
    other
}

/// The causes after which CCBS may be requested.
map failure: q931.CauseValue -> Failure @8.1.1 {
    user_busy | no_circuit_available -> busy
    _                                -> other
}

/// What a call that fails before it alerts says about user B's channels.
enum Refusal {
    /// User B turned it away, and is no more free than before.
    turned_away
    /// A channel has been freed.
    channel_freed
}

/// The causes whose clearing does not start the processing of queue B.
map refusal: q931.CauseValue -> Refusal @8.5.3.1 {
    user_busy | no_user_responding -> turned_away
    _                              -> channel_freed
}

/// Whether terminals for a bearer were in use before the status request procedure.
enum Vintage {
    /// They may not answer a status request.
    existing
    /// They answer it.
    later
}

/// The bearers of the existing services.
map vintage: q931.TransferCapability -> Vintage @B {
    speech | audio_3_1_khz | unrestricted_digital -> existing
    _                                             -> later
}

/// A type of number, as ISUP gives it.
map nature_of_address: q931.TypeOfNumber -> isup.NatureOfAddress
    assumed "Q.699 was not available; the types are paired by name"
{
    subscriber    -> subscriber
    national      -> national
    international -> international
    _             -> unknown
}

/// A nature of address, as DSS1 gives it.
map type_of_number: isup.NatureOfAddress -> q931.TypeOfNumber
    assumed "Q.699 was not available; the types are paired by name"
{
    subscriber    -> subscriber
    national      -> national
    international -> international
    _             -> unknown
}

/// A numbering plan, as ISUP gives it.
map isup_plan: q931.NumberingPlan -> isup.NumberingPlan
    assumed "Q.699 was not available; the plans are paired by name"
{
    x121  -> x121
    telex -> telex
    _     -> e164
}

/// A numbering plan, as DSS1 gives it.
map dss1_plan: isup.NumberingPlan -> q931.NumberingPlan
    assumed "Q.699 was not available; the plans are paired by name"
{
    x121  -> x121
    telex -> telex
    _     -> e164
}

/// The compatibility instruction for a parameter of call completion: an exchange that does not know
/// it passes it on, or else discards it.
layout PassOnOrDiscard @"EN 300 356-20" A example "7a 40 83" {
    parameter  isup.ParameterKind
    octet 2 {
        bit  8     last                     = 0
        /// Discard the parameter.
        bits 7..6  pass_on_not_possible     = 2
        bit  5     discard_parameter        = 0
        bit  4     discard_message          = 0
        bit  3     send_notification        = 0
        bit  2     release_call             = 0
        bit  1     end_node_interpretation  = 0
    }
    octet 2a {
        bit  8     ext
        bits 7..3  spare
        /// Discard the parameter.
        bits 2..1  broadband_interworking  = 3
    }
}
