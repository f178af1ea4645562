//! Ringback's services, under the least host that makes them user A's or user B's side.

use std::collections::VecDeque;
use std::time::Instant;

use ringback_protocols::dss1::q931::{
    CallReference, CauseValue, LongReference, Message, MessageType, ShortReference,
    TransferCapability,
};
use ringback_runtime::{Decode, Encode};
use ringback_services::{
    Access, Additions, BasicService, CallId, CallLinkageId, CcbsReference, ConnectionMethod,
    Exchange, Notice, Options, PortId, Progress, Qsig, TInterface, TSide, Tei, Terminal,
    TerminalNotice, Timers, Verdict,
};

use crate::{Deed, Link, Side};

/// The call between A and B, and one that only makes a user busy.
const CALL: CallId = CallId(1);
const OTHER_CALL: CallId = CallId(2);

const SPEECH: &[u8] = b"\x04\x03\x80\x90\xa3";
const NUMBERS: &[u8] = b"\x6c\x06\x21\x801001\x70\x05\xa12001";
const USER_BUSY: &[u8] = b"\x08\x02\x82\x91";
const NORMAL_CLEARING: &[u8] = b"\x08\x02\x80\x90";

struct Switch {
    services: Exchange,
    /// Towards libpri.
    wire: PortId,
    /// Of the local user.
    line: PortId,
    access: Access,
}

pub struct Host {
    link: Link,
    /// There is none where libpri is the network on a bus.
    switch: Option<Switch>,
    /// User A's, if that is ours.
    terminal: Option<Terminal>,
    offer: Option<CallLinkageId>,
    request: Option<CcbsReference>,
    /// That of the messages that we send in the call.
    call: Option<CallReference>,
    calls_made: u8,
    pub outgoing: VecDeque<(Tei, Vec<u8>)>,
    /// What our user and our exchange have noticed.
    pub events: Vec<String>,
}

impl Host {
    pub fn new(link: Link, side: Side) -> Self {
        let speech = [BasicService::circuit(TransferCapability::Speech)];
        Self {
            link,
            switch: (link != Link::Multipoint || side == Side::B).then(|| Switch::new(link, side)),
            terminal: (side == Side::A).then(|| Terminal::new(speech, Timers::default())),
            offer: None,
            request: None,
            call: None,
            calls_made: 0,
            outgoing: VecDeque::new(),
            events: Vec::new(),
        }
    }

    pub fn holds_nothing(&self) -> bool {
        self.switch.iter().all(|it| it.services.usage().is_empty())
            && self.terminal.iter().all(|it| it.usage().is_empty())
    }

    pub fn deadline(&self) -> Option<Instant> {
        let switch = self.switch.iter().filter_map(|it| it.services.poll_timeout());
        switch.chain(self.terminal.iter().filter_map(Terminal::poll_timeout)).min()
    }

    pub fn advance(&mut self, now: Instant) {
        self.switch.iter_mut().for_each(|it| it.services.handle_timeout(now));
        self.terminal.iter_mut().for_each(|it| it.handle_timeout(now));
        self.drain(now);
    }

    pub fn act(&mut self, now: Instant, deed: Deed) {
        match (deed, &mut self.terminal, &mut self.switch) {
            (Deed::Call, ..) => self.set_up(now, &Additions::default()),
            (Deed::Accept, Some(terminal), _) => {
                let recall =
                    terminal.accept_recall(now, self.request.expect("no request")).unwrap();
                self.set_up(now, &recall.additions);
            }
            (Deed::HangUp, _, switch) => {
                switch.iter_mut().for_each(|it| it.services.call_ended(now, CALL).unwrap());
                self.send(MessageType::Disconnect, NORMAL_CLEARING, &Additions::default());
            }
            (Deed::Request(service), Some(terminal), _) => {
                terminal.request(now, service, self.offer.expect("no offer")).unwrap();
            }
            (Deed::Cancel, Some(terminal), _) => {
                terminal.deactivate(now, self.request.expect("no request")).unwrap();
            }
            (Deed::Cancel, None, Some(it)) => it.services.withdraw(now, it.line).unwrap(),
            (Deed::Deny, None, Some(it)) => {
                it.access.queue_b = 0;
                it.services.update_access(it.line, it.access.clone()).unwrap();
            }
            (Deed::Busy, _, Some(it)) => {
                let off_hook = [b"\x08\x01\x7f\x05", SPEECH].concat();
                proceed(it.services.call_arrived(now, OTHER_CALL, it.line, &off_hook).unwrap());
            }
            (Deed::Free, _, Some(it)) => it.services.call_ended(now, OTHER_CALL).unwrap(),
            (Deed::Busy | Deed::Free, Some(terminal), None) => {
                terminal.set_busy(deed == Deed::Busy)
            }
            _ => unreachable!("{deed:?} is for the other user"),
        }
        self.drain(now);
    }

    pub fn receive(&mut self, now: Instant, tei: Tei, octets: &[u8]) {
        let message = Message::decode(octets).unwrap();
        let own = answering(message.call_reference);
        if message.message_type == MessageType::Setup && !Qsig::opens_connection(octets) {
            self.call = Some(own);
            self.offer_to_b(now, octets);
        } else if self.call == Some(own) {
            self.follow_call(now, &message, octets);
        } else if let Some(switch) = &mut self.switch {
            switch.services.handle_message(now, switch.wire.terminal(tei), octets).unwrap();
        } else if let Some(terminal) = &mut self.terminal {
            terminal.handle_message(now, tei, octets).unwrap();
        }
        self.drain(now);
    }

    fn channel(&self) -> &'static [u8] {
        if self.link == Link::Multipoint { b"\x18\x01\x89" } else { b"\x18\x03\xa9\x83\x81" }
    }

    /// `additions` are the terminal's.
    fn set_up(&mut self, now: Instant, additions: &Additions) {
        self.calls_made += 1;
        let (to_originator, value) = (false, self.calls_made);
        self.call = Some(match self.link {
            Link::Multipoint => ShortReference { to_originator, value }.into(),
            _ => LongReference { to_originator, value: value.into() }.into(),
        });
        let elements = [SPEECH, self.channel(), NUMBERS].concat();
        let onward = self.switch.as_mut().map(|it| {
            let setup = additions.apply(&[b"\x08\x01\x01\x05", &elements[..]].concat()).unwrap();
            proceed(it.services.call_arrived(now, CALL, it.line, &setup).unwrap());
            proceed(it.services.call_routed(now, CALL, it.wire).unwrap())
        });
        self.send(MessageType::Setup, &elements, onward.as_ref().unwrap_or(additions));
    }

    fn offer_to_b(&mut self, now: Instant, setup: &[u8]) {
        self.send(MessageType::CallProceeding, self.channel(), &Additions::default());
        let Switch { services, wire, line, .. } = self.switch.as_mut().expect("user B is ours");
        proceed(services.call_arrived(now, CALL, *wire, setup).unwrap());
        if let Verdict::Refuse { cause, additions } =
            services.call_routed(now, CALL, *line).unwrap()
        {
            assert_eq!(cause, CauseValue::UserBusy);
            self.send(MessageType::Disconnect, USER_BUSY, &additions);
        } else {
            let additions = services.call_progressed(now, CALL, Progress::Alerting).unwrap();
            self.events.push("B rings".to_owned());
            self.send(MessageType::Alerting, &[], &additions);
        }
    }

    fn follow_call(&mut self, now: Instant, message: &Message, octets: &[u8]) {
        match message.message_type {
            MessageType::Disconnect => self.send(MessageType::Release, &[], &Additions::default()),
            MessageType::Release => {
                self.send(MessageType::ReleaseComplete, &[], &Additions::default());
            }
            MessageType::Alerting => self.events.push("B rings".to_owned()),
            _ => {}
        }
        match (&mut self.terminal, &mut self.switch, message.message_type) {
            (Some(terminal), None, _) => terminal.handle_message(now, Tei(64), octets).unwrap(),
            (
                Some(terminal),
                Some(it),
                kind @ (MessageType::Alerting | MessageType::Disconnect),
            ) => {
                let additions = it.services.call_progressed(now, CALL, Progress::Message(octets));
                let passed_on = additions.unwrap().apply(&[0x08, 0x01, 0x81, kind.code()]).unwrap();
                terminal.handle_message(now, Tei(0), &passed_on).unwrap();
            }
            (None, Some(it), MessageType::Disconnect) => it.services.call_ended(now, CALL).unwrap(),
            _ => {}
        }
    }

    fn send(&mut self, message_type: MessageType, elements: &[u8], additions: &Additions) {
        let call_reference = self.call.expect("there is a call");
        let message =
            Message { call_reference, message_type, elements: Decode::decode(elements).unwrap() };
        let mut octets = vec![0; message.encoded_len()];
        message.encode(&mut octets).unwrap();
        self.outgoing.push_back((Tei::default(), additions.apply(&octets).unwrap()));
    }

    fn drain(&mut self, now: Instant) {
        while self.step(now).is_some() {}
    }

    /// Moves one message or notice along.
    fn step(&mut self, now: Instant) -> Option<()> {
        if let Some(Switch { services, wire, .. }) = &mut self.switch {
            assert_eq!(services.poll_path(), None, "libpri reserves no path");
            if let Some(notice) = services.poll_notice() {
                let is_accepted = matches!(notice, Notice::Accepted { .. });
                self.events.push(if is_accepted { "queued" } else { "ended" }.to_owned());
                return Some(());
            } else if let Some(it) = services.poll_transmit() {
                if it.to.port == *wire {
                    self.outgoing.push_back((it.to.tei, it.octets));
                } else {
                    self.terminal.as_mut()?.handle_message(now, it.to.tei, &it.octets).unwrap();
                }
                return Some(());
            }
        }
        let terminal = self.terminal.as_mut()?;
        if let Some(message) = terminal.poll_transmit() {
            match &mut self.switch {
                Some(it) => it.services.handle_message(now, it.line, &message).unwrap(),
                None => self.outgoing.push_back((Tei::default(), message)),
            }
            return Some(());
        }
        let event = match terminal.poll_notice()? {
            TerminalNotice::Offered { linkage, service } => {
                self.offer = Some(linkage);
                format!("offered({service:?})")
            }
            TerminalNotice::Activated { reference, .. } => {
                self.request = Some(reference);
                "activated".to_owned()
            }
            TerminalNotice::OfferWithdrawn { .. } => return Some(()),
            TerminalNotice::Denied { failure, .. } => format!("denied({failure})"),
            TerminalNotice::Erased { reason, .. } => format!("erased({reason:?})"),
            TerminalNotice::Recalled { .. } => "recalled".to_owned(),
            TerminalNotice::BFree { .. } => "B free".to_owned(),
            TerminalNotice::Deactivated { .. } => "deactivated".to_owned(),
            other => other.to_string(),
        };
        self.events.push(event);
        Some(())
    }
}

impl Switch {
    fn new(link: Link, side: Side) -> Self {
        let mut services = Exchange::new(Options::default()).unwrap();
        let (mut access, mut qsig) = (Access::default(), Qsig::default());
        if link == Link::QsigReleased {
            (qsig.connection, qsig.path_reservation) = (ConnectionMethod::Release, true);
        }
        let wire = match link {
            Link::Multipoint => services.add_access(access.clone()),
            Link::PointToPoint => services.add_t_interface(TInterface::new(TSide::Public)),
            Link::QsigRetained | Link::QsigReleased => services.add_qsig(qsig),
        };
        (access.bus, access.channels) = (false, 1);
        let (wire, line) = (wire.unwrap(), services.add_access(access.clone()).unwrap());
        services.add_route("2001", if side == Side::B { line } else { wire }).unwrap();
        Self { services, wire, line, access }
    }
}

fn proceed(verdict: Verdict) -> Additions {
    let Verdict::Proceed(additions) = verdict else { panic!("{verdict:?}") };
    additions
}

/// The call reference of an answer to a message with this one.
fn answering(mut reference: CallReference) -> CallReference {
    match &mut reference {
        CallReference::Short(it) => it.to_originator ^= true,
        CallReference::Long(it) => it.to_originator ^= true,
        _ => {}
    }
    reference
}
