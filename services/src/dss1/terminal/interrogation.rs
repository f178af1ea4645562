//! A terminal's interrogations.

use std::time::Instant;

use ringback_protocols::dss1::ccbs_operations_and_errors::{
    CallInformation, CcbsInterrogateResult,
};
use ringback_protocols::dss1::dss1_signals::Access as Signals;
use ringback_protocols::dss1::q931::CalledPartyNumber;
use ringback_protocols::dss1::user::{Interrogation, InterrogationEvent, InterrogationHandler};
use ringback_runtime::driver::{Context, Expiry, Instance};
use ringback_runtime::machine::Input;
use ringback_runtime::rose::Definition;
use ringback_runtime::signal::{Component, Invoke, InvokeId, Role, Stray};
use serde::{Deserialize, Serialize};

use super::super::addresses;
use super::{Failure, Outstanding, Terminal, TerminalNotice};
use crate::saved::plain;
use crate::{Additions, CcbsReference, Clock, Error, Service};

#[derive(Clone, Copy, Serialize, Deserialize)]
pub(super) struct Question {
    machine: Instance<Interrogation>,
    key: u64,
    #[serde(with = "plain")]
    pending: Option<Invoke>,
    service: Service,
    #[serde(with = "plain")]
    reference: Option<CcbsReference>,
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
        let owner = self.new_owner();
        let machine = Instance::new(owner);
        self.questions.push(Question {
            machine,
            key: owner.key,
            pending: None,
            service,
            reference,
        });
        let input = Input::event(InterrogationEvent::Interrogate);
        self.ask(self.questions.len() - 1, input, Failure::NoAnswer);
        Ok(())
    }

    /// `None` if the component answers no interrogation.
    pub(super) fn question_answered(
        &mut self,
        mut component: Component<Signals>,
    ) -> Option<Result<(), Stray>> {
        let (at, invoke) = self.questions.iter().enumerate().find_map(|(at, question)| {
            Some((at, question.pending.filter(|invoke| component.answers(*invoke))?))
        })?;
        Some(component.accept_as_answer(invoke).and_then(|()| {
            let input = Input::signal(component.received()).ok_or(component.unexpected())?;
            self.ask(at, input, Failure::of(component.content(), invoke));
            Ok(())
        }))
    }

    pub(super) fn expire_question(&mut self, expiry: Expiry) {
        let at = self.questions.iter().position(|question| question.key == expiry.owner.key);
        if let Some((at, timer)) = at.zip(expiry.of()) {
            self.ask(at, timer.into(), Failure::NoAnswer);
        }
    }

    fn ask(&mut self, at: usize, input: Input<Interrogation>, failure: Failure) {
        let question = self.questions[at];
        let mut transition = Transition { terminal: self, question, failure };
        let machine = question.machine.run(input, &mut transition);
        self.questions[at] = Question { machine, ..transition.question };
        if machine.is_idle() {
            self.questions.remove(at);
        }
    }
}

struct Transition<'t> {
    terminal: &'t mut Terminal,
    question: Question,
    /// What to report if the interrogation fails now.
    failure: Failure,
}

impl Context<Interrogation> for Transition<'_> {
    type Time = Instant;

    fn clock(&mut self) -> &mut Clock {
        &mut self.terminal.clock
    }

    fn invoke(&mut self, operation: &'static Definition) -> Option<InvokeId> {
        let id = self.terminal.invoker.next();
        self.question.pending = Some(Invoke { id, operation });
        Some(id)
    }

    fn send(&mut self, message: Vec<u8>, _: Role) {
        self.terminal.transmits.push_back(message);
    }
}

impl InterrogationHandler for Transition<'_> {
    fn ccnr(&self) -> bool {
        self.question.service == Service::Ccnr
    }

    fn report_compatible_requests(&mut self, listed: Option<CcbsInterrogateResult>) {
        let Some(CcbsInterrogateResult { recall_mode, call_details }) = listed else { return };
        let is_compatible = |own: &Outstanding| {
            self.terminal.is_compatible(recall_mode, own.reference, &own.service)
        };
        let calls = call_details.iter().flat_map(|details| details.0.iter());
        let requests = calls.map(outstanding).filter(is_compatible).collect();
        self.terminal.notices.push_back(TerminalNotice::Listed(requests));
    }

    fn report_failed(&mut self) {
        self.terminal.notices.push_back(TerminalNotice::InterrogationFailed(self.failure));
    }

    fn disown_all(&mut self) {
        self.terminal.disown(None);
    }

    fn disown_one(&mut self) {
        if self.question.reference.is_some() {
            self.terminal.disown(self.question.reference);
        }
    }

    fn addressee(&self) -> Option<CalledPartyNumber<'_>> {
        None
    }

    fn reference(&self) -> Option<CcbsReference> {
        self.question.reference
    }
}

fn outstanding(call: &CallInformation) -> Outstanding {
    Outstanding {
        reference: call.ccbs_reference,
        called: addresses::read_address(call.address_of_b),
        calling_subaddress: call.sub_address_of_a.and_then(addresses::read_subaddress),
        service: addresses::read_service(call.q931_info_element),
    }
}
