//! The names that stand for other types: aliases, parameters, and layouts with arguments.

use super::contents::Setting;
use super::resolver::{Class, Declared, Resolver, Target, Unique, counted, defined_twice};
use super::shapes::MAX_DEPTH;
use super::{Body, Field, FieldId, FieldName, Id, Layout, Member, Presence, RECURSIVE_LAYOUT};
use crate::diagnostic::Code;
use crate::names::Case;
use crate::source::Span;
use crate::syntax::spec::data::{self as ast, Form, TypeName};
use crate::syntax::spec::{Item, Path};
use crate::syntax::{Name, Notes};
use crate::{Docs, ModuleId};

/// How many types may be made of layouts with parameters, in one run.
const MAX_INSTANCES: usize = 2000;

/// The longest name that such a type may have, with its arguments.
const MAX_NAME: usize = 200;

/// The one field of the layout that stands for an alias.
const ALIASED: &str = "value";

/// What holds inside a layout that has been given arguments.
#[derive(Clone)]
pub(super) struct TypeScope {
    /// The module that gave them, which gets the types that are made on the way.
    home: ModuleId,
    arguments: Vec<(String, Target)>,
}

/// A layout with parameters, and one list of arguments for it.
pub(super) struct Instance<'s> {
    id: Id,
    /// Where the template stands.
    module: ModuleId,
    template: &'s Item<ast::Item>,
    scope: TypeScope,
}

impl<'s> Resolver<'_, 's, '_> {
    pub(super) fn template(&self, module: ModuleId, name: &Name) -> Option<&'s Item<ast::Item>> {
        self.templates.get(&module)?.get(name.text.as_str()).copied()
    }

    pub(super) fn check_templates(&mut self, module: ModuleId) {
        for template in self.templates.get(&module).cloned().unwrap_or_default().into_values() {
            let ast::Item { name, body } = &template.kind;
            if let Some(other) = self.names.get(&module).and_then(|names| names.get(&name.text)) {
                self.report(defined_twice(name, self.model[*other].span));
            }
            let mut unique = Unique::default();
            for parameter in parameters_and_members(body).0 {
                self.ok(unique.check(parameter));
            }
        }
    }

    /// The type that `path` names. An alias of another name is followed; one of other contents
    /// is not.
    pub(super) fn find(&mut self, from: ModuleId, path: &Path) -> Option<Target> {
        if let ([name], Some(scope)) = (path.parts.as_slice(), &self.scope)
            && let Some((_, argument)) =
                scope.arguments.iter().find(|(parameter, _)| *parameter == name.text)
        {
            return Some(*argument);
        }
        match self.find_definition(from, path)? {
            Target::Spec(id)
                if let Some((module, ast::Contents { form, span })) = self.aliased(id)
                    && let Form::Named(name) = &**form =>
            {
                self.in_alias(*span, |this| this.find_type(module, name))
            }
            target => Some(target),
        }
    }

    pub(super) fn find_type(&mut self, from: ModuleId, name: &TypeName) -> Option<Target> {
        if name.arguments.is_empty() {
            return self.find(from, &name.path);
        }
        let (module, own_name) = self.split(from, &name.path)?;
        let Some(template) = self.template(module, own_name) else {
            self.find(from, &name.path)?;
            let message = format!("`{}` has no parameters", own_name.text);
            return self.fail(Code::WRONG_KIND.error(name.span, message));
        };
        let (parameters, _) = parameters_and_members(&template.kind.body);
        if parameters.len() != name.arguments.len() {
            let takes = counted(parameters.len() as u64, "type");
            let message =
                format!("`{}` takes {takes}, not {}", own_name.text, name.arguments.len());
            return self.fail(Code::WRONG_KIND.error(name.span, message));
        }
        let mut arguments = Vec::new();
        for (parameter, argument) in parameters.iter().zip(&name.arguments) {
            arguments.push((parameter.text.clone(), self.find_type(from, argument)?));
        }
        let home = self.scope.as_ref().map_or(from, |scope| scope.home);
        self.instance(module, template, TypeScope { home, arguments }, name.span).map(Target::Spec)
    }

    /// The module of `id` and what it stands for, if it is an alias.
    pub(super) fn aliased(&self, id: Id) -> Option<(ModuleId, &'s ast::Contents)> {
        match &self.items.get(&id).copied()?.body {
            ast::Body::Alias(contents) => Some((self.model[id].path.module, contents)),
            _ => None,
        }
    }

    /// Runs `resolve` for the contents of an alias, which stand at `span`.
    pub(super) fn in_alias<T>(
        &mut self,
        span: Span,
        resolve: impl FnOnce(&mut Self) -> Option<T>,
    ) -> Option<T> {
        if self.alias_depth == MAX_DEPTH {
            let message =
                format!("this alias leads to itself, or through more than {MAX_DEPTH} others");
            return self.fail(RECURSIVE_LAYOUT.error(span, message));
        }
        let outside = self.scope.take();
        self.alias_depth += 1;
        let outcome = resolve(self);
        self.alias_depth -= 1;
        self.scope = outside;
        outcome
    }

    /// The type that `template` is with the arguments of `scope`. It is defined later.
    fn instance(
        &mut self,
        module: ModuleId,
        template: &'s Item<ast::Item>,
        scope: TypeScope,
        span: Span,
    ) -> Option<Id> {
        let is_same = |known: &&Instance| {
            std::ptr::eq(known.template, template)
                && known.scope.home == scope.home
                && known.scope.arguments == scope.arguments
        };
        if let Some(known) = self.instances.iter().find(is_same) {
            return Some(known.id);
        }
        let spell = |(_, argument): &(String, Target)| match argument {
            Target::Spec(id) => self.model[*id].docs.spelling.as_str(),
            Target::Asn1(embedded) => self.asn1[embedded.named].path.name.as_str(),
        };
        let arguments: Vec<_> = scope.arguments.iter().map(spell).collect();
        let mut text = format!("{}({})", template.kind.name.text, arguments.join(", "));
        if text.len() > MAX_NAME || self.instances.len() == MAX_INSTANCES {
            let message = format!(
                "at most {MAX_INSTANCES} types may have arguments, with names of {MAX_NAME} characters"
            );
            return self.fail(Code::LIMIT.error(span, message));
        }
        // Types of different modules may be spelt alike.
        while self.names.get(&scope.home).is_some_and(|names| names.contains_key(&text)) {
            text.push('\'');
        }
        let docs = Docs::new(&text, &Notes { examples: Vec::new(), ..template.notes.clone() });
        let id =
            self.add(scope.home, &Name { text, span }, docs.quoting(template.span), Class::Layout);
        self.instances.push(Instance { id, module, template, scope });
        Some(id)
    }

    /// Defining one may add others.
    pub(super) fn define_instances(&mut self) {
        let mut next = 0;
        while let Some(Instance { id, module, template, scope }) = self.instances.get(next) {
            let (id, module, (_, members)) =
                (*id, *module, parameters_and_members(&template.kind.body));
            self.scope = Some(scope.clone());
            self.define_layout(id, module, members);
            self.scope = None;
            next += 1;
        }
    }

    /// A field takes the contents of an alias for its own. A list or a carrier needs a type, so an
    /// alias is also a layout that has only those contents.
    pub(super) fn define_aliases(&mut self, declared: &[Declared<'s>]) {
        for item in declared {
            let ast::Body::Alias(contents) = &item.item.kind.body else { continue };
            if let Form::Named(name) = &*contents.form {
                match self.find_type(item.module, name) {
                    Some(Target::Spec(target)) if self.class(target) != Class::Map => {
                        self.define(item.id, Some(Body::Alias(target)));
                        continue;
                    }
                    Some(_) => {}
                    None => continue,
                }
            }
            let Some(contents) = self.contents(item.module, contents, Setting::default()) else {
                continue;
            };
            let field = Field {
                id: FieldId(0),
                docs: Docs::new(ALIASED, &Notes::default()),
                span: item.item.kind.name.span,
                contents,
                presence: Presence::Always,
                measures: Vec::new(),
                answers: Vec::new(),
                cases: Vec::new(),
                segmentation: None,
                is_tag_tested: false,
                pointer_octets: 1,
                length_octets: 1,
                treatment: None,
            };
            let layout = Layout {
                members: vec![Member::Field(Box::new(field))],
                names: vec![FieldName {
                    name: Case::Snake.apply(ALIASED),
                    key: ALIASED.to_owned(),
                    member: 0,
                }],
                is_transparent: true,
                ..Layout::default()
            };
            self.define(item.id, Some(Body::Layout(layout)));
        }
    }
}

fn parameters_and_members(body: &ast::Body) -> (&[Name], &[ast::Member]) {
    match body {
        ast::Body::Layout { parameters, members } => (parameters, members),
        _ => (&[], &[]),
    }
}
