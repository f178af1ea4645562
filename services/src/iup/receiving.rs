//! A message from the other side, on its way to the machines of its circuit.

use ringback_protocols::iup::messages::{Message, Reason, Treatment};
use ringback_protocols::iup::release_reasons::implied_reason;
use ringback_protocols::iup::signals::{Ending, Endings, Faults, Heard, Signal};

use super::circuit::{Circuit, Input};
use super::messages::append;

fn stated_reason(message: &Message) -> Option<Reason> {
    match Endings::recognise(message)? {
        Ending::Implied => Some(implied_reason(message.kind())),
        _ => Endings::reason(message),
    }
}

impl Circuit<'_> {
    /// Handles the input as a message from the other side.
    pub(super) fn receive(&mut self) {
        if !self.takes_as_segment() {
            self.hear();
        }
    }

    /// The same, for one that is whole.
    pub(super) fn hear(&mut self) {
        let word = match self.input {
            Input::Iup(message) => {
                self.note(message);
                self.reason = stated_reason(&message).unwrap_or(self.reason);
                Heard::recognise(&message)
            }
            Input::Faulty(error) => {
                let word = Treatment::of(&error).as_ref().and_then(Faults::recognise);
                word.or(Some(Signal::Unreadable))
            }
            Input::None => None,
        };
        let is_discarded = match word {
            Some(word) => !self.try_signal(word) || matches!(self.input, Input::Faulty(_)),
            None => false,
        };
        self.turn.node.counters.discards += u64::from(is_discarded);
    }

    /// Keeps what the guards will ask about.
    fn note(&mut self, message: Message) {
        let call = &mut *self.call;
        match message {
            Message::Iam(address) | Message::Ifam(address) if call.bearer.is_idle() => {
                call.keep(address);
                append(&mut call.called, address.called_address.digits);
                call.is_final = matches!(message, Message::Ifam(_));
            }
            Message::Sam(address) | Message::Fam(address)
                if !call.is_outgoing && !call.is_final =>
            {
                append(&mut call.called, address.digits);
                call.is_final = matches!(message, Message::Fam(_));
                self.look_up();
            }
            Message::Snd(snd) if call.is_outgoing => {
                call.digits_wanted = Some(snd.digits_wanted.into())
            }
            Message::Sad(_) if call.is_outgoing => call.digits_wanted = Some(0),
            _ => {}
        }
    }
}
