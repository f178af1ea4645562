//! Where in a module a change applies.

use std::ops::Range;

use super::STALE_AMENDMENT;
use super::syntax::{Action, Change, Target};
use super::tokens::{Token, item_name, occurrences, tokens};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::{Language, Span};
use crate::syntax::{Module, Name};

/// A stretch of the module's file, and what takes its place.
pub(super) struct Edit {
    pub(super) replaced: Range<usize>,
    pub(super) prefix: &'static str,
    pub(super) text: Name,
    pub(super) suffix: &'static str,
}

/// One module in the text of its file.
pub(super) struct Outline<'t> {
    text: &'t str,
    language: Language,
    /// All of it but the END of an ASN.1 module.
    body: Range<usize>,
    definitions: Vec<(&'t str, Range<usize>)>,
}

impl<'t> Outline<'t> {
    pub(super) fn new(module: &'t Module, text: &'t str) -> Self {
        match module {
            Module::Asn1(module) => {
                let end =
                    text[..module.span.end].strip_suffix("END").map_or(module.span.end, str::len);
                let definitions =
                    module.definitions.iter().map(|one| (one.name.text.as_str(), one.span.range()));
                Self {
                    text,
                    language: Language::Asn1,
                    body: module.span.start..end,
                    definitions: definitions.collect(),
                }
            }
            Module::Spec(module) => {
                let items = module
                    .outline
                    .iter()
                    .map(|item| (item_name(&text[item.range()]), item.range()));
                Self {
                    text,
                    language: Language::Spec,
                    body: 0..text.len(),
                    definitions: items.collect(),
                }
            }
        }
    }

    pub(super) fn edit(&self, change: &Change) -> Result<Edit, Diagnostic> {
        let scope = self.scope(&change.scope)?;
        let nothing = Name { text: String::new(), span: change.span };
        let edit = |replaced, prefix, text: &Name, suffix| Edit {
            replaced,
            prefix,
            text: text.clone(),
            suffix,
        };
        let is_member = self.language == Language::Asn1 && !change.scope.is_empty();
        let in_scope = |name: &Name| match change.scope.first() {
            Some(_) => Err(Code::SYNTAX.error(name.span, "after `in`, quote the text in braces")),
            None => self.definition(name),
        };
        // New text may end in a comment, so a line break follows it where it has one.
        let after = |text: &Name| {
            if text.text.contains("--") || text.text.contains("//") { "\n" } else { " " }
        };
        Ok(match &change.action {
            Action::Replace(Target::Definition(name), text) => {
                edit(in_scope(name)?, "", text, "\n")
            }
            Action::Replace(Target::Text(old), text) => {
                edit(self.find(old, scope)?, "", text, after(text))
            }
            Action::Remove(Target::Definition(name)) => edit(in_scope(name)?, "", &nothing, ""),
            Action::Remove(Target::Text(old)) => {
                edit(self.with_trimmings(self.find(old, scope.clone())?, scope), "", &nothing, "")
            }
            Action::Add { text, before: Some(next) } => {
                let at = self.above(self.find(next, scope)?.start);
                edit(at..at, "", text, if is_member { "\n, " } else { "\n" })
            }
            Action::Add { text, before: None } if change.scope.is_empty() => {
                edit(scope.end..scope.end, "\n\n", text, "\n")
            }
            Action::Add { text, before: None } => {
                let (at, is_first) = self.end_of_rows(scope, change.span)?;
                edit(at..at, if is_member && !is_first { ",\n    " } else { "\n    " }, text, "\n")
            }
            Action::Hold { definition, contents } if self.language == Language::Asn1 => {
                let end = in_scope(definition)?.end;
                edit(end..end, " /* holds \"", contents, "\" */")
            }
            Action::Hold { definition, .. } => {
                return Err(Code::WRONG_KIND
                    .error(definition.span, "only an OCTET STRING can hold something"));
            }
        })
    }

    fn tokens(&self, range: Range<usize>) -> Vec<Token<'t>> {
        tokens(self.text, range, self.language).collect()
    }

    fn definition(&self, name: &Name) -> Result<Range<usize>, Diagnostic> {
        let mut found = self.definitions.iter().filter(|(known, _)| *known == name.text);
        match (found.next(), found.next()) {
            (Some((_, place)), None) => Ok(place.clone()),
            (Some(_), Some(_)) => {
                let fault = STALE_AMENDMENT
                    .error(name.span, format!("the module defines `{}` more than once", name.text));
                Err(fault.help("quote the text of the one that is meant, in braces"))
            }
            (None, _) => {
                let fault =
                    STALE_AMENDMENT.error(name.span, format!("the module has no `{}`", name.text));
                Err(fault.suggest(&name.text, self.definitions.iter().map(|(known, _)| known)))
            }
        }
    }

    fn scope(&self, names: &[Name]) -> Result<Range<usize>, Diagnostic> {
        let Some(outer) = names.first() else { return Ok(self.body.clone()) };
        let definition = self.definition(outer)?;
        let Some(inner) = names.get(1) else { return Ok(definition) };
        let blocks = self.blocks(definition);
        match blocks.iter().find(|(name, _)| *name == inner.text) {
            Some((_, block)) => Ok(block.clone()),
            None => {
                let message = format!("`{}` has no block called `{}`", outer.text, inner.text);
                Err(STALE_AMENDMENT
                    .error(inner.span, message)
                    .suggest(&inner.text, blocks.iter().map(|(name, _)| name)))
            }
        }
    }

    /// The blocks in braces directly inside a definition. An ASN.1 member is named by the first
    /// word of its line, and a state or group by the second.
    fn blocks(&self, definition: Range<usize>) -> Vec<(&'t str, Range<usize>)> {
        let (mut blocks, mut head, mut depth) = (Vec::new(), Vec::<Token>::new(), 0_usize);
        let mut previous_end = definition.start;
        for token in self.tokens(definition) {
            if depth == 1
                && token.text != "{"
                && self.text[previous_end..token.place.start].contains('\n')
            {
                head.clear();
            }
            previous_end = token.place.end;
            match (token.text, depth) {
                ("{", _) => depth += 1,
                ("}", 2) => {
                    let name = head.get(usize::from(self.language == Language::Spec));
                    blocks.extend(name.map(|name| (name.text, name.place.start..token.place.end)));
                    head.clear();
                    depth = 1;
                }
                ("}", _) => depth = depth.saturating_sub(1),
                ("," | ";", 1) => head.clear(),
                (_, 1) => head.push(token),
                _ => {}
            }
        }
        blocks
    }

    /// The one place in `scope` that has the text `wanted`.
    fn find(&self, wanted: &Name, scope: Range<usize>) -> Result<Range<usize>, Diagnostic> {
        let pattern: Vec<_> = tokens(&wanted.text, 0..wanted.text.len(), self.language).collect();
        if pattern.is_empty() {
            return Err(Code::SYNTAX.error(wanted.span, "this quotes no text"));
        }
        let tokens = self.tokens(scope);
        match occurrences(&tokens, &pattern)[..] {
            [at] => Ok(tokens[at].place.start..tokens[at + pattern.len() - 1].place.end),
            [] => {
                Err(STALE_AMENDMENT.error(wanted.span, "the module does not have this text there"))
            }
            ref places => {
                let fault = STALE_AMENDMENT
                    .error(wanted.span, format!("this text stands {} times", places.len()));
                Err(fault.help("quote more of it, or narrow the place with `in`"))
            }
        }
    }

    /// `row` with what would be left dangling without it: the comma of a member, and the doc comment,
    /// notes and semicolon of a row.
    fn with_trimmings(&self, row: Range<usize>, scope: Range<usize>) -> Range<usize> {
        let (before, after) =
            (self.tokens(scope.start..row.start), self.tokens(row.end..scope.end));
        let (last, next) = (before.last(), after.first());
        if self.language == Language::Asn1 {
            return match last.zip(next).map(|(last, next)| (last.text, next.text, last, next)) {
                Some(("," | "{", ",", _, next)) | Some(("|" | "{", "|", _, next)) => {
                    row.start..next.place.end
                }
                Some(("," | "|", "}", last, _)) => last.place.start..row.end,
                _ => row,
            };
        }
        let (mut end, mut rest) = (row.end, after.as_slice());
        loop {
            let count = match rest.first().map(|token| token.text) {
                Some("assumed" | "example") => 2,
                Some("@") => {
                    // A clause has no blank in it, but may follow the name of its standard.
                    let start = 1 + usize::from(
                        rest.get(1).is_some_and(|token| token.text.starts_with('"')),
                    );
                    let joined = rest.get(start..).unwrap_or_default().windows(2);
                    let in_number = |pair: &&[Token]| {
                        pair[0].place.end == pair[1].place.start
                            && ![";", "}"].contains(&pair[1].text)
                    };
                    start + 1 + joined.take_while(in_number).count()
                }
                Some(";") => return self.above(row.start)..rest[0].place.end,
                _ => return self.above(row.start)..end,
            };
            let Some((notes, others)) = rest.split_at_checked(count) else { return row };
            (end, rest) = (notes[count - 1].place.end, others);
        }
    }

    /// The start of the doc comment above the row at `at`, or else `at`.
    fn above(&self, mut at: usize) -> usize {
        while self.language == Language::Spec
            && let Some(line) = self.text[..at].trim_end().lines().next_back()
            && line.trim_start().starts_with("///")
        {
            at = self.text[..at].trim_end().len() - line.trim_start().len();
        }
        at
    }

    /// Where a row is added to `scope`, and whether it is the first.
    fn end_of_rows(&self, scope: Range<usize>, change: Span) -> Result<(usize, bool), Diagnostic> {
        let tokens = self.tokens(scope);
        // Braces inside round brackets belong to a constraint.
        let mut depth = 0_usize;
        let is_end = |token: &Token| {
            depth = (depth + usize::from(token.text == ")"))
                .saturating_sub(usize::from(token.text == "("));
            token.text == "}" && depth == 0
        };
        match tokens.iter().rposition(is_end) {
            Some(at @ 1..) => Ok((tokens[at].place.start, tokens[at - 1].text == "{")),
            _ => {
                Err(STALE_AMENDMENT
                    .error(change, "that definition has no rows or members to add to"))
            }
        }
    }
}
