//! A random scenario: requests that overlap, stray deeds and faults; then calm, and one more request.

use std::time::Duration;

use fastrand::Rng;

use super::networks::Network;

/// Times are in milliseconds.
type Time = u64;

const SECOND: Time = 1000;
const MINUTE: Time = 60 * SECOND;
/// Outlasts every timer, X-TRANSIT included.
const LULL: Time = 30 * 60 * MINUTE;

/// Places in [`Network::users`].
const B: usize = 0;
const C: usize = 1;
const A: usize = 2;
const D: usize = 3;
const R: usize = 4;

pub(super) struct Trial {
    pub(super) network: Network,
    /// The scenario file.
    pub(super) text: String,
    /// When the faults are over and every timer has run out.
    pub(super) calm: Duration,
}

struct Writer<'w> {
    network: &'w Network,
    random: Rng,
    script: Vec<(Time, String)>,
    expected: Vec<String>,
}

impl Trial {
    pub(super) fn new(seed: u64) -> Self {
        Self::with_lull(seed, LULL)
    }

    pub(super) fn with_lull(seed: u64, lull: Time) -> Self {
        let mut random = Rng::with_seed(seed);
        let network = Network::new(seed, &mut random);
        let mut writer = Writer { network: &network, random, script: vec![], expected: vec![] };
        let last_pair = if writer.random.bool() { [A, B] } else { [B, A] };
        writer.disturb();
        let end = writer.script.iter().map(|it| it.0).max().unwrap_or(0);
        let noise = writer.noise(seed, end + lull / 2);
        writer.come_to_rest(end + lull);
        writer.last_request(end + lull + MINUTE, last_pair);

        writer.script.sort_by_key(|it| it.0);
        let script = writer.script.iter().map(|(at, line)| format!("{at}ms {line}"));
        let text = format!(
            "saved-restarts = 0.05\n{}{noise}\nscript = {}\nexpect = {}\n",
            network.text,
            list(script),
            list(writer.expected.drain(..))
        );
        Self { network, text, calm: Duration::from_millis(end + lull) }
    }
}

fn list(lines: impl Iterator<Item = String>) -> String {
    format!("[\n{}]", lines.map(|it| format!("    \"{it}\",\n")).collect::<String>())
}

impl Writer<'_> {
    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.random.usize(..choices.len())].clone()
    }

    fn act(&mut self, at: Time, user: usize, deed: &str) {
        self.script.push((at, format!("{} {deed}", self.network.users[user].subject)));
    }

    /// Often within the time that a message takes, and now and then about as long as a timer.
    fn pause(&mut self) -> Time {
        match self.random.u8(..100) {
            0..25 => self.random.u64(..60),
            25..80 => self.random.u64(100..1500),
            80..93 => self.random.u64(..8 * SECOND),
            _ => {
                let timer = self.pick(&[4, 5, 10, 20, 30, 40, 120, 45 * 60, 180 * 60]) * SECOND;
                timer - 100 + self.random.u64(..200)
            }
        }
    }

    /// A caller, and another user to call. Most calls are for one user, whose queue then fills.
    fn pair(&mut self) -> [usize; 2] {
        loop {
            let pair = [self.random.usize(..=R), self.pick(&[B, B, B, B, C, A, A, D])];
            if pair[0] != pair[1] {
                return pair;
            }
        }
    }

    fn disturb(&mut self) {
        let span = self.pick(&[5, 20, 60]) * SECOND;
        for _ in 0..self.random.u8(1..7) {
            let start = self.random.u64(..span);
            self.request(start);
        }
        for _ in 0..self.pick(&[0, 5, 15, 40]) {
            let (at, [user, other]) = (self.random.u64(..span + 30 * SECOND), self.pair());
            let deed = if self.network.is_iup { self.iup_deed(other) } else { self.deed(other) };
            self.act(at, user, &deed);
        }
        for _ in 0..self.pick(&[0, 0, 1, 3]) {
            let at = self.random.u64(..span + 30 * SECOND);
            self.failure(at);
        }
        if !self.network.is_iup && self.random.u8(..20) == 0 {
            self.use_up_identifiers(span);
        }
    }

    /// All the deeds of one request, whether or not it gets that far.
    fn request(&mut self, mut at: Time) {
        let [a, b] = self.pair();
        let number = &self.network.users[b].number;
        let (call, ring_back) = (&*format!("call {number}"), &*format!("ring-back {number}"));
        let (opening, acceptance): (&[_], _) = if self.network.is_iup {
            (&[(b, "off-hook"), (a, call), (a, ring_back), (a, "hang-up")], "answer")
        } else if self.random.bool() {
            (&[(b, "off-hook"), (a, call), (a, "request ccbs")], "accept")
        } else {
            (&[(a, call), (a, "request ccnr"), (a, "hang-up"), (b, "off-hook")], "accept")
        };
        for &(user, deed) in opening {
            self.act(at, user, deed);
            at += 60 + self.pause();
        }
        at += self.pick(&[0, 0, 10 * SECOND]);
        self.act(at, b, "hang-up");
        at += 5 * SECOND;
        if !self.network.is_iup && self.random.u8(..4) == 0 {
            at = self.spoil_recall(at, [a, b]);
        }
        for _ in 0..self.random.u8(1..4) {
            for (user, deed) in [(a, acceptance), (b, "answer"), (a, "hang-up"), (b, "hang-up")] {
                at += self.pause();
                self.act(at, user, deed);
            }
            at += 3 * SECOND;
        }
    }

    /// The call that is due `at` meets busy again, or is barred or forwarded. Returns when the next
    /// one may be due.
    fn spoil_recall(&mut self, at: Time, [a, b]: [usize; 2]) -> Time {
        let (user, verb, rest) =
            self.pick(&[(a, "bar", ""), (b, "forward", " unconditional 1001")]);
        if [C, D].contains(&user) && self.network.shared_bus.is_none() {
            let user = &self.network.users[user];
            self.script
                .push((at + 200, format!("{} {verb} {}{rest}", user.exchange, user.subject)));
        } else {
            self.act(at + 200, b, "off-hook");
        }
        self.act(at + 400, a, "accept");
        self.act(at + SECOND, b, "hang-up");
        at + 6 * SECOND
    }

    fn deed(&mut self, other: usize) -> String {
        let call = format!("call {}", self.network.users[other].number);
        #[rustfmt::skip]
        let deeds = [
            &call, &call, "answer", "hang-up", "hang-up", "hang-up", "off-hook", "busy", "free",
            "free", "request ccbs", "request ccnr", "accept", "accept", "accept", "deactivate",
            "deactivate 1", "accept 1", "interrogate ccbs", "interrogate ccnr 1",
        ];
        self.pick(&deeds).to_owned()
    }

    fn iup_deed(&mut self, other: usize) -> String {
        let number = &self.network.users[other].number;
        match self.random.u8(..20) {
            0..3 => format!("ring-back {number}"),
            3 => format!("cancel {number}"),
            4 => format!("call {number}"),
            5 | 6 => format!("call-isup {number} data {}", self.random.u8(..240)),
            7 => format!("call-isup {} overlap", &number[..4]),
            8 => format!("dial-last {}", &number[4..]),
            9 => format!("call-dpnss {number} 00102a3123"),
            10 => format!("call-operator {number} 1"),
            11..14 => "answer".to_owned(),
            14..17 => "hang-up".to_owned(),
            _ => self.pick(&["off-hook", "cancel", "retrieve", "out-of-service", "repair"]).into(),
        }
    }

    /// Something befalls a node or a link. Users `A` and `B` keep their subscriptions.
    fn failure(&mut self, at: Time) {
        let network = self.network;
        let [near, far] = &network.links[self.random.usize(..network.links.len())].ends;
        let later = at + 1 + self.pause();
        let line = match self.random.u8(..10) {
            0..3 => format!("{} restart", self.pick(&[near, far])),
            3..7 => {
                self.script.push((later, format!("restore {near} {far}")));
                format!("{} {near} {far}", self.pick(&["fail", "cut"]))
            }
            _ if network.is_iup => "VMS control 1614960002 12s".to_owned(),
            7 => format!("{near} withdraw {far}"),
            8 => {
                let terminal = self.pick(&network.terminals);
                self.script.push((later, format!("{terminal} plug-in")));
                format!("{terminal} unplug")
            }
            _ if network.shared_bus.is_some() => format!("{near} restart"),
            _ => {
                let user = &network.users[self.pick(&[C, D])];
                let (verb, rest) = self.pick(&[
                    ("bar", ""),
                    ("unsubscribe", ""),
                    ("forward", " unconditional 2001"),
                    ("forward", " busy 1001"),
                    ("forward", " no-reply 2001"),
                ]);
                format!("{} {verb} {}{rest}", user.exchange, user.subject)
            }
        };
        self.script.push((at, line));
    }

    /// Takes the access's 128 linkages or references round, while earlier ones may stand.
    fn use_up_identifiers(&mut self, start: Time) {
        let [user, other] = self.pair();
        let call = format!("call {}", self.network.users[other].number);
        let (deed, steps) = (self.pick(&[&call, "deactivate 127"]), self.random.u64(120..135));
        self.act(start, other, "off-hook");
        for step in 1..=steps {
            self.act(start + 150 * step, user, deed);
        }
        let end = start + 150 * steps;
        for (step, deed) in (1..).zip([&call, "request ccbs", &call, "request ccbs"]) {
            self.act(end + SECOND * step, user, deed);
        }
    }

    fn noise(&mut self, seed: u64, until: Time) -> String {
        let level = self.pick(&[0.0, 0.005, 0.02, 0.06]);
        let rates = ["loss", "duplication", "delay", "corruption"]
            .map(|it| format!("{it} = {}", if self.random.u8(..3) > 0 { level } else { 0.0 }));
        let longest = self.pick(&["50ms", "5s", "1min"]);
        format!(
            "noise = {{ seed = {seed}, {}, longest-delay = \"{longest}\", until = \"{until}ms\" }}",
            rates.join(", ")
        )
    }

    /// Nothing may be left. Then the hosts drop the basic calls whose clearing was lost.
    fn come_to_rest(&mut self, at: Time) {
        let network = self.network;
        for node in network.exchanges.iter().chain(&network.terminals) {
            self.script.push((at, format!("{node} audit")));
            self.expected.push(format!("{at}ms {node}: holds nothing"));
        }
        for user in 0..network.users.len() {
            self.act(at + SECOND, user, "hang-up");
            self.act(at + SECOND, user, if network.is_iup { "repair" } else { "free" });
        }
        for exchange in network.exchanges.iter().filter(|_| !network.is_iup) {
            self.script.push((at + 2 * SECOND, format!("{exchange} clear-calls")));
        }
    }

    /// Nobody may be blocked: a new request is served, and on time.
    fn last_request(&mut self, start: Time, [a, b]: [usize; 2]) {
        let at = |seconds| start + seconds * SECOND;
        let (caller, number) = (&self.network.users[a], &self.network.users[b].number);
        self.act(at(0), b, "off-hook");
        let (who, recall, acceptance) = if self.network.is_iup {
            self.act(at(3), a, &format!("ring-back {number}"));
            (caller.subject.replace(' ', ": "), "is rung back", "answer")
        } else {
            self.act(at(1), b, "off-hook");
            self.act(at(2), a, &format!("call {number}"));
            self.act(at(3), a, "request ccbs");
            (format!("{}:", caller.subject), "recalled", "accept")
        };
        self.act(at(10), b, "hang-up");
        self.act(at(18), a, acceptance);
        self.act(at(20), b, "answer");
        self.act(at(22), a, "hang-up");
        self.expected.push(format!("{}ms {who} {recall}", at(15)));
        self.expected.push(format!("{}ms {who} connected", at(20)));
    }
}
