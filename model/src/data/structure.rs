//! A layout as a structure: which fields its value has, and what they are called.

use std::ops::Index;

use super::{Field, Member, Role, Scalar, Slot};
use crate::Docs;
use crate::names::Identifier;

/// One of the fields of a layout's value. They count from 0, in the order of the wire.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FieldId(pub(super) usize);

impl FieldId {
    pub fn index(self) -> usize {
        self.0
    }
}

pub struct Layout {
    /// In the order of the wire, which is that of reading and writing.
    pub members: Vec<Member>,
    /// Whether a `total length` confines all that follows its figure.
    pub is_confined: bool,
    /// By [`FieldId`].
    names: Vec<FieldName>,
}

pub struct FieldName {
    pub name: Identifier,
    /// Its key in JSON, which is how the spec spells it.
    pub key: String,
}

/// Where on the wire a field of the value stands.
#[derive(Clone, Copy)]
pub enum Part<'m> {
    Bits(FieldId, &'m Scalar, &'m Slot),
    Field(&'m Field),
}

impl Layout {
    pub(super) fn new(members: Vec<Member>, names: Vec<FieldName>, is_confined: bool) -> Self {
        Self { members, is_confined, names }
    }

    /// The fields of its value, in order. Lengths, constants and spare bits are none.
    pub fn parts(&self) -> impl Iterator<Item = Part<'_>> {
        self.members.iter().flat_map(parts)
    }

    /// Their keys in JSON, in the same order.
    pub fn keys(&self) -> impl ExactSizeIterator<Item = &str> + Clone {
        self.names.iter().map(|field| field.key.as_str())
    }

    /// The field that the spec spells `key`.
    pub fn find(&self, key: &str) -> Option<Part<'_>> {
        self.parts().find(|part| self[part.id()].key == key)
    }
}

impl Index<FieldId> for Layout {
    type Output = FieldName;

    fn index(&self, id: FieldId) -> &FieldName {
        &self.names[id.0]
    }
}

fn parts(member: &Member) -> Vec<Part<'_>> {
    match member {
        Member::Figure(figure) => figure.slots.iter().filter_map(Part::of_slot).collect(),
        Member::Field(field) => vec![Part::Field(field)],
        Member::Pointers(fields) => fields.iter().map(Part::Field).collect(),
        Member::Filler { .. } | Member::Literal { .. } => Vec::new(),
    }
}

impl<'m> Part<'m> {
    fn of_slot(slot: &'m Slot) -> Option<Self> {
        match &slot.role {
            Role::Value(id, scalar) => Some(Self::Bits(*id, scalar, slot)),
            _ => None,
        }
    }

    pub fn id(self) -> FieldId {
        match self {
            Self::Bits(id, ..) => id,
            Self::Field(field) => field.id,
        }
    }

    pub fn docs(self) -> &'m Docs {
        match self {
            Self::Bits(.., slot) => &slot.docs,
            Self::Field(field) => &field.docs,
        }
    }
}
