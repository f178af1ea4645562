//! Queue A: the requests that this access's user has made.

use ringback_protocols::dss1::ccbs_operations_and_errors as ccbs;
use ringback_protocols::dss1::dss1_components::{Operation, OperationError, OperationResult};
use ringback_protocols::dss1::network_a::{
    NetworkA, NetworkAAction as Action, NetworkAEvent as Event, NetworkAGuard as Guard,
    NetworkAMessage as Message, NetworkAState as State, RetentionEvent,
};
use ringback_protocols::dss1::q931::CauseValue;
use ringback_protocols::interworking::words::Word;
use ringback_runtime::machine::Trigger;
use ringback_runtime::rose::{Operation as _, Problem};

use super::super::addresses;
use super::super::components::{self, Answer, InvokeId, Stray};
use super::{AccessPort, Asker, is_full, next_identifier};
use crate::engine::{Clock, Effect, Instance, Procedure};
use crate::exchange::Core;
use crate::exchange::port::{Call, CallEvent, Reply, Side};
use crate::{
    CallInfo, CallLinkageId, Capacity, CcbsEraseReason, CcbsReference, RecallMode, RequestId,
    Service, Tei,
};

#[derive(Default)]
pub(super) struct Queue {
    /// Oldest first.
    entries: Vec<Entry>,
    last_reference: u8,
    has_recall_ended: bool,
}

#[derive(Clone, Copy)]
struct Entry {
    machine: Instance<NetworkA>,
    request: RequestId,
    reference: CcbsReference,
    linkage: Option<CallLinkageId>,
    /// Who made the request.
    asker: Asker,
    status_request: Option<InvokeId>,
    has_answered_busy: bool,
}

impl Queue {
    pub(super) fn len(&self) -> usize {
        self.entries.len()
    }

    pub(super) fn holds(&self, request: RequestId) -> bool {
        self.place(request).is_some()
    }

    /// The requests whose reference user A has been given.
    pub(super) fn activated(&self) -> impl Iterator<Item = (CcbsReference, RequestId)> {
        let activated = self.entries.iter().filter(|it| it.machine.state() != State::Requested);
        activated.map(|it| (it.reference, it.request))
    }

    fn place(&self, request: RequestId) -> Option<usize> {
        self.entries.iter().position(|it| it.request == request)
    }
}

impl AccessPort {
    pub(super) fn request(
        &mut self,
        core: &mut Core,
        asker: Asker,
        service: Service,
        linkage: CallLinkageId,
    ) {
        let is_repeated = |it: &Entry| it.asker == asker && it.machine.state() == State::Requested;
        let at = self.queue_a.entries.iter().position(is_repeated).unwrap_or_else(|| {
            let info = self.retained.get(linkage).map(|it| it.info.clone()).unwrap_or_default();
            let at = self.open_a(core, asker, service, info);
            self.queue_a.entries[at].linkage = Some(linkage);
            at
        });
        self.step_a(core, at, Trigger::Event(Event::Request), None, None);
    }

    pub(super) fn deactivate(&mut self, core: &mut Core, asker: Asker, reference: CcbsReference) {
        let at = self.referred_to(core, asker, reference);
        self.step_a(core, at, Trigger::Event(Event::CcbsDeactivate), Some(asker), None);
    }

    pub(super) fn accept_recall(
        &mut self,
        core: &mut Core,
        call: &mut Call,
        id: InvokeId,
        reference: CcbsReference,
    ) -> Reply {
        let asker = Asker { tei: Tei::default(), id };
        let at = self.referred_to(core, asker, reference);
        self.step_a(core, at, Trigger::Event(Event::CcbsCall), Some(asker), Some(call))
    }

    /// `None` if no status request of queue A has this identifier.
    pub(super) fn status_of_a(
        &mut self,
        core: &mut Core,
        id: InvokeId,
        answer: Answer,
    ) -> Option<Result<(), Stray>> {
        let request = self.queue_a.entries.iter().find(|it| it.status_request == Some(id))?.request;
        Some(answer.check(id, ccbs::CcbsStatusRequest::DEFINITION).and_then(|answer| {
            let Answer::Result(Some(OperationResult::CcbsStatusRequest(is_free))) = answer else {
                return Err(Stray::Reject);
            };
            self.run_a(
                core,
                request,
                Trigger::Event(if is_free { Event::ResultFree } else { Event::ResultBusy }),
            );
            Ok(())
        }))
    }

    pub(super) fn call_of_a_fared(
        &mut self,
        core: &mut Core,
        request: RequestId,
        event: CallEvent,
    ) {
        let event = match event {
            CallEvent::Made => return,
            CallEvent::Alerting => Event::CallAlerting,
            CallEvent::Answered => Event::CallAnswered,
            CallEvent::Busy => Event::CallBusy,
            CallEvent::Unanswered => Event::CallUnanswered,
            CallEvent::Failed => Event::CallFailed,
            CallEvent::Forwarded => Event::CallForwarded,
        };
        self.run_a(core, request, Trigger::Event(event));
    }

    pub(super) fn run_a(
        &mut self,
        core: &mut Core,
        request: RequestId,
        trigger: Trigger<NetworkA>,
    ) {
        if let Some(at) = self.queue_a.place(request) {
            self.step_a(core, at, trigger, None, None);
        }
    }

    pub(super) fn offer_to_queue_a(&mut self, core: &mut Core, event: Event) {
        let trigger = Trigger::Event(event);
        let concerned = self.queue_a.entries.iter().filter(|it| it.machine.expects(trigger));
        for request in concerned.map(|it| it.request).collect::<Vec<_>>() {
            self.run_a(core, request, trigger);
        }
    }

    pub(super) fn review_queue_a(&mut self, core: &mut Core) {
        if std::mem::take(&mut self.queue_a.has_recall_ended) {
            self.offer_to_queue_a(core, Event::AMayBeFree);
        }
    }

    /// The entry with this reference, or else an idle one, which will refuse it.
    fn referred_to(&mut self, core: &mut Core, asker: Asker, reference: CcbsReference) -> usize {
        let request = self.queue_a.activated().find(|it| it.0 == reference);
        (request.and_then(|it| self.queue_a.place(it.1)))
            .unwrap_or_else(|| self.open_a(core, asker, Service::Ccbs, CallInfo::default()))
    }

    fn open_a(&mut self, core: &mut Core, asker: Asker, service: Service, info: CallInfo) -> usize {
        let request = core.requests.open(self.id, service, info, core.options.retention);
        let Queue { entries, last_reference, .. } = &mut self.queue_a;
        let reference =
            next_identifier(last_reference, |id| entries.iter().any(|it| it.reference.0 == id));
        entries.reserve_exact(1);
        entries.push(Entry {
            machine: Instance::new(self.id.owner(request)),
            request,
            reference: CcbsReference(reference),
            linkage: None,
            asker,
            status_request: None,
            has_answered_busy: false,
        });
        entries.len() - 1
    }

    /// Answers go to `asker`, or else to whoever made the request.
    fn step_a(
        &mut self,
        core: &mut Core,
        at: usize,
        trigger: Trigger<NetworkA>,
        asker: Option<Asker>,
        call: Option<&mut Call>,
    ) -> Reply {
        // The other entries stay in the queue, for the guards to look at.
        let entry = self.queue_a.entries.remove(at);
        let asker = asker.unwrap_or(entry.asker);
        let mut procedure =
            ServingA { port: self, core, entry, asker, call, reply: Reply::default() };
        let machine = entry.machine.run(trigger, &mut procedure);
        let ServingA { entry, reply, .. } = procedure;
        if machine.is_idle() {
            core.requests.close(entry.request, Side::A);
        } else {
            self.queue_a.entries.insert(at, Entry { machine, ..entry });
        }
        reply
    }
}

struct ServingA<'p> {
    port: &'p mut AccessPort,
    core: &'p mut Core,
    entry: Entry,
    asker: Asker,
    /// The one whose SETUP is being handled.
    call: Option<&'p mut Call>,
    reply: Reply,
}

impl Procedure for ServingA<'_> {
    type Machine = NetworkA;

    fn clock(&mut self) -> &mut Clock {
        &mut self.core.clock
    }

    fn holds(&self, guard: Guard) -> bool {
        let (config, requests) = (&self.port.config, &self.core.requests);
        let (request, others) = (&requests[self.entry.request], &self.port.queue_a.entries);
        let retained = || self.entry.linkage.and_then(|it| self.port.retained.get(it));
        match guard {
            Guard::Ccnr => request.is_ccnr(),
            Guard::Retained => request.retention,
            Guard::Subscribed => config.subscribed,
            Guard::Barred => config.barred,
            Guard::PointToPoint => !config.bus,
            Guard::GlobalOnBus => config.bus && config.recall_mode == RecallMode::GlobalRecall,
            Guard::ChecksIdentical => self.core.options.check_identical,
            Guard::Overloaded => self.core.is_overloaded(),
            Guard::LinkageKnown => retained().is_some(),
            Guard::CallMetBusy => retained().is_some_and(|it| it.met_busy),
            Guard::AlreadyRequested => {
                retained().is_none() && others.iter().any(|it| it.linkage == self.entry.linkage)
            }
            Guard::QueueFull => {
                let numbers = others.iter().map(|it| requests[it.request].call.calling.digits());
                is_full(numbers, request.call.calling.digits(), config.queue_a)
            }
            Guard::Identical => (others.iter().map(|it| &requests[it.request]))
                .any(|it| it.service == request.service && it.call.is_identical(&request.call)),
            Guard::ChannelFree => self.port.free_channels() > 0,
            Guard::CcbsBusy => {
                self.port.free_channels() == 0
                    || others.iter().any(|it| it.machine.state() == State::Free)
            }
            Guard::AnsweredBusy => self.entry.has_answered_busy,
        }
    }

    fn apply(&mut self, effect: Effect<NetworkA>) {
        let request = self.entry.request;
        match effect {
            Effect::Send(message) => self.send(message),
            Effect::Tell(Word::Call) => self.reply.said = Some(Word::Call),
            Effect::Tell(word) => self.core.requests.tell(request, Side::A, word),
            Effect::Do(Action::TakeCall) => {
                let (linkage, used) = (self.entry.linkage, Trigger::Event(RetentionEvent::Used));
                self.port.run_retained(self.core, |it| Some(it.linkage) == linkage, used);
            }
            Effect::Do(Action::UseRetainedCall) => {
                if let Some(call) = &mut self.call {
                    (call.info, call.request) =
                        (self.core.requests[request].call.clone(), Some(request));
                }
            }
            Effect::Do(Action::ReportOverload) => self.core.report_overload(Capacity::Requests),
            Effect::Do(Action::EndRecall) => self.port.queue_a.has_recall_ended = true,
            Effect::Do(Action::NoteBusy) => self.entry.has_answered_busy = true,
        }
    }
}

impl ServingA<'_> {
    fn send(&mut self, message: Message) {
        match message {
            Message::ResultRequest => {
                let (recall_mode, ccbs_reference) =
                    (self.port.config.recall_mode, self.entry.reference);
                let result = ccbs::CcbsRequestResult { recall_mode, ccbs_reference };
                self.answer(Some(match self.core.requests[self.entry.request].service {
                    Service::Ccbs => OperationResult::CcbsRequest(result),
                    Service::Ccnr => OperationResult::CcnrRequest(result),
                }));
            }
            Message::ResultCcbsDeactivate => self.answer(None),
            Message::RejectDuplicateInvocation => {
                let reject = components::reject(Some(self.asker.id), Problem::DuplicateInvocation);
                self.port.send(self.core, self.asker.tei, reject);
            }

            Message::NotSubscribed => self.deny(OperationError::NotSubscribed),
            Message::CcbsIsAlreadyActivated => self.deny(OperationError::CcbsIsAlreadyActivated),
            Message::InvalidCallLinkageId => self.deny(OperationError::InvalidCallLinkageId),
            Message::CallFailureReasonNotBusy => {
                self.deny(OperationError::CallFailureReasonNotBusy)
            }
            Message::LongTermDenial => self.deny(OperationError::LongTermDenial),
            Message::ShortTermDenial => self.deny(OperationError::ShortTermDenial),
            Message::OutgoingCcbsQueueFull => self.deny(OperationError::OutgoingCcbsQueueFull),
            Message::InvalidCcbsReference => self.deny(OperationError::InvalidCcbsReference),
            Message::SupplementaryServiceInteractionNotAllowed => {
                self.deny(OperationError::SupplementaryServiceInteractionNotAllowed);
            }

            Message::ClearingInvalidCcbsReference => {
                self.refuse_call(OperationError::InvalidCcbsReference)
            }
            Message::ClearingAlreadyAccepted => self.refuse_call(OperationError::AlreadyAccepted),
            Message::ClearingNotReadyForCall => self.refuse_call(OperationError::NotReadyForCall),
            Message::ClearingNoChannel => self.reply.refusal = Some(CauseValue::NoCircuitAvailable),

            Message::CcbsStatusRequest => {
                self.entry.has_answered_busy = false;
                self.entry.status_request = self.announce(|it| {
                    Operation::CcbsStatusRequest(ccbs::CcbsStatusRequestArgument {
                        recall_mode: it.recall_mode,
                        ccbs_reference: it.ccbs_reference,
                        q931_info_element: it.q931_info_element,
                    })
                });
            }
            #[expect(clippy::redundant_closure, reason = "a variant is not generic over lifetimes")]
            Message::CcbsRemoteUserFree => {
                _ = self.announce(|it| Operation::CcbsRemoteUserFree(it))
            }
            Message::CcbsStopAlerting => {
                _ = self.announce(|it| Operation::CcbsStopAlerting(it.ccbs_reference))
            }
            Message::CcbsBFree => {
                self.announce(|it| {
                    Operation::CcbsBFree(ccbs::CcbsBFreeArgument {
                        recall_mode: it.recall_mode,
                        ccbs_reference: it.ccbs_reference,
                        address_of_b: it.address_of_b,
                        q931_info_element: it.q931_info_element,
                    })
                });
            }
            Message::CcbsEraseNormalUnspecified => self.erase(CcbsEraseReason::NormalUnspecified),
            Message::CcbsEraseTCcbs2Timeout => self.erase(CcbsEraseReason::TCcbs2Timeout),
            Message::CcbsEraseTCcbs3Timeout => self.erase(CcbsEraseReason::TCcbs3Timeout),
            Message::CcbsEraseBasicCallFailed => self.erase(CcbsEraseReason::BasicCallFailed),
        }
    }

    fn answer(&mut self, result: Option<OperationResult>) {
        self.port.send(self.core, self.asker.tei, components::result(self.asker.id, result));
    }

    fn deny(&mut self, error: OperationError) {
        self.port.send(self.core, self.asker.tei, components::error(self.asker.id, error));
    }

    fn refuse_call(&mut self, error: OperationError) {
        self.reply.refusal = Some(CauseValue::FacilityRejected);
        components::add(&mut self.reply.additions, components::error(self.asker.id, error));
    }

    fn erase(&mut self, erase_reason: CcbsEraseReason) {
        self.announce(|it| {
            Operation::CcbsErase(ccbs::CcbsEraseArgument {
                recall_mode: it.recall_mode,
                ccbs_reference: it.ccbs_reference,
                address_of_b: it.address_of_b,
                q931_info_element: it.q931_info_element,
                erase_reason,
            })
        });
    }

    /// Invokes an operation that is built from the description of the request (8.7).
    fn announce(
        &mut self,
        operation: impl FnOnce(ccbs::CcbsRemoteUserFreeArgument) -> Operation,
    ) -> Option<InvokeId> {
        let call = self.core.requests[self.entry.request].call.clone();
        let operation = operation(ccbs::CcbsRemoteUserFreeArgument {
            recall_mode: self.port.config.recall_mode,
            ccbs_reference: self.entry.reference,
            address_of_b: addresses::address(&call.called)?,
            q931_info_element: addresses::service(&call.service),
        });
        Some(self.port.announce(self.core, operation, call.calling.number))
    }
}
