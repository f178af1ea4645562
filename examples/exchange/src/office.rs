//! Just enough of a switch to make calls: one line with its telephone, and one circuit.

use std::time::Instant;

use ringback_protocols::dss1::q931::TransferCapability;
use ringback_services::{
    Access, Additions, BasicService, CallId, Exchange, Filter, Options, PortId, Progress, Service,
    Ss7, Tei, Terminal, TerminalNotice, Timers, Verdict,
};

use crate::Result;

const TEI: Tei = Tei(64);
/// The call on the circuit, and the one that keeps the user busy.
const CALL: CallId = CallId(1);
const OTHER_CALL: CallId = CallId(2);

// The messages of a speech call from 1001 to 2001, in Q.931 and in ISUP.
const SETUP: &[u8] = b"\x08\x01\x01\x05\x04\x03\x80\x90\xa3\x6c\x05\xa11001\x70\x05\xa12001";
const ALERTING: &[u8] = b"\x08\x01\x81\x01";
const DISCONNECT: &[u8] = b"\x08\x01\x81\x45\x08\x02\x82\x91";
const RELEASE_COMPLETE: &[u8] = b"\x08\x01\x81\x5a\x08\x02\x80\x91";
const IAM: &[u8] =
    b"\x01\x00\x01\x00\x20\x01\x0a\x00\x02\x06\x04\x03\x10\x02\x10\x1d\x03\x80\x90\xa3\x00";
const ACM: &[u8] = b"\x01\x00\x06\x16\x14\x00";
const ANM: &[u8] = b"\x01\x00\x09\x00";
const REL: &[u8] = b"\x01\x00\x0c\x02\x00\x02\x84\x91";

pub struct Office {
    pub exchange: Exchange,
    pub is_busy: bool,
    /// What waits for the link.
    pub frames: String,
    /// What waits to be printed.
    pub news: Vec<String>,
    telephone: Terminal,
    line: PortId,
    trunk: PortId,
}

impl Office {
    pub fn new(title: &str, number: &str) -> Result<Self> {
        let mut exchange = Exchange::new(Options::default())?;
        let line = exchange.add_access(Access::default())?;
        let trunk = exchange.add_ss7(Ss7::new(title.parse()?))?;
        exchange.add_route(number, line)?;
        exchange.add_route("", trunk)?;
        let speech = BasicService::circuit(TransferCapability::Speech);
        let telephone = Terminal::new([speech], Timers::default());
        let (frames, news) = Default::default();
        Ok(Self { exchange, is_busy: false, frames, news, telephone, line, trunk })
    }

    /// Does what the user has typed.
    pub fn command(&mut self, now: Instant, command: &str) -> Result {
        match command {
            "call" => self.call(now, SETUP)?,
            "off-hook" => {
                proceed(self.exchange.call_arrived(now, OTHER_CALL, self.line, SETUP)?)?;
                self.is_busy = true;
                self.news.push("busy".into());
            }
            "hang-up" => {
                self.exchange.call_ended(now, OTHER_CALL)?;
                self.is_busy = false;
            }
            "list" => {
                let requests = self.exchange.requests(now, Filter::All);
                self.news.push(format!("requests: {}", requests.len()));
                self.news.extend(requests.iter().map(|request| format!("{request:?}")));
            }
            _ => return Err("the commands are call, off-hook, hang-up and list".into()),
        }
        Ok(())
    }

    /// Takes a line from the link.
    pub fn receive(&mut self, now: Instant, frame: &str) -> Result {
        let (user, octets) = frame.split_once(' ').ok_or("a frame has no user part")?;
        let octets = &hex::decode(octets)?;
        match (user, octets.get(2)) {
            ("sccp", _) => self.exchange.handle_message(now, self.trunk, octets)?,
            ("isup", Some(kind)) if *kind == IAM[2] => self.offer(now, octets)?,
            ("isup", Some(kind)) if *kind == ANM[2] => {
                self.finish(now)?;
                self.news.push("connected".into());
            }
            ("isup", Some(kind)) => {
                let added = self.exchange.call_progressed(now, CALL, Progress::Message(octets))?;
                let message = added.apply(if *kind == REL[2] { DISCONNECT } else { ALERTING })?;
                self.telephone.handle_message(now, TEI, &message)?;
            }
            _ => return Err("a frame is neither SCCP nor ISUP".into()),
        }
        Ok(())
    }

    pub fn poll_timeout(&self) -> Option<Instant> {
        self.exchange.poll_timeout().into_iter().chain(self.telephone.poll_timeout()).min()
    }

    pub fn handle_timeout(&mut self, now: Instant) {
        self.exchange.handle_timeout(now);
        self.telephone.handle_timeout(now);
    }

    /// Drains the exchange and the telephone into each other, the frames and the news.
    pub fn settle(&mut self, now: Instant) -> Result {
        loop {
            if let Some(message) = self.exchange.poll_transmit() {
                if message.to.port == self.trunk {
                    self.send("sccp", &message.octets);
                } else {
                    self.telephone.handle_message(now, message.to.tei, &message.octets)?;
                }
            } else if let Some(notice) = self.exchange.poll_notice() {
                self.news.push(format!("exchange: {notice:?}"));
            } else if let Some(message) = self.telephone.poll_transmit() {
                self.exchange.handle_message(now, self.line.terminal(TEI), &message)?;
            } else if let Some(notice) = self.telephone.poll_notice() {
                self.news.push(format!("telephone: {notice:?}"));
                self.react(now, &notice)?;
            } else {
                return Ok(());
            }
        }
    }

    /// This user takes up every offer of CCBS and every recall.
    fn react(&mut self, now: Instant, notice: &TerminalNotice) -> Result {
        match *notice {
            TerminalNotice::Offered { linkage, service: service @ Service::Ccbs } => {
                self.telephone.request(now, service, linkage)?;
            }
            TerminalNotice::Recalled { reference, .. } => {
                let recall = self.telephone.accept_recall(now, reference)?;
                self.call(now, &recall.additions.apply(SETUP)?)?;
            }
            _ => {}
        }
        Ok(())
    }

    fn call(&mut self, now: Instant, setup: &[u8]) -> Result {
        proceed(self.exchange.call_arrived(now, CALL, self.line, setup)?)?;
        let added = proceed(self.exchange.call_routed(now, CALL, self.trunk)?)?;
        self.send("isup", &added.apply(IAM)?);
        Ok(())
    }

    /// A busy user refuses the call, and a free one answers at once.
    fn offer(&mut self, now: Instant, iam: &[u8]) -> Result {
        proceed(self.exchange.call_arrived(now, CALL, self.trunk, iam)?)?;
        proceed(self.exchange.call_routed(now, CALL, self.line)?)?;
        let (reply, backward) =
            if self.is_busy { (RELEASE_COMPLETE, REL) } else { (ALERTING, ACM) };
        let added = self.exchange.call_progressed(now, CALL, Progress::Message(reply))?;
        self.send("isup", &added.apply(backward)?);
        if !self.is_busy {
            self.send("isup", ANM);
            self.finish(now)?;
        }
        Ok(())
    }

    /// Nobody talks here, so a call ends as soon as it is answered.
    fn finish(&mut self, now: Instant) -> Result {
        self.exchange.call_progressed(now, CALL, Progress::Answered)?;
        Ok(self.exchange.call_ended(now, CALL)?)
    }

    fn send(&mut self, user: &str, octets: &[u8]) {
        self.frames += &format!("{user} {}\n", hex::encode(octets));
    }
}

fn proceed(verdict: Verdict) -> Result<Additions> {
    match verdict {
        Verdict::Proceed(additions) => Ok(additions),
        refusal => Err(format!("the call does not proceed: {refusal:?}").into()),
    }
}
