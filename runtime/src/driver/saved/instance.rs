//! An instance, with its state and its timers by name.

use core::fmt;
use core::marker::PhantomData;

use serde::de::{self, SeqAccess, Visitor};
use serde::ser::SerializeSeq;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::super::{Instance, Owner};
use crate::machine::{Strict, Symbol};
use crate::timer::Handle;

/// It is restored together with the [`Timers`](super::Timers) of its clock.
impl<M: Strict> Serialize for Instance<M> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        (self.state.name(), self.owner, Handles::<M>(self.timers)).serialize(serializer)
    }
}

impl<'de, M: Strict> Deserialize<'de> for Instance<M> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let (Named(state), owner, Handles(timers)) =
            <(Named<M::State>, Owner, Handles<M>)>::deserialize(deserializer)?;
        Ok(Self { state, owner, timers })
    }
}

/// The timers that an instance has started, as a list of names and handles.
struct Handles<M: Strict>(M::Handles);

impl<M: Strict> Serialize for Handles<M> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let handles = self.0.as_ref();
        let mut list = serializer.serialize_seq(Some(handles.iter().flatten().count()))?;
        for (name, handle) in M::Timer::NAMES.iter().zip(handles) {
            if let Some(handle) = handle {
                list.serialize_element(&(name, handle))?;
            }
        }
        list.end()
    }
}

impl<'de, M: Strict> Deserialize<'de> for Handles<M> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_seq(Self(M::NO_HANDLES))
    }
}

impl<'de, M: Strict> Visitor<'de> for Handles<M> {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a list of timers")
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut list: A) -> Result<Self, A::Error> {
        while let Some((Named(timer), handle)) = list.next_element::<(Named<M::Timer>, Handle)>()? {
            self.0.as_mut()[timer.index()] = Some(handle);
        }
        Ok(self)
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
