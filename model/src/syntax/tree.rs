//! Running a pest rule at any place in a file, and walking what it matched.
//!
//! Grammars name their rules for the reader of a diagnostic: `kw_layout` is shown as `layout`,
//! `open_brace` as `{`, and `field_name` as "field name". Pest reports only named rules, so
//! punctuation has rules too; [`Node::children`] leaves it out.

use pest::error::{ErrorVariant, InputLocation};
use pest::iterators::Pair;
use pest::{Parser, RuleType};

use super::Name;
use crate::diagnostic::{Code, Diagnostic};
use crate::source::{FileId, Span};

/// How deep brackets may nest in a spec.
pub(crate) const MAX_NESTING: usize = 64;

const PUNCTUATION: &[(&str, &str)] = &[
    ("open_brace", "{"),
    ("close_brace", "}"),
    ("open_paren", "("),
    ("close_paren", ")"),
    ("open_bracket", "["),
    ("close_bracket", "]"),
    ("comma", ","),
    ("colon", ":"),
    ("semicolon", ";"),
    ("dot", "."),
    ("dot_dot", ".."),
    ("dot_dot_equals", "..="),
    ("equals", "="),
    ("arrow", "->"),
    ("bar", "|"),
    ("caret", "^"),
    ("less_than", "<"),
    ("ellipsis", "..."),
    ("is_defined_as", "::="),
];

/// The rules of one grammar.
pub(crate) trait Grammar: RuleType {
    type Parser: Parser<Self>;

    /// Whether the rule is one of [`PUNCTUATION`].
    fn is_punctuation(self) -> bool;

    /// Whether a syntax error lists the rule among what it expected. Rare notation is not listed.
    fn is_offered(self) -> bool {
        true
    }

    /// How the keyword of the rule `kw_<word>` is written.
    fn spell_keyword(word: &str) -> String;

    /// What a diagnostic says was expected, where the rule's name would not tell.
    fn wordings(self) -> &'static [&'static str] {
        &[]
    }
}

/// Matches `rule` at the start of `span`, which is a part of the file's `text`.
pub(crate) fn parse<R: Grammar>(
    rule: R,
    text: &str,
    span: Span,
) -> Result<Node<'_, R>, Diagnostic> {
    let input = &text[span.range()];
    let (at, expected) = match R::Parser::parse(rule, input).map(|mut pairs| pairs.next()) {
        Ok(Some(pair)) => return Ok(Node { pair, file: span.file, offset: span.start }),
        Ok(None) => (0, Vec::new()),
        Err(error) => {
            let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = error.location;
            match error.variant {
                ErrorVariant::ParsingError { positives, .. } => (at, positives),
                ErrorVariant::CustomError { .. } => (at, Vec::new()),
            }
        }
    };
    Err(unexpected(
        text,
        span.file,
        span.start + at,
        expected.into_iter().filter(|rule| rule.is_offered()).flat_map(describe),
    ))
}

/// "Expected this, found that", about the token at `at`.
pub(crate) fn unexpected(
    text: &str,
    file: FileId,
    at: usize,
    expected: impl IntoIterator<Item = String>,
) -> Diagnostic {
    let rest = &text[at..];
    let in_word = |it: char| it.is_alphanumeric() || it == '-' || it == '_';
    let length = match rest.chars().next() {
        Some(first) if in_word(first) => rest.find(|it| !in_word(it)).unwrap_or(rest.len()),
        first => first.map_or(0, char::len_utf8),
    };
    let token = &rest[..length];
    let found = match token {
        "" => "the end of the file".to_owned(),
        "\n" => "the end of the line".to_owned(),
        _ => format!("`{}`", token.chars().take(60).collect::<String>()),
    };
    let mut expected: Vec<_> = expected.into_iter().collect();
    expected.sort();
    expected.dedup();
    let message = match expected.as_slice() {
        [] => format!("{found} was not expected here"),
        [only] => format!("expected {only}, found {found}"),
        [others @ .., last] => format!("expected {} or {last}, found {found}", others.join(", ")),
    };
    let keywords = expected.iter().filter_map(|it| it.strip_prefix('`')?.strip_suffix('`'));
    Code::SYNTAX
        .error(Span::new(file, at..at + length), message)
        .suggest(token, keywords.filter(|it| it.len() > 2 && it.starts_with(char::is_alphabetic)))
}

fn describe<R: Grammar>(rule: R) -> Vec<String> {
    match rule.wordings() {
        [] => vec![describe_by_name(rule)],
        wordings => wordings.iter().map(|wording| (*wording).to_owned()).collect(),
    }
}

fn describe_by_name<R: Grammar>(rule: R) -> String {
    let name = format!("{rule:?}");
    if let Some((_, mark)) = PUNCTUATION.iter().find(|(rule, _)| *rule == name) {
        format!("`{mark}`")
    } else if let Some(word) = name.strip_prefix("kw_") {
        format!("`{}`", R::spell_keyword(word))
    } else if name == "EOI" {
        "nothing more".to_owned()
    } else {
        let article = if name.starts_with(['a', 'e', 'i', 'o']) || name.starts_with("up") {
            "an"
        } else {
            "a"
        };
        format!("{article} {}", name.trim_end_matches('_').replace('_', " "))
    }
}

/// One matched rule, placed in its file.
#[derive(Clone, Debug)]
pub(crate) struct Node<'s, R: Grammar> {
    pair: Pair<'s, R>,
    file: FileId,
    offset: usize,
}

impl<'s, R: Grammar> Node<'s, R> {
    pub(crate) fn rule(&self) -> R {
        self.pair.as_rule()
    }

    pub(crate) fn text(&self) -> &'s str {
        self.pair.as_str()
    }

    /// Ends with the last token, where pest would take in the blanks after it.
    pub(crate) fn span(&self) -> Span {
        let mut last = self.pair.clone();
        while let Some(inner) = last.clone().into_inner().next_back() {
            last = inner;
        }
        let (start, end) = (self.pair.as_span().start(), last.as_span().end());
        Span::new(self.file, self.offset + start..self.offset + end)
    }

    pub(crate) fn name(&self) -> Name {
        Name { text: self.text().to_owned(), span: self.span() }
    }

    /// The rules directly inside this one, without punctuation.
    pub(crate) fn children(&self) -> impl Iterator<Item = Self> + use<'s, R> {
        let (file, offset) = (self.file, self.offset);
        (self.pair.clone().into_inner())
            .filter(|pair| !pair.as_rule().is_punctuation())
            .map(move |pair| Self { pair, file, offset })
    }

    pub(crate) fn all(&self, rule: R) -> impl Iterator<Item = Self> + use<'s, R> {
        self.children().filter(move |child| child.rule() == rule)
    }

    pub(crate) fn find(&self, rule: R) -> Option<Self> {
        self.all(rule).next()
    }

    pub(crate) fn has(&self, rule: R) -> bool {
        self.find(rule).is_some()
    }

    /// The child that the grammar guarantees.
    #[track_caller]
    pub(crate) fn get(&self, rule: R) -> Self {
        self.find(rule).expect("the grammar requires this child")
    }

    /// The first child, which the grammar guarantees.
    #[track_caller]
    pub(crate) fn first(&self) -> Self {
        self.children().next().expect("the grammar requires a child")
    }
}
