//! Layouts, enums, choices, elements, messages and maps.

mod contents;
mod layout;
mod table;

pub use contents::*;
pub use layout::*;
pub use table::*;

use super::{Node, Path, Rule, number, path, string};
use crate::data::DOES_NOT_FIT;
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
    /// With parameters, it is a type only once it is given arguments.
    Layout {
        parameters: Vec<Name>,
        members: Vec<Member>,
    },
    Alias(Contents),
    /// With no width, its values have no codes.
    Enum {
        width: Option<Number>,
        rows: Vec<Row>,
    },
    /// With no width, the first alternative that decodes is taken.
    Choice {
        width: Option<Number>,
        /// The parts of its code, if that has any.
        fields: Vec<(Name, Number)>,
        rows: Vec<Row>,
    },
    /// With no framing, a layout gives the code and the length.
    Elements {
        width: Number,
        fields: Vec<(Name, Number)>,
        framing: Option<Box<Framing>>,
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
    let field = |field: Node| Ok((field.get(Rule::name).name(), bits(&field.get(Rule::width))?));
    let fields: Vec<_> = node.all(Rule::header_field).map(field).collect::<Parsed<_>>()?;
    let width = node.find(Rule::width).as_ref().map(bits).transpose()?.or(total_width(&fields));
    let body = match (node.rule(), width) {
        (Rule::layout, Some(width)) => {
            Body::Layout { parameters: Vec::new(), members: vec![narrow_figure(node, width)?] }
        }
        (Rule::layout, None) => Body::Layout {
            parameters: node.find(Rule::type_parameters).as_ref().map_or_else(Vec::new, names),
            members: members(&node.get(Rule::members))?,
        },
        (Rule::alias, _) => Body::Alias(contents(&node.get(Rule::contents))?),
        (Rule::enum_, _) => Body::Enum { width, rows: rows(node, &[])? },
        (Rule::choice, _) => Body::Choice { width, rows: rows(node, &fields)?, fields },
        (Rule::elements, Some(width)) => Body::Elements {
            width,
            framing: framing(node)?.map(Box::new),
            rows: rows(node, &fields)?,
            fields,
        },
        (Rule::messages, _) => {
            let [_, header] = two(node, Rule::name);
            Body::Messages { header: header.name(), fields }
        }
        (Rule::message, _) => message(node)?,
        _ => {
            let [from, to] = two(node, Rule::path).map(|it| path(&it));
            let rows = node.all(Rule::map_row).map(|it| map_row(&it)).collect::<Parsed<_>>()?;
            Body::Map { from, to, rows }
        }
    };
    Ok(Item { name: node.get(Rule::name).name(), body })
}

fn total_width(fields: &[(Name, Number)]) -> Option<Number> {
    let span = fields.first()?.0.span.to(fields.last()?.1.span);
    let value = fields.iter().fold(0, |total: u64, (_, width)| total.saturating_add(width.value));
    Some(Number { value, span })
}

/// A code that is given in parts, as one number with the first part in the highest bits.
fn joined_code(node: &Node, fields: &[(Name, Number)]) -> Parsed<Number> {
    let parts: Vec<_> = node.all(Rule::code).map(|part| code(&part)).collect::<Parsed<_>>()?;
    if parts.len() != fields.len() {
        let message = format!("a code here has {} parts, not {}", fields.len().max(1), parts.len());
        return Err(DOES_NOT_FIT.error(node.span(), message));
    }
    let mut value = 0_u64;
    for (part, (name, width)) in parts.iter().zip(fields) {
        let bits = width.value.min(64) as u32;
        if part.value.unbounded_shr(bits) != 0 {
            let message =
                format!("{} does not fit in the {bits} bits of `{}`", part.value, name.text);
            return Err(DOES_NOT_FIT.error(part.span, message));
        }
        value = value.unbounded_shl(bits) | part.value;
    }
    Ok(Number { value, span: node.span() })
}

fn names(parent: &Node) -> Vec<Name> {
    parent.all(Rule::name).map(|name| name.name()).collect()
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

/// Quoted characters, in which `\0`, `\t`, `\n`, `\r` and `\x7F` stand for one each. Any other
/// backslash is itself.
fn ia5(node: &Node) -> Parsed<String> {
    let written = string(node);
    if written.is_empty() || !written.bytes().all(|octet| octet == b' ' || octet.is_ascii_graphic())
    {
        let message = "this must be one or more printable IA5 (ASCII) characters";
        return Err(Code::SYNTAX.error(node.span(), message));
    }
    let (mut text, mut rest) = (String::new(), written.as_bytes());
    let half = |digit: &u8| char::from(*digit).to_digit(16).map(|half| half as u8);
    loop {
        let (character, length) = match rest {
            [] => return Ok(text),
            [b'\\', b'0', ..] => (0, 2),
            [b'\\', b't', ..] => (b'\t', 2),
            [b'\\', b'n', ..] => (b'\n', 2),
            [b'\\', b'r', ..] => (b'\r', 2),
            [b'\\', b'x', high, low, ..] if let Some((high, low)) = half(high).zip(half(low)) => {
                (high << 4 | low, 4)
            }
            [character, ..] => (*character, 1),
        };
        if !character.is_ascii() {
            return Err(
                Code::SYNTAX.error(node.span(), "IA5 (ASCII) has no character above `\\x7F`")
            );
        }
        text.push(character.into());
        rest = &rest[length..];
    }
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
