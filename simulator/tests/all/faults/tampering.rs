//! Each check can fail: it notices a sound run in which one thing has been changed.

use std::collections::HashSet;
use std::mem;

use ringback_simulator::{Event, EventKind};

use super::networks::Network;
use super::references::Use;
use super::script::Trial;
use super::{check, disclosure, queues, references, run};

/// Asserts that `complaint` is made about at least one of the first trials.
fn is_noticed(complaint: &str, mut judge: impl FnMut(u64) -> Result<(), String>) {
    let mut failures = (0..200).filter_map(|seed| judge(seed).err());
    assert!(failures.any(|it| it.contains(complaint)), "no run gave `{complaint}`");
}

fn with_events(
    seed: u64,
    judge: impl FnOnce(Vec<Event>, Network) -> Result<(), String>,
) -> Result<(), String> {
    let trial = Trial::new(seed);
    judge(run(&trial.text).unwrap().events().collect(), trial.network)
}

fn with_text(seed: u64, old: &str, new: &str) -> Result<(), String> {
    let trial = Trial::new(seed);
    check(&trial, &run(&trial.text.replace(old, new))?)
}

#[test]
fn a_reference_of_each_kind_that_is_given_twice_is_noticed() {
    let mut kinds = HashSet::new();
    for seed in 0..16 {
        let run = run(&Trial::new(seed).text).unwrap();
        for event in run.events() {
            if let Some((_, Use::Begins(reference))) = references::read(&event) {
                assert!(references::check(&[event, event]).is_err(), "{reference:?}");
                kinds.insert(mem::discriminant(&reference));
            }
        }
    }
    assert_eq!(kinds.len(), 5);
}

#[test]
fn a_queue_that_is_too_long_is_noticed() {
    is_noticed("queue of 2: NetworkB", |seed| with_text(seed, "queue-b = 1", "queue-b = 5"));
    is_noticed("queue of 2: RingBack", |seed| with_text(seed, "queue-b = 1", "queue-b = 5"));
}

#[test]
fn a_queue_that_is_served_out_of_order_or_twice_is_noticed() {
    let without = |seed, table: &str, is_dropped: fn(&str, &str) -> bool| {
        with_events(seed, |mut events, network| {
            events.retain(|event| {
                !matches!(event.kind, EventKind::Transition(it)
                    if it.table == table && it.instance % 2 == 1 && is_dropped(it.from, it.trigger))
            });
            queues::check(&events, &network)
        })
    };
    for table in ["NetworkB", "RingBackIncoming"] {
        is_noticed("passes over", |seed| {
            without(seed, table, |from, trigger| {
                from != "Idle" && !["channel_freed", "activity_ended"].contains(&trigger)
            })
        });
    }
    is_noticed("two requests at once", |seed| without(seed, "NetworkB", |from, _| from == "Free"));
}

#[test]
fn a_number_that_is_shown_is_noticed() {
    let unrestricted = |seed| with_text(seed, "restricted = true", "restricted = false");
    for place in ["link: \"bus-", "link: \"t-", "link: \"ss7-"] {
        is_noticed(place, unrestricted);
    }
    is_noticed("discloses", |seed| with_text(seed, "withheld = true", "withheld = false"));
    assert!(disclosure::holds_number(&[0x03, 0x02, 0x37, 0x59, 0x21, 0x48]));
}

#[test]
fn what_is_left_before_the_timers_run_out_is_noticed() {
    is_noticed("holds nothing", |seed| {
        let trial = Trial::with_lull(seed, 0);
        check(&trial, &run(&trial.text)?)
    });
}

#[test]
fn a_user_who_stays_blocked_is_noticed() {
    is_noticed("recalled", |seed| with_text(seed, "A free", "A busy"));
    is_noticed("is rung back", |seed| with_text(seed, "A repair", "A off-hook"));
}
