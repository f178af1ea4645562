//! A terminal's requests.

use std::time::Instant;

use ringback_protocols::dss1::dss1_components::{Operation, OperationError, OperationResult};
use ringback_protocols::dss1::user::{
    UserA, UserAAction as Action, UserAEvent as Event, UserAGuard as Guard, UserAMessage as Message,
};
use ringback_runtime::machine::Trigger;
use ringback_runtime::rose::{Definition, Invocation};

use super::super::addresses;
use super::super::components::{self, Answer, InvokeId, Stray};
use super::{Failure, Recall, Terminal, TerminalNotice as Notice};
use crate::engine::{Clock, Effect, Expiry, Instance, Procedure};
use crate::{
    Additions, BasicService, CallLinkageId, CcbsEraseReason, CcbsReference, Error, Party,
    RecallMode, Service,
};

pub(super) struct Entry {
    machine: Instance<UserA>,
    key: u64,
    /// Unknown for a request that another terminal made.
    service: Option<Service>,
    linkage: CallLinkageId,
    pub(super) reference: Option<CcbsReference>,
    pending: Option<(InvokeId, &'static Definition)>,
    /// As the network last described the call.
    called: Party,
    basic_service: BasicService,
}

/// What the component that is being handled says.
#[derive(Default)]
struct Said {
    id: Option<InvokeId>,
    is_compatible: bool,
    reference: Option<CcbsReference>,
    failure: Option<Failure>,
    reason: Option<CcbsEraseReason>,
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
        (self.requests[at].service, self.requests[at].linkage) = (Some(service), linkage);
        self.step(at, Trigger::Event(Event::Activate), Said::default());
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
        Ok(self.step(at, trigger, Said::default()))
    }

    /// By EN 300 359-1 8.7.1.
    pub(super) fn is_compatible(
        &self,
        mode: RecallMode,
        reference: CcbsReference,
        service: &BasicService,
    ) -> bool {
        match mode {
            RecallMode::SpecificRecall => self.place(reference).is_some(),
            RecallMode::GlobalRecall => {
                self.offers(service) && service.alternatives().all(|it| self.offers(&it))
            }
        }
    }

    pub(super) fn request_invoked(
        &mut self,
        id: InvokeId,
        operation: Operation,
    ) -> Result<(), Stray> {
        let mut said = Said { id: Some(id), ..Said::default() };
        let (event, reference, described) = match operation {
            Operation::CcbsRemoteUserFree(it) => (
                Event::CcbsRemoteUserFree,
                it.ccbs_reference,
                Some((it.recall_mode, it.q931_info_element, Some(it.address_of_b))),
            ),
            Operation::CcbsBFree(it) => (
                Event::CcbsBFree,
                it.ccbs_reference,
                Some((it.recall_mode, it.q931_info_element, Some(it.address_of_b))),
            ),
            Operation::CcbsStatusRequest(it) => (
                Event::CcbsStatusRequest,
                it.ccbs_reference,
                Some((it.recall_mode, it.q931_info_element, None)),
            ),
            Operation::CcbsErase(it) => {
                said.reason = Some(it.erase_reason);
                (Event::CcbsErase, it.ccbs_reference, None)
            }
            Operation::CcbsStopAlerting(reference) => (Event::CcbsStopAlerting, reference, None),
            _ => return Err(Stray::unrecognized(id)),
        };
        let described = described
            .map(|(mode, service, called)| (mode, addresses::read_service(service), called));
        said.is_compatible =
            described.as_ref().is_some_and(|it| self.is_compatible(it.0, reference, &it.1));
        let at = self.place(reference).unwrap_or_else(|| self.open(Some(reference)));
        if let Some((_, service, Some(called))) = described.filter(|_| said.is_compatible) {
            (self.requests[at].basic_service, self.requests[at].called) =
                (service, addresses::read_address(called));
        }
        self.step(at, Trigger::Event(event), said);
        Ok(())
    }

    /// `None` if no request has an invoke pending with this identifier.
    pub(super) fn request_answered(
        &mut self,
        id: InvokeId,
        answer: Answer,
    ) -> Option<Result<(), Stray>> {
        let pending =
            |it: &Entry| it.pending.filter(|it| it.0 == id).map(|pending| (it.key, pending.1));
        let (key, asked) = self.requests.iter().find_map(pending)?;
        Some(answer.check(id, asked).map(|answer| {
            let mut said = Said::default();
            let event = match answer {
                Answer::Result(Some(
                    OperationResult::CcbsRequest(it) | OperationResult::CcnrRequest(it),
                )) => {
                    // The network gives a reference out again only when its last use is over.
                    self.disown(Some(it.ccbs_reference));
                    said.reference = Some(it.ccbs_reference);
                    Event::Result
                }
                Answer::Result(_) => Event::Result,
                Answer::Error(OperationError::InvalidCcbsReference) => Event::InvalidCcbsReference,
                Answer::Error(error) => {
                    said.failure = Some(Failure::new(error, asked.errors));
                    Event::Error
                }
                Answer::Reject => Event::Reject,
            };
            if let Some(at) = self.requests.iter().position(|it| it.key == key) {
                self.requests[at].pending.take_if(|_| event != Event::Reject);
                self.step(at, Trigger::Event(event), said);
            }
        }))
    }

    /// Forgets the request with this reference, or all that have one.
    pub(super) fn disown(&mut self, only: Option<CcbsReference>) {
        for at in (0..self.requests.len()).rev() {
            if self.requests[at].reference.is_some_and(|own| only.is_none_or(|only| only == own)) {
                self.step(at, Trigger::Event(Event::Disowned), Said::default());
            }
        }
    }

    pub(super) fn expire_request(&mut self, expiry: Expiry) {
        if let Some((at, trigger)) =
            self.requests.iter().position(|it| it.key == expiry.owner.key).zip(expiry.of())
        {
            self.step(at, trigger, Said::default());
        }
    }

    fn place(&self, reference: CcbsReference) -> Option<usize> {
        self.requests.iter().position(|it| it.reference == Some(reference))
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

    /// Gives the additions for a SETUP message.
    fn step(&mut self, at: usize, trigger: Trigger<UserA>, said: Said) -> Additions {
        let machine = self.requests[at].machine;
        let mut procedure = Using { terminal: self, at, said, additions: Additions::default() };
        let machine = machine.run(trigger, &mut procedure);
        let additions = procedure.additions;
        self.requests[at].machine = machine;
        if machine.is_idle() {
            self.requests.remove(at);
        }
        additions
    }
}

struct Using<'p> {
    terminal: &'p mut Terminal,
    at: usize,
    said: Said,
    additions: Additions,
}

impl Procedure for Using<'_> {
    type Machine = UserA;

    fn clock(&mut self) -> &mut Clock {
        &mut self.terminal.clock
    }

    fn holds(&self, guard: Guard) -> bool {
        match guard {
            Guard::Ccnr => self.terminal.requests[self.at].service == Some(Service::Ccnr),
            Guard::Own => self.terminal.requests[self.at].service.is_some(),
            Guard::Compatible => self.said.is_compatible,
            Guard::Busy => self.terminal.is_busy,
        }
    }

    fn apply(&mut self, effect: Effect<UserA>) {
        match effect {
            Effect::Send(message) => _ = self.send(message),
            Effect::Do(action) => {
                let notice = self.perform(action);
                self.terminal.notices.extend(notice);
            }
        }
    }
}

impl Using<'_> {
    fn send(&mut self, message: Message) -> Option<()> {
        let entry = &mut self.terminal.requests[self.at];
        let operation = match message {
            Message::ResultFree | Message::ResultBusy => {
                let status = OperationResult::CcbsStatusRequest(message == Message::ResultFree);
                self.terminal.send(components::result(self.said.id?, Some(status)));
                return Some(());
            }
            Message::Request if entry.service == Some(Service::Ccnr) => {
                Operation::CcnrRequest(entry.linkage)
            }
            Message::Request => Operation::CcbsRequest(entry.linkage),
            Message::CcbsDeactivate => Operation::CcbsDeactivate(entry.reference?),
            Message::CcbsCall => Operation::CcbsCall(entry.reference?),
        };
        let id = self.terminal.invoker.next();
        entry.pending = Some((id, operation.definition()?));
        match message {
            Message::CcbsCall => {
                components::add(&mut self.additions, components::invoke(id, operation))
            }
            _ => self.terminal.send(components::invoke(id, operation)),
        }
        Some(())
    }

    fn perform(&mut self, action: Action) -> Option<Notice> {
        let entry = &mut self.terminal.requests[self.at];
        let (linkage, reference) = (entry.linkage, entry.reference);
        Some(match action {
            Action::KeepReference => {
                entry.reference = self.said.reference;
                return None;
            }
            Action::ReportActivated => Notice::Activated { linkage, reference: reference? },
            Action::ReportDenied => Notice::Denied { linkage, failure: self.said.failure? },
            Action::ReportNoAnswer => Notice::Denied { linkage, failure: Failure::NoAnswer },
            Action::ReportRecall => {
                Notice::Recalled { reference: reference?, called: entry.called.clone() }
            }
            Action::ReportBFree => {
                Notice::BFree { reference: reference?, called: entry.called.clone() }
            }
            Action::ReportRecallStopped => Notice::RecallStopped { reference: reference? },
            Action::ReportErased => {
                Notice::Erased { reference: reference?, reason: self.said.reason? }
            }
            Action::ReportDeactivated => Notice::Deactivated { reference: reference? },
            Action::ReportDeactivationFailed => {
                Notice::DeactivationFailed { reference: reference? }
            }
            Action::ReportForgotten => Notice::Forgotten { reference: reference? },
        })
    }
}
