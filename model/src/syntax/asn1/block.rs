//! Text in braces, which is read once the model knows what it stands for.

use std::collections::HashSet;
use std::fmt;
use std::sync;

use super::ast::*;
use super::scan::Scanned;
use super::{Node, Rule, TreeBuilder};
use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::source::Span;
use crate::syntax::{Name, tree};

/// Each way of reading it gives `None` once the fault is reported.
#[derive(Clone)]
pub struct Block {
    scanned: sync::Arc<Scanned>,
    has_instructions: bool,
    pub span: Span,
}

impl fmt::Debug for Block {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.scanned.code[self.span.range()])
    }
}

impl TreeBuilder<'_> {
    pub(super) fn block(&self, node: &Node) -> Block {
        Block {
            scanned: sync::Arc::clone(self.scanned),
            has_instructions: self.has_instructions,
            span: node.span(),
        }
    }
}

impl Block {
    fn tree<'p>(&'p self, diagnostics: &'p mut Diagnostics) -> TreeBuilder<'p> {
        TreeBuilder {
            has_instructions: self.has_instructions,
            ..TreeBuilder::new(&self.scanned, diagnostics)
        }
    }

    /// Whether a comment after `setting`, which stands in this block, says that it is optional.
    pub fn is_marked_optional(&self, setting: &Setting) -> bool {
        let (Setting::Type(Type { span, .. }) | Setting::Value(Value { span, .. })) = setting;
        self.scanned.says_optional(span.end)
    }

    /// Whether it has the form of the arcs of an object identifier, and no word in capitals.
    pub fn has_arcs(&self) -> bool {
        self.scanned
            .parse(Rule::arcs, self.span.range())
            .is_ok_and(|arcs| arcs.children().count() > 0)
    }

    fn read<T>(
        &self,
        rule: Rule,
        diagnostics: &mut Diagnostics,
        build: impl FnOnce(&mut TreeBuilder, &Node) -> T,
    ) -> Option<T> {
        let node =
            self.scanned.parse(rule, self.span.range()).map_err(|it| diagnostics.push(it)).ok()?;
        Some(build(&mut self.tree(diagnostics), &node))
    }

    /// `{ itu-t identified-organization etsi(0) 359 }`
    pub fn arcs(&self, diagnostics: &mut Diagnostics) -> Option<Vec<Arc>> {
        self.read(Rule::arcs, diagnostics, |tree, node| {
            let arc = |it: Node| Arc {
                name: it.has(Rule::value_name).then(|| tree.reference(&it)),
                number: (it.find(Rule::number).or_else(|| it.find(Rule::value_reference)))
                    .map(|number| tree.simple_value(&number)),
            };
            node.children().map(arc).collect()
        })
    }

    /// `{ a | b, ... }`
    pub fn set(&self, diagnostics: &mut Diagnostics) -> Option<ElementSet> {
        self.read(Rule::set, diagnostics, |tree, node| {
            tree.element_set(node.find(Rule::element_sets).as_ref().unwrap_or(node))
        })
    }

    /// `{ 1, 2 }`
    pub fn values(&self, diagnostics: &mut Diagnostics) -> Option<Vec<Value>> {
        self.read(Rule::values, diagnostics, |tree, node| {
            node.children().map(|it| tree.value(&it)).collect()
        })
    }

    /// `{ hour 7, daily TRUE }`
    pub fn named_values(&self, diagnostics: &mut Diagnostics) -> Option<Vec<(Name, Value)>> {
        self.read(Rule::named_values, diagnostics, |tree, node| {
            node.children()
                .map(|it| (it.first().name(), tree.value(&it.get(Rule::value))))
                .collect()
        })
    }

    /// An object of `class`, as each field's name with its setting.
    pub fn object(
        &self,
        class: &Class,
        diagnostics: &mut Diagnostics,
    ) -> Option<Vec<(Name, Setting)>> {
        let mut reader = ObjectReader {
            tree: self.tree(diagnostics),
            at: self.span.start + 1,
            end: self.span.end - 1,
            settings: Vec::new(),
        };
        let outcome = match &class.syntax {
            Some(syntax) => reader.defined_syntax(syntax),
            None => reader.default_syntax(),
        };
        let settings = reader.settings;
        outcome.map(|()| settings).map_err(|fault| diagnostics.push(fault)).ok()
    }
}

struct ObjectReader<'p> {
    tree: TreeBuilder<'p>,
    at: usize,
    /// The closing brace.
    end: usize,
    settings: Vec<(Name, Setting)>,
}

impl ObjectReader<'_> {
    fn default_syntax(&mut self) -> Result<(), Diagnostic> {
        while self.tree.scanned.skip_blanks(self.at) < self.end {
            if !self.settings.is_empty() {
                self.literal(",")?;
            }
            let field = self.parse(Rule::field_name, |_, node| node.name())?;
            self.setting(&field)?;
        }
        Ok(())
    }

    fn defined_syntax(&mut self, syntax: &[Syntax]) -> Result<(), Diagnostic> {
        self.sequence(syntax)?;
        let at = self.tree.scanned.skip_blanks(self.at);
        if at == self.end {
            return Ok(());
        }
        let opening = |item: &Syntax| match item {
            Syntax::Optional(group) => {
                Some(format!("`{}`", leading_literals(group).collect::<Vec<_>>().join(" ")))
            }
            _ => None,
        };
        Err(self.unexpected(at, syntax.iter().filter_map(opening).chain(["`}`".to_owned()])))
    }

    /// Optional groups may come in any order, as they do in published modules.
    fn sequence(&mut self, syntax: &[Syntax]) -> Result<(), Diagnostic> {
        let mut used = HashSet::new();
        for (place, item) in syntax.iter().enumerate() {
            match item {
                Syntax::Literal(word) => self.literal(word)?,
                Syntax::Field(field) => self.setting(field)?,
                Syntax::Optional(_)
                    if matches!(syntax.get(place + 1), Some(Syntax::Optional(_))) => {}
                Syntax::Optional(_) => {
                    while let Some((at, group)) = self.next_group(&syntax[..=place], &used) {
                        used.insert(at);
                        self.sequence(group)?;
                    }
                }
            }
        }
        Ok(())
    }

    fn next_group<'g>(
        &self,
        syntax: &'g [Syntax],
        used: &HashSet<usize>,
    ) -> Option<(usize, &'g [Syntax])> {
        syntax.iter().enumerate().find_map(|(at, item)| match item {
            Syntax::Optional(group) if !used.contains(&at) && self.starts(group) => {
                Some((at, &group[..]))
            }
            _ => None,
        })
    }

    fn starts(&self, group: &[Syntax]) -> bool {
        match group {
            [Syntax::Optional(first), rest @ ..] => self.starts(first) || self.starts(rest),
            [Syntax::Literal(_), ..] => leading_literals(group)
                .try_fold(self.at, |at, word| self.after_literal(at, word))
                .is_some(),
            _ => !group.is_empty() && self.tree.scanned.skip_blanks(self.at) < self.end,
        }
    }

    fn after_literal(&self, at: usize, word: &str) -> Option<usize> {
        let scanned = self.tree.scanned;
        let at = scanned.skip_blanks(at);
        let is_there =
            scanned.word_at(at) == word || (word == "," && scanned.code[at..].starts_with(','));
        is_there.then_some(at + word.len())
    }

    fn literal(&mut self, word: &str) -> Result<(), Diagnostic> {
        let missing =
            || self.unexpected(self.tree.scanned.skip_blanks(self.at), [format!("`{word}`")]);
        self.at = self.after_literal(self.at, word).ok_or_else(missing)?;
        Ok(())
    }

    fn setting(&mut self, field: &Name) -> Result<(), Diagnostic> {
        let (setting, span) =
            self.parse(Rule::setting, |tree, node| (tree.setting(node), node.span()))?;
        if self.settings.iter().any(|(earlier, _)| earlier.text == field.text) {
            return Err(Code::SYNTAX.error(span, format!("`{}` is given twice", field.text)));
        }
        self.settings.push((field.clone(), setting));
        Ok(())
    }

    fn parse<T>(
        &mut self,
        rule: Rule,
        build: impl FnOnce(&mut TreeBuilder, &Node) -> T,
    ) -> Result<T, Diagnostic> {
        let scanned = self.tree.scanned;
        let node = scanned.parse(rule, scanned.skip_blanks(self.at)..self.end)?;
        self.at = node.span().end;
        Ok(build(&mut self.tree, &node))
    }

    fn unexpected(&self, at: usize, expected: impl IntoIterator<Item = String>) -> Diagnostic {
        tree::unexpected(&self.tree.scanned.code, self.tree.scanned.file, at, expected)
    }
}

fn leading_literals(group: &[Syntax]) -> impl Iterator<Item = &str> {
    group.iter().map_while(|item| match item {
        Syntax::Literal(word) => Some(word.as_str()),
        _ => None,
    })
}
