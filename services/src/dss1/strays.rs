//! The components that no procedure takes.

use std::time::Instant;

use ringback_protocols::dss1::transport::{
    StrayComponent, StrayComponentEvent as Event, StrayComponentHandler,
};
use ringback_runtime::driver::{Context, Instance};
use ringback_runtime::machine::Input;
use ringback_runtime::signal::{Fault, Role, Stray};

use crate::Clock;

/// The FACILITY message that rejects `stray`, if one is due. It has the dummy call reference.
pub(super) fn reject(stray: Stray, clock: &mut Clock, was_broadcast: bool) -> Option<Vec<u8>> {
    let fault = if let Stray::Faulty(fault) = stray { Some(fault) } else { None };
    let event = fault.map_or(Event::Reject, |_| Event::Faulty);
    let mut rejection = Rejection { clock, fault, was_broadcast, message: None };
    Instance::<StrayComponent>::decide(Input::event(event), &mut rejection);
    rejection.message
}

struct Rejection<'r> {
    clock: &'r mut Clock,
    fault: Option<Fault>,
    was_broadcast: bool,
    message: Option<Vec<u8>>,
}

impl Context<StrayComponent> for Rejection<'_> {
    type Time = Instant;

    fn clock(&mut self) -> &mut Clock {
        self.clock
    }

    fn reject(&mut self) -> Option<Fault> {
        self.fault
    }

    fn send(&mut self, message: Vec<u8>, _: Role) {
        self.message = Some(message);
    }
}

impl StrayComponentHandler for Rejection<'_> {
    fn broadcast(&self) -> bool {
        self.was_broadcast
    }
}
