//! The syntax of an amendment.

use crate::diagnostic::{Code, Diagnostic};
use crate::source::{FileId, Span};
use crate::syntax::Name;
use crate::syntax::tree::{self, Grammar, MAX_NESTING};

/// Each change searches its module, so their number is bounded.
const MAX_CHANGES: usize = 1000;

mod grammar {
    #[derive(pest_derive::Parser)]
    #[grammar = "amendment/amendment.pest"]
    pub(crate) struct Parser;
}

use grammar::Rule;

type Node<'s> = tree::Node<'s, Rule>;

impl Grammar for Rule {
    type Parser = grammar::Parser;

    fn is_punctuation(self) -> bool {
        matches!(self, Self::open_brace | Self::close_brace)
    }

    fn spell_keyword(word: &str) -> String {
        word.to_owned()
    }
}

/// The changes to one module.
pub(super) struct Section {
    pub(super) module: Name,
    pub(super) changes: Vec<Change>,
}

pub(super) struct Change {
    /// A definition and perhaps a block in it, such as a machine and a state. Empty for the module.
    pub(super) scope: Vec<Name>,
    pub(super) action: Action,
    pub(super) reason: String,
    /// Of its first word.
    pub(super) span: Span,
}

/// Text is given as a `Name` too, for its place.
pub(super) enum Action {
    Add { text: Name, before: Option<Name> },
    Replace(Target, Name),
    Remove(Target),
    Hold { definition: Name, contents: Name },
}

pub(super) enum Target {
    Definition(Name),
    Text(Name),
}

pub(super) fn parse(text: &str, file: FileId) -> Result<Vec<Section>, Diagnostic> {
    if let Some(at) = excess_nesting(text) {
        let message = format!("braces nest deeper than the limit of {MAX_NESTING}");
        return Err(Code::LIMIT.error(Span::new(file, at..at + 1), message));
    }
    let root = tree::parse(Rule::file, text, Span::new(file, 0..text.len()))?;
    if let Some(excess) =
        root.all(Rule::section).flat_map(|section| section.all(Rule::change)).nth(MAX_CHANGES)
    {
        let message = format!("this amendment has more than the limit of {MAX_CHANGES} changes");
        return Err(Code::LIMIT.error(excess.first().span(), message));
    }
    let section = |node: Node| {
        let changes = node.all(Rule::change).map(|node| change(&node)).collect::<Result<_, _>>()?;
        Ok(Section { module: node.get(Rule::module_name).name(), changes })
    };
    root.all(Rule::section).map(section).collect()
}

fn excess_nesting(text: &str) -> Option<usize> {
    let (mut depth, mut is_in_string) = (0_usize, false);
    let mut is_in_comment = false;
    text.bytes().enumerate().position(|(at, octet)| {
        match octet {
            b'\n' => (is_in_string, is_in_comment) = (false, false),
            b'/' if depth == 0 && !is_in_string => is_in_comment |= text[at..].starts_with("//"),
            _ if is_in_comment => {}
            b'"' if is_in_string => is_in_string = false,
            b'"' => {
                is_in_string =
                    text[at + 1..].split('\n').next().is_some_and(|line| line.contains('"'))
            }
            b'{' if !is_in_string => depth += 1,
            b'}' if !is_in_string => depth = depth.saturating_sub(1),
            _ => {}
        }
        depth > MAX_NESTING
    })
}

fn change(node: &Node) -> Result<Change, Diagnostic> {
    let scope =
        node.find(Rule::scope).iter().flat_map(Node::children).map(|name| name.name()).collect();
    let reason = unquoted(&node.get(Rule::string));
    if reason.text.trim().is_empty() {
        return Err(Code::SYNTAX.error(reason.span, "a change needs its reason"));
    }
    let is_action =
        |part: &Node| matches!(part.rule(), Rule::add | Rule::replace | Rule::remove | Rule::holds);
    let action = node.children().find(is_action).unwrap_or_else(|| node.first());
    let texts: Vec<_> = action.all(Rule::text).map(|text| unquoted(&text)).collect();
    let target = || match action.find(Rule::name) {
        Some(name) => Target::Definition(name.name()),
        None => Target::Text(texts[0].clone()),
    };
    let span = action.first().span();
    let action = match action.rule() {
        Rule::add => Action::Add { text: texts[0].clone(), before: texts.get(1).cloned() },
        Rule::replace => Action::Replace(target(), texts[texts.len() - 1].clone()),
        Rule::remove => Action::Remove(target()),
        _ => Action::Hold {
            definition: action.get(Rule::name).name(),
            contents: unquoted(&action.get(Rule::string)),
        },
    };
    Ok(Change { scope, action, reason: reason.text, span })
}

/// What stands between the braces or quotation marks of `node`, without the blanks around it.
fn unquoted(node: &Node) -> Name {
    let inside = &node.text()[1..node.text().len() - 1];
    let start = node.span().start + 1 + inside.len() - inside.trim_start().len();
    let text = inside.trim().to_owned();
    Name { span: Span::new(node.span().file, start..start + text.len()), text }
}
