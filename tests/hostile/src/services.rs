//! Whatever the services are given, they hold nothing once their timers have run out.

use std::time::{Duration, Instant};

use ringback_services::iup::{self, Destination, Host, LineState, Node, Route, RouteId};
use ringback_services::*;

/// A day and more, as some timers are that long.
const LONG_ENOUGH: Duration = Duration::from_secs(100 * 3600);

/// What an input's first octet selects, by its remainder.
pub const KINDS: u8 = 8;
/// The second octet selects one of this many ports or calls, by its remainder.
pub const PORTS: u8 = 6;

struct Lines(RouteId);

impl Host for Lines {
    fn destination(&self, digits: &str) -> Destination {
        digits.trim_start_matches('0').parse().map_or(Destination::Route(self.0), Destination::Line)
    }

    fn line_state(&self, line: Number) -> LineState {
        if line.digits().ends_with('1') { LineState::Busy } else { LineState::Free }
    }
}

fn exchange() -> Result<(Exchange, [PortId; PORTS as usize]), Error> {
    let mut exchange = Exchange::new(Options::default())?;
    let ports = [
        exchange.add_access(Access::default())?,
        exchange.add_access(Access::default())?,
        exchange.add_ss7(Ss7::new("4420".parse()?))?,
        exchange.add_t_interface(TInterface::new(TSide::Public))?,
        exchange.add_t_interface(TInterface::new(TSide::Private))?,
        exchange.add_qsig(Qsig::default())?,
    ];
    for (prefix, port) in ["1", "2", "", "3", "4", "5"].into_iter().zip(ports) {
        exchange.add_route(prefix, port)?;
    }
    Ok((exchange, ports))
}

/// A run of inputs, each a kind, a port or call, a length and that many octets.
pub fn services(mut input: &[u8]) -> bool {
    let (mut exchange, ports) = exchange().unwrap();
    let mut terminal = Terminal::new([], Timers::default());
    let mut node = Node::new(iup::Options::default()).unwrap();
    let lines = Lines(node.add_route(Route::new(1, 2, 1..31, 33..63)).unwrap());
    let (mut now, mut is_any_accepted) = (Instant::now(), false);

    while let [kind, which, len, rest @ ..] = input {
        let message;
        (message, input) = rest.split_at(rest.len().min(usize::from(*len)));
        let (port, call) = (ports[usize::from(which % PORTS)], CallId((which / PORTS % 2).into()));
        let outcome = match kind % KINDS {
            0 if which % PORTS < 2 => exchange.handle_message(now, port.terminal(Tei(64)), message),
            0 => exchange.handle_message(now, port, message),
            1 => exchange.call_arrived(now, call, port, message).map(drop),
            2 => exchange.call_routed(now, call, port).map(drop),
            3 => exchange.call_progressed(now, call, Progress::Message(message)).map(drop),
            4 => exchange.call_ended(now, call),
            5 => terminal.handle_message(now, Tei::BROADCAST, message),
            6 => node.at(now, &lines).handle_message(lines.0, message),
            _ => {
                now += Duration::from_secs((*which).into());
                exchange.handle_timeout(now);
                terminal.handle_timeout(now);
                node.at(now, &lines).handle_timeout();
                Ok(())
            }
        };
        is_any_accepted |= outcome.is_ok();
    }

    for call in [CallId(0), CallId(1)] {
        let _ = exchange.call_ended(now, call);
    }
    let end = now + LONG_ENOUGH;
    while let Some(due) = exchange.poll_timeout().filter(|due| *due < end) {
        exchange.handle_timeout(due);
    }
    while let Some(due) = terminal.poll_timeout().filter(|due| *due < end) {
        terminal.handle_timeout(due);
    }
    while let Some(due) = node.poll_timeout().filter(|due| *due < end) {
        node.at(due, &lines).handle_timeout();
    }
    assert!(exchange.usage().is_empty(), "{:?}", exchange.usage());
    assert!(terminal.usage().is_empty(), "{:?}", terminal.usage());
    assert_eq!(node.poll_timeout(), None);
    is_any_accepted
}
