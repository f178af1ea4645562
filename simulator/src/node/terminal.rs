//! A terminal and its user: a host of [`ringback_services::Terminal`].

use std::iter;
use std::time::{Duration, Instant};

use ringback_protocols::dss1::q931::{
    self as ie, CauseValue, Element, HighLayerCharacteristics, Location, TransferCapability,
};
use ringback_services::{
    self as services, Additions, BasicService, CallInfo, CallLinkageId, CcbsReference, Number,
    Party, Service, Subaddress, Tei, TerminalNotice, Timers,
};

use super::basic_call::{Primitive, Tag};
use super::{Attachment, Io, Node, Site, q931, timers};
use crate::error::Fault;
use crate::link::{End, Frame, LinkId};
use crate::scenario::table::Text;
use crate::scenario::words::Words;
use crate::vocabulary;

const SERVICES: &[(&str, Service)] = &[("ccbs", Service::Ccbs), ("ccnr", Service::Ccnr)];

pub(super) fn build(site: &mut Site) -> Result<Box<dyn Node>, Fault> {
    let attachment = match &site.links[..] {
        [(it, _)]
            if it.end != End::FIRST && ["access", "bus"].contains(&it.link.kind_name.as_str()) =>
        {
            it.clone()
        }
        _ => {
            let fault = Fault::new(
                &site.table.span,
                "a terminal must be on one link, an `access` or a `bus`",
            );
            return Err(
                fault.help("the exchange comes first among the ends, and then the terminals")
            );
        }
    };
    let mut own = CallInfo::default();
    own.calling.number = site.number()?;
    own.calling.subaddress =
        site.table.take("subaddress")?.map(|it| subaddress(&it)).transpose()?;
    own.service =
        site.table.choose("service", &basic_services())?.unwrap_or(basic_services()[0].1.clone());
    site.table.set("restricted", &mut own.restricted)?;
    let timers = timers::read(site.table)?;
    Ok(Box::new(Terminal {
        memory: Memory::new(&own, &timers),
        attachment,
        own,
        timers,
        deeds: Vec::new(),
    }))
}

fn basic_services() -> [(&'static str, BasicService); 5] {
    use TransferCapability::{
        Audio3_1Khz, Speech, UnrestrictedDigital, UnrestrictedDigitalWithTones, Video,
    };

    let service = |capabilities: &[_], characteristics: Option<_>| {
        let bearers: Vec<_> = capabilities.iter().copied().map(BasicService::circuit).collect();
        let high_layer = characteristics.map(|characteristics| ie::HighLayerCompatibility {
            coding_standard: ie::CodingStandard::Itu,
            interpretation: ie::Interpretation::FirstToBeUsed,
            presentation: ie::ProfilePresentation::ProtocolProfile,
            characteristics,
            extended_characteristics: None,
        });
        let bearers = bearers.iter().flat_map(BasicService::elements);
        BasicService::new(bearers.chain(high_layer.map(Element::HighLayerCompatibility)))
    };
    let telephony = Some(HighLayerCharacteristics::Telephony);
    [
        ("telephony", service(&[Speech], telephony)),
        ("7khz", service(&[Speech, UnrestrictedDigitalWithTones], telephony)),
        ("fax", service(&[Audio3_1Khz], Some(HighLayerCharacteristics::FacsimileGroup2_3))),
        ("data", service(&[UnrestrictedDigital], None)),
        ("video", service(&[Video], None)),
    ]
}

fn subaddress(text: &Text) -> Result<Subaddress, Fault> {
    let type_of_subaddress = ie::TypeOfSubaddress::UserSpecified;
    Subaddress::new(ie::Subaddress {
        type_of_subaddress,
        odd: false,
        information: text.text.as_bytes(),
    })
    .ok_or_else(|| Fault::new(&text.span, "a subaddress has 1 to 20 octets"))
}

struct Terminal {
    attachment: Attachment,
    /// Its own address and service.
    own: CallInfo,
    timers: Timers,
    deeds: Vec<Deed>,
    memory: Memory,
}

/// What a restart loses.
struct Memory {
    services: services::Terminal,
    calls: Vec<Tag>,
    ringing: Option<Tag>,
    made: u16,
    /// Busy with something that takes no channel.
    is_occupied: bool,
    is_unplugged: bool,
    /// What the user means by a deed that gives no number.
    offer: Option<CallLinkageId>,
    request: Option<CcbsReference>,
}

impl Memory {
    fn new(own: &CallInfo, timers: &Timers) -> Self {
        let mut services = services::Terminal::new([own.service.clone()], timers.clone());
        services.set_observed(true);
        Self {
            services,
            calls: Vec::new(),
            ringing: None,
            made: 0,
            is_occupied: false,
            is_unplugged: false,
            offer: None,
            request: None,
        }
    }
}

#[derive(Clone)]
enum Deed {
    Call(Party),
    Answer,
    HangUp,
    Occupy(bool),
    Unplug(bool),
    Restart,
    Request(Service, Option<u8>),
    Accept(Option<u8>),
    Deactivate(Option<u8>),
    Interrogate(Service, Option<u8>),
}

type Parser = fn(&mut Words) -> Result<Deed, Fault>;

const DEEDS: &[(&str, Parser)] = &[
    ("call", |words| {
        let number: Number = words.parse("number")?;
        let subaddress = words.optional().map(|it| subaddress(&it)).transpose()?;
        Ok(Deed::Call(Party { number: Some(number), subaddress }))
    }),
    ("off-hook", |_| Ok(Deed::Call(Party::default()))),
    ("answer", |_| Ok(Deed::Answer)),
    ("hang-up", |_| Ok(Deed::HangUp)),
    ("busy", |_| Ok(Deed::Occupy(true))),
    ("free", |_| Ok(Deed::Occupy(false))),
    ("unplug", |_| Ok(Deed::Unplug(true))),
    ("plug-in", |_| Ok(Deed::Unplug(false))),
    ("restart", |_| Ok(Deed::Restart)),
    ("request", |words| {
        Ok(Deed::Request(words.choose("service", SERVICES)?, words.parse_optional("linkage")?))
    }),
    ("accept", |words| words.parse_optional("reference").map(Deed::Accept)),
    ("deactivate", |words| words.parse_optional("reference").map(Deed::Deactivate)),
    ("interrogate", |words| {
        Ok(Deed::Interrogate(
            words.choose("service", SERVICES)?,
            words.parse_optional("reference")?,
        ))
    }),
];

impl Terminal {
    fn signal(&self, tag: Tag, primitive: &Primitive, additions: &Additions, io: &mut Io) {
        let message = q931::encode(tag, false, primitive, Location::User);
        self.send(additions.apply(&message).unwrap_or(message), io);
    }

    fn send(&self, message: Vec<u8>, io: &mut Io) {
        if !self.memory.is_unplugged {
            io.send(&self.attachment, 0, message);
        }
    }

    fn call(&mut self, info: CallInfo, additions: &Additions, io: &mut Io) {
        self.memory.made = self.memory.made % 127 + 1;
        let tag = Tag { value: self.memory.made, is_ours: true };
        self.memory.calls.push(tag);
        self.signal(tag, &Primitive::Setup(Box::new(info)), additions, io);
    }

    fn is_busy(&self) -> bool {
        self.memory.is_occupied || !self.memory.calls.is_empty()
    }

    /// `None` if the terminal is in no state for it.
    fn perform(&mut self, deed: Deed, io: &mut Io) -> Option<()> {
        let (memory, none) = (&mut self.memory, &Additions::default());
        let (offer, request) = (memory.offer, memory.request);
        let reference = |given: Option<u8>| given.map(CcbsReference).or(request);
        match deed {
            Deed::Call(called) => {
                let mut info = self.own.clone();
                info.called = called;
                self.call(info, none, io);
            }
            Deed::Answer => {
                let tag = memory.ringing.take()?;
                self.signal(tag, &Primitive::Connect, none, io);
            }
            Deed::HangUp => {
                memory.ringing = None;
                for tag in Some(std::mem::take(&mut memory.calls)).filter(|it| !it.is_empty())? {
                    self.signal(
                        tag,
                        &Primitive::Disconnect(CauseValue::NormalCallClearing),
                        none,
                        io,
                    );
                }
            }
            Deed::Occupy(is_occupied) => memory.is_occupied = is_occupied,
            Deed::Unplug(is_unplugged) => memory.is_unplugged = is_unplugged,
            Deed::Restart => *memory = Memory::new(&self.own, &self.timers),
            Deed::Request(service, linkage) => {
                memory
                    .services
                    .request(io.now, service, linkage.map(CallLinkageId).or(offer)?)
                    .ok()?;
            }
            Deed::Accept(given) => {
                let recall = memory.services.accept_recall(io.now, reference(given)?).ok()?;
                let mut info = self.own.clone();
                info.service = recall.service;
                self.call(info, &recall.additions, io);
            }
            Deed::Deactivate(given) => {
                memory.services.deactivate(io.now, reference(given)?).ok()?
            }
            Deed::Interrogate(service, given) => {
                memory.services.interrogate(io.now, service, given.map(CcbsReference)).ok()?;
            }
        }
        Some(())
    }

    fn follow_call(&mut self, tag: Tag, primitive: &Primitive, io: &mut Io) {
        let (is_known, none) = (self.memory.calls.contains(&tag), &Additions::default());
        let answer = match primitive {
            Primitive::Setup(_) if is_known => None,
            Primitive::Setup(info) if !self.own.service.accepts(&info.service) => {
                Some(Primitive::Refuse(CauseValue::IncompatibleDestination))
            }
            Primitive::Setup(_) if self.is_busy() => Some(Primitive::Refuse(CauseValue::UserBusy)),
            Primitive::Setup(info) => {
                self.memory.calls.push(tag);
                self.memory.ringing = Some(tag);
                io.note(
                    info.calling
                        .number
                        .map_or("ringing".to_owned(), |it| format!("ringing, from {it}")),
                );
                Some(Primitive::Alerting)
            }
            Primitive::Connect | Primitive::Connected if is_known => {
                io.note("connected");
                None
            }
            _ => primitive.acknowledgement(),
        };
        if primitive.clearing().is_some() {
            self.memory.calls.retain(|it| *it != tag);
            self.memory.ringing.take_if(|it| *it == tag);
        }
        answer.into_iter().for_each(|answer| self.signal(tag, &answer, none, io));
    }

    fn drain(&mut self, io: &mut Io) {
        io.observe(iter::from_fn(|| self.memory.services.poll_transition()));
        while let Some(message) = self.memory.services.poll_transmit() {
            self.send(message, io);
        }
        while let Some(notice) = self.memory.services.poll_notice() {
            match notice {
                TerminalNotice::Offered { linkage, .. } => self.memory.offer = Some(linkage),
                TerminalNotice::Activated { reference, .. }
                | TerminalNotice::Recalled { reference, .. } => {
                    self.memory.request = Some(reference);
                }
                _ => {}
            }
            if !matches!(notice, TerminalNotice::OfferWithdrawn { .. }) {
                io.note(notice.to_string());
            }
        }
    }
}

impl Node for Terminal {
    fn plan(&mut self, words: &mut Words) -> Result<usize, Fault> {
        self.deeds.push(words.choose("deed of a terminal", DEEDS)?(words)?);
        Ok(self.deeds.len() - 1)
    }

    fn act(&mut self, ticket: usize, io: &mut Io) {
        if self.perform(self.deeds[ticket].clone(), io).is_none() {
            io.note("cannot do that now");
        }
        self.drain(io);
    }

    fn receive(&mut self, frame: &Frame, io: &mut Io) {
        if self.memory.is_unplugged {
            return;
        }
        let tei = frame.to.map_or(Tei::BROADCAST, |end| Tei(self.attachment.link.tei(end)));
        self.memory.services.set_busy(self.is_busy());
        if let Err(error) = self.memory.services.handle_message(io.now, tei, &frame.octets) {
            io.note(format!("discarded a message: {error}"));
        }
        self.drain(io);
        if let Some((tag, primitive)) = q931::decode(&frame.octets) {
            self.follow_call(tag, &primitive, io);
        }
    }

    fn link_failed(&mut self, _: LinkId, _: &mut Io) {
        (self.memory.calls, self.memory.ringing) = (Vec::new(), None);
    }

    fn deadline(&self) -> Option<Instant> {
        self.memory.services.poll_timeout()
    }

    fn wake(&mut self, io: &mut Io) {
        self.memory.services.handle_timeout(io.now);
        self.drain(io);
    }

    fn restart_saved(&mut self, now: Instant) -> Result<(), ringback_services::SaveError> {
        let mut file = Vec::new();
        self.memory.services.save(now, &mut file)?;
        self.memory.services = Memory::new(&self.own, &self.timers).services;
        self.memory.services.restore(now, Duration::ZERO, &file[..])
    }

    fn note_words(&self) -> Vec<&str> {
        let own = "ringing from connected do that now CCBS CCNR offered activated denied recalled \
            recall stopped for B is free erased normal too old missed call deactivated may still \
            stand forgotten interrogation listed to ? unknown error no answer";
        vocabulary::of_notes(own).chain(vocabulary::of_dss1_errors()).collect()
    }

    fn leftovers(&self) -> Option<String> {
        super::leftovers(self.memory.services.usage())
    }
}
