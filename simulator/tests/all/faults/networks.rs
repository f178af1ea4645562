//! The networks that random runs take place in, with their options chosen at random.

use fastrand::Rng;

/// The number of the user `R`, who calls others and is never called.
pub(super) const RESTRICTED: &str = "2073951284";

/// A link from one exchange to the next.
#[derive(Clone, Copy, PartialEq)]
enum Hop {
    Ss7,
    Qsig,
    ToPublic,
    ToPrivate,
    Iup,
}

const CHAINS: &[&[Hop]] = {
    use Hop::*;
    &[
        &[],
        &[Ss7],
        &[Ss7, Ss7],
        &[ToPublic, Ss7],
        &[Ss7, ToPrivate],
        &[ToPublic, ToPrivate],
        &[ToPublic, Ss7, ToPrivate],
        &[Qsig],
        &[Qsig, Qsig],
        &[Qsig, ToPublic, Ss7],
        &[Ss7, ToPrivate, Qsig],
        &[Qsig, ToPublic, ToPrivate, Qsig],
        &[Iup],
        &[Iup, Iup],
        &[Iup],
        &[Iup, Iup],
    ]
};

pub(super) struct User {
    /// How a line of the script names it.
    pub(super) subject: String,
    pub(super) exchange: String,
    /// What others dial.
    pub(super) number: String,
}

/// A link's name starts with its kind.
pub(super) struct Link {
    pub(super) name: String,
    pub(super) ends: [String; 2],
}

#[derive(Default)]
pub(super) struct Network {
    pub(super) is_iup: bool,
    /// The `node` and `link` tables.
    pub(super) text: String,
    pub(super) exchanges: Vec<String>,
    pub(super) terminals: Vec<String>,
    pub(super) links: Vec<Link>,
    /// `B` and `C` at the last exchange, then `A` and `D` at the first, and last `R` there too.
    pub(super) users: Vec<User>,
    /// How long each queue may be, for one number.
    pub(super) queue_length: usize,
    /// The exchange that has two numbers on one bus.
    pub(super) shared_bus: Option<String>,
}

fn pick<T: Copy, const N: usize>(random: &mut Rng, choices: [T; N]) -> T {
    choices[random.usize(..N)]
}

impl Network {
    /// Each seed takes the next kind of network.
    pub(super) fn new(seed: u64, random: &mut Rng) -> Self {
        let chain = CHAINS[(seed % CHAINS.len() as u64) as usize];
        let mut this = Self {
            is_iup: chain.contains(&Hop::Iup),
            exchanges: (0..=chain.len()).map(|at| format!("X{at}")).collect(),
            queue_length: pick(random, [1, 2, 5, 5]),
            ..Self::default()
        };
        for (at, hop) in chain.iter().enumerate() {
            this.join(*hop, at, random);
        }
        if this.is_iup {
            this.add_iup_nodes(random)
        } else {
            this.add_exchanges(random)
        }
        this
    }

    fn node(&mut self, name: &str, kind: &str, settings: &str) {
        self.text += &format!("node.{name} = {{ kind = \"{kind}\", {settings} }}\n");
    }

    fn link(&mut self, kind: &str, ends: &[&str], settings: &str) {
        let name = format!("{kind}-{}", ends[1]);
        let name = if kind == "t" { format!("{name}-{}", ends[0]) } else { name };
        self.text += &format!("link.{name} = {{ kind = \"{kind}\", ends = {ends:?}{settings} }}\n");
        self.links.push(Link { name, ends: [ends[0], ends[1]].map(str::to_owned) });
    }

    fn join(&mut self, hop: Hop, at: usize, random: &mut Rng) {
        let (near, far) = (&format!("X{at}"), &format!("X{}", at + 1));
        let few = pick(random, [2, 3, 30]);
        let connections = format!(", public-connections = {few}, private-connections = {few}");
        match hop {
            Hop::Ss7 => self.link("ss7", &[near, far], ""),
            Hop::Qsig => self.link("qsig", &[near, far], ""),
            Hop::ToPublic => self.link("t", &[far, near], &connections),
            Hop::ToPrivate => self.link("t", &[near, far], &connections),
            Hop::Iup => {
                let octets = pick(random, [62, 272]);
                self.link("iup", &[near, far], &format!(", circuits = {few}, octets = {octets}"));
            }
        }
    }

    fn add_exchanges(&mut self, random: &mut Rng) {
        for (at, name) in self.exchanges.clone().iter().enumerate() {
            let settings = format!(
                "number = \"441{at}\", retention = {}, check-identical = {}, max-requests = {}, \
                 segment-size = {}, connection = \"{}\", path-reservation = {}, \
                 qsig-connections = {}",
                pick(random, [false, true, true]),
                random.bool(),
                pick(random, [2, 1000, 1000, 1000]),
                pick(random, [24, 224, 224]),
                pick(random, ["retain", "release", "no-preference"]),
                pick(random, [false, true, true]),
                pick(random, [2, 3, 30]),
            );
            self.node(name, "exchange", &settings);
        }
        let (first, last) = ("X0", &self.exchanges[self.exchanges.len() - 1].clone());
        self.add_terminal("B", "2001", last, "");
        self.add_terminal("C", "2002", last, "");
        self.add_terminal("A", "1001", first, "");
        self.add_terminal("D", "1002", first, "");
        self.add_terminal("R", RESTRICTED, first, ", restricted = true");
        for (exchange, terminals) in [(last.as_str(), ["B", "C"]), (first, ["A", "D"])] {
            if self.shared_bus.is_none() && random.u8(..4) == 0 {
                self.shared_bus = Some(exchange.to_owned());
                self.add_access("bus", &[exchange, terminals[0], terminals[1]], random);
                continue;
            }
            for terminal in terminals {
                self.add_access(pick(random, ["bus", "access"]), &[exchange, terminal], random);
            }
        }
        self.add_access("bus", &[first, "R"], random);
    }

    fn add_terminal(&mut self, name: &str, number: &str, exchange: &str, settings: &str) {
        self.node(name, "terminal", &format!("number = \"{number}\"{settings}"));
        self.terminals.push(name.to_owned());
        let [subject, exchange, number] = [name, exchange, number].map(str::to_owned);
        self.users.push(User { subject, exchange, number });
    }

    fn add_access(&mut self, kind: &str, ends: &[&str], random: &mut Rng) {
        let settings = format!(
            ", channels = {}, recall = \"{}\", status-requests = {}, \
             queue-a = {length}, queue-b = {length}",
            pick(random, [1, 2]),
            pick(random, ["specific", "global"]),
            random.bool(),
            length = self.queue_length,
        );
        self.link(kind, ends, &settings);
    }

    fn add_iup_nodes(&mut self, random: &mut Rng) {
        let last = self.exchanges[self.exchanges.len() - 1].clone();
        let lines = [
            (last.as_str(), "B", "1614960001", "isup = true"),
            (&last, "C", "1614960002", "voice-messaging = \"aci\", dpnss = true, operator = 1"),
            ("X0", "A", "2079460001", "isup = true"),
            ("X0", "D", "2079460002", "alerts = false"),
            ("X0", "R", RESTRICTED, "isup = true, withheld = true"),
        ];
        for name in self.exchanges.clone() {
            let mut settings = format!(
                "max-requests = {}, max-calls = {}, queue-a = {length}, queue-b = {length}",
                pick(random, [2, 1000, 1000, 1000]),
                pick(random, [6, 1000, 1000, 1000]),
                length = self.queue_length,
            );
            if name == "X0" {
                settings += ", number = \"020\"";
            } else if name == last {
                settings += ", number = \"0161\", platform = \"123\"";
            }
            for (_, line, number, more) in lines.iter().filter(|it| it.0 == name) {
                settings += &format!(", lines.{line} = {{ number = \"{number}\", {more} }}");
            }
            self.node(&name, "iup", &settings);
        }
        self.users.extend(lines.map(|(exchange, line, number, _)| User {
            subject: format!("{exchange} {line}"),
            exchange: exchange.to_owned(),
            number: format!("0{number}"),
        }));
        self.node("VMS", "iup", "number = \"944123\", mailboxes = [\"1614960002\"]");
        self.link("iup", &[&last, "VMS"], "");
        self.exchanges.push("VMS".to_owned());
    }
}
