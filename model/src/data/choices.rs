//! Choices, elements and families of messages. Their codes are settled with the enums.

use super::contents::Setting;
use super::resolver::{Class, Declared, Resolver, Unique};
use super::{
    AddedVariant, Body, Choice, Contents, DOES_NOT_FIT, ElementFormat, Format, Framing, Id,
    NO_VALUES, Selector, Variant,
};
use crate::names::{Case, Namespace};
use crate::syntax::spec::data::{self as ast, Meaning, MessageBody, Number, Range, Row};
use crate::syntax::{Name, Notes};
use crate::{Docs, ModuleId};

#[derive(Default)]
struct Variants {
    list: Vec<Variant>,
    names: Namespace,
    faulty: bool,
}

impl Variants {
    /// `contents` is `Some(None)` if they were faulty.
    fn push(
        &mut self,
        name: &Name,
        notes: &Notes,
        contents: Option<Option<Contents>>,
    ) -> &mut Variant {
        self.faulty |= matches!(contents, Some(None));
        self.list.push_mut(Variant {
            name: self.names.claim(Case::Camel, &name.text),
            accessor: self.names.claim(Case::Snake, &format!("as-{}", name.text)),
            docs: Docs::new(&name.text, notes),
            span: name.span,
            contents: contents.flatten(),
            format: Format::Usual,
            is_mandatory: false,
        })
    }
}

impl Resolver<'_, '_, '_> {
    pub(super) fn define_choices(&mut self, declared: &[Declared]) {
        for item in declared {
            let choice = match (&item.item.kind.body, self.class(item.id)) {
                (ast::Body::Choice { rows, .. }, Class::Trial) => self.trial(item, rows),
                (ast::Body::Choice { rows, fields, .. }, Class::Choice { kind }) => {
                    let variants = self.variants(item.module, rows, false);
                    let selector = self.code_selector(kind, fields);
                    self.choice(selector, variants, None)
                }
                (ast::Body::Elements { rows, fields, .. }, Class::Choice { kind }) => {
                    let mut variants = self.variants(item.module, rows, false);
                    let malformed = self.added(&mut variants, "malformed", "kind");
                    let selector = self.code_selector(kind, fields);
                    self.choice(selector, variants, Some(malformed))
                }
                (
                    ast::Body::Elements { width, framing: Some(framing), rows, .. },
                    Class::Elements { kind },
                ) => self.elements(item.module, kind, *width, framing, rows),
                (ast::Body::Messages { fields, .. }, Class::Choice { kind }) => {
                    self.messages(item, kind, fields)
                }
                _ => continue,
            };
            self.define(item.id, choice.map(Body::Choice));
        }
    }

    fn code_selector(&mut self, kind: Id, fields: &[(Name, Number)]) -> Selector {
        let mut unique = Unique::default();
        for (name, width) in fields {
            self.ok(unique.check(name));
            self.width(*width);
        }
        let fields = fields.iter().map(|(name, bits)| (name.text.clone(), bits.value as u32));
        Selector::Code { kind, fields: fields.collect() }
    }

    fn choice(
        &self,
        selector: Selector,
        mut variants: Variants,
        malformed: Option<AddedVariant>,
    ) -> Option<Choice> {
        let keeps = match selector.kind() {
            Some(kind) => self.model.enum_(kind)?.other.is_some(),
            None => false,
        };
        let unknown = keeps.then(|| self.added(&mut variants, "unknown", "code"));
        (!variants.faulty).then_some(Choice {
            selector,
            variants: variants.list,
            unknown,
            malformed,
        })
    }

    /// The variant called `name`, whose JSON has the key `telltale`. If the JSON of a row with the
    /// same name could have that key too, the added variant's key starts with an underscore.
    fn added(&self, variants: &mut Variants, name: &str, telltale: &str) -> AddedVariant {
        let looks_alike = |variant: &Variant| match &variant.contents {
            _ if variant.key() != name => false,
            Some(Contents::Named(id)) => {
                self.model.layout(*id).is_some_and(|layout| layout.find(telltale).is_some())
            }
            Some(Contents::Embedded(_) | Contents::Carried(_)) => true,
            _ => false,
        };
        let prefix = if variants.list.iter().any(looks_alike) { "_" } else { "" };
        AddedVariant {
            name: variants.names.claim(Case::Camel, name),
            key: format!("{prefix}{name}"),
        }
    }

    /// Only the rows of a choice that `has_framing` may have a format of their own.
    fn variants(&mut self, module: ModuleId, rows: &[Row], has_framing: bool) -> Variants {
        let mut variants = Variants::default();
        for row in rows {
            let Meaning::Named { name, contents, format, is_mandatory, .. } = &row.meaning else {
                continue;
            };
            if *format != Format::Usual && !has_framing {
                let message = "only `elements` with a `length` have rows of another format";
                self.report(DOES_NOT_FIT.error(row.span, message));
            } else if *format == Format::Half && contents.is_none() {
                let message = "this element has nothing for the low half of its octet";
                self.report(DOES_NOT_FIT.error(row.span, message).help("give it `: 4 bits`"));
            }
            let setting = Setting { is_half: *format == Format::Half, ..Setting::default() };
            let contents =
                contents.as_ref().map(|contents| self.contents(module, contents, setting));
            let variant = variants.push(name, &row.notes, contents);
            variant.format = *format;
            variant.is_mandatory = *is_mandatory;
        }
        variants
    }

    fn trial(&mut self, item: &Declared, rows: &[Row]) -> Option<Choice> {
        let mut unique = Unique::default();
        for row in rows {
            if let Meaning::Named { name, .. } = &row.meaning {
                self.ok(unique.check(name));
            }
        }
        if rows.is_empty() {
            let name = &item.item.kind.name;
            return self
                .fail(NO_VALUES.error(name.span, format!("`{}` has no alternative", name.text)));
        }
        let variants = self.variants(item.module, rows, false);
        self.choice(Selector::Trial, variants, None)
    }

    fn elements(
        &mut self,
        module: ModuleId,
        kind: Id,
        width: Number,
        framing: &ast::Framing,
        rows: &[Row],
    ) -> Option<Choice> {
        let mut variants = self.variants(module, rows, true);
        self.model.enum_(kind)?;
        let code_bits = width.value as u32;
        self.codes(framing.alone, code_bits)?;
        let codes = |range: Option<Range>| range.map(|it| it.first..=it.last);
        let alone = codes(framing.alone);
        for row in rows {
            if let Meaning::Named {
                code: Some(code),
                contents: Some(contents),
                format: Format::Usual,
                ..
            } = &row.meaning
                && alone.as_ref().is_some_and(|alone| alone.contains(&code.value))
            {
                let message = "an element whose code stands `alone` has no contents";
                self.report(DOES_NOT_FIT.error(contents.span, message));
            }
            if code_bits != 8 && matches!(row.meaning, Meaning::Named { format: Format::Half, .. })
            {
                self.report(
                    DOES_NOT_FIT.error(row.span, "a code of half an octet needs codes of 8 bits"),
                );
            }
        }
        let mut formats = Vec::new();
        for (codes, width) in &framing.other_lengths {
            formats.push((
                self.codes(Some(*codes), code_bits)?,
                ElementFormat::Length(self.octet_width(*width, 32)?),
            ));
        }
        let malformed = self.added(&mut variants, "malformed", "kind");
        let has_shifts = framing.locking_shifts.or(framing.single_shifts).is_some();
        let framing = Framing {
            code_bits,
            length_bits: self.octet_width(framing.length_bits, 32)?,
            inclusive: framing.inclusive,
            alignment: match framing.alignment {
                Some(octets) => self.within(octets, 1..=64, "the padding")? as usize,
                None => 1,
            },
            alone,
            locking_shifts: codes(framing.locking_shifts),
            single_shifts: codes(framing.single_shifts),
            formats,
            shift: has_shifts.then(|| self.added(&mut variants, "shift", "codeset")),
        };
        self.choice(
            Selector::Element { kind, framing: Box::new(framing) },
            variants,
            Some(malformed),
        )
    }

    fn messages(
        &mut self,
        family: &Declared,
        kind: Id,
        fields: &[(Name, Number)],
    ) -> Option<Choice> {
        let mut variants = Variants::default();
        for (message, layout) in &family.messages {
            let contents = match &message.kind.body {
                ast::Body::Message { body: MessageBody::Contents(contents), .. } => {
                    Some(self.contents(family.module, contents, Setting::default()))
                }
                _ => layout.map(|id| Some(Contents::Named(id))),
            };
            variants.push(&message.kind.name, &message.notes, contents);
        }
        let selector = self.code_selector(kind, fields);
        self.choice(selector, variants, None)
    }
}
