//! What basic calls carry across the T reference point.

use std::time::Instant;

use ringback_protocols::dss1::ccbs_private_networks_operations_and_errors::CcbsTCall;
use ringback_protocols::dss1::dss1_signals::Private as Signals;
use ringback_protocols::dss1::private_network::{CallAtT, CallAtTHandler};
use ringback_protocols::dss1::q931::Message;
use ringback_protocols::interworking::words::{Occurrence, Word};
use ringback_runtime::driver::{Context, Instance};
use ringback_runtime::machine::Input;
use ringback_runtime::rose::{Definition, Operation};
use ringback_runtime::signal::{InvokeId, Kind, Role};

use super::{TPort, TSide};
use crate::exchange::Core;
use crate::exchange::legs::Cause;
use crate::exchange::port::{Call, Reply};
use crate::{Additions, Clock, Notice, Progress, components};

impl TPort {
    /// Gives the word for the call's other port. The other components may be other services'.
    pub(super) fn take_from_call(
        &mut self,
        core: &mut Core,
        call: &Call,
        progress: Option<Progress>,
        message: &Message,
    ) -> Option<Word> {
        let mut said = None;
        components::for_each::<Signals>(message, |component| {
            let Ok(component) = component else { return };
            let header = component.header();
            if header.kind == Kind::Reject {
                if self.marks.get(&call.id).is_none_or(|mark| header.id != Some(*mark)) {
                    return;
                }
                self.marks.remove(&call.id);
            }
            if let Some(input) = Input::signal(component.received().within(message)) {
                said = said.or(self.decide(core, call, progress, input).said);
            }
        });
        said
    }

    pub(super) fn decide(
        &mut self,
        core: &mut Core,
        call: &Call,
        progress: Option<Progress>,
        input: Input<CallAtT>,
    ) -> Reply {
        let met_busy = progress.is_some_and(Progress::is_busy);
        let mut stage = CallStage { port: self, core, call, met_busy, reply: Reply::default() };
        Instance::decide(input, &mut stage);
        stage.reply
    }
}

struct CallStage<'c> {
    port: &'c mut TPort,
    core: &'c mut Core,
    call: &'c Call,
    met_busy: bool,
    reply: Reply,
}

impl Context<CallAtT> for CallStage<'_> {
    type Time = Instant;

    fn clock(&mut self) -> &mut Clock {
        &mut self.core.clock
    }

    fn invoke(&mut self, operation: &'static Definition) -> Option<InvokeId> {
        let id = self.port.invoker.next();
        if operation == CcbsTCall::DEFINITION {
            self.port.marks.insert(self.call.id, id);
        }
        Some(id)
    }

    fn send(&mut self, message: Vec<u8>, _: Role) {
        self.reply.additions = Additions::from_built(&message);
    }

    fn tell(&mut self, word: Word) {
        self.reply.said = Some(word);
    }
}

impl CallAtTHandler for CallStage<'_> {
    fn public(&self) -> bool {
        self.port.config.side == TSide::Public
    }

    fn subscribed(&self) -> bool {
        self.port.config.subscribed
    }

    fn met_busy(&self) -> bool {
        self.met_busy
    }

    fn clear_call(&mut self) {
        self.core.notify(Notice::CallRejected { call: self.call.id });
    }

    fn reject_request(&mut self) {
        if let Some(request) = self.call.request {
            self.port.run(self.core, request, Cause::Occurrence(Occurrence::Reject));
        }
    }
}
