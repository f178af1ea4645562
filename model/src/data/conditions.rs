//! Resolving what refers to the value of a field, once all layouts and choices are defined.

use super::resolver::{Class, Resolver, Unique, Unresolved};
use super::{
    BAD_CONDITION, Body, CarriedCase, Condition, Contents, Field, FieldPath, Id, Layout, List,
    OuterTest, Presence, Required, SegmentEnd, Segmentation, Step, Subject, Term, Test,
};
use crate::diagnostic::{Code, Diagnostic};
use crate::names::{Case, Namespace};
use crate::source::Span;
use crate::syntax::Name;
use crate::syntax::spec::Path;
use crate::syntax::spec::data::{self as ast, Number, TestedValue};
use crate::{Docs, ModuleId};

/// A reader has a bit for each.
const MAX_OUTER_TESTS: usize = 24;

/// Each has a bit of a `u64` while its list is read.
const MAX_REQUIRED: usize = 64;

/// The fields of a key become a tuple.
const MAX_KEY_FIELDS: usize = 8;

/// What is added to a field.
struct Resolved {
    condition: Condition,
    cases: Vec<CarriedCase>,
    segmentation: Option<Segmentation>,
}

impl<'s> Resolver<'_, 's, '_> {
    /// Mentions the types of a field's cases and segments, so that any with arguments get defined.
    pub(super) fn declare_carried_types(&mut self, module: ModuleId, field: &ast::Field) {
        let whole =
            field.segmentation.iter().filter_map(|segmentation| segmentation.whole.as_ref());
        for name in field.cases.iter().filter_map(|case| case.carried.as_ref()).chain(whole) {
            self.find_type(module, name);
        }
    }

    pub(super) fn resolve_references(&mut self) {
        for Unresolved { id, module, members, scope } in std::mem::take(&mut self.unresolved) {
            self.scope = scope;
            self.resolve_layout(id, module, members);
        }
        self.scope = None;
        for id in (0..self.model.definitions.len()).map(Id) {
            let lists: Vec<_> =
                lists(&mut self.model.definitions[id.0].body).map(|list| list.clone()).collect();
            let span = self.model[id].span;
            let required: Vec<_> = lists.iter().map(|list| self.required(list, span)).collect();
            for (list, required) in
                self::lists(&mut self.model.definitions[id.0].body).zip(required)
            {
                list.required = required;
            }
        }
    }

    fn resolve_layout(&mut self, id: Id, module: ModuleId, members: &'s [ast::Member]) {
        let Some(layout) = self.model.layout(id) else { return };
        let built: Vec<_> =
            layout.fields().map(|field| (layout[field.id].member, carrier(field))).collect();
        let written = members.iter().flat_map(|member| match member {
            ast::Member::Pointers { members, .. } => members,
            member => std::slice::from_ref(member),
        });
        let written = written.filter_map(|member| match member {
            ast::Member::Field(field) => Some(field),
            _ => None,
        });
        let (mut methods, mut resolved) = (Namespace::default(), Vec::new());
        for (field, (member, carrier)) in written.zip(built) {
            let tests = match &field.presence {
                Some((ast::Presence::If(tests) | ast::Presence::Optional(tests), _)) => &tests[..],
                _ => &[],
            };
            let mut references = References { resolver: self, id, module, methods: &mut methods };
            resolved.push(Resolved {
                condition: references.condition(tests, Some(member)),
                cases: references.cases(field, carrier.is_some()),
                segmentation: references.segmentation(field, carrier),
            });
        }
        let Body::Layout(layout) = &mut self.model.definitions[id.0].body else { return };
        for (field, resolved) in layout.fields_mut().zip(resolved) {
            if let Presence::When(condition) | Presence::Optional(Some(condition)) =
                &mut field.presence
            {
                *condition = resolved.condition;
            }
            field.cases = resolved.cases;
            field.segmentation = resolved.segmentation;
        }
    }

    /// What `list`, which stands in the definition at `span`, must have among its items.
    fn required(&mut self, list: &List, span: Span) -> Option<Required> {
        let selected = |layout: &Layout| match layout
            .fields()
            .filter(|field| field.is_selected())
            .collect::<Vec<_>>()[..]
        {
            [field] => Some((Some(field.id), field.contents.inner()?)),
            _ => None,
        };
        let held = match &self.model[list.item].body {
            Body::Missing => return None,
            Body::Layout(layout) => selected(layout),
            _ => Some((None, list.item)),
        };
        let (field, choice, kind) =
            match held.map(|(field, choice)| (field, choice, self.class(choice))) {
                Some((field, choice, Class::Choice { kind } | Class::Elements { kind })) => {
                    (field, choice, kind)
                }
                _ => {
                    let fault = Code::WRONG_KIND
                        .error(list.wanted.first()?.span, "no one code tells these items apart");
                    return self.fail(fault.help(
                        "`must have` is for a choice with codes, or a layout with one `kind of`",
                    ));
                }
            };
        let variants = self.model.choice(choice)?.variants.iter().enumerate();
        let mut places: Vec<_> =
            variants.filter(|(_, variant)| variant.is_mandatory).map(|(place, _)| place).collect();
        places.extend(list.wanted.iter().filter_map(|name| self.find_value(kind, name)));
        places.sort_unstable();
        places.dedup();
        if places.len() > MAX_REQUIRED {
            return self.fail(
                Code::LIMIT
                    .error(span, format!("a list has at most {MAX_REQUIRED} mandatory items")),
            );
        }
        (!places.is_empty()).then_some(Required { field, choice, kind, places })
    }
}

/// If `field` is always there and holds plain or carried octets: the type that it carries.
fn carrier(field: &Field) -> Option<Option<Contents>> {
    match (&field.presence, &field.contents) {
        (Presence::Always, Contents::Octets { .. }) => Some(None),
        (Presence::Always, Contents::Carried(item)) => Some(Some((**item).clone())),
        _ => None,
    }
}

fn lists(body: &mut Body) -> impl Iterator<Item = &mut List> {
    let contents: Vec<_> = match body {
        Body::Layout(layout) => layout.fields_mut().map(|field| &mut field.contents).collect(),
        Body::Choice(choice) => {
            choice.variants.iter_mut().flat_map(|variant| &mut variant.contents).collect()
        }
        _ => Vec::new(),
    };
    contents.into_iter().filter_map(|contents| match contents {
        Contents::List(list) => Some(list),
        _ => None,
    })
}

/// Resolves the references in the layout `id`, whose text stands in `module`.
struct References<'a, 'r, 's, 'd> {
    resolver: &'a mut Resolver<'r, 's, 'd>,
    id: Id,
    module: ModuleId,
    methods: &'a mut Namespace,
}

impl References<'_, '_, '_, '_> {
    /// If it decides on the member at the place `before`, it may test only what is read earlier,
    /// in this layout or one around it.
    fn condition(&mut self, tests: &[ast::Test], before: Option<usize>) -> Condition {
        let term = |test: &ast::Test| {
            Some(Term { subject: self.subject(test, before)?, is_negated: test.is_negated })
        };
        Condition { terms: tests.iter().filter_map(term).collect() }
    }

    fn subject(&mut self, test: &ast::Test, before: Option<usize>) -> Option<Subject> {
        let (first, rest) = test.field.parts.split_first()?;
        let (model, home) = (&self.resolver.model, self.resolver.model[self.id].path.module);
        let layout = model.layout(self.id)?;
        let outer =
            self.resolver.names.get(&self.module).and_then(|names| names.get(&first.text)).copied();
        if let Some(outer) =
            outer.filter(|_| !rest.is_empty() && layout.find(&first.text).is_none())
        {
            if before.is_none()
                || home != self.module
                || self.resolver.class(outer) != Class::Layout
            {
                let message = "only a field's `if` may test an outer layout, which must be one of the same file";
                return self.resolver.fail(BAD_CONDITION.error(test.field.span, message));
            }
            let path = self.path_in(outer, rest)?;
            let outer_test = OuterTest { outer, test: self.test(&path, test)?, path };
            let known = self.resolver.model.outer_tests.entry(home).or_default();
            if let Some(bit) = known.iter().position(|known| known.is_same(&outer_test)) {
                return Some(Subject::Outer(bit as u32));
            }
            if known.len() == MAX_OUTER_TESTS {
                let message = format!(
                    "a file has at most {MAX_OUTER_TESTS} different tests of outer layouts"
                );
                return self.resolver.fail(Code::LIMIT.error(test.span, message));
            }
            known.push(outer_test);
            return Some(Subject::Outer(known.len() as u32 - 1));
        }
        let path = self.path(&test.field)?;
        let member = self.resolver.model.layout(self.id)?[path.field].member;
        if before.is_some_and(|before| member >= before) {
            let message =
                format!("`{}` is no earlier field, so it is not yet read here", first.text);
            return self.resolver.fail(BAD_CONDITION.error(first.span, message));
        }
        let test = self.test(&path, test)?;
        Some(Subject::Own(Box::new(path), test))
    }

    fn path(&mut self, path: &Path) -> Option<FieldPath> {
        self.path_in(self.id, &path.parts)
    }

    fn path_in(&mut self, start: Id, names: &[Name]) -> Option<FieldPath> {
        let (mut steps, mut contents) = (Vec::new(), Some(Contents::Named(start)));
        for name in names {
            let (step, inside) = match self.step(contents.as_ref(), name) {
                Ok(found) => found?,
                Err(fault) => return self.resolver.fail(fault),
            };
            steps.push(step);
            contents = inside;
        }
        let Step::Field(_, field) = steps.remove(0) else { return None };
        let spelling = names.iter().map(|name| name.text.as_str()).collect::<Vec<_>>().join(".");
        Some(FieldPath { field, steps, contents, spelling })
    }

    /// The step to what is called `name` in `contents`, and what that holds. Gives `Ok(None)` if
    /// the type was faulty.
    fn step(
        &self,
        contents: Option<&Contents>,
        name: &Name,
    ) -> Result<Option<(Step, Option<Contents>)>, Diagnostic> {
        let model = &self.resolver.model;
        let lacks = |id: Id, known: Vec<&str>| {
            let message =
                format!("`{}` holds nothing called `{}`", model[id].docs.spelling, name.text);
            BAD_CONDITION.error(name.span, message).suggest(&name.text, known)
        };
        let (id, is_list) = match contents {
            Some(Contents::Named(id)) => (*id, false),
            Some(Contents::List(list)) => (list.item, true),
            _ => {
                return Err(
                    BAD_CONDITION.error(name.span, "what stands before this name has no fields")
                );
            }
        };
        match &model[id].body {
            Body::Missing => Ok(None),
            Body::Layout(layout) if !is_list => {
                let part =
                    layout.find(&name.text).ok_or_else(|| lacks(id, layout.keys().collect()))?;
                Ok(Some((Step::Field(id, part.id()), part.contents())))
            }
            Body::Choice(choice) => {
                let holding = choice
                    .variants
                    .iter()
                    .enumerate()
                    .filter(|(_, variant)| variant.contents.is_some());
                let found = holding.clone().find(|(_, variant)| variant.key() == name.text);
                let (place, variant) = found.ok_or_else(|| {
                    lacks(id, holding.map(|(_, variant)| variant.key()).collect())
                })?;
                let step = if is_list { Step::Item(id, place) } else { Step::Variant(id, place) };
                Ok(Some((step, variant.contents.clone())))
            }
            _ => Err(BAD_CONDITION.error(name.span, "what stands before this name has no fields")),
        }
    }

    fn test(&mut self, path: &FieldPath, test: &ast::Test) -> Option<Test> {
        let (resolver, values) = (&mut *self.resolver, &test.values);
        let misfit = |help: &str| {
            BAD_CONDITION.error(test.span, "this test does not suit the field's type").help(help)
        };
        match &path.contents {
            None if values.is_empty() => Some(Test::IsSet),
            None => resolver.fail(misfit("a flag is tested by its name alone")),
            Some(Contents::Number { range, .. }) if !values.is_empty() => {
                let numbers = |value: &TestedValue| match value {
                    TestedValue::Numbers(numbers) => {
                        for value in [numbers.first, numbers.last] {
                            resolver.within(
                                Number { value, span: numbers.span },
                                range.clone(),
                                "this value",
                            )?;
                        }
                        resolver.codes(Some(*numbers), 64)
                    }
                    TestedValue::Named(_) => resolver.fail(misfit("compare a number with numbers")),
                };
                values.iter().map(numbers).collect::<Option<_>>().map(Test::Numbers)
            }
            Some(Contents::Named(id) | Contents::Decimal(id))
                if resolver.class(*id) == Class::Enum && !values.is_empty() =>
            {
                let place = |value: &TestedValue| match value {
                    TestedValue::Named(name) => resolver.find_value(*id, name),
                    TestedValue::Numbers(_) => {
                        resolver.fail(misfit("compare an enum with the names of its values"))
                    }
                };
                Some(Test::Values(*id, values.iter().map(place).collect::<Option<_>>()?))
            }
            Some(_) => resolver.fail(misfit(
                "test a flag by its name, or an unsigned number or an enum with `=` and its values",
            )),
        }
    }

    fn cases(&mut self, field: &ast::Field, is_carrier: bool) -> Vec<CarriedCase> {
        if !is_carrier && !field.cases.is_empty() {
            self.resolver.report(
                BAD_CONDITION.error(field.name.span, "a field with cases must always be there"),
            );
        }
        let (mut unique, mut cases) = (Unique::default(), Vec::new());
        for case in &field.cases {
            self.resolver.ok(unique.check(&case.name));
            cases.push(CarriedCase {
                docs: Docs::new(&case.name.text, &case.notes),
                accessor: self
                    .methods
                    .claim(Case::Snake, &format!("{}-as-{}", field.name.text, case.name.text)),
                carried: case
                    .carried
                    .as_ref()
                    .and_then(|name| self.resolver.named(self.module, name, false)),
                condition: self.condition(&case.tests, None),
            });
        }
        cases
    }

    fn segmentation(
        &mut self,
        field: &ast::Field,
        carrier: Option<Option<Contents>>,
    ) -> Option<Segmentation> {
        let ast::Segmentation { whole, first, end: (end, teller), key, span } =
            field.segmentation.as_ref()?;
        let whole = match (carrier, whole) {
            (Some(Some(carried)), None) => carried,
            (Some(None), Some(name)) => self.resolver.named(self.module, name, false)?,
            _ => {
                let fault = Code::WRONG_KIND.error(*span, "this field cannot be segmented so");
                let help = "one that is always there may be `carries Name segmented` or `octets segmented as Name`";
                return self.resolver.fail(fault.help(help));
            }
        };
        if key.len() > MAX_KEY_FIELDS {
            return self.resolver.fail(
                Code::LIMIT.error(*span, format!("a key has at most {MAX_KEY_FIELDS} fields")),
            );
        }
        let first = match first {
            Some(first) => Some(self.flag_or_number(first, true)?),
            None => None,
        };
        Some(Segmentation {
            accessor: self.methods.claim(Case::Snake, "segment"),
            whole_accessor: self.methods.claim(Case::Snake, "whole"),
            whole,
            first,
            end: (*end, self.flag_or_number(teller, *end != SegmentEnd::Remaining)?),
            key: key.iter().map(|path| self.path(path)).collect::<Option<_>>()?,
        })
    }

    fn flag_or_number(&mut self, written: &Path, is_flag: bool) -> Option<FieldPath> {
        let path = self.path(written)?;
        match (&path.contents, is_flag) {
            (None, true) | (Some(Contents::Number { .. }), false) => Some(path),
            _ => {
                let message = format!("this must be a {}", if is_flag { "flag" } else { "number" });
                self.resolver.fail(BAD_CONDITION.error(written.span, message))
            }
        }
    }
}

impl OuterTest {
    fn is_same(&self, other: &Self) -> bool {
        self.outer == other.outer
            && self.path.spelling == other.path.spelling
            && self.test == other.test
    }
}
