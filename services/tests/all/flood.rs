//! A flood of requests or segments is refused by name, and evicts nothing.
//!
//! `RINGBACK_FLOOD` sets the limit that is flooded, in place of the usual small one.

use std::iter;
use std::time::{Duration, Instant};

use ringback_services::{
    Access, CallId, Capacity, Error, Exchange, Notice, Options, PortId, Qsig, Ss7, TInterface,
    TSide, Verdict,
};

/// With call reference 1: CCBS-T-Request for speech, to 2001.
const REGISTER: &str = "08020001641c2491a1210201010606040082670201\
                        3014300ba1090a0102120432303031400504038090a3";
/// With call reference 1: ccbsRequest for speech, to 2001 from a caller of eight digits.
const QSIG_REQUEST: &str = "08020001050402a8801801ac1c359faa068001008201008b0101a12702010102012830\
                            1fa00a8008CALLER800432303031400504038090a38c01ff8d01ff70058032303031";
/// A call for speech to 2001 with ccRingout, which names no caller.
const RINGOUT: &str = "080200030504038090a31803a983811c139faa06800100820100a10802010402011f0500\
                       70058032303031";
/// The error shortTermDenial of a T reference point.
const SHORT_TERM_DENIAL: &str = "0606040082670215";
/// How many connections the other side of one link is given here.
const REFERENCES: usize = 30_000;

type AddPort = fn(&mut Exchange) -> Result<PortId, Error>;

const T: AddPort = |it| it.add_t_interface(TInterface::new(TSide::Public));
const QSIG: AddPort = |it| it.add_qsig(Qsig::default());
const SS7: AddPort = |it| it.add_ss7(Ss7::new("4410".parse()?));

pub(crate) fn limit() -> usize {
    std::env::var("RINGBACK_FLOOD").map_or(500, |it| it.parse().unwrap())
}

fn sent(exchange: &mut Exchange) -> Vec<Vec<u8>> {
    iter::from_fn(|| exchange.poll_transmit()).map(|it| it.octets).collect()
}

fn notices(exchange: &mut Exchange) -> Vec<Notice> {
    iter::from_fn(|| exchange.poll_notice()).collect()
}

/// An exchange that has passed a request for the four digits `called` on to this kind of port.
fn asker(add: AddPort, called: &str, now: Instant) -> (Exchange, PortId, Vec<Vec<u8>>) {
    let mut exchange = Exchange::new(Options::default()).unwrap();
    let (near, far) = (T(&mut exchange).unwrap(), add(&mut exchange).unwrap());
    exchange.add_route("", far).unwrap();
    let register = hex::decode(REGISTER.replace("32303031", &hex::encode(called))).unwrap();
    exchange.handle_message(now, near, &register).unwrap();
    let request = sent(&mut exchange);
    (exchange, far, request)
}

/// Twice the limit of requests come in at ports of one kind, for a network that never answers.
fn flood(add: AddPort, vary: fn(&mut [u8], usize)) {
    let (now, limit, mut options) = (Instant::now(), limit(), Options::default());
    options.max_requests = limit;
    let mut exchange = Exchange::new(options).unwrap();
    let (line, silent) = (exchange.add_access(Access::default()), SS7(&mut exchange).unwrap());
    exchange.add_route("2001", line.unwrap()).unwrap();
    exchange.add_route("", silent).unwrap();

    let (first_port, (.., first)) = (add(&mut exchange).unwrap(), asker(add, "2001", now));
    exchange.handle_message(now, first_port, &first[0]).unwrap();
    assert!(matches!(notices(&mut exchange)[..], [Notice::Accepted { .. }]));

    let (mut port, mut request) = (first_port, asker(add, "3001", now).2.remove(0));
    for count in 0..2 * limit {
        if count % REFERENCES == 0 {
            port = add(&mut exchange).unwrap();
        }
        vary(&mut request, count);
        exchange.handle_message(now, port, &request).unwrap();
        sent(&mut exchange);
        let refusal = (count + 1 >= limit).then_some(Notice::Overloaded(Capacity::Requests));
        assert_eq!(notices(&mut exchange), Vec::from_iter(refusal), "request {count}");
    }
    assert_eq!(exchange.usage().requests, limit);

    let (port, (mut late, far, request)) = (add(&mut exchange).unwrap(), asker(add, "2001", now));
    exchange.handle_message(now, port, &request[0]).unwrap();
    sent(&mut exchange).iter().for_each(|it| late.handle_message(now, far, it).unwrap());
    assert!(sent(&mut late).iter().any(|it| hex::encode(it).ends_with(SHORT_TERM_DENIAL)));

    // The first request is served after its idle guard, and outlives the flood.
    exchange.handle_timeout(now + Duration::from_secs(5));
    let served = iter::from_fn(|| exchange.poll_transmit()).filter(|it| it.to.port == first_port);
    assert_eq!(served.count(), 1);
    exchange.handle_timeout(now + Duration::from_secs(7));
    assert_eq!(exchange.usage().requests, 1);
    while let Some(deadline) = exchange.poll_timeout() {
        exchange.handle_timeout(deadline);
    }
    assert!(exchange.usage().is_empty());
}

/// Gives a Q.931 message a call reference of its own.
fn renumber(message: &mut [u8], count: usize) {
    message[2..4].copy_from_slice(&((count % REFERENCES + 1) as u16).to_be_bytes());
}

#[test]
fn of_dialogues() {
    flood(SS7, |_, _| {});
}

#[test]
fn at_t_reference_points() {
    flood(T, renumber);
}

#[test]
fn on_qsig_links() {
    flood(QSIG, renumber);
}

#[test]
fn of_first_segments() {
    let segmenting: AddPort = |exchange| {
        let mut ss7 = Ss7::new("4410".parse()?);
        ss7.segment_size = 32;
        exchange.add_ss7(ss7)
    };
    let (now, mut exchange) = (Instant::now(), Exchange::new(Options::default()).unwrap());
    let (port, line) = (SS7(&mut exchange).unwrap(), exchange.add_access(Access::default()));
    exchange.add_route("2001", line.unwrap()).unwrap();
    let (.., segments) = asker(segmenting, "2001", now);
    let (room, mut first) = (Ss7::new("1".parse().unwrap()).max_reassemblies, segments[0].clone());
    let flood = room + 2 * limit();
    for reference in 1..=flood as u32 {
        // The local reference stands last, before the end of the optional parameters.
        let end = first.len() - 1;
        first[end - 3..end].copy_from_slice(&reference.to_be_bytes()[1..]);
        exchange.handle_message(now, port, &first).unwrap();
    }
    assert_eq!(exchange.usage().dialogues, room);
    assert_eq!(
        notices(&mut exchange),
        vec![Notice::Overloaded(Capacity::Reassemblies); flood - room]
    );

    segments[1..].iter().for_each(|it| exchange.handle_message(now, port, it).unwrap());
    assert!(matches!(notices(&mut exchange)[..], [Notice::Accepted { .. }]));
}

/// Each is looked for among those that stand: as a duplicate, and by a call that it does not await.
#[test]
fn to_one_number_on_qsig() {
    let (now, limit, mut options) = (Instant::now(), limit(), Options::default());
    options.max_requests = limit;
    let mut exchange = Exchange::new(options).unwrap();
    let (mut port, silent) = (QSIG(&mut exchange).unwrap(), SS7(&mut exchange).unwrap());
    exchange.add_route("", silent).unwrap();
    let ringout = hex::decode(RINGOUT).unwrap();
    for count in 0..2 * limit {
        if count % REFERENCES == 0 {
            port = QSIG(&mut exchange).unwrap();
        }
        // Every caller asks twice.
        let caller = hex::encode(format!("{:08}", count / 2));
        let mut request = hex::decode(QSIG_REQUEST.replace("CALLER", &caller)).unwrap();
        renumber(&mut request, count);
        exchange.handle_message(now, port, &request).unwrap();
        let receivers = iter::from_fn(|| exchange.poll_transmit()).map(|it| it.to.port);
        let is_passed_on = receivers.filter(|it| *it == silent).count() == 1;
        assert_eq!((is_passed_on, notices(&mut exchange)), (count % 2 == 0, vec![]), "{count}");
        let verdict = exchange.call_arrived(now, CallId(1), port, &ringout).unwrap();
        assert!(matches!(verdict, Verdict::Refuse { .. }));
    }
    assert_eq!(exchange.usage().requests, limit);
    while let Some(deadline) = exchange.poll_timeout() {
        exchange.handle_timeout(deadline);
        sent(&mut exchange);
    }
    assert!(exchange.usage().is_empty());
}
