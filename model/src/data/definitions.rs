//! What the data half of a `.spec` file defines.

use std::collections::HashMap;
use std::ops::RangeInclusive;

use super::{CarriedCase, Condition, FieldId, Id, Layout, Required, Segmentation, Term};
use crate::asn1;
use crate::names::Identifier;
use crate::source::Span;
use crate::syntax::Name;
pub use crate::syntax::spec::data::Format;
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
    /// Another name for a type, which is no alias itself. Nothing else refers to it.
    Alias(Id),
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
    /// The octets that it takes, if that is always the same.
    pub octets: Option<u64>,
    /// Whether only the octet after it may tell that it has ended.
    pub has_open_boundary: bool,
    /// A bit for each of its module's outer tests that a layout around it must answer.
    pub outer_tests: u32,
    /// Roughly, how many fields the code that reads it deals with, apart from those of elements.
    pub steps: u64,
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
    Filler {
        docs: Docs,
        octets: usize,
    },
    Literal {
        docs: Docs,
        text: String,
    },
    /// Up to a multiple of `octets` from the start of the layout. If not counted, it is the last
    /// member, and stands after what the total length covers.
    Padding {
        docs: Docs,
        octets: usize,
        is_counted: bool,
    },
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
    /// If it may be absent: the part of a field's code that it holds, which is then 0.
    pub optional_part: Option<(FieldId, CodePart)>,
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
    /// A part of a field that stands in several places.
    Piece(FieldId, Piece),
    TotalLength(Length),
    /// The length of the extent at this place in [`Layout::extents`].
    ExtentLength(usize, Length),
    /// Follows from the field named, and so is no field itself.
    Measure(FieldId, Measure),
}

#[derive(Clone)]
pub enum Scalar {
    Flag,
    Number(Codes),
    /// In two's complement.
    Signed,
    Enum(Id),
    /// A layout with a width in bits.
    Layout(Id),
}

#[derive(Clone, Copy)]
pub struct Piece {
    /// How many bits of the field lie below it. Digits count from the lowest four bits up.
    pub shift: u32,
    /// Whether it is the first of the field's pieces on the wire.
    pub is_first: bool,
    pub is_last: bool,
}

/// A length is the number of octets divided by `unit`, plus `offset`. It is one of `codes`.
#[derive(Clone, PartialEq)]
pub struct Length {
    pub codes: Codes,
    pub unit: u64,
    pub offset: i64,
}

/// Some bits of a choice's code.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct CodePart {
    /// How many bits lie below it.
    pub shift: u32,
    pub bits: u32,
}

#[derive(Clone, PartialEq)]
pub enum Measure {
    Length(Length),
    /// The half octets that a text in septets has bits in.
    HalfOctets(Codes),
    /// Of digits, septets or items.
    Count(Codes),
    Parity {
        odd: u64,
        even: u64,
    },
    FirstDigit,
    Presence,
    Kind,
    KindPart(CodePart),
    /// 1 if that part of the code is not 0, and so has its figure.
    PartPresence(CodePart),
}

pub struct Field {
    pub id: FieldId,
    pub docs: Docs,
    pub span: Span,
    pub contents: Contents,
    pub presence: Presence,
    /// What earlier bits say about it.
    pub measures: Vec<Measure>,
    /// The outer tests that its contents make of this layout: the bit of each, and the test.
    pub answers: Vec<(u32, Term)>,
    /// What it carries instead of its contents. The first case that applies holds.
    pub cases: Vec<CarriedCase>,
    pub segmentation: Option<Segmentation>,
    /// Whether octets that do not start with a tag of the carried type are just octets.
    pub is_tag_tested: bool,
    /// In a table of pointers, the sizes of its pointer and of its length. The low octet comes first.
    pub pointer_octets: usize,
    pub length_octets: usize,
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
    Signed {
        bits: u32,
        low_first: bool,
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
        /// Whether its one stop is a part of it, and must be there.
        is_ended: bool,
        is_utf8: bool,
        /// In octets.
        size: Option<Codes>,
    },
    Septets {
        size: Option<Codes>,
    },
    Digits(Digits),
    List(List),
    /// Of a `Named` or `Embedded` type.
    Carried(Box<Contents>),
    CarriedList(Embedded),
}

#[derive(Clone)]
pub struct Digits {
    /// `None` for IA5 characters.
    pub packing: Option<Packing>,
    pub decimal: bool,
    pub count: Option<u64>,
    pub size: Option<Codes>,
}

/// How digits stand in half octets.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Packing {
    pub is_telephony: bool,
    pub filler: u8,
    /// Whether only the filler tells where the digits end.
    pub ends_at_filler: bool,
    /// Whether the first digit stands in an earlier octet.
    pub has_first_apart: bool,
}

#[derive(Clone)]
pub struct List {
    pub item: Id,
    pub end: Option<u8>,
    /// Whether its number of items is known before it is read: by a measure, or else by `size`.
    pub is_counted: bool,
    pub size: Option<Codes>,
    pub required: Option<Required>,
    /// The alternatives that it is said to need, from which `required` is made.
    pub(super) wanted: Vec<Name>,
}

/// An ASN.1 type in a layout.
#[derive(Clone, Copy, PartialEq)]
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
    /// In `elements`, the variant for one whose contents do not decode.
    pub malformed: Option<AddedVariant>,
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
    pub format: Format,
    /// Whether each list of the choice must have it.
    pub is_mandatory: bool,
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
    /// The kinds that have another format than the above gives. The first that fits holds.
    pub formats: Vec<(Codes, ElementFormat)>,
    /// The variant for a shift, if there are any.
    pub shift: Option<AddedVariant>,
}

/// What follows an element's code.
#[derive(Clone, Copy)]
pub enum ElementFormat {
    /// A length of this many bits, and the contents.
    Length(u32),
    /// This many octets of contents.
    Fixed(u64),
    /// Nothing: the contents are the low half of the code's octet.
    Half,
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
            Self::Value(field, _) | Self::Piece(field, _) | Self::Measure(field, _) => Some(*field),
            Self::Extension { next, .. } => *next,
            Self::Spare | Self::Constant(_) | Self::TotalLength(_) | Self::ExtentLength(..) => None,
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

impl Length {
    /// Whether it is the number of octets itself.
    pub fn is_plain(&self) -> bool {
        self.unit == 1 && self.offset == 0
    }
}

impl Digits {
    /// The highest value of half an octet that is a digit.
    pub fn highest(&self) -> u8 {
        match self.packing {
            _ if self.decimal => 9,
            Some(Packing { is_telephony: true, .. }) => 14,
            _ => 15,
        }
    }
}

impl List {
    /// Its number of items, if the spec fixes that.
    pub fn fixed_count(&self) -> Option<u64> {
        self.size
            .as_ref()
            .filter(|size| self.is_counted && size.start() == size.end())
            .map(|size| *size.start())
    }
}

impl Contents {
    /// The type of a `.spec` file that they are, hold or carry.
    pub(super) fn inner(&self) -> Option<Id> {
        match self {
            Self::Named(id) | Self::Decimal(id) | Self::List(List { item: id, .. }) => Some(*id),
            Self::Carried(item) => item.inner(),
            _ => None,
        }
    }
}

/// `text` as a spec writes it between quotes.
pub fn escaped(text: &str) -> String {
    let spell = |character: char| match character {
        '\0' => "\\0".to_owned(),
        '\t' | '\n' | '\r' => character.escape_default().to_string(),
        _ if character.is_ascii_control() => format!("\\x{:02X}", u32::from(character)),
        _ => character.to_string(),
    };
    text.chars().map(spell).collect()
}

impl Field {
    /// Whether it is a choice whose code stands in earlier bits.
    pub fn is_selected(&self) -> bool {
        self.has(|measure| matches!(measure, Measure::Kind | Measure::KindPart(_)))
    }

    pub fn has_length(&self) -> bool {
        self.has(|measure| matches!(measure, Measure::Length(_)))
    }

    pub fn has(&self, wanted: fn(&Measure) -> bool) -> bool {
        self.measures.iter().any(wanted)
    }
}
