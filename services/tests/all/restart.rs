//! Saved states: those of earlier releases, and faulty ones. The simulator tests that a restart
//! loses nothing.
//!
//! The files in `tests/saved` must go on opening. `RINGBACK_REFRESH=1` writes those that are missing.

use std::io::Read;
use std::time::{Duration, Instant};
use std::{env, fs, io};

use ringback_protocols::dss1::timers::Timer;
use ringback_runtime::driver::saved::Format;
use ringback_services::iup::{self, Caller, Destination, Host, LineState, Node, Route, RouteId};
use ringback_services::{
    Access, CallId, CallLinkageId, Exchange, Failure, Filter, Number, Options, PortId, Progress,
    Qsig, SaveError, Service, Ss7, TInterface, TSide, Tei, Terminal, TerminalNotice, Timers,
};

use crate::operation::{REQUEST, SETUP, drain, exchange, request};

const SECOND: Duration = Duration::from_secs(1);

/// The file that is checked in. `save` says how it was made.
pub(crate) fn checked_in(name: &str, save: impl FnOnce(&mut Vec<u8>)) -> Vec<u8> {
    let path = format!("tests/saved/{name}.bin");
    let mut fresh = Vec::new();
    save(&mut fresh);
    if env::var_os("RINGBACK_REFRESH").is_some() && !fs::exists(&path).unwrap() {
        fs::write(&path, fresh).unwrap();
    }
    fs::read(path).unwrap()
}

/// A request that has waited for a minute, while user B is on call 0.
fn saved_exchange() -> Vec<u8> {
    checked_in("exchange-1", |file| {
        let ((mut exchange, lines), start) = (exchange(), Instant::now());
        request(&mut exchange, lines, start);
        exchange.save(start + 60 * SECOND, file).unwrap();
    })
}

#[test]
fn an_exchange_goes_on_with_its_request_less_the_time_away() {
    let ((mut exchange, lines), now) = (exchange(), Instant::now());
    exchange.restore(now, 40 * SECOND, &saved_exchange()[..]).unwrap();

    let duration = Options::default().timers.dss1.get(Timer::TCcbs2);
    assert_eq!(exchange.poll_timeout(), Some(now + duration - 100 * SECOND));
    assert_eq!(exchange.requests(now, Filter::All)[0].age, 100 * SECOND);

    exchange.call_ended(now, CallId(0)).unwrap();
    exchange.handle_timeout(exchange.poll_timeout().unwrap());
    assert_eq!(exchange.poll_transmit().unwrap().to.port, lines[0]);
    assert_eq!(exchange.counters().recalls, 1);
}

#[test]
fn a_timer_that_ran_out_meanwhile_is_due_at_once() {
    let ((mut exchange, _), now) = (exchange(), Instant::now());
    exchange.restore(now, Duration::MAX, &saved_exchange()[..]).unwrap();
    exchange.handle_timeout(now);
    assert!(exchange.usage().is_empty());
}

/// Three accesses, and a trunk of each kind.
fn exchange_with_trunks() -> (Exchange, [(PortId, PortId); 3]) {
    let mut exchange = Exchange::new(Options::default()).unwrap();
    let trunks = [
        exchange.add_ss7(Ss7::new("4410".parse().unwrap())),
        exchange.add_t_interface(TInterface::new(TSide::Public)),
        exchange.add_qsig(Qsig::default()),
    ];
    let ports =
        trunks.map(|trunk| (exchange.add_access(Access::default()).unwrap(), trunk.unwrap()));
    (exchange, ports)
}

#[test]
fn an_exchange_goes_on_with_a_request_on_each_kind_of_trunk() {
    let now = Instant::now();
    let file = checked_in("trunks-1", |file| {
        // Each says that user B is busy. On SS7 and at T, it adds that CCBS is possible.
        let clearings: [&[u8]; 3] = [
            b"\x01\x00\x0c\x02\x00\x03\x84\x91\x01",
            b"\x08\x01\x81\x45\x08\x02\x81\x91\
              \x1c\x0e\x91\xa1\x0b\x02\x01\x01\x06\x06\x04\x00\x82\x67\x02\x06",
            b"\x08\x01\x81\x45\x08\x02\x81\x91",
        ];
        let (mut exchange, ports) = exchange_with_trunks();
        for ((line, trunk), clearing) in ports.into_iter().zip(clearings) {
            exchange.add_route("2", trunk).unwrap();
            _ = exchange.call_arrived(now, CallId(0), line, SETUP).unwrap();
            _ = exchange.call_routed(now, CallId(0), trunk).unwrap();
            _ = exchange.call_progressed(now, CallId(0), Progress::Message(clearing)).unwrap();
            exchange.handle_message(now, line.terminal(Tei(64)), REQUEST).unwrap();
        }
        drain(&mut exchange);
        exchange.save(now, file).unwrap();
    });
    let (mut exchange, ports) = exchange_with_trunks();
    exchange.restore(now, SECOND, &file[..]).unwrap();
    let listed = exchange.requests(now, Filter::All);
    let legs: Vec<_> = listed.iter().map(|request| request.towards_b.unwrap().port).collect();
    assert_eq!(legs, ports.map(|(_, trunk)| trunk));
    assert_eq!(exchange.usage().dialogues, 3);

    while let Some(due) = exchange.poll_timeout() {
        exchange.handle_timeout(due);
    }
    assert_eq!((exchange.counters().denials, exchange.usage().is_empty()), (3, true));
}

#[test]
fn a_terminal_goes_on_waiting_for_its_answer() {
    let new = || Terminal::new([], Timers::default());
    let file = checked_in("terminal-1", |file| {
        let (mut terminal, now) = (new(), Instant::now());
        terminal.request(now, Service::Ccbs, CallLinkageId(7)).unwrap();
        terminal.poll_transmit().unwrap();
        terminal.save(now, file).unwrap();
    });
    let mut terminal = new();
    terminal.restore(Instant::now(), SECOND, &file[..]).unwrap();
    terminal.handle_timeout(terminal.poll_timeout().unwrap());
    let denied = TerminalNotice::Denied { linkage: CallLinkageId(7), failure: Failure::NoAnswer };
    assert_eq!(terminal.poll_notice(), Some(denied));
}

struct Switch(RouteId);

impl Host for Switch {
    fn destination(&self, _: &str) -> Destination {
        Destination::Route(self.0)
    }

    fn line_state(&self, _: Number) -> LineState {
        LineState::Busy
    }
}

fn node(far_point: u16) -> (Node, Switch) {
    let mut node = Node::new(iup::Options::default()).unwrap();
    let route = node.add_route(Route::new(2, far_point, 33..63, 1..31)).unwrap();
    (node, Switch(route))
}

#[test]
fn an_iup_node_goes_on_with_its_bearer_call() {
    let now = Instant::now();
    let file = checked_in("iup-1", |file| {
        let (mut node, switch) = node(1);
        let caller = Caller { number: "2079460001".parse().unwrap(), withheld: false };
        node.at(now, &switch).request_ring_back(caller, "01614960001".parse().unwrap()).unwrap();
        node.poll_transmit().unwrap();
        node.save(now, file).unwrap();
    });
    let misfit = node(3).0.restore(now, SECOND, &file[..]);
    assert!(matches!(misfit, Err(SaveError::OtherPorts { index: 0 })));

    let (mut node, switch) = node(1);
    node.restore(now, SECOND, &file[..]).unwrap();
    let aci = b"\x02\x40\x00\x10\x02\x07\x04\x0a\x00\x00\x00\x81\x00";
    node.at(now, &switch).handle_message(switch.0, aci).unwrap();
    assert!(node.poll_transmit().unwrap().octets.ends_with(b"*10#*50*2079460001#"));
}

fn refusal(exchange: &mut Exchange, file: &[u8]) -> SaveError {
    let before = exchange.usage();
    let error = exchange.restore(Instant::now(), SECOND, file).unwrap_err();
    assert_eq!(exchange.usage(), before);
    error
}

#[test]
fn a_cut_or_corrupt_file_restores_nothing() {
    let (file, (mut exchange, _)) = (saved_exchange(), exchange());
    for at in 0..file.len() {
        assert!(matches!(refusal(&mut exchange, &file[..at]), SaveError::Damaged));
        let mut corrupt = file.clone();
        corrupt[at] ^= 4;
        let error = refusal(&mut exchange, &corrupt);
        assert!(matches!(error, SaveError::Damaged | SaveError::NotASavedState), "{error}");
    }
}

#[test]
fn a_file_of_another_kind_or_a_later_release_is_refused() {
    let refuse = |kind, version| {
        let mut file = Vec::new();
        Format::new(kind, version).write(&(), &mut file).unwrap();
        refusal(&mut exchange().0, &file)
    };
    assert!(matches!(refuse("terminal", 1), SaveError::OtherKind));
    assert!(matches!(refuse("exchange", 2), SaveError::LaterVersion(2)));
    assert!(matches!(refuse("exchange", 1), SaveError::UnknownContent));
}

#[test]
fn an_endless_file_is_refused_without_being_read() {
    let restore = |start: &[u8]| {
        exchange().0.restore(Instant::now(), SECOND, start.chain(io::repeat(0))).unwrap_err()
    };
    assert!(matches!(restore(b""), SaveError::NotASavedState));
    assert!(matches!(restore(&saved_exchange()), SaveError::Damaged));
}

#[test]
fn ports_that_no_longer_fit_are_named() {
    let mut other = Exchange::new(Options::default()).unwrap();
    other.add_access(Default::default()).unwrap();
    assert!(matches!(refusal(&mut other, &saved_exchange()), SaveError::OtherPorts { index: 1 }));
    other.add_qsig(Qsig::default()).unwrap();
    assert!(matches!(refusal(&mut other, &saved_exchange()), SaveError::OtherPorts { index: 1 }));
}

#[test]
fn nothing_that_is_held_or_unsent_is_lost() {
    let ((mut exchange, lines), now) = (exchange(), Instant::now());
    request(&mut exchange, lines, now);
    assert!(matches!(refusal(&mut exchange, &saved_exchange()), SaveError::InUse));

    exchange.withdraw(now, lines[0]).unwrap();
    assert!(matches!(exchange.save(now, Vec::new()), Err(SaveError::Undrained)));
    drain(&mut exchange);
    exchange.save(now, Vec::new()).unwrap();
}
