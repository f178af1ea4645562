//! What an operator sees of an exchange, and does to it.

use std::fmt::Debug;
use std::iter;
use std::sync::{Arc, Mutex};
use std::thread::{self, ThreadId};
use std::time::{Duration, Instant};

use ringback_services::{
    Access, CallId, Error, Exchange, Filter, Notice, Options, PortId, Tei, Verdict, Word,
};
use tracing::subscriber::Interest;
use tracing::{Event, Metadata, Subscriber, span};

/// From 1001, restricted, to 2001.
pub(crate) const SETUP: &[u8] =
    b"\x08\x01\x01\x05\x04\x03\x80\x90\xa3\x6c\x06\x21\xa01001\x70\x05\xa12001";
/// CCBSRequest for the call linkage 1.
pub(crate) const REQUEST: &[u8] =
    b"\x08\x00\x62\x1c\x11\x91\xa1\x0e\x02\x01\x01\x06\x06\x04\x00\x82\x67\x01\x02\x02\x01\x01";

/// Two accesses of one channel each, for 1001 and 2001.
pub(crate) fn exchange() -> (Exchange, [PortId; 2]) {
    let mut options = Options::default();
    options.give_reasons = true;
    let mut exchange = Exchange::new(options).unwrap();
    let lines = ["1001", "2001"].map(|number| {
        let mut access = Access::default();
        access.channels = 1;
        let line = exchange.add_access(access).unwrap();
        exchange.add_route(number, line).unwrap();
        line
    });
    (exchange, lines)
}

/// User B makes call 0, and user A finds it busy and asks for CCBS. Gives the notices.
pub(crate) fn request(exchange: &mut Exchange, [a, b]: [PortId; 2], now: Instant) -> Vec<Notice> {
    _ = exchange.call_arrived(now, CallId(0), b, &SETUP[..9]).unwrap();
    _ = exchange.call_arrived(now, CallId(1), a, SETUP).unwrap();
    assert!(matches!(exchange.call_routed(now, CallId(1), b), Ok(Verdict::Refuse { .. })));
    exchange.handle_message(now, a.terminal(Tei(64)), REQUEST).unwrap();
    drain(exchange)
}

pub(crate) fn drain(exchange: &mut Exchange) -> Vec<Notice> {
    while exchange.poll_transmit().is_some() {}
    iter::from_fn(|| exchange.poll_notice()).collect()
}

#[test]
fn a_request_is_listed_with_its_states_its_age_and_its_next_timer() {
    let ((mut exchange, lines), start) = (exchange(), Instant::now());
    let idle = exchange.add_access(Access::default()).unwrap();
    request(&mut exchange, lines, start);
    let now = start + Duration::from_secs(90);

    let [listed] = &exchange.requests(now, Filter::All)[..] else { panic!("there is one request") };
    let [a, b] = [listed.towards_a.unwrap(), listed.towards_b.unwrap()];
    assert_eq!((listed.age.as_secs(), listed.is_accepted), (90, true));
    assert_eq!((a.port, a.machine, a.state), (lines[0], "NetworkA", "Activated"));
    assert_eq!((b.port, b.machine, b.state), (lines[1], "NetworkB", "AwaitProcessing"));
    assert_eq!(a.next_timer, Some(("duration", exchange.poll_timeout().unwrap())));

    let number = |digits: &str| Filter::Number(digits.parse().unwrap());
    let filters = [
        number("1001"),
        number("2001"),
        number("3001"),
        Filter::Port(lines[1]),
        Filter::Port(idle),
    ];
    assert_eq!(filters.map(|filter| exchange.requests(now, filter).len()), [1, 1, 0, 1, 0]);
}

#[test]
fn a_request_is_cancelled_and_its_user_told() {
    let ((mut exchange, lines), now) = (exchange(), Instant::now());
    request(&mut exchange, lines, now);
    let id = exchange.requests(now, Filter::All)[0].id;

    exchange.cancel(now, id).unwrap();
    assert_eq!(exchange.poll_transmit().unwrap().to.port, lines[0]);
    let reason = Notice::EndReason { request: id, reason: Word::Cancel };
    assert_eq!(drain(&mut exchange), [reason, Notice::Ended { request: id }]);
    assert!(exchange.usage().is_empty());
    assert_eq!(exchange.cancel(now, id), Err(Error::WrongState));
}

#[test]
fn denials_expiries_rejects_and_discards_are_reported_and_counted() {
    let ((mut exchange, lines), now) = (exchange(), Instant::now());
    request(&mut exchange, lines, now);
    let terminal = lines[0].terminal(Tei(64));

    exchange.handle_message(now, terminal, REQUEST).unwrap();
    assert!(matches!(drain(&mut exchange)[..], [Notice::Denied { reason: None, .. }]));
    let unknown_operation = b"\x08\x00\x62\x1c\x09\x91\xa1\x06\x02\x01\x02\x02\x01\x63";
    exchange.handle_message(now, terminal, unknown_operation).unwrap();
    exchange.handle_message(now, terminal, b"\x08").unwrap_err();
    exchange.handle_timeout(exchange.poll_timeout().unwrap());
    let notices = drain(&mut exchange);
    assert!(matches!(notices[0], Notice::EndReason { reason: Word::DurationExpired, .. }));

    let counters = exchange.counters();
    assert_eq!((counters.requests, counters.denials, counters.expiries), (2, 1, 1));
    assert_eq!((counters.rejects, counters.discards, counters.completions), (1, 1, 0));
}

#[test]
fn an_exchange_can_be_shared_between_threads() {
    fn is_shared<T: Send + Sync>() {}
    is_shared::<Exchange>();
    is_shared::<ringback_services::iup::Node>();
}

/// Keeps the fields of every event of one thread.
struct Log(Arc<Mutex<String>>, ThreadId);

impl Subscriber for Log {
    fn register_callsite(&self, _: &'static Metadata<'static>) -> Interest {
        Interest::sometimes()
    }

    fn enabled(&self, _: &Metadata) -> bool {
        thread::current().id() == self.1
    }

    fn event(&self, event: &Event) {
        event.record(&mut |field: &tracing::field::Field, value: &dyn Debug| {
            *self.0.lock().unwrap() += &format!("{field}={value:?} ");
        });
    }

    fn new_span(&self, _: &span::Attributes) -> span::Id {
        span::Id::from_u64(1)
    }

    fn record(&self, _: &span::Id, _: &span::Record) {}
    fn record_follows_from(&self, _: &span::Id, _: &span::Id) {}
    fn enter(&self, _: &span::Id) {}
    fn exit(&self, _: &span::Id) {}
}

#[test]
fn transitions_are_traced_without_numbers() {
    let log = Arc::new(Mutex::new(String::new()));
    // It is global, since `tracing` caches the answer of whichever test's thread asks first.
    tracing::subscriber::set_global_default(Log(log.clone(), thread::current().id())).unwrap();
    let (mut exchange, lines) = exchange();
    tracing::callsite::rebuild_interest_cache();
    request(&mut exchange, lines, Instant::now());
    let log = log.lock().unwrap();
    assert!(log.contains(r#"table="NetworkA" instance=1 from="Requested" trigger="accepted""#));
    assert!(!log.contains("1001") && !log.contains("place"));
}
