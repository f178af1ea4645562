//! Queue A: the requests that this access's user has made.

use std::time::Instant;

use ringback_protocols::dss1::addressing_data_elements::Address;
use ringback_protocols::dss1::ccbs_operations_and_errors::CcbsStatusRequest;
use ringback_protocols::dss1::dss1_signals::Access as Signals;
use ringback_protocols::dss1::embedded_q931_types::Q931InformationElement;
use ringback_protocols::dss1::network_a::{
    NetworkA, NetworkAEvent as Event, NetworkAHandler, NetworkAState as State, RetentionEvent,
};
use ringback_protocols::dss1::q931::CalledPartyNumber;
use ringback_protocols::interworking::words::Word;
use ringback_runtime::driver::{Context, Instance};
use ringback_runtime::machine::{Input, Trigger};
use ringback_runtime::rose::{Definition, Operation, Problem};
use ringback_runtime::signal::{Component, Fault, Invoke, InvokeId, Role, Stray};
use serde::{Deserialize, Serialize};

use super::super::{addresses, read_built};
use super::retention::Retained;
use super::{AccessPort, IDENTIFIERS, TerminalInvoke, is_full, next_identifier};
use crate::exchange::Core;
use crate::exchange::port::{Call, NameLeg, Reply, Side};
use crate::exchange::requests::Request;
use crate::saved::{ensure, plain};
use crate::{
    CallInfo, CallLinkageId, Capacity, CcbsReference, Clock, RecallMode, RequestId, SaveError,
    Service, Tei, components,
};

#[derive(Default, Serialize, Deserialize)]
pub(super) struct Queue {
    /// Oldest first.
    entries: Vec<Entry>,
    last_reference: u8,
    may_be_free: bool,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
struct Entry {
    machine: Instance<NetworkA>,
    request: RequestId,
    #[serde(with = "plain")]
    reference: CcbsReference,
    #[serde(with = "plain")]
    linkage: Option<CallLinkageId>,
    /// The invoke that made the request.
    asked: TerminalInvoke,
    #[serde(with = "plain")]
    status_request: Option<Invoke>,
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
        let activated = self.entries.iter().filter(|entry| entry.machine.state().is_in_queue());
        activated.map(|entry| (entry.reference, entry.request))
    }

    pub(super) fn machine(&self, request: RequestId) -> Option<&Instance<NetworkA>> {
        Some(&self.entries[self.place(request)?].machine)
    }

    /// Has the next review give the requests "a_may_be_free".
    pub(super) fn note_may_be_free(&mut self) {
        self.may_be_free = true;
    }

    pub(super) fn check_restored(&self, name_leg: &mut NameLeg) -> Result<(), SaveError> {
        ensure(self.entries.len() <= IDENTIFIERS.into())?;
        for entry in &self.entries {
            ensure(!entry.machine.is_idle())?;
            name_leg(entry.request, Side::A);
        }
        Ok(())
    }

    fn place(&self, request: RequestId) -> Option<usize> {
        self.entries.iter().position(|entry| entry.request == request)
    }
}

impl AccessPort {
    /// Takes a request or a deactivation; `None` for another invoke.
    pub(super) fn take_for_a(
        &mut self,
        core: &mut Core,
        asked: TerminalInvoke,
        component: &Component<Signals>,
    ) -> Option<()> {
        let input = Input::<NetworkA>::signal(component.received())?;
        let word = word_of(input).filter(|word| *word != Word::Call)?;
        let at = match Service::requested_by(word) {
            Some(service) => {
                self.requested(core, asked, service, Signals::linkage(component.content())?)
            }
            None => self.referred_to(core, asked, Signals::reference(component.content())?),
        };
        self.step_a(core, at, input, Some(asked), None);
        Some(())
    }

    /// `None` unless the component of a SETUP accepts a recall.
    pub(super) fn accept_recall(
        &mut self,
        core: &mut Core,
        call: &mut Call,
        component: &Component<Signals>,
    ) -> Option<Reply> {
        let input = Input::signal(component.received());
        let input = input.filter(|input| word_of(*input) == Some(Word::Call))?;
        let asked = TerminalInvoke { tei: Tei::default(), invoke: component.invoke()? };
        let at = self.referred_to(core, asked, Signals::reference(component.content())?);
        Some(self.step_a(core, at, input, Some(asked), Some(call)))
    }

    /// `None` if the component answers no status request of queue A.
    pub(super) fn status_of_a(
        &mut self,
        core: &mut Core,
        mut component: Component<Signals>,
    ) -> Option<Result<(), Stray>> {
        let is_answered =
            |own: &Entry| own.status_request.is_some_and(|own| component.answers(own));
        let at = self.queue_a.entries.iter().position(is_answered)?;
        let paired = components::pair(&mut component, self.queue_a.entries[at].status_request);
        Some(paired.and_then(|_| {
            let input = Input::signal(component.received()).ok_or(component.unexpected())?;
            self.step_a(core, at, input, None, None);
            Ok(())
        }))
    }

    pub(super) fn run_a(&mut self, core: &mut Core, request: RequestId, input: Input<NetworkA>) {
        if let Some(at) = self.queue_a.place(request) {
            self.step_a(core, at, input, None, None);
        }
    }

    pub(super) fn offer_to_queue_a(&mut self, core: &mut Core, event: Event) {
        let input = Input::event(event);
        let concerned =
            self.queue_a.entries.iter().filter(|own| own.machine.expects(input.trigger));
        for request in concerned.map(|entry| entry.request).collect::<Vec<_>>() {
            self.run_a(core, request, input);
        }
    }

    pub(super) fn review_queue_a(&mut self, core: &mut Core) {
        if std::mem::take(&mut self.queue_a.may_be_free) {
            self.offer_to_queue_a(core, Event::AMayBeFree);
        }
    }

    /// The entry whose unanswered request has the same identifier, or else a new one.
    fn requested(
        &mut self,
        core: &mut Core,
        asked: TerminalInvoke,
        service: Service,
        linkage: CallLinkageId,
    ) -> usize {
        let is_repeated = |entry: &Entry| {
            let is_same = entry.asked.tei == asked.tei && entry.asked.invoke.id == asked.invoke.id;
            is_same && entry.machine.state() == State::Requested
        };
        self.queue_a.entries.iter().position(is_repeated).unwrap_or_else(|| {
            let info = self.retained.get(linkage).map(|call| call.info.clone()).unwrap_or_default();
            let at = self.open_a(core, asked, Some(service), info);
            self.queue_a.entries[at].linkage = Some(linkage);
            at
        })
    }

    /// The entry with this reference, or else an idle one, which will refuse it.
    fn referred_to(
        &mut self,
        core: &mut Core,
        asked: TerminalInvoke,
        reference: CcbsReference,
    ) -> usize {
        let found = self.queue_a.activated().find(|(own, _)| *own == reference);
        (found.and_then(|(_, request)| self.queue_a.place(request)))
            .unwrap_or_else(|| self.open_a(core, asked, None, CallInfo::default()))
    }

    fn open_a(
        &mut self,
        core: &mut Core,
        asked: TerminalInvoke,
        service: Option<Service>,
        info: CallInfo,
    ) -> usize {
        let request = core.open_request(self.id, service, info, core.options.retention);
        let Queue { entries, last_reference, .. } = &mut self.queue_a;
        let is_taken = |value| entries.iter().any(|entry| entry.reference.0 == value);
        let reference = CcbsReference(next_identifier(last_reference, is_taken));
        entries.reserve_exact(1);
        entries.push(Entry {
            machine: Instance::new(self.id.owner(request)),
            request,
            reference,
            linkage: None,
            asked,
            status_request: None,
            has_answered_busy: false,
        });
        entries.len() - 1
    }

    /// Answers are for the invoke that is `asked` now, or else for the one that made the request.
    fn step_a(
        &mut self,
        core: &mut Core,
        at: usize,
        input: Input<NetworkA>,
        asked: Option<TerminalInvoke>,
        call: Option<&mut Call>,
    ) -> Reply {
        // The other entries stay in the queue, for the guards to look at.
        let entry = self.queue_a.entries.remove(at);
        let asked = asked.unwrap_or(entry.asked);
        let mut transition =
            Transition { port: self, core, entry, asked, call, reply: Reply::default() };
        let machine = entry.machine.run(input, &mut transition);
        let Transition { entry, reply, .. } = transition;
        if machine.is_idle() {
            core.requests.close(entry.request, Side::A);
        } else {
            self.queue_a.entries.insert(at, Entry { machine, ..entry });
        }
        reply
    }
}

/// What a signal is by the leg "Coincident".
fn word_of(input: Input<NetworkA>) -> Option<Word> {
    if let Trigger::Event(event) = input.trigger { event.word() } else { None }
}

struct Transition<'t> {
    port: &'t mut AccessPort,
    core: &'t mut Core,
    /// The entry is out of the queue for the length of the transition.
    entry: Entry,
    asked: TerminalInvoke,
    /// The call whose SETUP is being handled.
    call: Option<&'t mut Call>,
    reply: Reply,
}

impl Transition<'_> {
    fn request(&self) -> &Request {
        &self.core.requests[self.entry.request]
    }

    fn other_requests(&self) -> impl ExactSizeIterator<Item = &Request> {
        self.port.queue_a.entries.iter().map(|entry| &self.core.requests[entry.request])
    }

    fn retained_call(&self) -> Option<&Retained> {
        self.port.retained.get(self.entry.linkage?)
    }
}

impl Context<NetworkA> for Transition<'_> {
    type Time = Instant;

    fn clock(&mut self) -> &mut Clock {
        &mut self.core.clock
    }

    fn invoke(&mut self, operation: &'static Definition) -> Option<InvokeId> {
        let id = self.port.invoker.next();
        if operation == CcbsStatusRequest::DEFINITION {
            self.entry.status_request = Some(Invoke { id, operation });
            self.entry.has_answered_busy = false;
        }
        Some(id)
    }

    fn answer(&mut self, _: &[&'static Definition]) -> Option<Invoke> {
        Some(self.asked.invoke)
    }

    fn reject(&mut self) -> Option<Fault> {
        Some(Fault { id: Some(self.asked.invoke.id), problem: Problem::DuplicateInvocation })
    }

    fn send(&mut self, message: Vec<u8>, role: Role) {
        if let Role::Invoke(_) = role {
            self.port.announce(self.core, message);
        } else if self.call.is_some() {
            self.reply.refuse(read_built(&message).elements);
        } else {
            self.core.transmit(self.port.id.terminal(self.asked.tei), message);
        }
    }

    fn tell(&mut self, word: Word) {
        if word == Word::Call {
            self.reply.said = Some(word);
        } else {
            self.core.requests.tell(self.entry.request, Side::A, word);
        }
    }
}

impl NetworkAHandler for Transition<'_> {
    fn ccnr(&self) -> bool {
        self.request().is_ccnr()
    }

    fn retained(&self) -> bool {
        self.request().retention
    }

    fn subscribed(&self) -> bool {
        self.port.config.subscribed
    }

    fn barred(&self) -> bool {
        self.port.config.barred
    }

    fn point_to_point(&self) -> bool {
        !self.port.config.bus
    }

    fn global_on_bus(&self) -> bool {
        self.port.config.bus && self.port.config.recall_mode == RecallMode::GlobalRecall
    }

    fn checks_identical(&self) -> bool {
        self.core.options.check_identical
    }

    fn overloaded(&self) -> bool {
        self.core.is_overloaded()
    }

    fn linkage_known(&self) -> bool {
        self.retained_call().is_some()
    }

    fn call_met_busy(&self) -> bool {
        self.retained_call().is_some_and(|call| call.met_busy)
    }

    fn already_requested(&self) -> bool {
        let mut others = self.port.queue_a.entries.iter();
        !self.linkage_known() && others.any(|other| other.linkage == self.entry.linkage)
    }

    fn queue_full(&self) -> bool {
        let numbers = self.other_requests().map(|other| other.call.calling.digits());
        is_full(numbers, self.request().call.calling.digits(), self.port.config.queue_a)
    }

    fn identical(&self) -> bool {
        let own = self.request();
        let mut others = self.other_requests();
        others.any(|other| other.service == own.service && other.call.is_identical(&own.call))
    }

    fn channel_free(&self) -> bool {
        self.port.free_channels() > 0
    }

    fn ccbs_busy(&self) -> bool {
        let mut others = self.port.queue_a.entries.iter();
        !self.channel_free() || others.any(|other| other.machine.state() == State::Free)
    }

    fn answered_busy(&self) -> bool {
        self.entry.has_answered_busy
    }

    fn note_busy(&mut self) {
        self.entry.has_answered_busy = true;
    }

    fn take_call(&mut self) {
        let (linkage, used) = (self.entry.linkage, Input::event(RetentionEvent::Used));
        self.port.run_retained(self.core, |call| Some(call.linkage) == linkage, used);
    }

    fn use_retained_call(&mut self) {
        if let Some(call) = &mut self.call {
            call.info = self.core.requests[self.entry.request].call.clone();
            call.request = Some(self.entry.request);
        }
    }

    fn end_recall(&mut self) {
        self.port.queue_a.note_may_be_free();
    }

    fn report_overload(&mut self) {
        self.core.report_overload(Capacity::Requests);
    }

    fn addressee(&self) -> Option<CalledPartyNumber<'_>> {
        self.port.addressee(&self.request().call.calling)
    }

    fn recall_mode(&self) -> Option<RecallMode> {
        Some(self.port.config.recall_mode)
    }

    fn reference(&self) -> Option<CcbsReference> {
        Some(self.entry.reference)
    }

    fn address_of_b(&self) -> Option<Address<'_>> {
        addresses::address(&self.request().call.called)
    }

    fn service(&self) -> Option<Q931InformationElement<'_>> {
        Some(addresses::service(&self.request().call.service))
    }
}
