//! What refers to the value of a field: conditions, carried cases, segmentation and requirements.

use super::{Codes, Contents, FieldId, Id};
use crate::Docs;
use crate::names::Identifier;
pub use crate::syntax::spec::data::SegmentEnd;

/// The way from a layout to a value inside it. It may lead to none.
#[derive(Clone)]
pub struct FieldPath {
    /// One of the layout's own fields.
    pub field: FieldId,
    pub steps: Vec<Step>,
    /// What it leads to. `None` is a flag.
    pub contents: Option<Contents>,
    /// As the spec writes it.
    pub spelling: String,
}

#[derive(Clone, Copy)]
pub enum Step {
    /// To a field of the layout.
    Field(Id, FieldId),
    /// To the contents of the variant at this place, if the choice is that.
    Variant(Id, usize),
    /// To the same in the first item of a list that is that variant.
    Item(Id, usize),
}

/// It holds if all its terms do.
#[derive(Clone, Default)]
pub struct Condition {
    pub terms: Vec<Term>,
}

#[derive(Clone)]
pub struct Term {
    pub subject: Subject,
    pub is_negated: bool,
}

#[derive(Clone)]
pub enum Subject {
    /// It does not hold if the path leads to no value.
    Own(Box<FieldPath>, Test),
    /// The outer test at this place among those of the module.
    Outer(u32),
}

#[derive(Clone, PartialEq)]
pub enum Test {
    IsSet,
    Numbers(Vec<Codes>),
    /// An enum, and places in its values.
    Values(Id, Vec<usize>),
}

/// A test of a field of the nearest `outer` around the layout that makes it.
pub struct OuterTest {
    pub outer: Id,
    pub path: FieldPath,
    pub test: Test,
}

pub struct CarriedCase {
    pub docs: Docs,
    /// The method that gives the field if this case applies.
    pub accessor: Identifier,
    /// A `Named` or `Embedded` type, or `None` for octets.
    pub carried: Option<Contents>,
    pub condition: Condition,
}

/// How a field may hold one part of a value. It holds all of it if a path leads to nothing.
pub struct Segmentation {
    /// The method that gives the segment.
    pub accessor: Identifier,
    /// The function that reads the segments once they are joined.
    pub whole_accessor: Identifier,
    /// A `Named` or `Embedded` type.
    pub whole: Contents,
    pub first: Option<FieldPath>,
    pub end: (SegmentEnd, FieldPath),
    pub key: Vec<FieldPath>,
}

/// The alternatives that a list must have among its items.
#[derive(Clone)]
pub struct Required {
    /// If the items are layouts: their field that is the choice.
    pub field: Option<FieldId>,
    pub choice: Id,
    /// The enum of the choice's codes.
    pub kind: Id,
    /// Places in its values.
    pub places: Vec<usize>,
}
