//! `signals NAME: Type { NAME = pattern … }`

use super::super::{Path, notes, number, path, string};
use super::{Node, Rule, Signal, each, name, signal};
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::syntax::{Name, Notes};

#[derive(Debug)]
pub struct Set {
    pub name: Name,
    pub message: Path,
    /// `of Type`: what the carriers hold.
    pub content: Option<Path>,
    /// `as Name`: the vocabulary or enum whose values the rows are.
    pub names: Option<Path>,
    /// `let name = pattern`
    pub shared: Vec<(Name, Pattern)>,
    pub rows: Vec<Row>,
}

#[derive(Debug)]
pub struct Row {
    pub kind: RowKind,
    pub name: Signal,
    pub notes: Notes,
    pub span: Span,
    pub alternatives: Vec<Pattern>,
    /// `with part: pattern`: values for the open parts of a carrier.
    pub fillings: Vec<(Name, Pattern)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RowKind {
    Carrier {
        is_default: bool,
    },
    Content,
    /// It is sent, and never recognised.
    Sent,
}

#[derive(Clone, Debug)]
pub struct Pattern {
    pub kind: PatternKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum PatternKind {
    /// A variant, a named value or a shared pattern, with any pattern for what it holds.
    Named(Name, Option<Box<Pattern>>),
    Open(Name),
    Default(Box<Pattern>),
    /// `_`, or `error _`: where a carrier holds its contents.
    Slot(Option<Component>),
    Number(u64),
    Text(String),
    Fields(Vec<(Name, Pattern)>),
    List(Vec<Pattern>),
    /// `mapped map = value`
    Mapped(Path, Name),
    /// `invoke operation(argument)`, or `error name of operation`.
    Remote {
        component: Component,
        name: Path,
        value: Option<Box<Pattern>>,
        of: Option<Path>,
    },
}

/// The components that are about an operation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Component {
    Invoke,
    Result,
    Error,
}

pub(super) fn parse(node: &Node) -> Result<Set, Diagnostic> {
    let inner_path = |rule| node.find(rule).map(|inner| path(&inner.get(Rule::path)));
    Ok(Set {
        name: name(node),
        message: path(&node.get(Rule::path)),
        content: inner_path(Rule::set_content),
        names: inner_path(Rule::set_names),
        shared: each(node, Rule::shared_pattern, named_pattern)?,
        rows: each(node, Rule::signal_row, row)?,
    })
}

fn row(node: &Node) -> Result<Row, Diagnostic> {
    let kind = if node.has(Rule::kw_carrier) {
        RowKind::Carrier { is_default: node.has(Rule::kw_default) }
    } else if node.has(Rule::kw_send) {
        RowKind::Sent
    } else {
        RowKind::Content
    };
    let name = signal(&node.get(Rule::signal));
    let alternatives = each(node, Rule::pattern, pattern)?;
    let fillings = each(node, Rule::field_pattern, named_pattern)?;
    let last = fillings.last().map(|(_, last)| last).or(alternatives.last());
    let span = alternatives[0].span.to(last.map_or(name.span, |last| last.span));
    Ok(Row { kind, name, notes: notes(node)?, span, alternatives, fillings })
}

fn named_pattern(node: &Node) -> Result<(Name, Pattern), Diagnostic> {
    Ok((name(node), pattern(&node.get(Rule::pattern))?))
}

fn pattern(node: &Node) -> Result<Pattern, Diagnostic> {
    let bare = node.children().last().unwrap_or_else(|| node.first());
    let inner = bare_pattern(&bare)?;
    let is_default = node.has(Rule::kw_default);
    let kind = if is_default { PatternKind::Default(Box::new(inner)) } else { inner.kind };
    Ok(Pattern { kind, span: node.span() })
}

fn bare_pattern(node: &Node) -> Result<Pattern, Diagnostic> {
    let kind = match node.rule() {
        Rule::open_part => PatternKind::Open(name(node)),
        Rule::slot => PatternKind::Slot(component(node)),
        Rule::number => PatternKind::Number(number(node)?),
        Rule::string => PatternKind::Text(string(node)),
        Rule::fields_pattern => {
            PatternKind::Fields(each(node, Rule::field_pattern, named_pattern)?)
        }
        Rule::list_pattern => PatternKind::List(each(node, Rule::pattern, pattern)?),
        Rule::mapped_pattern => PatternKind::Mapped(path(&node.get(Rule::path)), name(node)),
        Rule::component_pattern => PatternKind::Remote {
            component: component(node).unwrap_or(Component::Invoke),
            name: path(&node.get(Rule::path)),
            value: payload(node)?,
            of: node.all(Rule::path).nth(1).as_ref().map(path),
        },
        _ => PatternKind::Named(name(node), payload(node)?),
    };
    Ok(Pattern { kind, span: node.span() })
}

fn payload(node: &Node) -> Result<Option<Box<Pattern>>, Diagnostic> {
    let payload = node.children().find_map(|child| match child.rule() {
        Rule::pattern => Some(pattern(&child)),
        Rule::fields_pattern | Rule::list_pattern => Some(bare_pattern(&child)),
        _ => None,
    });
    Ok(payload.transpose()?.map(Box::new))
}

fn component(node: &Node) -> Option<Component> {
    match node.first().rule() {
        Rule::kw_invoke => Some(Component::Invoke),
        Rule::kw_result => Some(Component::Result),
        Rule::kw_error => Some(Component::Error),
        _ => None,
    }
}
