//! Dialogues: their identifiers, and which request each message is for.

use std::time::Instant;

use arrayvec::ArrayVec;
use ringback_protocols::interworking::words::Occurrence;
use ringback_protocols::ss7::ss7_signals::Dialogue as Signals;
use ringback_protocols::ss7::tcap_messages::{
    Abort, DestTransactionId, OrigTransactionId, Transaction,
};
use ringback_protocols::ss7::transport::{
    StrayTransaction, StrayTransactionEvent, StrayTransactionHandler,
};
use ringback_runtime::driver::{Context, Instance};
use ringback_runtime::machine::Input;
use ringback_runtime::signal::{InvokeId, Received, Role, SendError};
use ringback_runtime::{Decode, Octets};
use serde::{Deserialize, Serialize};

use super::association::Answer;
use super::sccp::{self, Delivery, Peer};
use super::{Ss7, Ss7Port};
use crate::exchange::Core;
use crate::exchange::legs::Cause;
use crate::{Clock, Error, PortId, RequestId, components, joined};

/// Our transaction identifier. It has 24 bits, so that it can be the local reference of segments.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(super) struct DialogueId([u8; 4]);

const DIALOGUE_IDS: u32 = 1 << 24;

/// The first octet of each type of TC message.
const MESSAGE_TAGS: [u8; 5] = [0x61, 0x62, 0x64, 0x65, 0x67];

#[derive(Default, Serialize, Deserialize)]
pub(super) struct Dialogue {
    pub(super) id: DialogueId,
    peer: Peer,
    /// The peer's identifier, from its first message until the dialogue is over.
    remote: Option<ArrayVec<u8, 4>>,
    invoked: i8,
    answer: Option<Box<Answer>>,
}

impl Dialogue {
    pub(super) fn own_id(&self) -> OrigTransactionId<'_> {
        OrigTransactionId(Octets::new(&self.id.0))
    }

    pub(super) fn peer_id(&self) -> Option<DestTransactionId<'_>> {
        self.remote.as_ref().map(|remote| DestTransactionId(Octets::new(remote)))
    }

    pub(super) fn next_invoke_id(&mut self) -> InvokeId {
        self.invoked = self.invoked.checked_add(1).unwrap_or(1);
        InvokeId(self.invoked.into())
    }
}

fn identifier(own: OrigTransactionId) -> Option<ArrayVec<u8, 4>> {
    ArrayVec::try_from(&joined(own.0)[..]).ok()
}

/// Sends in one dialogue.
pub(super) struct Sender<'s> {
    pub(super) port: PortId,
    pub(super) config: &'s Ss7,
    pub(super) core: &'s mut Core,
    pub(super) dialogue: &'s mut Dialogue,
}

impl Sender<'_> {
    pub(super) fn send(&mut self, message: &[u8]) {
        if let Ok(Transaction::End(_) | Transaction::Abort(_)) = Transaction::decode(message) {
            self.dialogue.remote = None;
        }
        let answering = self.dialogue.answer.take().and_then(|answer| answer.added_to(message));
        let message = answering.as_deref().unwrap_or(message);
        let [_, reference @ ..] = self.dialogue.id.0;
        match sccp::messages(self.config, &self.dialogue.peer, reference, message) {
            Ok(messages) => {
                for message in messages {
                    self.core.transmit(self.port.into(), message);
                }
            }
            Err(error) => {
                self.core.clock.report_send_error(SendError::new("SCCP", "unitdata", error.into()))
            }
        }
    }
}

impl Context<StrayTransaction> for Sender<'_> {
    type Time = Instant;

    fn clock(&mut self) -> &mut Clock {
        &mut self.core.clock
    }

    fn send(&mut self, message: Vec<u8>, _: Role) {
        Sender::send(self, &message);
    }
}

impl StrayTransactionHandler for Sender<'_> {
    fn peer_id(&self) -> Option<DestTransactionId<'_>> {
        self.dialogue.peer_id()
    }
}

impl Ss7Port {
    pub(super) fn new_dialogue(&mut self, peer: Peer) -> Dialogue {
        loop {
            let number = self.next_dialogue % DIALOGUE_IDS;
            self.next_dialogue = number + 1;
            let id = DialogueId(number.to_be_bytes());
            if !self.requests.contains_key(&id) {
                return Dialogue { id, peer, ..Dialogue::default() };
            }
        }
    }

    pub(super) fn deliver(&mut self, core: &mut Core, delivery: Delivery) -> Result<(), Error> {
        let returned = match delivery {
            Delivery::Data { from, data } => {
                return match Transaction::decode(&data) {
                    Ok(message) => self.receive_transaction(core, from, &message),
                    Err(error) => {
                        self.abort_unreadable(core, from, &data);
                        Err(error.into())
                    }
                };
            }
            Delivery::ReturnedSegment([high, middle, low]) => {
                self.request_of(Octets::new(&[0, high, middle, low]))
            }
            Delivery::Returned(data) => match Transaction::decode(&data)? {
                Transaction::Begin(begin) => self.request_of(begin.otid.0),
                Transaction::Continue(message) => self.request_of(message.otid.0),
                _ => None,
            },
        };
        if let Some(request) = returned {
            self.close(core, request, Cause::Occurrence(Occurrence::TcNotice));
        } else {
            let notice = Input::event(StrayTransactionEvent::UnknownTcNotice);
            self.stray(core, &mut Dialogue::default(), notice);
        }
        Ok(())
    }

    fn receive_transaction(
        &mut self,
        core: &mut Core,
        peer: Peer,
        message: &Transaction,
    ) -> Result<(), Error> {
        let (addressed, remote) = match message {
            Transaction::Begin(begin) => {
                let (remote, answer) =
                    (identifier(begin.otid), begin.dialogue_portion.and_then(Answer::to));
                let mut dialogue = Dialogue { remote, answer, ..self.new_dialogue(peer) };
                if dialogue.answer.as_ref().is_some_and(|answer| !answer.accepts) {
                    self.stray(
                        core,
                        &mut dialogue,
                        Input::event(StrayTransactionEvent::ForeignContext),
                    );
                } else {
                    self.requested(
                        core,
                        dialogue,
                        components::find_map::<Signals, _>(message, Some),
                    );
                }
                return Ok(());
            }
            Transaction::Continue(message) => (message.dtid, identifier(message.otid)),
            Transaction::End(end) => (end.dtid, None),
            Transaction::Abort(abort) => (abort.dtid, None),
            Transaction::Unidirectional(_) => return Err(Error::UnexpectedMessage),
        };
        let is_last = remote.is_none();
        let found = self.request_of(addressed.0).and_then(|request| {
            let dialogue = &mut self.legs.get_mut(&request)?.dialogue;
            // A repeated TC-BEGIN opens a second dialogue at the peer, which is not this request's.
            let is_same = is_last || dialogue.remote.is_none() || dialogue.remote == remote;
            is_same.then_some((request, dialogue))
        });
        let Some((request, dialogue)) = found else {
            if let Some(input) = Input::signal(Received::content(message)) {
                self.stray(core, &mut Dialogue { peer, remote, ..Dialogue::default() }, input);
            }
            return Ok(());
        };
        if dialogue.remote.is_none() {
            dialogue.peer = peer;
        }
        dialogue.remote = remote;
        components::for_each::<Signals>(message, |component| self.take(core, request, component));
        if is_last {
            self.run(core, request, Cause::Signal(Received::carrier(message)));
        }
        Ok(())
    }

    /// Aborts the transaction of a faulty message at each end that the message still names.
    fn abort_unreadable(&mut self, core: &mut Core, peer: Peer, message: &[u8]) -> Option<()> {
        // The length may be what is wrong, so it is stepped over and not believed.
        let [tag, length, rest @ ..] = message else { return None };
        let contents = rest.get(usize::from(length.saturating_sub(0x80))..)?;
        let (otid, rest) = OrigTransactionId::decode_prefix(contents).ok()?;
        let remote = identifier(otid);
        let event = match MESSAGE_TAGS.contains(tag) {
            true => StrayTransactionEvent::BadPortion,
            false => StrayTransactionEvent::UnknownType,
        };
        let mut dialogue = Dialogue { peer, remote: remote.clone(), ..Dialogue::default() };
        self.stray(core, &mut dialogue, Input::event(event));

        let (dtid, _) = DestTransactionId::decode_prefix(rest).ok()?;
        let request = self.request_of(dtid.0)?;
        let known = &self.legs.get(&request)?.dialogue.remote;
        if known.is_none() || *known == remote {
            let abort = Transaction::Abort(Abort { dtid, reason: None });
            self.close(core, request, Cause::Signal(Received::carrier(&abort)));
        }
        Some(())
    }

    fn request_of(&self, id: Octets) -> Option<RequestId> {
        self.requests.get(&DialogueId(joined(id)[..].try_into().ok()?)).copied()
    }

    /// Tells a request that its dialogue has gone.
    pub(super) fn close(&mut self, core: &mut Core, request: RequestId, cause: Cause<Signals>) {
        self.legs.entry(request).and_modify(|leg| leg.dialogue.remote = None);
        self.run(core, request, cause);
    }

    /// The dialogue has no request, or no longer one.
    pub(super) fn abandon(&self, core: &mut Core, dialogue: &mut Dialogue) {
        if dialogue.remote.is_some() {
            self.stray(core, dialogue, Input::event(StrayTransactionEvent::LeftOpen));
        }
    }

    fn stray(&self, core: &mut Core, dialogue: &mut Dialogue, input: Input<StrayTransaction>) {
        Instance::decide(
            input,
            &mut Sender { port: self.id, config: &self.config, core, dialogue },
        );
    }
}
