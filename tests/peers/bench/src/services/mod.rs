//! The services: a million requests at once, and whole life cycles.

mod iup;
mod network;

use std::hint::black_box;
use std::time::{Duration, Instant};

use ringback_protocols::dss1::q931;
use ringback_protocols::ss7::{isup, sccp};
use ringback_runtime::{Decode, Encode};
use ringback_services::CcbsReference;

use crate::heap;
use crate::report::Report;
use crate::timing::{interleaved, job, median};
use network::{Layer, Network, Trunk};

/// As many as the standard lets a user have, and wait for.
const REQUESTS_PER_LINE: usize = 5;

/// A network whose every line has its full share of requests.
struct Loaded {
    network: Network,
    requests: Vec<([usize; 2], CcbsReference)>,
    random: fastrand::Rng,
}

impl Loaded {
    fn new(trunk: Trunk, requests: usize) -> Self {
        let lines = requests / REQUESTS_PER_LINE;
        let mut network = Network::new(trunk, lines);
        (0..lines).for_each(|b| network.set_busy(b, true));
        let users = (0..requests).map(|at| [at % lines, (at % lines + at / lines * 37) % lines]);
        let all = users.map(|users| (users, network.request(users))).collect();
        for office in &network.offices {
            let usage = office.exchange.usage();
            assert!(usage.requests == requests && usage.timers >= requests, "{usage:?}");
        }
        Self { network, requests: all, random: fastrand::Rng::with_seed(359) }
    }

    /// Cancels requests at random and makes them again. Gives the nanoseconds of one input.
    fn churn(&mut self) -> f64 {
        self.network.offices.iter_mut().for_each(|it| (it.inputs, it.spent) = (0, Duration::ZERO));
        for _ in 0..2000 {
            let at = self.random.usize(..self.requests.len());
            let (users, reference) = &mut self.requests[at];
            self.network.deactivate(users[0], *reference);
            *reference = self.network.request(*users);
        }
        let [a, b] = &self.network.offices;
        (a.spent + b.spent).as_nanos() as f64 / (a.inputs + b.inputs) as f64
    }
}

pub fn measure_scale(report: &mut Report) {
    const SIZES: [usize; 2] = [10_000, 1_000_000];
    let mut networks = SIZES.map(|size| Loaded::new(Trunk::Ss7, size));
    let rounds: Vec<_> = (0..21).map(|_| networks.each_mut().map(Loaded::churn)).collect();
    let costs = [0, 1].map(|at| median(rounds.iter().map(|round| round[at]).collect()));
    for ((size, loaded), ns) in SIZES.into_iter().zip(networks).zip(costs) {
        report.time("event", &format!("{size}-requests"), "ringback", ns);
        let freed = |exchange| heap::measure(|| drop(exchange)).1.octets.unsigned_abs() / size;
        let [a, b] = loaded.network.offices.map(|office| freed(office.exchange));
        let [idle_a, idle_b] = Network::new(Trunk::Ss7, size / REQUESTS_PER_LINE)
            .offices
            .map(|office| freed(office.exchange));
        println!("{size} requests: {ns:.0} ns an event ({:.2}x)", ns / costs[0]);
        println!("  octets a request: {} at A's exchange, {} at B's", a - idle_a, b - idle_b);
        println!("  with their share of the lines and routes: {a} and {b}");
    }
}

/// The octets of a request beyond those of the idle lines, on the other kinds of trunk.
pub fn measure_memory(_: &mut Report) {
    const SIZE: usize = 10_000;
    let held = |network: Network| {
        network
            .offices
            .map(|office| heap::measure(|| drop(office.exchange)).1.octets.unsigned_abs())
    };
    for trunk in [Trunk::Ss7, Trunk::Qsig, Trunk::T] {
        let loaded = held(Loaded::new(trunk, SIZE).network);
        let idle = held(Network::new(trunk, SIZE / REQUESTS_PER_LINE));
        let [a, b] = [0, 1].map(|side| (loaded[side] - idle[side]) / SIZE);
        println!("{trunk:?}: {a} octets a request at A's exchange, {b} at B's");
    }
    let [a, b] = iup::loaded(SIZE).map(|node| heap::measure(|| drop(node)).1.octets.unsigned_abs());
    println!("IUP: {} octets a request at A's node, {} at B's", a / SIZE, b / SIZE);
}

pub fn measure_restart(report: &mut Report) {
    const SIZE: usize = 1_000_000;
    let Network { offices, now, .. } = Loaded::new(Trunk::Ss7, SIZE).network;
    let mut empty = Network::new(Trunk::Ss7, SIZE / REQUESTS_PER_LINE).offices;
    // No exchange is dropped before the end, or the allocator would sort the millions of blocks
    // that it has freed during the next measurement.
    for ((user, old), new) in ["a", "b"].into_iter().zip(&offices).zip(&mut empty) {
        let (mut file, start) = (Vec::new(), Instant::now());
        old.exchange.save(now, &mut file).unwrap();
        let saving = start.elapsed();
        new.exchange.restore(now, Duration::ZERO, &file[..]).unwrap();
        let restoring = start.elapsed() - saving;
        assert_eq!(new.exchange.usage(), old.exchange.usage());
        report.time("save", user, "ringback", saving.as_nanos() as f64);
        report.time("restore", user, "ringback", restoring.as_nanos() as f64);
        println!(
            "{SIZE} requests at {}'s exchange: {} MB, saved in {saving:.2?}, restored in {restoring:.2?}",
            user.to_uppercase(),
            file.len() / 1_000_000
        );
    }
}

fn life_cycle(network: &mut Network) {
    network.set_busy(0, true);
    let reference = network.request([0, 0]);
    network.complete([0, 0], reference);
}

pub fn measure_cycles(report: &mut Report) {
    let mut network = Network::new(Trunk::Ss7, 1);
    network.traffic = Some(Vec::new());
    life_cycle(&mut network);
    assert_eq!(
        network.offices.each_ref().map(|office| office.exchange.usage()),
        [<_>::default(); 2]
    );
    let traffic = network.traffic.take().unwrap();
    let messages = traffic.len();

    let mut cycle = job(move || life_cycle(&mut network));
    let mut codecs = job(move || {
        traffic.iter().for_each(|(layer, octets)| transcode(*layer, black_box(octets)))
    });
    let [whole, coding] = interleaved(&mut [&mut cycle, &mut codecs])[..] else { unreachable!() };
    report.time("life-cycle", "ccbs", "ringback", whole);
    println!("{:.0} life cycles a second, of {messages} messages each", 1e9 / whole);
    println!(
        "decoding and encoding each message once takes {:.0}% of that",
        coding / whole * 100.0
    );
}

/// Decodes a message down to its operations, and encodes each layer again.
fn transcode(layer: Layer, octets: &[u8]) {
    fn encode(value: &impl Encode) {
        black_box(value.encode(&mut [0; 272]).unwrap());
    }
    match layer {
        Layer::Q931 => {
            let message = q931::Message::decode(octets).unwrap();
            for element in message.elements {
                if let q931::Element::Facility(q931::Facility::RemoteOperations(components)) =
                    element
                {
                    components.iter().for_each(|component| encode(&component.unwrap()));
                }
            }
            encode(&message);
        }
        Layer::Isup => encode(&isup::CircuitMessage::decode(octets).unwrap()),
        Layer::Sccp => {
            let message @ sccp::Message::Udt(unitdata) = sccp::Message::decode(octets).unwrap()
            else {
                panic!()
            };
            encode(&unitdata.data.get().unwrap());
            encode(&message);
        }
    }
}
