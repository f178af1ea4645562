//! Enums, the kinds of choices, and treatments. Every code must have exactly one meaning.

use std::collections::BTreeMap;

use super::resolver::{Class, Declared, Resolver, Unique, some_of};
use super::{
    Body, Codes, DOES_NOT_FIT, DUPLICATE_CODE, Enum, Format, Id, NO_VALUES, REDUNDANT_ROW, Reading,
    UNASSIGNED_CODE, Unnamed, Value, largest,
};
use crate::diagnostic::{Code, Diagnostic};
use crate::names::{Case, Namespace};
use crate::source::Span;
use crate::syntax::spec::data::{self as ast, Meaning, Number, Row};
use crate::syntax::{Name, Notes};
use crate::{Docs, ModuleId};

/// The name of the enum that lists a file's treatments.
const TREATMENT: &str = "Treatment";

/// A kind holds its element's codeset in this many bits above the code.
const CODESET_BITS: u32 = 8;

/// An enum in the making.
#[derive(Default)]
struct Table<'n> {
    body: Enum,
    names: Namespace,
    unique: Unique<'n>,
    /// By its first code: the last code of each range that has a row, and where that is.
    taken: BTreeMap<u64, (u64, Span)>,
}

impl<'n> Table<'n> {
    fn new(bits: Option<u32>) -> Self {
        Self { body: Enum { bits, ..Enum::default() }, ..Self::default() }
    }

    fn name(&mut self, name: &'n Name, notes: &Notes, code: Option<u64>) -> Result<(), Diagnostic> {
        let (rust, docs) =
            (self.names.claim(Case::Camel, &name.text), Docs::new(&name.text, notes));
        self.body.places.entry(name.text.clone()).or_insert(self.body.values.len());
        self.body.places_by_code.extend(code.map(|code| (code, self.body.values.len())));
        self.body.values.push(Value { name: rust, docs, code });
        self.unique.check(name)
    }

    fn take(&mut self, codes: Codes, span: Span) -> Result<(), Diagnostic> {
        let (first, last) = codes.into_inner();
        match self.taken.range(..=last).next_back() {
            Some((&start, &(end, earlier))) if end >= first => {
                let message = format!("the code {} is given twice", start.max(first));
                Err(DUPLICATE_CODE.error(span, message).also(earlier, "it is also given here"))
            }
            _ => {
                self.taken.insert(first, (last, span));
                Ok(())
            }
        }
    }

    fn gaps(&self) -> Vec<Codes> {
        let Some(bits) = self.body.bits else { return Vec::new() };
        let (mut gaps, mut next) = (Vec::new(), Some(0));
        for (&first, &(last, _)) in &self.taken {
            gaps.extend(next.filter(|&next| next < first).map(|next| next..=first - 1));
            next = last.checked_add(1);
        }
        gaps.extend(next.filter(|&next| next <= largest(bits)).map(|next| next..=largest(bits)));
        gaps
    }

    /// Keeps every code that has no row.
    fn keep_the_rest(&mut self, shifts: Vec<Codes>) {
        let codes = [self.gaps(), shifts].concat();
        if !codes.is_empty() {
            self.body.unnamed.push(Unnamed {
                docs: Docs::default(),
                codes,
                reading: Reading::Kept,
            });
        }
    }

    fn finish(mut self) -> Enum {
        let keeps = self.body.unnamed.iter().any(|it| matches!(it.reading, Reading::Kept));
        Enum { other: keeps.then(|| self.names.claim(Case::Camel, "other")), ..self.body }
    }
}

impl<'s> Resolver<'_, 's, '_> {
    pub(super) fn define_enums(&mut self, declared: &[Declared<'s>]) {
        for item in declared {
            let (id, table) = match (&item.item.kind.body, self.class(item.id)) {
                (ast::Body::Enum { width, rows }, _) => (item.id, self.table(item, *width, rows)),
                (ast::Body::Choice { width, rows, .. }, Class::Choice { kind }) => {
                    (kind, self.table(item, *width, rows))
                }
                (
                    ast::Body::Elements { width, framing, rows, .. },
                    Class::Elements { kind } | Class::Choice { kind },
                ) => (kind, self.element_table(*width, framing.as_deref(), rows)),
                (ast::Body::Messages { fields, .. }, Class::Choice { kind }) => {
                    (kind, self.message_table(item, fields))
                }
                _ => continue,
            };
            self.define(id, table.map(|table| Body::Enum(table.finish())));
        }
    }

    fn table(
        &mut self,
        item: &Declared,
        width: Option<Number>,
        rows: &'s [Row],
    ) -> Option<Table<'s>> {
        let bits = match width {
            Some(width) => Some(self.width(width)?),
            None => None,
        };
        let mut table = Table::new(bits);
        let mut sound = true;
        for row in rows {
            let (codes, span) = match (&row.meaning, bits) {
                (Meaning::Named { name, code, codeset, .. }, _) => {
                    self.ok(table.name(name, &row.notes, code.map(|it| it.value)));
                    if let Some(codeset) = codeset {
                        self.report(no_codesets(codeset.span));
                    }
                    let Some((code, bits)) = code.zip(bits) else { continue };
                    (self.code(code, bits).map(|code| code..=code), code.span)
                }
                (Meaning::Unnamed { codes: Some(codes), .. }, Some(bits)) => {
                    (self.codes(Some(*codes), bits), codes.span)
                }
                _ => continue,
            };
            sound &= codes.and_then(|codes| self.ok(table.take(codes, span))).is_some();
        }
        let mut gaps = table.gaps();
        for row in rows {
            let Meaning::Unnamed { codes, reading } = &row.meaning else { continue };
            let codes =
                codes.map_or_else(|| std::mem::take(&mut gaps), |it| vec![it.first..=it.last]);
            if codes.is_empty() {
                self.report(REDUNDANT_ROW.error(row.span, "the other rows leave no code for `_`"));
            }
            let Some(reading) = self.reading(item.module, reading, &table.body) else {
                sound = false;
                continue;
            };
            table.body.unnamed.push(Unnamed { docs: Docs::new("", &row.notes), codes, reading });
        }
        let name = &item.item.kind.name;
        let keeps = table.body.unnamed.iter().any(|it| matches!(it.reading, Reading::Kept));
        if sound && table.body.values.is_empty() && !keeps {
            self.report(NO_VALUES.error(name.span, format!("`{}` has no value", name.text)));
        } else if sound && !gaps.is_empty() {
            let gaps = some_of(gaps.iter().map(spell));
            let fault = UNASSIGNED_CODE.error(name.span, format!("no row has the codes {gaps}"));
            self.report(fault.help("add `_ reserved` to keep them, or `_ invalid` to refuse them"));
        }
        Some(table)
    }

    fn reading(
        &mut self,
        module: ModuleId,
        reading: &ast::Reading,
        body: &Enum,
    ) -> Option<Reading> {
        Some(match reading {
            ast::Reading::Kept => Reading::Kept,
            ast::Reading::Refused(name) => Reading::Refused(self.treatment(module, name.as_ref())),
            ast::Reading::As(name) => {
                let spellings = body.values.iter().map(|value| &value.docs.spelling);
                let Some(&place) = body.places.get(&name.text) else {
                    let message = format!("no row is called `{}`", name.text);
                    let fault = Code::UNDEFINED_NAME.error(name.span, message);
                    return self.fail(fault.suggest(&name.text, spellings));
                };
                Reading::As(place)
            }
        })
    }

    fn element_table(
        &mut self,
        width: Number,
        framing: Option<&ast::Framing>,
        rows: &'s [Row],
    ) -> Option<Table<'s>> {
        let bits =
            if framing.is_some() { self.octet_width(width, 32)? } else { self.width(width)? };
        let mut table = Table::new(Some(bits));
        let mut shifts = Vec::new();
        for range in framing
            .iter()
            .flat_map(|framing| [framing.locking_shifts, framing.single_shifts])
            .flatten()
        {
            let codes = self.codes(Some(range), bits)?;
            if range.last - range.first >= largest(CODESET_BITS) {
                return self.fail(DOES_NOT_FIT.error(range.span, "there are at most 255 codesets"));
            }
            self.ok(table.take(codes.clone(), range.span));
            table.body.bits = Some(bits + CODESET_BITS);
            shifts.push(codes);
        }
        let last_codeset = shifts.iter().map(|codes| codes.end() - codes.start()).max();
        for row in rows {
            let Meaning::Named { name, code: Some(code), codeset, format, .. } = &row.meaning
            else {
                let fault = REDUNDANT_ROW.error(row.span, "unknown elements are always kept");
                self.report(fault.help("remove this row"));
                continue;
            };
            let codeset = match (codeset, last_codeset) {
                (None, _) => Some(0),
                (Some(codeset), Some(last)) => self.within(*codeset, 0..=last, "a codeset"),
                (Some(codeset), None) => self.fail(no_codesets(codeset.span)),
            };
            // A shift is one in every codeset.
            let is_shift = shifts.iter().any(|codes| codes.contains(&code.value));
            let codeset = codeset.map(|codeset| if is_shift { 0 } else { codeset });
            let kind = (codeset.zip(self.code(*code, bits)))
                .map(|(set, code)| set.unbounded_shl(bits) | code);
            self.ok(table.name(name, &row.notes, kind));
            let Some(kind) = kind else { continue };
            let last = if *format == Format::Half { kind | 0xF } else { kind };
            self.ok(table.take(kind..=last, code.span));
            if last > kind {
                let (codes, reading) =
                    (vec![kind + 1..=last], Reading::As(table.body.values.len() - 1));
                table.body.unnamed.push(Unnamed { docs: Docs::default(), codes, reading });
            }
        }
        table.keep_the_rest(shifts);
        Some(table)
    }

    fn message_table(
        &mut self,
        family: &Declared<'s>,
        fields: &'s [(Name, Number)],
    ) -> Option<Table<'s>> {
        let (mut unique, mut total) = (Unique::default(), 0);
        for (name, width) in fields {
            self.ok(unique.check(name));
            total += u64::from(self.width(*width)?);
        }
        let span = fields.first()?.0.span.to(fields.last()?.1.span);
        let mut table = Table::new(Some(self.octet_width(Number { value: total, span }, 64)?));
        for (message, _) in &family.messages {
            let ast::Body::Message { header, codes, .. } = &message.kind.body else { continue };
            let code = self.header_code(header, fields, codes);
            self.ok(table.name(&message.kind.name, &message.notes, code));
            let span = codes.last().map_or(header.span, |(_, last)| header.span.to(last.span));
            code.and_then(|code| self.ok(table.take(code..=code, span)));
        }
        table.keep_the_rest(Vec::new());
        Some(table)
    }

    /// The fields of a header as one number, the first in the highest bits.
    fn header_code(
        &mut self,
        header: &Name,
        fields: &[(Name, Number)],
        codes: &[(Name, Number)],
    ) -> Option<u64> {
        let names = |list: &[(Name, Number)]| -> Vec<_> {
            list.iter().map(|(name, _)| name.text.clone()).collect()
        };
        if names(fields) != names(codes) {
            let message = format!("`{}` has the fields {}", header.text, names(fields).join(", "));
            let fault = Code::UNDEFINED_NAME.error(header.span, message);
            return self.fail(fault.help("give a code for each, in that order"));
        }
        fields.iter().zip(codes).try_fold(0_u64, |all, ((_, width), (_, code))| {
            let bits = width.value as u32;
            Some(all.unbounded_shl(bits) | self.code(*code, bits)?)
        })
    }

    /// Ties each `else` to a value of its file's `Treatment`, which is made if it is not there.
    pub(super) fn define_treatments(&mut self) {
        for (module, used) in std::mem::take(&mut self.treatments) {
            let mut used: Vec<_> = used
                .into_iter()
                .map(|(text, (number, span))| (Name { text, span }, number))
                .collect();
            used.sort_by_key(|(name, _)| name.span);
            let declared = self.names.get(&module).and_then(|names| names.get(TREATMENT)).copied();
            let id = declared.unwrap_or_else(|| self.make_treatments(module, &used));
            if self.class(id) != Class::Enum {
                let message =
                    format!("in a file that uses `else`, `{TREATMENT}` must be an `enum`");
                self.report(Code::WRONG_KIND.error(self.model[id].span, message));
            }
            let place = |(name, number): &(Name, u32)| Some((*number, self.find_value(id, name)?));
            let treatments = used.iter().filter_map(place).collect();
            if let Body::Enum(body) = &mut self.model.definitions[id.0].body {
                body.treatments = treatments;
            }
        }
    }

    fn make_treatments(&mut self, module: ModuleId, used: &[(Name, u32)]) -> Id {
        let comment = vec!["What to do on receiving a value that is refused.".to_owned()];
        let docs = Docs::new(TREATMENT, &Notes { comment, ..Notes::default() });
        let name = Name { text: TREATMENT.to_owned(), span: used[0].0.span };
        let id = self.add(module, &name, docs, Class::Enum);
        let mut table = Table::new(None);
        for (name, _) in used {
            self.ok(table.name(name, &Notes::default(), None));
        }
        self.define(id, Some(Body::Enum(table.finish())));
        id
    }
}

fn no_codesets(span: Span) -> Diagnostic {
    DOES_NOT_FIT.error(span, "only `elements` with a `shift` have codesets")
}

fn spell(codes: &Codes) -> String {
    match (codes.start(), codes.end()) {
        (first, last) if first == last => first.to_string(),
        (first, last) => format!("{first}..={last}"),
    }
}
