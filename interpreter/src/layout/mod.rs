//! The layouts, enums and choices of `.spec` files.

mod examples;
mod output;
mod read;
mod read_choices;
mod read_contents;
mod read_members;
mod references;
mod write;
mod write_choices;
mod write_contents;
mod write_members;

use ringback_model::data::{self, Body, Codes, ElementFormat, Enum};
use ringback_runtime::Error;
use ringback_runtime::layout::wire::{self, Order, Reader};

pub(crate) use examples::check_examples;

use crate::decoder::Decoder;
use crate::encoder::{Encoded, Encoder};
use crate::{Fault, Value};
use read::LayoutReader;
use write::LayoutWriter;

/// Says why `id` has no encoding of its own, if it has none.
pub(crate) fn check_is_type(model: &data::Model, id: data::Id) -> Result<(), &'static str> {
    match &model[id].body {
        _ if model.is_decodable(id) => Ok(()),
        Body::Map(_) | Body::Missing => Err("is no type"),
        Body::Alias(target) => check_is_type(model, *target),
        _ if model[id].shape.outer_tests != 0 => Err("tests an outer layout: name that one"),
        Body::Enum(Enum { bits: None, .. }) => Err("has no codes, and so no encoding"),
        _ => Err("does not fill whole octets: name a layout that holds it"),
    }
}

pub(crate) fn decode_prefix<'s>(
    decoder: &mut Decoder<'_, 's>,
    id: data::Id,
    octets: &[u8],
    start: u64,
) -> Result<(Value<'s>, usize), Fault> {
    let mut input = Reader::new(octets);
    let value = LayoutReader::new(decoder, start).named(id, &mut input)?;
    Ok((value, input.position()))
}

pub(crate) fn encode(encoder: &mut Encoder, id: data::Id, value: &Value) -> Encoded<Vec<u8>> {
    let mut writer = LayoutWriter::new(encoder);
    writer.named(id, value)?;
    Ok(writer.output.finish())
}

/// Any code, for the runtime's functions that take the code of a generated enum.
#[derive(Clone, Copy)]
struct AnyCode(u64);

impl wire::Coded for AnyCode {
    fn from_bits(bits: u64) -> Result<Self, Error> {
        Ok(Self(bits))
    }

    fn to_bits(self) -> u64 {
        self.0
    }
}

/// The enum `id`, which the model has checked to be one.
fn enum_of(model: &data::Model, id: data::Id) -> &Enum {
    model.enum_(id).expect("the model refers to an enum here")
}

fn order(low_first: bool) -> Order {
    if low_first { Order::LowFirst } else { Order::HighFirst }
}

fn size(codes: Option<&Codes>) -> wire::Size {
    codes.map_or(wire::ANY_SIZE, |codes| *codes.start() as usize..=*codes.end() as usize)
}

fn alphabet(is_decimal: bool) -> wire::Alphabet {
    if is_decimal { wire::Alphabet::Decimal } else { wire::Alphabet::Any }
}

fn packing(digits: &data::Digits, highest: u8) -> Option<wire::Packing> {
    let data::Packing { is_telephony, filler, ends_at_filler, has_first_apart } = digits.packing?;
    Some(wire::Packing { is_telephony, highest, filler, ends_at_filler, has_first_apart })
}

fn scale(length: &data::Length) -> wire::Scale {
    wire::Scale { unit: length.unit, offset: length.offset }
}

/// Lets `work` have `framing` in the runtime's form.
fn with_framing<T>(framing: &data::Framing, work: impl FnOnce(&wire::Framing) -> T) -> T {
    let format = |format: &ElementFormat| match *format {
        ElementFormat::Length(bits) => wire::Format::Length(bits),
        ElementFormat::Fixed(octets) => wire::Format::Fixed(octets as usize),
        ElementFormat::Half => wire::Format::Half,
    };
    let formats: Vec<_> =
        framing.formats.iter().map(|(kinds, own)| (kinds.clone(), format(own))).collect();
    let codes = |codes: &Option<Codes>| {
        codes.as_ref().map_or(0..0, |codes| *codes.start()..codes.end() + 1)
    };
    work(&wire::Framing {
        code_bits: framing.code_bits,
        length_bits: framing.length_bits,
        inclusive: framing.inclusive,
        alignment: framing.alignment,
        alone: codes(&framing.alone),
        locking_shifts: codes(&framing.locking_shifts),
        single_shifts: codes(&framing.single_shifts),
        formats: &formats,
    })
}

/// Says that `what` is `found`, and what it must be instead.
fn outside(what: &str, found: impl std::fmt::Display, codes: &Codes) -> String {
    match (codes.start(), codes.end()) {
        (first, last) if first == last => format!("{what} is {found}, but must be {first}"),
        (first, last) => format!("{what} is {found}, but must be from {first} to {last}"),
    }
}
