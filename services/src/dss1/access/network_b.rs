//! Queue B: the requests that wait for this access's user, for CCBS and CCNR alike.

use std::time::Instant;

use ringback_protocols::dss1::dss1_signals::Access as Signals;
use ringback_protocols::dss1::embedded_q931_types::Q931InformationElement;
use ringback_protocols::dss1::network_b::{
    NetworkB, NetworkBEvent as Event, NetworkBHandler, NetworkBState as State,
};
use ringback_protocols::dss1::q931::CalledPartyNumber;
use ringback_protocols::interworking::basic_call::{Vintage, vintage};
use ringback_protocols::interworking::words::Word;
use ringback_runtime::driver::{Context, Instance};
use ringback_runtime::machine::Input;
use ringback_runtime::rose::Definition;
use ringback_runtime::signal::{Component, Invoke, InvokeId, Role, Stray};
use serde::{Deserialize, Serialize};

use super::super::addresses;
use super::{AccessPort, IDENTIFIERS, is_full};
use crate::exchange::Core;
use crate::exchange::port::{NameLeg, Side};
use crate::exchange::requests::Request;
use crate::saved::{ensure, plain};
use crate::{Clock, RequestId, SaveError, components};

#[derive(Default, Serialize, Deserialize)]
pub(super) struct Queue {
    /// Oldest first.
    entries: Vec<Entry>,
    is_processing: bool,
    /// Whether the call of the request being processed has been routed here.
    is_offered: bool,
    reserved_for: Option<RequestId>,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
struct Entry {
    machine: Instance<NetworkB>,
    request: RequestId,
    wants_turn: bool,
    has_resumed: bool,
    #[serde(with = "plain")]
    status_request: Option<Invoke>,
    has_answered_busy: bool,
}

impl Queue {
    pub(super) fn holds(&self, request: RequestId) -> bool {
        self.entries.iter().any(|entry| entry.request == request)
    }

    pub(super) fn machine(&self, request: RequestId) -> Option<&Instance<NetworkB>> {
        self.entries.iter().find(|entry| entry.request == request).map(|entry| &entry.machine)
    }

    pub(super) fn unsuspended(&self) -> impl Iterator<Item = RequestId> {
        let entries = self.entries.iter().filter(|entry| entry.machine.state() != State::Suspended);
        entries.map(|entry| entry.request)
    }

    pub(super) fn note_offered(&mut self, request: RequestId) {
        let is_due =
            |entry: &Entry| entry.request == request && entry.machine.state() == State::CallOffered;
        self.is_offered |= self.entries.iter().any(is_due);
    }

    pub(super) fn reserved_for(&self) -> Option<RequestId> {
        self.reserved_for
    }

    pub(super) fn check_restored(&self, name_leg: &mut NameLeg) -> Result<(), SaveError> {
        ensure(self.entries.len() <= IDENTIFIERS.into())?;
        for entry in &self.entries {
            ensure(!entry.machine.is_idle())?;
            name_leg(entry.request, Side::B);
        }
        ensure(self.reserved_for.is_none_or(|request| self.holds(request)))
    }
}

impl AccessPort {
    pub(super) fn hear_b(&mut self, core: &mut Core, request: RequestId, word: Word) {
        if !self.queue_b.holds(request) {
            self.queue_b.entries.reserve_exact(1);
            self.queue_b.entries.push(Entry {
                machine: Instance::new(self.id.owner(request)),
                request,
                wants_turn: false,
                has_resumed: false,
                status_request: None,
                has_answered_busy: false,
            });
        }
        self.run_b(core, request, Input::word(word));
    }

    /// `None` if the component answers no status request of queue B.
    pub(super) fn status_of_b(
        &mut self,
        core: &mut Core,
        mut component: Component<Signals>,
    ) -> Option<Result<(), Stray>> {
        let is_answered =
            |own: &&Entry| own.status_request.is_some_and(|own| component.answers(own));
        let Entry { request, status_request, .. } =
            *self.queue_b.entries.iter().find(is_answered)?;
        Some(components::pair(&mut component, status_request).and_then(|_| {
            let input = Input::signal(component.received()).ok_or(component.unexpected())?;
            self.run_b(core, request, input);
            Ok(())
        }))
    }

    pub(super) fn offer_to_queue_b(&mut self, core: &mut Core, event: Event) {
        let input = Input::event(event);
        let concerned =
            self.queue_b.entries.iter().filter(|own| own.machine.expects(input.trigger));
        for request in concerned.map(|entry| entry.request).collect::<Vec<_>>() {
            self.run_b(core, request, input);
        }
    }

    /// Gives turns in the order of the queue, until a request keeps its turn.
    pub(super) fn serve_queue_b(&mut self, core: &mut Core) {
        while !self.queue_b.is_processing
            && let Some(entry) = self.queue_b.entries.iter_mut().find(|entry| entry.wants_turn)
        {
            entry.wants_turn = false;
            let request = entry.request;
            self.run_b(core, request, Input::event(Event::Turn));
        }
    }

    pub(super) fn run_b(&mut self, core: &mut Core, request: RequestId, input: Input<NetworkB>) {
        let Some(at) = self.queue_b.entries.iter().position(|own| own.request == request) else {
            return;
        };
        let entry = self.queue_b.entries.remove(at);
        let mut transition = Transition { port: self, core, entry, begins_round: false };
        let machine = entry.machine.run(input, &mut transition);
        let Transition { entry, begins_round, .. } = transition;
        if machine.is_idle() {
            core.requests.close(request, Side::B);
        } else {
            self.queue_b.entries.insert(at, Entry { machine, ..entry });
        }
        if begins_round {
            self.offer_to_queue_b(core, Event::ChannelFreed);
        }
    }
}

struct Transition<'t> {
    port: &'t mut AccessPort,
    core: &'t mut Core,
    /// The entry is out of the queue for the length of the transition.
    entry: Entry,
    begins_round: bool,
}

impl Transition<'_> {
    fn request(&self) -> &Request {
        &self.core.requests[self.entry.request]
    }
}

impl Context<NetworkB> for Transition<'_> {
    type Time = Instant;

    fn clock(&mut self) -> &mut Clock {
        &mut self.core.clock
    }

    /// Its only invoke is the status request.
    fn invoke(&mut self, operation: &'static Definition) -> Option<InvokeId> {
        let id = self.port.invoker.next();
        self.entry.status_request = Some(Invoke { id, operation });
        self.entry.has_answered_busy = false;
        Some(id)
    }

    fn send(&mut self, message: Vec<u8>, _: Role) {
        self.port.announce(self.core, message);
    }

    fn tell(&mut self, word: Word) {
        self.core.requests.tell(self.entry.request, Side::B, word);
    }
}

impl NetworkBHandler for Transition<'_> {
    fn ccnr(&self) -> bool {
        self.request().is_ccnr()
    }

    fn retained(&self) -> bool {
        self.request().retention
    }

    fn has_queue(&self) -> bool {
        self.port.config.queue_b > 0
    }

    fn queue_full(&self) -> bool {
        let others = self.port.queue_b.entries.iter();
        let numbers = others.map(|other| self.core.requests[other.request].call.called.digits());
        is_full(numbers, self.request().call.called.digits(), self.port.config.queue_b)
    }

    fn status_subscribed(&self) -> bool {
        self.port.config.status_requests
    }

    fn forwarding(&self) -> bool {
        self.port.config.forwarding
    }

    fn point_to_point(&self) -> bool {
        !self.port.config.bus
    }

    fn service_subscribed(&self) -> bool {
        self.port.config.bearers.as_ref().is_none_or(|subscribed| {
            self.request().call.service.capabilities().any(|bearer| subscribed.contains(&bearer))
        })
    }

    fn uses_status(&self) -> bool {
        let first_bearer = || self.request().call.service.capabilities().next();
        self.status_subscribed() || first_bearer().map(vintage) == Some(Vintage::Later)
    }

    fn channel_free(&self) -> bool {
        self.port.free_channels() > 0
    }

    fn all_channels_free(&self) -> bool {
        self.port.calls == 0
    }

    fn queue_busy(&self) -> bool {
        self.port.queue_b.is_processing
    }

    fn offered(&self) -> bool {
        self.port.queue_b.is_offered
    }

    fn resumed(&self) -> bool {
        self.entry.has_resumed
    }

    fn answered_busy(&self) -> bool {
        self.entry.has_answered_busy
    }

    fn accept(&mut self) {
        self.core.requests[self.entry.request].retention &= self.core.options.retention;
    }

    fn ask_for_turn(&mut self) {
        self.entry.wants_turn = true;
        self.entry.has_resumed = false;
    }

    fn note_resumed(&mut self) {
        self.entry.has_resumed = true;
    }

    fn forgo_turn(&mut self) {
        self.entry.wants_turn = false;
    }

    fn begin_round(&mut self) {
        self.begins_round = true;
        self.port.queue_a.note_may_be_free();
    }

    fn begin_turn(&mut self) {
        self.port.queue_b.is_processing = true;
    }

    fn end_turn(&mut self) {
        self.port.queue_b.is_processing = false;
        self.port.queue_b.is_offered = false;
    }

    fn reserve_channel(&mut self) {
        self.port.queue_b.reserved_for = Some(self.entry.request);
    }

    fn release_channel(&mut self) {
        self.port.queue_b.reserved_for = None;
    }

    fn note_busy(&mut self) {
        self.entry.has_answered_busy = true;
    }

    fn addressee(&self) -> Option<CalledPartyNumber<'_>> {
        self.port.addressee(&self.request().call.called)
    }

    fn service(&self) -> Option<Q931InformationElement<'_>> {
        Some(addresses::service(&self.request().call.service))
    }
}
