//! ASN.1 types and layouts, as a pattern sees them both.

use std::mem::discriminant;

use super::{ListKind, Pattern};
use crate::asn1::{self, Carries, Kind, Presence, Shape, TypeId};
use crate::behaviour::lookup::{is_broken, qualified, undefined};
use crate::data::{self, Body, Contents, Id};
use crate::names::Identifier;
use crate::syntax::spec::Path;
use crate::{Context, ItemPath, ModuleId, syntax};

/// The type of a message, or of a part of one.
#[derive(Clone)]
pub enum Type {
    Asn1(asn1::Type),
    Layout(Contents),
    /// One bit of a figure.
    Flag,
}

/// A field, or what a variant holds.
#[derive(Clone)]
pub(in crate::behaviour) struct Member {
    pub(in crate::behaviour) spelling: String,
    pub(in crate::behaviour) name: Identifier,
    /// `None` for a variant that holds nothing, and for a member that may hold its owner again.
    pub(in crate::behaviour) ty: Option<Type>,
    pub(in crate::behaviour) is_optional: bool,
    /// The pattern for it where a signal does not mention it.
    pub(in crate::behaviour) blank: Pattern,
}

/// What a pattern can say about a type.
pub(in crate::behaviour) enum View {
    Fields(ItemPath, Vec<Member>),
    /// The last is the variant for the codes without a name.
    Variants(ItemPath, Vec<Member>, Option<Identifier>),
    Newtype(ItemPath, Type),
    List(ListKind, Type),
    Carried(Type),
    CarriedList(Type),
    Flag,
    Number(asn1::Ranges, asn1::Names),
    Text,
    Digits,
    /// It can only be left open.
    Opaque,
}

#[derive(Clone, Copy)]
pub(in crate::behaviour) struct Types<'m> {
    pub(in crate::behaviour) asn1: &'m asn1::Model,
    pub(in crate::behaviour) data: &'m data::Model,
}

impl Type {
    pub(super) fn defined(id: TypeId) -> Self {
        Self::Asn1(Kind::Defined(id).into())
    }
}

impl Types<'_> {
    /// The type that `path` names. Gives `None` once the fault is reported.
    pub(super) fn find(self, context: &mut Context, from: ModuleId, path: &Path) -> Option<Type> {
        let (module, name) = match path.parts.as_slice() {
            [name] => (from, name),
            parts => qualified(context, from, parts)?,
        };
        if let syntax::Module::Asn1(_) = context.modules[module].syntax {
            return Some(Type::defined(self.asn1.find_type(module, name, context.diagnostics)?));
        }
        self.find_definition(context, from, path, "type", |body| !matches!(body, Body::Map(_)))
            .map(|id| Type::Layout(Contents::Named(id)))
    }

    /// The definition of a `.spec` file that `path` names, among those that `fit`. Gives `None`
    /// once the fault is reported.
    pub(super) fn find_definition(
        self,
        context: &mut Context,
        from: ModuleId,
        path: &Path,
        noun: &str,
        fits: fn(&Body) -> bool,
    ) -> Option<Id> {
        let (module, name) = match path.parts.as_slice() {
            [name] => (from, name),
            parts => qualified(context, from, parts)?,
        };
        let is_candidate =
            |id: &&Id| fits(&self.data[**id].body) || matches!(self.data[**id].body, Body::Missing);
        let ids: Vec<Id> = self.data.ids(module).collect();
        let candidates = ids.iter().filter(is_candidate);
        let found = candidates.clone().find(|id| self.data[**id].docs.spelling == name.text);
        if found.is_none() && !is_broken(context, module, name) {
            let known = candidates.map(|id| &self.data[*id].docs.spelling);
            context.diagnostics.push(undefined(noun, name, known, context.diagnostics));
        }
        found.copied().filter(|id| !matches!(self.data[*id].body, Body::Missing))
    }

    pub(super) fn layout(self, contents: &Contents) -> Type {
        match contents {
            Contents::Embedded(embedded) => Type::defined(embedded.named),
            _ => Type::Layout(contents.clone()),
        }
    }

    /// Whether one value can be of both types. Tags and constraints make no difference.
    pub(in crate::behaviour) fn are_same(self, a: &Type, b: &Type) -> bool {
        match (a, b) {
            (Type::Asn1(a), Type::Asn1(b)) => match (&a.kind, &b.kind) {
                (Kind::Defined(a), Kind::Defined(b)) => {
                    self.asn1.unaliased(*a) == self.asn1.unaliased(*b)
                }
                (Kind::Integer(a), Kind::Integer(b)) => {
                    let [a, b] = [a, b].map(|ty| ty.primitive().map(|own| (own.min, own.max)));
                    a == b
                }
                (Kind::List { .. } | Kind::Open { .. }, _) => a.kind == b.kind,
                (a, b) => discriminant(a) == discriminant(b),
            },
            (Type::Layout(a), Type::Layout(b)) => match (a, b) {
                (
                    Contents::Named(a) | Contents::Decimal(a),
                    Contents::Named(b) | Contents::Decimal(b),
                ) => a == b,
                (Contents::List(a), Contents::List(b)) => a.item == b.item,
                (Contents::Number { bits: a, .. }, Contents::Number { bits: b, .. })
                | (Contents::Signed { bits: a, .. }, Contents::Signed { bits: b, .. }) => {
                    a.next_power_of_two().max(8) == b.next_power_of_two().max(8)
                }
                (Contents::Array(a), Contents::Array(b)) => a == b,
                (Contents::Carried(a), Contents::Carried(b)) => {
                    self.are_same(&self.layout(a), &self.layout(b))
                }
                (Contents::CarriedList(a), Contents::CarriedList(b)) => a.id == b.id,
                (a, b) => discriminant(a) == discriminant(b),
            },
            (a, b) => matches!((a, b), (Type::Flag, Type::Flag)),
        }
    }

    pub(in crate::behaviour) fn view(self, ty: &Type) -> View {
        match ty {
            Type::Asn1(ty) => self.asn1_view(ty),
            Type::Layout(contents) => self.layout_view(contents),
            Type::Flag => View::Flag,
        }
    }

    fn asn1_view(self, ty: &asn1::Type) -> View {
        let id = match &ty.kind {
            Kind::Boolean => return View::Flag,
            Kind::Integer(integer) if integer.primitive().is_some() => {
                return View::Number(integer.range.clone(), integer.names.clone());
            }
            Kind::List { item, .. } if self.asn1.inline_capacity(ty).is_none() => {
                return View::List(ListKind::Asn1, Type::defined(*item));
            }
            Kind::Open { table, .. } => *table,
            Kind::Defined(id) => match self.asn1.as_coded_result(*id) {
                Some([_, open]) => return self.asn1_view(&open.ty),
                None => self.asn1.unaliased(*id),
            },
            _ => return View::Opaque,
        };
        let path = self.asn1[id].path.clone();
        match &self.asn1[id].shape {
            Shape::Unknown => View::Opaque,
            Shape::Newtype(inner) => View::Newtype(path, Type::Asn1(inner.clone())),
            Shape::Enumerated { items, .. } => {
                let item = |item: &asn1::NamedNumber| Member::bare(&item.docs.spelling, &item.name);
                View::Variants(path, items.iter().map(item).collect(), None)
            }
            Shape::Choice(members) => {
                let alternative = |member: &asn1::Member| match member.ty.kind {
                    Kind::Null => Member::bare(&member.docs.spelling, &member.name),
                    _ => self.asn1_member(id, member),
                };
                let is_reachable = |member: &&asn1::Member| !self.asn1.is_nested(id, &member.ty);
                let alternatives = members.list.iter().filter(is_reachable).map(alternative);
                View::Variants(path, alternatives.collect(), None)
            }
            Shape::Sequence(members) | Shape::Set(members) => {
                let is_field = |member: &&asn1::Member| !matches!(member.ty.kind, Kind::Key { .. });
                let fields = members.list.iter().filter(is_field);
                View::Fields(path, fields.map(|member| self.asn1_member(id, member)).collect())
            }
            Shape::Table(table) => {
                View::Variants(path, table.rows.iter().map(Member::of_row).collect(), None)
            }
        }
    }

    fn asn1_member(self, owner: TypeId, member: &asn1::Member) -> Member {
        // An open type's absence is a variant of its table.
        let is_optional =
            member.presence == Presence::Optional && !matches!(member.ty.kind, Kind::Open { .. });
        let is_nested = self.asn1.is_nested(owner, &member.ty);
        let blank = match &member.presence {
            _ if is_optional => Pattern::left_out(),
            Presence::Default(value) if !is_nested => {
                Pattern::Value(member.ty.clone(), value.clone())
            }
            _ if member.ty.kind == Kind::Null => Pattern::Default,
            _ => Pattern::Any(member.docs.spelling.clone()),
        };
        let ty = (!is_nested).then(|| Type::Asn1(member.ty.clone()));
        Member { ty, is_optional, blank, ..Member::bare(&member.docs.spelling, &member.name) }
    }

    fn layout_view(self, contents: &Contents) -> View {
        let id = match contents {
            Contents::Named(id) | Contents::Decimal(id) => *id,
            Contents::Number { range, .. } => {
                let range = asn1::Ranges::between((*range.start()).into(), (*range.end()).into());
                return View::Number(range, asn1::Names::default());
            }
            Contents::Text { .. } => return View::Text,
            Contents::Digits { .. } => return View::Digits,
            Contents::List(data::List { item, .. }) => {
                return View::List(ListKind::Layout, Type::Layout(Contents::Named(*item)));
            }
            Contents::Carried(inner) => return View::Carried(self.layout(inner)),
            Contents::CarriedList(item) => return View::CarriedList(Type::defined(item.named)),
            _ => return View::Opaque,
        };
        let path = self.data[id].path.clone();
        match &self.data[id].body {
            Body::Enum(body) => {
                let value = |value: &data::Value| Member::bare(&value.docs.spelling, &value.name);
                View::Variants(path, body.values.iter().map(value).collect(), body.other.clone())
            }
            Body::Choice(choice) => {
                let variant = |variant: &data::Variant| {
                    let bare = Member::bare(&variant.docs.spelling, &variant.name);
                    match &variant.contents {
                        Some(contents) => self.holding(bare, contents),
                        None => bare,
                    }
                };
                let variants = choice.variants.iter().map(variant).collect();
                View::Variants(
                    path,
                    variants,
                    choice.unknown.as_ref().map(|unknown| unknown.name.clone()),
                )
            }
            Body::Layout(layout) => {
                View::Fields(path, layout.parts().map(|part| self.field(layout, part)).collect())
            }
            Body::Alias(target) => self.view(&Type::Layout(Contents::Named(*target))),
            Body::Map(_) | Body::Missing => View::Opaque,
        }
    }

    fn field(self, layout: &data::Layout, part: data::Part) -> Member {
        let bare = Member::bare(&layout[part.id()].key, &layout[part.id()].name);
        match part {
            data::Part::Field(field) => {
                match (self.holding(bare, &field.contents), &field.presence) {
                    (member, data::Presence::Always) => member,
                    (member, _) => {
                        Member { is_optional: true, blank: Pattern::left_out(), ..member }
                    }
                }
            }
            _ => match part.contents() {
                Some(contents) => self.holding(bare, &contents),
                None => Member { ty: Some(Type::Flag), blank: Pattern::Default, ..bare },
            },
        }
    }

    fn holding(self, member: Member, contents: &Contents) -> Member {
        let has_default = match contents {
            Contents::Named(id) | Contents::Decimal(id) => self.data[*id].shape.has_default,
            Contents::Number { range, .. } => range.contains(&0),
            Contents::Embedded(_) | Contents::Carried(_) | Contents::Array(33..) => false,
            _ => true,
        };
        let blank = if has_default { Pattern::Default } else { member.blank };
        Member { ty: Some(self.layout(contents)), blank, ..member }
    }
}

impl Member {
    fn bare(spelling: &str, name: &Identifier) -> Self {
        let (spelling, name) = (spelling.to_owned(), name.clone());
        Self { blank: Pattern::Any(spelling.clone()), spelling, name, ty: None, is_optional: false }
    }

    /// An operation or error of a set, with what it carries.
    pub(super) fn of_row(row: &asn1::Row) -> Self {
        let bare = Self::bare(&row.docs.spelling, &row.name);
        let ty = row.carries.ty().cloned().map(Type::Asn1);
        match &row.carries {
            Carries::Optionally(_) => {
                Self { ty, is_optional: true, blank: Pattern::left_out(), ..bare }
            }
            Carries::Always(held) if held.kind == Kind::Null => {
                Self { ty, blank: Pattern::Default, ..bare }
            }
            _ => Self { ty, ..bare },
        }
    }
}
