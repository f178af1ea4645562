//! What is checked in agrees with today's generator: the code, and the manual.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use ringback_codegen::Builder;
use ringback_regen::{diagnostics, workspace};

fn files(root: &Path) -> BTreeMap<PathBuf, String> {
    walkdir::WalkDir::new(root)
        .into_iter()
        .map(Result::unwrap)
        .filter(|entry| entry.file_type().is_file())
        .map(|entry| {
            let text = fs::read_to_string(entry.path()).unwrap();
            (entry.path().strip_prefix(root).unwrap().to_owned(), text)
        })
        .collect()
}

#[test]
fn generated_code_is_fresh() {
    let scratch = tempfile::tempdir().unwrap();
    ringback_regen::builder().out_dir(scratch.path()).generate().unwrap();

    let (fresh, checked_in) = (files(scratch.path()), files(&ringback_regen::checked_in()));
    let stale: BTreeSet<_> = (fresh.keys().chain(checked_in.keys()))
        .filter(|path| fresh.get(*path) != checked_in.get(*path))
        .collect();
    assert!(stale.is_empty(), "run `cargo regen`; these files are stale: {stale:#?}");
}

#[test]
fn the_list_of_diagnostics_is_fresh() {
    let checked_in = fs::read_to_string(diagnostics::checked_in()).unwrap();
    assert!(checked_in == diagnostics::page().unwrap(), "run `cargo regen`: the page is stale");
}

/// A block fenced as `spec` or `asn1` is a whole file. A part of one is fenced as `spec fragment`.
#[test]
fn each_spec_in_the_manual_is_sound() {
    let pages = fs::read_dir(workspace().join("docs")).unwrap().map(|it| it.unwrap().path());
    let pages = pages.chain([workspace().join("README.md")]);
    let (mut checked, mut failures) = (BTreeSet::new(), Vec::new());
    for page in pages.filter(|it| it.extension().is_some_and(|it| it == "md")) {
        let text = fs::read_to_string(&page).unwrap();
        for block in text.split("\n```").skip(1).step_by(2) {
            let Some((language @ ("spec" | "asn1"), sample)) = block.split_once('\n') else {
                continue;
            };
            checked.insert(language.to_owned());
            match Builder::new().spec_text(format!("sample.{language}"), sample).check() {
                Ok(warnings) if warnings.is_empty() => {}
                Ok(warnings) => failures.push(format!("{}:\n{warnings}", page.display())),
                Err(error) => failures.push(format!("{}:\n{error}", page.display())),
            }
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n\n"));
    assert_eq!(checked.len(), 2, "the manual has samples of {checked:?} only");
}
