//! The rows of enums, choices, elements and maps.

use super::{
    Contents, Form, Name, Node, Notes, Number, Parsed, Range, Rule, Span, Value, bits, code,
    contents, joined_code, notes, numeral, optional_range, range, treatment, type_name, values,
};

#[derive(Debug)]
pub struct Row {
    pub notes: Notes,
    pub span: Span,
    pub meaning: Meaning,
}

#[derive(Debug)]
pub enum Meaning {
    Named {
        name: Name,
        code: Option<Number>,
        codeset: Option<Number>,
        contents: Option<Contents>,
        format: Format,
        is_mandatory: bool,
    },
    /// `codes` is `None` for all that no other row has.
    Unnamed { codes: Option<Range>, reading: Reading },
}

/// What stands between an element's code and its contents.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// What the settings say.
    Usual,
    /// Nothing, as the contents have a fixed size.
    WithoutLength,
    /// Nothing, as the two share an octet. The code has 0 in its low half.
    Half,
}

/// What a decoder makes of a code without a name.
#[derive(Debug)]
pub enum Reading {
    Kept,
    As(Name),
    Refused(Option<Name>),
}

#[derive(Debug)]
pub struct Framing {
    pub length_bits: Number,
    pub inclusive: bool,
    /// The codes whose length has another width, and that width.
    pub other_lengths: Vec<(Range, Number)>,
    pub alignment: Option<Number>,
    pub alone: Option<Range>,
    pub locking_shifts: Option<Range>,
    pub single_shifts: Option<Range>,
}

#[derive(Debug)]
pub struct MapRow {
    pub notes: Notes,
    pub span: Span,
    /// Empty for all values that no other row has.
    pub from: Vec<Value>,
    pub to: Name,
}

/// `fields` are the parts of a code.
pub(super) fn rows(parent: &Node, fields: &[(Name, Number)]) -> Parsed<Vec<Row>> {
    let is_row = |node: &Node| {
        use Rule::*;
        matches!(node.rule(), code_row | named_row | variant_row | alternative)
    };
    let row = |node: Node| {
        Ok(Row { notes: notes(&node)?, span: node.span(), meaning: meaning(&node, fields)? })
    };
    parent.children().filter(is_row).map(row).collect()
}

fn meaning(row: &Node, fields: &[(Name, Number)]) -> Parsed<Meaning> {
    if row.has(Rule::kw_reserved) || row.has(Rule::kw_invalid) {
        let reading = match (row.find(Rule::name), treatment(row)) {
            (Some(name), _) => Reading::As(name.name()),
            (None, None) if row.has(Rule::kw_reserved) => Reading::Kept,
            (None, treatment) => Reading::Refused(treatment),
        };
        return Ok(Meaning::Unnamed { codes: optional_range(row)?, reading });
    }
    let alternative =
        |it: Node| Contents { form: Box::new(Form::Named(type_name(&it))), span: it.span() };
    let contents = row.find(Rule::contents).as_ref().map(contents).transpose()?;
    let (code, format) = if let Some(half) = row.find(Rule::half_code) {
        (
            Some(Number {
                value: numeral(&half.first())?.value.saturating_mul(16),
                span: half.span(),
            }),
            Format::Half,
        )
    } else {
        let whole = row.find(Rule::code).as_ref().map(code);
        let code = whole.or(row.find(Rule::code_parts).map(|parts| joined_code(&parts, fields)));
        (
            code.transpose()?,
            if row.has(Rule::no_length) { Format::WithoutLength } else { Format::Usual },
        )
    };
    Ok(Meaning::Named {
        name: row.get(Rule::name).name(),
        code,
        codeset: row.find(Rule::codeset).map(|it| numeral(&it.get(Rule::number))).transpose()?,
        contents: contents.or(row.find(Rule::type_name).map(alternative)),
        format,
        is_mandatory: row.has(Rule::kw_mandatory),
    })
}

pub(super) fn framing(node: &Node) -> Parsed<Option<Framing>> {
    let codes = |rule| node.find(rule).as_ref().map_or(Ok(None), optional_range);
    let Some(length) = node.find(Rule::element_length) else { return Ok(None) };
    let other_length =
        |node: Node| Ok((range(&node.get(Rule::number_span))?, bits(&node.get(Rule::width))?));
    Ok(Some(Framing {
        other_lengths: node.all(Rule::other_length).map(other_length).collect::<Parsed<_>>()?,
        length_bits: bits(&length.get(Rule::width))?,
        inclusive: length.has(Rule::kw_inclusive),
        alignment: node.find(Rule::padding).map(|it| numeral(&it.get(Rule::number))).transpose()?,
        alone: codes(Rule::lone_codes)?,
        locking_shifts: codes(Rule::locking_shift)?,
        single_shifts: codes(Rule::single_shift)?,
    }))
}

pub(super) fn map_row(node: &Node) -> Parsed<MapRow> {
    let to = node.get(Rule::name).name();
    Ok(MapRow { notes: notes(node)?, span: node.span(), from: values(node)?, to })
}
