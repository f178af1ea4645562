//! Reading a type: the path, the faults and the tolerance that all its parts share.

use ringback_model::data::{self, Body, Codes, Treatment};
use ringback_runtime::layout::wire::Reader;
use ringback_runtime::{Error, ErrorKind};

use super::outside;
use crate::decoder::{Decoder, Tolerance};
use crate::path::Step;
use crate::{Fault, Value};

pub(super) type Read<T> = Result<T, Fault>;

pub(super) struct LayoutReader<'d, 't, 's> {
    pub(super) decoder: &'d mut Decoder<'t, 's>,
    pub(super) model: &'s data::Model,
    /// The offset in the whole input at which the readers count 0.
    start: u64,
}

impl<'d, 't, 's> LayoutReader<'d, 't, 's> {
    pub(super) fn new(decoder: &'d mut Decoder<'t, 's>, start: u64) -> Self {
        Self { model: &decoder.spec().data, decoder, start }
    }

    pub(super) fn offset(&self, position: usize) -> u64 {
        self.start + position as u64
    }

    pub(super) fn fault(&self, kind: ErrorKind, position: usize) -> Fault {
        self.decoder.fault(kind, self.offset(position))
    }

    /// Places an error of the runtime at the end of the path.
    pub(super) fn check<T>(&self, outcome: Result<T, Error>) -> Read<T> {
        outcome.map_err(|error| self.fault(error.kind(), error.offset()))
    }

    /// Runs `read` for the field or alternative called `key`.
    pub(super) fn at_key<T>(
        &mut self,
        key: &'s str,
        treatment: Option<&Treatment>,
        read: impl FnOnce(&mut Self) -> Read<T>,
    ) -> Read<T> {
        self.decoder.path.push(Step::Key(key));
        let outcome = read(self);
        self.decoder.path.pop();
        outcome.map_err(|mut fault| {
            // An error of generated code has room for a treatment or a tag, not for both.
            fault.0.tag = fault.0.tag.filter(|_| treatment.is_none());
            fault.in_field(key)
        })
    }

    /// Runs `read`, which must use up `input`.
    pub(super) fn all_of<'a, T>(
        &mut self,
        mut input: Reader<'a>,
        read: impl FnOnce(&mut Self, &mut Reader<'a>) -> Read<T>,
    ) -> Read<T> {
        let value = read(self, &mut input)?;
        self.check(input.finish()).map(|()| value)
    }

    pub(super) fn named(&mut self, id: data::Id, input: &mut Reader) -> Read<Value<'s>> {
        self.decoder.enter_type(self.offset(input.position()))?;
        let definition = &self.model[id];
        let value = match &definition.body {
            Body::Layout(layout) => self.layout(layout, input),
            Body::Choice(choice) => self.choice(&definition.docs.spelling, choice, input),
            Body::Alias(target) => self.named(*target, input),
            _ => self.whole_enum(id, input).map(|(value, _)| value),
        };
        self.decoder.leave_type();
        value
    }

    /// The fault of a number that is none of `codes`, if that is tolerated.
    pub(super) fn in_range(
        &mut self,
        what: &str,
        number: u64,
        codes: &Codes,
        position: usize,
    ) -> Read<Option<Fault>> {
        if codes.contains(&number) {
            return Ok(None);
        }
        let fault =
            self.fault(ErrorKind::OutOfRange, position).explained(outside(what, number, codes));
        self.decoder.tolerate(fault).map(Some)
    }

    /// Runs `read`. If it fails, what was tolerated on its way is forgotten.
    pub(super) fn or_forget<T>(&mut self, read: impl FnOnce(&mut Self) -> Read<T>) -> Read<T> {
        let noted = self.decoder.faults.len();
        read(self).inspect_err(|_| self.decoder.faults.truncate(noted))
    }

    /// Runs `read` without tolerance.
    pub(super) fn strictly<T>(&mut self, read: impl FnOnce(&mut Self) -> T) -> T {
        let outside = std::mem::replace(&mut self.decoder.tolerance, Tolerance::Strict);
        let outcome = read(self);
        self.decoder.tolerance = outside;
        outcome
    }
}

/// `value` with any tolerated `fault`, unless it shows one of its own.
pub(super) fn with_fault(fault: Option<Fault>, value: Value) -> Value {
    match fault {
        Some(fault) if !matches!(value, Value::Broken(..)) => Value::Broken(fault, Box::new(value)),
        _ => value,
    }
}
