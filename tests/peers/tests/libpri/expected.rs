//! What each end must report, in full and in order. `libpri` is the side that libpri is on.

use crate::{Case, Link, Side};

pub fn of_libpri(link: Link, libpri: Side, case: Case) -> String {
    let is_bus = link == Link::Multipoint;
    let parts: &[&str] = match (libpri, case) {
        (Side::A, Case::Denial) => &["AVAILABLE, REQ_RSP(error), CANCEL"],
        (Side::A, Case::CancelByA) => &["AVAILABLE, REQ_RSP(accepted)"],
        (Side::A, Case::CancelByB) => &["AVAILABLE, REQ_RSP(accepted), CANCEL"],
        (Side::A, _) => &[
            "AVAILABLE, REQ_RSP(accepted)",
            match (case, is_bus) {
                // The second status request is for resuming (EN 300 359-1 8.4.5.1).
                (Case::ABusy, true) => "STATUS_REQ, B_FREE, STATUS_REQ",
                (Case::ABusy, false) => "REMOTE_USER_FREE",
                _ => "",
            },
            if is_bus { "STATUS_REQ" } else { "" },
            "REMOTE_USER_FREE",
            if link.is_qsig() { "" } else { "CANCEL" },
        ],
        (Side::B, Case::Ccbs) => &["REQ(ccbs), CALL"],
        (Side::B, Case::Ccnr) => &["REQ(ccnr), CALL"],
        (Side::B, Case::ABusy) => &["REQ(ccbs), STATUS(busy), STATUS(free), CALL"],
        (Side::B, Case::CancelByA) => &["REQ(ccbs), CANCEL"],
        (Side::B, Case::Denial | Case::CancelByB) => &["REQ(ccbs)"],
    };
    joined(parts)
}

pub fn of_ours(link: Link, libpri: Side, case: Case) -> String {
    // On a bus, our side of user A is a terminal without an exchange.
    let [queued, ended] = match (link, libpri) {
        (Link::Multipoint, Side::B) => ["", ""],
        _ => ["queued", "ended"],
    };
    let first_call = if case == Case::Ccnr { "B rings, offered(Ccnr)" } else { "offered(Ccbs)" };
    let parts: &[&str] = match (libpri, case) {
        (Side::A, Case::Ccbs | Case::ABusy) => &["queued, B rings, ended"],
        (Side::A, Case::Ccnr) => &["B rings, queued, B rings, ended"],
        (Side::A, Case::Denial) => &[],
        (Side::A, Case::CancelByA | Case::CancelByB) => &["queued, ended"],
        (Side::B, Case::Denial) => &[first_call, "denied(longTermDenial)"],
        (Side::B, Case::CancelByA) => &[first_call, queued, "activated", ended, "deactivated"],
        (Side::B, Case::CancelByB) => {
            &[first_call, queued, "activated", ended, "erased(NormalUnspecified)"]
        }
        (Side::B, _) => &[
            first_call,
            queued,
            "activated",
            if case == Case::ABusy { "B free" } else { "" },
            "recalled",
            match link {
                // The broadcast erasure overtakes ALERTING, which waits for the window.
                Link::Multipoint => "erased(NormalUnspecified), B rings",
                // Our exchange waits for libpri to clear the connection (EN 300 359-1 9.2.6.1).
                Link::PointToPoint => "B rings, erased(NormalUnspecified), ended",
                // Any call that alerts over QSIG may be followed by CCNR.
                _ => "B rings, ended, offered(Ccnr), erased(NormalUnspecified)",
            },
        ],
    };
    joined(parts)
}

fn joined(parts: &[&str]) -> String {
    parts.iter().copied().filter(|it| !it.is_empty()).collect::<Vec<_>>().join(", ")
}
