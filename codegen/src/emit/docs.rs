//! Rustdoc. Whatever a spec's author wrote comes out as that text, never as markup.

use proc_macro2::TokenStream;
use quote::quote;

use super::Scope;
use crate::model::{Docs, cite};
use crate::names::RustName;
use crate::source::Span;
use crate::syntax::Notes;
use crate::text::printable;

impl Scope<'_> {
    /// The attributes that document the item, field or variant called `name`.
    ///
    /// `summary` stands in when the author wrote no comment, and `details` follow it. Both are
    /// Markdown: pass spec text through [`escape`] or [`code`].
    pub(super) fn docs(
        &self,
        name: &RustName,
        docs: &Docs,
        summary: &str,
        details: &[String],
    ) -> TokenStream {
        let mut paragraphs = comment(&docs.notes, summary);
        paragraphs.extend(details.iter().cloned());
        paragraphs.extend(self.provenance(&docs.notes, docs.excerpt.is_some()));
        paragraphs.extend(docs.excerpt.map(|span| fenced(&self.excerpt(span))));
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
        let lines = doc_lines(&paragraphs.join("\n\n"));
        quote!(#(#![doc = #lines])*)
    }

    fn provenance(&self, notes: &Notes, always_cite: bool) -> impl Iterator<Item = String> {
        let module = self.model.modules[self.module].syntax.notes();
        let standard = notes.standard.as_ref().or(module.standard.as_ref());
        let source = match (standard, notes.clause.as_deref().map(cite)) {
            (Some(standard), Some(place)) => Some(format!("{standard}, {place}.")),
            (None, Some(place)) => Some(format!("See {place}.")),
            (Some(standard), None) if always_cite => Some(format!("{standard}.")),
            _ => None,
        };
        let assumed = notes.assumed.as_ref().map(|why| format!("**Assumed:** {}", escape(why)));
        source.map(|it| escape(&it)).into_iter().chain(assumed)
    }

    /// The text of `span`, moved left by the indentation of its first line.
    fn excerpt(&self, span: Span) -> String {
        let before = &self.model.sources[span.file].text[..span.start];
        let indent = before.bytes().rev().take_while(|it| matches!(it, b' ' | b'\t')).count();
        let dedent = |line: &str| {
            let blanks = line.bytes().take(indent).take_while(u8::is_ascii_whitespace).count();
            line[blanks..].trim_end().replace('\t', "    ")
        };
        self.model.sources.text(span).lines().map(dedent).collect::<Vec<_>>().join("\n")
    }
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
