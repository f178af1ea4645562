//! The messages in SCTP packets.

use std::collections::HashMap;

use ringback_protocols::capture::sctp::{self, Body, BodyKind, Chunk, PayloadProtocol, Port};
use ringback_runtime::Decode;

use super::ip::with_ports;
use super::{Transports, adaptation};
use crate::Place;
use crate::decoder::Decoder;
use crate::limits::{MAX_FRAGMENTS, MAX_INCOMPLETE, MAX_LENGTH};
use crate::recent::{Fingerprint, Recent};

/// For each incomplete message, its fragments by their numbers.
pub(super) struct Fragments(Recent<HashMap<u32, Fragment>>);

impl Default for Fragments {
    fn default() -> Self {
        Self(Recent::new(MAX_INCOMPLETE))
    }
}

struct Fragment {
    /// Only the first has it.
    protocol: Option<u32>,
    is_last: bool,
    octets: Vec<u8>,
}

impl Transports {
    pub(super) fn sctp(&mut self, octets: &[u8], place: Place, decoder: &mut Decoder) {
        let Ok(packet) = sctp::Packet::decode(octets) else { return decoder.skip(CUT_SHORT) };
        if octets.len() > MAX_LENGTH {
            return decoder.fault(place, "an SCTP packet is larger than the limit of 64 KiB");
        }
        let ports = [packet.source_port, packet.destination_port];
        let place = with_ports(place, ports);
        // An association may have several addresses at each end. Only made-up packets have the tag 0.
        let association = (
            ports,
            packet.verification_tag,
            place.addresses.filter(|_| packet.verification_tag == 0),
        );
        let mut chunks = packet.chunks;
        while !chunks.is_empty() {
            let Ok((chunk, rest)) = Chunk::decode_prefix(chunks) else {
                return match BodyKind::decode_prefix(chunks) {
                    Ok((BodyKind::Data | BodyKind::IData, _)) => {
                        decoder.fault(place, "an SCTP DATA chunk is cut short")
                    }
                    _ => decoder.skip(CUT_SHORT),
                };
            };
            chunks = rest;
            let (tsn, message, number, protocol, data) = match chunk.body {
                Body::Data(data) => {
                    let message = if chunk.unordered { 0 } else { data.stream_sequence.into() };
                    (data.tsn, (data.stream, message), data.tsn, data.protocol, data.user_data)
                }
                Body::IData(data) => {
                    let number = if chunk.beginning { 0 } else { data.protocol_or_fragment };
                    (
                        data.tsn,
                        (data.stream, data.message),
                        number,
                        data.protocol_or_fragment,
                        data.user_data,
                    )
                }
                _ => {
                    decoder.skip("SCTP control chunks");
                    continue;
                }
            };
            if self.retransmissions.repeats_packet((association, tsn, data)) {
                decoder.skip("retransmissions");
            } else if chunk.beginning && chunk.ending {
                adaptation::message(protocol_of(protocol, ports), data, place, decoder);
            } else {
                let key = Fingerprint::of((association, chunk.unordered, message));
                let fragment = Fragment {
                    protocol: chunk.beginning.then_some(protocol),
                    is_last: chunk.ending,
                    octets: data.to_vec(),
                };
                if let Some((protocol, whole)) = self.sctp.add(key, number, fragment, decoder) {
                    adaptation::message(protocol_of(protocol, ports), &whole, place, decoder);
                }
            }
        }
    }
}

const CUT_SHORT: &str = "SCTP packets that are cut short";

/// Some senders write the identifier in their own byte order, and some leave it out.
fn protocol_of(identifier: u32, ports: [u16; 2]) -> PayloadProtocol {
    let is_named = |protocol: &PayloadProtocol| {
        !matches!(protocol, PayloadProtocol::Other(_) | PayloadProtocol::Unspecified)
    };
    let given =
        [identifier, identifier.swap_bytes()].into_iter().flat_map(PayloadProtocol::from_code);
    let by_port = ports
        .into_iter()
        .filter(|_| identifier == 0)
        .flat_map(Port::from_code)
        .map(sctp::protocol_at);
    given.chain(by_port).find(is_named).unwrap_or(PayloadProtocol::Unspecified)
}

impl Fragments {
    /// Gives the payload protocol and the whole message, if `fragment` completes one.
    fn add(
        &mut self,
        key: Fingerprint,
        number: u32,
        fragment: Fragment,
        decoder: &mut Decoder,
    ) -> Option<(u32, Vec<u8>)> {
        decoder.unused_fragments += 1;
        let mut held = self.0.remove(key).unwrap_or_default();
        held.insert(number, fragment);
        let length: usize = held.values().map(|fragment| fragment.octets.len()).sum();
        if length > MAX_LENGTH || held.len() > MAX_FRAGMENTS {
            decoder.skip("SCTP messages beyond the limit of 64 KiB or 256 fragments");
            return None;
        }
        let run = |step: i32| {
            let numbers = std::iter::successors(Some(number), move |number| {
                Some(number.wrapping_add_signed(step))
            });
            numbers.map_while(|number| Some((number, held.get(&number)?)))
        };
        let first = run(-1).find_map(|(number, fragment)| Some((number, fragment.protocol?)));
        let last = run(1).find(|(_, fragment)| fragment.is_last).map(|(number, _)| number);
        let whole = first.zip(last).map(|((first, protocol), last)| {
            let parts = (0..=last.wrapping_sub(first))
                .filter_map(|step| held.remove(&first.wrapping_add(step)));
            let parts = parts.inspect(|_| decoder.unused_fragments -= 1);
            (protocol, parts.flat_map(|fragment| fragment.octets).collect())
        });
        if !held.is_empty() {
            let octets = length + held.capacity() * size_of::<(u32, Fragment)>();
            self.0.insert(key, held, octets);
        }
        whole
    }
}
