//! Writing choices, messages and elements.

use std::borrow::Cow;

use ringback_model::data::{self, AddedVariant, Choice, Framing, Selector, Variant};
use ringback_runtime::layout::Shift;

use super::write::{Given, LayoutWriter};
use super::{enum_of, with_framing};
use crate::Value;
use crate::encoder::Encoded;
use crate::path::Step;

/// The alternative that a value is.
pub(super) struct Selected<'s, 'v> {
    /// 0 in a choice without codes.
    pub(super) code: u64,
    contents: SelectedContents<'s, 'v>,
}

enum SelectedContents<'s, 'v> {
    Named(&'s Variant, &'v Value<'v>),
    /// Those of an unknown or malformed alternative, or the none of a shift.
    Octets(Cow<'v, [u8]>),
}

impl<'s> LayoutWriter<'_, '_, 's> {
    pub(super) fn choice(&mut self, choice: &'s Choice, value: &Value) -> Encoded {
        let selected = self.select(choice, value)?;
        match &choice.selector {
            Selector::Trial => self.selected_contents(&selected),
            Selector::Code { kind, .. } => {
                self.code(*kind, selected.code)?;
                self.selected_contents(&selected)
            }
            Selector::Element { framing, .. } => with_framing(framing, |framing| {
                let open = self.output.write(|output| framing.open(selected.code, output));
                let open =
                    self.explain(open, "the element is not of the codeset that is in force here")?;
                self.selected_contents(&selected)?;
                let closed = self.output.write(|output| framing.close(open, output));
                self.explain(closed, "the contents do not fit the length that the element may have")
            }),
        }
    }

    pub(super) fn select<'v>(
        &mut self,
        choice: &'s Choice,
        value: &'v Value,
    ) -> Encoded<Selected<'s, 'v>> {
        if let Some(kind) = choice.selector.kind() {
            // No row with the same key has contents with the key that is asked for here.
            let added = |variant: Option<&'s AddedVariant>, telltale| {
                let key = variant?.key.as_str();
                let is_row = choice.variants.iter().any(|variant| variant.key() == key);
                let is_sole = matches!(value, Value::Map(entries) if entries.len() == 1);
                let contents = value.get(key).filter(|_| is_sole)?;
                (!is_row || contents.get(telltale).is_some()).then_some((Step::Key(key), contents))
            };
            if let Some((step, unknown)) = added(choice.unknown.as_ref(), "code") {
                return self.at(step, |this| this.kept(kind, unknown, &["code", "contents"]));
            }
            if let Some((step, malformed)) = added(choice.malformed.as_ref(), "kind") {
                return self
                    .at(step, |this| this.kept(kind, malformed, &["kind", "contents", "fault"]));
            }
            if let Some(element) = choice.framing()
                && let Some((step, shift)) = added(element.shift.as_ref(), "codeset")
            {
                return self.at(step, |this| this.shift(element, shift));
            }
        }
        let (place, contents) =
            self.encoder.alternative(value, choice.variants.iter().map(Variant::key))?;
        let code =
            choice.selector.kind().and_then(|kind| enum_of(self.model, kind).values[place].code);
        Ok(Selected {
            code: code.unwrap_or(0),
            contents: SelectedContents::Named(&choice.variants[place], contents),
        })
    }

    pub(super) fn selected_contents(&mut self, selected: &Selected<'s, '_>) -> Encoded {
        match &selected.contents {
            SelectedContents::Octets(octets) => {
                self.output.put(octets);
                Ok(())
            }
            SelectedContents::Named(variant, value) => {
                self.at(Step::Key(variant.key()), |this| match &variant.contents {
                    Some(contents) => {
                        this.contents(contents, this.given_for(contents, value), false)
                    }
                    None => this.encoder.null(value),
                })
            }
        }
    }

    /// Runs `take` for the entry of `value` that is called `key`.
    fn entry<'v, T>(
        &mut self,
        value: &'v Value<'v>,
        key: &'static str,
        take: impl FnOnce(&Self, &'v Value<'v>) -> Encoded<T>,
    ) -> Encoded<T> {
        match value.get(key) {
            Some(entry) => self.at(Step::Key(key), |this| take(this, entry)),
            None => self.encoder.missing(key),
        }
    }

    /// An alternative that is kept as it came. The first of its `keys` is that of its code.
    fn kept<'v>(
        &mut self,
        kind: data::Id,
        value: &'v Value,
        keys: &[&'static str],
    ) -> Encoded<Selected<'s, 'v>> {
        self.encoder.check_keys(value, keys.iter().copied())?;
        let code = self.entry(value, keys[0], |this, value| {
            this.enum_code(kind, Given { value, is_broken: false })
        })?;
        let octets = self.entry(value, "contents", |this, octets| this.encoder.octets(octets))?;
        Ok(Selected { code, contents: SelectedContents::Octets(octets) })
    }

    fn shift<'v>(&mut self, element: &Framing, value: &Value) -> Encoded<Selected<'s, 'v>> {
        self.encoder.check_keys(value, ["codeset", "locking"].into_iter())?;
        let codeset = self.entry(value, "codeset", |this, codeset| {
            this.in_range("the codeset", this.encoder.integer(codeset)?, &(0..=255))
        })?;
        let locking = self.entry(value, "locking", |this, locking| this.encoder.flag(locking))?;
        let shift = Shift { codeset: codeset as u8, locking };
        match with_framing(element, |framing| framing.shift_code(shift, u64::MAX)) {
            u64::MAX => self.encoder.refuse("the spec has no such shift"),
            code => Ok(Selected { code, contents: SelectedContents::Octets(Cow::Borrowed(&[])) }),
        }
    }
}
