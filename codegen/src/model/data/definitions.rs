//! What the data half of a `.spec` file defines.

use std::collections::HashMap;
use std::ops::RangeInclusive;

use super::Id;
use crate::model::asn1::Embedded;
use crate::model::{Docs, ItemPath};
use crate::names::RustName;
use crate::source::Span;

pub(crate) type Codes = RangeInclusive<u64>;

pub(crate) struct Definition {
    pub(crate) path: ItemPath,
    pub(crate) docs: Docs,
    /// Of its name.
    pub(crate) span: Span,
    pub(crate) body: Body,
    pub(crate) shape: Shape,
}

pub(crate) enum Body {
    Enum(Enum),
    Layout(Vec<Member>),
    Choice(Choice),
    Map(Map),
    /// Not yet built, or its fault is reported.
    Missing,
}

/// What follows for a type from all that it contains.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Shape {
    pub(crate) borrows: bool,
    pub(crate) has_default: bool,
    /// Whether it takes all the octets that it is given.
    pub(crate) open_ended: bool,
    pub(crate) may_be_empty: bool,
    /// The bits that are constant in its first octet, and their values.
    pub(crate) start: (u8, u8),
    /// Roughly, the octets of memory that a value takes.
    pub(super) size: u64,
    pub(super) depth: usize,
}

/// What a spec says to do on receiving a faulty value.
#[derive(Clone, Debug)]
pub(crate) struct Treatment {
    /// Tells it from other treatments, in an error. It has 24 bits, and is never 0.
    pub(crate) number: u32,
    pub(crate) spelling: String,
}

#[derive(Default)]
pub(crate) struct Enum {
    /// `None` if its values have no codes.
    pub(crate) bits: Option<u32>,
    pub(crate) values: Vec<Value>,
    /// The place of each in `values`, by its spelling.
    pub(super) places: HashMap<String, usize>,
    pub(crate) unnamed: Vec<Unnamed>,
    /// The variant that holds the codes that are kept without a name.
    pub(crate) other: Option<RustName>,
    /// If this lists a module's treatments: the number of each, and its place in `values`.
    pub(crate) treatments: Vec<(u32, usize)>,
}

impl Enum {
    /// Whether a later spec has room for another value.
    pub(crate) fn may_grow(&self) -> bool {
        self.bits.is_none() || !self.unnamed.is_empty()
    }
}

pub(crate) struct Value {
    pub(crate) name: RustName,
    pub(crate) docs: Docs,
    pub(crate) code: Option<u64>,
}

/// Reserved or invalid codes.
pub(crate) struct Unnamed {
    pub(crate) docs: Docs,
    pub(crate) codes: Vec<Codes>,
    pub(crate) reading: Reading,
}

pub(crate) enum Reading {
    Kept,
    /// As the value at this place in [`Enum::values`].
    As(usize),
    Refused(Option<Treatment>),
}

pub(crate) enum Member {
    Figure(Figure),
    Filler { docs: Docs, octets: usize },
    Literal { docs: Docs, text: String },
    Field(Box<Field>),
    Pointers(Vec<Field>),
}

/// Octets that are divided into bits.
pub(crate) struct Figure {
    pub(crate) docs: Docs,
    /// What the standard calls each octet, in the order of the wire.
    pub(crate) octets: Vec<String>,
    pub(crate) low_first: bool,
    pub(crate) slots: Vec<Slot>,
}

pub(crate) struct Slot {
    pub(crate) docs: Docs,
    /// Bits count from 1, across all octets of the figure.
    pub(crate) high: u32,
    pub(crate) low: u32,
    pub(crate) role: Role,
    pub(crate) treatment: Option<Treatment>,
}

pub(crate) enum Role {
    Spare,
    Constant(u64),
    /// Equals `last` in the last octet of its group. Without a `next` field, further octets are
    /// passed over.
    Extension {
        last: bool,
        next: Option<RustName>,
    },
    Value(RustName, Scalar),
    TotalLength(Codes),
    /// Follows from the field named, and so is no field itself.
    Measure(RustName, Measure),
}

#[derive(Clone)]
pub(crate) enum Scalar {
    Flag,
    Number(Codes),
    Enum(Id),
}

#[derive(Clone, PartialEq)]
pub(crate) enum Measure {
    Length(Codes),
    Count(Codes),
    Parity { odd: u64, even: u64 },
    Presence,
    Kind,
}

pub(crate) struct Field {
    pub(crate) name: RustName,
    pub(crate) docs: Docs,
    pub(crate) span: Span,
    pub(crate) contents: Contents,
    pub(crate) presence: Presence,
    /// What earlier bits say about it.
    pub(crate) measures: Vec<Measure>,
    pub(crate) treatment: Option<Treatment>,
}

pub(crate) enum Presence {
    Always,
    /// If there are octets left, and they could start its type, and any condition holds.
    Optional(Option<Condition>),
    /// If its presence bit, or the extension bit before it, says so.
    Announced,
    When(Condition),
}

/// A test of an earlier field.
pub(crate) struct Condition {
    pub(crate) field: RustName,
    pub(crate) test: Test,
}

pub(crate) enum Test {
    IsSet,
    Numbers(Vec<u64>),
    /// An enum, and places in its values.
    Values(Id, Vec<usize>),
}

#[derive(Clone)]
pub(crate) enum Contents {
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

pub(crate) struct Choice {
    pub(crate) selector: Selector,
    /// With a kind, these are in the order of its values.
    pub(crate) variants: Vec<Variant>,
    /// The variant for the codes that the kind keeps without a name.
    pub(crate) unknown: Option<RustName>,
}

pub(crate) enum Selector {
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

pub(crate) struct Variant {
    pub(crate) name: RustName,
    /// The method that gives its contents.
    pub(crate) accessor: RustName,
    pub(crate) docs: Docs,
    pub(crate) span: Span,
    pub(crate) contents: Option<Contents>,
}

pub(crate) struct Framing {
    pub(crate) code_bits: u32,
    pub(crate) length_bits: u32,
    /// Whether the length counts itself and the code.
    pub(crate) inclusive: bool,
    pub(crate) alignment: usize,
    /// The codes that have neither length nor contents.
    pub(crate) alone: Option<Codes>,
    pub(crate) locking_shifts: Option<Codes>,
    pub(crate) single_shifts: Option<Codes>,
    /// The variant for an element whose contents do not decode.
    pub(crate) malformed: RustName,
    /// The variant for a shift, if there are any.
    pub(crate) shift: Option<RustName>,
}

pub(crate) struct Map {
    pub(crate) from: Id,
    pub(crate) to: Id,
    pub(crate) rows: Vec<MapRow>,
}

pub(crate) struct MapRow {
    pub(crate) docs: Docs,
    /// Empty for all that no other row has.
    pub(crate) from: Vec<Key>,
    /// A place in the values of [`Map::to`].
    pub(crate) to: usize,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Key {
    /// A place in the values of [`Map::from`].
    Value(usize),
    /// A code that is kept without a name.
    Other(u64),
}

/// The largest number of `bits` bits, which are 1 to 64.
pub(crate) fn largest(bits: u32) -> u64 {
    u64::MAX >> (64 - bits)
}

impl Slot {
    pub(crate) fn bits(&self) -> u32 {
        self.high - self.low + 1
    }
}

impl Selector {
    pub(crate) fn kind(&self) -> Option<Id> {
        match self {
            Self::Trial => None,
            Self::Code { kind, .. } | Self::Element { kind, .. } => Some(*kind),
        }
    }
}

impl Field {
    pub(crate) fn has(&self, wanted: fn(&Measure) -> bool) -> bool {
        self.measures.iter().any(wanted)
    }
}
