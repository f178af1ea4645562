//! The members of a layout or a message.

use super::{
    Contents, Form, Name, Node, Notes, Number, Parsed, Path, Range, Rule, Span, TypeName, code,
    contents, filler_code, ia5, names, notes, numeral, optional_range, path, treatment, two,
    type_name,
};

#[derive(Debug)]
pub enum Member {
    Figure(Figure),
    Filler { notes: Notes, octets: Number },
    Literal { notes: Notes, name: Name, text: String },
    Padding { notes: Notes, octets: Number, is_counted: bool },
    Field(Box<Field>),
    Pointers { span: Span, members: Vec<Member>, wide: Option<WidePointers> },
}

impl Member {
    /// The fields of its layout's value that it holds, in whole or in part.
    pub fn field_names(&self) -> Vec<&str> {
        match self {
            Self::Figure(figure) => figure.rows.iter().filter_map(BitRow::field_name).collect(),
            Self::Field(field) => vec![&field.name.text],
            Self::Pointers { members, .. } => members.iter().flat_map(Self::field_names).collect(),
            Self::Filler { .. } | Self::Literal { .. } | Self::Padding { .. } => Vec::new(),
        }
    }
}

impl BitRow {
    fn field_name(&self) -> Option<&str> {
        match &self.role {
            Role::Flag(name)
            | Role::Number(name, _)
            | Role::Signed(name)
            | Role::Named(name, _)
            | Role::Piece(name, _) => Some(&name.text),
            _ => None,
        }
    }
}

/// `octet 3 { ... }` or `octets 1..2 { ... }`
#[derive(Debug)]
pub struct Figure {
    pub notes: Notes,
    pub numbers: OctetNumbers,
    pub low_first: bool,
    pub rows: Vec<BitRow>,
}

#[derive(Debug)]
pub enum OctetNumbers {
    One(Name),
    Several(Range),
    /// It is all of a layout of this many bits.
    Narrow(Number),
}

#[derive(Debug)]
pub struct BitRow {
    pub notes: Notes,
    /// As written: from the highest bit to the lowest.
    pub bits: Range,
    pub role: Role,
    pub treatment: Option<Name>,
}

#[derive(Debug)]
pub enum Role {
    Spare,
    Extension {
        inverted: bool,
    },
    Constant(Name, Number),
    Flag(Name),
    Number(Name, Option<Range>),
    Signed(Name),
    /// An enum, or a layout with a width in bits.
    Named(Name, Path),
    Piece(Name, Piece),
    TotalLength(Length),
    /// The length of the later fields from one to another.
    ExtentLength([Name; 2], Length),
    /// Says something about the later field that it names.
    Measure(Name, Measure),
}

/// Which part of a field a row holds.
#[derive(Clone, Copy, Debug)]
pub enum Piece {
    /// As written: from the highest bit to the lowest.
    Bits(Range),
    Digit {
        place: Number,
        filler: Option<Number>,
    },
}

#[derive(Clone, Copy, Debug)]
pub struct Length {
    pub range: Option<Range>,
    pub unit: Option<Number>,
    pub offset: Option<Number>,
    pub is_offset_negative: bool,
}

#[derive(Debug)]
pub enum Measure {
    Length(Length),
    HalfOctets(Option<Range>),
    Count(Option<Range>),
    /// The codes for odd and even.
    Parity(Option<[Number; 2]>),
    /// With a name, of that part of the field's code.
    Presence(Option<Name>),
    Kind(Option<Name>),
}

/// `of 2 octets with long data`.
#[derive(Debug)]
pub struct WidePointers {
    pub octets: Number,
    pub long: Option<Name>,
}

#[derive(Debug)]
pub struct Field {
    pub notes: Notes,
    pub name: Name,
    pub contents: Contents,
    pub presence: Option<(Presence, Span)>,
    pub cases: Vec<Case>,
    pub or_octets: Option<Span>,
    pub segmentation: Option<Segmentation>,
    pub treatment: Option<Name>,
}

#[derive(Debug)]
pub enum Presence {
    Optional(Vec<Test>),
    Extended,
    If(Vec<Test>),
}

/// With no values, the field is a flag that must be set.
#[derive(Debug)]
pub struct Test {
    pub is_negated: bool,
    pub field: Path,
    pub values: Vec<TestedValue>,
    pub span: Span,
}

#[derive(Debug)]
pub enum TestedValue {
    Named(Name),
    Numbers(Range),
}

/// What a field carries under a condition.
#[derive(Debug)]
pub struct Case {
    pub notes: Notes,
    pub name: Name,
    /// `None` for octets.
    pub carried: Option<TypeName>,
    pub tests: Vec<Test>,
}

#[derive(Debug)]
pub struct Segmentation {
    pub whole: Option<TypeName>,
    pub first: Option<Path>,
    pub end: (SegmentEnd, Path),
    pub key: Vec<Path>,
    pub span: Span,
}

/// How a segment tells whether others follow.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SegmentEnd {
    /// By their number.
    Remaining,
    /// By a flag that is set if they do.
    More,
    /// By a flag that is set if they do not.
    Last,
}

pub(super) fn members(parent: &Node) -> Parsed<Vec<Member>> {
    let member = |node: Node| {
        Ok(match node.rule() {
            Rule::octet_figure => Member::Figure(figure(&node)?),
            Rule::pointers => {
                let wide = node.find(Rule::wide_pointers).map(|wide| {
                    let long = wide.find(Rule::name).map(|name| name.name());
                    numeral(&wide.get(Rule::number)).map(|octets| WidePointers { octets, long })
                });
                let (span, wide) = (node.first().span(), wide.transpose()?);
                Member::Pointers { span, members: members(&node)?, wide }
            }
            Rule::filler => {
                Member::Filler { notes: notes(&node)?, octets: numeral(&node.get(Rule::number))? }
            }
            Rule::padding_member => Member::Padding {
                notes: notes(&node)?,
                octets: numeral(&node.get(Rule::number))?,
                is_counted: !node.has(Rule::kw_uncounted),
            },
            _ => field(&node)?,
        })
    };
    parent
        .children()
        .filter(|node| !matches!(node.rule(), Rule::kw_pointers | Rule::wide_pointers))
        .map(member)
        .collect()
}

/// The numbers among the children of `node`, from the first to the last.
fn numbers(node: &Node) -> Parsed<Range> {
    let [first, last] = two(node, Rule::number);
    let span = first.span().to(last.span());
    Ok(Range { first: numeral(&first)?.value, last: numeral(&last)?.value, span })
}

fn bit_rows(parent: &Node) -> Parsed<Vec<BitRow>> {
    let row = |row: Node| {
        let (notes, treatment) = (notes(&row)?, treatment(&row));
        Ok(BitRow { notes, bits: numbers(&row)?, role: role(&row)?, treatment })
    };
    parent.all(Rule::row_of_bits).map(row).collect()
}

/// The one member of a `layout` that has a `width`.
pub(super) fn narrow_figure(layout: &Node, width: Number) -> Parsed<Member> {
    let (numbers, rows) = (OctetNumbers::Narrow(width), bit_rows(layout)?);
    Ok(Member::Figure(Figure { notes: Notes::default(), numbers, low_first: false, rows }))
}

fn figure(node: &Node) -> Parsed<Figure> {
    Ok(Figure {
        notes: notes(node)?,
        numbers: match node.find(Rule::octet_number) {
            Some(number) => OctetNumbers::One(number.name()),
            None => OctetNumbers::Several(numbers(node)?),
        },
        low_first: node.has(Rule::low_first),
        rows: bit_rows(node)?,
    })
}

fn role(row: &Node) -> Parsed<Role> {
    if let Some(bit) = row.find(Rule::extension_bit) {
        return Ok(Role::Extension { inverted: bit.has(Rule::kw_inverted) });
    }
    if let Some(node) = row.find(Rule::measure) {
        return measure(&node);
    }
    if let Some(node) = row.find(Rule::piece) {
        let piece = if node.has(Rule::kw_digit) {
            Piece::Digit { place: numeral(&node.get(Rule::number))?, filler: filler_code(&node)? }
        } else {
            Piece::Bits(numbers(&node)?)
        };
        return Ok(Role::Piece(node.get(Rule::name).name(), piece));
    }
    let Some(name) = row.find(Rule::name).map(|it| it.name()) else { return Ok(Role::Spare) };
    Ok(match (row.find(Rule::code), row.find(Rule::path)) {
        (Some(constant), _) => Role::Constant(name, code(&constant)?),
        (_, Some(target)) => Role::Named(name, path(&target)),
        _ if row.has(Rule::kw_flag) => Role::Flag(name),
        _ if row.has(Rule::kw_signed) => Role::Signed(name),
        _ => Role::Number(name, optional_range(row)?),
    })
}

fn length(node: &Node) -> Parsed<Length> {
    let number = |rule| node.find(rule).map(|part| numeral(&part.get(Rule::number))).transpose();
    Ok(Length {
        range: optional_range(node)?,
        unit: number(Rule::length_unit)?,
        offset: number(Rule::length_offset)?,
        is_offset_negative: node
            .find(Rule::length_offset)
            .is_some_and(|offset| offset.has(Rule::kw_minus)),
    })
}

fn measure(node: &Node) -> Parsed<Role> {
    let second_name = names(node).into_iter().nth(1);
    let measure = match node.first().rule() {
        Rule::kw_total => return Ok(Role::TotalLength(length(node)?)),
        Rule::kw_length if let Some(last) = second_name => {
            return Ok(Role::ExtentLength([node.get(Rule::name).name(), last], length(node)?));
        }
        Rule::kw_length if node.has(Rule::kw_half) => Measure::HalfOctets(optional_range(node)?),
        Rule::kw_length => Measure::Length(length(node)?),
        Rule::kw_count => Measure::Count(optional_range(node)?),
        Rule::kw_parity if node.has(Rule::code) => {
            let [odd, even] = two(node, Rule::code);
            Measure::Parity(Some([code(&odd)?, code(&even)?]))
        }
        Rule::kw_parity => Measure::Parity(None),
        Rule::kw_presence => Measure::Presence(second_name),
        _ => Measure::Kind(second_name),
    };
    Ok(Role::Measure(node.get(Rule::name).name(), measure))
}

fn field(node: &Node) -> Parsed<Member> {
    let (notes, name) = (notes(node)?, node.get(Rule::name).name());
    if let Some(text) = node.find(Rule::string) {
        return Ok(Member::Literal { notes, name, text: ia5(&text)? });
    }
    let presence = |node: Node| {
        let presence = match tests(&node)? {
            tests if node.has(Rule::kw_optional) => Presence::Optional(tests),
            _ if node.has(Rule::kw_extended) => Presence::Extended,
            tests => Presence::If(tests),
        };
        Ok((presence, node.span()))
    };
    let (contents, cases) = match node.find(Rule::carried_cases) {
        Some(cases) => carried_cases(&cases)?,
        None => (contents(&node.get(Rule::contents))?, Vec::new()),
    };
    Ok(Member::Field(Box::new(Field {
        notes,
        name,
        contents,
        presence: node.find(Rule::presence).map(presence).transpose()?,
        cases,
        or_octets: node.find(Rule::or_octets).map(|words| words.span()),
        segmentation: node.find(Rule::segmentation).as_ref().map(segmentation),
        treatment: treatment(node),
    })))
}

/// The tests of any condition among the children of `parent`.
fn tests(parent: &Node) -> Parsed<Vec<Test>> {
    let value = |node: Node| match node.find(Rule::name) {
        Some(name) => Ok(TestedValue::Named(name.name())),
        None => numbers(&node).map(TestedValue::Numbers),
    };
    let test = |node: Node| {
        Ok(Test {
            is_negated: node.has(Rule::kw_not),
            field: path(&node.get(Rule::path)),
            values: node.all(Rule::tested_value).map(value).collect::<Parsed<_>>()?,
            span: node.span(),
        })
    };
    parent
        .all(Rule::condition)
        .flat_map(|condition| condition.all(Rule::field_test))
        .map(test)
        .collect()
}

/// What the field holds if no case applies, and the cases.
fn carried_cases(node: &Node) -> Parsed<(Contents, Vec<Case>)> {
    let carried = |node: &Node| node.find(Rule::type_name).as_ref().map(type_name);
    let case = |node: Node| {
        let name = node.get(Rule::name).name();
        Ok(Case { notes: notes(&node)?, name, carried: carried(&node), tests: tests(&node)? })
    };
    let form = carried(node)
        .map_or(Form::Octets { size: None }, |item| Form::Carried { item, many: false });
    let cases = node.all(Rule::carried_case).map(case).collect::<Parsed<_>>()?;
    Ok((Contents { form: Box::new(form), span: node.first().span() }, cases))
}

fn segmentation(node: &Node) -> Segmentation {
    let field = |row: &Node| path(&row.get(Rule::path));
    let last = node.get(Rule::last_segment);
    let end = match last.first().rule() {
        Rule::kw_remaining => SegmentEnd::Remaining,
        Rule::kw_more => SegmentEnd::More,
        _ => SegmentEnd::Last,
    };
    Segmentation {
        whole: node.find(Rule::type_name).as_ref().map(type_name),
        first: node.find(Rule::first_segment).as_ref().map(field),
        end: (end, field(&last)),
        key: node
            .all(Rule::segment_key)
            .flat_map(|key| key.all(Rule::path))
            .map(|part| path(&part))
            .collect(),
        span: node.first().span(),
    }
}
