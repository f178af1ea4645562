//! Calls that pass through, at an intermediate or a boundary node.

use ringback_protocols::iup::enveloped_isup::IntermediateNodeHandler;
use ringback_protocols::iup::messages::Message;
use ringback_protocols::iup::signals::Signal;
use ringback_runtime::driver::Instance;

use super::circuit::{Circuit, Input, Protocol};
use super::{Call, Destination};

impl IntermediateNodeHandler for Circuit<'_> {
    fn circuit_free(&self) -> bool {
        let Destination::Route(route) = self.call.destination else { return false };
        self.turn.node.has_free_circuit(route)
    }

    fn at_boundary(&self) -> bool {
        matches!(self.call.protocol, Protocol::Transit { at_boundary: true, .. })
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

    fn pass_on(&mut self) {
        if let Some(other) = self.other() {
            self.pass_input_to(other);
        }
    }

    fn pass_digits(&mut self) {
        self.tell_other(Signal::Digits);
    }

    fn other_alerts(&mut self) {
        self.tell_other(Signal::AsIfAcm);
    }

    fn other_answers(&mut self) {
        self.tell_other(Signal::AsIfAns);
    }

    fn other_released(&mut self) {
        self.tell_other(Signal::AsIfReleased);
    }

    fn release_other(&mut self) {
        self.tell_other(Signal::Release);
    }
}

impl Circuit<'_> {
    /// Sends the message at hand on the circuit of `call`.
    pub(super) fn pass_input_to(&mut self, call: Call) {
        match self.message() {
            Some(Message::Eim(eim)) => {
                self.turn.node.envelop(call, eim.message.octets().unwrap_or_default())
            }
            Some(message) => self.turn.node.send(call, message),
            None => {}
        }
    }

    fn other(&self) -> Option<Call> {
        if let Protocol::Transit { other, .. } = self.call.protocol { other } else { None }
    }

    fn tell_other(&mut self, word: Signal) {
        let Some(other) = self.other() else { return };
        let (call, reason) = (&*self.call, self.reason);
        self.turn.with_call(other, Input::None, |circuit| {
            if word == Signal::Digits {
                circuit.call.called = call.called;
                circuit.call.is_final = call.is_final;
            }
            circuit.reason = reason;
            circuit.signal(word);
        });
    }
}
