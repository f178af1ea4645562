//! Types and tags.

use super::lookup::Target;
use super::references::bound;
use super::tables::table_block;
use super::values::BAD_VALUE;
use super::{Entity, Env, Lowering, MAX_DEPTH, UNSUPPORTED};
use crate::Docs;
use crate::asn1::{
    Charset, Integer, Kind, Names, Ranges, Shape, StringType, Tag, TagClass, TagMode, Tagging,
    Text, Type, TypeId,
};
use crate::diagnostic::Code;
use crate::names::Case;
use crate::source::Span;
use crate::syntax::{Name, Notes, asn1 as ast};

const TIME: Option<&str> = Some("the format of the time");
const ISO_2022: Option<&str> = Some("the repertoire; each octet is read as its Latin-1 character");

const fn string(
    name: &'static str,
    tag: u32,
    charset: Charset,
    caveat: Option<&'static str>,
) -> StringType {
    StringType { name, tag, charset, caveat }
}

/// X.680 table 1.
pub(super) static STRING_TYPES: &[StringType] = &[
    string("ObjectDescriptor", 7, Charset::Latin1, ISO_2022),
    string("UTF8String", 12, Charset::Utf8, None),
    string("TIME", 14, Charset::Visible, TIME),
    string("NumericString", 18, Charset::Numeric, None),
    string("PrintableString", 19, Charset::Printable, None),
    string("TeletexString", 20, Charset::Latin1, ISO_2022),
    string("T61String", 20, Charset::Latin1, ISO_2022),
    string("VideotexString", 21, Charset::Latin1, ISO_2022),
    string("IA5String", 22, Charset::Ia5, None),
    string("UTCTime", 23, Charset::Visible, TIME),
    string("GeneralizedTime", 24, Charset::Visible, TIME),
    string("GraphicString", 25, Charset::Latin1, ISO_2022),
    string("VisibleString", 26, Charset::Visible, None),
    string("ISO646String", 26, Charset::Visible, None),
    string("GeneralString", 27, Charset::Latin1, ISO_2022),
    string("UniversalString", 28, Charset::Universal, None),
    string("BMPString", 30, Charset::Bmp, None),
    string("DATE", 31, Charset::Visible, TIME),
    string("TIME-OF-DAY", 32, Charset::Visible, TIME),
    string("DATE-TIME", 33, Charset::Visible, TIME),
    string("DURATION", 34, Charset::Visible, TIME),
    string("OID-IRI", 35, Charset::Utf8, Some("the syntax of the identifier")),
    string("RELATIVE-OID-IRI", 36, Charset::Utf8, Some("the syntax of the identifier")),
];

/// A simple type that looks like a reference. Older modules define some of these names themselves.
pub(super) fn built_in(name: &str) -> Option<Kind> {
    match name {
        "REAL" => Some(Kind::Real),
        "RELATIVE-OID" => Some(Kind::RelativeOid),
        _ => (STRING_TYPES.iter().find(|it| it.name == name)).map(|string| {
            Kind::Text(Text { string, size: Ranges::all(), alphabet: Ranges::all() })
        }),
    }
}

/// Where a type is written, in case it needs a Rust name.
pub(super) struct Site {
    pub(super) spelling: String,
    pub(super) notes: Notes,
    pub(super) is_member: bool,
}

impl Site {
    pub(super) fn new(spelling: String) -> Self {
        Self { spelling, notes: Notes::default(), is_member: false }
    }
}

impl<'s> Lowering<'_, 's, '_> {
    /// Lowers the body of `id`, unless that has begun already.
    pub(super) fn force(&mut self, id: TypeId) {
        if let Some((target, env)) = self.waiting.remove(&id) {
            self.defining(id, |this| this.define_as(id, target, &env));
        }
    }

    fn define_as(&mut self, id: TypeId, target: Target, env: &Env<'s>) -> Option<()> {
        let syntax = match &self.definition(target).body {
            ast::Body::Governed(governor, values) => {
                let ty = self.ty(
                    governor,
                    env,
                    &Site::new(format!("{}-Base", self.model[id].path.name.as_str())),
                )?;
                self.model[id].shape = Shape::Newtype(self.value_set(ty, values, env)?);
                return Some(());
            }
            ast::Body::Type(syntax) => syntax,
            _ => return None,
        };
        match syntax.as_reference().filter(|it| !it.arguments.is_empty() && it.fields.is_empty()) {
            None => self.define(id, syntax, env),
            Some(reference) => match self.adopt(id, reference, env)? {
                Ok((template, inside)) => self.define_as(id, template, &inside),
                Err(entity) => {
                    self.model[id].shape = Shape::Newtype(self.as_type(entity, reference)?);
                    Some(())
                }
            },
        }
    }

    fn define(&mut self, id: TypeId, syntax: &ast::Type, env: &Env<'s>) -> Option<()> {
        let shape = match &syntax.base {
            ast::Base::Structure(structure, items) => self.structure(id, *structure, items, env),
            ast::Base::Enumerated(items, marker) => self.enumerated(id, items, *marker, env),
            _ => {
                let site = Site::new(self.model[id].path.name.as_str().to_owned());
                let mut ty = self.simple(syntax, env, &site)?;
                if !self.model[id].is_member {
                    ty = self.noted(
                        ty,
                        &self.model[id].docs.notes.clone(),
                        self.model[id].span,
                        env,
                    )?;
                }
                self.model[id].shape = Shape::Newtype(ty);
                return Some(());
            }
        };
        if self.model[id].docs.notes.holds.is_some() && !self.model[id].is_member {
            self.noted(
                Kind::Null.into(),
                &self.model[id].docs.notes.clone(),
                self.model[id].span,
                env,
            );
        }
        self.model[id].shape = shape;
        self.model[id].tags = self.tags(syntax, env)?;
        self.model[id].unchecked.extend(syntax.constraints.iter().map(|it| it.span));
        Some(())
    }

    pub(super) fn ty(&mut self, syntax: &ast::Type, env: &Env<'s>, site: &Site) -> Option<Type> {
        let needs_name = match &syntax.base {
            ast::Base::Structure(..) | ast::Base::Enumerated(..) => true,
            ast::Base::Integer(names) | ast::Base::BitString(names) => !names.is_empty(),
            _ => false,
        };
        if !needs_name {
            return self.simple(syntax, env, site);
        }
        // The tags stay outside, where automatic tagging and selection types look for them.
        let id = self.hoist(&ast::Type { tags: Vec::new(), ..syntax.clone() }, env, site);
        Some(Type { tags: self.tags(syntax, env)?, ..Kind::Defined(id).into() })
    }

    /// Gives a type that is written inside another a definition of its own.
    fn hoist(&mut self, syntax: &ast::Type, env: &Env<'s>, site: &Site) -> TypeId {
        let path = self.claim(env.home, &[&site.spelling]);
        let docs = self.cited(Docs::new(path.name.as_str(), &site.notes).quoting(syntax.span), env);
        let id = self.declare(path, docs, syntax.span);
        self.model[id].is_member = site.is_member;
        self.defining(id, |this| this.define(id, syntax, env));
        id
    }

    /// An item that lives in another module than its text still names its own standard.
    pub(super) fn cited(&self, mut docs: Docs, env: &Env) -> Docs {
        if env.home != env.module && docs.notes.standard.is_none() {
            docs.notes.standard.clone_from(&self.scopes[&env.module].syntax.notes.standard);
        }
        docs
    }

    fn simple(&mut self, syntax: &ast::Type, env: &Env<'s>, site: &Site) -> Option<Type> {
        let size = Ranges::all();
        let base = match &syntax.base {
            ast::Base::Null => Some(Kind::Null.into()),
            ast::Base::Boolean => Some(Kind::Boolean.into()),
            ast::Base::OctetString => Some(Kind::Octets { size }.into()),
            ast::Base::ObjectIdentifier => Some(Kind::Oid.into()),
            ast::Base::Any => Some(Kind::Any.into()),
            ast::Base::Integer(names) => {
                let names = self.names(names, env);
                Some(Kind::Integer(Integer::new(Ranges::all(), !names.0.is_empty(), names)).into())
            }
            ast::Base::BitString(names) => {
                Some(Kind::Bits { size, names: self.bit_names(names, env) }.into())
            }
            ast::Base::List { is_set, item } => self
                .item(item, env, site)
                .map(|item| Kind::List { item, size, is_set: *is_set }.into()),
            ast::Base::Selection(name, choice) => self.selection(name, choice, env, site),
            ast::Base::Reference(reference) => {
                self.reference(reference, env).and_then(|it| self.as_type(it, reference))
            }
            ast::Base::Structure(..) | ast::Base::Enumerated(..) => {
                return self.ty(syntax, env, site);
            }
        };
        let tags = self.tags(syntax, env);
        let mut ty = base?;
        for constraint in &syntax.constraints {
            match table_block(syntax, constraint) {
                Some(_) => ty.unchecked.push(constraint.span),
                None => ty = self.constrain(ty, &constraint.set, constraint.span, env)?,
            }
            if let Some(contents) = &constraint.contents {
                ty = self.containing(ty, contents, env, site);
            }
        }
        self.constraining_set(syntax, env);
        ty.tags.splice(0..0, tags?);
        Some(ty)
    }

    fn names(&mut self, items: &[ast::NamedNumber], env: &Env<'s>) -> Names {
        Names(self.numbered(items, None, Case::Screaming, env).into())
    }

    fn bit_names(&mut self, items: &[ast::NamedNumber], env: &Env<'s>) -> Names {
        let names = self.names(items, env);
        if let Some(bad) = names.0.iter().find(|it| u16::try_from(it.number).is_err()) {
            let span = items
                .iter()
                .find(|it| it.name.text == bad.docs.spelling)
                .unwrap_or(&items[0])
                .name
                .span;
            self.report(BAD_VALUE.error(span, "a named bit must be numbered from 0 to 65535"));
            return Names::default();
        }
        names
    }

    pub(super) fn as_type(&mut self, entity: Entity, reference: &ast::Reference) -> Option<Type> {
        match entity {
            Entity::Type(ty) => Some(ty),
            Entity::Absent => Some(Kind::Any.into()),
            Entity::Class(class) if self.role(class).is_some() => Some(Kind::Code.into()),
            Entity::Macro => {
                let message = format!(
                    "`{}` comes from a macro, and only OPERATION and ERROR are compiled",
                    reference.name.text
                );
                self.fail(UNSUPPORTED.error(reference.span, message))
            }
            other => self.wrong_kind(reference.span, &other, "a type"),
        }
    }

    /// The items of a list are always of a defined type, which a view can read by itself.
    fn item(&mut self, syntax: &ast::Type, env: &Env<'s>, list: &Site) -> Option<TypeId> {
        self.standalone(syntax, env, &Site::new(format!("{}-Item", list.spelling)))
    }

    /// The definition that `syntax` names, or else a new one for it.
    pub(super) fn standalone(
        &mut self,
        syntax: &ast::Type,
        env: &Env<'s>,
        site: &Site,
    ) -> Option<TypeId> {
        if syntax.as_reference().is_none() {
            return Some(self.hoist(syntax, env, site));
        }
        let ty = self.simple(syntax, env, site)?;
        Some(ty.as_alias().unwrap_or_else(|| {
            let path = self.claim(env.home, &[&site.spelling]);
            let docs = Docs::new(path.name.as_str(), &site.notes).quoting(syntax.span);
            let id = self.declare(path, docs, syntax.span);
            self.model[id].shape = Shape::Newtype(ty);
            id
        }))
    }

    fn selection(
        &mut self,
        name: &Name,
        choice: &ast::Type,
        env: &Env<'s>,
        site: &Site,
    ) -> Option<Type> {
        let ty = self.ty(choice, env, site)?;
        let id = self.structure_of(&ty, choice.span)?;
        let Some(Shape::Choice(members)) = id.map(|id| &self.model[id].shape) else {
            return self.fail(
                Code::WRONG_KIND
                    .error(choice.span, "only an alternative of a CHOICE can be selected"),
            );
        };
        match members.list.iter().find(|it| it.docs.spelling == name.text) {
            Some(member) => Some(member.ty.clone()),
            None => {
                let fault = Code::UNDEFINED_NAME
                    .error(name.span, format!("this CHOICE has no alternative `{}`", name.text));
                self.fail(
                    fault.suggest(&name.text, members.list.iter().map(|it| &it.docs.spelling)),
                )
            }
        }
    }

    /// `ty` with every name for another type replaced by that type.
    pub(super) fn peel(&mut self, ty: &Type) -> Type {
        let mut peeled = ty.clone();
        // A longer chain is circular or over the limit, and is refused later.
        for _ in 0..=MAX_DEPTH * 2 {
            let Kind::Defined(id) = peeled.kind else { break };
            self.force(id);
            let Shape::Newtype(inner) = &self.model[id].shape else { break };
            peeled.tags.extend(&inner.tags);
            peeled.unchecked.extend(&inner.unchecked);
            peeled.holds = peeled.holds.or(inner.holds);
            (peeled.kind, peeled.root) = (inner.kind.clone(), inner.root.clone());
        }
        peeled
    }

    /// The definition that holds the members of `ty`, if it has any.
    pub(super) fn structure_of(&mut self, ty: &Type, used_at: Span) -> Option<Option<TypeId>> {
        let Kind::Defined(id) = self.peel(ty).kind else { return Some(None) };
        if !matches!(self.model[id].shape, Shape::Unknown | Shape::Newtype(_)) {
            return Some(Some(id));
        }
        if self.context.diagnostics.has_errors() {
            self.faults.uses += 1;
            return None;
        }
        self.circular(
            &Name { text: self.model[id].docs.spelling.clone(), span: self.model[id].span },
            used_at,
        )
    }

    pub(super) fn tags(&mut self, syntax: &ast::Type, env: &Env<'s>) -> Option<Vec<Tagging>> {
        let mut tags = Vec::new();
        for (at, tag) in syntax.tags.iter().enumerate() {
            let number = self.integer(&tag.number, env)?;
            let Some(number) =
                u32::try_from(number).ok().filter(|&it| it > 0 || tag.class != TagClass::Universal)
            else {
                return self.fail(BAD_VALUE.error(tag.span, "no tag can have this number"));
            };
            let mode = match tag.explicit {
                Some(true) => TagMode::Explicit,
                Some(false) => TagMode::Implicit(Some(tag.span)),
                None if self.scopes[&env.module].syntax.tagging == ast::Tagging::Explicit => {
                    TagMode::Explicit
                }
                None if at + 1 == syntax.tags.len() => default_mode(syntax, env),
                None => TagMode::Implicit(None),
            };
            tags.push(Tagging { tag: Tag { class: tag.class, number }, mode });
        }
        Some(tags)
    }
}

/// Where tags are implicit by default, that of a parameter still is not (X.680 31.2.7).
pub(super) fn default_mode(syntax: &ast::Type, env: &Env) -> TagMode {
    match &syntax.base {
        ast::Base::Reference(it) if it.fields.is_empty() && bound(it, env).is_some() => {
            TagMode::Explicit
        }
        _ => TagMode::Implicit(None),
    }
}
