//! Each pair of machines for one request, over all orders of messages, timers and users' deeds.
//!
//! Wherever a pair gets to, its timers alone must bring both machines back to idle. The messages
//! that can come in a state without a row for them are listed here, and `docs/reliability.md` says
//! why each may be passed over.

mod chart;
mod pairs;
mod search;

use chart::{Cause, Effect};
use search::{Pair, explore};

/// Gives the crossings on a sound link.
fn verify(pair: &Pair, faults: &[bool]) -> Vec<String> {
    let findings: Vec<_> = faults.iter().map(|is_faulty| explore(pair, *is_faulty)).collect();
    let (names, states) = (pair.charts.each_ref().map(|it| it.name), findings.iter());
    println!("{names:?}: {:?} states", states.map(|it| it.states).collect::<Vec<_>>());
    for found in &findings {
        assert!(found.states > 5 && found.failures.is_empty(), "{names:?}: {:#?}", found.failures);
    }
    findings[0].crossings.iter().cloned().collect()
}

fn verify_link(pair: Pair, crossings: &[&str]) {
    assert_eq!(verify(&pair, &[false, true]), crossings);
}

#[test]
fn the_legs_of_an_exchange() {
    for pair in pairs::within_an_exchange() {
        let endings = ["cancel", "completed", "duration_expired", "recall_expired", "denial"];
        let mut unheard = verify(&pair, &[false]);
        unheard.retain(|it| endings.iter().any(|word| it.ends_with(word)));
        assert_eq!(unheard, [""; 0], "one leg would outlive the other");
    }
}

#[test]
fn a_terminal_and_its_network() {
    verify_link(
        pairs::access(),
        &[
            "NetworkA Activated: result(busy)",
            "NetworkA Activated: result(free)",
            "NetworkA Free: result(busy)",
            "NetworkA Free: result(free)",
            "NetworkA Suspended: result(busy)",
            "NetworkA Suspended: result(free)",
            "UserA Activated: CCBSStopAlerting",
            "UserA Activated: invalidCCBSReference",
            "UserA Activated: result",
            "UserA CallInit: result",
            "UserA DeactivationRequested: CCBSRemoteUserFree",
            "UserA DeactivationRequested: CCBSStopAlerting",
            "UserA Free: result",
        ],
    );
}

#[test]
fn both_sides_of_a_t_reference_point() {
    verify_link(
        pairs::t_reference_point(),
        &[
            "Requesting Completed: CCBS-T-RemoteUserFree",
            "Requesting Suspended: CCBS-T-RemoteUserFree",
        ],
    );
}

#[test]
fn two_exchanges_on_ss7() {
    verify_link(
        pairs::ss7(),
        &[
            "OriginatingExchange Completed: RemoteUserFree",
            "OriginatingExchange Recalling: RemoteUserFree",
            "OriginatingExchange Suspended: RemoteUserFree",
        ],
    );
}

#[test]
fn two_exchanges_on_qsig() {
    for reserves in [false, true] {
        verify_link(pairs::qsig(reserves), &[]);
    }
}

#[test]
fn two_networks_on_iup() {
    verify(&pairs::ring_back(), &[false, true]);
}

#[test]
fn a_missing_timer_or_message_is_found() {
    let mut pair = pairs::ss7();
    for moves in &mut pair.charts[1].moves {
        moves.retain(|it| !matches!(it.cause, Cause::Expiry(_)));
    }
    assert!(explore(&pair, true).failures.contains(r#"["Idle", "Activated"] never ends"#));

    let mut pair = pairs::ss7();
    for step in pair.charts[0].moves.iter_mut().flatten() {
        step.effects.retain(|it| *it != Effect::Send("TC-CONTINUE(CcbsResume)"));
    }
    assert!(explore(&pair, false).failures.contains(r#"["Activated", "Suspended"] disagree"#));
}
