//! What a field or an alternative holds.

use super::{
    Code, Name, Node, Number, Parsed, Path, Range, Rule, Span, bits, code, ia5, names, numeral,
    optional_range, path,
};

#[derive(Debug)]
pub struct Contents {
    pub form: Box<Form>,
    pub span: Span,
}

/// `module.Name`, or `Name(Argument)` for a layout with parameters.
#[derive(Debug)]
pub struct TypeName {
    pub path: Path,
    pub arguments: Vec<TypeName>,
    pub span: Span,
}

#[derive(Debug)]
pub enum Form {
    Named(TypeName),
    Decimal(TypeName),
    Number { bits: Number, low_first: bool, range: Option<Range> },
    Signed { bits: Number, low_first: bool },
    Array(Number),
    Octets { size: Option<Range> },
    ExtensionOctets,
    Text { stops: String, is_ended: bool, is_utf8: bool, size: Option<Range> },
    Septets { size: Option<Range> },
    Digits(Digits),
    List { item: TypeName, end: Option<Number>, size: Option<Range>, required: Vec<Name> },
    Carried { item: TypeName, many: bool },
}

#[derive(Clone, Copy, Debug)]
pub struct Digits {
    pub packed: bool,
    pub is_telephony: bool,
    pub decimal: bool,
    pub count: Option<Number>,
    pub filler: Option<Number>,
    pub size: Option<Range>,
}

pub(super) fn type_name(node: &Node) -> TypeName {
    let arguments = node.all(Rule::type_name).map(|argument| type_name(&argument)).collect();
    TypeName { path: path(&node.get(Rule::path)), arguments, span: node.span() }
}

pub(super) fn filler_code(parent: &Node) -> Parsed<Option<Number>> {
    parent.find(Rule::filler_code).map(|filler| numeral(&filler.get(Rule::number))).transpose()
}

pub(super) fn contents(node: &Node) -> Parsed<Contents> {
    let size = node.find(Rule::size).as_ref().map_or(Ok(None), optional_range)?;
    let count = node.find(Rule::number).as_ref().map(numeral).transpose()?;
    let target = || type_name(&node.get(Rule::type_name));
    let low_first = node.has(Rule::low_first);
    let form = match (node.first().rule(), count) {
        _ if node.has(Rule::kw_digits) => Form::Digits(Digits {
            packed: !node.has(Rule::kw_ia5),
            is_telephony: node.has(Rule::kw_tbcd),
            decimal: node.has(Rule::kw_decimal),
            count,
            filler: filler_code(node)?,
            size,
        }),
        (_, Some(count)) => Form::Array(count),
        (Rule::kw_carries, _) => Form::Carried { item: target(), many: node.has(Rule::kw_list) },
        (Rule::kw_list | Rule::number_span, _) => Form::List {
            item: target(),
            end: node.find(Rule::code).as_ref().map(code).transpose()?,
            size: optional_range(node)?,
            required: node.find(Rule::requirement).as_ref().map_or_else(Vec::new, names),
        },
        (Rule::kw_decimal, _) => Form::Decimal(target()),
        (Rule::kw_ext, _) => Form::ExtensionOctets,
        (Rule::kw_signed, _) => Form::Signed { bits: bits(&node.get(Rule::width))?, low_first },
        (Rule::width, _) => {
            Form::Number { bits: bits(&node.first())?, low_first, range: optional_range(node)? }
        }
        (Rule::kw_octets, _) => Form::Octets { size },
        (Rule::kw_gsm7, _) => Form::Septets { size },
        (Rule::kw_text | Rule::kw_utf8, _) => {
            let stops = node.find(Rule::string).as_ref().map(ia5).transpose()?.unwrap_or_default();
            let is_ended = node.has(Rule::kw_ending);
            if is_ended && stops.len() > 1 {
                return Err(Code::SYNTAX
                    .error(node.get(Rule::string).span(), "a text ends in one character"));
            }
            Form::Text { stops, is_ended, is_utf8: node.has(Rule::kw_utf8), size }
        }
        _ => Form::Named(target()),
    };
    Ok(Contents { form: Box::new(form), span: node.span() })
}
