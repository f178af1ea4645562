//! What the writers of a module's entries share.

use ringback_model::source::{Origin, Span};
use ringback_model::syntax::Notes;
use ringback_model::{Docs, ItemPath, Model, ModuleId, source};

use super::content::{Amendment, Citation, Entry, Link, Page, Remarks, words};
use super::{asn1, behaviour, data};
use crate::emit::docs::{excerpt, hex};

#[derive(Clone, Copy)]
pub(super) struct Author<'m> {
    pub(super) model: &'m Model<'m>,
    pub(super) module: ModuleId,
}

/// An entry, and the text that it stands for.
pub(super) type Placed = (Span, Entry);

impl Author<'_> {
    pub(super) fn page(self) -> Page {
        let module = &self.model.modules[self.module];
        let mut entries: Vec<_> = [asn1::entries, data::entries, behaviour::entries]
            .iter()
            .flat_map(|it| it(self))
            .collect();
        // An instance of a parameterized type has its text in another file.
        entries.sort_by_key(|(span, _)| (span.file != module.syntax.file(), span.file, span.start));
        for change in self.model.amendments(self.module) {
            let is_subject =
                |(_, entry): &&mut Placed| Some(&entry.link.text) == change.subject.as_ref();
            for (_, entry) in entries.iter_mut().filter(is_subject) {
                entry.remarks.findings.push(words(format!("Amended: {}", change.reason)));
            }
        }
        let amendments = self.model.amendments(self.module).map(|change| Amendment {
            subject: change.subject.clone().unwrap_or_default(),
            reason: change.reason.clone(),
            removed: excerpt(self.model.sources, change.removed),
            added: excerpt(self.model.sources, change.added),
        });
        Page {
            link: self.link_in(self.module, "", module.syntax.name()),
            folder: module.folders.join("/"),
            is_imported: module.origin != Origin::User,
            remarks: self.headline(module.syntax.notes()),
            amendments: amendments.collect(),
            entries: entries.into_iter().map(|(_, entry)| entry).collect(),
        }
    }

    pub(super) fn link(self, path: &ItemPath, text: &str) -> Link {
        self.link_in(path.module, path.name.as_str(), text)
    }

    pub(super) fn link_in(self, module: ModuleId, anchor: &str, text: &str) -> Link {
        let path: Vec<_> = self.model.modules[module].path.iter().map(|it| it.as_str()).collect();
        let file = format!("module.{}.html", path.join("."));
        Link { text: text.to_owned(), module, file, anchor: anchor.to_owned() }
    }

    pub(super) fn entry(self, kind: &'static str, path: &ItemPath, docs: &Docs) -> Entry {
        let modules = self.model.modules[path.module].path.iter();
        let rust: Vec<_> =
            modules.chain([&path.name]).map(|name| quote::quote!(#name).to_string()).collect();
        let entry = self.entry_at(kind, self.link(path, &docs.spelling), docs);
        Entry { rust: Some(rust.join("::")), ..entry }
    }

    /// For what has no item in the generated code.
    pub(super) fn entry_at(self, kind: &'static str, link: Link, docs: &Docs) -> Entry {
        Entry {
            link,
            kind,
            rust: None,
            code: None,
            remarks: self.headline(&docs.notes),
            blocks: Vec::new(),
            excerpt: docs.excerpt.map(|span| excerpt(self.model.sources, span)),
        }
    }

    /// The remarks on a module or item, which always name the standard.
    fn headline(self, notes: &Notes) -> Remarks {
        let (standard, clause) = source(notes, self.module_notes());
        let citation = standard.or(clause).map(|_| Citation {
            standard: standard.map(str::to_owned),
            clause: clause.map(str::to_owned),
            is_brief: false,
        });
        Remarks { citation, ..self.remarks(notes) }
    }

    /// The remarks on a row.
    pub(super) fn remarks(self, notes: &Notes) -> Remarks {
        let paragraphs = notes.comment.split(String::is_empty).filter(|lines| !lines.is_empty());
        let usual = self.module_notes().standard.as_ref();
        let standard = notes.standard.as_ref().or(usual);
        let citation = (notes.clause.is_some() || standard != usual).then(|| Citation {
            standard: standard.cloned(),
            clause: notes.clause.clone(),
            is_brief: standard == usual,
        });
        Remarks {
            paragraphs: paragraphs.map(|lines| lines.join(" ")).collect(),
            citation,
            assumed: notes.assumed.clone(),
            examples: notes.examples.iter().map(|octets| hex(octets)).collect(),
            ..Remarks::default()
        }
    }

    fn module_notes(&self) -> &Notes {
        self.model.modules[self.module].syntax.notes()
    }
}
