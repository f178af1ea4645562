//! What the data half of a `.spec` file defines.

use std::collections::HashMap;
use std::ops::RangeInclusive;

use super::{FieldId, Id, Layout};
use crate::asn1;
use crate::names::Identifier;
use crate::source::Span;
use crate::{Docs, ItemPath};

pub type Codes = RangeInclusive<u64>;

pub struct Definition {
    pub path: ItemPath,
    pub docs: Docs,
    /// Of its name.
    pub span: Span,
    pub body: Body,
    pub shape: Shape,
}

pub enum Body {
    Enum(Enum),
    Layout(Layout),
    Choice(Choice),
    Map(Map),
    /// Not yet built, or its fault is reported.
    Missing,
}

/// What follows for a type from all that it contains.
#[derive(Clone, Copy, Debug, Default)]
pub struct Shape {
    pub borrows: bool,
    pub has_default: bool,
    /// Whether it takes all the octets that it is given.
    pub open_ended: bool,
    pub may_be_empty: bool,
    /// The bits that are constant in its first octet, and their values.
    pub start: (u8, u8),
    /// Roughly, the octets of memory that a value takes.
    pub(super) size: u64,
    pub(super) depth: usize,
}

/// What a spec says to do on receiving a faulty value.
#[derive(Clone, Debug)]
pub struct Treatment {
    /// Tells it from other treatments, in an error. It has 24 bits, and is never 0.
    pub number: u32,
    pub spelling: String,
}

#[derive(Default)]
pub struct Enum {
    /// `None` if its values have no codes.
    pub bits: Option<u32>,
    pub values: Vec<Value>,
    /// The place of each in `values`, by its spelling.
    pub(super) places: HashMap<String, usize>,
    pub(super) places_by_code: HashMap<u64, usize>,
    pub unnamed: Vec<Unnamed>,
    /// The variant that holds the codes that are kept without a name.
    pub other: Option<Identifier>,
    /// If this lists a module's treatments: the number of each, and its place in `values`.
    pub treatments: Vec<(u32, usize)>,
}

impl Enum {
    /// Whether a later spec has room for another value.
    pub fn may_grow(&self) -> bool {
        self.bits.is_none() || !self.unnamed.is_empty()
    }

    /// The place in `values` of the one that is spelt `key`.
    pub fn place(&self, key: &str) -> Option<usize> {
        self.places.get(key).copied()
    }

    /// The place in `values` of the one whose own code is `code`.
    pub fn place_of_code(&self, code: u64) -> Option<usize> {
        self.places_by_code.get(&code).copied()
    }

    /// How `code` is read. Gives `None` if it does not fit the width.
    pub fn reading(&self, code: u64) -> Option<Reading> {
        let has_code = |row: &&Unnamed| row.codes.iter().any(|codes| codes.contains(&code));
        let named = self.place_of_code(code).map(Reading::As);
        named.or_else(|| self.unnamed.iter().find(has_code).map(|row| row.reading.clone()))
    }
}

pub struct Value {
    pub name: Identifier,
    pub docs: Docs,
    pub code: Option<u64>,
}

/// Reserved or invalid codes.
pub struct Unnamed {
    pub docs: Docs,
    pub codes: Vec<Codes>,
    pub reading: Reading,
}

#[derive(Clone)]
pub enum Reading {
    Kept,
    /// As the value at this place in [`Enum::values`].
    As(usize),
    Refused(Option<Treatment>),
}

pub enum Member {
    Figure(Figure),
    Filler { docs: Docs, octets: usize },
    Literal { docs: Docs, text: String },
    Field(Box<Field>),
    Pointers(Vec<Field>),
}

/// Octets that are divided into bits.
pub struct Figure {
    pub docs: Docs,
    /// What the standard calls each octet, in the order of the wire.
    pub octets: Vec<String>,
    pub low_first: bool,
    pub slots: Vec<Slot>,
}

pub struct Slot {
    pub docs: Docs,
    /// Bits count from 1, across all octets of the figure.
    pub high: u32,
    pub low: u32,
    pub role: Role,
    pub treatment: Option<Treatment>,
}

pub enum Role {
    Spare,
    Constant(u64),
    /// Equals `last` in the last octet of its group. Without a `next` field, further octets are
    /// passed over.
    Extension {
        last: bool,
        next: Option<FieldId>,
    },
    Value(FieldId, Scalar),
    TotalLength(Codes),
    /// Follows from the field named, and so is no field itself.
    Measure(FieldId, Measure),
}

#[derive(Clone)]
pub enum Scalar {
    Flag,
    Number(Codes),
    Enum(Id),
}

#[derive(Clone, PartialEq)]
pub enum Measure {
    Length(Codes),
    Count(Codes),
    Parity { odd: u64, even: u64 },
    Presence,
    Kind,
}

pub struct Field {
    pub id: FieldId,
    pub docs: Docs,
    pub span: Span,
    pub contents: Contents,
    pub presence: Presence,
    /// What earlier bits say about it.
    pub measures: Vec<Measure>,
    pub treatment: Option<Treatment>,
}

pub enum Presence {
    Always,
    /// If there are octets left, and they could start its type, and any condition holds.
    Optional(Option<Condition>),
    /// If its presence bit, or the extension bit before it, says so.
    Announced,
    When(Condition),
}

/// A test of an earlier field.
pub struct Condition {
    pub field: FieldId,
    pub test: Test,
}

pub enum Test {
    IsSet,
    Numbers(Vec<u64>),
    /// An enum, and places in its values.
    Values(Id, Vec<usize>),
}

#[derive(Clone)]
pub enum Contents {
    Named(Id),
    Embedded(Embedded),
    /// An enum's code in decimal characters.
    Decimal(Id),
    Number {
        bits: u32,
        low_first: bool,
        range: Codes,
    },
    Array(usize),
    Octets {
        size: Option<Codes>,
    },
    /// Up to the first octet whose `bit` equals `last`.
    ExtensionOctets {
        bit: u32,
        last: bool,
    },
    Text {
        stops: String,
        size: Option<Codes>,
    },
    Digits {
        packed: bool,
        decimal: bool,
        count: Option<u64>,
        size: Option<Codes>,
    },
    List {
        item: Id,
        end: Option<u8>,
    },
    /// Of a `Named` or `Embedded` type.
    Carried(Box<Contents>),
    CarriedList(Embedded),
}

/// An ASN.1 type in a layout.
#[derive(Clone, Copy)]
pub struct Embedded {
    /// The definition that the spec names, which may be an alias.
    pub named: asn1::TypeId,
    /// The one that it stands for.
    pub id: asn1::TypeId,
}

pub struct Choice {
    pub selector: Selector,
    /// With a kind, these are in the order of its values.
    pub variants: Vec<Variant>,
    /// The variant for the codes that the kind keeps without a name.
    pub unknown: Option<AddedVariant>,
}

pub enum Selector {
    /// The first variant that decodes is taken.
    Trial,
    /// A code of the enum `kind`. If it is a header, `fields` has the name and width of its parts.
    Code {
        kind: Id,
        fields: Vec<(String, u32)>,
    },
    Element {
        kind: Id,
        framing: Box<Framing>,
    },
}

pub struct Variant {
    pub name: Identifier,
    /// The method that gives its contents.
    pub accessor: Identifier,
    pub docs: Docs,
    pub span: Span,
    pub contents: Option<Contents>,
}

/// A variant that no row of the spec gives.
pub struct AddedVariant {
    pub name: Identifier,
    /// Its key in JSON. A row may have the same, if its contents cannot look like this one's.
    pub key: String,
}

pub struct Framing {
    pub code_bits: u32,
    pub length_bits: u32,
    /// Whether the length counts itself and the code.
    pub inclusive: bool,
    pub alignment: usize,
    /// The codes that have neither length nor contents.
    pub alone: Option<Codes>,
    pub locking_shifts: Option<Codes>,
    pub single_shifts: Option<Codes>,
    /// The variant for an element whose contents do not decode.
    pub malformed: AddedVariant,
    /// The variant for a shift, if there are any.
    pub shift: Option<AddedVariant>,
}

pub struct Map {
    pub from: Id,
    pub to: Id,
    pub rows: Vec<MapRow>,
}

pub struct MapRow {
    pub docs: Docs,
    /// Empty for all that no other row has.
    pub from: Vec<Key>,
    /// A place in the values of [`Map::to`].
    pub to: usize,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Key {
    /// A place in the values of [`Map::from`].
    Value(usize),
    /// A code that is kept without a name.
    Other(u64),
}

/// The largest number of `bits` bits, which are 1 to 64.
pub fn largest(bits: u32) -> u64 {
    u64::MAX >> (64 - bits)
}

impl Figure {
    /// The slots in the order in which they are read. An extension bit and a total length come
    /// last, since each goes on to further octets.
    pub fn read_order(&self) -> Vec<&Slot> {
        let mut slots: Vec<_> = self.slots.iter().collect();
        slots.sort_by_key(|slot| match slot.role {
            Role::Extension { .. } => 1,
            Role::TotalLength(_) => 2,
            _ => 0,
        });
        slots
    }

    /// The slot that an error names if the input ends in this figure.
    pub fn first_named(&self) -> Option<&Slot> {
        self.slots.iter().find(|slot| !matches!(slot.role, Role::Spare | Role::Extension { .. }))
    }
}

impl Variant {
    /// Its key in JSON.
    pub fn key(&self) -> &str {
        &self.docs.spelling
    }
}

impl Choice {
    pub fn framing(&self) -> Option<&Framing> {
        match &self.selector {
            Selector::Element { framing, .. } => Some(framing),
            _ => None,
        }
    }
}

impl Role {
    /// The field that it holds, measures or announces.
    pub fn field(&self) -> Option<FieldId> {
        match self {
            Self::Value(field, _) | Self::Measure(field, _) => Some(*field),
            Self::Extension { next, .. } => *next,
            Self::Spare | Self::Constant(_) | Self::TotalLength(_) => None,
        }
    }
}

impl Slot {
    pub fn bits(&self) -> u32 {
        self.high - self.low + 1
    }
}

impl Selector {
    pub fn kind(&self) -> Option<Id> {
        match self {
            Self::Trial => None,
            Self::Code { kind, .. } | Self::Element { kind, .. } => Some(*kind),
        }
    }
}

impl Field {
    pub fn has(&self, wanted: fn(&Measure) -> bool) -> bool {
        self.measures.iter().any(wanted)
    }
}
