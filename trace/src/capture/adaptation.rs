//! The layers that carry ISDN and SS7 over SCTP.

use ringback_protocols::capture::sctp::PayloadProtocol;
use ringback_protocols::capture::{iua, m2pa};
use ringback_protocols::dss1::q921::ServiceAccessPoint;
use ringback_protocols::ss7::{m2ua, m3ua, sua};
use ringback_runtime::{Decode, Encode, Error, ErrorKind};

use crate::decoder::Decoder;
use crate::messages::formats::Format;
use crate::recent::Fingerprint;
use crate::{Place, Sender};

/// Reads one message. It may be followed by padding, which some senders count only in the chunk.
type Layer = fn(&[u8], Place, &mut Decoder) -> Result<(), Error>;

/// Tells whether two runs of octets are the same message.
type Comparison = fn(&[u8], &[u8]) -> bool;

pub(super) fn message(
    protocol: PayloadProtocol,
    octets: &[u8],
    place: Place,
    decoder: &mut Decoder,
) {
    let (name, layer, is_padded): (_, Layer, Comparison) = match protocol {
        PayloadProtocol::M3ua => {
            ("M3UA", m3ua, |one, other| are_alike::<m3ua::Message>(one, other))
        }
        PayloadProtocol::M2ua => {
            ("M2UA", m2ua, |one, other| are_alike::<m2ua::Message>(one, other))
        }
        PayloadProtocol::Sua => ("SUA", sua, |one, other| are_alike::<sua::Message>(one, other)),
        PayloadProtocol::Iua => ("IUA", iua, |one, other| are_alike::<iua::Message>(one, other)),
        PayloadProtocol::M2pa => ("M2PA", m2pa, |_, _| false),
        PayloadProtocol::Bicc => return decoder.message(Format::Bicc, octets, place),
        _ => return decoder.skip("SCTP messages of other protocols"),
    };
    let Err(error) = layer(octets, place, decoder) else { return };
    // Octets are missing padding only if their value makes no difference.
    let [zeros, ones] = [0, 0xFF].map(|filler| {
        let mut padded = octets.to_vec();
        padded.resize(octets.len().next_multiple_of(4), filler);
        padded
    });
    let earlier = decoder.records.len();
    if error.kind() != ErrorKind::Truncated
        || !is_padded(&zeros, &ones)
        || layer(&zeros, place, decoder).is_err()
    {
        return decoder.fault(place, format_args!("{name}: {error}"));
    }
    if let Some(record) = decoder.records.get_mut(earlier) {
        record.warning =
            Some(format!("the {name} message lacks the padding that its length counts"));
    }
}

fn are_alike<'a, T: Decode<'a> + PartialEq>(one: &'a [u8], other: &'a [u8]) -> bool {
    matches!((T::decode(one), T::decode(other)), (Ok(one), Ok(other)) if one == other)
}

fn m3ua(octets: &[u8], place: Place, decoder: &mut Decoder) -> Result<(), Error> {
    use m3ua::{MessageType, Parameter, ParameterKind};

    let (message, _) = m3ua::Message::decode_prefix(octets)?;
    if message.message_type != MessageType::Data {
        decoder.skip("M3UA messages other than DATA");
        return Ok(());
    }
    let data = message.parameters.into_iter().find(|parameter| {
        matches!(parameter.kind(), ParameterKind::ProtocolData | ParameterKind::DraftProtocolData)
    });
    match data {
        Some(Parameter::ProtocolData(data)) => {
            let mut octets = vec![0; data.encoded_len()];
            data.encode(&mut octets)?;
            decoder.message(Format::M3ua, &octets, place);
        }
        Some(Parameter::DraftProtocolData(data)) => {
            decoder.message(Format::Mtp3, data.octets().unwrap_or_default(), place);
        }
        Some(Parameter::Malformed { error, .. }) => {
            decoder.fault(place, format_args!("M3UA protocol data: {error}"))
        }
        _ => decoder.fault(place, "M3UA: a DATA message has no protocol data"),
    }
    Ok(())
}

fn m2ua(octets: &[u8], place: Place, decoder: &mut Decoder) -> Result<(), Error> {
    let (message, _) = m2ua::Message::decode_prefix(octets)?;
    match message.parameters.find(m2ua::Parameter::as_protocol_data).and_then(|data| data.octets())
    {
        Some(data) => decoder.message(Format::Mtp3, data, place),
        None => decoder.skip("M2UA messages without protocol data"),
    }
    Ok(())
}

fn m2pa(octets: &[u8], place: Place, decoder: &mut Decoder) -> Result<(), Error> {
    match m2pa::Message::decode_prefix(octets)?.0 {
        m2pa::Message { message_type: m2pa::MessageType::UserData, data: Some(data), .. } => {
            decoder.message(Format::Mtp3, data.message, place);
        }
        _ => decoder.skip("M2PA messages without user data"),
    }
    Ok(())
}

fn sua(octets: &[u8], place: Place, decoder: &mut Decoder) -> Result<(), Error> {
    let (message, padding) = sua::Message::decode_prefix(octets)?;
    match message.message_type {
        sua::MessageType::Other(_) => decoder.skip("SUA management messages"),
        _ => decoder.message(Format::Sua, &octets[..octets.len() - padding.len()], place),
    }
    Ok(())
}

fn iua(octets: &[u8], place: Place, decoder: &mut Decoder) -> Result<(), Error> {
    use iua::{MessageType, Parameter};

    let (iua::Message { message_type, parameters }, _) = iua::Message::decode_prefix(octets)?;
    let link = parameters.find(Parameter::as_data_link);
    let Some(data) = parameters.find(Parameter::as_protocol_data).filter(|_| {
        !matches!(message_type, MessageType::Other(_))
            && link.is_none_or(|link| link.sapi == ServiceAccessPoint::CallControl)
    }) else {
        decoder.skip("IUA messages without a Q.931 message");
        return Ok(());
    };
    let interface = (
        parameters.find(Parameter::as_interface_number),
        parameters.find(Parameter::as_interface_name),
    );
    // The server, which makes the requests, is usually the network.
    let side = Sender::network_if(matches!(
        message_type,
        MessageType::DataRequest | MessageType::UnitDataRequest
    ));
    let place = Place {
        tei: link.map(|link| link.tei),
        side: Some(side),
        channel: Some(Fingerprint::of(interface)),
        ..place
    };
    decoder.message(Format::Q931, data, place);
    Ok(())
}
