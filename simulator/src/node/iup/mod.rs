//! An exchange on IUP routes with its lines: a host of [`ringback_services::iup::Node`].

mod deeds;
mod describe;
mod mappings;
mod notices;
mod switch;

use std::collections::BTreeMap;
use std::iter;
use std::time::{Duration, Instant};

use ringback_protocols::iup::messages::Reason;
use ringback_protocols::ss7::mtp3::{self, UserPart};
use ringback_runtime::Decode;
use ringback_runtime::layout::Carried;
use ringback_services::iup::{self, Call, Command, Diversion, Turn};

use super::{Io, Node, Site};
use crate::error::Fault;
use crate::link::{Frame, Framing, LinkId};
use crate::scenario::words::Words;
use crate::{encoded, vocabulary};
use deeds::Deed;
pub(crate) use describe::describe;
use switch::Switch;

/// How long a user stays on one call. Nothing else ends a call whose other end has vanished.
const PATIENCE: Duration = Duration::from_secs(3600);

pub(super) fn build(site: &mut Site) -> Result<Box<dyn Node>, Fault> {
    let mut switch = Switch::read(site)?;
    let node = switch.start().map_err(|error| Fault::new(&site.table.span, error))?;
    Ok(Box::new(Exchange { switch, node, calls: BTreeMap::new(), deeds: Vec::new() }))
}

struct Exchange {
    switch: Switch,
    node: iup::Node,
    calls: BTreeMap<Call, Held>,
    deeds: Vec<Deed>,
}

/// A call that the exchange has made or been offered.
struct Held {
    until: Instant,
    /// The other half of a call that is diverted.
    joined_to: Option<Call>,
}

impl Exchange {
    fn turn(&mut self, io: &Io) -> Turn<'_> {
        self.node.at(io.now, &self.switch)
    }

    fn hold(&mut self, call: Call, joined_to: Option<Call>, io: &Io) {
        self.calls.insert(call, Held { until: io.now + PATIENCE, joined_to });
    }

    fn trunk_on(&self, link: LinkId) -> Option<usize> {
        self.switch.trunks.iter().position(|it| it.0.id == link)
    }

    fn transmit(&self, trunk: usize, frame: &[u8], io: &mut Io) {
        let user_part = UserPart::Iup(Carried::from_octets(frame));
        let message = mtp3::Message { network: mtp3::Network::National, priority: 0, user_part };
        io.send(&self.switch.trunks[trunk].0, 0, encoded(&message));
    }

    fn drain(&mut self, io: &mut Io) {
        loop {
            io.observe(iter::from_fn(|| self.node.poll_transition()));
            while let Some(message) = self.node.poll_transmit() {
                self.transmit(message.route.index(), &message.octets, io);
            }
            let Some(notice) = self.node.poll_notice() else { return };
            self.take_notice(notice, io);
        }
    }
}

impl Node for Exchange {
    fn plan(&mut self, words: &mut Words) -> Result<usize, Fault> {
        self.deeds.push(self.read_deed(words)?);
        Ok(self.deeds.len() - 1)
    }

    fn act(&mut self, ticket: usize, io: &mut Io) {
        if let Err(error) = self.perform(self.deeds[ticket].clone(), io) {
            io.note(format!("cannot, as {error}"));
        }
        self.drain(io);
    }

    fn receive(&mut self, frame: &Frame, io: &mut Io) {
        let Some(route) = self.trunk_on(frame.link).map(|at| self.switch.routes[at]) else {
            return;
        };
        if let Ok(UserPart::Iup(part)) = mtp3::Message::decode(&frame.octets).map(|it| it.user_part)
            && let Err(error) =
                self.turn(io).handle_message(route, part.octets().unwrap_or_default())
        {
            io.note(format!("discarded a message: {error}"));
        }
        self.drain(io);
    }

    fn link_failed(&mut self, link: LinkId, io: &mut Io) {
        let Some(route) = self.trunk_on(link).map(|at| self.switch.routes[at]) else { return };
        _ = self.turn(io).handle_link_loss(route);
        self.drain(io);
    }

    fn deadline(&self) -> Option<Instant> {
        let diversions = self.switch.lines.iter().filter_map(|it| it.call?.diverts_at);
        self.calls
            .values()
            .map(|it| it.until)
            .chain(diversions)
            .chain(self.node.poll_timeout())
            .min()
    }

    fn wake(&mut self, io: &mut Io) {
        self.turn(io).handle_timeout();
        self.drain(io);
        let weary = self.calls.iter().filter(|it| it.1.until <= io.now).map(|it| *it.0);
        for call in weary.collect::<Vec<_>>() {
            _ = self.turn(io).command(call, Command::Release(Reason::SubscriberCallTermination));
        }
        for at in 0..self.switch.lines.len() {
            let line = &mut self.switch.lines[at];
            let number = line.caller.number;
            if let Some(call) = line.call.take_if(|it| it.diverts_at.is_some_and(|it| it <= io.now))
            {
                self.divert(at, call, Diversion::NoReply, io);
                self.turn(io).line_changed(number);
            }
        }
        self.drain(io);
    }

    fn restart_saved(&mut self, now: Instant) -> Result<(), ringback_services::SaveError> {
        let mut file = Vec::new();
        self.node.save(now, &mut file)?;
        self.node = self.switch.new_node().expect("it has started with these settings before");
        self.node.restore(now, Duration::ZERO, &file[..])
    }

    fn note_words(&self) -> Vec<&str> {
        let names = self.switch.lines.iter().map(|line| line.name.as_str());
        // A line's notes repeat the messages that it gets.
        (vocabulary::of_notes(notices::WORDS).chain(vocabulary::of_messages(Framing::Mtp3)))
            .map(|word| word as &str)
            .chain(names)
            .collect()
    }

    fn leftovers(&self) -> Option<String> {
        let usage = self.node.usage();
        super::held(&[
            (usage.calls, "call"),
            (usage.requests, "request"),
            (usage.blocks, "blocked line"),
            (usage.reassemblies, "unfinished message"),
            (usage.timers, "timer"),
        ])
    }
}
