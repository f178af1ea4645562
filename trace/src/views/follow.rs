//! Keeping only the calls and dialogues of one number.

use super::identifiers::{self, Use};
use super::json::{Layers, called_digits};
use crate::Record;
use crate::recent::{Fingerprint, Recent};

/// How many calls and dialogues are remembered, of the number's and of others.
const MAX_CALLS: usize = 1 << 16;

/// How many messages of a call are held back, in case a later one shows that it is the number's.
const MAX_HELD: usize = 16;

/// About how many octets a held record takes, for each of its JSON text.
const OCTETS_PER_CHARACTER: usize = 4;

/// From this many digits on, a number is also found with a prefix.
const SIGNIFICANT_DIGITS: usize = 7;

/// Picks the records of one number's calls, dialogues and call completion requests.
pub struct Follower<'s> {
    number: String,
    /// The identifiers of the number's calls. They stand apart, so that other traffic evicts none.
    followed: Recent<()>,
    /// For each identifier of another call, the key of that call.
    identifiers: Recent<Fingerprint>,
    calls: Recent<Call<'s>>,
    begun: u64,
}

/// A call, dialogue or request that has not shown the number so far.
#[derive(Default)]
struct Call<'s> {
    held: Vec<Record<'s>>,
    octets: usize,
    identifiers: Vec<Fingerprint>,
    dialled: String,
}

impl<'s> Follower<'s> {
    /// Follows the number with these `digits`. Anything but digits, `*` and `#` is passed over.
    pub fn new(digits: &str) -> Self {
        Self {
            number: digits.chars().filter(|digit| matches!(digit, '0'..='9' | '*' | '#')).collect(),
            followed: Recent::new(MAX_CALLS),
            identifiers: Recent::new(4 * MAX_CALLS),
            calls: Recent::new(MAX_CALLS),
            begun: 0,
        }
    }

    /// Gives `record` back if it is the number's, after those of its call that were held back.
    pub fn add(&mut self, record: Record<'s>) -> Vec<Record<'s>> {
        let json = record.json();
        let identifiers = identifiers::of(&record, &Layers::of(&json));
        let earlier = || {
            identifiers
                .iter()
                .filter(|(_, role)| *role != Use::Opens)
                .map(|(identifier, _)| *identifier)
        };
        let known = earlier().find_map(|identifier| {
            let key = *self.identifiers.get(identifier)?;
            Some((key, self.calls.remove(key)?))
        });
        let (key, mut call) = known.unwrap_or_else(|| {
            self.begun += 1;
            (Fingerprint::of(self.begun), Call::default())
        });
        let has_room = call.held.len() < MAX_HELD;
        call.dialled.extend(
            called_digits(&json)
                .filter(|_| has_room)
                .into_iter()
                .flat_map(|digits| digits.chars().take(32)),
        );
        let is_followed = earlier().any(|identifier| self.followed.get(identifier).is_some())
            || identifiers::numbers(&json)
                .iter()
                .chain([&call.dialled])
                .any(|digits| self.is_number(digits));

        if is_followed {
            for identifier in call
                .identifiers
                .drain(..)
                .filter(|identifier| self.identifiers.get(*identifier) == Some(&key))
            {
                self.followed.insert(identifier, (), 0);
            }
        }
        for &(identifier, role) in &identifiers {
            self.followed.remove(identifier);
            self.identifiers.remove(identifier);
            match role {
                Use::Closes => {}
                _ if is_followed => _ = self.followed.insert(identifier, (), 0),
                _ => {
                    self.identifiers.insert(identifier, key, 0);
                    call.identifiers
                        .extend((call.identifiers.len() < MAX_HELD).then_some(identifier));
                }
            }
        }
        if is_followed {
            call.held.push(record);
            return call.held;
        }
        if identifiers.iter().any(|(_, role)| *role != Use::Closes) {
            if has_room {
                call.octets += size_of::<Record>() + json.to_string().len() * OCTETS_PER_CHARACTER;
                call.held.push(record);
            }
            let octets = call.octets;
            self.calls.insert(key, call, octets);
        }
        Vec::new()
    }

    fn is_number(&self, digits: &str) -> bool {
        // ISUP ends a complete number with the digit F.
        let digits = digits.trim_end_matches(['f', 'F']);
        let ends_in = |long: &str, short: &str| {
            let short = short.trim_start_matches('0');
            short.len() >= SIGNIFICANT_DIGITS && long.ends_with(short)
        };
        !digits.is_empty()
            && (digits == self.number
                || ends_in(digits, &self.number)
                || ends_in(&self.number, digits))
    }
}
