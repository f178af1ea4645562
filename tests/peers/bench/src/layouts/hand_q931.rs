//! A Q.931 codec by hand, for the elements of one SETUP.

use super::hand::{Bearer, Input, Output, pack, unpack};
use super::{Digest, Entrant, decoding, encoding};

struct Header {
    reference_octets: u8,
    to_originator: bool,
    reference: u16,
    message_type: u8,
}

#[derive(Clone, Copy)]
enum Element<'a> {
    SendingComplete,
    Bearer(Bearer<'a>),
    Channel { flags: [u8; 4], interface: &'a [u8], channels: Option<Channels<'a>> },
    Progress([u8; 3]),
    Calling { address: [u8; 2], indicators: Option<[u8; 2]>, digits: &'a [u8] },
    Called { address: [u8; 2], digits: &'a [u8] },
    HighLayer([u8; 4], &'a [u8]),
}

#[derive(Clone, Copy)]
struct Channels<'a> {
    coding: u8,
    channel_type: u8,
    /// If there is none, `rest` is a slot map.
    number: Option<u8>,
    rest: &'a [u8],
}

pub(super) fn entrant(octets: &'static [u8]) -> Entrant {
    let mut elements = Vec::new();
    let header = read(octets, |element| elements.push(element)).unwrap();
    let (encoded, encode) =
        encoding((header, elements), |(header, elements), buffer| write(header, elements, buffer));
    Entrant { codec: "hand", digest, encoded, decode: decoding(octets, digest), encode }
}

#[inline]
fn read<'a>(octets: &'a [u8], mut visit: impl FnMut(Element<'a>)) -> Option<Header> {
    let mut input = Input(octets);
    (input.octet()? == 0x08).then_some(())?;
    let reference_octets = input.octet()?;
    let (to_originator, reference) = match *input.take(reference_octets.into())? {
        [] => (false, 0),
        [only] => (only >= 0x80, u16::from(only & 0x7F)),
        [high, low] => (high >= 0x80, u16::from_be_bytes([high & 0x7F, low])),
        _ => return None,
    };
    let message_type = input.octet()?;
    while let Some(code) = input.octet() {
        if code == 0xA1 {
            visit(Element::SendingComplete);
            continue;
        }
        let length = input.octet()?;
        visit(read_element(code, Input(input.take(length.into())?))?);
    }
    Some(Header { reference_octets, to_originator, reference, message_type })
}

#[inline]
fn read_element(code: u8, mut input: Input) -> Option<Element> {
    match code {
        0x04 => Bearer::read(input).map(Element::Bearer),
        0x18 => {
            let [_, has_interface, primary, _, exclusive, d_channel, selection] =
                unpack(input.first_of_group()?, [1, 1, 1, 1, 1, 1, 2]);
            let interface = if has_interface == 1 { input.group(0)? } else { &[] };
            let channels = if input.0.is_empty() { None } else { Some(read_channels(input)?) };
            Some(Element::Channel {
                flags: [primary, exclusive, d_channel, selection],
                interface,
                channels,
            })
        }
        0x1E => {
            let [_, coding, _, location] = unpack(input.first_of_group()?, [1, 2, 1, 4]);
            let description = input.first_of_group()? & 0x7F;
            input.finish(Element::Progress([coding, location, description]))
        }
        0x6C => {
            let [is_last, number_type, plan] = unpack(input.octet()?, [1, 3, 4]);
            let indicators = if is_last == 1 {
                None
            } else {
                Some(unpack(input.first_of_group()?, [1, 2, 3, 2]))
            };
            let indicators =
                indicators.map(|[_, presentation, _, screening]| [presentation, screening]);
            input.0.is_ascii().then_some(Element::Calling {
                address: [number_type, plan],
                indicators,
                digits: input.0,
            })
        }
        0x70 => {
            let [_, number_type, plan] = unpack(input.first_of_group()?, [1, 3, 4]);
            input
                .0
                .is_ascii()
                .then_some(Element::Called { address: [number_type, plan], digits: input.0 })
        }
        0x7D => {
            let [_, coding, interpretation, presentation] =
                unpack(input.first_of_group()?, [1, 2, 3, 2]);
            let fourth = input.octet()?;
            let extended = input.group(fourth)?;
            input.finish(Element::HighLayer(
                [coding, interpretation, presentation, fourth & 0x7F],
                extended,
            ))
        }
        _ => None,
    }
}

#[inline]
fn read_channels(mut input: Input) -> Option<Channels> {
    let [_, coding, is_map, channel_type] = unpack(input.first_of_group()?, [1, 2, 1, 4]);
    if is_map == 1 {
        return Some(Channels { coding, channel_type, number: None, rest: input.0 });
    }
    let first = input.octet()?;
    let rest = input.group(first)?;
    input.finish(Channels { coding, channel_type, number: Some(first & 0x7F), rest })
}

fn digest(octets: &[u8]) -> Option<u64> {
    let mut digest = Digest::default();
    let sum = |digits: &[u8]| digits.iter().copied().map(u64::from).sum::<u64>();
    let header = read(octets, |element| match element {
        Element::SendingComplete => digest.add([1]),
        Element::Bearer(bearer) => bearer.digest(&mut digest),
        Element::Channel { flags, interface, channels } => {
            digest.add(flags);
            digest.octets(interface);
            if let Some(Channels { coding, channel_type, number, rest }) = channels {
                digest.add([coding, channel_type, number.unwrap_or(0)]);
                digest.octets(rest);
            }
        }
        Element::Progress(fields) => digest.add(fields),
        Element::Calling { address, indicators, digits } => {
            digest.add(address);
            digest.add(indicators.unwrap_or_default());
            digest.0 += sum(digits);
        }
        Element::Called { address, digits } => {
            digest.add(address);
            digest.0 += sum(digits);
        }
        Element::HighLayer(fields, extended) => {
            digest.add(fields);
            digest.octets(extended);
        }
    })?;
    digest.add([header.to_originator.into(), header.message_type]);
    Some(digest.0 + u64::from(header.reference))
}

fn write(header: &Header, elements: &[Element], buffer: &mut [u8]) -> Option<usize> {
    let mut output = Output { buffer, length: 0 };
    let ([high, low], flag) = (header.reference.to_be_bytes(), header.to_originator.into());
    match header.reference_octets {
        0 => output.put(&[0x08, 0, header.message_type])?,
        1 if high == 0 => {
            output.put(&[0x08, 1, pack([flag, low], [1, 7])?, header.message_type])?
        }
        2 => output.put(&[0x08, 2, pack([flag, high], [1, 7])?, low, header.message_type])?,
        _ => return None,
    }
    elements.iter().try_for_each(|element| write_element(element, &mut output))?;
    Some(output.length)
}

#[inline]
fn write_element(element: &Element, output: &mut Output) -> Option<()> {
    match *element {
        Element::SendingComplete => output.put(&[0xA1]),
        Element::Bearer(bearer) => output.element(0x04, |output| bearer.write(output)),
        Element::Channel {
            flags: [primary, exclusive, d_channel, selection],
            interface,
            channels,
        } => output.element(0x18, |output| {
            let has_interface = (!interface.is_empty()).into();
            output.group(
                pack(
                    [has_interface, primary, 0, exclusive, d_channel, selection],
                    [1, 1, 1, 1, 1, 2],
                )?,
                &[],
            )?;
            if !interface.is_empty() {
                output.extension(interface)?;
            }
            let Some(Channels { coding, channel_type, number, rest }) = channels else {
                return Some(());
            };
            output.group(pack([coding, number.is_none().into(), channel_type], [2, 1, 4])?, &[])?;
            match number {
                Some(number) => output.group(pack([number], [7])?, rest),
                None => output.put(rest),
            }
        }),
        Element::Progress([coding, location, description]) => output.put(&[
            0x1E,
            2,
            pack([1, coding, 0, location], [1, 2, 1, 4])?,
            pack([1, description], [1, 7])?,
        ]),
        Element::Calling { address: [number_type, plan], indicators, digits } => {
            output.element(0x6C, |output| {
                output
                    .put(&[pack([indicators.is_none().into(), number_type, plan], [1, 3, 4])?])?;
                if let Some([presentation, screening]) = indicators {
                    output.group(pack([presentation, 0, screening], [2, 3, 2])?, &[])?;
                }
                output.put(digits.is_ascii().then_some(digits)?)
            })
        }
        Element::Called { address, digits } => output.element(0x70, |output| {
            output.group(pack(address, [3, 4])?, &[])?;
            output.put(digits.is_ascii().then_some(digits)?)
        }),
        Element::HighLayer([coding, interpretation, presentation, characteristics], extended) => {
            output.element(0x7D, |output| {
                output.group(pack([coding, interpretation, presentation], [2, 3, 2])?, &[])?;
                output.group(pack([characteristics], [7])?, extended)
            })
        }
    }
}
