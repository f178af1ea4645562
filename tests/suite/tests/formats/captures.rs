//! The messages in the corpus's captures: their fields, and their octets when encoded again.

use std::fs;
use std::path::Path;

use ringback_protocols::dss1::{q921, q931};
use ringback_protocols::iup::dpnss;
use ringback_protocols::ss7::{isup, m2ua, m3ua, mtp2, mtp3};
use ringback_runtime::Decode;
use ringback_runtime::layout::List;
use ringback_suite::{Fields, corpus, corpus_rows, fields, parse_fields};
use serde_json::to_value;

use crate::support::encoded;

/// The frames of a little-endian pcap file.
fn frames(path: &Path) -> Vec<&'static [u8]> {
    let mut rest = &fs::read(path).unwrap().leak()[24..];
    let mut frames = Vec::new();
    while let Some((header, tail)) = rest.split_first_chunk::<16>() {
        let frame;
        (frame, rest) = tail.split_at(u32::from_le_bytes(header.as_chunks().0[2]) as usize);
        frames.push(frame);
    }
    frames
}

/// A decoded list would give its octets back without looking at its items.
fn rebuilt<T>(items: impl IntoIterator<Item = T>) -> List<'static, T> {
    List::new(items.into_iter().collect::<Vec<_>>().leak())
}

/// The fields of each component, with those of the items before it in its element.
fn component_fields(facility: q931::Facility) -> Vec<Fields> {
    let items = match facility {
        q931::Facility::RemoteOperations(items) => to_value(items),
        other => to_value(other.as_networking_extensions().unwrap()),
    };
    let (mut shared, mut components) = (Fields::new(), Vec::new());
    for item in items.unwrap().as_array().unwrap().iter().map(fields) {
        if item.get("component").is_some_and(|it| it == "invoke") && !item.contains_key("operation")
        {
            // The tables do not list the argument of an operation that is not of call completion.
            components.push(shared.clone());
        } else if item.contains_key("component") {
            components.push(shared.clone().into_iter().chain(item).collect());
        } else {
            shared.extend(item);
        }
    }
    components
}

#[test]
#[ignore = "needs RINGBACK_CORPUS"]
fn d_channel_captures_give_their_fields_and_octets() {
    let (mut captures, mut components) = (0, 0);
    for folder in ["captures/libpri", "captures/field"] {
        let paths = fs::read_dir(corpus(folder)).unwrap().map(|entry| entry.unwrap().path());
        for path in paths.filter(|path| path.extension().unwrap() == "pcap") {
            let (frames, rows) =
                (frames(&path), corpus_rows(path.with_extension("tsv").to_str().unwrap()));
            for rows in rows.chunk_by(|a, b| a[0] == b[0]) {
                let frame = frames[rows[0][0].parse::<usize>().unwrap() - 1];
                let wire = q921::Frame::decode(&frame[16..]).unwrap().information;
                let message = q931::Message::decode(wire).unwrap();
                let place = format!("{} frame {}", path.display(), rows[0][0]);
                assert_eq!(
                    encoded(&q931::Message { elements: rebuilt(message.elements), ..message }),
                    wire,
                    "{place}"
                );
                let facilities = message.elements.iter().filter_map(q931::Element::as_facility);
                let mut read: Vec<_> = facilities.flat_map(component_fields).collect();
                // These have columns of their own, which the command's tests compare.
                let keys = ["component", "invokeId", "operation", "error", "code"];
                read.iter_mut().for_each(|it| it.retain(|key, _| !keys.contains(&key.as_str())));
                let listed =
                    rows.iter().filter(|row| row[2] != "-").map(|row| parse_fields(&row[7]));
                assert_eq!(read, listed.collect::<Vec<_>>(), "{place}");
                components += read.len();
            }
            captures += 1;
        }
    }
    println!("{captures} captures, {components} components");
    assert!(components > 0);
}

/// The data of each DATA chunk in an Ethernet frame with IPv4 and SCTP, and its payload protocol.
fn chunks(frame: &'static [u8]) -> Vec<(u8, &'static [u8])> {
    let (mut rest, mut found) = (if frame[23] == 132 { &frame[46..] } else { &[] }, Vec::new());
    while let [kind, _, high, low, ..] = *rest {
        let length = usize::from(u16::from_be_bytes([high, low])).max(4);
        found.extend(rest.get(16..length).filter(|_| kind == 0).map(|data| (rest[15], data)));
        rest = rest.get(length.next_multiple_of(4)..).unwrap_or_default();
    }
    found
}

fn user_part(message: mtp3::Message<'static>) -> m3ua::UserPart<'static> {
    match message.user_part {
        mtp3::UserPart::Isup(part) => m3ua::UserPart::Isup(part.message),
        other => m3ua::UserPart::Sccp(other.as_sccp().unwrap().message),
    }
}

fn adapted((protocol, data): (u8, &'static [u8])) -> Option<m3ua::UserPart<'static>> {
    if protocol == 2 {
        let parameters = m2ua::Message::decode_prefix(data).unwrap().0.parameters;
        return Some(user_part(parameters.find(m2ua::Parameter::as_protocol_data)?.get().unwrap()));
    }
    m3ua::Message::decode_prefix(data).unwrap().0.parameters.find(|parameter| match parameter {
        m3ua::Parameter::DraftProtocolData(message) => Some(user_part(message.get().unwrap())),
        other => Some(other.as_protocol_data()?.user_part),
    })
}

fn rebuilt_isup(mut message: isup::CircuitMessage<'static>) -> isup::CircuitMessage<'static> {
    use isup::Message::*;

    let parameters = match &mut message.message {
        Iam(body) => &mut body.parameters,
        Acm(body) => &mut body.parameters,
        Anm(body) | Rlc(body) => &mut body.parameters,
        Rel(body) | Cfn(body) => &mut body.parameters,
        other => panic!("{other:?}"),
    };
    if !parameters.is_empty() {
        *parameters = rebuilt(*parameters);
    }
    message
}

#[test]
#[ignore = "needs RINGBACK_CORPUS"]
fn ss7_samples_encode_back_to_their_octets() {
    for name in [
        "isup-m3ua-calls",
        "isup-m3ua-draft6-call",
        "isup-mtp2-load",
        "tcap-camel-call",
        "tcap-camel-rejected",
    ] {
        let frames = frames(&corpus(&format!("captures/samples/{name}.pcap"))).into_iter();
        let signal_unit = |frame: &'static [u8]| {
            let (_, rest) = mtp2::Header::decode_prefix(&frame[..frame.len() - 2]).unwrap();
            user_part(mtp3::Message::decode(rest).unwrap())
        };
        let parts: Vec<_> = match name {
            "isup-mtp2-load" => frames.map(signal_unit).collect(),
            _ => frames.flat_map(chunks).filter_map(adapted).collect(),
        };
        let rows = corpus_rows(&format!("captures/samples/{name}.tsv"));
        assert_eq!(
            parts.len(),
            rows.iter().map(|row| row[1].split(',').count()).sum::<usize>(),
            "{name}"
        );
        println!("{name}: {} messages", parts.len());
        for part in parts {
            let (again, wire) = match part {
                m3ua::UserPart::Isup(it) => {
                    (encoded(&rebuilt_isup(it.get().unwrap())), it.octets())
                }
                other => {
                    let carried = other.as_sccp().unwrap();
                    (encoded(&carried.get().unwrap()), carried.octets())
                }
            };
            assert_eq!(hex::encode(again), hex::encode(wire.unwrap()), "{name}");
        }
    }
}

#[test]
#[ignore = "needs RINGBACK_CORPUS"]
fn dpnss_sample_gives_its_types_and_octets() {
    // An EyeSDN record follows an octet of 0xFF, and has a header of 12 octets and one of layer 2.
    let trace = fs::read(corpus("captures/samples/dpnss-calls.trc")).unwrap();
    let unescaped = |record: &[u8]| {
        let pairs = [0].iter().chain(record).zip(record).filter(|(_, octet)| **octet != 0xFE);
        pairs
            .map(|(before, octet)| if *before == 0xFE { octet.wrapping_add(2) } else { *octet })
            .collect()
    };
    let records: Vec<Vec<u8>> = trace.split(|octet| *octet == 0xFF).map(unescaped).collect();
    for row in corpus_rows("captures/samples/dpnss-calls.tsv") {
        let wire = &records[row[0].parse::<usize>().unwrap()][15..];
        let message = dpnss::Message::decode(wire).unwrap();
        assert!(!matches!(message, dpnss::Message::Unknown { .. }), "{row:?}");
        assert_eq!(
            (message.kind().code().to_string(), encoded(&message)),
            (row[2].clone(), wire.to_vec())
        );
    }
}
