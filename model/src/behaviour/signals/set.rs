//! From a `signals` item to a checked set.

use std::collections::HashMap;

use super::lower::Lowerer;
use super::types::{Type, Types};
use super::{BAD_PATTERN, Carrier, Dialect, Form, Part, Pattern, Row, Set};
use crate::behaviour::lookup::{Directory, Entry, all_distinct, duplicate, undefined};
use crate::behaviour::{Vocabulary, claim};
use crate::data::Body;
use crate::names::{Case, Identifier, Namespace};
use crate::source::Span;
use crate::syntax::Name;
use crate::syntax::spec::behaviour::Signal;
use crate::syntax::spec::behaviour::signals::{self as syntax, Component, PatternKind, RowKind};
use crate::{Context, Docs, ItemPath};

type SetEntry<'s> = Entry<'s, syntax::Set>;

/// In the order of the directory. A set with a fault is `None`.
pub(in crate::behaviour) fn build(
    context: &mut Context,
    directory: &Directory,
    types: Types,
    vocabularies: &[Vocabulary],
) -> Vec<Option<Set>> {
    let set = |entry| {
        let names = Names::find(context, directory, types, vocabularies, entry);
        Builder { context, types, entry }.set(names?)
    };
    directory.signal_sets.entries.iter().map(set).collect()
}

/// The words of a name, which identify it: `CRM(ACK SOD-B)` has "CRM ACK SOD-B".
pub(super) fn key(signal: &Signal) -> String {
    signal.name().text.replace(['(', ')'], " ").trim_end().to_owned()
}

pub(super) fn lowerer<'l, 's, 'd>(
    context: &'l mut Context<'s, 'd>,
    types: Types<'l>,
    entry: &'l SetEntry,
    dialect: Option<&'l Dialect>,
) -> Lowerer<'l, 's, 'd> {
    Lowerer {
        context,
        types,
        module: entry.module,
        dialect,
        shared: &entry.syntax.shared,
        fillings: Vec::new(),
        content: None,
        slots: Vec::new(),
        count: 0,
        depth: 0,
    }
}

/// One of each name among `parts`. Those of one name must be of one type.
pub(in crate::behaviour) fn distinct_parts<'p>(
    context: &mut Context,
    types: Types,
    parts: impl IntoIterator<Item = &'p Part>,
) -> Vec<Part> {
    let (mut distinct, mut places) = (Vec::<Part>::new(), HashMap::new());
    for part in parts {
        let place = *places.entry(&part.spelling).or_insert(distinct.len());
        match distinct.get(place) {
            None => distinct.push(part.clone()),
            Some(first) if !types.are_same(&first.ty, &part.ty) => {
                let message = format!("the open part `{}` has two types", part.spelling);
                let fault =
                    BAD_PATTERN.error(part.span, message).also(first.span, "it has another here");
                context.diagnostics.push(fault.help("give one of them a name of its own"));
            }
            Some(_) => {}
        }
    }
    distinct
}

/// The enum whose values the rows of a set are, if it names one.
struct Names(Option<(ItemPath, Vec<(String, Identifier)>)>);

impl Names {
    fn find(
        context: &mut Context,
        directory: &Directory,
        types: Types,
        vocabularies: &[Vocabulary],
        entry: &SetEntry,
    ) -> Option<Self> {
        let Some(path) = &entry.syntax.names else { return Some(Self(None)) };
        if let Some(place) = directory.vocabularies.peek(context, entry.module, &path.parts) {
            let Vocabulary { path, words, .. } = &vocabularies[place];
            let values = words.iter().map(|word| (word.docs.spelling.clone(), word.name.clone()));
            return Some(Self(Some((path.clone(), values.collect()))));
        }
        let is_enum = |body: &Body| matches!(body, Body::Enum(_));
        let id =
            types.find_definition(context, entry.module, path, "vocabulary or enum", is_enum)?;
        let values = types.data.enum_(id)?.values.iter();
        let values = values.map(|value| (value.docs.spelling.clone(), value.name.clone()));
        Some(Self(Some((types.data[id].path.clone(), values.collect()))))
    }
}

struct Builder<'b, 's, 'd> {
    context: &'b mut Context<'s, 'd>,
    types: Types<'b>,
    entry: &'b SetEntry<'b>,
}

impl Builder<'_, '_, '_> {
    fn set(mut self, Names(names): Names) -> Option<Set> {
        let Entry { module, name, item, syntax } = *self.entry;
        let shared = syntax.shared.iter().map(|(name, _)| name);
        all_distinct("shared pattern", shared, self.context.diagnostics).then_some(())?;
        let message = self.types.find(self.context, module, &syntax.message)?;
        let mut content = match &syntax.content {
            Some(path) => Some(self.types.find(self.context, module, path)?),
            None => None,
        };
        let (carriers, contents): (Vec<_>, Vec<_>) = (syntax.rows.iter().enumerate())
            .partition(|(_, row)| matches!(row.kind, RowKind::Carrier { .. }));
        let carriers: Vec<_> = carriers
            .iter()
            .map(|&(place, row)| self.carrier(place, row, &message, &mut content))
            .collect();
        let carriers: Vec<_> = carriers.into_iter().collect::<Option<_>>()?;
        if let (Some(path), true) = (&syntax.content, carriers.is_empty()) {
            let fault = BAD_PATTERN.error(path.span, "this set has no carrier for these contents");
            self.context
                .diagnostics
                .push(fault.help("add `carrier NAME = pattern`, with a `_` in it"));
            return None;
        }
        let content = content.unwrap_or_else(|| message.clone());
        let dialect = Dialect::of(self.types, &content);
        let rows: Vec<_> = (contents.iter())
            .map(|&(place, row)| self.row(place, row, &content, dialect.as_ref(), names.as_ref()))
            .collect();
        let mut set = Set {
            path: claim(self.context, module, Case::Camel, &name.text),
            docs: Docs::new(&name.text, &item.notes).quoting(item.span),
            message,
            content,
            dialect,
            names: names.map(|(path, _)| path),
            rows: rows.into_iter().collect::<Option<_>>()?,
            carriers,
            parts: Vec::new(),
            carrier_places: HashMap::new(),
            row_places: HashMap::new(),
        };
        self.index(&mut set);
        self.check_fillings(&set);
        self.name_functions(&mut set);
        Some(set)
    }

    /// The first slot gives the set its `content`, unless the set states it.
    fn carrier(
        &mut self,
        place: usize,
        row: &syntax::Row,
        message: &Type,
        content: &mut Option<Type>,
    ) -> Option<Carrier> {
        let alternative = |pattern| self.carrier_alternative(pattern, message, content);
        let alternatives: Vec<_> = row.alternatives.iter().map(alternative).collect();
        Some(Carrier {
            docs: Docs::new(&row.name.name().text, &row.notes).quoting(row.span),
            is_default: row.kind == RowKind::Carrier { is_default: true },
            alternatives: alternatives.into_iter().collect::<Option<_>>()?,
            place,
        })
    }

    fn carrier_alternative(
        &mut self,
        pattern: &syntax::Pattern,
        message: &Type,
        content: &mut Option<Type>,
    ) -> Option<(Pattern, Option<Component>)> {
        let mut lowerer = lowerer(self.context, self.types, self.entry, None);
        lowerer.content = content.as_ref().filter(|_| self.entry.syntax.content.is_some());
        let lowered = lowerer.pattern(pattern, message)?;
        match lowerer.slots.as_slice() {
            [] => Some((lowered, None)),
            [(span, held, only)] => {
                let (span, held, only) = (*span, held.clone(), *only);
                if !self.types.are_same(content.get_or_insert_with(|| held.clone()), &held) {
                    return self.fail(span, "the carriers of one set must hold the same type");
                }
                Some((lowered, only))
            }
            [_, (second, ..), ..] => {
                let second = *second;
                self.fail(second, "a carrier has one place for its contents")
            }
        }
    }

    fn row(
        &mut self,
        place: usize,
        row: &syntax::Row,
        content: &Type,
        dialect: Option<&Dialect>,
        names: Option<&(ItemPath, Vec<(String, Identifier)>)>,
    ) -> Option<Row> {
        let forms = |pattern| self.forms(pattern, content, dialect);
        let is_empty = matches!(&row.alternatives[0].kind, PatternKind::Named(name, None) if name.text == "nothing");
        let alternatives = &row.alternatives[usize::from(is_empty)..];
        let forms: Vec<_> = alternatives.iter().map(forms).collect();
        let forms: Vec<_> = forms.into_iter().collect::<Option<Vec<_>>>()?.concat();
        let (name, is_received) = (row.name.name(), row.kind == RowKind::Content && !is_empty);
        let value = match names.filter(|_| is_received) {
            Some((of, values)) => Some(self.value(&name, of, values)?),
            None => None,
        };
        let docs = Docs::new(&name.text, &row.notes).quoting(row.span);
        Some(Row { docs, forms, is_received, value, constructor: None, place })
    }

    fn forms(
        &mut self,
        pattern: &syntax::Pattern,
        content: &Type,
        dialect: Option<&Dialect>,
    ) -> Option<Vec<Form>> {
        let mut lowerer = lowerer(self.context, self.types, self.entry, dialect);
        let forms = lowerer.forms(pattern, content)?;
        match lowerer.slots.first() {
            Some(&(span, ..)) => self.fail(span, "only a `carrier` has a place for contents"),
            None => Some(forms),
        }
    }

    fn value(
        &mut self,
        name: &Name,
        of: &ItemPath,
        values: &[(String, Identifier)],
    ) -> Option<Identifier> {
        let found = values.iter().find(|(spelling, _)| *spelling == name.text);
        if found.is_none() {
            let noun = format!("value of `{}`", of.name.as_str());
            let known = values.iter().map(|(spelling, _)| spelling);
            self.context.diagnostics.push(undefined(&noun, name, known, self.context.diagnostics));
        }
        found.map(|(_, value)| value.clone())
    }

    /// Rows may share a name, since their order decides which is recognised. Carriers may not.
    fn index(&mut self, set: &mut Set) {
        let name = |place: usize| &self.entry.syntax.rows[place].name;
        for (at, carrier) in set.carriers.iter().enumerate() {
            let first = *set.carrier_places.entry(key(name(carrier.place))).or_insert(at);
            if first != at {
                let first = name(set.carriers[first].place).span;
                self.context.diagnostics.push(duplicate(
                    "carrier",
                    &name(carrier.place).name(),
                    first,
                ));
            }
        }
        for (at, row) in set.rows.iter().enumerate() {
            set.row_places.entry(key(name(row.place))).or_default().push(at);
        }
        if let Some(second) = set.carriers.iter().filter(|carrier| carrier.is_default).nth(1) {
            self.fail::<()>(name(second.place).span, "a set has one default carrier");
        }
    }

    fn check_fillings(&mut self, set: &Set) {
        let patterns = set.carriers.iter().flat_map(|carrier| &carrier.alternatives);
        let parts = patterns.flat_map(|(pattern, _)| pattern.parts());
        let parts: HashMap<_, _> = parts.map(|part| (part.spelling.as_str(), part)).collect();
        for (name, pattern) in self.entry.syntax.rows.iter().flat_map(|row| &row.fillings) {
            match parts.get(name.text.as_str()) {
                Some(part) if part.is_optional => {}
                Some(part) => {
                    lowerer(self.context, self.types, self.entry, None).pattern(pattern, &part.ty);
                }
                None => {
                    let (noun, diagnostics) =
                        ("open part of a carrier", &*self.context.diagnostics);
                    let fault = undefined(noun, name, parts.keys(), diagnostics);
                    self.context.diagnostics.push(fault);
                }
            }
        }
    }

    fn name_functions(&mut self, set: &mut Set) {
        let mut functions = Namespace::default();
        for taken in ["recognise", "value"] {
            functions.claim(Case::Snake, taken);
        }
        let forms = set.rows.iter().flat_map(|row| &row.forms);
        let parts =
            distinct_parts(self.context, self.types, forms.flat_map(|form| form.pattern.parts()));
        let named = |part: Part| {
            let name = functions.claim(Case::Snake, &part.spelling);
            (part, name)
        };
        set.parts = parts.into_iter().map(named).collect();
        if set.carriers.is_empty() && set.dialect.is_none() && set.names.is_none() {
            for row in set.rows.iter_mut().filter(|row| row.is_constructible()) {
                row.constructor = Some(functions.claim(Case::Snake, &row.docs.spelling));
            }
        }
    }

    fn fail<T>(&mut self, span: Span, message: &str) -> Option<T> {
        self.context.diagnostics.push(BAD_PATTERN.error(span, message));
        None
    }
}

impl Row {
    /// Whether a function can return its first form.
    pub fn is_constructible(&self) -> bool {
        let first = self.forms.first().map(|form| &form.pattern);
        first.is_some_and(|pattern| pattern.obstacle().is_none() && pattern.is_self_contained())
    }
}
