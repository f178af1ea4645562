//! A message that cannot be encoded is reported to the host.

use std::time::Instant;

use ringback_services::iup::{self, Destination, Host, LineState, Node, Route, RouteId};
use ringback_services::{Exchange, Notice, Number, Options, Ss7};

#[test]
fn an_exchange_reports_an_answer_that_has_no_room_for_its_addresses() {
    let mut exchange = Exchange::new(Options::default()).unwrap();
    let port = exchange.add_ss7(Ss7::new("44100000000000000000".parse().unwrap())).unwrap();

    // A TC-BEGIN without a request is aborted. The pointer to the abort's data would have to pass
    // this calling address and the exchange's own.
    let (called, begin) = (b"\x42\x0b", b"\x62\x03\x48\x01\x01");
    let calling = [&b"\x0a\x0b\x11"[..], &[0x11; 242]].concat();
    let message = [&b"\x09\x81\x03\x05\xfa\x02"[..], called, b"\xf5", &calling, b"\x05", begin];
    exchange.handle_message(Instant::now(), port, &message.concat()).unwrap();

    assert_eq!(exchange.poll_transmit(), None);
    let Some(Notice::Unsent(error)) = exchange.poll_notice() else { panic!("nothing is reported") };
    assert_eq!(error.machine, "SCCP");
}

struct Transit(RouteId);

impl Host for Transit {
    fn destination(&self, _: &str) -> Destination {
        Destination::Route(self.0)
    }

    fn line_state(&self, _: Number) -> LineState {
        LineState::Free
    }
}

#[test]
fn an_iup_node_reports_more_digits_than_a_fam_can_hold() {
    let mut node = Node::new(iup::Options::default()).unwrap();
    let incoming = node.add_route(Route::new(2, 1, 33..34, 1..2)).unwrap();
    let onward = node.add_route(Route::new(2, 3, 33..34, 1..2)).unwrap();
    let (from_caller, from_called) = ("0240001000", "02c0001002");
    for (route, label, message) in [
        (incoming, from_caller, "000001000000000101"),
        (incoming, from_caller, "00020012111111111111111111"),
        (incoming, from_caller, "0003000101"),
        (onward, from_called, "020300"),
    ] {
        let octets = hex::decode([label, message].concat()).unwrap();
        node.at(Instant::now(), &Transit(onward)).handle_message(route, &octets).unwrap();
    }

    let Some(iup::Notice::Unsent(error)) = node.poll_notice() else {
        panic!("nothing is reported")
    };
    assert_eq!((error.machine, error.signal), ("Bearer", "FAM"));
}
