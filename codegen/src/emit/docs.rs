//! Rustdoc. Whatever a spec's author wrote comes out as that text, never as markup.

use std::iter;

use proc_macro2::TokenStream;
use quote::quote;
use ringback_model::names::Identifier;
use ringback_model::source::{Origin, Sources, Span};
use ringback_model::syntax::Notes;
use ringback_model::text::printable;
use ringback_model::{Docs, cite, source};

use super::Scope;

impl Scope<'_> {
    /// The attributes that document the item, field or variant called `name`.
    ///
    /// `summary` stands in when the author wrote no comment, and `details` follow it. Both are
    /// Markdown: pass spec text through [`escape`] or [`code`].
    pub(super) fn docs(
        &self,
        name: &Identifier,
        docs: &Docs,
        summary: &str,
        details: &[String],
    ) -> TokenStream {
        self.type_docs(name, docs, summary, details, false)
    }

    /// The same for a type. If it `is_decodable`, its examples become doctests.
    pub(super) fn type_docs(
        &self,
        name: &Identifier,
        docs: &Docs,
        summary: &str,
        details: &[String],
        is_decodable: bool,
    ) -> TokenStream {
        let mut paragraphs = comment(&docs.notes, summary);
        paragraphs.extend(details.iter().cloned());
        paragraphs.extend(self.provenance(&docs.notes, docs.excerpt.is_some()));
        paragraphs.extend(docs.excerpt.map(|span| fenced(&excerpt(self.model.sources, span))));
        match self.public_module().filter(|_| is_decodable && !docs.notes.examples.is_empty()) {
            Some(module) => paragraphs.push(doctest(&module, name, &docs.notes.examples)),
            None => paragraphs.extend(docs.notes.examples.iter().map(|octets| example(octets))),
        }
        let text = attributes(&paragraphs.join("\n\n"));
        let alias = &docs.spelling;
        let searchable = |it: char| it.is_ascii_graphic() && it != '"' && it != '\'';
        if alias.is_empty() || alias == name.as_str() || !alias.chars().all(searchable) {
            return text;
        }
        quote!(#text #[doc(alias = #alias)])
    }

    pub(super) fn module_docs(&self) -> TokenStream {
        let module = self.model.modules[self.module].syntax;
        let mut paragraphs =
            comment(module.notes(), &format!("The module {}.", code(module.name())));
        paragraphs.extend(self.provenance(module.notes(), true));
        let templates =
            self.model.asn1.contents(self.module).into_iter().flat_map(|it| &it.templates);
        let templates: Vec<_> = templates.map(|name| code(name)).collect();
        if !templates.is_empty() {
            paragraphs.push(format!(
                "Generated in each module that gives them arguments: {}.",
                templates.join(", ")
            ));
        }
        paragraphs.extend(self.model.amendments(self.module).map(|change| {
            let subject = change
                .subject
                .as_ref()
                .map(|name| format!(" in {}", code(name)))
                .unwrap_or_default();
            format!("**Amended**{subject}: {}", escape(&change.reason))
        }));
        let lines = doc_lines(&paragraphs.join("\n\n"));
        quote!(#(#![doc = #lines])*)
    }

    /// For a type that is generated beside an item with these `notes`.
    pub(super) fn companion_docs(&self, summary: &str, notes: &Notes) -> TokenStream {
        let paragraphs: Vec<_> =
            iter::once(summary.to_owned()).chain(self.provenance(notes, true)).collect();
        attributes(&paragraphs.join("\n\n"))
    }

    /// The source and the assumptions. What `has_page` also shows those that its module states.
    fn provenance(&self, notes: &Notes, has_page: bool) -> impl Iterator<Item = String> {
        let module = self.model.modules[self.module].syntax.notes();
        let (standard, clause) = source(notes, module);
        let source = match (standard, clause.map(cite)) {
            _ if !has_page && notes.clause.is_none() => None,
            (Some(standard), Some(place)) => Some(format!("{standard}, {place}.")),
            (None, Some(place)) => Some(format!("See {place}.")),
            (standard, None) => standard.map(|it| format!("{it}.")),
        };
        let own = notes.assumed.as_ref().map(|why| format!("**Assumed:** {}", escape(why)));
        let shared =
            (module.assumed.as_ref().filter(|_| has_page && module.assumed != notes.assumed))
                .map(|why| format!("**Assumed, for the whole module:** {}", escape(why)));
        source.map(|it| escape(&it)).into_iter().chain(own).chain(shared)
    }

    /// How a doctest names this module. The bundled specs have their tests in their own crate.
    fn public_module(&self) -> Option<String> {
        let module = &self.model.modules[self.module];
        let root = self.options.public_path.clone().filter(|_| module.origin == Origin::User)?;
        Some(module.path.iter().fold(root, |path, name| format!("{path}::{}", quote!(#name))))
    }
}

/// The text of `span`, moved left by the indentation of its first line.
pub(super) fn excerpt(sources: &Sources, span: Span) -> String {
    let before = &sources[span.file].text[..span.start];
    let indent = before.bytes().rev().take_while(|it| matches!(it, b' ' | b'\t')).count();
    let dedent = |line: &str| {
        let blanks = line.bytes().take(indent).take_while(u8::is_ascii_whitespace).count();
        line[blanks..].trim_end().replace('\t', "    ")
    };
    sources.text(span).lines().map(dedent).collect::<Vec<_>>().join("\n")
}

fn doctest(module: &str, name: &Identifier, examples: &[Vec<u8>]) -> String {
    let decode = |octets: &Vec<u8>| {
        let octets: String = octets.iter().map(|octet| format!("\\x{octet:02x}")).collect();
        format!("let value = {name}::decode(b\"{octets}\")?;\n")
    };
    format!(
        "# Examples\n\n```\nuse {module}::{name};\nuse ringback_runtime::Decode as _;\n\n{}\
         # ::core::result::Result::<(), ringback_runtime::Error>::Ok(())\n```",
        examples.iter().map(decode).collect::<String>(),
    )
}

/// An example that no doctest decodes.
pub(super) fn example(octets: &[u8]) -> String {
    format!("Example: {}.", code(&hex(octets)))
}

pub(super) fn hex(octets: &[u8]) -> String {
    let pairs = octets.iter().map(|octet| format!("{octet:02x}"));
    pairs.reduce(|all, pair| all + " " + &pair).unwrap_or_else(|| "no octets".to_owned())
}

fn comment(notes: &Notes, fallback: &str) -> Vec<String> {
    let paragraphs: Vec<_> = (notes.comment.split(|line| line.is_empty()))
        .filter(|lines| !lines.is_empty())
        .map(|lines| lines.iter().map(|line| escape(line)).collect::<Vec<_>>().join("\n"))
        .collect();
    if paragraphs.is_empty() { vec![fallback.to_owned()] } else { paragraphs }
}

/// Doc attributes for Markdown that the emitter wrote itself.
pub(super) fn attributes(markdown: &str) -> TokenStream {
    let lines = doc_lines(markdown);
    quote!(#(#[doc = #lines])*)
}

fn doc_lines(markdown: &str) -> Vec<String> {
    let line = |line: &str| if line.is_empty() { String::new() } else { format!(" {line}") };
    printable(markdown).lines().map(line).collect()
}

/// One line of plain text as Markdown that shows just that text.
pub(super) fn escape(text: &str) -> String {
    let text = text.trim();
    let first_mark = text.find(|it: char| !it.is_ascii_digit());
    let mut escaped = String::with_capacity(text.len());
    for (at, character) in text.char_indices() {
        let after = &text[at + character.len_utf8()..];
        let is_markup = match character {
            '\\' | '`' | '*' | '[' | ']' | '<' | '>' | '&' | '|' | '~' => true,
            // Rustdoc would curl these, and make one character of three dots.
            '"' => true,
            '.' if after.starts_with('.') => true,
            '_' => {
                let word = char::is_alphanumeric;
                !(text[..at].ends_with(word) && after.starts_with(word))
            }
            '#' | '+' | '=' => at == 0,
            '-' => at == 0 || after.starts_with('-'),
            '.' | ')' => at > 0 && first_mark == Some(at) && !after.starts_with(|it| it != ' '),
            ':' => after.starts_with("//"),
            _ => false,
        };
        if is_markup {
            escaped.push('\\');
        }
        escaped.push(if character == '\t' { ' ' } else { character });
    }
    escaped
}

/// A name or other short spec text as inline code.
pub(super) fn code(text: &str) -> String {
    if text.contains(['`', '\n']) { escape(&text.replace('\n', " ")) } else { format!("`{text}`") }
}

/// Lines of plain text as a block that nothing in them can close.
pub(super) fn fenced(text: &str) -> String {
    let longest = text.split(|it| it != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest.max(2) + 1);
    format!("{fence}text\n{text}\n{fence}")
}
