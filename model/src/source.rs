//! The texts being compiled, and places in them.

use std::ops::{Index, Range};
use std::path::PathBuf;

use crate::amendment::Amended;
use crate::text::{Guess, decode_with_guess};

/// One of the [`Sources`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FileId(usize);

/// A stretch of one file's text, in bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    pub file: FileId,
    pub start: usize,
    pub end: usize,
}

impl Span {
    pub fn new(file: FileId, range: Range<usize>) -> Self {
        Self { file, start: range.start, end: range.end }
    }

    /// From the start of this span to the end of `last`.
    pub fn to(self, last: Self) -> Self {
        Self { end: last.end, ..self }
    }

    pub fn contains(self, inner: Self) -> bool {
        self.file == inner.file && (self.start..=self.end).contains(&inner.start)
    }

    pub fn range(self) -> Range<usize> {
        self.start..self.end
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Language {
    Asn1,
    Spec,
    Amendment,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Origin {
    /// Named to the builder.
    User,
    /// Taken from `ringback-specs`, because a module imports it.
    Bundled,
    /// Part of the ASN.1 language or of ROSE.
    BuiltIn,
}

#[derive(Clone, Debug)]
pub struct Source {
    /// As diagnostics show it.
    pub path: PathBuf,
    /// The folders between the builder's path and the file. They become Rust modules.
    pub folders: Vec<String>,
    pub language: Language,
    pub origin: Origin,
    pub text: String,
    pub(crate) guess: Option<Guess>,
    /// Each stretch from a `--` that ends a comment to the end of its line, if more stands there.
    pub(crate) after_comments: Vec<Range<usize>>,
    /// How `text` differs from the file.
    pub amended: Option<Amended>,
}

impl Source {
    pub(crate) fn new(path: PathBuf, language: Language, origin: Origin, contents: &[u8]) -> Self {
        let (text, guess) = decode_with_guess(contents);
        let (folders, after_comments) = (Vec::new(), Vec::new());
        Self { path, folders, language, origin, text, guess, after_comments, amended: None }
    }
}

#[derive(Debug, Default)]
pub struct Sources(Vec<Source>);

impl Sources {
    pub fn add(&mut self, source: Source) -> FileId {
        self.0.push(source);
        FileId(self.0.len() - 1)
    }

    /// The identity that the next source added will have.
    pub fn next_id(&self) -> FileId {
        FileId(self.0.len())
    }

    /// Where the author wrote what stands at `span`: in that file, or in an amendment to it.
    pub(crate) fn written_at(&self, span: Span) -> Span {
        let Some(amended) = &self[span.file].amended else { return span };
        let Span { file, start, end } = amended.origin_of(span);
        let text = &self[file].text;
        Span::new(file, text.floor_char_boundary(start)..text.floor_char_boundary(end))
    }

    pub fn text(&self, span: Span) -> &str {
        &self[span.file].text[span.range()]
    }
}

impl Index<FileId> for Sources {
    type Output = Source;

    fn index(&self, file: FileId) -> &Source {
        &self.0[file.0]
    }
}
