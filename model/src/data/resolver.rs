//! Names, and the small checks that every kind of definition needs.

use std::collections::{BTreeMap, HashMap, HashSet};

use super::type_names::{Instance, TypeScope};
use super::{
    BACKWARD_RANGE, Body, Codes, DOES_NOT_FIT, Definition, Embedded, Id, Model, Shape, Treatment,
    largest,
};
use crate::asn1;
use crate::diagnostic::{Code, Diagnostic};
use crate::names::Case;
use crate::names::Identifier;
use crate::source::Span;
use crate::syntax::spec::data::{self as ast, MessageBody, Number, Range};
use crate::syntax::spec::{Item, Path};
use crate::syntax::{self, Name, Notes};
use crate::{Context, Docs, ItemPath, ModuleId};

pub(super) struct Resolver<'r, 's, 'd> {
    pub(super) context: &'r mut Context<'s, 'd>,
    pub(super) asn1: &'r asn1::Model,
    pub(super) model: Model,
    classes: Vec<Class>,
    pub(super) names: BTreeMap<ModuleId, BTreeMap<String, Id>>,
    /// The treatments that each module names: the number of each, and where it is first named.
    pub(super) treatments: BTreeMap<ModuleId, BTreeMap<String, (u32, Span)>>,
    treatment_numbers: HashSet<u32>,
    /// The syntax of each definition that has its own.
    pub(super) items: HashMap<Id, &'s ast::Item>,
    /// The layouts with parameters.
    pub(super) templates: BTreeMap<ModuleId, BTreeMap<&'s str, &'s Item<ast::Item>>>,
    pub(super) instances: Vec<Instance<'s>>,
    pub(super) scope: Option<TypeScope>,
    /// How many aliases are being followed.
    pub(super) alias_depth: usize,
    /// The layouts whose references are still to be resolved.
    pub(super) unresolved: Vec<Unresolved<'s>>,
}

/// A layout, and the members that it was made from, which stand in `module`.
pub(super) struct Unresolved<'s> {
    pub(super) id: Id,
    pub(super) module: ModuleId,
    pub(super) members: &'s [ast::Member],
    pub(super) scope: Option<TypeScope>,
}

/// What a definition is, as far as can be told before it is built.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Class {
    Enum,
    Layout,
    /// A layout of this many bits.
    Narrow(u64),
    Alias,
    Trial,
    Choice {
        kind: Id,
    },
    Elements {
        kind: Id,
    },
    Map,
}

/// An item that has a definition.
pub(super) struct Declared<'s> {
    pub(super) module: ModuleId,
    pub(super) id: Id,
    pub(super) item: &'s Item<ast::Item>,
    /// For `messages`, the messages that have its header, and the layout of each that has one.
    pub(super) messages: Vec<(&'s Item<ast::Item>, Option<Id>)>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Target {
    Spec(Id),
    Asn1(Embedded),
}

/// Reports a name that stands twice in one scope.
#[derive(Default)]
pub(super) struct Unique<'n>(HashMap<&'n str, Span>);

impl<'n> Unique<'n> {
    pub(super) fn check(&mut self, name: &'n Name) -> Result<(), Diagnostic> {
        let first = *self.0.entry(&name.text).or_insert(name.span);
        if first == name.span { Ok(()) } else { Err(defined_twice(name, first)) }
    }
}

pub(super) fn defined_twice(name: &Name, first: Span) -> Diagnostic {
    let message = format!("`{}` is defined twice", name.text);
    Code::DUPLICATE_NAME.error(name.span, message).also(first, "the first is here")
}

impl<'r, 's, 'd> Resolver<'r, 's, 'd> {
    pub(super) fn new(context: &'r mut Context<'s, 'd>, asn1: &'r asn1::Model) -> Self {
        Self {
            context,
            asn1,
            model: Model::default(),
            classes: Vec::new(),
            names: BTreeMap::new(),
            treatments: BTreeMap::new(),
            treatment_numbers: HashSet::new(),
            items: HashMap::new(),
            templates: BTreeMap::new(),
            instances: Vec::new(),
            scope: None,
            alias_depth: 0,
            unresolved: Vec::new(),
        }
    }

    pub(super) fn report(&mut self, fault: Diagnostic) {
        self.context.diagnostics.push(fault);
    }

    /// Reports `fault`, for a caller that has nothing to give.
    pub(super) fn fail<T>(&mut self, fault: Diagnostic) -> Option<T> {
        self.report(fault);
        None
    }

    pub(super) fn ok<T>(&mut self, outcome: Result<T, Diagnostic>) -> Option<T> {
        outcome.map_err(|fault| self.report(fault)).ok()
    }

    pub(super) fn class(&self, id: Id) -> Class {
        self.classes[id.0]
    }

    pub(super) fn define(&mut self, id: Id, body: Option<Body>) {
        self.model.definitions[id.0].body = body.unwrap_or(Body::Missing);
    }

    pub(super) fn declare(&mut self) -> Vec<Declared<'s>> {
        let mut declared = Vec::new();
        for (module, file) in self.context.modules.specs() {
            let (mut headers, mut unique) = (BTreeMap::new(), Unique::default());
            let mut messages = Vec::new();
            for item in &file.data {
                let id = self.declare_item(module, item);
                match (&item.kind.body, id) {
                    (ast::Body::Messages { header, .. }, Some(_)) => {
                        self.ok(unique.check(header));
                        headers.entry(header.text.as_str()).or_insert(declared.len());
                    }
                    (ast::Body::Message { header, .. }, _) => messages.push((header, item, id)),
                    _ => {}
                }
                declared.extend(id.map(|id| Declared { module, id, item, messages: Vec::new() }));
            }
            self.check_templates(module);
            for (header, item, id) in messages {
                match headers.get(header.text.as_str()) {
                    Some(&family) => declared[family].messages.push((item, id)),
                    None if !file.broken.is_empty() => {}
                    None => {
                        let name = &header.text;
                        let fault = Code::UNDEFINED_NAME
                            .error(header.span, format!("this file has no header called `{name}`"))
                            .help(format!("declare it: `messages Message = {name}(type: 8 bits)`"));
                        self.report(fault.suggest(name, headers.keys()));
                    }
                }
            }
        }
        declared
    }

    fn declare_item(&mut self, module: ModuleId, item: &'s Item<ast::Item>) -> Option<Id> {
        let name = &item.kind.name;
        let kind = Id(self.classes.len() + 1);
        let class = match &item.kind.body {
            ast::Body::Layout { parameters, .. } if !parameters.is_empty() => {
                if let Some(first) =
                    self.templates.entry(module).or_default().insert(&name.text, item)
                {
                    self.report(defined_twice(name, first.kind.name.span));
                }
                return None;
            }
            ast::Body::Layout { members, .. }
                if let [ast::Member::Figure(figure)] = members.as_slice()
                    && let ast::OctetNumbers::Narrow(width) = figure.numbers =>
            {
                Class::Narrow(width.value)
            }
            ast::Body::Alias(_) => Class::Alias,
            ast::Body::Layout { .. } | ast::Body::Message { body: MessageBody::Members(_), .. } => {
                Class::Layout
            }
            ast::Body::Message { .. } => return None,
            ast::Body::Enum { .. } => Class::Enum,
            ast::Body::Choice { width: None, .. } => Class::Trial,
            ast::Body::Choice { .. }
            | ast::Body::Messages { .. }
            | ast::Body::Elements { framing: None, .. } => Class::Choice { kind },
            ast::Body::Elements { .. } => Class::Elements { kind },
            ast::Body::Map { .. } => Class::Map,
        };
        let id =
            self.add(module, name, Docs::new(&name.text, &item.notes).quoting(item.span), class);
        self.items.insert(id, &item.kind);
        if matches!(class, Class::Choice { .. } | Class::Elements { .. }) {
            let comment = vec![format!("What tells one {} from another.", name.text)];
            let notes = Notes { comment, examples: Vec::new(), ..item.notes.clone() };
            let name = Name { text: format!("{}Kind", name.text), span: name.span };
            self.add(module, &name, Docs::new(&name.text, &notes), Class::Enum);
        }
        Some(id)
    }

    pub(super) fn add(&mut self, module: ModuleId, name: &Name, docs: Docs, class: Class) -> Id {
        let id = Id(self.classes.len());
        let first = *self.names.entry(module).or_default().entry(name.text.clone()).or_insert(id);
        if first != id {
            self.report(defined_twice(name, self.model[first].span));
        }
        let case = if class == Class::Map { Case::Snake } else { Case::Camel };
        let path =
            ItemPath { module, name: self.context.modules[module].names.claim(case, &name.text) };
        let (body, shape) = (Body::Missing, Shape::default());
        self.model.definitions.push(Definition { path, docs, span: name.span, body, shape });
        self.model.by_module.entry(module).or_default().push(id);
        self.classes.push(class);
        id
    }

    /// The module that `path` leads to, and the name in it.
    pub(super) fn split<'p>(
        &mut self,
        from: ModuleId,
        path: &'p Path,
    ) -> Option<(ModuleId, &'p Name)> {
        let Context { modules, diagnostics, .. } = &mut *self.context;
        match path.parts.as_slice() {
            [name] => Some((from, name)),
            [alias, name] => Some((modules.aliased(from, alias, diagnostics)?, name)),
            _ => {
                let fault = Code::UNDEFINED_NAME.error(path.span, "this name has too many parts");
                self.fail(fault.help("write `module.Name`, and its folders in the `use`"))
            }
        }
    }

    /// The definition that `path` names, which may be an alias. Gives `None` once the fault is
    /// reported.
    pub(super) fn find_definition(&mut self, from: ModuleId, path: &Path) -> Option<Target> {
        let (module, name) = self.split(from, path)?;
        if self.template(module, name).is_some() {
            let fault =
                Code::WRONG_KIND.error(path.span, format!("`{}` has parameters", name.text));
            return self.fail(fault.help(format!("give it types: `{}(Name)`", name.text)));
        }
        let Context { modules, diagnostics, .. } = &mut *self.context;
        let file = match modules[module].syntax {
            syntax::Module::Spec(file) => file,
            syntax::Module::Asn1(_) => {
                let named = self.asn1.find_type(module, name, diagnostics)?;
                return Some(Target::Asn1(Embedded { named, id: self.asn1.unaliased(named) }));
            }
        };
        let names = self.names.entry(module).or_default();
        if let Some(id) = names.get(&name.text) {
            return Some(Target::Spec(*id));
        }
        let stem = name.text.strip_suffix("Kind");
        if file.broken.iter().any(|it| *it == name.text || Some(it.as_str()) == stem) {
            return None;
        }
        let message = format!("`{}` has no type called `{}`", file.name.text, name.text);
        let known = names.keys().take(if diagnostics.has_room() { usize::MAX } else { 0 });
        let fault = Code::UNDEFINED_NAME.error(name.span, message).suggest(&name.text, known);
        self.fail(fault)
    }

    /// An enum that was built without a fault.
    pub(super) fn find_enum(&mut self, from: ModuleId, path: &Path) -> Option<Id> {
        match self.find(from, path)? {
            Target::Spec(id) if self.class(id) == Class::Enum => self.model.enum_(id).map(|_| id),
            _ => self.fail(Code::WRONG_KIND.error(path.span, "this must name an `enum`")),
        }
    }

    /// The place of `name` among the values of the enum `id`.
    pub(super) fn find_value(&mut self, id: Id, name: &Name) -> Option<usize> {
        let body = self.model.enum_(id)?;
        if let Some(&place) = body.places.get(&name.text) {
            return Some(place);
        }
        let spellings = body.values.iter().map(|value| &value.docs.spelling);
        let message = format!("`{}` has no value `{}`", self.model[id].docs.spelling, name.text);
        self.fail(Code::UNDEFINED_NAME.error(name.span, message).suggest(&name.text, spellings))
    }

    pub(super) fn treatment(&mut self, module: ModuleId, name: Option<&Name>) -> Option<Treatment> {
        let name = name?;
        let known = self.treatments.entry(module).or_default();
        if !known.contains_key(&name.text) {
            let path = self.context.modules[module].path.iter().map(Identifier::as_str);
            let mut numbers = treatment_numbers(path.chain([name.text.as_str()]));
            let number = numbers.find(|&it| self.treatment_numbers.insert(it))?;
            known.insert(name.text.clone(), (number, name.span));
        }
        Some(Treatment { number: known[&name.text].0, spelling: name.text.clone() })
    }

    /// `number`, if it is one of `permitted`. It is called `what` in a fault.
    pub(super) fn within(&mut self, number: Number, permitted: Codes, what: &str) -> Option<u64> {
        if permitted.contains(&number.value) {
            return Some(number.value);
        }
        let message = format!("{what} must be from {} to {}", permitted.start(), permitted.end());
        self.fail(DOES_NOT_FIT.error(number.span, message))
    }

    pub(super) fn width(&mut self, width: Number) -> Option<u32> {
        self.within(width, 1..=64, "a width in bits").map(|bits| bits as u32)
    }

    /// A width that is a whole number of octets.
    pub(super) fn octet_width(&mut self, width: Number, most: u64) -> Option<u32> {
        let bits = self.within(width, 8..=most, "this width in bits")?;
        if bits % 8 != 0 {
            return self.fail(DOES_NOT_FIT.error(width.span, "this width must be whole octets"));
        }
        Some(bits as u32)
    }

    pub(super) fn code(&mut self, code: Number, bits: u32) -> Option<u64> {
        let range = Range { first: code.value, last: code.value, span: code.span };
        self.codes(Some(range), bits).map(|_| code.value)
    }

    /// `range` if it fits in `bits` bits. With no range, all that fits.
    pub(super) fn codes(&mut self, range: Option<Range>, bits: u32) -> Option<Codes> {
        let Some(Range { first, last, span }) = range else { return Some(0..=largest(bits)) };
        if first > last {
            let fault = BACKWARD_RANGE.error(span, "this range is empty");
            return self.fail(fault.help(format!("write `{last}..={first}`")));
        }
        if last > largest(bits) {
            let message = format!("{last} does not fit in {}", counted(bits.into(), "bit"));
            return self.fail(DOES_NOT_FIT.error(span, message));
        }
        Some(first..=last)
    }
}

pub(super) fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// The first few of `items`, for a message.
pub(super) fn some_of(items: impl IntoIterator<Item = String>) -> String {
    const SHOWN: usize = 8;
    let items: Vec<_> = items.into_iter().collect();
    match items.split_at_checked(SHOWN) {
        Some((shown, rest @ [_, ..])) => format!("{} and {} more", shown.join(", "), rest.len()),
        _ => items.join(", "),
    }
}

/// The numbers that a treatment may have, the best first. An error may pass to code from another
/// run of the generator, so they start at a hash (FNV-1a) of its path, and not at 1.
fn treatment_numbers<'p>(path: impl Iterator<Item = &'p str>) -> impl Iterator<Item = u32> {
    const COUNT: u32 = (1 << 24) - 1;
    let mix = |hash: u32, octet| (hash ^ u32::from(octet)).wrapping_mul(0x0100_0193);
    let first = path.flat_map(|part| part.bytes().chain([0])).fold(0x811c_9dc5, mix) % COUNT;
    (first..COUNT).chain(0..first).map(|it| it + 1)
}
