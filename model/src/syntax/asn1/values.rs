//! From pest's matches to values and constraints.

use super::ast::*;
use super::{Node, Rule, TreeBuilder};
use crate::diagnostic::Code;

impl TreeBuilder<'_> {
    pub(super) fn value(&mut self, node: &Node) -> Value {
        let (mut choices, rest): (Vec<_>, Vec<_>) =
            node.children().partition(|it| it.rule() == Rule::chosen);
        self.limit_chain(&mut choices);
        choices.iter().rev().fold(self.simple_value(&rest[0]), |inner, choice| {
            let name = choice.first().name();
            Value { span: name.span.to(inner.span), kind: ValueKind::Chosen(name, Box::new(inner)) }
        })
    }

    pub(super) fn simple_value(&mut self, node: &Node) -> Value {
        let digits = |radix, width| {
            let digits = node.text().split('\'').nth(1).unwrap_or_default().chars();
            let bits = move |digit: u32| (0..width).rev().map(move |bit| digit >> bit & 1 == 1);
            ValueKind::Bits(digits.filter_map(|it| it.to_digit(radix)).flat_map(bits).collect())
        };
        let kind = match node.rule() {
            Rule::kw_null => ValueKind::Null,
            Rule::kw_true => ValueKind::Boolean(true),
            Rule::kw_false => ValueKind::Boolean(false),
            Rule::number | Rule::signed_number => ValueKind::Integer(self.integer(node)),
            Rule::real_number => ValueKind::Real,
            Rule::character_string => ValueKind::Text(unquote(node.text())),
            Rule::binary_string => digits(2, 1),
            Rule::hex_string => digits(16, 4),
            Rule::block => ValueKind::Block(self.block(node)),
            _ => ValueKind::Reference(Box::new(self.reference(node))),
        };
        Value { kind, span: node.span() }
    }

    fn integer(&mut self, node: &Node) -> i128 {
        node.text().replace(char::is_whitespace, "").parse().unwrap_or_else(|_| {
            self.diagnostics
                .push(Code::LIMIT.error(node.span(), "this number does not fit in 128 bits"));
            0
        })
    }

    pub(super) fn constraint(&mut self, node: &Node) -> Constraint {
        let set = match node.find(Rule::element_sets) {
            Some(sets) => self.element_set(&sets),
            None => ElementSet { elements: Element::Other, extensible: false },
        };
        let path = |path: Node| path.children().map(|part| part.name()).collect();
        let relation =
            node.find(Rule::relation).iter().flat_map(Node::children).map(path).collect();
        let contents = node.find(Rule::contents).filter(|contents| !contents.has(Rule::kw_encoded));
        let contents = contents.map(|contents| Box::new(self.ty(&contents.get(Rule::type_))));
        Constraint { set, relation, contents, span: node.span() }
    }

    /// `SIZE (...)` without brackets around it, as it may stand before OF.
    pub(super) fn size_alone(&mut self, node: &Node) -> Constraint {
        let elements = Element::Size(Box::new(self.constraint(&node.get(Rule::constraint))));
        Constraint {
            set: ElementSet { elements, extensible: false },
            relation: Vec::new(),
            contents: None,
            span: node.span(),
        }
    }

    pub(super) fn element_set(&mut self, node: &Node) -> ElementSet {
        let elements = self.joined(node, Rule::union, Element::Union);
        ElementSet { elements, extensible: node.has(Rule::ellipsis) }
    }

    fn joined(&mut self, node: &Node, part: Rule, join: fn(Vec<Element>) -> Element) -> Element {
        let parts: Vec<_> = node.all(part).map(|it| self.element(&it)).collect();
        <[_; 1]>::try_from(parts).map_or_else(join, |[only]| only)
    }

    fn element(&mut self, node: &Node) -> Element {
        let mut inner = || Box::new(self.constraint(&node.get(Rule::constraint)));
        match node.rule() {
            Rule::size => Element::Size(inner()),
            Rule::alphabet => Element::Alphabet(inner()),
            Rule::union => self.joined(node, Rule::intersection, Element::Union),
            Rule::intersection => self.joined(node, Rule::exclusion, Element::Intersection),
            Rule::exclusion => match (self.element(&node.first()), node.children().nth(2)) {
                (kept, Some(excluded)) => {
                    Element::Except(Box::new(kept), Box::new(self.element(&excluded)))
                }
                (kept, None) => kept,
            },
            Rule::element => self.element(&node.find(Rule::type_).unwrap_or_else(|| node.first())),
            Rule::kw_all => Element::All,
            Rule::type_ => Element::Type(Box::new(self.ty(node))),
            Rule::range => match (self.end(node), node.find(Rule::upper_end)) {
                (End { value: Some(value), .. }, None) => Element::Value(value),
                (lower, upper) => {
                    Element::Range(Box::new([lower, self.end(upper.as_ref().unwrap_or(node))]))
                }
            },
            _ => Element::Other,
        }
    }

    fn end(&mut self, node: &Node) -> End {
        End {
            value: node.find(Rule::value).map(|it| self.value(&it)),
            excluded: node.has(Rule::less_than),
        }
    }
}

/// A line break in a string stands for nothing, and takes the blanks around it along (X.680 12.14).
fn unquote(quoted: &str) -> String {
    let text = quoted[1..quoted.len() - 1].replace("\"\"", "\"");
    let last = text.matches('\n').count();
    let trim = |(at, line): (usize, &str)| {
        let line = if at > 0 { line.trim_start() } else { line };
        if at < last { line.trim_end() } else { line }.to_owned()
    };
    text.split('\n').enumerate().map(trim).collect()
}
