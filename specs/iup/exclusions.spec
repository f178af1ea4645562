//! The ISUP messages and parameters that Enveloped ISUP does not use.
//!
//! The treatments are those of the nodes where it begins and ends. Nodes between pass all on.

standard "ND1104:2004/11"

use ss7.isup

/// What becomes of an enveloped message or parameter.
enum Handling @6.3.3 {
    /// It is handled as ISUP says.
    used
    /// It is dropped. The message of a dropped parameter goes on without it.
    discard
    /// The call is released in both directions.
    release_call
}

/// What becomes of each message.
map message_handling: isup.MessageKind -> Handling @6.3.3.1 {
    BLO | BLA | UBL | UBA    -> discard
    CGB | CGBA | CGU | CGUA  -> discard
    GRS | GRA | RSC          -> discard
    SAM | UPA | UPT          -> discard
    RLC                      -> release_call
    _                        -> used
}

/// What becomes of each optional parameter.
map parameter_handling: isup.ParameterKind -> Handling @6.3.3.2 {
    automatic_congestion_level      -> discard
    circuit_group_supervision_type  -> discard
    range_and_status                -> discard
    subsequent_number               -> discard
    /// National forward call indicators (link by link).
    0xF4                            -> discard
        assumed "UK ISUP gives this parameter its code and was not available"
    _                               -> used
}
