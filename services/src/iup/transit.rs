//! Calls that pass through, at an intermediate or a boundary node.

use ringback_protocols::iup::enveloped_isup::{
    IntermediateNode, IntermediateNodeAction as Action, IntermediateNodeGuard as Guard,
    IntermediateNodeMessage as Sent,
};
use ringback_protocols::iup::messages::{Message, Reason};
use ringback_protocols::iup::signals::Signal;

use super::circuit::{Circuit, Input, Protocol, Rules};
use super::{Call, Destination};
use crate::engine::{Effect, Instance};

impl Rules for IntermediateNode {
    fn holds(on: &Circuit, guard: Guard) -> bool {
        match guard {
            Guard::CircuitFree => matches!(
                on.call.destination,
                Destination::Route(route) if on.turn.node.has_free_circuit(route)
            ),
            Guard::AtBoundary => {
                matches!(on.call.protocol, Protocol::Transit { at_boundary: true, .. })
            }
        }
    }

    fn apply(on: &mut Circuit, effect: Effect<Self>) {
        match effect {
            Effect::Tell(word) => on.tell(word),
            Effect::Send(Sent::ClearCongestion) => on.clear(Reason::Congestion),
            Effect::Do(Action::SeizeOther) => on.seize_other(),
            Effect::Do(Action::PassOn) => {
                on.other().into_iter().for_each(|it| on.pass_input_to(it))
            }
            Effect::Do(Action::PassDigits) => on.tell_other(Signal::Digits),
            Effect::Do(Action::OtherAlerts) => on.tell_other(Signal::AsIfAcm),
            Effect::Do(Action::OtherAnswers) => on.tell_other(Signal::AsIfAns),
            Effect::Do(Action::OtherReleased) => on.tell_other(Signal::AsIfReleased),
            Effect::Do(Action::ReleaseOther) => on.tell_other(Signal::Release),
        }
    }
}

impl Circuit<'_> {
    /// Sends the message at hand on the circuit of `call`.
    pub(super) fn pass_input_to(&mut self, call: Call) {
        match self.message() {
            Some(Message::Eim(it)) => {
                self.turn.node.envelop(call, it.message.octets().unwrap_or_default())
            }
            Some(message) => self.turn.node.send(call, message),
            None => {}
        }
    }

    fn other(&self) -> Option<Call> {
        if let Protocol::Transit { other, .. } = self.call.protocol { other } else { None }
    }

    fn seize_other(&mut self) {
        let Protocol::Transit { other, at_boundary, .. } = &mut self.call.protocol else { return };
        let Ok(mut onward) = self.turn.seize(&self.call.called) else { return };
        *other = Some(onward.id);
        let machine = Instance::new(onward.id.owner());
        onward.protocol =
            Protocol::Transit { machine, other: Some(self.call.id), at_boundary: *at_boundary };
        onward.indicators = self.call.indicators;
        onward.calling_line = self.call.calling_line;
        onward.is_final = self.call.is_final;
        self.turn.run_call(onward, Input::None, |circuit| circuit.signal(Signal::Setup));
    }

    fn tell_other(&mut self, word: Signal) {
        let Some(other) = self.other() else { return };
        let (call, reason) = (&*self.call, self.reason);
        self.turn.with_call(other, Input::None, |circuit| {
            if word == Signal::Digits {
                (circuit.call.called, circuit.call.is_final) = (call.called, call.is_final);
            }
            circuit.reason = reason;
            circuit.signal(word);
        });
    }
}
