//! ASN.1 modules. Definitions are parsed one at a time, so that a faulty one hides no other.

mod ast;
mod block;
mod comments;
mod scan;
mod types;
mod values;

use std::sync;

pub use ast::*;
pub use block::Block;
pub(crate) use scan::comment_len;

use super::tree::{self, Grammar};
use super::{ModulePath, Name};
use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::source::{FileId, Source, Span};
use grammar::Rule;
use scan::Scanned;

mod grammar {
    #[derive(pest_derive::Parser)]
    #[grammar = "syntax/asn1/asn1.pest"]
    pub(crate) struct Parser;
}

type Node<'s> = tree::Node<'s, Rule>;

impl Grammar for Rule {
    type Parser = grammar::Parser;

    fn is_punctuation(self) -> bool {
        use Rule::*;
        matches!(self, open_brace | close_brace | open_paren | close_paren | open_bracket)
            || matches!(
                self,
                close_bracket | comma | colon | semicolon | bar | caret | is_defined_as
            )
    }

    fn is_offered(self) -> bool {
        !matches!(self, Self::instruction | Self::settings | Self::kw_settings)
    }

    fn spell_keyword(word: &str) -> String {
        word.to_uppercase()
    }
}

impl Module {
    pub(super) fn imported_modules(&self) -> Vec<ModulePath> {
        let held = self.held_types.iter().filter_map(|name| Some(ModulePath::of_type(name)?.0));
        self.imports.iter().map(|import| import.module.as_module()).chain(held).collect()
    }
}

impl Name {
    pub fn as_module(&self) -> ModulePath {
        ModulePath { folders: Vec::new(), name: self.text.clone() }
    }

    /// Whether it names a value, an object or a field for one, rather than a type or a set.
    pub fn is_lower_case(&self) -> bool {
        self.text.trim_start_matches('&').starts_with(|it: char| it.is_ascii_lowercase())
    }
}

pub(super) fn parse(
    source: &mut Source,
    file: FileId,
    diagnostics: &mut Diagnostics,
) -> Vec<Module> {
    let Some(scanned) = scan::scan(&mut source.text, file, diagnostics) else { return Vec::new() };
    source.after_comments = scanned.after_comments();
    let scanned = sync::Arc::new(scanned);
    let mut parser =
        ModuleParser { tree: TreeBuilder::new(&scanned, diagnostics), at: 0, faults: 0 };
    let mut modules = Vec::new();
    while let Some(module) = parser.module() {
        modules.push(module);
        if parser.next_token() == scanned.code.len() {
            break;
        }
    }
    modules
}

/// Turns what pest matched into the syntax tree.
struct TreeBuilder<'p> {
    scanned: &'p sync::Arc<Scanned>,
    diagnostics: &'p mut Diagnostics,
    /// Whether an encoding instruction may go without the name of its encoding.
    has_instructions: bool,
}

impl<'p> TreeBuilder<'p> {
    fn new(scanned: &'p sync::Arc<Scanned>, diagnostics: &'p mut Diagnostics) -> Self {
        Self { scanned, diagnostics, has_instructions: false }
    }
}

struct ModuleParser<'p> {
    tree: TreeBuilder<'p>,
    at: usize,
    faults: usize,
}

impl<'p> ModuleParser<'p> {
    /// After this many, the rest of a file is not read.
    const MAX_FAULTS: usize = 2000;

    fn code(&self) -> &'p str {
        &self.tree.scanned.code
    }

    fn next_token(&mut self) -> usize {
        self.at = self.tree.scanned.skip_blanks(self.at);
        self.at
    }

    fn next_word(&mut self) -> Name {
        let at = self.next_token();
        self.word_at(at)
    }

    fn word_at(&self, at: usize) -> Name {
        let text = self.tree.scanned.word_at(at).to_owned();
        Name { span: Span::new(self.tree.scanned.file, at..at + text.len()), text }
    }

    fn parse(&mut self, rule: Rule) -> Result<Node<'p>, Diagnostic> {
        let node = self.tree.scanned.parse(rule, self.next_token()..self.code().len())?;
        self.at = node.span().end;
        Ok(node)
    }

    /// Parses `rule`, or reports why not and moves past its `last` token.
    fn parse_or_skip(&mut self, rule: Rule, last: &str) -> Option<Node<'p>> {
        let fault = match self.parse(rule) {
            Ok(node) => return Some(node),
            Err(fault) => fault,
        };
        self.tree.diagnostics.push(fault);
        let rest = &self.code()[self.at..];
        let end = rest.find(last).map(|at| at + last.len());
        self.at = match end {
            Some(end) if rule == Rule::module_header || !rest[..end].contains("::=") => {
                self.at + end
            }
            _ if rule == Rule::module_header => self.code().len(),
            _ => self.next_definition(),
        };
        None
    }

    fn module(&mut self) -> Option<Module> {
        let name = self.next_word();
        let header = self.parse_or_skip(Rule::module_header, "BEGIN");
        if header.is_none() && self.at == self.code().len() {
            return None;
        }
        self.tree.has_instructions =
            header.as_ref().is_some_and(|header| header.has(Rule::kw_instructions));
        let start = name.span.start;
        let says = |rule| header.as_ref().is_some_and(|header| header.has(rule));
        let mut module = Module {
            notes: self.tree.scanned.notes_above(name.span.start),
            name,
            tagging: match () {
                () if says(Rule::kw_automatic) => Tagging::Automatic,
                () if says(Rule::kw_implicit) => Tagging::Implicit,
                () => Tagging::Explicit,
            },
            extensibility_implied: says(Rule::kw_implied),
            span: Span::new(self.tree.scanned.file, start..start),
            header_is_broken: header.is_none(),
            held_types: Vec::new(),
            imports: Vec::new(),
            imports_are_broken: false,
            definitions: Vec::new(),
        };
        while self.item(&mut module) {}
        module.span.end = self.at;
        module.held_types = self.tree.scanned.held_in(module.span.range());
        Some(module)
    }

    /// Reads the next part of `module`, and tells whether more may follow.
    fn item(&mut self, module: &mut Module) -> bool {
        let word = self.next_word();
        match word.text.as_str() {
            "END" => {
                self.at = word.span.end;
                return false;
            }
            // Its instructions are for other encodings, and reach to the module's end (X.680 54).
            "ENCODING-CONTROL" => self.at = self.next_definition(),
            // Published lists are often out of date, so every name is taken as exported.
            "EXPORTS" => drop(self.parse_or_skip(Rule::exports, ";")),
            "IMPORTS" => match self.parse_or_skip(Rule::imports, ";") {
                Some(list) => module.imports.extend(list.all(Rule::import).map(|it| import(&it))),
                None => module.imports_are_broken = true,
            },
            _ if self.at == self.code().len() || self.faults == Self::MAX_FAULTS => {
                let (code, message) = match self.faults {
                    Self::MAX_FAULTS => {
                        (Code::LIMIT, "has too many definitions that cannot be read")
                    }
                    _ => (Code::SYNTAX, "has no `END`"),
                };
                let message = format!("the module `{}` {message}", module.name.text);
                self.tree.diagnostics.push(code.error(module.name.span, message));
                (module.imports_are_broken, self.at) =
                    (self.at < self.code().len(), self.code().len());
                return false;
            }
            _ => match self.parse(Rule::definition) {
                Ok(node) => module.definitions.push(self.tree.definition(&node)),
                Err(fault) => self.unread(word, fault, &mut module.definitions),
            },
        }
        true
    }

    fn unread(&mut self, name: Name, mut fault: Diagnostic, definitions: &mut Vec<Definition>) {
        self.faults += 1;
        self.at = self.next_definition();
        let after_name = self.word_at(self.tree.scanned.skip_blanks(name.span.end));
        let is_capitals = |it: &Name| it.text.len() > 1 && !it.text.contains(char::is_lowercase);
        let text = self.code()[name.span.start..self.at].trim_end();
        let span = Span::new(name.span.file, name.span.start..name.span.start + text.len());
        if !text.contains("::=") {
            // The tail of the definition before, which may be in a macro's type notation.
            if let Some(last) = definitions.last_mut()
                && let Body::Type(Type { base: Base::Reference(head), .. }) = &last.body
                && is_capitals(&head.name)
            {
                last.body = Body::Unread { head: Some(head.name.clone()), fault: Box::new(fault) };
                return;
            }
        } else if self.code()[name.span.start..fault.span().start].contains('\n') {
            fault = fault.also(name.span, "in this definition");
        }
        let body =
            Body::Unread { head: Some(after_name).filter(is_capitals), fault: Box::new(fault) };
        definitions.push(Definition {
            name,
            parameters: Vec::new(),
            body,
            notes: <_>::default(),
            span,
        });
    }

    /// The first later line that begins a definition or ends the module.
    fn next_definition(&self) -> usize {
        let (scanned, code) = (self.tree.scanned, self.code());
        let mut starts = code[self.at..].split_inclusive('\n').scan(self.at, |next, line| {
            let start = *next + line.len() - line.trim_start().len();
            *next += line.len();
            Some(Some(start).filter(|start| start < next))
        });
        let begins = |&at: &usize| {
            scanned.word_at(at) == "END"
                || code[at..].starts_with(char::is_alphanumeric)
                    && scanned.matches(Rule::definition_head, at)
        };
        starts.next();
        starts.flatten().find(begins).unwrap_or(code.len())
    }
}

fn import(node: &Node) -> Import {
    Import {
        symbols: node.all(Rule::symbol).map(|symbol| symbol.first().name()).collect(),
        module: node.get(Rule::type_name).name(),
    }
}

impl TreeBuilder<'_> {
    fn definition(&mut self, node: &Node) -> Definition {
        let name = node.first().name();
        let parameters = (node.find(Rule::parameters).iter().flat_map(|list| list.children()))
            .map(|it| Parameter {
                governor: it.find(Rule::type_).map(|governor| self.ty(&governor)),
                name: it.get(Rule::name).name(),
            })
            .collect();
        let value = node.find(Rule::value).map(|value| self.value(&value));
        let part = (node.children().skip(1).find(|it| it.rule() != Rule::parameters))
            .unwrap_or_else(|| node.first());
        let body = match (part.rule(), value) {
            (Rule::kw_macro, _) => Body::Macro,
            (Rule::class, _) => Body::Class(self.class(&part)),
            (Rule::open_signature, _) => Body::Signature(self.signature(&part)),
            (Rule::signature, Some(value)) if part.children().count() == 1 => {
                Body::Governed(types::named(part.first().name()), value)
            }
            (Rule::signature, Some(value)) => Body::Coded(self.signature(&part), value),
            (_, Some(value)) => Body::Governed(self.ty(&part), value),
            (_, None) => Body::Type(self.ty(&part)),
        };
        let needs_governor =
            name.is_lower_case() && !matches!(body, Body::Governed(..) | Body::Coded(..));
        if needs_governor || name.text.starts_with(char::is_numeric) {
            let message =
                format!("`{}` names a type, so it must begin with a capital letter", name.text);
            self.diagnostics.push(Code::SYNTAX.error(name.span, message));
        }
        let mut notes = self.scanned.notes_above(name.span.start);
        if notes == <_>::default() {
            notes = self.scanned.notes_after(node.span().end);
        }
        notes.holds = notes.holds.or(self.scanned.notes_after(node.span().end).holds);
        Definition { name, parameters, body, notes, span: node.span() }
    }

    fn signature(&mut self, node: &Node) -> Signature {
        let result = node.find(Rule::result).or_else(|| node.find(Rule::open_result));
        let list = |rule| node.find(rule).map(|it| self.block(&it.get(Rule::block)));
        let (errors, linked) = (list(Rule::errors), list(Rule::linked));
        let clauses: Vec<_> = node.children().collect();
        for (at, clause) in clauses.iter().enumerate().take(6) {
            if let Some(first) = clauses[..at].iter().find(|it| it.rule() == clause.rule()) {
                let fault = Code::SYNTAX.error(clause.first().span(), "this clause is given twice");
                self.diagnostics.push(fault.also(first.first().span(), "first here"));
            }
        }
        let scanned = self.scanned;
        let says_optional = |clause: &Node| scanned.says_optional(clause.span().end);
        Signature {
            keyword: node.first().name(),
            is_argument_optional: node
                .find(Rule::argument)
                .is_some_and(|clause| says_optional(&clause)),
            is_result_optional: result.as_ref().is_some_and(says_optional),
            argument: node.find(Rule::argument).map(|it| self.ty(&it.get(Rule::type_))),
            result: result.map(|it| it.find(Rule::type_).map(|ty| self.ty(&ty))),
            errors,
            linked,
        }
    }

    fn class(&mut self, node: &Node) -> Class {
        fn syntax(node: &Node) -> Vec<Syntax> {
            let item = |it: Node| match it.rule() {
                Rule::literal => Some(Syntax::Literal(it.text().to_owned())),
                Rule::field_name => Some(Syntax::Field(it.name())),
                Rule::optional_syntax => Some(Syntax::Optional(syntax(&it))),
                _ => None,
            };
            node.children().filter_map(item).collect()
        }
        let field = |it: Node| Field {
            name: it.first().name(),
            governor: match it.all(Rule::field_name).nth(1) {
                // Its type is whatever another field holds.
                Some(other) => Some(Type { base: Base::Any, ..types::named(other.name()) }),
                None => it.find(Rule::type_).map(|ty| self.ty(&ty)),
            },
            optional: it.has(Rule::kw_optional),
            default: it.find(Rule::setting).map(|default| self.setting(&default)),
        };
        Class {
            fields: node.all(Rule::field).map(field).collect(),
            syntax: node.find(Rule::class_syntax).as_ref().map(syntax),
        }
    }
}
