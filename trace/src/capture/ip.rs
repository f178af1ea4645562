//! IP packets, their fragments, and the tunnels in them.

use std::net::{IpAddr, SocketAddr};

use etherparse::defrag::IpDefragBuf;
use etherparse::{
    IpFragOffset, IpNumber, Ipv6ExtensionSlice, LaxNetSlice, LaxSlicedPacket, TcpSlice,
    UdpHeaderSlice,
};
use ringback_protocols::capture::tunnels::{
    Erspan2, Erspan3, EtherType, Geneve, Gre, GtpU, Mpls, Pppoe, Pseudowire, UdpPort, Vxlan,
};
use ringback_runtime::{Decode, Error};

use super::Transports;
use crate::Place;
use crate::decoder::Decoder;
use crate::limits::{MAX_FRAGMENTS, MAX_INCOMPLETE};
use crate::recent::{Fingerprint, Recent};

/// How many tunnel headers and MPLS labels may lie around a packet.
const MAX_DEPTH: usize = 16;

#[derive(Clone, Copy)]
pub(super) enum Packet<'a> {
    Ethernet(&'a [u8]),
    /// What follows an EtherType.
    Typed(u16, &'a [u8]),
    Ip(&'a [u8]),
}

/// Each incomplete packet, with the number of its fragments so far.
pub(super) struct Fragments(Recent<(IpDefragBuf, usize)>);

impl Default for Fragments {
    fn default() -> Self {
        Self(Recent::new(MAX_INCOMPLETE))
    }
}

struct Fragment {
    identification: u32,
    offset: IpFragOffset,
    has_more: bool,
}

impl Transports {
    pub(super) fn packet(
        &mut self,
        packet: Packet,
        depth: usize,
        place: Place,
        decoder: &mut Decoder,
    ) {
        let sliced = match packet {
            _ if depth > MAX_DEPTH => {
                return decoder.skip("packets inside more than the limit of 16 tunnel headers");
            }
            Packet::Ethernet(octets) => LaxSlicedPacket::from_ethernet(octets).ok(),
            Packet::Typed(ether_type, octets) => {
                Some(LaxSlicedPacket::from_ether_type(ether_type.into(), octets))
            }
            Packet::Ip(octets) => LaxSlicedPacket::from_ip(octets).ok(),
        };
        let Some(sliced) = sliced else { return decoder.skip("frames that are not IP") };
        let Some(((addresses, fragment), payload)) =
            sliced.net.as_ref().and_then(header).zip(sliced.ip_payload())
        else {
            let outer = match packet {
                Packet::Typed(ether_type, octets) if sliced.link_exts.is_empty() => {
                    Some((ether_type, octets))
                }
                _ => sliced.ether_payload().map(|payload| (payload.ether_type.0, payload.payload)),
            };
            return match outer.and_then(|(ether_type, octets)| below_ip(ether_type, octets)) {
                Some(inner) => self.packet(inner, depth + 1, place, decoder),
                None => decoder.skip("frames that are not IP"),
            };
        };
        let place = Place {
            addresses: Some(addresses.map(|address| SocketAddr::new(address, 0))),
            ..place
        };
        match fragment.filter(|_| payload.fragmented) {
            None => self.transport(payload.ip_number, payload.payload, depth, place, decoder),
            Some(_) if payload.incomplete => decoder.skip("IP fragments that are cut short"),
            Some(fragment) => {
                let key = Fingerprint::of((
                    place.interface,
                    addresses,
                    payload.ip_number,
                    fragment.identification,
                ));
                if let Some(whole) = self.ip.add(key, &fragment, payload.payload, decoder) {
                    self.transport(payload.ip_number, &whole, depth, place, decoder);
                }
            }
        }
    }

    fn transport(
        &mut self,
        protocol: IpNumber,
        octets: &[u8],
        depth: usize,
        place: Place,
        decoder: &mut Decoder,
    ) {
        let inner = match protocol {
            IpNumber::SCTP => return self.sctp(octets, place, decoder),
            IpNumber::IPV4 | IpNumber::IPV6 => Some(Packet::Ip(octets)),
            IpNumber::GRE => Gre::decode(octets).and_then(in_gre).ok(),
            IpNumber::TCP if let Ok(segment) = TcpSlice::from_slice(octets) => {
                let place = with_ports(place, [segment.source_port(), segment.destination_port()]);
                return self.sip_segment(
                    segment.sequence_number(),
                    segment.payload(),
                    place,
                    decoder,
                );
            }
            IpNumber::UDP if let Ok(header) = UdpHeaderSlice::from_slice(octets) => {
                let (ports, payload) = (
                    [header.source_port(), header.destination_port()],
                    &octets[header.slice().len()..],
                );
                let tunnel = ports
                    .iter()
                    .rev()
                    .filter_map(|port| UdpPort::from_code(*port).ok())
                    .find(|port| !matches!(port, UdpPort::Other(_)));
                match tunnel {
                    Some(UdpPort::Sctp) => return self.sctp(payload, place, decoder),
                    Some(UdpPort::Vxlan) => {
                        Vxlan::decode(payload).map(|tunnel| Packet::Ethernet(tunnel.frame)).ok()
                    }
                    Some(UdpPort::Geneve) => Geneve::decode(payload)
                        .map(|tunnel| Packet::Typed(tunnel.protocol, tunnel.payload))
                        .ok(),
                    Some(UdpPort::GtpU) => {
                        GtpU::decode(payload).map(|tunnel| Packet::Ip(tunnel.packet)).ok()
                    }
                    _ => return self.sip_datagram(payload, with_ports(place, ports), decoder),
                }
            }
            _ => None,
        };
        match inner {
            Some(inner) => self.packet(inner, depth + 1, place, decoder),
            None => decoder.skip(OTHER_PACKETS),
        }
    }
}

pub(super) const OTHER_PACKETS: &str = "packets that are neither SCTP nor SIP";

pub(super) fn with_ports(mut place: Place, ports: [u16; 2]) -> Place {
    place
        .addresses
        .iter_mut()
        .flatten()
        .zip(ports)
        .for_each(|(address, port)| address.set_port(port));
    place
}

fn header(net: &LaxNetSlice) -> Option<([IpAddr; 2], Option<Fragment>)> {
    match net {
        LaxNetSlice::Ipv4(packet) => {
            let header = packet.header();
            let fragment = Fragment {
                identification: header.identification().into(),
                offset: header.fragments_offset(),
                has_more: header.more_fragments(),
            };
            Some(([header.source_addr().into(), header.destination_addr().into()], Some(fragment)))
        }
        LaxNetSlice::Ipv6(packet) => {
            let fragment =
                packet.extensions().clone().into_iter().find_map(|extension| match extension {
                    Ipv6ExtensionSlice::Fragment(header) => Some(Fragment {
                        identification: header.identification(),
                        offset: header.fragment_offset(),
                        has_more: header.more_fragments(),
                    }),
                    _ => None,
                });
            let header = packet.header();
            Some(([header.source_addr().into(), header.destination_addr().into()], fragment))
        }
        _ => None,
    }
}

/// What follows an EtherType other than IP's.
fn below_ip(ether_type: u16, octets: &[u8]) -> Option<Packet<'_>> {
    Some(match EtherType::from_code(ether_type).ok()? {
        EtherType::Ethernet => Packet::Ethernet(octets),
        EtherType::Pppoe => Packet::Ip(Pppoe::decode(octets).ok()?.packet),
        EtherType::Mpls => match Mpls::decode(octets).ok()? {
            Mpls { bottom: false, payload, .. } => Packet::Typed(ether_type, payload),
            Mpls { payload, .. } => Pseudowire::decode(payload)
                .map_or(Packet::Ip(payload), |wire| Packet::Ethernet(wire.frame)),
        },
        _ => return None,
    })
}

fn in_gre(packet: Gre<'_>) -> Result<Packet<'_>, Error> {
    Ok(match EtherType::from_code(packet.protocol) {
        Ok(EtherType::Erspan) if packet.sequence.is_none() => Packet::Ethernet(packet.payload),
        Ok(EtherType::Erspan) => Packet::Ethernet(Erspan2::decode(packet.payload)?.frame),
        Ok(EtherType::Erspan3) => Packet::Ethernet(Erspan3::decode(packet.payload)?.frame),
        _ => Packet::Typed(packet.protocol, packet.payload),
    })
}

impl Fragments {
    /// Gives the whole payload, if `fragment` completes it.
    fn add(
        &mut self,
        key: Fingerprint,
        fragment: &Fragment,
        octets: &[u8],
        decoder: &mut Decoder,
    ) -> Option<Vec<u8>> {
        decoder.unused_fragments += 1;
        let new = || (IpDefragBuf::new(IpNumber::default(), Vec::new(), Vec::new()), 0);
        let (mut packet, earlier) =
            self.0.remove(key).filter(|(_, count)| *count < MAX_FRAGMENTS).unwrap_or_else(new);
        packet.add(fragment.offset, fragment.has_more, octets).ok()?;
        if packet.is_complete() {
            decoder.unused_fragments -= earlier + 1;
            return Some(packet.take_bufs().0);
        }
        let held = packet.data().capacity();
        self.0.insert(key, (packet, earlier + 1), held);
        None
    }
}
