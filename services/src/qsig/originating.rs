//! A request that this exchange sends over the link.

use ringback_protocols::dss1::q931::CauseValue;
use ringback_protocols::interworking::words::Word;
use ringback_protocols::qsig::originating::{
    OriginatingPinx, OriginatingPinxAction as Action, OriginatingPinxEvent as Event,
    OriginatingPinxGuard as Guard, OriginatingPinxMessage as Message,
};
use ringback_protocols::qsig::qsig_components::{Operation, OperationError, OperationResult};
use ringback_protocols::qsig::ss_cc_operations_asn1_97::{
    CcExtension, CcRequestArg, CcRequestRes, CcbsRequest, CcnrRequest,
};
use ringback_protocols::qsig::transport::SignallingConnectionEvent as Signal;
use ringback_runtime::machine::Trigger;
use ringback_runtime::rose::Operation as _;

use super::apdu::{self, Answer};
use super::connection::User;
use super::legs::{Leg, Path, Role, Turn};
use super::{ConnectionMethod, QsigPort, arguments};
use crate::dss1::components::{InvokeId, Stray};
use crate::engine::{Clock, Effect, Instance, Procedure};
use crate::exchange::Core;
use crate::exchange::port::{Reply, Side};
use crate::{Additions, PathOrder, RequestId, Service};

impl QsigPort {
    pub(super) fn hear_as_originating(&mut self, core: &mut Core, request: RequestId, word: Word) {
        let new = || Leg::new(request, Role::Originating(Instance::new(self.id.owner(request))));
        let leg = self.legs.get(request).unwrap_or_else(new);
        self.step_originating(core, leg, Trigger::Word(word), None);
    }

    /// The answer to the request has come.
    pub(super) fn answered(
        &mut self,
        core: &mut Core,
        leg: Leg,
        id: InvokeId,
        answer: Answer,
    ) -> Result<(), Stray> {
        let asked = match core.requests[leg.request].service {
            Service::Ccbs => CcbsRequest::DEFINITION,
            Service::Ccnr => CcnrRequest::DEFINITION,
        };
        let (event, result) = match answer.check(id, asked)? {
            Answer::Result(Some(
                OperationResult::CcbsRequest(it) | OperationResult::CcnrRequest(it),
            )) => (Event::Result, Some(it)),
            Answer::Error(OperationError::LongTermRejection) => (Event::LongTermRejection, None),
            _ => (Event::Error, None),
        };
        self.step_originating(core, Leg { asked: None, ..leg }, Trigger::Event(event), result);
        Ok(())
    }

    /// Does nothing unless the request has this role here.
    pub(super) fn run_originating(
        &mut self,
        core: &mut Core,
        request: RequestId,
        trigger: Trigger<OriginatingPinx>,
    ) -> Reply {
        let leg = self.legs.get(request);
        leg.map(|leg| self.step_originating(core, leg, trigger, None)).unwrap_or_default()
    }

    fn step_originating(
        &mut self,
        core: &mut Core,
        leg: Leg,
        trigger: Trigger<OriginatingPinx>,
        result: Option<CcRequestRes>,
    ) -> Reply {
        let Role::Originating(machine) = leg.role else { return Reply::default() };
        let mut procedure =
            Originating { turn: Turn { port: self, core, leg }, result, reply: Reply::default() };
        let role = Role::Originating(machine.run(trigger, &mut procedure));
        let Originating { turn: Turn { leg, .. }, reply, .. } = procedure;
        self.legs.store(core, Leg { role, ..leg });
        reply
    }
}

struct Originating<'p> {
    turn: Turn<'p>,
    /// The one that is being handled.
    result: Option<CcRequestRes<'p>>,
    reply: Reply,
}

impl Originating<'_> {
    fn ask(&mut self, service: Service) -> Option<()> {
        let turn = &mut self.turn;
        turn.leg.wish = match turn.port.config.connection {
            _ if !turn.is_addressable() || turn.is_gateway() => Some(true),
            ConnectionMethod::Retain => Some(true),
            ConnectionMethod::Release => Some(false),
            ConnectionMethod::NoPreference => None,
        };
        let request = &turn.core.requests[turn.leg.request];
        let argument = CcRequestArg {
            can_retain_service: request.retention,
            retain_sig_connection: turn.leg.wish,
            ..arguments::request(&request.call)?
        };
        let operation = match service {
            Service::Ccbs => Operation::CcbsRequest(argument),
            Service::Ccnr => Operation::CcnrRequest(argument),
        };
        let invoke = apdu::invoke(*turn.leg.asked.insert(turn.port.invoker.next()), operation);
        turn.leg.connection = turn.open(User::Request(turn.leg.request), &invoke);
        Some(())
    }

    /// An invoke in a basic call, which may be answered there.
    fn call_invoke(&mut self, operation: Operation) -> Additions {
        apdu::invoke(*self.turn.leg.call_invoke.insert(self.turn.port.invoker.next()), operation)
    }

    fn send(&mut self, message: Message) {
        let (turn, none) = (&mut self.turn, CcExtension::None);
        let Leg { request, connection, .. } = turn.leg;
        match message {
            Message::SetupCcbsRequest => _ = self.ask(Service::Ccbs),
            Message::SetupCcnrRequest => _ = self.ask(Service::Ccnr),
            Message::CcSuspend => {
                let suspend = turn.invoke(Operation::CcSuspend(none));
                turn.port.signal(turn.core, connection, Signal::Answer, &suspend);
            }
            Message::CcResume => {
                let resume = turn.invoke(Operation::CcResume(none));
                turn.port.signal(turn.core, connection, Signal::Transfer, &resume);
            }
            Message::ReleaseCcSuspend => {
                let suspend = turn.invoke(Operation::CcSuspend(none));
                turn.release_connection(&suspend);
            }
            Message::DisconnectCcSuspend => {
                let suspend = turn.invoke(Operation::CcSuspend(none));
                turn.release_path(CauseValue::NormalCallClearing, suspend);
            }
            Message::SetupCcPathReserve => {
                turn.leg.path = Some(Path::Outgoing);
                let (port, call) = (turn.port.id, Box::new(turn.call().clone()));
                let additions = self.call_invoke(Operation::CcPathReserve(none));
                let order = PathOrder::Reserve { request, port, call, additions };
                self.turn.core.path_orders.push_back(order);
            }
            Message::SetupCcRingout | Message::FacilityCcRingout => {
                self.reply.path = turn.leg.path.take().map(|_| request);
                self.reply.additions = self.call_invoke(Operation::CcRingout(none));
            }
        }
    }
}

impl Procedure for Originating<'_> {
    type Machine = OriginatingPinx;

    fn clock(&mut self) -> &mut Clock {
        &mut self.turn.core.clock
    }

    fn holds(&self, guard: Guard) -> bool {
        let Turn { port, core, leg } = &self.turn;
        match guard {
            Guard::Ccnr => core.requests[leg.request].is_ccnr(),
            Guard::Retained => core.requests[leg.request].retention,
            Guard::CallReferenceFree => port.connections.has_free_reference(),
            Guard::Connected => leg.connection.is_some(),
            Guard::DemandsConnection => leg.wish == Some(true),
            Guard::Addressable => self.turn.is_addressable(),
            Guard::Reserves => leg.reserves,
        }
    }

    fn apply(&mut self, effect: Effect<OriginatingPinx>) {
        let (turn, none) = (&mut self.turn, Additions::default());
        match effect {
            Effect::Send(message) => self.send(message),
            Effect::Tell(word) => turn.core.requests.tell(turn.leg.request, Side::B, word),
            Effect::Do(Action::AgreeOptions) => {
                turn.core.requests[turn.leg.request].retention &=
                    self.result.is_some_and(|it| it.retain_service);
                turn.leg.reserves = turn.port.config.path_reservation
                    && self.result.is_some_and(|it| !it.no_path_reservation)
                    && turn.is_addressable()
                    && !turn.is_gateway();
            }
            Effect::Do(Action::ForgoPaths) => turn.leg.reserves = false,
            Effect::Do(Action::DismissConnection) => {
                let outcome =
                    turn.port.signal(turn.core, turn.leg.connection, Signal::Dismiss, &none);
                turn.leg.connection.take_if(|_| outcome.is_cleared);
            }
            Effect::Do(Action::CancelRequest) => turn.cancel_request(),
            Effect::Do(Action::ReleaseConnection) => turn.release_connection(&none),
            Effect::Do(Action::ReleasePath) => {
                turn.release_path(CauseValue::NormalCallClearing, none)
            }
        }
    }
}
