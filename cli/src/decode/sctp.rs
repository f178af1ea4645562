//! The M3UA and M2UA messages in an SCTP packet (RFC 9260, clause 3).

use ringback_protocols::ss7::{m2ua, m3ua};
use ringback_runtime::Decode;

use super::Step;
use super::messages::Decoder;
use super::report::Place;
use crate::protocol::Protocol;

const COMMON_HEADER: usize = 12;
const DATA: u8 = 0;
/// The flags of a chunk that is both the first and the last of its message.
const UNFRAGMENTED: u8 = 0b11;

type Layer = fn(&[u8], Place, &mut Decoder) -> Step;

/// Each adaptation layer with its payload protocol identifier and its port.
const LAYERS: [(u32, u16, Layer); 2] = [(3, 2905, m3ua), (2, 2904, m2ua)];

pub(super) fn packet(packet: &[u8], place: Place, decoder: &mut Decoder) -> Step {
    let Some((&[a, b, c, d, ..], mut chunks)) = packet.split_first_chunk::<COMMON_HEADER>() else {
        return decoder.report.skip("SCTP packets that are cut short");
    };
    let ports = [u16::from_be_bytes([a, b]), u16::from_be_bytes([c, d])];
    while let [kind, flags, high, low, ..] = *chunks {
        let length = usize::from(u16::from_be_bytes([high, low]));
        let parts = chunks.get(4..length).map(|value| value.split_first_chunk::<12>());
        match (kind, parts) {
            (DATA, Some(Some((&[.., a, b, c, d], message)))) => {
                let identifier = u32::from_be_bytes([a, b, c, d]);
                let layer = LAYERS.iter().find(|(own, port, _)| {
                    identifier == *own || (identifier == 0 && ports.contains(port))
                });
                match layer {
                    None => decoder.report.skip("SCTP messages that are neither M3UA nor M2UA"),
                    Some(_) if flags & UNFRAGMENTED != UNFRAGMENTED => {
                        decoder.report.skip("fragments of SCTP messages")
                    }
                    Some((.., layer)) => layer(message, place, decoder),
                }?;
            }
            (DATA, _) => return decoder.report.fault(place, &"an SCTP DATA chunk is cut short"),
            (_, Some(_)) => decoder.report.skip("SCTP control chunks")?,
            (_, None) => return decoder.report.skip("SCTP packets that are cut short"),
        }
        chunks = chunks.get(length.next_multiple_of(4)..).unwrap_or_default();
    }
    Ok(())
}

fn m3ua(octets: &[u8], place: Place, decoder: &mut Decoder) -> Step {
    use m3ua::{MessageType, Parameter, ParameterKind};

    // Some senders count the last padding in the chunk but not in the message.
    let message = match m3ua::Message::decode_prefix(octets) {
        Ok((message, _)) if message.message_type == MessageType::Data => message,
        Ok(_) => return decoder.report.skip("M3UA messages other than DATA"),
        Err(error) => return decoder.report.fault(place, &format_args!("M3UA: {error}")),
    };
    for parameter in message.parameters {
        match parameter {
            Parameter::ProtocolData(data) => return decoder.m3ua(data, place),
            Parameter::DraftProtocolData(data) => {
                return decoder.message(Protocol::Mtp3, data.octets().unwrap_or_default(), place);
            }
            Parameter::Malformed { kind: ParameterKind::ProtocolData, error, .. } => {
                return decoder.report.fault(place, &format_args!("M3UA protocol data: {error}"));
            }
            _ => {}
        }
    }
    decoder.report.fault(place, &"M3UA: a DATA message has no protocol data")
}

fn m2ua(octets: &[u8], place: Place, decoder: &mut Decoder) -> Step {
    let message = match m2ua::Message::decode_prefix(octets) {
        Ok((message, _)) => message,
        Err(error) => return decoder.report.fault(place, &format_args!("M2UA: {error}")),
    };
    match message.parameters.find(m2ua::Parameter::as_protocol_data).and_then(|it| it.octets()) {
        Some(data) => decoder.message(Protocol::Mtp3, data, place),
        None => decoder.report.skip("M2UA messages without protocol data"),
    }
}
