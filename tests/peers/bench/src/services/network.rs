//! Two joined exchanges, each with its lines, and just enough of a host to make calls.

use std::time::{Duration, Instant};

use ringback_protocols::dss1::q931::TransferCapability;
use ringback_services::*;

const TEI: Tei = Tei(64);
const CIRCUIT: [u8; 2] = [1, 0];
const USER_BUSY: &[u8] = b"\x08\x01\x81\x5a\x08\x02\x80\x91";
const DISCONNECT: &[u8] = b"\x08\x01\x81\x45\x08\x02\x82\x91";

/// What joins the exchanges. At a T reference point, users B are in the private network.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Trunk {
    Ss7,
    Qsig,
    T,
}

/// One exchange with its lines, and the time spent in it.
pub struct Office {
    pub exchange: Exchange,
    trunk: PortId,
    lines: Vec<PortId>,
    pub inputs: u64,
    pub spent: Duration,
}

impl Office {
    fn new(kind: Trunk, title: &str, prefix: u8, lines: usize) -> Self {
        let mut options = Options::default();
        options.max_requests *= 2;
        let mut exchange = Exchange::new(options).unwrap();
        let lines: Vec<_> =
            (0..lines).map(|_| exchange.add_access(Access::default()).unwrap()).collect();
        let side = if prefix == 1 { TSide::Public } else { TSide::Private };
        let trunk = match kind {
            Trunk::Ss7 => exchange.add_ss7(Ss7::new(title.parse().unwrap())),
            Trunk::Qsig => exchange.add_qsig(Qsig::default()),
            Trunk::T => exchange.add_t_interface(TInterface::new(side)),
        };
        let trunk = trunk.unwrap();
        lines
            .iter()
            .enumerate()
            .for_each(|(at, line)| exchange.add_route(&number(prefix, at), *line).unwrap());
        exchange.add_route("", trunk).unwrap();
        Self { exchange, trunk, lines, inputs: 0, spent: Duration::ZERO }
    }

    fn input<T>(&mut self, give: impl FnOnce(&mut Exchange) -> Result<T, Error>) -> T {
        let start = Instant::now();
        let output = give(&mut self.exchange).unwrap();
        (self.inputs, self.spent) = (self.inputs + 1, self.spent + start.elapsed());
        output
    }
}

fn number(prefix: u8, line: usize) -> String {
    format!("{prefix}{line:07}")
}

fn proceeds(verdict: Verdict) -> Additions {
    match verdict {
        Verdict::Proceed(additions) => additions,
        other => panic!("a call did not proceed: {other:?}"),
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Layer {
    Q931,
    Isup,
    Sccp,
}

/// Users A are at the first office, users B at the second.
pub struct Network {
    pub offices: [Office; 2],
    trunk: Trunk,
    terminals: Vec<Terminal>,
    /// What the terminal of user A was told last.
    notices: Vec<TerminalNotice>,
    pub now: Instant,
    /// Every message, while this is `Some`.
    pub traffic: Option<Vec<(Layer, Vec<u8>)>>,
}

impl Network {
    pub fn new(trunk: Trunk, lines: usize) -> Self {
        let terminal = || {
            Terminal::new([BasicService::circuit(TransferCapability::Speech)], Timers::default())
        };
        Self {
            offices: [Office::new(trunk, "4410", 1, lines), Office::new(trunk, "4420", 2, lines)],
            trunk,
            terminals: (0..lines).map(|_| terminal()).collect(),
            notices: Vec::new(),
            now: Instant::now(),
            traffic: None,
        }
    }

    fn record(&mut self, layer: Layer, messages: &[&[u8]]) {
        self.traffic
            .iter_mut()
            .for_each(|traffic| traffic.extend(messages.iter().map(|it| (layer, it.to_vec()))));
    }

    /// Delivers messages until none is left.
    fn settle(&mut self) {
        let now = self.now;
        while let Some((side, message)) =
            (0..2).find_map(|side| Some((side, self.offices[side].exchange.poll_transmit()?)))
        {
            if message.to.port == self.offices[side].trunk {
                self.record(Layer::Sccp, &[&message.octets]);
                let trunk = self.offices[1 - side].trunk;
                self.offices[1 - side].input(|it| it.handle_message(now, trunk, &message.octets));
            } else {
                assert_eq!(side, 0, "user B's terminal is not asked about speech calls");
                self.record(Layer::Q931, &[&message.octets]);
                self.terminals[message.to.port.index()]
                    .handle_message(now, message.to.tei, &message.octets)
                    .unwrap();
                self.drain_terminal(message.to.port.index());
            }
        }
        self.offices.iter_mut().for_each(|office| while office.exchange.poll_notice().is_some() {});
    }

    fn drain_terminal(&mut self, a: usize) {
        let (now, from) = (self.now, self.offices[0].lines[a].terminal(TEI));
        self.notices.extend(std::iter::from_fn(|| self.terminals[a].poll_notice()));
        while let Some(message) = self.terminals[a].poll_transmit() {
            self.record(Layer::Q931, &[&message]);
            self.offices[0].input(|it| it.handle_message(now, from, &message));
        }
    }

    /// Settles what terminal `a` has begun, and finds what it must have been told.
    fn told<T>(&mut self, a: usize, wanted: impl Fn(&TerminalNotice) -> Option<T>) -> T {
        self.drain_terminal(a);
        self.settle();
        let found = self
            .notices
            .iter()
            .find_map(wanted)
            .unwrap_or_else(|| panic!("user A was told {:?}", self.notices));
        self.notices.clear();
        found
    }

    /// Takes a call from `a` as far as the line `b`, which sends `answer`. Gives the additions for
    /// the message to `a`. Only on SS7 can the call succeed.
    fn call(
        &mut self,
        [a, b]: [usize; 2],
        recall: &Additions,
        answer: &[u8],
        backward: &[u8],
    ) -> Additions {
        let (now, id, [caller, called]) = (self.now, CallId(0), [number(1, a), number(2, b)]);
        let setup = [
            b"\x08\x01\x01\x05\x04\x03\x80\x90\xa3\x6c\x09\xa1",
            caller.as_bytes(),
            b"\x70\x09\xa1",
            called.as_bytes(),
        ];
        let setup = recall.apply(&setup.concat()).unwrap();
        let [origin, destination] = &mut self.offices;
        let (line, trunk) = (origin.lines[a], origin.trunk);
        proceeds(origin.input(|it| it.call_arrived(now, id, line, &setup)));
        let additions = proceeds(origin.input(|it| it.call_routed(now, id, trunk)));

        let digits: Vec<_> =
            called.as_bytes().chunks(2).map(|it| it[1] << 4 | it[0] & 0x0f).collect();
        let iam = [
            &CIRCUIT,
            &b"\x01\x00\x20\x01\x0a\x00\x02\x08\x06\x03\x10"[..],
            &digits,
            b"\x1d\x03\x80\x90\xa3\x00",
        ];
        let (iam, backward) = match self.trunk {
            Trunk::Ss7 => (iam.concat(), [&CIRCUIT, backward].concat()),
            Trunk::Qsig | Trunk::T => (setup.clone(), DISCONNECT.to_vec()),
        };
        let iam = additions.apply(&iam).unwrap();
        let (line, trunk) = (destination.lines[b], destination.trunk);
        proceeds(destination.input(|it| it.call_arrived(now, id, trunk, &iam)));
        proceeds(destination.input(|it| it.call_routed(now, id, line)));
        let additions =
            destination.input(|it| it.call_progressed(now, id, Progress::Message(answer)));
        let backward = additions.apply(&backward).unwrap();
        let additions =
            origin.input(|it| it.call_progressed(now, id, Progress::Message(&backward)));
        self.record(Layer::Q931, &[&setup, answer]);
        self.record(Layer::Isup, &[&iam, &backward]);
        additions
    }

    pub fn set_busy(&mut self, b: usize, is_busy: bool) {
        let (now, id, line) = (self.now, CallId(1 + b as u64), self.offices[1].lines[b]);
        if is_busy {
            proceeds(self.offices[1].input(|it| {
                it.call_arrived(now, id, line, b"\x08\x01\x01\x05\x04\x03\x80\x90\xa3")
            }));
        } else {
            self.offices[1].input(|it| it.call_ended(now, id));
        }
    }

    /// `a` calls `b`, who is busy, and asks for CCBS.
    pub fn request(&mut self, [a, b]: [usize; 2]) -> CcbsReference {
        self.now += Duration::from_micros(10);
        let additions =
            self.call([a, b], &Additions::default(), USER_BUSY, b"\x0c\x02\x00\x02\x84\x91");
        let disconnect = additions.apply(DISCONNECT).unwrap();
        self.record(Layer::Q931, &[&disconnect]);
        self.terminals[a].handle_message(self.now, TEI, &disconnect).unwrap();
        let linkage = self.told(a, |it| {
            if let TerminalNotice::Offered { linkage, .. } = it { Some(*linkage) } else { None }
        });
        self.terminals[a].request(self.now, Service::Ccbs, linkage).unwrap();
        self.told(a, |it| {
            if let TerminalNotice::Activated { reference, .. } = it {
                Some(*reference)
            } else {
                None
            }
        })
    }

    pub fn deactivate(&mut self, a: usize, reference: CcbsReference) {
        self.terminals[a].deactivate(self.now, reference).unwrap();
        self.told(a, |it| matches!(it, TerminalNotice::Deactivated { .. }).then_some(()));
    }

    /// `b` becomes free, `a` is recalled, and the call is made, answered and cleared.
    pub fn complete(&mut self, [a, b]: [usize; 2], reference: CcbsReference) {
        self.set_busy(b, false);
        self.now = self.offices[1].exchange.poll_timeout().unwrap();
        let now = self.now;
        self.offices[1].input(|it| {
            it.handle_timeout(now);
            Ok(())
        });
        self.told(a, |it| matches!(it, TerminalNotice::Recalled { .. }).then_some(()));
        let recall = self.terminals[a].accept_recall(now, reference).unwrap();
        self.call([a, b], &recall.additions, b"\x08\x01\x81\x01", b"\x06\x16\x14\x00");
        self.told(a, |it| matches!(it, TerminalNotice::Erased { .. }).then_some(()));
        for office in self.offices.iter_mut().rev() {
            office.input(|it| it.call_progressed(now, CallId(0), Progress::Answered));
        }
        self.offices.iter_mut().for_each(|office| office.input(|it| it.call_ended(now, CallId(0))));
        self.settle();
    }
}
