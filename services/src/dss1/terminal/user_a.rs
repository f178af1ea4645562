//! A terminal's requests.

use std::time::Instant;

use ringback_protocols::dss1::addressing_data_elements::Address;
use ringback_protocols::dss1::dss1_signals::Access as Signals;
use ringback_protocols::dss1::embedded_q931_types::Q931InformationElement;
use ringback_protocols::dss1::q931::CalledPartyNumber;
use ringback_protocols::dss1::user::{UserA, UserAEvent as Event, UserAHandler};
use ringback_runtime::driver::{Context, Expiry, Instance};
use ringback_runtime::machine::{Input, Trigger};
use ringback_runtime::rose::Definition;
use ringback_runtime::signal::{Component, Invoke, InvokeId, Kind, Role, Stray};
use serde::{Deserialize, Serialize};

use super::super::addresses;
use super::{Failure, Recall, Terminal, TerminalNotice as Notice};
use crate::saved::plain;
use crate::{
    Additions, BasicService, CallLinkageId, CcbsEraseReason, CcbsReference, Clock, Error, Party,
    RecallMode, Service,
};

#[derive(Serialize, Deserialize)]
pub(super) struct Entry {
    machine: Instance<UserA>,
    key: u64,
    /// Unknown for a request that another terminal made.
    service: Option<Service>,
    #[serde(with = "plain")]
    linkage: CallLinkageId,
    #[serde(with = "plain")]
    pub(super) reference: Option<CcbsReference>,
    #[serde(with = "plain")]
    pending: Option<Invoke>,
    /// As the network last described the call.
    called: Party,
    basic_service: BasicService,
}

impl Terminal {
    /// Asks for the completion of the call that was [offered](Notice::Offered) with `linkage`.
    pub fn request(
        &mut self,
        now: Instant,
        service: Service,
        linkage: CallLinkageId,
    ) -> Result<(), Error> {
        Additions::write(&linkage)?;
        self.clock.advance(now);
        let at = self.open(None);
        self.requests[at].service = Some(service);
        self.requests[at].linkage = linkage;
        self.step(at, Input::event(Event::Activate), None);
        Ok(())
    }

    /// Asks the network to end a request: one of this terminal's, or one that was listed.
    pub fn deactivate(&mut self, now: Instant, reference: CcbsReference) -> Result<(), Error> {
        Additions::write(&reference)?;
        self.command(now, reference, Event::Deactivate).map(drop)
    }

    /// Takes up a [recall](Notice::Recalled). The host then sends the SETUP message.
    pub fn accept_recall(
        &mut self,
        now: Instant,
        reference: CcbsReference,
    ) -> Result<Recall, Error> {
        let entry = self.place(reference).map(|at| &self.requests[at]).ok_or(Error::WrongState)?;
        let (service, called) = (entry.basic_service.clone(), entry.called.clone());
        Ok(Recall {
            service,
            called,
            additions: self.command(now, reference, Event::AcceptRecall)?,
        })
    }

    fn command(
        &mut self,
        now: Instant,
        reference: CcbsReference,
        event: Event,
    ) -> Result<Additions, Error> {
        let trigger = Trigger::Event(event);
        if self.place(reference).is_some_and(|at| !self.requests[at].machine.expects(trigger)) {
            return Err(Error::WrongState);
        }
        self.clock.advance(now);
        let at = self.place(reference).unwrap_or_else(|| self.open(Some(reference)));
        Ok(self.step(at, trigger.into(), None))
    }

    /// By EN 300 359-1 8.7.1.
    pub(super) fn is_compatible(
        &self,
        mode: RecallMode,
        reference: CcbsReference,
        service: &BasicService,
    ) -> bool {
        match mode {
            RecallMode::SpecificRecall => {
                self.place(reference).is_some_and(|at| !self.requests[at].machine.is_idle())
            }
            RecallMode::GlobalRecall => {
                self.offers(service)
                    && service.alternatives().all(|alternative| self.offers(&alternative))
            }
        }
    }

    /// `None` if the invoke is not about a request.
    pub(super) fn request_invoked(&mut self, component: &Component<Signals>) -> Option<()> {
        let input = Input::signal(component.received())?;
        let reference = Signals::reference(component.content())?;
        let at = self.place(reference).unwrap_or_else(|| self.open(Some(reference)));
        self.step(at, input, component.invoke());
        Some(())
    }

    /// `None` if the component answers no invoke of a request.
    pub(super) fn request_answered(
        &mut self,
        mut component: Component<Signals>,
    ) -> Option<Result<(), Stray>> {
        let (key, invoke) = self.requests.iter().find_map(|entry| {
            Some((entry.key, entry.pending.filter(|invoke| component.answers(*invoke))?))
        })?;
        Some(component.accept_as_answer(invoke).map(|()| {
            if let given @ Some(_) = Signals::reference(component.content()) {
                // The network gives a reference out again only when its last use is over.
                self.disown(given);
            }
            let Some(at) = self.requests.iter().position(|entry| entry.key == key) else { return };
            self.requests[at].pending.take_if(|_| component.header().kind != Kind::Reject);
            if let Some(input) = Input::signal(component.received()) {
                self.step(at, input, Some(invoke));
            }
        }))
    }

    /// Forgets the request with this reference, or all that have one.
    pub(super) fn disown(&mut self, only: Option<CcbsReference>) {
        for at in (0..self.requests.len()).rev() {
            if self.requests[at].reference.is_some_and(|own| only.is_none_or(|only| only == own)) {
                self.step(at, Input::event(Event::Disowned), None);
            }
        }
    }

    pub(super) fn expire_request(&mut self, expiry: Expiry) {
        if let Some((at, trigger)) =
            self.requests.iter().position(|entry| entry.key == expiry.owner.key).zip(expiry.of())
        {
            self.step(at, trigger.into(), None);
        }
    }

    fn place(&self, reference: CcbsReference) -> Option<usize> {
        self.requests.iter().position(|entry| entry.reference == Some(reference))
    }

    fn open(&mut self, reference: Option<CcbsReference>) -> usize {
        let owner = self.new_owner();
        self.requests.push(Entry {
            machine: Instance::new(owner),
            key: owner.key,
            service: None,
            linkage: CallLinkageId(0),
            reference,
            pending: None,
            called: Party::default(),
            basic_service: BasicService::default(),
        });
        self.requests.len() - 1
    }

    /// `invoke` is the one that the component of `input` is, or answers. Gives the additions for a
    /// SETUP message.
    fn step(&mut self, at: usize, input: Input<UserA>, invoke: Option<Invoke>) -> Additions {
        let failure = input.received.content.zip(invoke);
        let failure = failure.map_or(Failure::NoAnswer, |(answer, own)| Failure::of(answer, own));
        let is_for_setup = input.trigger == Trigger::Event(Event::AcceptRecall);
        let additions = is_for_setup.then(Additions::default);
        let machine = self.requests[at].machine;
        let mut transition = Transition { terminal: self, at, invoke, failure, additions };
        let machine = machine.run(input, &mut transition);
        let additions = transition.additions.unwrap_or_default();
        self.requests[at].machine = machine;
        if machine.is_idle() {
            self.requests.remove(at);
        }
        additions
    }
}

struct Transition<'t> {
    terminal: &'t mut Terminal,
    at: usize,
    invoke: Option<Invoke>,
    /// What to report if the request is refused now.
    failure: Failure,
    /// What is sent goes here, if it is for the host's SETUP message.
    additions: Option<Additions>,
}

impl Transition<'_> {
    fn entry(&self) -> &Entry {
        &self.terminal.requests[self.at]
    }

    /// Tells the user something about a request that has its reference.
    fn report(&mut self, notice: impl FnOnce(CcbsReference) -> Notice) {
        let notice = self.entry().reference.map(notice);
        self.terminal.notices.extend(notice);
    }

    fn report_denial(&mut self, failure: Failure) {
        self.terminal.notices.push_back(Notice::Denied { linkage: self.entry().linkage, failure });
    }
}

impl Context<UserA> for Transition<'_> {
    type Time = Instant;

    fn clock(&mut self) -> &mut Clock {
        &mut self.terminal.clock
    }

    fn invoke(&mut self, operation: &'static Definition) -> Option<InvokeId> {
        let id = self.terminal.invoker.next();
        self.terminal.requests[self.at].pending = Some(Invoke { id, operation });
        Some(id)
    }

    fn answer(&mut self, _: &[&'static Definition]) -> Option<Invoke> {
        self.invoke
    }

    fn send(&mut self, message: Vec<u8>, _: Role) {
        match &mut self.additions {
            Some(additions) => *additions = Additions::from_built(&message),
            None => self.terminal.transmits.push_back(message),
        }
    }
}

impl UserAHandler for Transition<'_> {
    fn compatible(&self, recall_mode: RecallMode, service: Q931InformationElement) -> bool {
        let service = addresses::read_service(service);
        let reference = self.entry().reference;
        reference.is_some_and(|own| self.terminal.is_compatible(recall_mode, own, &service))
    }

    fn own(&self) -> bool {
        self.entry().service.is_some()
    }

    fn ccnr(&self) -> bool {
        self.entry().service == Some(Service::Ccnr)
    }

    fn busy(&self) -> bool {
        self.terminal.is_busy
    }

    fn keep_reference(&mut self, reference: Option<CcbsReference>) {
        self.terminal.requests[self.at].reference = reference;
    }

    fn keep_call(&mut self, address_of_b: Address, service: Q931InformationElement) {
        let entry = &mut self.terminal.requests[self.at];
        entry.called = addresses::read_address(address_of_b);
        entry.basic_service = addresses::read_service(service);
    }

    fn report_activated(&mut self) {
        let linkage = self.entry().linkage;
        self.report(|reference| Notice::Activated { linkage, reference });
    }

    fn report_denied(&mut self) {
        self.report_denial(self.failure);
    }

    fn report_no_answer(&mut self) {
        self.report_denial(Failure::NoAnswer);
    }

    fn report_recall(&mut self) {
        let called = self.entry().called.clone();
        self.report(|reference| Notice::Recalled { reference, called });
    }

    fn report_b_free(&mut self) {
        let called = self.entry().called.clone();
        self.report(|reference| Notice::BFree { reference, called });
    }

    fn report_recall_stopped(&mut self) {
        self.report(|reference| Notice::RecallStopped { reference });
    }

    fn report_erased(&mut self, reason: CcbsEraseReason) {
        self.report(|reference| Notice::Erased { reference, reason });
    }

    fn report_deactivated(&mut self) {
        self.report(|reference| Notice::Deactivated { reference });
    }

    fn report_deactivation_failed(&mut self) {
        self.report(|reference| Notice::DeactivationFailed { reference });
    }

    fn report_forgotten(&mut self) {
        self.report(|reference| Notice::Forgotten { reference });
    }

    fn addressee(&self) -> Option<CalledPartyNumber<'_>> {
        None
    }

    fn linkage(&self) -> Option<CallLinkageId> {
        Some(self.entry().linkage)
    }

    fn reference(&self) -> Option<CcbsReference> {
        self.entry().reference
    }
}
