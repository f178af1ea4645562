//! Reading choices, messages and elements.

use ringback_model::data::{Choice, Reading, Selector, Variant};
use ringback_runtime::ErrorKind;
use ringback_runtime::layout::wire::Reader;

use super::read::{LayoutReader, Read};
use super::read_members::Known;
use super::{enum_of, with_framing};
use crate::Value;

impl<'s> LayoutReader<'_, '_, 's> {
    pub(super) fn choice(
        &mut self,
        name: &str,
        choice: &'s Choice,
        input: &mut Reader,
    ) -> Read<Value<'s>> {
        match &choice.selector {
            Selector::Trial => self.trial(choice, input),
            Selector::Code { kind, .. } => {
                let position = input.position();
                let code = self.code(*kind, input).map_err(|fault| fault.in_field(name))?;
                self.variant_place(choice, code, position).map_err(|fault| fault.in_field(name))?;
                self.selected(choice, code, input)
            }
            Selector::Element { framing, .. } => {
                let (code, mut contents) =
                    self.check(with_framing(framing, |framing| framing.split(input)))?;
                self.selected(choice, code, &mut contents)
            }
        }
    }

    /// A broken constraint is what tells one alternative from the next, so none is tolerated.
    fn trial(&mut self, choice: &'s Choice, input: &mut Reader) -> Read<Value<'s>> {
        let (last, others) =
            choice.variants.split_last().expect("the model refuses an empty choice");
        self.strictly(|this| {
            for variant in others {
                let mut ahead = *input;
                if let Ok(value) = this.or_forget(|this| this.named_variant(variant, &mut ahead)) {
                    *input = ahead;
                    return Ok(value);
                }
            }
            this.named_variant(last, input)
        })
    }

    /// The contents of the first variant that takes all of `input`.
    pub(super) fn any_variant(
        &mut self,
        choice: &'s Choice,
        input: &mut Reader,
    ) -> Read<Value<'s>> {
        let all = self.check(input.split(input.len()))?;
        let attempt = |variant| {
            self.strictly(|this| {
                this.or_forget(|this| {
                    this.all_of(all, |this, input| this.named_variant(variant, input))
                })
            })
            .ok()
        };
        let found = choice.variants.iter().find_map(attempt);
        found.ok_or_else(|| self.fault(ErrorKind::BadContents, all.position()))
    }

    /// The place of the variant that `code` selects, or `None` if the code is kept without a name.
    pub(super) fn variant_place(
        &self,
        choice: &Choice,
        code: u64,
        position: usize,
    ) -> Read<Option<usize>> {
        let Some(kind) = choice.selector.kind() else { return Ok(None) };
        match enum_of(self.model, kind).reading(code) {
            Some(Reading::As(place)) => Ok(Some(place)),
            Some(Reading::Kept) => Ok(None),
            Some(Reading::Refused(_)) | None => Err(self.refused(kind, code, position)),
        }
    }

    fn variant(&mut self, choice: &'s Choice, code: u64, input: &mut Reader) -> Read<Value<'s>> {
        if let Some(place) = self.variant_place(choice, code, input.position())? {
            return self.named_variant(&choice.variants[place], input);
        }
        if let Some(element) = choice.framing()
            && let Some((added, shift)) =
                element.shift.as_ref().zip(with_framing(element, |framing| framing.shift(code)))
        {
            let codeset = ("codeset".into(), Value::Integer(shift.codeset.into()));
            let locking = ("locking".into(), Value::Bool(shift.locking));
            return Ok(Value::tagged(&added.key, Value::Map(vec![codeset, locking])));
        }
        let added = choice.unknown.as_ref().expect("a choice that keeps codes has this variant");
        let code = ("code".into(), Value::Integer(code.into()));
        let contents = ("contents".into(), Value::Octets(input.rest().to_vec()));
        Ok(Value::tagged(&added.key, Value::Map(vec![code, contents])))
    }

    fn named_variant(&mut self, variant: &'s Variant, input: &mut Reader) -> Read<Value<'s>> {
        let value = match &variant.contents {
            Some(contents) => self.at_key(variant.key(), None, |this| {
                this.contents(contents, &Known::default(), input)
            })?,
            None => Value::Null,
        };
        Ok(Value::tagged(variant.key(), value))
    }

    /// The contents that follow `code`. An element has all of `input`, and may be malformed.
    pub(super) fn selected(
        &mut self,
        choice: &'s Choice,
        code: u64,
        input: &mut Reader,
    ) -> Read<Value<'s>> {
        let Some((malformed, kind)) = choice.malformed.as_ref().zip(choice.selector.kind()) else {
            return self.variant(choice, code, input);
        };
        let contents = self.check(input.split(input.len()))?;
        let outcome = self.or_forget(|this| {
            this.all_of(contents, |this, input| this.variant(choice, code, input))
        });
        outcome.or_else(|fault| {
            let summary = fault.summary(self.offset(contents.position()));
            self.decoder.faults.push(fault);
            let entries = vec![
                ("kind".into(), self.enum_value(kind, code, contents.position())?),
                ("fault".into(), Value::Text(summary.into())),
                ("contents".into(), Value::Octets(contents.ahead().rest().to_vec())),
            ];
            Ok(Value::tagged(&malformed.key, Value::Map(entries)))
        })
    }
}
