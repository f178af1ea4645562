//! Whatever the services are given, they hold nothing once their users have cleared their calls and
//! their timers have run out.

use std::collections::BTreeSet;
use std::time::{Duration, Instant};

use ringback_protocols::dss1::q931::TransferCapability;
use ringback_protocols::iup::messages::Reason;
use ringback_services::iup::{
    self, Caller, Command, Destination, Host, LineState, Node, Route, RouteId, Setup,
};
use ringback_services::*;

/// A day and more, as some timers are that long.
const LONG_ENOUGH: Duration = Duration::from_secs(100 * 3600);

/// An input's second octet selects one of this many ports, by its remainder.
pub const PORTS: u8 = 6;
/// The calls that the host of the exchange may have.
const CALLS: [CallId; 2] = [CallId(0), CallId(1)];
/// The lines of the IUP node. They are those of the scenario `rbwf`.
const LINES: [&str; 4] = ["2079460001", "2079460002", "1614960001", "1614960002"];

/// What an input is. Its first octet selects one of these, by its remainder.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// A message for the exchange that belongs to no call.
    Message,
    /// The message that sets a call up.
    CallArrived,
    /// The call is to leave at a port.
    CallRouted,
    /// A message from the called side.
    CallProgressed,
    /// The caller clears.
    CallEnded,
    /// A message for the terminal.
    TerminalMessage,
    /// A message for the IUP node.
    IupMessage,
    /// Some seconds pass.
    Wait,
    /// The terminal's user does something.
    TerminalUser,
    /// A line of the IUP node does one of the [`LineDeed`]s.
    IupLine,
    /// User B's numbers now lead to a port.
    Reroute,
    /// The operator cancels a request at the exchange, and one at the IUP node.
    Cancel,
}

const KINDS: [Kind; 12] = {
    use Kind::*;
    [
        Message,
        CallArrived,
        CallRouted,
        CallProgressed,
        CallEnded,
        TerminalMessage,
        IupMessage,
        Wait,
        TerminalUser,
        IupLine,
        Reroute,
        Cancel,
    ]
};

/// What a line does. The input's message selects it by its first octet, and the other line by its
/// second.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LineDeed {
    /// It goes off hook, or on hook again.
    Hook,
    /// It asks to be rung back when the other line is free.
    RingBack,
    /// It does so for a line of another network.
    RingBackFar,
    /// It answers the ring back, or else the node's oldest call.
    Answer,
    /// It cancels its requests.
    Cancel,
    /// It calls the other line.
    Call,
    /// The node's oldest call is cleared.
    Release,
}

const LINE_DEEDS: [LineDeed; 7] = {
    use LineDeed::*;
    [Hook, RingBack, RingBackFar, Answer, Cancel, Call, Release]
};

fn pick<T: Copy>(choices: &[T], octet: u8) -> T {
    choices[usize::from(octet) % choices.len()]
}

/// The host of the IUP node.
pub(crate) struct Switch {
    /// One for each end of the scenarios' trunk.
    routes: [RouteId; 2],
    off_hook: BTreeSet<String>,
    /// Those that it has made or been offered, and that are not over.
    calls: BTreeSet<iup::Call>,
}

impl Host for Switch {
    fn destination(&self, digits: &str) -> Destination {
        match digits.strip_prefix('0').filter(|line| LINES.contains(line)) {
            Some(line) => Destination::Line(line.parse().unwrap()),
            None => Destination::Route(self.routes[0]),
        }
    }

    fn line_state(&self, line: Number) -> LineState {
        if self.off_hook.contains(line.digits()) { LineState::Busy } else { LineState::Free }
    }
}

/// One node of each kind, and the time.
pub(crate) struct Nodes {
    pub(crate) exchange: Exchange,
    ports: [PortId; PORTS as usize],
    pub(crate) terminal: Terminal,
    pub(crate) iup: Node,
    switch: Switch,
    pub(crate) now: Instant,
}

impl Nodes {
    pub(crate) fn new() -> Result<Self, Error> {
        let mut exchange = Exchange::new(Options::default())?;
        let ports = [
            exchange.add_access(Access::default())?,
            exchange.add_access(Access::default())?,
            exchange.add_ss7(Ss7::new("4420".parse()?))?,
            exchange.add_t_interface(TInterface::new(TSide::Public))?,
            exchange.add_t_interface(TInterface::new(TSide::Private))?,
            exchange.add_qsig(Qsig::default())?,
        ];
        for (prefix, port) in ["1", "2", "", "3", "4", "5"].into_iter().zip(ports) {
            exchange.add_route(prefix, port)?;
        }
        let speech = BasicService::circuit(TransferCapability::Speech);
        let terminal = Terminal::new([speech], Timers::default());
        let mut iup = Node::new(iup::Options::default())?;
        let routes = [
            iup.add_route(Route::new(1, 2, 1..9, 1001..1009))?,
            iup.add_route(Route::new(2, 1, 1001..1009, 1..9))?,
        ];
        iup.add_internal_route(4)?;
        let switch = Switch { routes, off_hook: BTreeSet::new(), calls: BTreeSet::new() };
        Ok(Self { exchange, ports, terminal, iup, switch, now: Instant::now() })
    }

    /// Gives the nodes every input of `script`, and says whether they accepted any.
    pub(crate) fn run(&mut self, mut script: &[u8]) -> bool {
        let mut is_any_accepted = false;
        while let Some(outcome) = self.step(&mut script) {
            is_any_accepted |= outcome.is_ok();
        }
        is_any_accepted
    }

    /// Takes the next input off `script`: a kind, a selector, a length and that many octets.
    pub(crate) fn step(&mut self, script: &mut &[u8]) -> Option<Result<(), Error>> {
        let [kind, selector, length, ref rest @ ..] = **script else { return None };
        let message;
        (message, *script) = rest.split_at(rest.len().min(length.into()));
        let outcome = self.give(pick(&KINDS, kind), selector, message);
        self.drain();
        Some(outcome)
    }

    fn give(&mut self, kind: Kind, selector: u8, message: &[u8]) -> Result<(), Error> {
        let Self { exchange, terminal, iup, switch, .. } = self;
        let (now, port, call) =
            (self.now, pick(&self.ports, selector), pick(&CALLS, selector / PORTS));
        match kind {
            Kind::Message if port.index() < 2 => {
                exchange.handle_message(now, port.terminal(Tei(64)), message)
            }
            Kind::Message => exchange.handle_message(now, port, message),
            Kind::CallArrived => exchange.call_arrived(now, call, port, message).map(drop),
            Kind::CallRouted => exchange.call_routed(now, call, port).map(drop),
            Kind::CallProgressed => {
                exchange.call_progressed(now, call, Progress::Message(message)).map(drop)
            }
            Kind::CallEnded => exchange.call_ended(now, call),
            Kind::TerminalMessage => terminal.handle_message(now, Tei::BROADCAST, message),
            Kind::IupMessage => {
                iup.at(now, switch).handle_message(pick(&switch.routes, selector), message)
            }
            Kind::Wait => {
                self.wake(now + Duration::from_secs(selector.into()));
                Ok(())
            }
            Kind::TerminalUser => {
                let reference = CcbsReference(selector / 4);
                match selector % 4 {
                    0 => terminal.request(now, Service::Ccbs, CallLinkageId(reference.0)),
                    1 => terminal.accept_recall(now, reference).map(drop),
                    2 => terminal.deactivate(now, reference),
                    _ => terminal.interrogate(now, Service::Ccbs, None),
                }
            }
            Kind::IupLine => {
                let [deed, other, ..] = *message else { return Err(Error::UnexpectedMessage) };
                self.use_line(pick(&LINES, selector), pick(&LINE_DEEDS, deed), pick(&LINES, other))
            }
            Kind::Reroute => exchange.add_route("20", port),
            Kind::Cancel => {
                if let Some(request) =
                    iup.requests(now, iup::Filter::All).get(usize::from(selector))
                {
                    _ = iup.at(now, switch).cancel_request(request.id);
                }
                let listed = exchange.requests(now, Filter::All);
                let request = listed.get(usize::from(selector)).ok_or(Error::WrongState)?.id;
                exchange.cancel(now, request)
            }
        }
    }

    fn use_line(&mut self, digits: &str, deed: LineDeed, other: &str) -> Result<(), Error> {
        let Self { iup, switch, now, .. } = self;
        let (line, called) = (digits.parse()?, format!("0{other}").parse()?);
        let caller = Caller { number: line, withheld: false };
        if deed == LineDeed::Hook && !switch.off_hook.remove(digits) {
            switch.off_hook.insert(digits.to_owned());
        }
        let oldest = switch.calls.first().copied().ok_or(Error::UnknownCall);
        let turn = iup.at(*now, switch);
        match deed {
            LineDeed::Hook => turn.line_changed(line),
            LineDeed::RingBack => turn.request_ring_back(caller, called)?,
            LineDeed::RingBackFar => turn.request_ring_back(caller, "01134960001".parse()?)?,
            LineDeed::Answer => match turn.answer_ring_back(line) {
                Ok(call) => _ = switch.calls.insert(call),
                Err(_) => iup.at(*now, switch).command(oldest?, Command::Answer)?,
            },
            LineDeed::Cancel => turn.cancel_ring_back(line, None)?,
            LineDeed::Call => {
                let call = turn.call(Setup::Basic { caller, called })?;
                switch.calls.insert(call);
            }
            LineDeed::Release => turn.command(oldest?, CLEARING)?,
        }
        Ok(())
    }

    fn wake(&mut self, now: Instant) {
        self.now = self.now.max(now);
        self.exchange.handle_timeout(now);
        self.terminal.handle_timeout(now);
        self.iup.at(now, &self.switch).handle_timeout();
    }

    /// Polls all output, and keeps track of the IUP calls that the host must clear.
    fn drain(&mut self) {
        while self.exchange.poll_transmit().is_some() || self.exchange.poll_notice().is_some() {}
        while self.exchange.poll_path().is_some() {}
        while self.terminal.poll_transmit().is_some() || self.terminal.poll_notice().is_some() {}
        while self.iup.poll_transmit().is_some() {}
        while let Some(notice) = self.iup.poll_notice() {
            match notice {
                iup::Notice::Offered { call, .. } => _ = self.switch.calls.insert(call),
                iup::Notice::Released { call, .. } => _ = self.switch.calls.remove(&call),
                _ => {}
            }
        }
    }

    /// Has the users clear every call, and lets at most this many `deadlines` pass.
    pub(crate) fn wind_down(&mut self, deadlines: usize) {
        for call in CALLS {
            _ = self.exchange.call_ended(self.now, call);
        }
        let end = self.now + LONG_ENOUGH;
        for _ in 0..deadlines {
            for call in self.switch.calls.clone() {
                _ = self.iup.at(self.now, &self.switch).command(call, CLEARING);
            }
            self.drain();
            let timeouts = [
                self.exchange.poll_timeout(),
                self.terminal.poll_timeout(),
                self.iup.poll_timeout(),
            ];
            let Some(due) = timeouts.into_iter().flatten().min().filter(|due| *due < end) else {
                return;
            };
            self.wake(due);
            self.drain();
        }
    }

    /// Each node saves its state, and a new one takes it up.
    fn restart(&self) -> Result<(), SaveError> {
        let (mut new, now) = (Self::new().unwrap(), self.now);
        let mut files = [const { Vec::new() }; 3];
        self.exchange.save(now, &mut files[0])?;
        self.terminal.save(now, &mut files[1])?;
        self.iup.save(now, &mut files[2])?;
        new.exchange.restore(now, Duration::ZERO, &files[0][..])?;
        new.terminal.restore(now, Duration::ZERO, &files[1][..])?;
        new.iup.restore(now, Duration::ZERO, &files[2][..])?;
        assert_eq!(new.exchange.usage(), self.exchange.usage());
        assert_eq!(new.terminal.usage(), self.terminal.usage());
        assert_eq!(new.iup.usage(), self.iup.usage());
        Ok(())
    }

    fn assert_nothing_is_left(&self) {
        let Self { exchange, terminal, iup, switch, now, .. } = self;
        assert_eq!(exchange.usage(), Usage::default());
        assert_eq!(exchange.requests(*now, Filter::All), []);
        assert_eq!(CALLS.map(|call| exchange.call_info(call)), [None; 2]);
        assert_eq!(terminal.usage(), Usage::default());
        assert_eq!(iup.usage(), iup::Usage::default());
        assert_eq!(iup.requests(*now, iup::Filter::All), []);
        assert!(switch.calls.is_empty(), "{:?} got no `Released`", switch.calls);
        assert!(!LINES.iter().any(|line| iup.is_blocked(line.parse().unwrap())));
    }
}

const CLEARING: Command = Command::Release(Reason::SubscriberCallTermination);

/// Runs a script of inputs. Whatever state it leads to can be saved and restored, and at the end no
/// node holds a request, a reference, a dialogue, a reservation, a call or a timer.
pub fn services(script: &[u8]) -> bool {
    let mut nodes = Nodes::new().unwrap();
    let is_any_accepted = nodes.run(script);
    nodes.restart().unwrap();
    nodes.wind_down(usize::MAX);
    nodes.assert_nothing_is_left();
    is_any_accepted
}

/// Scripts in which the lines of the IUP node use Ring Back When Free among themselves.
pub fn scripts_of_lines() -> [Vec<u8>; 3] {
    use LineDeed::*;

    let deed = |line, deed: LineDeed, other| vec![Kind::IupLine as u8, line, 2, deed as u8, other];
    let wait = |seconds| vec![Kind::Wait as u8, seconds, 0];
    let asked = [deed(1, Hook, 0), deed(0, RingBack, 1), deed(2, RingBack, 1)].concat();
    let freed = [asked.clone(), deed(1, Hook, 0), wait(6)].concat();
    [
        [freed.clone(), deed(0, Answer, 0), deed(1, Answer, 0), deed(0, Release, 0)].concat(),
        [freed, deed(0, Hook, 0), wait(30), deed(3, Call, 2), wait(60)].concat(),
        [asked, deed(1, RingBack, 0), deed(3, RingBackFar, 0), deed(0, Cancel, 0)].concat(),
    ]
}
