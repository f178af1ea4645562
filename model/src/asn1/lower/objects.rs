//! Information object classes, objects and sets (X.681).

use std::collections::{HashMap, HashSet};

use super::operations::{Role, is_local_or_global};
use super::types::Site;
use super::{Entity, Env, Kind, Lowering, docs};
use crate::diagnostic::Code;
use crate::source::Span;
use crate::syntax::Name;
use crate::syntax::asn1::{self as ast, Block, Element, ValueKind};
use crate::{Docs, ModuleId};

/// An object leaves out a field that its class requires.
const MISSING_FIELD: Code = Code("missing-field");

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct ClassId(usize);

pub(super) struct Class<'s> {
    name: &'s Name,
    syntax: &'s ast::Class,
    env: Env<'s>,
    /// Each field's type or class, once it is lowered.
    governors: HashMap<&'s str, Option<Option<Entity>>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct ObjectId(pub(super) usize);

pub(super) struct Object<'s> {
    pub(super) class: ClassId,
    /// Its own name, or else one made from where it stands.
    pub(super) name: Name,
    pub(super) is_named: bool,
    /// Whether it has the name of the parameterized object that it is an instance of.
    pub(super) is_instance: bool,
    pub(super) is_faulty: bool,
    /// The fields that a comment marks as optional.
    pub(super) marked_optional: Vec<&'s str>,
    pub(super) docs: Docs,
    pub(super) env: Env<'s>,
    /// Until it is read.
    pub(super) source: Option<Source<'s>>,
    pub(super) is_read: bool,
    pub(super) fields: HashMap<&'s str, Entity>,
}

pub(super) enum Source<'s> {
    Class(Block),
    Macro(&'s ast::Signature, Option<&'s ast::Value>),
    /// A signature, if there is one, and the code that a value gives it.
    Code(Option<ObjectId>, &'s ast::Value),
    /// It stands for a part of a set that could not be read.
    Faulty,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct ObjectSet {
    pub(super) class: ClassId,
    pub(super) objects: Vec<ObjectId>,
    /// Where its Rust enums live, and what they are named after.
    pub(super) label: Option<(ModuleId, String)>,
}

impl ObjectSet {
    pub(super) fn empty(class: ClassId) -> Self {
        Self::of(class, [])
    }

    pub(super) fn of(class: ClassId, objects: impl IntoIterator<Item = ObjectId>) -> Self {
        let mut seen = HashSet::new();
        Self {
            class,
            objects: objects.into_iter().filter(|it| seen.insert(*it)).collect(),
            label: None,
        }
    }
}

impl<'s> Lowering<'_, 's, '_> {
    pub(super) fn add_class(
        &mut self,
        name: &'s Name,
        syntax: &'s ast::Class,
        env: &Env<'s>,
    ) -> ClassId {
        self.classes.push(Class { name, syntax, env: env.clone(), governors: HashMap::new() });
        ClassId(self.classes.len() - 1)
    }

    pub(super) fn role(&self, class: ClassId) -> Option<Role> {
        [Role::Operation, Role::Error]
            .into_iter()
            .find(|role| self.has_field(class, role.code_field()))
    }

    pub(super) fn has_field(&self, class: ClassId, name: &str) -> bool {
        self.classes[class.0].syntax.fields.iter().any(|field| field.name.text == name)
    }

    fn field(&mut self, class: ClassId, name: &Name) -> Option<&'s ast::Field> {
        let Class { name: class, syntax, .. } = self.classes[class.0];
        syntax.fields.iter().find(|it| it.name.text == name.text).or_else(|| {
            let fault = Code::UNDEFINED_NAME
                .error(name.span, format!("`{}` has no field `{}`", class.text, name.text));
            self.fail(fault.suggest(&name.text, syntax.fields.iter().map(|it| &it.name.text)))
        })
    }

    fn field_governor(&mut self, class: ClassId, field: &'s ast::Field) -> Option<Option<Entity>> {
        let Class { name, env, governors, .. } = &self.classes[class.0];
        if let Some(known) = governors.get(field.name.text.as_str()) {
            return known.clone();
        }
        let (env, site) = (env.clone(), Site::new(format!("{}-{}", name.text, field.name.text)));
        let governor = self.descend(field.name.span, |this| {
            this.optional_governor(field.governor.as_ref(), &env, &site)
        });
        self.classes[class.0].governors.insert(&field.name.text, governor.clone());
        governor
    }

    /// `entity.&field`
    pub(super) fn select(&mut self, entity: &Entity, name: &Name) -> Option<Entity> {
        match entity {
            Entity::Absent => Some(Entity::Absent),
            Entity::Class(class) => {
                let field = self.field(*class, name)?;
                Some(
                    self.field_governor(*class, field)?
                        .unwrap_or_else(|| Entity::Type(Kind::Any.into())),
                )
            }
            Entity::Object(id) => {
                self.field(self.objects[id.0].class, name)?;
                self.read_object(*id);
                let object = &self.objects[id.0];
                if object.is_faulty {
                    return None;
                }
                if !object.is_read && !object.fields.contains_key(name.text.as_str()) {
                    return self.circular(&object.name.clone(), name.span);
                }
                Some(object.fields.get(name.text.as_str()).cloned().unwrap_or(Entity::Absent))
            }
            Entity::Set(set) => {
                let Entity::Class(class) = self.select(&Entity::Class(set.class), name)? else {
                    return Some(Entity::Absent);
                };
                let mut objects = Vec::new();
                for &id in &set.objects {
                    self.read_object(id);
                    if self.objects[id.0].is_faulty {
                        objects.push(id);
                        continue;
                    }
                    match self.select(&Entity::Object(id), name)? {
                        Entity::Object(object) => objects.push(object),
                        Entity::Set(set) => objects.extend(set.objects),
                        _ => {}
                    }
                }
                let suffix =
                    if self.role(class) == Some(Role::Error) { "Error" } else { &name.text };
                let label = set
                    .label
                    .as_ref()
                    .map(|(module, label)| (*module, format!("{label}-{suffix}")));
                Some(Entity::Set(ObjectSet { label, ..ObjectSet::of(class, objects) }))
            }
            other => {
                self.wrong_kind(name.span, other, "a class, an object or a set with this field")
            }
        }
    }

    pub(super) fn add_object(
        &mut self,
        class: ClassId,
        definition: &ast::Definition,
        source: Source<'s>,
        env: &Env<'s>,
    ) -> ObjectId {
        let id = self.add_unnamed_object(class, definition.name.clone(), source, env);
        self.name_object(id, definition);
        id
    }

    fn add_unnamed_object(
        &mut self,
        class: ClassId,
        name: Name,
        source: Source<'s>,
        env: &Env<'s>,
    ) -> ObjectId {
        self.objects.push(Object {
            class,
            docs: Docs::new(&name.text, &<_>::default()).quoting(name.span),
            name,
            is_named: false,
            is_instance: false,
            is_faulty: false,
            marked_optional: Vec::new(),
            env: env.clone(),
            source: Some(source),
            is_read: false,
            fields: HashMap::new(),
        });
        ObjectId(self.objects.len() - 1)
    }

    pub(super) fn add_faulty_object(
        &mut self,
        class: ClassId,
        span: Span,
        env: &Env<'s>,
    ) -> ObjectId {
        self.add_unnamed_object(class, Name { text: String::new(), span }, Source::Faulty, env)
    }

    fn name_object(&mut self, id: ObjectId, definition: &ast::Definition) {
        let object = &mut self.objects[id.0];
        if !object.is_named {
            (object.name, object.docs) = (definition.name.clone(), docs(definition));
            object.is_named = definition.parameters.is_empty();
            object.is_instance = !object.is_named;
        }
    }

    pub(super) fn named_object(
        &mut self,
        definition: &ast::Definition,
        class: ClassId,
        value: &'s ast::Value,
        env: &Env<'s>,
    ) -> Option<ObjectId> {
        if self.role(class).is_some()
            && matches!(value.kind, ValueKind::Integer(_) | ValueKind::Chosen(..))
        {
            return Some(self.add_object(class, definition, Source::Code(None, value), env));
        }
        let id =
            self.object_from_value(class, value, env, &Site::new(definition.name.text.clone()))?;
        self.name_object(id, definition);
        Some(id)
    }

    pub(super) fn object_from_value(
        &mut self,
        class: ClassId,
        value: &ast::Value,
        env: &Env<'s>,
        site: &Site,
    ) -> Option<ObjectId> {
        match &value.kind {
            ValueKind::Block(block) => {
                let name = Name { text: site.spelling.clone(), span: block.span };
                Some(self.add_unnamed_object(class, name, Source::Class(block.clone()), env))
            }
            ValueKind::Reference(reference) => match self.reference(reference, env)? {
                Entity::Object(id) => {
                    self.check_class(class, self.objects[id.0].class, value.span).map(|()| id)
                }
                other => self.wrong_kind(value.span, &other, "an object"),
            },
            _ => self.fail(Code::WRONG_KIND.error(value.span, "an object is needed here")),
        }
    }

    /// Modules often repeat a class instead of importing it, so classes match by name.
    fn check_class(&mut self, wanted: ClassId, found: ClassId, span: Span) -> Option<()> {
        let (wanted, found) = (&self.classes[wanted.0].name.text, &self.classes[found.0].name.text);
        if wanted == found {
            return Some(());
        }
        self.fail(
            Code::WRONG_KIND.error(span, format!("this is of the class `{found}`, not `{wanted}`")),
        )
    }

    /// Reads the fields of `id`, unless that has begun already.
    pub(super) fn read_object(&mut self, id: ObjectId) {
        let Object { source, env, name, .. } = &mut self.objects[id.0];
        let (Some(source), env, span) = (source.take(), env.clone(), name.span) else { return };
        let read = |this: &mut Self| match source {
            Source::Class(block) => this.read_settings(id, &block, &env),
            Source::Macro(signature, code) => this.read_signature(id, signature, code, &env),
            Source::Code(signature, code) => this.read_code(id, signature, code, &env),
            Source::Faulty => None,
        };
        let (outcome, is_faulty) = self.isolated(|this| this.descend(span, read));
        let object = &mut self.objects[id.0];
        object.is_read = true;
        object.is_faulty = self.context.is_salvaging && (is_faulty || outcome.is_none());
    }

    fn read_settings(&mut self, id: ObjectId, block: &Block, env: &Env<'s>) -> Option<()> {
        let class = self.objects[id.0].class;
        let (syntax, class_env) = (self.classes[class.0].syntax, self.classes[class.0].env.clone());
        let settings = block.object(syntax, self.context.diagnostics)?;
        for (name, setting) in &settings {
            if let Some(field) = self.field(class, name) {
                let is_faulty = self.read_field(id, field, setting, env).is_none();
                self.faults.uses += usize::from(is_faulty);
                if block.is_marked_optional(setting) {
                    self.objects[id.0].marked_optional.push(&field.name.text);
                }
            }
        }
        for field in syntax
            .fields
            .iter()
            .filter(|it| settings.iter().all(|(name, _)| name.text != it.name.text))
        {
            // A default in braces could be an object that has the same default, without end.
            let is_object = |it: &ast::Setting| {
                matches!(it, ast::Setting::Value(ast::Value { kind: ValueKind::Block(_), .. }))
            };
            match &field.default {
                Some(default)
                    if is_object(default)
                        && matches!(self.field_governor(class, field)?, Some(Entity::Class(_))) => {
                }
                Some(default) => drop(self.read_field(id, field, default, &class_env)),
                None if field.optional => {}
                None => {
                    let fault = MISSING_FIELD
                        .error(block.span, format!("this object lacks `{}`", field.name.text));
                    self.report(fault.also(field.name.span, "its class requires it"));
                }
            }
        }
        Some(())
    }

    fn read_field(
        &mut self,
        id: ObjectId,
        field: &'s ast::Field,
        setting: &ast::Setting,
        env: &Env<'s>,
    ) -> Option<()> {
        let Object { class, name, .. } = &self.objects[id.0];
        let purpose = field
            .name
            .text
            .strip_suffix("Type")
            .filter(|it| *it != "&")
            .unwrap_or(&field.name.text);
        let (class, site) = (*class, Site::new(format!("{}-{purpose}", name.text)));
        let entity = match setting {
            ast::Setting::Value(code)
                if self.role(class).is_some_and(|it| it.code_field() == field.name.text)
                    && is_local_or_global(code) =>
            {
                Entity::Value(self.code(code, env)?)
            }
            _ => {
                let governor = self.field_governor(class, field)?;
                self.setting(governor.as_ref(), &field.name, setting, env, &site)?
            }
        };
        self.objects[id.0].fields.insert(&field.name.text, entity);
        Some(())
    }

    pub(super) fn set_from_value(
        &mut self,
        class: ClassId,
        value: &ast::Value,
        env: &Env<'s>,
        site: &Site,
    ) -> Option<ObjectSet> {
        match &value.kind {
            ValueKind::Block(block) => self.set_from_block(class, block, env, site),
            _ => self.elements(class, &Element::Value(value.clone()), value.span, env, site),
        }
    }

    pub(super) fn set_from_block(
        &mut self,
        class: ClassId,
        block: &Block,
        env: &Env<'s>,
        site: &Site,
    ) -> Option<ObjectSet> {
        self.set_part(class, block.span, env, |this| {
            let set = block.set(this.context.diagnostics)?;
            this.elements(class, &set.elements, block.span, env, site)
        })
    }

    fn elements(
        &mut self,
        class: ClassId,
        element: &Element,
        span: Span,
        env: &Env<'s>,
        site: &Site,
    ) -> Option<ObjectSet> {
        let mut each = |parts: &[&Element]| -> Vec<_> {
            parts
                .iter()
                .filter_map(|part| self.elements(class, part, span, env, site))
                .map(|it| it.objects)
                .collect()
        };
        let reference = match element {
            Element::Union(parts) => {
                let read = |part| {
                    self.set_part(class, span, env, |this| {
                        this.elements(class, part, span, env, site)
                    })
                };
                return Some(ObjectSet::of(
                    class,
                    parts.iter().filter_map(read).flat_map(|set| set.objects),
                ));
            }
            Element::Intersection(parts) => {
                let sets = each(&parts.iter().collect::<Vec<_>>());
                let common =
                    sets.first()?.iter().filter(|id| sets.iter().all(|set| set.contains(id)));
                return Some(ObjectSet::of(class, common.copied()));
            }
            Element::Except(kept, excluded) => {
                let [kept, excluded] = each(&[kept, excluded]).try_into().ok()?;
                return Some(ObjectSet::of(
                    class,
                    kept.into_iter().filter(|id| !excluded.contains(id)),
                ));
            }
            Element::Value(ast::Value { kind: ValueKind::Reference(reference), .. }) => {
                Some(&**reference)
            }
            Element::Value(value) => {
                return Some(ObjectSet::of(
                    class,
                    [self.object_from_value(class, value, env, site)?],
                ));
            }
            Element::Type(ty) => ty.as_reference(),
            _ => None,
        };
        let Some(reference) = reference else {
            return self.fail(
                Code::WRONG_KIND
                    .error(span, "only objects and sets of objects may stand in this set"),
            );
        };
        let twin = self.role(class).and_then(|_| self.in_other_notation(reference, env));
        let reference = twin.as_ref().unwrap_or(reference);
        let set = match self.reference(reference, env)? {
            Entity::Set(set) => set,
            Entity::Object(id) => ObjectSet::of(self.objects[id.0].class, [id]),
            Entity::Signature(id) => {
                ObjectSet::of(self.objects[id.0].class, self.values_of(id, &reference.name))
            }
            Entity::Absent => ObjectSet::empty(class),
            other => {
                return self.wrong_kind(reference.span, &other, "an object or a set of objects");
            }
        };
        self.check_class(class, set.class, reference.span).map(|()| set)
    }
}
