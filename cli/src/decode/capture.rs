//! The frames of pcap and pcapng files.

use pcap_file::pcap::PcapParser;
use pcap_file::pcapng::blocks::interface_description::InterfaceDescriptionOption;
use pcap_file::pcapng::blocks::{ENHANCED_PACKET_BLOCK, PACKET_BLOCK, SIMPLE_PACKET_BLOCK};
use pcap_file::pcapng::{PcapNgParser, RawBlock};
use pcap_file::{DataLink, Endianness, PcapError, TsResolution};

use super::input::Input;
use super::messages::Decoder;
use super::report::Place;
use super::{Step, links};

const MAX_INTERFACES: usize = 4096;

#[derive(Clone, Copy)]
pub(super) enum Format {
    Pcap,
    PcapNg,
}

impl Format {
    pub(super) fn of(start: &[u8]) -> Option<Self> {
        let magic = u32::from_be_bytes(*start.first_chunk()?);
        match magic.min(magic.swap_bytes()) {
            0xA1B2_C3D4 | 0x4D3C_B2A1 => Some(Self::Pcap),
            0x0A0D_0D0A => Some(Self::PcapNg),
            _ => None,
        }
    }
}

pub(super) struct Frame<'a> {
    pub(super) link: DataLink,
    pub(super) octets: &'a [u8],
    /// Whether the capture kept only its start.
    pub(super) is_cut: bool,
    pub(super) place: Place,
}

enum Parser {
    AtStart(Format),
    Pcap(PcapParser),
    PcapNg(PcapNgParser),
}

pub(super) fn read(format: Format, input: &mut Input, decoder: &mut Decoder) -> Step {
    let (mut parser, mut frames) = (Parser::AtStart(format), 0);
    let place = |frames| match frames {
        0 => "before its first frame".to_owned(),
        _ => format!("after frame {frames}"),
    };
    loop {
        let pending = input.pending();
        match parser.next(pending, frames + 1, decoder) {
            Ok((rest, outcome)) => {
                frames += u64::from(outcome?);
                input.consume(pending.len() - rest);
            }
            Err(PcapError::IncompleteBuffer) if input.is_full() => {
                return Err(input.too_large(&format!("a record {}", place(frames))));
            }
            Err(PcapError::IncompleteBuffer) => match input.refill(&mut decoder.report)? {
                true => {}
                false if input.pending().is_empty() => return Ok(()),
                false => return Err(input.fault(format_args!("is cut off {}", place(frames)))),
            },
            Err(error) => {
                return Err(input.fault(format_args!("is damaged {}: {error}", place(frames))));
            }
        }
    }
}

impl Parser {
    /// Reads one record. Gives how many octets are left, and whether it was the frame `number`.
    fn next(
        &mut self,
        octets: &[u8],
        number: u64,
        decoder: &mut Decoder,
    ) -> Result<(usize, Step<bool>), PcapError> {
        let mut decode = |mut frame: Frame| {
            frame.place.frame = Some(number);
            links::frame(&frame, decoder).map(|()| true)
        };
        let (rest, outcome) = match self {
            Self::AtStart(format) => {
                let rest;
                (rest, *self) = match format {
                    Format::Pcap => {
                        PcapParser::new(octets).map(|(rest, it)| (rest, Self::Pcap(it)))?
                    }
                    Format::PcapNg => {
                        PcapNgParser::new(octets).map(|(rest, it)| (rest, Self::PcapNg(it)))?
                    }
                };
                (rest, Ok(false))
            }
            Self::Pcap(parser) => {
                let (header, (rest, packet)) = (parser.header(), parser.next_raw_packet(octets)?);
                let per_second = match header.ts_resolution {
                    TsResolution::MicroSecond => 1_000_000,
                    TsResolution::NanoSecond => 1_000_000_000,
                };
                let ticks = u64::from(packet.ts_sec) * per_second + u64::from(packet.ts_frac);
                let frame = Frame {
                    // The high half of this field is about check bits.
                    link: DataLink::from(u32::from(header.datalink) & 0xFFFF),
                    octets: &packet.data,
                    is_cut: packet.incl_len < packet.orig_len,
                    place: Place { time: Some(seconds(ticks, per_second)), ..Place::default() },
                };
                (rest, decode(frame))
            }
            Self::PcapNg(parser) => {
                let (rest, block) = parser.next_raw_block(octets)?;
                if parser.interfaces().len() > MAX_INTERFACES {
                    return Err(PcapError::InvalidField("more interfaces than the limit of 4096"));
                }
                (rest, frame_of(&block, parser)?.map_or(Ok(false), decode))
            }
        };
        Ok((rest.len(), outcome))
    }
}

/// The frame in `block`, if it has one. Its options are not looked at, so none can spoil it.
fn frame_of<'b>(
    block: &'b RawBlock,
    parser: &PcapNgParser,
) -> Result<Option<Frame<'b>>, PcapError> {
    let short = || PcapError::InvalidField("a packet block is shorter than its contents");
    let big_endian = parser.section().endianness == Endianness::Big;
    let word = |at: usize| {
        let octets = *block.body.as_chunks().0.get(at).ok_or_else(short)?;
        Ok::<_, PcapError>(if big_endian {
            u32::from_be_bytes(octets)
        } else {
            u32::from_le_bytes(octets)
        })
    };
    let (interface, ticks, data, captured, original) = match block.type_ {
        SIMPLE_PACKET_BLOCK => {
            let original = word(0)? as usize;
            (0, None, 4, original.min(block.body.len() - 4), original)
        }
        ENHANCED_PACKET_BLOCK | PACKET_BLOCK => {
            let interface = match (block.type_, big_endian) {
                (PACKET_BLOCK, true) => word(0)? >> 16,
                (PACKET_BLOCK, false) => word(0)? & 0xFFFF,
                _ => word(0)?,
            };
            let ticks = (u64::from(word(1)?) << 32) | u64::from(word(2)?);
            (interface, Some(ticks), 20, word(3)? as usize, word(4)? as usize)
        }
        _ => return Ok(None),
    };
    let description = (parser.interfaces().get(interface as usize))
        .ok_or(PcapError::InvalidField("a packet names an interface that is not described"))?;
    let per_second = description.options.iter().find_map(|option| match *option {
        InterfaceDescriptionOption::IfTsResol(power @ ..0x80) => 10_u64.checked_pow(power.into()),
        InterfaceDescriptionOption::IfTsResol(power) => 2_u64.checked_pow((power - 0x80).into()),
        _ => None,
    });
    Ok(Some(Frame {
        link: description.linktype,
        octets: block.body[data..].get(..captured).ok_or_else(short)?,
        is_cut: captured < original,
        place: Place {
            interface: (parser.interfaces().len() > 1).then_some(interface),
            time: ticks.map(|ticks| seconds(ticks, per_second.unwrap_or(1_000_000))),
            ..Place::default()
        },
    }))
}

/// To the microsecond, which is all that a JSON number holds of today's date.
fn seconds(ticks: u64, per_second: u64) -> f64 {
    (u128::from(ticks) * 1_000_000 / u128::from(per_second)) as f64 / 1e6
}
