//! What an operator sees of a node, and does to it. The node's own lines make the requests.

use std::cell::Cell;
use std::iter;
use std::time::{Duration, Instant};

use ringback_services::iup::{
    Caller, Destination, Filter, Host, LineState, Node, Notice, Options, Role, Route, RouteId,
};
use ringback_services::{Error, Number, Word};

use crate::restart::checked_in;

const SECOND: Duration = Duration::from_secs(1);

fn number(digits: &str) -> Number {
    digits.parse().unwrap()
}

/// Every number is a line. That of user B is 2002, and no other is ever busy.
struct Lines {
    is_b_busy: Cell<bool>,
}

impl Host for Lines {
    fn destination(&self, digits: &str) -> Destination {
        Destination::Line(number(&digits[1..]))
    }

    fn line_state(&self, line: Number) -> LineState {
        if line == number("2002") && self.is_b_busy.get() {
            LineState::Busy
        } else {
            LineState::Free
        }
    }
}

/// A node with a trunk and an internal route.
fn node() -> (Node, [RouteId; 2]) {
    let mut options = Options::default();
    options.give_reasons = true;
    let mut node = Node::new(options).unwrap();
    let trunk = node.add_route(Route::new(2, 1, 33..63, 1..31)).unwrap();
    let internal = node.add_internal_route(4).unwrap();
    (node, [trunk, internal])
}

/// The line 2001 asks to be rung back.
fn request(node: &mut Node, now: Instant, called: &str) -> Lines {
    let lines = Lines { is_b_busy: Cell::new(true) };
    let caller = Caller { number: number("2001"), withheld: true };
    node.at(now, &lines).request_ring_back(caller, number(called)).unwrap();
    assert_eq!(node.poll_transmit(), None);
    lines
}

fn notices(node: &mut Node) -> Vec<Notice> {
    iter::from_fn(|| node.poll_notice()).collect()
}

#[test]
fn a_request_is_listed_with_its_state_its_age_and_its_next_timer_after_a_restart() {
    let ((mut old, [trunk, internal]), start) = (node(), Instant::now());
    request(&mut old, start, "02002");
    notices(&mut old);
    let file = checked_in("iup-lines-1", |file| old.save(start + 60 * SECOND, file).unwrap());
    let ((mut node, _), now) = (node(), start + 90 * SECOND);
    node.restore(now, 30 * SECOND, &file[..]).unwrap();

    let [a, b] = node.requests(now, Filter::All)[..] else { panic!("there is one in each role") };
    assert_eq!(
        (a.role, a.state, b.role, b.state),
        (Role::Outgoing, "Waiting", Role::Incoming, "Queued")
    );
    assert_eq!(a.next_timer, Some(("TO-02", start + 45 * 60 * SECOND)));
    assert_eq!(b.next_timer, Some(("TO-01", start + 185 * 60 * SECOND)));
    for listed in [a, b] {
        assert_eq!((listed.user_a, listed.user_b), (Some(number("2001")), Some(number("2002"))));
        assert_eq!((listed.age, listed.is_accepted), (90 * SECOND, true));
    }

    let count = |filter| node.requests(now, filter).len();
    assert_eq!(["2001", "2002", "2003"].map(|line| count(Filter::Number(number(line)))), [2, 2, 0]);
    assert_eq!([trunk, internal].map(|route| count(Filter::Route(route))), [0, 2]);
}

#[test]
fn a_request_is_cancelled_in_both_roles() {
    let ((mut node, _), now) = (node(), Instant::now());
    let lines = request(&mut node, now, "02002");
    let ids: Vec<_> = node.requests(now, Filter::All).iter().map(|listed| listed.id).collect();

    node.at(now, &lines).cancel_request(ids[0]).unwrap();
    let notices = notices(&mut node);
    for request in ids {
        assert!(notices.contains(&Notice::Ended { request, reason: Word::Cancel }));
        assert_eq!(node.at(now, &lines).cancel_request(request), Err(Error::WrongState));
    }
    assert!(node.usage().is_empty());
}

#[test]
fn a_completion_a_denial_an_expiry_and_discards_are_counted() {
    let ((mut node, [trunk, _]), now) = (node(), Instant::now());
    let lines = request(&mut node, now, "02002");
    lines.is_b_busy.set(false);
    node.at(now, &lines).line_changed(number("2002"));
    let now = node.poll_timeout().unwrap();
    node.at(now, &lines).handle_timeout();
    let call = node.at(now, &lines).answer_ring_back(number("2001")).unwrap();
    let is_other_half = |notice: &Notice| matches!(notice, Notice::Offered { call: offered, .. } if offered.circuit() == call.circuit() + 4);
    assert!(notices(&mut node).iter().any(is_other_half));
    let counters = node.counters();
    assert_eq!((counters.requests, counters.recalls, counters.completions), (2, 2, 2));
    assert_eq!((counters.denials, counters.expiries, counters.discards), (0, 0, 0));

    request(&mut node, now, "02001");
    let Some(Notice::Denied { role, line, reason, .. }) = node.poll_notice() else {
        panic!("a line cannot wait for itself")
    };
    assert_eq!((role, line, reason), (Role::Incoming, Some(number("2001")), Word::LongTermDenial));

    let lines = request(&mut node, now, "02002");
    // A label that is cut short, and an ANS on a circuit without a call.
    node.at(now, &lines).handle_message(trunk, b"\x02").unwrap_err();
    node.at(now, &lines).handle_message(trunk, b"\x02\x40\x00\x10\x02\x04\x00").unwrap();
    assert_eq!(node.counters().discards, 2);
    node.at(now + 3600 * SECOND, &lines).handle_timeout();
    let counters = node.counters();
    assert_eq!((counters.requests, counters.denials, counters.expiries), (6, 2, 1));
}

#[test]
fn an_internal_route_is_bounded_and_takes_nothing_from_the_host() {
    let (mut node, [_, internal]) = node();
    assert!(matches!(node.add_internal_route(4), Err(Error::BadSetting(_))));
    let lines = Lines { is_b_busy: Cell::new(false) };
    let release = b"\x00\x00\x00\x00\x00\x04\x03";
    let outcome = node.at(Instant::now(), &lines).handle_message(internal, release);
    assert_eq!(outcome, Err(Error::UnexpectedMessage));

    let fits = |calls| Node::new(Options::default()).unwrap().add_internal_route(calls).is_ok();
    assert_eq!([0, 1, 2048, 2049].map(fits), [false, true, true, false]);
}
