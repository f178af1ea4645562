//! What an exchange sends, against frames built by the layouts of the standards.

use std::iter;
use std::time::Instant;

use ringback_services::{
    Access, CallId, Error, Exchange, Notice, Options, PortId, Progress, Ss7, TInterface, TSide,
    Verdict,
};

/// From 1001 to 2001, both national, for speech.
const SETUP: &str = "0801010504038090a36c062180313030317005a132303031";
const IAM: &str = "0100010020010a0002000403100210";

fn octets(hex: &str) -> Vec<u8> {
    hex::decode(hex).unwrap()
}

/// An exchange that sends every number to its SS7 port, and the port that `add` gives it.
fn exchange(
    add: impl FnOnce(&mut Exchange) -> Result<PortId, Error>,
) -> (Exchange, PortId, PortId) {
    let mut options = Options::default();
    options.retention = true;
    let mut exchange = Exchange::new(options).unwrap();
    let (near, trunk) =
        (add(&mut exchange).unwrap(), exchange.add_ss7(Ss7::new("5678".parse().unwrap())).unwrap());
    exchange.add_route("", trunk).unwrap();
    (exchange, near, trunk)
}

fn sent(exchange: &mut Exchange) -> Vec<String> {
    iter::from_fn(|| exchange.poll_transmit()).map(|it| hex::encode(it.octets)).collect()
}

#[test]
fn a_ccnr_request_becomes_the_tc_begin_of_table_4() {
    let (mut exchange, access, trunk) = exchange(|it| it.add_access(Access::default()));
    let (now, call) = (Instant::now(), CallId(7));
    let _ = exchange.call_arrived(now, call, access, &octets(SETUP)).unwrap();
    let _ = exchange.call_routed(now, call, trunk).unwrap();
    let acm = octets("0100061614017a010139037a408300");
    let additions = exchange.call_progressed(now, call, Progress::Message(&acm)).unwrap();
    assert_eq!(hex::encode(additions.q931_elements()), "1c1191a10e0201010606040082670101020101");

    exchange
        .handle_message(now, access, &octets("0800621c1191a10e0201020606040088290101020101"))
        .unwrap();
    let begin = "622c4804000000016c24a12202010106070011855d05010130140404031002100101ff81038090a3820403130110";
    assert!(sent(&mut exchange)[1].ends_with(begin));

    let result = "0981030a1107120b111204658707120b1112042143256523480400000002490400000001\
                  6c15a213020101300e06070011855d05010130030101ff";
    exchange.handle_message(now, trunk, &octets(result)).unwrap();
    assert_eq!(sent(&mut exchange), ["0800621c1891a2150201023010060604008829010130060a0101020101"]);
    assert!(matches!(exchange.poll_notice(), Some(Notice::Accepted { .. })));
}

#[test]
fn each_field_of_table_6_is_converted() {
    let (mut exchange, t, _) = exchange(|it| it.add_t_interface(TInterface::new(TSide::Public)));
    let argument = [
        "3011a1090a0102120432303031300404025032", // 2001, national, with a subaddress
        "400d04038090a3040291907d029181",         // speech, then 7 kHz, for telephony
        "8101ff8201ff",                           // retention, and presentation allowed
        "300ba1090a0102120431303031",             // from 1001
    ];
    let register = format!("08020001641c4591a14202010106060400882902013035{}", argument.concat());
    exchange.handle_message(Instant::now(), t, &octets(&register)).unwrap();
    let request = "0404031002100101ff81038090a38204031301108302919084097103a050327d029181";
    assert!(matches!(&sent(&mut exchange)[..], [begin] if begin.ends_with(request)));
}

#[test]
fn indicators_go_into_isup_with_their_compatibility_information() {
    let (mut exchange, onward, trunk) =
        exchange(|it| it.add_ss7(Ss7::new("5678".parse().unwrap())));
    let (now, call) = (Instant::now(), CallId(7));
    let marked = "01000100a0010a00020604031002104b010139034b408300";
    let _ = exchange.call_arrived(now, call, trunk, &octets(marked)).unwrap();
    let Ok(Verdict::Proceed(additions)) = exchange.call_routed(now, call, onward) else { panic!() };
    assert_eq!(hex::encode(additions.apply(&octets(IAM)).unwrap()), marked);

    let additions = exchange
        .call_progressed(now, call, Progress::Message(&octets("01002c01017a010100")))
        .unwrap();
    assert_eq!(
        hex::encode(additions.apply(&octets("010006161400")).unwrap()),
        "0100061614017a010139037a408300"
    );
    assert_eq!(additions.apply(&octets(IAM)), Err(Error::UnexpectedMessage));
}

#[test]
fn a_host_that_errs_is_told_so() {
    let (mut exchange, access, trunk) = exchange(|it| it.add_access(Access::default()));
    let (now, call) = (Instant::now(), CallId(7));
    assert_eq!(exchange.call_ended(now, call), Err(Error::UnknownCall));
    assert!(matches!(exchange.call_arrived(now, call, access, &[]), Err(Error::Codec(_))));
    assert_eq!(exchange.handle_message(now, access, &octets(SETUP)), Err(Error::UnexpectedMessage));
    let _ = exchange.call_arrived(now, call, access, &octets(SETUP)).unwrap();
    assert_eq!(exchange.call_arrived(now, call, access, &octets(SETUP)), Err(Error::DuplicateCall));
    assert_eq!(exchange.call_progressed(now, call, Progress::Alerting), Err(Error::UnknownCall));
    assert_eq!(exchange.update_access(trunk, Access::default()), Err(Error::UnknownPort));
    assert_eq!(exchange.add_route("20x", trunk), Err(Error::BadNumber));
    assert_eq!(exchange.call_ended(now, call), Ok(()));
}

#[test]
fn a_completing_call_is_matched_after_the_host_has_amended_its_number() {
    let (mut access, mut now) = (Access::default(), Instant::now());
    access.channels = 1;
    let (mut exchange, line, _) = exchange(|it| it.add_access(access));
    let private = exchange.add_t_interface(TInterface::new(TSide::Public)).unwrap();
    exchange.add_route("2001", line).unwrap();
    let request = "08020001641c1f91a11c0201010606040082670201300f3006800432303031400504038090a3";
    exchange.handle_message(now, private, &octets(request)).unwrap();
    now = exchange.poll_timeout().unwrap();
    exchange.handle_timeout(now);
    assert_eq!(exchange.usage().reservations, 1);

    // CCBS-T-Call, to 02001.
    let (call, setup) =
        (CallId(1), "080200020504038090a31c0e91a10b02010206060400826702027006813032303031");
    let _ = exchange.call_arrived(now, call, private, &octets(setup)).unwrap();
    assert!(exchange.is_completion(call));
    exchange.call_info_mut(call).unwrap().called.number = Some("2001".parse().unwrap());
    assert!(matches!(exchange.call_routed(now, call, line), Ok(Verdict::Proceed(_))));
}
