//! Dialogues: their identifiers, and the messages and components in them.

use arrayvec::ArrayVec;
use ringback_protocols::ss7::procedures::{
    DestinationExchangeEvent as AtDestination, OriginatingExchangeEvent as AtOrigin,
};
use ringback_protocols::ss7::tcap_call_completion::{
    self as tcap, Component, ComponentPortion, Message, Operation, Reject, RejectInvokeId,
};
use ringback_protocols::ss7::tcap_messages::{
    self as transaction, Abort, AbortReason, DestTransactionId, InvokeIdType, OrigTransactionId,
    PAbortCause, Transaction,
};
use ringback_protocols::ss7::transport::{
    StrayTransaction, StrayTransactionEvent as Stray, StrayTransactionMessage,
};
use ringback_runtime::machine::{Nothing, Trigger};
use ringback_runtime::rose::{self, Problem};
use ringback_runtime::{Decode, ListOf, Octets};

use super::sccp::{self, Delivery, Peer};
use super::{Either, Role, Ss7, Ss7Port};
use crate::engine::{Clock, Effect, Procedure};
use crate::exchange::Core;
use crate::{Error, PortId, RequestId, encoded, joined};

/// Our transaction identifier. It has 24 bits, so that it can be the local reference of segments.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct DialogueId(u32);

const DIALOGUE_IDS: u32 = 1 << 24;

impl DialogueId {
    fn read(octets: Octets) -> Option<Self> {
        joined(octets)[..].try_into().ok().map(u32::from_be_bytes).map(Self)
    }
}

#[derive(Default)]
pub(super) struct Dialogue {
    pub(super) id: DialogueId,
    peer: Peer,
    /// The peer's identifier, from its first message until the dialogue is over.
    remote: Option<ArrayVec<u8, 4>>,
    /// The request's invoke, until it is answered.
    pub(super) pending: Option<InvokeIdType>,
    invoked: i8,
    /// For the component that is being handled, if it is faulty.
    pub(super) reject: Option<Reject>,
}

/// Sends in the dialogues of one port.
pub(super) struct Sender<'s> {
    pub(super) port: PortId,
    pub(super) config: &'s Ss7,
    pub(super) core: &'s mut Core,
    pub(super) dialogue: &'s mut Dialogue,
}

impl Sender<'_> {
    pub(super) fn invoke<'a>(&mut self, operation: Operation<'a>) -> Component<'a> {
        self.dialogue.invoked = self.dialogue.invoked.checked_add(1).unwrap_or(1);
        Component::Invoke(tcap::Invoke {
            invoke_id: InvokeIdType(self.dialogue.invoked),
            linked_id: None,
            operation,
        })
    }

    pub(super) fn begin(&mut self, operation: Operation) {
        let (own, components) = (self.dialogue.id.0.to_be_bytes(), [self.invoke(operation)]);
        self.dialogue.pending = Some(InvokeIdType(self.dialogue.invoked));
        let (otid, components) = (OrigTransactionId((&own).into()), portion(&components));
        self.send(&Message::Begin(tcap::Begin { otid, dialogue_portion: None, components }));
    }

    pub(super) fn proceed(&mut self, component: Component) {
        let (own, components) = (self.dialogue.id.0.to_be_bytes(), [component]);
        let Some(remote) = self.dialogue.remote.clone() else { return };
        self.send(&Message::Continue(tcap::Continue {
            otid: OrigTransactionId((&own).into()),
            dtid: DestTransactionId(remote[..].into()),
            dialogue_portion: None,
            components: portion(&components),
        }));
    }

    pub(super) fn proceed_with(&mut self, operation: Operation) {
        let component = self.invoke(operation);
        self.proceed(component);
    }

    /// Does nothing in a dialogue that the peer has ended.
    pub(super) fn end(&mut self, component: Option<Component>) {
        let Some(remote) = self.dialogue.remote.take() else { return };
        let (dtid, components) =
            (DestTransactionId(remote[..].into()), portion(component.as_slice()));
        self.send(&Message::End(tcap::End { dtid, dialogue_portion: None, components }));
    }

    pub(super) fn end_with(&mut self, operation: Operation) {
        let component = self.invoke(operation);
        self.end(Some(component));
    }

    pub(super) fn reject(&mut self) {
        self.end(self.dialogue.reject.map(Component::Reject));
    }

    pub(super) fn abort(&mut self, cause: Option<PAbortCause>) {
        let Some(remote) = self.dialogue.remote.take() else { return };
        let (dtid, reason) =
            (DestTransactionId(remote[..].into()), cause.map(AbortReason::PAbortCause));
        self.send(&Message::Abort(Abort { dtid, reason }));
    }

    fn send(&mut self, message: &Message) {
        let Dialogue { id, peer, .. } = &*self.dialogue;
        let messages =
            encoded(message).and_then(|data| sccp::messages(self.config, peer, id.0, &data));
        for message in messages.into_iter().flatten() {
            self.core.transmit(self.port.into(), Some(message));
        }
    }
}

fn portion<'a>(components: &'a [Component<'a>]) -> Option<ComponentPortion<'a>> {
    (!components.is_empty()).then(|| ComponentPortion(ListOf::new(components)))
}

/// A component that failed its check.
pub(super) fn fault(id: Option<InvokeIdType>, problem: Problem) -> Reject {
    Reject {
        invoke_id: id.map_or(RejectInvokeId::Absent, RejectInvokeId::Present),
        problem: problem.into(),
    }
}

/// Each component, or how to reject it. A faulty reject counts as a reject.
fn components<'a>(
    portion: Option<transaction::ComponentPortion<'a>>,
) -> impl Iterator<Item = Result<Component<'a>, Reject>> {
    let items = portion.into_iter().flat_map(|it| it.0);
    items.flat_map(|it| rose::receive(it.0.as_bytes())).map(|received| match received {
        Ok(Component::Invoke(it)) if it.linked_id.is_some() => {
            Err(fault(Some(it.invoke_id), Problem::UnrecognizedLinkedId))
        }
        Ok(component) => Ok(component),
        Err(it) if it.was_reject => Ok(Component::Reject(fault(None, it.problem))),
        Err(it) => {
            Err(fault(it.invoke_id.and_then(|id| id.try_into().ok()).map(InvokeIdType), it.problem))
        }
    })
}

/// The reject for a sound component that the receiver's role has no use for; `None` for a reject.
pub(super) fn unwanted(component: Component) -> Option<Reject> {
    let (id, problem) = match component {
        Component::Invoke(it) => (it.invoke_id, Problem::UnrecognizedOperation),
        Component::ReturnResult(it) | Component::ReturnResultNotLast(it) => {
            (it.invoke_id, Problem::UnrecognizedResultInvocation)
        }
        Component::ReturnError(it) => (it.invoke_id, Problem::UnrecognizedErrorInvocation),
        Component::Reject(_) => return None,
    };
    Some(fault(Some(id), problem))
}

impl Ss7Port {
    pub(super) fn new_dialogue(&mut self, peer: Peer) -> Dialogue {
        loop {
            let id = DialogueId(self.next_dialogue % DIALOGUE_IDS);
            self.next_dialogue = id.0 + 1;
            if !self.requests.contains_key(&id) {
                return Dialogue { id, peer, ..Dialogue::default() };
            }
        }
    }

    pub(super) fn deliver(&mut self, core: &mut Core, delivery: Delivery) -> Result<(), Error> {
        match delivery {
            Delivery::ReturnedSegment(reference) => {
                self.returned(core, Some(DialogueId(reference)))
            }
            Delivery::Returned(data) => match Transaction::decode(&data)? {
                Transaction::Begin(it) => self.returned(core, DialogueId::read(it.otid.0)),
                Transaction::Continue(it) => self.returned(core, DialogueId::read(it.otid.0)),
                _ => self.returned(core, None),
            },
            Delivery::Data { from, data } => match Transaction::decode(&data)? {
                Transaction::Begin(it) => self.begun(core, from, it),
                Transaction::Continue(it) => self.continued(core, from, it),
                Transaction::End(it) => self.ended(core, it),
                Transaction::Abort(it) => match self.request_of(DialogueId::read(it.dtid.0)) {
                    Some(request) => {
                        self.close(core, request, (AtOrigin::TcAbort, AtDestination::TcAbort))
                    }
                    None => self.stray(core, &mut Dialogue::default(), Stray::UnknownTcAbort),
                },
                Transaction::Unidirectional(_) => return Err(Error::UnexpectedMessage),
            },
        }
        Ok(())
    }

    fn returned(&mut self, core: &mut Core, id: Option<DialogueId>) {
        match self.request_of(id) {
            Some(request) => {
                self.close(core, request, (AtOrigin::TcNotice, AtDestination::TcNotice))
            }
            None => self.stray(core, &mut Dialogue::default(), Stray::UnknownTcNotice),
        }
    }

    fn begun(&mut self, core: &mut Core, from: Peer, begin: transaction::Begin) {
        let dialogue = Dialogue {
            remote: joined(begin.otid.0)[..].try_into().ok(),
            ..self.new_dialogue(from)
        };
        self.requested(core, dialogue, components(begin.components).next());
    }

    fn continued(&mut self, core: &mut Core, peer: Peer, message: transaction::Continue) {
        let remote = joined(message.otid.0)[..].try_into().ok();
        let request = self.request_of(DialogueId::read(message.dtid.0));
        // A repeated TC-BEGIN opens a second dialogue at the peer, which is none of this request's.
        let leg = request.and_then(|it| self.legs.get_mut(&it));
        match request
            .zip(leg.filter(|it| it.dialogue.remote.is_none() || it.dialogue.remote == remote))
        {
            None => self.stray(
                core,
                &mut Dialogue { peer, remote, ..Dialogue::default() },
                Stray::UnknownTcContinue,
            ),
            Some((request, leg)) => {
                if leg.dialogue.remote.is_none() {
                    (leg.dialogue.peer, leg.dialogue.remote) = (peer, remote);
                }
                components(message.components).for_each(|it| self.take(core, request, it));
            }
        }
    }

    fn ended(&mut self, core: &mut Core, end: transaction::End) {
        let Some(request) = self.request_of(DialogueId::read(end.dtid.0)) else {
            return self.stray(core, &mut Dialogue::default(), Stray::UnknownTcEnd);
        };
        self.legs.entry(request).and_modify(|it| it.dialogue.remote = None);
        components(end.components).for_each(|it| self.take(core, request, it));
        self.notify(core, request, (AtOrigin::TcEnd, AtDestination::TcEnd));
    }

    fn take(&mut self, core: &mut Core, request: RequestId, component: Result<Component, Reject>) {
        let taken = component.and_then(|component| {
            match (component, self.legs.get(&request).map(|it| it.role)) {
                (_, None) => Ok(()),
                (Component::Reject(_), _) => {
                    self.notify(core, request, (AtOrigin::Reject, AtDestination::Reject));
                    Ok(())
                }
                (_, Some(Role::Originating(_))) => {
                    self.take_as_originating(core, request, component)
                }
                (_, Some(Role::Destination(_))) => {
                    self.take_as_destination(core, request, component)
                }
            }
        });
        if let Err(reject) = taken {
            self.legs.entry(request).and_modify(|it| it.dialogue.reject = Some(reject));
            self.notify(core, request, (AtOrigin::FaultyComponent, AtDestination::FaultyComponent));
        }
    }

    fn request_of(&self, id: Option<DialogueId>) -> Option<RequestId> {
        self.requests.get(&id?).copied()
    }

    /// Tells a request that its dialogue has gone.
    pub(super) fn close(&mut self, core: &mut Core, request: RequestId, events: Either) {
        self.legs.entry(request).and_modify(|it| it.dialogue.remote = None);
        self.notify(core, request, events);
    }

    /// The dialogue has no request, or no longer one.
    pub(super) fn abandon(&self, core: &mut Core, dialogue: &mut Dialogue) {
        if dialogue.remote.is_some() {
            self.stray(core, dialogue, Stray::LeftOpen);
        }
    }

    fn stray(&self, core: &mut Core, dialogue: &mut Dialogue, event: Stray) {
        Straying(Sender { port: self.id, config: &self.config, core, dialogue })
            .decide(Trigger::Event(event));
    }
}

struct Straying<'p>(Sender<'p>);

impl Procedure for Straying<'_> {
    type Machine = StrayTransaction;

    fn clock(&mut self) -> &mut Clock {
        &mut self.0.core.clock
    }

    fn holds(&self, guard: Nothing) -> bool {
        match guard {}
    }

    fn apply(&mut self, Effect::Send(message): Effect<StrayTransaction>) {
        self.0.abort(match message {
            StrayTransactionMessage::TcPAbortUnrecognizedTransactionId => {
                Some(PAbortCause::UNRECOGNIZED_TRANSACTION_ID)
            }
            StrayTransactionMessage::TcUAbort => None,
        });
    }
}
