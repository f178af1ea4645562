//! Users who act at any moment, on links that do anything, in every kind of network.
//!
//! `RINGBACK_RUNS` asks for more runs than the usual few, and `RINGBACK_SEED` for the first seed.
//! A single run prints its ladder.

mod disclosure;
mod networks;
mod queues;
mod references;
mod script;
mod tampering;

use std::collections::BTreeMap;
use std::{env, panic};

use ringback_simulator::{Event, EventKind, Run, Scenario};

use script::Trial;

fn setting(name: &str, default: u64) -> u64 {
    env::var(name).map_or(default, |it| it.parse().expect(name))
}

fn run(text: &str) -> Result<Run, String> {
    panic::catch_unwind(|| Scenario::parse("replay.toml", text).map(Scenario::run))
        .map_err(|_| "the run panicked".to_owned())?
        .map_err(|error| error.to_string())
}

/// That nothing is left and nobody blocked is among the scenario's own expectations.
fn check(trial: &Trial, run: &Run) -> Result<(), String> {
    let events: Vec<_> = run.events().collect();
    let has_failed = |event: &&Event| matches!(event.kind, EventKind::Note(note) if note.starts_with("cannot restart"));
    if let Some(event) = events.iter().find(has_failed) {
        return broken(event, "could not restart from its saved state");
    }
    references::check(&events)?;
    queues::check(&events, &trial.network)?;
    disclosure::check(&events, &trial.network)?;
    run.outcome().map_err(|error| error.to_string())
}

/// After this, the node holds nothing of what it held.
fn is_restart(event: &Event) -> bool {
    event.kind == EventKind::Deed("restart")
}

fn broken(event: &Event, promise: impl std::fmt::Display) -> Result<(), String> {
    Err(format!("at {:?}, {} {promise}", event.at, event.node))
}

/// Adds up what the runs have reached before their last, undisturbed request.
fn count(trial: &Trial, run: &Run, counts: &mut BTreeMap<&'static str, u64>) {
    for event in run.events().take_while(|it| it.at < trial.calm) {
        let what = match event.kind {
            EventKind::Sent { .. } => "messages",
            EventKind::Deed("restart") => "restarts",
            EventKind::Transition(it) => match (it.table, it.from, it.trigger) {
                _ if it.row.is_none() => continue,
                ("NetworkA", "Requested", "accepted") => "CCBS and CCNR requests accepted",
                ("NetworkA", "CallInit", "call_alerting") => "CCBS and CCNR calls alerting",
                ("NetworkA", "CallInit", "call_busy" | "call_forwarded") => {
                    "CCBS and CCNR calls busy or forwarded"
                }
                ("RingBackOutgoing", "Requesting", "CRM(ACK SOD-B)" | "CRM(ACK SOD-F)") => {
                    "ring backs accepted"
                }
                ("RingBackOutgoing", _, "EEM(CBC)") => "ring backs completed",
                _ => continue,
            },
            _ => continue,
        };
        *counts.entry(what).or_default() += 1;
    }
}

#[test]
fn every_promise_holds_in_random_runs() {
    let (first, runs) = (setting("RINGBACK_SEED", 0), setting("RINGBACK_RUNS", 300));
    let (mut counts, mut failures) = (BTreeMap::new(), Vec::new());
    for seed in first..first + runs {
        let trial = Trial::new(seed);
        let outcome = run(&trial.text).and_then(|run| {
            if runs == 1 {
                println!("{}", run.traced_ladder());
            }
            count(&trial, &run, &mut counts);
            check(&trial, &run)
        });
        if let Err(failure) = outcome {
            let replay = if failures.is_empty() { &trial.text } else { "" };
            failures.push(format!("{replay}\nseed {seed}: {failure}"));
        }
    }
    println!("{runs} runs: {counts:#?}");
    assert!(failures.is_empty(), "{} failed:\n{}", failures.len(), failures.join("\n"));
    assert!(
        runs < 100 || counts.len() == 7 && counts.values().all(|count| *count > runs / 50),
        "the runs do not get far enough"
    );
}

/// The written scenarios reach rows that random ones seldom do.
#[test]
fn nothing_is_left_after_a_written_scenario_with_noise() {
    let mut disturbed = 0;
    for (index, (_, text)) in crate::coverage::scenarios().into_iter().enumerate() {
        let lines: Vec<_> = text.trim().lines().filter(|it| !it.starts_with("until")).collect();
        for seed in 2 * index..2 * index + 2 {
            let rates = "loss = 0.02, duplication = 0.03, delay = 0.04, corruption = 0.04";
            let text = format!(
                "until = \"30h\"\nnoise = {{ seed = {seed}, {rates} }}\n{}",
                lines.join("\n")
            );
            let run = run(&text).unwrap_or_else(|failure| panic!("{text}\n{failure}"));
            let report = run.outcome().err().map(|it| it.to_string()).unwrap_or_default();
            assert!(
                !report.contains("still holds") && !report.contains("limit of"),
                "{text}\n{report}"
            );
            disturbed += usize::from(!report.is_empty());
        }
    }
    assert!(disturbed > 100, "only {disturbed} runs were changed by the noise");
}
