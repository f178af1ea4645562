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
        let fault = Self::new(span, format!("unknown {noun} `{written}`"));
        match fault.suggest(written, known.iter().copied()) {
            fault if fault.help.is_some() || known.is_empty() => fault,
            fault => fault.help(format!("expected one of: {}", known.join(", "))),
        }
    }

    /// Offers the nearest of the `known` words, if it is near to the one that is `written`.
    pub(crate) fn suggest<'k>(self, written: &str, known: impl Iterator<Item = &'k str>) -> Self {
        let (written, farthest) = (written.to_lowercase(), written.len() / 3);
        let alike = known.filter(|word| word.len().abs_diff(written.len()) <= farthest);
        let distances =
            alike.map(|word| (strsim::osa_distance(&word.to_lowercase(), &written), word));
        match distances.min_by_key(|(distance, _)| *distance) {
            Some((distance, word)) if distance <= farthest => {
                self.help(format!("did you mean `{word}`?"))
            }
            _ => self,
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

    fn show(&self, level: &Level, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let renderer = if f.alternate() { Renderer::styled() } else { Renderer::plain() };
        for (index, Fault { span, message, help }) in self.faults.iter().enumerate() {
            let (start, end) = (span.start, span.end);
            let span = self.text.floor_char_boundary(start)..self.text.ceil_char_boundary(end);
            let snippet = Snippet::source(&self.text).path(&self.name);
            let group = (level.clone().primary_title(printable(message)))
                .element(snippet.annotation(AnnotationKind::Primary.span(span)))
                .elements(help.iter().map(|help| Level::HELP.message(printable(help))));
            write!(f, "{}{}", if index == 0 { "" } else { "\n\n" }, renderer.render(&[group]))?;
        }
        Ok(())
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.show(&Level::ERROR, f)
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\n{self}")
    }
}

impl std::error::Error for Error {}

/// A line of a scenario that is allowed, but cannot do what it is meant to.
///
/// `{}` shows it with its line as plain text, `{:#}` with terminal colours.
#[derive(Clone)]
pub struct Warning(Error);

impl Warning {
    pub(crate) fn new(name: &str, text: &str, fault: Fault) -> Self {
        Self(Error::new(name, text, vec![fault]))
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.show(&Level::WARNING, f)
    }
}

impl fmt::Debug for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\n{self}")
    }
}

pub(crate) fn printable(text: &str) -> String {
    ringback_runtime::printable(text).to_string()
}
