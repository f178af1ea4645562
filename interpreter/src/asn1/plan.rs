//! The model's types with their tags worked out, so that reading and writing look nothing up.

use std::collections::HashMap;

use ringback_model::asn1::{
    self as model, Carries, Charset, Entry, Held, Key, KeyForm, Kind, Model, Ranges, Shape,
    TagClass, TypeId, Wire,
};
use ringback_runtime::ber::{self, Tag};

use super::defaults;
use crate::Value;

pub(crate) struct Plan {
    definitions: Vec<Definition>,
    tables: HashMap<TypeId, Table>,
}

pub(super) struct Definition {
    pub(super) name: String,
    pub(super) ty: Type,
}

/// One use of a type.
pub(super) struct Type {
    /// Each encloses the rest in a constructed value. Outermost first.
    pub(super) wrappers: Vec<Tag>,
    /// That of the value itself; `UNTAGGED` for an untagged CHOICE or open type.
    pub(super) tag: Tag,
    /// The tags that it may begin with; `None` for any.
    pub(super) first_tags: Option<Vec<Tag>>,
    pub(super) form: Form,
}

pub(super) enum Form {
    Simple(Simple),
    /// An OCTET STRING or REAL, and what JSON shows in place of its octets.
    Holder(Simple, Held),
    /// `capacity` is its greatest size, if generated code stores it in place.
    List {
        item: TypeId,
        size: Ranges,
        capacity: Option<usize>,
    },
    /// A nested one may contain its owner again, and so counts towards the limit on depth.
    Defined {
        id: TypeId,
        is_nested: bool,
    },
    Choice(Members),
    Sequence(Members),
    Set(Members),
}

/// A type without parts.
pub(super) enum Simple {
    Null,
    Boolean,
    Integer(Ranges),
    Enumerated {
        items: Vec<(String, i64)>,
        is_extensible: bool,
    },
    Octets(Ranges),
    /// With named bits, zeros at the end are added or dropped to fit the size.
    Bits {
        size: Ranges,
        is_fitted: bool,
    },
    Text(Text),
    Oid,
    RelativeOid,
    Real,
    Any,
    Code(Code),
}

pub(super) struct Text {
    pub(super) name: &'static str,
    pub(super) charset: ber::Charset,
    pub(super) is_one_octet_each: bool,
    pub(super) size: Ranges,
    pub(super) alphabet: Ranges,
}

/// A local number, a global object identifier, or either.
pub(super) struct Code {
    pub(super) form: KeyForm,
    pub(super) range: Ranges,
}

pub(super) struct Members {
    /// The name of the type that has them.
    pub(super) owner: String,
    pub(super) list: Vec<Member>,
    pub(super) extension: Option<Extension>,
    /// The keys that its JSON object may have.
    pub(super) keys: Vec<String>,
}

/// Where later versions add members, and the tags that end those.
pub(super) struct Extension {
    pub(super) point: usize,
    pub(super) known: Vec<Tag>,
}

pub(super) struct Member {
    pub(super) name: String,
    pub(super) ty: Type,
    pub(super) presence: Presence,
    pub(super) role: Role,
}

pub(super) enum Presence {
    Mandatory,
    Optional,
    Default(Value<'static>),
}

pub(super) enum Role {
    Plain,
    /// A CHOICE that is shown without the name of its alternative.
    InvokeId {
        present: String,
        absent: String,
    },
    /// The code of the member at `open`.
    Key {
        open: usize,
    },
    /// An open type, whose code is the member at `key`.
    Open {
        key: usize,
        coded: Coded,
    },
    /// A SEQUENCE of a code and an open type, whose entries stand among its owner's.
    CodedResult(TypeId),
}

/// A table, and the JSON keys for its code, name and value.
pub(super) struct Coded {
    pub(super) table: TypeId,
    pub(super) code: String,
    pub(super) name: Option<String>,
    pub(super) value: String,
}

pub(super) struct Table {
    pub(super) rows: Vec<Row>,
    places: HashMap<Key, usize>,
}

pub(super) struct Row {
    pub(super) name: String,
    pub(super) code: Key,
    pub(super) ty: Option<Type>,
    pub(super) may_be_absent: bool,
}

impl Plan {
    pub(crate) fn new(model: &Model) -> Self {
        let mut plan = Self { definitions: Vec::new(), tables: HashMap::new() };
        for id in model.ids() {
            let planner = Planner { model, owner: Some(id) };
            let name = model[id].docs.spelling.clone();
            plan.definitions.push(Definition { name, ty: planner.definition(id) });
            if let Shape::Table(table) = &model[id].shape {
                plan.tables.insert(id, planner.table(table));
            }
        }
        plan
    }

    pub(crate) fn name(&self, id: TypeId) -> &str {
        &self.definition(id).name
    }

    pub(crate) fn may_start_with(&self, id: TypeId, tag: Tag) -> bool {
        let first_tags = &self.definition(id).ty.first_tags;
        first_tags.as_ref().map_or(tag != ber::UNTAGGED, |tags| tags.contains(&tag))
    }

    pub(super) fn definition(&self, id: TypeId) -> &Definition {
        &self.definitions[id.index()]
    }

    pub(super) fn table(&self, id: TypeId) -> &Table {
        &self.tables[&id]
    }

    /// The members of `id`, if it is a CHOICE, SEQUENCE or SET.
    pub(super) fn members(&self, id: TypeId) -> Option<&Members> {
        match &self.definition(id).ty.form {
            Form::Choice(members) | Form::Sequence(members) | Form::Set(members) => Some(members),
            _ => None,
        }
    }
}

impl Type {
    /// The wrappers and the value's own tag, if `outermost` replaces the first of them.
    pub(super) fn tags(&self, outermost: Option<Tag>) -> (impl Iterator<Item = Tag>, Tag) {
        let (first, rest) = self.wrappers.split_first().unzip();
        let own = outermost.filter(|_| first.is_none()).unwrap_or(self.tag);
        let first = first.map(|first| outermost.unwrap_or(*first));
        (first.into_iter().chain(rest.unwrap_or_default().iter().copied()), own)
    }
}

impl Table {
    pub(super) fn row(&self, code: &Key) -> Option<&Row> {
        self.places.get(code).map(|place| &self.rows[*place])
    }
}

pub(super) fn tag(tag: model::Tag) -> Tag {
    match tag.class {
        TagClass::Universal => ber::universal(tag.number),
        TagClass::Application => ber::application(tag.number),
        TagClass::Context => ber::context(tag.number),
        TagClass::Private => ber::private(tag.number),
    }
}

#[derive(Clone, Copy)]
pub(super) struct Planner<'m> {
    pub(super) model: &'m Model,
    /// The definition whose parts are being planned.
    pub(super) owner: Option<TypeId>,
}

impl Planner<'_> {
    fn definition(self, id: TypeId) -> Type {
        let form = match &self.model[id].shape {
            Shape::Newtype(ty) => return self.ty(ty),
            Shape::Unknown | Shape::Table(_) => Form::Simple(Simple::Any),
            Shape::Enumerated { items, extension_point } => Form::Simple(Simple::Enumerated {
                items: items.iter().map(|item| (item.docs.spelling.clone(), item.number)).collect(),
                is_extensible: extension_point.is_some(),
            }),
            Shape::Choice(members) => Form::Choice(self.members(id, members)),
            Shape::Sequence(members) => Form::Sequence(self.members(id, members)),
            Shape::Set(members) => Form::Set(self.members(id, members)),
        };
        self.tagged(self.model.wire_of(id), &Kind::Defined(id).into(), form)
    }

    pub(super) fn ty(self, ty: &model::Type) -> Type {
        let simple = match &ty.kind {
            Kind::Defined(id) => {
                let is_nested = self.owner.is_some_and(|owner| self.model.is_nested(owner, ty));
                let form = Form::Defined { id: self.model.unaliased(*id), is_nested };
                return self.tagged(self.model.wire(ty), ty, form);
            }
            Kind::List { item, size, .. } => {
                let (item, capacity) =
                    (self.model.unaliased(*item), self.model.inline_capacity(ty));
                let form = Form::List { item, size: size.clone(), capacity };
                return self.tagged(self.model.wire(ty), ty, form);
            }
            Kind::Null => Simple::Null,
            Kind::Boolean => Simple::Boolean,
            Kind::Integer(integer) => Simple::Integer(integer.representable()),
            Kind::Octets { size } => Simple::Octets(size.clone()),
            Kind::Bits { size, .. } => {
                Simple::Bits { size: size.clone(), is_fitted: ty.kind.named_bits_limit().is_some() }
            }
            Kind::Text(model::Text { string, size, alphabet }) => Simple::Text(Text {
                name: string.name,
                charset: charset(string.charset),
                is_one_octet_each: string.is_one_octet_each(),
                size: size.clone(),
                alphabet: alphabet.clone(),
            }),
            Kind::Oid => Simple::Oid,
            Kind::RelativeOid => Simple::RelativeOid,
            Kind::Real => Simple::Real,
            Kind::Any | Kind::Opaque | Kind::Open { .. } => Simple::Any,
            Kind::Code => {
                let form = KeyForm::Either { local: model::Tag::INTEGER, global: model::Tag::OID };
                Simple::Code(Code { form, range: Ranges::all() })
            }
            Kind::Key { form, range, .. } => {
                Simple::Code(Code { form: *form, range: range.clone() })
            }
        };
        let form = match self.model.holds(ty).filter(|holds| holds.is_shown) {
            Some(holds) => Form::Holder(simple, holds.contents.clone()),
            None => Form::Simple(simple),
        };
        self.tagged(self.model.wire(ty), ty, form)
    }

    fn tagged(self, wire: Wire, ty: &model::Type, form: Form) -> Type {
        let first = self.model.first_tags(ty);
        // A CHOICE with nothing but an extension marker takes any value.
        let is_open = first.any || first.known.is_empty();
        Type {
            wrappers: wire.wrappers.into_iter().map(tag).collect(),
            tag: wire.own.map_or(ber::UNTAGGED, tag),
            first_tags: (!is_open).then(|| first.known.into_iter().map(tag).collect()),
            form,
        }
    }

    fn members(self, id: TypeId, members: &model::Members) -> Members {
        let extension = members.extension_point.map(|point| {
            let known = self.model.tags_around(&members.list, point);
            Extension { point, known: known.into_iter().map(tag).collect() }
        });
        let keys =
            members.list.iter().flat_map(|member| match self.model.entry(member, &members.list) {
                Entry::Value | Entry::InvokeId { .. } => vec![member.docs.spelling.as_str()],
                Entry::Key => Vec::new(),
                Entry::Coded(keys) => {
                    [Some(keys.code), keys.name, Some(keys.value)].into_iter().flatten().collect()
                }
            });
        Members {
            owner: self.model[id].docs.spelling.clone(),
            list: members.list.iter().map(|member| self.member(member, &members.list)).collect(),
            extension,
            keys: keys.map(str::to_owned).collect(),
        }
    }

    fn member(self, member: &model::Member, siblings: &[model::Member]) -> Member {
        let role = match (self.model.entry(member, siblings), &member.ty.kind) {
            (Entry::InvokeId { alternatives, .. }, _) => {
                let [present, absent] =
                    alternatives.each_ref().map(|one| one.docs.spelling.clone());
                Role::InvokeId { present, absent }
            }
            (Entry::Key, &Kind::Key { open, .. }) => Role::Key { open },
            (Entry::Coded(keys), &Kind::Open { table, key }) => {
                let (code, name, value) =
                    (keys.code.into(), keys.name.map(Into::into), keys.value.into());
                Role::Open { key, coded: Coded { table, code, name, value } }
            }
            (Entry::Coded(_), &Kind::Defined(id)) => Role::CodedResult(id),
            _ => Role::Plain,
        };
        let presence = match &member.presence {
            model::Presence::Mandatory => Presence::Mandatory,
            model::Presence::Optional => Presence::Optional,
            model::Presence::Default(value) => {
                Presence::Default(defaults::value(self.model, &member.ty, value))
            }
        };
        Member { name: member.docs.spelling.clone(), ty: self.ty(&member.ty), presence, role }
    }

    fn table(self, table: &model::Table) -> Table {
        let row = |row: &model::Row| Row {
            name: row.docs.spelling.clone(),
            code: row.code.clone(),
            ty: row.carries.ty().map(|ty| self.ty(ty)),
            may_be_absent: row.without_value.is_some()
                || !matches!(row.carries, Carries::Always(_)),
        };
        let places = table.rows.iter().enumerate().map(|(place, row)| (row.code.clone(), place));
        Table { rows: table.rows.iter().map(row).collect(), places: places.collect() }
    }
}

fn charset(charset: Charset) -> ber::Charset {
    match charset {
        Charset::Numeric => ber::Charset::Numeric,
        Charset::Printable => ber::Charset::Printable,
        Charset::Visible => ber::Charset::Visible,
        Charset::Ia5 => ber::Charset::Ia5,
        Charset::Latin1 => ber::Charset::Latin1,
        Charset::Utf8 => ber::Charset::Utf8,
        Charset::Bmp => ber::Charset::Bmp,
        Charset::Universal => ber::Charset::Universal,
    }
}
