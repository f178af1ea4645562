//! The requests whose user B is free, and whose call has not come.

use std::collections::{BTreeMap, HashMap};

use arrayvec::ArrayString;
use serde::{Deserialize, Serialize};

use super::RequestId;
use crate::call::MAX_DIGITS;
use crate::counting::Serials;
use crate::{CallInfo, Party};

/// How many requests of each kind a call is compared with. A private network may have any number of
/// users free under one number, and the work for a call must not grow with them.
const MOST_COMPARED: usize = 64;

/// Empty for a party without a number.
type Digits = ArrayString<MAX_DIGITS>;

/// The called digits, the calling ones, and the place in the order in which user B became free.
type Key = (Digits, Digits, u64);

#[derive(Default, Serialize, Deserialize)]
#[serde(from = "(HashMap<RequestId, Key>, Serials)")]
pub(super) struct Awaited {
    #[serde(skip)]
    ordered: BTreeMap<Key, RequestId>,
    keys: HashMap<RequestId, Key>,
    places: Serials,
}

impl From<(HashMap<RequestId, Key>, Serials)> for Awaited {
    fn from((keys, places): (HashMap<RequestId, Key>, Serials)) -> Self {
        Self { ordered: keys.iter().map(|(request, key)| (*key, *request)).collect(), keys, places }
    }
}

impl Awaited {
    pub(super) fn insert(&mut self, request: RequestId, call: &CallInfo) {
        let key = (digits(&call.called), digits(&call.calling), self.places.next());
        self.ordered.insert(*self.keys.entry(request).or_insert(key), request);
    }

    pub(super) fn requests(&self) -> impl Iterator<Item = RequestId> {
        self.keys.keys().copied()
    }

    pub(super) fn remove(&mut self, request: RequestId) {
        if let Some(key) = self.keys.remove(&request) {
            self.ordered.remove(&key);
        }
    }

    /// Those with the called digits of `call`, each with its place: first from its caller, and then
    /// from anyone, beginning with the callers that have no number.
    pub(super) fn candidates(&self, call: &CallInfo) -> impl Iterator<Item = (u64, RequestId)> {
        let (called, calling) = (digits(&call.called), digits(&call.calling));
        let own = self.ordered.range((called, calling, 0)..=(called, calling, u64::MAX));
        let any = self.ordered.range((called, Digits::new(), 0)..);
        let any = any.take_while(move |(key, _)| key.0 == called);
        own.take(MOST_COMPARED).chain(any.take(MOST_COMPARED)).map(|(key, id)| (key.2, *id))
    }
}

fn digits(party: &Party) -> Digits {
    party.number.map(|number| number.key()).unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::*;
    use ringback_runtime::driver::Owner;

    #[test]
    fn a_call_finds_its_caller_among_many_without_seeing_them_all() {
        let request = |key| RequestId::owning(Owner { place: 0, key });
        let party =
            |number: u64| Party { number: number.to_string().parse().ok(), subaddress: None };
        let call = |from| CallInfo { called: party(2001), calling: party(from), ..<_>::default() };
        let mut awaited = Awaited::default();
        (1..1000).for_each(|key| awaited.insert(request(key), &call(key)));
        let found: Vec<_> = awaited.candidates(&call(999)).map(|(_, id)| id).collect();
        assert_eq!((found[0], found.len()), (request(999), 1 + MOST_COMPARED));

        (1..1000).for_each(|key| awaited.remove(request(key)));
        assert!(awaited.ordered.is_empty() && awaited.keys.is_empty());
    }
}
