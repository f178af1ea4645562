//! Operations and errors, in the macro notation of X.219 and as objects of X.880. Both end up as
//! objects with the fields of X.880.

use std::collections::HashMap;

use super::lookup::Target;
use super::objects::{ClassId, ObjectId, ObjectSet, Source};
use super::references::bound;
use super::types::Site;
use super::values::BAD_VALUE;
use super::{Entity, Env, Lowering, UNSUPPORTED};
use crate::asn1::{Answers, Carries, Key, Part, Remote, Value};
use crate::diagnostic::Code;
use crate::syntax::Name;
use crate::syntax::asn1::{self as ast, ValueKind};
use crate::{ItemPath, ModuleId};

/// A list of operations or errors spells a name as the other notation would; the defined one is taken.
const MIXED_NOTATION: Code = Code("mixed-notation");

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    Operation,
    Error,
}

impl Role {
    pub(super) fn code_field(self) -> &'static str {
        match self {
            Self::Operation => "&operationCode",
            Self::Error => "&errorCode",
        }
    }

    fn first_part(self) -> Part {
        match self {
            Self::Operation => Part::Argument,
            Self::Error => Part::Parameter,
        }
    }
}

impl Part {
    pub(super) const ALL: [Self; 3] = [Self::Argument, Self::Result, Self::Parameter];

    pub(super) fn field(self) -> &'static str {
        match self {
            Self::Argument => "&ArgumentType",
            Self::Result => "&ResultType",
            Self::Parameter => "&ParameterType",
        }
    }

    /// The field that says the value may be left out.
    fn optional_field(self) -> &'static str {
        match self {
            Self::Argument => "&argumentTypeOptional",
            Self::Result => "&resultTypeOptional",
            Self::Parameter => "&parameterTypeOptional",
        }
    }
}

impl<'s> Lowering<'_, 's, '_> {
    /// Whether `NAME ::= OPERATION` is another name for the class of X.880, and no operation of the
    /// macro notation. It is if it is spelt as a class, and no value gives it a code.
    pub(super) fn names_class(
        &self,
        definition: &ast::Definition,
        signature: &ast::Signature,
    ) -> bool {
        let ast::Signature { argument: None, result: None, errors: None, linked: None, .. } =
            signature
        else {
            return false;
        };
        let is_code = |target: &Target| match &self.definition(*target) {
            ast::Definition { name, body: ast::Body::Governed(_, value), .. }
                if name.is_lower_case() =>
            {
                match &value.kind {
                    ValueKind::Block(block) => block.has_arcs(),
                    kind => {
                        !matches!(kind, ValueKind::Reference(reference) if !reference.arguments.is_empty())
                    }
                }
            }
            _ => false,
        };
        let name = definition.name.text.as_str();
        let values = self.values_by_governor.get(name).map_or(&[][..], Vec::as_slice);
        name.len() > 1 && !name.contains(char::is_lowercase) && !values.iter().any(is_code)
    }

    pub(super) fn class_called(&mut self, name: &str) -> Option<ClassId> {
        match self.plain(self.rose_class(name)?)? {
            Entity::Class(class) => Some(class),
            _ => None,
        }
    }

    pub(super) fn macro_object(
        &mut self,
        definition: &ast::Definition,
        signature: &'s ast::Signature,
        code: Option<&'s ast::Value>,
        env: &Env<'s>,
    ) -> Option<ObjectId> {
        let class = self.class_called(&signature.keyword.text)?;
        Some(self.add_object(class, definition, Source::Macro(signature, code), env))
    }

    /// `name Signature ::= code`
    pub(super) fn coded_object(
        &mut self,
        definition: &ast::Definition,
        signature: ObjectId,
        code: &'s ast::Value,
        env: &Env<'s>,
    ) -> ObjectId {
        let (class, mut docs) =
            (self.objects[signature.0].class, self.objects[signature.0].docs.clone());
        // An operation goes by the name of its type, an error by that of its value.
        if self.role(class) == Some(Role::Error) {
            docs.spelling.clone_from(&definition.name.text);
        }
        docs.notes.assumed = definition.notes.assumed.clone().or(docs.notes.assumed);
        let id = self.add_object(class, definition, Source::Code(Some(signature), code), env);
        self.objects[id.0].docs = docs;
        id
    }

    pub(super) fn read_signature(
        &mut self,
        id: ObjectId,
        signature: &ast::Signature,
        code: Option<&ast::Value>,
        env: &Env<'s>,
    ) -> Option<()> {
        let role = self.role(self.objects[id.0].class)?;
        if role == Role::Error
            && (signature.result.is_some()
                || signature.errors.is_some()
                || signature.linked.is_some())
        {
            self.report(
                Code::SYNTAX.error(signature.keyword.span, "an ERROR takes only a PARAMETER"),
            );
        }
        let name = self.objects[id.0].name.text.clone();
        let site =
            |purpose: &str| Site::new(format!("{name}-{}", purpose.trim_end_matches("Type")));
        let mut fields = vec![(
            "&returnResult",
            Some(Entity::Value(Value::Boolean(signature.result.is_some()))),
        )];
        let result = signature.result.as_ref().and_then(Option::as_ref);
        for (part, ty) in [(role.first_part(), signature.argument.as_ref()), (Part::Result, result)]
        {
            fields.push((
                part.field(),
                ty.and_then(|ty| self.ty(ty, env, &site(part.field()))).map(Entity::Type),
            ));
        }
        let marks = [
            (role.first_part(), signature.is_argument_optional),
            (Part::Result, signature.is_result_optional),
        ];
        let marked =
            marks.into_iter().filter(|(_, is_marked)| *is_marked).map(|(part, _)| part.field());
        self.objects[id.0].marked_optional.extend(marked);
        for (field, class, list) in
            [("&Errors", "ERROR", &signature.errors), ("&Linked", "OPERATION", &signature.linked)]
        {
            let class = self.class_called(class)?;
            fields.push((
                field,
                list.as_ref()
                    .and_then(|it| self.set_from_block(class, it, env, &site(field)))
                    .map(Entity::Set),
            ));
        }
        self.objects[id.0]
            .fields
            .extend(fields.into_iter().filter_map(|(name, entity)| Some((name, entity?))));
        code.map_or(Some(()), |code| self.read_code(id, None, code, env))
    }

    pub(super) fn read_code(
        &mut self,
        id: ObjectId,
        signature: Option<ObjectId>,
        code: &ast::Value,
        env: &Env<'s>,
    ) -> Option<()> {
        if let Some(signature) = signature {
            self.read_object(signature);
            self.objects[id.0].fields = self.objects[signature.0].fields.clone();
            self.objects[id.0].marked_optional = self.objects[signature.0].marked_optional.clone();
            self.faults.uses += usize::from(self.objects[signature.0].is_faulty);
        }
        let (field, code) =
            (self.role(self.objects[id.0].class)?.code_field(), self.code(code, env)?);
        self.objects[id.0].fields.insert(field, Entity::Value(code));
        Some(())
    }

    /// A code in any notation, as the `local` or `global` alternative of X.880.
    pub(super) fn code(&mut self, syntax: &ast::Value, env: &Env<'s>) -> Option<Value> {
        let (chosen, inner) = match &syntax.kind {
            ValueKind::Chosen(name, inner) => (Some(name.text.trim_end_matches("Value")), &**inner),
            _ => (None, syntax),
        };
        let value = match &inner.kind {
            ValueKind::Block(block) => Value::Oid(self.arcs(block, env)?),
            ValueKind::Reference(reference) => match self.referenced_value(reference, env)? {
                Value::Choice(_, value) => *value,
                value => value,
            },
            _ => Value::Integer(self.integer(inner, env)?),
        };
        let alternative = match (&value, chosen) {
            (Value::Integer(number), None | Some("local")) if i64::try_from(*number).is_ok() => {
                "local"
            }
            (Value::Oid(arcs), None | Some("global")) => {
                self.check_oid(arcs, inner.span).map(|()| "global")?
            }
            _ => {
                let message =
                    "a code is a local number of up to 64 bits or a global object identifier";
                return self.fail(BAD_VALUE.error(syntax.span, message));
            }
        };
        Some(Value::Choice(alternative.to_owned(), Box::new(value)))
    }

    /// The values of a signature, which a list in macro notation may name by its type.
    pub(super) fn values_of(&mut self, signature: ObjectId, name: &Name) -> Vec<ObjectId> {
        let mut candidates =
            self.values_by_governor.get(name.text.as_str()).cloned().unwrap_or_default();
        let home = self.objects[signature.0].env.module;
        let original = self.defined_in(home, &self.objects[signature.0].name.text);
        candidates.retain(|it| {
            self.definition(*it).parameters.is_empty()
                && self.try_find(&name.text, it.module) == original
        });
        if candidates.is_empty() {
            // A module that was half converted to X.880 has an object of the same name.
            candidates.extend(self.defined_in(home, &other_case(name)));
        }
        let object = |entity| if let Entity::Object(id) = entity { Some(id) } else { None };
        candidates.into_iter().filter_map(|target| object(self.plain(target)?)).collect()
    }

    /// In a list of operations or errors, a name that is defined only with its first letter in the
    /// other case. The two notations differ in just that, and published modules mix them up.
    pub(super) fn in_other_notation(
        &mut self,
        reference: &ast::Reference,
        env: &Env,
    ) -> Option<ast::Reference> {
        let written = reference.as_name().filter(|_| bound(reference, env).is_none())?;
        let twin = Name { text: other_case(&reference.name), span: reference.span };
        if self.try_find(written, env.module).is_some() {
            return None;
        }
        self.try_find(&twin.text, env.module)?;
        self.report(MIXED_NOTATION.warning(
            twin.span,
            format!("`{written}` is not defined, so `{}` is taken", twin.text),
        ));
        Some(ast::Reference::to(twin))
    }

    pub(super) fn code_in(&self, id: ObjectId, field: &str) -> Option<Key> {
        fn code(value: &Value) -> Option<Key> {
            match value {
                Value::Integer(number) => i64::try_from(*number).ok().map(Key::Local),
                Value::Oid(arcs) => Some(Key::Global(arcs.clone())),
                Value::Choice(_, inner) => code(inner),
                _ => None,
            }
        }
        let object = Some(&self.objects[id.0]).filter(|object| !object.is_faulty)?;
        if let Entity::Value(value) = object.fields.get(field)? { code(value) } else { None }
    }

    fn flag(&self, id: ObjectId, field: &str) -> Option<bool> {
        if let Entity::Value(Value::Boolean(flag)) = self.objects[id.0].fields.get(field)? {
            Some(*flag)
        } else {
            None
        }
    }

    pub(super) fn returns_result(&self, id: ObjectId) -> bool {
        // Some published operations give a RESULT and also say RETURN RESULT FALSE.
        self.flag(id, "&returnResult").unwrap_or(true)
            || self.objects[id.0].fields.contains_key(Part::Result.field())
    }

    pub(super) fn carries(&self, id: ObjectId, field: &str) -> Carries {
        let part = Part::ALL.into_iter().find(|part| part.field() == field);
        match self.objects[id.0].fields.get(field) {
            Some(Entity::Type(ty))
                if part.is_some_and(|it| self.flag(id, it.optional_field()) == Some(true)) =>
            {
                Carries::Optionally(ty.clone())
            }
            Some(Entity::Type(ty)) => Carries::Always(ty.clone()),
            _ => Carries::Nothing,
        }
    }

    /// Gives each set of operations its enums. A module that names no set gets one of all it defines.
    pub(super) fn operation_sets(&mut self, module: ModuleId) {
        let (mut sets, mut own) = (Vec::new(), Vec::new());
        for (target, definition) in
            self.definitions(module).filter(|(_, it)| it.parameters.is_empty())
        {
            match self.plain(target) {
                Some(Entity::Set(set)) => sets.push((set, &definition.name)),
                Some(Entity::Object(id)) => own.push(id),
                Some(Entity::Signature(id)) if self.values_of(id, &definition.name).is_empty() => {
                    let message = format!(
                        "no value gives `{}` a code, so no operation or error is generated for it",
                        definition.name.text
                    );
                    self.report(UNSUPPORTED.warning(definition.name.span, message));
                }
                _ => {}
            }
        }
        let of_role = |this: &Self, role| -> Vec<_> {
            let has_code = |id: &ObjectId| {
                this.role(this.objects[id.0].class) == Some(role)
                    && this.code_in(*id, role.code_field()).is_some()
            };
            own.iter().copied().filter(has_code).collect()
        };
        let (operations, mut own_errors) =
            (of_role(self, Role::Operation), of_role(self, Role::Error));
        if sets.iter().any(|(set, _)| self.role(set.class) == Some(Role::Operation)) {
            own_errors.clear();
        } else if let Some(first) = operations.first() {
            let label = Some((module, "Operations".to_owned()));
            let set = ObjectSet { label, ..ObjectSet::of(self.objects[first.0].class, operations) };
            sets.push((set, &self.scopes[&module].syntax.name));
        }
        for (set, name) in &sets {
            match self.role(set.class) {
                Some(Role::Error) => self.rose_table(set, Part::Parameter, name.span),
                Some(Role::Operation) => {
                    self.rose_table(set, Part::Argument, name.span);
                    self.rose_table(set, Part::Result, name.span);
                    let is_given =
                        sets.iter().any(|(_, other)| other.text == format!("{}Error", name.text));
                    if !is_given {
                        self.errors_table(set, &own_errors, name);
                    }
                }
                None => {}
            }
        }
    }

    fn errors_table(&mut self, operations: &ObjectSet, more: &[ObjectId], name: &Name) {
        let errors = Name { text: "&Errors".to_owned(), span: name.span };
        if self.has_field(operations.class, &errors.text)
            && let Some(Entity::Set(set)) = self.select(&Entity::Set(operations.clone()), &errors)
        {
            let all = ObjectSet::of(set.class, set.objects.iter().chain(more).copied());
            self.rose_table(&ObjectSet { label: set.label, ..all }, Part::Parameter, name.span);
        }
    }

    /// Gives each operation and error that has a code its Rust type.
    pub(super) fn remotes(&mut self) -> HashMap<ObjectId, ItemPath> {
        let mut found = Vec::new();
        for id in (0..self.objects.len()).map(ObjectId) {
            let Some(role) = self.role(self.objects[id.0].class) else { continue };
            let Some(code) = self.code_in(id, role.code_field()) else { continue };
            let (name, home) = (self.objects[id.0].name.text.clone(), self.objects[id.0].env.home);
            found.push((id, role, self.claim(home, &[&name, &format!("{name}-{role:?}")]), code));
        }
        found.sort_by_key(|(id, ..)| self.objects[id.0].name.span);
        let known: HashMap<_, _> =
            found.iter().map(|(id, _, path, code)| (*id, (path.clone(), code.clone()))).collect();
        for (id, role, path, code) in found {
            let listed = |field| match self.objects[id.0].fields.get(field) {
                Some(Entity::Set(set)) => {
                    set.objects.iter().filter_map(|it| known.get(it).cloned()).collect()
                }
                _ => Vec::new(),
            };
            let lists = ["&Errors", "&Linked"].map(|field| self.objects[id.0].fields.get(field));
            let is_damaged = |list: &Entity| matches!(list, Entity::Set(set) if set.objects.iter().any(|id| self.objects[id.0].is_faulty));
            if lists.into_iter().flatten().any(is_damaged) {
                self.model.losses.damaged_remotes.insert(path.clone());
            }
            let answers = (role == Role::Operation).then(|| Answers {
                result: self.returns_result(id).then(|| self.carries(id, Part::Result.field())),
                errors: listed("&Errors"),
                linked: listed("&Linked"),
            });
            let (docs, carries) =
                (self.objects[id.0].docs.clone(), self.carries(id, role.first_part().field()));
            self.model.modules.entry(path.module).or_default().remotes.push(Remote {
                path,
                docs,
                code,
                carries,
                answers,
            });
        }
        known.into_iter().map(|(id, (path, _))| (id, path)).collect()
    }
}

fn other_case(name: &Name) -> String {
    let (first, rest) = name.text.split_at(1);
    (if name.is_lower_case() { first.to_uppercase() } else { first.to_lowercase() }) + rest
}

/// False for a code of a class's own making, such as `national: 1`.
pub(super) fn is_local_or_global(code: &ast::Value) -> bool {
    let ValueKind::Chosen(name, _) = &code.kind else { return true };
    matches!(name.text.trim_end_matches("Value"), "local" | "global")
}
