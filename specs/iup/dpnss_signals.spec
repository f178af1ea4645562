//! What Ring Back When Free and voice messaging say in DPNSS.

standard "ND1104:2004/11"

use dpnss
use messages as iup

/// The messages of both services.
signals Dpnss: dpnss.Message @5.2 {
    let tele      = default { service: speech }
    let ordinary  = general { identifier: CLC-ORD }
    let network   = general { identifier: CLC-NET }
    let own_line  = general { identifier: OLI-CLI, parameters: [{ value: ?line }] }
    let user_busy = general { identifier: SOD-B }
    let user_free = general { identifier: SOD-F }

    ISRM(NSI) = ISRM-C {
        service_indicator: tele,
        selection: { strings: [default network, voice_messaging { control: ?control }] }
    }                                                                               @7.3.3.30
    ISRM(CBWF-R) = ISRM-C {
        service_indicator: tele,
        selection: { strings: [default ordinary, general { identifier: CBWF-R }, default own_line] }
    }
    ISRM(CBWF-FN) = ISRM-C {
        service_indicator: tele,
        selection: { strings: [default network, general { identifier: CBWF-FN }, default own_line] }
    }
    ISRM(CBWF-C) = ISRM-C {
        service_indicator: tele,
        selection: { strings: [default ordinary, general { identifier: CBWF-C }, default own_line] }
    }
    ISRM(CBWF-CSUI) = ISRM-C {
        service_indicator: tele,
        selection: {
            strings: [default ordinary, general { identifier: CBWF-CSUI }, default own_line]
        }
    }
    ISRM(CBWF-CSUD) = ISRM-C {
        service_indicator: tele,
        selection: {
            strings: [default ordinary, general { identifier: CBWF-CSUD }, default own_line]
        }
    }
    /// The call is set up at once, or after a delay.
    ISRM(CBWF-CSU) = ISRM-C { selection: { strings: [general { identifier: CBWF-CSUI }] } }
                   | ISRM-C { selection: { strings: [general { identifier: CBWF-CSUD }] } }

    NAM      = NAM { strings: [default ordinary] }                                  @5.2.7
    EEM(RO)  = EEM-C { strings: [general { identifier: RO }] }                      @5.2.8
    EEM(CBC) = EEM-C { strings: [general { identifier: CBC }] }                     @5.2.8

    send CRM(ACK CLI SOD-F) = CRM { clearing_cause: ACK, strings: [user_free, own_line] }
    send CRM(ACK CLI SOD-B) = CRM { clearing_cause: ACK, strings: [user_busy, own_line] }
    /// The line is spare, out of service or barred.
    send CRM(line_state)    = CRM { clearing_cause: ?line_state }

    CRM(ACK SOD-F) = CRM { clearing_cause: ACK, strings: [user_free] }
    CRM(ACK SOD-B) = CRM { clearing_cause: ACK, strings: [user_busy] }
    CRM(ACK)       = CRM { clearing_cause: ACK }
    CRM(BY)        = CRM { clearing_cause: BY }
    CRM(CON)       = CRM { clearing_cause: CON }
    CRM(CT)        = CRM { clearing_cause: CT }
    CRM(FNR)       = CRM { clearing_cause: FNR }
    CRM(NT)        = CRM { clearing_cause: NT }
    CRM(NU)        = CRM { clearing_cause: NU }
    CRM(REJ)       = CRM { clearing_cause: REJ }
    CRM(STU)       = CRM { clearing_cause: STU }
    CRM(SU)        = CRM { clearing_cause: SU }
    CRM(other)     = CRM
    CRM            = CRM { clearing_cause: ?cause }

    /// A message that names its sender's line.
    named = ISRM-C { selection: { strings: [own_line] } } | CRM { strings: [own_line] }
}

/// The kind of call that each ISRM of these services makes. A virtual one is for signalling alone.
signals Calls: dpnss.Message as iup.ContentQualifier @5.3.1 {
    dpnss_virtual_call =
          ISRM-C { selection: { strings: [voice_messaging] } }
        | ISRM-C { selection: { strings: [general { identifier: CBWF-R }] } }
        | ISRM-C { selection: { strings: [general { identifier: CBWF-FN }] } }
        | ISRM-C { selection: { strings: [general { identifier: CBWF-C }] } }
    dpnss_real_call =
          ISRM-C { selection: { strings: [general { identifier: CBWF-CSUI }] } }
        | ISRM-C { selection: { strings: [general { identifier: CBWF-CSUD }] } }
}
