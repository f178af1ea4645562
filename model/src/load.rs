//! Finding, reading and parsing the user's files, and the bundled ones that they import.

use std::collections::{HashMap, HashSet};
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use walkdir::{DirEntry, WalkDir};

use crate::asn1::built_in_sources;
use crate::diagnostic::Diagnostics;
use crate::source::{Language, Origin, Source, Sources};
use crate::{Error, decode_text, syntax};

const MAX_FILE_SIZE: u64 = 16 << 20;

/// Reads the spec files at or under `paths`, in an order that does not depend on the machine.
pub(crate) fn read(paths: &[PathBuf]) -> Result<Vec<Source>, Error> {
    let mut seen = HashSet::new();
    let mut sources = Vec::new();
    for root in paths {
        for (path, language) in find(root)? {
            let failed = |error| Error::read(&path, error);
            if seen.insert(fs::canonicalize(&path).map_err(failed)?) {
                let text = decode_text(&read_bounded(&path).map_err(failed)?);
                let below_root = path.strip_prefix(root).ok().and_then(Path::parent);
                let folders = (below_root.into_iter().flatten())
                    .map(|folder| folder.to_string_lossy().into_owned())
                    .collect();
                sources.push(Source { path, folders, language, origin: Origin::User, text });
            }
        }
    }
    Ok(sources)
}

/// `text` as the file `name`.
pub(crate) fn given(name: &str, text: &str) -> Result<Source, Error> {
    let language = language_of(Path::new(name))
        .ok_or_else(|| Error::usage(format!("{name} is not an .asn, .asn1 or .spec file")))?;
    Ok(Source {
        path: name.into(),
        folders: Vec::new(),
        language,
        origin: Origin::User,
        text: decode_text(text.as_bytes()),
    })
}

fn find(root: &Path) -> Result<Vec<(PathBuf, Language)>, Error> {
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
        if let Some(language) = language_of(entry.path()).filter(|_| entry.file_type().is_file()) {
            files.push((entry.into_path(), language));
        }
    }
    if files.is_empty() {
        let verb = if root.is_dir() { "holds no" } else { "is not an" };
        return Err(Error::usage(format!("{} {verb} .asn, .asn1 or .spec file", root.display())));
    }
    Ok(files)
}

fn language_of(path: &Path) -> Option<Language> {
    match path.extension()?.to_ascii_lowercase().to_str()? {
        "asn" | "asn1" => Some(Language::Asn1),
        "spec" => Some(Language::Spec),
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
    let mut modules = Vec::new();
    for source in user {
        modules.extend(syntax::parse(source, sources, diagnostics));
    }
    for source in built_in_sources() {
        modules.extend(syntax::parse(source, sources, diagnostics));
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
                    modules.extend(syntax::parse(source, sources, diagnostics));
                }
            }
        }
        next += 1;
    }
    modules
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
    Some(Source {
        path: format!("<bundled>/{}/{}", file.folder, file.name).into(),
        folders: vec![file.folder.to_owned()],
        language: language_of(Path::new(file.name))?,
        origin: Origin::Bundled,
        text: decode_text(file.text.as_bytes()),
    })
}
