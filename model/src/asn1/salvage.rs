//! Going on without faulty definitions. What cannot do without one is left out too.
//!
//! A member that may be absent, or an alternative, can do without its type if it has a tag: it is
//! then kept as octets. A set can do without an object, whose code then reads as an unknown one.

use std::collections::{HashMap, HashSet};

use super::{Kind, Model, Named, Presence, Remote, Shape, TagMode, Tagging, Type, TypeId, Value};
use crate::diagnostic::Code;
use crate::source::{Origin, Span};
use crate::{Context, ItemPath, ModuleId, syntax};

/// What is missing from the model.
#[derive(Default)]
pub(super) struct Losses {
    /// The definitions that are left out.
    left_out: HashSet<TypeId>,
    /// The definitions that lack a member's type or a row.
    pub(super) damaged: HashSet<TypeId>,
    /// The operations whose lists lack an error or a linked operation.
    pub(super) damaged_remotes: HashSet<ItemPath>,
    /// The members that are kept as octets.
    opaque: Vec<(Span, String)>,
}

impl Model {
    pub(super) fn is_left_out(&self, id: TypeId) -> bool {
        self.losses.left_out.contains(&id)
    }

    /// For each definition, those that name it.
    fn users(&self) -> HashMap<TypeId, Vec<TypeId>> {
        let mut users = HashMap::<_, Vec<_>>::new();
        for id in self.ids() {
            let named: HashSet<_> =
                self[id].shape.parts().into_iter().filter_map(Type::named).collect();
            named.into_iter().for_each(|part| users.entry(part).or_default().push(id));
        }
        users
    }

    /// Leaves out `faulty`, and what cannot do without them.
    pub(super) fn leave_out(&mut self, faulty: Vec<TypeId>) {
        if faulty.is_empty() {
            return;
        }
        let (users, mut pending, mut touched) = (self.users(), faulty, HashSet::new());
        // Which members each user cannot do without is worked out once, so the cost stays linear.
        let needs: HashSet<_> = self
            .ids()
            .flat_map(|id| self.needed_by(id).into_iter().map(move |part| (id, part)))
            .collect();
        while let Some(id) = pending.pop() {
            if self.is_left_out(id) {
                continue;
            }
            self.losses.left_out.insert(id);
            for &user in users.get(&id).into_iter().flatten() {
                touched.insert(user);
                pending.extend(needs.contains(&(user, id)).then_some(user));
            }
        }
        for id in touched {
            if !self.is_left_out(id) {
                self.do_without(id);
            }
        }
        for id in self.losses.left_out.iter().copied().collect::<Vec<_>>() {
            self[id].shape = Shape::Unknown;
        }
    }

    fn needed_by(&self, id: TypeId) -> Vec<TypeId> {
        let (shape, is_choice) = (&self[id].shape, matches!(self[id].shape, Shape::Choice(_)));
        match shape {
            Shape::Table(_) => Vec::new(),
            Shape::Choice(members) | Shape::Sequence(members) | Shape::Set(members)
                if !self.is_speculative(id) =>
            {
                let is_needed = |member: &&super::Member| {
                    let may_be_absent = is_choice || member.presence != Presence::Mandatory;
                    !may_be_absent || self.wire(&member.ty).outermost().is_none()
                };
                members
                    .list
                    .iter()
                    .filter(is_needed)
                    .filter_map(|member| member.ty.named())
                    .collect()
            }
            _ => shape.parts().into_iter().filter_map(Type::named).collect(),
        }
    }

    fn lacks(&self, ty: &Type) -> bool {
        ty.named().is_some_and(|id| self.is_left_out(id))
    }

    /// Makes `id` do without the types that are left out. Their shapes must still stand.
    fn do_without(&mut self, id: TypeId) {
        self.losses.damaged.insert(id);
        let tags: Vec<_> = (self[id].shape.parts().into_iter())
            .map(|ty| self.wire(ty).outermost().filter(|_| self.lacks(ty)))
            .collect();
        let Self { definitions, losses, .. } = self;
        match &mut definitions[id.0].shape {
            Shape::Table(table) => table.rows.retain(|row| {
                row.carries
                    .ty()
                    .and_then(Type::named)
                    .is_none_or(|id| !losses.left_out.contains(&id))
            }),
            Shape::Choice(members) | Shape::Sequence(members) | Shape::Set(members) => {
                for (member, tag) in members.list.iter_mut().zip(tags) {
                    let Some(tag) = tag else { continue };
                    member.ty = Kind::Opaque.into();
                    member.ty.tags.push(Tagging { tag, mode: TagMode::Implicit(None) });
                    if let Presence::Default(_) = member.presence {
                        member.presence = Presence::Optional;
                    }
                    losses.opaque.push((member.span, member.docs.spelling.clone()));
                }
            }
            _ => {}
        }
    }

    /// Takes what is left out from the modules' lists, with the operations and values that need it.
    pub(super) fn prune(&mut self) {
        if self.losses.left_out.is_empty() {
            return;
        }
        let lacks_type = |remote: &&Remote| remote.types().any(|ty| self.lacks(ty));
        let remotes = self.modules.values().flat_map(|contents| &contents.remotes);
        let lost: HashSet<_> =
            remotes.filter(lacks_type).map(|remote| remote.path.clone()).collect();
        let unsound = self.reaching_damage(|_| true);
        let Self { definitions, modules, losses, .. } = self;
        let is_lost = |ty: &Type| ty.named().is_some_and(|id| losses.left_out.contains(&id));
        // A value with parts may have one of a type that is gone.
        let is_unsound = |ty: &Type, value: &Value| {
            let has_parts = matches!(value, Value::Choice(..) | Value::Members(_) | Value::List(_));
            has_parts && ty.named().is_some_and(|id| unsound.contains(&id))
        };
        for contents in modules.values_mut() {
            contents.types.retain(|id| !losses.left_out.contains(id));
            contents.constants.retain(|constant| {
                !is_lost(&constant.ty) && !is_unsound(&constant.ty, &constant.value)
            });
            contents.remotes.retain(|remote| !lost.contains(&remote.path));
            for Remote { path, answers, .. } in &mut contents.remotes {
                for list in answers
                    .iter_mut()
                    .flat_map(|answers| [&mut answers.errors, &mut answers.linked])
                {
                    if list.extract_if(.., |(listed, _)| lost.contains(listed)).count() > 0 {
                        losses.damaged_remotes.insert(path.clone());
                    }
                }
            }
            for named in contents.names.values_mut() {
                match named {
                    Named::Type(id) if losses.left_out.contains(id) => *named = Named::Faulty,
                    Named::Remote(path) if lost.contains(path) => *named = Named::Faulty,
                    _ => {}
                }
            }
        }
        for (id, definition) in (0..).map(TypeId).zip(definitions) {
            match &mut definition.shape {
                Shape::Table(table) => {
                    let is_lost = |row: &mut super::Row| {
                        row.remote.as_ref().is_some_and(|path| lost.contains(path))
                    };
                    losses
                        .damaged
                        .extend((table.rows.extract_if(.., is_lost).count() > 0).then_some(id));
                }
                Shape::Sequence(members) | Shape::Set(members) => {
                    for member in &mut members.list {
                        if matches!(&member.presence, Presence::Default(value) if is_unsound(&member.ty, value))
                        {
                            member.presence = Presence::Optional;
                        }
                    }
                }
                _ => {}
            }
        }
    }

    /// The definitions that reach a damaged one that `counts`.
    fn reaching_damage(&self, counts: impl Fn(TypeId) -> bool) -> HashSet<TypeId> {
        let users = self.users();
        let mut pending: Vec<_> =
            self.losses.damaged.iter().copied().filter(|id| counts(*id)).collect();
        let mut found: HashSet<_> = pending.iter().copied().collect();
        while let Some(id) = pending.pop() {
            pending
                .extend(users.get(&id).into_iter().flatten().filter(|user| found.insert(**user)));
        }
        found
    }

    /// Whether nothing is missing from `types`, `remotes` and all that they need. Sets of
    /// operations do not count if they `are_narrowed` to those remotes.
    pub(crate) fn are_whole(
        &self,
        types: &[TypeId],
        remotes: &[&Remote],
        are_narrowed: bool,
    ) -> bool {
        let unsound = self.reaching_damage(|id| !are_narrowed || self.part_of(id).is_none());
        let errors =
            remotes.iter().flat_map(|remote| &remote.answers).flat_map(|answers| &answers.errors);
        let errors: HashSet<_> = errors.map(|(path, _)| path).collect();
        let all = self.modules.values().flat_map(|contents| &contents.remotes);
        let needed =
            all.filter(|remote| errors.contains(&remote.path)).chain(remotes.iter().copied());
        let mut types =
            needed.flat_map(Remote::types).filter_map(Type::named).chain(types.iter().copied());
        types.all(|id| !unsound.contains(&id))
            && remotes.iter().all(|remote| !self.losses.damaged_remotes.contains(&remote.path))
    }

    /// Whether a definition of `module` is left out.
    pub(crate) fn lacks_definitions(&self, module: ModuleId) -> bool {
        self.contents(module).is_some_and(|contents| {
            contents.names.values().any(|named| matches!(named, Named::Faulty))
        })
    }

    /// Warns of each definition that is left out, and of each member that is kept as octets.
    pub(super) fn warn_of_losses(&self, context: &mut Context) {
        for (span, name) in &self.losses.opaque {
            let message =
                format!("the type of `{name}` is left out, so its value is kept as octets");
            context.diagnostics.push(Code::LEFT_OUT.warning(*span, message));
        }
        for id in context.modules.ids().filter(|id| context.modules[*id].origin == Origin::User) {
            let (syntax::Module::Asn1(module), Some(contents)) =
                (context.modules[id].syntax, self.contents(id))
            else {
                continue;
            };
            for name in module.definitions.iter().map(|definition| &definition.name) {
                if let Some(Named::Faulty) = contents.names.get(&name.text) {
                    let message = format!(
                        "`{}` is left out, for a fault in it or in what it needs",
                        name.text
                    );
                    context.diagnostics.push(Code::LEFT_OUT.warning(name.span, message));
                }
            }
        }
    }
}

impl Remote {
    /// Its argument or parameter, and its result.
    fn types(&self) -> impl Iterator<Item = &Type> {
        let result = self.answers.as_ref().and_then(|answers| answers.result.as_ref()?.ty());
        self.carries.ty().into_iter().chain(result)
    }
}
