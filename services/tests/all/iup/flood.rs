//! Twice the limit of calls, requests or sequences is refused by name, and evicts nothing.
//!
//! Each flood replays the frames of one real calling end, on other circuits or for other lines.

use ringback_protocols::iup::dpnss::ClearingCause;
use ringback_protocols::iup::messages::Label;

use super::*;
use crate::flood::limit;

/// How many circuits one route has here.
const CIRCUITS: usize = 4096;

/// The frames of a calling end, each without its label.
struct Recording(Vec<Vec<u8>>);

impl Recording {
    /// Lets `start` loose on a calling end, and has a called end answer until both fall silent.
    fn of(link_size: LinkSize, start: impl FnOnce(&mut End)) -> Self {
        let ([mut a, mut b], mut frames) = (ends(link_size, Options::default()), Vec::new());
        start(&mut a);
        while let sent @ [_, ..] = &a.sent()[..] {
            b.take(sent);
            a.take(&b.sent());
            frames.extend_from_slice(sent);
        }
        Self::unlabelled(&frames)
    }

    fn unlabelled(frames: &[Vec<u8>]) -> Self {
        Self(frames.iter().map(|it| Label::decode_prefix(it).unwrap().1.to_vec()).collect())
    }

    /// Plays it on the circuit with this `index`, counted through all the routes.
    fn play(&self, to: &mut End, routes: &[RouteId], index: usize) -> Vec<Notice> {
        let label = encoded(&Label { cic: (index % CIRCUITS) as u16, opc: 2, dpc: 1 });
        to.route = routes[index / CIRCUITS];
        to.take(&Vec::from_iter(self.0.iter().map(|it| [&label[..], it].concat())))
    }
}

fn encoded(value: &impl Encode) -> Vec<u8> {
    let mut octets = vec![0; value.encoded_len()];
    value.encode(&mut octets).unwrap();
    octets
}

/// A called end with these options, and routes with this many incoming circuits.
fn flooded(circuits: usize, set: impl FnOnce(&mut Options)) -> (End, Vec<RouteId>) {
    let mut options = Options::default();
    set(&mut options);
    let [_, mut b] = ends(LinkSize::Octets272, options);
    let route = Route::new(1, 2, 0..0, 0..CIRCUITS as u16);
    let routes = (0..circuits.div_ceil(CIRCUITS)).map(|_| b.node.add_route(route.clone()).unwrap());
    let routes = routes.collect();
    (b, routes)
}

fn sends(end: &mut End, is_wanted: impl Fn(Message) -> bool) -> bool {
    end.sent().iter().any(|it| is_wanted(Frame::decode(it).unwrap().message))
}

fn assert_nothing_is_left(mut end: End) {
    while let Some(deadline) = end.node.poll_timeout() {
        end.wait(deadline - end.now);
        end.sent();
        end.take(&[]);
    }
    assert!(end.node.usage().is_empty());
}

fn caller() -> Caller {
    Caller { number: number("2079460001"), withheld: false }
}

#[test]
fn of_calls() {
    let limit = limit();
    let (mut b, routes) = flooded(2 * limit, |it| it.max_calls = limit);
    let setup = Setup::Basic { caller: caller(), called: number("02") };
    let ifam = Recording::of(LinkSize::Octets272, |a| _ = a.turn().call(setup).unwrap());
    let is_congestion = |it: Message| it.as_cna().is_some_and(|it| it.reason == Reason::Congestion);
    let mut first = None;
    for count in 0..2 * limit {
        match ifam.play(&mut b, &routes, count)[..] {
            [Notice::Offered { call, .. }] if count < limit => _ = first.get_or_insert(call),
            [Notice::Overloaded(Capacity::Calls)] if count >= limit => {}
            ref other => panic!("call {count}: {other:?}"),
        }
        assert_eq!(sends(&mut b, is_congestion), count >= limit, "call {count}");
    }
    assert_eq!(b.node.usage().calls, limit);

    b.turn().command(first.unwrap(), Command::Alert).unwrap();
    assert!(sends(&mut b, |it| it.as_acm().is_some()));
    assert_nothing_is_left(b);
}

#[test]
fn of_ring_back_requests() {
    let limit = limit();
    let (mut b, routes) = flooded(1, |it| it.max_requests = limit);
    let line = |count: usize| format!("01{count:09}");
    let ask = |a: &mut End| a.turn().request_ring_back(caller(), number(&line(0))).unwrap();
    let mut request = Recording::of(LinkSize::Octets272, ask);
    let ifam = request.0[0].clone();
    let ifam = Message::decode(&ifam).unwrap().as_ifam().unwrap();
    for count in 0..2 * limit {
        let digits = line(count);
        let called_address = CalledAddress { digits: Digits::new(&digits), ..ifam.called_address };
        request.0[0] = encoded(&Message::Ifam(InitialAddress { called_address, ..ifam }));
        let refusal = (count >= limit).then_some(Notice::Overloaded(Capacity::Requests));
        assert_eq!(request.play(&mut b, &routes, 0), Vec::from_iter(refusal), "request {count}");
        let cause = if count < limit { ClearingCause::Ack } else { ClearingCause::Stu };
        let crm = |it: Message| it.as_need()?.data.get().ok()?.as_crm().map(|it| it.clearing_cause);
        assert!(sends(&mut b, |it| crm(it) == Some(cause)), "request {count}");
    }
    assert_eq!((b.node.usage().requests, b.node.usage().calls), (limit, 0));

    // The first line is freed, and after the guard time its user A's network is called.
    b.switch.route = Some(b.node.add_route(Route::new(1, 2, 0..1, 0..0)).unwrap());
    b.switch.lines = LineState::Free;
    b.turn().line_changed(number(&line(0)[1..]));
    b.wait(Duration::from_secs(5));
    let calls_a = |it: InitialAddress| it.called_address.digits == "02079460001";
    assert!(sends(&mut b, |it| it.as_ifam().is_some_and(calls_a)));
    assert_nothing_is_left(b);
}

#[test]
fn of_first_segments() {
    let limit = limit();
    let (mut b, routes) =
        flooded(2 * limit, |it| (it.max_calls, it.max_reassemblies) = (2 * limit, limit));
    let iam = octets(IAM);
    let iam = isup::Message::decode(&iam).unwrap().as_iam().unwrap();
    let setup = Setup::EnvelopedIsup { iam, overlap: false };
    let opening = Recording::of(LinkSize::Octets62, |a| _ = a.turn().call(setup).unwrap());
    let ([mut a, _], call) = answered_call(LinkSize::Octets62);
    let (message, segments) = send(&mut a, call, LONGEST, &mut fastrand::Rng::with_seed(1104));
    let [first, rest] = [&segments[..1], &segments[1..]].map(Recording::unlabelled);
    for count in 0..2 * limit {
        let (call, _) = isup_messages(opening.play(&mut b, &routes, count)).remove(0);
        b.turn().command(call, Command::Isup(isup::Message::Con(Default::default()))).unwrap();
        b.sent();
        let refusal = (count >= limit).then_some(Notice::Overloaded(Capacity::Reassemblies));
        assert_eq!(first.play(&mut b, &routes, count), Vec::from_iter(refusal), "sequence {count}");
    }
    assert_eq!(b.node.usage().reassemblies, limit);

    assert_eq!(isup_messages(rest.play(&mut b, &routes, 0))[0].1, message);
    b.wait(Duration::from_millis(1500));
    let usage = b.node.usage();
    assert_eq!((usage.calls, usage.reassemblies, usage.timers), (2 * limit, 0, 0));
}
