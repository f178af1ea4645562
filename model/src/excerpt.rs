//! The lines that a diagnostic quotes. Only these reach the renderer, which reads all it is given.

use annotate_snippets::{AnnotationKind, Element, Level, Origin, Snippet};

use crate::source::{Sources, Span};
use crate::text::printable;

/// In bytes: the longest line that is quoted, and how far one excerpt reaches.
const REACH: usize = 4096;

/// A stretch of text to underline.
#[derive(Clone, Copy)]
pub(crate) struct Mark<'a> {
    pub kind: AnnotationKind,
    pub span: Span,
    pub label: Option<&'a str>,
}

impl Mark<'_> {
    pub(crate) fn is_near(&self, other: &Self) -> bool {
        self.span.file == other.span.file && self.span.start.abs_diff(other.span.start) <= REACH
    }
}

/// Quotes the lines of `main` and of the marks `near` it. If one is too long, gives only the place.
pub(crate) fn excerpt<'a>(
    sources: &'a Sources,
    main: Mark<'a>,
    near: &[Mark<'a>],
) -> Vec<Element<'a>> {
    let source = &sources[main.span.file];
    let (text, path) = (&source.text, printable(&source.path.to_string_lossy()));
    let line_start = |at: usize| text[..at].rfind('\n').map_or(0, |end| end + 1);
    let line_end = |at: usize| text[at..].find('\n').map_or(text.len(), |len| at + len + 1);
    let line_number = |at: usize| text[..at].matches('\n').count() + 1;
    let clipped_end = |span: Span| text.floor_char_boundary(span.end.min(span.start + REACH));

    let marks = || near.iter().chain([&main]);
    let first = marks().map(|it| it.span.start).fold(main.span.start, usize::min);
    let last = marks().map(|it| clipped_end(it.span)).fold(first, usize::max);
    // At the end of a file there is no line to quote but the one before.
    let from = line_start(text.floor_char_boundary(first.min(text.len().saturating_sub(1))));
    let quoted = &text[from..line_end(last)];

    if quoted.lines().any(|line| line.len() > REACH) {
        let at = main.span.start;
        let column = text[line_start(at)..at].chars().count() + 1;
        let place = Origin::path(path).line(line_number(at)).char_column(column);
        let label = main.label.map(|label| Level::NOTE.message(printable(label)).into());
        return [place.into()].into_iter().chain(label).collect();
    }
    let annotations = marks().map(|mark| {
        let range = mark.span.start - from..clipped_end(mark.span) - from;
        mark.kind.span(range).label(mark.label.map(printable))
    });
    vec![
        Snippet::source(quoted)
            .path(path)
            .line_start(line_number(from))
            .annotations(annotations)
            .into(),
    ]
}
