//! The machines that face each other, and what each one's messages are to the other.

use ringback_protocols::dss1::network_a::NetworkA;
use ringback_protocols::dss1::network_b::NetworkB;
use ringback_protocols::dss1::private_network::{Requesting, Serving};
use ringback_protocols::dss1::user::UserA;
use ringback_protocols::iup::ring_back::{RingBackIncoming, RingBackOutgoing};
use ringback_protocols::qsig::originating::OriginatingPinx;
use ringback_protocols::qsig::terminating::TerminatingPinx;
use ringback_protocols::ss7::procedures::{DestinationExchange, OriginatingExchange};

use super::chart::{Chart, Name};
use super::search::{Join, Pair};

fn linked(charts: [Chart; 2], wires: [&'static [(Name, Name)]; 2]) -> Pair {
    #[rustfmt::skip]
    let faults = &[
        "reject", "link_lost", "faulty_component", "TC-NOTICE", "REGISTER(other)", "error",
    ];
    Pair { charts, join: Join::Link, in_flight: 4, wires, faults, supervised: &[], suspended: None }
}

/// Each leg that faces user A with each that faces user B.
pub(super) fn within_an_exchange() -> Vec<Pair> {
    let facing_a = [
        Chart::of::<NetworkA>,
        Chart::of::<Serving>,
        Chart::of::<DestinationExchange>,
        Chart::of::<TerminatingPinx>,
    ];
    let facing_b = [
        Chart::of::<NetworkB>,
        Chart::of::<Requesting>,
        Chart::of::<OriginatingExchange>,
        Chart::of::<OriginatingPinx>,
    ];
    let mut pairs = Vec::new();
    for (at_a, a) in facing_a.iter().enumerate() {
        for (at_b, b) in facing_b.iter().enumerate() {
            // A path is reserved only for a user at this exchange.
            let options = |other| if other == 0 { &[][..] } else { &[("reserves", false)] };
            let pair = linked([a(options(at_b)), b(options(at_a))], [&[], &[]]);
            pairs.push(Pair { join: Join::Words, faults: &[], ..pair });
        }
    }
    pairs
}

pub(super) fn access() -> Pair {
    let from_user = &[
        ("Request", "Request"),
        ("CCNRRequest", "CCNRRequest"),
        ("CCBSDeactivate", "CCBSDeactivate"),
        ("CCBSCall", "CCBSCall"),
        ("result(free)", "result(free)"),
        ("result(busy)", "result(busy)"),
    ];
    let from_network = &[
        ("result", "result"),
        ("invalidCCBSReference", "invalidCCBSReference"),
        ("clearing(invalidCCBSReference)", "invalidCCBSReference"),
        ("clearing(alreadyAccepted)", "error"),
        ("clearing(notReadyForCall)", "error"),
        ("shortTermDenial", "error"),
        ("longTermDenial", "error"),
        ("CCBSStatusRequest", "CCBSStatusRequest"),
        ("cCBSRemoteUserFree", "CCBSRemoteUserFree"),
        ("CCBSStopAlerting", "CCBSStopAlerting"),
        ("CCBSBFree", "CCBSBFree"),
        ("CCBSErase", "CCBSErase"),
    ];
    // Every refusal is the same to the terminal, so one stands for all.
    #[rustfmt::skip]
    let network = Chart::of::<NetworkA>(&[
        ("subscribed", true), ("already_requested", false), ("linkage_known", true),
        ("ccnr", false), ("call_met_busy", true), ("queue_full", false), ("identical", false),
        ("barred", false),
    ]);
    let pair = linked([Chart::of::<UserA>(&[]), network], [from_user, from_network]);
    // Network B's leg always answers.
    Pair { supervised: &["short_term_denial"], faults: &["reject", "disowned"], ..pair }
}

pub(super) fn t_reference_point() -> Pair {
    let forwards = &[
        ("REGISTER(CCBS", "CCBS-T-Request"),
        ("REGISTER(CCNR", "CCNR-T-Request"),
        ("CCBS-T-Suspend", "CCBS-T-Suspend"),
        ("CCBS-T-Resume", "CCBS-T-Resume"),
        ("RELEASE", "cleared"),
    ];
    let backwards = &[
        ("result", "result"),
        ("CCBS-T-RemoteUserFree", "CCBS-T-RemoteUserFree"),
        ("RELEASE(notSubscribed)", "notSubscribed"),
        ("RELEASE(shortTermDenial)", "shortTermDenial"),
        ("RELEASE(longTermDenial)", "longTermDenial"),
        ("RELEASE", "cleared"),
    ];
    let charts = [Chart::of::<Requesting>(&[]), Chart::of::<Serving>(&[])];
    Pair { suspended: Some(["Suspended"; 2]), ..linked(charts, [forwards, backwards]) }
}

pub(super) fn ss7() -> Pair {
    let forwards = &[
        ("TC-BEGIN(Ccbs", "CcbsRequest"),
        ("TC-BEGIN(Ccnr", "CcnrRequest"),
        ("TC-CONTINUE(CcbsSuspend)", "CcbsSuspend"),
        ("TC-CONTINUE(CcbsResume)", "CcbsResume"),
        ("TC-END(CcbsCancel", "CcbsCancel"),
        ("TC-END", "TC-END"),
        ("TC-U-ABORT", "TC-ABORT"),
    ];
    let backwards = &[
        ("TC-CONTINUE(result)", "result"),
        ("TC-CONTINUE(RemoteUserFree)", "RemoteUserFree"),
        ("TC-END(ShortTermDenial)", "ShortTermDenial"),
        ("TC-END(LongTermDenial)", "LongTermDenial"),
        ("TC-END(CcbsCancel", "CcbsCancel"),
        ("TC-END", "TC-END"),
        ("TC-U-ABORT", "TC-ABORT"),
    ];
    let charts = [Chart::of::<OriginatingExchange>(&[]), Chart::of::<DestinationExchange>(&[])];
    Pair { suspended: Some(["Suspended"; 2]), ..linked(charts, [forwards, backwards]) }
}

const TO_TERMINATING: &[(Name, Name)] = &[
    ("SETUP(ccbsRequest)", "ccbsRequest"),
    ("SETUP(ccnrRequest)", "ccnrRequest"),
    ("SETUP(ccRingout)", "SETUP(ccRingout)"),
    ("FACILITY(ccRingout)", "FACILITY(ccRingout)"),
    ("SETUP(ccPathReserve)", "ccPathReserve"),
    ("ccSuspend", "ccSuspend"),
    ("RELEASE(ccSuspend)", "ccSuspend"),
    ("DISCONNECT(ccSuspend)", "ccSuspend"),
    ("ccResume", "ccResume"),
    ("cancel_request", "ccCancel"),
];

const TO_ORIGINATING: &[(Name, Name)] = &[
    ("CONNECT(result)", "result"),
    ("RELEASE(result)", "result"),
    ("RELEASE(shortTermRejection)", "error"),
    ("RELEASE(longTermRejection)", "longTermRejection"),
    ("FACILITY(ccExecPossible)", "ccExecPossible"),
    ("SETUP(ccExecPossible)", "ccExecPossible"),
    ("PROGRESS(result)", "result(ccPathReserve)"),
    ("DISCONNECT(remoteUserBusyAgain)", "remoteUserBusyAgain"),
    ("clearing(failedDueToInterworking)", "failedDueToInterworking"),
    ("cancel_request", "ccCancel"),
];

/// With the connection retained and no path, or with a path and either connection method.
pub(super) fn qsig(reserves: bool) -> Pair {
    let fixed: &[_] = match reserves {
        true => &[("reserves", true)],
        false => &[("reserves", false), ("connected", true)],
    };
    let charts = [Chart::of::<OriginatingPinx>(fixed), Chart::of::<TerminatingPinx>(fixed)];
    let states =
        [if reserves { "CC-Wait-User-A-Free" } else { "CC-Suspended-A" }, "CC-Suspended-B"];
    Pair {
        suspended: Some(states),
        faults: &["reject", "link_lost", "cleared", "path_cleared", "call_error"],
        ..linked(charts, [TO_TERMINATING, TO_ORIGINATING])
    }
}

pub(super) fn ring_back() -> Pair {
    const REPLIES: [(Name, Name); 5] = [
        ("CRM(ACK SOD-B)", "CRM(ACK SOD-B)"),
        ("CRM(ACK SOD-F)", "CRM(ACK SOD-F)"),
        ("CRM(BY)", "CRM(BY)"),
        ("CRM(CON)", "CRM(CON)"),
        ("CRM", "CRM(other)"),
    ];
    let forwards = &[
        ("ISRM(CBWF-R)", "ISRM(CBWF-R)"),
        ("ISRM(CBWF-CSU", "ISRM(CBWF-CSU)"),
        ("ISRM(CBWF-C)", "ISRM(CBWF-C)"),
        ("EEM(RO)", "EEM(RO)"),
        ("CRM(REJ)", "CRM(REJ)"),
        REPLIES[0],
        REPLIES[1],
        REPLIES[2],
        REPLIES[3],
        REPLIES[4],
    ];
    let backwards = &[
        ("ISRM(CBWF-FN)", "ISRM(CBWF-FN)"),
        ("NAM", "NAM"),
        ("EEM(CBC)", "EEM(CBC)"),
        ("CRM(ACK CLI SOD-B)", "CRM(ACK SOD-B)"),
        ("CRM(ACK CLI SOD-F)", "CRM(ACK SOD-F)"),
        ("CRM(ACK)", "CRM"),
        ("CRM(STU)", "CRM(STU)"),
        REPLIES[2],
        REPLIES[4],
    ];
    let charts = [Chart::of::<RingBackOutgoing>(&[]), Chart::of::<RingBackIncoming>(&[])];
    // A bearer call that times out counts as a CRM, and a cancellation gets its turn.
    let supervised = &["CRM", "CRM(CON)", "turn"];
    Pair { join: Join::Calls, in_flight: 3, supervised, ..linked(charts, [forwards, backwards]) }
}
