//! From a captured frame to the signalling in it.

use etherparse::{EtherType, IpNumber, LaxSlicedPacket};
use pcap_file::DataLink;
use ringback_protocols::dss1::q921::{self, Control, ServiceAccessPoint, UnnumberedControl};
use ringback_protocols::ss7::mtp2::{self, LengthIndicator};
use ringback_runtime::Decode;

use super::capture::Frame;
use super::messages::Decoder;
use super::report::{Place, Sender};
use super::{Step, sctp};
use crate::protocol::Protocol;

/// The link types that libpcap leaves to private use.
const USER_LINKS: std::ops::RangeInclusive<u32> = 147..=162;

/// The packet type that Linux gives to what the capturing machine sent.
const OUTGOING: u8 = 4;

pub(super) fn frame(frame: &Frame, decoder: &mut Decoder) -> Step {
    let &Frame { link, octets, place, .. } = frame;
    let after = |header: usize| octets.get(header..).unwrap_or_default();
    let typed = |at: usize, header| {
        let ether_type = EtherType(u16::from_be_bytes(*after(at).first_chunk()?));
        Some(LaxSlicedPacket::from_ether_type(ether_type, after(header)))
    };
    let packet = match link {
        DataLink::ETHERNET => LaxSlicedPacket::from_ethernet(octets).ok(),
        DataLink::LINUX_SLL => typed(14, 16),
        DataLink::LINUX_SLL2 => typed(0, 20),
        DataLink::NULL | DataLink::LOOP => LaxSlicedPacket::from_ip(after(4)).ok(),
        DataLink::RAW | DataLink::IPV4 | DataLink::IPV6 => LaxSlicedPacket::from_ip(octets).ok(),
        DataLink::SCTP => return sctp::packet(octets, place, decoder),
        _ => return signalling_link(frame, decoder),
    };
    match packet.as_ref().and_then(LaxSlicedPacket::ip_payload) {
        Some(ip) if ip.ip_number != IpNumber::SCTP => {
            decoder.report.skip("packets that are not SCTP")
        }
        Some(ip) if ip.fragmented => decoder.report.skip("IP fragments"),
        Some(ip) => sctp::packet(ip.payload, place, decoder),
        None => decoder.report.skip("frames that are not IP"),
    }
}

fn signalling_link(frame: &Frame, decoder: &mut Decoder) -> Step {
    let &Frame { link, octets, is_cut, mut place } = frame;
    let after = |header: usize| octets.get(header..).unwrap_or_default();
    type Layer = fn(&[u8], Place, &mut Decoder) -> Step;
    let (layer, octets): (Layer, _) = match link {
        DataLink::LAPD => (lapd, octets),
        DataLink::LINUX_LAPD => {
            if let [_, packet_type, _, _, _, _, at_network, ..] = *octets {
                let by_network = (packet_type == OUTGOING) == (at_network != 0);
                place.sender = Some(if by_network { Sender::Network } else { Sender::User });
            }
            (lapd, after(16))
        }
        DataLink::MTP2 => (signal_unit, octets),
        DataLink::MTP2_WITH_PHDR => (signal_unit, after(4)),
        DataLink::MTP3 => (|octets, place, it| it.message(Protocol::Mtp3, octets, place), octets),
        DataLink::SCCP => (|octets, place, it| it.message(Protocol::Sccp, octets, place), octets),
        _ => {
            return match decoder.protocol.filter(|_| USER_LINKS.contains(&link.into())) {
                Some(protocol) => decoder.message(protocol, octets, place),
                None => decoder.report.skip_link(link.into()),
            };
        }
    };
    if is_cut {
        return decoder.report.fault(place, &"the capture kept only the start of this frame");
    }
    layer(octets, place, decoder)
}

fn lapd(octets: &[u8], place: Place, decoder: &mut Decoder) -> Step {
    let frame = match q921::Frame::decode(octets) {
        Ok(frame) => frame,
        Err(error) => return decoder.report.fault(place, &format_args!("LAPD: {error}")),
    };
    let has_message = matches!(
        frame.control,
        Control::Information(_)
            | Control::Unnumbered(UnnumberedControl { high_modifier: 0, low_modifier: 0, .. })
    );
    if frame.sapi != ServiceAccessPoint::CallControl || !has_message || frame.information.is_empty()
    {
        return decoder.report.skip("LAPD frames without a Q.931 message");
    }
    decoder.message(Protocol::Q931, frame.information, Place { tei: Some(frame.tei), ..place })
}

fn signal_unit(octets: &[u8], place: Place, decoder: &mut Decoder) -> Step {
    let (header, rest) = match mtp2::Header::decode_prefix(octets) {
        Ok(parts) => parts,
        Err(error) => return decoder.report.fault(place, &format_args!("MTP2: {error}")),
    };
    let length = match header.length_indicator {
        LengthIndicator::Other(length) => length.into(),
        LengthIndicator::LongMessage if ends_in_check_bits(octets) => rest.len().saturating_sub(2),
        LengthIndicator::LongMessage => rest.len(),
        _ => return decoder.report.skip("MTP2 fill-in and link status units"),
    };
    match rest.get(..length) {
        Some(message) => decoder.message(Protocol::Mtp3, message, place),
        None => decoder.report.fault(place, &"MTP2: the unit is shorter than its length indicator"),
    }
}

/// A capture does not say whether it kept the check bits, but they can be recognized (Q.703 4.2).
fn ends_in_check_bits(unit: &[u8]) -> bool {
    const POLYNOMIAL: u16 = 0x8408;
    const REMAINDER: u16 = 0xF0B8;
    let shift = |check: u16, _| (check >> 1) ^ (POLYNOMIAL * (check & 1));
    unit.iter().fold(0xFFFF, |check, octet| (0..8).fold(check ^ u16::from(*octet), shift))
        == REMAINDER
}
