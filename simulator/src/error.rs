//! A fault in a scenario, with its place.

use std::fmt;
use std::ops::Range;

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};

/// A stretch of the scenario's text, in bytes. Empty for what it took from its base.
pub(crate) type Span = Range<usize>;

/// A fault before it is placed in its file.
#[derive(Clone, Debug)]
pub(crate) struct Fault {
    span: Span,
    message: String,
    help: Option<String>,
}

impl Fault {
    pub(crate) fn new(span: &Span, message: impl fmt::Display) -> Self {
        Self { span: span.clone(), message: message.to_string(), help: None }
    }

    pub(crate) fn help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    /// Says that `written` is no `noun`, and offers the nearest of the `known`, or all of them.
    pub(crate) fn unknown<'k>(
        span: &Span,
        noun: &str,
        written: &str,
        known: impl IntoIterator<Item = &'k str>,
    ) -> Self {
        let known: Vec<_> = known.into_iter().collect();
        let distance = |it: &str| strsim::osa_distance(&it.to_lowercase(), &written.to_lowercase());
        let nearest = known.iter().min_by_key(|it| distance(it));
        let fault = Self::new(span, format!("unknown {noun} `{written}`"));
        match nearest {
            Some(it) if distance(it) <= written.len() / 3 => {
                fault.help(format!("did you mean `{it}`?"))
            }
            Some(_) => fault.help(format!("expected one of: {}", known.join(", "))),
            None => fault,
        }
    }
}

/// What is wrong with a scenario, or where its run departed from what it expects.
///
/// `{}` shows each fault with its line as plain text, `{:#}` with terminal colours.
#[derive(Clone)]
pub struct Error {
    name: String,
    text: String,
    faults: Vec<Fault>,
}

impl Error {
    pub(crate) fn new(name: &str, text: &str, faults: Vec<Fault>) -> Self {
        Self { name: printable(name), text: text.to_owned(), faults }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let renderer = if f.alternate() { Renderer::styled() } else { Renderer::plain() };
        for (index, Fault { span, message, help }) in self.faults.iter().enumerate() {
            let (start, end) = (span.start, span.end);
            let span = self.text.floor_char_boundary(start)..self.text.ceil_char_boundary(end);
            let snippet = Snippet::source(&self.text).path(&self.name);
            let group = (Level::ERROR.primary_title(printable(message)))
                .element(snippet.annotation(AnnotationKind::Primary.span(span)))
                .elements(help.iter().map(|help| Level::HELP.message(printable(help))));
            write!(f, "{}{}", if index == 0 { "" } else { "\n\n" }, renderer.render(&[group]))?;
        }
        Ok(())
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\n{self}")
    }
}

impl std::error::Error for Error {}

pub(crate) fn printable(text: &str) -> String {
    ringback_runtime::printable(text).to_string()
}
