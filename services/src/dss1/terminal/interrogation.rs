//! A terminal's interrogations.

use std::time::Instant;

use ringback_protocols::dss1::ccbs_operations_and_errors::{
    CcbsInterrogateArgument, CcbsInterrogateResult,
};
use ringback_protocols::dss1::dss1_components::{Operation, OperationError, OperationResult};
use ringback_protocols::dss1::user::{
    Interrogation, InterrogationAction as Action, InterrogationEvent as Event, InterrogationMessage,
};
use ringback_runtime::machine::{Nothing, Trigger};
use ringback_runtime::rose::Invocation;

use super::super::addresses;
use super::super::components::{self, Answer, InvokeId, Stray};
use super::{Failure, Outstanding, Terminal, TerminalNotice};
use crate::engine::{Clock, Effect, Expiry, Instance, Procedure};
use crate::{Additions, CcbsReference, Error, Service};

#[derive(Clone, Copy)]
pub(super) struct Question {
    machine: Instance<Interrogation>,
    key: u64,
    id: InvokeId,
    service: Service,
    reference: Option<CcbsReference>,
}

impl Question {
    fn operation(&self) -> Operation<'static> {
        let argument =
            CcbsInterrogateArgument { ccbs_reference: self.reference, party_number_of_a: None };
        match self.service {
            Service::Ccbs => Operation::CcbsInterrogate(argument),
            Service::Ccnr => Operation::CcnrInterrogate(argument),
        }
    }
}

impl Terminal {
    /// Asks the network for one request of the access, or for all that are for `service`.
    pub fn interrogate(
        &mut self,
        now: Instant,
        service: Service,
        reference: Option<CcbsReference>,
    ) -> Result<(), Error> {
        reference.as_ref().map(Additions::write).transpose()?;
        self.clock.advance(now);
        let (owner, id) = (self.new_owner(), self.invoker.next());
        self.questions.push(Question {
            machine: Instance::new(owner),
            key: owner.key,
            id,
            service,
            reference,
        });
        self.ask(
            self.questions.len() - 1,
            Trigger::Event(Event::Interrogate),
            Err(Failure::NoAnswer),
        );
        Ok(())
    }

    /// `None` if no interrogation has this identifier.
    pub(super) fn question_answered(
        &mut self,
        id: InvokeId,
        answer: Answer,
    ) -> Option<Result<(), Stray>> {
        let at = self.questions.iter().position(|it| it.id == id)?;
        let asked = self.questions[at].operation().definition()?;
        Some(answer.check(id, asked).map(|answer| {
            let (event, outcome) = match answer {
                Answer::Result(Some(
                    OperationResult::CcbsInterrogate(it) | OperationResult::CcnrInterrogate(it),
                )) => (Event::Result, Ok(self.compatible_requests(&it))),
                Answer::Error(error) => {
                    let is_unsubscribed = error == OperationError::NotSubscribed;
                    let event = if is_unsubscribed {
                        Event::NotSubscribed
                    } else {
                        Event::InvalidCcbsReference
                    };
                    (event, Err(Failure::new(error, asked.errors)))
                }
                _ => (Event::Reject, Err(Failure::NoAnswer)),
            };
            self.ask(at, Trigger::Event(event), outcome);
        }))
    }

    pub(super) fn expire_question(&mut self, expiry: Expiry) {
        if let Some((at, trigger)) =
            self.questions.iter().position(|it| it.key == expiry.owner.key).zip(expiry.of())
        {
            self.ask(at, trigger, Err(Failure::NoAnswer));
        }
    }

    fn compatible_requests(&self, result: &CcbsInterrogateResult) -> Vec<Outstanding> {
        let listed = result.call_details.iter().flat_map(|it| it.0.iter()).map(|it| Outstanding {
            reference: it.ccbs_reference,
            called: addresses::read_address(it.address_of_b),
            calling_subaddress: it.sub_address_of_a.and_then(addresses::read_subaddress),
            service: addresses::read_service(it.q931_info_element),
        });
        listed
            .filter(|it| self.is_compatible(result.recall_mode, it.reference, &it.service))
            .collect()
    }

    fn ask(
        &mut self,
        at: usize,
        trigger: Trigger<Interrogation>,
        outcome: Result<Vec<Outstanding>, Failure>,
    ) {
        let question = self.questions[at];
        let machine =
            question.machine.run(trigger, &mut Asking { terminal: self, question, outcome });
        self.questions[at].machine = machine;
        if machine.is_idle() {
            self.questions.remove(at);
        }
    }
}

struct Asking<'p> {
    terminal: &'p mut Terminal,
    question: Question,
    /// What is known so far.
    outcome: Result<Vec<Outstanding>, Failure>,
}

impl Procedure for Asking<'_> {
    type Machine = Interrogation;

    fn clock(&mut self) -> &mut Clock {
        &mut self.terminal.clock
    }

    fn holds(&self, guard: Nothing) -> bool {
        match guard {}
    }

    fn apply(&mut self, effect: Effect<Interrogation>) {
        let Self { terminal, question, outcome } = self;
        match effect {
            Effect::Send(InterrogationMessage::Interrogate) => {
                terminal.send(components::invoke(question.id, question.operation()));
            }
            Effect::Do(Action::ReportCompatibleRequests) => {
                terminal.notices.extend(outcome.clone().ok().map(TerminalNotice::Listed));
            }
            Effect::Do(Action::ReportFailed) => {
                terminal
                    .notices
                    .extend(outcome.clone().err().map(TerminalNotice::InterrogationFailed));
            }
            Effect::Do(Action::DisownAll) => terminal.disown(None),
            Effect::Do(Action::DisownOne) if question.reference.is_some() => {
                terminal.disown(question.reference)
            }
            Effect::Do(Action::DisownOne) => {}
        }
    }
}
