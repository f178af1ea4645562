//! The unchanged services follow both amendments.

use std::time::{Duration, Instant};

use ringback_protocols::dss1::timers::Timer;
use ringback_services::{Access, CallId, Exchange, Options, Progress, Ss7};

const CALL: CallId = CallId(1);
const SETUP: &[u8] = b"\x08\x01\x01\x05\x04\x03\x80\x90\xa3\x70\x05\xa12001";
/// REL with user busy and "CCBS possible".
const BUSY: &[u8] = b"\x01\x00\x0c\x02\x00\x03\x84\x91\x01";
/// ACM with subscriber free and "CCNR possible".
const RINGING: &[u8] = b"\x01\x00\x06\x16\x14\x01\x7a\x01\x01\x00";
/// The code of EraseCallLinkageID (EN 300 359-1 table 1).
const ERASE_CALL_LINKAGE: &[u8] = b"\x06\x06\x04\x00\x82\x67\x01\x0a";

/// An exchange whose subscriber has made a call that `answer` came back for.
fn after_call(options: Options, now: Instant, answer: &[u8]) -> Exchange {
    let mut exchange = Exchange::new(options).unwrap();
    let line = exchange.add_access(Access::default()).unwrap();
    let trunk = exchange.add_ss7(Ss7::new("4410".parse().unwrap())).unwrap();
    exchange.add_route("1001", line).unwrap();
    let _ = exchange.call_arrived(now, CALL, line, SETUP).unwrap();
    let _ = exchange.call_routed(now, CALL, trunk).unwrap();
    let offer = exchange.call_progressed(now, CALL, Progress::Message(answer)).unwrap();
    assert!(!offer.is_empty());
    assert_eq!(exchange.poll_transmit(), None);
    exchange
}

fn erases_linkage(exchange: &mut Exchange) -> bool {
    let octets = exchange.poll_transmit().map(|message| message.octets).unwrap_or_default();
    octets.windows(ERASE_CALL_LINKAGE.len()).any(|part| part == ERASE_CALL_LINKAGE)
}

#[test]
fn a_call_may_be_retained_for_less_than_the_standards_15_seconds() {
    let (mut options, now, retention) =
        (Options::default(), Instant::now(), Duration::from_secs(5));
    assert!(options.timers.dss1.set(Timer::TRetention, Duration::from_secs(4)).is_err());
    options.timers.dss1.set(Timer::TRetention, retention).unwrap();

    let mut exchange = after_call(options, now, BUSY);
    assert_eq!(exchange.poll_timeout(), Some(now + retention));
    exchange.handle_timeout(now + retention);
    assert!(erases_linkage(&mut exchange));
}

#[test]
fn a_call_that_rang_is_not_retained_once_it_is_cleared() {
    let now = Instant::now();
    let mut exchange = after_call(Options::default(), now, RINGING);
    exchange.call_ended(now, CALL).unwrap();
    assert!(erases_linkage(&mut exchange));
    assert!(exchange.usage().is_empty());
}
