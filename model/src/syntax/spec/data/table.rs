//! The rows of enums, choices, elements and maps.

use super::{
    Contents, Form, Name, Node, Notes, Number, Parsed, Range, Rule, Span, Value, bits, code,
    contents, notes, numeral, optional_range, path, treatment, values,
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
    },
    /// `codes` is `None` for all that no other row has.
    Unnamed {
        codes: Option<Range>,
        reading: Reading,
    },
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

pub(super) fn rows(parent: &Node) -> Parsed<Vec<Row>> {
    let is_row = |node: &Node| {
        use Rule::*;
        matches!(node.rule(), code_row | named_row | variant_row | alternative)
    };
    let row =
        |node: Node| Ok(Row { notes: notes(&node)?, span: node.span(), meaning: meaning(&node)? });
    parent.children().filter(is_row).map(row).collect()
}

fn meaning(row: &Node) -> Parsed<Meaning> {
    if row.has(Rule::kw_reserved) || row.has(Rule::kw_invalid) {
        let reading = match (row.find(Rule::name), treatment(row)) {
            (Some(name), _) => Reading::As(name.name()),
            (None, None) if row.has(Rule::kw_reserved) => Reading::Kept,
            (None, treatment) => Reading::Refused(treatment),
        };
        return Ok(Meaning::Unnamed { codes: optional_range(row)?, reading });
    }
    let alternative = |it: Node| Contents { form: Form::Named(path(&it)), span: it.span() };
    let contents = row.find(Rule::contents).as_ref().map(contents).transpose()?;
    Ok(Meaning::Named {
        name: row.get(Rule::name).name(),
        code: row.find(Rule::code).as_ref().map(code).transpose()?,
        codeset: row.find(Rule::codeset).map(|it| numeral(&it.get(Rule::number))).transpose()?,
        contents: contents.or(row.find(Rule::path).map(alternative)),
    })
}

pub(super) fn framing(node: &Node) -> Parsed<Framing> {
    let codes = |rule| node.find(rule).as_ref().map_or(Ok(None), optional_range);
    let length = node.get(Rule::element_length);
    Ok(Framing {
        length_bits: bits(&length.get(Rule::width))?,
        inclusive: length.has(Rule::kw_inclusive),
        alignment: node.find(Rule::padding).map(|it| numeral(&it.get(Rule::number))).transpose()?,
        alone: codes(Rule::lone_codes)?,
        locking_shifts: codes(Rule::locking_shift)?,
        single_shifts: codes(Rule::single_shift)?,
    })
}

pub(super) fn map_row(node: &Node) -> Parsed<MapRow> {
    let to = node.get(Rule::name).name();
    Ok(MapRow { notes: notes(node)?, span: node.span(), from: values(node)?, to })
}
