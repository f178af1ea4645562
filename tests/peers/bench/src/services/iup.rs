//! Two IUP nodes, with requests for Ring Back When Free from the first to the second.

use std::time::Instant;

use ringback_services::Number;
use ringback_services::iup::{Caller, Destination, Host, LineState, Node, Options, Route, RouteId};

use super::REQUESTS_PER_LINE;

/// Every line is busy.
struct Switch {
    prefix: &'static str,
    trunk: RouteId,
}

impl Host for Switch {
    fn destination(&self, digits: &str) -> Destination {
        if digits.starts_with(self.prefix) {
            Destination::Line(digits[1..].parse().unwrap())
        } else {
            Destination::Route(self.trunk)
        }
    }

    fn line_state(&self, _: Number) -> LineState {
        LineState::Busy
    }
}

pub fn loaded(requests: usize) -> [Node; 2] {
    let ends =
        [("020", Route::new(2, 1, 33..63, 1..31)), ("0161", Route::new(1, 2, 1..31, 33..63))];
    let mut ends = ends.map(|(prefix, route)| {
        let mut node = Node::new(Options::default()).unwrap();
        let trunk = node.add_route(route).unwrap();
        (node, Switch { prefix, trunk })
    });
    let (now, lines) = (Instant::now(), requests / REQUESTS_PER_LINE);
    for at in 0..requests {
        let caller =
            Caller { number: format!("20{:08}", at % lines).parse().unwrap(), withheld: false };
        let called = format!("0161{:07}", (at + at / lines * 37) % lines).parse().unwrap();
        let (node, switch) = &mut ends[0];
        node.at(now, switch).request_ring_back(caller, called).unwrap();
        while let Some((side, message)) =
            (0..2).find_map(|side| Some((side, ends[side].0.poll_transmit()?)))
        {
            let (node, switch) = &mut ends[1 - side];
            node.at(now, switch).handle_message(switch.trunk, &message.octets).unwrap();
        }
        ends.iter_mut().for_each(|(node, _)| while node.poll_notice().is_some() {});
    }
    ends.map(|(node, _)| {
        assert_eq!(node.usage().requests, requests);
        node
    })
}
