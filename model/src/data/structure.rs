//! A layout as a structure: which fields its value has, and what they are called.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::ops::Index;
use std::slice;

use super::{Contents, Digits, Field, Member, Packing, Presence, Role, Scalar, Slot, largest};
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

#[derive(Default)]
pub struct Layout {
    /// In the order of the wire, which is that of reading and writing.
    pub members: Vec<Member>,
    /// Whether a `total length` confines all that follows its figure.
    pub is_confined: bool,
    /// If it stands in a row of bits: how many. It is then one figure, of that many lowest bits.
    pub width: Option<u32>,
    /// Whether it stands for an alias, and so has the JSON of its one field.
    pub is_transparent: bool,
    /// The runs of members that a length covers. No two cross.
    pub extents: Vec<Extent>,
    pub(super) joined: BTreeMap<FieldId, Joined>,
    /// By [`FieldId`].
    pub(super) names: Vec<FieldName>,
}

/// The members from one place in [`Layout::members`] to another.
#[derive(Clone, Copy)]
pub struct Extent {
    pub first: usize,
    pub last: usize,
}

/// A field that stands in several places.
#[derive(Clone, Copy)]
pub enum Joined {
    Number {
        bits: u32,
    },
    /// With a filler, the last digit may be absent.
    Digits {
        count: u8,
        filler: Option<u8>,
    },
}

pub struct FieldName {
    pub name: Identifier,
    /// Its key in JSON, which is how the spec spells it.
    pub key: String,
    /// The place in [`Layout::members`] of the last that holds a part of it.
    pub(super) member: usize,
}

/// Where on the wire a field of the value stands.
#[derive(Clone, Copy)]
pub enum Part<'m> {
    Bits(FieldId, &'m Scalar, &'m Slot),
    /// With the first of its slots.
    Joined(FieldId, Joined, &'m Slot),
    Field(&'m Field),
}

impl Layout {
    /// The fields of its value, in order. Lengths, constants and spare bits are none.
    pub fn parts(&self) -> impl Iterator<Item = Part<'_>> {
        self.members.iter().flat_map(|member| self.parts_of(member))
    }

    pub fn part(&self, id: FieldId) -> Part<'_> {
        let near = self.parts_of(&self.members[self[id].member]);
        near.chain(self.parts()).find(|part| part.id() == id).expect("each field has a part")
    }

    fn parts_of<'m>(&'m self, member: &'m Member) -> impl Iterator<Item = Part<'m>> {
        let slots = if let Member::Figure(figure) = member { &figure.slots[..] } else { &[] };
        let bits = slots.iter().filter_map(|slot| match &slot.role {
            Role::Value(id, scalar) => Some(Part::Bits(*id, scalar, slot)),
            Role::Piece(id, piece) if piece.is_first => {
                Some(Part::Joined(*id, self.joined[id], slot))
            }
            _ => None,
        });
        bits.chain(member.fields().iter().map(Part::Field))
    }

    /// The fields that have octets of their own.
    pub fn fields(&self) -> impl Iterator<Item = &Field> {
        self.members.iter().flat_map(Member::fields)
    }

    pub(super) fn fields_mut(&mut self) -> impl Iterator<Item = &mut Field> {
        self.members.iter_mut().flat_map(|member| match member {
            Member::Field(field) => slice::from_mut(&mut **field),
            Member::Pointers(fields) => fields,
            _ => &mut [],
        })
    }

    /// Whether its last member is padding that its total length leaves out.
    pub fn has_uncounted_padding(&self) -> bool {
        matches!(self.members.last(), Some(Member::Padding { is_counted: false, .. }))
    }

    /// How the field `id`, which has pieces, is made of them.
    pub fn joined(&self, id: FieldId) -> Joined {
        self.joined[&id]
    }

    /// The places in `extents` of those that start with the member at `at`, the outermost first.
    pub fn opening(&self, at: usize) -> Vec<usize> {
        let mut places: Vec<_> =
            (0..self.extents.len()).filter(|place| self.extents[*place].first == at).collect();
        places.sort_by_key(|place| Reverse(self.extents[*place].last));
        places
    }

    /// Those that end with it, the innermost first.
    pub fn closing(&self, at: usize) -> Vec<usize> {
        let mut places: Vec<_> =
            (0..self.extents.len()).filter(|place| self.extents[*place].last == at).collect();
        places.sort_by_key(|place| Reverse((self.extents[*place].first, *place)));
        places
    }

    /// Their keys in JSON, in the same order.
    pub fn keys(&self) -> impl ExactSizeIterator<Item = &str> + Clone {
        self.names.iter().map(|field| field.key.as_str())
    }

    /// The field that the spec spells `key`.
    pub fn find(&self, key: &str) -> Option<Part<'_>> {
        self.keys().position(|known| known == key).map(|at| self.part(FieldId(at)))
    }
}

impl Index<FieldId> for Layout {
    type Output = FieldName;

    fn index(&self, id: FieldId) -> &FieldName {
        &self.names[id.0]
    }
}

impl Member {
    /// Its fields that have octets of their own.
    pub fn fields(&self) -> &[Field] {
        match self {
            Self::Field(field) => slice::from_ref(field),
            Self::Pointers(fields) => fields,
            _ => &[],
        }
    }
}

impl<'m> Part<'m> {
    /// What would hold the same value in octets of its own. Gives `None` for a flag.
    pub fn contents(self) -> Option<Contents> {
        let number = |bits, range| Contents::Number { bits, low_first: false, range };
        Some(match self {
            Self::Bits(_, Scalar::Flag, _) => return None,
            Self::Bits(_, Scalar::Number(range), slot) => number(slot.bits(), range.clone()),
            Self::Bits(_, Scalar::Signed, slot) => {
                Contents::Signed { bits: slot.bits(), low_first: false }
            }
            Self::Bits(_, Scalar::Enum(id) | Scalar::Layout(id), _) => Contents::Named(*id),
            Self::Joined(_, Joined::Number { bits }, _) => number(bits, 0..=largest(bits)),
            Self::Joined(_, Joined::Digits { count, filler }, _) => Contents::Digits(Digits {
                packing: Some(Packing::default()),
                decimal: false,
                count: None,
                size: Some(u64::from(count) - u64::from(filler.is_some())..=count.into()),
            }),
            Self::Field(field) => field.contents.clone(),
        })
    }

    pub fn is_optional(self) -> bool {
        matches!(self, Self::Field(field) if !matches!(field.presence, Presence::Always))
    }

    pub fn id(self) -> FieldId {
        match self {
            Self::Bits(id, ..) | Self::Joined(id, ..) => id,
            Self::Field(field) => field.id,
        }
    }

    pub fn docs(self) -> &'m Docs {
        match self {
            Self::Bits(.., slot) | Self::Joined(.., slot) => &slot.docs,
            Self::Field(field) => &field.docs,
        }
    }
}
