//! Recognising a ROSE component by its shape, which is the same in each dialect (X.880 9).

use super::Pattern;
use super::types::{Member, Type, Types, View};
use crate::ItemPath;
use crate::asn1::{self, Kind, Part, Shape, TagClass, TypeId};
use crate::names::Identifier;

/// The context tags of an invoke, a result, an error and a reject.
const TAGS: [u32; 4] = [1, 2, 3, 4];
/// That of TC's result which is not the last (Q.773 4.2).
const RESULT_NOT_LAST: u32 = 7;

/// The components of one protocol.
pub struct Dialect {
    pub component: ItemPath,
    pub invoke: Alternative,
    pub result: Alternative,
    pub error: Alternative,
    pub reject: Alternative,
    /// No signal is one, but it is rejected as a result.
    pub result_not_last: Option<Alternative>,
    /// The field of an invoke that links it to another.
    pub linked_id: Option<Identifier>,
    /// The greatest invoke identifier.
    pub last_id: i64,
    /// The operations that it can invoke.
    pub operations: Vec<ItemPath>,
}

/// One kind of component.
pub struct Alternative {
    pub name: Identifier,
    pub sequence: ItemPath,
    /// The field of its identifier, and the way from there to the integer.
    pub id: (Identifier, Pattern),
    /// The field of its operation, result, error or problem.
    pub subject: Identifier,
    /// Whether that field may be absent.
    pub is_optional: bool,
    /// How a reject says that it has no identifier.
    no_id: Option<Pattern>,
    members: Vec<Member>,
    /// The table of the subject.
    table: Option<TypeId>,
}

impl Dialect {
    /// `None` if `ty` is no component.
    pub(super) fn of(types: Types, ty: &Type) -> Option<Self> {
        let Type::Asn1(asn1::Type { kind: Kind::Defined(id), .. }) = ty else { return None };
        let definition = &types.asn1[types.asn1.unaliased(*id)];
        let Shape::Choice(members) = &definition.shape else { return None };
        let tagged = |number| {
            let has_tag = |member: &&asn1::Member| {
                let tag = types.asn1.wire(&member.ty).outermost();
                tag.is_some_and(|tag| (tag.class, tag.number) == (TagClass::Context, number))
            };
            Alternative::of(types, members.list.iter().find(has_tag)?)
        };
        let [invoke, result, error, reject] = TAGS.map(tagged);
        let (invoke, result, error, reject) = (invoke?, result?, error?, reject?);
        let parts = [&invoke, &result, &error].map(|own| types.asn1.part_of(own.table?));
        (parts == [Part::Argument, Part::Result, Part::Parameter].map(Some)).then_some(())?;
        let linked = invoke.members.get(1).filter(|member| member.is_optional);
        Some(Self {
            component: definition.path.clone(),
            linked_id: linked.map(|member| member.name.clone()),
            last_id: last_id(types, invoke.members.first()?.ty.as_ref()?),
            operations: (invoke.table(types).into_iter())
                .flat_map(|(_, rows)| rows.iter().filter_map(|row| row.remote.clone()))
                .collect(),
            result_not_last: tagged(RESULT_NOT_LAST),
            invoke,
            result,
            error,
            reject,
        })
    }

    /// A component of this kind, whose operation, result, error or problem is `subject`.
    pub(super) fn pattern(&self, kind: &Alternative, subject: Pattern) -> Pattern {
        self.identified(kind, kind.id.1.clone(), subject)
    }

    /// A reject with an identifier, and then one without if the dialect has that.
    pub(super) fn rejects(&self, problem: &Pattern) -> Vec<Pattern> {
        let ids = [Some(&self.reject.id.1), self.reject.no_id.as_ref()].into_iter().flatten();
        let untested = |id: &Pattern| Pattern::Sent(Box::new(id.clone()));
        ids.map(|id| self.identified(&self.reject, untested(id), problem.clone())).collect()
    }

    fn identified(&self, kind: &Alternative, id: Pattern, subject: Pattern) -> Pattern {
        let mut fields: Vec<_> =
            kind.members.iter().map(|member| (member.name.clone(), member.blank.clone())).collect();
        let last = fields.len() - 1;
        fields[0].1 = Pattern::Sent(Box::new(id));
        fields[last].1 = subject;
        let fields = Pattern::Fields { of: kind.sequence.clone(), fields };
        Pattern::variant(&self.component, &kind.name, Some(fields))
    }
}

impl Alternative {
    fn of(types: Types, alternative: &asn1::Member) -> Option<Self> {
        let View::Fields(sequence, members) = types.view(&Type::Asn1(alternative.ty.clone()))
        else {
            return None;
        };
        let [first, .., last] = members.as_slice() else { return None };
        let (id, no_id) = identifier(types, first.ty.as_ref()?)?;
        let Type::Asn1(subject) = last.ty.as_ref()? else { return None };
        let open = match subject.kind {
            Kind::Defined(id) => types.asn1.as_coded_result(id).map(|[_, open]| &open.ty),
            _ => Some(subject),
        };
        let table = open.and_then(|open| match open.kind {
            Kind::Open { table, .. } => Some(table),
            _ => None,
        });
        Some(Self {
            name: alternative.name.clone(),
            sequence,
            id: (first.name.clone(), id),
            subject: last.name.clone(),
            is_optional: last.is_optional,
            no_id,
            table,
            members,
        })
    }

    /// The enum of its subject, and its operations or errors.
    pub(super) fn table<'m>(&self, types: Types<'m>) -> Option<(&'m ItemPath, &'m [asn1::Row])> {
        let definition = &types.asn1[self.table?];
        let Shape::Table(table) = &definition.shape else { return None };
        Some((&definition.path, &table.rows))
    }

    pub(super) fn subject(&self) -> Option<&Member> {
        self.members.last()
    }
}

/// The way to the integer of an identifier, and the value that stands for none.
fn identifier(types: Types, ty: &Type) -> Option<(Pattern, Option<Pattern>)> {
    if let Type::Asn1(asn1::Type { kind: Kind::Integer(_), .. }) = ty {
        return Some((Pattern::InvokeId, None));
    }
    match types.view(ty) {
        View::Newtype(path, inner) => {
            let wrapped = |inner| Pattern::Newtype(path.clone(), Box::new(inner));
            let (present, absent) = identifier(types, &inner)?;
            Some((wrapped(present), absent.map(wrapped)))
        }
        View::Variants(path, variants, _) => {
            let [present, absent] = variants.as_slice() else { return None };
            let (inner, _) = identifier(types, present.ty.as_ref()?)?;
            let absent = absent.ty.is_none().then(|| Pattern::variant(&path, &absent.name, None));
            Some((Pattern::variant(&path, &present.name, Some(inner)), absent))
        }
        _ => None,
    }
}

/// An identifier without bounds is kept within 16 bits, which every peer can hold.
fn last_id(types: Types, ty: &Type) -> i64 {
    let greatest = match types.view(ty) {
        View::Number(range, _) => range.hull().and_then(|(_, high)| high.try_into().ok()),
        View::Newtype(_, inner) => Some(last_id(types, &inner)),
        View::Variants(_, variants, _) => {
            variants.first().and_then(|present| present.ty.as_ref()).map(|ty| last_id(types, ty))
        }
        _ => None,
    };
    greatest.unwrap_or(i16::MAX.into())
}
