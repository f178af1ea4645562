//! What a reference stands for, with its arguments bound and its fields selected.

use super::constraints::BAD_CONSTRAINT;
use super::lookup::{Found, Target};
use super::types::Site;
use super::values::BAD_VALUE;
use super::{Entity, Env, Instance, Kind, Lowering, Memo, ObjectSet, TypeId, UNSUPPORTED, docs};
use crate::asn1::storage::CIRCULAR;
use crate::diagnostic::Code;
use crate::source::{Origin, Span};
use crate::syntax::{Name, asn1 as ast};
use crate::{ItemPath, ModuleId};

/// A parameterized definition is given the wrong number of arguments.
const ARGUMENT_COUNT: Code = Code("argument-count");

/// How deep parameterized definitions may use each other.
const MAX_EXPANSION_DEPTH: usize = 32;
/// How many instances of parameterized definitions there may be.
const MAX_EXPANSIONS: usize = 20_000;

impl<'s> Lowering<'_, 's, '_> {
    pub(super) fn reference(
        &mut self,
        reference: &ast::Reference,
        env: &Env<'s>,
    ) -> Option<Entity> {
        let entity = self.resolve(reference, env);
        self.faults.uses += usize::from(entity.is_none());
        entity
    }

    fn resolve(&mut self, reference: &ast::Reference, env: &Env<'s>) -> Option<Entity> {
        let mut entity = match bound(reference, env) {
            Some(entity) => entity.clone(),
            None => match self.find(reference, env.module)? {
                Found::BuiltIn(kind) => Entity::Type(kind.into()),
                Found::Definition(target) => {
                    let (instance, inside) = self.instance(target, reference, env)?;
                    self.evaluate(instance, &inside, reference.name.span)?
                }
            },
        };
        for field in &reference.fields {
            entity = self.select(&entity, field)?;
        }
        Some(entity)
    }

    /// What a definition without parameters stands for.
    pub(super) fn plain(&mut self, target: Target) -> Option<Entity> {
        let name = &self.definition(target).name;
        self.evaluate(
            (target, Vec::new(), target.module),
            &Env::new(target.module, &name.text),
            name.span,
        )
    }

    /// Binds the arguments of `reference` to the parameters of `target`.
    pub(super) fn instance(
        &mut self,
        target: Target,
        reference: &ast::Reference,
        env: &Env<'s>,
    ) -> Option<(Instance, Env<'s>)> {
        let definition = self.definition(target);
        let (wanted, given) = (definition.parameters.len(), reference.arguments.len());
        if (wanted, given) == (0, 0) || matches!(definition.body, ast::Body::Unread { .. }) {
            return Some((
                (target, Vec::new(), target.module),
                Env::new(target.module, &definition.name.text),
            ));
        }
        if wanted != given {
            let plural = if wanted == 1 { "" } else { "s" };
            let message =
                format!("`{}` takes {wanted} argument{plural}, not {given}", definition.name.text);
            let fault = ARGUMENT_COUNT
                .error(reference.span, message)
                .also(definition.name.span, "defined here");
            if given > 0 {
                return self.fail(fault);
            }
            self.report(fault.into_warning().label("its parameters are left open"));
        }
        self.count_expansion(env, reference.span)?;
        let mut inside = Env {
            module: target.module,
            bindings: <_>::default(),
            expansions: env.expansions + 1,
            ..*env
        };
        for (at, parameter) in definition.parameters.iter().enumerate() {
            let site = Site::new(format!("{}-{}", env.root, parameter.name.text));
            let governor = self.optional_governor(parameter.governor.as_ref(), &inside, &site)?;
            let argument = match reference.arguments.get(at) {
                Some(setting) => {
                    self.setting(governor.as_ref(), &parameter.name, setting, env, &site)?
                }
                None => left_open(parameter, governor),
            };
            inside.bindings = inside
                .bindings
                .iter()
                .cloned()
                .chain([(parameter.name.text.as_str(), argument)])
                .collect();
        }
        Some((self.key(target, &inside), inside))
    }

    fn key(&mut self, target: Target, inside: &Env) -> Instance {
        self.instantiated.insert(target);
        (target, inside.bindings.iter().map(|(_, entity)| entity.clone()).collect(), inside.home)
    }

    fn count_expansion(&mut self, env: &Env, span: Span) -> Option<()> {
        self.expansions += 1;
        let message = if self.expansions > MAX_EXPANSIONS + 1 {
            return None;
        } else if self.expansions > MAX_EXPANSIONS {
            format!(
                "parameterized definitions expand to more than the limit of {MAX_EXPANSIONS} instances"
            )
        } else if env.expansions == MAX_EXPANSION_DEPTH {
            format!(
                "parameterized definitions expand deeper here than the limit of {MAX_EXPANSION_DEPTH}"
            )
        } else {
            return Some(());
        };
        self.fail(Code::LIMIT.error(span, message))
    }

    fn evaluate(&mut self, instance: Instance, env: &Env<'s>, used_at: Span) -> Option<Entity> {
        let target = instance.0;
        match self.memos.get(&instance) {
            Some(Memo::Done(entity)) => return entity.clone(),
            Some(Memo::InProgress) => return self.circular(&self.definition(target).name, used_at),
            None => self.memos.insert(instance.clone(), Memo::InProgress),
        };
        let (entity, is_faulty) =
            self.isolated(|this| this.descend(used_at, |this| this.body(target, env)));
        let entity = entity.filter(|_| !(is_faulty && self.context.is_salvaging));
        self.memos.insert(instance, Memo::Done(entity.clone()));
        entity
    }

    pub(super) fn circular<T>(&mut self, name: &Name, used_at: Span) -> Option<T> {
        let fault =
            CIRCULAR.error(used_at, format!("`{}` is defined in terms of itself", name.text));
        self.fail(if name.span == used_at { fault } else { fault.also(name.span, "defined here") })
    }

    fn body(&mut self, target: Target, env: &Env<'s>) -> Option<Entity> {
        let definition = self.definition(target);
        let name = &definition.name;
        let is_misread = self.faults.has_syntax_error(definition.span)
            || self.scopes[&target.module].syntax.header_is_broken;
        if is_misread && self.context.is_salvaging {
            return None;
        }
        match &definition.body {
            ast::Body::Signature(signature) if self.names_class(definition, signature) => {
                self.class_called(&signature.keyword.text).map(Entity::Class)
            }
            ast::Body::Type(ty) => {
                let alias = ty
                    .as_reference()
                    .filter(|it| it.fields.is_empty() && self.may_be_class(it, env));
                match alias.map(|alias| self.reference(alias, env)) {
                    Some(None) => None,
                    Some(Some(Entity::Macro)) => self.macro_instance(name, ty.span),
                    Some(Some(other)) if !matches!(other, Entity::Type(_)) => Some(other),
                    _ => Some(self.declare_type(target, env)),
                }
            }
            ast::Body::Class(class) => Some(Entity::Class(self.add_class(name, class, env))),
            ast::Body::Signature(signature) => {
                self.macro_object(definition, signature, None, env).map(Entity::Signature)
            }
            ast::Body::Coded(signature, code) => {
                self.macro_object(definition, signature, Some(code), env).map(Entity::Object)
            }
            ast::Body::Governed(governor, value) => self.governed(target, governor, value, env),
            ast::Body::Macro => Some(Entity::Macro),
            ast::Body::Unread { head, fault } => {
                let is_macro = |it| matches!(self.definition(it).body, ast::Body::Macro);
                match head
                    .as_ref()
                    .filter(|it| self.try_find(&it.text, env.module).is_some_and(is_macro))
                {
                    Some(head) => self.macro_instance(name, head.span),
                    None => self.fail((**fault).clone()),
                }
            }
        }
    }

    fn macro_instance(&mut self, name: &Name, head: Span) -> Option<Entity> {
        let message =
            format!("`{}` is not compiled: of all macros, only OPERATION and ERROR are", name.text);
        self.report(UNSUPPORTED.warning(head, message));
        Some(Entity::Macro)
    }

    /// A parameterized type is not looked into yet, as its arguments may lead back here.
    fn may_be_class(&self, reference: &ast::Reference, env: &Env) -> bool {
        let is_class = |it| matches!(self.definition(it).body, ast::Body::Class(_));
        reference.arguments.is_empty()
            || self.try_find(&reference.name.text, env.module).is_some_and(is_class)
    }

    fn declare_type(&mut self, target: Target, env: &Env<'s>) -> Entity {
        let definition = self.definition(target);
        let name = &definition.name;
        let path = match self.reserved_names.remove(&target) {
            Some(name) => ItemPath { module: target.module, name },
            None => self.claim(env.home, &[&name.text, &format!("{}-{}", env.root, name.text)]),
        };
        let id = self.declare(path, self.cited(docs(definition), env), name.span);
        self.waiting.insert(id, (target, env.clone()));
        self.queue.push_back(id);
        Entity::Type(Kind::Defined(id).into())
    }

    /// Makes `id`, which is written `Name ::= Template{...}`, be that instance rather than another
    /// name for it. Returns the template and its bindings, if the instance is new.
    pub(super) fn adopt(
        &mut self,
        id: TypeId,
        reference: &ast::Reference,
        env: &Env<'s>,
    ) -> Option<Result<(Target, Env<'s>), Entity>> {
        let Found::Definition(template) = self.find(reference, env.module)? else {
            return self.reference(reference, env).map(Err);
        };
        let (instance, inside) = self.instance(template, reference, env)?;
        if self.memos.contains_key(&instance)
            || !matches!(self.definition(template).body, ast::Body::Type(_))
        {
            return self.evaluate(instance, &inside, reference.span).map(Err);
        }
        self.memos.insert(instance, Memo::Done(Some(Entity::Type(Kind::Defined(id).into()))));
        Some(Ok((template, inside)))
    }

    fn governed(
        &mut self,
        target: Target,
        governor: &'s ast::Type,
        value: &'s ast::Value,
        env: &Env<'s>,
    ) -> Option<Entity> {
        let definition = self.definition(target);
        let name = &definition.name;
        let site = Site::new(name.text.clone());
        match (self.governor(governor, env, &site)?, name.is_lower_case()) {
            (Entity::Macro, _) => self.macro_instance(name, governor.span),
            (Entity::Signature(signature), true) => {
                Some(Entity::Object(self.coded_object(definition, signature, value, env)))
            }
            (Entity::Class(class), true) => {
                self.named_object(definition, class, value, env).map(Entity::Object)
            }
            (Entity::Class(class), false) => {
                let set = self.set_from_value(class, value, env, &site)?;
                let label = Some((target.module, name.text.clone()))
                    .filter(|_| definition.parameters.is_empty());
                Some(Entity::Set(ObjectSet { label: label.or(set.label), ..set }))
            }
            (Entity::Type(ty), true) => {
                let value = self.checked_value(value, &ty, env)?;
                if definition.parameters.is_empty() {
                    self.add_constant(definition, target.module, ty, &value);
                }
                Some(Entity::Value(value))
            }
            (Entity::Type(_), false) => Some(self.declare_type(target, env)),
            (other, _) => self.wrong_kind(governor.span, &other, "a type or a class"),
        }
    }

    /// What stands where a type or a class may.
    pub(super) fn governor(
        &mut self,
        syntax: &ast::Type,
        env: &Env<'s>,
        site: &Site,
    ) -> Option<Entity> {
        match syntax.as_reference() {
            Some(reference) => self.reference(reference, env),
            None => self.ty(syntax, env, site).map(Entity::Type),
        }
    }

    pub(super) fn optional_governor(
        &mut self,
        syntax: Option<&ast::Type>,
        env: &Env<'s>,
        site: &Site,
    ) -> Option<Option<Entity>> {
        syntax.map_or(Some(None), |syntax| self.governor(syntax, env, site).map(Some))
    }

    /// Reads what is given for the parameter or field called `name`.
    pub(super) fn setting(
        &mut self,
        governor: Option<&Entity>,
        name: &Name,
        setting: &ast::Setting,
        env: &Env<'s>,
        site: &Site,
    ) -> Option<Entity> {
        let value = match setting {
            ast::Setting::Type(ty) if governor.is_none() => return self.governor(ty, env, site),
            ast::Setting::Type(ast::Type {
                base: ast::Base::Reference(reference), span, ..
            }) => &ast::Value {
                kind: ast::ValueKind::Reference(Box::new(reference.clone())),
                span: *span,
            },
            ast::Setting::Type(ty) => {
                return self
                    .fail(Code::WRONG_KIND.error(ty.span, "a value is needed here, not a type"));
            }
            ast::Setting::Value(value) => value,
        };
        // `object.&field` reads as a value, whatever the field holds.
        if let ast::ValueKind::Reference(reference) = &value.kind
            && (!reference.fields.is_empty()
                || governor.is_none()
                || bound(reference, env) == Some(&Entity::Absent))
            && let entity @ (Entity::Absent | Entity::Type(_)) = self.reference(reference, env)?
        {
            return Some(entity);
        }
        match (governor, name.is_lower_case()) {
            (None, _) if matches!(value.kind, ast::ValueKind::Null) => {
                Some(Entity::Type(Kind::Null.into()))
            }
            (None, _) => {
                self.fail(Code::WRONG_KIND.error(value.span, "a type is needed here, not a value"))
            }
            (Some(Entity::Class(class)), true) => {
                self.object_from_value(*class, value, env, site).map(Entity::Object)
            }
            (Some(Entity::Class(class)), false) => {
                self.set_from_value(*class, value, env, site).map(Entity::Set)
            }
            (Some(Entity::Type(ty)), true) => self.checked_value(value, ty, env).map(Entity::Value),
            (Some(Entity::Type(ty)), false) => {
                self.value_set(ty.clone(), value, env).map(Entity::Type)
            }
            (Some(other), _) => self.wrong_kind(name.span, other, "a type or a class"),
        }
    }

    /// A parameterized type that nothing uses is generated with its parameters left open, where
    /// they allow that: any type, any value, no object known.
    pub(super) fn unused_templates(&mut self, module: ModuleId) {
        for (target, definition) in self.definitions(module) {
            if definition.parameters.is_empty() || !matches!(definition.body, ast::Body::Type(_)) {
                continue;
            }
            let is_open = |it: &ast::Parameter| {
                let is_class = it.name.text.len() > 1 && !it.name.text.contains(char::is_lowercase);
                !it.name.is_lower_case() && (it.governor.is_some() || !is_class)
            };
            if self.context.modules[module].origin == Origin::User
                && !self.instantiated.contains(&target)
                && definition.parameters.iter().all(is_open)
            {
                // These faults may be due to the open parameters alone.
                let is_doubtful =
                    |code| [Code::WRONG_KIND, BAD_CONSTRAINT, BAD_VALUE].contains(&code);
                self.speculatively(
                    |this| drop(this.open_instance(target)),
                    |fault| Some(fault).filter(|fault| !is_doubtful(fault.code())),
                );
            } else {
                let templates = &mut self.model.modules.entry(module).or_default().templates;
                if templates.last() != Some(&definition.name.text) {
                    templates.push(definition.name.text.clone());
                }
            }
        }
    }

    fn open_instance(&mut self, target: Target) -> Option<Entity> {
        let definition = self.definition(target);
        let mut env = Env::new(target.module, &definition.name.text);
        for parameter in &definition.parameters {
            let site = Site::new(format!("{}-{}", env.root, parameter.name.text));
            let open = left_open(
                parameter,
                self.optional_governor(parameter.governor.as_ref(), &env, &site)?,
            );
            env.bindings = env
                .bindings
                .iter()
                .cloned()
                .chain([(parameter.name.text.as_str(), open)])
                .collect();
        }
        let instance = self.key(target, &env);
        self.evaluate(instance, &env, definition.name.span)
    }
}

/// What a parameter without an argument stands for: any type, any value, no object known.
fn left_open(parameter: &ast::Parameter, governor: Option<Entity>) -> Entity {
    match governor {
        _ if parameter.name.is_lower_case() => Entity::Absent,
        Some(Entity::Class(class)) => Entity::Set(ObjectSet::empty(class)),
        Some(other) => other,
        None => Entity::Type(Kind::Any.into()),
    }
}

/// What the name of `reference` is bound to, if it is a parameter.
pub(super) fn bound<'e>(reference: &ast::Reference, env: &'e Env) -> Option<&'e Entity> {
    let binding = env.bindings.iter().find(|(name, _)| *name == reference.name.text);
    binding.filter(|_| reference.module.is_none()).map(|(_, entity)| entity)
}
