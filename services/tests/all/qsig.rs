//! A terminating exchange, against messages that tshark and libpri's decoder both accept.

use std::iter;
use std::time::Instant;

use ringback_protocols::dss1::q931::CauseValue;
use ringback_services::{
    Access, CallId, Error, Exchange, Options, PathOrder, PortId, Progress, Qsig, RequestId, Verdict,
};

/// From 1001 to 2001, asking for the service and the connection to be retained.
const REQUEST: &str = "08020001050402a8801801ac1c319faa068001008201008b0101a123020101020128301b\
                       a006800431303031800432303031400504038090a38c01ff8d01ff70058032303031";
const PATH: &str = "080200030504038090a31803a983811c139faa06800100820100a10802010402011e0500\
                    70058032303031";
const CALL: CallId = CallId(1);

fn octets(hex: &str) -> Vec<u8> {
    hex::decode(hex).unwrap()
}

fn sent(exchange: &mut Exchange) -> Vec<String> {
    iter::from_fn(|| exchange.poll_transmit()).map(|it| hex::encode(it.octets)).collect()
}

/// An exchange that has been sent the request.
fn asked(path_reservation: bool) -> (Exchange, PortId) {
    let (mut options, mut link) = (Options::default(), Qsig::default());
    (options.retention, link.path_reservation) = (true, path_reservation);
    let mut exchange = Exchange::new(options).unwrap();
    let (line, link) = (exchange.add_access(Access::default()), exchange.add_qsig(link).unwrap());
    exchange.add_route("2001", line.unwrap()).unwrap();
    exchange.handle_message(Instant::now(), link, &octets(REQUEST)).unwrap();
    (exchange, link)
}

/// The same, once it holds the path.
fn holding() -> (Exchange, Instant, RequestId) {
    let (mut exchange, link) = asked(true);
    let now = exchange.poll_timeout().unwrap();
    exchange.handle_timeout(now);
    sent(&mut exchange);
    let verdict = exchange.call_arrived(now, CALL, link, &octets(PATH)).unwrap();
    let Verdict::Hold(request) = verdict else { panic!("{verdict:?}") };
    (exchange, now, request)
}

#[test]
fn a_request_is_accepted_and_user_b_is_reported_free() {
    let (mut exchange, _) = asked(false);
    exchange.handle_timeout(exchange.poll_timeout().unwrap());
    let expected = [
        "08028001021801ac",
        "08028001071c1b9faa06800100820100a210020101300b02012830068001ff8101ff",
        "08028001621c169faa068001008201008b0101a10802010102011d0500",
    ];
    assert_eq!(sent(&mut exchange), expected);
}

#[test]
fn a_path_is_confirmed_with_progress_description_8() {
    let (mut exchange, ..) = holding();
    let Some(PathOrder::Confirm { additions, .. }) = exchange.poll_path() else { panic!() };
    let expected = "1c159faa06800100820100a20a020104300502011e05001e028188";
    assert_eq!(hex::encode(additions.q931_elements()), expected);
}

#[test]
fn a_path_that_the_host_gives_up_ends_its_request() {
    let (mut exchange, now, request) = holding();
    let cleared = Progress::Cleared(CauseValue::TemporaryFailure);
    assert!(matches!(
        exchange.path_progressed(now, request, Progress::Message(&[8])),
        Err(Error::Codec(_))
    ));
    exchange.path_progressed(now, request, cleared).unwrap();
    assert_eq!(exchange.path_progressed(now, request, cleared), Err(Error::UnknownCall));
    exchange.call_ended(now, CALL).unwrap();
    let release = "080280014d080281901c169faa068001008201008b0101a10802010202011c0500";
    assert_eq!(sent(&mut exchange), [release]);
    assert_eq!((exchange.usage().requests, exchange.usage().reservations), (0, 0));
}

#[test]
fn calls_and_connections_are_told_apart() {
    assert!(Qsig::opens_connection(&octets(REQUEST)) && !Qsig::opens_connection(&octets(PATH)));
    let ((mut exchange, link), now) = (asked(false), Instant::now());
    assert_eq!(exchange.handle_message(now, link, &octets(PATH)), Err(Error::UnexpectedMessage));
    assert_eq!(
        exchange.call_arrived(now, CALL, link, &octets(REQUEST)),
        Err(Error::UnexpectedMessage)
    );
}
