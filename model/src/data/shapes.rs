//! What follows for each type from those inside it: whether it ends, borrows and has a default.

use super::nesting::Nesting;
use super::resolver::Resolver;
use super::{
    Body, Choice, Contents, DOES_NOT_FIT, Digits, ElementFormat, Field, Figure, Format, Id, Joined,
    Layout, List, Measure, Member, Model, Presence, RECURSIVE_LAYOUT, Role, Scalar, Selector,
    Shape, UNBOUNDED_FIELD, largest,
};
use crate::asn1;
use crate::diagnostic::{Code, Diagnostics};
use crate::source::Span;

/// How deep types may stand in one another. The Rust compiler has limits of its own.
pub(super) const MAX_DEPTH: usize = 24;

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
    nesting: &'w Nesting,
    /// The definitions whose shapes are being found, the innermost last.
    open: Vec<Id>,
    /// The items of the lists that they contain themselves, and where each list stands.
    recursive_lists: Vec<(Id, Span)>,
}

impl Resolver<'_, '_, '_> {
    pub(super) fn find_shapes(&mut self) {
        let nesting = self.find_nesting();
        let mut walk = Walk {
            model: &self.model,
            asn1: self.asn1,
            diagnostics: self.context.diagnostics,
            visits: vec![Visit::Pending; self.model.definitions.len()],
            nesting: &nesting,
            open: Vec::new(),
            recursive_lists: Vec::new(),
        };
        let shapes: Vec<_> = (self.model.definitions.iter().enumerate())
            .map(|(at, definition)| walk.shape(Id(at), definition.span))
            .collect();
        for (item, span) in std::mem::take(&mut walk.recursive_lists) {
            walk.item(item, span);
        }
        let formats: Vec<_> = self
            .model
            .definitions
            .iter()
            .map(|definition| walk.formats(&definition.body))
            .collect();
        for (at, (shape, formats)) in shapes.into_iter().zip(formats).enumerate() {
            let definition = &mut self.model.definitions[at];
            definition.shape = Shape { outer_tests: nesting.outer_tests[at], ..shape };
            if let Body::Choice(Choice { selector: Selector::Element { framing, .. }, .. }) =
                &mut definition.body
            {
                framing.formats.splice(..0, formats);
            }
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
                let help = "a type may do so in a list, but not by way of `carries`, `pointers` or a choice without codes";
                self.diagnostics.push(fault.also(definition.span, "it is defined here").help(help));
                return Shape::default();
            }
            Visit::Pending if self.open.len() > MAX_DEPTH => {
                self.diagnostics.push(too_deep());
                return Shape::default();
            }
            Visit::Pending => {}
        }
        self.visits[id.0] = Visit::Open;
        self.open.push(id);
        let mut shape = match &definition.body {
            Body::Enum(body) => {
                let has_default = body.values.iter().any(|value| value.code == Some(0));
                let octets = body.bits.map(|bits| u64::from(bits / 8));
                Shape { has_default, octets, size: 8, ..Shape::default() }
            }
            Body::Layout(layout) => self.layout(layout),
            Body::Choice(choice) => self.choice(choice),
            Body::Alias(target) => Shape { depth: 0, ..self.shape(*target, span) },
            Body::Map(_) | Body::Missing => Shape::default(),
        };
        self.open.pop();
        shape.depth += 1;
        shape.steps = shape.steps.saturating_add(1);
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
        let mut whole =
            Shape { has_default: true, may_be_empty: true, octets: Some(0), ..Shape::default() };
        // The field that takes what is left, and whether it only does so by being absent.
        let mut open: Option<(&Field, bool)> = None;
        for (at, member) in layout.members.iter().enumerate() {
            let mut opens = None;
            let fixed = Shape { has_default: true, ..Shape::default() };
            let part = match member {
                Member::Figure(figure) => self.figure(figure, layout),
                Member::Filler { octets, .. } => Shape { octets: Some(*octets as u64), ..fixed },
                &Member::Padding { octets, is_counted, .. } => {
                    open = open.filter(|_| is_counted);
                    let padding = |before: u64| before.next_multiple_of(octets as u64) - before;
                    Shape { octets: whole.octets.map(padding), ..fixed }
                }
                Member::Literal { text, .. } => Shape {
                    start: (0xFF, text.as_bytes()[0]),
                    octets: Some(text.len() as u64),
                    ..fixed
                },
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
            open = opens.or(open).filter(|_| layout.closing(at).is_empty());
            whole = whole.with(part);
            whole.may_be_empty &= part.may_be_empty;
            whole.has_open_boundary =
                part.has_open_boundary || (whole.has_open_boundary && part.may_be_empty);
            if at == 0 && !part.may_be_empty {
                whole.start = part.start;
            }
        }
        let open_ended = open.is_some() && !layout.is_confined;
        Shape {
            open_ended,
            has_open_boundary: whole.has_open_boundary && !layout.is_confined,
            ..whole
        }
    }

    fn figure(&mut self, figure: &Figure, layout: &Layout) -> Shape {
        let octets = figure.optional_part.is_none().then_some(figure.octets.len() as u64);
        let mut shape = Shape { has_default: true, octets, ..Shape::default() };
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
                        Scalar::Flag | Scalar::Signed => true,
                        Scalar::Number(range) => range.contains(&0),
                        Scalar::Enum(id) => self.shape(*id, self.model[*id].span).has_default,
                        Scalar::Layout(id) => {
                            let inner = self.shape(*id, self.model[*id].span);
                            shape.depth = shape.depth.max(inner.depth);
                            shape.steps += inner.steps;
                            inner.has_default
                        }
                    };
                }
                Role::Piece(id, piece) if piece.is_first => {
                    shape.size += VIEW_SIZE;
                    shape.borrows |= matches!(layout.joined(*id), Joined::Digits { .. });
                }
                _ => {}
            }
        }
        let first = if figure.low_first { 0 } else { 8 * (figure.octets.len() - 1) };
        Shape { start: ((mask >> first) as u8, (constant >> first) as u8), ..shape }
    }

    fn field(&mut self, field: &Field) -> Shape {
        let mut shape = self.contents(&field.contents, field.span);
        shape.open_ended &= !field.has(|measure| {
            matches!(measure, Measure::Length(_) | Measure::Count(_) | Measure::HalfOctets(_))
        });
        shape.has_open_boundary &= !field.has_length();
        shape.has_open_boundary |= matches!(field.presence, Presence::Optional(_));
        match field.presence {
            Presence::Always => shape,
            _ => Shape { has_default: true, may_be_empty: true, octets: None, ..shape },
        }
    }

    /// The shape of the items of a list.
    fn item(&mut self, item: Id, span: Span) -> Shape {
        let inner = self.shape(item, span);
        if inner.open_ended || inner.may_be_empty {
            let (name, open) = (&self.model[item].docs.spelling, inner.open_ended);
            let reason = if open { "takes all that is left" } else { "may take no octets" };
            let fault = UNBOUNDED_FIELD
                .error(span, format!("there can be no list of `{name}`, as one {reason}"));
            let lacks_length =
                self.model.choice(item).is_some_and(|choice| choice.malformed.is_some());
            let help = "start its rows with `length 8 bits`, or list a layout that has its kind and length";
            self.diagnostics.push(if lacks_length { fault.help(help) } else { fault });
        }
        inner
    }

    fn list(&mut self, list: &List, span: Span) -> Shape {
        let component = |id: &Id| self.nesting.components[id.0];
        let inner = if self.open.last().map(component) == Some(component(&list.item)) {
            self.recursive_lists.push((list.item, span));
            Shape::default()
        } else {
            self.item(list.item, span)
        };
        Shape {
            borrows: true,
            has_default: true,
            open_ended: list.end.is_none() && !list.is_counted && inner.start.0 == 0,
            may_be_empty: list.end.is_none()
                && list.size.as_ref().is_none_or(|size| size.contains(&0)),
            octets: list
                .fixed_count()
                .zip(inner.octets)
                .and_then(|(count, octets)| count.checked_mul(octets)),
            has_open_boundary: list.end.is_none(),
            size: VIEW_SIZE,
            steps: inner.steps,
            depth: inner.depth,
            ..Shape::default()
        }
    }

    /// The kinds of the elements whose rows give them a format.
    fn formats(&mut self, body: &Body) -> Vec<(super::Codes, ElementFormat)> {
        let Body::Choice(Choice { selector: Selector::Element { kind, .. }, variants, .. }) = body
        else {
            return Vec::new();
        };
        let codes = self
            .model
            .enum_(*kind)
            .into_iter()
            .flat_map(|kinds| &kinds.values)
            .map(|value| value.code.unwrap_or(0));
        let mut formats = Vec::new();
        for (variant, code) in variants.iter().zip(codes) {
            match (variant.format, &variant.contents) {
                (Format::Usual, _) => {}
                (Format::Half, _) => formats.push((code..=code | 0xF, ElementFormat::Half)),
                (Format::WithoutLength, None) => {
                    formats.push((code..=code, ElementFormat::Fixed(0)))
                }
                (Format::WithoutLength, Some(contents)) => {
                    match self.contents(contents, variant.span).octets {
                        Some(octets) if octets <= MAX_SIZE => {
                            formats.push((code..=code, ElementFormat::Fixed(octets)))
                        }
                        _ if self.diagnostics.has_errors() => {}
                        _ => {
                            let message =
                                "an element `without length` needs contents of a fixed size";
                            self.diagnostics.push(DOES_NOT_FIT.error(variant.span, message));
                        }
                    }
                }
            }
        }
        formats
    }

    fn contents(&mut self, contents: &Contents, span: Span) -> Shape {
        let fixed = Shape { size: 8, ..Shape::default() };
        let view = Shape { borrows: true, has_default: true, size: VIEW_SIZE, ..fixed };
        let rest = Shape { open_ended: true, may_be_empty: true, ..view };
        match contents {
            Contents::Named(id) => self.shape(*id, span),
            Contents::Decimal(id) => {
                Shape { octets: None, has_open_boundary: true, ..self.shape(*id, span) }
            }
            Contents::Embedded(item) => {
                Shape { borrows: self.asn1[item.named].storage.borrows, has_default: false, ..view }
            }
            Contents::Number { bits, range, .. } => Shape {
                has_default: range.contains(&0),
                octets: Some(u64::from(bits / 8)),
                ..fixed
            },
            Contents::Signed { bits, .. } => {
                Shape { has_default: true, octets: Some(u64::from(bits / 8)), ..fixed }
            }
            &Contents::Array(octets) => Shape {
                has_default: octets <= 32,
                size: octets as u64,
                octets: Some(octets as u64),
                ..fixed
            },
            Contents::Digits(Digits { count: Some(count), packing, .. }) => Shape {
                octets: Some(if packing.is_some() { count.div_ceil(2) } else { *count }),
                ..view
            },
            Contents::ExtensionOctets { .. } | Contents::Text { is_ended: true, .. } => view,
            Contents::Text { stops, size, .. } if !stops.is_empty() => {
                let may_be_empty = size.as_ref().is_none_or(|size| size.contains(&0));
                Shape { may_be_empty, has_open_boundary: true, ..view }
            }
            Contents::Octets { .. }
            | Contents::Text { .. }
            | Contents::Septets { .. }
            | Contents::Digits(_)
            | Contents::CarriedList(_) => rest,
            Contents::List(list) => self.list(list, span),
            Contents::Carried(item) => {
                Shape { has_default: false, depth: self.contents(item, span).depth, ..rest }
            }
        }
    }

    fn choice(&mut self, choice: &Choice) -> Shape {
        let parts: Vec<_> = (choice.variants.iter())
            .filter_map(|variant| Some(self.contents(variant.contents.as_ref()?, variant.span)))
            .collect();
        let keeps_octets = choice.unknown.is_some() || choice.malformed.is_some();
        let any = |has: fn(&Shape) -> bool| parts.iter().any(has);
        let shape = Shape {
            has_open_boundary: any(|part| part.has_open_boundary),
            borrows: keeps_octets || any(|part| part.borrows),
            open_ended: keeps_octets || any(|part| part.open_ended),
            size: VIEW_SIZE + parts.iter().map(|part| part.size).max().unwrap_or(0),
            steps: parts
                .iter()
                .fold(0, |all, part| part.steps.saturating_add(all).saturating_add(1)),
            depth: parts.iter().map(|part| part.depth).max().unwrap_or(0),
            ..Shape::default()
        };
        match choice.selector {
            Selector::Code { .. } => shape,
            Selector::Element { .. } => Shape {
                borrows: true,
                open_ended: false,
                has_open_boundary: false,
                steps: 1,
                ..shape
            },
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
            octets: self.octets.zip(part.octets).and_then(|(own, more)| own.checked_add(more)),
            steps: self.steps.saturating_add(part.steps).saturating_add(1),
            size: self.size + part.size,
            depth: self.depth.max(part.depth),
            ..self
        }
    }
}
