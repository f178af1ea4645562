//! From a captured frame to the packet or signalling message in it.

use std::net::{IpAddr, SocketAddr};

use pcap_parser::Linktype;
use ringback_protocols::capture::pseudo_headers::{
    ExportTag, LinuxCooked, LinuxCooked2, LinuxLapd, Loopback, Mtp2Link, Numbering, PacketType,
};
use ringback_protocols::capture::sctp::PayloadProtocol;
use ringback_protocols::dss1::q921::{self, Control, ServiceAccessPoint, UnnumberedControl};
use ringback_protocols::ss7::mtp2::{self, LengthIndicator};
use ringback_runtime::Decode;

use super::container::Frame;
use super::ip::Packet;
use super::retransmissions::Retransmissions;
use super::{Transports, adaptation};
use crate::decoder::{Decoder, Told};
use crate::messages::formats::Format;
use crate::recent::Fingerprint;
use crate::{Place, Protocol, Sender};

// The link types that `pcap_parser` has no names for.
const MTP2_WITH_PHDR: Linktype = Linktype(139);
const MTP2: Linktype = Linktype(140);
const MTP3: Linktype = Linktype(141);
const SCCP: Linktype = Linktype(142);
const LINUX_LAPD: Linktype = Linktype(177);
const LAPD: Linktype = Linktype(203);
const SCTP: Linktype = Linktype(248);

/// The link types that libpcap leaves to private use.
const USER_LINKS: std::ops::RangeInclusive<i32> = 147..=162;

impl Transports {
    pub(super) fn frame(&mut self, frame: &Frame, decoder: &mut Decoder) {
        let &Frame { link, octets, place, .. } = frame;
        let packet = match link {
            Linktype::ETHERNET => Ok(Packet::Ethernet(octets)),
            Linktype::LINUX_SLL => LinuxCooked::decode(octets)
                .map(|frame| Packet::Typed(frame.protocol, frame.payload)),
            Linktype::LINUX_SLL2 => LinuxCooked2::decode(octets)
                .map(|frame| Packet::Typed(frame.protocol, frame.payload)),
            Linktype::NULL | Linktype::LOOP => {
                Loopback::decode(octets).map(|frame| Packet::Ip(frame.packet))
            }
            Linktype::RAW | Linktype::IPV4 | Linktype::IPV6 => Ok(Packet::Ip(octets)),
            SCTP => return self.sctp(octets, place, decoder),
            _ => return self.signalling_link(frame, decoder),
        };
        match packet {
            Ok(packet) => self.packet(packet, 0, place, decoder),
            Err(_) => decoder.skip("frames that are not IP"),
        }
    }

    fn signalling_link(&mut self, frame: &Frame, decoder: &mut Decoder) {
        let &Frame { link, octets, is_cut, place } = frame;
        let is_told =
            USER_LINKS.contains(&link.0) && matches!(decoder.told, Some(Told::Protocol(_)));
        let seen = Some(&mut self.retransmissions);
        match link {
            LAPD
            | LINUX_LAPD
            | MTP2
            | MTP2_WITH_PHDR
            | MTP3
            | SCCP
            | Linktype::WIRESHARK_UPPER_PDU
                if is_cut =>
            {
                decoder.fault(place, "the capture kept only the start of this frame");
            }
            LAPD => lapd(octets, place, seen, decoder),
            LINUX_LAPD => match LinuxLapd::decode(octets) {
                Ok(LinuxLapd { packet_type, at_network, frame }) => {
                    let sender = Sender::network_if(
                        (packet_type == PacketType::Outgoing) == (at_network != 0),
                    );
                    lapd(frame, Place { sender: Some(sender), ..place }, seen, decoder);
                }
                Err(error) => decoder.fault(place, format_args!("LAPD: {error}")),
            },
            MTP2 => signal_unit(octets, None, place, seen, decoder),
            MTP2_WITH_PHDR => match Mtp2Link::decode(octets) {
                Ok(Mtp2Link { sent, numbering, link, unit }) => {
                    let place = Place { channel: Some(Fingerprint::of((link, sent))), ..place };
                    signal_unit(unit, Some(numbering), place, seen, decoder);
                }
                Err(error) => decoder.fault(place, format_args!("MTP2: {error}")),
            },
            MTP3 => decoder.message(Format::Mtp3, octets, place),
            SCCP => decoder.message(Format::Sccp, octets, place),
            Linktype::WIRESHARK_UPPER_PDU => self.exported(octets, place, decoder),
            _ if is_told => decoder.as_told(octets, place),
            _ => decoder.skip_link(link.0 as u16),
        }
    }

    fn exported(&mut self, mut octets: &[u8], mut place: Place, decoder: &mut Decoder) {
        let (mut name, mut addresses, mut ports) = (&[][..], [None::<IpAddr>; 2], [0; 2]);
        loop {
            let tag;
            (tag, octets) = match ExportTag::decode_prefix(octets) {
                Ok(parts) => parts,
                Err(error) => return decoder.fault(place, format_args!("exported PDU: {error}")),
            };
            match tag {
                ExportTag::End(_) => break,
                ExportTag::Protocol(padded) => {
                    name = padded.split(|octet| *octet == 0).next().unwrap_or_default()
                }
                ExportTag::Ipv4Source(address) => addresses[0] = Some(address.into()),
                ExportTag::Ipv4Destination(address) => addresses[1] = Some(address.into()),
                ExportTag::Ipv6Source(address) => addresses[0] = Some(address.into()),
                ExportTag::Ipv6Destination(address) => addresses[1] = Some(address.into()),
                ExportTag::SourcePort(port) => ports[0] = port as u16,
                ExportTag::DestinationPort(port) => ports[1] = port as u16,
                _ => {}
            }
        }
        if let [Some(source), Some(destination)] = addresses {
            place.addresses =
                Some([SocketAddr::new(source, ports[0]), SocketAddr::new(destination, ports[1])]);
        }
        let adapted = match name {
            b"m2pa" => PayloadProtocol::M2pa,
            b"m2ua" => PayloadProtocol::M2ua,
            b"sua" => PayloadProtocol::Sua,
            b"iua" => PayloadProtocol::Iua,
            b"bicc" => PayloadProtocol::Bicc,
            b"sip" => return self.sip_datagram(octets, place, decoder),
            b"ip" => return self.packet(Packet::Ip(octets), 0, place, decoder),
            _ => {
                return match Protocol::ALL.iter().find(|known| known.name().as_bytes() == name) {
                    Some(known) => protocol(*known, octets, place, decoder),
                    None => decoder.skip("exported PDUs of other protocols"),
                };
            }
        };
        adaptation::message(adapted, octets, place, decoder);
    }
}

/// Reads octets that come without a link, so nothing is taken for a retransmission.
pub(crate) fn protocol(protocol: Protocol, octets: &[u8], place: Place, decoder: &mut Decoder) {
    match protocol {
        Protocol::Lapd => lapd(octets, place, None, decoder),
        Protocol::Mtp2 => signal_unit(octets, None, place, None, decoder),
        Protocol::M3ua => adaptation::message(PayloadProtocol::M3ua, octets, place, decoder),
        Protocol::Iup => decoder.message(Format::of_bare_iup(octets), octets, place),
        _ => decoder.message(protocol.format(), octets, place),
    }
}

fn lapd(
    octets: &[u8],
    mut place: Place,
    seen: Option<&mut Retransmissions>,
    decoder: &mut Decoder,
) {
    let frame = match q921::Frame::decode(octets) {
        Ok(frame) => frame,
        Err(error) => return decoder.fault(place, format_args!("LAPD: {error}")),
    };
    // Frames with a message are commands.
    place.side = place.sender.or(Some(Sender::network_if(frame.command_response)));
    place.tei = Some(frame.tei);
    let link = || Fingerprint::of((place.link(), frame.sapi, frame.tei));
    let has_message = match (frame.control, seen) {
        (Control::Information(control), Some(seen)) => {
            let contents = (place.side, control.send_sequence, frame.information);
            if seen.repeats_frame(link(), contents, place.time) {
                return decoder.skip("retransmissions");
            }
            true
        }
        (Control::Information(_), None) => true,
        (Control::Unnumbered(UnnumberedControl { high_modifier: 0, low_modifier: 0, .. }), _) => {
            true
        }
        (Control::Unnumbered(_), Some(seen)) => {
            seen.reset(link());
            false
        }
        _ => false,
    };
    if frame.sapi != ServiceAccessPoint::CallControl || !has_message || frame.information.is_empty()
    {
        return decoder.skip("LAPD frames without a Q.931 message");
    }
    decoder.message(Format::Q931, frame.information, place);
}

/// The octets that a capture may keep after a unit.
const CHECK_OCTETS: usize = 2;

/// The shortest length indicator of a unit with a message (Q.703 2.3.3).
const SHORTEST_MESSAGE: usize = 3;

fn signal_unit(
    octets: &[u8],
    numbering: Option<Numbering>,
    place: Place,
    seen: Option<&mut Retransmissions>,
    decoder: &mut Decoder,
) {
    let fills =
        |(_, length, rest): &Unit| rest.len() == *length || rest.len() == length + CHECK_OCTETS;
    let unit = match numbering {
        Some(Numbering::Basic) => basic_unit(octets),
        Some(Numbering::Extended) => extended_unit(octets),
        _ => match (basic_unit(octets), extended_unit(octets)) {
            (basic, Ok(extended)) if fills(&extended) && !basic.as_ref().is_ok_and(fills) => {
                Ok(extended)
            }
            (basic, _) => basic,
        },
    };
    let (sequence, length, rest) = match unit {
        Ok(unit) => unit,
        Err(error) => return decoder.fault(place, format_args!("MTP2: {error}")),
    };
    match rest.get(..length) {
        _ if length < SHORTEST_MESSAGE => decoder.skip("MTP2 fill-in and link status units"),
        Some(message)
            if seen.is_some_and(|seen| {
                seen.repeats_frame(place.link(), (sequence, message), place.time)
            }) =>
        {
            decoder.skip("retransmissions");
        }
        Some(message) => decoder.message(Format::Mtp3, message, place),
        None => decoder.fault(place, "MTP2: the unit is shorter than its length indicator"),
    }
}

/// A unit's forward sequence number, the length of its message, and all that follows its header.
type Unit<'a> = (u16, usize, &'a [u8]);

fn basic_unit(octets: &[u8]) -> Result<Unit<'_>, ringback_runtime::Error> {
    let (header, rest) = mtp2::Header::decode_prefix(octets)?;
    let length = match header.length_indicator {
        LengthIndicator::LongMessage if ends_in_check_bits(octets) => {
            rest.len().saturating_sub(CHECK_OCTETS)
        }
        LengthIndicator::LongMessage => rest.len(),
        indicator => indicator.code().into(),
    };
    Ok((header.forward_sequence.into(), length, rest))
}

fn extended_unit(octets: &[u8]) -> Result<Unit<'_>, ringback_runtime::Error> {
    let (header, rest) = mtp2::ExtendedHeader::decode_prefix(octets)?;
    Ok((header.forward_sequence, header.length_indicator.into(), rest))
}

/// A capture does not say whether it kept the check bits, but they can be recognized (Q.703 4.2).
fn ends_in_check_bits(unit: &[u8]) -> bool {
    const POLYNOMIAL: u16 = 0x8408;
    const REMAINDER: u16 = 0xF0B8;
    let shift = |check: u16, _| (check >> 1) ^ (POLYNOMIAL * (check & 1));
    unit.iter().fold(0xFFFF, |check, octet| (0..8).fold(check ^ u16::from(*octet), shift))
        == REMAINDER
}
