//! A request that has come over the link.

use ringback_protocols::dss1::q931::{CauseValue, Element};
use ringback_protocols::interworking::words::Word;
use ringback_protocols::qsig::qsig_components::{Operation, OperationError, OperationResult};
use ringback_protocols::qsig::ss_cc_operations_asn1_97::{CcExtension, CcRequestArg, CcRequestRes};
use ringback_protocols::qsig::terminating::{
    TerminatingPinx, TerminatingPinxAction as Action, TerminatingPinxEvent as Event,
    TerminatingPinxGuard as Guard, TerminatingPinxMessage as Message,
};
use ringback_protocols::qsig::transport::{PathProgress, SignallingConnectionEvent as Signal};
use ringback_runtime::Decode;
use ringback_runtime::machine::Trigger;

use super::connection::User;
use super::directory::Purpose;
use super::legs::{Leg, Path, Role, Turn};
use super::{ConnectionMethod, QsigPort, apdu, arguments};
use crate::dss1::components::InvokeId;
use crate::dss1::connections::Reference;
use crate::engine::{Clock, Effect, Instance, Procedure};
use crate::exchange::Core;
use crate::exchange::port::{Reply, Side};
use crate::{Additions, CallId, Capacity, PathOrder, RequestId, Service, encoded};

impl QsigPort {
    /// A request has come on a connection that has none.
    pub(super) fn requested(
        &mut self,
        core: &mut Core,
        (on, id): (Reference, InvokeId),
        service: Service,
        argument: CcRequestArg,
    ) {
        let retention = core.options.retention && argument.can_retain_service;
        let request =
            core.requests.open(self.id, service, arguments::read_request(argument), retention);
        let leg = Leg {
            connection: Some(on),
            asked: Some(id),
            wish: argument.retain_sig_connection,
            ..Leg::new(request, Role::Terminating(Instance::new(self.id.owner(request))))
        };
        self.attach(on, User::Request(request));
        let event = match service {
            Service::Ccbs => Event::CcbsRequest,
            Service::Ccnr => Event::CcnrRequest,
        };
        self.step_terminating(core, leg, Trigger::Event(event), None);
    }

    /// Does nothing unless the request has this role here.
    pub(super) fn run_terminating(
        &mut self,
        core: &mut Core,
        request: RequestId,
        trigger: Trigger<TerminatingPinx>,
    ) -> Reply {
        let leg = self.legs.get(request);
        leg.map(|leg| self.step_terminating(core, leg, trigger, None)).unwrap_or_default()
    }

    /// `arrival` is the call whose SETUP is being handled.
    pub(super) fn step_terminating(
        &mut self,
        core: &mut Core,
        leg: Leg,
        trigger: Trigger<TerminatingPinx>,
        arrival: Option<CallId>,
    ) -> Reply {
        let Role::Terminating(machine) = leg.role else { return Reply::default() };
        let mut procedure =
            Terminating { turn: Turn { port: self, core, leg }, arrival, reply: Reply::default() };
        let role = Role::Terminating(machine.run(trigger, &mut procedure));
        let Terminating { turn: Turn { leg, .. }, reply, .. } = procedure;
        self.legs.store(core, Leg { role, ..leg });
        reply
    }
}

struct Terminating<'p> {
    turn: Turn<'p>,
    arrival: Option<CallId>,
    reply: Reply,
}

impl Terminating<'_> {
    fn result(&mut self) -> Option<Additions> {
        let turn = &mut self.turn;
        turn.leg.reserves = turn.port.config.path_reservation && !turn.is_gateway();
        let request = &turn.core.requests[turn.leg.request];
        let result = CcRequestRes {
            no_path_reservation: !turn.leg.reserves,
            retain_service: request.retention,
            extension: None,
        };
        let result = match request.service {
            Service::Ccbs => OperationResult::CcbsRequest(result),
            Service::Ccnr => OperationResult::CcnrRequest(result),
        };
        Some(apdu::result(turn.leg.asked.take()?, result))
    }

    /// `None` if there is nothing to answer, or nobody to name.
    fn send(&mut self, message: Message) -> Option<()> {
        let turn = &mut self.turn;
        let Leg { request, connection, asked, call_invoke, .. } = turn.leg;
        match message {
            Message::ConnectResult => {
                let result = self.result()?;
                self.turn.port.signal(self.turn.core, connection, Signal::Answer, &result);
            }
            Message::ReleaseResult => {
                let result = self.result()?;
                self.turn.release_connection(&result);
            }
            Message::ReleaseShortTermRejection => {
                turn.release_connection(&apdu::error(asked?, OperationError::ShortTermRejection));
            }
            Message::ReleaseLongTermRejection => {
                turn.release_connection(&apdu::error(asked?, OperationError::LongTermRejection));
            }
            Message::FacilityCcExecPossible => {
                let possible = turn.invoke(Operation::CcExecPossible(arguments::UNNAMED));
                turn.port.signal(turn.core, connection, Signal::Transfer, &possible);
            }
            Message::SetupCcExecPossible => {
                let call = turn.call().clone();
                let possible = turn.invoke(Operation::CcExecPossible(arguments::named(&call)?));
                turn.leg.connection = turn.open(User::Request(request), &possible);
            }
            Message::ProgressResult => {
                let mut additions =
                    apdu::result(call_invoke?, OperationResult::CcPathReserve(CcExtension::None));
                let indicator = encoded(&PathProgress)?;
                additions.add_element(Element::ProgressIndicator(Decode::decode(&indicator).ok()?));
                turn.core.path_orders.push_back(PathOrder::Confirm { request, additions });
            }
            Message::DisconnectRemoteUserBusyAgain => {
                let error = apdu::error(call_invoke?, OperationError::RemoteUserBusyAgain);
                turn.release_path(CauseValue::UserBusy, error);
            }
            Message::ClearingFailedDueToInterworking => {
                self.reply.refusal = Some(CauseValue::FacilityRejected);
                self.reply.additions =
                    apdu::error(call_invoke?, OperationError::FailedDueToInterworking);
            }
        }
        Some(())
    }
}

impl Procedure for Terminating<'_> {
    type Machine = TerminatingPinx;

    fn clock(&mut self) -> &mut Clock {
        &mut self.turn.core.clock
    }

    fn holds(&self, guard: Guard) -> bool {
        let turn @ Turn { port, core, leg } = &self.turn;
        match guard {
            Guard::Ccnr => core.requests[leg.request].is_ccnr(),
            Guard::Retained => core.requests[leg.request].retention,
            Guard::Overloaded => core.is_overloaded(),
            Guard::Duplicate => {
                turn.is_addressable()
                    && port.legs.find(Purpose::Named(Side::A), turn.call()).is_some()
            }
            Guard::Connected => leg.connection.is_some(),
            Guard::Addressable => turn.is_addressable(),
            Guard::Reachable => turn.is_reachable(),
            Guard::Gateway => turn.is_gateway(),
            Guard::PrefersConnection => {
                leg.wish.unwrap_or(port.config.connection != ConnectionMethod::Release)
            }
            Guard::Reserves => leg.reserves,
        }
    }

    fn apply(&mut self, effect: Effect<TerminatingPinx>) {
        let (turn, none) = (&mut self.turn, Additions::default());
        let request = turn.leg.request;
        match effect {
            Effect::Send(message) => _ = self.send(message),
            Effect::Tell(Word::Call) => self.reply.said = Some(Word::Call),
            Effect::Tell(word) => turn.core.requests.tell(request, Side::A, word),
            Effect::Do(Action::HoldCall) => {
                (turn.leg.path, self.reply.path) = (self.arrival.map(Path::Held), Some(request));
            }
            Effect::Do(Action::OfferCall) => {
                (turn.leg.path, self.reply.said) = (None, Some(Word::Call));
                turn.core.path_orders.push_back(PathOrder::Offer { request });
            }
            Effect::Do(Action::ReportOverload) => turn.core.report_overload(Capacity::Requests),
            Effect::Do(Action::CancelRequest) => turn.cancel_request(),
            Effect::Do(Action::ReleaseConnection) => turn.release_connection(&none),
            Effect::Do(Action::ReleasePath) => {
                turn.release_path(CauseValue::NormalCallClearing, none)
            }
        }
    }
}
