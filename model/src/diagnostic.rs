//! Faults in a spec, and how they are shown.

use std::fmt;

use annotate_snippets::{AnnotationKind, Level, Renderer};

use crate::excerpt::{Mark, excerpt};
use crate::source::{Sources, Span};
use crate::text::printable;

/// Past this many, a report only counts its faults.
const MAX_SHOWN: usize = 200;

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
#[derive(Debug, Default)]
pub struct Diagnostics(Vec<Diagnostic>);

impl Diagnostics {
    pub fn push(&mut self, diagnostic: Diagnostic) {
        self.0.push(diagnostic);
    }

    pub fn has_errors(&self) -> bool {
        self.0.iter().any(|it| it.severity == Severity::Error)
    }

    /// Whether a report could still show another fault, so that a hint is worth searching for.
    pub fn has_room(&self) -> bool {
        self.0.len() < MAX_SHOWN
    }

    pub fn into_report(mut self, sources: &Sources) -> Report {
        self.0.sort_by(|a, b| (a.span, &a.message).cmp(&(b.span, &b.message)));
        self.0.dedup();
        let errors = self.0.iter().filter(|it| it.severity == Severity::Error).count();
        let warnings = self.0.len() - errors;
        if self.0.len() > MAX_SHOWN && errors > 0 {
            self.0.retain(|it| it.severity == Severity::Error);
        }
        self.0.truncate(MAX_SHOWN);
        let render = |renderer| self.0.iter().map(|it| it.render(sources, &renderer)).collect();
        Report {
            plain: render(Renderer::plain()),
            styled: render(Renderer::styled()),
            errors,
            warnings,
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
    errors: usize,
    warnings: usize,
}

impl Report {
    /// Whether there is nothing to report.
    pub fn is_empty(&self) -> bool {
        self.plain.is_empty()
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for diagnostic in if f.alternate() { &self.styled } else { &self.plain } {
            writeln!(f, "{diagnostic}\n")?;
        }
        let count = |n: usize, noun| format!("{n} {noun}{}", if n == 1 { "" } else { "s" });
        write!(f, "{}, {}", count(self.errors, "error"), count(self.warnings, "warning"))?;
        if self.errors + self.warnings > self.plain.len() {
            write!(f, " ({} shown)", self.plain.len())?;
        }
        Ok(())
    }
}
