//! From text to syntax trees with spans.

pub(crate) mod asn1;
pub(crate) mod spec;

mod tree;

use crate::diagnostic::Diagnostics;
use crate::source::{FileId, Language, Source, Sources, Span};

/// A name as it was written.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Name {
    pub(crate) text: String,
    pub(crate) span: Span,
}

/// What an author says about an item, apart from its structure.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Notes {
    /// The lines of its doc comment. They are plain text, never markup.
    pub(crate) comment: Vec<String>,
    /// The standard, where it is not the one that the module names.
    pub(crate) standard: Option<String>,
    pub(crate) clause: Option<String>,
    /// Why no source confirms it.
    pub(crate) assumed: Option<String>,
    /// Encodings that it must accept.
    pub(crate) examples: Vec<Vec<u8>>,
}

/// An ASN.1 module or a `.spec` file.
#[derive(Debug)]
pub(crate) enum Module {
    Asn1(asn1::Module),
    Spec(spec::Module),
}

impl Module {
    pub(crate) fn name(&self) -> &str {
        &self.declared_name().text
    }

    pub(crate) fn declared_name(&self) -> &Name {
        match self {
            Self::Asn1(module) => &module.name,
            Self::Spec(module) => &module.name,
        }
    }

    pub(crate) fn notes(&self) -> &Notes {
        match self {
            Self::Asn1(module) => &module.notes,
            Self::Spec(module) => &module.notes,
        }
    }

    pub(crate) fn file(&self) -> FileId {
        self.declared_name().span.file
    }

    pub(crate) fn imports(&self) -> Vec<ModulePath> {
        match self {
            Self::Asn1(module) => module.imported_modules(),
            Self::Spec(module) => module.uses.iter().map(|it| it.path.clone()).collect(),
        }
    }
}

/// How one module names another: by its name, after as many of its folders as it takes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct ModulePath {
    pub(crate) folders: Vec<String>,
    pub(crate) name: String,
}

impl ModulePath {
    pub(crate) fn matches(&self, folders: &[String], name: &str) -> bool {
        self.name == name && folders.ends_with(&self.folders)
    }
}

/// Adds `source` to `sources` and returns what could be read of its modules.
pub(crate) fn parse(
    mut source: Source,
    sources: &mut Sources,
    diagnostics: &mut Diagnostics,
) -> Vec<Module> {
    let file = sources.next_id();
    let modules = match source.language {
        Language::Asn1 => {
            asn1::parse(&mut source, file, diagnostics).into_iter().map(Module::Asn1).collect()
        }
        Language::Spec => vec![Module::Spec(spec::parse(&mut source, file, diagnostics))],
    };
    sources.add(source);
    modules
}

/// Reads pairs of hex digits, ignoring blanks.
fn hex_octets(text: &str) -> Option<Vec<u8>> {
    let digits = text.chars().filter(|it| !it.is_whitespace()).map(|it| it.to_digit(16));
    let digits: Vec<_> = digits.collect::<Option<_>>()?;
    let (pairs, odd) = digits.as_chunks();
    odd.is_empty().then(|| pairs.iter().map(|[high, low]| (high << 4 | low) as u8).collect())
}
