//! What follows for each type from those inside it: whether it ends, borrows and has a default.

use super::resolver::Resolver;
use super::{
    Body, Choice, Contents, Field, Figure, Id, Layout, Measure, Member, Model, Presence,
    RECURSIVE_LAYOUT, Role, Scalar, Selector, Shape, UNBOUNDED_FIELD, largest,
};
use crate::asn1;
use crate::diagnostic::{Code, Diagnostics};
use crate::source::Span;

/// How deep types may stand in one another. The Rust compiler has limits of its own.
const MAX_DEPTH: usize = 24;

/// The most memory that one value may take, in octets.
const MAX_SIZE: u64 = 1 << 16;

/// The memory that a slice, a list or an ASN.1 value is taken to need.
const VIEW_SIZE: u64 = 24;

#[derive(Clone, Copy)]
enum Visit {
    Pending,
    Open,
    Done(Shape),
}

struct Walk<'w> {
    model: &'w Model,
    asn1: &'w asn1::Model,
    diagnostics: &'w mut Diagnostics,
    visits: Vec<Visit>,
    nesting: usize,
}

impl Resolver<'_, '_, '_> {
    pub(super) fn find_shapes(&mut self) {
        let visits = vec![Visit::Pending; self.model.definitions.len()];
        let diagnostics = &mut *self.context.diagnostics;
        let mut walk =
            Walk { model: &self.model, asn1: self.asn1, diagnostics, visits, nesting: 0 };
        let shapes: Vec<_> = (self.model.definitions.iter().enumerate())
            .map(|(at, definition)| walk.shape(Id(at), definition.span))
            .collect();
        for (definition, shape) in self.model.definitions.iter_mut().zip(shapes) {
            definition.shape = shape;
        }
    }
}

impl Walk<'_> {
    /// The shape of `id`, which is named at `span`.
    fn shape(&mut self, id: Id, span: Span) -> Shape {
        let definition = &self.model[id];
        let name = &definition.docs.spelling;
        let too_deep = || {
            let message = format!("types stand more than {MAX_DEPTH} deep in one another here");
            Code::LIMIT.error(span, message)
        };
        match self.visits[id.0] {
            Visit::Done(shape) => return shape,
            Visit::Open => {
                let fault = RECURSIVE_LAYOUT.error(span, format!("`{name}` contains itself"));
                self.diagnostics.push(fault.also(definition.span, "it is defined here"));
                return Shape::default();
            }
            Visit::Pending if self.nesting > MAX_DEPTH => {
                self.diagnostics.push(too_deep());
                return Shape::default();
            }
            Visit::Pending => {}
        }
        self.visits[id.0] = Visit::Open;
        self.nesting += 1;
        let mut shape = match &definition.body {
            Body::Enum(body) => {
                let has_default = body.values.iter().any(|value| value.code == Some(0));
                Shape { has_default, size: 8, ..Shape::default() }
            }
            Body::Layout(layout) => self.layout(layout),
            Body::Choice(choice) => self.choice(choice),
            Body::Map(_) | Body::Missing => Shape::default(),
        };
        self.nesting -= 1;
        shape.depth += 1;
        if shape.depth > MAX_DEPTH {
            self.diagnostics.push(too_deep());
            shape.depth = 0;
        }
        if shape.size > MAX_SIZE {
            let message = format!("a `{name}` would take more than {MAX_SIZE} octets of memory");
            self.diagnostics.push(Code::LIMIT.error(definition.span, message));
            shape.size = 0;
        }
        self.visits[id.0] = Visit::Done(shape);
        shape
    }

    fn layout(&mut self, layout: &Layout) -> Shape {
        let mut whole = Shape { has_default: true, may_be_empty: true, ..Shape::default() };
        // The field that takes what is left, and whether it only does so by being absent.
        let mut open: Option<(&Field, bool)> = None;
        for (at, member) in layout.members.iter().enumerate() {
            let mut opens = None;
            let fixed = Shape { has_default: true, ..Shape::default() };
            let part = match member {
                Member::Figure(figure) => self.figure(figure),
                Member::Filler { .. } => fixed,
                Member::Literal { text, .. } => {
                    Shape { start: (0xFF, text.as_bytes()[0]), ..fixed }
                }
                Member::Field(field) => {
                    let shape = self.field(field);
                    let trailing =
                        matches!(field.presence, Presence::Optional(_)) && shape.start.0 == 0;
                    opens = (shape.open_ended || trailing).then_some((&**field, !shape.open_ended));
                    shape
                }
                Member::Pointers(fields) => {
                    fields.iter().fold(fixed, |all, field| all.with(self.field(field)))
                }
            };
            if let Some((field, absent)) =
                open.take_if(|(_, absent)| !(*absent && part.may_be_empty))
            {
                let name = &field.docs.spelling;
                let (message, help) = if absent {
                    (
                        format!("nothing tells `{name}` from what follows"),
                        "make it the last field, or start its type with a constant",
                    )
                } else {
                    (
                        format!("`{name}` leaves no octets for what follows"),
                        "make it the last field, or give it a `length of` in an earlier octet",
                    )
                };
                self.diagnostics.push(UNBOUNDED_FIELD.error(field.span, message).help(help));
            }
            open = opens.or(open);
            whole = whole.with(part);
            whole.may_be_empty &= part.may_be_empty;
            if at == 0 && !part.may_be_empty {
                whole.start = part.start;
            }
        }
        Shape { open_ended: open.is_some() && !layout.is_confined, ..whole }
    }

    fn figure(&mut self, figure: &Figure) -> Shape {
        let mut shape = Shape { has_default: true, ..Shape::default() };
        let (mut mask, mut constant) = (0_u64, 0_u64);
        for slot in &figure.slots {
            match &slot.role {
                Role::Constant(code) => {
                    mask |= largest(slot.bits()) << (slot.low - 1);
                    constant |= code << (slot.low - 1);
                }
                Role::Value(_, scalar) => {
                    shape.size += 8;
                    shape.has_default &= match scalar {
                        Scalar::Flag => true,
                        Scalar::Number(range) => range.contains(&0),
                        Scalar::Enum(id) => self.shape(*id, self.model[*id].span).has_default,
                    };
                }
                _ => {}
            }
        }
        let first = if figure.low_first { 0 } else { 8 * (figure.octets.len() - 1) };
        Shape { start: ((mask >> first) as u8, (constant >> first) as u8), ..shape }
    }

    fn field(&mut self, field: &Field) -> Shape {
        let mut shape = self.contents(&field.contents, field.span);
        shape.open_ended &= !field.has(|it| matches!(it, Measure::Length(_) | Measure::Count(_)));
        match field.presence {
            Presence::Always => shape,
            _ => Shape { has_default: true, may_be_empty: true, ..shape },
        }
    }

    fn contents(&mut self, contents: &Contents, span: Span) -> Shape {
        let fixed = Shape { size: 8, ..Shape::default() };
        let view = Shape { borrows: true, has_default: true, size: VIEW_SIZE, ..fixed };
        let rest = Shape { open_ended: true, may_be_empty: true, ..view };
        match contents {
            Contents::Named(id) | Contents::Decimal(id) => self.shape(*id, span),
            Contents::Embedded(item) => {
                Shape { borrows: self.asn1[item.named].storage.borrows, has_default: false, ..view }
            }
            Contents::Number { range, .. } => Shape { has_default: range.contains(&0), ..fixed },
            Contents::Array(octets) => {
                Shape { has_default: *octets <= 32, size: *octets as u64, ..fixed }
            }
            Contents::ExtensionOctets { .. } | Contents::Digits { count: Some(_), .. } => view,
            Contents::Text { stops, size } if !stops.is_empty() => {
                Shape { may_be_empty: size.as_ref().is_none_or(|it| it.contains(&0)), ..view }
            }
            Contents::Octets { .. }
            | Contents::Text { .. }
            | Contents::Digits { .. }
            | Contents::CarriedList(_) => rest,
            Contents::List { item, end } => {
                let inner = self.shape(*item, span);
                if inner.open_ended || inner.may_be_empty {
                    let (name, open) = (&self.model[*item].docs.spelling, inner.open_ended);
                    let reason = if open { "takes all that is left" } else { "may take no octets" };
                    let message = format!("there can be no list of `{name}`, as one {reason}");
                    self.diagnostics.push(UNBOUNDED_FIELD.error(span, message));
                }
                let open_ended = end.is_none() && inner.start.0 == 0;
                Shape { open_ended, may_be_empty: end.is_none(), depth: inner.depth, ..view }
            }
            Contents::Carried(item) => {
                Shape { has_default: false, depth: self.contents(item, span).depth, ..rest }
            }
        }
    }

    fn choice(&mut self, choice: &Choice) -> Shape {
        let parts: Vec<_> = (choice.variants.iter())
            .filter_map(|variant| Some(self.contents(variant.contents.as_ref()?, variant.span)))
            .collect();
        let any = |has: fn(&Shape) -> bool| parts.iter().any(has);
        let shape = Shape {
            borrows: choice.unknown.is_some() || any(|part| part.borrows),
            open_ended: choice.unknown.is_some() || any(|part| part.open_ended),
            size: VIEW_SIZE + parts.iter().map(|part| part.size).max().unwrap_or(0),
            depth: parts.iter().map(|part| part.depth).max().unwrap_or(0),
            ..Shape::default()
        };
        match choice.selector {
            Selector::Code { .. } => shape,
            Selector::Element { .. } => Shape { borrows: true, open_ended: false, ..shape },
            Selector::Trial => {
                let common = |(mask, bits): (u8, u8), (other_mask, other_bits): (u8, u8)| {
                    let mask = mask & other_mask & !(bits ^ other_bits);
                    (mask, bits & mask)
                };
                let start = parts.iter().map(|part| part.start).reduce(common).unwrap_or_default();
                Shape { start, may_be_empty: any(|part| part.may_be_empty), ..shape }
            }
        }
    }
}

impl Shape {
    /// The shape of a structure that also holds `part`.
    fn with(self, part: Self) -> Self {
        Self {
            borrows: self.borrows || part.borrows,
            has_default: self.has_default && part.has_default,
            size: self.size + part.size,
            depth: self.depth.max(part.depth),
            ..self
        }
    }
}
