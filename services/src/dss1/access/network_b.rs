//! Queue B: the requests that wait for this access's user, for CCBS and CCNR alike.

use ringback_protocols::dss1::dss1_components::{Operation, OperationResult};
use ringback_protocols::dss1::network_b::{
    NetworkB, NetworkBAction as Action, NetworkBEvent as Event, NetworkBGuard as Guard,
    NetworkBMessage as Message, NetworkBState as State,
};
use ringback_protocols::dss1::status_request_procedure::{
    CompatibilityMode, StatusRequest, StatusRequestArgument, StatusResult,
};
use ringback_protocols::interworking::basic_call::{Vintage, vintage};
use ringback_protocols::interworking::words::Word;
use ringback_runtime::machine::Trigger;
use ringback_runtime::rose::Operation as _;

use super::super::addresses;
use super::super::components::{Answer, InvokeId, Stray};
use super::{AccessPort, is_full};
use crate::RequestId;
use crate::engine::{Clock, Effect, Instance, Procedure};
use crate::exchange::Core;
use crate::exchange::port::{CallEvent, Side};

#[derive(Default)]
pub(super) struct Queue {
    /// Oldest first.
    entries: Vec<Entry>,
    is_processing: bool,
    /// Whether the call of the request being processed has been routed here.
    is_offered: bool,
    reserved_for: Option<RequestId>,
}

#[derive(Clone, Copy)]
struct Entry {
    machine: Instance<NetworkB>,
    request: RequestId,
    wants_turn: bool,
    has_resumed: bool,
    status_request: Option<InvokeId>,
    has_answered_busy: bool,
}

impl Queue {
    pub(super) fn holds(&self, request: RequestId) -> bool {
        self.entries.iter().any(|it| it.request == request)
    }

    pub(super) fn unsuspended(&self) -> impl Iterator<Item = RequestId> {
        let entries = self.entries.iter().filter(|it| it.machine.state() != State::Suspended);
        entries.map(|it| it.request)
    }

    pub(super) fn note_offered(&mut self, request: RequestId) {
        let is_due = |it: &Entry| it.request == request && it.machine.state() == State::CallOffered;
        self.is_offered |= self.entries.iter().any(is_due);
    }

    pub(super) fn reserved_for(&self) -> Option<RequestId> {
        self.reserved_for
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
        self.run_b(core, request, Trigger::Word(word));
    }

    /// `None` if no status request of queue B has this identifier.
    pub(super) fn status_of_b(
        &mut self,
        core: &mut Core,
        id: InvokeId,
        answer: Answer,
    ) -> Option<Result<(), Stray>> {
        let request = self.queue_b.entries.iter().find(|it| it.status_request == Some(id))?.request;
        Some(answer.check(id, StatusRequest::DEFINITION).and_then(|answer| {
            let Answer::Result(Some(OperationResult::StatusRequest(status))) = answer else {
                return Err(Stray::Reject);
            };
            let event = match status {
                StatusResult::CompatibleAndFree => Event::CompatibleAndFree,
                StatusResult::CompatibleAndBusy => Event::CompatibleAndBusy,
                StatusResult::Incompatible => Event::Incompatible,
            };
            self.run_b(core, request, Trigger::Event(event));
            Ok(())
        }))
    }

    pub(super) fn call_to_b_fared(
        &mut self,
        core: &mut Core,
        request: RequestId,
        event: CallEvent,
    ) {
        let event = match event {
            CallEvent::Made => Event::CallMade,
            CallEvent::Alerting => Event::CallAlerting,
            CallEvent::Answered => Event::CallAnswered,
            CallEvent::Busy => Event::CallBusy,
            CallEvent::Unanswered => Event::CallUnanswered,
            CallEvent::Failed => Event::CallFailed,
            CallEvent::Forwarded => Event::CallForwarded,
        };
        self.run_b(core, request, Trigger::Event(event));
    }

    pub(super) fn offer_to_queue_b(&mut self, core: &mut Core, event: Event) {
        let trigger = Trigger::Event(event);
        let concerned = self.queue_b.entries.iter().filter(|it| it.machine.expects(trigger));
        for request in concerned.map(|it| it.request).collect::<Vec<_>>() {
            self.run_b(core, request, trigger);
        }
    }

    /// Gives turns in the order of the queue, until a request keeps its turn.
    pub(super) fn serve_queue_b(&mut self, core: &mut Core) {
        while !self.queue_b.is_processing
            && let Some(entry) = self.queue_b.entries.iter_mut().find(|it| it.wants_turn)
        {
            entry.wants_turn = false;
            let request = entry.request;
            self.run_b(core, request, Trigger::Event(Event::Turn));
        }
    }

    pub(super) fn run_b(
        &mut self,
        core: &mut Core,
        request: RequestId,
        trigger: Trigger<NetworkB>,
    ) {
        let Some(at) = self.queue_b.entries.iter().position(|it| it.request == request) else {
            return;
        };
        let entry = self.queue_b.entries.remove(at);
        let mut procedure = ServingB { port: self, core, entry, begins_round: false };
        let machine = entry.machine.run(trigger, &mut procedure);
        let ServingB { entry, begins_round, .. } = procedure;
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

struct ServingB<'p> {
    port: &'p mut AccessPort,
    core: &'p mut Core,
    /// Out of the queue for the length of the transition.
    entry: Entry,
    begins_round: bool,
}

impl Procedure for ServingB<'_> {
    type Machine = NetworkB;

    fn clock(&mut self) -> &mut Clock {
        &mut self.core.clock
    }

    fn holds(&self, guard: Guard) -> bool {
        let (config, request) = (&self.port.config, &self.core.requests[self.entry.request]);
        let mut bearers = request.call.service.capabilities();
        match guard {
            Guard::Ccnr => request.is_ccnr(),
            Guard::Retained => request.retention,
            Guard::HasQueue => config.queue_b > 0,
            Guard::QueueFull => {
                let others = self.port.queue_b.entries.iter();
                let numbers = others.map(|it| self.core.requests[it.request].call.called.digits());
                is_full(numbers, request.call.called.digits(), config.queue_b)
            }
            Guard::StatusSubscribed => config.status_requests,
            Guard::Forwarding => config.forwarding,
            Guard::PointToPoint => !config.bus,
            Guard::ServiceSubscribed => {
                config.bearers.as_ref().is_none_or(|own| bearers.any(|it| own.contains(&it)))
            }
            Guard::UsesStatus => {
                config.status_requests
                    || bearers.next().is_some_and(|it| vintage(it) == Vintage::Later)
            }
            Guard::ChannelFree => self.port.free_channels() > 0,
            Guard::AllChannelsFree => self.port.calls == 0,
            Guard::QueueBusy => self.port.queue_b.is_processing,
            Guard::Offered => self.port.queue_b.is_offered,
            Guard::Resumed => self.entry.has_resumed,
            Guard::AnsweredBusy => self.entry.has_answered_busy,
        }
    }

    fn apply(&mut self, effect: Effect<NetworkB>) {
        let (entry, queue) = (&mut self.entry, &mut self.port.queue_b);
        match effect {
            Effect::Tell(word) => self.core.requests.tell(entry.request, Side::B, word),
            Effect::Send(Message::StatusRequest) => {
                let call = self.core.requests[entry.request].call.clone();
                let operation = Operation::StatusRequest(StatusRequestArgument {
                    compatibility_mode: CompatibilityMode::OneOrMoreBasicServices,
                    q931_information_element: addresses::service(&call.service),
                });
                entry.status_request =
                    Some(self.port.announce(self.core, operation, call.called.number));
                entry.has_answered_busy = false;
            }
            Effect::Do(Action::Accept) => {
                self.core.requests[entry.request].retention &= self.core.options.retention
            }
            Effect::Do(Action::AskForTurn) => (entry.wants_turn, entry.has_resumed) = (true, false),
            Effect::Do(Action::NoteResumed) => entry.has_resumed = true,
            Effect::Do(Action::ForgoTurn) => entry.wants_turn = false,
            Effect::Do(Action::BeginRound) => self.begins_round = true,
            Effect::Do(Action::BeginTurn) => queue.is_processing = true,
            Effect::Do(Action::EndTurn) => (queue.is_processing, queue.is_offered) = (false, false),
            Effect::Do(Action::ReserveChannel) => queue.reserved_for = Some(entry.request),
            Effect::Do(Action::ReleaseChannel) => queue.reserved_for = None,
            Effect::Do(Action::NoteBusy) => entry.has_answered_busy = true,
        }
    }
}
