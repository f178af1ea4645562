//! Faults in a spec, and how they are shown.

use std::fmt;
use std::path::PathBuf;

use annotate_snippets::{AnnotationKind, Level, Renderer};

use crate::excerpt::{Mark, excerpt};
use crate::source::{Language, Sources, Span};
use crate::text::printable;

/// Past this many, a report only counts its faults.
const MAX_SHOWN: usize = 200;

const DEFECT_NOTE: &str = "\
note: a published module need not be edited. `--amend FILE` corrects it with an amendment,
      `--keep-going` leaves out what is faulty, and `--only NAME` ignores faults that NAME does not
      need. `Builder` has `amend`, `keep_going` and `only`.";

/// The stable name of a kind of fault, such as `undefined-name`.
///
/// Each has a folder in `tests/diagnostics`, with a smallest spec that raises it. Its doc comment
/// is its entry in `docs/diagnostics.md`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Code(pub &'static str);

impl Code {
    /// The text does not follow the grammar.
    pub const SYNTAX: Self = Self("syntax");
    /// Something is too large, too finely divided or too deeply nested for the compiler.
    pub const LIMIT: Self = Self("limit");
    /// A name is used, but nothing that is in reach defines it.
    pub const UNDEFINED_NAME: Self = Self("undefined-name");
    /// Two things in one scope have the same name.
    pub const DUPLICATE_NAME: Self = Self("duplicate-name");
    /// A module is named that is neither given nor bundled, or that the file does not use.
    pub const UNKNOWN_MODULE: Self = Self("unknown-module");
    /// A name could mean more than one definition or module.
    pub const AMBIGUOUS_NAME: Self = Self("ambiguous-name");
    /// A name is defined, but is not the kind of thing that its place needs.
    pub const WRONG_KIND: Self = Self("wrong-kind");
    /// An `example` is no encoding of what it stands at. `ringback check` finds this.
    pub const BAD_EXAMPLE: Self = Self("bad-example");
    /// A definition has a fault or needs one that has, and `--keep-going` or `only` goes on without it.
    pub const LEFT_OUT: Self = Self("left-out");

    pub fn error(self, span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic {
            severity: Severity::Error,
            code: self,
            message: message.into(),
            span,
            label: None,
            others: Vec::new(),
            help: None,
        }
    }

    pub fn warning(self, span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic { severity: Severity::Warning, ..self.error(span, message) }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Severity {
    Error,
    Warning,
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct Diagnostic {
    severity: Severity,
    code: Code,
    message: String,
    span: Span,
    label: Option<String>,
    others: Vec<(Span, String)>,
    help: Option<String>,
}

impl Diagnostic {
    /// Words to stand under the faulty text.
    pub fn label(self, label: impl Into<String>) -> Self {
        Self { label: Some(label.into()), ..self }
    }

    pub fn into_warning(self) -> Self {
        Self { severity: Severity::Warning, ..self }
    }

    /// Points at the other party to a clash.
    pub fn also(mut self, span: Span, label: impl Into<String>) -> Self {
        self.others.push((span, label.into()));
        self
    }

    pub fn help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    /// Adds "did you mean", if one of the `known` names is close to what was `written`.
    pub fn suggest<S: AsRef<str>>(self, written: &str, known: impl IntoIterator<Item = S>) -> Self {
        match nearest(written, known) {
            Some(name) => self.help(format!("did you mean `{name}`?")),
            None => self,
        }
    }

    pub fn span(&self) -> Span {
        self.span
    }

    pub(crate) fn code(&self) -> Code {
        self.code
    }

    pub(crate) fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    /// Says so if the fault is in, or just after, prose that a second `--` put outside its comment.
    fn blame_comment(self, sources: &Sources) -> Self {
        let source = &sources[self.span.file];
        let before = source.after_comments.partition_point(|range| range.start <= self.span.start);
        let Some(range) = source.after_comments[..before].last().filter(|_| self.is_error()) else {
            return self;
        };
        let is_next = || {
            self.code == Code::SYNTAX
                && source.text[range.end..self.span.start].trim_start().is_empty()
        };
        if self.span.start >= range.end && !is_next() {
            return self;
        }
        let mark = Span::new(self.span.file, range.start - 2..range.start);
        self.also(mark, "this `--` ends the comment").help(
            "`--` ends a comment as it begins one (X.680 12.6.3), so the words after it are read as ASN.1",
        )
    }

    /// The same, pointing at the files that the author wrote.
    fn into_written(mut self, sources: &Sources) -> Self {
        self.span = sources.written_at(self.span);
        self.others.iter_mut().for_each(|(span, _)| *span = sources.written_at(*span));
        self
    }

    fn entry(&self, sources: &Sources) -> Entry {
        let source = &sources[self.span.file];
        let place = |at: usize| {
            let before = &source.text[..source.text.floor_char_boundary(at)];
            let line = before.rsplit('\n').next().unwrap_or_default();
            (before.matches('\n').count() + 1, line.chars().count() + 1)
        };
        Entry {
            file: source.path.clone(),
            start: place(self.span.start),
            end: place(self.span.end),
            is_error: self.is_error(),
            code: self.code.0,
            message: self.message.clone(),
            help: self.help.clone(),
        }
    }

    fn render(&self, sources: &Sources, renderer: &Renderer) -> String {
        let primary =
            Mark { kind: AnnotationKind::Primary, span: self.span, label: self.label.as_deref() };
        let context = self.others.iter().map(|(span, label)| Mark {
            kind: AnnotationKind::Context,
            span: *span,
            label: Some(label),
        });
        let (near, far): (Vec<_>, Vec<_>) = context.partition(|it| it.is_near(&primary));
        let level = match self.severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
        };
        let group = (level.primary_title(printable(&self.message)).id(self.code.0))
            .elements(excerpt(sources, primary, &near))
            .elements(far.into_iter().flat_map(|mark| excerpt(sources, mark, &[])))
            .elements(self.help.iter().map(|help| Level::HELP.message(printable(help))));
        renderer.render(&[group])
    }
}

/// The one of the `known` names that `written` most likely is a slip for.
pub fn nearest(written: &str, known: impl IntoIterator<Item = impl AsRef<str>>) -> Option<String> {
    const MAX_COMPARED: usize = 100;
    let (folded, tolerance) = (written.to_lowercase(), written.len().div_ceil(3));
    let is_near = |name: &str| name != written && name.len().abs_diff(written.len()) <= tolerance;
    let distances = |name: &str| {
        (strsim::osa_distance(&folded, &name.to_lowercase()), strsim::osa_distance(written, name))
    };
    (known.into_iter().filter(|name| written.len() <= MAX_COMPARED && is_near(name.as_ref())))
        .map(|name| (distances(name.as_ref()), name.as_ref().to_owned()))
        .filter(|((distance, _), _)| *distance <= tolerance)
        .min()
        .map(|(_, name)| name)
}

/// The faults found so far. Each pass adds to it and carries on.
#[derive(Clone, Debug, Default)]
pub struct Diagnostics {
    list: Vec<Diagnostic>,
    errors: usize,
}

impl Extend<Diagnostic> for Diagnostics {
    fn extend<I: IntoIterator<Item = Diagnostic>>(&mut self, diagnostics: I) {
        diagnostics.into_iter().for_each(|diagnostic| self.push(diagnostic));
    }
}

impl Diagnostics {
    pub fn push(&mut self, diagnostic: Diagnostic) {
        self.errors += usize::from(diagnostic.is_error());
        self.list.push(diagnostic);
    }

    pub fn has_errors(&self) -> bool {
        self.errors > 0
    }

    pub(crate) fn error_count(&self) -> usize {
        self.errors
    }

    pub(crate) fn len(&self) -> usize {
        self.list.len()
    }

    pub(crate) fn errors(&self) -> impl Iterator<Item = &Diagnostic> {
        self.list.iter().filter(|diagnostic| diagnostic.is_error())
    }

    /// Takes out all but the first `len`.
    pub(crate) fn split_off(&mut self, len: usize) -> Vec<Diagnostic> {
        let later = self.list.split_off(len);
        self.errors -= later.iter().filter(|diagnostic| diagnostic.is_error()).count();
        later
    }

    /// Makes a warning of each error that `is_passed`.
    pub(crate) fn pass_over(&mut self, sources: &Sources, is_passed: impl Fn(&Diagnostic) -> bool) {
        for diagnostic in self.split_off(0) {
            let is_passed = diagnostic.is_error() && is_passed(&diagnostic);
            self.push(if is_passed {
                diagnostic.blame_comment(sources).into_warning()
            } else {
                diagnostic
            });
        }
    }

    /// Whether a report could still show another fault, so that a hint is worth searching for.
    pub fn has_room(&self) -> bool {
        self.list.len() < MAX_SHOWN
    }

    pub fn into_report(self, sources: &Sources) -> Report {
        let mut list = self.list;
        list.sort_by(|a, b| (a.span, &a.message).cmp(&(b.span, &b.message)));
        list.dedup();
        let errors = list.iter().filter(|diagnostic| diagnostic.is_error()).count();
        let warnings = list.len() - errors;
        if list.len() > MAX_SHOWN && errors > 0 {
            list.retain(Diagnostic::is_error);
        }
        list.truncate(MAX_SHOWN);
        let is_defect = |fault: &Diagnostic| {
            fault.is_error() && sources[fault.span.file].language == Language::Asn1
        };
        let has_defect = list.iter().any(is_defect);
        let list: Vec<_> = list
            .into_iter()
            .map(|fault| fault.blame_comment(sources).into_written(sources))
            .collect();
        let render = |renderer| list.iter().map(|fault| fault.render(sources, &renderer)).collect();
        Report {
            plain: render(Renderer::plain()),
            styled: render(Renderer::styled()),
            entries: list.iter().map(|fault| fault.entry(sources)).collect(),
            errors,
            warnings,
            has_defect,
        }
    }
}

/// The errors and warnings of one run, in the order of the source.
///
/// `{}` shows them as plain text, `{:#}` with terminal colours.
#[derive(Clone, Debug, Default)]
pub struct Report {
    plain: Vec<String>,
    styled: Vec<String>,
    entries: Vec<Entry>,
    errors: usize,
    warnings: usize,
    /// Whether an error is in an ASN.1 module, which may be someone else's.
    has_defect: bool,
}

impl Report {
    /// Whether there is nothing to report.
    pub fn is_empty(&self) -> bool {
        self.plain.is_empty()
    }

    #[doc(hidden)]
    pub fn entries(&self) -> &[Entry] {
        &self.entries
    }
}

/// One error or warning, for an editor. Lines and characters count from 1, and `end` is past the text.
#[derive(Clone, Debug)]
pub struct Entry {
    pub file: PathBuf,
    pub start: (usize, usize),
    pub end: (usize, usize),
    pub is_error: bool,
    pub code: &'static str,
    pub message: String,
    pub help: Option<String>,
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for diagnostic in if f.alternate() { &self.styled } else { &self.plain } {
            writeln!(f, "{diagnostic}\n")?;
        }
        if self.has_defect {
            writeln!(f, "{DEFECT_NOTE}\n")?;
        }
        let count = |n: usize, noun| format!("{n} {noun}{}", if n == 1 { "" } else { "s" });
        write!(f, "{}, {}", count(self.errors, "error"), count(self.warnings, "warning"))?;
        if self.errors + self.warnings > self.plain.len() {
            write!(f, " ({} shown)", self.plain.len())?;
        }
        Ok(())
    }
}
