//! Ringback's services against a live libpri, on a simulated clock.

mod expected;
mod host;
mod lapd;
mod peer;

use std::panic::catch_unwind;
use std::time::{Duration, Instant};

use host::Host;
use lapd::Lapd;
use peer::Peer;
use ringback_services::Service;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Link {
    Multipoint,
    PointToPoint,
    QsigRetained,
    /// Our side also offers path reservation.
    QsigReleased,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Side {
    A,
    B,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Case {
    Ccbs,
    Ccnr,
    ABusy,
    Denial,
    CancelByA,
    CancelByB,
}

/// What a user, or its side of the network, does.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Deed {
    Call,
    HangUp,
    Request(Service),
    Accept,
    Cancel,
    /// Long term denial for the request to come.
    Deny,
    Busy,
    Free,
}

const LINKS: [(Link, &str); 4] = [
    (Link::Multipoint, "DSS1 multipoint"),
    (Link::PointToPoint, "DSS1 point-to-point"),
    (Link::QsigRetained, "QSIG, retained"),
    (Link::QsigReleased, "QSIG, released"),
];
const CASES: [(Case, &str); 6] = [
    (Case::Ccbs, "CCBS"),
    (Case::Ccnr, "CCNR"),
    (Case::ABusy, "A busy"),
    (Case::Denial, "Denial"),
    (Case::CancelByA, "A cancels"),
    (Case::CancelByB, "B cancels"),
];

/// Between two deeds: longer than the idle guard and a status request, and shorter than a recall.
const PAUSE: Duration = Duration::from_secs(8);
/// Long enough for an unused offer to be withdrawn, and far too short for a request to expire.
const AFTERMATH: Duration = Duration::from_secs(60);

impl Link {
    fn is_qsig(self) -> bool {
        matches!(self, Self::QsigRetained | Self::QsigReleased)
    }

    /// At layer 2. On a bus, user B's side is the network.
    fn is_libpri_network(self, side: Side) -> bool {
        self != Self::PointToPoint && side == Side::B
    }
}

impl Case {
    fn script(self) -> Vec<(Side, Deed)> {
        use {Deed::*, Side::*};

        let (busy_call, ccbs) = ([(B, Busy), (A, Call)], (A, Request(Service::Ccbs)));
        let completion = [(A, Accept), (A, HangUp)];
        let no_reply = [(A, Call), (A, Request(Service::Ccnr)), (A, HangUp)];
        let parts: &[&[_]] = match self {
            Self::Ccbs => &[&busy_call, &[ccbs, (B, Free)], &completion],
            Self::Ccnr => &[&no_reply, &[(B, Busy), (B, Free)], &completion],
            Self::ABusy => &[&busy_call, &[ccbs, (A, Busy), (B, Free), (A, Free)], &completion],
            Self::Denial => &[&busy_call, &[(B, Deny), ccbs]],
            Self::CancelByA => &[&busy_call, &[ccbs, (A, Cancel)]],
            Self::CancelByB => &[&busy_call, &[ccbs, (B, Cancel)]],
        };
        parts.concat()
    }
}

/// The two ends of one D channel.
struct Bench {
    peer: Peer,
    lapd: Lapd,
    host: Host,
    start: Instant,
    elapsed: Duration,
}

impl Bench {
    fn new(link: Link, libpri: Side) -> Self {
        Self {
            peer: Peer::new(link, libpri),
            lapd: Lapd::new(!link.is_libpri_network(libpri), link == Link::Multipoint),
            host: Host::new(link, if libpri == Side::A { Side::B } else { Side::A }),
            start: Instant::now(),
            elapsed: Duration::ZERO,
        }
    }

    fn now(&self) -> Instant {
        self.start + self.elapsed
    }

    fn wait(&mut self, span: Duration) {
        let end = self.elapsed + span;
        while self.elapsed < end {
            self.exchange_frames();
            let deadlines = [self.peer.deadline(), self.host.deadline().map(|it| it - self.start)];
            self.elapsed = deadlines.into_iter().flatten().fold(end, Duration::min);
            self.peer.advance(self.elapsed);
            self.host.advance(self.now());
        }
        self.exchange_frames();
    }

    fn exchange_frames(&mut self) {
        loop {
            if let Some(frame) = self.lapd.frames.pop_front() {
                self.peer.handle_frame(&frame);
            } else if let Some((to, message)) = self.host.outgoing.pop_front() {
                self.trace("ours", &message);
                self.lapd.send(to, &message);
            } else if let Some(frame) = self.peer.poll_frame() {
                if let Some((tei, message)) = self.lapd.receive(&frame) {
                    self.trace("libpri", message);
                    self.host.receive(self.now(), tei, message);
                }
            } else {
                return;
            }
        }
    }

    fn trace(&self, sender: &str, message: &[u8]) {
        if std::env::var_os("RINGBACK_TRACE").is_some() {
            println!("{:>8.1?} {sender:6} {}", self.elapsed, hex::encode(message));
        }
    }
}

fn check(link: Link, libpri: Side, case: Case) {
    let mut bench = Bench::new(link, libpri);
    bench.wait(PAUSE);
    for (side, deed) in case.script() {
        if side == libpri {
            bench.peer.act(deed);
        } else {
            bench.host.act(bench.now(), deed);
        }
        bench.wait(PAUSE);
    }
    bench.wait(AFTERMATH);
    let cell = format!("{link:?}, libpri at {libpri:?}, {case:?}");
    let events = [&bench.peer.events, &bench.host.events].map(|it| it.join(", "));
    let expected = [expected::of_libpri(link, libpri, case), expected::of_ours(link, libpri, case)];
    assert_eq!(events, expected, "{cell}");
    assert_eq!(bench.peer.errors(), [""; 0], "{cell}");
    assert!(bench.host.holds_nothing(), "{cell}: something is left");
}

#[test]
fn the_services_interwork_with_libpri() {
    let headings: String = CASES.iter().map(|it| format!("{:11}", it.1)).collect();
    let mut matrix = format!("{:21}{:11}{}\n", "Link", "libpri at", headings.trim_end());
    for (link, name) in LINKS {
        for side in [Side::A, Side::B] {
            let passes = |case| catch_unwind(|| check(link, side, case)).is_ok();
            let cells = CASES.map(|it| if passes(it.0) { "ok" } else { "FAILED" });
            let cells: String = cells.iter().map(|it| format!("{it:11}")).collect();
            matrix += &format!("{name:21}{:11}{}\n", format!("{side:?}"), cells.trim_end());
        }
    }
    println!("{matrix}");
    assert!(!matrix.contains("FAILED"), "run with RINGBACK_TRACE=1 to see each message");
}
