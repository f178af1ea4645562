//! Layouts, enums, messages and maps.

use super::{Context, asn1};

pub(crate) struct Model;

pub(super) fn build(_: &mut Context, _: &asn1::Model) -> Model {
    Model
}
