//! A run as a pcapng file.

use std::collections::HashMap;

use pcap_file::pcapng::PcapNgWriter;
use pcap_file::pcapng::blocks::enhanced_packet::EnhancedPacketBlock;
use pcap_file::pcapng::blocks::interface_description::{
    InterfaceDescriptionBlock, InterfaceDescriptionOption,
};
use pcap_file::{DataLink, Endianness, PcapResult};
use ringback_protocols::dss1::q921::{self, Control, InformationControl};
use ringback_protocols::ss7::mtp3;
use ringback_runtime::Decode;
use ringback_services::Tei;

use crate::encoded;
use crate::link::{End, Frame, Framing, Link, LinkId};
use crate::run::{Run, What};

/// Time stamps are in units of 10⁻⁹ seconds, from 1970.
const NANOSECONDS: u8 = 9;

pub(crate) fn write(run: &Run) -> Vec<u8> {
    capture(run).expect("writing to memory cannot fail")
}

fn capture(run: &Run) -> PcapResult<Vec<u8>> {
    let mut writer = PcapNgWriter::with_endianness(Vec::new(), Endianness::Little)?;
    for (number, link) in run.links.iter().enumerate() {
        let name = link.ends.iter().map(|&it| run.names[it].as_str()).collect::<Vec<_>>().join(" ");
        writer.write_pcapng_block(InterfaceDescriptionBlock {
            linktype: match link.kind.framing {
                Framing::Lapd => DataLink::LINUX_LAPD,
                Framing::Mtp3 => DataLink::MTP3,
            },
            snaplen: 0,
            options: [
                InterfaceDescriptionOption::IfName(name.into()),
                InterfaceDescriptionOption::IfTsResol(NANOSECONDS),
            ]
            .into_iter()
            .chain(
                nodes(run, LinkId(number))
                    .map(|node| InterfaceDescriptionOption::Comment(node.into())),
            )
            .collect(),
        })?;
    }
    let mut counters = Counters::default();
    for entry in &run.entries {
        let What::Frame { frame, .. } = &entry.what else { continue };
        let link = &run.links[frame.link.0];
        let data = match link.kind.framing {
            Framing::Lapd => [&cooked_header(frame)[..], &counters.wrap(link, frame)].concat(),
            Framing::Mtp3 => frame.octets.clone(),
        };
        writer.write_pcapng_block(EnhancedPacketBlock {
            interface_id: frame.link.0 as u32,
            timestamp: entry.at,
            original_len: data.len() as u32,
            data: data.into(),
            options: Vec::new(),
        })?;
    }
    Ok(writer.into_inner())
}

/// The comments that tell `ringback decode` the names of the nodes on a link.
fn nodes(run: &Run, id: LinkId) -> impl Iterator<Item = String> {
    let link = &run.links[id.0];
    let point_code = move |end| {
        let first = run.entries.iter().find_map(|entry| match &entry.what {
            What::Frame { frame, .. } if frame.link == id => Some(frame),
            _ => None,
        })?;
        let (label, _) = mtp3::Label::decode_prefix(first.octets.get(1..)?).ok()?;
        Some(if first.from == end { label.opc } else { label.dpc })
    };
    link.ends.iter().enumerate().filter_map(move |(end, node)| {
        let address = match (link.kind.framing, End(end)) {
            (Framing::Lapd, End::FIRST) => "network".to_owned(),
            (Framing::Lapd, end) => format!("tei {}", link.tei(end)),
            (Framing::Mtp3, end) => format!("pc {}", point_code(end)?),
        };
        Some(format!("node {address} {}", run.names[*node]))
    })
}

/// The pseudo-header of `LINKTYPE_LINUX_LAPD`, as captured at the network side.
fn cooked_header(frame: &Frame) -> [u8; 16] {
    const RECEIVED: u8 = 0;
    const SENT: u8 = 4;
    const ARPHRD_LAPD: [u8; 2] = 8445_u16.to_be_bytes();
    const WE_ARE_THE_NETWORK: u8 = 1;
    const ETH_P_LAPD: u8 = 0x30;
    let (direction, [high, low]) =
        (if frame.from == End::FIRST { SENT } else { RECEIVED }, ARPHRD_LAPD);
    [0, direction, high, low, 0, 1, WE_ARE_THE_NETWORK, 0, 0, 0, 0, 0, 0, 0, 0, ETH_P_LAPD]
}

/// How many I frames each end has sent to another, modulo 128.
#[derive(Default)]
struct Counters(HashMap<(LinkId, End, End), u8>);

impl Counters {
    /// The message in an I frame, or in a UI frame if it is broadcast.
    fn wrap(&mut self, link: &Link, frame: &Frame) -> Vec<u8> {
        let (tei, control) = match frame.to {
            None => (Tei::BROADCAST.0, Control::Unnumbered(Default::default())),
            Some(to) => {
                let receive_sequence = *self.0.entry((frame.link, to, frame.from)).or_default();
                let sent = self.0.entry((frame.link, frame.from, to)).or_default();
                let control =
                    InformationControl { send_sequence: *sent, receive_sequence, poll: false };
                *sent = (*sent + 1) % 128;
                (link.tei(to.max(frame.from)), Control::Information(control))
            }
        };
        encoded(&q921::Frame {
            sapi: q921::ServiceAccessPoint::CallControl,
            command_response: frame.from == End::FIRST,
            tei,
            control,
            information: &frame.octets,
        })
    }
}
