//! Queues keep their limits and their order, going by the transitions that the services report.

use std::collections::HashMap;

use ringback_runtime::machine::Record;
use ringback_simulator::{Event, EventKind};

use super::networks::Network;
use super::{broken, is_restart};

struct Rules {
    table: &'static str,
    /// The states in which a request has no place in the queue.
    outside: &'static [&'static str],
    /// The states that only one request at a time may be in.
    served: &'static [&'static str],
    /// Whether a request is due for a turn after this, given whether it was before.
    is_due: fn(&Record, bool) -> bool,
}

const QUEUES: &[Rules] = &[
    Rules { table: "NetworkA", outside: &["Idle"], served: &["Free"], is_due: |_, _| false },
    Rules {
        table: "NetworkB",
        outside: &["Idle"],
        served: &["AwaitStatus", "WAIT-T-CCBS4", "AwaitLastStatus", "Free", "CallOffered"],
        // EN 300 359-1 8.5.3.1 and EN 300 356-20 7.3.5.1.
        is_due: |step, was_due| match (step.trigger, step.to) {
            ("turn", _) | (_, "Suspended" | "Free") => false,
            ("channel_freed" | "activity_ended" | "resume", _) => true,
            _ => was_due,
        },
    },
    Rules {
        table: "RingBackOutgoing",
        outside: &["Idle", "Requesting", "Withdrawn", "Cancelling"],
        served: &["Calling", "Ringing", "RingingOut"],
        is_due: |_, _| false,
    },
    Rules {
        table: "RingBackIncoming",
        outside: &["Idle", "Unregistered"],
        served: &["Notifying", "AwaitingCall", "AwaitingRingOut"],
        // ND1104 5.3.5.2.
        is_due: |step, _| step.to == "Queued",
    },
];

struct Entry {
    instance: u64,
    state: &'static str,
    is_due: bool,
}

pub(super) fn check(events: &[Event], network: &Network) -> Result<(), String> {
    let mut queues = HashMap::<(&str, &str, u64), Vec<Entry>>::new();
    // Limits are for each number, and a corrupted number is one more.
    let mut has_new_numbers = false;
    for event in events {
        if is_restart(event) {
            queues.retain(|it, _| it.0 != event.node);
        }
        has_new_numbers |= matches!(event.kind, EventKind::Sent { is_corrupted: true, .. });
        let EventKind::Transition(step @ Record { row: Some(_), .. }) = event.kind else {
            continue;
        };
        let Some(rules) = QUEUES.iter().find(|it| it.table == step.table) else { continue };
        let queue = queues.entry((event.node, step.table, step.place)).or_default();
        let at = queue.iter().position(|it| it.instance == step.instance).unwrap_or_else(|| {
            queue.push(Entry { instance: step.instance, state: step.from, is_due: false });
            queue.len() - 1
        });
        if step.trigger == "turn" && queue[..at].iter().any(|it| it.is_due) {
            return broken(event, format!("passes over an older request: {step}"));
        }
        queue[at].state = step.to;
        queue[at].is_due = (rules.is_due)(&step, queue[at].is_due);
        queue.retain(|it| !rules.outside.contains(&it.state));

        let numbers = if network.shared_bus.as_deref() == Some(event.node) { 2 } else { 1 };
        if queue.len() > numbers * network.queue_length && !has_new_numbers {
            return broken(event, format!("has a queue of {}: {step}", queue.len()));
        } else if queue.iter().filter(|it| rules.served.contains(&it.state)).count() > 1 {
            return broken(event, format!("serves two requests at once: {step}"));
        }
    }
    Ok(())
}
