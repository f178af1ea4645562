//! Finds a request by the details of its call, when no connection says which it is.
//!
//! Any number of requests may wait for one called number, so no lookup walks through them.

use std::collections::BTreeMap;
use std::hash::{BuildHasher, RandomState};

use crate::exchange::port::Side;
use crate::{CallInfo, RequestId};

/// What a request is looked up for.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Purpose {
    /// An operation names it, at the leg that faces this user.
    Named(Side),
    /// A SETUP with ccRingout has come.
    Ringout,
    /// A SETUP with ccPathReserve has come.
    Path,
}

/// The details of a call, as hashes. Their key is secret, so two calls are confused only by a
/// chance of one in 2^64.
#[derive(Clone, Copy)]
pub(super) struct Fingerprint {
    /// Of the service and user B's address.
    destination: u64,
    /// Of those and user A's address.
    whole: u64,
    has_caller: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Key {
    Whole(Purpose, u64),
    Destination(Purpose, u64),
    /// The destination of a request whose user A has no number.
    Anonymous(Purpose, u64),
}

#[derive(Default)]
pub(super) struct Directory {
    hasher: RandomState,
    /// Under each key, the oldest is first.
    entries: BTreeMap<(Key, u64), RequestId>,
}

impl Directory {
    pub(super) fn fingerprint(&self, call: &CallInfo) -> Fingerprint {
        let destination = self.hasher.hash_one((&call.service, call.called.identity()));
        let whole = self.hasher.hash_one((destination, call.calling.identity()));
        Fingerprint { destination, whole, has_caller: call.calling.number.is_some() }
    }

    pub(super) fn insert(&mut self, purpose: Purpose, call: Fingerprint, request: RequestId) {
        self.entries.extend(keys(purpose, call).map(|key| ((key, request.into()), request)));
    }

    pub(super) fn remove(&mut self, purpose: Purpose, call: Fingerprint, request: RequestId) {
        for key in keys(purpose, call) {
            self.entries.remove(&(key, request.into()));
        }
    }

    /// The oldest request for an identical call. A gateway may have withheld user A's address from
    /// the request or from a SETUP, so for that the oldest with its destination will do.
    pub(super) fn find(&self, purpose: Purpose, call: &CallInfo) -> Option<RequestId> {
        let Fingerprint { destination, whole, has_caller } = self.fingerprint(call);
        let alike = if has_caller { Key::Anonymous } else { Key::Destination };
        self.oldest(Key::Whole(purpose, whole)).or_else(|| self.oldest(alike(purpose, destination)))
    }

    fn oldest(&self, key: Key) -> Option<RequestId> {
        self.entries.range((key, 0)..=(key, u64::MAX)).next().map(|(_, request)| *request)
    }
}

fn keys(purpose: Purpose, call: Fingerprint) -> impl Iterator<Item = Key> {
    let is_for_setup = !matches!(purpose, Purpose::Named(_));
    let keys = [
        Some(Key::Whole(purpose, call.whole)),
        is_for_setup.then_some(Key::Destination(purpose, call.destination)),
        (is_for_setup && !call.has_caller).then_some(Key::Anonymous(purpose, call.destination)),
    ];
    keys.into_iter().flatten()
}
