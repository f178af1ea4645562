//! SEQUENCE, SET, CHOICE and ENUMERATED.

use std::collections::{HashMap, HashSet};

use super::types::{Site, default_mode};
use super::values::BAD_VALUE;
use super::{Env, Lowering, UNSUPPORTED};
use crate::Docs;
use crate::asn1::{
    Kind, Member, Members, NamedNumber, Presence, Shape, Tag, TagClass, TagMode, Tagging, Type,
    TypeId,
};
use crate::diagnostic::Code;
use crate::names::Case;
use crate::source::Span;
use crate::syntax::asn1 as ast;

/// Two items of one enumeration, or two objects of one set, have the same number or code.
pub(super) const DUPLICATE_CODE: Code = Code("duplicate-code");

/// A member, with its syntax unless it came through COMPONENTS OF.
pub(super) type Written<'t> = (Member, Option<&'t ast::Member>);

impl<'s> Lowering<'_, 's, '_> {
    pub(super) fn structure(
        &mut self,
        id: TypeId,
        structure: ast::Structure,
        items: &[ast::Item],
        env: &Env<'s>,
    ) -> Shape {
        let module = self.scopes[&env.module].syntax;
        let (mut written, mut markers, mut extension_point) = (Vec::new(), 0, None);
        for item in items {
            markers += usize::from(matches!(item, ast::Item::ExtensionMarker));
            self.add_members(id, item, markers == 1, env, &mut written);
            extension_point = if markers == 1 { Some(written.len()) } else { extension_point };
        }
        let extension_point =
            extension_point.or(module.extensibility_implied.then_some(written.len()));
        let is_tagged = |(_, syntax): &Written| syntax.is_some_and(|it| !it.ty.tags.is_empty());
        if module.tagging == ast::Tagging::Automatic && !written.iter().any(is_tagged) {
            tag_automatically(&mut written, env);
        }
        self.refuse_duplicate_names(&mut written);
        let extension_point = extension_point.map(|at| at.min(written.len()));
        let case = if structure == ast::Structure::Choice { Case::Camel } else { Case::Snake };
        let spellings = match structure {
            ast::Structure::Sequence => self.join_tables(id, &mut written, env),
            _ => HashMap::new(),
        };
        if structure == ast::Structure::Sequence {
            self.relate_contents(&written);
        }
        let mut names = self.namespace(env.module);
        for (at, (member, _)) in written.iter_mut().enumerate() {
            if !matches!(member.ty.kind, Kind::Key { .. }) {
                member.name =
                    names.claim(case, spellings.get(&at).map_or(&member.docs.spelling, |it| it));
            }
        }
        if structure == ast::Structure::Choice {
            self.check_alternatives(id, items, &mut written);
        }
        let members = Members {
            list: written.into_iter().map(|(member, _)| member).collect(),
            extension_point,
        };
        match structure {
            ast::Structure::Sequence => Shape::Sequence(members),
            ast::Structure::Set => Shape::Set(members),
            ast::Structure::Choice => Shape::Choice(members),
        }
    }

    fn add_members<'t>(
        &mut self,
        id: TypeId,
        item: &'t ast::Item,
        is_addition: bool,
        env: &Env<'s>,
        written: &mut Vec<Written<'t>>,
    ) {
        let start = written.len();
        match item {
            ast::Item::ExtensionMarker => {}
            ast::Item::Member(syntax) => {
                written.push((self.member(id, syntax, env), Some(&**syntax)));
            }
            ast::Item::ComponentsOf(syntax) => {
                written.extend(
                    self.components_of(id, syntax, env).into_iter().flatten().map(|it| (it, None)),
                );
            }
            ast::Item::Group(items, span) => {
                items.iter().for_each(|item| self.add_members(id, item, false, env, written));
                for (member, _) in &mut written[start..] {
                    (member.group, member.is_needed_in_group) =
                        (Some(*span), member.presence == Presence::Mandatory);
                }
                // That a group comes whole or not at all.
                let members = &written[start..];
                if members.len() > 1
                    && members.iter().any(|(it, _)| it.presence == Presence::Mandatory)
                {
                    self.model[id].unchecked.push(*span);
                }
            }
        }
        for (member, _) in written[start..].iter_mut().filter(|_| is_addition) {
            member.is_addition = true;
            if member.presence == Presence::Mandatory {
                // A sender of an earlier version leaves it out.
                member.presence = Presence::Optional;
            }
        }
    }

    fn member_type(
        &mut self,
        owner: TypeId,
        syntax: &ast::Member,
        env: &Env<'s>,
    ) -> Option<(Type, Presence)> {
        let spelling = format!("{}-{}", self.model[owner].path.name.as_str(), syntax.name.text);
        let ty = self.ty(
            &syntax.ty,
            env,
            &Site { spelling, notes: syntax.notes.clone(), is_member: true },
        )?;
        let ty = self.noted(ty, &syntax.notes, syntax.name.span, env)?;
        let presence = match &syntax.default {
            Some(default) => self.default(default, &ty, env)?,
            None if syntax.optional => Presence::Optional,
            None => Presence::Mandatory,
        };
        Some((ty, presence))
    }

    fn default(&mut self, syntax: &ast::Value, ty: &Type, env: &Env<'s>) -> Option<Presence> {
        let is_single =
            !matches!(syntax.kind, ast::ValueKind::Block(_) | ast::ValueKind::Reference(_));
        if is_single && matches!(self.peel(ty).kind, Kind::List { .. }) {
            let message = "this default is no list, so it is not applied: the member is optional";
            self.report(BAD_VALUE.warning(syntax.span, message));
            return Some(Presence::Optional);
        }
        let value = self.checked_value(syntax, ty, env)?;
        if !value.is_supported() {
            let message = "a default that holds a REAL or an open type is not applied: the member is optional";
            self.report(UNSUPPORTED.warning(syntax.span, message));
            return Some(Presence::Optional);
        }
        Some(Presence::Default(value))
    }

    /// A member with a fault keeps its place and its tags, so that the others keep theirs.
    fn member(&mut self, owner: TypeId, syntax: &ast::Member, env: &Env<'s>) -> Member {
        let (ty, presence) = match self.isolated(|this| this.member_type(owner, syntax, env)) {
            (Some(lowered), false) => lowered,
            _ => {
                let may_be_absent = syntax.optional || syntax.default.is_some();
                let tags = self.tags(&syntax.ty, env).unwrap_or_default();
                let ty = Type { tags, ..self.placeholder_type(env, syntax.name.span) };
                self.faults.uses += usize::from(self.model.is_speculative(owner));
                (ty, if may_be_absent { Presence::Optional } else { Presence::Mandatory })
            }
        };
        let (name, docs) =
            (Case::Snake.apply(&syntax.name.text), Docs::new(&syntax.name.text, &syntax.notes));
        Member {
            name,
            docs,
            span: syntax.name.span,
            ty,
            presence,
            is_addition: false,
            group: None,
            is_needed_in_group: false,
        }
    }

    fn components_of(
        &mut self,
        owner: TypeId,
        syntax: &ast::Type,
        env: &Env<'s>,
    ) -> Option<Vec<Member>> {
        let ty = self.ty(
            syntax,
            env,
            &Site::new(format!("{}-Base", self.model[owner].path.name.as_str())),
        )?;
        let id = self.structure_of(&ty, syntax.span)?;
        let Some(Shape::Sequence(members) | Shape::Set(members)) =
            id.map(|id| &self.model[id].shape)
        else {
            return self.fail(
                Code::WRONG_KIND.error(syntax.span, "COMPONENTS OF needs a SEQUENCE or a SET"),
            );
        };
        let root = members.list.iter().filter(|member| !member.is_addition).cloned();
        let root: Vec<_> = root.collect();
        Some(root.into_iter().map(|member| self.unjoin(member)).collect())
    }

    fn refuse_duplicate_names(&mut self, written: &mut Vec<Written>) {
        let mut seen = HashMap::<String, Span>::new();
        written.retain(|(member, _)| {
            let Some(first) = seen.insert(member.docs.spelling.clone(), member.span) else {
                return true;
            };
            let fault = Code::DUPLICATE_NAME.error(
                member.span,
                format!("there are two members called `{}`", member.docs.spelling),
            );
            self.report(fault.also(first, "the first is here"));
            false
        });
    }

    fn check_alternatives(&mut self, id: TypeId, items: &[ast::Item], written: &mut [Written]) {
        if items.is_empty() {
            self.report(Code::SYNTAX.error(self.model[id].span, "a CHOICE needs an alternative"));
        }
        for (member, syntax) in written {
            if syntax.is_none_or(|it| it.optional || it.default.is_some()) {
                let message = "an alternative of a CHOICE cannot be OPTIONAL, have a DEFAULT or come from COMPONENTS OF";
                self.report(Code::SYNTAX.error(member.span, message));
            }
            member.presence = Presence::Mandatory;
        }
    }

    pub(super) fn enumerated(
        &mut self,
        id: TypeId,
        items: &[ast::NamedNumber],
        marker: Option<usize>,
        env: &Env<'s>,
    ) -> Shape {
        if items.is_empty() {
            self.report(Code::SYNTAX.error(self.model[id].span, "an ENUMERATED needs an item"));
        }
        Shape::Enumerated {
            items: self.numbered(items, Some(marker.unwrap_or(items.len())), Case::Camel, env),
            extension_point: marker
                .or(self.scopes[&env.module].syntax.extensibility_implied.then_some(items.len())),
        }
    }

    /// `root` is how many items of an ENUMERATED stand before its extension marker. Only those of an
    /// ENUMERATED may lack a number (X.680 20.3, 20.6).
    pub(super) fn numbered(
        &mut self,
        items: &[ast::NamedNumber],
        root: Option<usize>,
        case: Case,
        env: &Env<'s>,
    ) -> Vec<NamedNumber> {
        let given: Vec<_> =
            items.iter().map(|item| self.small_number(item.number.as_ref()?, env)).collect();
        let mut in_root: HashSet<_> =
            given.iter().take(root.unwrap_or(0)).flatten().copied().collect();
        let (mut names, mut by_name, mut by_number) =
            (self.namespace(env.module), HashMap::new(), HashMap::new());
        let (mut numbered, mut next) = (Vec::new(), 0_i64);
        for (at, (item, given)) in items.iter().zip(given).enumerate() {
            let name = &item.name;
            if item.number.is_none() && root.is_none() {
                self.report(
                    Code::SYNTAX
                        .error(name.span, format!("`{}` needs a number in brackets", name.text)),
                );
            }
            if given.is_none() && (item.number.is_some() || root.is_none()) {
                continue;
            }
            while given.is_none() && !in_root.insert(next) && next < i64::MAX {
                next += 1;
            }
            let number = given.unwrap_or(next);
            if root.is_some_and(|root| at >= root) {
                next = next.max(number.saturating_add(1));
            }
            if let Some(first) = by_name.insert(&name.text, name.span) {
                let fault = Code::DUPLICATE_NAME
                    .error(name.span, format!("there are two items called `{}`", name.text));
                // Published modules call several items `reserved`. Their numbers keep them apart.
                self.report(fault.also(first, "the first is here").into_warning());
            }
            if let Some(first) = by_number.insert(number, name) {
                let message = format!("`{}` and `{}` are both {number}", first.text, name.text);
                // An INTEGER with two names for a number still encodes without doubt.
                let fault =
                    DUPLICATE_CODE.error(name.span, message).also(first.span, "the first is here");
                self.report(if root.is_some() { fault } else { fault.into_warning() });
            }
            numbered.push(NamedNumber {
                name: names.claim(case, &name.text),
                docs: Docs::new(&name.text, &item.notes),
                number,
            });
        }
        numbered
    }

    fn small_number(&mut self, value: &ast::Value, env: &Env<'s>) -> Option<i64> {
        let number = self.integer(value, env)?;
        number.try_into().ok().or_else(|| {
            self.fail(BAD_VALUE.error(value.span, "a named number must fit in 64 bits"))
        })
    }
}

/// The root members are numbered first, wherever they stand (X.680 25.7).
fn tag_automatically(written: &mut [Written], env: &Env) {
    let mut order: Vec<_> = written.iter_mut().collect();
    order.sort_by_key(|(member, _)| member.is_addition);
    for (number, (member, syntax)) in (0..).zip(order) {
        let mode = syntax.map_or(TagMode::Implicit(None), |it| default_mode(&it.ty, env));
        member.ty.tags.insert(0, Tagging { tag: Tag { class: TagClass::Context, number }, mode });
    }
}
