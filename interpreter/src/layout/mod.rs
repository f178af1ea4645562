//! The layouts, enums and choices of `.spec` files.

use ringback_model::{ModuleId, data};
use ringback_runtime::ErrorKind;

use crate::decoder::Decoder;
use crate::encoder::{Encoded, Encoder};
use crate::examples::Examples;
use crate::{Fault, Spec, Value};

const UNSUPPORTED: &str = "is a layout, and only ASN.1 types are interpreted";

/// Says why `id` has no encoding of its own, if it has none.
pub(crate) fn check_is_type(_: &data::Model, _: data::Id) -> Result<(), &'static str> {
    Err(UNSUPPORTED)
}

pub(crate) fn decode_prefix<'s>(
    decoder: &mut Decoder<'_, 's>,
    _: data::Id,
    _: &[u8],
    start: u64,
) -> Result<(Value<'s>, usize), Fault> {
    Err(decoder.fault(ErrorKind::Unexpected, start).explained(UNSUPPORTED))
}

pub(crate) fn encode(encoder: &mut Encoder, _: data::Id, _: &Value) -> Encoded<Vec<u8>> {
    encoder.refuse(UNSUPPORTED)
}

pub(crate) fn check_examples(_: &Spec, _: ModuleId, _: &mut Examples) {}
