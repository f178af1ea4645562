//! An ISUP codec by hand, for IAM, ACM and REL with some of their parameters.

use super::hand::{Bearer, Input, Output, pack, unpack};
use super::{Digest, Entrant, decoding, encoding};

// The widths of the fields of an octet. Those of spare bits are marked where they are read.
const CONNECTION: [u8; 4] = [3, 1, 2, 2];
const FORWARD: ([u8; 6], [u8; 4]) = ([2, 1, 1, 1, 2, 1], [4, 1, 2, 1]);
const BACKWARD: ([u8; 4], [u8; 7]) = ([2, 2, 2, 2], [2, 1, 1, 1, 1, 1, 1]);
const INSTRUCTION: [u8; 7] = [1, 2, 1, 1, 1, 1, 1];

/// `Digits` are packed once decoded, and text to be encoded.
enum Body<'a, Digits> {
    Iam {
        connection: [u8; 4],
        forward: ([u8; 6], [u8; 4]),
        category: u8,
        medium: u8,
        called: Number<Digits>,
    },
    Acm([u8; 4], [u8; 7]),
    Rel {
        coding: u8,
        location: u8,
        recommendation: &'a [u8],
        value: u8,
        ccbs: Option<u8>,
        diagnostics: &'a [u8],
    },
}

struct Number<Digits> {
    nature: u8,
    indicators: [u8; 4],
    digits: Digits,
}

struct Packed<'a> {
    octets: &'a [u8],
    is_odd: bool,
}

enum Parameter<'a, Digits> {
    Calling(Number<Digits>),
    OptionalForward([u8; 4]),
    OptionalBackward([u8; 5]),
    Bearer(Bearer<'a>),
    HopCounter(u8),
    Delay(u16),
    CcnrPossible(bool),
    /// One of those in a parameter compatibility information.
    Instruction {
        parameter: u8,
        fields: [u8; 7],
        broadband: Option<(u8, &'a [u8])>,
    },
}

impl Packed<'_> {
    #[inline]
    fn characters(&self) -> impl Iterator<Item = u8> {
        let count = (2 * self.octets.len()).saturating_sub(self.is_odd.into());
        (0..count)
            .map(|at| b"0123456789ABCDEF"[usize::from(self.octets[at / 2] >> (at % 2 * 4) & 0xF)])
    }
}

impl Number<Packed<'_>> {
    fn as_text(&self) -> Number<Vec<u8>> {
        Number {
            nature: self.nature,
            indicators: self.indicators,
            digits: self.digits.characters().collect(),
        }
    }

    #[inline]
    fn digest(&self, digest: &mut Digest) {
        digest.add([self.nature]);
        digest.add(self.indicators);
        digest.0 += self.digits.characters().map(u64::from).sum::<u64>();
    }
}

pub(super) fn entrant(octets: &'static [u8]) -> Entrant {
    use Parameter::*;
    let mut parameters = Vec::new();
    let keep = |parameter| {
        parameters.push(match parameter {
            Calling(number) => Calling(Number::as_text(&number)),
            OptionalForward(fields) => OptionalForward(fields),
            OptionalBackward(fields) => OptionalBackward(fields),
            Bearer(bearer) => Bearer(bearer),
            HopCounter(count) => HopCounter(count),
            Delay(delay) => Delay(delay),
            CcnrPossible(is_possible) => CcnrPossible(is_possible),
            Instruction { parameter, fields, broadband } => {
                Instruction { parameter, fields, broadband }
            }
        });
    };
    let (cic, body) = read(octets, keep).unwrap();
    let body = match body {
        Body::Iam { connection, forward, category, medium, called } => {
            Body::Iam { connection, forward, category, medium, called: called.as_text() }
        }
        Body::Acm(first, second) => Body::Acm(first, second),
        Body::Rel { coding, location, recommendation, value, ccbs, diagnostics } => {
            Body::Rel { coding, location, recommendation, value, ccbs, diagnostics }
        }
    };
    let (encoded, encode) = encoding((cic, body, parameters), |(cic, body, parameters), buffer| {
        write(*cic, body, parameters, buffer)
    });
    Entrant { codec: "hand", digest, encoded, decode: decoding(octets, digest), encode }
}

/// The part that the pointer at `at` leads to, which starts at `first` or later, and its end.
#[inline]
fn sized_part(octets: &[u8], at: usize, first: usize) -> Option<(Input<'_>, usize)> {
    let start = Some(at + usize::from(*octets.get(at)?)).filter(|start| *start >= first)?;
    let end = start + 1 + usize::from(*octets.get(start)?);
    Some((Input(octets.get(start + 1..end)?), end))
}

#[inline]
fn read<'a>(
    octets: &'a [u8],
    mut visit: impl FnMut(Parameter<'a, Packed<'a>>),
) -> Option<(u16, Body<'a, Packed<'a>>)> {
    let (body, pointer, mut end) = match *octets {
        [_, _, 0x01, connection, first, second, category, medium, ..] => {
            let (part, end) = sized_part(octets, 8, 10)?;
            let (mut connection, mut called) = (unpack(connection, CONNECTION), read_number(part)?);
            let mut forward = (unpack(first, FORWARD.0), unpack(second, FORWARD.1));
            // These bits are spare.
            connection[0] = 0;
            forward.1[1] = 0;
            called.indicators[2..].fill(0);
            (Body::Iam { connection, forward, category, medium, called }, 9, end)
        }
        [_, _, 0x06, first, second, ..] => {
            (Body::Acm(unpack(first, BACKWARD.0), unpack(second, BACKWARD.1)), 5, 6)
        }
        [_, _, 0x0C, ..] => {
            let (mut part, end) = sized_part(octets, 3, 5)?;
            let first = part.octet()?;
            let ([_, coding, _, location], recommendation) =
                (unpack(first, [1, 2, 1, 4]), part.group(first)?);
            let value = part.first_of_group()? & 0x7F;
            let ccbs = if matches!(value, 17 | 34) { part.octet() } else { None };
            (
                Body::Rel { coding, location, recommendation, value, ccbs, diagnostics: part.0 },
                4,
                end,
            )
        }
        _ => return None,
    };
    let distance = usize::from(*octets.get(pointer)?);
    if distance != 0 {
        let mut input = Input(octets.get(pointer + distance..)?);
        while let code @ 1.. = input.octet()? {
            let length = input.octet()?;
            read_parameter(code, Input(input.take(length.into())?), &mut visit)?;
        }
        end = end.max(octets.len() - input.0.len());
    }
    (end == octets.len()).then_some((u16::from_le_bytes([octets[0], octets[1] & 0xF]), body))
}

#[inline]
fn read_number(mut input: Input) -> Option<Number<Packed>> {
    let ([odd, nature], indicators) =
        (unpack(input.octet()?, [1, 7]), unpack(input.octet()?, [1, 3, 2, 2]));
    Some(Number { nature, indicators, digits: Packed { octets: input.0, is_odd: odd == 1 } })
}

#[inline]
fn read_parameter<'a>(
    code: u8,
    mut input: Input<'a>,
    visit: &mut impl FnMut(Parameter<'a, Packed<'a>>),
) -> Option<()> {
    let parameter = match (code, input.0) {
        (0x08, &[octet]) => Parameter::OptionalForward(unpack(octet & 0x87, [1, 4, 1, 2])),
        (0x0A, _) => Parameter::Calling(read_number(input)?),
        (0x1D, _) => Parameter::Bearer(Bearer::read(input)?),
        (0x29, &[octet]) => Parameter::OptionalBackward(unpack(octet, [4, 1, 1, 1, 1])),
        (0x31, &[high, low]) => Parameter::Delay(u16::from_be_bytes([high, low])),
        (0x3D, &[octet]) => Parameter::HopCounter(octet & 0x1F),
        (0x7A, &[octet]) => Parameter::CcnrPossible(octet & 1 == 1),
        (0x39, _) => {
            while let Some(parameter) = input.octet() {
                let mut fields = unpack(input.octet()?, INSTRUCTION);
                let next =
                    if std::mem::take(&mut fields[0]) == 1 { None } else { Some(input.octet()?) };
                let broadband = match next {
                    Some(octet) => Some((octet & 3, input.group(octet)?)),
                    None => None,
                };
                // The reserved value 3 is read as 0.
                fields[1] %= 3;
                visit(Parameter::Instruction { parameter, fields, broadband });
            }
            return Some(());
        }
        _ => return None,
    };
    visit(parameter);
    Some(())
}

fn digest(octets: &[u8]) -> Option<u64> {
    let mut digest = Digest::default();
    let (cic, body) = read(octets, |parameter| match parameter {
        Parameter::Calling(number) => number.digest(&mut digest),
        Parameter::OptionalForward(fields) => digest.add(fields),
        Parameter::OptionalBackward(fields) => digest.add(fields),
        Parameter::Bearer(bearer) => bearer.digest(&mut digest),
        Parameter::HopCounter(count) => digest.add([count]),
        Parameter::Delay(delay) => digest.0 += u64::from(delay),
        Parameter::CcnrPossible(is_possible) => digest.add([is_possible.into()]),
        Parameter::Instruction { parameter, fields, broadband } => {
            let (interworking, further) = broadband.unwrap_or_default();
            digest.add([parameter, interworking]);
            digest.add(fields);
            digest.octets(further);
        }
    })?;
    match body {
        Body::Iam { connection, forward, category, medium, called } => {
            digest.add(connection);
            digest.add(forward.0);
            digest.add(forward.1);
            digest.add([category, medium]);
            called.digest(&mut digest);
        }
        Body::Acm(first, second) => {
            digest.add(first);
            digest.add(second);
        }
        Body::Rel { coding, location, recommendation, value, ccbs, diagnostics } => {
            digest.add([coding, location, value, ccbs.unwrap_or(0)]);
            digest.octets(recommendation);
            digest.octets(diagnostics);
        }
    }
    Some(digest.0 + u64::from(cic))
}

fn write(
    cic: u16,
    body: &Body<Vec<u8>>,
    parameters: &[Parameter<Vec<u8>>],
    buffer: &mut [u8],
) -> Option<usize> {
    let mut output = Output { buffer, length: 0 };
    output.put(&(cic < 1 << 12).then_some(cic)?.to_le_bytes())?;
    let pointer = match *body {
        Body::Iam { connection, forward, category, medium, ref called } => {
            let forward = [pack(forward.0, FORWARD.0)?, pack(forward.1, FORWARD.1)?];
            output.put(&[
                0x01,
                pack(connection, CONNECTION)?,
                forward[0],
                forward[1],
                category,
                medium,
                2,
                0,
            ])?;
            output.sized(|output| write_number(called, output)).map(|()| 9)?
        }
        Body::Acm(first, second) => output
            .put(&[0x06, pack(first, BACKWARD.0)?, pack(second, BACKWARD.1)?, 0])
            .map(|()| 5)?,
        Body::Rel { coding, location, recommendation, value, ccbs, diagnostics } => {
            output.put(&[0x0C, 2, 0])?;
            let write_cause = |output: &mut Output| {
                output.group(pack([coding, 0, location], [2, 1, 4])?, recommendation)?;
                output.group(pack([value], [7])?, &[])?;
                match (ccbs, matches!(value, 17 | 34)) {
                    (Some(ccbs), true) => output.put(&[ccbs])?,
                    (None, is_busy) if !is_busy || diagnostics.is_empty() => {}
                    _ => return None,
                }
                output.put(diagnostics)
            };
            output.sized(write_cause).map(|()| 4)?
        }
    };
    if !parameters.is_empty() {
        output.buffer[pointer] = u8::try_from(output.length - pointer).ok()?;
        let are_instructions = |one: &Parameter<_>, next: &Parameter<_>| {
            matches!((one, next), (Parameter::Instruction { .. }, Parameter::Instruction { .. }))
        };
        parameters
            .chunk_by(are_instructions)
            .try_for_each(|run| write_parameter(run, &mut output))?;
        output.put(&[0])?;
    }
    Some(output.length)
}

#[inline]
fn write_number(number: &Number<Vec<u8>>, output: &mut Output) -> Option<()> {
    let odd = (number.digits.len() % 2) as u8;
    output.put(&[pack([odd, number.nature], [1, 7])?, pack(number.indicators, [1, 3, 2, 2])?])?;
    let value = |digit: &u8| char::from(*digit).to_digit(16).map(|value| value as u8);
    number.digits.chunks(2).try_for_each(|pair| {
        output.put(&[pair.get(1).map_or(Some(0), value)? << 4 | value(&pair[0])?])
    })
}

/// `run` is one parameter, or the instructions of one.
#[inline]
fn write_parameter(run: &[Parameter<Vec<u8>>], output: &mut Output) -> Option<()> {
    match &run[0] {
        Parameter::Calling(number) => output.element(0x0A, |output| write_number(number, output)),
        Parameter::OptionalForward(fields) => output.put(&[0x08, 1, pack(*fields, [1, 4, 1, 2])?]),
        Parameter::OptionalBackward(fields) => {
            output.put(&[0x29, 1, pack(*fields, [4, 1, 1, 1, 1])?])
        }
        Parameter::Bearer(bearer) => output.element(0x1D, |output| bearer.write(output)),
        Parameter::HopCounter(count) => output.put(&[0x3D, 1, pack([*count], [5])?]),
        Parameter::Delay(delay) => output.put(&[0x31, 2, (delay >> 8) as u8, *delay as u8]),
        Parameter::CcnrPossible(is_possible) => output.put(&[0x7A, 1, (*is_possible).into()]),
        Parameter::Instruction { .. } => output.element(0x39, |output| {
            run.iter().try_for_each(|instruction| {
                let &Parameter::Instruction { parameter, fields, broadband } = instruction else {
                    return None;
                };
                output.put(&[
                    parameter,
                    pack(fields, INSTRUCTION)? | u8::from(broadband.is_none()) << 7,
                ])?;
                broadband.map_or(Some(()), |(interworking, further)| {
                    output.group(pack([interworking], [2])?, further)
                })
            })
        }),
    }
}
