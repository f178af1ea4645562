//! From syntax to the model: names are looked up, parameters bound and objects read.
//!
//! Definitions are evaluated on demand and remembered. A reference to a type or an object only
//! reserves its place, and the body is lowered later or when it is needed, so recursion ends.
//! Throughout, `None` means that a fault has been reported.

mod constraints;
mod contents;
mod faults;
mod lookup;
mod objects;
mod operations;
mod references;
mod structures;
mod tables;
mod types;
mod values;

use std::collections::{HashMap, HashSet, VecDeque};
use std::rc::Rc;

use super::{Constant, Definition, Kind, Model, Named, Shape, Type, TypeId, Value};
use crate::diagnostic::{Code, Diagnostic};
use crate::names::{Case, Identifier, Namespace};
use crate::source::{Origin, Span};
use crate::syntax::{self, asn1 as ast};
use crate::{Context, Docs, ItemPath, ModuleId};
use contents::Contained;
use faults::Faults;
use lookup::{Scope, Target};
use objects::{Class, ClassId, Object, ObjectId, ObjectSet};
use tables::TableRequest;

pub(super) const LANGUAGE_MODULE: &str = "ASN1-Useful-Types";
pub(super) const ROSE_MODULE: &str = "Remote-Operations-Information-Objects";

/// Something is left out of the generated code, as the message says.
const UNSUPPORTED: Code = Code("unsupported");

/// How many definitions may wait on each other.
const MAX_DEPTH: usize = 200;

/// What a name stands for.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Entity {
    Type(Type),
    Value(Value),
    Class(ClassId),
    Object(ObjectId),
    /// An OPERATION or ERROR in macro notation, which a value gives its code.
    Signature(ObjectId),
    Set(ObjectSet),
    Macro,
    /// An optional field that an object leaves out.
    Absent,
}

impl Entity {
    fn describe(&self) -> &'static str {
        match self {
            Self::Type(_) => "a type",
            Self::Value(_) => "a value",
            Self::Class(_) => "a class",
            Self::Object(_) => "an object",
            Self::Signature(_) => "an operation or error",
            Self::Set(_) => "a set of objects",
            Self::Macro => "a macro",
            Self::Absent => "left out",
        }
    }
}

/// Where a piece of syntax stands.
#[derive(Clone, Debug)]
struct Env<'s> {
    module: ModuleId,
    /// Where its Rust items go: for a parameterized definition, the module that uses it.
    home: ModuleId,
    bindings: Rc<[(&'s str, Entity)]>,
    /// How many parameterized definitions lead here.
    expansions: usize,
    /// The plain definition that they began in.
    root: &'s str,
}

impl<'s> Env<'s> {
    fn new(module: ModuleId, root: &'s str) -> Self {
        Self { module, home: module, bindings: Rc::default(), expansions: 0, root }
    }
}

/// A definition with its arguments, and the module that they were given in.
type Instance = (Target, Vec<Entity>, ModuleId);

#[derive(Clone)]
enum Memo {
    InProgress,
    Done(Option<Entity>),
}

struct Lowering<'c, 's, 'd> {
    context: &'c mut Context<'s, 'd>,
    model: Model,
    scopes: HashMap<ModuleId, Scope<'s>>,
    memos: HashMap<Instance, Memo>,
    /// The names of plain types are claimed first, so that no invented name takes one.
    reserved_names: HashMap<Target, Identifier>,
    waiting: HashMap<TypeId, (Target, Env<'s>)>,
    queue: VecDeque<TypeId>,
    instantiated: HashSet<Target>,
    classes: Vec<Class<'s>>,
    objects: Vec<Object<'s>>,
    /// How many of the objects are known to be read.
    objects_read: usize,
    tables: Vec<(TableRequest, TypeId)>,
    table_ids: HashMap<TableRequest, TypeId>,
    /// Those whose open type is OPTIONAL somewhere.
    optional_tables: HashSet<TypeId>,
    /// The values in macro notation, by the name of their signature.
    values_by_governor: HashMap<&'s str, Vec<Target>>,
    contained: Vec<Contained<'s>>,
    faults: Faults,
    depth: usize,
    expansions: usize,
}

/// Also returns the definitions that have a fault.
pub(super) fn lower(context: &mut Context) -> (Model, Vec<TypeId>) {
    let mut lowering = Lowering {
        faults: Faults::new(context),
        contained: Vec::new(),
        context,
        model: Model::default(),
        scopes: HashMap::new(),
        memos: HashMap::new(),
        reserved_names: HashMap::new(),
        waiting: HashMap::new(),
        queue: VecDeque::new(),
        instantiated: HashSet::new(),
        classes: Vec::new(),
        objects: Vec::new(),
        objects_read: 0,
        tables: Vec::new(),
        table_ids: HashMap::new(),
        optional_tables: HashSet::new(),
        values_by_governor: HashMap::new(),
        depth: 0,
        expansions: 0,
    };
    let modules = lowering.enter_modules();
    // The bundled modules are finished first, so that their items are the same for every user.
    for origin in [Origin::Bundled, Origin::User] {
        let batch: Vec<_> = modules
            .iter()
            .copied()
            .filter(|id| lowering.context.modules[*id].origin == origin)
            .collect();
        batch.iter().for_each(|&module| lowering.plain_definitions(module));
        batch.iter().for_each(|&module| lowering.operation_sets(module));
    }
    lowering.catch_up();
    lowering.model.first_speculative = Some(lowering.model.definitions.len());
    modules.iter().for_each(|&module| lowering.unused_templates(module));
    modules.iter().for_each(|&module| lowering.unused_imports(module));
    lowering.catch_up();
    let remotes = lowering.remotes();
    lowering.lower_contents();
    lowering.fill_tables(&remotes);
    modules.iter().for_each(|&module| lowering.list_names(module, &remotes));
    lowering.finish()
}

impl<'s> Lowering<'_, 's, '_> {
    /// Returns the modules that are compiled whole.
    fn enter_modules(&mut self) -> Vec<ModuleId> {
        let mut whole = Vec::new();
        for id in self.context.modules.ids() {
            let syntax::Module::Asn1(module) = self.context.modules[id].syntax else { continue };
            self.scopes.insert(id, Scope::new(module, self.context.diagnostics));
            for (target, definition) in self.definitions(id) {
                match &definition.body {
                    ast::Body::Type(_) if definition.parameters.is_empty() => {
                        let name = self.context.modules[id]
                            .names
                            .claim(Case::Camel, &definition.name.text);
                        self.reserved_names.insert(target, name);
                    }
                    ast::Body::Governed(
                        ast::Type { base: ast::Base::Reference(governor), .. },
                        _,
                    ) => {
                        self.values_by_governor
                            .entry(&governor.name.text)
                            .or_default()
                            .push(target);
                    }
                    _ => {}
                }
            }
            whole.extend(Some(id).filter(|_| self.context.modules[id].origin != Origin::BuiltIn));
        }
        whole
    }

    fn plain_definitions(&mut self, module: ModuleId) {
        for (target, definition) in self.definitions(module) {
            if definition.parameters.is_empty() {
                self.plain(target);
            }
        }
        self.catch_up();
    }

    /// Lowers every type and object that so far has only its place.
    fn catch_up(&mut self) {
        while !self.queue.is_empty() || self.objects_read < self.objects.len() {
            match self.queue.pop_front() {
                Some(id) => self.force(id),
                None => {
                    self.read_object(ObjectId(self.objects_read));
                    self.objects_read += 1;
                }
            }
        }
    }

    fn add_constant(
        &mut self,
        definition: &ast::Definition,
        module: ModuleId,
        ty: Type,
        value: &Value,
    ) {
        if value.is_supported() {
            let name =
                self.context.modules[module].names.claim(Case::Screaming, &definition.name.text);
            let constant = Constant {
                path: ItemPath { module, name },
                docs: docs(definition),
                ty,
                value: value.clone(),
            };
            self.model.modules.entry(module).or_default().constants.push(constant);
        } else {
            let message = "no constant is generated for a REAL or for a value of an open type";
            self.report(UNSUPPORTED.warning(definition.name.span, message));
        }
    }

    fn list_names(&mut self, module: ModuleId, remotes: &HashMap<ObjectId, ItemPath>) {
        for (target, definition) in self.definitions(module) {
            let entity = if definition.parameters.is_empty() {
                self.plain(target)
            } else {
                Some(Entity::Absent)
            };
            let remote = match entity {
                Some(Entity::Signature(signature)) => {
                    self.values_of(signature, &definition.name).first().copied()
                }
                Some(Entity::Object(id)) => Some(id),
                _ => None,
            };
            let named = match (entity, remote.and_then(|id| remotes.get(&id))) {
                (_, Some(path)) => Named::Remote(path.clone()),
                _ if remote.is_some_and(|id| self.objects[id.0].is_faulty) => Named::Faulty,
                (Some(Entity::Type(Type { kind: Kind::Defined(id), .. })), _) => Named::Type(id),
                (Some(_), _) => Named::Other,
                (None, _) => Named::Faulty,
            };
            self.model
                .modules
                .entry(module)
                .or_default()
                .names
                .insert(definition.name.text.clone(), named);
        }
    }

    fn finish(self) -> (Model, Vec<TypeId>) {
        let mut model = self.model;
        let mut ids: Vec<_> =
            model.ids().filter(|id| Some(*id) != self.faults.placeholder).collect();
        ids.sort_by_key(|id| model[*id].span);
        for id in ids {
            model.modules.entry(model[id].path.module).or_default().types.push(id);
        }
        (model, self.faults.definitions)
    }

    /// Reserves a definition's place, with [`Shape::Unknown`].
    fn declare(&mut self, path: ItemPath, docs: Docs, span: Span) -> TypeId {
        self.model.definitions.push(Definition {
            path,
            docs,
            span,
            tags: Vec::new(),
            unchecked: Vec::new(),
            shape: Shape::Unknown,
            is_member: false,
            is_lenient: false,
            keeps_octets: false,
            storage: <_>::default(),
        });
        TypeId(self.model.definitions.len() - 1)
    }

    /// The first of `spellings` that is free in `module`, or else the last with a number.
    fn claim(&mut self, module: ModuleId, spellings: &[&str]) -> ItemPath {
        let names = &mut self.context.modules[module].names;
        let free = spellings.iter().find_map(|spelling| names.try_claim(Case::Camel, spelling));
        let name =
            free.unwrap_or_else(|| names.claim(Case::Camel, spellings.last().unwrap_or(&"")));
        ItemPath { module, name }
    }

    /// An empty scope for fields or variants, which spells as `module` does.
    fn namespace(&self, module: ModuleId) -> Namespace {
        Namespace::within(self.context.modules[module].syntax.name())
    }

    fn report(&mut self, fault: Diagnostic) {
        self.context.diagnostics.push(fault);
    }

    fn fail<T>(&mut self, fault: Diagnostic) -> Option<T> {
        self.report(fault);
        None
    }

    fn wrong_kind<T>(&mut self, span: Span, found: &Entity, wanted: &str) -> Option<T> {
        self.fail(
            Code::WRONG_KIND
                .error(span, format!("{wanted} is needed here, but this is {}", found.describe())),
        )
    }

    /// Runs `step`, which may need further definitions.
    fn descend<T>(&mut self, span: Span, step: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        if self.depth == MAX_DEPTH {
            let message =
                format!("more definitions wait on each other here than the limit of {MAX_DEPTH}");
            return self.fail(Code::LIMIT.error(span, message));
        }
        self.depth += 1;
        let outcome = step(self);
        self.depth -= 1;
        outcome
    }
}

fn docs(definition: &ast::Definition) -> Docs {
    Docs::new(&definition.name.text, &definition.notes).quoting(definition.span)
}
