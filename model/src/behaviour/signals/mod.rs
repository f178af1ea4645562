//! Sets of signals: typed patterns that recognise and build the messages of a machine's rows.

mod dialect;
mod find;
mod lower;
mod pattern;
mod remote;
mod set;
mod types;

use std::collections::HashMap;

pub use dialect::{Alternative, Dialect};
pub(super) use find::{Finder, Use};
pub use pattern::{ListKind, Part, Pattern, Slot};
pub(super) use remote::BAD_ANSWER;
pub(super) use set::{build, distinct_parts};
pub use types::Type;
pub(super) use types::{Member, Types, View};

use crate::diagnostic::Code;
use crate::names::Identifier;
use crate::source::Span;
use crate::syntax::spec::behaviour::signals::Component;
use crate::{Docs, ItemPath};

/// A pattern does not suit its type or its place, or a signal that is sent cannot be built.
pub(super) const BAD_PATTERN: Code = Code("bad-pattern");

pub struct Set {
    pub path: ItemPath,
    pub docs: Docs,
    pub message: Type,
    /// The message's own type, if the set has no carriers.
    pub content: Type,
    /// `None` unless the contents are ROSE components.
    pub dialect: Option<Dialect>,
    /// The enum whose values the rows are, if the set names one.
    pub names: Option<ItemPath>,
    pub carriers: Vec<Carrier>,
    /// In the order in which they are tried.
    pub rows: Vec<Row>,
    /// Each open part of the rows, with the function that reads it.
    pub parts: Vec<(Part, Identifier)>,
    /// The places in `carriers` and in `rows`, by the words of each name.
    carrier_places: HashMap<String, usize>,
    row_places: HashMap<String, Vec<usize>>,
}

pub struct Carrier {
    /// Its excerpt is its patterns.
    pub docs: Docs,
    /// It holds the signals that name no carrier.
    pub is_default: bool,
    /// Each with the only kind of component that it holds, if it is limited to one.
    pub alternatives: Vec<(Pattern, Option<Component>)>,
    /// Its place among the rows of the set's syntax.
    place: usize,
}

/// A content, or a whole message in a set without carriers.
pub struct Row {
    /// Its excerpt is its patterns.
    pub docs: Docs,
    /// Empty for a row that only fills in its carrier.
    pub forms: Vec<Form>,
    pub is_received: bool,
    /// Its variant of [`Set::names`].
    pub value: Option<Identifier>,
    /// The function that builds it, if the set has one.
    pub constructor: Option<Identifier>,
    place: usize,
}

/// One alternative of a row.
#[derive(Clone)]
pub struct Form {
    pub pattern: Pattern,
    pub apdu: Option<Apdu>,
}

/// What a component is about.
#[derive(Clone)]
pub enum Apdu {
    Invoke(ItemPath),
    Result(ItemPath),
    /// One error or any, for one of the `operations`. The signal may have stated which.
    Error {
        error: Option<ItemPath>,
        operations: Vec<ItemPath>,
        is_stated: bool,
    },
    Reject,
}

/// A signal as a machine or a leg names it.
///
/// It is recognised if one of the carriers and one of the forms match. It is built from the first
/// of each whose open parts are all given.
#[derive(Clone)]
pub struct Signal {
    /// Empty for a trigger that comes in any carrier, and in a set without carriers.
    pub carriers: Vec<Pattern>,
    /// Empty for a carrier alone.
    pub forms: Vec<Form>,
    /// The place of its carrier in [`Set::carriers`], if it names one.
    pub carrier: Option<usize>,
    /// The place of its row in [`Set::rows`], if it has one.
    pub row: Option<usize>,
    /// Tells its contents from all others of the set.
    pub(super) content: String,
    pub(super) span: Span,
}

impl Apdu {
    /// The operation or error that it names.
    pub fn remote(&self) -> Option<&ItemPath> {
        match self {
            Self::Invoke(operation) | Self::Result(operation) => Some(operation),
            Self::Error { error, operations, .. } => error.as_ref().or(operations.first()),
            Self::Reject => None,
        }
    }

    /// The operations that it can answer.
    pub fn answers(&self) -> &[ItemPath] {
        match self {
            Self::Result(operation) => std::slice::from_ref(operation),
            Self::Error { operations, .. } => operations,
            Self::Invoke(_) | Self::Reject => &[],
        }
    }

    fn is_namesake_of(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Error { error: own, .. }, Self::Error { error: other, .. }) => own == other,
            _ => self.component() == other.component() && self.remote() == other.remote(),
        }
    }

    fn component(&self) -> Option<Component> {
        match self {
            Self::Invoke(_) => Some(Component::Invoke),
            Self::Result(_) => Some(Component::Result),
            Self::Error { .. } => Some(Component::Error),
            Self::Reject => None,
        }
    }
}

impl Signal {
    /// Those of its carriers, and then those of its forms.
    pub fn patterns(&self) -> impl Iterator<Item = &Pattern> {
        self.carriers.iter().chain(self.forms.iter().map(|form| &form.pattern))
    }

    pub fn apdus(&self) -> impl Iterator<Item = &Apdu> {
        self.forms.iter().filter_map(|form| form.apdu.as_ref())
    }

    /// Whether one message can be both. An operation or error without a row covers all its rows,
    /// and a row agrees with another that has each of its alternatives.
    pub(super) fn agrees_with(&self, other: &Self) -> bool {
        let carriers = self.carrier.zip(other.carrier);
        let is_covered = |own: &Apdu| other.apdus().any(|other| own.is_namesake_of(other));
        let is_same =
            self.content == other.content || self.row.is_none() && self.apdus().any(is_covered);
        let is_shared =
            |own: &Form| other.forms.iter().any(|form| own.pattern.equals(&form.pattern));
        let is_included = !self.forms.is_empty() && self.forms.iter().all(is_shared);
        (is_same || is_included) && carriers.is_none_or(|(own, other)| own == other)
    }

    /// Signals are tried in the order of their rows, one in a named carrier first. Then come the
    /// operations without rows, and last the carriers alone.
    pub(super) fn rank(&self) -> impl Ord + use<> {
        (self.forms.is_empty(), self.row.is_none(), self.row, self.carrier.is_none(), self.carrier)
    }
}
