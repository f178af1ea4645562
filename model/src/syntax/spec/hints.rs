//! Syntax errors in the words of the language, and at the word that is to blame.

use super::{Rule, next_item, tree};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;

/// How many words before a fault may be to blame for it.
const WORDS_SEARCHED: usize = 200;

/// How many corrections of them are tried.
const CORRECTIONS_TRIED: usize = 16;

/// What other languages call the things that this one has.
const SYNONYMS: &[(&str, &str)] = &[
    ("byte", "octet"),
    ("bytes", "octets"),
    ("string", "text"),
    ("bool", "flag"),
    ("struct", "layout"),
    ("record", "layout"),
    ("union", "choice"),
    ("alias", "type"),
    ("import", "use"),
];

pub(super) fn wordings(rule: Rule) -> &'static [&'static str] {
    match rule {
        Rule::contents | Rule::carried_cases => {
            &["what it holds (such as `8 bits`, `octets`, `text` or a type)"]
        }
        Rule::type_name => &["the name of a type"],
        Rule::type_parameters | Rule::filler_code | Rule::code_parts => &["`(`"],
        Rule::path => &["a name"],
        Rule::string => &["characters in quotes"],
        Rule::width => &["a width (such as `8 bits`)"],
        Rule::number_span => &["a number or a range (such as `1..=9`)"],
        Rule::duration => &["a duration in `ms`, `s`, `min` or `h` (such as `4s`)"],
        Rule::code | Rule::half_code => &["a code"],
        Rule::half_mark => &["`-`"],
        Rule::field_value | Rule::tested_value => &["a name", "a number"],
        Rule::field_test => &["the name of a field"],
        Rule::item => &["a definition (such as `layout`, `enum`, `choice`, `timer` or `machine`)"],
        Rule::members => &["`{`"],
        Rule::octet_figure => &["`octet`", "`octets`"],
        Rule::octet_number => &["the octet's number"],
        Rule::row_of_bits => &["`bit`", "`bits`"],
        Rule::pointers => &["`pointers`"],
        Rule::filler => &["`spare`"],
        Rule::padding | Rule::padding_member => &["`pad`"],
        Rule::extension_bit => &["`ext`"],
        Rule::measure => &["a measure (such as `length of`)"],
        Rule::piece => &["a part of a field (such as `digit 1 of`)"],
        Rule::length_unit => &["`in units of`"],
        Rule::length_offset => &["`plus`", "`minus`"],
        Rule::low_first => &["`low first`"],
        Rule::size => &["`size`"],
        Rule::presence => &["`if`", "`optional`"],
        Rule::condition => &["`if`"],
        Rule::treatment => &["`else`"],
        Rule::requirement => &["`must have`"],
        Rule::or_octets | Rule::wide_pointers => &[],
        Rule::segmentation => &["`segmented`"],
        Rule::first_segment => &["`first`"],
        Rule::last_segment => &["`remaining`", "`more`", "`last`"],
        Rule::segment_key => &["`key`"],
        Rule::codeset => &["`in codeset`"],
        Rule::no_length => &["`without length`"],
        Rule::element_length | Rule::other_length => &["`length`"],
        Rule::lone_codes => &["`alone`"],
        Rule::locking_shift => &["`locking shift`"],
        Rule::single_shift => &["`shift`"],
        Rule::code_row | Rule::variant_row => &["a row that starts with a code"],
        Rule::named_row | Rule::alternative | Rule::carried_case | Rule::map_row => {
            &["a row that starts with a name"]
        }
        Rule::header_field | Rule::header_code => &["a name"],
        Rule::wildcard => &["`_`"],
        Rule::clause => &["`@`"],
        Rule::assumption => &["`assumed`"],
        Rule::example => &["`example`"],
        Rule::doc_comment => &["`///`"],
        _ => &[],
    }
}

/// No word is reserved, so a misspelt keyword reads as a name and the parser fails further on. If
/// one keyword in the place of one word mends the item that starts at `start`, that word is blamed.
pub(super) fn improve(fault: Diagnostic, text: &str, start: usize) -> Diagnostic {
    let Span { file, start: found, end: found_end } = fault.span();
    let item = &text[start..next_item(text, found)];
    let keywords: Vec<_> = (Rule::all_rules().iter())
        .filter_map(|rule| format!("{rule:?}").strip_prefix("kw_").map(str::to_owned))
        .collect();
    let mut corrections = Vec::new();
    for (at, word) in words(&text[start..found_end]).into_iter().rev().take(WORDS_SEARCHED) {
        if !keywords.iter().any(|keyword| keyword == word) {
            corrections.extend(meant(word, &keywords).map(|keyword| (at, word, keyword)));
        }
    }
    corrections.sort_by_key(|(_, word, keyword)| distance(word, keyword));
    for (at, word, keyword) in corrections.into_iter().take(CORRECTIONS_TRIED) {
        let mended = format!("{}{keyword}{}", &item[..at], &item[at + word.len()..]);
        if tree::parse(Rule::item, &mended, Span::new(file, 0..mended.len())).is_ok() {
            let span = Span::new(file, start + at..start + at + word.len());
            let fault = Code::SYNTAX.error(span, format!("`{word}` is no word of the language"));
            return fault.help(format!("did you mean `{keyword}`?"));
        }
    }
    fault
}

/// The keywords that `word` may stand for.
fn meant<'k>(word: &'k str, keywords: &'k [String]) -> impl Iterator<Item = &'k str> {
    let tolerance = word.len().saturating_sub(1).min(6) / 3 + usize::from(word.len() == 3);
    (keywords.iter().map(String::as_str)).filter(move |keyword| {
        keyword.len().abs_diff(word.len()) <= 2 && distance(word, keyword) <= tolerance
            || SYNONYMS.contains(&(word, keyword))
    })
}

fn distance(word: &str, keyword: &str) -> usize {
    if SYNONYMS.contains(&(word, keyword)) { 0 } else { strsim::osa_distance(word, keyword) }
}

/// The words of `text` outside its comments, each with its place.
fn words(text: &str) -> Vec<(usize, &str)> {
    let (mut words, mut line_start) = (Vec::new(), 0);
    for line in text.split_inclusive('\n') {
        let mut at = line_start;
        let code = line.split("//").next().unwrap_or_default();
        for piece in code.split_inclusive(|character| !is_in_word(character)) {
            let word = piece.trim_end_matches(|character| !is_in_word(character));
            words.extend((!word.is_empty()).then_some((at, word)));
            at += piece.len();
        }
        line_start += line.len();
    }
    words
}

fn is_in_word(character: char) -> bool {
    character.is_ascii_alphanumeric() || character == '_'
}
