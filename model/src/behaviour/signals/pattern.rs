//! A pattern with every name resolved against its type. It both tests a value and builds one.

use super::Type;
use crate::ItemPath;
use crate::asn1;
use crate::names::Identifier;
use crate::source::Span;

#[derive(Clone)]
pub enum Pattern {
    /// Any value. It cannot be built, for lack of the field of this name.
    Any(String),
    /// Any value. It is built as its type's default.
    Default,
    /// Any value. It is built as this default of an ASN.1 member.
    Value(asn1::Type, asn1::Value),
    /// Any value. It is built as the pattern.
    Sent(Box<Pattern>),
    Open(Part),
    /// Where a carrier holds its contents.
    Slot(Slot),
    /// The integer of an invoke identifier.
    InvokeId,
    /// The problem that a reject is sent for.
    Problem,
    Flag(bool),
    Number(i128),
    Text(String),
    Digits(String),
    Absent,
    Present(Box<Pattern>),
    Newtype(ItemPath, Box<Pattern>),
    Variant {
        of: ItemPath,
        name: Identifier,
        value: Option<Box<Pattern>>,
    },
    /// The variant that holds the codes without a name.
    Unknown {
        of: ItemPath,
        name: Identifier,
    },
    /// It has every field of the type.
    Fields {
        of: ItemPath,
        fields: Vec<(Identifier, Pattern)>,
    },
    /// It is tested for holding each item somewhere, and built with these alone.
    List(ListKind, Vec<Pattern>),
    /// A value that is kept as octets until it is asked for.
    Carried(Box<Pattern>),
    /// Any value that `map` takes to the variant `to`. For a choice, its kind is mapped.
    Mapped {
        map: ItemPath,
        is_by_kind: bool,
        to: (ItemPath, Identifier),
    },
}

/// What a pattern leaves to the machine's handler.
#[derive(Clone)]
pub struct Part {
    pub spelling: String,
    pub span: Span,
    pub ty: Type,
    /// It stands where the message may have nothing.
    pub is_optional: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ListKind {
    Layout,
    Asn1,
}

/// How a carrier's type holds its contents.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Slot {
    /// `carries`
    Carried,
    /// `carries list of`
    CarriedList,
    /// `SEQUENCE OF ANY`
    ListOfAny,
    /// A `SEQUENCE OF` the contents themselves.
    ListOf,
}

impl Pattern {
    /// The patterns directly inside it.
    pub fn inner(&self) -> Vec<&Self> {
        match self {
            Self::Sent(inner) | Self::Present(inner) | Self::Carried(inner) => vec![inner],
            Self::Newtype(_, inner) | Self::Variant { value: Some(inner), .. } => vec![inner],
            Self::Fields { fields, .. } => fields.iter().map(|(_, field)| field).collect(),
            Self::List(_, items) => items.iter().collect(),
            _ => Vec::new(),
        }
    }

    /// Itself and every pattern inside it, outermost first.
    pub fn all(&self) -> Vec<&Self> {
        let mut all = vec![self];
        let mut next = 0;
        while let Some(pattern) = all.get(next) {
            all.extend(pattern.inner());
            next += 1;
        }
        all
    }

    /// Whether the two are known to match the same values of one type.
    pub(super) fn equals(&self, other: &Self) -> bool {
        use Pattern::*;

        let is_open =
            |pattern: &Self| matches!(pattern, Any(_) | Default | Value(..) | Sent(_) | Open(_));
        match (self, other) {
            (Flag(own), Flag(other)) => own == other,
            (Number(own), Number(other)) => own == other,
            (Text(own), Text(other)) | (Digits(own), Digits(other)) => own == other,
            (Absent, Absent) | (InvokeId, InvokeId) | (Problem, Problem) => true,
            (Present(own), Present(other))
            | (Carried(own), Carried(other))
            | (Newtype(_, own), Newtype(_, other)) => own.equals(other),
            (Variant { name, value, .. }, Variant { name: other_name, value: other, .. }) => {
                name == other_name && value.iter().zip(other).all(|(own, other)| own.equals(other))
            }
            (Fields { fields, .. }, Fields { fields: others, .. }) => {
                fields.iter().zip(others).all(|((_, own), (_, other))| own.equals(other))
            }
            (List(_, items), List(_, others)) => {
                let mut pairs = items.iter().zip(others);
                items.len() == others.len() && pairs.all(|(own, other)| own.equals(other))
            }
            _ => is_open(self) && is_open(other),
        }
    }

    /// The open parts that building it asks for.
    pub fn parts(&self) -> Vec<&Part> {
        let patterns = self.all().into_iter();
        patterns
            .filter_map(|own| if let Self::Open(part) = own { Some(part) } else { None })
            .collect()
    }

    /// The open part of this name, unless it stands where nothing is tested.
    pub fn received_part(&self, spelling: &str) -> Option<&Part> {
        match self {
            Self::Open(part) if part.spelling == spelling => Some(part),
            Self::Sent(_) => None,
            _ => self.inner().into_iter().find_map(|inner| inner.received_part(spelling)),
        }
    }

    pub fn slot(&self) -> Option<Slot> {
        let slot = |pattern: &Self| if let Self::Slot(slot) = pattern { Some(*slot) } else { None };
        self.all().into_iter().find_map(slot)
    }

    /// What keeps it from being built, in words.
    pub fn obstacle(&self) -> Option<String> {
        self.all().into_iter().find_map(|pattern| match pattern {
            Self::Any(field) => Some(format!("it gives no value for `{field}`")),
            Self::Unknown { .. } => Some("`unknown` stands for no one value".to_owned()),
            Self::Mapped { .. } => Some("`mapped` stands for no one value".to_owned()),
            _ => None,
        })
    }

    /// Whether its value borrows nothing but its open parts, so that a function can return it.
    pub fn is_self_contained(&self) -> bool {
        self.all().into_iter().all(|pattern| match pattern {
            Self::List(_, items) => items.is_empty(),
            Self::Carried(_) | Self::Slot(_) => false,
            _ => true,
        })
    }

    /// A carrier without its contents: the smallest optional member or item that holds the slot is
    /// left out. `None` if that is all of it.
    pub(super) fn emptied(&self) -> Option<Self> {
        let boxed = |inner: &Self| inner.emptied().map(Box::new);
        Some(match self {
            Self::Slot(_) => return None,
            Self::Present(inner) => boxed(inner).map_or_else(Self::left_out, Self::Present),
            Self::Sent(inner) => Self::Sent(boxed(inner)?),
            Self::Carried(inner) => Self::Carried(boxed(inner)?),
            Self::Newtype(of, inner) => Self::Newtype(of.clone(), boxed(inner)?),
            Self::Variant { of, name, value: Some(inner) } => {
                Self::Variant { of: of.clone(), name: name.clone(), value: Some(boxed(inner)?) }
            }
            Self::List(kind, items) => {
                Self::List(*kind, items.iter().filter_map(Self::emptied).collect())
            }
            Self::Fields { of, fields } => {
                let field = |(name, pattern): &(Identifier, Self)| {
                    let needed = || Self::Any(name.as_str().to_owned());
                    (name.clone(), pattern.emptied().unwrap_or_else(needed))
                };
                Self::Fields { of: of.clone(), fields: fields.iter().map(field).collect() }
            }
            other => other.clone(),
        })
    }

    /// An optional value that is not tested, and is not sent.
    pub(super) fn left_out() -> Self {
        Self::Sent(Box::new(Self::Absent))
    }

    pub(super) fn variant(of: &ItemPath, name: &Identifier, value: Option<Self>) -> Self {
        Self::Variant { of: of.clone(), name: name.clone(), value: value.map(Box::new) }
    }
}
