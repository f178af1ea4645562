//! From text to syntax trees with spans.

pub mod asn1;
pub mod spec;

pub(crate) mod tree;

use crate::diagnostic::Diagnostics;
use crate::source::{FileId, Language, Source, Sources, Span};

/// A name as it was written.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Name {
    pub text: String,
    pub span: Span,
}

/// What an author says about an item, apart from its structure.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Notes {
    /// The lines of its doc comment. They are plain text, never markup.
    pub comment: Vec<String>,
    /// The standard, where it is not the one that the module names.
    pub standard: Option<String>,
    pub clause: Option<String>,
    /// Why no source confirms it.
    pub assumed: Option<String>,
    /// Encodings that it must accept.
    pub examples: Vec<Vec<u8>>,
    /// What an OCTET STRING holds: digits, text, or the name of a type.
    pub holds: Option<String>,
}

/// An ASN.1 module or a `.spec` file.
#[derive(Debug)]
pub enum Module {
    Asn1(asn1::Module),
    Spec(spec::Module),
}

impl Module {
    pub fn name(&self) -> &str {
        &self.declared_name().text
    }

    pub fn declared_name(&self) -> &Name {
        match self {
            Self::Asn1(module) => &module.name,
            Self::Spec(module) => &module.name,
        }
    }

    pub fn notes(&self) -> &Notes {
        match self {
            Self::Asn1(module) => &module.notes,
            Self::Spec(module) => &module.notes,
        }
    }

    pub fn file(&self) -> FileId {
        self.declared_name().span.file
    }

    pub fn imports(&self) -> Vec<ModulePath> {
        match self {
            Self::Asn1(module) => module.imported_modules(),
            Self::Spec(module) => module.uses.iter().map(|it| it.path.clone()).collect(),
        }
    }
}

/// How one module names another: by its name, after as many of its folders as it takes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ModulePath {
    pub folders: Vec<String>,
    pub name: String,
}

impl ModulePath {
    /// Reads `folder/module`, or `folder.module` as a `use` has it.
    pub(crate) fn parse(text: &str) -> Self {
        let mut folders: Vec<_> = text.split(['/', '.']).map(str::to_owned).collect();
        Self { name: folders.pop().unwrap_or_default(), folders }
    }

    /// The module and the name of `module.Name`.
    pub(crate) fn of_type(text: &str) -> Option<(Self, &str)> {
        text.rsplit_once('.').map(|(module, name)| (Self::parse(module), name))
    }

    pub fn matches(&self, folders: &[String], name: &str) -> bool {
        self.name == name && folders.ends_with(&self.folders)
    }
}

/// Adds `source` to `sources` and returns what could be read of its modules.
pub fn parse(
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
        Language::Amendment => Vec::new(),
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
