//! What ASN.1 comes to once references, parameters and classes are resolved.

use std::fmt;
use std::sync::Arc;

use super::{HoldsId, Ranges};
use crate::names::Identifier;
use crate::source::Span;
pub use crate::syntax::asn1::TagClass;
use crate::{Docs, ItemPath};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TypeId(pub(super) usize);

impl TypeId {
    /// Its place among the model's [`ids`](super::Model::ids).
    pub fn index(self) -> usize {
        self.0
    }
}

/// A type with a Rust name: one that the spec names, or one written inside another.
#[derive(Debug)]
pub struct Definition {
    pub path: ItemPath,
    pub docs: Docs,
    pub span: Span,
    /// Outermost first. A newtype's are in its [`Type`].
    pub tags: Vec<Tagging>,
    /// Constraints that generated code does not test.
    pub unchecked: Vec<Span>,
    pub shape: Shape,
    /// Whether it is written out as the type of a member.
    pub is_member: bool,
    /// Whether members or items that it does not list are read, although it is not extensible.
    pub is_lenient: bool,
    /// Whether each use of it keeps the octets that it was decoded from.
    pub keeps_octets: bool,
    pub storage: Storage,
}

/// How a definition is held in memory.
#[derive(Clone, Copy, Debug, Default)]
pub struct Storage {
    /// Whether it takes a lifetime.
    pub borrows: bool,
    /// Whether its reader and writer are too long to inline.
    pub is_large: bool,
    /// The most octets that its contents take, if that is always a short length.
    pub short_contents: Option<u8>,
    /// Whether it may be an item of a list that is stored in place.
    pub(super) fits_inline: bool,
    /// Definitions that would hold each other by value share a number.
    pub(super) cycle: Option<usize>,
}

#[derive(Debug)]
pub enum Shape {
    /// Not lowered yet, or faulty.
    Unknown,
    Newtype(Type),
    Enumerated {
        items: Vec<NamedNumber>,
        extension_point: Option<usize>,
    },
    Choice(Members),
    Sequence(Members),
    Set(Members),
    Table(Table),
}

impl Shape {
    /// The types that it is made of.
    pub fn parts(&self) -> Vec<&Type> {
        match self {
            Self::Unknown | Self::Enumerated { .. } => Vec::new(),
            Self::Newtype(ty) => vec![ty],
            Self::Choice(it) | Self::Sequence(it) | Self::Set(it) => {
                it.list.iter().map(|it| &it.ty).collect()
            }
            Self::Table(table) => table.rows.iter().filter_map(|row| row.carries.ty()).collect(),
        }
    }

    pub(super) fn parts_mut(&mut self) -> Vec<&mut Type> {
        match self {
            Self::Unknown | Self::Enumerated { .. } => Vec::new(),
            Self::Newtype(ty) => vec![ty],
            Self::Choice(members) | Self::Sequence(members) | Self::Set(members) => {
                members.list.iter_mut().map(|member| &mut member.ty).collect()
            }
            Self::Table(table) => {
                table.rows.iter_mut().filter_map(|row| row.carries.ty_mut()).collect()
            }
        }
    }
}

#[derive(Debug, Default)]
pub struct Members {
    pub list: Vec<Member>,
    /// If it is extensible: how many members stand before the additions of later versions.
    pub extension_point: Option<usize>,
}

#[derive(Clone, Debug)]
pub struct Member {
    pub name: Identifier,
    pub docs: Docs,
    pub span: Span,
    pub ty: Type,
    pub presence: Presence,
    pub is_addition: bool,
    /// The `[[ ]]` that it stands in, and whether that always has it. BER does not care.
    pub group: Option<Span>,
    pub is_needed_in_group: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Presence {
    Mandatory,
    Optional,
    Default(Value),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Type {
    /// Outermost first.
    pub tags: Vec<Tagging>,
    pub kind: Kind,
    /// The values or sizes in the root of an extensible constraint. BER does not care.
    pub root: Option<Ranges>,
    /// Constraints that generated code does not test.
    pub unchecked: Vec<Span>,
    /// What an OCTET STRING holds. [`Model::holds`](super::Model::holds) tells.
    pub(super) holds: Option<HoldsId>,
    /// Whether a value that breaks its size, alphabet or range is read.
    pub is_lenient: bool,
}

impl From<Kind> for Type {
    fn from(kind: Kind) -> Self {
        Self {
            tags: Vec::new(),
            kind,
            root: None,
            unchecked: Vec::new(),
            holds: None,
            is_lenient: false,
        }
    }
}

impl Type {
    /// The definition that it is, is a list of, or has the rows of.
    pub fn named(&self) -> Option<TypeId> {
        match self.kind {
            Kind::Defined(id) | Kind::List { item: id, .. } | Kind::Open { table: id, .. } => {
                Some(id)
            }
            _ => None,
        }
    }

    /// The definition that it is just another name for.
    pub fn as_alias(&self) -> Option<TypeId> {
        match self.kind {
            Kind::Defined(id) if self.tags.is_empty() => Some(id),
            _ => None,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    Null,
    Boolean,
    Integer(Integer),
    Octets {
        size: Ranges,
    },
    Bits {
        size: Ranges,
        names: Names,
    },
    Text(Text),
    Oid,
    RelativeOid,
    /// Its contents octets are kept, and read as a number on request.
    Real,
    Any,
    /// A member whose type is left out. It is kept whole, and known by its one tag.
    Opaque,
    /// A value of the OPERATION or ERROR macro.
    Code,
    List {
        item: TypeId,
        size: Ranges,
        is_set: bool,
    },
    Defined(TypeId),
    /// The code that selects the row of a later member, which is a [`Kind::Open`].
    Key {
        form: KeyForm,
        /// The numbers that a local code may be.
        range: Ranges,
        open: usize,
    },
    /// An open type, held with its code in a [`Shape::Table`].
    Open {
        table: TypeId,
        key: usize,
    },
}

impl Kind {
    /// If it is a BIT STRING with named bits and a SIZE, a reader adds or drops zeros at its end to
    /// make it fit. Then this is the start of its last range of sizes, where that search ends.
    pub fn named_bits_limit(&self) -> Option<usize> {
        let Self::Bits { size, names } = self else { return None };
        let (last_start, _) =
            size.iter().last().filter(|_| !names.0.is_empty() && !size.is_all())?;
        u16::try_from(last_start.max(0)).ok().map(usize::from)
    }

    /// What ASN.1 calls it.
    pub fn keyword(&self) -> &'static str {
        match self {
            Self::Null => "NULL",
            Self::Boolean => "BOOLEAN",
            Self::Integer(_) => "INTEGER",
            Self::Octets { .. } => "OCTET STRING",
            Self::Bits { .. } => "BIT STRING",
            Self::Text(text) => text.string.name,
            Self::Oid => "OBJECT IDENTIFIER",
            Self::RelativeOid => "RELATIVE-OID",
            Self::Real => "REAL",
            Self::List { is_set: false, .. } => "SEQUENCE OF",
            Self::List { is_set: true, .. } => "SET OF",
            Self::Any | Self::Opaque | Self::Open { .. } => "ANY",
            Self::Code | Self::Key { .. } => "code",
            Self::Defined(_) => "type",
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Integer {
    pub range: Ranges,
    /// Named numbers, or the root of an extensible range, show that the values are small.
    pub(super) is_small: bool,
    /// Whether it must also hold numbers outside its range.
    pub(super) is_wide: bool,
    pub names: Names,
}

/// A Rust integer type.
#[derive(Clone, Copy, Debug)]
pub struct Primitive {
    pub name: &'static str,
    pub min: i128,
    pub max: i128,
}

impl Primitive {
    pub const I64: Self = Self::new("i64", i64::MIN as i128, i64::MAX as i128);

    const ALL: [Self; 8] = [
        Self::new("u8", 0, u8::MAX as i128),
        Self::new("i8", i8::MIN as i128, i8::MAX as i128),
        Self::new("u16", 0, u16::MAX as i128),
        Self::new("i16", i16::MIN as i128, i16::MAX as i128),
        Self::new("u32", 0, u32::MAX as i128),
        Self::new("i32", i32::MIN as i128, i32::MAX as i128),
        Self::new("u64", 0, u64::MAX as i128),
        Self::I64,
    ];

    const fn new(name: &'static str, min: i128, max: i128) -> Self {
        Self { name, min, max }
    }

    pub fn holds(self, number: i128) -> bool {
        (self.min..=self.max).contains(&number)
    }
}

impl Integer {
    pub(super) fn new(range: Ranges, is_small: bool, names: Names) -> Self {
        Self { range, is_small, is_wide: false, names }
    }

    /// The numbers of its range that fit its [`primitive`](Self::primitive). Others are refused.
    pub fn representable(&self) -> Ranges {
        let held = self.primitive().map(|primitive| Ranges::between(primitive.min, primitive.max));
        self.range.intersection(&held.unwrap_or_else(Ranges::all))
    }

    /// The smallest Rust integer for it, or `None` if it needs one of any size.
    pub fn primitive(&self) -> Option<Primitive> {
        let (low, high) = self.range.hull()?;
        let fitting = Primitive::ALL.into_iter().find(|it| it.holds(low) && it.holds(high));
        let suits = |end| matches!(end, i128::MIN | i128::MAX) || Primitive::I64.holds(end);
        if self.is_wide && fitting.is_some() {
            return (Primitive::I64.holds(low) && Primitive::I64.holds(high))
                .then_some(Primitive::I64);
        }
        fitting.or((self.is_small && suits(low) && suits(high)).then_some(Primitive::I64))
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Text {
    pub string: &'static StringType,
    pub size: Ranges,
    pub alphabet: Ranges,
}

/// A character string or time type of X.680.
#[derive(Debug, PartialEq, Eq, Hash)]
pub struct StringType {
    pub name: &'static str,
    pub tag: u32,
    pub charset: Charset,
    /// What generated code does not test.
    pub caveat: Option<&'static str>,
}

/// The characters of a string type, and how they become octets.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Charset {
    Numeric,
    Printable,
    Visible,
    Ia5,
    Latin1,
    Utf8,
    Bmp,
    Universal,
}

impl StringType {
    pub fn is_one_octet_each(&self) -> bool {
        !matches!(self.charset, Charset::Utf8 | Charset::Bmp | Charset::Universal)
    }
}

/// Named numbers or bits. They are no part of a type's identity.
#[derive(Clone, Debug, Default)]
pub struct Names(pub Arc<[NamedNumber]>);

impl PartialEq for Names {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for Names {}

impl std::hash::Hash for Names {
    fn hash<H: std::hash::Hasher>(&self, _: &mut H) {}
}

#[derive(Clone, Debug)]
pub struct NamedNumber {
    pub name: Identifier,
    pub docs: Docs,
    pub number: i64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum KeyForm {
    Local,
    Global,
    Either { local: Tag, global: Tag },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Tag {
    pub class: TagClass,
    pub number: u32,
}

impl Tag {
    pub const INTEGER: Self = Self::universal(2);
    pub const OID: Self = Self::universal(6);

    pub const fn universal(number: u32) -> Self {
        Self { class: TagClass::Universal, number }
    }
}

impl fmt::Display for Tag {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let class = match self.class {
            TagClass::Universal => "UNIVERSAL ",
            TagClass::Application => "APPLICATION ",
            TagClass::Context => "",
            TagClass::Private => "PRIVATE ",
        };
        write!(f, "[{class}{}]", self.number)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Tagging {
    pub tag: Tag,
    pub mode: TagMode,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum TagMode {
    Explicit,
    /// Unless there is no tag to replace. The span is that of the word IMPLICIT's tag, if written.
    Implicit(Option<Span>),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Value {
    Null,
    Boolean(bool),
    Integer(i128),
    /// An item of an ENUMERATED, as the spec spells it.
    Identifier(String),
    Bits(Vec<bool>),
    Text(String),
    Oid(Vec<u128>),
    Choice(String, Box<Value>),
    Members(Vec<(String, Value)>),
    List(Vec<Value>),
    /// A REAL, or a value of an open type.
    Unsupported,
}

/// A value assignment.
#[derive(Debug)]
pub struct Constant {
    pub path: ItemPath,
    pub docs: Docs,
    pub ty: Type,
    pub value: Value,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Key {
    Local(i64),
    Global(Vec<u128>),
}

impl fmt::Display for Key {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Local(number) => number.fmt(f),
            Self::Global(arcs) => {
                f.write_str(&arcs.iter().map(u128::to_string).collect::<Vec<_>>().join("."))
            }
        }
    }
}

/// The objects of a set, each with its code and one of its types.
#[derive(Debug)]
pub struct Table {
    /// `None` for a class other than OPERATION and ERROR.
    pub part: Option<Part>,
    pub rows: Vec<Row>,
}

/// The open types of ROSE.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    Argument,
    Result,
    Parameter,
}

#[derive(Debug)]
pub struct Row {
    pub name: Identifier,
    pub docs: Docs,
    pub code: Key,
    pub carries: Carries,
    /// The variant for its code alone, where the object has a type that may yet be left out: the
    /// open type is OPTIONAL, or a comment says that the value is.
    pub without_value: Option<Identifier>,
    /// The type of its operation or error.
    pub remote: Option<ItemPath>,
}

/// What goes with a code.
#[derive(Clone, Debug)]
pub enum Carries {
    Nothing,
    Always(Type),
    Optionally(Type),
}

impl Carries {
    pub(super) fn ty_mut(&mut self) -> Option<&mut Type> {
        match self {
            Self::Nothing => None,
            Self::Always(ty) | Self::Optionally(ty) => Some(ty),
        }
    }

    pub fn ty(&self) -> Option<&Type> {
        match self {
            Self::Nothing => None,
            Self::Always(ty) | Self::Optionally(ty) => Some(ty),
        }
    }
}

/// An operation or an error.
#[derive(Debug)]
pub struct Remote {
    pub path: ItemPath,
    pub docs: Docs,
    pub code: Key,
    /// An operation's argument or an error's parameter.
    pub carries: Carries,
    /// `None` for an error.
    pub answers: Option<Answers>,
}

#[derive(Debug)]
pub struct Answers {
    /// `None` if success is not reported.
    pub result: Option<Carries>,
    pub errors: Vec<(ItemPath, Key)>,
    pub linked: Vec<(ItemPath, Key)>,
}
