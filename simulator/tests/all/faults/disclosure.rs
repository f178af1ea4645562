//! The restricted number reaches no other user, no private network from the public one, and no TC
//! message (EN 300 356-20 8.6).

use ringback_simulator::{Event, EventKind};

use super::broken;
use super::networks::{Network, RESTRICTED};

/// The service indicator of SCCP.
const SCCP: u8 = 3;

pub(super) fn check(events: &[Event], network: &Network) -> Result<(), String> {
    for event in events {
        let is_disclosed = match event.kind {
            // The flipped bit may have been the restriction itself, which no receiver can tell.
            EventKind::Sent { link, octets, is_corrupted, .. } if holds_number(octets) => {
                let is_disclosed = is_untrusted(network, event.node, link, octets);
                if is_corrupted && !is_disclosed {
                    return Ok(());
                }
                is_disclosed
            }
            EventKind::Note(text) => text.contains(RESTRICTED),
            _ => false,
        };
        if is_disclosed {
            return broken(event, format!("discloses {RESTRICTED}: {:02x?}", event.kind));
        }
    }
    Ok(())
}

fn is_untrusted(network: &Network, sender: &str, link: &str, octets: &[u8]) -> bool {
    let is_downwards = network.links.iter().any(|it| it.name == link && it.ends[0] == sender);
    match link.split_once('-') {
        Some(("bus" | "access", terminal)) => terminal != "R",
        Some(("t", _)) => is_downwards,
        Some(("ss7", _)) => octets[0] & 0xF == SCCP,
        _ => false,
    }
}

/// As text, or two digits to an octet.
pub(super) fn holds_number(octets: &[u8]) -> bool {
    let digits = RESTRICTED.as_bytes();
    let packed: Vec<_> = digits.chunks(2).map(|it| it[1] << 4 | it[0] & 0xF).collect();
    [digits, &packed].iter().any(|form| octets.windows(form.len()).any(|it| it == *form))
}
