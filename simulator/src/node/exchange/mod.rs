//! An exchange, public or private: a host of [`ringback_services::Exchange`].

mod config;
mod mtp;
mod pinx;
mod switch;

use std::collections::BTreeMap;
use std::iter;
use std::time::{Duration, Instant};

use ringback_protocols::dss1::q931::{CauseValue, Location};
use ringback_services::{self as services, Additions, CallId, Number, PortId, RequestId, Tei};

use super::basic_call::{Primitive, Tag};
use super::{Attachment, Io, Node, Site, isup, q931};
use crate::error::Fault;
use crate::link::{Frame, Framing, LinkId};
use crate::scenario::words::Words;
use config::{Config, Interface};
use switch::Call;

pub(super) fn build(site: &mut Site) -> Result<Box<dyn Node>, Fault> {
    let (config, mut ports) = config::read(site)?;
    let (services, ids) = config::start(&config, &mut ports, 0).map_err(|(at, error)| {
        Fault::new(at.map_or(&site.table.span, |at| &site.links[at].1.span), error)
    })?;
    Ok(Box::new(Exchange {
        config,
        ports,
        ids,
        services,
        calls: BTreeMap::new(),
        paths: BTreeMap::new(),
        arrival: None,
        made: 0,
        restarts: 0,
        deeds: Vec::new(),
    }))
}

struct Exchange {
    config: Config,
    /// In the order of the services' ports.
    ports: Vec<Port>,
    ids: Vec<PortId>,
    services: services::Exchange,
    calls: BTreeMap<CallId, Call>,
    paths: BTreeMap<RequestId, pinx::Path>,
    /// The QSIG message that is being switched, and its port.
    arrival: Option<(usize, Vec<u8>)>,
    made: u64,
    restarts: u32,
    deeds: Vec<Deed>,
}

struct Port {
    attachment: Attachment,
    interface: Interface,
    forwarding: Option<(Forwarding, Number)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Forwarding {
    Unconditional,
    Busy,
    NoReply,
}

/// Numbers are ports.
#[derive(Clone, Copy)]
enum Deed {
    Restart,
    ClearCalls,
    Withdraw(usize),
    Unsubscribe(usize),
    Bar(usize),
    Forward(usize, Forwarding, Number),
}

/// One end of a call at this exchange.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Half {
    port: usize,
    tei: Tei,
    tag: Tag,
}

impl Exchange {
    fn port_towards(&self, words: &mut Words, must_be_access: bool) -> Result<usize, Fault> {
        let fits = |it: &Port| !must_be_access || matches!(it.interface, Interface::Access(_));
        let ports = self.ports.iter().enumerate().filter(|it| fits(it.1));
        let peers =
            ports.flat_map(|(at, it)| it.attachment.peers.iter().map(move |it| (it.as_str(), at)));
        words.choose(
            if must_be_access { "terminal" } else { "neighbour" },
            &peers.collect::<Vec<_>>(),
        )
    }

    fn port_on(&self, link: LinkId) -> Option<usize> {
        self.ports.iter().position(|it| it.attachment.id == link)
    }

    fn update_access(&mut self, port: usize, change: impl FnOnce(&mut services::Access)) {
        if let Interface::Access(access) = &mut self.ports[port].interface {
            change(access);
            let updated = self.services.update_access(self.ids[port], access.clone());
            updated.expect("the access was added with these settings");
        }
    }

    /// Sends one message of a basic call.
    fn signal(
        &self,
        to: Half,
        primitive: &Primitive,
        additions: &Additions,
        has_alerted: bool,
        io: &mut Io,
    ) {
        let port = &self.ports[to.port];
        let message = match &port.interface {
            Interface::Ss7(_) => isup::encode(to.tag.value, primitive, has_alerted),
            Interface::Qsig(_) => Some(self.in_transit(to, primitive)),
            other => {
                let is_primary = matches!(other, Interface::T(_));
                Some(q931::encode(to.tag, is_primary, primitive, Location::LocalPublicNetwork))
            }
        };
        let Some(message) = message else { return };
        let additions = Some(additions).filter(|_| self.config.call_completion);
        let message = additions.and_then(|it| it.apply(&message).ok()).unwrap_or(message);
        match port.interface {
            Interface::Ss7(_) => mtp::send_isup(&port.attachment, &message, io),
            _ => io.send(&port.attachment, to.tei.0, message),
        }
    }

    fn drain(&mut self, io: &mut Io) {
        while let Some(order) = self.services.poll_path() {
            self.obey(order, io);
        }
        io.observe(iter::from_fn(|| self.services.poll_transition()));
        while let Some(services::Transmit { to, octets, .. }) = self.services.poll_transmit() {
            let port = &self.ports[to.port.index()];
            match port.interface {
                Interface::Ss7(_) => mtp::send_sccp(&port.attachment, &octets, io),
                _ => io.send(&port.attachment, to.tei.0, octets),
            }
        }
        while let Some(notice) = self.services.poll_notice() {
            match notice {
                services::Notice::Overloaded(limit) => io.note(format!("overloaded, {limit}")),
                services::Notice::Unsent(error) => io.note(error.to_string()),
                services::Notice::CallRejected { call } => {
                    self.give_up(call, CauseValue::FacilityRejected, io);
                    self.drain(io);
                }
                _ => {}
            }
        }
    }

    fn hand_in(&mut self, port: usize, tei: Tei, message: &[u8], io: &mut Io) {
        if let Err(error) =
            self.services.handle_message(io.now, self.ids[port].terminal(tei), message)
        {
            io.note(format!("discarded a message: {error}"));
        }
    }
}

impl Node for Exchange {
    fn plan(&mut self, words: &mut Words) -> Result<usize, Fault> {
        type Parser = fn(&Exchange, &mut Words) -> Result<Deed, Fault>;
        let parsers: [(_, Parser); _] = [
            ("restart", |_, _| Ok(Deed::Restart)),
            ("clear-calls", |_, _| Ok(Deed::ClearCalls)),
            ("withdraw", |this, words| this.port_towards(words, false).map(Deed::Withdraw)),
            ("unsubscribe", |this, words| this.port_towards(words, true).map(Deed::Unsubscribe)),
            ("bar", |this, words| this.port_towards(words, true).map(Deed::Bar)),
            ("forward", |this, words| {
                let kinds = [
                    ("unconditional", Forwarding::Unconditional),
                    ("busy", Forwarding::Busy),
                    ("no-reply", Forwarding::NoReply),
                ];
                let port = this.port_towards(words, false)?;
                Ok(Deed::Forward(
                    port,
                    words.choose("kind of forwarding", &kinds)?,
                    words.parse("number")?,
                ))
            }),
        ];
        let deed = words.choose("deed of an exchange", &parsers)?(self, words)?;
        self.deeds.push(deed);
        Ok(self.deeds.len() - 1)
    }

    fn act(&mut self, ticket: usize, io: &mut Io) {
        match self.deeds[ticket] {
            Deed::Restart => {
                self.restarts += 1;
                self.calls.clear();
                self.paths.clear();
                let started = config::start(&self.config, &mut self.ports, self.restarts);
                (self.services, self.ids) =
                    started.expect("it has started with these settings before");
            }
            Deed::ClearCalls => {
                for port in 0..self.ports.len() {
                    self.give_up_calls_at(port, CauseValue::TemporaryFailure, io);
                }
            }
            Deed::Withdraw(port) => _ = self.services.withdraw(io.now, self.ids[port]),
            Deed::Unsubscribe(port) => self.update_access(port, |it| it.subscribed = false),
            Deed::Bar(port) => self.update_access(port, |it| it.barred = true),
            Deed::Forward(port, when, number) => {
                self.ports[port].forwarding = Some((when, number));
                self.update_access(port, |it| it.forwarding = when != Forwarding::NoReply);
            }
        }
        self.drain(io);
    }

    fn receive(&mut self, frame: &Frame, io: &mut Io) {
        let Some(port) = self.port_on(frame.link) else { return };
        let link = &self.ports[port].attachment.link;
        match link.kind.framing {
            Framing::Mtp3 => self.receive_mtp(port, &frame.octets, io),
            Framing::Lapd if self.is_qsig(port) => self.receive_qsig(port, &frame.octets, io),
            Framing::Lapd => {
                let tei = Tei(link.tei(frame.from));
                match q931::decode(&frame.octets) {
                    Some((tag, it)) => self.switch(Half { port, tei, tag }, &it, &frame.octets, io),
                    None if self.take_facility(port, &frame.octets, io) => {}
                    None => self.hand_in(port, tei, &frame.octets, io),
                }
            }
        }
        self.drain(io);
    }

    fn link_failed(&mut self, link: LinkId, io: &mut Io) {
        let Some(port) = self.port_on(link) else { return };
        _ = self.services.handle_link_loss(io.now, self.ids[port]);
        self.give_up_calls_at(port, CauseValue::TemporaryFailure, io);
        self.drain(io);
    }

    fn deadline(&self) -> Option<Instant> {
        self.calls.values().filter_map(|it| it.deadline).chain(self.services.poll_timeout()).min()
    }

    fn wake(&mut self, io: &mut Io) {
        self.time_out_calls(io);
        self.services.handle_timeout(io.now);
        self.drain(io);
    }

    fn restart_saved(&mut self, now: Instant) -> Result<(), ringback_services::SaveError> {
        let mut file = Vec::new();
        self.services.save(now, &mut file)?;
        let started = config::start(&self.config, &mut self.ports, self.restarts);
        (self.services, self.ids) = started.expect("it has started with these settings before");
        self.services.restore(now, Duration::ZERO, &file[..])
    }

    fn note_words(&self) -> Vec<&str> {
        crate::vocabulary::of_notes("").collect()
    }

    fn leftovers(&self) -> Option<String> {
        super::leftovers(self.services.usage())
    }
}
