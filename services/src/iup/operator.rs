//! Calls between operators.

use ringback_protocols::iup::enveloped_dpnss::{
    OperatorCall, OperatorCallAction as Action, OperatorCallGuard as Guard,
    OperatorCallMessage as Sent,
};
use ringback_protocols::iup::messages::{Message, Reason, Service};

use super::bearer::CONFUSION;
use super::circuit::{Circuit, Protocol, Rules};
use super::{Notice, Offer};
use crate::engine::Effect;

impl Rules for OperatorCall {
    fn holds(on: &Circuit, Guard::KnownService: Guard) -> bool {
        named_service(on).is_some_and(|code| on.turn.host.has_operator_service(code))
    }

    fn apply(on: &mut Circuit, effect: Effect<Self>) {
        match effect {
            Effect::Tell(word) => on.tell(word),
            Effect::Send(Sent::SendService) => on.send(Message::SendService),
            Effect::Send(Sent::Service) => {
                if let Protocol::Operator { service, .. } = on.call.protocol {
                    on.send(Message::Service(Service { service_code: service }));
                }
            }
            Effect::Send(Sent::Confusion) => on.send(CONFUSION),
            Effect::Send(Sent::Ocm) => on.send_input(),
            Effect::Send(Sent::ClearServiceUnavailable) => on.clear(Reason::ServiceUnavailable),
            Effect::Do(Action::Offer) => {
                named_service(on).into_iter().for_each(|code| on.offer(Offer::Operator(code)))
            }
            Effect::Do(Action::ReportCondition) => {
                if let Some(Message::Ocm(condition)) = on.message() {
                    on.report(Notice::Operator { call: on.call.id, condition });
                }
            }
        }
    }
}

fn named_service(on: &Circuit) -> Option<u8> {
    Some(on.message()?.as_service()?.service_code)
}
