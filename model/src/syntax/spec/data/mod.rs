//! Layouts, enums, choices, elements, messages and maps.

mod layout;
mod table;

pub use layout::*;
pub use table::*;

use super::{Node, Path, Rule, number, path, string};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;
use crate::syntax::{Name, Notes};

#[derive(Debug)]
pub struct Item {
    pub name: Name,
    pub body: Body,
}

#[derive(Debug)]
pub enum Body {
    Layout(Vec<Member>),
    /// With no width, its values have no codes.
    Enum {
        width: Option<Number>,
        rows: Vec<Row>,
    },
    /// With no width, the first alternative that decodes is taken.
    Choice {
        width: Option<Number>,
        rows: Vec<Row>,
    },
    Elements {
        width: Number,
        framing: Framing,
        rows: Vec<Row>,
    },
    Messages {
        header: Name,
        fields: Vec<(Name, Number)>,
    },
    Message {
        header: Name,
        codes: Vec<(Name, Number)>,
        body: MessageBody,
    },
    Map {
        from: Path,
        to: Path,
        rows: Vec<MapRow>,
    },
}

#[derive(Debug)]
pub enum MessageBody {
    Empty,
    Members(Vec<Member>),
    Contents(Contents),
}

#[derive(Clone, Copy, Debug)]
pub struct Number {
    pub value: u64,
    pub span: Span,
}

/// `first..=last`, or one number.
#[derive(Clone, Copy, Debug)]
pub struct Range {
    pub first: u64,
    pub last: u64,
    pub span: Span,
}

/// A value of a field or an enum.
#[derive(Debug)]
pub enum Value {
    Named(Name),
    Code(Number),
}

type Parsed<T> = Result<T, Diagnostic>;

pub(super) fn parse(node: &Node) -> Parsed<Item> {
    let width = node.find(Rule::width).as_ref().map(bits).transpose()?;
    let body = match node.rule() {
        Rule::layout => Body::Layout(members(&node.get(Rule::members))?),
        Rule::enum_ => Body::Enum { width, rows: rows(node)? },
        Rule::choice => Body::Choice { width, rows: rows(node)? },
        Rule::elements => Body::Elements {
            width: bits(&node.get(Rule::width))?,
            framing: framing(node)?,
            rows: rows(node)?,
        },
        Rule::messages => {
            let field = |it: Node| Ok((it.get(Rule::name).name(), bits(&it.get(Rule::width))?));
            let [_, header] = two(node, Rule::name);
            let fields = node.all(Rule::header_field).map(field).collect::<Parsed<_>>()?;
            Body::Messages { header: header.name(), fields }
        }
        Rule::message => message(node)?,
        _ => {
            let [from, to] = two(node, Rule::path).map(|it| path(&it));
            let rows = node.all(Rule::map_row).map(|it| map_row(&it)).collect::<Parsed<_>>()?;
            Body::Map { from, to, rows }
        }
    };
    Ok(Item { name: node.get(Rule::name).name(), body })
}

fn message(node: &Node) -> Parsed<Body> {
    let header = node.get(Rule::header);
    let field = |it: Node| Ok((it.get(Rule::name).name(), code(&it.get(Rule::code))?));
    let body = match (node.find(Rule::members), node.find(Rule::contents)) {
        (Some(list), _) => MessageBody::Members(members(&list)?),
        (_, Some(shared)) => MessageBody::Contents(contents(&shared)?),
        _ => MessageBody::Empty,
    };
    let codes = header.all(Rule::header_code).map(field).collect::<Parsed<_>>()?;
    Ok(Body::Message { header: header.get(Rule::name).name(), codes, body })
}

/// The first and the last child of a kind, which may be the same one.
fn two<'s>(node: &Node<'s>, rule: Rule) -> [Node<'s>; 2] {
    let first = node.get(rule);
    [first.clone(), node.all(rule).last().unwrap_or(first)]
}

fn numeral(node: &Node) -> Parsed<Number> {
    Ok(Number { value: number(node)?, span: node.span() })
}

fn bits(width: &Node) -> Parsed<Number> {
    numeral(&width.get(Rule::number))
}

/// A number, or characters that stand for their IA5 codes.
fn code(node: &Node) -> Parsed<Number> {
    let Some(quoted) = node.find(Rule::string) else { return numeral(&node.first()) };
    let text = ia5(&quoted)?;
    if text.len() > 8 {
        return Err(Code::LIMIT.error(quoted.span(), "a code has at most 8 characters"));
    }
    let value = text.bytes().fold(0, |value, character| (value << 8) | u64::from(character));
    Ok(Number { value, span: quoted.span() })
}

fn ia5(node: &Node) -> Parsed<String> {
    let text = string(node);
    if text.is_empty() || !text.bytes().all(|it| it == b' ' || it.is_ascii_graphic()) {
        let message = "this must be one or more printable IA5 (ASCII) characters";
        return Err(Code::SYNTAX.error(node.span(), message));
    }
    Ok(text)
}

fn range(node: &Node) -> Parsed<Range> {
    let [first, last] = two(node, Rule::code);
    Ok(Range { first: code(&first)?.value, last: code(&last)?.value, span: node.span() })
}

fn optional_range(parent: &Node) -> Parsed<Option<Range>> {
    parent.find(Rule::number_span).as_ref().map(range).transpose()
}

fn values(parent: &Node) -> Parsed<Vec<Value>> {
    let value = |node: Node| match node.find(Rule::name) {
        Some(name) => Ok(Value::Named(name.name())),
        None => numeral(&node.first()).map(Value::Code),
    };
    parent.all(Rule::field_value).map(value).collect()
}

fn treatment(parent: &Node) -> Option<Name> {
    parent.find(Rule::treatment).map(|it| it.get(Rule::name).name())
}

fn notes(node: &Node) -> Parsed<Notes> {
    super::notes(node)
}
