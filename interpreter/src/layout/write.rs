//! Writing a type: the path and the refusals that all its parts share.

use ringback_model::data::{self, Body, Codes, Contents};
use ringback_runtime::Error;

use super::output::Output;
use super::outside;
use crate::Value;
use crate::encoder::{Encoded, Encoder};
use crate::path::Step;

pub(super) struct LayoutWriter<'e, 't, 's> {
    pub(super) encoder: &'e mut Encoder<'t, 's>,
    pub(super) model: &'s data::Model,
    pub(super) output: Output,
}

/// A value to write, without the fault that it was shown with.
#[derive(Clone, Copy)]
pub(super) struct Given<'v> {
    pub(super) value: &'v Value<'v>,
    /// Whether it had one, and so need not keep its size, range or alphabet.
    pub(super) is_broken: bool,
}

impl<'e, 't, 's> LayoutWriter<'e, 't, 's> {
    pub(super) fn new(encoder: &'e mut Encoder<'t, 's>) -> Self {
        Self { model: &encoder.spec().data, encoder, output: Output::default() }
    }

    /// Refuses the value at the end of the path, if the runtime did.
    pub(super) fn check<T>(&self, outcome: Result<T, Error>) -> Encoded<T> {
        outcome.or_else(|error| self.encoder.refuse(error.kind()))
    }

    /// The same, in other words.
    pub(super) fn explain<T>(&self, outcome: Result<T, Error>, message: &str) -> Encoded<T> {
        outcome.or_else(|_| self.encoder.refuse(message))
    }

    pub(super) fn at<T>(&mut self, step: Step<'s>, write: impl FnOnce(&mut Self) -> T) -> T {
        self.encoder.path.push(step);
        let outcome = write(self);
        self.encoder.path.pop();
        outcome
    }

    /// Takes the fault off `value`. `has_own_keys` tells whether its type's JSON may have the keys of a
    /// broken value.
    pub(super) fn given<'v>(value: &'v Value, has_own_keys: bool) -> Given<'v> {
        let inside =
            value.as_broken().filter(|_| !has_own_keys || matches!(value, Value::Broken(..)));
        Given { value: inside.unwrap_or(value), is_broken: inside.is_some() }
    }

    pub(super) fn given_for<'v>(&self, contents: &Contents, value: &'v Value) -> Given<'v> {
        match contents {
            Contents::Named(id) => match &self.model[*id].body {
                Body::Alias(target) => self.given_for(&Contents::Named(*target), value),
                Body::Layout(layout)
                    if layout.is_transparent
                        && let Some(field) = layout.fields().next() =>
                {
                    self.given_for(&field.contents, value)
                }
                Body::Layout(layout) => Self::given(value, layout.find("fault").is_some()),
                _ => Self::given(value, false),
            },
            // A fault that these are shown with is their own type's to take off.
            Contents::Embedded(_) | Contents::Carried(_) => Given { value, is_broken: false },
            _ => Self::given(value, false),
        }
    }

    pub(super) fn named(&mut self, id: data::Id, value: &Value) -> Encoded {
        self.named_given(id, self.given_for(&Contents::Named(id), value))
    }

    pub(super) fn named_given(&mut self, id: data::Id, given: Given) -> Encoded {
        self.encoder.enter_type()?;
        let outcome = match &self.model[id].body {
            Body::Layout(layout) => self.layout(layout, given),
            Body::Choice(choice) => self.choice(choice, given.value),
            Body::Alias(target) => self.named_given(*target, given),
            _ => self.enum_code(id, given).and_then(|code| self.code(id, code)),
        };
        self.encoder.leave_type();
        outcome
    }

    pub(super) fn in_range(&self, what: &str, number: i128, codes: &Codes) -> Encoded<u64> {
        match u64::try_from(number) {
            Ok(number) if codes.contains(&number) => Ok(number),
            _ => self.encoder.refuse(outside(what, number, codes)),
        }
    }
}
