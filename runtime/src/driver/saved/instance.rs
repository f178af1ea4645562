//! An instance, with its state and its timers by name.

use alloc::vec::Vec;
use core::fmt;
use core::marker::PhantomData;

use serde::de::{self, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::super::{Instance, Owner};
use crate::machine::{Strict, Symbol};
use crate::timer::Handle;

/// It is restored together with the [`Timers`](super::Timers) of its clock.
impl<M: Strict> Serialize for Instance<M> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let timers = M::Timer::NAMES.iter().zip(self.timers.as_ref());
        let timers: Vec<_> = timers.filter_map(|(name, handle)| Some((name, (*handle)?))).collect();
        (self.state.name(), self.owner, timers).serialize(serializer)
    }
}

impl<'de, M: Strict> Deserialize<'de> for Instance<M> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        type Timers<T> = Vec<(Named<T>, Handle)>;
        let (Named(state), owner, timers) =
            <(Named<M::State>, Owner, Timers<M::Timer>)>::deserialize(deserializer)?;
        let mut instance = Self { state, ..Self::new(owner) };
        for (Named(timer), handle) in timers {
            instance.timers.as_mut()[timer.index()] = Some(handle);
        }
        Ok(instance)
    }
}

struct Named<S>(S);

impl<'de, S: Symbol> Deserialize<'de> for Named<S> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_str(NameVisitor(PhantomData))
    }
}

struct NameVisitor<S>(PhantomData<S>);

impl<S: Symbol> Visitor<'_> for NameVisitor<S> {
    type Value = Named<S>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the name of a state or a timer")
    }

    fn visit_str<E: de::Error>(self, name: &str) -> Result<Named<S>, E> {
        S::named(name).map(Named).ok_or_else(|| E::unknown_variant(name, S::NAMES))
    }
}
