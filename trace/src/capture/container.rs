//! The frames of pcap and pcapng files.

use std::sync::Arc;
use std::time::Duration;

use pcap_parser::nom::{self, IResult};
use pcap_parser::{
    EPB_MAGIC, IDB_MAGIC, InterfaceDescriptionBlock, Linktype, OptionCode, PcapHeader, SHB_MAGIC,
    SPB_MAGIC,
};

use crate::Place;
use crate::views::NodeNames;

const MAX_INTERFACES: usize = 4096;

/// The obsolete form of an enhanced packet block.
const PACKET_BLOCK: u32 = 2;

#[derive(Clone, Copy)]
pub(crate) enum Container {
    Pcap,
    PcapNg,
}

impl Container {
    pub(crate) fn of(start: &[u8]) -> Option<Self> {
        let magic = u32::from_be_bytes(*start.first_chunk()?);
        match magic.min(magic.swap_bytes()) {
            0xA1B2_C3D4 | 0x4D3C_B2A1 | 0x34CD_B2A1 => Some(Self::Pcap),
            SHB_MAGIC => Some(Self::PcapNg),
            _ => None,
        }
    }
}

pub(super) struct Frame<'a> {
    pub(super) link: Linktype,
    pub(super) octets: &'a [u8],
    /// Whether the capture kept only its start.
    pub(super) is_cut: bool,
    pub(super) place: Place,
}

pub(super) enum Step<'a> {
    /// The length of a header, record or block, and any frame in it.
    Block(usize, Option<Frame<'a>>),
    Incomplete,
    Damaged(&'static str),
}

pub(super) enum Parser {
    BeforePcapHeader,
    Pcap(PcapHeader),
    PcapNg(Section),
}

#[derive(Default)]
pub(super) struct Section {
    is_big_endian: bool,
    interfaces: Vec<Interface>,
}

struct Interface {
    link: Linktype,
    ticks_per_second: u128,
    offset_seconds: i64,
}

impl Parser {
    pub(super) fn new(container: Container) -> Self {
        match container {
            Container::Pcap => Self::BeforePcapHeader,
            Container::PcapNg => Self::PcapNg(Section::default()),
        }
    }

    pub(super) fn next<'a>(
        &mut self,
        octets: &'a [u8],
        names: &mut Option<Arc<NodeNames>>,
    ) -> Step<'a> {
        let step = match self {
            Self::BeforePcapHeader => {
                parsed(octets, pcap_parser::parse_pcap_header).map(|(length, header)| {
                    *self = Self::Pcap(header);
                    Step::Block(length, None)
                })
            }
            Self::Pcap(header) => pcap_record(header, octets),
            Self::PcapNg(section) => section.block(octets, names),
        };
        step.unwrap_or_else(|stop| stop)
    }
}

/// What `parse` reads, after its length.
fn parsed<'a, T, E>(
    octets: &'a [u8],
    parse: impl FnOnce(&'a [u8]) -> IResult<&'a [u8], T, E>,
) -> Result<(usize, T), Step<'a>> {
    match parse(octets) {
        Ok((rest, value)) => Ok((octets.len() - rest.len(), value)),
        Err(nom::Err::Incomplete(_)) => Err(Step::Incomplete),
        Err(_) => Err(Step::Damaged("the lengths in a block do not agree")),
    }
}

fn pcap_record<'a>(header: &PcapHeader, octets: &'a [u8]) -> Result<Step<'a>, Step<'a>> {
    let parse = match (header.is_modified_format(), header.is_bigendian()) {
        (true, _) => pcap_parser::parse_pcap_frame_modified,
        (false, true) => pcap_parser::parse_pcap_frame_be,
        (false, false) => pcap_parser::parse_pcap_frame,
    };
    let (length, record) = parsed(octets, parse)?;
    let fraction =
        if header.is_nanosecond_precision() { Duration::from_nanos } else { Duration::from_micros };
    let time = Duration::from_secs(record.ts_sec.into()) + fraction(record.ts_usec.into());
    let frame = Frame {
        // The high half of this field is about check bits.
        link: Linktype(header.network.0 & 0xFFFF),
        octets: record.data,
        is_cut: record.caplen < record.origlen,
        place: Place { time: Some(time), ..Place::default() },
    };
    Ok(Step::Block(length, Some(frame)))
}

impl Section {
    /// Only what a frame needs is looked at, so no odd option or block can spoil one.
    fn block<'a>(
        &mut self,
        octets: &'a [u8],
        names: &mut Option<Arc<NodeNames>>,
    ) -> Result<Step<'a>, Step<'a>> {
        let kind = self.word(octets, 0).ok_or(Step::Incomplete)?;
        if kind == SHB_MAGIC {
            let (length, header) = parsed(octets, pcap_parser::parse_sectionheaderblock)?;
            (*self, *names) =
                (Self { is_big_endian: header.big_endian(), interfaces: Vec::new() }, None);
            return Ok(Step::Block(length, None));
        }
        let (any_block, description): (fn(_) -> _, fn(_) -> _) = if self.is_big_endian {
            (pcap_parser::parse_unknownblock_be, pcap_parser::parse_interfacedescriptionblock_be)
        } else {
            (pcap_parser::parse_unknownblock_le, pcap_parser::parse_interfacedescriptionblock_le)
        };
        let (length, block) = parsed(octets, any_block)?;
        let frame = match kind {
            IDB_MAGIC => {
                let short = Step::Damaged("an interface's block is too short");
                let (_, block) = parsed(&octets[..length], description).or(Err(short))?;
                self.describe(&block, names).map(|()| None)
            }
            SPB_MAGIC | EPB_MAGIC | PACKET_BLOCK => self.frame(kind, block.data).map(Some),
            _ => Ok(None),
        };
        frame.map(|frame| Step::Block(length, frame)).map_err(Step::Damaged)
    }

    fn word(&self, octets: &[u8], index: usize) -> Option<u32> {
        let word = *octets.as_chunks().0.get(index)?;
        Some(if self.is_big_endian { u32::from_be_bytes(word) } else { u32::from_le_bytes(word) })
    }

    fn describe(
        &mut self,
        block: &InterfaceDescriptionBlock,
        names: &mut Option<Arc<NodeNames>>,
    ) -> Result<(), &'static str> {
        if self.interfaces.len() == MAX_INTERFACES {
            return Err("it has more interfaces than the limit of 4096");
        }
        let options = |code| {
            block
                .options
                .iter()
                .filter(move |option| option.code == code)
                .filter_map(|option| option.as_bytes().ok())
        };
        let ticks_per_second = match options(OptionCode::IfTsresol).find_map(<[u8]>::first) {
            Some(&power @ ..0x80) => 10_u128.saturating_pow(power.into()),
            Some(power) => 1 << (power - 0x80),
            None => 1_000_000,
        };
        let number = if self.is_big_endian { i64::from_be_bytes } else { i64::from_le_bytes };
        let offset = options(OptionCode::IfTsoffset).find_map(|octets| octets.try_into().ok());
        for comment in options(OptionCode::Comment) {
            NodeNames::learn(names, self.interfaces.len() as u32, comment);
        }
        self.interfaces.push(Interface {
            link: block.linktype,
            ticks_per_second,
            offset_seconds: offset.map_or(0, number),
        });
        Ok(())
    }

    fn frame<'a>(&self, kind: u32, body: &'a [u8]) -> Result<Frame<'a>, &'static str> {
        const SHORT: &str = "a packet block is shorter than its contents";
        let word = |index| self.word(body, index).ok_or(SHORT);
        let (number, ticks, data, captured, original) = if kind == SPB_MAGIC {
            let original = word(0)? as usize;
            (0, None, 4, original.min(body.len() - 4), original)
        } else {
            let number = match (kind, self.is_big_endian) {
                (PACKET_BLOCK, true) => word(0)? >> 16,
                (PACKET_BLOCK, false) => word(0)? & 0xFFFF,
                _ => word(0)?,
            };
            let ticks = (u64::from(word(1)?) << 32) | u64::from(word(2)?);
            (number, Some(ticks), 20, word(3)? as usize, word(4)? as usize)
        };
        let interface = self
            .interfaces
            .get(number as usize)
            .ok_or("a packet names an interface that is not described")?;
        Ok(Frame {
            link: interface.link,
            octets: body[data..].get(..captured).ok_or(SHORT)?,
            is_cut: captured < original,
            place: Place {
                interface: (self.interfaces.len() > 1).then_some(number),
                time: ticks.and_then(|ticks| interface.time(ticks)),
                ..Place::default()
            },
        })
    }
}

impl Interface {
    /// `None` before 1970.
    fn time(&self, ticks: u64) -> Option<Duration> {
        let time =
            Duration::from_nanos_u128(u128::from(ticks) * 1_000_000_000 / self.ticks_per_second);
        let offset = Duration::from_secs(self.offset_seconds.unsigned_abs());
        if self.offset_seconds < 0 { time.checked_sub(offset) } else { time.checked_add(offset) }
    }
}
