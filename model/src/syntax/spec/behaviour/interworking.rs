//! `vocabulary`, `leg` and `interworking`.

use super::super::{Path, notes, path};
use super::{Node, Rule, Signal, each, name, names, signals};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;
use crate::syntax::{Name, Notes};

#[derive(Debug)]
pub struct Vocabulary {
    pub name: Name,
    pub words: Vec<(Name, Notes)>,
}

#[derive(Debug)]
pub struct Leg {
    pub name: Name,
    /// The vocabularies of its words and its details, and its sets of signals.
    pub speaks: Vec<Path>,
    pub signals: Vec<Meaning<Signal>>,
    pub fields: Vec<Meaning<Name>>,
}

/// `word = signal | signal`, or `field name = detail, detail`
#[derive(Debug)]
pub struct Meaning<T> {
    pub name: Name,
    pub notes: Notes,
    pub values: Vec<T>,
    /// `by name`, after the details of a field.
    pub converter: Option<Name>,
}

#[derive(Debug)]
pub struct Interworking {
    pub name: Name,
    pub legs: [Path; 2],
    pub rows: Vec<Pairing>,
}

#[derive(Debug)]
pub struct Pairing {
    pub notes: Notes,
    pub span: Span,
    pub is_forward: bool,
    /// Those of the left leg, then those of the right.
    pub signals: [Vec<Signal>; 2],
    pub conversions: Option<Vec<[Name; 2]>>,
}

pub(super) fn vocabulary(node: &Node) -> Result<Vocabulary, Diagnostic> {
    let words = each(node, Rule::word, |word| Ok((name(word), notes(word)?)))?;
    Ok(Vocabulary { name: name(node), words })
}

pub(super) fn leg(node: &Node) -> Result<Leg, Diagnostic> {
    fn meaning<T>(node: &Node, values: Vec<T>) -> Result<Meaning<T>, Diagnostic> {
        let converter = node.find(Rule::converter).as_ref().map(name);
        Ok(Meaning { name: name(node), notes: notes(node)?, values, converter })
    }
    Ok(Leg {
        name: name(node),
        speaks: node.all(Rule::path).map(|spoken| path(&spoken)).collect(),
        signals: each(node, Rule::leg_word, |it| meaning(it, signals(&it.get(Rule::signals))))?,
        fields: each(node, Rule::leg_field, |it| meaning(it, names(&it.get(Rule::leg_details))))?,
    })
}

pub(super) fn parse(node: &Node) -> Result<Interworking, Diagnostic> {
    Ok(Interworking {
        name: name(node),
        legs: both(node, Rule::path).map(|it| path(&it)),
        rows: each(node, Rule::pairing, pairing)?,
    })
}

fn pairing(node: &Node) -> Result<Pairing, Diagnostic> {
    let is_forward = |node: &Node| !node.has(Rule::left_arrow);
    let conversion = |it: &Node| {
        if is_forward(it) != is_forward(node) {
            return Err(Code::SYNTAX.error(it.span(), "a field must go the same way as its row"));
        }
        Ok(both(it, Rule::name).map(|it| it.name()))
    };
    let conversions = node.find(Rule::conversions);
    let sides = both(node, Rule::signals);
    Ok(Pairing {
        notes: notes(node)?,
        span: sides[0].span().to(sides[1].span()),
        is_forward: is_forward(node),
        signals: sides.map(|it| signals(&it)),
        conversions: conversions.map(|it| each(&it, Rule::conversion, conversion)).transpose()?,
    })
}

/// The two children that the grammar guarantees.
fn both<'s>(node: &Node<'s>, rule: Rule) -> [Node<'s>; 2] {
    [node.get(rule), node.all(rule).last().unwrap_or_else(|| node.get(rule))]
}
