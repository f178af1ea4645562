//! Timers, machines and interworking tables.

use super::{Context, asn1, data};

pub(crate) struct Model;

pub(super) fn build(_: &mut Context, _: &asn1::Model, _: &data::Model) -> Model {
    Model
}
