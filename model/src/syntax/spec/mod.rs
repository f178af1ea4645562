//! `.spec` files: what standards put in figures and tables.

pub mod behaviour;
pub mod data;

mod hints;

use super::tree::{self, Grammar, MAX_NESTING};
use super::{ModulePath, Name, Notes};
use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::source::{FileId, Source, Span};
use crate::text::plain_punctuation;

mod grammar {
    #[derive(pest_derive::Parser)]
    #[grammar = "syntax/spec/spec.pest"]
    #[grammar = "syntax/spec/data/data.pest"]
    #[grammar = "syntax/spec/behaviour/behaviour.pest"]
    pub(crate) struct Parser;
}

use grammar::Rule;

type Node<'s> = tree::Node<'s, Rule>;

impl Grammar for Rule {
    type Parser = grammar::Parser;

    fn is_punctuation(self) -> bool {
        use Rule::*;
        matches!(self, open_brace | close_brace | open_paren | close_paren)
            || matches!(self, open_bracket | close_bracket | comma | colon | semicolon)
            || matches!(self, dot | dot_dot | dot_dot_equals | equals | arrow | bar)
    }

    fn spell_keyword(word: &str) -> String {
        word.to_owned()
    }

    fn wordings(self) -> &'static [&'static str] {
        hints::wordings(self)
    }
}

#[derive(Debug)]
pub struct Module {
    /// The file's name without its extension.
    pub name: Name,
    pub notes: Notes,
    pub uses: Vec<Use>,
    pub data: Vec<Item<data::Item>>,
    pub behaviour: Vec<Item<behaviour::Item>>,
    /// The names of items that did not parse. A reference to one is no second fault.
    pub broken: Vec<String>,
    /// The text of each item with its doc comment, whether or not it parsed.
    pub outline: Vec<Span>,
}

/// A top-level definition.
#[derive(Debug)]
pub struct Item<Kind> {
    /// Its doc comment, and the notes that stand directly in its rule.
    pub notes: Notes,
    pub span: Span,
    pub kind: Kind,
}

/// `use folder.module as alias`
#[derive(Debug)]
pub struct Use {
    pub path: ModulePath,
    pub alias: Name,
    pub span: Span,
}

/// Names joined by dots.
#[derive(Clone, Debug)]
pub struct Path {
    pub parts: Vec<Name>,
    pub span: Span,
}

pub(super) fn parse(source: &mut Source, file: FileId, diagnostics: &mut Diagnostics) -> Module {
    source.text = source.text.chars().map(|it| plain_punctuation(it).unwrap_or(it)).collect();
    let text = source.text.as_str();
    let stem = source.path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
    let mut module = Module {
        name: Name { text: stem, span: Span::new(file, 0..0) },
        notes: Notes::default(),
        uses: Vec::new(),
        data: Vec::new(),
        behaviour: Vec::new(),
        broken: Vec::new(),
        outline: Vec::new(),
    };
    if let Some(at) = excess_nesting(text) {
        let message = format!("brackets nest deeper than the limit of {MAX_NESTING}");
        diagnostics.push(Code::LIMIT.error(Span::new(file, at..at + 1), message));
        return module;
    }
    let from = |at| Span::new(file, at..text.len());
    let mut at = 0;
    loop {
        at = tree::parse(Rule::blanks, text, from(at)).map_or(at, |blanks| blanks.span().end);
        if at == text.len() || !diagnostics.has_room() {
            return module;
        }
        let outcome = tree::parse(Rule::item, text, from(at))
            .map_err(|fault| hints::improve(fault, text, at))
            .and_then(|item| module.add(&item).map(|()| item.span().end));
        let start = at;
        at = outcome.unwrap_or_else(|fault| {
            let head = text[at..].lines().find(|line| !line.trim_start().starts_with("//"));
            let words = head.unwrap_or_default().split([' ', '\t', ':', '{', '(']);
            module.broken.extend(words.filter(|it| !it.is_empty()).nth(1).map(str::to_owned));
            let resume = next_item(text, fault.span().start.max(at));
            diagnostics.push(fault);
            resume
        });
        module.outline.push(Span::new(file, start..start + text[start..at].trim_end().len()));
    }
}

impl Module {
    fn add(&mut self, item: &Node) -> Result<(), Diagnostic> {
        for node in item.children() {
            let (span, comment) = (node.span(), doc_comment(item));
            match node.rule() {
                Rule::doc_comment => {}
                Rule::file_comment => self.notes.comment.push(comment_text(&node)),
                Rule::standard => {
                    self.notes.standard = Some(string(&node.get(Rule::string)));
                    self.notes.assumed = notes(&node)?.assumed;
                }
                Rule::use_ => self.uses.push(use_(&node)),
                _ => {
                    let notes = Notes { comment, ..notes(&node)? };
                    match behaviour::parse(&node)? {
                        Some(kind) => self.behaviour.push(Item { notes, span, kind }),
                        None => self.data.push(Item { notes, span, kind: data::parse(&node)? }),
                    }
                }
            }
        }
        Ok(())
    }
}

fn excess_nesting(text: &str) -> Option<usize> {
    let (mut depth, mut in_string, mut in_comment) = (0_usize, false, false);
    text.bytes().enumerate().position(|(at, byte)| {
        match byte {
            b'\n' => (in_string, in_comment) = (false, false),
            _ if in_comment => {}
            b'"' => in_string = !in_string,
            _ if in_string => {}
            b'/' => in_comment = text[at..].starts_with("//"),
            b'{' | b'(' | b'[' => depth += 1,
            b'}' | b')' | b']' => depth = depth.saturating_sub(1),
            _ => {}
        }
        depth > MAX_NESTING
    })
}

/// The next line after `at` that starts with a word in its first column.
fn next_item(text: &str, at: usize) -> usize {
    (text[at..].match_indices('\n').map(|(offset, _)| at + offset + 1))
        .find(|&start| text[start..].starts_with(char::is_alphabetic))
        .unwrap_or(text.len())
}

fn use_(node: &Node) -> Use {
    let target = node.get(Rule::path);
    let mut parts = path(&target).parts;
    let last = parts.pop().unwrap_or_else(|| target.name());
    let folders = parts.into_iter().map(|part| part.text).collect();
    Use {
        path: ModulePath { folders, name: last.text.clone() },
        alias: node.find(Rule::name).map_or(last, |alias| alias.name()),
        span: target.span(),
    }
}

fn path(node: &Node) -> Path {
    Path { parts: node.all(Rule::name).map(|part| part.name()).collect(), span: node.span() }
}

/// The doc comments, clause, assumption and examples among the children of `node`.
fn notes(node: &Node) -> Result<Notes, Diagnostic> {
    let clause = node.find(Rule::clause);
    let example = |example: Node| {
        let hex = example.get(Rule::string);
        super::hex_octets(&string(&hex))
            .ok_or_else(|| Code::SYNTAX.error(hex.span(), "an example must be whole octets in hex"))
    };
    Ok(Notes {
        comment: doc_comment(node),
        standard: clause.as_ref().and_then(|it| it.find(Rule::string)).as_ref().map(string),
        clause: clause.map(|it| it.get(Rule::clause_number).text().to_owned()),
        assumed: node.find(Rule::assumption).map(|it| string(&it.get(Rule::string))),
        examples: node.all(Rule::example).map(example).collect::<Result<_, _>>()?,
        holds: None,
    })
}

fn doc_comment(node: &Node) -> Vec<String> {
    node.all(Rule::doc_comment).map(|line| comment_text(&line)).collect()
}

fn comment_text(node: &Node) -> String {
    node.text()["///".len()..].trim().to_owned()
}

fn string(node: &Node) -> String {
    node.text().trim_matches('"').to_owned()
}

fn number(node: &Node) -> Result<u64, Diagnostic> {
    let text = node.text().replace('_', "");
    let (digits, radix) = match text.split_at_checked(2) {
        Some(("0x", digits)) => (digits, 16),
        Some(("0b", digits)) => (digits, 2),
        _ => (text.as_str(), 10),
    };
    u64::from_str_radix(digits, radix)
        .map_err(|_| Code::LIMIT.error(node.span(), "this number does not fit in 64 bits"))
}
