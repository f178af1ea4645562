//! What call completion says in ISUP, in TC and in SCCP.

standard "EN 300 356-20"

use isup
use sccp
use dss1.q931
use TCAPMessages as tc
use TCAP-Call-Completion as tcap
use CCBS-Protocol as ccbs
use CCNR-Protocol as ccnr

/// What a basic call carries in ISUP. A message that is sent holds only what is to be added to the
/// host's own.
signals Indicators: isup.Message @6.2.1 {
    let possible     = [ccnr_possible_indicator { ccnr_possible: true }]
    let not_possible = [ccnr_possible_indicator { ccnr_possible: false }]
    let user_free    = { called_party_status: subscriber_free }
    let nobody       = { nature_of_address: unknown, numbering_plan: e164 }
    let acm_possible = ACM { backward_call_indicators: user_free, parameters: possible }
    let cpg_possible = CPG { event_information: { event: alerting }, parameters: possible }
    let rel_possible = REL { cause_indicators: { ccbs_indicator: ccbs_possible } }

    /// The tables of Q.699 name the messages.
    ACM(CCNR-possible) = acm_possible
    CPG(CCNR-possible) = cpg_possible
    REL(CCBS-possible) = rel_possible

    IAM(CCSS-call)          = IAM { parameters: [ccss { ccss_call: true }] }
    alerting(CCNR-possible) = acm_possible | cpg_possible
    alerting(CCNR-not-possible) =
          ACM { backward_call_indicators: user_free, parameters: not_possible }
        | CPG { event_information: { event: alerting }, parameters: not_possible }
    busy(CCBS-possible)     = rel_possible
    busy(CCBS-not-possible) = REL { cause_indicators: { ccbs_indicator: ccbs_not_possible } }

    send CCSS-call = IAM { called_party_number: nobody, parameters: [ccss { ccss_call: true }] }
    send ISUP-required =
        IAM { called_party_number: nobody, forward_call_indicators: { isup_preference: required } }
    /// It may be added to a CPG too.
    send CCNR-possible     = ACM { parameters: possible }
    send CCNR-not-possible = ACM { parameters: not_possible }
    send CCBS-possible =
        REL { cause_indicators: { value: user_busy, ccbs_indicator: ccbs_possible } }
    send CCBS-not-possible =
        REL { cause_indicators: { value: user_busy, ccbs_indicator: ccbs_not_possible } }
}

/// What two exchanges say in the dialogue of a request.
signals Dialogue: tc.Transaction of tcap.Component @6.2.2 {
    carrier TC-CONTINUE = continue { otid: ?own_id, dtid: ?peer_id, components: [_] }
    carrier TC-BEGIN    = begin { otid: ?own_id, components: [_] }
    carrier TC-END      = end { dtid: ?peer_id, components: [_] }
    /// By TC or by its user.
    carrier TC-ABORT    = abort { dtid: ?peer_id }
    carrier TC-U-ABORT  = abort { dtid: ?peer_id, reason: absent }

    CcbsRequest = invoke ccbs.ccbsRequest(?ccbs_request)
    CcnrRequest = invoke ccnr.ccnrRequest(?ccnr_request)
    result      = result ccbs.ccbsRequest { retainSupported: ?retention }
                | result ccnr.ccnrRequest { retainSupported: ?retention }

    ShortTermDenial = error ccbs.shortTermDenial
    LongTermDenial  = error ccbs.longTermDenial

    CcbsCancel                  = invoke ccbs.ccbsCancel
    send CcbsCancel(T3-Timeout) = invoke ccbs.ccbsCancel(cCBS-T3-Timeout)
    send CcbsCancel(T4-Timeout) = invoke ccbs.ccbsCancel(cCBS-T4-Timeout)
    send CcbsCancel(T7-Timeout) = invoke ccbs.ccbsCancel(cCBS-T7-Timeout)
    send CcbsCancel(T9-Timeout) = invoke ccbs.ccbsCancel(cCBS-T9-Timeout)
}

/// The TC messages of a dialogue that has no request.
signals Strays: tc.Transaction assumed "Q.774 was not available" {
    unknown(TC-CONTINUE) = continue(any)
    unknown(TC-END)      = end(any)
    unknown(TC-ABORT)    = abort(any)

    send TC-P-ABORT(unrecognizedTransactionID) =
        abort { dtid: ?peer_id, reason: p-abortCause(unrecognizedTransactionID) }
    send TC-P-ABORT(unrecognizedMessageType) =
        abort { dtid: ?peer_id, reason: p-abortCause(unrecognizedMessageType) }
    send TC-P-ABORT(badlyFormattedTransactionPortion) =
        abort { dtid: ?peer_id, reason: p-abortCause(badlyFormattedTransactionPortion) }
    send TC-U-ABORT = abort { dtid: ?peer_id }
}

/// A type of number, as a global title gives it.
map nature_of_title: q931.TypeOfNumber -> sccp.NatureOfAddress @7.4.1 {
    subscriber    -> subscriber
    national      -> national
    international -> international
    _             -> unknown
}

/// The addresses of exchanges.
signals Addresses: sccp.Address @7.4.1 {
    /// The exchange that serves a number.
    serving = {
        subsystem: isdn_supplementary_services,
        global_title: full {
            translation_type: isdn_supplementary_services,
            numbering_plan: e164,
            nature_of_address: ?nature,
            digits: ?digits
        }
    }
}

/// What carries a TC message. It is delivered in sequence, and returned if it cannot be delivered.
signals Unitdata: sccp.Message @7.4.3 {
    let returned = { class: 1, return_on_error: true }

    send whole = UDT {
        protocol_class: returned, called_party_address: ?to, calling_party_address: ?from,
        data: ?data
    }
    /// The hop counter starts at the most that it may (Q.713 3.18).
    send first_part = XUDT {
        protocol_class: returned, hop_counter: 15, called_party_address: ?to,
        calling_party_address: ?from, data: ?data, parameters: ?parameters
    }
    /// One returned segment says enough.
    send later_part = XUDT {
        protocol_class: { class: 1 }, hop_counter: 15, called_party_address: ?to,
        calling_party_address: ?from, data: ?data, parameters: ?parameters
    }
}

/// The segments of a long message.
signals Segments: sccp.Segmentation @"ITU-T Q.713" 3.17 {
    first_segment = {
        first: true, in_sequence: default true, remaining: ?remaining, local_reference: ?reference
    }
    next_segment = {
        first: false, in_sequence: default true, remaining: ?remaining, local_reference: ?reference
    }
}
