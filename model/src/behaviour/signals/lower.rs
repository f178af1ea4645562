//! From a pattern as it is written to one that is checked against its type.

use super::types::{Member, Type, Types, View};
use super::{BAD_PATTERN, Dialect, ListKind, Part, Pattern, Slot};
use crate::asn1::{self, Kind};
use crate::behaviour::lookup::{all_distinct, undefined};
use crate::data::{Body, Contents};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;
use crate::syntax::Name;
use crate::syntax::spec::Path;
use crate::syntax::spec::behaviour::signals::{self as syntax, Component, PatternKind};
use crate::{Context, ItemPath, ModuleId};

/// How many patterns one alternative may hold, with its shared ones written out.
const MAX_PATTERNS: usize = 512;
/// How deep they may nest.
const MAX_DEPTH: usize = 64;

/// Lowers one alternative of one row.
pub(super) struct Lowerer<'l, 's, 'd> {
    pub(super) context: &'l mut Context<'s, 'd>,
    pub(super) types: Types<'l>,
    /// Where the names of modules are looked up.
    pub(super) module: ModuleId,
    pub(super) dialect: Option<&'l Dialect>,
    /// The shared patterns that are in reach.
    pub(super) shared: &'l [(Name, syntax::Pattern)],
    /// Values for open parts. The first of each name counts.
    pub(super) fillings: Vec<&'l (Name, syntax::Pattern)>,
    /// For a carrier: the type of its contents, if the set states it.
    pub(super) content: Option<&'l Type>,
    /// Each slot that has been met: its place, the type that it holds, and the only kind of
    /// component that it may hold.
    pub(super) slots: Vec<(Span, Type, Option<Component>)>,
    pub(super) count: usize,
    pub(super) depth: usize,
}

impl<'l> Lowerer<'l, '_, '_> {
    pub(super) fn fail<T>(&mut self, fault: Diagnostic) -> Option<T> {
        self.context.diagnostics.push(fault);
        None
    }

    pub(super) fn pattern(&mut self, pattern: &syntax::Pattern, ty: &Type) -> Option<Pattern> {
        self.at(pattern, ty, false)
    }

    /// The pattern for a field or for what a variant holds, or its blank if there is none.
    pub(super) fn member(
        &mut self,
        pattern: Option<&syntax::Pattern>,
        member: &Member,
    ) -> Option<Pattern> {
        match (pattern, &member.ty) {
            (None, _) => Some(member.blank.clone()),
            (Some(pattern), Some(ty)) => self.at(pattern, ty, member.is_optional),
            (Some(pattern), None) => {
                let message =
                    format!("`{}` holds nothing that a pattern can match", member.spelling);
                self.fail(BAD_PATTERN.error(pattern.span, message))
            }
        }
    }

    /// One variant of the enum `of`, with the `pattern` for what it holds.
    pub(super) fn variant(
        &mut self,
        of: &ItemPath,
        variant: &Member,
        pattern: Option<&syntax::Pattern>,
    ) -> Option<Pattern> {
        let value = self.member(pattern, variant)?;
        Some(Pattern::variant(of, &variant.name, variant.ty.is_some().then_some(value)))
    }

    fn at(&mut self, pattern: &syntax::Pattern, ty: &Type, is_optional: bool) -> Option<Pattern> {
        self.count += 1;
        if self.count > MAX_PATTERNS || self.depth > MAX_DEPTH {
            let limits = format!("at most {MAX_PATTERNS} patterns, {MAX_DEPTH} deep");
            let fault = Code::LIMIT.error(pattern.span, format!("a signal may hold {limits}"));
            // Only the first pattern beyond a limit is reported.
            let is_first = self.count <= MAX_PATTERNS + 1;
            self.count = MAX_PATTERNS + 1;
            return if is_first { self.fail(fault) } else { None };
        }
        self.depth += 1;
        let lowered = self.expanded(pattern, ty, is_optional);
        self.depth -= 1;
        lowered
    }

    /// Settles what does not depend on the type.
    fn expanded(
        &mut self,
        pattern: &syntax::Pattern,
        ty: &Type,
        is_optional: bool,
    ) -> Option<Pattern> {
        match &pattern.kind {
            PatternKind::Default(inner) => {
                return Some(Pattern::Sent(Box::new(self.at(inner, ty, is_optional)?)));
            }
            PatternKind::Open(name) => {
                let is_filling = |filling: &&(Name, _)| filling.0.text == name.text;
                let Some((_, filling)) = self.fillings.iter().copied().find(is_filling) else {
                    let (spelling, span) = (name.text.clone(), pattern.span);
                    return Some(Pattern::Open(Part {
                        spelling,
                        span,
                        ty: ty.clone(),
                        is_optional,
                    }));
                };
                let fillings = std::mem::take(&mut self.fillings);
                let lowered = self.at(filling, ty, is_optional);
                self.fillings = fillings;
                return lowered;
            }
            PatternKind::Named(name, None) => {
                let shared = self.shared;
                if let Some(at) = shared.iter().position(|(own, _)| own.text == name.text) {
                    // A shared pattern sees only those before it, so none holds itself.
                    self.shared = &shared[..at];
                    let lowered = self.at(&shared[at].1, ty, is_optional);
                    self.shared = shared;
                    return lowered;
                } else if is_optional && name.text == "absent" {
                    return Some(Pattern::Absent);
                }
            }
            _ => {}
        }
        let lowered = self.typed(pattern, ty)?;
        Some(if is_optional { Pattern::Present(Box::new(lowered)) } else { lowered })
    }

    fn typed(&mut self, pattern: &syntax::Pattern, ty: &Type) -> Option<Pattern> {
        let span = pattern.span;
        let word = match &pattern.kind {
            PatternKind::Named(name, None) => name.text.as_str(),
            _ => "",
        };
        match (&pattern.kind, self.types.view(ty)) {
            (_, View::Newtype(path, inner)) => {
                Some(Pattern::Newtype(path, Box::new(self.at(pattern, &inner, false)?)))
            }
            (PatternKind::Slot(only), View::Carried(held)) => {
                self.slot(span, Slot::Carried, held, *only)
            }
            (_, View::Carried(held)) => {
                Some(Pattern::Carried(Box::new(self.at(pattern, &held, false)?)))
            }
            (PatternKind::List(items), View::CarriedList(held)) => match items.as_slice() {
                [syntax::Pattern { kind: PatternKind::Slot(only), .. }] => {
                    self.slot(span, Slot::CarriedList, held, *only)
                }
                _ => {
                    let fault = BAD_PATTERN.error(span, "a carried list can only hold contents");
                    self.fail(fault.help("write `[_]` in a carrier, and give each item a row"))
                }
            },
            (PatternKind::List(items), View::List(kind, item)) => {
                self.list(span, kind, items, item)
            }
            (PatternKind::Fields(given), View::Fields(of, members)) => {
                self.fields(of, given, &members)
            }
            (PatternKind::Mapped(map, to), _) => self.mapped(span, map, to, ty),
            (PatternKind::Named(name, value), View::Variants(of, variants, unknown)) => {
                match (variants.iter().find(|variant| variant.spelling == name.text), word, unknown)
                {
                    (Some(variant), ..) => self.variant(&of, variant, value.as_deref()),
                    (None, "unknown", Some(name)) => Some(Pattern::Unknown { of, name }),
                    (None, "any", _) => Some(Pattern::Any("any".to_owned())),
                    _ => {
                        let noun = format!("alternative of `{}`", of.name.as_str());
                        let known = variants.iter().map(|variant| &variant.spelling);
                        let shared = self.shared.iter().map(|(name, _)| &name.text);
                        let diagnostics = &*self.context.diagnostics;
                        self.fail(undefined(&noun, name, known.chain(shared), diagnostics))
                    }
                }
            }
            _ if word == "any" => Some(Pattern::Any("any".to_owned())),
            (_, View::Flag) if matches!(word, "true" | "false") => {
                Some(Pattern::Flag(word == "true"))
            }
            (&PatternKind::Number(number), View::Number(range, _)) => {
                if !range.contains(number.into()) {
                    return self
                        .fail(BAD_PATTERN.error(span, "its type does not hold this number"));
                }
                Some(Pattern::Number(number.into()))
            }
            (PatternKind::Named(name, None), View::Number(_, asn1::Names(names))) => {
                let found = names.iter().find(|named| named.docs.spelling == name.text);
                let known = names.iter().map(|named| &named.docs.spelling);
                found.map(|named| Pattern::Number(named.number.into())).or_else(|| {
                    self.fail(undefined("named number", name, known, self.context.diagnostics))
                })
            }
            (PatternKind::Text(text), View::Text) => Some(Pattern::Text(text.clone())),
            (PatternKind::Text(text), View::Digits) => Some(Pattern::Digits(text.clone())),
            (_, view) => {
                let message = "this pattern does not suit the type in its place";
                self.fail(BAD_PATTERN.error(span, message).help(expectation(&view)))
            }
        }
    }

    fn fields(
        &mut self,
        of: ItemPath,
        given: &[(Name, syntax::Pattern)],
        members: &[Member],
    ) -> Option<Pattern> {
        let names = given.iter().map(|(name, _)| name);
        let mut is_sound = all_distinct("field", names.clone(), self.context.diagnostics);
        for name in names.filter(|name| members.iter().all(|member| member.spelling != name.text)) {
            let noun = format!("field of `{}`", of.name.as_str());
            let known = members.iter().map(|member| &member.spelling);
            self.context.diagnostics.push(undefined(&noun, name, known, self.context.diagnostics));
            is_sound = false;
        }
        let field = |member: &Member| {
            let pattern = given.iter().find(|(name, _)| name.text == member.spelling);
            Some((member.name.clone(), self.member(pattern.map(|(_, pattern)| pattern), member)?))
        };
        let fields: Vec<_> = members.iter().map(field).collect();
        let fields = fields.into_iter().collect::<Option<_>>()?;
        is_sound.then_some(Pattern::Fields { of, fields })
    }

    fn list(
        &mut self,
        span: Span,
        kind: ListKind,
        items: &[syntax::Pattern],
        item: Type,
    ) -> Option<Pattern> {
        if let ([syntax::Pattern { kind: PatternKind::Slot(only), .. }], ListKind::Asn1) =
            (items, kind)
        {
            let slot = if self.is_any(&item) { Slot::ListOfAny } else { Slot::ListOf };
            return self.slot(span, slot, item, *only);
        }
        let items: Vec<_> = items.iter().map(|pattern| self.at(pattern, &item, false)).collect();
        Some(Pattern::List(kind, items.into_iter().collect::<Option<_>>()?))
    }

    fn is_any(&self, ty: &Type) -> bool {
        let View::Newtype(_, Type::Asn1(inner)) = self.types.view(ty) else { return false };
        inner.kind == Kind::Any && inner.tags.is_empty()
    }

    fn slot(
        &mut self,
        span: Span,
        slot: Slot,
        held: Type,
        only: Option<Component>,
    ) -> Option<Pattern> {
        let content = self.content.unwrap_or(&held).clone();
        let is_readable = match slot {
            Slot::Carried => true,
            Slot::CarriedList => matches!(content, Type::Asn1(_)),
            Slot::ListOfAny => self.content.is_some() && matches!(content, Type::Asn1(_)),
            Slot::ListOf => self.types.are_same(&content, &held),
        };
        if !is_readable {
            let fault = BAD_PATTERN.error(span, "this list cannot hold the set's contents");
            return self.fail(fault.help("name their ASN.1 type: `signals Name: Message of Type`"));
        }
        self.slots.push((span, content, only));
        Some(Pattern::Slot(slot))
    }

    fn mapped(&mut self, span: Span, map: &Path, to: &Name, ty: &Type) -> Option<Pattern> {
        let data = self.types.data;
        let is_map = |body: &Body| matches!(body, Body::Map(_));
        let id = self.types.find_definition(self.context, self.module, map, "map", is_map)?;
        let Body::Map(map) = &data[id].body else { return None };
        let is_by_kind = match ty {
            Type::Layout(Contents::Named(own) | Contents::Decimal(own)) => match &data[*own].body {
                Body::Choice(choice) => (choice.selector.kind() == Some(map.from)).then_some(true),
                _ => (*own == map.from).then_some(false),
            },
            _ => None,
        };
        let Some(is_by_kind) = is_by_kind else {
            let from = &data[map.from].docs.spelling;
            let message = format!("this map is from `{from}`, which is not the type in its place");
            return self.fail(BAD_PATTERN.error(span, message));
        };
        let values = &data.enum_(map.to)?.values;
        let Some(value) = values.iter().find(|value| value.docs.spelling == to.text) else {
            let known = values.iter().map(|value| &value.docs.spelling);
            return self.fail(undefined("value of the map", to, known, self.context.diagnostics));
        };
        let to = (data[map.to].path.clone(), value.name.clone());
        Some(Pattern::Mapped { map: data[id].path.clone(), is_by_kind, to })
    }
}

fn expectation(view: &View) -> &'static str {
    match view {
        View::Fields(..) => "it has fields: write `{ field: pattern }`",
        View::Variants(..) => "it has alternatives: write the name of one",
        View::List(..) | View::CarriedList(_) => "it is a list: write `[pattern, pattern]`",
        View::Flag => "write `true` or `false`",
        View::Number(..) => "write a number",
        View::Text | View::Digits => "write a string",
        _ => "leave it open: write `?name`",
    }
}
