//! One type, and all that can be done with it.

use std::io::Read;

use ringback_model::{asn1, data};
use ringback_runtime::ber::Tag;
use ringback_runtime::layout;

use crate::decoder::{Decoder, Tolerance};
use crate::encoder::Encoder;
use crate::{EncodeError, Fault, Records, Spec, Value};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TypeId {
    Asn1(asn1::TypeId),
    Layout(data::Id),
}

/// An ASN.1 or layout type of a [`Spec`].
#[derive(Clone, Debug)]
pub struct Type<'s> {
    pub(crate) scope: Scope<'s>,
    pub(crate) id: TypeId,
}

/// A spec, and each of its carried types that is replaced, with its replacement.
#[derive(Clone, Debug)]
pub(crate) struct Scope<'s> {
    pub(crate) spec: &'s Spec,
    layers: Vec<(TypeId, Type<'s>)>,
}

impl<'s> Scope<'s> {
    pub(crate) fn new(spec: &'s Spec) -> Self {
        Self { spec, layers: Vec::new() }
    }

    /// Whether `id` is an ASN.1 type that may start with `tag`.
    pub(crate) fn has_first_tag(&self, id: TypeId, tag: Tag) -> bool {
        matches!(id, TypeId::Asn1(id) if self.spec.asn1.may_start_with(id, tag))
    }

    /// The same, but a layout may start with anything.
    pub(crate) fn may_start_with(&self, id: TypeId, tag: Tag) -> bool {
        matches!(id, TypeId::Layout(_)) || self.has_first_tag(id, tag)
    }

    /// What [`Type::carrying`] put in the place of `declared`.
    pub(crate) fn layer(&self, declared: TypeId) -> Option<&Type<'s>> {
        self.layers.iter().find(|(id, _)| *id == declared).map(|(_, instead)| instead)
    }
}

/// A value, with the faults that did not keep it from being read.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Decoded<'s> {
    /// Each faulty part stands in its place, as [`Value::Broken`] or [`Value::Unreadable`].
    pub value: Value<'s>,
    /// The faults of those parts, in the order in which they were found.
    pub faults: Vec<Fault>,
    #[doc(hidden)]
    pub segment: Option<Segment>,
}

/// The first segment that a value has in a `segmented` field, for `ringback-trace`.
#[doc(hidden)]
#[derive(Clone, Debug, PartialEq)]
pub struct Segment {
    pub(crate) place: layout::Segment<'static, String>,
    pub(crate) octets: Vec<u8>,
    pub(crate) whole: TypeId,
}

impl Segment {
    pub fn parts(&self) -> layout::Segment<'_, String> {
        let mut parts = self.place.clone();
        parts.octets = &self.octets;
        parts
    }

    pub fn is_part_of(&self, ty: &Type) -> bool {
        self.whole == ty.id
    }
}

impl<'s> Type<'s> {
    pub(crate) fn new(spec: &'s Spec, id: TypeId) -> Self {
        Self { scope: Scope::new(spec), id }
    }

    /// The same type, but wherever it `carries` the type `declared` of its own spec, those octets
    /// are taken as `instead`, which may be of any spec. A value whose tag only `declared` has
    /// stays of that type.
    #[must_use]
    pub fn carrying(mut self, declared: &Type, instead: Type<'s>) -> Self {
        if std::ptr::eq(self.scope.spec, declared.scope.spec) {
            self.scope.layers.insert(0, (declared.id, instead));
        }
        self
    }

    /// Reads one value that fills `octets`, and refuses what generated code refuses.
    pub fn decode(&self, octets: &[u8]) -> Result<Value<'s>, Fault> {
        Decoder::new(&self.scope, Tolerance::Strict).whole(self.id, octets, 0)
    }

    /// Reads one value that fills `octets`, even if parts of it break a size, range or alphabet.
    pub fn decode_leniently(&self, octets: &[u8]) -> Result<Decoded<'s>, Fault> {
        let mut decoder = Decoder::new(&self.scope, Tolerance::Lenient);
        let value = decoder.whole(self.id, octets, 0)?;
        Ok(Decoded { value, faults: decoder.faults, segment: decoder.segment })
    }

    /// Reads values one after another from a file or stream, leniently and in bounded memory.
    pub fn records<R: Read>(&self, source: R) -> Records<'s, R> {
        Records::new(self.clone(), source)
    }

    /// The octets that generated code writes for `value`.
    pub fn encode(&self, value: &Value) -> Result<Vec<u8>, EncodeError> {
        Encoder::new(&self.scope).octets_of(self.id, value)
    }
}
