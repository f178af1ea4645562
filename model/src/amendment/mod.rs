//! Amendments: changes that are made to the text of a module before it is parsed.

mod locate;
mod syntax;
mod tokens;

use std::ops::Range;

pub(crate) use tokens::item_name;

use crate::diagnostic::{Code, Diagnostics};
use crate::source::{FileId, Source, Sources, Span};
use crate::syntax::{Module, ModulePath};
use crate::text::plain_punctuation;
use locate::{Edit, Outline};
use syntax::{Action, Change, Section, Target};

/// An amendment does not apply: what it names or quotes is not in its module, or is there twice.
const STALE_AMENDMENT: Code = Code("stale-amendment");

/// How the text of a source differs from its file.
#[derive(Clone, Debug)]
pub struct Amended {
    /// The file as it was published.
    original: FileId,
    /// In the order of the text.
    pub changes: Vec<Applied>,
}

/// One change that was made.
#[derive(Clone, Debug)]
pub struct Applied {
    pub module: String,
    /// The definition that it is to or in, if there is one.
    pub subject: Option<String>,
    pub reason: String,
    /// The text that is gone, in the original file.
    pub removed: Span,
    /// The new text, in the amendment.
    pub added: Span,
    /// Where the new text is in the amended source.
    text_start: usize,
    /// The same, with the marks and line breaks that were put around it.
    inserted: Range<usize>,
}

impl Amended {
    pub(crate) fn origin_of(&self, span: Span) -> Span {
        let before = self.changes.partition_point(|change| change.inserted.start <= span.start);
        let next = self.changes.get(before).map_or(usize::MAX, |next| next.inserted.start);
        let (from, to, end) = match self.changes[..before].last() {
            None => (0, Span::new(self.original, 0..usize::MAX), span.end.min(next)),
            Some(last) if span.start < last.inserted.end => (last.text_start, last.added, span.end),
            Some(last) => (
                last.inserted.end,
                Span::new(self.original, last.removed.end..usize::MAX),
                span.end.min(next),
            ),
        };
        let moved = |at: usize| (to.start + at.saturating_sub(from)).min(to.end);
        Span::new(to.file, moved(span.start)..moved(end))
    }
}

/// The amendments of one run.
pub(crate) struct Amendments {
    sections: Vec<Section>,
    /// For each section, the module that it was applied to.
    applied: Vec<Option<String>>,
}

impl Amendments {
    pub(crate) fn parse(
        files: Vec<Source>,
        sources: &mut Sources,
        diagnostics: &mut Diagnostics,
    ) -> Self {
        let mut sections = Vec::new();
        for mut file in files {
            file.text =
                file.text.chars().map(|mark| plain_punctuation(mark).unwrap_or(mark)).collect();
            match syntax::parse(&file.text, sources.next_id()) {
                Ok(parsed) => sections.extend(parsed),
                Err(fault) => diagnostics.push(fault),
            }
            diagnostics.extend(
                file.guess.map(|guess| crate::load::legacy_warning(guess, sources.next_id())),
            );
            sources.add(file);
        }
        Self { applied: vec![None; sections.len()], sections }
    }

    /// `source` with the changes to its modules made.
    pub(crate) fn apply(
        &mut self,
        source: Source,
        sources: &mut Sources,
        diagnostics: &mut Diagnostics,
    ) -> Source {
        let paths: Vec<_> =
            self.sections.iter().map(|section| ModulePath::parse(&section.module.text)).collect();
        let stem = source.path.file_stem().unwrap_or_default();
        if !paths.iter().any(|path| *stem == *path.name || source.text.contains(&path.name)) {
            return source;
        }
        // The faults of the original are reported only if they are still there afterwards.
        let mut scratch = Sources::default();
        let modules =
            crate::syntax::parse(source.clone(), &mut scratch, &mut Diagnostics::default());
        let Some(original) = modules.first().map(|module| &scratch[module.file()]) else {
            return source;
        };
        let mut edits = Vec::new();
        for module in &modules {
            let outline = Outline::new(module, &original.text);
            for ((section, path), applied) in
                self.sections.iter().zip(&paths).zip(&mut self.applied)
            {
                if !path.matches(&source.folders, module.name()) {
                    continue;
                }
                let place = source.path.display().to_string();
                if let Some(first) = applied.replace(place.clone()) {
                    let message =
                        format!("both {first} and {place} have a module called `{}`", path.name);
                    let fault = Code::AMBIGUOUS_NAME.error(section.module.span, message);
                    diagnostics.push(fault.help("name its folder too, as in `folder/module`"));
                    continue;
                }
                for change in &section.changes {
                    match outline.edit(change) {
                        Ok(edit) => edits.push((module, change, edit)),
                        Err(fault) => diagnostics.push(fault),
                    }
                }
            }
        }
        if edits.is_empty() {
            return source;
        }
        let file = sources.add(original.clone());
        let (text, changes) = splice(&original.text, file, edits, diagnostics);
        Source { text, amended: Some(Amended { original: file, changes }), ..source }
    }

    pub(crate) fn refuse_unused(&self, modules: &[Module], diagnostics: &mut Diagnostics) {
        for (section, _) in
            self.sections.iter().zip(&self.applied).filter(|(_, applied)| applied.is_none())
        {
            let (name, span) = (&section.module.text, section.module.span);
            let fault = STALE_AMENDMENT
                .error(span, format!("no module called `{name}` is given or imported"));
            diagnostics.push(
                fault.suggest(&ModulePath::parse(name).name, modules.iter().map(Module::name)),
            );
        }
    }
}

fn splice(
    original: &str,
    file: FileId,
    mut edits: Vec<(&Module, &Change, Edit)>,
    diagnostics: &mut Diagnostics,
) -> (String, Vec<Applied>) {
    edits.sort_by_key(|(.., edit)| (edit.replaced.start, edit.replaced.end));
    let (mut text, mut changes, mut copied, mut previous) = (String::new(), Vec::new(), 0, None);
    for (module, change, edit) in edits {
        if let Some(other) = previous.filter(|_| edit.replaced.start < copied) {
            let fault =
                STALE_AMENDMENT.error(change.span, "another change replaces this text already");
            diagnostics.push(fault.also(other, "this one"));
            continue;
        }
        text += &original[copied..edit.replaced.start];
        let start = text.len();
        text.extend([edit.prefix, &edit.text.text, edit.suffix]);
        (copied, previous) = (edit.replaced.end, Some(change.span));
        changes.push(Applied {
            module: module.name().to_owned(),
            subject: subject(change),
            reason: change.reason.clone(),
            removed: Span::new(file, edit.replaced),
            added: edit.text.span,
            text_start: start + edit.prefix.len(),
            inserted: start..text.len(),
        });
    }
    (text + &original[copied..], changes)
}

fn subject(change: &Change) -> Option<String> {
    let named = match &change.action {
        Action::Replace(Target::Definition(name), _) | Action::Remove(Target::Definition(name)) => {
            Some(name)
        }
        Action::Hold { definition, .. } => Some(definition),
        _ => change.scope.first(),
    };
    named.map(|name| name.text.clone())
}
