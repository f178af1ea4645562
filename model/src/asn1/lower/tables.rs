//! Table constraints (X.682). A code and the open type that it selects become one enum.

use std::collections::hash_map::Entry;
use std::collections::{HashMap, HashSet};

use super::objects::{ObjectId, ObjectSet};
use super::operations::Role;
use super::structures::{DUPLICATE_CODE, Written};
use super::types::Site;
use super::{Entity, Env, Lowering};
use crate::asn1::{
    Carries, CodedKeys, Integer, Key, KeyForm, Kind, Member, Part, Presence, Ranges, Row, Shape,
    Table, Tag, TagMode, Type, TypeId,
};
use crate::diagnostic::Code;
use crate::names::{Case, Identifier, Namespace};
use crate::source::Span;
use crate::syntax::asn1::{self as ast, Block, Element, ValueKind};
use crate::{Docs, ItemPath, ModuleId};

/// An enum to be made once all objects are read.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct TableRequest {
    set: ObjectSet,
    key_field: String,
    type_field: String,
}

/// The set, if `constraint` is a table constraint on `syntax`.
pub(super) fn table_block<'t>(
    syntax: &ast::Type,
    constraint: &'t ast::Constraint,
) -> Option<&'t Block> {
    class_field(syntax)?;
    match &constraint.set.elements {
        Element::Value(ast::Value { kind: ValueKind::Block(block), .. }) => Some(block),
        _ => None,
    }
}

/// The reference, if `syntax` is `CLASS.&field`.
pub(super) fn class_field(syntax: &ast::Type) -> Option<&ast::Reference> {
    match &syntax.base {
        ast::Base::Reference(it) if !it.fields.is_empty() && !it.name.is_lower_case() => Some(it),
        _ => None,
    }
}

impl<'s> Lowering<'_, 's, '_> {
    /// The set that constrains `syntax`. Reading it reports the faults in it.
    pub(super) fn constraining_set(
        &mut self,
        syntax: &ast::Type,
        env: &Env<'s>,
    ) -> Option<ObjectSet> {
        let block = syntax.constraints.iter().find_map(|it| table_block(syntax, it))?;
        let class = ast::Reference { fields: Vec::new(), ..class_field(syntax)?.clone() };
        let Entity::Class(class) = self.reference(&class, env)? else { return None };
        self.set_from_block(class, block, env, &Site::new(format!("{}-Object", env.root)))
    }

    /// Joins each open type of a SEQUENCE to the member that holds its code. Returns the names that
    /// such members get instead of their own.
    pub(super) fn join_tables(
        &mut self,
        owner: TypeId,
        written: &mut [Written],
        env: &Env<'s>,
    ) -> HashMap<usize, &'static str> {
        let keys: Vec<_> = (0..written.len()).map(|at| self.key_of(written, at)).collect();
        let mut names = HashMap::new();
        for (open, key) in keys.iter().enumerate() {
            let is_alone = |_: &usize| keys.iter().filter(|other| *other == key).count() == 1;
            let part =
                key.filter(is_alone).and_then(|key| self.join(owner, written, key, open, env));
            names.extend(part.flatten().map(|part| match part {
                Part::Argument => (open, "operation"),
                Part::Result => (open, "result"),
                Part::Parameter => (open, "error"),
            }));
        }
        names
    }

    /// The earlier member that the member `at` is related to with `@`.
    fn key_of(&mut self, written: &[Written], at: usize) -> Option<usize> {
        let (member, syntax) = &written[at];
        let relation =
            &syntax.as_ref()?.ty.constraints.iter().find(|it| !it.relation.is_empty())?.relation;
        let [path] = relation.as_slice() else { return None };
        let ([name], Kind::Any) = (path.as_slice(), &member.ty.kind) else { return None };
        let names = || written.iter().map(|(it, _)| &it.docs.spelling);
        let key = names().position(|it| *it == name.text);
        // It may name a member of an enclosing type; only a near miss is surely a slip.
        let slip = Code::UNDEFINED_NAME
            .warning(name.span, format!("no member beside this one is called `{}`", name.text));
        let hinted = slip.clone().suggest(&name.text, names());
        if key.is_none() && hinted != slip {
            self.report(hinted);
        }
        key.filter(|&key| key < at && written[key].0.presence == Presence::Mandatory)
    }

    /// Gives `None` where the two stay plain members, with the constraint unchecked.
    fn join(
        &mut self,
        owner: TypeId,
        written: &mut [Written],
        key: usize,
        open: usize,
        env: &Env<'s>,
    ) -> Option<Option<Part>> {
        let (key_syntax, open_syntax) = (&written[key].1?.ty, &written[open].1?.ty);
        let ([key_field], [type_field]) =
            (&class_field(key_syntax)?.fields[..], &class_field(open_syntax)?.fields[..])
        else {
            return None;
        };
        let mut key_type = self.peel(&written[key].0.ty);
        let (form, range) = self.key_form(&key_type).filter(|_| !type_field.is_lower_case())?;
        let mut set =
            self.constraining_set(open_syntax, env).filter(|set| !set.objects.is_empty())?;
        let name =
            format!("{}-{}", self.model[owner].path.name.as_str(), written[open].0.docs.spelling);
        set.label.get_or_insert((env.home, name));
        let request = TableRequest {
            set,
            key_field: key_field.text.clone(),
            type_field: type_field.text.clone(),
        };
        let table = self.table(self.housed(request, env.home), open_syntax.span);
        // ROSE makes its open types OPTIONAL for the operations that have none (X.880 9.3).
        if written[open].0.presence != Presence::Mandatory && self.model.part_of(table).is_none() {
            self.optional_tables.insert(table);
        }
        if let Kind::Defined(choice) = key_type.kind {
            key_type.tags.extend(&self.model[choice].tags);
        }
        written[key].0.ty = Type { tags: key_type.tags, ..Kind::Key { form, range, open }.into() };
        let member = &mut written[open].0;
        (member.ty.kind, member.ty.unchecked) = (Kind::Open { table, key }, Vec::new());
        Some(self.model.part_of(table))
    }

    /// The table for `CONTAINING syntax`, whose code is in the field `key_field`.
    pub(super) fn contents_table(
        &mut self,
        syntax: &ast::Type,
        key_field: String,
        env: &Env<'s>,
        site: &Site,
    ) -> Option<TypeId> {
        let [type_field] = class_field(syntax)?.fields.as_slice() else { return None };
        let mut set = self.constraining_set(syntax, env).filter(|set| !set.objects.is_empty())?;
        set.label.get_or_insert((env.home, site.spelling.clone()));
        let request = TableRequest { set, key_field, type_field: type_field.text.clone() };
        (!type_field.is_lower_case())
            .then(|| self.table(self.housed(request, env.home), syntax.span))
    }

    /// An enum that a bundled module does not have by itself goes into the module that asks for it.
    fn housed(&self, mut request: TableRequest, asker: ModuleId) -> TableRequest {
        let is_known = self.table_ids.contains_key(&request);
        if let Some((home, _)) = &mut request.set.label
            && !is_known
            && self.context.modules[*home].origin != self.context.modules[asker].origin
        {
            *home = asker;
        }
        request
    }

    /// `member` as it would be without a table, for use in another type.
    pub(super) fn unjoin(&mut self, mut member: Member) -> Member {
        if self.holds_by_key(&member.ty) {
            member.ty.holds = None;
        }
        member.ty.kind = match member.ty.kind {
            Kind::Open { table, .. } => {
                member.ty.unchecked.push(self.model[table].span);
                Kind::Any
            }
            Kind::Key { form: KeyForm::Local, range, .. } => {
                Kind::Integer(Integer::new(range, true, <_>::default()))
            }
            Kind::Key { form: KeyForm::Global, .. } => Kind::Oid,
            Kind::Key {
                form: KeyForm::Either { local: Tag::INTEGER, global: Tag::OID }, ..
            } => Kind::Code,
            Kind::Key { .. } => Kind::Any,
            other => other,
        };
        member
    }

    /// How a code of `ty` is sent, and the numbers that a local one may be.
    fn key_form(&mut self, ty: &Type) -> Option<(KeyForm, Ranges)> {
        let id = match &ty.kind {
            Kind::Integer(integer) => return Some((KeyForm::Local, integer.range.clone())),
            Kind::Oid => return Some((KeyForm::Global, Ranges::all())),
            Kind::Defined(id) => *id,
            _ => return None,
        };
        let Shape::Choice(members) = &self.model[id].shape else { return None };
        let [local, global] =
            members.list.iter().map(|it| it.ty.clone()).collect::<Vec<_>>().try_into().ok()?;
        let (local, global) = (self.peel(&local), self.peel(&global));
        let tag = |ty: &Type, natural| {
            let is_replaced = ty.tags.iter().all(|it| it.mode != TagMode::Explicit);
            is_replaced.then(|| ty.tags.first().map_or(natural, |it| it.tag))
        };
        match (&local.kind, &global.kind) {
            (Kind::Integer(integer), Kind::Oid) => {
                let (local, global) = (tag(&local, Tag::INTEGER)?, tag(&global, Tag::OID)?);
                Some((KeyForm::Either { local, global }, integer.range.clone()))
            }
            _ => None,
        }
    }

    pub(super) fn rose_table(&mut self, set: &ObjectSet, part: Part, span: Span) {
        if let Some(role) = self.role(set.class).filter(|_| !set.objects.is_empty()) {
            let (key_field, type_field) = (role.code_field().to_owned(), part.field().to_owned());
            self.table(TableRequest { set: set.clone(), key_field, type_field }, span);
        }
    }

    fn table(&mut self, request: TableRequest, span: Span) -> TypeId {
        if let Some(&id) = self.table_ids.get(&request) {
            return id;
        }
        let is_rose =
            self.role(request.set.class).is_some_and(|it| it.code_field() == request.key_field);
        let part = Part::ALL.into_iter().find(|it| is_rose && it.field() == request.type_field);
        let (home, label) =
            request.set.label.clone().unwrap_or_else(|| {
                (self.objects[request.set.objects[0].0].env.home, String::new())
            });
        let long = format!("{label}-{}", request.type_field.trim_end_matches("Type"));
        let path =
            self.claim(home, &[if part == Some(Part::Result) { &long } else { &label }, &long]);
        let docs = self.defined_in(home, &label).map_or_else(
            || Docs::new(path.name.as_str(), &<_>::default()),
            |it| super::docs(self.definition(it)),
        );
        // The comment on a set of operations describes its invocations.
        let docs = if part == Some(Part::Result) {
            Docs::new(path.name.as_str(), &<_>::default())
        } else {
            docs
        };
        let id = self.declare(path, docs, span);
        self.model[id].shape = Shape::Table(Table { part, rows: Vec::new() });
        self.table_ids.insert(request.clone(), id);
        self.tables.push((request, id));
        id
    }

    pub(super) fn fill_tables(&mut self, remotes: &HashMap<ObjectId, ItemPath>) {
        for (request, id) in std::mem::take(&mut self.tables) {
            let (rows, is_faulty) = self.isolated(|this| this.rows(id, &request, remotes));
            if is_faulty
                || request.set.objects.iter().any(|object| self.objects[object.0].is_faulty)
            {
                self.model.losses.damaged.insert(id);
            }
            self.model[id].shape = Shape::Table(Table { part: self.model.part_of(id), rows });
        }
        self.let_results_be_absent();
    }

    /// Where a comment makes a result optional, networks also send its operation's code without it.
    fn let_results_be_absent(&mut self) {
        let has_marked_result = |id: &TypeId| match &self.model[*id].shape {
            Shape::Table(Table { part: Some(Part::Result), rows }) => {
                rows.iter().any(|row| row.without_value.is_some())
            }
            _ => false,
        };
        let tables: HashSet<_> = self.model.ids().filter(has_marked_result).collect();
        for definition in &mut self.model.definitions {
            let Shape::Sequence(members) = &mut definition.shape else { continue };
            for member in &mut members.list {
                if matches!(member.ty.kind, Kind::Open { table, .. } if tables.contains(&table)) {
                    member.presence = Presence::Optional;
                }
            }
        }
    }

    fn rows(
        &mut self,
        id: TypeId,
        request: &TableRequest,
        remotes: &HashMap<ObjectId, ItemPath>,
    ) -> Vec<Row> {
        let part = self.model.part_of(id);
        let (mut names, mut owners, mut named) =
            (Namespace::default(), HashMap::new(), HashMap::new());
        names.claim(Case::Camel, "Unknown");
        let mut namesakes = HashMap::<_, usize>::new();
        for object in &request.set.objects {
            *namesakes.entry(self.objects[object.0].name.text.clone()).or_default() += 1;
        }
        let (mut rows, mut optional_rows) = (Vec::new(), Vec::new());
        for &object_id in &request.set.objects {
            let Some(code) = self.code_in(object_id, &request.key_field) else { continue };
            if !self.claim_code(&mut owners, object_id, &code)
                || (part == Some(Part::Result) && !self.returns_result(object_id))
            {
                continue;
            }
            let (object, carries) =
                (&self.objects[object_id.0], self.carries(object_id, &request.type_field));
            let mut docs = Docs { excerpt: None, ..object.docs.clone() };
            // One parameterized operation may stand in a set several times, with a code for each.
            let is_named_instance =
                object.is_instance && part.is_some() && namesakes[&object.name.text] == 1;
            if !object.is_named && !is_named_instance {
                docs.spelling = match carries.ty().and_then(Type::as_alias) {
                    Some(ty) => self.model[ty].docs.spelling.clone(),
                    None => format!("code-{code}"),
                };
            }
            let is_marked =
                part.is_some() && object.marked_optional.contains(&request.type_field.as_str());
            if matches!(carries, Carries::Always(_))
                && (is_marked || self.optional_tables.contains(&id))
            {
                optional_rows.push(rows.len());
            }
            let name = self.row_name(object_id, &docs.spelling, &mut names, &mut named);
            let remote = remotes.get(&object_id).cloned();
            rows.push(Row { name, docs, code, carries, without_value: None, remote });
        }
        let noun = CodedKeys::new(part, "", "value").value;
        for at in optional_rows {
            let spelling = format!("{}-without-{noun}", rows[at].name);
            rows[at].without_value = Some(names.claim(Case::Camel, &spelling));
        }
        rows
    }

    fn claim_code(
        &mut self,
        owners: &mut HashMap<Key, ObjectId>,
        id: ObjectId,
        code: &Key,
    ) -> bool {
        let first = *owners.entry(code.clone()).or_insert(id);
        let (ours, theirs) = (&self.objects[id.0], &self.objects[first.0]);
        if first != id {
            let fault = DUPLICATE_CODE
                .error(
                    ours.name.span,
                    format!(
                        "`{}` and `{}` both have the code {code}",
                        theirs.name.text, ours.name.text
                    ),
                )
                .also(theirs.name.span, "the first is here");
            // Services often each define a common error again, and other classes an object.
            let is_repeated = match self.role(ours.class) {
                Some(Role::Operation) => false,
                Some(Role::Error) => ours.env.module != theirs.env.module,
                None => true,
            };
            self.report(if is_repeated {
                fault.into_warning().label("a set with both reads it as the first")
            } else {
                fault
            });
        }
        first == id
    }

    /// A namesake from another module is told apart by the words that only its module's name has.
    fn row_name(
        &self,
        id: ObjectId,
        spelling: &str,
        names: &mut Namespace,
        named: &mut HashMap<Identifier, ObjectId>,
    ) -> Identifier {
        let module_of = |id: ObjectId| self.objects[id.0].env.module;
        let words = |id| self.context.modules[module_of(id)].syntax.name().split('-');
        let plain = self.namespace(module_of(id)).spell(Case::Snake, spelling);
        match named.entry(plain.clone()) {
            Entry::Vacant(entry) => {
                entry.insert(id);
                names.claim(Case::Camel, plain.as_str())
            }
            Entry::Occupied(first) => {
                let own = words(id).filter(|word| {
                    words(*first.get()).all(|other| !other.eq_ignore_ascii_case(word))
                });
                names.claim(Case::Camel, &own.chain([plain.as_str()]).collect::<Vec<_>>().join("-"))
            }
        }
    }
}
