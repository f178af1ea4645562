//! Finding, reading and parsing the user's files, and the bundled ones that they import.

use std::collections::{HashMap, HashSet};
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use walkdir::{DirEntry, WalkDir};

use crate::amendment::Amendments;
use crate::asn1::built_in_sources;
use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::source::{FileId, Language, Origin, Source, Sources, Span};
use crate::text::Guess;
use crate::{Error, syntax};

const MAX_FILE_SIZE: u64 = 16 << 20;

/// A file is not UTF-8, so all or some of it is read as Windows-1252.
const LEGACY_ENCODING: Code = Code("legacy-encoding");

/// Which files a path is searched for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Wanted {
    Specs,
    Amendments,
}

/// Reads the files at or under `paths`, in an order that does not depend on the machine.
pub(crate) fn read(paths: &[PathBuf], wanted: Wanted) -> Result<Vec<Source>, Error> {
    let mut seen = HashSet::new();
    let mut sources = Vec::new();
    for root in paths {
        for (path, language) in find(root, wanted)? {
            let failed = |error| Error::read(&path, error);
            if seen.insert(fs::canonicalize(&path).map_err(failed)?) {
                let contents = read_bounded(&path).map_err(failed)?;
                let below_root = path.strip_prefix(root).ok().and_then(Path::parent);
                let folders = (below_root.into_iter().flatten())
                    .map(|folder| folder.to_string_lossy().into_owned())
                    .collect();
                sources.push(Source {
                    folders,
                    ..Source::new(path, language, Origin::User, &contents)
                });
            }
        }
    }
    Ok(sources)
}

/// `text` as the file `name`.
pub(crate) fn given(name: &str, text: &str) -> Result<Source, Error> {
    let language = language_of(Path::new(name)).ok_or_else(|| {
        Error::usage(format!("{name} is not an .asn, .asn1, .spec or .amend file"))
    })?;
    Ok(Source::new(name.into(), language, Origin::User, text.as_bytes()))
}

fn find(root: &Path, wanted: Wanted) -> Result<Vec<(PathBuf, Language)>, Error> {
    // Editors and macOS leave hidden files that bear a spec's extension.
    let visible = |entry: &DirEntry| {
        entry.depth() == 0 || !entry.file_name().as_encoded_bytes().starts_with(b".")
    };
    let mut files = Vec::new();
    let walk = WalkDir::new(root).follow_links(true).sort_by_file_name();
    for entry in walk.into_iter().filter_entry(visible) {
        let entry = entry.map_err(|error| {
            let path = error.path().unwrap_or(root).to_owned();
            let cause = error.into_io_error();
            Error::read(&path, cause.unwrap_or_else(|| io::Error::other("links form a loop")))
        })?;
        let language = match (wanted, language_of(entry.path())) {
            // An amendment that is named by itself may have any extension.
            (Wanted::Amendments, _) if entry.depth() == 0 => Some(Language::Amendment),
            (_, Some(Language::Amendment)) if wanted == Wanted::Specs => None,
            (Wanted::Amendments, language) => language.filter(|&one| one == Language::Amendment),
            (Wanted::Specs, language) => language,
        };
        if let Some(language) = language.filter(|_| entry.file_type().is_file()) {
            files.push((entry.into_path(), language));
        }
    }
    if files.is_empty() {
        let verb = if root.is_dir() { "holds no" } else { "is not an" };
        let kinds = if wanted == Wanted::Specs { ".asn, .asn1 or .spec" } else { ".amend" };
        return Err(Error::usage(format!("{} {verb} {kinds} file", root.display())));
    }
    Ok(files)
}

fn language_of(path: &Path) -> Option<Language> {
    match path.extension()?.to_ascii_lowercase().to_str()? {
        "asn" | "asn1" => Some(Language::Asn1),
        "spec" => Some(Language::Spec),
        "amend" => Some(Language::Amendment),
        _ => None,
    }
}

fn read_bounded(path: &Path) -> io::Result<Vec<u8>> {
    let mut contents = Vec::new();
    File::open(path)?.take(MAX_FILE_SIZE + 1).read_to_end(&mut contents)?;
    if contents.len() as u64 > MAX_FILE_SIZE {
        let limit = MAX_FILE_SIZE >> 20;
        return Err(io::Error::other(format!("it is over the limit of {limit} MiB for a spec")));
    }
    Ok(contents)
}

/// Parses `user` and, transitively, each bundled file that supplies a module they lack.
pub(crate) fn parse(
    user: Vec<Source>,
    sources: &mut Sources,
    diagnostics: &mut Diagnostics,
) -> Vec<syntax::Module> {
    let (amendments, user): (Vec<_>, Vec<_>) =
        user.into_iter().partition(|source| source.language == Language::Amendment);
    let mut amendments = Amendments::parse(amendments, sources, diagnostics);
    let mut parse = |source: Source, sources: &mut Sources, diagnostics: &mut Diagnostics| {
        let source = amendments.apply(source, sources, diagnostics);
        diagnostics.extend(source.guess.map(|guess| legacy_warning(guess, sources.next_id())));
        syntax::parse(source, sources, diagnostics)
    };
    let mut modules = Vec::new();
    for source in user.into_iter().chain(built_in_sources()) {
        modules.extend(parse(source, sources, diagnostics));
    }
    // The places in `modules` of those with each name.
    let (mut named, mut indexed) = (HashMap::<String, Vec<usize>>::new(), 0);
    let mut next = 0;
    while let Some(importer) = modules.get(next) {
        let home = sources[importer.file()].folders.clone();
        let is_bundled = sources[importer.file()].origin == Origin::Bundled;
        for mut wanted in importer.imports() {
            // A bundled module prefers its neighbour to a namesake elsewhere.
            let beside = syntax::ModulePath { folders: home.clone(), name: wanted.name.clone() };
            if is_bundled && wanted.folders.is_empty() && bundled(&beside).next().is_some() {
                wanted = beside;
            }
            // What a bundled module means does not depend on the user's files.
            let supplies = |it: &syntax::Module| {
                let source = &sources[it.file()];
                wanted.matches(&source.folders, it.name())
                    && !(is_bundled && source.origin == Origin::User)
            };
            for (at, module) in modules.iter().enumerate().skip(indexed) {
                named.entry(module.name().to_owned()).or_default().push(at);
            }
            indexed = modules.len();
            if !named.get(&wanted.name).into_iter().flatten().any(|&at| supplies(&modules[at])) {
                for source in bundled(&wanted) {
                    modules.extend(parse(source, sources, diagnostics));
                }
            }
        }
        next += 1;
    }
    amendments.refuse_unused(&modules, diagnostics);
    modules
}

pub(crate) fn legacy_warning(guess: Guess, file: FileId) -> Diagnostic {
    let message = match guess {
        Guess::WholeFile => "this file is not UTF-8, and is read as Windows-1252".to_owned(),
        Guess::StrayOctets { line } => format!(
            "this file is UTF-8 but for stray octets, the first on line {line}, which are read as Windows-1252"
        ),
    };
    LEGACY_ENCODING.warning(Span::new(file, 0..0), message).help("save it as UTF-8")
}

fn bundled(wanted: &syntax::ModulePath) -> impl Iterator<Item = Source> {
    let is_wanted = |file: &&ringback_specs::File| {
        let name = file.name.rsplit_once('.').map_or(file.name, |(stem, _)| stem);
        wanted.matches(&[file.folder.to_owned()], name)
    };
    ringback_specs::FILES.iter().filter(is_wanted).filter_map(bundled_source)
}

pub(crate) fn all_bundled() -> impl Iterator<Item = Source> {
    ringback_specs::FILES.iter().filter_map(bundled_source)
}

fn bundled_source(file: &ringback_specs::File) -> Option<Source> {
    let path = format!("<bundled>/{}/{}", file.folder, file.name).into();
    let language = language_of(Path::new(file.name))?;
    let source = Source::new(path, language, Origin::Bundled, file.text.as_bytes());
    Some(Source { folders: vec![file.folder.to_owned()], ..source })
}
