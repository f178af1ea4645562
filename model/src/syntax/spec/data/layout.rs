//! The members of a layout or a message.

use super::{
    Name, Node, Notes, Number, Parsed, Path, Range, Rule, Span, Value, bits, code, ia5, notes,
    numeral, optional_range, path, treatment, two, values,
};

#[derive(Debug)]
pub enum Member {
    Figure(Figure),
    Filler { notes: Notes, octets: Number },
    Literal { notes: Notes, name: Name, text: String },
    Field(Box<Field>),
    Pointers { span: Span, members: Vec<Member> },
}

impl Member {
    /// The fields that it adds to the value of its layout.
    pub fn field_names(&self) -> Vec<&str> {
        match self {
            Self::Figure(figure) => figure.rows.iter().filter_map(BitRow::field_name).collect(),
            Self::Field(field) => vec![&field.name.text],
            Self::Pointers { members, .. } => members.iter().flat_map(Self::field_names).collect(),
            Self::Filler { .. } | Self::Literal { .. } => Vec::new(),
        }
    }
}

impl BitRow {
    fn field_name(&self) -> Option<&str> {
        match &self.role {
            Role::Flag(name) | Role::Number(name, _) | Role::Enum(name, _) => Some(&name.text),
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
    Enum(Name, Path),
    TotalLength(Option<Range>),
    /// Says something about the later field that it names.
    Measure(Name, Measure),
}

#[derive(Debug)]
pub enum Measure {
    Length(Option<Range>),
    Count(Option<Range>),
    /// The codes for odd and even.
    Parity(Option<[Number; 2]>),
    Presence,
    Kind,
}

#[derive(Debug)]
pub struct Field {
    pub notes: Notes,
    pub name: Name,
    pub contents: Contents,
    pub presence: Option<(Presence, Span)>,
    pub treatment: Option<Name>,
}

#[derive(Debug)]
pub enum Presence {
    Optional,
    Extended,
    /// With no values, the field is a flag that must be set.
    If {
        field: Name,
        values: Vec<Value>,
        optional: bool,
    },
}

#[derive(Debug)]
pub struct Contents {
    pub form: Form,
    pub span: Span,
}

#[derive(Debug)]
pub enum Form {
    Named(Path),
    Decimal(Path),
    Number { bits: Number, low_first: bool, range: Option<Range> },
    Array(Number),
    Octets { size: Option<Range> },
    ExtensionOctets,
    Text { stops: String, size: Option<Range> },
    Digits { packed: bool, decimal: bool, count: Option<Number>, size: Option<Range> },
    List { item: Path, end: Option<Number> },
    Carried { item: Path, many: bool },
}

pub(super) fn members(parent: &Node) -> Parsed<Vec<Member>> {
    let member = |node: Node| {
        Ok(match node.rule() {
            Rule::octet_figure => Member::Figure(figure(&node)?),
            Rule::pointers => {
                Member::Pointers { span: node.first().span(), members: members(&node)? }
            }
            Rule::filler => {
                Member::Filler { notes: notes(&node)?, octets: numeral(&node.get(Rule::number))? }
            }
            _ => field(&node)?,
        })
    };
    parent.children().filter(|it| it.rule() != Rule::kw_pointers).map(member).collect()
}

/// The numbers among the children of `node`, from the first to the last.
fn numbers(node: &Node) -> Parsed<Range> {
    let [first, last] = two(node, Rule::number);
    let span = first.span().to(last.span());
    Ok(Range { first: numeral(&first)?.value, last: numeral(&last)?.value, span })
}

fn figure(node: &Node) -> Parsed<Figure> {
    let row = |row: Node| {
        let (notes, treatment) = (notes(&row)?, treatment(&row));
        Ok(BitRow { notes, bits: numbers(&row)?, role: role(&row)?, treatment })
    };
    Ok(Figure {
        notes: notes(node)?,
        numbers: match node.find(Rule::octet_number) {
            Some(number) => OctetNumbers::One(number.name()),
            None => OctetNumbers::Several(numbers(node)?),
        },
        low_first: node.has(Rule::low_first),
        rows: node.all(Rule::row_of_bits).map(row).collect::<Parsed<_>>()?,
    })
}

fn role(row: &Node) -> Parsed<Role> {
    if let Some(bit) = row.find(Rule::extension_bit) {
        return Ok(Role::Extension { inverted: bit.has(Rule::kw_inverted) });
    }
    if let Some(node) = row.find(Rule::measure) {
        return measure(&node);
    }
    let Some(name) = row.find(Rule::name).map(|it| it.name()) else { return Ok(Role::Spare) };
    Ok(match (row.find(Rule::code), row.find(Rule::path)) {
        (Some(constant), _) => Role::Constant(name, code(&constant)?),
        (_, Some(target)) => Role::Enum(name, path(&target)),
        _ if row.has(Rule::kw_flag) => Role::Flag(name),
        _ => Role::Number(name, optional_range(row)?),
    })
}

fn measure(node: &Node) -> Parsed<Role> {
    let measure = match node.first().rule() {
        Rule::kw_total => return Ok(Role::TotalLength(optional_range(node)?)),
        Rule::kw_length => Measure::Length(optional_range(node)?),
        Rule::kw_count => Measure::Count(optional_range(node)?),
        Rule::kw_parity if node.has(Rule::code) => {
            let [odd, even] = two(node, Rule::code);
            Measure::Parity(Some([code(&odd)?, code(&even)?]))
        }
        Rule::kw_parity => Measure::Parity(None),
        Rule::kw_presence => Measure::Presence,
        _ => Measure::Kind,
    };
    Ok(Role::Measure(node.get(Rule::name).name(), measure))
}

fn field(node: &Node) -> Parsed<Member> {
    let (notes, name) = (notes(node)?, node.get(Rule::name).name());
    if let Some(text) = node.find(Rule::string) {
        return Ok(Member::Literal { notes, name, text: ia5(&text)? });
    }
    let presence = |node: Node| {
        let presence = match node.find(Rule::name) {
            Some(field) => {
                let optional = node.has(Rule::kw_optional);
                Presence::If { field: field.name(), values: values(&node)?, optional }
            }
            None if node.has(Rule::kw_optional) => Presence::Optional,
            None => Presence::Extended,
        };
        Ok((presence, node.span()))
    };
    Ok(Member::Field(Box::new(Field {
        notes,
        name,
        contents: contents(&node.get(Rule::contents))?,
        presence: node.find(Rule::presence).map(presence).transpose()?,
        treatment: treatment(node),
    })))
}

pub(super) fn contents(node: &Node) -> Parsed<Contents> {
    let size = node.find(Rule::size).as_ref().map_or(Ok(None), optional_range)?;
    let count = node.find(Rule::number).as_ref().map(numeral).transpose()?;
    let target = || path(&node.get(Rule::path));
    let form = match (node.first().rule(), count) {
        _ if node.has(Rule::kw_digits) => {
            let (packed, decimal) = (node.has(Rule::kw_bcd), node.has(Rule::kw_decimal));
            Form::Digits { packed, decimal, count, size }
        }
        (_, Some(count)) => Form::Array(count),
        (Rule::kw_carries, _) => Form::Carried { item: target(), many: node.has(Rule::kw_list) },
        (Rule::kw_list, _) => Form::List {
            item: target(),
            end: node.find(Rule::code).as_ref().map(code).transpose()?,
        },
        (Rule::kw_decimal, _) => Form::Decimal(target()),
        (Rule::kw_ext, _) => Form::ExtensionOctets,
        (Rule::width, _) => Form::Number {
            bits: bits(&node.first())?,
            low_first: node.has(Rule::low_first),
            range: optional_range(node)?,
        },
        (Rule::kw_octets, _) => Form::Octets { size },
        (Rule::kw_text, _) => {
            let stops = node.find(Rule::string).as_ref().map(ia5).transpose()?;
            Form::Text { stops: stops.unwrap_or_default(), size }
        }
        _ => Form::Named(target()),
    };
    Ok(Contents { form, span: node.span() })
}
